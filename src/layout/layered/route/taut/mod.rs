//! Pulls each edge taut: the shortest path that passes every node on the side that the order chose.
//!
//! 1. `walls` lists what edges must go round.
//! 2. `sweep` turns the lines as they are into a `corridor` for each: the stretch of x that it may use at the height of
//!    each corner that it passes. Of the lines that pass one corner, each keeps a lane for those between it and the
//!    corner. So no line needs to look at another, and lines that did not cross do not start to.
//! 3. `funnel` finds the shortest way through a corridor (Lee and Preparata, 1984).
//! 4. The lines now lie in another order at some corners, since crossings have moved; so steps 2 and 3 run again.
//! 5. `ends` puts the ports where the outlines face the lines, and `zip` joins those that share a port.
//! 6. `hop` makes the flattest crossings steeper.

mod corridor;
mod ends;
mod funnel;
mod hop;
mod sweep;
mod walls;
mod zip;

use super::sides::Routes;
use super::upright::Lines;
use crate::layout::layered::position::PlacedGraph;
use crate::model::settings::Effort;
pub(super) use corridor::Corridors;
use ends::LooseEnds;
use sweep::Sweep;
use walls::Walls;

/// `routes` holds the labels and the arcs.
pub(super) fn pull(placed: &PlacedGraph, routes: &Routes, lines: &mut Lines) -> Corridors {
    let options = placed.lanes.options;
    let walls = Walls::new(placed, routes);
    let mut sweep = Sweep::new(placed, &walls, lines);
    sweep.run(lines);
    let mut ends = LooseEnds::new(placed, routes);
    ends.pull_loosely(&sweep.corridors, lines);
    if options.effort != Effort::Fast && !options.cancel.is_set() && lines.iter().any(|line| line.len() > 2) {
        sweep.run(lines);
        ends.pull_loosely(&sweep.corridors, lines);
    }
    let bundles = ends.fasten(&sweep.corridors, lines);
    // The points at which lines part would not lie on the raster.
    if options.bend_raster <= 1 {
        zip::join(placed, &sweep.corridors, &bundles, &sweep.trunk_ends, lines);
        hop::over_upright_lines(&placed.lanes, &sweep.corridors, lines);
    }
    sweep.corridors
}
