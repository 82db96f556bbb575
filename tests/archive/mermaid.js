// Our flowcharts in Mermaid itself.

import assert from "node:assert/strict";
import { AWKWARD, awkwardGraph, inPackage, inProject, scenario } from "./harness.js";

async function render(page, chart, htmlLabels = false) {
  await page.setContent('<div id="view"></div>');
  await page.addScriptTag({ path: inPackage("mermaid/dist/mermaid.min.js") });
  await page.evaluate(
    async ([chart, htmlLabels]) => {
      mermaid.initialize({ startOnLoad: false, htmlLabels });
      document.getElementById("view").innerHTML = (await mermaid.render("chart", chart)).svg;
    },
    [chart, htmlLabels],
  );
}

/** Mermaid wraps lines as it likes, so blanks do not count. */
const squeezed = (texts) =>
  texts
    .map((text) => text.replace(/\s/g, ""))
    .filter(Boolean)
    .sort();
const texts = async (page, selector) => squeezed(await page.locator(selector).allTextContents());

for (const file of [
  "examples/clusters.gdl",
  "examples/shapes.gdl",
  "examples/flow-chart.gdl",
  "tests/archive/looks.dot",
]) {
  scenario(`Mermaid has all of ${file}`, {}, async ({ page, run, look }) => {
    const layout = JSON.parse(run([inProject(file), "-T", "json", "-o", "-"]));
    await render(page, run([inProject(file), "-T", "mermaid", "-o", "-"]));
    await look(`mermaid-${file.replace(/.*\//, "")}`);
    assert.deepEqual(await texts(page, ".node"), squeezed(layout.nodes.map(({ label }) => label)));
    assert.equal(await page.locator(".cluster").count(), layout.subgraphs.length);
    assert.equal(await page.locator(".flowchart-link").count(), layout.edges.length);
  });
}

for (const labels of ["svg", "html"]) {
  scenario(
    `text stays text in Mermaid's ${labels} labels`,
    { "a.gdl": awkwardGraph() },
    async ({ page, run, look }) => {
      await render(page, run(["a.gdl", "-T", "mermaid", "-o", "-"]), labels === "html");
      await look(`mermaid-text-${labels}`);
      assert.deepEqual(await texts(page, ".node"), squeezed([...AWKWARD, "last"]));
      assert.deepEqual(await texts(page, "g.edgeLabel"), squeezed(AWKWARD));
      assert.equal(await page.locator("#view :is(img, a, em, strong, code, li, math, i)").count(), 0);
    },
  );
}
