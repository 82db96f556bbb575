//! What every method shares for drawing edges between nodes that already stand.
//!
//! - [`edges`] leads them round the [`obstacles`]: by the [`direct`] way, or through a [`maze`] if they are orthogonal.
//! - Along a path: [`tracks`] in a channel, the [`funnel`] through a corridor, its [`corners`], [`curves`] and [`splines`],
//!   and how far joined edges run as one ([`trunks`]).
//! - At the ends: [`parallel`] edges, the [`outline`] that an edge meets, the [`stubs`] at its ports, the [`ring`] of ways
//!   round a node, and the way on to an inner cell ([`ports`]).
//! - Once the edges are drawn: [`labels`] beside them, and [`titles`] on frames.

mod apart;
pub(super) mod corners;
pub(super) mod curves;
pub(super) mod direct;
pub(super) mod enclosure;
pub(super) mod frames;
pub(super) mod funnel;
pub(super) mod grid;
pub(super) mod labels;
pub(super) mod line;
mod maze;
pub(super) mod obstacles;
pub(super) mod outline;
pub(super) mod parallel;
pub(super) mod ports;
pub(super) mod ring;
pub(super) mod splines;
pub(super) mod stubs;
pub(super) mod titles;
pub(super) mod tracks;
pub(super) mod trunks;

use crate::layout::{Layout, Problem};
use crate::model::settings::EdgeStyle;
use direct::{Draft, Loops};

/// Gives a layout its edges. Slanted ones pass each node at up to `halo`, and have rooms for their labels.
pub(super) fn edges(problem: &Problem, mut layout: Layout, halo: f64) -> Layout {
    if problem.options.edge_style != EdgeStyle::Orthogonal {
        return Draft::new(problem, layout, &Loops::new(problem), halo).finish();
    }
    layout.edges = maze::routes(problem, &layout);
    layout
}
