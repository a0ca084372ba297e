/** The plotter's sheet, on which a pen follows the program's strokes. */

/** @import {PenMoves} from "../protocol.js" */

import { oncePerFrame, part } from "../dom.js";

const EDGE = 9999; // in the plotter's units
const PIXELS = 1200;
const MARGIN = 30;
// The pen draws at a pace that the eye can follow, but is never more than this far behind.
const LONGEST_LAG = 1200; // milliseconds

export class Sheet {
  #canvas = part("drawing", HTMLCanvasElement);
  #pen = /** @type {CanvasRenderingContext2D} */ (this.#canvas.getContext("2d"));
  /** @type {[x: number, y: number, isDown: boolean][]} */
  #moves = [];
  #drawn = 0;
  #shape = 0;
  #due = 0;
  #lastFrame = 0;
  #drawSoon = oncePerFrame(() => this.#draw());

  get isBlank() {
    return !this.#moves.length;
  }

  wipe() {
    this.add({ strokes: [], joined: false, wiped: true, shape: 1 });
  }

  /** @param {PenMoves} news */
  add({ strokes, joined, wiped, shape }) {
    if (wiped) this.#moves = [];
    if (wiped || shape !== this.#shape) {
      this.#shape = shape;
      this.#canvas.width = PIXELS * Math.min(1 / shape, 1) + 2 * MARGIN;
      this.#canvas.height = PIXELS * Math.min(shape, 1) + 2 * MARGIN;
      this.#drawn = 0;
    }
    if (this.#drawn === this.#moves.length || !this.#drawn) {
      this.#lastFrame = performance.now();
      const isCalm = matchMedia("(prefers-reduced-motion)").matches;
      this.#due = this.#lastFrame + (isCalm ? 0 : LONGEST_LAG);
    }
    strokes.forEach((stroke, index) => {
      if (index || !joined) this.#moves.push([stroke[0], stroke[1], false]);
      for (let at = 0; at < stroke.length; at += 2) {
        this.#moves.push([stroke[at], stroke[at + 1], true]);
      }
    });
    part("sheet").hidden = this.isBlank;
    this.#drawSoon();
  }

  #draw() {
    const now = performance.now();
    const share = now >= this.#due ? 1 : (now - this.#lastFrame) / (this.#due - this.#lastFrame);
    const end = this.#drawn + Math.ceil((this.#moves.length - this.#drawn) * share);
    const { width, height } = this.#canvas;
    const pen = this.#pen;
    Object.assign(pen, {
      lineWidth: 3,
      lineCap: "round",
      lineJoin: "round",
      strokeStyle: "#1b2a49",
    });
    pen.beginPath();
    for (const [x, y, isDown] of this.#moves.slice(Math.max(this.#drawn - 1, 0), end)) {
      const across = MARGIN + (x / EDGE) * (width - 2 * MARGIN);
      const down = height - MARGIN - (y / EDGE) * (height - 2 * MARGIN);
      // A canvas drops a line of no length, which on the plotter is a dot.
      if (isDown) pen.lineTo(across + 0.01, down);
      else pen.moveTo(across, down);
    }
    pen.stroke();
    this.#drawn = end;
    this.#lastFrame = now;
    if (end < this.#moves.length) this.#drawSoon();
  }
}
