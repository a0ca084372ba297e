/** Lists of faults and repairs, each of which leads to its place in the editor. */

/** @import {Note} from "../protocol.js" */

import { button, make } from "../dom.js";

const MOST_LISTED = 300;

/**
 * @param {HTMLElement} list
 * @param {Note[]} notes
 * @param {(note: Note) => void} visit
 */
export function listRemarks(list, notes, visit) {
  const items = notes.slice(0, MOST_LISTED).map((note) => {
    const place = note.line === null ? `Row ${note.row}` : `Line ${note.line}`;
    const message = note.message.replace(/^line \d+: |(?<=^ERROR \d+) IN LINE \d+/, "");
    const [first, ...rest] = message.split("\n");
    const control = button("", () => visit(note), make("b", {}, place), first);
    if (rest.length) control.append(make("code", {}, rest.join("\n")));
    return make("li", { className: note.kind }, control);
  });
  const more = notes.length - MOST_LISTED;
  if (more > 0) items.push(make("li", { className: "more" }, `There are ${more} more.`));
  list.replaceChildren(...items);
}
