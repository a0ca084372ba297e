/** Files on their way in, by Open or by dropping them, and on their way out, by Download. */

/** @import {Opened, Start} from "./protocol.js" */
/** @import {Editor} from "./bench/editor.js" */
/** @import {Jobs} from "./bench/jobs.js" */
/** @import {Calculator} from "./calculator/calculator.js" */
/** @import {Rack} from "./calculator/rack.js" */
/** @import {Desk} from "./work/desk.js" */

import { latestReport } from "./bench/reports.js";
import { choice, part } from "./dom.js";
import { dismiss, messageOf, notify } from "./notices.js";
import { isShown, showView } from "./tabs.js";
import { download, fromBase64, toBase64 } from "./work/bytes.js";

/**
 * @typedef {object} Destinations
 * @property {Desk} desk
 * @property {Rack} rack
 * @property {Jobs} jobs
 * @property {Editor} editor
 * @property {() => void} openDoor
 * @property {(text: string) => void} takeTable Gives a table to the curve fitter.
 */

/** @param {number} bytes */
const megabytes = (bytes) => `${Math.ceil(bytes / 104_857.6) / 10} MB`;

/** @param {unknown} error */
const complain = (error) => notify("file", messageOf(error), { error: true });

/**
 * Returns a function that puts what Python has read from a file in its place.
 * @param {Destinations} destinations
 * @param {Start} limits
 */
export function connectOpening({ desk, rack, jobs, editor, openDoor, takeTable }, limits) {
  const chooser = part("chooser", HTMLInputElement);

  /** @param {Opened} opened */
  function place(opened) {
    const { name } = opened;
    if (opened.kind === "cassette") {
      desk.dropBorrowedData();
      rack.add(opened);
      openDoor();
    } else if (opened.kind === "table" && isShown("fit")) {
      takeTable(opened.text);
    } else if (opened.kind === "table") {
      showView("editor");
      desk.open({ ...desk.work, data: opened.text }, `${name} is in the box for data.`, {
        isNew: false,
      });
    } else if (opened.kind === "program") {
      showView("editor");
      // An example's data would answer the new program's questions with nonsense.
      const kept = desk.hasOwnData ? desk.work : { arithmetic: desk.work.arithmetic };
      desk.open({ ...kept, name, program: opened.text }, `${name} is open.`);
      editor.showRepairs(
        `Repairs and remarks from reading ${name} (${opened.notes.length})`,
        opened.notes,
      );
    }
  }

  /**
   * @param {File} file
   * @param {boolean} table Whether it can only be meant as a table.
   * @param {number?} listing
   */
  async function open(file, table, listing = null) {
    const { name, size, type } = file;
    const isScan = type === "application/pdf" || type.startsWith("image/");
    const largestFile = isScan ? limits.largestScan : limits.largestFile;
    if (size > largestFile) {
      throw new Error(
        `${name} is too large: it has ${megabytes(size)}, and the limit is ${megabytes(largestFile)}.`,
      );
    }
    const content = toBase64(new Uint8Array(await file.arrayBuffer()));
    const opened = await jobs.run("file-job", `Reading ${name}`, "open_file", {
      name,
      content,
      listing,
      table,
    });
    if (opened?.kind !== "choice") return opened && place(opened);
    const choices = opened.choices.map((summary, index) =>
      choice(`Listing ${index + 1}`, summary, () => open(file, table, index + 1).catch(complain)),
    );
    part("listing-list").replaceChildren(...choices);
    part("listings", HTMLDialogElement).showModal();
  }

  /** @param {File[]} files */
  async function openAll(files, table = false) {
    dismiss("file");
    for (const file of files) await open(file, table).catch(complain);
  }

  let isForTable = false;
  for (const id of ["open", "open-table", "open-cassette"]) {
    part(id).onclick = () => {
      isForTable = id === "open-table";
      jobs.warm();
      chooser.click();
    };
  }
  chooser.onchange = () => {
    openAll([...(chooser.files ?? [])], isForTable);
    chooser.value = "";
    isForTable = false;
  };

  window.addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    part("drop").hidden = false;
  });
  window.addEventListener("dragleave", (event) => {
    if (!event.relatedTarget) part("drop").hidden = true;
  });
  window.addEventListener("drop", (event) => {
    part("drop").hidden = true;
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    const isOnTable = event.target instanceof Element && event.target.matches("#data, #table");
    openAll([...event.dataTransfer.files], isOnTable);
  });

  part("repair").onclick = async () => {
    const { name, program } = desk.work;
    const opened = await jobs
      .run("file-job", "Repairing", "repair", { name, program })
      .catch(complain);
    if (opened?.kind !== "program" || program !== desk.work.program) return;
    if (!opened.notes.some((note) => note.kind === "repaired")) {
      return notify(
        "file",
        "These faults do not look like those of a scan, so nothing was changed.",
      );
    }
    desk.open({ ...desk.work, program: opened.text }, "The program is repaired.");
    editor.showRepairs(`Repairs and remarks (${opened.notes.length})`, opened.notes);
    part("program").focus();
  };
  return place;
}

/**
 * @param {Desk} desk
 * @param {Rack} rack
 * @param {Calculator} calculator
 */
export function connectDownloads(desk, rack, calculator) {
  part("download").onclick = () => {
    const { name, program, data } = desk.work;
    const { paper, sheet } = calculator;
    const stem = name.replace(/\.[^.]*$/, "") || "program";
    /**
     * @param {string} title
     * @param {string} file
     * @param {string | undefined} text
     */
    const offer = (title, file, text) => {
      const whole = text?.endsWith("\n") ? text : `${text}\n`;
      return choice(
        title,
        text ? file : "There is none yet.",
        text ? () => download(file, whole) : null,
      );
    };
    const savePlot = () =>
      calculator.sheetAsSvg().then((svg) => download(`${stem}.svg`, svg), complain);
    const lost = paper.dropped
      ? `, without its first ${paper.dropped.toLocaleString("en")} lines`
      : "";
    part("download-list").replaceChildren(
      offer("Program", `${stem}.bas`, program),
      offer("Data", `${stem}-data.txt`, data),
      offer(`Printout${lost}`, `${stem}-printout.txt`, paper.text),
      sheet.isBlank ? offer("Plot", "", "") : choice("Plot", `${stem}.svg`, savePlot),
      offer("Report", `${stem}-report.html`, latestReport?.page),
      ...[...rack.cassettes.values()].map((each) =>
        choice("Cassette", each.name, () => download(each.name, fromBase64(each.image))),
      ),
      rack.cassettes.size ? "" : offer("Cassette", "", ""),
    );
    part("downloads", HTMLDialogElement).showModal();
  };
}
