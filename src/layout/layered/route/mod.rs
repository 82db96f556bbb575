//! The path of every edge.
//!
//! `upright` draws each edge as the heights promise: upright, but for the slab in which each segment moves sideways.
//! Orthogonal edges stay so. `taut` pulls the others tight, and `paths` adds what lies beyond the ends of the DAG edges.

mod bypass;
mod labels;
mod paths;
mod sides;
mod taut;
mod titles;
mod upright;

use super::position::PlacedGraph;
use crate::layout::options::LabelRoom;
use crate::layout::{Layout, PlacedFrame, PlacedNode, Route};
use crate::support::geometry::{Rect, midpoint};
use crate::support::index::IdVec;

pub(in crate::layout) fn draw(placed: &PlacedGraph) -> Layout {
    let (lanes, graph, options) = (&placed.lanes, &placed.lanes.graph, placed.lanes.options);
    let mut routes = IdVec::filled(Route::default(), graph.plans.len());
    sides::draw(placed, &mut routes);
    labels::route_with_labels(placed, &mut routes, |routes| {
        let mut lines = upright::lines(placed);
        let corridors = options.has_taut_edges().then(|| taut::pull(placed, routes, &mut lines));
        paths::trace(placed, lines, corridors.as_ref(), routes);
    });

    let node = |node| PlacedNode { bounds: placed.bounds(node), level: Some(lanes.level_of[node]) };
    let mut layout = Layout {
        nodes: graph.nodes().map(node).collect(),
        edges: routes.into_vec(),
        frames: placed.clusters.iter().map(|&bounds| PlacedFrame { bounds, title: None }).collect(),
        ..Layout::default()
    };
    bypass::draw(placed, &mut layout);
    graph.turn.apply(&mut layout);
    titles::place(graph.problem, &mut layout);
    if options.label_room == LabelRoom::None {
        for (route, spec) in layout.edges.iter_mut().zip(&graph.problem.edges) {
            route.label = spec.label.map(|size| Rect::around(midpoint(&route.points), size));
        }
    }
    layout.tighten();
    layout
}
