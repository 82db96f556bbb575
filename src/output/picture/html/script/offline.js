// Starts the page that is one file: it shows the scene that it holds, and lays nothing out.

import { Contents } from "./contents.js";
import { byId, counted, element, note } from "./dom.js";
import { say } from "./messages.js";
import { Scene } from "./scene.js";
import { Search } from "./search.js";
import { listClasses } from "./sidebar.js";
import { theme } from "./theme.js";
import { linked } from "./trail.js";
import { Viewer } from "./viewer.js";

/** @import { NodeItem } from "./scene.js" */

async function startOffline() {
  const scene = new Scene(JSON.parse(byId("data").textContent));
  await scene.ready();
  const [viewer, contents] = [new Viewer(scene), new Contents(scene)];
  const { trail, stage } = viewer;
  /** @type {(title: string | undefined) => NodeItem | undefined} The node that shows a title. */
  const locate = (title) => {
    const entry = title === undefined ? undefined : contents.get(title);
    if (entry && entry.item !== entry.shownAs) {
      say(`${entry.name} is folded in ${entry.outer().join(", in ")}. gdlkit view can open it.`, "folded");
    } else if (!entry && title !== undefined) {
      say(`No node has the title ${title}`);
    }
    return entry?.shownAs;
  };

  const nodes = scene.nodes.filter((node) => node.kind === "node");
  byId("figures").textContent = `${counted(nodes.length, "node")} · ${counted(scene.edges.length, "edge")}`;
  viewer.hooks.introduce = () => [
    element("h1", {}, document.title),
    note("Click a node to see its details and neighbours, or an edge to go to its far end."),
    note("Drag to move the picture, and turn the wheel to zoom. Press ? for the keys."),
    note("This page holds one layout. To open subgraphs or lay out again, run gdlkit view on the graph's file."),
  ];
  const panel = viewer.sidebar.add("Edges");
  const showClasses = () => {
    const classes = scene.data.classes.map((row) => ({ ...row, shown: !scene.hiddenClasses.has(row.number) }));
    listClasses(panel, scene, classes, "Clear a box to hide those edges.", (number, shown) => {
      scene.hiddenClasses[shown ? "delete" : "add"](number);
      viewer.describe();
      stage.refresh();
    });
  };
  theme.listeners.push(showClasses);
  showClasses();
  new Search(viewer, {
    find: (text) => contents.find(text),
    choose: ({ title }) => {
      const node = locate(title);
      if (node) viewer.goTo(node);
    },
  });

  trail.onArrival = (isTyped) => {
    if (isTyped) trail.amend({ selected: locate(linked("node"))?.title });
    if (!isTyped && trail.here.camera) stage.fly(trail.here.camera);
    else if (viewer.selected) viewer.lookAt(viewer.selected);
    trail.show();
  };
  stage.cut(scene, viewer.firstCamera(scene));
  viewer.describe();
  byId("busy").hidden = true;
  // After a reload the file may hold another picture, so only the address counts.
  trail.onArrival(true);
  Object.assign(window, { viewer });
}

startOffline();
