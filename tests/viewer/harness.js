// One browser for all tests, and a page that is used as a person would use it.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const { GDLKIT, CHROMIUM = "/usr/bin/chromium", SCREENSHOTS } = process.env;
const TIMEOUT_MS = 60_000;

const browser = await chromium.launch({ executablePath: CHROMIUM, args: ["--disable-gpu"] });
after(() => browser.close());

/** A graph of `entries`, then the edges of `pairs`, which reads like "a>b a>c/2" for classes 1 and 2. */
export function graph(entries, pairs = "") {
  const edges = pairs.split(" ").flatMap((pair) => (pair ? [pair.split(/[>/]/)] : []));
  const titles = new Set(edges.flatMap((edge) => edge.slice(0, 2)));
  const nodes = [...titles].filter((title) => !entries.includes(`title: "${title}"`));
  return [
    `graph: { ${entries}`,
    ...nodes.map((title) => `node: { title: "${title}" }`),
    ...edges.map(([from, to, kind = 1]) => `edge: { source: "${from}" target: "${to}" class: ${kind} }`),
    "}\n",
  ].join("\n");
}

/** A test with a folder that holds `files`. It fails if the page throws, and ends with a screenshot if those are wanted. */
export function scenario(name, files, body) {
  test(name, async () => {
    const context = await browser.newContext({ viewport: { width: 1200, height: 760 } });
    context.setDefaultTimeout(TIMEOUT_MS);
    const errors = [];
    context.on("weberror", (report) => errors.push(report.error().stack));
    const user = new User(await context.newPage());
    for (const [file, text] of Object.entries(files)) user.write(file, text);
    try {
      await body(user, user.page);
    } finally {
      if (SCREENSHOTS) {
        mkdirSync(SCREENSHOTS, { recursive: true });
        await user.page.screenshot({ path: join(SCREENSHOTS, `${name.replace(/\W+/g, "-")}.png`) });
      }
      await context.close();
      user.server?.kill();
      rmSync(user.folder, { recursive: true });
      assert.deepEqual(errors, []);
    }
  });
}

class User {
  constructor(page, folder = mkdtempSync(join(tmpdir(), "gdlkit-viewer-"))) {
    this.page = page;
    this.folder = folder;
  }

  write(file, text) {
    writeFileSync(join(this.folder, file), text);
  }

  /** The layout that the command gives. */
  layoutOf(...words) {
    return this.run(...words, "--quiet", "-T", "json", "-o", "-");
  }

  /** The layout that the page hands back, after these actions in the same instant. */
  async exported(...actions) {
    const { bytes } = await this.download(() => this.atOnce(...actions, ["click", "#download-json"]));
    return String(bytes);
  }

  run(...words) {
    return execFileSync(GDLKIT, words, { cwd: this.folder, encoding: "utf8", stdio: "pipe" });
  }

  /** Opens the page of `gdlkit view`. */
  async view(...words) {
    this.server = spawn(GDLKIT, ["view", "--no-open", "--quiet", ...words], { cwd: this.folder });
    [this.address] = await once(createInterface(this.server.stdout), "line");
    await this.open(this.address);
  }

  /** Opens the page of `-T html`. */
  async offline(...words) {
    this.run(...words, "-o", "page.html");
    this.address = pathToFileURL(join(this.folder, "page.html")).href;
    await this.open(this.address);
  }

  async open(address) {
    await this.page.goto("about:blank");
    await this.page.goto(address);
    await this.rest();
  }

  /** Waits until the page has nothing left to ask for or to paint. */
  async rest() {
    await this.page.waitForFunction(
      () => window.viewer?.trail.isIdle && viewer.stage.isAtRest && !window.explorer?.work.task,
    );
  }

  /** Another tab on the same page. */
  async twin() {
    const twin = Object.assign(new User(await this.page.context().newPage(), this.folder), { address: this.address });
    await twin.open(this.address);
    return twin;
  }

  /**
   * Does all of these before the page can draw or hear from its server. Each is `["key", "Enter"]`, `["search", text]`,
   * `["click", selector]`, or `["set", selector, value]`.
   */
  atOnce(...actions) {
    return this.page.evaluate((actions) => {
      const press = (target, key) => target.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
      const fill = (input, value, event) => {
        input[input.type === "checkbox" ? "checked" : "value"] = value;
        input.dispatchEvent(new Event(event));
        return input;
      };
      for (const [kind, what, value] of actions) {
        if (kind === "key") press(document.getElementById("stage"), what);
        else if (kind === "search") press(fill(document.getElementById("search"), what, "input"), "Enter");
        else if (kind === "click") document.querySelector(what).click();
        else fill(document.querySelector(what), value, "change");
      }
    }, actions);
  }

  /** Does something that leads to another picture, and waits for that. */
  async step(act) {
    const before = await this.page.evaluateHandle(() => viewer.scene);
    await act();
    await this.page.waitForFunction((old) => viewer.scene !== old, before);
    await this.rest();
  }

  /** Presses the button of this name, and waits for the next picture. */
  press(name) {
    return this.step(() => this.button(name).click());
  }

  button(name) {
    return this.page.getByRole("button", { name, exact: true });
  }

  tab(name) {
    return this.page.getByRole("tab", { name }).click();
  }

  async search(text) {
    await this.page.fill("#search", text);
    await this.page.press("#search", "Enter");
  }

  async download(act) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), act()]);
    return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
  }

  /** The titles of the nodes, and in brackets those of the frames. */
  async shown() {
    const name = ({ kind, title }) => (kind === "frame" ? `[${title}]` : title);
    const nodes = await this.page.evaluate(() => viewer.scene.nodes.map(({ kind, title }) => ({ kind, title })));
    return nodes.map(name).sort().join(" ");
  }

  /** The edges that are drawn, or those of them that are set off, as "a>b c>d". */
  edges(which = "drawn") {
    return this.page.evaluate((which) => {
      const all = which === "marked" ? viewer.marked.map(([item]) => item) : viewer.scene.edges;
      const ends = all.filter((item) => item.kind === "edge").map((edge) => viewer.scene.realEndsOf(edge));
      return ends
        .map(([from, to]) => `${from.title}>${to.title}`)
        .sort()
        .join(" ");
    }, which);
  }

  /** The titles of the nodes and frames that are set off. */
  marked() {
    return this.page.evaluate(() =>
      viewer.marked
        .flatMap(([item]) => item.title ?? [])
        .sort()
        .join(" "),
    );
  }

  /** The names that the panel lists before and after the selected node. */
  async neighbors() {
    const list = async (side) => (await this.page.locator(`.${side} button`).allTextContents()).sort().join(" ");
    return [await list("predecessors"), await list("successors")];
  }

  /** What follows the `#` of the address. The driver learns of a new one only later, so the page itself is asked. */
  link() {
    return this.page.evaluate(() => location.hash.slice(1));
  }

  /** Searches, and waits until the page has gone there. */
  async find(text) {
    await this.search(text);
    await this.rest();
  }

  /** Presses keys, each when the one before has had its effect. */
  async keys(...keys) {
    for (const key of keys) {
      await this.page.keyboard.press(key);
      await this.rest();
    }
  }

  selected() {
    return this.page.evaluate(() => viewer.selected?.title);
  }

  camera() {
    return this.page.evaluate(() => viewer.stage.camera);
  }

  /** Where a point of the scene is in the window. */
  async onScreen({ x, y }) {
    const [camera, stage] = [await this.camera(), await this.page.locator("#stage").boundingBox()];
    return { x: stage.x + camera.x + x * camera.zoom, y: stage.y + camera.y + y * camera.zoom };
  }

  /** Where a node is in the window, at these shares of its width and height. */
  async placeOf(title, across = 0.5, down = 0.5) {
    const { left, top, right, bottom } = await this.page.evaluate((key) => viewer.scene.byTitle.get(key).bounds, title);
    return this.onScreen({ x: left + across * (right - left), y: top + down * (bottom - top) });
  }

  async isOnScreen(title) {
    const [{ x, y }, stage] = [await this.placeOf(title), await this.page.locator("#stage").boundingBox()];
    return x > stage.x && x < stage.x + stage.width && y > stage.y && y < stage.y + stage.height;
  }

  async click(title) {
    const { x, y } = await this.placeOf(title);
    await this.page.mouse.click(x, y);
  }

  /** The colour that a layer has at a point of the window, as "red,green,blue,alpha". */
  pixel({ x, y }, layer = "picture") {
    const read = ([x, y, layer]) => {
      const canvas = viewer.stage[layer].shown;
      const { left, top } = canvas.getBoundingClientRect();
      const pen = canvas.getContext("2d");
      return pen.getImageData(x - left, y - top, 1, 1).data.join();
    };
    return this.page.evaluate(read, [x, y, layer]);
  }
}

export function assertNear(found, wanted, slack = 1.5) {
  const gap = Math.hypot(found.x - wanted.x, found.y - wanted.y);
  assert.ok(gap <= slack, `${JSON.stringify(found)} is ${gap} from ${JSON.stringify(wanted)}`);
}
