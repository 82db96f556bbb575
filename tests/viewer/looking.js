// What both pages do. Each test runs on the file of `-T html` and on the page of `gdlkit view`.

import assert from "node:assert/strict";
import { assertNear, graph, scenario } from "./harness.js";

const MARKUP = "<img src=x onerror=alert(1)></script>";
const PLACED = graph(`title: "${MARKUP}" classname 2: "<i>calls</i>" infoname 1: "Note" node.width: 80 node.height: 40
  node: { title: "1" label: "first" textcolor: red color: red info1: "${MARKUP}" loc: { x: 10 y: 10 } }
  node: { title: "2" label: "Needle" loc: { x: 10 y: 200 } }
  node: { title: "3" label: "needles" loc: { x: 200 y: 200 } }
  edge: { source: "1" target: "2" class: 2 color: blue thickness: 6 } edge: { source: "2" target: "3" }`);
const ON_THE_EDGE = { x: 50, y: 90 };
const WIDE = graph(
  `node: { title: "west" loc: { x: 10 y: 10 } } node: { title: "east" loc: { x: 5000 y: 10 } }`,
  "west>east",
);

for (const kind of ["offline", "view"]) {
  const both = (name, text, body) =>
    scenario(`${kind}: ${name}`, { "a.gdl": text }, async (user, page) => {
      await user[kind]("a.gdl");
      await body(user, page);
    });

  both("it paints the graph, and pointing sets off a node's edges", PLACED, async (user, page) => {
    const [node, edge] = [await user.placeOf("1"), await user.onScreen(ON_THE_EDGE)];
    assert.equal(await user.pixel(node), "255,0,0,255");
    assert.equal(await user.pixel(edge), "0,0,255,255");
    assert.equal(await user.pixel(edge, "highlights"), "0,0,0,0");
    await page.mouse.move(node.x, node.y);
    await user.rest();
    assert.equal(await user.pixel(edge, "highlights"), "0,0,255,255");
  });

  both("dragging, the wheel and the keys move the camera", PLACED, async (user, page) => {
    const start = await user.placeOf("1");
    await page.mouse.move(start.x, start.y);
    await page.mouse.down();
    await page.mouse.move(start.x + 50, start.y + 20, { steps: 3 });
    await page.mouse.up();
    const dragged = { x: start.x + 50, y: start.y + 20 };
    assertNear(await user.placeOf("1"), dragged);
    assert.equal(await user.selected(), undefined);

    await page.mouse.wheel(0, -300);
    await page.waitForFunction(() => viewer.stage.camera.zoom > 1.5);
    await user.rest();
    assertNear(await user.placeOf("1"), dragged);
    assert.equal(await user.pixel(await user.onScreen(ON_THE_EDGE)), "0,0,255,255");

    await page.keyboard.press("0");
    await user.rest();
    assertNear(await user.placeOf("1"), start);
    await page.keyboard.press("ArrowLeft");
    assertNear(await user.placeOf("1"), { x: start.x + 80, y: start.y });
  });

  both("the details name nodes by their labels, and text stays text", PLACED, async (user, page) => {
    assert.equal(await page.textContent("#details h1"), MARKUP);
    await user.click("1");
    assert.equal(await page.textContent("#details h1"), "first");
    assert.equal(await page.textContent("#details pre"), MARKUP);
    assert.equal(await page.locator("body img").count(), 0);
    await page.locator(".successors").getByText("Needle").click();
    assert.equal(await user.selected(), "2");
    await page.keyboard.press("Escape");
    assert.equal(await user.selected(), undefined);
  });

  both("the search lists matches, and n goes from one to the next", PLACED, async (_, page) => {
    await page.keyboard.press("/");
    await page.keyboard.type("needle");
    await page.waitForFunction(() => viewer.found.join() === "2,3");
    assert.deepEqual(await page.locator("#matches span").allTextContents(), ["Needle", "needles"]);
    for (const [key, title] of [
      ["Enter", "2"],
      ["n", "3"],
      ["n", "2"],
      ["N", "3"],
    ]) {
      await page.keyboard.press(key);
      await page.waitForFunction((wanted) => viewer.selected?.title === wanted, title);
    }
    await page.fill("#search", "haystack");
    await page.getByText("Nothing found").waitFor();
  });

  both("a class of edges can be hidden", PLACED, async (user, page) => {
    await user.tab("Edges");
    const hide = () => page.getByLabel("<i>calls</i>").click();
    await (kind === "view" ? user.step(hide) : hide());
    await user.rest();
    assert.equal(await user.pixel(await user.onScreen(ON_THE_EDGE)), "255,255,255,255");
  });

  both("a click on an edge goes to its far end", WIDE, async (user, page) => {
    await page.goto(`${user.address}#node=west`);
    await page.waitForFunction(() => viewer.selected?.title === "west");
    await user.rest();
    assert.equal(await user.isOnScreen("east"), false);
    const west = await user.placeOf("west");
    await page.mouse.click(west.x + 200, west.y);
    await user.rest();
    assert.deepEqual([await user.selected(), await user.isOnScreen("east")], ["east", true]);
  });

  both("the address leads back to the selected node, and the minimap anywhere", WIDE, async (user, page) => {
    assert.equal(await page.isVisible("#minimap"), false);
    await user.click("east");
    // The driver learns of a replaced address only later, so the page itself is asked.
    await user.open(await page.evaluate(() => location.href));
    const state = async () => [await user.isOnScreen("west"), await user.isOnScreen("east")];
    assert.deepEqual([await user.selected(), await state()], ["east", [false, true]]);
    await page.click("#minimap", { position: { x: 4, y: 20 } });
    assert.deepEqual(await state(), [true, false]);
  });

  both("keys walk from a node to its neighbours", graph("", "r>a r>b r>c a>z b>z c>z"), async (user) => {
    await user.find("r");
    const visited = [];
    for (const key of ["Down", "Right", "Right", "Right", "Left"]) {
      await user.keys(`Shift+Arrow${key}`);
      visited.push(await user.selected());
    }
    assert.deepEqual(
      [visited.slice(0, 3).sort(), visited.slice(3)],
      [
        ["a", "b", "c"],
        [visited[0], visited[2]],
      ],
    );
    await user.keys("Shift+ArrowDown", "Shift+ArrowDown");
    assert.equal(await user.selected(), "z");
    await user.keys("Shift+ArrowUp");
    assert.equal(await user.selected(), visited[2], "it returns the way it came");
  });

  both("a message stays until it is closed", PLACED, async (user, page) => {
    await page.clock.install();
    await user.open(`${user.address}#node=nobody`);
    await page.clock.fastForward("10:00");
    await user.click("2");
    assert.match(await page.innerText("#messages"), /No node has the title .?nobody/);
    await user.button("Close the message").click();
    assert.equal(await page.innerText("#messages"), "");
  });

  both("the theme follows the system, until the user chooses", PLACED, async (user, page) => {
    const brightness = (color) => Math.max(...color.match(/\d+/g).slice(0, 3));
    const areDark = async () => {
      await user.rest();
      const panel = await page.$eval("#sidebar", (sidebar) => getComputedStyle(sidebar).backgroundColor);
      return [panel, await user.pixel(await user.onScreen({ x: 200, y: 60 }))].map((color) => brightness(color) < 60);
    };
    assert.deepEqual(await areDark(), [false, false]);
    await page.emulateMedia({ colorScheme: "dark" });
    await user.button("Light").waitFor();
    assert.deepEqual(await areDark(), [true, true]);
    const [red, green, blue] = (await user.pixel(await user.onScreen(ON_THE_EDGE))).split(",").map(Number);
    assert.ok(blue > red && red === green && red > 128, "dark blue becomes light blue");
    await user.button("Light").click();
    await page.reload();
    assert.deepEqual(await areDark(), [false, false]);
    await user.keys("t");
    assert.deepEqual(await areDark(), [true, true]);
  });

  both("the help lists the keys", PLACED, async (_, page) => {
    await page.keyboard.press("?");
    assert.match(await page.innerText("#help"), kind === "view" ? /Undo the last step/ : /Zoom in/);
    await page.keyboard.press("Escape");
    assert.equal(await page.isVisible("#help"), false);
  });
}

const DOT = `digraph { a [shape=box style=filled fillcolor="red:blue" label="" width=3 height=1]
  b [shape=box style=filled fillcolor="#00ff0080" label="" URL="b.html"] a -> b; a -> c; b -> c; c -> c }`;

scenario("offline: DOT's gradients, opacity, curves and links", { "a.dot": DOT }, async (user, page) => {
  await user.offline("a.dot");
  const color = async (...place) => (await user.pixel(await user.placeOf(...place))).split(",").map(Number);
  const [left, right, pale] = [await color("a", 0.05), await color("a", 0.95), await color("b")];
  assert.ok(left[0] > 200 && left[2] < 55 && right[0] < 55 && right[2] > 200, `${left} ${right}`);
  assert.ok(Math.abs(pale[0] - 127) < 3 && pale[1] === 255, String(pale));
  assert.ok(await page.evaluate(() => viewer.scene.edges.some((edge) => edge.marks[0][0] === "curve")));
  await user.click("b");
  assert.equal(await page.getAttribute("#details a", "href"), "b.html");
});

/** Two rows of small nodes, with so many edges between them that together they are black. */
function thicket() {
  const row = (name, y) =>
    Array.from({ length: 150 }, (_, at) => `node: { title: "${name}${at}" loc: { x: ${10 + 100 * at} y: ${y} } }`);
  const pairs = Array.from({ length: 6000 }, (_, at) => `a${at % 150}>b${(at * 37 + Math.floor(at / 150)) % 150}`);
  return graph([...row("a", 10), ...row("b", 1500)].join("\n"), pairs.join(" "));
}

scenario("offline: a huge picture starts legible, and from afar is not black", { "a.gdl": thicket() }, async (user) => {
  await user.offline("a.gdl");
  assert.ok((await user.camera()).zoom > 0.5);
  await user.button("Fit").click();
  await user.rest();
  const [grey] = (await user.pixel(await user.onScreen({ x: 7500, y: 750 }))).split(",").map(Number);
  assert.ok(grey > 60 && grey < 240, String(grey));
});
