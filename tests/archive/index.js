// The page of --index, opened from the disk.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { inProject, scenario } from "./harness.js";

const example = (name) => readFileSync(inProject(`examples/${name}.gdl`));
const names = (page) => page.locator("h3").allInnerTexts();

const FILES = {
  "in/flow.gdl": example("flow-chart"),
  "in/<b> & #1.dot": 'digraph { a [label="</script><!--<script>"] }',
  "in/old/tree.vcg": example("tree"),
  "in/old/folded.gdl": 'graph: { colr: red graph: { title: "s" folding: 1 node: { title: "parse_header(*)" } } }',
  "in/old/broken.gdl": "graph: { node: { } }",
};

scenario("the index shows, finds and links every file", FILES, async ({ page, folder, run, look }) => {
  run(["in", "--from", "gdl,dot", "--out-dir", "out", "-T", "svg,json", "--index"], 1);
  await page.goto(pathToFileURL(join(folder, "out/index.html")).href);
  assert.deepEqual(await names(page), ["in/old/broken.gdl", "<b> & #1.dot", "flow.gdl", "folded.gdl", "tree.vcg"]);
  assert.match(await page.innerText(".failure"), /Line 1, column \d+: /);
  await page.waitForFunction(() => [...document.images].filter((image) => image.naturalWidth > 0).length === 4);
  await look("index");

  await page.keyboard.press("/");
  await page.keyboard.type("_HEADER(*");
  assert.deepEqual([await names(page), await page.innerText(".match")], [["folded.gdl"], "parse_header(*)"]);
  await page.click("summary");
  assert.match(await page.innerText("details"), /colr[\s\S]*--show-all/);
  await page.fill("#search", "old/t");
  assert.deepEqual(await names(page), ["tree.vcg"]);
  await page.fill("#search", "");
  await page.selectOption("#filter", "warned");
  assert.ok((await names(page)).includes("folded.gdl") && !(await names(page)).includes("flow.gdl"));
  await page.selectOption("#filter", "all");
  await page.getByRole("button", { name: "Top folder" }).click();
  assert.deepEqual(await names(page), ["<b> & #1.dot", "flow.gdl"]);
  await page.fill("#search", "<!--");
  await page.getByRole("link", { name: "svg" }).click();
  assert.equal(await page.textContent("text"), "</script><!--<script>");
});

scenario("an index of 10,000 files makes only the cards in sight", FILES, async ({ page, folder, run }) => {
  // Drawing so many would take most of the test's time, so one file's records are multiplied.
  run(["in/flow.gdl", "--out-dir", "out", "--index"]);
  const path = join(folder, "out/index.html");
  const numbers = Array.from({ length: 10_000 }, (_, at) => at);
  const multiplied = readFileSync(path, "utf8").replace(
    /(id="(files|words)".*?>)(.*?)(?=<\/script>)/gs,
    (_, tag, id, json) => {
      const one = JSON.parse(json);
      const file = (at) => ({ ...one.files[0], name: `${at}.gdl`, folder: `part ${Math.floor(at / 50)}` });
      const words = (at) => `${one[0]}\nfunction_${at}_`;
      return tag + JSON.stringify(id === "files" ? { ...one, files: numbers.map(file) } : numbers.map(words));
    },
  );
  writeFileSync(path, multiplied);
  await page.goto(pathToFileURL(path).href);
  assert.equal(await page.innerText("#count"), "10,000 files");
  const atFirst = (await names(page)).length;
  assert.ok(atFirst > 20 && atFirst < 200, `${atFirst} cards`);
  await page.locator("#more").scrollIntoViewIfNeeded();
  await page.waitForFunction((before) => document.querySelectorAll("h3").length > before, atFirst);
  await page.fill("#search", "function_9876_");
  assert.deepEqual(await names(page), ["9876.gdl"]);
});
