// The one rule, over random sequences of actions: what the page shows, says and hands back follows from one state, and
// equals what the command gives for it.
//
// One tab does each action when the last has had its effect. Another does several in one instant, while the answers
// of its server overtake each other. GDLKIT_SEEDS=0..100 tries more sequences.

import assert from "node:assert/strict";
import { setTimeout as delay } from "node:timers/promises";
import { scenario } from "./harness.js";

const [FIRST_SEED, END_SEED] = (process.env.GDLKIT_SEEDS ?? "0..3").split("..").map(Number);
const BURSTS = 6;
const MOST_IN_A_BURST = 4;
const FILES = ["pass-9.gdl", "pass-10.gdl"];
const NODES = [..."abcdefghijklmnopqr"].map((letter) => letter.repeat(2));
/** A subgraph is its title, its state and its members. */
const TREE = [
  ["S", "folded", ["aa", "bb", ["T", "folded", ["cc", "dd", "ee"]]]],
  ["U", "clustered", ["ff", "gg", ["V", "folded", ["hh", "ii"]]]],
  ["W", "folded", ["jj", "kk", "ll"]],
  ...NODES.slice(12),
];
const ORIENTATIONS = ["top_to_bottom", "left_to_right", "bottom_to_top"];

/** Gives whole numbers below a bound. */
function dice(seed) {
  let state = seed + 1;
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((Math.imul(state ^ (state >>> 15), 2246822519) >>> 0) / (2 ** 32 / bound));
  };
}

function randomEdges(below, count) {
  return Array.from({ length: count }, () => [NODES[below(18)], NODES[below(18)], below(4) === 0 ? 2 : 1]);
}

const leavesOf = (item) => (Array.isArray(item) ? item[2].flatMap(leavesOf) : [item]);

/** A file that has only what the view keeps, in the states that it gives. With no view, the whole file. */
function fileFor(edges, { folds = [], without = [], only = null, classes = [] } = {}) {
  const kept = new Set();
  const write = (item, isWhole) => {
    const [title, own, members] = Array.isArray(item) ? item : [item];
    if (without.includes(title)) return "";
    if (!members) return isWhole || only.includes(title) ? kept.add(title) && `node: { title: "${title}" }\n` : "";
    const state = new Map(folds).get(title) ?? own;
    const isAskedFor = () => state === "folded" && visibleLeaves(item).some((leaf) => only.includes(leaf));
    const inside = members.map((member) => write(member, isWhole || isAskedFor())).join("");
    return inside && `graph: { title: "${title}" status: ${state}\n${inside}}\n`;
  };
  const visibleLeaves = (item) => leavesOf([0, 0, item[2].filter((member) => !without.includes([member].flat()[0]))]);
  const nodes = TREE.map((item) => write(item, only === null)).join("");
  const hides = new Map(classes).get(2) === false;
  const left = edges.filter(([from, to, kind]) => kept.has(from) && kept.has(to) && !(only && hides && kind === 2));
  const entries = left.map(([from, to, kind]) => `edge: { source: "${from}" target: "${to}" class: ${kind} }\n`);
  return `graph: { ${hides ? "hidden: 2" : ""}\n${nodes}${entries.join("")}}\n`;
}

/** A few actions that belong together. `fresh` gives a node that has not been searched for yet. */
function randomActions(below, fresh) {
  const keys = (...names) => names.map((name) => ["key", name]);
  const onNode = (...names) => [["search", fresh()], ...keys(...names)];
  const choices = [
    () => onNode("h"),
    () => onNode("f"),
    () => onNode("Enter"),
    () => onNode("Enter", ["Enter", "f", "h"][below(3)]),
    () => onNode("i", "o"),
    () => [...onNode("p"), ["search", NODES[below(18)]]],
    () => [["set", "[name=orientation]", ORIENTATIONS[below(3)]]],
    () => [["set", "[name=xspace]", String(25 + below(30))]],
    () => [["set", "#class-2", below(2) === 0]],
    () => keys("]"),
    () => keys("["),
    () => keys("r"),
    () => keys("Backspace"),
    () => keys("Backspace", "Backspace"),
  ];
  return choices[below(choices.length)]();
}

/** All that the page shows and says of its state. */
function told(user) {
  return user.page.evaluate(() => {
    const { depth, selected, plan } = history.state;
    const one = (selector) => document.querySelector(selector);
    const sorted = Object.entries(plan.view).map(([name, value]) => [
      name,
      name === "paths" ? value : (value?.toSorted?.() ?? value),
    ]);
    return {
      state: { depth, view: Object.fromEntries(sorted) },
      selected: [
        selected,
        viewer.selected?.title,
        new URLSearchParams(location.hash.slice(1)).get("node") ?? undefined,
      ],
      file: [document.title.split(" ")[0], one("#files select").value],
      fileNumber: Number(new URLSearchParams(location.hash.slice(1)).get("file") ?? 1),
      controls: [one("[name=orientation]").value, one("#class-2").checked, !one("#back").disabled],
      chips: one("#chips").textContent,
      figures: one("#figures").textContent,
      isFresh: one("#layout > .note").hidden,
      places: viewer.scene.nodes
        .filter((node) => node.kind === "node")
        .map(({ title, place }) => [title, place[0]])
        .sort(),
    };
  });
}

/** `exported` is the layout that the page has handed back. */
function checkAgainstCommand(user, page, exported, edges) {
  const { view, depth } = page.state;
  const set = new Map(view.set);
  assert.equal(new Set(page.selected).size, 1, String(page.selected));
  assert.deepEqual([...page.file, page.fileNumber], [FILES[view.file], FILES[view.file], view.file + 1]);
  const showsClass = new Map(view.classes).get(2) ?? true;
  assert.deepEqual(page.controls, [set.get("orientation") ?? ORIENTATIONS[0], showsClass, depth > 0]);
  assert.equal(/Showing/.test(page.chips), view.only !== null);
  assert.equal(/aths? from/.test(page.chips), view.paths !== null);

  user.write("alone.txt", fileFor(edges[view.file], view));
  const wanted = JSON.parse(user.layoutOf("alone.txt", ...view.set.flatMap((pair) => ["--set", pair.join("=")])));
  const given = JSON.parse(exported);
  const outline = ({ nodes, edges, subgraphs }) => [
    [...nodes, ...subgraphs].map(({ title, parent }) => [title, parent]),
    edges.map(({ source, target }) => [source, target]),
  ];
  assert.deepEqual(outline(given), outline(wanted));
  if (page.isFresh) assert.deepEqual(given, wanted);
  assert.deepEqual(page.places, given.nodes.map(({ title, x }) => [title, x]).sort());
  assert.match(page.figures, new RegExp(`^${given.nodes.length} nodes? · ${given.edges.length} edge`));
}

for (let seed = FIRST_SEED; seed < END_SEED; seed++) {
  scenario(`random actions, slow and quick, leave one state: seed ${seed}`, {}, async (quick) => {
    const [below, lag] = [dice(seed), dice(~seed)];
    const common = [...randomEdges(below, 22), ["mm", "nn", 2]];
    const edges = FILES.map(() => [...common, ...randomEdges(below, 2)]);
    for (const [at, file] of FILES.entries()) quick.write(file, fileFor(edges[at]));
    await quick.view(".");
    const slow = await quick.twin();
    await slow.page.emulateMedia({ reducedMotion: "reduce" });
    await quick.page.route(/\/(step|layout|search)$/, (route) =>
      delay(lag(60)).then(() => route.continue().catch(() => {})),
    );

    const [unsought, done] = [[...NODES], []];
    const fresh = () => unsought.splice(below(unsought.length), 1)[0];
    for (let burst = 0; burst < BURSTS && unsought.length >= MOST_IN_A_BURST; burst++) {
      const actions = Array.from({ length: 1 + below(MOST_IN_A_BURST) }, () => randomActions(below, fresh)).flat();
      done.push(actions.map((action) => action.slice(1).join("=")).join(" "));
      try {
        const exported = await quick.exported(...actions);
        for (const action of actions) {
          await slow.atOnce(action);
          await slow.rest();
        }
        await quick.rest();
        const page = await told(quick);
        checkAgainstCommand(quick, page, exported, edges);
        const { state, chips } = await told(slow);
        assert.deepEqual([page.state, page.chips], [state, chips]);

        const interlude = ["reload", "save", "browser's Back", ""][below(4)];
        done.push(interlude);
        if (interlude === "reload") {
          await quick.page.reload();
          await quick.rest();
          assert.deepEqual(await told(quick), page);
        } else if (interlude === "save") {
          edges[state.view.file].push(...randomEdges(below, 1));
          quick.write(FILES[state.view.file], fileFor(edges[state.view.file]));
        } else if (interlude && state.depth > 0) {
          for (const user of [quick, slow]) await user.page.goBack();
        }
        for (const user of interlude ? [quick, slow] : []) {
          const handedBack = await user.exported();
          checkAgainstCommand(user, await told(user), handedBack, edges);
        }
      } catch (error) {
        throw new Error(`after ${done.filter(Boolean).join("; ")}\n${error.message}`, { cause: error });
      }
    }
  });
}
