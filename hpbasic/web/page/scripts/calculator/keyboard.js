/** The calculator's keys and its entry line. */

/** @import {Calculator} from "./calculator.js" */

import { part } from "../dom.js";
import { showOnDisplay, showTyping } from "./display.js";

/** @param {Calculator} calculator */
export function connectKeyboard(calculator) {
  const entry = part("entry", HTMLInputElement);
  const functionKeys = [...part("function-keys").querySelectorAll("button")];
  const invitation = entry.placeholder;
  /** @type {string[]} */
  const history = [];
  let place = 0;

  /** @param {string} text */
  function type(text) {
    entry.value = text;
    if (text) showTyping(text);
    else showOnDisplay(calculator.shown);
  }

  /** @param {string} key What ends the line, if it is not EXECUTE. */
  function send(key = "") {
    const text = entry.value;
    if (text && text !== history.at(-1)) history.push(text);
    place = history.length;
    type("");
    calculator.enter(text + key);
  }

  part("entry-form").onsubmit = (event) => {
    event.preventDefault();
    send();
  };
  entry.oninput = () => type(entry.value);
  // The entry line would join pasted rows into one, and the machine would then misread them.
  entry.onpaste = (event) => {
    const text = event.clipboardData?.getData("text").trim() ?? "";
    const rows = text.split(/\r\n|[\r\n]/);
    if (rows.length < 2) return;
    event.preventDefault();
    for (const each of calculator.state === "reply" ? [rows.join("\n")] : rows)
      calculator.enter(each);
  };
  entry.onkeydown = (event) => {
    if (event.key !== "ArrowUp" && event.key !== "ArrowDown") return;
    event.preventDefault();
    place = Math.min(Math.max(place + (event.key === "ArrowUp" ? -1 : 1), 0), history.length);
    type(history[place] ?? "");
  };
  functionKeys.forEach((key, number) => {
    key.onclick = (event) => send(`{f${event.shiftKey ? number + 10 : number}}`);
  });
  part("run").onclick = () => calculator.run();
  part("stop").onclick = () => calculator.stop();
  part("cont").onclick = () => calculator.isRunning || calculator.command("CONT");
  part("step").onclick = () => calculator.command("{STEP}");
  part("list").onclick = () => calculator.command("LIST");
  part("enlarge").onclick = () => {
    part("large-drawing", HTMLImageElement).src = part("drawing", HTMLCanvasElement).toDataURL();
    part("large-sheet", HTMLDialogElement).showModal();
  };
  part("new-sheet").onclick = () => {
    calculator.newSheet();
    part("paper").focus();
  };
  window.addEventListener("keydown", (event) => {
    if (document.querySelector("dialog[open]")) return;
    if (event.key === "Escape") calculator.stop();
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
      event.preventDefault();
      calculator.run();
    }
  });

  calculator.onTyped = (text) => {
    if (!entry.value) entry.value = text;
    entry.focus();
  };
  calculator.onQuestion = () => {
    // Someone who is typing elsewhere is not to lose the rest of a word to the calculator.
    const isTyping = document.activeElement?.matches("textarea, input, select");
    if (!isTyping || document.activeElement?.id === "program") entry.focus();
  };
  calculator.onKeys = (labels) => {
    functionKeys.forEach((key, number) => {
      key.title = [labels[number], labels[number + 10] && `With Shift: ${labels[number + 10]}`]
        .filter(Boolean)
        .join("\n");
      key.classList.toggle("defined", Boolean(key.title));
    });
  };
  new MutationObserver(() => {
    entry.placeholder = calculator.state === "reply" ? "Type your reply" : invitation;
  }).observe(part("machine"), { attributeFilter: ["data-state"] });
}
