//! Puts the path of each edge together from its lines and leads, and notes how far joined edges run as one.

use super::leads::{Lead, Leads};
use super::{bypass, titles};
use crate::layout::layered::graph::{DagEdgeId, EdgeEnd, EdgeId, Plan, Role};
use crate::layout::layered::lanes::{LaneGraph, role_of_end};
use crate::layout::layered::ports::TURN_RADIUS;
use crate::layout::layered::position::PlacedGraph;
use crate::layout::route::{curves, trunks};
use crate::layout::{Layout, PlacedFrame, PlacedNode, Route};
use crate::model::settings::EdgeStyle;
use crate::support::geometry::Point;
use crate::support::index::{Id, IdVec};

pub(super) type Routes = IdVec<EdgeId, Route>;

/// The corners of a hook are rounded within the gap between two lanes, and those of a fitted curve start this far before.
pub(super) const HOOK_RADIUS: f64 = 12.0;

/// The DAG edges as they are drawn.
pub(super) struct Strands {
    /// From the top. A line that is a curve starts a little way into each lead.
    pub lines: IdVec<DagEdgeId, Route>,
    pub leads: Leads,
    pub joints: Vec<Joint>,
}

/// From this end, `edge` runs as one with `parent` for some way. Following the parents at one end never leads in a circle.
#[derive(Clone, Copy)]
pub(super) struct Joint {
    pub edge: DagEdgeId,
    pub parent: DagEdgeId,
    pub end: EdgeEnd,
}

/// A U-turn is an arc, also among polylines.
pub(super) fn style_of(lanes: &LaneGraph, edge: DagEdgeId) -> EdgeStyle {
    let turns = lanes.graph.vertices[lanes.dag.edges[edge].lower].role == Role::UTurn;
    if turns && lanes.options.edge_style == EdgeStyle::Polyline { EdgeStyle::Spline } else { lanes.options.edge_style }
}

/// The picture, turned the way that was asked for. `routes` holds all that is no DAG edge, and the rooms of the labels.
pub(super) fn layout(placed: &PlacedGraph, strands: Strands, mut routes: Routes) -> Layout {
    let (lanes, graph) = (&placed.lanes, &placed.lanes.graph);
    assemble(placed, strands, &mut routes);
    let node = |node| PlacedNode::new(placed.bounds(node), Some(lanes.level_of[node]));
    let mut layout = Layout {
        nodes: graph.nodes().map(node).collect(),
        edges: routes.into_vec(),
        frames: placed.clusters.iter().map(|&bounds| PlacedFrame { bounds, title: None }).collect(),
        ..Layout::default()
    };
    bypass::draw(placed, &mut layout);
    graph.turn.apply(&mut layout);
    titles::place(graph.problem, &mut layout);
    layout
}

fn assemble(placed: &PlacedGraph, Strands { mut lines, leads, joints }: Strands, routes: &mut Routes) {
    let (lanes, graph) = (&placed.lanes, &placed.lanes.graph);
    let mut whole = |id: DagEdgeId| {
        let (line, leads) = (std::mem::take(&mut lines[id]), &leads[id]);
        match style_of(lanes, id) {
            EdgeStyle::Spline if !line.curve.is_empty() => {
                let mut route = rounded(&leads.upper, line.points[0], lanes.head(id, EdgeEnd::Upper));
                let mut end = rounded(&leads.lower, line.points[line.points.len() - 1], lanes.head(id, EdgeEnd::Lower));
                end.reverse();
                [line, end].iter().for_each(|part| route.append(part));
                route
            }
            style => {
                let mut points = line.points;
                points.splice(..0, leads.upper.iter().copied());
                points.extend(leads.lower.iter().rev());
                drop_idle_points(&mut points);
                let is_rounded = style == EdgeStyle::Spline && points.len() > 2 && !lanes.options.has_taut_edges();
                if is_rounded { rounded_in_place(lanes, id, &points) } else { Route::along(points, None) }
            }
        }
    };
    let mut routed = lanes.routed_edges();
    while let Some(first) = routed.next() {
        let (edge, mut route) = (lanes.dag.edges[first].edge, whole(first));
        match graph.plans[edge] {
            Plan::Through { from, .. } if from == lanes.dag.edges[first].upper => {}
            Plan::Through { .. } => route.reverse(),
            _ => {
                let mut second = routed.next().map(&mut whole).unwrap_or_default();
                second.reverse();
                route.append(&second);
                if route.curve.is_empty() {
                    drop_idle_points(&mut route.points);
                }
            }
        }
        routes[edge] = Route { label: routes[edge].label, ..route };
    }
    for Joint { edge, parent, end } in joints {
        let role = role_of_end(graph, &lanes.dag, edge, end).map_or(0, |role| role.pick([0, 1]));
        let [edge, parent] = [edge, parent].map(|id| lanes.dag.edges[id].edge.index());
        trunks::join(routes.as_mut_slice(), edge, parent, role);
    }
}

/// A lead as far as the start of its curve; just that point if the lead adds nothing.
fn rounded(lead: &Lead, start: Point, head: f64) -> Route {
    let mut points: Vec<Point> = lead.iter().copied().chain([start]).collect();
    points.dedup();
    match points.len() {
        1 => Route { curve: points.clone(), ..Route::along(points, None) },
        _ => Route::curved(curves::round_corners(&points, [head, 0.0], |_, _| HOOK_RADIUS), None),
    }
}

/// A line that was not pulled taut turns only within the clearance from the slab that it has passed.
fn rounded_in_place(lanes: &LaneGraph, edge: DagEdgeId, points: &[Point]) -> Route {
    let radius = curves::widest_radius(lanes.options.sharpness).min(lanes.options.clearance().y.max(TURN_RADIUS / 2.0));
    let heads = [EdgeEnd::Upper, EdgeEnd::Lower].map(|end| lanes.head(edge, end));
    Route::curved(curves::round_corners(points, heads, |_, _| radius), None)
}

/// Drops points that repeat, and those in the middle of an upright or level line. At least two stay.
pub(super) fn drop_idle_points(points: &mut Vec<Point>) {
    points.dedup();
    let mut kept = 0;
    for index in 0..points.len() {
        let (before, here) = (points[kept.max(1) - 1], points[index]);
        let passes =
            |after: &Point| (before.x == here.x && here.x == after.x) || (before.y == here.y && here.y == after.y);
        if index == 0 || !points.get(index + 1).is_some_and(passes) {
            points[kept] = here;
            kept += 1;
        }
    }
    points.resize(kept.max(2), points[0]);
}
