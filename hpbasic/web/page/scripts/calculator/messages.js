/** What hpbasic says under the calculator: errors with their hints, answers and warnings. */

import { make, part } from "../dom.js";

const MOST_SHOWN = 200;
const log = part("messages");

export function clearMessages() {
  log.replaceChildren();
}

/**
 * @param {string} tone One of "answer", "note" and "error".
 * @param {string} text
 */
export function say(tone, text) {
  log.append(make("p", { className: tone }, text));
  if (log.childElementCount > MOST_SHOWN) log.firstElementChild?.remove();
  // A long answer, such as that of HELP, is read from its start.
  if (tone !== "answer") requestAnimationFrame(() => log.scrollTo(0, log.scrollHeight));
}

/** @type {AudioContext?} */
let audio = null;

export function beep() {
  audio ??= new AudioContext();
  const tone = new OscillatorNode(audio, { type: "square", frequency: 780 });
  tone.connect(new GainNode(audio, { gain: 0.03 })).connect(audio.destination);
  tone.start();
  tone.stop(audio.currentTime + 0.08);
}
