//! Lets a line hop over an upright one that it would else cross so flatly that the two seem to be one for a long way.
//!
//! It keeps a little aside until just before the crossing, and then changes sides at an angle that is easy to see.

use super::corridor::Corridors;
use crate::layout::layered::graph::DagEdgeId;
use crate::layout::layered::lanes::{BOTH_ENDS, LaneGraph};
use crate::layout::layered::route::upright::Lines;
use crate::layout::route::grid::Grid;
use crate::support::geometry::{Point, Rect, Size};

/// Lines with less slope than this hop.
const LEAST_SLOPE: f64 = 0.04;
/// A hop starts this far aside and above the crossing, and ends as far on the other side.
const HOP: Point = Point::new(3.5, 16.0);

/// A stretch of a line, from the top.
#[derive(Clone, Copy)]
struct Leg {
    edge: DagEdgeId,
    /// That of its top among the points of its line.
    index: usize,
    top: Point,
    bottom: Point,
}

impl Leg {
    fn slope(self) -> f64 {
        (self.bottom.x - self.top.x) / (self.bottom.y - self.top.y)
    }

    fn bounds(self) -> Rect {
        Rect::between(self.top, self.bottom)
    }
}

pub(super) fn over_upright_lines(lanes: &LaneGraph, corridors: &Corridors, lines: &mut Lines) {
    // From the last, so that the indices of the others stay true.
    for (leg, mut crossings) in flat_crossings(lanes, lines).into_iter().rev() {
        crossings.sort_by(|a, b| a.y.total_cmp(&b.y));
        let points = hop_points(leg, &crossings);
        let path = || [leg.top].into_iter().chain(points.iter().copied()).chain([leg.bottom]);
        if path().zip(path().skip(1)).all(|(from, to)| corridors[leg.edge].allows_line(from, to)) {
            lines[leg.edge].splice(leg.index + 1..leg.index + 1, points);
        }
    }
}

/// The legs that cross upright ones of unrelated edges flatly, each with the points at which it does.
fn flat_crossings(lanes: &LaneGraph, lines: &Lines) -> Vec<(Leg, Vec<Point>)> {
    let legs = || {
        let visible = lines.entries().filter(|&(edge, _)| lanes.spec(edge).visible);
        let all = visible.flat_map(|(edge, line)| {
            line.windows(2).enumerate().map(move |(index, ends)| Leg { edge, index, top: ends[0], bottom: ends[1] })
        });
        all.filter(|leg| leg.bottom.y - leg.top.y > HOP.y)
    };
    let steep = legs().filter(|leg| leg.top.x != leg.bottom.x && leg.slope().abs() < LEAST_SLOPE);
    let mut steep: Vec<(Leg, Vec<Point>)> = steep.map(|leg| (leg, Vec::new())).collect();
    if steep.is_empty() {
        return steep;
    }
    let mut grid = Grid::new(steep.iter().map(|(leg, _)| leg.bounds().size()), Size::default());
    steep.iter().enumerate().for_each(|(index, (leg, _))| grid.insert(index, leg.bounds()));
    let ends = |edge: DagEdgeId| BOTH_ENDS.map(|end| lanes.dag.edges[edge].end(end));
    for upright in legs().filter(|leg| leg.top.x == leg.bottom.x) {
        for index in grid.near(upright.bounds()) {
            let (leg, crossings) = &mut steep[index];
            let crossing = Point::new(upright.top.x, leg.top.y + (upright.top.x - leg.top.x) / leg.slope());
            let is_on_both =
                leg.top.y.max(upright.top.y) < crossing.y && crossing.y < leg.bottom.y.min(upright.bottom.y);
            if is_on_both && !ends(leg.edge).iter().any(|end| ends(upright.edge).contains(end)) {
                crossings.push(crossing);
            }
        }
    }
    steep.retain(|(_, crossings)| !crossings.is_empty());
    steep
}

/// A crossing near an end of the leg moves away from it, so that the hop has room.
fn hop_points(leg: Leg, crossings: &[Point]) -> Vec<Point> {
    let (aside, mut points) = (HOP.x.copysign(leg.slope()), Vec::<Point>::new());
    for crossing in crossings {
        let free_from = points.last().unwrap_or(&leg.top).y;
        let y = crossing.y.min(leg.bottom.y - 2.0 * HOP.y).max(free_from + 2.0 * HOP.y);
        let goes_on = points.last().is_none_or(|last| (crossing.x - last.x) * aside > 0.0);
        if goes_on && y + 2.0 * HOP.y <= leg.bottom.y {
            points.extend([Point::new(crossing.x - aside, y - HOP.y), Point::new(crossing.x + aside, y + HOP.y)]);
        }
    }
    points
}
