//! From an order to what is drawn: which edges stay within their layer, where labels ride, which edges run as one.
//!
//! None of these steps adds a crossing to the order.

mod build;
mod ends;
mod flat;
mod labels;
mod spacing;
mod trunks;

use std::cmp::Ordering;
use std::ops::Range;

use super::graph::{
    ClusterId, Dag, DagEdgeId, EdgeEnd, EdgeId, Item, LayerNode, Plan, PlannedGraph, Role, Span, VertexId,
};
use crate::layout::EdgeSpec;
use crate::layout::options::Options;
pub(in crate::layout) use crate::layout::route::labels::LABEL_GAP;
use crate::model::settings::Side;
use crate::support::index::{Id, IdVec, index_type};
use crate::support::lists::IdLists;
pub(in crate::layout) use ends::{BOTH_ENDS, Ends};
pub(in crate::layout) use flat::{Course, FlatEdge, FlatEdgeId};
pub(in crate::layout) use spacing::LABEL_MARGIN;
pub(in crate::layout) use trunks::Kin;

index_type! {
    /// Segments are numbered by their upper and then by their lower layer node.
    pub(in crate::layout) SegmentId
}

/// The proper layered graph in which a trunk has one dummy on each layer, and so takes one lane.
pub(in crate::layout) struct LaneGraph<'a> {
    pub graph: PlannedGraph<'a>,
    pub options: &'a Options,
    pub dag: Dag,
    /// Layer by layer, from left to right. The dummy of a trunk names the first of its edges.
    pub items: IdVec<LayerNode, Item>,
    layer_starts: Vec<usize>,
    pub segments: IdVec<SegmentId, LaneSegment>,
    /// The segments that have their upper, and their lower, end at each layer node; from left to right.
    incident: Ends<IdLists<LayerNode, SegmentId>>,
    /// The segments of each DAG edge from the top. Those of a flat edge have none.
    pub paths: IdLists<DagEdgeId, SegmentId>,
    /// Meaningless for the turn of a flat edge, which is not drawn.
    pub node_of: IdVec<VertexId, LayerNode>,
    pub layer_of: IdVec<VertexId, usize>,
    /// As the user counts.
    pub level_of: IdVec<VertexId, u32>,
    /// Whether each layer holds a node, and not only labels and the like.
    pub holds_node: Vec<bool>,
    pub spans: IdVec<ClusterId, Span>,
    /// The dummy or the turn that carries each edge's label.
    pub label_nodes: IdVec<EdgeId, Option<LayerNode>>,
    /// The self-loops round each node.
    pub loops: IdLists<VertexId, EdgeId>,
    /// Sorted by layer, and there from the shortest to the longest.
    pub flat_edges: IdVec<FlatEdgeId, FlatEdge>,
    /// Whether a level line joins each layer node to the next, so that both stand at one height.
    pub linked_to_next: IdVec<LayerNode, bool>,
    pub kin: IdVec<DagEdgeId, Ends<Option<Kin>>>,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::layout) struct LaneSegment {
    pub nodes: Ends<LayerNode>,
    /// The first of the edges that run here; `None` for a border.
    pub edge: Option<DagEdgeId>,
    pub edge_count: u32,
}

impl<'a> LaneGraph<'a> {
    pub fn layer_count(&self) -> usize {
        self.layer_starts.len() - 1
    }

    /// The numbers of a layer's nodes.
    pub fn numbers(&self, layer: usize) -> Range<usize> {
        self.layer_starts[layer]..self.layer_starts[layer + 1]
    }

    pub fn layer(&self, layer: usize) -> impl DoubleEndedIterator<Item = LayerNode> + Clone + use<> {
        self.numbers(layer).map(LayerNode::new)
    }

    /// Each layer node of a layer but the last, with the next.
    pub fn neighbors(&self, layer: usize) -> impl DoubleEndedIterator<Item = (LayerNode, LayerNode)> + use<> {
        let numbers = self.numbers(layer);
        (numbers.start + 1..numbers.end).map(|number| (LayerNode::new(number - 1), LayerNode::new(number)))
    }

    /// The segments that have this end at the layer node.
    pub fn segments_at(&self, node: LayerNode, end: EdgeEnd) -> &[SegmentId] {
        self.incident[end].of(node)
    }

    /// The segments under a layer.
    pub fn channel(&self, layer: usize) -> impl Iterator<Item = SegmentId> + Clone {
        self.layer(layer).flat_map(|node| self.segments_at(node, EdgeEnd::Upper)).copied()
    }

    /// The DAG edges that run from layer to layer.
    pub fn routed_edges(&self) -> impl Iterator<Item = DagEdgeId> + Clone {
        self.dag.edges.ids().filter(|&edge| !self.paths.of(edge).is_empty())
    }

    pub fn end_segment(&self, edge: DagEdgeId, end: EdgeEnd) -> SegmentId {
        let path = self.paths.of(edge);
        if end == EdgeEnd::Upper { path[0] } else { path[path.len() - 1] }
    }

    /// The end from which an edge shares its lane with others, if it does.
    pub fn hub(&self, edge: DagEdgeId) -> Option<EdgeEnd> {
        BOTH_ENDS.into_iter().find(|&end| self.segments[self.end_segment(edge, end)].edge_count > 1)
    }

    /// The number of segments that two edges share, from an end that they have in common.
    pub fn shared_segments(&self, end: EdgeEnd, a: DagEdgeId, b: DagEdgeId) -> usize {
        let (a, b) = (self.paths.of(a).iter(), self.paths.of(b).iter());
        let is_shared = |(a, b): &(&SegmentId, &SegmentId)| a == b;
        if end == EdgeEnd::Upper {
            a.zip(b).take_while(is_shared).count()
        } else {
            a.rev().zip(b.rev()).take_while(is_shared).count()
        }
    }

    /// Which of two edges that have this end at one vertex lies on the left, where they first part.
    pub fn compare_at(&self, end: EdgeEnd, a: DagEdgeId, b: DagEdgeId) -> Ordering {
        let (a, b) = (self.paths.of(a), self.paths.of(b));
        let place = |&segment: &SegmentId| (self.segments[segment].nodes[end.other()], segment);
        match end {
            EdgeEnd::Upper => a.iter().map(place).cmp(b.iter().map(place)),
            EdgeEnd::Lower => a.iter().rev().map(place).cmp(b.iter().rev().map(place)),
        }
    }

    pub fn spec(&self, edge: DagEdgeId) -> &'a EdgeSpec {
        self.graph.edge(self.dag.edges[edge].edge)
    }

    /// The length of the arrowhead at one end of a DAG edge.
    pub fn head(&self, edge: DagEdgeId, end: EdgeEnd) -> f64 {
        role_of_end(&self.graph, &self.dag, edge, end).map_or(0.0, |role| role.pick(self.spec(edge).heads))
    }

    pub fn vertex_at(&self, node: LayerNode) -> Option<VertexId> {
        if let Item::Vertex(vertex) = self.items[node] { Some(vertex) } else { None }
    }

    pub fn role(&self, node: LayerNode) -> Option<Role> {
        self.vertex_at(node).map(|vertex| self.graph.vertices[vertex].role)
    }

    pub fn is_dummy(&self, node: LayerNode) -> bool {
        matches!(self.items[node], Item::Dummy(_))
    }

    /// The edge whose label a dummy or a turn carries.
    pub fn label_at(&self, node: LayerNode) -> Option<EdgeId> {
        let edge = match self.items[node] {
            Item::Dummy(edge) => edge,
            Item::Vertex(vertex) => *self.dag.entering.of(vertex).first()?,
            Item::LeftBorder(_) | Item::RightBorder(_) => return None,
        };
        Some(self.dag.edges[edge].edge).filter(|&edge| self.label_nodes[edge] == Some(node))
    }

    /// The side of its line on which a dummy carries a label. It is the usual one, but for the outermost of edges that
    /// share a node: there the label stands outside, where it parts none of them.
    pub fn label_side(&self, node: LayerNode) -> Side {
        let usual = self.graph.usual_side();
        let Item::Dummy(own) = self.items[node] else { return usual };
        let has_sibling = |side: Side| {
            let next = if side == Side::Left { node.index().wrapping_sub(1) } else { node.index() + 1 };
            let layer = self.layer_starts.partition_point(|&start| start <= node.index()) - 1;
            let Some(&Item::Dummy(other)) =
                self.items.as_slice().get(next).filter(|_| self.numbers(layer).contains(&next))
            else {
                return false;
            };
            BOTH_ENDS.into_iter().any(|end| self.dag.edges[own].end(end) == self.dag.edges[other].end(end))
        };
        if has_sibling(usual) && !has_sibling(usual.other()) { usual.other() } else { usual }
    }

    pub fn is_linked_to_previous(&self, node: LayerNode) -> bool {
        node.index() > 0 && self.linked_to_next[LayerNode::new(node.index() - 1)]
    }

    /// The side for the loops of a node: one that no level line takes, if there is any.
    pub fn free_side(&self, vertex: VertexId) -> Side {
        match (self.is_linked_to_previous(self.node_of[vertex]), self.linked_to_next[self.node_of[vertex]]) {
            (true, false) => Side::Right,
            (false, true) => Side::Left,
            _ => self.graph.loop_side(vertex),
        }
    }

    /// The layer node after which a straight flat edge has its label: outside the clusters that it leaves and enters.
    pub fn level_gap_of(&self, flat: &FlatEdge) -> LayerNode {
        let mut nodes = std::iter::successors(Some(self.node_of[flat.left]), |node| Some(node.next()));
        nodes.find(|node| !matches!(self.items[node.next()], Item::RightBorder(_))).unwrap_or_default()
    }

    /// The layer that holds a cluster's title: the one at the picture's top or left.
    pub fn title_layer(&self, cluster: ClusterId) -> usize {
        if self.graph.turn.backwards { self.spans[cluster].last } else { self.spans[cluster].first }
    }
}

impl LayerNode {
    /// Its neighbour on the right, unless it ends its layer.
    pub fn next(self) -> Self {
        Self::new(self.index() + 1)
    }
}

/// Which end of the problem's edge an end of a DAG edge is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::layout) enum EndRole {
    Source,
    Target,
}

impl EndRole {
    /// From a pair for the source and the target.
    pub fn pick<T: Copy>(self, [at_source, at_target]: [T; 2]) -> T {
        if self == Self::Source { at_source } else { at_target }
    }
}

/// `None` at the turn of a U-turn, and at a corner: the edge goes on there.
pub(in crate::layout) fn role_of_end(graph: &PlannedGraph, dag: &Dag, id: DagEdgeId, end: EdgeEnd) -> Option<EndRole> {
    let (edge, vertex) = (dag.edges[id].edge, dag.edges[id].end(end));
    if matches!(graph.vertices[vertex].role, Role::UTurn | Role::Corner { .. }) {
        return None;
    }
    let is_source = match graph.plans[edge] {
        Plan::Through { from, .. } => from == vertex,
        _ => is_first_half(dag, id),
    };
    Some(if is_source { EndRole::Source } else { EndRole::Target })
}

/// Whether a DAG edge is not the second half of a U-turn.
fn is_first_half(dag: &Dag, edge: DagEdgeId) -> bool {
    edge.index() == 0 || dag.edges[DagEdgeId::new(edge.index() - 1)].edge != dag.edges[edge].edge
}
