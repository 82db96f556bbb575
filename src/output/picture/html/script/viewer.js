// What both pages do with a scene: pointing, selecting, going to a node, and telling of it.

import { addControls } from "./controls.js";
import { button, element, fill, note } from "./dom.js";
import { centerOf, clamp, encloses, pinned, seenBy, sizeOf, toScene } from "./geometry.js";
import { watchGestures } from "./gestures.js";
import { Keys } from "./keys.js";
import { say } from "./messages.js";
import { Minimap } from "./minimap.js";
import { isNode, ofCellAt } from "./scene.js";
import { facts, neighborList, neighborNouns, Sidebar } from "./sidebar.js";
import { Stage } from "./stage.js";
import { Trail } from "./trail.js";

/** @import { Child } from "./dom.js" */
/** @import { Camera, Point } from "./geometry.js" */
/** @import { Step } from "./layer.js" */
/** @import { EdgeItem, Item, NodeItem, Scene } from "./scene.js" */
/** @import { Neighbor } from "./sidebar.js" */

const HALOS = { selected: "#3b78f6b0", near: "#3b78f648", found: "#f59e0bb0" };
/** Below this zoom text cannot be read. */
export const LEGIBLE_ZOOM = 0.7;
/** A picture that fits the screen only below this zoom is a smudge, so the page starts at one of its nodes. */
const SMUDGE_ZOOM = 0.08;
/** Among more edges than this, those of the selected node stand out only if the rest is dimmed. */
const CROWD = 200;

export class Viewer {
  /**
   * Follows the state; `select` changes it.
   * @type {NodeItem | undefined}
   */
  selected;
  /** @type {NodeItem | EdgeItem | undefined} */
  hovered;
  /**
   * The titles that the search has found.
   * @type {string[]}
   */
  found = [];
  /**
   * Further items to set off, each with a colour.
   * @type {[Item, string][]}
   */
  marked = [];
  sidebar = new Sidebar();
  details = this.sidebar.add("Details");
  keys = new Keys();
  /** What a page adds to the common behaviour. */
  hooks = {
    /** @type {() => Child[]} The details while nothing is selected. */
    introduce: () => [],
    /** @type {(node: NodeItem) => Child[]} Controls under the selected node's name. */
    controls: () => [],
    /** @type {(node: NodeItem, side: number) => {rows: Neighbor[], total: number}} Neighbours that are not shown. */
    absent: () => ({ rows: [], total: 0 }),
    /** @type {(node: NodeItem) => boolean} Whether a click on the node has been used up. */
    intercept: () => false,
    /** @type {(node: NodeItem, place: Point) => void} */
    doubleClick: (node) => this.stage.fly(this.cameraOn(node)),
    /** @type {(node: NodeItem, side: number) => void} A walk has found no neighbour on that side. */
    deadEnd: () => {},
    /** @type {() => boolean} Whether Escape has stopped something, which it does out of turn. */
    interrupt: () => false,
    /** @type {() => boolean} Whether Escape has been used up. */
    escape: () => false,
  };

  /** @param {Scene} scene */
  constructor(scene) {
    this.stage = new Stage(scene);
    this.trail = new Trail(this.stage);
    this.trail.listeners.push(() => this.#followState());
    this.minimap = new Minimap(this.stage);
    this.stage.highlighted = () => this.#highlights();
    watchGestures(this.stage, {
      point: (place) => this.#point(place),
      click: (place, withCtrl) => this.#click(place, withCtrl),
      doubleClick: (place) => {
        const item = this.#itemAt(place);
        if (item && isNode(item) && item === this.selected) this.hooks.doubleClick(item, place);
      },
    });
    addControls(this);
  }

  get scene() {
    return this.stage.scene;
  }

  /**
   * The camera with which a scene is first shown.
   * @param {Scene} scene
   */
  firstCamera(scene) {
    const whole = this.stage.fitting(scene.bounds, scene.data.scale);
    const start = scene.nodes.find((node) => node.kind === "node" && node.edges.length > 0) ?? scene.nodes[0];
    return whole.zoom < SMUDGE_ZOOM && start ? this.cameraOn(start, LEGIBLE_ZOOM) : whole;
  }

  /**
   * A camera that has the node in its middle, or the top of it if it is too tall to be read whole.
   * @param {NodeItem} node
   * @returns {Camera}
   */
  cameraOn(node, wanted = Math.max(this.stage.camera.zoom, 1)) {
    const zoom = clamp(this.stage.fitting(node.bounds, wanted).zoom, Math.min(LEGIBLE_ZOOM, wanted), wanted);
    const { x, y } = centerOf(node.bounds);
    const isTall = sizeOf(node.bounds).height * zoom > this.stage.size.height;
    return pinned(
      { x, y: isTall ? node.bounds.top + (0.4 * this.stage.size.height) / zoom : y },
      this.stage.center,
      zoom,
    );
  }

  /**
   * Selects a node and looks at it, as a step that Back undoes.
   * @param {NodeItem} node
   */
  goTo({ title }) {
    this.trail.whenShown(() => {
      const node = this.scene.titled(title);
      if (!node) return;
      if (node !== this.selected || !this.#canRead(node)) this.trail.advance({ selected: title });
      this.sidebar.show("Details");
      this.lookAt(node);
    });
  }

  /**
   * Moves the camera, unless the node can be read where it is.
   * @param {NodeItem} node
   */
  lookAt(node) {
    if (!this.#canRead(node)) this.stage.fly(this.cameraOn(node));
  }

  /** @param {NodeItem} node */
  #canRead(node) {
    const { destination, size } = this.stage;
    return destination.zoom >= LEGIBLE_ZOOM && encloses(seenBy(destination, size), node.bounds);
  }

  /** @param {NodeItem | undefined} node */
  select(node) {
    // A picture that is on its way may lack the node, and clears the selection then.
    const title = () => (this.trail.isShown ? this.scene.titled(node?.title) : node)?.title;
    this.trail.inTurn(() => this.trail.amend({ selected: title() }));
  }

  #followState() {
    const node = this.scene.titled(this.trail.here.selected);
    this.stage.element.classList.toggle("dimmed", node?.kind === "node" && this.scene.edges.length > CROWD);
    if (node === this.selected) return;
    [this.selected, this.hovered] = [node, undefined];
    this.stage.repaintHighlights();
    this.describe();
  }

  /** Lets go of the present scene's items, before the stage takes another. */
  forget() {
    [this.selected, this.hovered, this.marked] = [undefined, undefined, []];
  }

  /** @param {{title: string, summary?: string}[]} matches */
  markFound(matches) {
    this.found = matches.map((match) => match.summary ?? match.title);
    this.stage.repaintHighlights();
  }

  /** Fills the panel of details. */
  describe() {
    const { selected: node, scene, hooks } = this;
    if (!node) return fill(this.details, ...hooks.introduce());
    const nouns = neighborNouns(scene);
    const lists = scene.neighborsOf(node).flatMap((others, side) => {
      const shown = others.map((other) => ({ name: other.name, go: () => this.goTo(other) }));
      const { rows, total } = hooks.absent(node, side);
      return neighborList(nouns[side], [...shown, ...rows], shown.length + total);
    });
    const parent = scene.parentOf(node);
    const inside = parent && button(parent.name, () => this.goTo(parent), { className: "link" });
    fill(
      this.details,
      element("h1", {}, node.name),
      inside && element("p", { className: "note" }, "in ", inside),
      ...hooks.controls(node),
      ...facts(node),
      ...lists,
      element(
        "footer",
        {},
        note(`Title: ${node.title}`),
        button("Copy link", (event) => this.#copyLink(event.target), {
          title: "Copy an address that opens at this node",
        }),
      ),
    );
  }

  /** @param {Point} place */
  #itemAt(place) {
    return this.scene.itemAt(toScene(this.stage.camera, place), this.stage.camera.zoom);
  }

  /** @param {Point | undefined} place */
  #point(place) {
    const item = place && this.#itemAt(place);
    const lines = (item?.notes ?? []).map(([name, text]) => (name ? `${name}: ${text}` : text));
    if (place && item) {
      const point = toScene(this.stage.camera, place);
      if (!isNode(item)) lines.unshift(`Go to ${this.scene.farEnd(item, point)?.name ?? "its end"}`, item.label ?? "");
      else if (this.stage.camera.zoom < LEGIBLE_ZOOM) lines.unshift(item.name);
      const link = ofCellAt("link", item, point) ?? item.link;
      lines.push(ofCellAt("tooltip", item, point) ?? "", link ? `Ctrl+click opens ${link}` : "");
    }
    this.stage.element.title = lines.filter(Boolean).join("\n");
    if (item === this.hovered) return;
    this.hovered = item;
    this.stage.element.classList.toggle("pointing", item !== undefined);
    this.stage.repaintHighlights();
  }

  /**
   * @param {Point} place
   * @param {boolean} withCtrl
   */
  #click(place, withCtrl) {
    const [item, point] = [this.#itemAt(place), toScene(this.stage.camera, place)];
    const link = withCtrl && item && (ofCellAt("link", item, point) ?? item.link);
    if (link) {
      open(link, "_blank", "noopener,noreferrer");
    } else if (item && !isNode(item)) {
      const end = this.scene.farEnd(item, point);
      if (end) this.goTo(end);
    } else {
      this.trail.inTurn(() => {
        if (item && this.hooks.intercept(item)) return;
        this.select(item);
        if (item) this.sidebar.show("Details");
      });
    }
  }

  /** @returns {Generator<Step>} */
  *#highlights() {
    const { scene, selected, hovered } = this;
    const found = this.found.flatMap((title) => (title === selected?.title ? [] : (scene.byTitle.get(title) ?? [])));
    const chosen = [...new Set([hovered, selected])].flatMap((item) => item ?? []);
    const edges = chosen.flatMap((item) => (isNode(item) ? item.edges : item)).filter((edge) => scene.shows(edge));
    const ends = new Set(edges.flatMap((edge) => scene.realEndsOf(edge)).flatMap((end) => end ?? []));
    /** @type {[Item, string | undefined][]} */
    const all = [
      ...this.marked,
      ...edges.map((edge) => /** @type {[Item, string]} */ ([edge, HALOS.near])),
      ...[...ends].map((end) => /** @type {[Item, undefined]} */ ([end, undefined])),
      ...found.map((node) => /** @type {[Item, string]} */ ([node, HALOS.found])),
      ...chosen.map((item) => /** @type {[Item, string]} */ ([item, item === selected ? HALOS.selected : HALOS.near])),
    ];
    for (const [item, halo] of all) if (halo) yield { item, halo };
    // A frame is filled, and would cover its members.
    const bodies = [...new Set(all.map(([item]) => item))].filter((item) => item.kind !== "frame");
    for (const item of bodies) if (!isNode(item)) yield { item };
    for (const item of bodies) if (isNode(item)) yield { item };
  }

  /**
   * The address follows the state, so it is the link.
   * @param {EventTarget | null} pressed
   */
  #copyLink(pressed) {
    const copy = async () => {
      try {
        await navigator.clipboard.writeText(location.href);
        if (pressed instanceof Element) fill(pressed, "Copied");
      } catch {
        say("The browser refuses to copy; the link is in its address bar");
      }
    };
    this.trail.whenShown(() => void copy());
  }
}
