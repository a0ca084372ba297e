/** Puts the page together. */

/** @import {Exercise, Library, Start} from "./protocol.js" */

import { connectData } from "./bench/data.js";
import { Editor } from "./bench/editor.js";
import { connectFit } from "./bench/fit.js";
import { Jobs } from "./bench/jobs.js";
import { Lab } from "./bench/lab.js";
import { connectLessons } from "./bench/lessons.js";
import { connectMachines } from "./bench/machines.js";
import { Calculator } from "./calculator/calculator.js";
import { connectDoor } from "./calculator/door.js";
import { connectKeyboard } from "./calculator/keyboard.js";
import { Rack } from "./calculator/rack.js";
import { part } from "./dom.js";
import { connectDownloads, connectOpening } from "./files.js";
import { launchInBrowser } from "./links/browser.js";
import { Link } from "./links/link.js";
import { launchLocal } from "./links/local.js";
import { messageOf, notify } from "./notices.js";
import { connectTabs, showView } from "./tabs.js";
import { Desk } from "./work/desk.js";
import { connectExamples } from "./work/library.js";
import { connectSharing, openSharedWork } from "./work/share.js";
import { keep, recall } from "./work/storage.js";

/** @param {string} name */
async function read(name) {
  const response = await fetch(name + location.search);
  if (!response.ok) throw new Error(`${name} could not be read`);
  return response.json();
}

/** @param {Start} start */
function makeLink(start) {
  const link = new Link(start.local ? launchLocal : launchInBrowser);
  link.onLost = (reason) => notify("link", reason, { error: true });
  window.addEventListener("pagehide", () => link.end());
  return link;
}

/** Has the browser keep the site's files, and says so once it has. */
async function prepareForOffline() {
  // A browser offers this only on https and on the computer's own address.
  await navigator.serviceWorker.register("offline.js");
  await navigator.serviceWorker.ready;
  part("whereabouts").append(" This page now works offline.");
}

async function main() {
  const libraryRead = read("library.json");
  /** @type {Start} */
  const start = await read("start.json");
  const link = makeLink(start);
  const jobs = new Jobs(makeLink(start));
  const desk = new Desk(start.work);
  const rack = new Rack();
  const calculator = new Calculator(link, desk, rack);
  const switchedOn = calculator.switchOn();
  const editor = new Editor(link, desk, start.rows);
  const lab = new Lab({ desk, rack, jobs, calculator, editor });

  desk.watch((_, isNew) => {
    if (isNew) calculator.clear();
  });
  calculator.onLine = (line, kind) =>
    editor.highlight(new Map(line === null ? [] : [[line, { kind }]]));
  calculator.onRun = () => link.isReady && jobs.warm(); // Explain is likely to come next.
  connectTabs();
  connectKeyboard(calculator);
  connectData(desk);
  connectMachines(desk, start.machines, () => lab.runAgain());
  connectSharing(desk, start.local);
  connectDownloads(desk, rack, calculator);
  const where = start.local ? "on this computer" : "in your browser";
  part("whereabouts").textContent =
    `hpbasic ${start.version} runs ${where}, and sends your work nowhere.`;
  part("licences").hidden = start.local;

  /** @param {Exercise} exercise */
  function perform({ tool, work, bits }) {
    desk.open(work, `${work.name} is open.`, { own: false });

    if (tool === "run") {
      part("machine").scrollIntoView({ block: "nearest" });
      return calculator.run();
    }
    showView("editor");
    scrollTo(0, 0);
    if (tool === "explain" || tool === "compare" || tool === "sweep") {
      part(tool).focus();
      return lab.use(tool, bits);
    }
    part("program").focus();
  }

  /** @type {[Library, unknown, unknown]} */
  const [library] = await Promise.all([libraryRead, rack.restore(), openSharedWork(desk)]);
  const openDoor = connectDoor(desk, rack, calculator, link);
  const takeTable = connectFit(desk, jobs, library.fit);
  const place = connectOpening({ desk, rack, jobs, editor, openDoor, takeTable }, start);
  connectExamples(desk, library);
  connectLessons(library.lessons, perform);
  // SOURCE is opened once, so that a reload keeps the changes that were made to it.
  if (start.source && recall("source") !== start.source.id) {
    keep("source", start.source.id);
    place(start.source.opened);
  }

  await switchedOn;
  if (!start.local) prepareForOffline().catch(() => {});
}

main().catch((error) =>
  notify("link", `The page could not start: ${messageOf(error)}.`, { error: true }),
);
