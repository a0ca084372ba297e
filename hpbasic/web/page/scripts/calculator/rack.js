/** The cassettes that the person has opened or made, and which drive each is in. */

/** @import {Cassette, Drives} from "../protocol.js" */

import { keep, recall, withCassettes } from "../work/storage.js";

export const BUILT_IN = "10";
export const SECOND = "5";

export class Rack {
  /** @type {Map<string, Cassette>} */
  cassettes = new Map();
  /** @type {Record<string, string>} The name of the cassette in each drive. */
  #inserted = recall("drives") ?? {};
  onChange = () => {};

  async restore() {
    for (const cassette of (await withCassettes((store) => store.getAll())) ?? []) {
      this.cassettes.set(cassette.name, cassette);
    }
  }

  /** @returns {Drives} */
  get drives() {
    /** @type {Drives} */
    const drives = {};
    for (const [drive, name] of Object.entries(this.#inserted)) {
      const cassette = this.cassettes.get(name);
      if (cassette) drives[drive] = cassette;
    }
    return drives;
  }

  /** @param {string} name */
  driveOf(name) {
    return Object.keys(this.#inserted).find((drive) => this.#inserted[drive] === name);
  }

  /**
   * Adds a cassette and inserts it. It never takes the place of a different one with its name.
   * @param {Cassette} cassette
   */
  add({ name, image }, drive = BUILT_IN) {
    let free = name;
    const isTaken = () =>
      this.cassettes.has(free) && (!image || this.cassettes.get(free)?.image !== image);
    for (let count = 2; isTaken(); count++) free = name.replace(/(\.[^.]*)?$/, `-${count}$1`);
    this.changed(drive, { name: free, image });
  }

  /**
   * The calculator has stored something, or TAPE or EJECT has changed what a drive holds.
   * @param {string} drive
   * @param {Cassette?} cassette
   */
  follow(drive, cassette) {
    if (cassette && this.#inserted[drive] !== cassette.name) this.add(cassette, drive);
    else this.changed(drive, cassette);
  }

  /**
   * A drive now holds this cassette, or none.
   * @param {string} drive
   * @param {Cassette?} cassette
   */
  changed(drive, cassette) {
    delete this.#inserted[drive];
    if (cassette) {
      delete this.#inserted[this.driveOf(cassette.name) ?? drive];
      this.#inserted[drive] = cassette.name;
      if (this.cassettes.get(cassette.name) !== cassette)
        withCassettes((store) => store.put(cassette));
      this.cassettes.set(cassette.name, cassette);
    }
    keep("drives", this.#inserted);
    this.onChange();
  }

  /** @param {string} name */
  discard(name) {
    this.cassettes.delete(name);
    withCassettes((store) => store.delete(name));
    this.onChange();
  }
}
