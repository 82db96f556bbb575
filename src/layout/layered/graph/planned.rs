//! The vertices that will stand on layers, and a plan for each edge.

use super::groups::AdjacentGroups;
use super::ids::{ClusterId, EdgeId, VertexId};
use super::precedence::Precedence;
use crate::layout::options::{LabelRoom, Options};
use crate::layout::turn::Turn;
use crate::layout::{Earlier, EdgeSpec, FrameSpec, NodeSpec, Problem};
use crate::model::settings::{End, Level, Side};
use crate::support::geometry::Size;
use crate::support::index::{Id, IdVec, ids};

pub(in crate::layout) struct PlannedGraph<'a> {
    pub problem: &'a Problem,
    pub options: &'a Options,
    pub turn: Turn,
    pub vertices: IdVec<VertexId, Vertex>,
    pub groups: AdjacentGroups,
    pub plans: IdVec<EdgeId, Plan>,
    /// Empty until ranking.
    pub precedence: Precedence,
    /// How many clusters lie round each.
    pub(super) cluster_depths: IdVec<ClusterId, u32>,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::layout) struct Vertex {
    pub role: Role,
    /// The innermost cluster round it.
    pub cluster: Option<ClusterId>,
    pub level: Level,
    /// `horizontal_order`.
    pub order: Option<u32>,
    /// Crossing reduction must leave it on its layer.
    pub pinned: bool,
    pub row: Option<Row>,
}

/// Vertices that the graph cannot tell apart. They change their layer only together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::layout) struct Row {
    pub first: VertexId,
    pub size: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::layout) enum Role {
    Node,
    /// Where an anchored or bent near edge turns, beside its source.
    Corner {
        edge: EdgeId,
    },
    /// Stands in a cluster for an edge that ends at that cluster; `inner` if the edge comes from inside.
    ClusterPort {
        inner: bool,
    },
    /// Where an edge between two vertices of one layer turns back, on the layer below.
    UTurn,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::layout) enum Plan {
    /// From layer to layer.
    Through { from: VertexId, to: VertexId },
    /// Down to `turn` and up again.
    UTurn { from: VertexId, turn: VertexId, to: VertexId },
    /// Straight across to a neighbour.
    Near,
    /// A self-loop round its node. One with a label takes a side for that: this one, or else whichever is free.
    Loop { side: Option<Side> },
    /// Round the side of the drawing, where there is no budget for its dummies.
    Bypass { upper: VertexId, lower: VertexId },
}

/// The first and the last layer of a cluster.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::layout) struct Span {
    pub first: usize,
    pub last: usize,
}

impl Span {
    const EMPTY: Self = Self { first: usize::MAX, last: 0 };

    pub fn layers(self) -> std::ops::Range<usize> {
        self.first..self.last + 1
    }

    fn widen(&mut self, other: Self) {
        *self = Self { first: self.first.min(other.first), last: self.last.max(other.last) };
    }
}

impl Vertex {
    pub(super) fn free(role: Role, cluster: Option<ClusterId>) -> Self {
        Self { role, cluster, level: Level::Free, order: None, pinned: false, row: None }
    }
}

impl<'a> PlannedGraph<'a> {
    /// The vertices that are nodes of the problem.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = VertexId> + Clone + use<> {
        ids(self.problem.nodes.len())
    }

    pub fn edges(&self) -> impl DoubleEndedIterator<Item = (EdgeId, &'a EdgeSpec)> + Clone + use<'a> {
        ids(self.problem.edges.len()).zip(&self.problem.edges)
    }

    pub fn clusters(&self) -> impl DoubleEndedIterator<Item = ClusterId> + Clone + use<> {
        ids(self.cluster_count())
    }

    pub fn cluster_count(&self) -> usize {
        self.problem.frames.len()
    }

    pub fn is_node(&self, vertex: VertexId) -> bool {
        vertex.index() < self.problem.nodes.len()
    }

    pub fn is_cluster_port(&self, vertex: VertexId) -> bool {
        matches!(self.vertices[vertex].role, Role::ClusterPort { .. })
    }

    pub fn node(&self, node: VertexId) -> &'a NodeSpec {
        &self.problem.nodes[node.index()]
    }

    /// Where the vertex stood in an earlier layout.
    pub fn earlier(&self, vertex: VertexId) -> Option<Earlier> {
        self.problem.nodes.get(vertex.index())?.earlier
    }

    pub fn edge(&self, edge: EdgeId) -> &'a EdgeSpec {
        &self.problem.edges[edge.index()]
    }

    pub fn cluster(&self, cluster: ClusterId) -> &'a FrameSpec {
        &self.problem.frames[cluster.index()]
    }

    /// The size of a node in a layout that runs from top to bottom.
    pub fn node_size(&self, node: VertexId) -> Size {
        self.turn.size(self.node(node).size)
    }

    /// The size of an edge's label, if the label needs room.
    pub fn label_size(&self, edge: EdgeId) -> Option<Size> {
        let label = self.edge(edge).label.filter(|_| self.options.label_room != LabelRoom::None);
        label.map(|size| self.turn.size(size))
    }

    /// The side of a line or a node that labels and loops prefer: the right of the picture, or its top.
    pub fn usual_side(&self) -> Side {
        if self.turn.sideways { Side::Left } else { Side::Right }
    }

    /// The usual side belongs to the label beside a node, if it has one.
    pub fn loop_side(&self, node: VertexId) -> Side {
        if self.node(node).outer_label.is_some() { Side::Right } else { self.usual_side() }
    }

    /// The source and the target of an edge; `None` for one that is a cluster.
    pub fn end_nodes(&self, edge: EdgeId) -> [Option<VertexId>; 2] {
        [self.edge(edge).source, self.edge(edge).target].map(|end| match end {
            End::Node(node) => Some(VertexId::new(node as usize)),
            End::Frame(_) => None,
        })
    }

    pub fn parent(&self, cluster: ClusterId) -> Option<ClusterId> {
        self.cluster(cluster).parent.map(|parent| ClusterId::new(parent as usize))
    }

    /// `cluster` and those round it, from the inside out.
    pub fn ancestors(&self, cluster: Option<ClusterId>) -> impl Iterator<Item = ClusterId> + Clone {
        std::iter::successors(cluster, |&cluster| self.parent(cluster))
    }

    /// The innermost cluster that holds both clusters, or is one of them.
    pub fn common_cluster(&self, a: Option<ClusterId>, b: Option<ClusterId>) -> Option<ClusterId> {
        let (mut a, mut b) = (a?, b?);
        while a != b {
            if self.cluster_depths[a] > self.cluster_depths[b] { a = self.parent(a)? } else { b = self.parent(b)? }
        }
        Some(a)
    }

    /// The layers of each cluster, from those of the vertices. A vertex without a layer is left out.
    pub fn cluster_spans(&self, layer_of: impl Fn(VertexId) -> Option<usize>) -> IdVec<ClusterId, Span> {
        let mut spans = IdVec::filled(Span::EMPTY, self.cluster_count());
        if spans.is_empty() {
            return spans;
        }
        for (id, vertex) in self.vertices.entries() {
            if let (Some(cluster), Some(layer)) = (vertex.cluster, layer_of(id)) {
                spans[cluster].widen(Span { first: layer, last: layer });
            }
        }
        for cluster in self.clusters().rev() {
            if let Some(parent) = self.parent(cluster) {
                let span = spans[cluster];
                spans[parent].widen(span);
            }
        }
        spans
    }
}
