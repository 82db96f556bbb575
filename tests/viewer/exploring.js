// Opening, folding, hiding and growing, on the page of `gdlkit view`.

import assert from "node:assert/strict";
import { once } from "node:events";
import { connect } from "node:net";
import { assertNear, graph, scenario } from "./harness.js";

const NESTED = {
  "a.gdl": graph(
    `hidden: 2 graph: { title: "s" label: "outer" status: folded node: { title: "b" }
       graph: { title: "t" label: "inner" status: folded node: { title: "c" info1: "buried" } } }`,
    "a>b b>c c>d a>e/2",
  ),
};

/** `main` calls 15 functions, each of which calls 40; `f0` is also called by `other`. */
function calls() {
  const range = (count) => [...Array(count).keys()];
  const pairs = range(15).flatMap((f) => [`main>f${f}`, ...range(40).map((g) => `f${f}>g${f}_${g}`)]);
  return { "a.gdl": graph(`title: "Call graph"`, `${pairs.join(" ")} other>f0`) };
}

/** A folded subgraph of 510 nodes, and some edges beside it. */
function bulky(pairs) {
  const members = Array.from({ length: 510 }, (_, at) => `node: { title: "m${at}" }`);
  return graph(`graph: { title: "s" status: folded ${members.join(" ")} }`, pairs);
}

scenario("a subgraph opens and folds under the pointer", NESTED, async (user, page) => {
  await user.view("a.gdl");
  assert.equal(await user.shown(), "a d s");
  const corner = await user.placeOf("s", 0, 0);
  await user.press("Open outer");
  assert.equal(await user.shown(), "[s] a b d t");
  assertNear(await user.placeOf("s", 0, 0), corner, 1);

  const inner = await user.placeOf("t");
  await user.step(() => page.mouse.dblclick(inner.x, inner.y));
  assert.equal(await user.shown(), "[s] [t] a b c d");
  const [near, far] = [await user.placeOf("t", 0, 0), await user.placeOf("t", 1, 1)];
  assert.ok(near.x < inner.x && inner.x < far.x && near.y < inner.y && inner.y < far.y);

  await user.press("Fold outer");
  assert.equal(await user.shown(), "a d s");
  await user.step(() => page.keyboard.press("Enter"));
  assert.equal(await user.shown(), "[s] [t] a b c d");
});

scenario("nodes glide, and no frame of that is blank", NESTED, async (user, page) => {
  await user.view("a.gdl");
  // The clock moves by a tenth of the motion at each frame, however slow the machine is.
  await page.evaluate(() => {
    const { picture } = viewer.stage;
    const paintNow = picture.paintNow.bind(picture);
    let now = performance.now();
    performance.now = () => now;
    window.inks = [];
    picture.paintNow = (...given) => {
      paintNow(...given);
      now += 32;
      const { data } = picture.shown.getContext("2d").getImageData(0, 0, picture.shown.width, picture.shown.height);
      inks.push(data.reduce((sum, value) => sum + 255 - value, 0));
    };
  });
  await user.press("Open outer");
  const inks = await page.evaluate(() => window.inks);
  assert.ok(new Set(inks).size >= 8 && Math.min(...inks) > 0, String(inks));
});

scenario("a subgraph is shown as a box, or alone", NESTED, async (user, page) => {
  await user.view("a.gdl");
  await user.click("s");
  await user.press("Box");
  const ends = () =>
    viewer.scene.edges.map((edge) =>
      viewer.scene
        .endsOf(edge)
        .map((end) => end.title)
        .join(">"),
    );
  assert.deepEqual(await page.evaluate(ends), ["a>s", "b>t", "s>d"]);
  await user.press("Alone");
  assert.equal(await user.shown(), "b t");
  await user.press("Show the rest");
  assert.equal(await user.shown(), "[s] a b d t");
  await page.keyboard.press("Escape");
  await user.press("Open all");
  assert.equal(await user.shown(), "[s] [t] a b c d");
  await user.press("Fold all");
  assert.equal(await user.shown(), "a d s");
});

const REGIONS = graph(
  `node: { title: "a" folding: 1 } region: { source: "x" state: boxed } graph: { title: "bare" node: { title: "m" } }`,
  "a>b x>y",
);

scenario("regions, and subgraphs without a frame, fold too", { "a.gdl": REGIONS }, async (user) => {
  await user.view("a.gdl");
  await user.press("Open a");
  await user.press("Fold x");
  assert.equal(await user.shown(), "[region of a] a b m x");
  await user.click("m");
  await user.press("Summary");
  await user.press("Fold a");
  assert.equal(await user.shown(), "a bare x");
});

scenario("Back undoes steps, and a reload keeps them", NESTED, async (user, page) => {
  await user.view("a.gdl", "--open", "s");
  const start = await user.placeOf("d");
  assert.equal(await user.button("← Back").isEnabled(), false);
  await user.tab("Edges");
  await user.step(() => page.getByLabel("Class 2").click());
  await user.press("Open inner");
  await page.reload();
  await user.rest();
  assert.equal(await user.shown(), "[s] [t] a b c d e");

  await user.press("← Back");
  assert.equal(await user.shown(), "[s] a b d e t");
  await user.step(() => page.goBack());
  assert.equal(await user.shown(), "[s] a b d t");
  assertNear(await user.placeOf("d"), start);
  await user.step(() => page.goForward());
  assert.equal(await user.shown(), "[s] a b d e t");
});

scenario("the search opens the way to what is folded", NESTED, async (user, page) => {
  await user.view("a.gdl");
  await page.fill("#search", "buried");
  assert.equal(await page.textContent("#matches small"), "buried · inner · outer");
  await user.step(() => page.click("#match-0"));
  assert.deepEqual([await user.shown(), await user.selected()], ["[s] [t] a b c d", "c"]);
  assert.ok(await user.isOnScreen("c"));
});

scenario("offline: the search finds what is folded, and says where", NESTED, async (user, page) => {
  await user.offline("a.gdl");
  await page.fill("#search", "buried");
  assert.equal(await page.textContent("#matches small"), "buried · folded in inner · outer");
  await user.keys("Enter");
  assert.equal(await user.selected(), "s");
  assert.match(await page.textContent("#messages"), /^c is folded in inner, in outer\./);
  await user.open(`${user.address}#node=b`);
  assert.equal(await user.selected(), "s");
  assert.match(await page.textContent("#messages"), /^b is folded in outer\./);
});

scenario("the keys act on what was found, even before it is shown", NESTED, async (user, page) => {
  await user.view("a.gdl");
  await page.keyboard.type("/inner\n\n");
  await user.rest();
  assert.deepEqual([await user.shown(), await page.inputValue("#search")], ["[s] [t] a b c d", "inner"]);
  await user.open(user.address);
  await user.atOnce(["search", "buried"], ["key", "h"]);
  await user.rest();
  assert.equal(await user.shown(), "[s] a b d");
});

scenario("a large graph starts small and grows by a click", calls(), async (user, page) => {
  await user.view("a.gdl");
  assert.equal(await user.shown(), "f0 f1 f2 f3 f4 f5 main");
  assert.equal(await page.evaluate(() => document.activeElement.id), "search");
  assert.match(await page.textContent("#chips"), /Showing 7 of 617 nodes/);

  const before = await user.placeOf("f0", 0.86, 0);
  await user.press("Add 1 caller of f0");
  assert.equal(await user.shown(), "f0 f1 f2 f3 f4 f5 main other");
  assertNear(await user.placeOf("f0", 0.86, 0), before, 4);
  await user.press("Add 12 of 40 callees of f0");
  await user.button("Add 12 of 28 callees of f0").waitFor();

  await user.click("f0");
  await user.step(() => page.locator(".callees .absent", { hasText: "g0_39" }).click());
  assert.equal(await user.selected(), "g0_39");
  await user.press("Focus");
  assert.equal(await user.shown(), "f0 g0_39");
});

scenario("a found node is walked to its callers, joined by paths and hidden", calls(), async (user, page) => {
  await user.view("a.gdl");
  await user.step(() => user.search("g9_7"));
  assert.equal(await user.shown(), "f9 g9_7");
  await user.click("f9");
  await user.step(() => page.keyboard.press("i"));
  assert.equal(await user.shown(), "f9 g9_7 main");
  assert.equal(await user.button("Add callers").isEnabled(), false);

  await user.click("main");
  await user.button("Paths to…").click();
  await user.step(() => user.search("g3_21"));
  assert.equal(await user.shown(), "f3 f9 g3_21 g9_7 main");
  assert.equal(await page.evaluate(() => viewer.marked.length), 5);
  await user.click("f3");
  await page.keyboard.press("p");
  await user.click("f9");
  await page.getByText("No path joins").waitFor();
  await user.rest();

  await user.press("Hide");
  assert.equal(await user.shown(), "f9 g3_21 g9_7 main");
  await user.press("Restore");
  assert.equal(await user.shown(), "f3 f9 g3_21 g9_7 main");
  await user.press("Show all");
  assert.equal((await user.shown()).split(" ").length, 617);
});

scenario("what has been opened stays whole when the file is saved", { "a.gdl": bulky("") }, async (user) => {
  await user.view("a.gdl");
  await user.press("Open s");
  await user.step(() => user.write("a.gdl", bulky("a>b")));
  assert.equal((await user.shown()).split(" ").length, 513);
});

scenario("a link into a large graph opens on that node", calls(), async (user) => {
  await user.view("a.gdl");
  await user.open(`${user.address}#node=g14_39`);
  assert.deepEqual([await user.shown(), await user.selected()], ["f14 g14_39", "g14_39"]);
});

/** The members stand in a row far from the corner of their frame, under one node. */
function sprawling(count) {
  const titles = Array.from({ length: count }, (_, at) => `member${at}`);
  const members = ["top", "next", "last", ...titles].map(
    (title) => `node: { title: "${title}" width: 200 height: 150 }`,
  );
  const pairs = `a>top top>next next>last ${titles.map((title) => `last>${title}`).join(" ")}`;
  return graph(`graph: { title: "s" status: folded ${members.join(" ")} }`, pairs);
}

for (const count of [4, 60]) {
  scenario(`a subgraph of ${count} wide nodes opens into view`, { "a.gdl": sprawling(count) }, async (user, page) => {
    await page.setViewportSize({ width: 760, height: 460 });
    await user.view("a.gdl");
    await user.press("Open s");
    const members = (await user.shown()).split(" ").filter((title) => !["a", "[s]"].includes(title));
    const seen = await Promise.all(members.map((title) => user.isOnScreen(title)));
    assert.ok(seen.includes(true) && (await user.camera()).zoom >= 0.35);
  });
}

scenario("a link opens the region that it names", { "a.gdl": REGIONS }, async (user, page) => {
  await user.view("a.gdl");
  await user.press("Open a");
  const link = await user.link();
  await user.open(`${user.address}#${link}`);
  assert.deepEqual(
    [await user.shown(), await user.selected()],
    ["[region of a] [region of x] a b m x y", "region of a"],
  );

  await user.offline("a.gdl");
  await user.open(`${user.address}#${link}`);
  assert.deepEqual([await user.selected(), await page.textContent("#messages")], ["a", ""]);
});

scenario("idle connections do not stall the page", NESTED, async (user) => {
  await user.view("a.gdl");
  const { port, hostname } = new URL(user.address);
  const sockets = Array.from({ length: 200 }, () =>
    connect(port, hostname)
      .on("error", () => {})
      .resume(),
  );
  try {
    // The server makes room by closing some, long before it would give up waiting for them.
    await Promise.any(sockets.map((socket) => once(socket, "close")));
    await user.open(user.address);
    await user.press("Open outer");
    assert.ok(sockets.filter((socket) => !socket.closed).length > 64);
  } finally {
    for (const socket of sockets) socket.destroy();
  }
});

scenario("a slow layout leaves the picture, and a newer request takes its place", NESTED, async (user, page) => {
  await user.view("a.gdl");
  const held = [];
  await page.route("**/layout", (route) => (held.length < 2 ? held.push(route) : route.continue()));
  await user.button("Open outer").click();
  await page.locator("#busy").waitFor();
  await Promise.all([page.waitForRequest("**/cancel"), user.button("Cancel").click()]);
  await user.rest();
  assert.equal(await user.button("← Back").isEnabled(), false, "what is cancelled is no step");
  await user.button("Open outer").click();
  await page.locator("#busy").waitFor();
  assert.equal(await user.shown(), "a d s");

  await user.click("d");
  await user.press("Hide");
  for (const route of held) await Promise.all([page.waitForResponse("**/layout"), route.continue()]);
  await user.rest();
  assert.deepEqual([await user.shown(), await page.isVisible("#busy")], ["[s] a b t", false]);
});
