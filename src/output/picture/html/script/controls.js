// The buttons round the picture and the keys that both pages have.

import { byId } from "./dom.js";
import { closeMessages } from "./messages.js";
import { theme } from "./theme.js";
import { Walk } from "./walk.js";

/** @import { Viewer } from "./viewer.js" */

const ZOOM_STEP = 1.4;
const PAN_STEP = 80;

/** @param {Viewer} viewer */
export function addControls(viewer) {
  const { stage, keys, trail, hooks } = viewer;
  const actions = {
    back: () => trail.back(),
    "zoom-in": () => stage.zoom(ZOOM_STEP),
    "zoom-out": () => stage.zoom(1 / ZOOM_STEP),
    fit: () => stage.fly(stage.fitting()),
    actual: () => stage.zoom(viewer.scene.data.scale / stage.camera.zoom),
    "toggle-theme": () => theme.toggle(),
    "show-help": () => keys.dialog.showModal(),
    "toggle-sidebar": () => viewer.sidebar.toggle(),
  };
  for (const [id, action] of Object.entries(actions)) byId(id).onclick = action;
  const label = () => {
    byId("back").toggleAttribute("disabled", !trail.canGoBack);
    byId("toggle-theme").textContent = theme.isDark ? "Light" : "Dark";
  };
  trail.listeners.push(label);
  theme.listeners.push(label);
  label();
  stage.listeners.moved.push(() => {
    const percent = (100 * stage.camera.zoom) / viewer.scene.data.scale;
    byId("actual").textContent = `${Number(percent.toPrecision(percent < 10 ? 2 : 3)).toFixed(percent < 10 ? 1 : 0)}%`;
  });

  const walk = new Walk(viewer);
  const leave = () => {
    if (hooks.escape() || closeMessages()) return;
    viewer.markFound([]);
    viewer.select(undefined);
  };
  keys.explain("Drag", "Move the picture");
  keys.explain("Wheel, pinch", "Zoom");
  keys.explain("Click a node", "Show its details and neighbours");
  keys.explain("Click an edge", "Go to its far end");
  keys.explain("Ctrl+click", "Open the link of a node, a cell or an edge");
  keys.add("Zoom in, zoom out", { "+": actions["zoom-in"], "=": actions["zoom-in"], "-": actions["zoom-out"] }, true);
  keys.add("Fit the picture, actual size", { 0: actions.fit, 1: actions.actual });
  const pans = {
    ArrowLeft: () => stage.pan({ x: PAN_STEP, y: 0 }),
    ArrowUp: () => stage.pan({ x: 0, y: PAN_STEP }),
    ArrowDown: () => stage.pan({ x: 0, y: -PAN_STEP }),
    ArrowRight: () => stage.pan({ x: -PAN_STEP, y: 0 }),
  };
  keys.add("Move the picture", pans, true);
  keys.add("Walk to a predecessor, a successor", {
    "Shift+ArrowUp": () => trail.whenShown(() => walk.along(0)),
    "Shift+ArrowDown": () => trail.whenShown(() => walk.along(1)),
  });
  keys.add("Take another of those instead", {
    "Shift+ArrowLeft": () => trail.whenShown(() => walk.aside(-1)),
    "Shift+ArrowRight": () => trail.whenShown(() => walk.aside(1)),
  });
  keys.add("Undo the last step", { Backspace: actions.back });
  keys.add("Close the messages, or select nothing", { Escape: () => hooks.interrupt() || trail.inTurn(leave) });
  keys.add("Hide or show the side panel", { s: actions["toggle-sidebar"] });
  keys.add("Dark or light theme", { t: actions["toggle-theme"] });
  keys.add("This help", { "?": actions["show-help"] });
}
