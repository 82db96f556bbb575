// The served page's part of the one state: a wish changes the view, and the picture follows the latest view.

import { say } from "../../output/picture/html/script/messages.js";
import { Scene } from "../../output/picture/html/script/scene.js";
import { linked } from "../../output/picture/html/script/trail.js";
import { moveTo } from "./framing.js";
import { ask, isSameView, messageOf } from "./server.js";
import { LAYING_OUT, TUNING, Work } from "./work.js";

/** @import { Point } from "../../output/picture/html/script/geometry.js" */
/** @import { EdgeClass, NodeItem } from "../../output/picture/html/script/scene.js" */
/** @import { Viewer } from "../../output/picture/html/script/viewer.js" */
/** @import { Facts, Move, Outcome, Picture, Setup, Status, View } from "./server.js" */

/**
 * What an entry of the history shows.
 * @typedef {object} Plan
 * @property {View} view
 * @property {boolean} [isFresh] Its layout starts from no other.
 * @property {number} [picture] The server's, which is used again if it shows this view.
 * @property {number} [revision] That of the picture, once it has been shown.
 */
/**
 * @typedef {object} Wish
 * @property {(view: View) => Partial<View>} [change] Is given the view as it is when the wish has its turn.
 * @property {Move} [step]
 * @property {NodeItem} [node] The node that keeps its place, and that new nodes come out of.
 * @property {string} [group] The title of the subgraph or region that `node` shows, if that changes its state.
 * @property {Point} [pointer] Where `node` was clicked.
 * @property {boolean} [afresh] The layout does not start from the present one.
 * @property {boolean} [isUnasked] The user did not ask for it, so it is no step for Back to undo.
 */
/** @typedef {Wish & {goal?: string, isReturn?: boolean}} Motive Why a picture is drawn, which the camera heeds. */

export class Explorer {
  /**
   * Of the picture on the screen.
   * @type {Facts | undefined}
   */
  facts;
  /** @type {EdgeClass[]} */
  classes = [];
  /** Why there is no picture. */
  failure = "";
  work = new Work();
  /**
   * Called when the picture has come up to the state.
   * @type {(() => void)[]}
   */
  listeners = [];
  /**
   * That of the picture on its way.
   * @type {Motive | undefined}
   */
  #motive;
  /** The file and revision that were last asked for because of a save. */
  #followed = "";
  #isFirst = !history.state;

  /**
   * @param {Viewer} viewer
   * @param {Setup} setup
   */
  constructor(viewer, setup) {
    this.viewer = viewer;
    this.trail = viewer.trail;
    this.setup = setup;
    const { folds } = setup;
    const view = { file: this.#linkedFile(), folds, classes: [], only: null, all: false, without: [], set: [] };
    this.trail.here.plan ??= { view: { ...view, paths: null } };
    this.trail.linkValues = () => ({ file: this.wanted.file > 0 ? String(this.wanted.file + 1) : undefined });
    this.trail.onArrival = (isTyped) => this.arrive(isTyped);
  }

  get #plan() {
    return /** @type {Plan} */ (this.trail.here.plan);
  }

  /** The view of the state, which the picture may not have come up to yet. */
  get wanted() {
    return this.#plan.view;
  }

  /** The view on the screen. */
  get view() {
    return this.facts?.view ?? this.wanted;
  }

  /** @param {NodeItem} node */
  partOf(node) {
    return this.facts?.parts[node.id];
  }

  /** @param {Wish} wish */
  go(wish) {
    this.trail.inTurn(() => (wish.step ? this.work.include(this.#take(wish)) : this.#take(wish)));
  }

  /** Stops what is running, and returns to the picture on the screen. */
  cancel() {
    if (this.work.task === TUNING) return this.work.stop();
    this.work.drop();
    this.#motive = undefined;
    this.trail.retreat(() => this.#motive || this.#settle(this.trail.here.selected));
  }

  /**
   * Shows the history's present entry.
   * @param {boolean} isTyped It has no state but its address.
   */
  arrive(isTyped) {
    const [{ facts, trail, viewer }, plan] = [this, this.#plan];
    const isOnScreen = facts && isSameView(plan.view, facts.view);
    [this.#followed, this.#motive] = ["", undefined];
    if (isTyped) {
      const file = this.#linkedFile();
      this.go({ change: () => ({ file }), step: { do: "start", title: linked("node") }, isUnasked: true });
    } else if (isOnScreen && (plan.picture === facts.id || plan.revision !== facts.revision)) {
      if (this.work.task !== TUNING) this.work.drop();
      if (plan.picture === facts.id && trail.here.camera) viewer.stage.fly(trail.here.camera);
      else if (viewer.selected) viewer.lookAt(viewer.selected);
      this.#settle(trail.here.selected);
    } else {
      this.#draw({ isReturn: true });
    }
  }

  /**
   * Draws again if the file has been saved since the picture was made.
   * @param {number} file
   * @param {number} revision
   */
  follow(file, revision) {
    const [isNewer, key] = [revision > (this.facts?.revision ?? 0), `${file} ${revision}`];
    if (file !== this.wanted.file || !isNewer || key === this.#followed) return;
    this.#followed = key;
    this.go({ step: { do: "start" }, isUnasked: true });
  }

  /**
   * Acts when the picture shows all that the user has done so far, the latest save included.
   * @param {() => void} act
   */
  whenCurrent(act) {
    const { trail } = this;
    let [file, revision] = [0, 0];
    trail.whenShown(async () => {
      file = this.wanted.file;
      /** @type {Status | undefined} */
      const status = await ask("status", { view: { file } }).catch(() => undefined);
      revision = status?.revision ?? 0;
    });
    trail.whenShown(() => this.follow(file, revision));
    trail.whenShown(act);
  }

  #linkedFile() {
    return Math.max([...this.setup.files.keys()].indexOf(Number(linked("file")) - 1), 0);
  }

  /**
   * Changes the state, and asks for its picture.
   * @param {Wish} wish
   */
  async #take(wish) {
    const [{ trail }, { era }, before, { step }] = [this, this.trail, this.wanted, wish];
    /** @type {Outcome} */
    let outcome = { view: { ...before, ...wish.change?.(before) }, goal: null, remark: null, isRelated: true };
    try {
      if (step) outcome = await ask("step", { view: outcome.view, step, from: before.file });
    } catch (error) {
      // The page goes even to a file that cannot be read, and steps on from there.
      if (step?.do !== "start") outcome.remark = messageOf(error);
    }
    if (era !== trail.era) return;
    const { view, goal, remark, isRelated } = outcome;
    if (remark) say(messageOf(remark));

    const isGone = !isRelated || (step?.do === "hide" && step.title === trail.here.selected);
    const selected = goal ?? wish.group ?? (isGone ? undefined : trail.here.selected);
    const isSame = isSameView(view, before) && selected === trail.here.selected;
    if (isSame && !wish.afresh && !wish.isUnasked) return trail.isShown ? this.#settle(selected) : undefined;
    // A fresh layout that is overtaken hands its wish on.
    const isOvertaking = this.#motive !== undefined && this.#plan.isFresh;
    const isFresh = wish.afresh || !isRelated || !isSameView({ ...before, set: view.set }, before) || isOvertaking;
    const plan = { view, isFresh, picture: isFresh ? undefined : this.facts?.id };
    trail[wish.isUnasked ? "amend" : "advance"]({ plan, selected, camera: undefined });
    this.#draw({ ...wish, goal: goal ?? undefined });
  }

  /** @param {Motive} motive */
  async #draw(motive) {
    const { view, isFresh, picture: again } = this.#plan;
    [this.trail.isShown, this.#motive] = [false, motive];
    try {
      const request = { view, like: isFresh ? undefined : this.facts?.id, again, first: this.#isFirst };
      /** @type {Picture | undefined} */
      const picture = await this.work.run(LAYING_OUT, "layout", request);
      if (!picture) return;
      const scene = new Scene(picture.scene);
      await scene.ready();
      if (motive === this.#motive) this.#show(picture, scene, motive);
    } catch (error) {
      if (motive !== this.#motive) return;
      if (view.file !== this.facts?.view.file) return this.#showNothing(messageOf(error));
      say(messageOf(error));
      this.cancel();
    }
  }

  /**
   * @param {Picture} picture
   * @param {Scene} scene
   * @param {Motive} motive
   */
  #show({ facts, classes }, scene, { node, group, pointer, goal, step, isReturn }) {
    const { viewer, trail } = this;
    const isOtherGraph = !this.facts || (facts.isFresh && facts.view.file !== this.facts.view.file);
    const camera = isReturn && facts.id === this.#plan.picture ? trail.here.camera : undefined;
    [this.facts, this.classes, this.failure, this.#isFirst] = [facts, classes, "", false];

    // A region's frame has another title than its summary.
    const isGroup = (/** @type {NodeItem} */ other) => this.partOf(other)?.group?.title === group;
    const counterpart = group === undefined ? scene.titled(node?.title) : scene.nodes.find(isGroup);
    const before = viewer.scene.titled(node?.title);
    viewer.forget();
    moveTo(viewer, scene, {
      camera,
      isOtherGraph,
      before,
      after: counterpart,
      pointer: before === node ? pointer : undefined,
      goal: scene.titled(goal),
      wanted: step?.do === "paths" ? facts.paths?.titles.flatMap((title) => scene.titled(title) ?? []) : undefined,
    });
    this.#settle(group !== undefined && trail.here.selected === group ? counterpart?.title : trail.here.selected);
  }

  /**
   * For a file that gives no picture. The page can step on from it, and shows it once it is mended.
   * @param {string} failure
   */
  #showNothing(failure) {
    [this.facts, this.classes, this.failure] = [undefined, [], failure];
    this.viewer.forget();
    this.viewer.stage.cut(emptyScene(), this.viewer.stage.camera);
    this.#settle(undefined);
  }

  /**
   * Makes the picture on the screen that of the state, and lets the next action have its turn.
   * @param {string | undefined} selected
   */
  #settle(selected) {
    const { facts, trail, viewer } = this;
    this.#motive = undefined;
    /** @type {Plan} */
    const plan = { view: this.view, isFresh: facts?.isFresh, picture: facts?.id, revision: facts?.revision };
    trail.amend({ plan, selected: viewer.scene.titled(selected)?.title, camera: viewer.stage.destination });
    for (const listener of this.listeners) listener();
    viewer.describe();
    viewer.stage.repaintHighlights();
    trail.show();
  }
}

export function emptyScene() {
  const data = { place: [0, 0, 1, 1], scale: 1, background: "#ffffff", calls: false };
  return new Scene({ ...data, items: [], styles: [], icons: [], classes: [], links: [] });
}
