// What is joined to what: a node's neighbours, the neighbourhood round it, and the paths to another.

import assert from "node:assert/strict";
import { graph, scenario } from "./harness.js";

const range = (count) => [...Array(count).keys()];

/** As a compiler dumps a function: folded blocks of three instructions each, which run on from one to the next. */
function blocks() {
  const members = (block) => range(3).map((at) => `node: { title: "i${block}${at}" }`);
  const folded = range(7).map((block) => `graph: { title: "B${block}" status: folded ${members(block).join(" ")} }`);
  const inside = range(7).flatMap((block) => [`i${block}0>i${block}1`, `i${block}1>i${block}2`]);
  const between = "i02>i10 i12>i20 i12>i30 i22>i30 i32>i40 i42>i50 i41>i51 i52>i60";
  return {
    "a.gdl": graph(`graph: { title: "f" status: folded ${folded.join(" ")} }`, `${inside.join(" ")} ${between}`),
  };
}

scenario("a neighbourhood has whole summaries, with every edge between them", blocks(), async (user, page) => {
  await user.view("a.gdl");
  await user.press("Open f");
  await user.click("B3");
  await user.press("Focus");
  assert.deepEqual([await user.shown(), await user.edges()], ["B1 B2 B3 B4 [f]", "B1>B2 B1>B3 B2>B3 B3>B4"]);
  await user.find("B4");
  await page.locator(".successors .absent").waitFor();
  assert.match(await page.textContent("#details"), /A subgraph of 3 nodes/);
  assert.deepEqual(await user.neighbors(), ["B3", "B5"]);
  await user.button("Add 1 successor of B4").waitFor();
  await user.press("Add successors");
  await user.find("B5");
  await user.keys("Enter");
  assert.equal(await user.shown(), "B1 B2 B3 B4 [B5] [f] i50 i51 i52");
  await user.press("Add successors");
  assert.match(await user.edges(), /i52>B6/, "a frame has the neighbours of its members");
});

scenario("what is folded within a neighbourhood is whole too", blocks(), async (user) => {
  await user.view("a.gdl", "--unfold");
  await user.find("i30");
  await user.keys("f");
  for (const title of ["B1", "B2"]) {
    await user.find(title);
    await user.keys("Enter");
  }
  assert.equal(await user.edges(), "B1>B2 B1>i30 B2>i30 i30>i31");
});

const JOINED = graph(
  `graph: { title: "box" status: boxed node: { title: "m" } node: { title: "n" } } node: { title: "far" }
   edge: { source: "a" target: "far" linestyle: invisible label: "unseen" }`,
  "a>m b>m a>n m>n n>z",
);

for (const words of [["offline"], ["view"], ["offline", "--merge-edges"], ["offline", "--set", "edges=no"]]) {
  scenario(`${words.join(" ")}: neighbours are what edges truly join`, { "a.gdl": JOINED }, async (user) => {
    await user[words[0]]("a.gdl", ...words.slice(1));
    const wanted = { a: ["", "m n"], m: ["a b", "n"], n: ["a m", "z"], far: ["", ""], box: ["a b", "z"] };
    for (const [title, lists] of Object.entries(wanted)) {
      await user.find(title);
      assert.deepEqual(await user.neighbors(), lists, title);
    }
  });
}

/** Asks for the paths, and gives the edges that are marked. */
async function paths(user, from, to) {
  await user.find(from);
  await user.keys("p");
  await user.find(to);
  return user.edges("marked");
}

scenario("an invisible edge is no way, and the outline of a box no end", { "a.gdl": JOINED }, async (user, page) => {
  await user.view("a.gdl");
  assert.equal(await paths(user, "a", "far"), "");
  assert.match(await page.textContent("#messages"), /No path joins/);
  assert.equal(await paths(user, "b", "z"), "b>m m>n n>z");
  await user.find("a");
  await user.keys("f");
  assert.equal(await user.shown(), "[box] a m n");
});

scenario("a loop beside a path is no part of it", { "a.gdl": graph("", "a>b b>c c>d d>b c>e") }, async (user, page) => {
  await user.view("a.gdl");
  assert.deepEqual([await paths(user, "a", "b"), await user.marked()], ["a>b", "a b"]);
  assert.equal(await paths(user, "e", "a"), "a>b b>c c>e");
  assert.match(await page.textContent("#chips"), /All paths from “a” to “e”: 4 nodes/);
  await user.press("Clear");
  assert.equal(await user.marked(), "");
});

/** From `a` lead 45 equal paths to `y`; to `z` lead a short one, 15 that are longer, and those through `y`. */
const FAN = graph(
  "",
  [...range(45).map((at) => `a>x${at} x${at}>y`), ...range(15).map((at) => `m>w${at} w${at}>z`), "y>z a>m m>z"].join(
    " ",
  ),
);

scenario("the shortest paths are all of those, and no others", { "a.gdl": FAN }, async (user, page) => {
  await user.view("a.gdl");
  assert.equal(await paths(user, "a", "z"), "a>m m>z");
  assert.match(await page.textContent("#chips"), /The shortest paths from “a” to “z”: 3 nodes/);
  assert.equal((await paths(user, "a", "y")).split(" ").length, 90);
});

const DETOUR = graph("hidden: 2", "a>m m>z a>n n>z z>q/2 q>r");

scenario("paths avoid hidden nodes if they can, and else bring them back", { "a.gdl": DETOUR }, async (user, page) => {
  await user.view("a.gdl");
  await user.find("m");
  await user.keys("h");
  assert.equal(await paths(user, "a", "z"), "a>n n>z");
  assert.match(await page.textContent("#chips"), /that avoid hidden nodes/);
  await user.find("n");
  await user.keys("h");
  assert.match(await page.textContent("#chips"), /No path from “a” to “z” is left/);
  assert.equal(await paths(user, "a", "z"), "a>m a>n m>z n>z");
  assert.match(await page.textContent("#messages"), /hidden nodes, so they are shown again/);
  await paths(user, "a", "r");
  assert.match(await page.textContent("#messages"), /Only paths with hidden edges join/);
});
