//! What joining and placing leave true. Asserted in builds with debug assertions.

use super::extents::{MeasuredGraph, Xs};
use super::y::{Heights, Passage};
use crate::layout::layered::graph::{EdgeEnd, LayerNode};
use crate::layout::layered::lanes::BOTH_ENDS;
use crate::layout::route::grid::{Grid, overlap};
use crate::layout::validate::{Verdict, require};
use crate::support::geometry::{Point, Rect, Size};

/// Rounding may cost this much of a distance.
const NOISE: f64 = 1e-6;
/// The work grows with the area of the slabs, so in a huge graph only this many segments are looked at.
const MOST_SEGMENTS: usize = 5000;

/// After the trunks are joined and the ports chosen.
pub(super) fn measured(measured: &MeasuredGraph) -> Verdict {
    let lanes = &measured.lanes;
    for edge in lanes.routed_edges() {
        let segments = lanes.paths.of(edge).iter().map(|&id| lanes.segments[id]);
        let is_unbroken = segments.clone().zip(segments.skip(1)).all(|(a, b)| a.nodes.lower == b.nodes.upper);
        require(is_unbroken, "the segments of an edge do not meet")?;
        for end in BOTH_ENDS {
            let reached = lanes.segments[lanes.end_segment(edge, end)].nodes[end];
            require(lanes.vertex_at(reached) == Some(lanes.dag.edges[edge].end(end)), "a path misses its vertex")?;
        }
        for first in
            lanes.paths.of(edge).iter().filter_map(|&id| lanes.segments[id].edge).filter(|&first| first != edge)
        {
            let are_kin =
                |&end: &EdgeEnd| lanes.kin[edge][end].is_some() && lanes.kin[edge][end] == lanes.kin[first][end];
            require(BOTH_ENDS.iter().any(are_kin), "a trunk holds edges that share no end")?;
        }
    }
    Ok(())
}

/// After x is assigned.
pub(super) fn spaced(measured: &MeasuredGraph, xs: &Xs) -> Verdict {
    let lanes = &measured.lanes;
    let mut neighbors = (0..lanes.layer_count()).flat_map(|layer| lanes.neighbors(layer));
    require(
        neighbors.all(|(left, right)| xs[right] - xs[left] >= measured.distances[left]),
        "neighbours are too close",
    )?;
    let mut borders = lanes.segments.iter().filter(|segment| segment.edge.is_none());
    require(borders.all(|border| xs[border.nodes.upper] == xs[border.nodes.lower]), "a border is not upright")
}

/// After y is assigned.
pub(super) fn placed(measured: &MeasuredGraph, xs: &Xs, heights: &Heights) -> Verdict {
    let lanes = &measured.lanes;
    let height_of = |node: LayerNode| {
        let (center, half) = (heights.centers[node], measured.extents[node].height / 2.0);
        (lanes.vertex_at(node).is_some() || half > 0.0).then_some([center - half, center + half])
    };
    for edge in lanes.routed_edges() {
        let mut ys = Vec::from_iter(height_of(lanes.node_of[lanes.dag.edges[edge].upper]).into_iter().flatten());
        for &segment in lanes.paths.of(edge) {
            match heights.passages[segment] {
                Passage::Upright => {}
                Passage::Run { y } => ys.push(y),
                Passage::Slant { top: upper, bottom: lower } | Passage::Split { upper, lower, .. } => {
                    ys.extend([upper, lower])
                }
            }
            ys.extend(height_of(lanes.segments[segment].nodes.lower).into_iter().flatten());
        }
        require(ys.is_sorted_by(|upper, lower| *upper <= lower + NOISE), "an edge does not go down all the way")?;
    }
    ways_are_clear(measured, xs, heights)
}

/// No node or label lies in the slab of a segment, or on the upright stretches between the slabs of an edge.
fn ways_are_clear(measured: &MeasuredGraph, xs: &Xs, heights: &Heights) -> Verdict {
    let lanes = &measured.lanes;
    let center = |node: LayerNode| Point::new(xs[node] as f64, heights.centers[node]);
    let solid = |node: LayerNode| match lanes.vertex_at(node).filter(|&vertex| lanes.graph.is_node(vertex)) {
        Some(vertex) => Some((node, Rect::around(center(node), lanes.graph.node_size(vertex)))),
        None => Some((node, measured.label_room(node)?.shifted(center(node)))),
    };
    let solids: Vec<(LayerNode, Rect)> = lanes.items.ids().filter_map(solid).collect();
    let mut grid = Grid::new(solids.iter().map(|solid| solid.1.size()), Size::default());
    solids.iter().enumerate().for_each(|(index, solid)| grid.insert(index, solid.1));
    let is_clear = |area: Rect, own: [LayerNode; 2]| {
        grid.near(area).map(|index| solids[index]).all(|(node, solid)| own.contains(&node) || !overlap(solid, area))
    };
    let mut steps_left = MOST_SEGMENTS;
    for edge in lanes.routed_edges() {
        let ends = BOTH_ENDS.map(|end| lanes.node_of[lanes.dag.edges[edge].end(end)]);
        let mut here = Point::new(measured.segment_x(xs, lanes.paths.of(edge)[0], EdgeEnd::Upper), center(ends[0]).y);
        for &segment in lanes.paths.of(edge) {
            let Some(left) = steps_left.checked_sub(1) else { return Ok(()) };
            steps_left = left;
            let (top, bottom) = match heights.passages[segment] {
                Passage::Upright => continue,
                Passage::Run { y } => (y, y),
                Passage::Slant { top, bottom } | Passage::Split { upper: top, lower: bottom, .. } => (top, bottom),
            };
            let (start, end) =
                (Point::new(here.x, top), Point::new(measured.segment_x(xs, segment, EdgeEnd::Lower), bottom));
            require(is_clear(Rect::between(here, start), ends), "an upright stretch meets a node or a label")?;
            let is_split = matches!(heights.passages[segment], Passage::Split { .. });
            require(
                is_split || is_clear(Rect::between(start, end), ends),
                "the slab of a segment holds a node or a label",
            )?;
            here = end;
        }
        let last = Rect::between(here, Point::new(here.x, center(ends[1]).y));
        require(is_clear(last, ends), "an upright stretch meets a node or a label")?;
    }
    Ok(())
}
