/**
 * The editor: a plain text box over a coloured copy of its visible rows.
 *
 * Python's own lexer gives the colours and its parser the faults, so the page knows no BASIC.
 */

/** @import {ColouredRow, Note} from "../protocol.js" */
/** @import {Link} from "../links/link.js" */
/** @import {Desk} from "../work/desk.js" */

import { afterPause, make, oncePerFrame, part } from "../dom.js";
import { Lost } from "../links/link.js";
import { messageOf } from "../notices.js";
import { listRemarks } from "./remarks.js";

const ROW_HEIGHT = 20; // pixels, as in bench.css
const MOST_REMEMBERED = 5000;
const HINT = "Ctrl+Enter runs the program. Put the cursor on a line for help with it.";

/** @typedef {{kind: string, remark?: string}} Highlight */

export class Editor {
  #box = part("program", HTMLTextAreaElement);
  #link;
  /** @type {string[]} */
  #rows = [];
  /** @type {Map<string, ColouredRow>} By the row's text. */
  #colours;
  /** @type {(ColouredRow | undefined)[]} What each row last had, to wear until Python answers. */
  #worn = [];
  /** @type {Map<number, Note>} By the row's index. */
  #faults = new Map();
  /** @type {Map<number, Highlight>} By the line's number. */
  #highlights = new Map();
  #isAsking = false;
  #drawSoon = oncePerFrame(() => this.#draw());
  #checkSoon = afterPause(300, () => this.#check());

  /**
   * @param {Link} link
   * @param {Desk} desk
   * @param {Record<string, ColouredRow>} colours
   */
  constructor(link, desk, colours) {
    this.#link = link;
    this.#colours = new Map(Object.entries(colours));
    const box = this.#box;
    box.oninput = () => desk.change({ program: box.value });
    for (const event of ["scroll", "keyup", "pointerup", "focus"]) {
      box.addEventListener(event, this.#drawSoon);
    }
    new ResizeObserver(this.#drawSoon).observe(box);
    desk.watch(({ program, name }, isNew) => {
      if (name !== undefined) part("work-name").textContent = name;
      if (program === undefined) return;
      if (box.value !== program) box.value = program;
      if (isNew) {
        box.setSelectionRange(0, 0);
        box.scrollTo(0, 0);
        this.#worn = [];
        this.showRepairs("", []);
        this.#showFaults([]);
      }
      this.#rows = box.value.split("\n");
      this.highlight(new Map());
      this.#checkSoon();
    });
  }

  /**
   * Highlights these lines and no others, and scrolls to the first.
   * @param {Map<number, Highlight>} lines
   */
  highlight(lines) {
    this.#highlights = lines;
    this.#drawSoon();
    const box = this.#box;
    const places = [...lines.keys()].map((line) => this.#indexOf(line) * ROW_HEIGHT);
    const room = box.clientHeight - 2 * ROW_HEIGHT;
    const near = places.filter((place) => place >= 0 && Math.abs(place - places[0]) <= room / 2);
    if (near.every((place) => place >= box.scrollTop && place <= box.scrollTop + room)) return;
    const middle = (Math.min(...near) + Math.max(...near)) / 2;
    box.scrollTo(0, Math.round((middle - room / 2) / ROW_HEIGHT) * ROW_HEIGHT);
  }

  /**
   * Puts the cursor on a line.
   * @param {number} line
   */
  visitLine(line) {
    this.#visit(this.#indexOf(line), 0);
  }

  /**
   * @param {string} title
   * @param {Note[]} notes
   */
  showRepairs(title, notes) {
    part("repairs").hidden = !notes.length;
    part("repairs-title").textContent = title;
    listRemarks(part("repairs-list"), notes, (note) => this.visitLine(note.line ?? -1));
  }

  /** @param {number} line */
  #indexOf(line) {
    return this.#rows.findLastIndex((row) => Number.parseInt(row, 10) === line);
  }

  /**
   * @param {number} index
   * @param {number} column
   */
  #visit(index, column) {
    if (index < 0) return;
    const start = this.#rows.slice(0, index).reduce((sum, row) => sum + row.length + 1, column);
    this.#box.setSelectionRange(start, start);
    this.#box.focus();
    this.#box.scrollTop = index * ROW_HEIGHT - this.#box.clientHeight / 2;
  }

  async #check() {
    const program = this.#box.value;
    const notes = await this.#link.ask("check", { program }).catch((error) => {
      const note = { kind: "error", row: 1, line: null, column: null, message: messageOf(error) };
      return error instanceof Lost ? [] : [note];
    });
    if (program === this.#box.value) this.#showFaults(notes);
  }

  /** @param {Note[]} notes */
  #showFaults(notes) {
    const errors = notes.filter((note) => note.kind === "error");
    // Where a row has both, its error is shown and not its warning.
    this.#faults = new Map([...notes, ...errors].map((note) => [note.row - 1, note]));
    listRemarks(part("faults"), notes, (note) => this.#visit(note.row - 1, note.column ?? 0));
    part("repair").hidden = !errors.length;
    this.#box.ariaInvalid = String(errors.length > 0);
    this.#drawSoon();
  }

  #draw() {
    const box = this.#box;
    const first = Math.max(Math.floor(box.scrollTop / ROW_HEIGHT) - 1, 0);
    const visible = this.#rows.slice(first, first + box.clientHeight / ROW_HEIGHT + 3);
    const layer = part("coloured");
    layer.replaceChildren(...visible.map((text, offset) => this.#row(text, first + offset)));
    layer.style.translate = `0 ${first * ROW_HEIGHT - box.scrollTop}px`;
    layer.style.setProperty("--across", `${-box.scrollLeft}px`);
    this.#showHelp();
    this.#askForColours(visible.filter((text) => !this.#colours.has(text)));
  }

  /**
   * @param {string} text
   * @param {number} index
   */
  #row(text, index) {
    this.#worn[index] = this.#colours.get(text) ?? this.#worn[index];
    const code = make("code", {});
    let done = 0;
    for (const [className, start, end] of this.#worn[index]?.spans ?? []) {
      code.append(text.slice(done, start), make("span", { className }, text.slice(start, end)));
      done = end;
    }
    code.append(text.slice(done));
    const fault = this.#faults.get(index);
    const highlight = this.#highlights.get(Number.parseInt(text, 10));
    const row = make("div", { className: highlight?.kind ?? fault?.kind ?? "" }, code);
    if (fault?.kind === "error" && fault.column !== null) {
      const rest = text.slice(fault.column) || "__";
      row.append(make("i", {}, text.slice(0, fault.column), make("u", {}, rest)));
    }
    if (highlight?.remark) row.append(make("b", {}, highlight.remark));
    return row;
  }

  #showHelp() {
    const box = this.#box;
    const index = box.value.slice(0, box.selectionStart).split("\n").length - 1;
    const topics = document.activeElement === box ? (this.#worn[index]?.help ?? []) : [];
    const pieces = topics.flatMap(({ form, help }) => [make("code", {}, form), `${help}. `]);
    part("line-help").replaceChildren(...(pieces.length ? pieces : [HINT]));
  }

  /** @param {string[]} rows */
  async #askForColours(rows) {
    if (!rows.length || this.#isAsking) return;
    this.#isAsking = true;
    const answers = await this.#link.ask("colour", { rows }).catch(() => null);
    this.#isAsking = false;
    if (!answers) return;
    if (this.#colours.size > MOST_REMEMBERED) this.#colours.clear();
    for (const [index, text] of rows.entries()) this.#colours.set(text, answers[index]);
    this.#drawSoon();
  }
}
