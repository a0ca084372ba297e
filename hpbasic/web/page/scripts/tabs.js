/** The views beside the calculator, of which one shows at a time. */

import { moveWithArrows, part } from "./dom.js";

const VIEWS = ["editor", "fit", "lessons"];

/** @param {string} view */
export function showView(view) {
  for (const each of VIEWS) {
    const tab = part(`tab-${each}`);
    tab.ariaSelected = String(each === view);
    tab.tabIndex = each === view ? 0 : -1;
    part(`view-${each}`).hidden = each !== view;
  }
}

/** @param {string} view */
export function isShown(view) {
  return !part(`view-${view}`).hidden;
}

export function connectTabs() {
  for (const view of VIEWS) part(`tab-${view}`).onclick = () => showView(view);
  moveWithArrows(part("tabs"), "button");
}
