// The page's one state, which is the present entry of the browser's history, and the queue of what will change it.
//
// The picture, the panel and the address all follow from `here`. Each action waits for its turn and starts from the
// state that the one before has left, so quick actions end where slow ones do.

/** @import { Camera } from "./geometry.js" */
/** @import { Stage } from "./stage.js" */

/**
 * @typedef {object} Visit
 * @property {number} depth The steps that have led here.
 * @property {string} [selected] A title.
 * @property {Camera} [camera]
 * @property {unknown} [plan] What the served page lays out.
 */
/** @typedef {{act: () => unknown, needsPicture: boolean}} Turn If `act` gives a promise, the next turn waits for it. */

/** Browsers refuse a page that writes its history too often. */
const REMEMBER_MS = 400;
/** The browser does not tell if it has no entry to go to. */
const TRAVEL_MS = 5000;

export class Trail {
  /** @type {Visit} */
  here = history.state ?? { depth: 0 };
  /** Whether the picture on the screen is that of `here`. */
  isShown = false;
  /** Counts how often the queue was dropped. A turn that has waited meanwhile must not go on. */
  era = 0;
  /**
   * Called when `here` has changed.
   * @type {(() => void)[]}
   */
  listeners = [];
  /**
   * Brings the picture up to an entry that the browser has gone to, and then calls `show`. An entry that is typed is
   * a new address, with the state of the one before.
   * @type {(isTyped: boolean) => void}
   */
  onArrival = () => this.show();
  /**
   * What the address names besides the selected node.
   * @type {() => Record<string, string | undefined>}
   */
  linkValues = () => ({});
  /** @type {Turn[]} */
  #queue = [];
  /**
   * What the running turn has asked for, which comes before the rest.
   * @type {Turn[] | undefined}
   */
  #nested;
  /** @type {Promise<unknown> | undefined} */
  #awaited;
  /**
   * Set while the page's own move through the history is on its way.
   * @type {(() => void) | undefined}
   */
  #endTravel;
  /**
   * The depth of the entry that is on the screen, while the history has it.
   * @type {number | undefined}
   */
  #shownDepth;
  /** Browsers keep only so many entries. */
  #oldest = 0;
  #remembering = 0;

  /** @param {Stage} stage */
  constructor(stage) {
    this.stage = stage;
    stage.listeners.rested.push(() => {
      clearTimeout(this.#remembering);
      this.#remembering = setTimeout(() => this.#keepCamera(), REMEMBER_MS);
    });
    addEventListener("popstate", (event) => this.#arrive(event.state));
  }

  /** Whether every action has had its turn, and the picture shows the result. */
  get isIdle() {
    return this.isShown && !this.#awaited && this.#queue.length === 0;
  }

  get canGoBack() {
    return this.here.depth > this.#oldest;
  }

  /** @param {() => unknown} act */
  inTurn(act) {
    this.#add({ act, needsPicture: false });
  }

  /**
   * For what reads the picture.
   * @param {() => unknown} act
   */
  whenShown(act) {
    this.#add({ act, needsPicture: true });
  }

  /** Tells that the picture is that of `here`. */
  show() {
    [this.isShown, this.#shownDepth] = [true, this.here.depth];
    this.#run();
  }

  /**
   * Changes the state, without a step for Back to undo.
   * @param {Partial<Visit>} changes
   */
  amend(changes) {
    this.here = { ...this.here, ...changes };
    // To write now would stop the browser on its way.
    const isOther = JSON.stringify(this.here) !== JSON.stringify(history.state) || this.#address() !== location.href;
    if (isOther && !this.#endTravel) history.replaceState(this.here, "", this.#address());
    for (const listener of this.listeners) listener();
  }

  /**
   * Takes a step. One with a plan needs another picture.
   * @param {Partial<Visit>} changes
   */
  advance(changes) {
    this.#keepCamera();
    this.here = { ...this.here, ...changes, depth: this.here.depth + 1 };
    history.pushState(this.here, "", this.#address());
    this.#oldest = Math.max(this.#oldest, this.here.depth + 1 - history.length);
    if (changes.plan) this.isShown = false;
    if (this.isShown) this.#shownDepth = this.here.depth;
    else if (this.here.depth <= (this.#shownDepth ?? 0)) this.#shownDepth = undefined;
    for (const listener of this.listeners) listener();
  }

  back() {
    this.inTurn(() => this.canGoBack && this.#travel(-1));
  }

  /**
   * Drops what waits for its turn, and returns to the entry that is on the screen if the history still has it.
   * @param {() => void} then
   */
  retreat(then) {
    this.#drop();
    const steps = (this.#shownDepth ?? this.here.depth) - this.here.depth;
    if (steps !== 0) this.inTurn(() => this.#travel(steps));
    this.inTurn(then);
  }

  /** @param {Turn} turn */
  #add(turn) {
    (this.#nested ?? this.#queue).push(turn);
    this.#run();
  }

  #run() {
    while (!this.#nested && !this.#awaited && this.#queue.length > 0) {
      if (this.#queue[0].needsPicture && !this.isShown) return;
      const [{ act }] = this.#queue.splice(0, 1);
      this.#nested = [];
      try {
        const result = act();
        if (result instanceof Promise) this.#await(result);
      } finally {
        this.#queue.unshift(...this.#nested);
        this.#nested = undefined;
      }
    }
  }

  /** @param {Promise<unknown>} result */
  #await(result) {
    this.#awaited = result;
    result.finally(() => {
      if (this.#awaited !== result) return;
      this.#awaited = undefined;
      this.#run();
    });
  }

  #drop() {
    [this.#queue, this.#awaited] = [[], undefined];
    this.era += 1;
  }

  /** @param {number} steps */
  #travel(steps) {
    this.#keepCamera();
    return new Promise((resolve) => {
      const end = () => {
        clearTimeout(patience);
        if (this.#endTravel === end) this.#endTravel = undefined;
        resolve(undefined);
      };
      const patience = setTimeout(end, TRAVEL_MS);
      this.#endTravel = end;
      history.go(steps);
    });
  }

  /** @param {Visit | null} visit */
  #arrive(visit) {
    if (this.#endTravel) this.#endTravel();
    else this.#drop();
    [this.here, this.isShown] = [visit ?? { ...this.here, depth: this.here.depth + 1 }, false];
    if (!visit && this.here.depth <= (this.#shownDepth ?? 0)) this.#shownDepth = undefined;
    for (const listener of this.listeners) listener();
    this.onArrival(!visit);
  }

  #keepCamera() {
    if (this.isShown) this.amend({ camera: this.stage.destination });
  }

  #address() {
    const values = Object.entries({ ...this.linkValues(), node: this.here.selected });
    const given = values.flatMap(([name, value]) => (value === undefined ? [] : [[name, value]]));
    return location.href.split("#")[0] + (given.length > 0 ? `#${new URLSearchParams(given)}` : "");
  }
}

/**
 * What follows the `#` of the page's address.
 * @param {string} name
 */
export function linked(name) {
  return new URLSearchParams(location.hash.slice(1)).get(name) ?? undefined;
}
