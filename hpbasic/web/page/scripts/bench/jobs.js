/**
 * Long jobs, such as a report or the repair of a listing. They have an interpreter of their own, so
 * that the calculator and the editor stay alive, and a job is cancelled by ending that interpreter.
 */

/** @import {Requests} from "../protocol.js" */
/** @import {Link} from "../links/link.js" */

import { button, make, part } from "../dom.js";
import { Cancelled } from "../links/link.js";

export class Jobs {
  #link;
  /** @type {HTMLElement?} */
  #bar = null;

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
    this.#link.end();
    this.#link.warm();
  }

  /**
   * Cancels any job that is under way. Resolves to null if this one is cancelled in its turn.
   * @template {keyof Requests} Name
   * @param {string} place The id of the element that shows the progress.
   * @param {string} doing
   * @param {Name} name
   * @param {Requests[Name][0]} parameters
   */
  async run(place, doing, name, parameters) {
    this.cancel();
    const origin = document.activeElement;
    const progress = make("progress", { ariaLabel: doing });
    const cancel = button("small", () => this.cancel(), "Cancel");
    const bar = make(
      "div",
      { className: "job" },
      make("span", { role: "status" }, `${doing}…`),
      progress,
      cancel,
    );
    part(place).replaceChildren(bar);
    this.#bar = bar;
    try {
      return await this.#link.ask(name, parameters, (value, max) => {
        if (max) Object.assign(progress, { max, value });
      });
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
