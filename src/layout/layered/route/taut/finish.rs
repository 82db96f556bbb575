//! Gives each line its last form: clear of its own nodes, a curve if that is asked for, and joined to its parent.

use super::forks::{self, Fork, Forks};
use super::pull::{Puller, nth, tip, tip_mut};
use crate::layout::Route;
use crate::layout::layered::graph::{DagEdgeId, EdgeEnd, Role};
use crate::layout::layered::lanes::{BOTH_ENDS, Ends};
use crate::layout::layered::ports::PortKind;
use crate::layout::layered::route::leads::{self, Lead, Leads};
use crate::layout::layered::route::paths::{self, HOOK_RADIUS};
use crate::layout::layered::route::upright::Lines;
use crate::layout::route::funnel::x_at;
use crate::layout::route::splines::{self, Softness};
use crate::model::settings::EdgeStyle;
use crate::support::bezier;
use crate::support::geometry::{Point, Rect, passage};
use crate::support::index::{Id, IdVec};
use crate::support::shape::Shape;
use crate::support::threads;

/// A curved branch that would meet its trunk more steeply than the angle with this cosine turns into the flow first.
const STEEPEST_BRANCH: f64 = 0.8;
const BRANCH_HANDLE: f64 = 6.0;
/// A curve is checked at so many points.
const SAMPLES: usize = 9;

pub(super) fn all(puller: &Puller, forks: &Forks, lines: Lines, leads: &Leads) -> IdVec<DagEdgeId, Route> {
    let mut routes: IdVec<DagEdgeId, Route> =
        lines.into_vec().into_iter().map(|line| Route::along(line, None)).collect();
    threads::in_pieces(routes.as_mut_slice(), |first, piece| {
        for (edge, route) in (first..).map(DagEdgeId::new).zip(piece) {
            if !route.points.is_empty() && forks.of_edge[edge].is_none() {
                *route = shape(puller, edge, std::mem::take(&mut route.points), &leads[edge], None);
            }
        }
    });
    for (edge, fork) in forks.in_turn() {
        let (mut line, parent) = (std::mem::take(&mut routes[edge].points), &routes[fork.parent]);
        let labels = [edge, fork.parent].map(|id| puller.routes[puller.placed.lanes.dag.edges[id].edge].label);
        let is_early = forks::branch_off(&mut line, &parent.points, &fork, &puller.corridors[edge], labels);
        routes[edge] = if is_early {
            join(puller, edge, line, &leads[edge], (&fork, parent))
        } else {
            shape(puller, edge, line, &leads[edge], None)
        };
    }
    routes
}

/// The line of a branch, and then the rest of its parent's.
fn join(
    puller: &Puller,
    edge: DagEdgeId,
    line: Vec<Point>,
    leads: &Ends<Lead>,
    (fork, parent): (&Fork, &Route),
) -> Route {
    let (meeting, corner) = (tip(&line, fork.hub), nth(&line, fork.hub, 1));
    let rest = rest_of(parent, meeting, fork.hub);
    let ahead = nth(&rest.points, fork.hub.other(), 1);
    let unit = |to: Point| meeting.towards(to, 1.0 / meeting.distance(to).max(f64::EPSILON));
    let (behind, own) = (unit(ahead).towards(meeting, 2.0), unit(corner));
    let is_steep = 1.0 - behind.distance(own).powi(2) / 2.0 < STEEPEST_BRANCH;
    let guide = is_steep.then(|| meeting.towards(unit(behind.towards(own, 0.3)), BRANCH_HANDLE));
    let mut own = shape(puller, edge, line, leads, Some((fork.hub, guide)));
    if fork.hub == EdgeEnd::Lower {
        own.append(&rest);
        return own;
    }
    let mut whole = rest;
    whole.append(&own);
    whole
}

/// What a line from the top has between a point on it and one of its ends.
fn rest_of(line: &Route, point: Point, end: EdgeEnd) -> Route {
    let above = line.points.partition_point(|other| other.y < point.y);
    let below = line.points.partition_point(|other| other.y <= point.y);
    let points = match end {
        EdgeEnd::Upper => [&line.points[..above], &[point]].concat(),
        EdgeEnd::Lower => [&[point], &line.points[below..]].concat(),
    };
    let halves = bezier::curves(&line.curve)
        .position(|curve| curve[3].y >= point.y)
        .map(|index| bezier::cut_at(&line.curve, index, point));
    let curve = halves.map(|[upper, lower]| if end == EdgeEnd::Upper { upper } else { lower }).unwrap_or_default();
    Route { curve, ..Route::along(points, None) }
}

/// `fork` names an end that lies on another line, with the point towards which a curve should leave it.
fn shape(
    puller: &Puller,
    edge: DagEdgeId,
    mut line: Vec<Point>,
    leads: &Ends<Lead>,
    fork: Option<(EdgeEnd, Option<Point>)>,
) -> Route {
    let (placed, lanes) = (puller.placed, &puller.placed.lanes);
    let own_ends = || BOTH_ENDS.into_iter().filter(|&end| fork.is_none_or(|fork| fork.0 != end));
    leads::stop_at_clusters(placed, edge, &mut line);
    own_ends().filter(|&end| leads[end].is_empty()).for_each(|end| leave_node(puller, edge, end, &mut line));
    if paths::style_of(lanes, edge) != EdgeStyle::Spline {
        return Route::along(line, None);
    }

    let (mut knots, mut guides) = (line.clone(), Ends::<Option<Point>>::default());
    if let Some((end, guide)) = fork {
        guides[end] = guide;
    }
    for end in own_ends() {
        let (start, Some(&before)) = (tip(&line, end), leads[end].last()) else { continue };
        let length = start.distance(before);
        let is_turn = lanes.graph.vertices[lanes.dag.edges[edge].end(end)].role == Role::UTurn;
        let back = match leads[end].len() {
            _ if is_turn => length * 0.75,
            1 => (length - lanes.head(edge, end)).max(length / 4.0).min(HOOK_RADIUS),
            _ => (length / 2.0).min(HOOK_RADIUS),
        };
        if length > 0.0 {
            (*tip_mut(&mut knots, end), guides[end]) = (start.towards(before, back / length), Some(start));
        }
    }
    let solids = own_solids(puller, edge, &line);
    let allows = |curve: [Point; 4]| {
        let samples: [Point; SAMPLES] =
            std::array::from_fn(|step| bezier::point_at(curve, step as f64 / (SAMPLES - 1) as f64));
        let enters = |solid: &Rect| samples.windows(2).any(|leg| passage(leg[0], leg[1], *solid).is_some());
        puller.corridors[edge].allows_curve(&samples, |y| x_at(&line, y)) && !solids.iter().flatten().any(enters)
    };
    match splines::fit(&knots, [guides.upper, guides.lower], Softness::of(lanes.options.sharpness), allows) {
        Some(chain) => Route::curved(chain, None),
        None => Route::along(line, None),
    }
}

/// A slanted line may have to cross part of its node before it is outside.
fn leave_node(puller: &Puller, edge: DagEdgeId, end: EdgeEnd, line: &mut [Point]) {
    let (placed, vertex) = (puller.placed, puller.placed.lanes.dag.edges[edge].end(end));
    let (start, next) = (tip(line, end), nth(line, end, 1));
    let is_on_outline = matches!(placed.ports.of_edge[edge][end].kind, PortKind::Free | PortKind::Fixed);
    if placed.lanes.graph.is_node(vertex) && is_on_outline && start.x != next.x {
        let exit = placed.exit(vertex, start, next);
        if (0.01..start.distance(next)).contains(&start.distance(exit)) {
            *tip_mut(line, end) = exit;
        }
    }
}

/// What is no wall to the edge, and what its curve must keep off all the same if its line does: its boxes and its label.
fn own_solids(puller: &Puller, edge: DagEdgeId, line: &[Point]) -> [Option<Rect>; 3] {
    let (placed, own) = (puller.placed, &puller.placed.lanes.dag.edges[edge]);
    let graph = &placed.lanes.graph;
    let solid = |vertex| {
        (graph.is_node(vertex) && graph.node(vertex).shape == Shape::Box).then(|| placed.bounds(vertex).grown(-0.5))
    };
    let is_missed = |solid: &Rect| line.windows(2).all(|leg| passage(leg[0], leg[1], *solid).is_none());
    [solid(own.upper), solid(own.lower), puller.routes[own.edge].label.map(|room| room.grown(1.0))]
        .map(|solid| solid.filter(is_missed))
}
