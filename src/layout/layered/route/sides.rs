//! What stays beside its layer: flat edges, self-loops, and the first stretch of anchored and bent near edges.

use super::leads;
use super::paths::{self, Routes};
use crate::layout::Route;
use crate::layout::layered::graph::{EdgeId, VertexId};
use crate::layout::layered::lanes::{Course, FlatEdge, FlatEdgeId, LABEL_GAP};
use crate::layout::layered::position::{LEVEL_LINE_GAP, PlacedGraph};
use crate::layout::route::curves;
use crate::layout::route::stubs::{self, Face};
use crate::model::settings::EdgeStyle;
use crate::support::geometry::{Point, Rect};

/// The corners of an arc or a loop are rounded within the clearance that it has from the nodes that it passes.
const ARC_RADIUS: f64 = 18.0;

pub(super) fn draw(placed: &PlacedGraph, routes: &mut Routes) {
    let graph = &placed.lanes.graph;
    for (id, flat) in placed.lanes.flat_edges.entries() {
        let is_from_left = graph.end_nodes(flat.edge)[0] == Some(flat.left);
        let roles = if is_from_left { [0, 1] } else { [1, 0] };
        let heads = roles.map(|role| graph.edge(flat.edge).heads[role]);
        routes[flat.edge] = match flat.course {
            Course::Straight { index, count } => straight(placed, flat, roles, index, count),
            Course::Arc(_) => round_trip(placed, arc(placed, id), heads, None),
        };
        if !is_from_left {
            routes[flat.edge].reverse();
        }
    }
    for each in &placed.ports.loops {
        let center = placed.vertex_center(each.node);
        let corners = each.corners.iter().map(|&corner| center.shifted(corner)).collect();
        let label = each.label.map(|label| label.shifted(center));
        routes[each.edge] = round_trip(placed, corners, graph.edge(each.edge).heads, label);
    }
}

/// The label over the level line from the side of a node to the corner at `x`. It stands by the corner.
pub(super) fn corner_label(placed: &PlacedGraph, edge: EdgeId, node: VertexId, x: f64) -> Option<Rect> {
    let (size, center) = (placed.lanes.graph.label_size(edge)?, placed.vertex_center(node));
    let inset = (x - center.x).signum() * (size.width / 2.0 + LABEL_GAP);
    Some(Rect::around(Point::new(x - inset, center.y - label_lift(placed, edge, size.height)), size))
}

/// From a level line to the centre of its label.
fn label_lift(placed: &PlacedGraph, edge: EdgeId, height: f64) -> f64 {
    (height + placed.lanes.graph.edge(edge).thickness + LABEL_GAP) / 2.0
}

/// From left to right; `roles` tells which of those ends is the source. Ports at two heights are joined by a step.
fn straight(placed: &PlacedGraph, flat: &FlatEdge, roles: [usize; 2], index: usize, count: usize) -> Route {
    let (lanes, graph, nodes) = (&placed.lanes, &placed.lanes.graph, [flat.left, flat.right]);
    let heights = nodes.map(|node| graph.node_size(node).height);
    let aside =
        (heights[0].min(heights[1]) / count as f64).min(LEVEL_LINE_GAP) * (index as f64 - (count - 1) as f64 / 2.0);
    let faces = [Face::Right, Face::Left];
    let stubs = [0, 1].map(|end| graph.berth(flat.edge, roles[end]).map(|berth| berth.stub_at(faces[end])));
    let asked = stubs.map(|stub| stub.map(|stub| stub.place + aside.clamp(-stub.span / 4.0, stub.span / 4.0)));
    let [from, to] = [0, 1].map(|end| {
        // An end that is free takes the height of the other if it can.
        let level = asked[1 - end].filter(|place| place.abs() < heights[end] / 3.0).unwrap_or(aside);
        let depth = stubs[end].and_then(|stub| stub.depth);
        let tip = stubs::tip(graph.node(nodes[end]), graph.turn, faces[end], asked[end].unwrap_or(level), depth);
        placed.vertex_center(nodes[end]).shifted(tip)
    });

    let before = lanes.level_gap_of(flat);
    let left = placed.center(before).x + placed.extents[before].right;
    let right = placed.center(before.next()).x - placed.extents[before.next()].left;
    let label = graph.label_size(flat.edge).map(|size| {
        let lift = label_lift(placed, flat.edge, size.height);
        let y = if index == 0 { from.y.min(to.y) - lift } else { from.y.max(to.y) + lift };
        Rect::around(Point::new((left + right) / 2.0, y), size)
    });
    if from.y == to.y {
        return Route::along(vec![from, to], label);
    }
    let heads = roles.map(|role| graph.edge(flat.edge).heads[role]);
    let [early, late] = match lanes.options.edge_style {
        EdgeStyle::Orthogonal => [(left + right) / 2.0 + aside * (from.y - to.y).signum(); 2],
        _ => [left + lanes.options.stem(heads[0]), right - lanes.options.stem(heads[1])],
    };
    let points = vec![from, Point::new(early, from.y), Point::new(late, to.y), to];
    if lanes.options.edge_style == EdgeStyle::Spline {
        round_trip(placed, points, heads, label)
    } else {
        Route::along(points, label)
    }
}

/// Its corners from left to right.
fn arc(placed: &PlacedGraph, id: FlatEdgeId) -> Vec<Point> {
    let (flat, ports, y) = (placed.lanes.flat_edges[id], placed.ports.of_arc[id], placed.heights.arcs[id]);
    let Course::Arc(end) = flat.course else { return Vec::new() };
    let [mut points, back] = [(flat.left, ports[0]), (flat.right, ports[1])].map(|(node, port)| {
        let (mut lead, start) = leads::at_node(placed, node, port, end);
        lead.extend([start, Point::new(start.x, y)]);
        lead
    });
    points.extend(back.into_iter().rev());
    paths::drop_idle_points(&mut points);
    points
}

/// A path out and back, with its corners rounded unless edges are orthogonal.
fn round_trip(placed: &PlacedGraph, points: Vec<Point>, heads: [f64; 2], label: Option<Rect>) -> Route {
    if placed.lanes.options.edge_style == EdgeStyle::Orthogonal {
        return Route::along(points, label);
    }
    Route::curved(curves::round_corners(&points, heads, |_, _| ARC_RADIUS), label)
}
