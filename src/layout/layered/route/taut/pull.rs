//! The shortest way of one line through its corridor, and past its label.

use super::corridor::Corridors;
use super::rooms::{Room, Rooms};
use crate::layout::layered::graph::{DagEdgeId, EdgeEnd, Item, VertexId};
use crate::layout::layered::lanes::{BOTH_ENDS, Ends};
use crate::layout::layered::ports::PortKind;
use crate::layout::layered::ports::rim::Rim;
use crate::layout::layered::position::PlacedGraph;
use crate::layout::layered::route::paths::Routes;
use crate::layout::layered::route::upright::Lines;
use crate::layout::route::funnel::{self, Gate, Give, x_at};
use crate::support::geometry::Point;
use crate::support::index::Id;
use crate::support::threads;

/// A line that starts this far away is as good as upright, and so crosses a rim's base where that suits it best.
const FAR: f64 = 1e7;
/// By how much a line may miss the room of its label to save a bend. The label then follows the line.
const LABEL_GIVE: Give = Give::round(Point::new(4.0, 3.0), 0.0);

pub(super) struct Puller<'a> {
    pub placed: &'a PlacedGraph<'a>,
    pub routes: &'a Routes,
    rooms: &'a Rooms,
    pub corridors: &'a Corridors,
    /// Those of the line at hand.
    pub gates: Vec<Gate>,
}

impl<'a> Puller<'a> {
    pub fn new(placed: &'a PlacedGraph<'a>, routes: &'a Routes, rooms: &'a Rooms, corridors: &'a Corridors) -> Self {
        Self { placed, routes, rooms, corridors, gates: Vec::new() }
    }

    /// One for another thread.
    pub fn twin(&self) -> Self {
        Self::new(self.placed, self.routes, self.rooms, self.corridors)
    }

    pub fn for_each_line(&self, lines: &mut Lines, work: impl Fn(&mut Self, DagEdgeId, &mut Vec<Point>) + Sync) {
        threads::in_pieces(lines.as_mut_slice(), |first, piece| {
            let mut own = self.twin();
            for (index, line) in (first..).zip(piece).filter(|(_, line)| !line.is_empty()) {
                work(&mut own, DagEdgeId::new(index), line);
            }
        });
    }

    /// `None` where the end is not free.
    pub fn rims(&self, edge: DagEdgeId) -> Ends<Option<Rim>> {
        let vertex = |end: EdgeEnd| self.placed.lanes.dag.edges[edge].end(end);
        Ends::from_fn(|end| {
            (self.placed.ports.of_edge[edge][end].kind == PortKind::Free).then(|| self.rim_of(vertex(end), end))
        })
    }

    pub fn rim_of(&self, vertex: VertexId, end: EdgeEnd) -> Rim {
        let (lanes, bounds) = (&self.placed.lanes, self.placed.bounds(vertex));
        let (node, spec) = (lanes.node_of[vertex], lanes.graph.node(vertex));
        let (extent, half) = (self.placed.extents[node], lanes.graph.turn.size(spec.room()).width / 2.0);
        let open_sides = [
            extent.left <= half && !lanes.is_linked_to_previous(node),
            extent.right <= half && !lanes.linked_to_next[node],
        ];
        Rim { shape: spec.shape, turn: lanes.graph.turn, bounds, outwards: end.onwards(), open_sides }
    }

    /// Pulls each line, with its free ends anywhere on the bases of their rims: the path with the fewest bends.
    pub fn pull_all_loosely(&self, lines: &mut Lines) {
        self.for_each_line(lines, Self::pull_loosely);
    }

    fn pull_loosely(&mut self, edge: DagEdgeId, line: &mut Vec<Point>) {
        let rims = self.rims(edge);
        let tips =
            Ends::from_fn(|end| rims[end].map_or(tip(line, end), |rim| Point::new(tip(line, end).x, rim.base())));
        self.corridors[edge].gates(tips.upper, tips.lower, &mut self.gates);
        let mut far = tips;
        for end in BOTH_ENDS {
            let Some(rim) = rims[end] else { continue };
            let (x, reach) = (rim.bounds.center().x, rim.base_reach());
            let base = Gate::between(rim.base(), [x - reach, x + reach]);
            self.gates.insert(if end == EdgeEnd::Upper { 0 } else { self.gates.len() }, base);
            far[end] = Point::new(x, rim.base() - end.onwards() * FAR);
        }
        self.pull_past_label(edge, far, line);
        let ends = Ends::from_fn(|end| Point::new(x_at(line, tips[end].y), tips[end].y));
        line.retain(|point| tips.upper.y < point.y && point.y < tips.lower.y);
        line.insert(0, if rims.upper.is_some() { ends.upper } else { tips.upper });
        line.push(if rims.lower.is_some() { ends.lower } else { tips.lower });
    }

    /// Pulls a line between the ends that it has.
    pub fn pull(&mut self, edge: DagEdgeId, line: &mut Vec<Point>) {
        let tips = Ends::from_fn(|end| tip(line, end));
        self.corridors[edge].gates(tips.upper, tips.lower, &mut self.gates);
        self.pull_past_label(edge, tips, line);
        funnel::ease(line, &self.gates);
    }

    /// The shortest path through the gates that also touches the room of the label that the edge carries.
    fn pull_past_label(&mut self, edge: DagEdgeId, ends: Ends<Point>, line: &mut Vec<Point>) {
        let (lanes, id) = (&self.placed.lanes, self.placed.lanes.dag.edges[edge].edge);
        let carrier = lanes.label_nodes[id]
            .filter(|&node| lanes.items[node] == Item::Dummy(edge) && self.rooms.of_edge[id] == Room::Held);
        let Some((x, room)) = carrier.map(|node| self.placed.center(node).x).zip(self.routes[id].label) else {
            return funnel::shortest_path(ends.upper, ends.lower, &self.gates, line);
        };
        let beside = if room.x > x { [f64::NEG_INFINITY, x] } else { [x, f64::INFINITY] };
        let corners = [room.y, room.bottom()].map(|y| Gate { give: [LABEL_GIVE; 2], ..Gate::between(y, beside) });
        corners.into_iter().for_each(|gate| funnel::insert(&mut self.gates, gate));
        funnel::shortest_path(ends.upper, ends.lower, &self.gates, line);
        let [top, bottom] = corners.map(|gate| (x_at(line, gate.y) - x).abs());
        if top.min(bottom) > 0.0 {
            // An upright line is held at both corners, and stays upright.
            for (gate, distance) in corners.into_iter().zip([top, bottom]) {
                if distance == top.min(bottom) {
                    funnel::insert(&mut self.gates, Gate { left: x, right: x, ..gate });
                }
            }
            funnel::shortest_path(ends.upper, ends.lower, &self.gates, line);
        }
    }
}

pub(super) fn tip(line: &[Point], end: EdgeEnd) -> Point {
    nth(line, end, 0)
}

pub(super) fn tip_mut(line: &mut [Point], end: EdgeEnd) -> &mut Point {
    &mut line[if end == EdgeEnd::Upper { 0 } else { line.len() - 1 }]
}

/// Counted from one end; the last if the line has fewer.
pub(super) fn nth(line: &[Point], end: EdgeEnd, index: usize) -> Point {
    let index = index.min(line.len() - 1);
    line[if end == EdgeEnd::Upper { index } else { line.len() - 1 - index }]
}
