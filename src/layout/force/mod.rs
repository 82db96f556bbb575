//! `layoutalgorithm: forcedir`: nodes repel each other and edges are springs. This room places; `route` draws the edges.

mod cells;
mod earlier;
mod lattice;
mod nesting;
mod repulsion;
mod scatter;
mod springs;
mod stress;

use crate::layout::route::direct::{Draft, Loops};
use crate::layout::route::frames::halo;
use crate::layout::{Facing, Layout, Method, Problem, route};
use crate::model::settings::EdgeStyle;

/// A graph of up to this many nodes and edges is placed again, with more room, while it is crowded.
const RETRIED_SIZE: usize = 3000;
const ZOOM_STEP: f64 = 1.3;
const MOST_ZOOM: f64 = 2.5;
/// A picture is crowded if more than one edge in so many must bend, or must go out of its way for its label.
const ONE_BLOCKED_IN: usize = 6;
const ONE_DISPLACED_IN: usize = 30;
/// A smaller graph counts as having this many edges, so that a bend or two do not spread it out.
const LEAST_EDGES: usize = 12;
/// Rows and columns stand this share of an edge's length apart, since orthogonal edges are the longer for their bends.
const CHANNEL_SHARE: f64 = 0.7;

/// The problem is connected and holds no boxed frame. The drawing starts at the origin and has no margin.
pub(super) fn lay_out(problem: &Problem) -> Layout {
    let mut layout = match problem.options.edge_style {
        EdgeStyle::Orthogonal => in_rows_and_columns(problem),
        EdgeStyle::Polyline | EdgeStyle::Spline => freely(problem),
    };
    layout.method = Method::ForceDir;
    layout.tighten();
    layout
}

fn freely(problem: &Problem) -> Layout {
    let (loops, mut zoom) = (Loops::new(problem), 1.0);
    let is_retried = problem.edges.len() + problem.nodes.len() <= RETRIED_SIZE;
    loop {
        let draft = Draft::new(problem, nesting::place(problem, &loops.wings, zoom), &loops, halo(&problem.options));
        let is_crowded = || {
            ONE_BLOCKED_IN * draft.blocked() + ONE_DISPLACED_IN * draft.displaced > problem.edges.len().max(LEAST_EDGES)
        };
        if !is_retried || zoom >= MOST_ZOOM || problem.options.cancel.is_set() || !is_crowded() {
            return draft.finish();
        }
        zoom *= ZOOM_STEP;
    }
}

fn in_rows_and_columns(problem: &Problem) -> Layout {
    let gap = problem.options.node_gap.max(CHANNEL_SHARE * scatter::edge_length(&problem.options));
    let layout = lattice::lay_out(problem, gap, cells::assign);
    // The lattice chooses the places on a side by itself. To meet ports, the edges are led anew through its channels.
    if problem.edges.iter().flat_map(|edge| edge.ports).flatten().any(|port| port.facing != Facing::Beside) {
        return route::edges(problem, layout, halo(&problem.options));
    }
    layout
}
