// The tabs beside the picture, and the two panels that both pages have: a node's details and the edge classes.

import { button, byId, counted, element, fill, note, numeral } from "./dom.js";

/** @import { Child } from "./dom.js" */
/** @import { EdgeClass, NodeItem, Scene } from "./scene.js" */

/** A row of a list of neighbours. `isAbsent` says that the picture does not show it yet. */
/** @typedef {{name: string, go: () => void, isAbsent?: boolean}} Neighbor */

const MOST_LISTED = 200;

export class Sidebar {
  /** @type {Map<string, {tab: HTMLElement, panel: HTMLElement}>} */
  #tabs = new Map();

  /**
   * Adds a tab, and returns its panel.
   * @param {string} name
   */
  add(name) {
    const id = name.toLowerCase();
    const tab = button(name, () => this.show(name), { id: `${id}-tab`, role: "tab" });
    const panel = element("section", { id, role: "tabpanel" });
    byId("tabs").append(tab);
    byId("panels").append(panel);
    this.#tabs.set(name, { tab, panel });
    this.show([...this.#tabs.keys()][0]);
    return panel;
  }

  /** @param {string} wanted */
  show(wanted) {
    for (const [name, { tab, panel }] of this.#tabs) {
      tab.ariaSelected = String(name === wanted);
      panel.hidden = name !== wanted;
    }
  }

  toggle() {
    byId("sidebar").toggleAttribute("hidden");
  }
}

/**
 * What the nodes before and after a node are called.
 * @param {Scene} scene
 */
export function neighborNouns(scene) {
  return scene.data.calls ? ["caller", "callee"] : ["predecessor", "successor"];
}

/**
 * What the file says of a node.
 * @param {NodeItem} node
 * @returns {Child[]}
 */
export function facts(node) {
  const label = node.label?.trim() ?? "";
  const link = node.link && element("a", { href: node.link, target: "_blank", rel: "noopener noreferrer" }, node.link);
  return [
    label.includes("\n") && element("pre", {}, label),
    ...(node.notes ?? []).flatMap(([name, text]) => [element("h2", {}, name || "Info"), element("pre", {}, text)]),
    link && element("p", {}, link),
  ];
}

/**
 * @param {string} noun
 * @param {Neighbor[]} neighbors
 * @param {number} total
 * @returns {Child[]}
 */
export function neighborList(noun, neighbors, total = neighbors.length) {
  if (total === 0) return [];
  const rows = neighbors
    .slice(0, MOST_LISTED)
    .map(({ name, go, isAbsent }) =>
      button(name, go, { className: isAbsent ? "absent" : "", title: isAbsent ? `Add ${name} to the picture` : name }),
    );
  return [
    element("h2", {}, `${noun}s`, element("small", {}, numeral(total))),
    element("div", { className: `list ${noun}s` }, ...rows),
    total > rows.length && note(`and ${numeral(total - rows.length)} more`),
  ];
}

/**
 * @param {HTMLElement} panel
 * @param {Scene} scene
 * @param {EdgeClass[]} classes
 * @param {string} remark
 * @param {(number: number, shown: boolean) => void} toggle
 */
export function listClasses(panel, scene, classes, remark, toggle) {
  const rows = classes.map(({ number, name, count, color, shown }) => {
    const box = element("input", { type: "checkbox", checked: shown, id: `class-${number}` });
    box.onchange = () => toggle(number, box.checked);
    const swatch = element("i", { className: "swatch" });
    swatch.style.background = scene.themed(color);
    const amount = element("small", { title: counted(count, "edge") }, numeral(count));
    return element("label", { className: "row" }, box, swatch, element("span", {}, name), amount);
  });
  const focused = panel.contains(document.activeElement) && document.activeElement?.id;
  fill(panel, element("h1", {}, "Edge classes"), note(rows.length > 0 ? remark : "The graph has no edges."), ...rows);
  if (focused) document.getElementById(focused)?.focus();
}
