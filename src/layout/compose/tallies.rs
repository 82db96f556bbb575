//! Many like edges between two ends are laid out as one line, marked with their number.

use rustc_hash::FxHashMap;

use crate::layout::{EdgeSpec, Layout, Problem, Route, Tally};
use crate::model::settings::EdgeKind;

/// Up to three lines are counted at a glance.
const MANY: u32 = 4;
/// Where so many lines only repeat another, as in a call graph, they crowd the picture. Even pairs are counted then.
const CROWD: u32 = 12;

/// The problem with one edge for each group, and the way back.
pub(in crate::layout) struct Counted {
    pub problem: Problem,
    /// For each edge of the whole problem, the edge that stands for it.
    stand_ins: Vec<usize>,
    /// For each edge that is kept, how many it stands for.
    counts: Vec<u32>,
}

/// Whether the edge says nothing that a number could not say for it.
pub(super) fn is_countable(edge: &EdgeSpec) -> bool {
    let is_bare = edge.label.is_none() && edge.end_labels == [None; 2];
    is_bare && edge.visible && edge.order.is_none() && matches!(edge.kind, EdgeKind::Plain | EdgeKind::Back)
}

/// For each edge, the first that is countable and like it, or else itself.
pub(in crate::layout) fn first_alike(edges: &[EdgeSpec]) -> Vec<usize> {
    let mut firsts = FxHashMap::default();
    let first = |(index, edge): (usize, &EdgeSpec)| {
        if !is_countable(edge) {
            return index;
        }
        let ports = edge.ports.map(|port| port.map(|port| [port.point().x.to_bits(), port.point().y.to_bits()]));
        let likeness = (
            edge.source,
            edge.target,
            edge.kind,
            edge.category,
            edge.min_length,
            edge.constrains,
            ports,
            edge.reaches_center,
        );
        *firsts.entry(likeness).or_insert(index)
    };
    edges.iter().enumerate().map(first).collect()
}

impl Counted {
    /// `None` if there is nothing to count.
    pub fn new(problem: &Problem) -> Option<Self> {
        if !problem.options.count_parallel_edges || problem.edges.len() < MANY as usize {
            return None;
        }
        let firsts = first_alike(&problem.edges);
        let mut sizes = vec![0u32; firsts.len()];
        firsts.iter().for_each(|&first| sizes[first] += 1);
        let repeats: u32 = sizes.iter().filter(|&&size| size < MANY).map(|size| size.saturating_sub(1)).sum();
        let least = if repeats >= CROWD { 2 } else { MANY };
        if sizes.iter().all(|&size| size < least) {
            return None;
        }
        let (mut edges, mut stand_ins, mut counts) = (Vec::<EdgeSpec>::new(), Vec::<usize>::new(), Vec::new());
        for (index, (edge, &first)) in problem.edges.iter().zip(&firsts).enumerate() {
            let count = if sizes[first] < least { 1 } else { sizes[first] };
            if count > 1 && first != index {
                let kept = &mut edges[stand_ins[first]];
                kept.priority = kept.priority.max(edge.priority);
                stand_ins.push(stand_ins[first]);
            } else {
                stand_ins.push(edges.len());
                counts.push(count);
                edges.push(EdgeSpec {
                    label: edge.label.or((count > 1).then(|| Tally::size(count))),
                    multiplicity: count,
                    ..*edge
                });
            }
        }
        Some(Self { problem: problem.with_items(problem.nodes.clone(), edges), stand_ins, counts })
    }

    /// Every edge gets the whole path; the first of each group also gets the number.
    pub fn expand(&self, mut layout: Layout) -> Layout {
        let mut kept: Vec<Option<Route>> = std::mem::take(&mut layout.edges).into_iter().map(Some).collect();
        let mut firsts = Vec::with_capacity(kept.len());
        for &stand_in in &self.stand_ins {
            let Some(mut route) = kept[stand_in].take() else {
                let first: &Route = &layout.edges[firsts[stand_in]];
                layout.edges.push(first.shadow());
                continue;
            };
            let edges = self.counts[stand_in];
            route.tally = route.label.take_if(|_| edges > 1).map(|bounds| Tally { edges, bounds });
            firsts.push(layout.edges.len());
            layout.edges.push(route);
        }
        layout
    }
}
