// Runs the search of `gdlkit tune` on what the picture shows, and offers its best results.

import { button, counted, element, fill, note, numeral } from "../../output/picture/html/script/dom.js";
import { say } from "../../output/picture/html/script/messages.js";
import { buttonRow } from "./details.js";
import { isSameView, messageOf, overlaid } from "./server.js";
import { TUNING } from "./work.js";

/** @import { Explorer } from "./explorer.js" */

/** @typedef {{set: [string, string][], crossings: number, area: number}} Candidate */

const GOALS = [
  ["crossings", "for few crossings"],
  ["balanced", "for a balance"],
  ["area", "for a small picture"],
  ["length", "for short edges"],
];

/** @param {number} area In square pixels. */
export function areaText(area) {
  return `${numeral(Number((area / 1e6).toPrecision(3)))} Mpx`;
}

export class Tuning {
  #goal = element("select", { ariaLabel: "Goal" }, ...GOALS.map(([value, name]) => element("option", { value }, name)));
  #start = button("Tune", () => this.explorer.whenCurrent(() => void this.#run()), {
    className: "primary",
    title: "Try many attributes, and take the best",
  });
  #results = element("div", { id: "candidates" });
  /** The view that the results hold for, without its attributes. */
  #subject = "";
  /** @type {[HTMLElement, [string, string][]][]} */
  #rows = [];
  element = element("div", {}, buttonRow(this.#start, this.#goal), this.#results);

  /** @param {Explorer} explorer */
  constructor(explorer) {
    this.explorer = explorer;
    explorer.listeners.push(() => {
      this.#start.disabled = !explorer.facts?.hasSource;
      if (this.#subject !== this.#present()) fill(this.#results);
      const key = (/** @type {[string, string][]} */ set) => set.map(String).sort().join();
      for (const [row, set] of this.#rows) row.ariaPressed = String(key(set) === key(explorer.view.set));
    });
  }

  #present() {
    return JSON.stringify([{ ...this.explorer.view, set: [] }, this.explorer.facts?.revision]);
  }

  async #run() {
    const { explorer } = this;
    const { view } = explorer;
    try {
      /** @type {{tried: number, candidates: Candidate[]} | undefined} */
      const found = await explorer.work.run(TUNING, "tune", { view, goal: this.#goal.value });
      // A step that is on its way would get attributes that were found for another view.
      if (!found || !isSameView(explorer.wanted, view) || explorer.work.task) return;
      this.#rows = found.candidates.map((candidate) => {
        const set = overlaid(view.set, candidate.set);
        const row = button("", () => explorer.go({ change: () => ({ set }), afresh: true }));
        const changes = candidate.set.map((pair) => pair.join(": ")).join(", ") || "as it was";
        fill(
          row,
          `${counted(candidate.crossings, "crossing")}, ${areaText(candidate.area)}`,
          element("small", {}, changes),
        );
        return [row, set];
      });
      this.#subject = this.#present();
      const verdict = found.candidates[0].set.length > 0 ? "The best is shown." : "None is better.";
      fill(
        this.#results,
        note(`Tried ${counted(found.tried, "layout")}. ${verdict}`),
        ...this.#rows.map(([row]) => row),
      );
      this.#rows[0][0].click();
    } catch (error) {
      say(messageOf(error));
    }
  }
}
