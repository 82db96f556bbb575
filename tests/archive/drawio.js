// Our diagrams in mxGraph, the library that draw.io is built on.

import assert from "node:assert/strict";
import { AWKWARD, awkwardGraph, inPackage, inProject, scenario } from "./harness.js";

/** Shows the diagram, with labels and data as draw.io reads them. */
async function load(page, diagram) {
  await page.setContent('<body style="margin: 0"><div id="view"></div>');
  await page.evaluate(() => Object.assign(window, { mxLoadResources: false, mxLoadStylesheets: false }));
  await page.addScriptTag({ path: inPackage("mxgraph/javascript/mxClient.js") });
  await page.evaluate((diagram) => {
    window.graph = new mxGraph(document.getElementById("view"));
    graph.isHtmlLabel = (cell) => graph.getCellStyle(cell).html === 1;
    graph.convertValueToString = ({ value }) => value?.getAttribute?.("label") ?? value ?? "";
    graph.foldingEnabled = false;
    const model = mxUtils.parseXml(diagram).querySelector("mxGraphModel");
    new mxCodec(model.ownerDocument).decode(model, graph.getModel());
  }, diagram);
}

const states = (page, ids) =>
  page.evaluate((ids) => {
    const of = (id) => graph.view.getState(graph.getModel().getCell(id));
    const plain = ({ x, y, width, height, absolutePoints, absoluteOffset }) => ({
      box: [x, y, width, height],
      points: absolutePoints?.map(({ x, y }) => [x, y]),
      label: [absoluteOffset.x, absoluteOffset.y],
    });
    return ids.map((id) => plain(of(id)));
  }, ids);

const ids = (letter, list) => list.map((_, at) => `${letter}${at}`);

function assertClose(found, wanted, what) {
  const [ours, theirs] = [wanted.flat(), found.flat()];
  const isClose = ours.length === theirs.length && ours.every((value, at) => Math.abs(value - theirs[at]) <= 1.5);
  assert.ok(isClose, `${what}: ${theirs} is not ${ours}`);
}

for (const file of [
  "examples/clusters.gdl",
  "examples/shapes.gdl",
  "examples/flow-chart.gdl",
  "tests/archive/looks.dot",
]) {
  scenario(`draw.io has the geometry of ${file}`, {}, async ({ page, run, look }) => {
    const layout = JSON.parse(run([inProject(file), "-T", "json", "-o", "-"]));
    const diagram = run([inProject(file), "-T", "drawio", "-o", "-"]);
    await load(page, diagram);
    await look(`drawio-${file.replace(/.*\//, "")}`);
    const items = [...layout.nodes, ...layout.subgraphs];
    const cells = await states(page, [...ids("n", layout.nodes), ...ids("s", layout.subgraphs)]);
    for (const [at, { title, x, y, width, height }] of items.entries()) {
      assertClose(cells[at].box, [x, y, width, height], title);
    }
    const isFrame = (title) => layout.subgraphs.some((frame) => frame.title === title);
    const lines = await states(page, ids("e", layout.edges));
    for (const [at, { source, target, points, label }] of layout.edges.entries()) {
      // An edge that a box cuts short goes on to its node.
      if (isFrame(source) || isFrame(target)) continue;
      const compared = diagram.includes("curved=1") ? (all) => [all[0], all.at(-1)] : (all) => all;
      assertClose(compared(lines[at].points), compared(points), `${source} to ${target}`);
      if (label) assertClose(lines[at].label, [label.x + label.width / 2, label.y + label.height / 2], label.text);
    }
  });
}

const FRAMED = "digraph { subgraph cluster { a -> b } b -> c }";

scenario("edges follow a node or a frame that is moved", { "a.dot": FRAMED }, async ({ page, run }) => {
  await load(page, run(["a.dot", "-T", "drawio", "-o", "-"]));
  const before = await states(page, ["e0", "e1"]);
  await page.evaluate(() => {
    graph.moveCells([graph.getModel().getCell("s0")], 200, 0);
    graph.moveCells([graph.getModel().getCell("n2")], 0, 100);
  });
  const after = await states(page, ["e0", "e1"]);
  const moved = ([x, y], right, down) => [x + right, y + down];
  assertClose(
    after[0].points,
    before[0].points.map((point) => moved(point, 200, 0)),
    "inside the frame",
  );
  assertClose(after[1].points[0], moved(before[1].points[0], 200, 0), "the source");
  assertClose(after[1].points.at(-1), moved(before[1].points.at(-1), 0, 100), "the target");
});

scenario("text stays text in draw.io", { "a.gdl": awkwardGraph() }, async ({ page, run, look }) => {
  await load(page, run(["a.gdl", "-T", "drawio", "-o", "-"]));
  await look("drawio-text");
  for (const letter of ["n", "e"]) {
    const shown = await page.evaluate(
      (ids) => {
        const label = (id) => graph.view.getState(graph.getModel().getCell(id)).text.node;
        const lines = (node) => [...(node.querySelector('[style^="white-space:pre"]')?.children ?? [node])];
        return ids.map((id) => lines(label(id)).map((line) => line.textContent));
      },
      ids(letter, AWKWARD),
    );
    assert.deepEqual(
      shown,
      AWKWARD.map((label) => label.split("\n")),
    );
  }
});
