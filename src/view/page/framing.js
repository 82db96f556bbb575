// Where the camera goes when one layout follows another.

import {
  boxRound,
  centerOf,
  clamp,
  distance,
  encloses,
  overlap,
  pinned,
  seenBy,
  sizeOf,
  toScene,
  toScreen,
  union,
} from "../../output/picture/html/script/geometry.js";
import { LEGIBLE_ZOOM } from "../../output/picture/html/script/viewer.js";

/** @import { Box, Camera, Point } from "../../output/picture/html/script/geometry.js" */
/** @import { NodeItem, Scene } from "../../output/picture/html/script/scene.js" */
/** @import { Stage } from "../../output/picture/html/script/stage.js" */
/** @import { Viewer } from "../../output/picture/html/script/viewer.js" */

/** @typedef {{before: NodeItem, after: NodeItem, isChosen?: boolean}} Pivot One node in two layouts. */

/** A picture that was seen whole is fitted again, unless that takes less zoom than this. */
const LEAST_REFIT_ZOOM = 0.35;
/** A picture that is still seen whole stays where it is, unless fitting would magnify it more than this. */
const SLACK_OF_FIT = 1.3;
const NEW_NODES_MARGIN = 24;
/** On the screen, for the outline and the title of a frame round its members. */
const FRAME_ROOM = 44;
/** The camera leaves the node that was clicked if less than this share of what was asked for would be in view. */
const LEAST_SHARE_SEEN = 0.5;

/**
 * Takes the stage to another scene.
 * @param {Viewer} viewer
 * @param {Scene} scene
 * @param {object} aim
 * @param {Camera} [aim.camera] One that is known already.
 * @param {boolean} aim.isOtherGraph Nothing of the present scene is to keep its place.
 * @param {NodeItem} [aim.before] The node that the user has acted on.
 * @param {NodeItem} [aim.after] What that has become.
 * @param {Point} [aim.pointer] Where it was clicked.
 * @param {NodeItem} [aim.goal] A node to look at.
 * @param {NodeItem[]} [aim.wanted] What the user has asked to see, if that is not what is new.
 */
export function moveTo(viewer, scene, { camera: known, isOtherGraph, before, after, pointer, goal, wanted }) {
  const { stage } = viewer;
  const whole = stage.fitting(scene.bounds, scene.data.scale);
  const camera = known ?? (goal && (whole.zoom >= LEGIBLE_ZOOM ? whole : viewer.cameraOn(goal, 1)));
  const pivot = before && after ? { before, after, isChosen: true } : centralPivot(stage, scene);
  if (isOtherGraph || !pivot) return stage.cut(scene, camera ?? viewer.firstCamera(scene));

  const added = scene.nodes.filter((node) => !stage.scene.byTitle.has(node.title));
  const kept = keepStill(stage, scene, pivot, after && pointer, wanted ?? added);
  const hasLostNode = before && !after && added.length > 0;
  const asked = (wanted ?? (after ? added : [])).filter((node) => node.kind === "node");
  const own = hasLostNode ? viewer.firstCamera(scene) : showing(viewer, scene, kept.camera, asked);
  stage.glide(scene, camera ?? own, kept.shift, before?.title);
}

/**
 * The camera itself if it shows enough of the nodes. Else one that shows them all, or if they would be specks, the
 * first of them with as many others as there is room for.
 * @param {Viewer} viewer
 * @param {Scene} scene
 * @param {Camera} camera
 * @param {NodeItem[]} nodes
 */
function showing(viewer, scene, camera, nodes) {
  const { stage } = viewer;
  const countSeen = (/** @type {Camera} */ by) => {
    const seen = seenBy(by, stage.size);
    return nodes.filter((node) => overlap(seen, boxRound(centerOf(node.bounds), 0))).length;
  };
  if (countSeen(camera) >= LEAST_SHARE_SEEN * nodes.length) return camera;
  const box = nodes.map((node) => node.bounds).reduce(union);
  const fitted = stage.fitting(box, Math.max(camera.zoom, Math.min(LEGIBLE_ZOOM, scene.data.scale)));
  if (fitted.zoom >= LEAST_REFIT_ZOOM) return fitted;

  const first = nodes.reduce((best, node) => (node.bounds.top < best.bounds.top ? node : best));
  const onFirst = viewer.cameraOn(first, LEGIBLE_ZOOM);
  const { x, y } = toScene(onFirst, stage.center);
  const [across, down] = [stage.center.x, stage.center.y].map((half) => (half - FRAME_ROOM) / onFirst.zoom);
  /** @type {(at: number, low: number, high: number) => number} */
  const within = (at, low, high) => (low > high ? (low + high) / 2 : clamp(at, low, high));
  const middle = {
    x: within(x, box.left + across, box.right - across),
    y: within(y, box.top + down, box.bottom - down),
  };
  const moved = pinned(middle, stage.center, onFirst.zoom);
  return countSeen(camera) > LEAST_SHARE_SEEN * countSeen(moved) ? camera : moved;
}

/**
 * Of the nodes that both scenes have, the one that is nearest to the middle of the screen.
 * @param {Stage} stage
 * @param {Scene} scene
 * @returns {Pivot | undefined}
 */
function centralPivot(stage, scene) {
  const middle = centerOf(stage.seen);
  let [pivot, least] = [/** @type {Pivot | undefined} */ (undefined), Infinity];
  for (const before of stage.scene.nodes) {
    const [after, gap] = [scene.byTitle.get(before.title), distance(centerOf(before.bounds), middle)];
    if (after && gap < least) [pivot, least] = [{ before, after }, gap];
  }
  return pivot;
}

/**
 * Keeps the pivot in its place on the screen. With `pointer`, the part of it that was clicked stays under that.
 * @param {Stage} stage
 * @param {Scene} scene
 * @param {Pivot} pivot
 * @param {Point | undefined} pointer
 * @param {NodeItem[]} wanted What the camera steps back for, as long as text can be read.
 * @returns {{camera: Camera, shift: Point}}
 */
function keepStill(stage, scene, { before, after, isChosen }, pointer, wanted) {
  const [old, now] = [before.bounds, after.bounds];
  const wish = pointer ? toScene(stage.camera, pointer) : { x: centerOf(old).x, y: stage.seen.top };
  const held = { x: clamp(wish.x, old.left, old.right), y: clamp(wish.y, old.top, old.bottom) };
  // A frame's title is at its top, so the distance from there stays, and not the share of the height.
  const point = {
    x: now.left + (sizeOf(now).width * (held.x - old.left)) / (sizeOf(old).width || 1),
    y: now.top + Math.min(held.y - old.top, sizeOf(now).height),
  };
  const [place, { zoom }] = [toScreen(stage.camera, held), stage.camera];
  const shift = { x: point.x - held.x, y: point.y - held.y };

  if (!pointer && encloses(stage.seen, stage.scene.bounds)) {
    const [still, fitted] = [pinned(point, place, zoom), stage.fitting(scene.bounds, scene.data.scale)];
    const stillFits = encloses(seenBy(still, stage.size), scene.bounds) && fitted.zoom < SLACK_OF_FIT * zoom;
    if (stillFits) return { camera: still, shift };
    // Who works on one node wants to go on reading it.
    const least = isChosen ? Math.min(LEGIBLE_ZOOM, zoom) : Math.min(LEAST_REFIT_ZOOM, zoom / 2);
    if (fitted.zoom >= least) return { camera: fitted, shift };
  }
  const room =
    wanted.length > 0 ? zoomToShow(stage, wanted.map((node) => node.bounds).reduce(union), point, place) : zoom;
  return { camera: pinned(point, place, clamp(room, Math.min(zoom, LEGIBLE_ZOOM), zoom)), shift };
}

/**
 * The greatest zoom at which the box is on the screen while `point` is at `place`.
 * @param {Stage} stage
 * @param {Box} box
 * @param {Point} point
 * @param {Point} place
 */
function zoomToShow({ size }, box, point, place) {
  const rooms = [place.x, place.y, size.width - place.x, size.height - place.y];
  const needs = [point.x - box.left, point.y - box.top, box.right - point.x, box.bottom - point.y];
  return Math.min(...needs.map((need, side) => (need > 0 ? (rooms[side] - NEW_NODES_MARGIN) / need : Infinity)));
}
