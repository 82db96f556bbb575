// Tuning and downloads, on the page of `gdlkit view`.

import assert from "node:assert/strict";
import { graph, scenario } from "./harness.js";

/** With its search switched off, this has crossings that are easy to lose. */
const TANGLE = graph(
  "cmax: 0 crossing_optimization: no finetuning: no xspace: 33",
  "r>a r>b r>c r>d a>w b>x c>y d>z a>y b>z",
);

const crossings = async (page) => Number(await page.textContent("#layout-figures b"));

scenario("attributes are set while looking, and come back in the file", { "a.gdl": TANGLE }, async (user, page) => {
  await user.view("a.gdl");
  await user.tab("Layout");
  assert.equal(await page.isChecked("[name=crossing_optimization]"), false);
  assert.equal(await page.inputValue("[name=xspace]"), "33");
  const before = await crossings(page);
  await user.step(() => page.check("[name=crossing_optimization]"));
  assert.ok((await crossings(page)) < before);
  await user.step(() => page.selectOption("[name=orientation]", "left_to_right"));
  await user.press("Square");

  const { name, bytes } = await user.download(() => user.button("Download file").click());
  const added = "{ manhattan_edges: yes orientation: left_to_right";
  assert.equal(name, "a.tuned.gdl");
  assert.equal(String(bytes), TANGLE.replace("{", added).replace("optimization: no", "optimization: yes"));

  await user.tab("Download");
  const seen = await user.download(() => user.button("JSON").click());
  user.write(name, bytes);
  assert.equal(String(seen.bytes), user.run(name, "-T", "json", "-o", "-"));
  await user.tab("Layout");
  await user.press("Reset");
  assert.equal(await crossings(page), before);
});

scenario("tune finds a better picture, which is kept", { "a.gdl": TANGLE }, async (user, page) => {
  await user.view("a.gdl");
  await user.tab("Layout");
  const before = await crossings(page);
  await user.press("Tune");
  const best = await crossings(page);
  assert.ok(best < before);
  assert.match(await page.textContent("#candidates [aria-pressed=true]"), new RegExp(`^${best} crossing`));
  const { name, bytes } = await user.download(() => user.button("Download file").click());
  user.write(name, bytes);
  await user.step(() => page.locator("#candidates button", { hasText: "as it was" }).click());
  assert.equal(await crossings(page), before);

  user.server.kill();
  await user.view(name);
  assert.equal(await crossings(page), best);
});

scenario("the present view comes in every format", { "a.gdl": graph("", "kept>gone") }, async (user, page) => {
  await user.view("a.gdl");
  await user.click("gone");
  await user.press("Hide");
  await user.tab("Download");
  const files = new Map();
  for (const format of await page.locator("#formats button").all()) {
    // Chromium drops downloads that come faster than ten a second.
    await page.waitForTimeout(150);
    const { name, bytes } = await user.download(() => format.click());
    files.set(name, bytes.toString("latin1"));
  }
  assert.ok(files.size >= 11);
  assert.ok(files.get("a.view.svg").includes(">kept<") && !files.get("a.view.svg").includes("gone"));
  assert.ok(files.get("a.view.png").includes("PNG") && files.get("a.view.pdf").startsWith("%PDF"));
});

scenario("a download has the attribute that was changed just before", { "a.gdl": TANGLE }, async (user) => {
  await user.view("a.gdl");
  const turn = ["set", "[name=orientation]", "left_to_right"];
  const { bytes } = await user.download(() => user.atOnce(turn, ["click", "#download-file"]));
  assert.match(String(bytes), /orientation: left_to_right/);
  const wanted = user.layoutOf("a.gdl", "--set", "orientation=left_to_right", "--set", "xspace=70");
  assert.equal(await user.exported(["set", "[name=xspace]", "70"]), wanted);
});

const FAR_APART = graph(
  `node: { title: "a" loc: { x: 1 y: 1 } } node: { title: "b" loc: { x: 900000 y: 1 } } scaling: 2`,
);

scenario("a download tells what its format has lost", { "a.gdl": FAR_APART }, async (user, page) => {
  await user.view("a.gdl");
  await user.tab("Download");
  await user.download(() => user.button("PNG").click());
  assert.match(await page.textContent("#messages"), /^a\.view\.png: the picture of \d+ x \d+ pixels is scaled down/);
});

const RECORDS = `digraph { node [shape=record] a [label="<p> one|<q> two|<r> three"] b [label="<p> 1|<q> 2|<r> 3"]
  a:p -> b:p; a:q -> b:q; a:r -> b:r }`;

scenario("the orientation turns DOT's records as it does in the file", { "a.dot": RECORDS }, async (user) => {
  await user.view("a.dot");
  const seen = await user.exported(["set", "[name=orientation]", "left_to_right"]);
  assert.equal(seen, user.layoutOf("a.dot", "--set", "orientation=left_to_right"));
  const { name, bytes } = await user.download(() => user.atOnce(["click", "#download-file"]));
  user.write(name, bytes);
  assert.equal(seen, user.layoutOf(name));
});

scenario("a tuned file that is saved over the shown one gives its own picture", { "a.gdl": TANGLE }, async (user) => {
  await user.view("a.gdl");
  user.write("a.gdl", user.run("tune", "a.gdl", "-o", "-"));
  assert.equal(await user.exported(), user.layoutOf("a.gdl"));
});

scenario("the page says when its figures are not those of the file", { "a.gdl": TANGLE }, async (user, page) => {
  await user.view("a.gdl");
  await user.tab("Layout");
  const remark = page.getByText("keeps close to the one before");
  await user.step(() => user.write("a.gdl", `// Only a comment is new.\n${TANGLE}`));
  assert.deepEqual([await remark.isVisible(), await user.exported()], [false, user.layoutOf("a.gdl")]);
  await user.step(() => user.write("a.gdl", TANGLE.replace("{", `{ node: { title: "new" }`)));
  assert.equal(await remark.isVisible(), true);
  await user.press("Afresh");
  assert.deepEqual([await remark.isVisible(), await user.exported()], [false, user.layoutOf("a.gdl")]);
});

scenario("tuning counts with the attributes of the command line", { "a.gdl": TANGLE }, async (user, page) => {
  await user.view("a.gdl", "--set", "node.width=300");
  await user.tab("Layout");
  await user.press("Tune");
  const area = await page.locator("#layout-figures b").nth(1).textContent();
  assert.ok((await page.textContent("#candidates [aria-pressed=true]")).includes(area));
});
