//! The worst paths as text and as JSON.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

use crate::output::buffer::Buffer;
use crate::stack::{Doubt, Routine, Step, Subject, WorstPath};
use crate::support::printable::printable;

/// How many functions are named for each reason to doubt a figure.
const NAMED: usize = 20;
/// A root with a wider name has its doubts on the next line, so that the columns hold.
const WIDEST_NAME: usize = 48;
/// The longest round of a recursion that is shown once with its number.
const LONGEST_ROUND: usize = 16;

/// A table of the roots if there may be several, the deepest path, and the doubts of all.
pub(super) fn text(paths: &[WorstPath], with_table: bool) -> String {
    let mut text = String::new();
    if with_table || paths.len() > 1 {
        write_table(paths, &mut text);
    }
    if let Some(deepest) = paths.iter().rev().max_by_key(|path| path.bytes) {
        write_path(deepest, &mut text);
    }
    write_doubts(paths, &mut text);
    text
}

/// "128 bytes", "at least 128 bytes" or "about 128 bytes".
pub(super) fn figure(path: &WorstPath) -> String {
    let reservation = match (path.is_exact(), path.is_lower_bound()) {
        (true, _) => "",
        (false, true) => "at least ",
        (false, false) => "about ",
    };
    format!("{reservation}{} bytes", path.bytes)
}

fn write_table(paths: &[WorstPath], text: &mut String) {
    let names: Vec<_> = paths.iter().map(|path| printable(&path.short_name()).into_owned()).collect();
    let fitting = names.iter().map(|name| name.width()).filter(|&width| width <= WIDEST_NAME);
    let width = fitting.fold("root".len(), usize::max);
    _ = writeln!(text, "{:>10}  {:width$}  doubts", "bytes", "root");
    for (path, name) in paths.iter().zip(names) {
        let mut kinds: Vec<_> = path.doubts.iter().map(|(doubt, _)| doubt.kind().replace('_', " ")).collect();
        kinds.dedup();
        let doubts = if kinds.is_empty() { "none".into() } else { kinds.join(", ") };
        let gap = match width.checked_sub(name.width()) {
            Some(blanks) => " ".repeat(blanks),
            None => format!("\n{:>10}  {:width$}", "", ""),
        };
        _ = writeln!(text, "{:>10}  {name}{gap}  {doubts}", path.bytes);
    }
    text.push('\n');
}

fn write_path(path: &WorstPath, text: &mut String) {
    _ = writeln!(text, "Worst stack path from {}: {}\n", printable(&path.short_name()), figure(path));
    _ = writeln!(text, "{:>10}{:>10}  function", "frame", "total");
    let mut rest = &path.steps[..];
    while !rest.is_empty() {
        let (length, rounds) = recursion_at_start(rest).unwrap_or((1, 1));
        for Step { routine, total, .. } in &rest[..length] {
            let bytes = routine.bytes.map_or("?".into(), |bytes| bytes.to_string());
            let raised = overruled(routine).map(|bytes| format!(", {bytes} by GCC")).unwrap_or_default();
            _ = writeln!(text, "{bytes:>10} {total:>9}  {}{raised}", printable(&with_file(routine)));
        }
        if rounds > 1 {
            let (first, last) = (rest[length - 1].total, rest[length * rounds - 1].total);
            let what = if length == 1 { "the same".into() } else { format!("the last {length}") };
            _ = writeln!(text, "{:>10} {last:>9}  ... {what}, {} more times", last - first, rounds - 1);
        }
        rest = &rest[length * rounds..];
    }
}

/// The length of a round of calls that the steps start with three times or more, and the number of rounds.
fn recursion_at_start(steps: &[Step]) -> Option<(usize, usize)> {
    let rounds = |length: usize| {
        let is_like_first = |round: &&[Step]| round.iter().zip(steps).all(|(step, first)| step.id == first.id);
        (length, steps.chunks_exact(length).take_while(is_like_first).count())
    };
    (1..=LONGEST_ROUND).map(rounds).find(|&(_, rounds)| rounds > 2)
}

/// GCC's figure for the frame, if a larger one counts.
fn overruled(routine: &Routine) -> Option<u64> {
    routine.gcc_bytes().filter(|&bytes| Some(bytes) < routine.bytes)
}

fn with_file(routine: &Routine) -> String {
    let name = routine.short_name();
    match routine.short_file() {
        Some(file) if name == routine.name => format!("{name} ({file})"),
        _ => name,
    }
}

fn write_doubts(paths: &[WorstPath], text: &mut String) {
    let mut doubts: BTreeMap<Doubt, BTreeSet<String>> = BTreeMap::new();
    for (doubt, subject) in paths.iter().flat_map(|path| &path.doubts) {
        doubts.entry(*doubt).or_default().insert(match subject {
            Subject::Function(routine) => routine.short_name(),
            Subject::Graph(title) => (*title).to_owned(),
        });
    }
    *text += match paths {
        _ if doubts.is_empty() => return,
        [path] if path.is_lower_bound() => "\nThis is only a lower bound. The stack may grow deeper because of\n",
        [_] => "\nThis is not exact, because of\n",
        _ => "\nThe figures with doubts are not exact, because of\n",
    };
    for (doubt, names) in &doubts {
        let named: Vec<_> = names.iter().take(NAMED).map(|name| printable(name)).collect();
        let rest = (names.len() > NAMED).then(|| format!(" and {} more (--json names all)", names.len() - NAMED));
        _ = writeln!(text, "- {} {}{}", doubt.description(), named.join(", "), rest.unwrap_or_default());
    }
    let remedies: BTreeSet<_> = doubts.keys().filter_map(|doubt| doubt.remedy()).collect();
    remedies.into_iter().for_each(|remedy| _ = writeln!(text, "{remedy}"));
}

/// One line for each root.
pub(super) fn json(paths: &[WorstPath]) -> String {
    let mut out = Buffer::default();
    let comma = |index: usize| if index == 0 { "" } else { ", " };
    out.raw("{\"roots\": [");
    for (index, path) in paths.iter().enumerate() {
        out.raw(if index == 0 { "\n" } else { ",\n" }).raw("{\"root\": ").json(&path.title);
        out.raw(", \"name\": ").json(&path.name).raw(", \"bytes\": ").integer(path.bytes);
        out.raw(", \"exact\": ").raw(if path.is_exact() { "true" } else { "false" }).raw(", \"doubts\": [");
        for (index, (doubt, subject)) in path.doubts.iter().enumerate() {
            let (name, title) = match *subject {
                Subject::Function(routine) => (routine.name.as_str(), routine.title()),
                Subject::Graph(title) => (title, title),
            };
            out.raw(comma(index)).raw("{\"kind\": ").json(doubt.kind());
            out.raw(", \"function\": ").json(name).raw(", \"title\": ").json(title).raw("}");
        }
        out.raw("], \"path\": [");
        for (index, Step { routine, .. }) in path.steps.iter().enumerate() {
            out.raw(comma(index)).raw("{\"title\": ").json(routine.title()).raw(", \"name\": ").json(&routine.name);
            out.raw(", \"bytes\": ").integer(routine.bytes.unwrap_or(0));
            if let Some(bytes) = overruled(routine) {
                out.raw(", \"gcc_bytes\": ").integer(bytes);
            }
            if let Some(file) = &routine.file {
                out.raw(", \"file\": ").json(file);
            }
            out.raw("}");
        }
        out.raw("]}");
    }
    std::mem::take(&mut out.raw("\n]}\n").text)
}
