/**
 * The work in hand, and the earlier work that it has replaced.
 *
 * Each piece of work is kept under a key of its own. Opening another takes a new key, and so does
 * a change to work that another tab has saved meanwhile. So nothing is ever written over.
 */

/** @import {Work} from "../protocol.js" */

import { afterPause } from "../dom.js";
import { dismiss, notify } from "../notices.js";
import { keep, keysFrom, recall } from "./storage.js";

/**
 * `own` is false for an example that has not been changed, which is not worth keeping.
 * @typedef {{key: string, time: number, own: boolean, work: Work}} Saved
 * @typedef {(changed: Partial<Work>, isNew: boolean) => void} Listener
 */

/** @type {Work} */
export const BLANK = {
  name: "program.bas",
  program: "",
  data: "",
  arithmetic: "hp9830",
  columns: "",
  group: "",
  firstReplies: "",
  lastReplies: "",
  watch: "",
  keepGoing: "",
  keys: "",
};

const newKey = () => `work ${Date.now()} ${Math.random().toString(36).slice(2)}`;

/** @returns {Saved[]} The latest first. */
function allSaved() {
  const saved = keysFrom("work ").map((key) => recall(key));
  return saved.filter((each) => each?.work).sort((a, b) => b.time - a.time);
}

export class Desk {
  /** @type {Saved} */
  #current;
  /** @type {Listener[]} */
  #listeners = [];
  #isSaved = true;
  #dataOfProgram;
  #saveSoon = afterPause(250, () => this.#save());

  /** @param {Partial<Work>} first What a first visit shows. */
  constructor(first) {
    const found = recall(recall("current", "sessionStorage")) ?? allSaved()[0];
    this.#current = found ?? { key: newKey(), time: 0, own: false, work: first };
    this.#current.work = { ...BLANK, ...this.#current.work };
    this.#dataOfProgram = this.#current.own && this.work.data !== first.data ? "" : this.work.data;
    if (found) keep("current", found.key, "sessionStorage");
    window.addEventListener("pagehide", () => this.#save());
    document.addEventListener("visibilitychange", () => this.#save());
  }

  get work() {
    return this.#current.work;
  }

  /** Whether the data were typed or opened by themselves, and did not come with the program. */
  get hasOwnData() {
    return this.work.data !== "" && this.work.data !== this.#dataOfProgram;
  }

  get earlier() {
    return allSaved().filter((each) => each.own && each.key !== this.#current.key);
  }

  /** @param {Listener} listener Is called now, and after each change. */
  watch(listener) {
    this.#listeners.push(listener);
    listener(this.work, true);
  }

  /** Empties the data that came with the last program, which would be nonsense to a cassette's. */
  dropBorrowedData() {
    const { columns, group, firstReplies, lastReplies, data } = BLANK;
    if (this.hasOwnData || !(this.work.data || this.work.firstReplies)) return;
    this.open(
      { ...this.work, columns, group, firstReplies, lastReplies, data },
      "The box for data is emptied.",
      { own: false, isNew: false },
    );
  }

  /**
   * @param {Partial<Work>} changes
   * @param {boolean} own Whether the change makes the work worth keeping.
   */
  change(changes, own = true) {
    const isOwn = this.#current.own || own;
    this.#current = { ...this.#current, own: isOwn, work: { ...this.work, ...changes } };
    this.#isSaved = false;
    this.#saveSoon();
    for (const listener of this.#listeners) listener(changes, false);
  }

  /**
   * Puts other work in place of the present, and offers a way back.
   * @param {Partial<Work>} work
   * @param {string} what A sentence that says what has happened.
   * @param {{own?: boolean, isNew?: boolean}} [options] `isNew` also clears the calculator.
   */
  open(work, what, { own = true, isNew = true } = {}) {
    this.#save();
    const before = this.#current;
    if (isNew && work.data !== before.work.data) this.#dataOfProgram = work.data ?? "";
    this.#take({ key: newKey(), time: 0, own, work: { ...BLANK, ...work } }, isNew);
    if (before.own) {
      const text = `${what} Your earlier work is kept under Examples.`;
      notify("work", text, { action: ["Bring back my work", () => this.bringBack(before)] });
    }
  }

  /** @param {Saved} saved */
  bringBack(saved) {
    this.#save();
    this.#take({ ...saved, work: { ...BLANK, ...saved.work } }, true);
  }

  /**
   * @param {Saved} saved
   * @param {boolean} isNew
   */
  #take(saved, isNew) {
    dismiss("work");
    if (!this.#current.own) keep(this.#current.key, null);
    this.#current = saved;
    this.#isSaved = false;
    this.#save();
    for (const listener of this.#listeners) listener(this.work, isNew);
  }

  #save() {
    if (this.#isSaved) return;
    const stored = recall(this.#current.key);
    const key = stored && stored.time !== this.#current.time ? newKey() : this.#current.key;
    const saved = { ...this.#current, key, time: Date.now() };
    if (!keep(key, saved)) return;
    this.#current = saved;
    this.#isSaved = true;
    keep("current", key, "sessionStorage");
  }
}
