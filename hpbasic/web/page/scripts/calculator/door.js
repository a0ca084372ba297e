/** The cassette door, and the dialog behind it in which cassettes are changed. */

/** @import {Cassette} from "../protocol.js" */
/** @import {Link} from "../links/link.js" */
/** @import {Desk} from "../work/desk.js" */
/** @import {Calculator} from "./calculator.js" */
/** @import {Rack} from "./rack.js" */

import { button, choice, make, part } from "../dom.js";
import { messageOf } from "../notices.js";
import { download, fromBase64 } from "../work/bytes.js";
import { BUILT_IN, SECOND } from "./rack.js";

/**
 * Returns a function that opens the door.
 * @param {Desk} desk
 * @param {Rack} rack
 * @param {Calculator} calculator
 * @param {Link} link
 */
export function connectDoor(desk, rack, calculator, link) {
  const dialog = part("cassettes", HTMLDialogElement);
  const note = part("cassette-note");

  /** @param {Cassette} cassette */
  function row(cassette) {
    const { name, image } = cassette;
    const drive = rack.driveOf(name);
    /**
     * @param {string} label
     * @param {() => unknown} action
     */
    const control = (label, action) =>
      Object.assign(button("small", action, label), { ariaLabel: `${label}: ${name}` });
    const discard = () =>
      confirm(`Throw ${name} away, with all that is on it?`) && rack.discard(name);
    const place =
      drive === BUILT_IN ? "In the built-in drive" : `In the drive on select code ${drive}`;
    const title = make("span", {}, name, drive ? make("small", {}, place) : "");
    const moves = drive
      ? [control("Eject", () => rack.changed(drive, null))]
      : [
          control("Insert", () => rack.changed(BUILT_IN, cassette)),
          control(`Insert in #${SECOND}`, () => rack.changed(SECOND, cassette)),
          control("Discard", discard),
        ];
    return make(
      "li",
      {},
      title,
      ...moves,
      control("Download", () => download(name, fromBase64(image))),
    );
  }

  /** @param {Cassette | undefined} cassette */
  async function listFiles(cassette) {
    part("catalogue").replaceChildren();
    note.textContent = "";
    if (!cassette) return;
    try {
      const files = await link.ask("catalogue", cassette);
      if (rack.drives[BUILT_IN] !== cassette) return;
      note.textContent = files.length
        ? `Choose a file of ${cassette.name} to load it.`
        : "Nothing is stored on this cassette. On a blank one, MARK 10,1000 makes ten files of 1000 words, and STORE 0 then stores the program.";
      const choices = files.map(({ number, kind, title, entries }) => {
        const load = () => {
          desk.dropBorrowedData();
          calculator.command(...entries);
        };
        return choice(`File ${number}: ${kind}`, title, entries.length ? load : null);
      });
      part("catalogue").replaceChildren(...choices);
    } catch (error) {
      note.textContent = messageOf(error);
    }
  }

  function draw() {
    const inserted = rack.drives[BUILT_IN];
    part("door").classList.toggle("loaded", Boolean(inserted));
    part("door").ariaLabel = part("door").title = `Cassette: ${inserted?.name ?? "none"}`;
    if (!dialog.open) return;
    const list = part("rack");
    const focused = [...list.children].findIndex((each) => each.contains(document.activeElement));
    list.replaceChildren(...[...rack.cassettes.values()].map(row));
    if (focused >= 0)
      (list.children[focused]?.querySelector("button") ?? part("blank-cassette")).focus();
    listFiles(inserted);
  }

  function open() {
    if (!dialog.open) dialog.showModal();
    draw();
  }

  rack.onChange = draw;
  part("door").onclick = open;
  part("blank-cassette").onclick = () => rack.add({ name: "blank.tape", image: "" });
  draw();
  return open;
}
