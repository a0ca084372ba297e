/** The curve fitter: a table and a formula in, and the curve, its parameters and its BASIC out. */

/** @import {Desk} from "../work/desk.js" */
/** @import {Jobs} from "./jobs.js" */

import { afterPause, part } from "../dom.js";
import { showView } from "../tabs.js";
import { keep, recall } from "../work/storage.js";
import { showFailure, showReport } from "./reports.js";

const FIELDS = ["table", "formula", "guesses", "sigma", "bounds"];

/** @param {string} id */
const box = (id) => /** @type {HTMLInputElement} */ (part(id));
const fields = () => Object.fromEntries(FIELDS.map((id) => [id, box(id).value]));

/** @param {Record<string, string>} values */
function fill(values) {
  for (const id of FIELDS) box(id).value = values[id] ?? "";
}

/**
 * Returns a function that puts a table's text into the form.
 * @param {Desk} desk
 * @param {Jobs} jobs
 * @param {Record<string, string>} sample
 */
export function connectFit(desk, jobs, sample) {
  const place = part("fit-report");
  const save = () => keep("fit", fields());
  const saveSoon = afterPause(250, save);
  const markStale = () => {
    place.classList.add("stale");
    saveSoon();
  };
  const changed = () => {
    // The sample's guesses and sigma would be wrong for another formula or table, and easy to overlook.
    const { table, formula, guesses, sigma } = fields();
    if (guesses === sample.guesses && formula !== sample.formula) box("guesses").value = "";
    if (sigma === sample.sigma && !table.includes(sample.sigma)) box("sigma").value = "";
    markStale();
  };
  fill(recall("fit") ?? sample);
  part("fit-form").oninput = (event) =>
    event.target === box("sigma") || event.target === box("guesses") ? markStale() : changed();
  part("fit-form").onchange = save;

  part("fit-form").onsubmit = async (event) => {
    event.preventDefault();
    const request = { fields: fields(), arithmetic: desk.work.arithmetic };
    try {
      const report = await jobs.run("fit-job", "Fitting", "fit", request);
      if (!report) return;
      const work = report.work ?? {};
      showReport(place, report);
      part("fit-program").textContent = work.program ?? "";
      part("fit-basic").hidden = !work.program;
      part("edit-fit").onclick = () => {
        showView("editor");
        desk.open(work, "The program of the fit is open.", { own: false });
        part("program").focus();
      };
    } catch (error) {
      showFailure(place, error);
      part("fit-basic").hidden = true;
    }
    place.classList.remove("stale");
    part("fitted").hidden = false;
    part("fit-actions").scrollIntoView({ block: "start" });
  };

  return (/** @type {string} */ table) => {
    box("table").value = table;
    if (box("formula").value === sample.formula) box("formula").value = "";
    changed();
    part("formula").focus();
  };
}
