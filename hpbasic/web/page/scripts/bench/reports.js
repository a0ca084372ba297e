/** Puts a report that Python has made into the page. */

/** @import {Report} from "../protocol.js" */

import { make } from "../dom.js";
import { messageOf } from "../notices.js";

/** @type {Report?} The last that was shown, for Download. */
export let latestReport = null;

/**
 * @param {HTMLElement} place
 * @param {Report} report
 */
export function showReport(place, report) {
  latestReport = report;
  place.innerHTML = report.article;
  // The article was made to stand alone, so it names a program and data that the page shows anyway.
  for (const each of place.querySelectorAll("header, header + dl, footer")) each.remove();
  for (const wide of place.querySelectorAll(".paper, .table, .listing")) {
    wide.setAttribute("tabindex", "0");
  }
}

/**
 * @param {HTMLElement} place
 * @param {unknown} error
 */
export function showFailure(place, error) {
  place.replaceChildren(make("p", { className: "failure", role: "alert" }, messageOf(error)));
}
