//! Ports: where each edge meets its node.
//!
//! `choose` runs before any coordinate is known. At each node, `claims` lists every end of an edge, arc or loop with the
//! face that it leaves by, `side` gives each its place on that face, and `round` leads those round the node that cannot
//! go on from there. An end that names no port may still move once the nodes stand: `slide` and `position::flank` save orthogonal
//! edges their bends, and `facing` puts the free ends of taut edges wherever the outline faces their way.

mod claims;
pub(super) mod facing;
mod pools;
pub(super) mod rim;
mod round;
mod side;
pub(super) mod slide;

use rustc_hash::FxHashMap;

use super::graph::{DagEdgeId, EdgeEnd, EdgeId, LayerNode, Role, VertexId};
use super::lanes::{BOTH_ENDS, Ends, FlatEdgeId, LaneGraph, SegmentId};
use crate::support::geometry::{Point, Rect};
use crate::support::index::IdVec;
use claims::{Claimant, Claims};

/// How far each half of a U-turn stands from its middle at least, and how far it turns under its layer's top.
pub(in crate::layout) const TURN_RADIUS: f64 = 8.0;
/// The level part of a U-turn is this share of its label's width long.
const TURN_SHARE: f64 = 0.8;

/// Places are measured from the centre of the vertex.
pub(in crate::layout) struct Ports {
    pub of_edge: IdVec<DagEdgeId, Ends<Port>>,
    /// At the left and at the right node of an arc.
    pub of_arc: IdVec<FlatEdgeId, [Port; 2]>,
    pub loops: Vec<Loop>,
    /// Round a node with its hooks and loops, and the labels of those.
    pub surroundings: FxHashMap<VertexId, Rect>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(in crate::layout) struct Port {
    /// The x at which the edge leaves the height of its vertex.
    pub offset: f64,
    pub kind: PortKind,
    /// If several edges end here, one that stands for all of them.
    pub trunk: Option<DagEdgeId>,
    /// Its priority gave it the middle of its side.
    pub leads: bool,
    /// How far a slanted edge first runs upright, so that it meets the node squarely and with room for its arrowhead.
    pub stem: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(in crate::layout) enum PortKind {
    /// Anywhere on the outline that faces the edge's way.
    Free,
    /// On the outline, at the offset.
    #[default]
    Fixed,
    /// At the offset and this y, which may be inside the node.
    Cell { y: f64 },
    /// The edge leaves from `tip` and turns at the offset and the height `y`. If that is not the tip's, it has first
    /// risen over the far side.
    Hook { tip: Point, y: f64 },
}

pub(in crate::layout) struct Loop {
    pub edge: EdgeId,
    pub node: VertexId,
    pub corners: Vec<Point>,
    pub label: Option<Rect>,
}

pub(super) fn choose(lanes: &LaneGraph) -> Ports {
    let mut ports = Ports {
        of_edge: IdVec::filled(Ends::default(), lanes.dag.edges.len()),
        of_arc: IdVec::filled(Default::default(), lanes.flat_edges.len()),
        loops: Vec::new(),
        surroundings: FxHashMap::default(),
    };
    let mut claims = Claims::new(lanes);
    for (node, _) in lanes.items.entries() {
        match lanes.vertex_at(node).zip(lanes.role(node)) {
            Some((vertex, Role::Node)) => {
                let all = claims.at(vertex);
                all.chunk_by_mut(|a, b| a.face == b.face).for_each(|face| side::share_out(lanes, vertex, face));
                round::lead(lanes, vertex, all, &mut ports);
                for claim in all {
                    match claim.claimant {
                        Claimant::Edge(edge, end) => ports.of_edge[edge][end] = claim.port,
                        Claimant::Arc(arc, node) => ports.of_arc[arc][node] = claim.port,
                        Claimant::Loop(..) => {}
                    }
                }
            }
            Some((_, Role::UTurn)) => {
                // Two halves that come from one node keep the order of their ports.
                let halves = lanes.segments_at(node, EdgeEnd::Lower).iter().map(|&id| &lanes.segments[id]);
                let mut halves: Vec<(LayerNode, DagEdgeId)> =
                    halves.filter_map(|half| Some((half.nodes.upper, half.edge?))).collect();
                let offset = |edge: DagEdgeId| ports.of_edge[edge].upper.offset;
                halves.sort_by(|a, b| a.0.cmp(&b.0).then(offset(a.1).total_cmp(&offset(b.1))));
                let label = lanes.label_at(node).and_then(|edge| lanes.graph.label_size(edge)).unwrap_or_default();
                let half = TURN_RADIUS.max((label.width * TURN_SHARE / 2.0).round());
                for ((_, edge), offset) in halves.into_iter().zip([-half, half]) {
                    ports.of_edge[edge].lower.offset = offset;
                }
            }
            _ => {}
        }
    }
    ports.copy_along_trunks(lanes);
    ports
}

impl Ports {
    /// How far from the x of its layer node a segment meets it.
    pub fn offset(&self, lanes: &LaneGraph, segment: SegmentId, end: EdgeEnd) -> f64 {
        let segment = &lanes.segments[segment];
        let edge = segment.edge.filter(|_| !lanes.is_dummy(segment.nodes[end]));
        edge.map_or(0.0, |edge| self.of_edge[edge][end].offset)
    }

    /// The edges of each port that several share, from left to right, with the end that they have there.
    pub fn shared(&self, lanes: &LaneGraph) -> Vec<(EdgeEnd, Vec<DagEdgeId>)> {
        let mut all = Vec::new();
        for end in BOTH_ENDS {
            let mut members: Vec<(DagEdgeId, DagEdgeId)> =
                lanes.routed_edges().filter_map(|edge| Some((self.of_edge[edge][end].trunk?, edge))).collect();
            members.sort_by(|a, b| a.0.cmp(&b.0).then_with(|| lanes.compare_at(end, a.1, b.1)));
            let trunks = members.chunk_by(|a, b| a.0 == b.0);
            all.extend(trunks.map(|trunk| (end, trunk.iter().map(|member| member.1).collect())));
        }
        all
    }

    /// Gives each edge of a trunk the port of the trunk's first edge.
    pub fn copy_along_trunks(&mut self, lanes: &LaneGraph) {
        for edge in lanes.routed_edges() {
            for end in BOTH_ENDS {
                let first = lanes.segments[lanes.end_segment(edge, end)].edge.unwrap_or(edge);
                self.of_edge[edge][end] = self.of_edge[first][end];
            }
        }
    }
}
