//! The path of every edge.
//!
//! `sides` draws what stays beside its layer, and `labels` gives each label the room that was kept for it. Every other
//! edge is a line between two `leads`. `upright` draws the lines as the heights promise: upright, but for the slab in
//! which each segment moves sideways. Orthogonal edges stay so, and `taut` pulls the others tight. `paths` puts the
//! parts together.

mod bypass;
mod labels;
mod leads;
mod paths;
mod sides;
mod taut;
mod titles;
mod upright;

use super::position::PlacedGraph;
use crate::layout::{Layout, Route};
use crate::support::index::IdVec;

/// The labels have their rooms, and not yet their places.
pub(in crate::layout) fn draw(placed: &PlacedGraph) -> Layout {
    let mut routes = IdVec::filled(Route::default(), placed.lanes.graph.plans.len());
    sides::draw(placed, &mut routes);
    labels::put_in_rooms(placed, &mut routes);
    let is_taut = placed.lanes.options.has_taut_edges();
    let strands = if is_taut { taut::strands(placed, &mut routes) } else { upright::strands(placed) };
    paths::layout(placed, strands, routes)
}
