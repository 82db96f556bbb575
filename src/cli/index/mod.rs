//! `--index`: one page for all that a run has written, which works without a server.
//!
//! The page holds a short record of each file, then its script, and only then the words to search. So it shows
//! before the browser has read those. Thumbnails are files of their own, which load as they come into view.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::fates::{Fate, Status};
use super::json;
use super::naming::Target;
use super::paths::address;
use super::report::Policy;
use crate::{Format, Graph};

pub(super) const PAGE: &str = "index.html";
const THUMBNAILS: &str = "index-thumbnails";

/// For the graph that has this output below `out_dir`.
pub(super) fn thumbnail(out_dir: &Path, output: &Path) -> Target {
    let below = output.strip_prefix(out_dir).unwrap_or(output);
    Target { format: Format::Png, path: thumbnails(out_dir).join(below).with_extension("png") }
}

pub(super) fn thumbnails(out_dir: &Path) -> PathBuf {
    out_dir.join(THUMBNAILS)
}

/// Each line of a title or label once, also of what is folded or hidden.
pub(super) fn words(graph: &Graph) -> String {
    let texts = graph.items().flat_map(|(_, item)| [&item.label.plain, &item.title]).chain([&graph.title]);
    let (lines, mut seen) = (texts.flat_map(|text| text.lines()).map(str::trim), FxHashSet::default());
    Vec::from_iter(lines.filter(|line| line.contains(char::is_alphanumeric) && seen.insert(*line))).join("\n")
}

pub(super) fn write(
    fates: &[Fate],
    title: &str,
    out_dir: &Path,
    policy: Policy,
    out: &mut dyn Write,
) -> io::Result<()> {
    // A file that was named twice has no outputs the second time.
    let listed = || fates.iter().filter(|fate| fate.product.is_some() || fate.status == Status::Failed);
    write!(out, "{}<style>\n{}</style>\n", include_str!("page.html"), include_str!("page.css"))?;
    write!(out, r#"<script id="files" type="application/json">{{"title": {}, "files": ["#, json::string(title))?;
    write_list(listed().map(|fate| record(fate, out_dir, policy)), out)?;
    write!(out, "]}}</script>\n<script>\n{{\n{}}}\n</script>\n", include_str!("page.js"))?;
    write!(out, r#"<script id="words" type="application/json">["#)?;
    write_list(listed().map(|fate| json::string(fate.product.as_ref().map_or("", |product| &product.words))), out)?;
    writeln!(out, "]</script>\n</html>")
}

fn write_list(items: impl Iterator<Item = String>, out: &mut dyn Write) -> io::Result<()> {
    items.enumerate().try_for_each(|(index, item)| write!(out, "{}\n{item}", if index == 0 { "" } else { "," }))
}

/// What the script knows as an `Entry`.
fn record(fate: &Fate, out_dir: &Path, policy: Policy) -> String {
    let link = |path: &Path| json::string(&address(out_dir, path));
    let name = json::path(fate.file.file_name().map_or(&*fate.file, Path::new));
    let (folder, notes) = (json::path(&fate.below), json::list(fate.notes.iter().map(json::diagnostic)));
    let mut record = format!(r#"{{"name": {name}, "folder": {folder}, "notes": {notes}, "#);
    record += &json::problems(&fate.diagnostics, policy);
    let Some(product) = &fate.product else { return record + &format!(r#", "path": {}}}"#, json::path(&fate.file)) };
    let output = |Target { format, path }: &Target| {
        format!(r#"["{}", {}, {}]"#, format.name(), link(path), fs::metadata(path).map_or(0, |file| file.len()))
    };
    let (outputs, facts) = (json::list(product.outputs.iter().map(output)), &product.facts);
    let thumbnail = product.thumbnail.as_deref().map_or("null".into(), link);
    record += &format!(r#", "product": {{"outputs": {outputs}, "thumbnail": {thumbnail}"#);
    record += &format!(r#", "nodes": {}, "edges": {}"#, facts.whole.nodes, facts.whole.edges);
    record + &format!(r#", "width": {}, "height": {}}}}}"#, facts.width.ceil(), facts.height.ceil())
}
