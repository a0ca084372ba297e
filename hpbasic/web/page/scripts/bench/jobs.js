/**
 * Long jobs, such as a report or the repair of a listing. They have an interpreter of their own, so
 * that the calculator and the editor stay alive, and a job is cancelled by ending that interpreter.
 */

/** @import {Requests} from "../protocol.js" */
/** @import {Link} from "../links/link.js" */

import { button, make, part } from "../dom.js";
import { Cancelled } from "../links/link.js";

// A new interpreter takes seconds to load, so a job that is replaced first gets a chance to finish.
const GRACE = 2000; // milliseconds

export class Jobs {
  #link;
  /** @type {HTMLElement?} The progress bar of the only job whose result is still wanted. */
  #bar = null;
  /** @type {Promise<unknown>?} Settles when Python has answered the last request. */
  #asked = null;

  /** @param {Link} link */
  constructor(link) {
    this.#link = link;
    window.addEventListener("keydown", (event) => {
      if (event.key === "Escape" && !document.querySelector("dialog[open]")) this.cancel();
    });
  }

  get isBusy() {
    return this.#bar !== null;
  }

  warm() {
    this.#link.warm();
  }

  cancel() {
    if (!this.#bar) return;
    this.#bar = null;
    this.#link.end();
    this.#link.warm();
  }

  /**
   * Takes the place of any job that is under way. Resolves to null if it is cancelled or replaced.
   * @template {keyof Requests} Name
   * @param {string} place The id of the element that shows the progress.
   * @param {string} doing
   * @param {Name} name
   * @param {Requests[Name][0]} parameters
   */
  async run(place, doing, name, parameters) {
    const origin = document.activeElement;
    const progress = make("progress", { ariaLabel: doing });
    const cancel = button("small", () => this.cancel(), "Cancel");
    const words = make("span", { role: "status" }, `${doing}…`);
    const bar = make("div", { className: "job" }, words, progress, cancel);
    this.#bar?.remove();
    this.#bar = bar;
    part(place).replaceChildren(bar);
    try {
      if (this.#asked)
        await Promise.race([this.#asked, new Promise((wake) => setTimeout(wake, GRACE))]);
      if (this.#bar !== bar) return null;
      if (this.#asked) this.#link.end();
      const answer = this.#link.ask(name, parameters, (value, max) => {
        if (max) Object.assign(progress, { max, value });
      });
      const asked = Promise.allSettled([answer]).then(() => {
        if (this.#asked === asked) this.#asked = null;
      });
      this.#asked = asked;
      await asked;
      return this.#bar === bar ? await answer : null;
    } catch (error) {
      if (error instanceof Cancelled) return null;
      throw error;
    } finally {
      if (document.activeElement === cancel && origin instanceof HTMLElement) origin.focus();
      bar.remove();
      if (this.#bar === bar) this.#bar = null;
    }
  }
}
