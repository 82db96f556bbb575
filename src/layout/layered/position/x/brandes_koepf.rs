//! Four alignments with median neighbours, compacted and averaged (Brandes and Koepf, 2001), in linear time.
//!
//! Departure: blocks are compacted by longest paths in their constraint graph, not by the paper's classes.

use std::ops::Range;

use super::blocks::Blocks;
use crate::layout::layered::graph::{EdgeEnd, LayerNode};
use crate::layout::layered::lanes::LaneGraph;
use crate::layout::layered::position::extents::{MeasuredGraph, Xs};
use crate::layout::simplex::{self, Constraint, Values};
use crate::model::settings::Side;
use crate::support::index::{Id, IdVec};
use crate::support::threads;

pub(super) fn place(measured: &MeasuredGraph, given: &Blocks) -> Xs {
    use {EdgeEnd::*, Side::*};
    let allowed = uncrossed_ranges(&measured.lanes, given);
    let from_both_sides = |end: EdgeEnd| {
        [Left, Right].map(|from| {
            let blocks = Blocks::from_alignment(align(&measured.lanes, given, &allowed, end, from));
            (from, compact(measured, &blocks, from))
        })
    };
    let ([first, second], [third, fourth]) =
        threads::both(given.count, || from_both_sides(Lower), || from_both_sides(Upper));
    let mut tries = [first, second, third, fourth];
    let range = |xs: &Xs| xs.iter().fold((i64::MAX, i64::MIN), |(low, high), &x| (low.min(x), high.max(x)));
    let narrowest = tries.iter().map(|(_, xs)| range(xs)).min_by_key(|(low, high)| high - low).unwrap_or_default();
    for (from, xs) in &mut tries {
        let shift = if *from == Left { narrowest.0 - range(xs).0 } else { narrowest.1 - range(xs).1 };
        xs.iter_mut().for_each(|x| *x += shift);
    }
    let mean_of_medians = |node: LayerNode| {
        let mut four = tries.each_ref().map(|(_, xs)| xs[node]);
        four.sort_unstable();
        (four[1] + four[2]).div_euclid(2)
    };
    measured.lanes.items.ids().map(mean_of_medians).collect()
}

/// For each layer node, those above that it may be aligned with, so that no given block is crossed or entered.
fn uncrossed_ranges(lanes: &LaneGraph, given: &Blocks) -> IdVec<LayerNode, Range<u32>> {
    let mut ranges = IdVec::filled(0..u32::MAX, given.above.len());
    let given_above = |node: LayerNode| given.above[node].map(|upper| upper.index() as u32);
    for layer in 0..lanes.layer_count() {
        let (mut start, mut end) = (0, u32::MAX);
        for (left, right) in lanes.layer(layer).zip(lanes.layer(layer).rev()) {
            start = given_above(left).map_or(start, |upper| upper + 1);
            end = given_above(right).unwrap_or(end);
            (ranges[left].start, ranges[right].end) = (start, end);
        }
    }
    ranges
}

/// For each layer node, the one above that it is aligned with. Each chooses among the segments with this `end` at it.
fn align(
    lanes: &LaneGraph,
    given: &Blocks,
    allowed: &IdVec<LayerNode, Range<u32>>,
    end: EdgeEnd,
    from: Side,
) -> IdVec<LayerNode, Option<LayerNode>> {
    let mut above = given.above.clone();
    let sign: i64 = if from == Side::Left { 1 } else { -1 };
    for layer in 0..lanes.layer_count() {
        let (numbers, mut passed) = (lanes.numbers(layer), i64::MIN);
        for step in 0..numbers.len() {
            let node = LayerNode::new(if from == Side::Left { numbers.start + step } else { numbers.end - 1 - step });
            let segments = lanes.segments_at(node, end);
            let Some(last) = segments.len().checked_sub(1) else { continue };
            let medians =
                if from == Side::Left { [last / 2, segments.len() / 2] } else { [segments.len() / 2, last / 2] };
            for nodes in medians.map(|median| lanes.segments[segments[median]].nodes) {
                let place = sign * nodes[end.other()].index() as i64;
                if allowed[nodes.lower].contains(&(nodes.upper.index() as u32)) && place > passed {
                    (above[nodes.lower], passed) = (Some(nodes.upper), place);
                    break;
                }
            }
        }
    }
    above
}

/// Packs the blocks to one side, and then lets each close up to its neighbours on the other.
fn compact(measured: &MeasuredGraph, blocks: &Blocks, from: Side) -> Xs {
    let mut separations = blocks.separations(measured);
    if from == Side::Right {
        separations.iter_mut().for_each(Constraint::reverse);
    }
    let (sorted, mut values) = (simplex::in_flow_order(blocks.count, &separations), Values::filled(0, blocks.count));
    for &Constraint { from, to, length, .. } in &sorted {
        values[to] = values[to].max(values[from] + length);
    }
    for of_block in sorted.chunk_by(|a, b| a.from == b.from).rev() {
        values[of_block[0].from] = of_block.iter().map(|each| values[each.to] - each.length).min().unwrap_or(0);
    }
    blocks.of_node.map(|&block| if from == Side::Left { values[block] } else { -values[block] })
}
