// What the page has to tell. A message stays until the user closes it.

import { button, byId, element } from "./dom.js";

/** @type {Map<string, HTMLElement>} */
const openMessages = new Map();

/**
 * @param {string} text
 * @param {string} topic It takes the place of an earlier message on this.
 */
export function say(text, topic = text) {
  const close = () => openMessages.get(topic)?.remove();
  close();
  const closer = button("×", close, { className: "link", title: "Close (Esc)", ariaLabel: "Close the message" });
  const message = element("div", { className: "message" }, element("span", {}, text), closer);
  openMessages.set(topic, message);
  byId("messages").append(message);
  message.scrollIntoView({ block: "nearest" });
}

/** Tells whether there were any. */
export function closeMessages() {
  const hadAny = byId("messages").hasChildNodes();
  byId("messages").replaceChildren();
  openMessages.clear();
  return hadAny;
}
