//! What taut edges go round: nodes, labels, titles, loops, arcs and the sides of clusters.

use rustc_hash::FxHashSet;

use super::rooms::{Room, Rooms};
use crate::layout::compose::boxes::PADDING;
use crate::layout::layered::graph::{ClusterId, DagEdgeId, EdgeEnd, EdgeId, Item, LayerNode, Role, VertexId};
use crate::layout::layered::lanes::{BOTH_ENDS, Course, FlatEdgeId, LABEL_GAP, LABEL_MARGIN, LaneGraph};
use crate::layout::layered::ports::PortKind;
use crate::layout::layered::position::PlacedGraph;
use crate::layout::layered::route::paths::Routes;
use crate::layout::layered::route::titles;
use crate::layout::route::funnel::Give;
use crate::support::geometry::{Point, Rect};
use crate::support::index::{Id, IdVec};
use crate::support::shape::Shape;

/// The corners of a round or pointed shape's bounds are empty, so lines need only this share of the clearance there.
const ROUND_CLEARANCE: f64 = 0.5;
/// To save a bend, a line may come as near to a wall as this share of the clearance; but to a box no nearer than this.
const KEPT_CLEARANCE: f64 = 0.6;
const NEAREST_TO_BOX: f64 = 6.1;

#[derive(Clone, Copy, Debug)]
pub(super) struct Wall {
    pub left: f64,
    pub right: f64,
    /// The heights of its corners, with the clearance; whole numbers, so that many walls share them.
    pub top: f64,
    pub bottom: f64,
    pub clearance: Point,
    pub give: Give,
    pub owner: Owner,
}

/// Which lines may pass through a wall.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Owner {
    Nobody,
    /// Those that end at the vertex, unless by a hook.
    Vertex(VertexId),
    /// Those that end at one of these layer nodes. The wall is the room of their hooks and level lines.
    Neighbors {
        first: LayerNode,
        last: LayerNode,
    },
    /// Those that cross it in the order.
    Cluster(ClusterId),
    Arc(FlatEdgeId),
    /// The edge that the label rides on. It has gates of its own there.
    Label(EdgeId),
}

pub(super) struct Walls<'a> {
    placed: &'a PlacedGraph<'a>,
    /// Sorted by their tops.
    pub all: Vec<Wall>,
    crossed: FxHashSet<(DagEdgeId, Owner)>,
    /// For each edge, the vertices through whose walls it may pass.
    own_vertices: IdVec<DagEdgeId, [Option<VertexId>; 2]>,
}

impl<'a> Walls<'a> {
    pub fn new(placed: &'a PlacedGraph<'a>, routes: &Routes, rooms: &Rooms) -> Self {
        let lanes = &placed.lanes;
        let own_vertex = |edge: DagEdgeId, end: EdgeEnd| {
            let is_hook = matches!(placed.ports.of_edge[edge][end].kind, PortKind::Hook { .. });
            (!is_hook).then(|| lanes.dag.edges[edge].end(end))
        };
        let own_vertices = lanes.dag.edges.ids().map(|edge| BOTH_ENDS.map(|end| own_vertex(edge, end))).collect();
        let mut walls = Self { placed, all: Vec::new(), crossed: FxHashSet::default(), own_vertices };
        walls.add_vertices();
        walls.add_clusters();
        walls.add_arcs();
        for (edge, room) in routes.entries().filter_map(|(edge, route)| Some((edge, route.label?))) {
            let owner = if lanes.label_nodes[edge].is_some() { Owner::Label(edge) } else { Owner::Nobody };
            match rooms.of_edge[edge] {
                Room::Held => walls.add(room.grown(LABEL_MARGIN), lanes.options.clearance(), owner),
                // The other lines pass it already, and only must not come nearer.
                Room::Found => walls.add(room.grown(LABEL_MARGIN), Point::new(LABEL_MARGIN, LABEL_MARGIN), owner),
                Room::Loose => {}
            }
        }
        walls.all.sort_unstable_by(|a, b| a.top.total_cmp(&b.top).then(a.left.total_cmp(&b.left)));
        walls
    }

    pub fn lets_pass(&self, wall: &Wall, edge: DagEdgeId) -> bool {
        let lanes = &self.placed.lanes;
        match wall.owner {
            Owner::Nobody => false,
            Owner::Vertex(vertex) => self.own_vertices[edge].contains(&Some(vertex)),
            Owner::Neighbors { first, last } => {
                BOTH_ENDS.iter().any(|&end| (first..=last).contains(&lanes.node_of[lanes.dag.edges[edge].end(end)]))
            }
            Owner::Label(own) => lanes.dag.edges[edge].edge == own,
            Owner::Cluster(_) | Owner::Arc(_) => self.crossed.contains(&(edge, wall.owner)),
        }
    }

    fn add(&mut self, bounds: Rect, clearance: Point, owner: Owner) {
        // Rounded inwards. Half a pixel into a channel, a very flat line is still on the other side of the wall.
        let top = (bounds.y - clearance.y).ceil().min(bounds.y);
        let bottom = (bounds.bottom() + clearance.y).floor().max(bounds.bottom());
        let kept = clearance.x * KEPT_CLEARANCE;
        let give = Give::round(clearance, if clearance.x > NEAREST_TO_BOX { kept.max(NEAREST_TO_BOX) } else { kept });
        self.all.push(Wall { left: bounds.x, right: bounds.right(), top, bottom, clearance, give, owner });
    }

    fn add_text(&mut self, bounds: Rect) {
        let clearance = self.placed.lanes.options.clearance();
        self.add(bounds, Point::new(LABEL_GAP.min(clearance.x), LABEL_GAP.min(clearance.y)), Owner::Nobody);
    }

    fn add_vertices(&mut self) {
        let (placed, lanes, clearance) = (self.placed, &self.placed.lanes, self.placed.lanes.options.clearance());
        let mut first = LayerNode::default();
        for node in lanes.items.ids() {
            match lanes.vertex_at(node).map(|vertex| (vertex, lanes.graph.vertices[vertex].role)) {
                Some((vertex, Role::Node)) => {
                    let spec = lanes.graph.node(vertex);
                    let share = if spec.shape == Shape::Box { 1.0 } else { ROUND_CLEARANCE };
                    let bounds = Rect::around(placed.center(node), lanes.graph.turn.size(spec.room()));
                    let clearance = lanes.options.clearance_of(bounds.size());
                    self.add(bounds, Point::new(clearance.x * share, clearance.y * share), Owner::Vertex(vertex));
                }
                Some((vertex, Role::UTurn)) => self.add(self.room(node), clearance, Owner::Vertex(vertex)),
                _ => {}
            }
            if !lanes.linked_to_next[node] {
                self.add_surroundings(first, node);
                first = node.next();
            }
        }
    }

    /// Everything that belongs to a layer node, but for its stems.
    fn room(&self, node: LayerNode) -> Rect {
        let (center, extent) = (self.placed.center(node), self.placed.extents[node]);
        Rect::new(center.x - extent.left, center.y - extent.height / 2.0, extent.left + extent.right, extent.height)
    }

    /// One wall round linked neighbours with their loops, hooks and corners, if there are any.
    fn add_surroundings(&mut self, first: LayerNode, last: LayerNode) {
        let (placed, lanes) = (self.placed, &self.placed.lanes);
        let Some(vertex) = lanes.vertex_at(first).filter(|&vertex| first != last || lanes.graph.is_node(vertex)) else {
            return;
        };
        let mut room = self.room(first).union(self.room(last));
        if first == last && !placed.ports.surroundings.contains_key(&vertex) {
            return;
        }
        for node in (first.index()..=last.index()).map(LayerNode::new) {
            let leads = placed.extents[node].leads;
            let [below, above] = [leads.upper, leads.lower].map(f64::from);
            let own = self.room(node);
            room = room.union(Rect::new(own.x, own.y - above, own.width, own.height + above + below));
        }
        self.add(room, lanes.options.clearance(), Owner::Neighbors { first, last });
    }

    fn add_clusters(&mut self) {
        let (placed, lanes, graph) = (self.placed, &self.placed.lanes, &self.placed.lanes.graph);
        let clearance = lanes.options.clearance();
        let clearance = Point::new(clearance.x.min(PADDING / 2.0), clearance.y);
        for (cluster, &bounds) in placed.clusters.entries() {
            for x in [bounds.x, bounds.right()] {
                self.add(Rect::new(x, bounds.y, 0.0, bounds.height), clearance, Owner::Cluster(cluster));
            }
            if let Some(title) = titles::in_corner(graph.turn.rect(bounds), graph.cluster(cluster)) {
                self.add_text(graph.turn.rect_back(title));
            }
        }
        if graph.cluster_count() > 0 {
            self.note_crossed_clusters(lanes);
        }
    }

    /// An edge may cross the sides of the clusters round one of its ends, and those that it crosses in the order.
    fn note_crossed_clusters(&mut self, lanes: &LaneGraph) {
        let (placed, graph) = (self.placed, &lanes.graph);
        let borders_under = |layer: usize| -> Vec<(f64, ClusterId)> {
            let going_on = lanes.layer(layer).filter(|&node| !lanes.segments_at(node, EdgeEnd::Upper).is_empty());
            let border = |node: LayerNode| match lanes.items[node] {
                Item::LeftBorder(cluster) | Item::RightBorder(cluster) => Some((placed.xs[node] as f64, cluster)),
                _ => None,
            };
            going_on.filter_map(border).collect()
        };
        let borders: Vec<Vec<(f64, ClusterId)>> = (0..lanes.layer_count()).map(borders_under).collect();
        for edge in lanes.routed_edges() {
            let ends = BOTH_ENDS.map(|end| lanes.dag.edges[edge].end(end));
            let common = graph.common_cluster(graph.vertices[ends[0]].cluster, graph.vertices[ends[1]].cluster);
            for vertex in ends {
                // An edge that ends at a cluster meets its top or its bottom.
                let round =
                    graph.ancestors(graph.vertices[vertex].cluster).take_while(|&cluster| Some(cluster) != common);
                let entered = round.skip(usize::from(graph.is_cluster_port(vertex)));
                self.crossed.extend(entered.map(|cluster| (edge, Owner::Cluster(cluster))));
            }
            for (&segment, borders) in lanes.paths.of(edge).iter().zip(&borders[lanes.layer_of[ends[0]]..]) {
                let [upper, lower] = BOTH_ENDS.map(|end| placed.segment_x(segment, end));
                if upper != lower {
                    let first = borders.partition_point(|border| border.0 < upper.min(lower));
                    let passed = borders[first..].iter().take_while(|border| border.0 < upper.max(lower));
                    self.crossed.extend(passed.map(|&(_, cluster)| (edge, Owner::Cluster(cluster))));
                }
            }
        }
    }

    fn add_arcs(&mut self) {
        let lanes = &self.placed.lanes;
        let mut users: Option<Vec<Vec<DagEdgeId>>> = None;
        for (id, flat) in lanes.flat_edges.entries() {
            let Course::Arc(end) = flat.course else { continue };
            let (y, ends) = (self.placed.heights.arcs[id], [flat.left, flat.right]);
            let [from, to] = [0, 1].map(|side| {
                let center = self.placed.vertex_center(ends[side]);
                Point::new(center.x + self.placed.ports.of_arc[id][side].offset, center.y)
            });
            let clearance = Point::new(lanes.options.clearance().x.min(LABEL_GAP), lanes.options.clearance().y);
            self.add(Rect::between(Point::new(from.x, y), Point::new(to.x, y)), clearance, Owner::Arc(id));
            for (start, node) in [from, to].into_iter().zip(ends).map(|(start, node)| (start, lanes.node_of[node])) {
                self.add(
                    Rect::between(start, Point::new(start.x, y)),
                    clearance,
                    Owner::Neighbors { first: node, last: node },
                );
            }
            let users = users.get_or_insert_with(|| edges_of_segments(lanes));
            let (left, right) = (lanes.node_of[flat.left], lanes.node_of[flat.right]);
            let span = from.x..=to.x;
            for node in (left.index()..=right.index()).map(LayerNode::new) {
                let under = lanes
                    .segments_at(node, end)
                    .iter()
                    .filter(|&&segment| span.contains(&self.placed.segment_x(segment, end)));
                self.crossed
                    .extend(under.flat_map(|segment| &users[segment.index()]).map(|&edge| (edge, Owner::Arc(id))));
            }
        }
    }
}

fn edges_of_segments(lanes: &LaneGraph) -> Vec<Vec<DagEdgeId>> {
    let mut users = vec![Vec::new(); lanes.segments.len()];
    for edge in lanes.routed_edges() {
        lanes.paths.of(edge).iter().for_each(|segment| users[segment.index()].push(edge));
    }
    users
}
