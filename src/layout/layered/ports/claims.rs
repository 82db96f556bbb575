//! The ends that meet one node, each with the face that it leaves by.

use std::cmp::Ordering;

use super::Port;
use crate::layout::layered::graph::{DagEdgeId, EdgeEnd, EdgeId, Item, LayerNode, Plan, VertexId};
use crate::layout::layered::lanes::{Course, FlatEdgeId, Kin, LaneGraph, SegmentId, role_of_end};
use crate::layout::route::ring;
use crate::layout::route::stubs::{Berth, Face, Stub};
use crate::support::geometry::Rect;
use crate::support::index::IdVec;
use crate::support::lists::IdLists;

/// The stretch of a flank, next to a row of ports, on which back edges end.
const BESIDE_ROW: f64 = 40.0;

#[derive(Clone, Copy)]
pub(super) enum Claimant {
    /// The first of the edges of one segment.
    Edge(DagEdgeId, EdgeEnd),
    /// With the index of this node among the arc's two.
    Arc(FlatEdgeId, usize),
    /// With 0 for the source, and 1 for the target.
    Loop(EdgeId, usize),
}

/// The way round the node from a face that is not the `front`, where the edge goes on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Hook {
    pub flank: Face,
    pub front: Face,
}

#[derive(Clone, Copy)]
pub(super) struct Claim {
    pub claimant: Claimant,
    pub face: Face,
    /// `None` if any place on the face will do.
    pub stub: Option<Stub>,
    pub hook: Option<Hook>,
    pub kin: Option<Kin>,
    pub edge_count: u32,
    pub priority: u32,
    /// The length of its arrowhead.
    pub head: f64,
    /// Claims stand along their face in this order.
    rank: (i8, i32),
    /// Of the ports of its rivals, the number of its own.
    pub number: usize,
    /// Until the hooks are led round, its offset is the place along the face.
    pub port: Port,
}

pub(super) struct Claims<'a> {
    lanes: &'a LaneGraph<'a>,
    arcs: IdLists<VertexId, FlatEdgeId>,
    rough_xs: Option<IdVec<LayerNode, f64>>,
    all: Vec<Claim>,
}

impl Claim {
    fn new(claimant: Claimant, face: Face, head: f64) -> Self {
        let (port, rank) = (Port::default(), (0, 0));
        Self {
            claimant,
            face,
            stub: None,
            hook: None,
            kin: None,
            edge_count: 1,
            priority: 1,
            head,
            rank,
            number: 0,
            port,
        }
    }

    /// For an end that goes on from its face, and now must start at `stub`. A hook passes `flank` if it has the choice.
    fn starting_at(self, stub: Stub, flank: Face) -> Self {
        let front = self.face;
        if stub.face == front {
            return Self { stub: Some(stub), ..self };
        }
        // The ranks keep hooks from crossing: of two that leave a flank, the inner one starts nearer to the front.
        let (flank, index) = (if stub.face.is_flank() { stub.face } else { flank }, self.rank.1);
        let rank = match stub.face.is_flank() {
            true => (2 * front.sign() as i8, index * -(flank.sign() * front.sign()) as i32),
            false => (2 * flank.sign() as i8, -index),
        };
        Self { face: stub.face, stub: Some(stub), hook: Some(Hook { flank, front }), rank, ..self }
    }
}

impl<'a> Claims<'a> {
    pub fn new(lanes: &'a LaneGraph<'a>) -> Self {
        let arcs = lanes.flat_edges.entries().filter(|(_, flat)| matches!(flat.course, Course::Arc(_)));
        let ends = arcs.flat_map(|(id, flat)| [(flat.left, id), (flat.right, id)]);
        Self { lanes, arcs: IdLists::group(lanes.graph.vertices.len(), ends), rough_xs: None, all: Vec::new() }
    }

    /// Face by face, and there from left to right or from the top.
    pub fn at(&mut self, node: VertexId) -> &mut [Claim] {
        self.all.clear();
        self.add_edges(node, EdgeEnd::Lower);
        self.add_edges(node, EdgeEnd::Upper);
        self.add_arcs(node);
        self.add_loops(node);
        self.all.sort_by_key(|claim| (claim.face, claim.rank));
        &mut self.all
    }

    fn add_edges(&mut self, node: VertexId, end: EdgeEnd) {
        let (lanes, graph, front) = (self.lanes, &self.lanes.graph, end.front());
        let segments = lanes.segments_at(lanes.node_of[node], end);
        let berth_of = |segment: SegmentId| -> Option<Berth> {
            let edge = lanes.segments[segment].edge.filter(|&edge| lanes.spec(edge).ports != [None; 2])?;
            graph.berth(lanes.dag.edges[edge].edge, role_of_end(graph, &lanes.dag, edge, end)?.pick([0, 1]))
        };
        let row = graph.row_of_ports(&lanes.dag, node, end);
        let keeps_off_row = |segment: SegmentId| {
            let is_back = |edge: DagEdgeId| graph.runs_back(&lanes.dag.edges[edge]);
            row.filter(|_| lanes.segments[segment].edge.is_some_and(is_back) && berth_of(segment).is_none())
        };
        let leaves_front = |&segment: &SegmentId| {
            keeps_off_row(segment).is_none() && berth_of(segment).is_none_or(|berth| berth.allows(front))
        };
        let straight_on = segments.iter().position(leaves_front).zip(segments.iter().rposition(leaves_front));
        for (index, &id) in segments.iter().enumerate() {
            let segment = &lanes.segments[id];
            let Some(edge) = segment.edge else { continue };
            let claim = Claim {
                kin: lanes.kin[edge][end],
                edge_count: segment.edge_count,
                priority: lanes.dag.edges[edge].priority,
                rank: (0, index as i32),
                ..Claim::new(Claimant::Edge(edge, end), front, lanes.head(edge, end))
            };
            let (berth, row) = (berth_of(id), keeps_off_row(id));
            if berth.is_none() && row.is_none() {
                self.all.push(claim);
                continue;
            }
            // A hook passes outside the edges that leave the front. The middle one goes round on the side where it goes on.
            let (first, last) = straight_on.unwrap_or((0, segments.len() - 1));
            let is_left = match (2 * index).cmp(&(first + last)) {
                Ordering::Equal => {
                    let xs = self.rough_xs.get_or_insert_with(|| estimate_xs(lanes));
                    xs[segment.nodes[end.other()]] < xs[segment.nodes[end]]
                }
                side => side == Ordering::Less,
            };
            let flank = if is_left { Face::Left } else { Face::Right };
            let stub = match berth {
                Some(berth) => berth.stub([front, flank, flank.opposite(), front.opposite()]),
                None => beside_row(row.unwrap_or_default(), graph.node_size(node).height, Hook { flank, front }),
            };
            self.all.push(claim.starting_at(stub, flank));
        }
    }

    /// The arcs come from the shortest to the longest, and the shortest ends nearest to where it goes.
    fn add_arcs(&mut self, node: VertexId) {
        let (lanes, graph) = (self.lanes, &self.lanes.graph);
        for (index, &arc) in (0..).zip(self.arcs.of(node)) {
            let flat = &lanes.flat_edges[arc];
            let Course::Arc(end) = flat.course else { continue };
            let (flank, front) = (if flat.left == node { Face::Right } else { Face::Left }, end.front());
            let role = usize::from(graph.end_nodes(flat.edge)[0] != Some(node));
            let claimant = Claimant::Arc(arc, usize::from(flat.left != node));
            let rank = (flank.sign() as i8, if flank == Face::Left { index - i32::MAX } else { i32::MAX - index });
            let claim = Claim { rank, ..Claim::new(claimant, front, graph.edge(flat.edge).heads[role]) };
            let stub = |berth: Berth| berth.stub([front, flank, front.opposite(), flank.opposite()]);
            self.all.push(graph.berth(flat.edge, role).map_or(claim, |berth| claim.starting_at(stub(berth), flank)));
        }
    }

    fn add_loops(&mut self, node: VertexId) {
        let (lanes, graph) = (self.lanes, &self.lanes.graph);
        for (index, &edge) in (0..).zip(lanes.loops.of(node)) {
            let berths = [0, 1].map(|role| graph.berth(edge, role));
            let flank = loop_flank(lanes, node, edge);
            for (role, face) in ring::loop_faces(berths, flank).into_iter().enumerate() {
                self.all.push(Claim {
                    stub: berths[role].map(|berth| berth.stub_at(face)),
                    rank: (if face.is_flank() { 0 } else { 3 * flank.sign() as i8 }, 2 * index + role as i32),
                    ..Claim::new(Claimant::Loop(edge, role), face, graph.edge(edge).heads[role])
                });
            }
        }
    }
}

/// The side of its node that a loop takes if it can, and that holds its label.
pub(super) fn loop_flank(lanes: &LaneGraph, node: VertexId, edge: EdgeId) -> Face {
    let asked = if let Plan::Loop { side } = lanes.graph.plans[edge] { side } else { None };
    Face::of(asked.unwrap_or_else(|| lanes.free_side(node)))
}

/// The stretch of a flank that lies behind a row of ports.
fn beside_row(row: Rect, height: f64, Hook { flank, front }: Hook) -> Stub {
    let behind = -front.opposite().depth_of(row);
    let span = BESIDE_ROW.min(behind + height / 2.0);
    Stub { face: flank, place: front.sign() * (behind - span / 2.0), span, depth: None, is_point: false }
}

/// The x of each layer node if every layer were packed and centred.
fn estimate_xs(lanes: &LaneGraph) -> IdVec<LayerNode, f64> {
    let width = |node: LayerNode| match lanes.items[node] {
        Item::Vertex(vertex) if lanes.graph.is_node(vertex) => {
            lanes.graph.node_size(vertex).width + lanes.options.node_gap
        }
        _ => lanes.options.edge_gap,
    };
    let mut xs = IdVec::default();
    for layer in 0..lanes.layer_count() {
        let mut x = -lanes.layer(layer).map(width).sum::<f64>() / 2.0;
        for node in lanes.layer(layer) {
            xs.push(x + width(node) / 2.0);
            x += width(node);
        }
    }
    xs
}
