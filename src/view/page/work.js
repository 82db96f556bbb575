// What the server is doing for this page. A newer request takes the place of the one that runs.

import { ask, post } from "./server.js";

export const LAYING_OUT = "Laying out";
export const TUNING = "Tuning";

export class Work {
  /**
   * Called when `task` changes.
   * @type {(() => void)[]}
   */
  listeners = [];
  #running = "";
  #turn = 0;
  /** @type {Promise<void> | undefined} */
  #step;

  constructor() {
    addEventListener("pagehide", () => this.#running && this.stop());
  }

  /** What is being done, if anything. */
  get task() {
    return this.#running || (this.#step ? LAYING_OUT : "");
  }

  /**
   * Asks for something that takes long. Gives nothing if it is replaced or dropped.
   * @param {string} task
   * @param {string} route
   * @param {object} request
   */
  async run(task, route, request) {
    const turn = ++this.#turn;
    this.#setRunning(task);
    try {
      const answer = await ask(route, { ...request, turn });
      return turn === this.#turn ? answer : undefined;
    } catch (error) {
      if (turn !== this.#turn) return undefined;
      throw error;
    } finally {
      if (turn === this.#turn) this.#setRunning("");
    }
  }

  /**
   * Counts the way to a layout as work too, since a large file takes time to read.
   * @param {Promise<void>} step
   */
  async include(step) {
    this.#step = step;
    this.#setRunning(this.#running);
    try {
      await step;
    } finally {
      if (this.#step === step) this.#step = undefined;
      this.#setRunning(this.#running);
    }
  }

  /** Has the server stop. Tuning still answers, with the best that it has found. */
  stop() {
    post("cancel", { turn: this.#turn }).catch(() => {});
  }

  /** Stops, and does not wait for an answer. */
  drop() {
    if (this.#running) this.stop();
    this.#turn += 1;
    this.#step = undefined;
    this.#setRunning("");
  }

  /** @param {string} task */
  #setRunning(task) {
    this.#running = task;
    for (const listener of this.listeners) listener();
  }
}
