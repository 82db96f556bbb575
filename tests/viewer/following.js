// Following a file as it is saved, and stepping through several, on the page of `gdlkit view`.

import assert from "node:assert/strict";
import { assertNear, graph, scenario } from "./harness.js";

scenario("a saved file redraws, and a mistake keeps the picture", { "a.gdl": graph("", "a>b") }, async (user, page) => {
  await user.view("a.gdl");
  const before = await user.placeOf("b");
  await user.step(() => user.write("a.gdl", graph("", "a>b b>c")));
  assert.equal(await user.shown(), "a b c");
  assertNear(await user.placeOf("b"), before, 3);
  assert.match(await page.textContent("#chips"), /Since the last save: 1 added, 1 new edge/);

  user.write("a.gdl", 'graph: {\n  node: { title: "a" ] }\n}');
  await page.locator("#errors").waitFor();
  assert.match(await page.textContent("#errors"), /a\.gdl:2:22/);
  assert.equal(await user.shown(), "a b c");

  await user.step(() => user.write("a.gdl", graph("", "a>z")));
  assert.deepEqual([await user.shown(), await page.isVisible("#errors")], ["a z", false]);
  user.server.kill();
  await page.getByText("is no longer running").waitFor();
});

scenario(
  "a file that starts with a mistake shows once it is mended",
  { "a.gdl": "graph: { ] }" },
  async (user, page) => {
    await user.view("a.gdl");
    await page.locator("#errors").waitFor();
    await user.step(() => user.write("a.gdl", graph("", "a>b")));
    assert.equal(await user.shown(), "a b");
  },
);

const folded = (label) => `graph: { title: "s" status: folded node: { title: "in" label: "${label}" } }`;
const PASSES = {
  "1.gdl": graph(folded("old"), "a>b b>dead b>in"),
  "2.gdl": graph(folded("new"), "a>b b>in a>fresh"),
  "3.gdl": "graph: { ] }",
};

scenario("several files are stepped through, and changes are marked", PASSES, async (user, page) => {
  await user.view(".");
  assert.equal(await page.textContent("#chips"), "");
  await user.press("Next file");
  assert.equal(await page.title(), "2.gdl – gdlkit");
  const marks = await page.evaluate(() => explorer.facts.changes.marks.join(" "));
  assert.equal(marks, "b,changed fresh,added s,changed");
  assert.equal(await page.textContent(".list.removed"), "dead");
  const rim = await user.placeOf("fresh", 0.5, 1);
  const [red, green] = (await user.pixel({ x: rim.x, y: rim.y + 2 }, "highlights")).split(",").map(Number);
  assert.ok(green > 2 * red);

  await user.step(() => page.locator(".list.changed").getByText("new").click());
  await user.step(() => page.keyboard.press("["));
  assert.equal(await user.shown(), "[s] a b dead in", "what is open stays open");
  await user.step(() => page.getByLabel("File", { exact: true }).selectOption("3.gdl"));
  await page.locator("#errors").waitFor();
  await user.press("Previous file");
  assert.equal(await user.shown(), "[s] a b fresh in");
});

const WHOLE = { gdl: graph("", "a>b b>c"), dot: "digraph { a -> b; b -> c }" };
const UNFINISHED = {
  gdl: ["", WHOLE.gdl.slice(0, 9), WHOLE.gdl.slice(0, 50), WHOLE.gdl.replace("{", "{ /*")],
  dot: ["digraph {", "digraph { a -> b; /* b", 'digraph { a [label="half'],
};

for (const [language, whole] of Object.entries(WHOLE)) {
  const file = `a.${language}`;
  scenario(`half a ${language} file keeps the picture, and is no save`, { [file]: whole }, async (user, page) => {
    await user.view(file);
    for (const text of UNFINISHED[language]) {
      user.write(file, text);
      await page.locator("#errors").waitFor();
      assert.equal(await user.shown(), "a b c", text);
      user.write(file, whole);
      await page.locator("#errors").waitFor({ state: "hidden" });
    }
    user.write(file, UNFINISHED[language][1]);
    await page.locator("#errors", { hasText: /last picture.*cut off/ }).waitFor();
    await user.step(() => user.write(file, language === "gdl" ? graph("", "a>b b>c c>d") : "digraph { a->b->c->d }"));
    assert.match(await page.textContent("#chips"), /^Since the last save: 1 added, 1 new edgeList$/);
  });
}

scenario(
  "a file that is cut off from the start shows what it has",
  { "a.dot": "digraph { a -> b" },
  async (user, page) => {
    await user.view("a.dot");
    assert.equal(await user.shown(), "a b");
    assert.match(await page.textContent("#chips"), /The file is cut off/);
    await user.step(() => user.write("a.dot", "digraph { a -> b; c"));
    assert.equal(await user.shown(), "a b c");
    await user.step(() => user.write("a.dot", "digraph { a -> b; c -> d }"));
    assert.equal(await page.textContent("#chips"), "", "its beginning was no save");
  },
);

/** Each differs from the one before in one thing. */
function edits() {
  let text = `digraph { subgraph cluster_s { a; b } subgraph cluster_t { c } a -> b [label=x]; a -> b; b -> c }`;
  const changes = [
    ["", ""],
    ["=x", "=y"],
    ["b -> c", "b -> c [color=red]"],
    ["; b } subgraph cluster_t {", "} subgraph cluster_t { b;"],
    ["{ sub", "{ dpi=80; sub"],
    ["{ dpi", "{ rankdir=LR; dpi"],
    ["{ rank", "{  rank"],
  ];
  return Object.fromEntries(
    changes.map(([old, now], at) => {
      text = text.replace(old, now);
      return [`${at}.dot`, text];
    }),
  );
}

scenario("whatever differs is marked or named", edits(), async (user, page) => {
  await user.view(".", "--from", "dot");
  for (const wanted of [
    ["1 changed edge", "", "a>b"],
    ["1 changed edge", "", "b>c"],
    ["1 changed", "b", ""],
    ["other attributes of the graph", "", ""],
    ["other layout attributes", "", ""],
    ["no change", "", ""],
  ]) {
    await user.press("Next file");
    const [, words] = (await page.textContent("#chips")).match(/: (.*)List/);
    assert.deepEqual([words, await user.marked(), await user.edges("marked")], wanted);
  }
});

const NUMBERED = Object.fromEntries(
  ["pass-10", "pass-2", "pass-1b", "pass-01"].map((name) => [`${name}.gdl`, WHOLE.gdl]),
);

scenario("a folder's files come in the order of their numbers", NUMBERED, async (user, page) => {
  const listed = async () => (await page.locator("#files option").allTextContents()).join(" ");
  await user.view(".");
  assert.equal(await listed(), "pass-01.gdl pass-1b.gdl pass-2.gdl pass-10.gdl");
  user.server.kill();
  await user.view("pass-10.gdl", "pass-2.gdl");
  assert.equal(await listed(), "pass-10.gdl pass-2.gdl");
});

/** A function as a disassembler writes it, with its blocks numbered from 0. */
function routine(name, pairs) {
  const blocks = [0, 1, 2, 3, 4].map((number) => `node: { title: "${number}" label: "${name}+${number}" }`);
  return graph(`title: "${name}" ${blocks.join(" ")}`, pairs);
}

const ROUTINES = { "f.gdl": routine("f", "0>1 1>2 2>3 3>4"), "g.gdl": routine("g", "0>4 0>3 4>2 3>1 2>1") };

scenario(
  "graphs that only number their nodes alike have nothing to do with each other",
  ROUTINES,
  async (user, page) => {
    await user.view(".");
    await user.click("3");
    await user.press("Hide");
    await user.click("2");
    await user.press("Next file");
    assert.deepEqual([await page.textContent("#chips"), await user.selected()], ["", undefined]);
    assert.equal(await user.exported(), user.layoutOf("g.gdl"));
  },
);
