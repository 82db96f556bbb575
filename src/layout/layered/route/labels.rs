//! Edge labels. Each has room beside a dummy, but a taut edge must bend to come past that room. So the edges are first
//! pulled as if there were no labels, and a label that finds a free place beside its edge needs its room no more.

use super::sides::{self, Routes};
use super::titles;
use crate::layout::layered::graph::{EdgeId, Role};
use crate::layout::layered::position::{LABEL_GAP, PlacedGraph};
use crate::layout::options::LabelRoom;
use crate::layout::route::labels::{self, Lines};
use crate::layout::route::obstacles::Obstacles;
use crate::support::geometry::{Point, Rect, Size, passage};
use crate::support::index::Id;

/// The edges are routed once more for each try, and the labels that failed keep their room in the next.
const TRIES: usize = 5;
/// In a graph with more edges than this too few labels find a place to pay for the tries.
const MOST_EDGES: usize = 600;
/// Between a label and a node, a title or another label.
const SOLID_CLEARANCE: f64 = 4.0;

/// Places all labels, and has `route` draw the edges round those that `routes` holds at the time.
pub(super) fn route_with_labels(placed: &PlacedGraph, routes: &mut Routes, route: impl Fn(&mut Routes)) {
    let mut loose = put_in_their_rooms(placed, routes);
    let is_worth_trying = placed.lanes.options.has_taut_edges() && routes.len() <= MOST_EDGES;
    for _ in (0..TRIES).take_while(|_| is_worth_trying && !placed.lanes.options.cancel.is_set()) {
        if loose.is_empty() {
            break;
        }
        let mut tried = routes.clone();
        loose.iter().for_each(|&edge| tried[edge].label = None);
        route(&mut tried);
        let (mut scene, count) = (Scene::new(placed, &tried), loose.len());
        loose.retain(|&edge| {
            tried[edge].label = routes[edge].label.and_then(|room| scene.place(edge, &tried[edge].points, room));
            tried[edge].label.is_some()
        });
        if loose.len() == count {
            *routes = tried;
            return;
        }
    }
    route(routes);
}

/// Returns the edges whose labels ride on dummies. The others stand at corners.
fn put_in_their_rooms(placed: &PlacedGraph, routes: &mut Routes) -> Vec<EdgeId> {
    let (lanes, graph, mut riding) = (&placed.lanes, &placed.lanes.graph, Vec::new());
    for (edge, node) in lanes.label_nodes.entries().filter_map(|(edge, node)| Some((edge, (*node)?))) {
        let (at, clearance) = (placed.center(node), placed.extents[node].left + LABEL_GAP);
        let room = |size: Size| Rect::new(at.x + clearance, at.y - size.height / 2.0, size.width, size.height);
        routes[edge].label = graph.label_size(edge).map(room);
        riding.push(edge);
    }
    for (corner, vertex) in graph.vertices.entries() {
        if let Role::Corner { edge } = vertex.role
            && let (None, Some(source)) = (lanes.label_nodes[edge], graph.end_nodes(edge)[0])
        {
            routes[edge].label = sides::corner_label(placed, edge, source, placed.vertex_center(corner).x);
        }
    }
    riding
}

/// What labels keep off.
struct Scene<'a> {
    placed: &'a PlacedGraph<'a>,
    solids: Obstacles,
    lines: Lines,
}

impl<'a> Scene<'a> {
    fn new(placed: &'a PlacedGraph<'a>, routes: &Routes) -> Self {
        let graph = &placed.lanes.graph;
        let room = |node| Rect::around(placed.vertex_center(node), graph.turn.size(graph.node(node).room()));
        let strips = placed.clusters.entries().filter_map(|(cluster, &bounds)| {
            titles::strip(graph.turn.rect(bounds), graph.cluster(cluster)).map(|strip| graph.turn.rect_back(strip))
        });
        let labels = routes.iter().filter_map(|route| route.label);
        let known: Vec<Rect> = graph.nodes().map(room).chain(strips).chain(labels).collect();
        let mut solids = Obstacles::new(known.iter().map(|bounds| bounds.size()), Size::default());
        known.into_iter().for_each(|bounds| solids.add(bounds, 0.0));
        let lines = Lines::of(&graph.problem.edges, routes.as_slice(), placed.clusters.iter().copied());
        Self { placed, solids, lines }
    }

    /// Takes a free place beside the path, at best at the height of the label's `room`.
    fn place(&mut self, edge: EdgeId, path: &[Point], room: Rect) -> Option<Rect> {
        let gap = LABEL_GAP + self.placed.lanes.graph.edge(edge).thickness / 2.0;
        let may_leave_layer = self.placed.lanes.options.label_room == LabelRoom::AmongNodes;
        let elsewhere = labels::along(path, Point::new(1.0, 0.0), room.size(), gap).take_while(|_| may_leave_layer);
        let mut places = at_height_of(path, room, gap).into_iter().flatten().chain(elsewhere.map(|spot| spot.bounds));
        let is_free = |&place: &Rect| {
            self.solids.is_free(place.grown(SOLID_CLEARANCE)) && self.lines.leave_clear(place, edge.index())
        };
        let place = places.find(is_free)?;
        // Two labels that stand close side by side read as one text.
        self.solids.add(place, LABEL_GAP);
        Some(place)
    }
}

/// The places right and left of where a steep path passes the height of `room`.
fn at_height_of(path: &[Point], room: Rect, gap: f64) -> Option<[Rect; 2]> {
    let strip = Rect::new(-1e9, room.y, 2e9, room.height);
    let xs = path.windows(2).filter_map(|leg| {
        let (enters, leaves) = passage(leg[0], leg[1], strip)?;
        Some([enters, leaves].map(|share| leg[0].towards(leg[1], share).x))
    });
    let (left, right) =
        xs.flatten().fold((f64::INFINITY, f64::NEG_INFINITY), |(left, right), x| (left.min(x), right.max(x)));
    let is_steep = (0.0..=2.0 * room.height).contains(&(right - left));
    is_steep.then(|| [right + gap, left - gap - room.width].map(|x| Rect::new(x, room.y, room.width, room.height)))
}
