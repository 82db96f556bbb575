// The picture as gdlkit describes it (see scene.rs), with what the page looks up in it.

import { boxRound, distance, overlap } from "./geometry.js";
import { brightnessOf, reversed, theme } from "./theme.js";

/** @import { Box, Point } from "./geometry.js" */

/**
 * A kind, the number of a style, the coordinates of its points, and the words of a text, a tooltip or a link.
 * @typedef {[kind: string, style: number, points: number[], words?: string]} Mark
 */
/**
 * @typedef {object} Style
 * @property {string} [fill]
 * @property {{radial: boolean, line: number[], stops: [number, string][]}} [gradient]
 * @property {string} [stroke]
 * @property {number} [width]
 * @property {number} [miter]
 * @property {number[]} [dashes]
 * @property {string} [font]
 * @property {number} [size]
 * @property {number} [icon]
 */
/**
 * @typedef {object} Common
 * @property {Mark[]} marks
 * @property {string} [label]
 * @property {[name: string, text: string][]} [notes]
 * @property {string} [link]
 * @property {Box} box Round all that it paints. The page works this out.
 */
/** @typedef {Pick<Common, "label" | "notes"> & {title: string, parent?: number}} Described A node or a subgraph. */
/**
 * A node or a frame. The page adds `bounds`, `name` and `edges`.
 * @typedef {Common & {kind: "node" | "frame", id: number, title: string, parent?: number, place: number[],
 *   bounds: Box, name: string, edges: EdgeItem[]}} NodeItem
 */
/**
 * An edge, or the labels of one. If it ends at a box, `inner` has what it really joins. The page adds `length`.
 * @typedef {Common & {kind: "edge" | "label", number: number, from: number, to: number, inner?: number[],
 *   class: number, length: number}} EdgeItem
 */
/** @typedef {NodeItem | EdgeItem | Common & {kind: "decoration"}} Item */
/** @typedef {{number: number, name: string, count: number, color: string, shown: boolean}} EdgeClass */
/**
 * @typedef {object} SceneData
 * @property {number[]} place
 * @property {number} scale
 * @property {string} background
 * @property {boolean} calls Whether the edges are calls.
 * @property {Item[]} items In painting order.
 * @property {Style[]} styles
 * @property {string[]} icons
 * @property {EdgeClass[]} classes
 * @property {number[]} links The source, the target and the class of each edge that joins two nodes for the reader.
 * @property {{summary: number, items: Described[]}[]} [folded] What each summary stands for, on the offline page.
 */

/** How near to an edge, in pixels of the screen, the pointer must be. */
const EDGE_REACH = 5;
/** A frame answers the pointer only at its outline and in this band at its top, so that one can click beside things. */
const FRAME_HEAD = 28;
/** The straight pieces that stand for one cubic curve when distances are taken. */
const CURVE_STEPS = 8;

/**
 * @param {Item} item
 * @returns {item is NodeItem}
 */
export const isNode = (item) => item.kind === "node" || item.kind === "frame";

/**
 * @param {Item} item
 * @returns {item is EdgeItem}
 */
export const isEdge = (item) => item.kind === "edge" || item.kind === "label";

/**
 * What a person calls a node: the first line of its label.
 * @param {Described} item
 */
export const nameOf = (item) => item.label?.trim().split("\n", 1)[0].trim() || item.title;

/** @type {(sides: number[]) => Box} */
const boxFrom = ([left, top, right, bottom]) => ({ left, top, right, bottom });

export class Scene {
  /** @type {Style[] | undefined} */
  #darkStyles;

  /** @param {SceneData} data */
  constructor(data) {
    this.data = data;
    this.bounds = boxFrom(data.place);
    this.icons = data.icons.map((address) => Object.assign(new Image(), { src: address }));
    /** @type {Set<number>} */
    this.hiddenClasses = new Set();
    for (const item of data.items) item.box = boxOf(item.marks, data.styles);

    this.nodes = data.items.filter(isNode);
    for (const node of this.nodes) {
      node.bounds = boxFrom(node.place);
      node.name = nameOf(node);
      node.edges = [];
    }
    this.byId = new Map(this.nodes.map((node) => [node.id, node]));
    this.byTitle = new Map(this.nodes.map((node) => [node.title, node]));

    const edgesAndLabels = data.items.filter(isEdge);
    for (const edge of edgesAndLabels) {
      for (const end of new Set([...this.endsOf(edge), ...this.realEndsOf(edge)])) end?.edges.push(edge);
    }
    this.edges = edgesAndLabels.filter((edge) => edge.kind === "edge" && edge.marks.length > 0);
    for (const edge of this.edges) edge.length = lengthOf(edge.marks[0][2]);
  }

  /** The dark theme leaves a picture that is dark by itself as it is. */
  get #isReversed() {
    return theme.isDark && brightnessOf(this.data.background) > 127;
  }

  /**
   * One of the picture's colours, as the theme shows it.
   * @param {string} color
   */
  themed(color) {
    return this.#isReversed ? reversed(color) : color;
  }

  get background() {
    return this.themed(this.data.background);
  }

  get styles() {
    if (!this.#isReversed) return this.data.styles;
    this.#darkStyles ??= this.data.styles.map(({ fill, stroke, gradient, ...rest }) => ({
      ...rest,
      fill: fill && reversed(fill, !rest.font),
      stroke: stroke && reversed(stroke),
      gradient: gradient && {
        ...gradient,
        stops: gradient.stops.map(([share, color]) => [share, reversed(color, true)]),
      },
    }));
    return this.#darkStyles;
  }

  /** @param {string | null | undefined} title */
  titled(title) {
    return typeof title === "string" ? this.byTitle.get(title) : undefined;
  }

  /** Resolves when the icons can be painted. */
  ready() {
    return Promise.allSettled(this.icons.map((icon) => icon.decode()));
  }

  /** @param {Item} item */
  shows(item) {
    return !(isEdge(item) && this.hiddenClasses.has(item.class));
  }

  /** @param {EdgeItem} edge */
  endsOf(edge) {
    return [this.byId.get(edge.from), this.byId.get(edge.to)];
  }

  /**
   * What an edge joins, even if its line ends at a box round that.
   * @param {EdgeItem} edge
   */
  realEndsOf(edge) {
    return (edge.inner ?? [edge.from, edge.to]).map((id) => this.byId.get(id));
  }

  /** @param {NodeItem} node */
  parentOf(node) {
    return node.parent === undefined ? undefined : this.byId.get(node.parent);
  }

  /**
   * The nodes with an edge to this one, and those with an edge from it. A frame has those of its members too.
   * @param {NodeItem} node
   */
  neighborsOf(node) {
    // Frames come before their members.
    const own = new Set([node.id]);
    for (const { id, parent } of node.kind === "frame" ? this.nodes : []) if (own.has(parent ?? -1)) own.add(id);
    const [{ links }, sources, targets] = [this.data, new Set(), new Set()];
    for (let at = 0; at < links.length; at += 3) {
      const [from, to] = [links[at], links[at + 1]];
      const isLoop = from === node.id && to === node.id;
      if (this.hiddenClasses.has(links[at + 2]) || (own.has(from) === own.has(to) && !isLoop)) continue;
      if (own.has(to)) sources.add(from);
      if (own.has(from)) targets.add(to);
    }
    return [sources, targets].map((ids) => [...ids].flatMap((id) => this.byId.get(id) ?? []));
  }

  /**
   * What the pointer means at a point of the scene: a node before an edge, and an edge before a frame.
   * @param {Point} point
   * @param {number} zoom
   * @returns {NodeItem | EdgeItem | undefined}
   */
  itemAt(point, zoom) {
    const reach = EDGE_REACH / zoom;
    const near = boxRound(point, reach);
    const touched = this.nodes.filter((node) => node.marks.length > 0 && overlap(node.bounds, near));
    const isOnRim = (/** @type {Box} */ { left, top, right, bottom }) =>
      point.y < top + FRAME_HEAD || Math.min(point.x - left, right - point.x, bottom - point.y) < reach;
    return (
      touched.findLast((node) => node.kind === "node" && overlap(node.bounds, boxRound(point, 1 / zoom))) ??
      this.#edgeAt(point, reach) ??
      touched.findLast((node) => node.kind === "frame" && isOnRim(node.bounds))
    );
  }

  /**
   * @param {Point} point
   * @param {number} reach
   */
  #edgeAt(point, reach) {
    const near = boxRound(point, reach);
    let [nearest, least] = [/** @type {EdgeItem | undefined} */ (undefined), reach];
    for (const edge of this.edges) {
      if (!overlap(edge.box, near) || !this.shows(edge)) continue;
      const gap = gapTo(flattened(edge.marks[0]), point);
      if (gap < least) [nearest, least] = [edge, gap];
    }
    return nearest;
  }

  /**
   * The end of an edge that is farther from the point.
   * @param {EdgeItem} edge
   * @param {Point} point
   */
  farEnd(edge, point) {
    const points = edge.marks[0][2];
    const [first, last] = [0, points.length - 2].map((at) => distance(point, { x: points[at], y: points[at + 1] }));
    return this.realEndsOf(edge)[first > last ? 0 : 1];
  }
}

/**
 * The link or the tooltip of the table cell at a point of an item.
 * @param {"link" | "tooltip"} kind
 * @param {Item} item
 * @param {Point} point
 */
export function ofCellAt(kind, item, point) {
  const holds = (/** @type {Mark} */ mark) => overlap(boxOf([mark], []), boxRound(point, 0));
  return item.marks.findLast((mark) => mark[0] === kind && holds(mark))?.[3];
}

/**
 * @param {Mark[]} marks
 * @param {Style[]} styles
 * @returns {Box}
 */
function boxOf(marks, styles) {
  let [left, top, right, bottom, reach] = [Infinity, Infinity, -Infinity, -Infinity, 0];
  for (const [, style, points] of marks) {
    reach = Math.max(reach, styles[style]?.width ?? 0);
    for (let at = 0; at < points.length; at += 2) {
      left = Math.min(left, points[at]);
      right = Math.max(right, points[at]);
      top = Math.min(top, points[at + 1]);
      bottom = Math.max(bottom, points[at + 1]);
    }
  }
  return { left: left - reach, top: top - reach, right: right + reach, bottom: bottom + reach };
}

/** @param {number[]} points */
function lengthOf(points) {
  let length = 0;
  for (let at = 2; at < points.length; at += 2) {
    length += Math.hypot(points[at] - points[at - 2], points[at + 1] - points[at - 1]);
  }
  return length;
}

/** @param {Mark} mark */
function flattened([kind, , points]) {
  if (kind !== "curve") return points;
  const flat = points.slice(0, 2);
  for (let at = 0; at + 6 < points.length; at += 6) {
    for (let step = 1; step <= CURVE_STEPS; step++) {
      const [t, u] = [step / CURVE_STEPS, 1 - step / CURVE_STEPS];
      for (const axis of [at, at + 1]) {
        const inner = 3 * u * t * (u * points[axis + 2] + t * points[axis + 4]);
        flat.push(u ** 3 * points[axis] + inner + t ** 3 * points[axis + 6]);
      }
    }
  }
  return flat;
}

/**
 * The distance from a polyline to a point.
 * @param {number[]} points
 * @param {Point} point
 */
function gapTo(points, point) {
  let least = Infinity;
  for (let at = 2; at < points.length; at += 2) {
    const x = point.x - points[at - 2];
    const y = point.y - points[at - 1];
    const across = points[at] - points[at - 2];
    const down = points[at + 1] - points[at - 1];
    const share = Math.min(Math.max((x * across + y * down) / (across ** 2 + down ** 2 || 1), 0), 1);
    least = Math.min(least, (x - share * across) ** 2 + (y - share * down) ** 2);
  }
  return Math.sqrt(least);
}
