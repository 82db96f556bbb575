// The picture on the screen: its camera, its layers, and the motion between two views or two scenes.

import { byId } from "./dom.js";
import { centerOf, clamp, encloses, mixCameras, pinned, seenBy, sizeOf, toScene, union } from "./geometry.js";
import { Glide } from "./glide.js";
import { Layer } from "./layer.js";
import { edgeOpacity } from "./paint.js";
import { theme } from "./theme.js";

/** @import { Box, Camera, Point } from "./geometry.js" */
/** @import { Step } from "./layer.js" */
/** @import { Scene } from "./scene.js" */

const MOTION_MS = 320;
/** How long the camera must rest before a slow picture is painted anew, and how often a quick one is. */
const SETTLE_MS = 70;
const PAINTED_MARGIN = 160;
/** What stays free round a picture that is fitted to the screen. */
const FIT_MARGIN = 44;
const MOST_ZOOM = 20;

export class Stage {
  element = byId("stage");
  /** @type {Camera} */
  camera = { zoom: 1, x: 0, y: 0 };
  /** Fills what a long drag uncovers, until the picture has caught up. */
  overview = new Layer(byId("overview"), 0);
  picture = new Layer(byId("picture"), PAINTED_MARGIN);
  highlights = new Layer(byId("highlights"), 0);
  /**
   * What lies over the picture.
   * @type {() => Iterator<Step>}
   */
  highlighted = () => [].values();
  /**
   * Called when the camera has moved, and when it or the scene has come to rest.
   * @type {{moved: (() => void)[], rested: (() => void)[]}}
   */
  listeners = { moved: [], rested: [] };
  #settling = 0;
  #frame = 0;
  /** @type {(() => void) | undefined} */
  #endMotion;
  /** @type {Camera | undefined} */
  #destination;
  #isGliding = false;
  #overviewIsStale = true;

  /** @param {Scene} scene */
  constructor(scene) {
    this.scene = scene;
    this.size = { width: this.element.clientWidth, height: this.element.clientHeight };
    new ResizeObserver(() => {
      this.size = { width: this.element.clientWidth, height: this.element.clientHeight };
      if (!this.#isGliding) this.#setCamera(this.camera);
    }).observe(this.element);
    theme.listeners.push(() => this.cut(this.scene, this.destination));
  }

  /** Whether all that is to be seen has been painted. */
  get isAtRest() {
    return !this.#endMotion && !this.#settling && !this.picture.isBusy && !this.highlights.isBusy;
  }

  /** Where the camera is when the present motion has ended. */
  get destination() {
    return this.#destination ?? this.camera;
  }

  get seen() {
    return seenBy(this.camera, this.size);
  }

  get center() {
    return { x: this.size.width / 2, y: this.size.height / 2 };
  }

  /**
   * Where an event happened, on the stage.
   * @param {{clientX: number, clientY: number}} event
   */
  placeOf(event) {
    const corner = this.element.getBoundingClientRect();
    return { x: event.clientX - corner.left, y: event.clientY - corner.top };
  }

  /**
   * The camera that shows all of a box, and magnifies it no more than `most`.
   * @param {Box} box
   */
  fitting(box = this.scene.bounds, most = this.scene.data.scale) {
    const { width, height } = sizeOf(box);
    const [across, down] = [this.size.width, this.size.height].map((side) => Math.max(side - 2 * FIT_MARGIN, 20));
    return pinned(centerOf(box), this.center, Math.min(across / width, down / height, most));
  }

  /** @param {Camera} camera */
  look(camera) {
    this.#endMotion?.();
    this.#setCamera(camera);
  }

  /** @param {Point} by */
  pan(by) {
    this.#endMotion?.();
    this.#setCamera({ ...this.camera, x: this.camera.x + by.x, y: this.camera.y + by.y });
  }

  /**
   * @param {number} factor
   * @param {Point} about The point of the screen that stays.
   */
  zoom(factor, about = this.center) {
    this.#endMotion?.();
    const least = Math.min(this.fitting().zoom / 2, this.camera.zoom);
    const zoom = clamp(this.camera.zoom * factor, least, MOST_ZOOM * Math.max(this.scene.data.scale, 1));
    this.#setCamera(pinned(toScene(this.camera, about), about, zoom));
  }

  /** @param {Camera} camera */
  fly(camera) {
    this.#endMotion?.();
    const start = this.camera;
    this.#destination = camera;
    this.#animate(
      (share) => this.#setCamera(mixCameras(start, camera, share)),
      () => this.#setCamera(camera),
    );
  }

  /**
   * Shows another scene at once.
   * @param {Scene} scene
   * @param {Camera} camera
   */
  cut(scene, camera) {
    this.#endMotion?.();
    this.#take(scene);
    this.picture.clear();
    this.#follow(camera);
    this.repaint();
  }

  /**
   * Moves from the present scene to another.
   * @param {Scene} scene
   * @param {Camera} camera
   * @param {Point} shift From the present scene's coordinates to the new one's.
   * @param {string | undefined} origin The title of the node that new nodes come out of.
   */
  glide(scene, camera, shift, origin) {
    this.#endMotion?.();
    const start = pinned(shift, this.camera, this.camera.zoom);
    const seen = union(seenBy(start, this.size), seenBy(camera, this.size));
    const glide = new Glide(this.scene, scene, shift, seen, origin);
    if (!glide.isAffordable) return this.cut(scene, camera);
    this.#take(scene);
    [this.#isGliding, this.#destination] = [true, camera];
    this.element.classList.add("gliding");
    /** @param {number} share */
    const paint = (share) => {
      const now = mixCameras(start, camera, share);
      this.#follow(now);
      this.picture.paintNow(now, this.size, scene.background, (pen) => glide.paint(pen, now.zoom, share));
    };
    this.#animate(paint, () => {
      this.#isGliding = false;
      this.element.classList.remove("gliding");
      this.#follow(camera);
      this.picture.paintNow(camera, this.size, scene.background, (pen) => glide.paint(pen, camera.zoom, 1));
      this.repaint();
    });
  }

  /** After a change to what the scene shows. */
  refresh() {
    this.#overviewIsStale = true;
    this.repaint();
  }

  repaint() {
    clearTimeout(this.#settling);
    this.#settling = 0;
    if (this.#isGliding) return;
    const { scene, camera } = this;
    const plan = (/** @type {Box} */ seen) => this.#steps(seen, camera.zoom);
    this.picture.repaint(scene, camera, this.size, scene.background, plan, () => this.#renewOverview());
    this.repaintHighlights();
    for (const listener of this.listeners.rested) listener();
  }

  repaintHighlights() {
    if (!this.#isGliding) this.highlights.repaint(this.scene, this.camera, this.size, undefined, this.highlighted);
  }

  #renewOverview() {
    if (!this.#overviewIsStale || encloses(this.seen, this.scene.bounds)) return;
    const whole = this.fitting();
    this.#overviewIsStale = false;
    this.overview.repaint(this.scene, whole, this.size, undefined, (seen) => this.#steps(seen, whole.zoom));
  }

  /**
   * @param {Box} seen
   * @param {number} zoom
   * @returns {Generator<Step>}
   */
  *#steps(seen, zoom) {
    const { scene } = this;
    const opacity = edgeOpacity(scene, seen, zoom);
    for (const item of scene.data.items) {
      if (scene.shows(item)) yield { item, opacity: item.kind === "edge" ? opacity : 1 };
    }
  }

  /** @param {Scene} scene */
  #take(scene) {
    this.scene = scene;
    this.element.style.background = scene.background;
    this.#overviewIsStale = true;
    this.overview.clear();
    this.highlights.clear();
  }

  /** @param {Camera} camera */
  #follow(camera) {
    this.camera = camera;
    for (const layer of [this.overview, this.picture, this.highlights]) layer.follow(camera);
    for (const listener of this.listeners.moved) listener();
  }

  /** @param {Camera} camera */
  #setCamera(camera) {
    this.#follow(camera);
    if (this.picture.isQuick && this.#settling) return;
    this.picture.stop();
    clearTimeout(this.#settling);
    this.#settling = setTimeout(() => this.repaint(), SETTLE_MS);
  }

  /**
   * `end` is called when the time is up, or when something else wants the camera.
   * @param {(share: number) => void} step
   * @param {() => void} end
   */
  #animate(step, end) {
    this.#endMotion = () => {
      cancelAnimationFrame(this.#frame);
      [this.#endMotion, this.#destination] = [undefined, undefined];
      end();
    };
    // A page that is not on the screen gets no frames.
    if (document.hidden || matchMedia("(prefers-reduced-motion: reduce)").matches) return this.#endMotion();
    const started = performance.now();
    const advance = () => {
      const time = (performance.now() - started) / MOTION_MS;
      if (time >= 1) return this.#endMotion?.();
      step(time * time * (3 - 2 * time));
      this.#frame = requestAnimationFrame(advance);
    };
    advance();
  }
}
