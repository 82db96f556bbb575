//! What every method shares for drawing edges between nodes that already stand.
//!
//! - [`edges`] leads them round the [`obstacles`]: by the [`direct`] way, or through a [`maze`] if they are orthogonal.
//! - The parts that the layered method and the lattice use too: [`tracks`] in a channel, [`labels`] beside a path,
//!   [`titles`] on a frame, the [`corners`] of a path and its [`curves`].
//! - At the ends: [`parallel`] edges, the [`outline`] that an edge meets, and its [`ports`].

mod apart;
pub(super) mod corners;
pub(super) mod curves;
pub(super) mod direct;
pub(super) mod enclosure;
pub(super) mod frames;
pub(super) mod grid;
pub(super) mod labels;
pub(super) mod line;
mod maze;
pub(super) mod obstacles;
pub(super) mod outline;
pub(super) mod parallel;
pub(super) mod ports;
pub(super) mod titles;
pub(super) mod tracks;

use crate::layout::{Layout, Problem};
use crate::model::settings::EdgeStyle;
use direct::{Draft, Loops};

/// Gives a layout its edges and their labels. Slanted ones pass each node at up to `halo`.
pub(super) fn edges(problem: &Problem, mut layout: Layout, halo: f64) -> Layout {
    if problem.options.edge_style != EdgeStyle::Orthogonal {
        return Draft::new(problem, layout, &Loops::new(problem), halo).finish();
    }
    layout.edges = maze::routes(problem, &layout);
    labels::place_beside_edges(problem, &mut layout);
    layout
}
