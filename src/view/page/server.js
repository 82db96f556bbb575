// Talks to `gdlkit view`. The types are those of state.rs, session.rs, report.rs and marks.rs.

/** @import { EdgeClass, SceneData } from "../../output/picture/html/script/scene.js" */

/** @typedef {"folded" | "boxed" | "clustered" | "unfolded" | "exclusive"} Fold */
/**
 * What the user has opened, hidden and set.
 * @typedef {object} View
 * @property {number} file
 * @property {[string, Fold][]} folds
 * @property {[number, boolean][]} classes
 * @property {string[] | null} only
 * @property {boolean} all
 * @property {string[]} without
 * @property {[string, string][]} set
 * @property {string[] | null} paths The titles between which paths are marked.
 */
/** @typedef {{do: string, title?: string, to?: string, side?: number}} Move A step that the server takes. */
/**
 * Where a step leads.
 * @typedef {object} Outcome
 * @property {View} view
 * @property {string | null} goal The title to select and to look at.
 * @property {string | null} remark
 * @property {boolean} isRelated Whether the graph is a state of the one that was shown before.
 */
/** @typedef {{title: string, name: string}} Named */
/** @typedef {Named & {state: Fold, isRegion: boolean}} Group A subgraph or a region. */
/**
 * @typedef {object} Part
 * @property {Group | null} group What it is the summary, the frame or the start of.
 * @property {Group | null} holder The subgraph round it, if that has no frame.
 * @property {number | null} size The nodes that it stands for.
 * @property {number[] | null} more Its neighbours outside the neighbourhood, on each side.
 */
/** @typedef {{place: string, message: string, hint: string | null, excerpt: string | null}} Problem */
/** @typedef {{total: number, first: Named[]}} Listing */
/**
 * @typedef {object} Changes
 * @property {string} since
 * @property {[string, "added" | "changed"][]} marks
 * @property {{added: number[], changed: number[]}} edgeMarks By the numbers of the scene's edges.
 * @property {Listing} added
 * @property {Listing} changed
 * @property {Listing} removed
 * @property {number} addedEdges
 * @property {number} changedEdges
 * @property {number} removedEdges
 * @property {string[]} others What else differs.
 */
/**
 * @typedef {object} Facts
 * @property {number} id
 * @property {View} view
 * @property {number} revision
 * @property {boolean} isFresh Whether the layout started from no other, and so is the one that the command gives.
 * @property {boolean} isCutOff
 * @property {string} title
 * @property {boolean} hasSource
 * @property {{crossings: number, width: number, height: number, length: number}} figures
 * @property {{nodes: number, edges: number, foldable: number, kept: number, hidden: number}} counts
 * @property {Part[]} parts By the ids of the scene's nodes.
 * @property {number} growth
 * @property {Named[]} alone
 * @property {Changes | null} changes
 * @property {Record<string, string>} values The attributes as the file has them.
 * @property {Problem[]} warnings
 * @property {{words: string, titles: string[], edges: number[]} | null} paths
 */
/** @typedef {{facts: Facts, classes: EdgeClass[], scene: SceneData}} Picture */
/** @typedef {{revision: number, errors: Problem[], activity: string | null}} Status */
/** @typedef {{name: string, help: string, usual: string, choices: string[] | null, range: number[] | null}} Attribute */
/**
 * @typedef {object} Setup
 * @property {string[]} files
 * @property {[string, Fold][]} folds
 * @property {string[]} formats
 * @property {{heading: string, rows: Attribute[]}[]} attributes
 */

/** Tells this page's requests from those of another tab. */
const PAGE_NAME = crypto.randomUUID();

/**
 * @param {string} route
 * @param {object} request
 */
export async function post(route, request) {
  const body = JSON.stringify({ page: PAGE_NAME, ...request });
  const response = await fetch(route, { method: "POST", body, keepalive: route === "cancel" }).catch(() => {
    throw new Error("The server of gdlkit view is no longer running");
  });
  if (response.ok) return response;
  const refusal = await response.json().catch(() => ({ message: response.statusText }));
  throw new Error(refusal.message);
}

/**
 * @param {string} route
 * @param {object} request
 */
export async function ask(route, request) {
  return (await post(route, request)).json();
}

/** @param {unknown} error */
export function messageOf(error) {
  const text = error instanceof Error ? error.message : String(error);
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/**
 * The order of their lists does not count.
 * @param {View} one
 * @param {View} other
 */
export function isSameView(one, other) {
  const keyOf = (/** @type {View} */ { file, all, paths, folds, classes, only, without, set }) => {
    const lists = [folds, classes, only, without, set].map((list) => list?.map((item) => JSON.stringify(item)).sort());
    return JSON.stringify([file, all, paths, lists]);
  };
  return keyOf(one) === keyOf(other);
}

/**
 * A map's pairs, with some set anew.
 * @template Key, Value
 * @param {[Key, Value][]} pairs
 * @param {[Key, Value][]} others
 */
export function overlaid(pairs, others) {
  return [...new Map([...pairs, ...others])];
}
