// Walks from the selected node to its neighbours, by keys.

import { centerOf, distance } from "./geometry.js";

/** @import { NodeItem } from "./scene.js" */
/** @import { Viewer } from "./viewer.js" */

export class Walk {
  /**
   * The latest move, by titles, and the side of `from` on which `to` is.
   * @type {{from: string, side: number, to: string} | undefined}
   */
  #last;

  /** @param {Viewer} viewer */
  constructor(viewer) {
    this.viewer = viewer;
  }

  /**
   * To a neighbour: back the way it came, or else to the first. With nothing selected, to the middle of the screen.
   * @param {number} side 0 for a node before it, 1 for one after it.
   */
  along(side) {
    const { selected } = this.viewer;
    if (!selected) return this.#start();
    const others = this.#neighbors(selected, side);
    const last = this.#last?.to === selected.title && this.#last.side !== side ? this.#last : undefined;
    const goal = others.find((other) => other.title === last?.from) ?? others[0];
    if (goal) this.#move(selected, side, goal);
    else this.viewer.hooks.deadEnd(selected, side);
  }

  /**
   * To another neighbour of the node that it came from, or else of its first predecessor.
   * @param {number} by
   */
  aside(by) {
    const { selected, scene } = this.viewer;
    if (!selected) return this.#start();
    const last = this.#last?.to === selected.title ? this.#last : undefined;
    const [from, side] = last ? [scene.byTitle.get(last.from), last.side] : [this.#neighbors(selected, 0)[0], 1];
    const others = from ? this.#neighbors(from, side) : [];
    const goal = others.at((others.indexOf(selected) + by) % others.length);
    if (from && goal) this.#move(from, side, goal);
  }

  #start() {
    const { scene, stage } = this.viewer;
    const gap = (/** @type {NodeItem} */ node) => distance(centerOf(node.bounds), centerOf(stage.seen));
    const [nearest] = scene.nodes.filter((node) => node.kind === "node").sort((a, b) => gap(a) - gap(b));
    if (nearest) this.viewer.goTo(nearest);
  }

  /**
   * From left to right, and then downwards.
   * @param {NodeItem} node
   * @param {number} side
   */
  #neighbors(node, side) {
    const others = this.viewer.scene.neighborsOf(node)[side].filter((other) => other !== node);
    return others.sort((a, b) => centerOf(a.bounds).x - centerOf(b.bounds).x || a.bounds.top - b.bounds.top);
  }

  /**
   * @param {NodeItem} from
   * @param {number} side
   * @param {NodeItem} to
   */
  #move(from, side, to) {
    this.#last = { from: from.title, side, to: to.title };
    this.viewer.goTo(to);
  }
}
