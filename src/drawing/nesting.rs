//! Keeps the nesting of clusters within what the layout takes.

use crate::layout::DEEPEST_CLUSTER;
use crate::model::{Graph, Status};
use crate::select::{self, rebuild};
use crate::support::diagnostic::Diagnostic;

/// Makes a box of each cluster that lies too deep, and warns if that cuts edges short.
pub(super) fn limit(graph: &mut Graph, warnings: &mut Vec<Diagnostic>) {
    let is_cluster = |index: usize| graph.subgraphs[index].status == Status::Clustered;
    let depth = |index: usize, outer: u32| if is_cluster(index) && outer < DEEPEST_CLUSTER { outer + 1 } else { 0 };
    let depths = rebuild::from_outside_in(graph, 0, depth);
    let too_deep: Vec<usize> = (0..depths.len()).filter(|&index| is_cluster(index) && depths[index] == 0).collect();
    let cut_short = if too_deep.is_empty() { 0 } else { select::box_in(graph, &too_deep) };
    if cut_short > 0 {
        let message =
            format!("clusters nest more than {DEEPEST_CLUSTER} deep, so {cut_short} of the edges end at a frame");
        warnings.push(Diagnostic::warning(message).with_hint("a cluster that would nest deeper is laid out as a box"));
    }
}
