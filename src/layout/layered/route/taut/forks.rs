//! The trees in which joined edges run, and the point at which each branch leaves its parent.
//!
//! An edge has forks at one end only. So the lines can be finished in turn, and none is shared by the edges of a source
//! and by those of a target.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::corridor::Corridor;
use super::ends::Bundle;
use super::pull::{nth, tip};
use crate::layout::layered::graph::{DagEdgeId, EdgeEnd};
use crate::layout::layered::lanes::LaneGraph;
use crate::layout::layered::route::paths::Joint;
use crate::layout::layered::route::upright::Lines;
use crate::layout::route::funnel::x_at;
use crate::support::geometry::{Point, Rect, nearest_on_leg};
use crate::support::index::IdVec;

/// A branch leaves at the angle with this tangent, if its way is free.
const BRANCH_SLOPE: f64 = 0.28;
/// Lines that part from one point at less than this angle, in radians, would look like one thick line.
const WEDGE: f64 = 0.06;
const SAME_WAY: f64 = 0.002;
/// Each line keeps this much of its own.
const OWN_STRETCH: f64 = 18.0;
/// A branch that comes this near to its parent has joined it.
const ALONGSIDE: f64 = 11.0;

#[derive(Clone, Copy)]
pub(super) struct Fork {
    pub parent: DagEdgeId,
    pub hub: EdgeEnd,
}

pub(super) struct Forks {
    /// Of the lines that may join their parent before the port.
    pub of_edge: IdVec<DagEdgeId, Option<Fork>>,
    /// Those lines, each after its parent.
    sequence: Vec<DagEdgeId>,
    /// Of all lines that share a port but the leaders.
    pub joints: Vec<Joint>,
}

impl Forks {
    /// Makes a tree of each bundle. The longest line leads, and each other joins the neighbour that it runs nearest to:
    /// before the port if they would else form a narrow wedge.
    pub fn new(lanes: &LaneGraph, bundles: &[Bundle], lines: &Lines) -> Self {
        let mut forks = Self { of_edge: lines.map(|_| None), sequence: Vec::new(), joints: Vec::new() };
        // The end at which each line is in a tree with forks. That of a shared lane has the first claim.
        let mut hubs: IdVec<DagEdgeId, Option<EdgeEnd>> = lines
            .entries()
            .map(|(edge, line)| if line.is_empty() || bundles.is_empty() { None } else { lanes.hub(edge) })
            .collect();
        for &Bundle { end, ref edges } in bundles {
            let angle = |edge: DagEdgeId| {
                let [from, to] = [0, 1].map(|index| nth(&lines[edge], end, index));
                (to.x - from.x).atan2((to.y - from.y).abs())
            };
            let length = |edge: DagEdgeId| tip(&lines[edge], end).distance(tip(&lines[edge], end.other()));
            let mut by_length: Vec<usize> = (0..edges.len()).collect();
            by_length.sort_by(|&a, &b| length(edges[b]).total_cmp(&length(edges[a])));
            let mut done = BTreeSet::<usize>::new();
            for index in by_length {
                let edge = edges[index];
                let wedge = |other: DagEdgeId| (angle(other) - angle(edge)).abs();
                let neighbors = done.range(..index).next_back().into_iter().chain(done.range(index..).next());
                let remoteness = |&other: &DagEdgeId| {
                    ((wedge(other) / SAME_WAY) as u32, Reverse(lanes.shared_segments(end, edge, other)))
                };
                if let Some(parent) = neighbors.map(|&other| edges[other]).min_by_key(remoteness) {
                    forks.joints.push(Joint { edge, parent, end });
                    // The points at which lines part would not lie on a raster.
                    let may_fork =
                        lanes.options.bend_raster <= 1 && ![hubs[edge], hubs[parent]].contains(&Some(end.other()));
                    if may_fork && wedge(parent) < WEDGE {
                        (hubs[edge], hubs[parent], forks.of_edge[edge]) =
                            (Some(end), Some(end), Some(Fork { parent, hub: end }));
                        forks.sequence.push(edge);
                    }
                }
                done.insert(index);
            }
        }
        forks
    }

    pub fn in_turn(&self) -> impl Iterator<Item = (DagEdgeId, Fork)> {
        self.sequence.iter().filter_map(|&edge| Some((edge, self.of_edge[edge]?)))
    }
}

/// Lets a line end on its parent, as late as it can at an angle that is easy to see. Returns whether that is before
/// their port. It joins only after both have passed their `labels`.
pub(super) fn branch_off(
    line: &mut Vec<Point>,
    parent: &[Point],
    fork: &Fork,
    corridor: &Corridor,
    labels: [Option<Rect>; 2],
) -> bool {
    let onwards = -fork.hub.onwards();
    fork.hub.other().first(line, |line| {
        let (last, port) = (line.len() - 1, line[line.len() - 1].y);
        let is_early = |y: f64| {
            labels.iter().flatten().any(|room| (y - room.center().y) * onwards < room.height / 2.0 + ALONGSIDE)
        };
        let foot = |index: usize| nearest_point(parent, line[index]).filter(|_| !is_early(line[index].y));
        let alongside = (1..last).rev().take_while(|&index| foot(index).is_some()).count();
        let found = (last - 1 - alongside..last).find_map(|index| {
            let latest = if index + 1 < last { foot(index + 1)?.y } else { port };
            let latest = if (latest - port) * onwards > 0.0 { port } else { latest };
            let best = at_branch_angle(parent, line[index], latest, onwards)?;
            let ys = [0.0, 0.4, 0.8].map(|share| best + (latest - best) * share);
            let mut points = ys.into_iter().filter(|&y| !is_early(y)).map(|y| Point::new(x_at(parent, y), y));
            Some((index, points.find(|&point| point.y != port && corridor.allows_line(line[index], point))?))
        });
        found.inspect(|&(index, point)| _ = line.splice(index + 1.., [point])).is_some()
    })
}

/// The legs of a line from the top that reach between two heights.
fn legs_between(line: &[Point], a: f64, b: f64) -> std::slice::Windows<'_, Point> {
    let first = line.partition_point(|point| point.y <= a.min(b)).saturating_sub(1);
    line[first..(line.partition_point(|point| point.y < a.max(b)) + 1).clamp(first, line.len())].windows(2)
}

/// The point of the line that a corner lies alongside, if any.
fn nearest_point(line: &[Point], corner: Point) -> Option<Point> {
    let feet = legs_between(line, corner.y - ALONGSIDE, corner.y + ALONGSIDE)
        .map(|leg| nearest_on_leg(corner, leg[0], leg[1]));
    feet.min_by(|a, b| a.distance(corner).total_cmp(&b.distance(corner)))
        .filter(|foot| foot.distance(corner) < ALONGSIDE)
}

/// The y, beyond the corner and up to `latest`, at which a line from the corner meets the parent at the branch angle.
fn at_branch_angle(parent: &[Point], corner: Point, latest: f64, onwards: f64) -> Option<f64> {
    let on_leg = |leg: &[Point]| {
        let (from, to) = if onwards > 0.0 { (leg[0], leg[1]) } else { (leg[1], leg[0]) };
        let (length, offset) = (from.distance(to), Point::new(corner.x - from.x, corner.y - from.y));
        let along = (offset.x * (to.x - from.x) + offset.y * (to.y - from.y)) / length;
        let aside = (offset.x * (to.y - from.y) - offset.y * (to.x - from.x)).abs() / length;
        let wanted = along + (aside / BRANCH_SLOPE).max(OWN_STRETCH);
        (wanted <= length).then(|| from.towards(to, wanted.max(0.0) / length).y)
    };
    let mut legs = legs_between(parent, corner.y, latest);
    let y = if onwards > 0.0 { legs.find_map(on_leg) } else { legs.rev().find_map(on_leg) };
    let y = y.filter(|y| (latest - y) * onwards > 0.0).unwrap_or(latest);
    // A branch that would have to run level or back waits for half of the height that is left.
    let y = if (y - corner.y) * onwards > 0.0 { y } else { (corner.y + latest) / 2.0 };
    ((latest - corner.y) * onwards > 0.0).then_some(y)
}
