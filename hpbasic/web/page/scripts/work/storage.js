/** What the browser keeps between visits. It may refuse, and the page then goes on without. */

import { notify } from "../notices.js";

// Several sites can share one host, and each keeps its own work.
const PREFIX = `hpbasic ${new URL(".", location.href).pathname} `;

/**
 * @param {string} key
 * @param {"localStorage" | "sessionStorage"} [area] The second belongs to this tab alone.
 * @returns {any} Null if nothing is kept under the key.
 */
export function recall(key, area = "localStorage") {
  try {
    return JSON.parse(window[area].getItem(PREFIX + key) ?? "null");
  } catch {
    return null;
  }
}

/**
 * Returns whether the value was kept. Null removes the key.
 * @param {string} key
 * @param {unknown} value
 * @param {"localStorage" | "sessionStorage"} [area]
 */
export function keep(key, value, area = "localStorage") {
  try {
    if (value === null) window[area].removeItem(PREFIX + key);
    else window[area].setItem(PREFIX + key, JSON.stringify(value));
    return true;
  } catch {
    warnNotKept();
    return false;
  }
}

/** @param {string} start */
export function keysFrom(start) {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX + start));
    return keys.map((key) => key.slice(PREFIX.length));
  } catch {
    return [];
  }
}

/**
 * One operation on the store of cassettes, which are too large for localStorage.
 * @template T
 * @param {(store: IDBObjectStore) => IDBRequest<T>} operate
 * @returns {Promise<T | undefined>}
 */
export async function withCassettes(operate) {
  try {
    const opening = indexedDB.open(`${PREFIX}cassettes`);
    opening.onupgradeneeded = () => opening.result.createObjectStore("all", { keyPath: "name" });
    await new Promise((onsuccess, onerror) => Object.assign(opening, { onsuccess, onerror }));
    const transaction = opening.result.transaction("all", "readwrite");
    const request = operate(transaction.objectStore("all"));
    await new Promise((oncomplete, onabort) => Object.assign(transaction, { oncomplete, onabort }));
    opening.result.close();
    return request.result;
  } catch {
    warnNotKept();
  }
}

let hasWarned = false;

function warnNotKept() {
  if (hasWarned) return;
  hasWarned = true;
  const text =
    "This browser cannot keep your work, because its storage is full or turned off. " +
    "Use Download before you leave.";
  notify("storage", text, { error: true });
}
