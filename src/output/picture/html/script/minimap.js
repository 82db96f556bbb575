// The whole picture in a corner, with the part that is on the screen. It shows while some of the picture does not.

import { byId } from "./dom.js";
import { clamp, encloses, pinned, sizeOf } from "./geometry.js";
import { trace } from "./paint.js";

/** @import { Scene } from "./scene.js" */
/** @import { Stage } from "./stage.js" */

const MAP_WIDTH = 200;
const MAP_HEIGHT = 150;
/** A long thin picture is stretched to this, or there would be nothing to point at. */
const MAP_LEAST_SIDE = 56;
/** More edges than this would only fill the map. */
const MAP_MOST_EDGES = 1500;

export class Minimap {
  #element = byId("minimap");
  #window = byId("minimap-window");
  /** @type {Scene | undefined} */
  #painted;
  #scale = { x: 1, y: 1 };

  /** @param {Stage} stage */
  constructor(stage) {
    this.stage = stage;
    stage.listeners.moved.push(() => this.#update());
    /** @param {PointerEvent} event */
    const look = (event) => {
      const corner = this.#element.getBoundingClientRect();
      const x = stage.scene.bounds.left + (event.clientX - corner.left) / this.#scale.x;
      const y = stage.scene.bounds.top + (event.clientY - corner.top) / this.#scale.y;
      stage.look(pinned({ x, y }, stage.center, stage.camera.zoom));
    };
    this.#element.onpointerdown = (event) => {
      this.#element.setPointerCapture(event.pointerId);
      look(event);
    };
    this.#element.onpointermove = (event) => this.#element.hasPointerCapture(event.pointerId) && look(event);
  }

  #update() {
    const { scene, seen } = this.stage;
    this.#element.hidden = scene.nodes.length === 0 || encloses(seen, scene.bounds);
    if (this.#element.hidden) return;
    if (scene !== this.#painted) this.#paint(scene);
    const { width, height } = sizeOf(scene.bounds);
    const [left, right] = [seen.left, seen.right].map((x) => clamp(x - scene.bounds.left, 0, width) * this.#scale.x);
    const [top, bottom] = [seen.top, seen.bottom].map((y) => clamp(y - scene.bounds.top, 0, height) * this.#scale.y);
    const sides = { left, top, width: right - left, height: bottom - top };
    for (const [name, length] of Object.entries(sides)) this.#window.style.setProperty(name, `${length}px`);
  }

  /** @param {Scene} scene */
  #paint(scene) {
    const { width, height } = sizeOf(scene.bounds);
    const fit = Math.min(MAP_WIDTH / width, MAP_HEIGHT / height);
    const [across, down] = [width, height].map((side) => Math.max(side * fit, MAP_LEAST_SIDE));
    this.#scale = { x: across / width, y: down / height };
    this.#painted = scene;

    const canvas = /** @type {HTMLCanvasElement} */ (byId("minimap-picture"));
    Object.assign(canvas, { width: across * devicePixelRatio, height: down * devicePixelRatio });
    canvas.style.width = `${across}px`;
    const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    const [x, y] = [this.#scale.x * devicePixelRatio, this.#scale.y * devicePixelRatio];
    const place = () => pen.setTransform(x, 0, 0, y, -scene.bounds.left * x, -scene.bounds.top * y);
    pen.strokeStyle = "#8490a580";
    for (const edge of scene.edges.length <= MAP_MOST_EDGES ? scene.edges : []) {
      // The path is scaled, and the width of the line is not.
      place();
      trace(pen, edge.marks[0]);
      pen.resetTransform();
      pen.stroke();
    }
    place();
    for (const { kind, bounds } of scene.nodes) {
      const { left, top, right, bottom } = bounds;
      pen.fillStyle = kind === "frame" ? "#74829824" : "#748298";
      pen.fillRect(left, top, Math.max(right - left, 1 / x), Math.max(bottom - top, 1 / y));
    }
  }
}
