// Hands the picture, or the file with its new attributes, to the browser as a download.

import { button, element, fill, note } from "../../output/picture/html/script/dom.js";
import { say } from "../../output/picture/html/script/messages.js";
import { buttonRow } from "./details.js";
import { messageOf, post } from "./server.js";

/** @import { Explorer } from "./explorer.js" */
/** @import { Setup } from "./server.js" */

/** The browser has begun to save long before. */
const DOWNLOAD_LIFE_MS = 60_000;

export class Downloads {
  /**
   * @param {Explorer} explorer
   * @param {Setup} setup
   */
  constructor(explorer, setup) {
    this.explorer = explorer;
    this.setup = setup;
  }

  addPanel() {
    const source = button("Download file", () => this.source(), { id: "download-file" });
    const formats = this.setup.formats.map((format) =>
      button(format.toUpperCase(), () => this.picture(format), { id: `download-${format}` }),
    );
    fill(
      this.explorer.viewer.sidebar.add("Download"),
      element("h1", {}, "This view"),
      note("Just what the picture shows, laid out as it is now."),
      element("div", { id: "formats" }, ...formats),
      element("h1", {}, "The file"),
      note("All of the input, with the attributes that you chose under Layout and every other byte kept."),
      buttonRow(source),
    );
    this.explorer.listeners.push(() => {
      const { facts } = this.explorer;
      source.disabled = !facts?.hasSource;
      for (const format of formats) format.disabled = !facts;
    });
  }

  /** @param {string} format */
  picture(format) {
    const { explorer } = this;
    explorer.whenCurrent(
      () => void this.#save("export", { picture: explorer.facts?.id, format }, () => `view.${format}`),
    );
  }

  source() {
    const { explorer } = this;
    explorer.whenCurrent(() => void this.#save("source", { view: explorer.view }, (own) => `tuned.${own}`));
  }

  /**
   * @param {string} route
   * @param {object} request
   * @param {(own: string) => string} ending What takes the place of the input's ending.
   */
  async #save(route, request, ending) {
    if (!this.explorer.facts) return say("There is no picture to download");
    const name = this.setup.files[this.explorer.view.file].replace(/^.*[\\/]|[<>]/g, "");
    const [, stem = name, own = "gdl"] = name.match(/^(.+)\.([^.]+)$/) ?? [];
    try {
      const [response, download] = [await post(route, request), `${stem}.${ending(own)}`];
      const href = URL.createObjectURL(await response.blob());
      for (const warning of response.headers.get("gdlkit-warning")?.split(", ") ?? []) {
        say(`${download}: ${decodeURIComponent(warning)}`);
      }
      element("a", { href, download }).click();
      setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_LIFE_MS);
    } catch (error) {
      say(messageOf(error));
    }
  }
}
