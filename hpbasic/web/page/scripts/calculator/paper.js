/** The printer's paper, and the marks that Explain puts on it. */

/** @import {Mark} from "../protocol.js" */

import { button, make, marked, moveWithArrows, oncePerFrame, part } from "../dom.js";

// These limits keep the page quick under a program that prints without end.
const LINES_SHOWN = 2000;
const LINES_KEPT = 100_000;
const CHARACTERS_KEPT = 16_000_000;
const WIDEST_SHOWN = 400;

/** @param {string} line */
const asShown = (line) => (line.length > WIDEST_SHOWN ? `${line.slice(0, WIDEST_SHOWN)}…` : line);

export class Paper {
  /** @type {string[]} */
  #lines = [];
  #characters = 0;
  /** How many lines were printed before the first that is kept. */
  dropped = 0;
  #isMarked = false;
  #view = part("paper");
  #printout = part("printout");
  #drawSoon = oncePerFrame(() => this.draw());
  #isDrawn = true;

  constructor() {
    moveWithArrows(this.#printout, "button");
  }

  get text() {
    return this.#lines.map((line) => `${line}\n`).join("");
  }

  tearOff() {
    this.#lines = [];
    this.#characters = this.dropped = 0;
    this.print([]);
  }

  /** @param {string[]} lines */
  print(lines) {
    for (const line of lines) {
      this.#lines.push(line);
      this.#characters += line.length;
    }
    if (this.#lines.length > 2 * LINES_KEPT || this.#characters > CHARACTERS_KEPT) {
      const gone = this.#lines.splice(0, this.#lines.length >> 1);
      this.dropped += gone.length;
      for (const line of gone) this.#characters -= line.length;
    }
    this.#isDrawn = this.#isMarked = false;
    this.#drawSoon();
  }

  /** Brings the page up to date now, without waiting for the next frame. */
  draw() {
    if (this.#isDrawn) return;
    const shown = this.#lines.slice(-LINES_SHOWN).map(asShown);
    this.#prepare(shown, this.dropped + this.#lines.length - shown.length);
    this.#printout.textContent = shown.map((line) => `${line}\n`).join("");
    // A short printout is seen to feed, which also shows that there is more of it above.
    this.#view.scrollTo({
      top: this.#view.scrollHeight,
      behavior: shown.length < 200 ? "auto" : "instant",
    });
  }

  /**
   * Replaces the paper with a printout whose wrong digits can be chosen, and chooses the worst.
   * @param {string[]} lines
   * @param {Mark[]} marks In the order of printing.
   * @param {(mark: Mark, byHand: boolean) => void} onChoose
   */
  mark(lines, marks, onChoose) {
    this.tearOff();
    this.print(lines);
    if (!marks.length) return this.draw();
    // A long printout is shown from a little before its first mark.
    const first = Math.max(0, Math.min(marks[0].row - 20, lines.length - LINES_SHOWN));
    const shown = lines.slice(first, first + LINES_SHOWN).map(asShown);
    /** @type {Map<Mark, HTMLElement>} */
    const controls = new Map();
    /** @param {Mark} mark */
    const choose = (mark, byHand = true) => {
      for (const [each, control] of controls) {
        control.ariaPressed = String(each === mark);
        control.tabIndex = each === mark ? 0 : -1;
      }
      onChoose(mark, byHand);
    };

    const byRow = Map.groupBy(marks, (mark) => mark.row - first);
    const rows = shown.map((line, row) => {
      const pieces = [];
      let done = 0;
      let truth = "";
      for (const mark of byRow.get(row) ?? []) {
        if (mark.column >= WIDEST_SHOWN) break;
        const kind = mark.exact === null ? "unknown" : "";
        const control = button(kind, () => choose(mark), ...marked(mark.text, mark.wrong));
        control.ariaLabel = `${mark.text}, true value ${mark.exact ?? "not known"}`;
        controls.set(mark, control);
        pieces.push(line.slice(done, mark.column), control);
        done = mark.column + mark.text.length;
        const exact = mark.exact ?? "?";
        truth = truth.padEnd(Math.max(done - exact.length, truth ? truth.length + 1 : 0)) + exact;
      }
      const below = truth && make("span", { className: "true", ariaHidden: "true" }, `${truth}\n`);
      return [...pieces, `${line.slice(done)}\n`, below];
    });
    this.#prepare(shown, first, lines.length - first - shown.length);
    this.#printout.replaceChildren(...rows.flat());
    this.#isMarked = true;

    const [worst] = [...controls.keys()].sort((a, b) => (a.digits ?? 99) - (b.digits ?? 99));
    if (!worst) return;
    choose(worst, false);
    const top = /** @type {HTMLElement} */ (controls.get(worst)).getBoundingClientRect().top;
    const view = this.#view.getBoundingClientRect();
    this.#view.scrollTo({
      top: this.#view.scrollTop + top - view.top - view.height / 2,
      behavior: "instant",
    });
  }

  /** Removes the marks, and leaves the printout. */
  unmark() {
    if (this.#isMarked) this.print([]);
  }

  /**
   * Fits the type to the longest line, and says how many lines are left out.
   * @param {string[]} shown
   * @param {number} before
   */
  #prepare(shown, before, after = 0) {
    this.#isDrawn = true;
    const widest = Math.max(0, ...shown.map((line) => line.trimEnd().length));
    this.#printout.style.setProperty("--columns", String(Math.min(Math.max(widest, 40), 80)));
    const counts = [
      before && `${before.toLocaleString("en")} earlier`,
      after && `${after.toLocaleString("en")} later`,
    ];
    const missing = counts.filter(Boolean).join(" and ");
    if (missing) this.#printout.dataset.dropped = `${missing} lines are not shown.`;
    else delete this.#printout.dataset.dropped;
  }
}
