//! Holds the source to its plan: imports follow the pipeline, and no modules import each other in a circle.
//!
//! An import counts for the module that defines the item, through any re-exports. A module and those inside it are
//! one to the modules beside it, and may use each other freely. Test code is left out.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// Each room, and what it may import beside `support`.
const ROOMS: &[(&str, &str)] = &[
    ("support", ""),
    ("model", ""),
    ("input", "model"),
    ("select", "model"),
    ("layout", "model::settings"),
    ("measure", "model input::icons layout"),
    ("output", "model input::icons input::gdl::attributes layout measure"),
    ("drawing", "model input select layout measure output"),
    ("library", "model input select layout measure output drawing"),
    ("stack", "model input select"),
    ("tune", "model input select layout output drawing"),
    ("view", "model input select layout measure output drawing tune"),
    ("cli", "model input select layout measure output drawing stack tune view"),
];

/// Such as `input::gdl`; empty for the root.
type Name = Vec<String>;

#[derive(Debug, Default)]
struct Module {
    /// The paths that it names, as written.
    paths: Vec<Name>,
    /// What each `use` brings in, by its name there.
    aliases: BTreeMap<String, Name>,
    globs: Vec<Name>,
    items: BTreeSet<String>,
}

struct Crate(BTreeMap<Name, Module>);

/// Words and marks, without comments, strings and characters.
fn tokens(mut code: &str) -> Vec<&str> {
    let mut found = Vec::new();
    while let Some(first) = code.chars().next() {
        let past = |start: usize, end: &str| code[start..].find(end).map_or(code.len(), |at| start + at + end.len());
        let word = code.find(|next: char| !next.is_alphanumeric() && next != '_').unwrap_or(code.len());
        let (length, is_token) = match code.as_bytes() {
            [b'/', b'/', ..] => (past(0, "\n"), false),
            [b'r', b'#', b'#', b'"', ..] => (past(4, "\"##"), false),
            [b'r', b'#', b'"', ..] | [b'b', b'r', b'#', b'"', ..] => (past(word + 2, "\"#"), false),
            [b'r', b'"', ..] | [b'b', b'r', b'"', ..] => (past(word + 1, "\""), false),
            [b'"', ..] => {
                let mut end = 1;
                while code.as_bytes()[end] != b'"' {
                    end += if code.as_bytes()[end] == b'\\' { 2 } else { 1 };
                }
                (end + 1, false)
            }
            [b'\'', b'\\', ..] => (past(3, "'"), false),
            [b'\'', _, b'\'', ..] => (3, false),
            [b':', b':', ..] => (2, true),
            _ => (word.max(first.len_utf8()), !first.is_whitespace()),
        };
        found.extend(is_token.then(|| &code[..length]));
        code = &code[length..];
    }
    found
}

impl Module {
    fn read(code: &str) -> Self {
        let code = code.split("#[cfg(test)]\nmod tests {").next().unwrap();
        let (tokens, mut module) = (tokens(code), Self::default());
        let mut rest = &tokens[..];
        while let [first, tail @ ..] = rest {
            rest = match (*first, tail) {
                ("use", [next, ..]) if *next != "<" => module.read_use(Vec::new(), tail),
                ("crate" | "super", ["::", ..]) => {
                    let steps = rest.chunks(2).take_while(|pair| pair.get(1) == Some(&"::")).count();
                    module.paths.push(rest.iter().step_by(2).take(steps + 1).map(|word| word.to_string()).collect());
                    &rest[2 * steps..]
                }
                ("struct" | "enum" | "trait" | "type" | "fn" | "const" | "static", [name, ..]) => {
                    module.items.insert(name.to_string());
                    tail
                }
                _ => tail,
            };
        }
        module
    }

    /// Gives back what follows the tree of a `use`.
    fn read_use<'a>(&mut self, mut path: Name, tree: &'a [&'a str]) -> &'a [&'a str] {
        match tree {
            ["{", rest @ ..] => {
                let mut rest = rest;
                while rest[0] != "}" {
                    rest = if rest[0] == "," { &rest[1..] } else { self.read_use(path.clone(), rest) };
                }
                &rest[1..]
            }
            ["*", rest @ ..] => {
                self.paths.push(path.clone());
                self.globs.push(path);
                rest
            }
            [step, "::", rest @ ..] => {
                path.push(step.to_string());
                self.read_use(path, rest)
            }
            [last, "as", alias, rest @ ..] | [last @ alias, rest @ ..] => {
                path.extend((*last != "self").then(|| last.to_string()));
                let alias = if *alias == "self" { path.last().unwrap().clone() } else { alias.to_string() };
                // A macro is re-exported under its own name.
                if path != [alias.clone()] {
                    self.aliases.insert(alias, path.clone());
                }
                self.paths.push(path);
                rest
            }
            [] => tree,
        }
    }
}

impl Crate {
    fn read(source: &Path) -> Self {
        let (mut modules, mut waiting) = (BTreeMap::new(), vec![(source.to_owned(), Name::new())]);
        while let Some((folder, name)) = waiting.pop() {
            for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
                let stem = path.file_stem().unwrap().to_string_lossy().into_owned();
                let own = if stem == "mod" || stem == "lib" {
                    name.clone()
                } else {
                    [&name[..], std::slice::from_ref(&stem)].concat()
                };
                if stem == "tests" || stem == "main" {
                    continue;
                } else if path.is_dir() {
                    waiting.push((path, own));
                } else if path.extension().is_some_and(|ending| ending == "rs") {
                    modules.insert(own, Module::read(&fs::read_to_string(path).unwrap().replace('\r', "")));
                }
            }
        }
        Self(modules)
    }

    /// The module that `path` leads to from `start`, or that defines the item there. A path into another crate
    /// stays where it starts.
    fn resolve(&self, start: &Name, path: &[String]) -> Name {
        let Some((step, rest)) = path.split_first() else { return start.clone() };
        let (module, child) = (&self.0[start], [&start[..], std::slice::from_ref(step)].concat());
        match step.as_str() {
            "crate" => self.resolve(&Name::new(), rest),
            "self" => self.resolve(start, rest),
            "super" => self.resolve(&start[..start.len().saturating_sub(1)].to_vec(), rest),
            _ if self.0.contains_key(&child) => self.resolve(&child, rest),
            _ => match module.aliases.get(step).filter(|target| target[0] != *step) {
                Some(target) => self.resolve(start, &[&target[..], rest].concat()),
                None if module.items.contains(step) => start.clone(),
                None => {
                    let mut homes =
                        module.globs.iter().filter(|glob| glob[0] != *step).map(|glob| self.home(start, glob));
                    homes.find(|home| self.0[home].items.contains(step)).unwrap_or(start.clone())
                }
            },
        }
    }

    /// Where a glob leads; only one into a child or by `crate` or `super` can hold an item that is imported further.
    fn home(&self, start: &Name, glob: &Name) -> Name {
        let is_child = self.0.contains_key(&[&start[..], &glob[..1]].concat());
        if is_child || glob[0] == "crate" || glob[0] == "super" { self.resolve(start, glob) } else { start.clone() }
    }

    /// Each importing module with the defining one and the path as written, unless one lies in the other.
    fn imports(&self) -> impl Iterator<Item = (&Name, Name, String)> {
        let of_module = |(name, module): (_, &Module)| {
            module.paths.iter().map(|path| (name, self.resolve(name, path), path.join("::"))).collect::<Vec<_>>()
        };
        self.0.iter().flat_map(of_module).filter(|(from, to, _)| !from.starts_with(to) && !to.starts_with(from))
    }

    /// The imports between siblings that lie on a circle.
    fn circles(&self) -> Vec<String> {
        let mut links: BTreeMap<String, BTreeMap<String, String>> = BTreeMap::new();
        for (from, to, path) in self.imports() {
            let shared = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
            let [source, target] = [from, &to].map(|name| name[..=shared].join("::"));
            links.entry(source).or_default().entry(target).or_insert(format!("{} uses {path}", from.join("::")));
        }
        let reaches = |start: &String, goal: &String| {
            let (mut seen, mut waiting) = (BTreeSet::new(), vec![start]);
            while let Some(name) = waiting.pop() {
                waiting.extend(links.get(name).into_iter().flat_map(BTreeMap::keys).filter(|&next| seen.insert(next)));
            }
            seen.contains(goal)
        };
        let all =
            links.iter().flat_map(|(source, targets)| targets.iter().map(move |(target, why)| (source, target, why)));
        let on_circle = all.filter(|(source, target, _)| reaches(target, source));
        on_circle.map(|(source, target, why)| format!("{source} -> {target}: {why}")).collect()
    }

    fn against_the_pipeline(&self) -> Vec<String> {
        let is_allowed = |from: &Name, to: &Name| {
            let allowed = ROOMS.iter().find(|(room, _)| *room == from[0]).map_or("", |(_, allowed)| allowed);
            let starts_with = |part: &str| to.starts_with(&part.split("::").map(String::from).collect::<Name>());
            from[0] == to[0] || allowed.split(' ').chain(["support"]).any(starts_with)
        };
        let refused = self.imports().filter(|(from, to, _)| !is_allowed(from, to));
        refused.map(|(from, to, path)| format!("{} -> {}: {path}", from.join("::"), to.join("::"))).collect()
    }
}

fn project() -> Crate {
    Crate::read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"))
}

#[test]
fn imports_follow_the_pipeline() {
    let project = project();
    let mut rooms = project.0.keys().filter_map(|name| name.first());
    assert_eq!(rooms.find(|&name| ROOMS.iter().all(|(room, _)| room != name)), None, "a room that the plan lacks");
    let found = project.against_the_pipeline();
    assert!(found.is_empty(), "{}", found.join("\n"));
}

#[test]
fn no_modules_import_each_other_in_a_circle() {
    let found = project().circles();
    assert!(found.is_empty(), "{}", found.join("\n"));
}

#[test]
fn the_check_sees_through_re_exports() {
    let files = [
        ("", "pub use cli::run; pub use model::Graph;"),
        ("cli", "use crate::{self as all, Graph}; pub fn run() {}"),
        ("model", "pub use graph::*; pub use item::Node as Item;"),
        ("model graph", "use super::{Item}; pub struct Graph; const QUOTE: char = '\"'; // crate::cli::run"),
        ("model item", "pub struct Node(super::Graph); const S: &str = \"\\\\\"; fn f() { crate::run() }"),
    ];
    let module = |(name, code): (&str, &str)| (name.split_whitespace().map(String::from).collect(), Module::read(code));
    let project = Crate(files.into_iter().map(module).collect());
    assert_eq!(project.against_the_pipeline(), ["model::item -> cli: crate::run"]);
    let links: Vec<_> = project.circles().iter().map(|link| link.split(": ").next().unwrap().to_owned()).collect();
    assert_eq!(links, ["cli -> model", "model -> cli", "model::graph -> model::item", "model::item -> model::graph"]);
}
