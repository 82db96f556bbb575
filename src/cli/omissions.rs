//! Tells the user what of an input its outputs lack.

use std::collections::HashSet;

use super::console::counted;
use super::receipt::Facts;
use crate::support::diagnostic::quoted;
use crate::{Counts, Diagnostic, Drawing, Fold, Format, Graph, Selection};

/// The titles of the subgraphs that hold something, but for those whose state the user has chosen.
pub(super) struct Subgraphs(HashSet<String>);

impl Subgraphs {
    pub fn of(graph: &Graph, selection: &Selection) -> Self {
        let parents: HashSet<_> = graph.items().filter_map(|(_, item)| item.parent).collect();
        let titles = parents.into_iter().map(|parent| &graph.subgraphs[parent as usize].node.title);
        Self(titles.filter(|&title| selection.folds.iter().all(|(chosen, _)| chosen != title)).cloned().collect())
    }

    /// In words, those that the drawing shows only as summaries.
    pub fn folded_in(&self, drawing: &Drawing) -> Option<String> {
        let mut folded = drawing.graph.node_titles().filter(|title| self.0.contains(*title));
        let first = folded.next()?;
        Some(match folded.count() {
            0 => format!("the subgraph {} is folded into one node", quoted(first)),
            others => format!("{} subgraphs are folded, such as {}", others + 1, quoted(first)),
        })
    }
}

/// The one note on all nodes and edges that are folded, hidden or cut away.
pub(super) fn of_items(facts: &Facts, left_out: Counts, selection: &Selection) -> Option<Diagnostic> {
    let share = |lacking, whole, noun| (lacking > 0).then(|| format!("{lacking} of {}", counted(whole, noun)));
    let shares = [share(left_out.nodes, facts.whole.nodes, "node"), share(left_out.edges, facts.whole.edges, "edge")];
    let shares = Vec::from_iter(shares.into_iter().flatten());
    let lack = (!shares.is_empty()).then(|| format!("the output lacks {}", shares.join(" and ")));
    let message = Vec::from_iter(facts.folded.clone().into_iter().chain(lack)).join("; ");

    let Selection { roots, leaves, depth, folds, merge_edges, .. } = selection;
    let is_cut = roots.len() + leaves.len() > 0 || depth.is_some() || *merge_edges;
    let hint = if is_cut || folds.iter().any(|&(_, fold)| fold == Fold::Folded) {
        "--show-all keeps everything but what --root, --leaf, --depth, --fold and --merge-edges take away"
    } else if facts.folded.is_some() {
        "--show-all keeps everything; --unfold opens all subgraphs, and --open TITLE one"
    } else {
        "the file folds or hides them; --show-all keeps everything"
    };
    (!message.is_empty()).then(|| Diagnostic::warning(message).with_hint(hint))
}

pub(super) fn of_attributes(format: Format, unsaid: &[String]) -> Option<Diagnostic> {
    (!unsaid.is_empty()).then(|| Diagnostic::warning(format!("-T {} leaves out: {}", format.name(), unsaid.join(", "))))
}
