//! Puts the path of each edge together from its lines, and rounds it into a spline.

use rustc_hash::{FxHashMap, FxHashSet};

use super::sides::{self, Routes};
use super::taut::Corridors;
use super::upright::{self, Lines};
use crate::layout::Route;
use crate::layout::layered::graph::{DagEdgeId, EdgeEnd, Plan, Role};
use crate::layout::layered::lanes::Ends;
use crate::layout::layered::ports::{PortKind, TURN_RADIUS};
use crate::layout::layered::position::PlacedGraph;
use crate::layout::route::curves;
use crate::model::settings::EdgeStyle;
use crate::support::geometry::Point;
use crate::support::shape::Shape;

/// A curve that peeled off its trunk along the tangent would thicken it for a long way. So a branch leaves at an angle,
/// and is rounded this little, and only if it turns by more than the angle with this cosine.
const FORK_RADIUS: f64 = 10.0;
const GENTLE_FORK: f64 = 0.75;

pub(super) fn trace(placed: &PlacedGraph, mut lines: Lines, corridors: Option<&Corridors>, routes: &mut Routes) {
    let (lanes, graph) = (&placed.lanes, &placed.lanes.graph);
    let mut rounder = Rounder { placed, corridors, forks: forks(placed, &lines), known: FxHashMap::default() };
    let mut routed = lanes.routed_edges();
    while let Some(first) = routed.next() {
        let (edge, mut points) = (lanes.dag.edges[first].edge, std::mem::take(&mut lines[first]));
        let (from, to, second) = match graph.plans[edge] {
            Plan::Through { from, .. } if from == lanes.dag.edges[first].upper => {
                (EdgeEnd::Upper, EdgeEnd::Lower, None)
            }
            Plan::Through { .. } => (EdgeEnd::Lower, EdgeEnd::Upper, None),
            _ => (EdgeEnd::Upper, EdgeEnd::Upper, routed.next()),
        };
        if from == EdgeEnd::Lower {
            points.reverse();
        }
        let mut turn = None;
        if let Some(second) = second {
            let below = |point: Option<&Point>| point.map(|point| point.shifted(Point::new(0.0, TURN_RADIUS)));
            turn = below(points.last()).zip(below(lines[second].last()));
            points.extend(turn.into_iter().flat_map(|(a, b)| [a, b]).chain(lines[second].iter().rev().copied()));
        }
        for (half, end) in [(first, from), (second.unwrap_or(first), to)] {
            finish_start(placed, half, end, &mut points);
            points.reverse();
        }
        drop_idle_points(&mut points, lanes.options.edge_style);
        let label = routes[edge].label;
        routes[edge] = match lanes.options.edge_style {
            EdgeStyle::Spline if points.len() > 2 => Route::curved(rounder.spline(&points, first, second), label),
            EdgeStyle::Polyline if turn.is_some() => {
                let is_turn = |corner: Point| turn.is_some_and(|(a, b)| corner == a || corner == b);
                let radius = |[_, corner, _]: [Point; 3], _| if is_turn(corner) { TURN_RADIUS } else { 0.0 };
                Route::curved(curves::round_corners(&points, [0.0; 2], radius), label)
            }
            _ => Route::along(points, label),
        };
    }
}

/// Leads the start of the path, which is this end of the DAG edge, to what the edge really starts or ends at.
fn finish_start(placed: &PlacedGraph, id: DagEdgeId, end: EdgeEnd, points: &mut Vec<Point>) {
    let (graph, vertex) = (&placed.lanes.graph, placed.lanes.dag.edges[id].end(end));
    match (graph.vertices[vertex].role, graph.vertices[vertex].cluster) {
        (Role::Node, _) => {
            let lead = upright::lead(placed, id, end);
            if lead[0].is_some() {
                points.splice(..0, lead.into_iter().flatten());
            } else if !matches!(placed.ports.of_edge[id][end].kind, PortKind::Cell { .. }) && points[0].x != points[1].x
            {
                // A slanted line may have to cross part of its node before it is outside.
                let exit = placed.exit(vertex, points[0], points[1]);
                if (0.01..points[0].distance(points[1])).contains(&points[0].distance(exit)) {
                    points[0] = exit;
                }
            }
        }
        (Role::Corner { edge }, _) => {
            let source = graph.end_nodes(edge)[0];
            points.splice(..0, source.map(|source| sides::side_point(placed, source, points[0].x, points[0].y)));
        }
        (Role::ClusterPort { inner: false }, Some(cluster)) => {
            let bounds = placed.clusters[cluster];
            if let Some(outside) = points.iter().position(|&point| !bounds.contains(point)).filter(|&index| index > 0) {
                points[outside - 1] = Shape::Box.exit(bounds, points[outside - 1], points[outside]);
                points.drain(..outside - 1);
            }
        }
        (Role::ClusterPort { .. } | Role::UTurn, _) => {}
    }
}

/// Drops points that repeat, and in orthogonal paths those in the middle of a line. At least two stay.
fn drop_idle_points(points: &mut Vec<Point>, style: EdgeStyle) {
    points.dedup();
    let mut kept = 0;
    for index in 0..points.len() {
        let (before, here) = (points[kept.max(1) - 1], points[index]);
        let passes =
            |after: &Point| (before.x == here.x && here.x == after.x) || (before.y == here.y && here.y == after.y);
        // A spline needs the points at which joined edges part from it.
        if index == 0 || style == EdgeStyle::Spline || !points.get(index + 1).is_some_and(passes) {
            points[kept] = here;
            kept += 1;
        }
    }
    points.resize(kept.max(2), points[0]);
}

/// A point as a key.
type Spot = [u64; 2];

/// The points at which joined splines part or meet.
fn forks(placed: &PlacedGraph, lines: &Lines) -> FxHashSet<Spot> {
    let lanes = &placed.lanes;
    let (mut first_seen, mut forks) = (FxHashMap::<Spot, [Point; 2]>::default(), FxHashSet::default());
    let may_fork =
        |&edge: &DagEdgeId| lanes.options.edge_style == EdgeStyle::Spline && lanes.kin[edge] != Ends::default();
    for corner in lanes.routed_edges().filter(may_fork).flat_map(|edge| lines[edge].windows(3)) {
        let neighbors = [corner[0], corner[2]];
        if *first_seen.entry(corner[1].key()).or_insert(neighbors) != neighbors {
            forks.insert(corner[1].key());
        }
    }
    forks
}

fn fork_radius([before, apex, after]: [Point; 3]) -> f64 {
    let onwards = (apex.x - before.x) * (after.x - apex.x) + (apex.y - before.y) * (after.y - apex.y);
    if onwards > GENTLE_FORK * before.distance(apex) * apex.distance(after) { 0.0 } else { FORK_RADIUS }
}

struct Rounder<'a> {
    placed: &'a PlacedGraph<'a>,
    corridors: Option<&'a Corridors>,
    forks: FxHashSet<Spot>,
    /// The radius of each corner of an edge that may be joined, so that the others of its trunk get the same curve.
    known: FxHashMap<[Spot; 3], f64>,
}

impl Rounder<'_> {
    fn spline(&mut self, points: &[Point], first: DagEdgeId, second: Option<DagEdgeId>) -> Vec<Point> {
        let (lanes, corridors) = (&self.placed.lanes, self.corridors);
        let largest = curves::widest_radius(lanes.options.sharpness);
        let may_be_joined = lanes.kin[first] != Ends::default();
        curves::round_corners(points, lanes.spec(first).heads, |corner, legs| {
            // An upright line turns this far from the slab that it has passed.
            let Some(all) = corridors else { return largest.min(lanes.options.clearance().y) };
            let is_clear =
                |cut: [Point; 3]| [Some(first), second].into_iter().flatten().all(|half| all[half].allows_cut(cut));
            let largest =
                if self.forks.contains(&corner[1].key()) { fork_radius(corner).min(largest) } else { largest };
            let find = || curves::largest_radius(corner, legs, largest, is_clear);
            if may_be_joined { *self.known.entry(corner.map(Point::key)).or_insert_with(find) } else { find() }
        })
    }
}
