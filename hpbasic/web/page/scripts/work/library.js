/** The examples and lessons that come with hpbasic, and the dialog that offers the examples. */

/** @import {Library} from "../protocol.js" */
/** @import {Desk} from "./desk.js" */

import { choice, part } from "../dom.js";
import { showView } from "../tabs.js";

/**
 * @param {Desk} desk
 * @param {Library} library
 */
export function connectExamples(desk, library) {
  const blank = { title: "A blank page", summary: "Start a program of your own.", work: {} };
  const examples = [...library.examples, blank].map(({ title, summary, work }) =>
    choice(title, summary, () => {
      showView("editor");
      desk.open(work, `“${title}” is open.`, { own: false });
    }),
  );
  part("example-list").replaceChildren(...examples);

  part("browse").onclick = () => {
    const earlier = desk.earlier.map((saved) => {
      const when = new Date(saved.time).toLocaleString([], {
        dateStyle: "medium",
        timeStyle: "short",
      });
      const summary = `${when} · ${saved.work.program.trim().split("\n", 1)[0].slice(0, 40)}`;
      return choice(saved.work.name, summary, () => {
        showView("editor");
        desk.bringBack(saved);
      });
    });
    part("earlier-list").replaceChildren(...earlier);
    part("examples", HTMLDialogElement).showModal();
  };
}
