/** The display: 32 characters, each of 5 by 7 red dots. */

import { part } from "../dom.js";

const WIDTH = 32;
const PITCH = 7;

// The codes 32 to 95. Each shape is seven rows from the top, and each row one digit in base 32.
const SHAPES = `
  0000000 4444404 aaa0000 aavavaa 4fke5u4 op248j3 8kk8lid 4480000
  2488842 8422248 04lel40 044v440 0000c48 000v000 00000cc 01248g0
  ehjlphe 4c4444e eh168gv eh161he 26aiv22 vgu11he 68guhhe v124888
  ehhehhe ehhf12c 0cc0cc0 0cc0c48 248g842 00v0v00 8421248 eh12404
  eh1dlle ehhvhhh uhhuhhu ehggghe u99999u vgguggv vgguggg fggjhhf
  hhhvhhh e44444e 11111he hikokih ggggggv hrllhhh hhpljhh ehhhhhe
  uhhuggg ehhhlid uhhukih ehge1he v444444 hhhhhhe hhhaa44 hhhllrh
  hha4ahh hha4444 v1248gv e88888e 0g84210 e22222e 4el4444 000000v`
  .trim()
  .split(/\s+/);

/**
 * A path with a dot, which is a line of no length, for each bit of the shape.
 * @param {string} shape
 * @param {number} place
 */
function dots(shape, place) {
  let path = "";
  for (let y = 0; y < 7; y++) {
    const row = Number.parseInt(shape[y], 32);
    for (let x = 0; x < 5; x++) {
      if (row & (16 >> x)) path += `M${place * PITCH + x + 0.5} ${y + 0.5}h0`;
    }
  }
  return path;
}

/** @param {string} text */
export function showOnDisplay(text) {
  const shown = text.toUpperCase().slice(0, WIDTH);
  const shapes = [...shown].map((character) => SHAPES[character.charCodeAt(0) - 32] ?? SHAPES[31]);
  part("lit").setAttribute("d", shapes.map(dots).join(""));
  part("display").ariaLabel = `Display: ${shown.trim() || "blank"}`;
}

/**
 * Shows a line as it is typed. A long one moves to the left, as on the machine.
 * @param {string} text
 */
export function showTyping(text) {
  showOnDisplay(`${text}_`.slice(-WIDTH));
}

part("cell").setAttribute("d", dots("vvvvvvv", 0));
