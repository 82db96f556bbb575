// The search box and its list of matches.

import { byId, element, fill, numeral } from "./dom.js";

/** @import { Viewer } from "./viewer.js" */

/**
 * @typedef {object} Match
 * @property {string} title
 * @property {string} name
 * @property {string} context Tells it from its namesakes.
 * @property {string} [summary] The title of the node that it is folded into.
 */
/** @typedef {{total: number, matches: Match[]}} Found The best matches, of `total`. */

export class Search {
  input = /** @type {HTMLInputElement} */ (byId("search"));
  #list = byId("matches");
  /** The matches of the text that the box holds. */
  #latest = Promise.resolve(/** @type {Match[]} */ ([]));
  /** The rows of the list. */
  #count = 0;
  /** Counts on past the ends of the list. */
  #current = 0;

  /**
   * @param {Viewer} viewer
   * @param {object} on
   * @param {(text: string) => Found | Promise<Found>} on.find
   * @param {(match: Match) => void} on.choose
   */
  constructor(viewer, on) {
    this.viewer = viewer;
    this.on = on;
    this.input.oninput = this.input.onfocus = () => this.renew();
    this.input.onblur = () => this.#open(false);
    this.input.onkeydown = (event) => this.#onKey(event);
    // The box keeps the focus while the list is used.
    this.#list.onpointerdown = (event) => event.preventDefault();
    viewer.keys.add("Search; Enter goes to the match", {
      "/": () => {
        this.input.focus();
        this.input.select();
      },
    });
    viewer.keys.add("Go to the next match, the one before", {
      n: () => this.#choose(this.#current + 1),
      N: () => this.#choose(this.#current - 1),
    });
  }

  /** Searches again, for another text or in another graph. */
  renew() {
    this.#current = 0;
    this.#latest = this.#ask();
  }

  async #ask() {
    const text = this.input.value.trim();
    const { total, matches } = text ? await this.on.find(text) : { total: 0, matches: [] };
    if (text !== this.input.value.trim()) return matches;
    const rows = matches.map(({ name, context }, index) =>
      element(
        "div",
        { id: `match-${index}`, role: "option", onclick: () => this.#choose(index) },
        element("span", {}, name),
        element("small", {}, context),
      ),
    );
    const rest = total - matches.length;
    const remark =
      rest > 0
        ? `${numeral(rest)} more; type more to narrow them down`
        : total === 0
          ? "Nothing found"
          : total > 1 && "Enter goes to this match, and then n to the next";
    fill(this.#list, ...rows, remark && element("div", { className: "note" }, remark));
    this.#count = rows.length;
    this.#open(text !== "" && document.activeElement === this.input);
    this.#point(this.#current);
    this.viewer.markFound(matches);
    return matches;
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    if (event.isComposing) return;
    if (event.key === "Escape") {
      this.input.value = "";
      this.renew();
      byId("stage").focus();
    } else if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      event.preventDefault();
      this.#open(this.#count > 0);
      this.#point(this.#current + (event.key === "ArrowDown" ? 1 : -1));
    } else if (event.key === "Enter") {
      this.#choose(this.#current);
    }
  }

  /** @param {boolean} isOpen */
  #open(isOpen) {
    this.#list.hidden = !isOpen;
    this.input.ariaExpanded = String(isOpen);
  }

  /** @param {number} index */
  #point(index) {
    this.#current = index;
    const rows = [...this.#list.children].slice(0, this.#count);
    const pointed = rows.at(index % rows.length);
    for (const row of rows) row.ariaSelected = String(row === pointed);
    pointed?.scrollIntoView({ block: "nearest" });
    this.input.setAttribute("aria-activedescendant", pointed?.id ?? "");
  }

  /**
   * Leaves the box at once, so that the next key acts on the node even if the matches are still on their way.
   * @param {number} index
   */
  #choose(index) {
    const [{ trail }, latest] = [this.viewer, this.#latest];
    if (this.input.value.trim() === "") return;
    /** @type {Match[]} */
    let matches = [];
    this.#point(index);
    byId("stage").focus();
    trail.inTurn(async () => {
      matches = await latest;
    });
    trail.whenShown(() => {
      const match = matches.at(index % matches.length);
      if (match) this.on.choose(match);
      else this.input.focus();
    });
  }
}
