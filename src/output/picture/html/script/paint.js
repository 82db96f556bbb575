// Paints marks on a canvas.

import { clamp, intersection, overlap, sizeOf } from "./geometry.js";

/** @import { Box } from "./geometry.js" */
/** @import { Item, Mark, Scene, Style } from "./scene.js" */

/** Smaller text, in pixels of the device, is a grey bar. */
const SMALLEST_TEXT = 3.5;
/** A line thinner than a pixel is one pixel wide and paler, but no paler than this. */
const FAINTEST_LINE = 0.35;
/** Seen from afar, edges fade until they cover no more than this share of the picture. */
const MOST_INK = 0.4;
/** Less opacity than this would be lost in a canvas's 8 bits. */
const LEAST_OPACITY = 0.03;
/** From this zoom on, edges never fade. */
const NEAR_ZOOM = 0.5;
/** In pixels of the screen. */
const HALO_WIDTH = 7;

/** With more edges than this, each piece of a line is checked before it is painted. */
const MANY_EDGES = 1000;
/** Keeps the corners of a line that passes just outside the view. */
const REACH_OF_LINES = 100;

export class Painter {
  /**
   * The pieces of lines that it has painted.
   * @type {Set<string>}
   */
  #pieces = new Set();

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {Scene} scene
   * @param {number} zoom
   * @param {Box} [seen] All that it need paint.
   */
  constructor(pen, scene, zoom, seen) {
    this.seen = scene.edges.length > MANY_EDGES ? seen : undefined;
    this.pen = pen;
    this.scene = scene;
    this.styles = scene.styles;
    this.zoom = zoom;
    /** The size of a pixel of the device, in the scene. */
    this.pixel = 1 / (zoom * devicePixelRatio);
  }

  /**
   * @param {Mark[]} marks
   * @param {number} opacity
   */
  marks(marks, opacity = 1) {
    for (const mark of marks) {
      this.pen.globalAlpha = opacity;
      const style = this.styles[mark[1]];
      const [left, top, right, bottom] = mark[2];
      if (mark[0] === "icon") {
        this.pen.drawImage(this.scene.icons[style.icon ?? 0], left, top, right - left, bottom - top);
      } else if (mark[0] === "text") {
        this.#text(mark, style);
      } else if (mark[3] === undefined) {
        this.#figure(mark, style);
      }
    }
  }

  /**
   * A band of colour along an item's outline or path.
   * @param {Item} item
   * @param {string} color
   */
  halo(item, color) {
    const { pen } = this;
    const mark = item.marks.find(([kind]) => kind !== "link" && kind !== "tooltip");
    if (!mark || item.kind === "label") return;
    trace(pen, mark[0] === "text" || mark[0] === "icon" ? ["rect", 0, mark[2]] : mark);
    pen.globalAlpha = 1;
    pen.strokeStyle = color;
    pen.lineWidth = (this.styles[mark[1]].width ?? 0) + HALO_WIDTH / Math.max(this.zoom, Math.sqrt(this.zoom));
    pen.lineJoin = "round";
    pen.setLineDash([]);
    pen.stroke();
    pen.lineJoin = "miter";
  }

  /**
   * @param {Mark} mark
   * @param {Style} style
   */
  #text([, , [left, top, right], words = ""], { fill = "", font = "", size = 0 }) {
    const { pen } = this;
    pen.fillStyle = fill;
    if (size >= SMALLEST_TEXT * this.pixel) {
      pen.font = font;
      pen.fillText(words, left, top + size, right - left);
    } else if (size >= this.pixel) {
      pen.globalAlpha *= FAINTEST_LINE;
      pen.fillRect(left, top + 0.4 * size, right - left, 0.6 * size);
    }
  }

  /**
   * @param {Mark} mark
   * @param {Style} style
   */
  #figure(mark, { fill, gradient, stroke, width = 0, miter = 4, dashes }) {
    const { pen, pixel } = this;
    const isSolidLine = (mark[0] === "line" || mark[0] === "curve") && !dashes;
    if (!(isSolidLine && this.seen)) trace(pen, mark);
    else if (!this.#traceNewPieces(mark, this.seen)) return;
    if (fill) {
      pen.fillStyle = gradient ? gradientOf(pen, gradient) : fill;
      pen.fill();
    }
    if (!stroke) return;
    pen.globalAlpha *= clamp(width / pixel, FAINTEST_LINE, 1);
    pen.strokeStyle = stroke;
    pen.lineWidth = Math.max(width, 0.99 * pixel);
    pen.miterLimit = miter;
    pen.setLineDash(dashes && dashes[0] > pixel ? dashes : []);
    pen.stroke();
  }

  /**
   * Traces the pieces of a line that are in view and not painted yet, and tells whether there are any. In a large
   * graph most edges are far longer than the screen, and thousands may run along one trunk.
   * @param {Mark} mark
   * @param {Box} seen
   */
  #traceNewPieces([kind, style, points], seen) {
    const { pen } = this;
    const stride = kind === "curve" ? 6 : 2;
    let reached = -1;
    for (let at = 0; at + stride < points.length; at += stride) {
      const end = at + stride;
      if (isBeyond(points, at, end, seen.left, seen.right) || isBeyond(points, at + 1, end + 1, seen.top, seen.bottom))
        continue;
      const piece = points.slice(at, end + 2);
      const key = `${style} ${piece}`;
      if (this.#pieces.has(key)) continue;
      this.#pieces.add(key);
      if (reached < 0) pen.beginPath();
      if (reached !== at) pen.moveTo(piece[0], piece[1]);
      if (kind === "curve") pen.bezierCurveTo(piece[2], piece[3], piece[4], piece[5], piece[6], piece[7]);
      else pen.lineTo(piece[2], piece[3]);
      reached = end;
    }
    return reached >= 0;
  }
}

/**
 * Whether every second number, from `first` to `last`, lies well to one side of a range.
 * @type {(points: number[], first: number, last: number, low: number, high: number) => boolean}
 */
function isBeyond(points, first, last, low, high) {
  let [least, most] = [Infinity, -Infinity];
  for (let at = first; at <= last; at += 2) {
    least = Math.min(least, points[at]);
    most = Math.max(most, points[at]);
  }
  return most < low - REACH_OF_LINES || least > high + REACH_OF_LINES;
}

/**
 * The opacity at which the edges in view leave the nodes visible, and show where they are dense.
 * @param {Scene} scene
 * @param {Box} seen
 * @param {number} zoom
 */
export function edgeOpacity(scene, seen, zoom) {
  if (zoom >= NEAR_ZOOM || !overlap(seen, scene.bounds)) return 1;
  const areaOf = (/** @type {Box} */ box) => Math.max(sizeOf(box).width * sizeOf(box).height, 1);
  let ink = 0;
  for (const edge of scene.edges) {
    if (!overlap(edge.box, seen) || !scene.shows(edge)) continue;
    const width = Math.max(scene.data.styles[edge.marks[0][1]].width ?? 0, FAINTEST_LINE / (zoom * devicePixelRatio));
    ink += (edge.length * width * areaOf(intersection(edge.box, seen))) / areaOf(edge.box);
  }
  return clamp((MOST_INK * areaOf(intersection(seen, scene.bounds))) / (ink || 1), LEAST_OPACITY, 1);
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Mark} mark
 */
export function trace(pen, [kind, , points]) {
  const [left, top, right, bottom] = points;
  pen.beginPath();
  if (kind === "rect") {
    pen.rect(left, top, right - left, bottom - top);
  } else if (kind === "ellipse") {
    const [across, down] = [Math.abs(right - left) / 2, Math.abs(bottom - top) / 2];
    pen.ellipse((left + right) / 2, (top + bottom) / 2, across, down, 0, 0, 2 * Math.PI);
  } else if (kind === "curve" || kind === "blob") {
    pen.moveTo(left, top);
    for (let at = 2; at < points.length; at += 6) {
      pen.bezierCurveTo(points[at], points[at + 1], points[at + 2], points[at + 3], points[at + 4], points[at + 5]);
    }
  } else {
    for (let at = 0; at < points.length; at += 2) pen.lineTo(points[at], points[at + 1]);
  }
  if (kind === "polygon" || kind === "blob") pen.closePath();
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {NonNullable<Style["gradient"]>} gradient
 */
function gradientOf(pen, { radial, line: [x, y, farX, farY], stops }) {
  const made = radial
    ? pen.createRadialGradient(x, y, 0, x, y, Math.hypot(farX - x, farY - y))
    : pen.createLinearGradient(x, y, farX, farY);
  for (const [share, color] of stops) made.addColorStop(clamp(share, 0, 1), color);
  return made;
}
