//! Hidden edge classes, `ignore_singles` and exclusive subgraphs.

use std::collections::BTreeMap;

use super::rebuild;
use crate::model::settings::End;
use crate::model::{Graph, Status};

/// Takes back all that the file hides.
pub(super) fn nothing(graph: &mut Graph) {
    graph.folding.hidden_classes.clear();
    (graph.folding.ignore_singles, graph.look.nodes, graph.look.edges) = (false, true, true);
    graph.edges.iter_mut().for_each(|edge| edge.hidden = false);
}

/// `chosen` tells of some classes whether they are shown, and beats the file.
pub(super) fn mark_classes(graph: &mut Graph, chosen: &[(u32, bool)]) {
    let chosen: BTreeMap<_, _> = chosen.iter().copied().collect();
    for edge in &mut graph.edges {
        edge.hidden = match chosen.get(&edge.class) {
            Some(shown) => !shown,
            None => edge.hidden || graph.folding.hidden_classes.contains(&edge.class),
        };
    }
}

/// Neither the subgraphs round an exclusive one nor the edges to them are shown.
pub(super) fn all_but_exclusive(graph: &mut Graph) {
    let is_exclusive = |index: usize| graph.subgraphs[index].status == Status::Exclusive;
    let inside = rebuild::from_outside_in(graph, false, |index, outer| outer || is_exclusive(index));
    if !inside.contains(&true) {
        return;
    }
    let keep: Vec<_> =
        graph.nodes.iter().map(|node| node.parent.is_some_and(|parent| inside[parent as usize])).collect();
    rebuild::retain_subgraphs(graph, &inside);
    rebuild::retain_nodes(graph, &keep);
}

/// Removes the hidden edges, the nodes that had no others, and singles if the graph ignores them.
pub(super) fn remove_hidden(graph: &mut Graph) {
    if !graph.folding.ignore_singles && graph.edges.iter().all(|edge| !edge.hidden) {
        return;
    }
    let mut keep = vec![!graph.folding.ignore_singles; graph.nodes.len()];
    let mut has_edge = vec![false; graph.subgraphs.len()];
    for shown in [false, true] {
        let edges = graph.edges.iter().filter(|edge| edge.hidden != shown);
        for end in edges.flat_map(|edge| [edge.source, edge.target]) {
            match end {
                End::Node(node) => keep[node as usize] = shown,
                End::Frame(frame) => has_edge[frame as usize] = shown,
            }
        }
    }
    // A frame that an edge ends at must not run empty.
    let (kept, any) = (rebuild::first_members(graph, |node| keep[node]), rebuild::first_members(graph, |_| true));
    for frame in (0..has_edge.len()).filter(|&frame| has_edge[frame] && kept[frame].is_none()) {
        any[frame].into_iter().for_each(|node| keep[node as usize] = true);
    }
    graph.edges.retain(|edge| !edge.hidden);
    rebuild::retain_nodes(graph, &keep);
}
