// The small buttons on the picture: they open and fold, and add a node's neighbours.

import { button, counted, element, numeral } from "../../output/picture/html/script/dom.js";
import { centerOf, overlap, sizeOf } from "../../output/picture/html/script/geometry.js";
import { neighborNouns } from "../../output/picture/html/script/sidebar.js";

/** @import { Point } from "../../output/picture/html/script/geometry.js" */
/** @import { NodeItem, Scene } from "../../output/picture/html/script/scene.js" */
/** @import { Actions } from "./actions.js" */

/** On a node that is lower than this on the screen, handles would hide it. */
const LEAST_HANDLED_HEIGHT = 9;
const MOST_HANDLED = 250;
/** For each orientation, where the handle for the nodes before a node sits, as shares of its width and height. */
const BEFORE_AT = new Map([
  ["top_to_bottom", { x: 0.86, y: 0 }],
  ["bottom_to_top", { x: 0.86, y: 1 }],
  ["left_to_right", { x: 0, y: 0.5 }],
  ["right_to_left", { x: 1, y: 0.5 }],
]);

export class Handles {
  #layer = element("div", { id: "handles" });
  /** @type {Map<NodeItem, HTMLElement[]>} */
  #made = new Map();
  /** @type {Scene | undefined} */
  #scene;

  /** @param {Actions} actions */
  constructor(actions) {
    this.actions = actions;
    this.stage = actions.explorer.viewer.stage;
    this.stage.element.append(this.#layer);
    this.stage.listeners.moved.push(() => {
      const { x, y, zoom } = this.stage.camera;
      this.#layer.style.transform = `translate(${x}px, ${y}px) scale(${zoom})`;
      this.#layer.style.setProperty("--unzoom", String(Math.min(1, 0.4 + 0.6 * zoom) / zoom));
      this.#layer.hidden = this.#scene !== this.stage.scene;
    });
    this.stage.listeners.rested.push(() => this.#update());
  }

  /** Only the nodes in view have handles. Those that stay keep theirs, or a click could lose its button. */
  #update() {
    const { scene, seen, camera } = this.stage;
    const isHandled = (/** @type {NodeItem} */ node) => {
      const part = this.actions.explorer.partOf(node);
      const isLarge = sizeOf(node.bounds).height * camera.zoom >= LEAST_HANDLED_HEIGHT;
      return (part?.group || part?.more) && isLarge && overlap(node.bounds, seen);
    };
    const handled = new Set(scene.nodes.filter(isHandled).slice(0, MOST_HANDLED));
    for (const [node, handles] of this.#made) {
      if (handled.delete(node)) continue;
      for (const handle of handles) handle.remove();
      this.#made.delete(node);
    }
    for (const node of handled) {
      const handles = [...this.#foldHandle(node), ...this.#growHandles(node)];
      this.#made.set(node, handles);
      this.#layer.append(...handles);
    }
    this.#scene = scene;
    this.#layer.hidden = false;
  }

  /** @param {NodeItem} node */
  #foldHandle(node) {
    const group = this.actions.explorer.partOf(node)?.group;
    const isFolded = group?.state === "folded";
    if (!group || (!isFolded && node.kind === "node" && group.state !== "unfolded")) return [];
    const [sign, verb] = isFolded ? ["+", "Open"] : ["−", "Fold"];
    const toggle = (/** @type {Point} */ place) => this.actions.toggle(node, place);
    return [this.#handle(node, { x: 0, y: 0 }, "fold", sign, `${verb} ${group.name}`, toggle)];
  }

  /** @param {NodeItem} node */
  #growHandles(node) {
    const { facts, view } = this.actions.explorer;
    // Its members have them.
    if (node.kind === "frame") return [];
    const orientation = new Map(view.set).get("orientation") ?? facts?.values.orientation ?? "";
    const before = BEFORE_AT.get(orientation) ?? { x: 0.86, y: 0 };
    const after = before.y === 0.5 ? { ...before, x: 1 - before.x } : { ...before, y: 1 - before.y };
    return (this.actions.explorer.partOf(node)?.more ?? []).flatMap((count, side) => {
      if (count === 0) return [];
      const some = facts && count > facts.growth ? `${facts.growth} of ` : "";
      const help = `Add ${some}${counted(count, neighborNouns(this.stage.scene)[side])} of ${node.name}`;
      const grow = (/** @type {Point} */ place) => this.actions.grow(node, side, place);
      return [this.#handle(node, [before, after][side], "grow", `+${numeral(count)}`, help, grow)];
    });
  }

  /**
   * @param {NodeItem} node
   * @param {Point} share
   * @param {string} className
   * @param {string} text
   * @param {string} help
   * @param {(place: Point) => void} act
   */
  #handle(node, share, className, text, help, act) {
    // The second click of a double click would undo the first. A key has no place, so the handle's own counts.
    const onclick = (/** @type {MouseEvent} */ event) => {
      const own = centerOf(handle.getBoundingClientRect());
      if (event.detail < 2) act(this.stage.placeOf(event.detail ? event : { clientX: own.x, clientY: own.y }));
    };
    const handle = button(text, onclick, { className, title: help, ariaLabel: help });
    const { width, height } = sizeOf(node.bounds);
    handle.style.left = `${node.bounds.left + share.x * width}px`;
    handle.style.top = `${node.bounds.top + share.y * height}px`;
    // A handle on a side lies mostly outside the node, clear of its text.
    const out = (/** @type {number} */ along) => (along === 0 ? -75 : along === 1 ? -25 : -50);
    handle.style.transform = `scale(var(--unzoom)) translate(${out(share.x)}%, ${out(share.y)}%)`;
    return handle;
  }
}
