// One browser for all tests, and a folder of files for each.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

const { GDLKIT, CHROMIUM = "/usr/bin/chromium", SCREENSHOTS } = process.env;
const browser = await chromium.launch({ executablePath: CHROMIUM, args: ["--disable-gpu"] });
after(() => browser.close());

export const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
export const inPackage = (path) => inProject(`tests/archive/node_modules/${path}`);

/** Labels that mean something to HTML, Markdown or Mermaid. Each must come out as it is. */
export const AWKWARD = [
  '<img src=x onerror="alert(1)"> &amp; </div>',
  "end",
  "**bold** _slanted_ `code` a_b_c ~~gone~~ __init__",
  "1. first\n- second\n# third\n> fourth\n===",
  "%%{init: {}}%% $$x^2$$ fa:fa-user #35; style x:#f00;",
  "go direction LR \\n [a](b) |c| {d} a-->b https://example.org www.example.org",
  "    four blanks  in\nü 関数",
];

/** A chain of nodes with those labels, whose edges have them too. */
export function awkwardGraph() {
  const labels = AWKWARD.map((label) => JSON.stringify(label));
  const nodes = labels.map((label, at) => `node: { title: "${at}" label: ${label} }`);
  const edges = labels.map((label, at) => `edge: { source: "${at}" target: "last" label: ${label} }`);
  return `graph: { display_edge_labels: yes orientation: left_to_right
    ${nodes.join("\n")} node: { title: "last" } ${edges.join("\n")} }`;
}

/** A test that fails if the page throws or reaches for the network. `look` takes a screenshot if those are wanted. */
export function scenario(name, files, body) {
  test(name, async () => {
    const folder = mkdtempSync(join(tmpdir(), "gdlkit-archive-"));
    const context = await browser.newContext({ viewport: { width: 1200, height: 760 } });
    context.setDefaultTimeout(120_000);
    const [page, errors] = [await context.newPage(), []];
    page.on("pageerror", (error) => errors.push(error.stack));
    page.on("dialog", (dialog) => errors.push(dialog.message()) && dialog.dismiss());
    await context.route(/^https?:/, (route) => errors.push(route.request().url()) && route.abort());
    for (const [file, text] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, file)), { recursive: true });
      writeFileSync(join(folder, file), text);
    }
    const run = (words, status = 0) => {
      const ended = spawnSync(GDLKIT, words, { cwd: folder, encoding: "utf8", maxBuffer: 1 << 28 });
      assert.equal(ended.status, status, ended.stderr);
      return ended.stdout;
    };
    const look = (what) => SCREENSHOTS && page.screenshot({ path: join(SCREENSHOTS, `${what}.png`), fullPage: true });
    try {
      await body({ page, folder, run, look });
      assert.deepEqual(errors, []);
    } finally {
      await context.close();
      rmSync(folder, { recursive: true });
    }
  });
}
