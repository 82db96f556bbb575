//! The line of each DAG edge as the heights promise it.

use super::leads::{self, Leads};
use super::paths::{Joint, Strands};
use crate::layout::Route;
use crate::layout::layered::graph::{DagEdgeId, EdgeEnd};
use crate::layout::layered::lanes::{Ends, SegmentId};
use crate::layout::layered::position::PlacedGraph;
use crate::layout::layered::position::y::Passage;
use crate::support::geometry::Point;
use crate::support::index::IdVec;

/// A slant starts this much beyond the clearance of the slab above, so that it starts on its own side of every wall.
const BEYOND_CLEARANCE: f64 = 1.5;

/// The points of each DAG edge from the top; y never falls. That of a flat edge is empty.
pub(super) type Lines = IdVec<DagEdgeId, Vec<Point>>;

/// The edges at a shared port run as one wherever they share a segment or a track.
pub(super) fn strands(placed: &PlacedGraph) -> Strands {
    let lanes = &placed.lanes;
    let (mut lines, leads) = lines(placed);
    lanes.routed_edges().for_each(|edge| leads::stop_at_clusters(placed, edge, &mut lines[edge]));
    let mut joints = Vec::new();
    for (end, edges) in placed.ports.shared(lanes) {
        joints.extend(edges.windows(2).map(|pair| Joint { edge: pair[1], parent: pair[0], end }));
    }
    Strands { lines: lines.into_vec().into_iter().map(|line| Route::along(line, None)).collect(), leads, joints }
}

pub(super) fn lines(placed: &PlacedGraph) -> (Lines, Leads) {
    let lanes = &placed.lanes;
    let mut lines = Lines::filled(Vec::new(), lanes.dag.edges.len());
    let mut leads = Leads::filled(Ends::default(), lanes.dag.edges.len());
    for edge in lanes.routed_edges() {
        let [(upper, top), (lower, bottom)] =
            [EdgeEnd::Upper, EdgeEnd::Lower].map(|end| leads::start(placed, edge, end));
        leads[edge] = Ends { upper, lower };
        let line = &mut lines[edge];
        line.reserve(4);
        line.push(top);
        for &segment in lanes.paths.of(edge) {
            let (from, to) = (placed.segment_x(segment, EdgeEnd::Upper), placed.segment_x(segment, EdgeEnd::Lower));
            match placed.heights.passages[segment] {
                Passage::Upright => {}
                Passage::Slant { .. } => line.extend(
                    slant(placed, segment)
                        .into_iter()
                        .flat_map(|ys| [Point::new(from, ys.upper), Point::new(to, ys.lower)]),
                ),
                Passage::Run { y } => line.extend([Point::new(from, y), Point::new(to, y)]),
                Passage::Split { upper, x, lower } => {
                    line.extend([(from, upper), (x, upper), (x, lower), (to, lower)].map(|(x, y)| Point::new(x, y)));
                }
            }
        }
        line.push(bottom);
    }
    (lines, leads)
}

/// The heights between which a segment slants, if it does.
pub(super) fn slant(placed: &PlacedGraph, segment: SegmentId) -> Option<Ends<f64>> {
    let Passage::Slant { top, bottom } = placed.heights.passages[segment] else { return None };
    let inset = placed.lanes.options.clearance().y + BEYOND_CLEARANCE;
    Some(Ends { upper: top + inset, lower: bottom - inset })
}
