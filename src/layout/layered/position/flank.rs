//! Lets an orthogonal edge use the left or the right side of its node, where it then turns once and not twice.
//!
//! Back edges do, which also keeps them off the branches under their target; and so do the edges of a round or pointed
//! shape, as in a flow chart. The branches of a box stay at its bottom.

use super::extents::{MeasuredGraph, Xs};
use crate::layout::layered::graph::{EdgeEnd, LayerNode, VertexId};
use crate::layout::layered::lanes::BOTH_ENDS;
use crate::layout::layered::ports::{Port, PortKind};
use crate::layout::route::stubs::{self, Face};
use crate::support::index::Id;
use crate::support::shape::Shape;

/// The line that shows between a node's side and the turn, beside the arrowhead.
const LEAST_SHAFT: f64 = 4.0;
/// On a tall box the edge stays this near to the end that it goes on from.
const MOST_DEPTH: f64 = 24.0;

pub(super) fn use_flanks(measured: &mut MeasuredGraph, xs: &Xs) {
    for layer in 0..measured.lanes.layer_count() {
        let numbers = measured.lanes.numbers(layer);
        for node in measured.lanes.layer(layer) {
            let Some(vertex) = measured.lanes.vertex_at(node).filter(|&vertex| measured.lanes.graph.is_node(vertex))
            else {
                continue;
            };
            for (flank, next) in [(Face::Left, node.index().wrapping_sub(1)), (Face::Right, node.index() + 1)] {
                let neighbor = numbers.contains(&next).then(|| LayerNode::new(next));
                // A flank takes one edge, after which it is no longer bare.
                BOTH_ENDS.into_iter().for_each(|end| _ = use_flank(measured, xs, (vertex, end), flank, neighbor));
            }
        }
    }
    measured.ports.copy_along_trunks(&measured.lanes);
}

/// Moves the outermost edge that has this end at the node, if it can.
fn use_flank(
    measured: &mut MeasuredGraph,
    xs: &Xs,
    (vertex, end): (VertexId, EdgeEnd),
    flank: Face,
    neighbor: Option<LayerNode>,
) -> Option<()> {
    let (lanes, graph, node) = (&measured.lanes, &measured.lanes.graph, measured.lanes.node_of[vertex]);
    let (segments, spec, size) = (lanes.segments_at(node, end), graph.node(vertex), graph.node_size(vertex));
    let segment = *if flank == Face::Left { segments.first() } else { segments.last() }?;
    let edge = lanes.segments[segment].edge?;
    let port = measured.ports.of_edge[edge][end];
    let is_fork = spec.shape != Shape::Box && segments.len() > 1;
    if port.kind != PortKind::Fixed || port.trunk.is_some() || !(is_fork || graph.runs_back(&lanes.dag.edges[edge])) {
        return None;
    }
    let is_linked = if flank == Face::Left { lanes.is_linked_to_previous(node) } else { lanes.linked_to_next[node] };
    let is_bare = !is_linked && measured.extents[node].reach(flank) <= size.width / 2.0;
    let offset = measured.segment_x(xs, segment, end.other()) - xs[node] as f64;
    let room = neighbor.map_or(f64::INFINITY, |other| {
        xs[other].abs_diff(xs[node]) as f64 - measured.extents[other].reach(flank.opposite()) - lanes.options.edge_gap
    });
    let least = size.width / 2.0 + lanes.head(edge, end).max(LEAST_SHAFT) + LEAST_SHAFT;
    let passes_title = lanes.graph.vertices[vertex].cluster.is_some_and(|cluster| {
        graph.ancestors(Some(cluster)).any(|round| lanes.title_layer(round) == lanes.layer_of[vertex])
    });
    if !is_bare || passes_title || !(least..=room).contains(&(offset * flank.sign())) {
        return None;
    }
    let y = if spec.shape == Shape::Box { end.onwards() * (size.height / 2.0 - MOST_DEPTH).max(0.0) } else { 0.0 };
    let tip = stubs::tip(spec, graph.turn, flank, y, None);
    measured.ports.of_edge[edge][end] = Port { offset, kind: PortKind::Hook { tip, y }, ..port };
    let extent = &mut measured.extents[node];
    (extent.left, extent.right) = (extent.left.max(-offset), extent.right.max(offset));
    Some(())
}
