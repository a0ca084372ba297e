/** A line to one Python interpreter, which answers requests in turn and can be ended at any time. */

/** @import {Answer, Requests} from "../protocol.js" */

/**
 * A running interpreter, on this computer or in a worker.
 * @typedef {{send(request: string): void, end(): void}} Interpreter
 * @typedef {(receive: (answer: Answer) => void) => Interpreter} Launcher
 * @typedef {(done: number, total: number) => void} Progress
 */

/** The interpreter has gone, and with it the calculator's variables. */
export class Lost extends Error {}

/** The page ended the interpreter itself, so there is nothing to report. */
export class Cancelled extends Lost {}

export class Link {
  /** @type {Interpreter?} */
  #interpreter = null;
  /**
   * The first is the one that Python is working on.
   * @type {{text: string, progress?: Progress, resolve: Function, reject: Function}[]}
   */
  #queue = [];
  #launch;

  /** Whether the interpreter has loaded. */
  isReady = false;
  /** @type {(fraction: number) => void} */
  onLoading = () => {};
  /** @type {(reason: string) => void} */
  onLost = () => {};

  /** @param {Launcher} launch */
  constructor(launch) {
    this.#launch = launch;
  }

  /**
   * Starts an interpreter if there is none.
   * @template {keyof Requests} Name
   * @param {Name} name
   * @param {Requests[Name][0]} parameters
   * @param {Progress} [progress]
   * @returns {Promise<Requests[Name][1]>}
   */
  ask(name, parameters, progress) {
    return new Promise((resolve, reject) => {
      const text = JSON.stringify({ do: name, ...parameters });
      if (this.#queue.push({ text, progress, resolve, reject }) === 1) this.#sendNext();
    });
  }

  /** Has the interpreter load now, so that it is there when it is wanted. */
  warm() {
    if (!this.#interpreter) this.ask("ping", {}).catch(() => {});
  }

  /** Ends the interpreter, whatever it is doing, and with it all unanswered requests. */
  end(reason = new Cancelled()) {
    this.#interpreter?.end();
    this.#interpreter = null;
    this.isReady = false;
    for (const request of this.#queue.splice(0)) request.reject(reason);
  }

  #sendNext() {
    if (!this.#queue.length) return;
    if (!this.#interpreter) {
      const interpreter = this.#launch((answer) => {
        if (this.#interpreter === interpreter) this.#receive(answer);
      });
      this.#interpreter = interpreter;
    }
    this.#interpreter.send(this.#queue[0].text);
  }

  /** @param {Answer} answer */
  #receive(answer) {
    if ("loaded" in answer) {
      this.onLoading(answer.loaded);
    } else if ("progress" in answer) {
      this.isReady = true;
      this.#queue[0]?.progress?.(...answer.progress);
    } else if ("lost" in answer) {
      this.end(new Lost(answer.lost));
      this.onLost(answer.lost);
    } else {
      this.isReady = true;
      const request = this.#queue.shift();
      this.#sendNext();
      if ("error" in answer) request?.reject(new Error(answer.error));
      else request?.resolve(answer.value);
    }
  }
}
