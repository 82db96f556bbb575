//! The ends of a DAG edge: where its line starts, and the *lead* that comes there from the port.

use crate::layout::layered::graph::{DagEdgeId, EdgeEnd, EdgeId, Role, VertexId};
use crate::layout::layered::lanes::{BOTH_ENDS, Ends};
use crate::layout::layered::ports::{Port, PortKind, TURN_RADIUS};
use crate::layout::layered::position::PlacedGraph;
use crate::support::geometry::Point;
use crate::support::index::IdVec;
use crate::support::shape::Shape;

/// The corners from the port to the start of the line, without that. Empty where the line starts at the port.
pub(super) type Lead = Vec<Point>;
pub(super) type Leads = IdVec<DagEdgeId, Ends<Lead>>;

/// The lead at one end, and the start of the line.
pub(super) fn start(placed: &PlacedGraph, edge: DagEdgeId, end: EdgeEnd) -> (Lead, Point) {
    let (graph, vertex, port) =
        (&placed.lanes.graph, placed.lanes.dag.edges[edge].end(end), placed.ports.of_edge[edge][end]);
    let (center, own) = (placed.vertex_center(vertex), graph.vertices[vertex]);
    let at = |y: f64| Point::new(center.x + port.offset, y);
    match (own.role, own.cluster) {
        (Role::Node, _) => at_node(placed, vertex, port, end),
        (Role::Corner { edge }, _) => {
            let y = leaving_height(placed, edge);
            (Vec::from_iter(graph.end_nodes(edge)[0].map(|source| side_point(placed, source, center.x, y))), at(y))
        }
        (Role::ClusterPort { inner: true }, Some(cluster)) => {
            let (bounds, span) = (placed.clusters[cluster], placed.lanes.spans[cluster]);
            let (border, layer) = (graph.cluster(cluster).border, placed.lanes.layer_of[vertex]);
            let y = match end {
                EdgeEnd::Upper if layer == span.first => bounds.y + border,
                EdgeEnd::Lower if layer == span.last => bounds.bottom() - border,
                _ => center.y,
            };
            (Vec::new(), at(y))
        }
        (Role::ClusterPort { .. }, _) => (Vec::new(), at(center.y)),
        // The two halves meet in the middle of the level part.
        (Role::UTurn, _) => {
            let y = center.y - placed.extents[placed.lanes.node_of[vertex]].height / 2.0 + TURN_RADIUS;
            (vec![Point::new(center.x, y)], at(y))
        }
    }
}

/// The same for a port of a node, from which an edge or an arc goes on as one with this end does.
pub(super) fn at_node(placed: &PlacedGraph, node: VertexId, port: Port, end: EdgeEnd) -> (Lead, Point) {
    let center = placed.vertex_center(node);
    let tip = match port.kind {
        PortKind::Hook { tip, y } => {
            let rise = (y != tip.y).then_some(Point::new(tip.x, y));
            let lead = [tip].into_iter().chain(rise).map(|point| center.shifted(point));
            return (lead.collect(), center.shifted(Point::new(port.offset, y)));
        }
        PortKind::Cell { y } => center.shifted(Point::new(port.offset, y)),
        PortKind::Free | PortKind::Fixed => outline_point(placed, node, port.offset, end),
    };
    if port.stem == 0.0 {
        return (Vec::new(), tip);
    }
    (vec![tip], Point::new(tip.x, center.y + end.onwards() * (placed.bounds(node).height / 2.0 + port.stem)))
}

/// The height at which an edge leaves the side of its source for its corner.
fn leaving_height(placed: &PlacedGraph, edge: EdgeId) -> f64 {
    let graph = &placed.lanes.graph;
    let bounds = graph.end_nodes(edge)[0].map(|source| placed.bounds(source)).unwrap_or_default();
    graph.edge(edge).anchor().map_or(bounds.center().y, |depth| bounds.y + depth.min(bounds.height - 1.0).max(0.0))
}

/// Where an upright line that has this end at a node meets its outline.
pub(super) fn outline_point(placed: &PlacedGraph, node: VertexId, offset: f64, end: EdgeEnd) -> Point {
    let center = placed.vertex_center(node);
    let behind = Point::new(center.x + offset, center.y - end.onwards() * placed.bounds(node).height / 2.0);
    placed.exit(node, behind, Point::new(behind.x, behind.y + end.onwards()))
}

/// Cuts off what a line has inside a cluster that it ends at.
pub(super) fn stop_at_clusters(placed: &PlacedGraph, edge: DagEdgeId, line: &mut Vec<Point>) {
    for end in BOTH_ENDS {
        let vertex = placed.lanes.graph.vertices[placed.lanes.dag.edges[edge].end(end)];
        let Some(cluster) = vertex.cluster.filter(|_| vertex.role == Role::ClusterPort { inner: false }) else {
            continue;
        };
        let bounds = placed.clusters[cluster];
        end.first(line, |line| {
            if let Some(outside) = line.iter().position(|&point| !bounds.contains(point)).filter(|&index| index > 0) {
                line[outside - 1] = Shape::Box.exit(bounds, line[outside - 1], line[outside]);
                line.drain(..outside - 1);
            }
        });
    }
}

impl EdgeEnd {
    /// Lets `work` see a line that runs from the top with this end first.
    pub(super) fn first<T>(self, line: &mut Vec<Point>, work: impl FnOnce(&mut Vec<Point>) -> T) -> T {
        let turn = |line: &mut Vec<Point>| {
            if self == Self::Lower {
                line.reverse()
            }
        };
        turn(line);
        let result = work(line);
        turn(line);
        result
    }
}

/// Where a level line at `y` meets the node's outline, on the side that faces `x`.
fn side_point(placed: &PlacedGraph, node: VertexId, x: f64, y: f64) -> Point {
    let bounds = placed.bounds(node);
    let behind = if x > bounds.center().x { bounds.x } else { bounds.right() };
    placed.exit(node, Point::new(behind, y), Point::new(x, y))
}
