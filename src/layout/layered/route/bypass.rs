//! Edges for whose dummies there is no budget go round the right side, bundled by the end that has most of them.

use rustc_hash::FxHashMap;

use super::leads::outline_point;
use crate::layout::layered::graph::{EdgeEnd, EdgeId, Plan, VertexId};
use crate::layout::layered::lanes::{BOTH_ENDS, Ends};
use crate::layout::layered::position::PlacedGraph;
use crate::layout::layered::position::y::BYPASS_SPACING;
use crate::layout::{Layout, Route};
use crate::support::geometry::Point;
use crate::support::index::Id;

/// Between the drawing and the first lane.
const CLEARANCE: f64 = 12.0;
/// Bypasses meet a node this share of its width right of its centre, clear of most other edges.
const PORT_SHARE: f64 = 0.4;

/// The level line that the bypasses of one node share.
#[derive(Clone, Copy)]
struct Track {
    /// Among those of the node's layer.
    number: usize,
    users: usize,
}

pub(super) fn draw(placed: &PlacedGraph, layout: &mut Layout) {
    let ends_of = |(edge, &plan): (EdgeId, &Plan)| match plan {
        Plan::Bypass { upper, lower } => Some((edge, Ends { upper, lower })),
        _ => None,
    };
    let bypasses: Vec<(EdgeId, Ends<VertexId>)> = placed.lanes.graph.plans.entries().filter_map(ends_of).collect();
    if bypasses.is_empty() {
        return;
    }
    let tracks = Ends::from_fn(|end| number_tracks(placed, bypasses.iter().map(|(_, nodes)| nodes[end])));
    let first_lane = layout.extent().right() + CLEARANCE;
    let mut lanes = FxHashMap::<(VertexId, bool), usize>::default();
    for (edge, nodes) in bypasses {
        let track = Ends::from_fn(|end| tracks[end][&nodes[end]]);
        let hub = if track.upper.users > track.lower.users { EdgeEnd::Upper } else { EdgeEnd::Lower };
        let next = lanes.len();
        let x = first_lane + BYPASS_SPACING * *lanes.entry((nodes[hub], hub == EdgeEnd::Upper)).or_insert(next) as f64;
        let [upper, lower] = BOTH_ENDS.map(|end| {
            let nearest = placed.heights.bypass_tracks[&placed.lanes.layer_of[nodes[end]]][end];
            let y = nearest + end.onwards() * BYPASS_SPACING * track[end].number as f64;
            let port = outline_point(placed, nodes[end], placed.bounds(nodes[end]).width * PORT_SHARE, end);
            [port, Point::new(port.x, y), Point::new(x, y)]
        });
        let mut points: Vec<Point> = upper.into_iter().chain(lower.into_iter().rev()).collect();
        if placed.lanes.graph.end_nodes(edge)[0] != Some(nodes.upper) {
            points.reverse();
        }
        layout.edges[edge.index()] = Route::along(points, None);
    }
}

fn number_tracks(placed: &PlacedGraph, nodes: impl Iterator<Item = VertexId>) -> FxHashMap<VertexId, Track> {
    let (mut tracks, mut counts) = (FxHashMap::<VertexId, Track>::default(), FxHashMap::<usize, usize>::default());
    for node in nodes {
        let count = counts.entry(placed.lanes.layer_of[node]).or_default();
        let track = tracks.entry(node).or_insert(Track { number: *count, users: 0 });
        *count += usize::from(track.users == 0);
        track.users += 1;
    }
    tracks
}
