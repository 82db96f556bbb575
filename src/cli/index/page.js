// The index of an archive. It makes cards only for what has been scrolled to, so its start does not grow with the files.

/**
 * @typedef {{ line: number | null, column: number | null, message: string, hint?: string }} Remark
 * @typedef {[format: string, address: string, bytes: number]} Output
 * @typedef {{ outputs: Output[], thumbnail: string | null, nodes: number, edges: number, width: number, height: number }} Product
 * @typedef {{ name: string, folder: string, path?: string, errors: Remark[], warnings: Remark[], notes: Remark[], product?: Product }} Entry
 * @typedef {{ entry: Entry, line: string }} Hit A file that is listed, and the line of a label that matched, if one did.
 */

const CARDS_AT_ONCE = 60;
/** More failures than this would push the pictures out of sight; the filter shows them all. */
const FAILURES_ON_TOP = 5;
/** How many characters of a matching line are shown on each side of the match. */
const CONTEXT = 40;
/** The formats that a browser shows, the best first. */
const SHOWN_FORMATS = ["html", "svg", "pdf", "png"];

/** @type {Record<string, (entry: Entry) => boolean>} */
const FILTERS = {
  all: () => true,
  failed: (entry) => !entry.product,
  warned: (entry) => entry.warnings.length > 0,
  noted: (entry) => entry.notes.length > 0,
};

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {{ title: string, files: Entry[] }} */
const { title, files } = JSON.parse(byId("files").textContent ?? "");
const search = /** @type {HTMLInputElement} */ (byId("search"));
const filter = /** @type {HTMLSelectElement} */ (byId("filter"));

/** @type {string[] | undefined} For each file, the lines of its labels. They are read at the first search. */
let words;
/** @type {string | undefined} */
let chosenFolder;
/** @type {Iterator<HTMLElement>} */
let pending = [].values();

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 */
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/**
 * @param {number} count
 * @param {string} noun
 */
function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** @param {number} bytes */
function fileSize(bytes) {
  return bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

/** What was typed, in any letter case. */
function pattern() {
  const wanted = search.value.trim();
  return wanted ? new RegExp(wanted.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"), "i") : undefined;
}

/** @param {string} text */
function marked(text) {
  const found = pattern()?.exec(text);
  if (!found) return [text];
  return [text.slice(0, found.index), element("mark", {}, found[0]), text.slice(found.index + found[0].length)];
}

/**
 * The line round the first match, or nothing.
 * @param {string} text
 * @param {RegExp} wanted
 */
function matchingLine(text, wanted) {
  const found = wanted.exec(text);
  if (!found) return "";
  const end = found.index + found[0].length;
  const before = text.slice(Math.max(0, found.index - CONTEXT), found.index);
  return before.slice(before.lastIndexOf("\n") + 1) + found[0] + text.slice(end, end + CONTEXT).split("\n")[0];
}

/** @returns {Hit[]} */
function hits() {
  const wanted = pattern();
  if (wanted && document.readyState !== "loading") words ??= JSON.parse(byId("words").textContent ?? "");
  return files.flatMap((entry, index) => {
    if (!FILTERS[filter.value](entry)) return [];
    const line = wanted ? matchingLine(words?.[index] ?? "", wanted) : "";
    return !wanted || line || wanted.test(`${entry.folder}/${entry.name}`) ? [{ entry, line }] : [];
  });
}

/** @param {Remark} remark */
function remarkLine({ line, column, message, hint }) {
  const text = line === null ? message : `Line ${line}, column ${column}: ${message}`;
  return element("p", {}, text, hint ? element("small", {}, ` (${hint})`) : "");
}

/** @param {Entry} entry */
function failure({ path, name, errors }) {
  const heading = element("h3", {}, ...marked(path ?? name));
  return element("article", { className: "failure" }, heading, ...errors.map(remarkLine));
}

/**
 * @param {Hit} hit
 * @param {Product} product
 */
function card({ entry, line }, { outputs, thumbnail, nodes, edges, width, height }) {
  const shown = SHOWN_FORMATS.flatMap((wanted) => outputs.filter(([format]) => format === wanted));
  const [, href] = shown[0] ?? outputs[0];
  const image = thumbnail ? element("img", { loading: "lazy", alt: "", src: thumbnail }) : "";
  const links = outputs.map(([format, href, bytes]) =>
    element("span", {}, element("a", { href }, format), " ", element("small", {}, fileSize(bytes))),
  );
  const figures = `${counted(nodes, "node")}, ${counted(edges, "edge")}, ${width}\u00a0×\u00a0${height}`;
  const remarks = [...entry.warnings, ...entry.notes];
  const kinds = [
    entry.warnings.length ? counted(entry.warnings.length, "warning") : "",
    entry.notes.length ? "something left out" : "",
  ];
  const summary = element("summary", {}, kinds.filter(Boolean).join(", "));
  return element(
    "article",
    {},
    element("a", { className: "picture", href, tabIndex: -1, ariaHidden: "true" }, image),
    element("h3", {}, element("a", { href }, ...marked(entry.name))),
    line ? element("p", { className: "match" }, ...marked(line)) : "",
    element("p", { className: "figures" }, figures),
    element("p", { className: "outputs" }, ...links),
    remarks.length ? element("details", {}, summary, ...remarks.map(remarkLine)) : "",
  );
}

/** @param {string} folder */
function folderName(folder) {
  return folder || "Top folder";
}

/**
 * The failures, then the pictures folder by folder.
 * @param {Hit[]} listed
 */
function* elements(listed) {
  const failed = listed.filter(({ entry }) => !entry.product);
  const most = filter.value === "failed" || pattern() ? failed.length : FAILURES_ON_TOP;
  if (failed.length > 0) yield element("h2", {}, `${counted(failed.length, "file")} failed`);
  for (const { entry } of failed.slice(0, most)) yield failure(entry);
  if (failed.length > most) {
    const onclick = () => {
      filter.value = "failed";
      show();
    };
    yield element("p", { className: "nothing" }, element("button", { type: "button", onclick }, "Show all failures"));
  }
  for (const [folder, members] of byFolder(listed.filter(({ entry }) => entry.product))) {
    yield element("h2", {}, folderName(folder));
    for (const hit of members) if (hit.entry.product) yield card(hit, hit.entry.product);
  }
  if (listed.length === 0) yield element("p", { className: "nothing" }, "No file matches.");
}

/** @param {Hit[]} listed */
function byFolder(listed) {
  /** @type {Map<string, Hit[]>} */
  const folders = new Map();
  for (const hit of listed) {
    const members = folders.get(hit.entry.folder) ?? [];
    members.push(hit);
    folders.set(hit.entry.folder, members);
  }
  return folders;
}

/**
 * @param {string | undefined} folder
 * @param {number} count
 */
function folderButton(folder, count) {
  const onclick = () => {
    chosenFolder = folder;
    show();
  };
  const name = element("span", {}, folder === undefined ? "All folders" : folderName(folder));
  const properties = { type: /** @type {const} */ ("button"), ariaPressed: String(folder === chosenFolder), onclick };
  return element("button", properties, name, element("small", {}, count.toLocaleString("en")));
}

const nearEnd = new IntersectionObserver((seen) => seen.some((each) => each.isIntersecting) && showMore(), {
  root: document.querySelector("main"),
  rootMargin: "800px",
});

function showMore() {
  nearEnd.disconnect();
  for (let count = 0; count < CARDS_AT_ONCE; count++) {
    const next = pending.next();
    if (next.done) return;
    byId("list").append(next.value);
  }
  nearEnd.observe(byId("more"));
}

function show() {
  const all = hits();
  const folders = byFolder(all);
  if (chosenFolder !== undefined && !folders.has(chosenFolder)) chosenFolder = undefined;
  const listed = chosenFolder === undefined ? all : (folders.get(chosenFolder) ?? []);
  byId("folders").replaceChildren(folderButton(undefined, all.length));
  for (const [folder, members] of folders) byId("folders").append(folderButton(folder, members.length));
  const whole = counted(files.length, "file");
  byId("count").textContent =
    listed.length < files.length ? `${listed.length.toLocaleString("en")} of ${whole}` : whole;
  byId("list").replaceChildren();
  document.querySelector("main")?.scrollTo(0, 0);
  pending = elements(listed);
  showMore();
}

document.title = title;
byId("title").textContent = title;
search.addEventListener("input", show);
filter.addEventListener("change", show);
// Words may have been typed before the labels were read, or the browser may have put back those of the last visit.
window.addEventListener(
  "pageshow",
  ({ persisted }) => !persisted && (search.value || filter.value !== "all") && show(),
);
document.addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.target === search) return;
  event.preventDefault();
  search.select();
});
show();
