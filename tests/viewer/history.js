// Back, the address and a reload: they all go by the one state that the picture shows.

import assert from "node:assert/strict";
import { graph, scenario } from "./harness.js";

const CHAIN = { "a.gdl": graph("", "a>b b>c c>d d>e") };

const BACKS = {
  "the button": (user) => user.atOnce(["click", "#back"], ["click", "#back"]),
  "the key": (user) => user.atOnce(["key", "Backspace"], ["key", "Backspace"]),
  "the browser": ({ page }) =>
    page.evaluate(() => {
      addEventListener("popstate", () => history.back(), { once: true });
      history.back();
    }),
  "the browser, before a picture comes": async ({ page }) => {
    const held = [];
    await page.route("**/layout", (route) => held.push(route));
    await page.goBack();
    await page.goBack();
    await page.unroute("**/layout");
    for (const route of held) await route.continue().catch(() => {});
  },
};

for (const [name, backTwice] of Object.entries(BACKS)) {
  scenario(`Back twice at once is two steps back, by ${name}`, CHAIN, async (user, page) => {
    await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
    await user.view("a.gdl");
    for (const title of ["e", "d", "c"]) {
      await user.click(title);
      await user.press("Hide");
    }
    await backTwice(user);
    await page.waitForFunction(() => history.state.depth === 1);
    await user.rest();
    const state = async () => [await user.shown(), await user.selected(), await user.link()];
    assert.deepEqual(await state(), ["a b c d", "d", "node=d"]);
    await user.button("Copy link").click();
    await user.button("Copied").waitFor();
    assert.equal(await page.evaluate(() => navigator.clipboard.readText()), `${user.address}#node=d`);
    await page.reload();
    await user.rest();
    assert.deepEqual(await state(), ["a b c d", "d", "node=d"]);
  });
}

scenario("marking paths is a step, which a reload keeps", CHAIN, async (user, page) => {
  await user.view("a.gdl");
  await user.click("b");
  await user.keys("p");
  await user.step(() => user.click("d"));
  await page.reload();
  await user.rest();
  assert.equal(await user.marked(), "b c d");
  await user.press("← Back");
  assert.deepEqual([await user.marked(), await user.button("← Back").isEnabled()], ["", false]);
  await user.step(() => page.goForward());
  assert.equal(await user.marked(), "b c d");
});

const WIDE = graph(
  `node: { title: "west" loc: { x: 10 y: 10 } } node: { title: "east" loc: { x: 5000 y: 10 } }`,
  "west>east",
);

for (const kind of ["offline", "view"]) {
  scenario(`${kind}: following an edge is a step, and so is a typed link`, { "a.gdl": WIDE }, async (user, page) => {
    await user[kind]("a.gdl");
    await page.goto(`${user.address}#node=west`);
    await page.waitForFunction(() => viewer.selected?.title === "west");
    await user.rest();
    const [west, camera] = [await user.placeOf("west"), await user.camera()];
    await page.mouse.click(west.x + 200, west.y);
    await user.rest();
    assert.equal(await user.link(), "node=east");
    await user.keys("Backspace");
    assert.deepEqual([await user.selected(), await user.link(), await user.camera()], ["west", "node=west", camera]);
    await user.keys("Backspace");
    assert.deepEqual([await user.selected(), await user.button("← Back").isEnabled()], [undefined, false]);
  });
}

scenario("a step whose layout fails is taken back", CHAIN, async (user, page) => {
  await user.view("a.gdl");
  await user.click("c");
  await page.route("**/layout", (route) => route.fulfill({ status: 422, json: { message: "past a limit" } }));
  await user.keys("h");
  assert.match(await page.textContent("#messages"), /^Past a limit/);
  assert.deepEqual([await user.link(), await user.button("← Back").isEnabled()], ["node=c", false]);
  await page.unroute("**/layout");
  await page.reload();
  await user.rest();
  assert.equal(await user.shown(), "a b c d e");
});
