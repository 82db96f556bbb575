// What the served page adds to the panel of details: the graph's overview, and the controls of the selected node.

import { button, counted, element, note, numeral } from "../../output/picture/html/script/dom.js";
import { neighborNouns } from "../../output/picture/html/script/sidebar.js";
import { ask } from "./server.js";

/** @import { Child } from "../../output/picture/html/script/dom.js" */
/** @import { NodeItem } from "../../output/picture/html/script/scene.js" */
/** @import { Actions } from "./actions.js" */
/** @import { Changes, Fold, Group, Listing, Named, Problem } from "./server.js" */

/** @type {[Fold, string, string][]} */
const FOLD_CHOICES = [
  ["folded", "Summary", "One node stands for it"],
  ["boxed", "Box", "Laid out by itself; edges end at the box"],
  ["clustered", "Cluster", "In a frame that edges pass through"],
  ["exclusive", "Alone", "Without the rest of the graph"],
];

/**
 * Buttons of which one is pressed.
 * @template Value
 * @param {[Value, string, string][]} choices Each with its name and its explanation.
 * @param {Value} current
 * @param {(value: Value) => void} choose
 */
export function segments(choices, current, choose) {
  const buttons = choices.map(([value, name, title]) =>
    button(name, () => choose(value), { title, ariaPressed: String(value === current) }),
  );
  return element("div", { className: "segments" }, ...buttons);
}

/** @param {Problem} problem */
export function problemText({ place, message, hint, excerpt }) {
  return element(
    "div",
    { className: "problem" },
    element("small", {}, place),
    element("div", {}, message, hint && ` (${hint})`),
    excerpt && element("code", {}, excerpt),
  );
}

export class Details {
  /**
   * The neighbours that the picture lacks, once the server has named them.
   * @type {WeakMap<NodeItem, Named[][]>}
   */
  #absent = new WeakMap();

  /** @param {Actions} actions */
  constructor(actions) {
    this.actions = actions;
    this.explorer = actions.explorer;
    const { hooks } = this.explorer.viewer;
    hooks.introduce = () => this.#overview();
    hooks.controls = (node) => this.#controls(node);
    hooks.absent = (node, side) => ({
      rows: this.#absentOf(node)[side].map(({ title, name }) => {
        return { name, isAbsent: true, go: () => this.explorer.go({ step: { do: "add", title }, node }) };
      }),
      total: this.explorer.partOf(node)?.more?.[side] ?? 0,
    });
  }

  /** @returns {Child[]} */
  #overview() {
    const { explorer } = this;
    const { facts, view } = explorer;
    const heading = element("h1", {}, facts?.title || this.actions.files[view.file]);
    if (!facts) return [heading];
    const { nodes, edges, foldable } = facts.counts;
    const all = (/** @type {string} */ step) => () => explorer.go({ step: { do: step }, afresh: true });
    const [before, after] = neighborNouns(explorer.viewer.scene);
    return [
      heading,
      note(
        [counted(nodes, "node"), counted(edges, "edge"), ...(foldable ? [counted(foldable, "subgraph")] : [])].join(
          ", ",
        ),
      ),
      view.only && element("p", {}, `Search for a node, then click the + counts to add its ${before}s and ${after}s.`),
      foldable > 0 && element("p", {}, "Click + to open a subgraph, and − to fold it."),
      foldable > 0 && buttonRow(button("Open all", all("open-all")), button("Fold all", all("fold-all"))),
      note(
        "Click a node to see its details, or an edge to go to its far end. Drag to move, and turn the wheel to zoom.",
      ),
      ...(facts.changes ? this.#changes(facts.changes) : []),
      !facts.changes &&
        view.file > 0 &&
        note(`Not compared with ${this.actions.files[view.file - 1]}: that is another graph, or has a mistake.`),
      facts.warnings.length > 0 && element("h2", {}, "Warnings", element("small", {}, numeral(facts.warnings.length))),
      ...facts.warnings.map(problemText),
    ];
  }

  /**
   * @param {Changes} changes
   * @returns {Child[]}
   */
  #changes({ since, added, changed, removed, addedEdges, changedEdges, removedEdges, others }) {
    /** @type {(kind: string, listing: Listing) => Child[]} */
    const list = (kind, { total, first }) => {
      const row = (/** @type {Named} */ { title, name }) =>
        button(name, () => this.actions.reveal(title), { disabled: kind === "removed" });
      if (total === 0) return [];
      return [
        element("h2", { className: kind }, kind, element("small", {}, numeral(total))),
        element("div", { className: `list ${kind}` }, ...first.map(row)),
      ];
    };
    return [
      element("h2", {}, "Changes"),
      note(
        `Since ${since}: ${counted(addedEdges, "edge")} added, ${numeral(changedEdges)} changed, ${numeral(removedEdges)} removed.`,
      ),
      others.length > 0 && note(`It also differs in ${others.join(", and in ")}.`),
      ...list("added", added),
      ...list("changed", changed),
      ...list("removed", removed),
    ];
  }

  /**
   * @param {NodeItem} node
   * @returns {Child[]}
   */
  #controls(node) {
    const { actions } = this;
    const { group, holder, size, more } = this.explorer.partOf(node) ?? {};
    const states = (/** @type {Group} */ { title, state }) =>
      segments(FOLD_CHOICES, state, (fold) => actions.setFold({ title }, fold, node));
    // Both buttons stay when nothing is left to add, or another would slip under the pointer.
    const grow = neighborNouns(this.explorer.viewer.scene).map((noun, side) =>
      button(`Add ${noun}s`, () => actions.grow(node, side), { className: "primary", disabled: !more?.[side] }),
    );
    const kind = group?.isRegion ? "region" : "subgraph";
    return [
      group && note(`A ${kind}${group.state === "folded" && size ? ` of ${counted(size, "node")}` : ""}. Show it as:`),
      group && states(group),
      holder && note(`In the subgraph ${holder.name}. Show that as:`),
      holder && states(holder),
      this.explorer.view.only && buttonRow(...grow),
      buttonRow(
        button("Focus", () => actions.focus(node), { title: "Show only this node and its neighbours (f)" }),
        button("Paths to…", () => actions.startPaths(node), { title: "Show the paths to another node (p)" }),
        button("Hide", () => actions.hide(node), { title: "Take it out of the picture (h)" }),
      ),
    ];
  }

  /** @param {NodeItem} node */
  #absentOf(node) {
    const { explorer } = this;
    const known = this.#absent.get(node);
    if (known || !explorer.partOf(node)?.more) return known ?? [[], []];
    this.#absent.set(node, [[], []]);
    const arrive = (/** @type {Named[][]} */ lists) => {
      this.#absent.set(node, lists);
      if (explorer.viewer.selected === node) explorer.viewer.describe();
    };
    // The counts still show if the names cannot be had.
    ask("neighbors", { view: explorer.view, title: node.title }).then(arrive, () => {});
    return [[], []];
  }
}

/** @param {Child[]} buttons */
export function buttonRow(...buttons) {
  return element("div", { className: "buttons" }, ...buttons);
}
