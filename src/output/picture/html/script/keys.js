// The keys, and the help that lists them.

import { byId, element } from "./dom.js";

/** The names of keys that are written otherwise in the help. */
const KEY_CAPS = new Map(
  Object.entries({ ArrowLeft: "←", ArrowRight: "→", ArrowUp: "↑", ArrowDown: "↓", Escape: "Esc" }),
);

export class Keys {
  dialog = /** @type {HTMLDialogElement} */ (byId("help"));
  /** @type {Map<string, () => void>} */
  #actions = new Map();
  /** @type {Set<() => void>} */
  #repeating = new Set();

  constructor() {
    addEventListener("keydown", (event) => {
      const { target } = event;
      const isTyping = target instanceof HTMLElement && target.matches("input:not([type=checkbox]), select");
      const isPressing = event.key === "Enter" && target instanceof HTMLElement && target.matches("button, a, summary");
      const action = this.#actions.get(`${event.shiftKey ? "Shift+" : ""}${event.key}`) ?? this.#actions.get(event.key);
      if (!action || isTyping || isPressing || this.dialog.open || event.ctrlKey || event.metaKey || event.altKey)
        return;
      event.preventDefault();
      if (!event.repeat || this.#repeating.has(action)) action();
    });
    this.dialog.onclick = () => this.dialog.close();
  }

  /**
   * @param {string} help
   * @param {Record<string, () => void>} actions By `KeyboardEvent.key`, or `Shift+` and that.
   * @param {boolean} repeats Whether it acts again and again while the key is held.
   */
  add(help, actions, repeats = false) {
    for (const [key, action] of Object.entries(actions)) {
      this.#actions.set(key, action);
      if (repeats) this.#repeating.add(action);
    }
    const capOf = (/** @type {string} */ key) => key.replace(/\w+$/, (name) => KEY_CAPS.get(name) ?? name);
    const caps = Object.keys(actions).map((key) => element("kbd", {}, capOf(key)));
    byId("help-keys").append(element("div", {}, element("dt", {}, ...caps), element("dd", {}, help)));
  }

  /**
   * Explains something that the pointer does.
   * @param {string} gesture
   * @param {string} help
   */
  explain(gesture, help) {
    byId("help-pointer").append(element("div", {}, element("dt", {}, gesture), element("dd", {}, help)));
  }
}
