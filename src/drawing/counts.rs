//! Counts what of a graph its drawing lacks.

use rustc_hash::FxHashSet;

use crate::model::Graph;

/// A number of nodes and a number of edges.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// How many nodes.
    pub nodes: usize,
    /// How many edges.
    pub edges: usize,
}

/// What is noted of a graph before anything is folded or hidden.
pub(super) struct Census {
    pub whole: Counts,
    subgraphs: FxHashSet<String>,
}

impl Census {
    pub fn of(graph: &Graph) -> Self {
        let subgraphs = graph.subgraphs.iter().map(|subgraph| subgraph.node.title.clone()).collect();
        Self { whole: Counts { nodes: graph.nodes.len(), edges: graph.edges.len() }, subgraphs }
    }

    /// A subgraph's summary is none of the graph's own nodes, and an edge that was led to a summary none of its edges.
    pub fn missing_from(&self, visible: &Graph) -> Counts {
        let nodes = visible.node_titles().filter(|title| !self.subgraphs.contains(*title)).count();
        let edges = visible.edges.iter().filter(|edge| !edge.is_replacement).count();
        Counts { nodes: self.whole.nodes.saturating_sub(nodes), edges: self.whole.edges.saturating_sub(edges) }
    }
}
