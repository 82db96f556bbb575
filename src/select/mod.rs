//! Graph to visible graph: cutting, folding, hiding and framing.

mod cut;
mod files;
mod fold;
mod frames;
mod hide;
mod outline;
mod parallel;
pub(crate) mod rebuild;
mod regions;
mod states;
mod unmet;

pub(crate) use frames::box_in;
pub(crate) use outline::Outline;
#[cfg(feature = "view")]
pub(crate) use {
    rebuild::{first_members, from_outside_in},
    regions::frame_title,
    states::states,
};

use crate::model::{Graph, UniqueTitles};
use crate::support::diagnostic::Diagnostic;

/// Which part of a graph is drawn, beyond what its own attributes fold and hide.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Selection {
    /// Shows every subgraph as a cluster, and folds no region.
    pub unfold: bool,
    /// Unfolds, and hides no edge class, no single, and neither all nodes nor all edges.
    pub show_all: bool,
    /// Makes like parallel edges one.
    pub merge_edges: bool,
    /// In a GCC call graph, frames the functions of each source file.
    pub frame_files: bool,
    /// Keeps only what these titles reach.
    pub roots: Vec<String>,
    /// Keeps only what reaches these titles. With roots too, that leaves the paths from a root to a leaf.
    pub leaves: Vec<String>,
    /// Keeps only what lies within this many edges of the roots and of the leaves. Without either, it counts
    /// from the nodes that no edge enters.
    pub depth: Option<u32>,
    /// The states of single subgraphs, by title. They beat the file and `unfold`, and of two for one title the later
    /// wins. A region goes by the title of the node at which it starts.
    pub folds: Vec<(String, Fold)>,
    /// Shows (`true`) or hides the edges of these classes, whatever the file hides.
    pub classes: Vec<(u32, bool)>,
    /// Keeps only the nodes with these titles, and the edges among them. Other titles are passed over.
    pub only: Option<Vec<String>>,
    /// Leaves out the nodes and subgraphs with these titles. Other titles are passed over.
    pub without: Vec<String>,
}

/// How a subgraph or a region is shown. These are the values of GDL's `status`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fold {
    /// As one summary node.
    Folded,
    /// In a box that is laid out alone, and at which edges end.
    Boxed,
    /// In a frame that edges pass through.
    Clustered,
    /// As its members, without a frame.
    Unfolded,
    /// Alone, without the rest of the graph.
    Exclusive,
}

/// The graph as the picture shows it. In the result:
/// - every subgraph is `Boxed`, with its settings, or `Clustered`, and holds a node at some depth;
/// - no edge crosses the outline of a boxed frame, and none is hidden.
pub(crate) fn visible(
    mut graph: Graph,
    selection: &Selection,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Graph, Diagnostic> {
    prepare(&mut graph, selection, warnings)?;
    cut::to_titles(&mut graph, selection);
    let mut folds = fold::Folds::default();
    regions::apply_entries(&mut graph, selection, &mut folds, warnings)?;
    folds.fold_subgraphs(&mut graph);
    regions::fold_at_nodes(&mut graph, &mut folds)?;
    folds.finish(&mut graph);
    hide::all_but_exclusive(&mut graph);
    frames::dissolve_unframed(&mut graph);
    hide::remove_hidden(&mut graph);
    frames::settle(&mut graph, warnings);
    if selection.merge_edges {
        parallel::merge(&mut graph);
    }
    if selection.frame_files || !graph.folding.regions.is_empty() {
        UniqueTitles::assign(&mut graph);
    }
    Ok(graph)
}

/// The steps before anything is folded or hidden: states are set, hidden edges are marked, and what the roots and
/// leaves exclude is gone.
pub(crate) fn prepare(
    graph: &mut Graph,
    selection: &Selection,
    warnings: &mut Vec<Diagnostic>,
) -> Result<(), Diagnostic> {
    graph.stop_building();
    if selection.show_all {
        hide::nothing(graph);
    }
    hide::mark_classes(graph, &selection.classes);
    let mut unmatched = states::unmatched(graph, &selection.folds);
    fold::fill_empty_subgraphs(graph);
    states::apply(graph, &selection.folds, selection.unfold || selection.show_all);
    cut::to_roots_and_leaves(graph, selection)?;
    if selection.frame_files {
        files::frame(graph, warnings);
        states::apply(graph, &unmatched, false);
        unmatched = states::unmatched(graph, &unmatched);
    }
    unmatched.first().map_or(Ok(()), |(title, _)| Err(states::refusal(graph, title)))
}

#[cfg(test)]
mod tests;
