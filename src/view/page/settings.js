// The panel of layout attributes, which is made from gdlkit's table of them.

import { button, element, fill, note, numeral } from "../../output/picture/html/script/dom.js";
import { buttonRow, segments } from "./details.js";
import { overlaid } from "./server.js";
import { areaText, Tuning } from "./tuning.js";

/** @import { Explorer } from "./explorer.js" */
/** @import { Attribute, Facts, Setup } from "./server.js" */

/** These stand above the table's groups. */
const FOREMOST = [
  "layoutalgorithm",
  "orientation",
  "effort",
  "crossing_weight",
  "crossing_phase2",
  "crossing_optimization",
];
/** One control stands for these, because each can undo another. The first that is on counts. */
const STYLE_FLAGS = ["smanhattan_edges", "manhattan_edges", "splines"];
/** @type {[string, string, string][]} */
const EDGE_STYLES = [
  ["", "Straight", "Polylines"],
  ["splines", "Curved", "splines: yes"],
  ["manhattan_edges", "Square", "manhattan_edges: yes"],
  ["smanhattan_edges", "Bus", "smanhattan_edges: yes"],
];

export class Settings {
  #figures = element("div", { id: "layout-figures" });
  #likeness = note("This layout keeps close to the one before. The file alone gives the figures of Afresh.");
  #style = element("div", { id: "edge-style" });
  #reset = button("Reset", () => this.explorer.go({ change: () => ({ set: [] }) }), {
    title: "Return to the file's attributes",
  });
  /** @type {Map<string, HTMLInputElement | HTMLSelectElement>} */
  #inputs = new Map();
  /**
   * The one that the user has not finished typing in.
   * @type {Element | undefined}
   */
  #typed;
  /**
   * The picture that the figures are of, and the one before it if only attributes set them apart.
   * @type {{now?: Facts, before?: Facts}}
   */
  #compared = {};

  /**
   * @param {Explorer} explorer
   * @param {Setup} setup
   * @param {() => void} download Hands over the file with the attributes set.
   */
  constructor(explorer, { attributes }, download) {
    this.explorer = explorer;
    const all = attributes.flatMap((group) => group.rows);
    const foremost = FOREMOST.flatMap((name) => all.filter((row) => row.name === name));
    const groups = attributes.map(({ heading, rows }) => {
      const rest = rows.filter(({ name }) => !FOREMOST.includes(name) && !STYLE_FLAGS.includes(name));
      return element("details", {}, element("summary", {}, heading), ...rest.map((row) => this.#row(row)));
    });
    this.keep = button("Download file", download, { title: "The input with these attributes set" });
    const afresh = button("Afresh", () => explorer.go({ afresh: true }), {
      title: "Lay out again, without regard to the present picture (r)",
    });
    fill(
      explorer.viewer.sidebar.add("Layout"),
      this.#figures,
      this.#likeness,
      new Tuning(explorer).element,
      this.#style,
      ...foremost.map((row) => this.#row(row)),
      buttonRow(this.keep, this.#reset, afresh),
      ...groups,
    );
    explorer.listeners.push(() => this.#update());
  }

  /** @param {Attribute} attribute */
  #row({ name, help, usual, choices, range }) {
    const isFlag = choices?.join() === "yes,no" && choices.includes(usual);
    // Where the usual value is no choice of its own, the empty one stands for it.
    const blank = choices && !choices.includes(usual) && element("option", { value: "" }, usual);
    const [min, max] = (range ?? []).map(String);
    const input = isFlag
      ? element("input", { type: "checkbox" })
      : choices
        ? element("select", {}, blank, ...choices.map((value) => element("option", { value }, value)))
        : element("input", { type: "number", step: "any", min, max, placeholder: usual });
    input.name = name;
    input.oninput = () => {
      this.#typed = input;
    };
    input.onchange = () => {
      this.#typed = undefined;
      const value = input.type === "checkbox" ? (input.matches(":checked") ? "yes" : "no") : input.value;
      if (input.reportValidity()) this.#set([[name, value]]);
    };
    this.#inputs.set(name, input);
    return element(
      "label",
      { className: "row", title: `${help}\nDefault: ${usual}` },
      element("span", {}, name),
      input,
    );
  }

  /**
   * A value that is empty, or the file's own, is no change.
   * @param {[string, string][]} values
   */
  #set(values) {
    const own = this.explorer.facts?.values;
    const idle = values.filter(([name, value]) => value === "" || value === own?.[name]).map(([name]) => name);
    this.explorer.go({
      change: ({ set }) => ({ set: overlaid(set, values).filter(([name]) => !idle.includes(name)) }),
    });
  }

  #update() {
    const { facts, view } = this.explorer;
    const set = new Map(view.set);
    const current = (/** @type {string} */ name) => set.get(name) ?? facts?.values[name] ?? "";
    for (const [name, input] of this.#inputs) {
      if (input instanceof HTMLInputElement && input.type === "checkbox") input.checked = current(name) === "yes";
      else if (input !== this.#typed || input !== document.activeElement) input.value = current(name);
      input.parentElement?.classList.toggle("changed", set.has(name));
    }
    const style = STYLE_FLAGS.find((flag) => current(flag) === "yes") ?? "";
    const choose = (/** @type {string} */ chosen) =>
      this.#set(STYLE_FLAGS.map((flag) => [flag, flag === chosen ? "yes" : "no"]));
    fill(this.#style, segments(EDGE_STYLES, style, choose));
    this.#likeness.hidden = facts?.isFresh !== false;
    this.#reset.disabled = set.size === 0;
    this.keep.disabled = !facts?.hasSource;
    this.#showFigures();
  }

  #showFigures() {
    const { facts } = this.explorer;
    const subject = (/** @type {Facts | undefined} */ of) => JSON.stringify([{ ...of?.view, set: [] }, of?.revision]);
    const { now } = this.#compared;
    if (facts?.id !== now?.id)
      this.#compared = { now: facts, before: subject(now) === subject(facts) ? now : undefined };
    const [figures, before] = [facts?.figures, this.#compared.before?.figures];
    if (!figures) return fill(this.#figures);
    /** @type {(name: string, of: (figures: Facts["figures"]) => number, text: (value: number) => string) => Node} */
    const figure = (name, of, text) => {
      const change = before && of(before) > 0 ? Math.round(100 * (of(figures) / of(before) - 1)) : 0;
      const trend = element(
        "small",
        { className: change < 0 ? "better" : "worse" },
        ` ${change < 0 ? "−" : "+"}${Math.abs(change)}%`,
      );
      return element("div", {}, element("b", {}, text(of(figures))), element("small", {}, name, change !== 0 && trend));
    };
    fill(
      this.#figures,
      figure("crossings", ({ crossings }) => crossings, numeral),
      figure("area", ({ width, height }) => width * height, areaText),
      figure("length", ({ length }) => Math.round(length), numeral),
    );
  }
}
