//! Decides for each label whether its edge comes to it, or it to its edge.
//!
//! Every label has room beside a dummy, but a taut edge must bend to come past that. So the lines are first pulled as if
//! there were no labels, and each label looks for a clear place along its own. Those that find none hold their rooms.
//! That moves other lines, so the rest look again.

use super::ends;
use super::pull::Puller;
use super::rooms::{Room, Rooms};
use super::sweep::Sweep;
use super::walls::Walls;
use crate::layout::Route;
use crate::layout::layered::graph::EdgeId;
use crate::layout::layered::position::PlacedGraph;
use crate::layout::layered::route::leads::{self, Leads};
use crate::layout::layered::route::paths::Routes;
use crate::layout::layered::route::paths::{self, Strands};
use crate::layout::layered::route::upright::Lines;
use crate::layout::route::labels;
use crate::support::index::Id;

/// The labels that have not come to rest after this many looks all hold their rooms.
const MOST_LOOKS: usize = 5;

impl Rooms {
    /// Moves the rooms in `routes`, and the upright `lines` with them.
    pub fn settle(placed: &PlacedGraph, routes: &mut Routes, lines: &mut Lines, leads: &Leads) -> Self {
        let lanes = &placed.lanes;
        let mut rooms = Self { of_edge: lanes.label_nodes.map(|_| Room::Held), has_pulled: false };
        let mut loose: Vec<EdgeId> =
            routes.ids().filter(|&edge| lanes.label_nodes[edge].is_some_and(|node| lanes.is_dummy(node))).collect();
        loose.iter().for_each(|&edge| rooms.of_edge[edge] = Room::Loose);
        for _ in (0..MOST_LOOKS).take_while(|_| !lanes.options.cancel.is_set()) {
            if loose.is_empty() {
                break;
            }
            let (pulled, strands) = rooms.sketch(placed, routes, lines.clone(), leads.clone());
            let sketch = paths::layout(placed, strands, routes.clone());
            let places = labels::clear_places(
                lanes.graph.problem,
                &sketch,
                &loose.iter().map(|edge| edge.index()).collect::<Vec<_>>(),
            );
            if places.iter().all(Option::is_some) {
                for (&edge, place) in loose.iter().zip(places) {
                    (routes[edge].label, rooms.of_edge[edge]) =
                        (place.map(|place| lanes.graph.turn.rect_back(place)), Room::Found);
                }
                (*lines, rooms.has_pulled) = (pulled, true);
                return rooms;
            }
            loose
                .iter()
                .zip(places)
                .filter(|(_, place)| place.is_none())
                .for_each(|(&edge, _)| rooms.of_edge[edge] = Room::Held);
            loose.retain(|&edge| rooms.of_edge[edge] == Room::Loose);
        }
        loose.iter().for_each(|&edge| rooms.of_edge[edge] = Room::Held);
        rooms
    }

    /// The lines, pulled once round the rooms that are held; without forks or curves.
    fn sketch(&self, placed: &PlacedGraph, routes: &Routes, mut lines: Lines, mut leads: Leads) -> (Lines, Strands) {
        let walls = Walls::new(placed, routes, self);
        let mut sweep = Sweep::new(placed, &walls, &lines);
        sweep.run(&lines);
        let puller = Puller::new(placed, routes, self, &sweep.corridors);
        puller.pull_all_loosely(&mut lines);
        ends::fasten(&puller, &mut lines, &mut leads);
        let routes = lines.entries().map(|(edge, line)| {
            let mut line = line.clone();
            leads::stop_at_clusters(placed, edge, &mut line);
            Route::along(line, None)
        });
        let strands = Strands { lines: routes.collect(), leads, joints: Vec::new() };
        (lines, strands)
    }
}
