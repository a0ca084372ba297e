/**
 * Share links. The work is compressed into the link's fragment, which a browser sends to no host.
 * The format has a checksum, so a link that was cut short or altered is always noticed.
 */

/** @import {Work} from "../protocol.js" */
/** @import {Desk} from "./desk.js" */

import { part } from "../dom.js";
import { messageOf, notify } from "../notices.js";
import { fromBase64, toBase64 } from "./bytes.js";
import { BLANK } from "./desk.js";

const START = "#share=";
const MOST_BYTES = 1_000_000;
const LONG_LINK = 8000;
const TOO_LARGE = "A link can hold 1 MB of program and data, and this is more.";
const DAMAGED = "This link is damaged, or was cut short on its way. Ask for it again.";

/** @param {Work} work */
async function fragmentOf(work) {
  const filled = Object.entries(work).filter(([, value]) => value);
  const json = new Blob([JSON.stringify(Object.fromEntries(filled))]);
  if (json.size > MOST_BYTES) throw new RangeError(TOO_LARGE);
  const packed = new Response(json.stream().pipeThrough(new CompressionStream("deflate")));
  const base64 = toBase64(new Uint8Array(await packed.arrayBuffer()));
  return START + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/**
 * @param {string} fragment
 * @returns {Promise<Partial<Work>>}
 */
async function workIn(fragment) {
  if (!fragment.startsWith(START)) throw new Error(DAMAGED);
  const bytes = fromBase64(fragment.slice(START.length).replaceAll("-", "+").replaceAll("_", "/"));
  const reader = new Blob([bytes])
    .stream()
    .pipeThrough(new DecompressionStream("deflate"))
    .getReader();
  const pieces = [];
  let size = 0;
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
    size += piece.value.length;
    if (size > MOST_BYTES) throw new RangeError(TOO_LARGE);
    pieces.push(piece.value);
  }
  const found = JSON.parse(await new Blob(pieces).text());
  const fields = Object.entries(found).filter(([name]) => Object.hasOwn(BLANK, name));
  if (!fields.length || fields.some(([, value]) => typeof value !== "string")) {
    throw new Error(DAMAGED);
  }
  return Object.fromEntries(fields);
}

/**
 * Opens the work in the page's address, if there is any.
 * @param {Desk} desk
 */
export async function openSharedWork(desk) {
  const fragment = location.hash;
  if (!fragment) return;
  // Otherwise a reload would open the link again, in place of the changes made to it.
  history.replaceState(null, "", location.pathname + location.search);
  try {
    desk.open(await workIn(fragment), "The shared program is open.");
  } catch (error) {
    const cause = error instanceof RangeError ? error.message : DAMAGED;
    notify("work", `${cause} Your own work is unchanged.`, { error: true });
  }
}

/**
 * @param {Desk} desk
 * @param {boolean} isLocal
 */
export function connectSharing(desk, isLocal) {
  const link = part("link", HTMLInputElement);
  const note = part("share-note");
  window.addEventListener("hashchange", () => openSharedWork(desk));

  part("share").onclick = async () => {
    try {
      link.value = new URL(await fragmentOf(desk.work), location.href).href;
    } catch (error) {
      return notify("share", `${messageOf(error)} Download the files instead.`, { error: true });
    }
    note.textContent = "";
    if (isLocal) {
      note.textContent =
        "It works only on this computer, while hpbasic web runs. " +
        "For a link that a class can open, publish the page with “hpbasic web --export”.";
    } else if (link.value.length > LONG_LINK) {
      note.textContent = "This link is long, and some mail and chat programs may cut it short.";
    }
    part("sharing", HTMLDialogElement).showModal();
    link.focus();
    link.select();
  };

  part("copy").onclick = async () => {
    link.select();
    try {
      await navigator.clipboard.writeText(link.value);
      note.textContent = "The link is copied.";
    } catch {
      note.textContent = "The link is selected. Press Ctrl+C or ⌘C to copy it.";
    }
  };
}
