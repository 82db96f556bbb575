//! What became of each input, and `--report`, which writes that as JSON.

use std::io::{self, Write};
use std::path::PathBuf;

use super::json;
use super::naming::Target;
use super::receipt::Facts;
use super::report::{Policy, Report};
use crate::{Counts, Diagnostic};

pub(super) struct Fate {
    pub file: PathBuf,
    /// The folders that `--out-dir` mirrors for it.
    pub below: PathBuf,
    pub status: Status,
    pub diagnostics: Vec<Diagnostic>,
    pub notes: Vec<Diagnostic>,
    pub product: Option<Product>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Status {
    Done,
    Skipped,
    Failed,
}

/// The outputs of a graph, whether this run wrote them or kept them.
#[derive(Clone)]
pub(super) struct Product {
    pub outputs: Vec<Target>,
    pub facts: Facts,
    pub left_out: Counts,
    pub thumbnail: Option<PathBuf>,
    /// What the index searches, a line for each.
    pub words: String,
}

impl Fate {
    pub fn new(file: PathBuf, below: PathBuf, report: &Report, product: Option<Product>) -> Self {
        let status = if report.failed {
            Status::Failed
        } else if report.skipped {
            Status::Skipped
        } else {
            Status::Done
        };
        let (diagnostics, notes) = (report.diagnostics.clone(), report.notes.clone());
        Self { file, below, status, diagnostics, notes, product: product.filter(|_| !report.failed) }
    }

    fn json(&self, policy: Policy) -> String {
        let status = match self.status {
            Status::Done => "done",
            Status::Skipped => "skipped",
            Status::Failed => "failed",
        };
        let outputs = self.product.iter().flat_map(|product| &product.outputs);
        let outputs = json::list(outputs.map(|target| json::path(&target.path)));
        let (problems, notes) =
            (json::problems(&self.diagnostics, policy), json::list(self.notes.iter().map(json::diagnostic)));
        let Counts { nodes, edges } = self.product.as_ref().map(|product| product.left_out).unwrap_or_default();
        let facts = self.product.as_ref().map(|product| &product.facts);
        let [width, height, crossings] = [
            facts.map(|facts| json::number(facts.width)),
            facts.map(|facts| json::number(facts.height)),
            facts.and_then(|facts| facts.crossings).map(|crossings| crossings.to_string()),
        ]
        .map(|figure| figure.unwrap_or("null".into()));
        [
            format!(r#"{{"file": {}, "status": "{status}", "outputs": {outputs}, {problems}"#, json::path(&self.file)),
            format!(r#""notes": {notes}, "left_out": {{"nodes": {nodes}, "edges": {edges}}}"#),
            format!(r#""width": {width}, "height": {height}, "crossings": {crossings}}}"#),
        ]
        .join(", ")
    }
}

/// `orphans` are outputs whose input is gone.
pub(super) fn write(fates: &[Fate], orphans: &[PathBuf], policy: Policy, out: &mut dyn Write) -> io::Result<()> {
    write!(out, r#"{{"version": 1, "files": ["#)?;
    for (index, fate) in fates.iter().enumerate() {
        write!(out, "{}\n{}", if index == 0 { "" } else { "," }, fate.json(policy))?;
    }
    writeln!(out, "\n], \"orphans\": {}}}", json::list(orphans.iter().map(|output| json::path(output))))
}
