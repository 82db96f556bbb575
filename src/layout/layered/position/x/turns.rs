//! Centres the turn of each U-turn between its ends, so that the edge is an arc and no spike. To the simplex every place
//! between them is as good.

use crate::layout::layered::graph::{EdgeEnd, LayerNode, Role};
use crate::layout::layered::position::extents::{MeasuredGraph, Xs};
use crate::support::index::Id;

pub(super) fn center(measured: &MeasuredGraph, xs: &mut Xs) {
    let lanes = &measured.lanes;
    if !lanes.options.has_taut_edges() || lanes.graph.vertices.iter().all(|vertex| vertex.role != Role::UTurn) {
        return;
    }
    for layer in 0..lanes.layer_count() {
        let numbers = lanes.numbers(layer);
        for turn in lanes.layer(layer).filter(|&node| lanes.role(node) == Some(Role::UTurn)) {
            let halves = lanes.segments_at(turn, EdgeEnd::Lower).iter();
            let mut x =
                halves.map(|&half| measured.segment_x(xs, half, EdgeEnd::Upper) / 2.0).sum::<f64>().round() as i64;
            if turn.index() + 1 < numbers.end {
                x = x.min(xs[turn.next()] - measured.distances[turn]);
            }
            if turn.index() > numbers.start {
                let before = LayerNode::new(turn.index() - 1);
                x = x.max(xs[before] + measured.distances[before]);
            }
            xs[turn] = x;
        }
    }
}
