// What the user can do to the graph, for the buttons, the handles and the keys alike.

import { overlaid } from "./server.js";

/** @import { Point } from "../../output/picture/html/script/geometry.js" */
/** @import { NodeItem } from "../../output/picture/html/script/scene.js" */
/** @import { Explorer } from "./explorer.js" */
/** @import { Fold, Group, View } from "./server.js" */

export class Actions {
  /**
   * The node from which paths are sought, while the user picks their other end.
   * @type {NodeItem | undefined}
   */
  pathsFrom;
  /** Called when `pathsFrom` changes. */
  onPicking = () => {};
  /**
   * The state to which each folded group opens again.
   * @type {Map<string, Fold>}
   */
  #lastOpen = new Map();

  /**
   * @param {Explorer} explorer
   * @param {string[]} files
   */
  constructor(explorer, files) {
    this.explorer = explorer;
    this.files = files;
  }

  /**
   * @param {Pick<Group, "title">} group
   * @param {Fold} fold
   * @param {NodeItem} [node]
   * @param {Point} [pointer]
   */
  setFold({ title }, fold, node, pointer) {
    const change = (/** @type {View} */ view) => ({ folds: overlaid(view.folds, [[title, fold]]) });
    this.explorer.go({ change, node, group: title, pointer });
  }

  /**
   * Opens a summary, and folds a frame or the group round a node.
   * @param {NodeItem} node
   * @param {Point} [pointer]
   */
  toggle(node, pointer) {
    const part = this.explorer.partOf(node);
    const group = part?.group ?? part?.holder;
    const frame = this.explorer.viewer.scene.parentOf(node);
    if (group?.state === "folded") {
      this.setFold(group, this.#lastOpen.get(group.title) ?? "clustered", node, pointer);
    } else if (group) {
      this.#lastOpen.set(group.title, group.state === "boxed" ? "boxed" : "clustered");
      this.setFold(group, "folded", node, pointer);
    } else if (frame) {
      this.toggle(frame);
    }
  }

  /**
   * @param {NodeItem} node
   * @param {number} side 0 for the nodes before it, 1 for those after it.
   * @param {Point} [pointer]
   */
  grow(node, side, pointer) {
    this.explorer.go({ step: { do: "grow", title: node.title, side }, node, pointer });
  }

  /** @param {NodeItem} node */
  hide(node) {
    this.explorer.go({ step: { do: "hide", title: node.title } });
  }

  /** @param {NodeItem} node */
  focus(node) {
    this.explorer.go({ step: { do: "focus", title: node.title }, node });
  }

  /**
   * Goes to a node, wherever it is.
   * @param {string} title
   */
  reveal(title) {
    const { explorer } = this;
    explorer.trail.whenShown(() => {
      if (this.endPaths(title)) return;
      const shown = explorer.viewer.scene.titled(title);
      if (shown) return explorer.viewer.goTo(shown);
      explorer.viewer.sidebar.show("Details");
      // The neighbourhood that a large graph opens on is our choice, and not worth keeping.
      const isOpening = explorer.trail.here.depth === 0 && explorer.view.only !== null;
      explorer.go({ step: { do: isOpening ? "focus" : "reveal", title } });
    });
  }

  /** @param {NodeItem | undefined} node */
  startPaths(node) {
    this.pathsFrom = node;
    this.onPicking();
  }

  /**
   * Whether the other end of paths was being picked.
   * @param {string} to
   */
  endPaths(to) {
    const node = this.pathsFrom;
    if (!node) return false;
    this.startPaths(undefined);
    this.explorer.go({ step: { do: "paths", title: node.title, to } });
    return true;
  }

  /**
   * @param {number} number
   * @param {boolean} shown
   */
  showClass(number, shown) {
    this.explorer.go({ change: ({ classes }) => ({ classes: overlaid(classes, [[number, shown]]) }) });
  }

  /** @param {(present: number) => number} choose */
  showFile(choose) {
    const { explorer } = this;
    explorer.trail.inTurn(() => {
      const file = choose(explorer.wanted.file);
      if (file === explorer.wanted.file || !(file in this.files)) return;
      this.startPaths(undefined);
      explorer.go({ change: () => ({ file }), step: { do: "start" } });
    });
  }
}
