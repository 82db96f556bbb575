//! Pulls each edge taut: the shortest path that passes every node and label on the side that the order chose.
//!
//! 1. `walls` lists what lines must go round, and `sweep` gives each line a `corridor`: the stretch of x that it may use
//!    at the height of each corner that it passes. Of the lines that pass one corner, each keeps a lane for those
//!    between it and the corner, so no line needs to look at another. Two that pass close by can still cross twice.
//! 2. `pull` finds the shortest way through each corridor, with the free ends left open.
//! 3. `settle` moves the room of each label to a clear place beside that way. One that finds none keeps the room that it
//!    has, and the lines are pulled round it.
//! 4. Crossings have moved, and with them the order of the lines at some corners; so steps 1 and 2 run once more.
//! 5. `ends` gives each free end its port, and `forks` makes a tree of the lines that share one. `hop` makes the
//!    flattest crossings steeper.
//! 6. `finish` fits each curve, a trunk before its branches. The path of a branch is its own line as far as its fork, and
//!    from there its parent's.

mod corridor;
mod ends;
mod finish;
mod forks;
mod hop;
mod pull;
mod rooms;
mod settle;
mod sweep;
mod walls;

use super::paths::Routes;
use super::paths::Strands;
use super::upright;
use crate::layout::layered::position::PlacedGraph;
use crate::model::settings::Effort;
use forks::Forks;
use pull::Puller;
use rooms::Rooms;
use sweep::Sweep;
use walls::Walls;

/// `routes` holds the arcs, and the rooms of the labels, which may move.
pub(super) fn strands(placed: &PlacedGraph, routes: &mut Routes) -> Strands {
    let options = placed.lanes.options;
    let (mut lines, mut leads) = upright::lines(placed);
    let rooms = Rooms::settle(placed, routes, &mut lines, &leads);

    let walls = Walls::new(placed, routes, &rooms);
    let mut sweep = Sweep::new(placed, &walls, &lines);
    sweep.run(&lines);
    Puller::new(placed, routes, &rooms, &sweep.corridors).pull_all_loosely(&mut lines);
    let is_worth_another = options.effort != Effort::Fast && !rooms.has_pulled && !options.cancel.is_set();
    if is_worth_another && lines.iter().any(|line| line.len() > 2) {
        sweep.run(&lines);
        Puller::new(placed, routes, &rooms, &sweep.corridors).pull_all_loosely(&mut lines);
    }

    let puller = Puller::new(placed, routes, &rooms, &sweep.corridors);
    let bundles = ends::fasten(&puller, &mut lines, &mut leads);
    if options.bend_raster <= 1 {
        hop::over_upright_lines(&placed.lanes, &sweep.corridors, &mut lines);
    }
    let forks = Forks::new(&placed.lanes, &bundles, &lines);
    Strands { lines: finish::all(&puller, &forks, lines, &leads), leads, joints: forks.joints }
}
