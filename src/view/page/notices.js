// What the page says over the picture: what is left out, what has changed, what is running, and what is wrong.

import { button, byId, counted, element, fill, numeral } from "../../output/picture/html/script/dom.js";
import { problemText } from "./details.js";
import { ask, messageOf } from "./server.js";
import { TUNING } from "./work.js";

/** @import { Child } from "../../output/picture/html/script/dom.js" */
/** @import { Item } from "../../output/picture/html/script/scene.js" */
/** @import { Actions } from "./actions.js" */
/** @import { Changes, Status } from "./server.js" */

/** How often the server is asked whether the file has been saved. */
const POLL_MS = 300;
/** Work that ends sooner is not announced. */
const PATIENCE_MS = 200;
/** @type {Record<string, string>} */
const MARK_COLORS = { added: "#16a34aa0", changed: "#ea580ca0", path: "#a24cf098" };

export class Notices {
  #chips = element("div", { id: "chips" });
  #errors = element("div", { id: "errors", className: "card", role: "alert", hidden: true });
  #cancel = button("Cancel", () => this.explorer.cancel());
  #patience = 0;
  /** What the errors say, so that they are not built anew under the user's selection. */
  #said = "";
  /** The task that is announced, or will be. */
  #task = "";

  /** @param {Actions} actions */
  constructor(actions) {
    this.actions = actions;
    this.explorer = actions.explorer;
    byId("view").append(element("div", { id: "notices" }, this.#chips, this.#errors));
    byId("busy").append(this.#cancel);
    actions.onPicking = () => this.#showChips();
    this.explorer.work.listeners.push(() => this.#showTask());
    this.explorer.listeners.push(() => {
      this.#showChips();
      this.#showFigures();
      this.#mark();
    });
    this.#watch();
  }

  #showTask() {
    const [{ facts }, { task }] = [this.explorer, this.explorer.work];
    if (task === this.#task) return;
    this.#task = task;
    clearTimeout(this.#patience);
    byId("activity").textContent = task;
    this.#cancel.textContent = task === TUNING ? "Stop, and take the best" : "Cancel";
    // There would be no picture to return to.
    this.#cancel.hidden = !facts;
    if (task) this.#patience = setTimeout(() => byId("busy").removeAttribute("hidden"), facts ? PATIENCE_MS : 0);
    else byId("busy").hidden = true;
  }

  #showFigures() {
    const { facts, viewer } = this.explorer;
    const nodes = viewer.scene.nodes.filter((node) => node.kind === "node").length;
    const figures = facts && [
      counted(nodes, "node"),
      counted(viewer.scene.edges.length, "edge"),
      counted(facts.figures.crossings, "crossing"),
      `${numeral(Math.round(facts.figures.width))} × ${numeral(Math.round(facts.figures.height))}`,
    ];
    byId("figures").textContent = figures?.join(" · ") ?? "";
  }

  #showChips() {
    const { explorer, actions } = this;
    const { facts, view } = explorer;
    /** @type {(text: string, offer: string, take: () => void, className?: string) => Child} */
    const chip = (text, offer, take, className = "") =>
      element("div", { className: `card chip ${className}` }, text, button(offer, take, { className: "link" }));
    if (!facts) return fill(this.#chips);
    const { counts, changes } = facts;
    const showAll = () => explorer.go({ change: () => ({ only: null, all: true }), afresh: true });
    const showOverview = () => {
      explorer.viewer.select(undefined);
      explorer.viewer.sidebar.show("Details");
    };
    const from = actions.pathsFrom;
    fill(
      this.#chips,
      from &&
        chip(
          `Paths from ${from.name}: click or search for their other end.`,
          "Cancel",
          () => actions.startPaths(undefined),
          "asking",
        ),
      view.only && chip(`Showing ${numeral(counts.kept)} of ${counted(counts.nodes, "node")}`, "Show all", showAll),
      ...facts.alone.map((group) =>
        chip(`Only ${group.name}`, "Show the rest", () => actions.setFold(group, "clustered")),
      ),
      counts.hidden > 0 &&
        chip(`${counted(counts.hidden, "node")} hidden`, "Restore", () =>
          explorer.go({ change: () => ({ without: [] }) }),
        ),
      facts.paths && chip(facts.paths.words, "Clear", () => explorer.go({ change: () => ({ paths: null }) })),
      changes && chip(`Since ${changes.since}: ${summed(changes)}`, "List", showOverview),
      facts.isCutOff && chip("The file is cut off, and this is what there is of it", "Where", showOverview),
    );
  }

  /** Sets off what has changed, and the paths that were asked for. */
  #mark() {
    const { facts, viewer } = this.explorer;
    const { scene } = viewer;
    const [{ changes, paths }, numbered] = [facts ?? {}, new Map(scene.edges.map((edge) => [edge.number, edge]))];
    /** @type {Map<Item | undefined, string>} */
    const colors = new Map();
    for (const [change, edges] of Object.entries({ ...changes?.edgeMarks, path: paths?.edges })) {
      for (const number of edges ?? []) colors.set(numbered.get(number), MARK_COLORS[change]);
    }
    for (const [title, change] of changes?.marks ?? []) colors.set(scene.titled(title), MARK_COLORS[change]);
    for (const title of paths?.titles ?? []) colors.set(scene.titled(title), MARK_COLORS.path);
    viewer.marked = [...colors].flatMap(([item, color]) => (item ? [[item, color]] : []));
  }

  async #watch() {
    const { file } = this.explorer.view;
    try {
      const status = document.hidden ? undefined : await ask("status", { view: { file } });
      if (status && file === this.explorer.view.file) this.#heed(status);
    } catch (error) {
      this.#showErrors(messageOf(error), []);
    }
    setTimeout(() => this.#watch(), POLL_MS);
  }

  /** @param {Status} status */
  #heed({ revision, errors, activity }) {
    const { explorer } = this;
    const heading = explorer.facts
      ? "The file has a mistake. This is the last picture without one."
      : "The file has a mistake.";
    this.#showErrors(errors.length > 0 ? heading : explorer.failure, errors);
    if (explorer.work.task) {
      if (activity) byId("activity").textContent = `${explorer.work.task}: ${activity}`;
    } else if (explorer.trail.isIdle) {
      explorer.follow(explorer.view.file, revision);
    }
  }

  /**
   * @param {string} heading
   * @param {Status["errors"]} errors
   */
  #showErrors(heading, errors) {
    const said = JSON.stringify([heading, errors]);
    if (said === this.#said) return;
    this.#said = said;
    this.#errors.hidden = heading === "";
    fill(this.#errors, element("strong", {}, heading), ...errors.map(problemText));
  }
}

/** @param {Changes} changes */
function summed({ added, changed, removed, addedEdges, changedEdges, removedEdges, others }) {
  const nodes = Object.entries({ added, changed, removed }).filter(([, { total }]) => total > 0);
  const edges = Object.entries({ new: addedEdges, changed: changedEdges, lost: removedEdges });
  const parts = [
    ...nodes.map(([kind, { total }]) => `${numeral(total)} ${kind}`),
    ...edges.filter(([, count]) => count > 0).map(([kind, count]) => counted(count, `${kind} edge`)),
    ...others.map((what) => `other ${what}`),
  ];
  return parts.join(", ") || "no change";
}
