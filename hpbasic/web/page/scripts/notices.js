/** Short messages in the corner of the page. A new one replaces the last on the same subject. */

import { button, make, part } from "./dom.js";

const SHOWN_FOR = 30_000; // milliseconds; an error stays until it is dismissed

/** @type {Map<string, HTMLElement>} */
const shown = new Map();

/**
 * @param {string} subject
 * @param {string} text
 * @param {{error?: boolean, action?: [label: string, run: () => unknown]}} [options]
 */
export function notify(subject, text, { error = false, action } = {}) {
  dismiss(subject);
  const notice = make("div", { className: error ? "notice error" : "notice" }, make("p", {}, text));
  if (error) notice.role = "alert";
  if (action) {
    const act = () => {
      dismiss(subject);
      action[1]();
    };
    notice.append(button("small primary", act, action[0]));
  }
  notice.append(button("small", () => dismiss(subject), "Dismiss"));
  shown.set(subject, notice);
  part("notices").append(notice);
  if (!error)
    setTimeout(() => notice.matches(":hover, :focus-within") || notice.remove(), SHOWN_FOR);
}

/** @param {string} subject */
export function dismiss(subject) {
  shown.get(subject)?.remove();
  shown.delete(subject);
}

/** @param {unknown} error */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}
