/** The box for data, and the further options of a run. */

/** @import {Desk} from "../work/desk.js" */

import { part } from "../dom.js";

const BOXES = /** @type {const} */ ([
  ["data", "data"],
  ["columns", "columns"],
  ["group", "group"],
  ["firstReplies", "first-replies"],
  ["lastReplies", "last-replies"],
  ["watch", "watch"],
]);

/** @param {boolean} isOpen */
function showOptions(isOpen) {
  part("data-options").hidden = !isOpen;
  part("data-more").ariaExpanded = String(isOpen);
}

/** @param {Desk} desk */
export function connectData(desk) {
  for (const [field, id] of BOXES) {
    const box = /** @type {HTMLTextAreaElement} */ (part(id));
    box.oninput = () => desk.change({ [field]: box.value });
    desk.watch(() => {
      if (box.value !== desk.work[field]) box.value = desk.work[field];
    });
  }
  const keepGoing = part("keep-going", HTMLInputElement);
  keepGoing.onchange = () => desk.change({ keepGoing: keepGoing.checked ? "1" : "" });
  desk.watch((work, isNew) => {
    keepGoing.checked = Boolean(desk.work.keepGoing);
    if (isNew) showOptions(BOXES.slice(1).some(([field]) => work[field]));
  });
  part("data-more").onclick = () => showOptions(part("data-more").ariaExpanded !== "true");
}
