/** Drives the session in Python, one short turn after another, and shows what each turn did. */

/** @import {Happening, Reply, Report, Turn} from "../protocol.js" */
/** @import {Link} from "../links/link.js" */
/** @import {Desk} from "../work/desk.js" */
/** @import {Rack} from "./rack.js" */

import { part } from "../dom.js";
import { Cancelled, Lost } from "../links/link.js";
import { messageOf } from "../notices.js";
import { download, fromBase64 } from "../work/bytes.js";
import { showOnDisplay } from "./display.js";
import { beep, clearMessages, say } from "./messages.js";
import { Paper } from "./paper.js";
import { Sheet } from "./sheet.js";

// A turn takes a few hundredths of a second. One that takes longer than this after STOP is inside
// a long statement, and can be ended only together with its interpreter.
const STOP_PATIENCE = 300; // milliseconds
// If the program has no such statement, the computer is only busy, and the variables can be saved.
const BUSY_PATIENCE = 3000;

export class Calculator {
  paper = new Paper();
  sheet = new Sheet();
  /** @type {Turn["state"]} */
  state = "halted";
  /** Whether a program has gone on for more than one turn, and has not yet halted. */
  isRunning = false;
  /** What the display holds, apart from any line that is being typed. */
  shown = "";
  /** @type {Reply[]} */
  replies = [];

  /** @type {(line: number?, kind: "next" | "error") => void} */
  onLine = () => {};
  /** @type {(report: Report) => void} */
  onReport = () => {};
  /** @type {(text: string) => void} */
  onTyped = () => {};
  /** @type {(labels: Record<string, string>) => void} */
  onKeys = () => {};
  onQuestion = () => {};
  onRun = () => {};

  #link;
  #desk;
  #rack;
  #pace = part("pace", HTMLInputElement);
  /** Settles when all that has been asked of the calculator is done. */
  #driving = Promise.resolve();
  #unfinished = 0;
  #stops = 0;
  #isBrisk = false;
  #wake = () => {};

  /**
   * @param {Link} link
   * @param {Desk} desk
   * @param {Rack} rack
   */
  constructor(link, desk, rack) {
    this.#link = link;
    this.#desk = desk;
    this.#rack = rack;
    this.#pace.onchange = () => {
      this.#pace.ariaChecked = String(this.#pace.checked);
      if (!this.#pace.checked) this.#wake();
    };
  }

  /** Loads Python, and shows the progress on the display. */
  async switchOn() {
    const bar = part("loading", HTMLProgressElement);
    this.#link.onLoading = (fraction) => {
      if (bar.hidden) return;
      bar.value = 0.9 * fraction;
      showOnDisplay(
        fraction < 1 ? `LOADING PYTHON ${Math.floor(100 * fraction)}%` : "STARTING PYTHON",
      );
    };
    showOnDisplay("LOADING PYTHON");
    try {
      await this.#link.ask("ping", {});
      this.#show("READY. PRESS RUN");
      if (!this.#unfinished) this.#setState("halted", "Ready");
    } catch (error) {
      this.#fail(error);
    }
    bar.hidden = true;
  }

  /**
   * Types a line and presses EXECUTE. During a run, the line waits for the run to end.
   * @param {string} text
   */
  enter(text) {
    const stops = this.#stops;
    return this.#queue(async () => {
      clearMessages();
      this.onLine(null, "next");
      if (!this.#link.isReady) {
        this.#setState("running", "Loading Python");
        await this.#link.ask("ping", {});
        if (stops !== this.#stops) throw new Cancelled();
      }
      this.#setState("running", "Running");
      const setting = { work: this.#desk.work, drives: this.#rack.drives };
      return this.#link.ask("enter", { text, pace: this.#pace.checked, ...setting });
    });
  }

  /**
   * Gives commands at once. A program is stopped for them, but what was typed before is not.
   * @param {string[]} commands
   */
  command(...commands) {
    if (this.isRunning) this.#halt();
    this.#endInput();
    for (const text of commands) this.enter(text);
    return this.#driving;
  }

  /** Starts the program afresh, whatever the calculator is doing. */
  async run() {
    await this.command("RUN");
    this.onRun();
  }

  /** The STOP key. */
  stop() {
    this.#halt();
    return this.#endInput();
  }

  /** INPUT waits between two turns, so nothing that is under way would notice the STOP key. */
  #endInput() {
    return this.#queue(
      async () => (this.state === "reply" ? this.#link.ask("stop", {}) : null),
      false,
    );
  }

  /** Leaves no trace of the last program, for other work that has been opened. */
  clear() {
    this.#halt();
    this.#driving = this.#driving.then(async () => {
      this.replies = [];
      this.paper.tearOff();
      this.sheet.wipe();
      this.onKeys({});
      clearMessages();
      if (!this.#link.isReady) return;
      await this.#link.ask("clear", {}).catch(() => {});
      this.#show("READY. PRESS RUN");
      this.#setState("halted", "Ready");
    });
  }

  async newSheet() {
    this.sheet.wipe();
    await this.#link.ask("new_sheet", {}).catch(() => {});
  }

  sheetAsSvg() {
    return this.#link.ask("sheet", {});
  }

  /** Has the run in hand stop, and drops the entries that wait behind it. */
  #halt() {
    if (!this.#unfinished) return;
    this.#stops++;
    this.#wake();
    const timer = setTimeout(() => this.#breakOff(), this.#isBrisk ? BUSY_PATIENCE : STOP_PATIENCE);
    this.#driving.then(() => clearTimeout(timer));
  }

  #breakOff() {
    if (!this.#link.isReady || this.state !== "running") return;
    this.#link.end();
    this.#link.warm();
    say("note", "Stopped inside a long statement. The program is kept, but not its variables.");
  }

  /**
   * @param {() => Promise<Turn?>} begin
   * @param {boolean} isStoppable Whether STOP drops it while it waits its turn.
   */
  #queue(begin, isStoppable = true) {
    const stops = this.#stops;
    const isWanted = () => !isStoppable || stops === this.#stops;
    this.#unfinished++;
    this.#driving = this.#driving
      .then(() => (isWanted() ? this.#drive(begin, isWanted) : undefined))
      .catch((error) => this.#fail(error))
      .finally(() => this.#unfinished--);
    return this.#driving;
  }

  /**
   * @param {() => Promise<Turn?>} begin
   * @param {() => boolean} isWanted
   */
  async #drive(begin, isWanted) {
    const first = await begin();
    if (!first) return;
    let turn = this.#take(first);
    while (turn.state === "running") {
      if (turn.pause && isWanted()) await this.#sleep(turn.pause);
      const pace = this.#pace.checked;
      turn = this.#take(
        await (isWanted() ? this.#link.ask("advance", { pace }) : this.#link.ask("stop", {})),
      );
    }
    this.paper.draw();
    if (turn.line !== null) this.onLine(turn.line, "next");
    if (turn.state === "reply") this.onQuestion();
  }

  /** @param {number} milliseconds */
  #sleep(milliseconds) {
    return new Promise((resolve) => {
      this.#wake = () => resolve(null);
      setTimeout(resolve, milliseconds);
    });
  }

  /** @param {Turn} turn */
  #take(turn) {
    for (const event of turn.events) this.#happen(event);
    this.replies = turn.replies;
    this.#isBrisk = turn.isBrisk;
    this.isRunning = turn.state === "running";
    const words = {
      running: "Running",
      reply: `Line ${turn.line} waits for ${turn.wanted}`,
      halted: turn.line === null ? "Ready" : `Stopped before line ${turn.line}`,
    };
    this.#setState(turn.state, words[turn.state]);
    return turn;
  }

  /** @param {Happening} event */
  #happen(event) {
    const desk = this.#desk;
    switch (event.kind) {
      case "printed":
        return this.paper.print(event.lines);
      case "started":
        return this.paper.tearOff();
      case "display":
        return this.#show(event.text);
      case "pen":
        return this.sheet.add(event);
      case "message":
        if (event.line !== null) this.onLine(event.line, "error");
        return say(event.tone, event.text);
      case "typed":
        return this.onTyped(event.text);
      case "program": {
        const program = event.text;
        if (!event.erased) return desk.change({ program }, event.own);
        const what = "The calculator has replaced lines of the program.";
        return desk.open({ ...desk.work, program }, what, { own: event.own, isNew: false });
      }
      case "keys":
        if (event.text !== desk.work.keys) desk.change({ keys: event.text }, event.own);
        return this.onKeys(event.labels);
      case "arithmetic":
        return desk.change({ arithmetic: event.name }, false);
      case "cassette":
        return this.#rack.follow(event.drive, event.cassette);
      case "file":
        return download(event.name, fromBase64(event.content));
      case "report":
        return this.onReport(event.report);
      case "beep":
        return beep();
    }
  }

  /** @param {unknown} error */
  #fail(error) {
    this.isRunning = this.#isBrisk = false;
    this.paper.draw();
    this.#show("");
    // A lost interpreter is reported by its link, and a cancelled one needs no report.
    if (error instanceof Lost) this.sheet.wipe();
    else say("error", messageOf(error));
    this.#setState("halted", "Stopped");
  }

  /** @param {string} text */
  #show(text) {
    this.shown = text;
    showOnDisplay(text);
  }

  /**
   * @param {Turn["state"]} state
   * @param {string} words
   */
  #setState(state, words) {
    this.state = part("machine").dataset.state = state;
    if (part("state").textContent !== words) part("state").textContent = words;
  }
}
