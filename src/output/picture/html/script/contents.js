// All that the offline page knows by title: the nodes that it shows, and what is folded into them.

import { nameOf } from "./scene.js";

/** @import { Described, NodeItem, Scene } from "./scene.js" */
/** @import { Found } from "./search.js" */

/**
 * @typedef {object} Entry
 * @property {Described} item
 * @property {string} name
 * @property {NodeItem} shownAs Itself, or its summary.
 * @property {() => string[]} outer The names of what is round it, from the inside out.
 */

const MOST_MATCHES = 50;
/** Of the folded subgraphs between a node and its summary, the innermost are named. */
const MOST_NAMED = 2;

export class Contents {
  /** @type {Map<string, Entry>} */
  #entries = new Map();

  /** @param {Scene} scene */
  constructor(scene) {
    for (const node of scene.nodes) {
      const outer = () => [scene.parentOf(node)?.name ?? ""];
      this.#entries.set(node.title, { item: node, name: node.name, shownAs: node, outer });
    }
    for (const { summary, items } of scene.data.folded ?? []) {
      const shownAs = scene.byId.get(summary);
      if (!shownAs) continue;
      for (const item of items) {
        const outer = () => {
          const names = [];
          for (let at = item.parent; at !== undefined && names.length < MOST_NAMED; at = items[at].parent) {
            names.push(nameOf(items[at]));
          }
          return [...names, shownAs.name];
        };
        this.#entries.set(item.title, { item, name: nameOf(item), shownAs, outer });
      }
    }
  }

  /**
   * An open region's frame is named after its first node, which stands for it here.
   * @param {string} title
   */
  get(title) {
    return this.#entries.get(title) ?? this.#entries.get(title.replace(/^region of /, ""));
  }

  /**
   * Whole names come first, then names that start with the text or hold it, then other text.
   * @param {string} text
   * @returns {Found}
   */
  find(text) {
    const wanted = text.toLowerCase();
    const ranked = [...this.#entries.values()].flatMap((entry) => {
      const [{ item }, name] = [entry, entry.name.toLowerCase()];
      const rest = [item.title, item.label ?? "", ...(item.notes ?? []).map(([, words]) => words)];
      const line = rest.flatMap((words) => words.split("\n")).find((words) => words.toLowerCase().includes(wanted));
      const isWhole = name === wanted || item.title === text;
      const rank = [isWhole, name.startsWith(wanted), name.includes(wanted), line !== undefined].indexOf(true);
      return rank < 0 ? [] : [{ rank, entry, line: name.includes(wanted) ? "" : line?.trim() }];
    });
    const best = ranked.sort((a, b) => a.rank - b.rank).slice(0, MOST_MATCHES);
    const matches = best.map(({ entry: { item, name, shownAs, outer }, line }) => {
      const place = (item === shownAs ? "" : "folded in ") + outer().join(" · ");
      return { title: item.title, name, context: [line, place].filter(Boolean).join(" · "), summary: shownAs.title };
    });
    return { total: ranked.length, matches };
  }
}
