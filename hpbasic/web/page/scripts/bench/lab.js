/** Explain, Compare and Sweep, and the way from a wrong digit to the lines that caused it. */

/** @import {Mark, Report} from "../protocol.js" */
/** @import {Calculator} from "../calculator/calculator.js" */
/** @import {Rack} from "../calculator/rack.js" */
/** @import {Desk} from "../work/desk.js" */
/** @import {Editor} from "./editor.js" */
/** @import {Jobs} from "./jobs.js" */

import { button, make, marked, part } from "../dom.js";
import { showView } from "../tabs.js";
import { showFailure, showReport } from "./reports.js";

const DOING = { explain: "Finding the true values", compare: "Comparing", sweep: "Sweeping" };

/** @typedef {keyof typeof DOING} Tool */

export class Lab {
  #parts;
  #place = part("report");
  #guide = [...this.#place.children];
  /** @type {Tool?} The tool whose report is shown. */
  #tool = null;
  #isWorking = false;

  /** @param {{desk: Desk, rack: Rack, jobs: Jobs, calculator: Calculator, editor: Editor}} parts */
  constructor(parts) {
    this.#parts = parts;
    for (const tool of /** @type {Tool[]} */ (Object.keys(DOING))) {
      part(tool).onclick = () => this.use(tool);
      part(tool).onpointerenter = part(tool).onfocus = () => parts.jobs.warm();
    }
    parts.calculator.onReport = (report) => this.#show("explain", report);
    parts.desk.watch((_, isNew) => {
      part("chosen").replaceChildren();
      parts.editor.highlight(new Map());
      parts.calculator.paper.unmark();
      if (isNew) {
        if (this.#isWorking) parts.jobs.cancel();
        this.#select(null);
        this.#place.replaceChildren(...this.#guide);
      }
      this.#place.classList.toggle("stale", this.#tool !== null);
    });
  }

  /** @param {Tool?} tool */
  #select(tool) {
    this.#tool = tool;
    for (const each of Object.keys(DOING))
      part(each).classList.toggle("primary", each === (tool ?? "explain"));
  }

  /** Runs the program again after a change of arithmetic, and explains it if it was explained. */
  runAgain() {
    if (this.#tool === "explain") this.use("explain");
    else this.#parts.calculator.run();
  }

  /**
   * @param {Tool} tool
   * @param {number[]?} bits The widths for a sweep.
   */
  async use(tool, bits = null) {
    const { desk, rack, jobs, calculator } = this.#parts;
    const { work } = desk;
    const experiment = {
      work,
      drives: rack.drives,
      replies: calculator.replies,
      bits: bits ?? undefined,
    };
    this.#select(tool);
    try {
      const job = jobs.run("lab-job", DOING[tool], tool, experiment);
      this.#isWorking = true;
      const report = await job;
      if (!report) return;
      if (report.paper && calculator.state === "running") await calculator.stop();
      // Marks would lead to the wrong lines if the program had been changed meanwhile.
      this.#show(tool, report, work === desk.work);
    } catch (error) {
      this.#place.classList.remove("stale");
      showFailure(this.#place, error);
    } finally {
      this.#isWorking = jobs.isBusy;
    }
  }

  /**
   * @param {Tool} tool
   * @param {Report} report
   */
  #show(tool, report, isCurrent = true) {
    this.#select(tool);
    showReport(this.#place, report);
    this.#place.classList.toggle("stale", !isCurrent);
    part("chosen").replaceChildren();
    this.#parts.editor.highlight(new Map());
    if (report.paper && isCurrent) {
      const choose = this.#choose.bind(this);
      this.#parts.calculator.paper.mark(report.paper, report.marks ?? [], choose);
    } else if (isCurrent) {
      part("lab").scrollIntoView({ block: "start" });
    }
  }

  /**
   * @param {Mark} mark
   * @param {boolean} byHand
   */
  #choose(mark, byHand) {
    const { editor } = this.#parts;
    if (byHand) showView("editor");
    editor.highlight(
      new Map(mark.blamed.map(({ line, remark }) => [line, { kind: "blamed", remark }])),
    );
    const values = make(
      "dl",
      {},
      make("dt", {}, "Printed"),
      make("dd", {}, ...marked(mark.text, mark.wrong)),
      make("dt", {}, "True"),
      make("dd", {}, mark.exact ?? "not known"),
    );
    // Splitting on a group leaves the numbers of lines at the odd places.
    const words = mark.sentence
      .split(/\[(\d+)\]/)
      .map((piece, index) =>
        index % 2 ? button("small", () => editor.visitLine(Number(piece)), piece) : piece,
      );
    part("chosen").replaceChildren(values, make("p", {}, ...words));
    if (byHand) part("program").scrollIntoView({ block: "nearest" });
  }
}
