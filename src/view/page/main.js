// Starts the page that `gdlkit view` serves.

import { button, byId, element } from "../../output/picture/html/script/dom.js";
import { Search } from "../../output/picture/html/script/search.js";
import { listClasses } from "../../output/picture/html/script/sidebar.js";
import { theme } from "../../output/picture/html/script/theme.js";
import { linked } from "../../output/picture/html/script/trail.js";
import { Viewer } from "../../output/picture/html/script/viewer.js";
import { Actions } from "./actions.js";
import { Details } from "./details.js";
import { Downloads } from "./downloads.js";
import { Explorer, emptyScene } from "./explorer.js";
import { Handles } from "./handles.js";
import { Notices } from "./notices.js";
import { ask } from "./server.js";
import { Settings } from "./settings.js";

/** @import { NodeItem } from "../../output/picture/html/script/scene.js" */
/** @import { Setup } from "./server.js" */

function startServed() {
  /** @type {Setup} */
  const setup = JSON.parse(byId("data").textContent);
  const viewer = new Viewer(emptyScene());
  const explorer = new Explorer(viewer, setup);
  const actions = new Actions(explorer, setup.files);
  const downloads = new Downloads(explorer, setup);

  new Details(actions);
  new Handles(actions);
  new Notices(actions);
  addClasses(actions);
  new Settings(explorer, setup, () => downloads.source());
  downloads.addPanel();
  addToolbar(actions);
  addGestures(actions);
  const search = addSearch(actions);
  Object.assign(window, { viewer, explorer });

  const [isNew, isLinked] = [!history.state, linked("node") !== undefined];
  explorer.arrive(isNew);
  viewer.trail.whenShown(() => {
    if (!isNew || isLinked || !explorer.view.only) return;
    viewer.select(undefined);
    search.input.focus();
  });
}

/** @param {Actions} actions */
function addSearch(actions) {
  const { explorer } = actions;
  const search = new Search(explorer.viewer, {
    find: (text) =>
      ask("search", { view: { file: explorer.wanted.file }, text }).catch(() => ({ total: 0, matches: [] })),
    choose: (match) => actions.reveal(match.title),
  });
  let searched = "";
  explorer.listeners.push(() => {
    const text = `${explorer.view.file} ${explorer.facts?.revision}`;
    if (text !== searched) search.renew();
    searched = text;
  });
  return search;
}

/** @param {Actions} actions */
function addClasses(actions) {
  const { explorer } = actions;
  const panel = explorer.viewer.sidebar.add("Edges");
  const remark = "Clear a box to lay the graph out without those edges.";
  const list = () => {
    const chosen = new Map(explorer.wanted.classes);
    const classes = explorer.classes.map((row) => ({ ...row, shown: chosen.get(row.number) ?? row.shown }));
    listClasses(panel, explorer.viewer.scene, classes, remark, (number, shown) => actions.showClass(number, shown));
  };
  explorer.listeners.push(list);
  theme.listeners.push(list);
}

/** @param {Actions} actions */
function addToolbar(actions) {
  const { explorer, files } = actions;
  const list = element("select", { ariaLabel: "File" }, ...files.map((name) => element("option", {}, name)));
  list.onchange = () => {
    const { selectedIndex } = list;
    actions.showFile(() => selectedIndex);
  };
  const [previous, next] = [-1, 1].map((by) => () => actions.showFile((file) => file + by));
  const steps = [
    button("‹", previous, { title: "Previous file ([)", ariaLabel: "Previous file" }),
    button("›", next, { title: "Next file (])", ariaLabel: "Next file" }),
  ];
  if (files.length > 1) {
    byId("finder").after(element("div", { id: "files" }, steps[0], list, steps[1]));
    explorer.viewer.keys.add("Previous file, next file", { "[": previous, "]": next });
  }
  explorer.listeners.push(() => {
    const { file } = explorer.view;
    list.selectedIndex = file;
    [steps[0].disabled, steps[1].disabled] = [file === 0, file === files.length - 1];
    document.title = `${files[file]} – gdlkit`;
  });
}

/** @param {Actions} actions */
function addGestures(actions) {
  const { explorer } = actions;
  const { viewer } = explorer;
  const { hooks, keys } = viewer;
  const zoomTo = hooks.doubleClick;
  hooks.doubleClick = (node, place) =>
    explorer.partOf(node)?.group ? actions.toggle(node, place) : zoomTo(node, place);
  hooks.intercept = (node) => actions.endPaths(node.title);
  hooks.deadEnd = (node, side) => explorer.partOf(node)?.more?.[side] && actions.grow(node, side);
  // Work that has not been announced yet is not what the user means.
  hooks.interrupt = () => {
    const isAnnounced = !byId("busy").hidden && explorer.facts !== undefined;
    if (isAnnounced) explorer.cancel();
    return isAnnounced;
  };
  hooks.escape = () => {
    const wasPicking = actions.pathsFrom !== undefined;
    actions.startPaths(undefined);
    return wasPicking;
  };

  const onSelected = (/** @type {(node: NodeItem) => void} */ act) => () =>
    viewer.trail.whenShown(() => viewer.selected && act(viewer.selected));
  keys.explain("Click + or −", "Open or fold a subgraph; a double click on it does so too");
  keys.explain("Click a count", "Add a node's neighbours to the picture");
  keys.add("Open or fold the selected node", { Enter: onSelected((node) => actions.toggle(node)) });
  keys.add("Add the nodes with edges into it, out of it", {
    i: onSelected((node) => actions.grow(node, 0)),
    o: onSelected((node) => actions.grow(node, 1)),
  });
  keys.add("Focus on it and its neighbours", { f: onSelected((node) => actions.focus(node)) });
  keys.add("Show the paths from it to another node", { p: onSelected((node) => actions.startPaths(node)) });
  keys.add("Hide it", { h: onSelected((node) => actions.hide(node)) });
  keys.add("Lay out afresh", { r: () => explorer.go({ afresh: true }) });
}

startServed();
