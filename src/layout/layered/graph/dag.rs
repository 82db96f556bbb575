//! The edges directed downwards, the items that a layer can hold, and the segments between two layers.
//!
//! An order is just [`Layers`]. A DAG edge has the same dummy item on each layer between its ends, and a cluster the
//! same two border items on each layer that it spans; so an order needs no graph of its own, and layers can come and go.

use super::ids::{ClusterId, DagEdgeId, EdgeEnd, EdgeId, ItemId, VertexId};
use super::offsets::{PortOffset, Ports};
use super::planned::PlannedGraph;
use crate::layout::NodeSpec;
use crate::model::settings::Algorithm;
use crate::support::index::{Id, IdVec};
use crate::support::lists::IdLists;

/// The items of each layer, from left to right.
pub(in crate::layout) type Layers = Vec<Vec<ItemId>>;

/// A crossing costs the product of the weights of its two lines.
pub(in crate::layout) const EDGE_WEIGHT: u16 = 4;
pub(super) const INVISIBLE_WEIGHT: u16 = 1;
/// To cut through a foreign cluster costs more than one crossing, and less than two.
const BORDER_WEIGHT: u16 = 3;
/// Keeps the sums of reinsertion within their lanes.
const MOST_WEIGHT: u16 = 32 * EDGE_WEIGHT;

/// Of a visible line that stands for so many edges.
pub(super) fn weight_of(edges: u32) -> u16 {
    edges.min(u32::from(MOST_WEIGHT / EDGE_WEIGHT)) as u16 * EDGE_WEIGHT
}

#[derive(Clone, Copy, Debug)]
pub(in crate::layout) struct DagEdge {
    pub upper: VertexId,
    pub lower: VertexId,
    pub weight: u16,
    pub priority: u32,
    /// `horizontal_order`.
    pub order: Option<u32>,
    /// Of a merged edge, the first.
    pub edge: EdgeId,
}

impl DagEdge {
    pub fn end(&self, end: EdgeEnd) -> VertexId {
        match end {
            EdgeEnd::Upper => self.upper,
            EdgeEnd::Lower => self.lower,
        }
    }

    pub fn other_end(&self, vertex: VertexId) -> VertexId {
        if vertex == self.upper { self.lower } else { self.upper }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::layout) enum Item {
    Vertex(VertexId),
    LeftBorder(ClusterId),
    RightBorder(ClusterId),
    Dummy(DagEdgeId),
}

/// The stretch of a line between two layers, with its positions in them.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::layout) struct Segment {
    pub upper: u32,
    pub lower: u32,
    pub line: ItemId,
}

/// Items are numbered: the vertices, then two borders for each cluster, then a dummy for each edge.
pub(in crate::layout) struct Dag {
    pub edges: IdVec<DagEdgeId, DagEdge>,
    pub leaving: IdLists<VertexId, DagEdgeId>,
    pub entering: IdLists<VertexId, DagEdgeId>,
    /// Empty if all are in the middle.
    ports: IdVec<DagEdgeId, Ports>,
    first_border: usize,
    first_dummy: usize,
}

/// A DAG in which parallel edges are one, and the edges that each of its own stands for.
pub(in crate::layout) struct MergedDag {
    pub dag: Dag,
    members: IdLists<DagEdgeId, DagEdgeId>,
}

impl Dag {
    pub fn new(graph: &PlannedGraph, edges: IdVec<DagEdgeId, DagEdge>) -> Self {
        let count = graph.vertices.len();
        let mut dag = Self {
            ports: IdVec::default(),
            leaving: IdLists::group(count, edges.entries().map(|(id, edge)| (edge.upper, id))),
            entering: IdLists::group(count, edges.entries().map(|(id, edge)| (edge.lower, id))),
            edges,
            first_border: count,
            first_dummy: count + 2 * graph.cluster_count(),
        };
        dag.ports = dag.find_ports(graph);
        dag
    }

    /// Edges under `ordering` get ports in the order of their declaration. Back edges get the outermost at a row
    /// of ports, and in control flow the rightmost, and so run up that side of their loops.
    fn find_ports(&self, graph: &PlannedGraph) -> IdVec<DagEdgeId, Ports> {
        let is_ordered = |node: &NodeSpec| node.placement.ordered_out || node.placement.ordered_in;
        let is_control_flow = graph.options.algorithm == Algorithm::ControlFlow;
        if !is_control_flow
            && !graph.problem.nodes.iter().any(is_ordered)
            && graph.edges().all(|(_, edge)| edge.ports == [None; 2])
        {
            return IdVec::default();
        }
        let mut ports = self.edges.map(|&DagEdge { upper, lower, edge, .. }| Ports {
            upper: graph.port_offset(edge, upper),
            lower: graph.port_offset(edge, lower),
        });
        for (node, end) in graph.nodes().flat_map(|node| [(node, EdgeEnd::Upper), (node, EdgeEnd::Lower)]) {
            let has_row = graph.row_of_ports(self, node, end).is_some();
            for &id in self.edges_at(node, end).iter().filter(|&&id| has_row && graph.runs_back(&self.edges[id])) {
                if graph.berth(self.edges[id].edge, usize::from(end == EdgeEnd::Upper)).is_none() {
                    *ports[id].at(end) = graph.side_of_loop(self, &self.edges[id], end);
                }
            }
        }
        for node in graph.nodes().filter(|&node| is_ordered(graph.node(node))) {
            for end in [EdgeEnd::Upper, EdgeEnd::Lower] {
                let ordered =
                    self.edges_at(node, end).iter().filter(|&&id| graph.is_ordered_at(self.edges[id].edge, node));
                let count = ordered.clone().count();
                if count > 1 {
                    ordered.enumerate().for_each(|(index, &id)| *ports[id].at(end) = PortOffset::nth(index, count));
                }
            }
        }
        let middle = Ports { upper: PortOffset::MIDDLE, lower: PortOffset::MIDDLE };
        for (id, edge) in self.edges.entries().filter(|_| is_control_flow) {
            if graph.runs_back(edge) && ports[id] == middle {
                ports[id] = Ports { upper: PortOffset::RIGHT, lower: PortOffset::RIGHT };
            }
        }
        if ports.iter().all(|&ports| ports == middle) { IdVec::default() } else { ports }
    }

    pub fn has_ports(&self) -> bool {
        !self.ports.is_empty()
    }

    /// The offset of a line at one end of its edge. At a dummy it says nothing, for no other segment ends there.
    #[inline]
    pub fn port(&self, line: ItemId, end: EdgeEnd) -> PortOffset {
        let ports = self.edge_of(line).and_then(|edge| self.ports.as_slice().get(edge.index()).copied());
        ports.map_or(PortOffset::MIDDLE, |mut ports| *ports.at(end))
    }

    pub fn merged(&self, graph: &PlannedGraph) -> MergedDag {
        let mut first_parallel: IdVec<DagEdgeId, DagEdgeId> = self.edges.ids().collect();
        let mut last_into = IdVec::<VertexId, Option<DagEdgeId>>::filled(None, self.vertex_count());
        for &id in self.leaving.all() {
            let edge = &self.edges[id];
            let is_parallel = |&other: &DagEdgeId| {
                let has_same_ports = !self.has_ports() || self.ports[other] == self.ports[id];
                self.edges[other].upper == edge.upper && self.edges[other].order == edge.order && has_same_ports
            };
            first_parallel[id] = last_into[edge.lower].filter(is_parallel).unwrap_or(id);
            last_into[edge.lower] = Some(first_parallel[id]);
        }
        let (mut edges, mut merged_into) = (IdVec::<DagEdgeId, DagEdge>::default(), first_parallel);
        for (id, edge) in self.edges.entries() {
            if merged_into[id] == id {
                merged_into[id] = edges.push(*edge);
            } else {
                merged_into[id] = merged_into[merged_into[id]];
                let merged = &mut edges[merged_into[id]];
                merged.weight = (merged.weight + edge.weight).min(MOST_WEIGHT);
                merged.priority = merged.priority.saturating_add(edge.priority);
            }
        }
        let members = IdLists::group(edges.len(), merged_into.entries().map(|(member, &merged)| (merged, member)));
        MergedDag { dag: Self::new(graph, edges), members }
    }

    pub fn vertex_count(&self) -> usize {
        self.first_border
    }

    pub fn item_count(&self) -> usize {
        self.first_dummy + self.edges.len()
    }

    /// The edges that have this end at the vertex.
    pub fn edges_at(&self, vertex: VertexId, end: EdgeEnd) -> &[DagEdgeId] {
        match end {
            EdgeEnd::Upper => self.leaving.of(vertex),
            EdgeEnd::Lower => self.entering.of(vertex),
        }
    }

    #[inline]
    pub fn item(&self, item: ItemId) -> Item {
        if let Some(edge) = self.edge_of(item) {
            return Item::Dummy(edge);
        }
        match item.index().checked_sub(self.first_border) {
            None => Item::Vertex(VertexId::new(item.index())),
            Some(border) if border % 2 == 0 => Item::LeftBorder(ClusterId::new(border / 2)),
            Some(border) => Item::RightBorder(ClusterId::new(border / 2)),
        }
    }

    #[inline]
    pub fn is_vertex(&self, item: ItemId) -> bool {
        item.index() < self.first_border
    }

    #[inline]
    pub fn vertex_of(&self, item: ItemId) -> Option<VertexId> {
        self.is_vertex(item).then(|| VertexId::new(item.index()))
    }

    /// The edge whose dummy the item is.
    #[inline]
    pub fn edge_of(&self, item: ItemId) -> Option<DagEdgeId> {
        item.index().checked_sub(self.first_dummy).map(DagEdgeId::new)
    }

    #[inline]
    pub fn vertex_item(&self, vertex: VertexId) -> ItemId {
        ItemId::new(vertex.index())
    }

    #[inline]
    pub fn dummy(&self, edge: DagEdgeId) -> ItemId {
        ItemId::new(self.first_dummy + edge.index())
    }

    /// The left and the right border.
    pub fn borders(&self, cluster: ClusterId) -> [ItemId; 2] {
        let left = self.first_border + 2 * cluster.index();
        [left, left + 1].map(ItemId::new)
    }

    /// Whether every line is made of drawn edges.
    pub fn has_only_drawn_edges(&self) -> bool {
        self.first_border == self.first_dummy && self.edges.iter().all(|edge| edge.weight.is_multiple_of(EDGE_WEIGHT))
    }

    pub fn weight(&self, line: ItemId) -> u16 {
        self.edge_of(line).map_or(BORDER_WEIGHT, |edge| self.edges[edge].weight)
    }

    /// Puts a layer of dummies and borders under each layer that is `wanted`. It changes no crossing.
    pub fn subdivide(&self, layers: Layers, wanted: impl Fn(usize) -> bool) -> Layers {
        let (mut finder, mut segments) = (SegmentFinder::new(self), Vec::new());
        let mut result: Layers = Vec::with_capacity(layers.len());
        for (index, layer) in layers.into_iter().enumerate() {
            if let Some(above) = result.last().filter(|_| wanted(index - 1)) {
                segments.clear();
                finder.append(above, &layer, &mut segments);
                segments.sort_by_key(|segment| segment.lower);
                result.push(segments.iter().map(|segment| segment.line).collect());
            }
            result.push(layer);
        }
        result
    }

    pub fn vertex_layers(&self, layers: &[Vec<ItemId>]) -> IdVec<VertexId, usize> {
        let mut layer_of = IdVec::filled(0, self.vertex_count());
        for (index, layer) in layers.iter().enumerate() {
            layer.iter().filter_map(|&item| self.vertex_of(item)).for_each(|vertex| layer_of[vertex] = index);
        }
        layer_of
    }
}

impl MergedDag {
    /// Turns an order of the merged DAG into one of the DAG that it was made from, with parallel edges side by side.
    pub fn split(&self, original: &Dag, layers: &mut Layers) {
        if self.dag.edges.len() == original.edges.len() {
            return;
        }
        for layer in layers {
            for item in std::mem::take(layer) {
                match self.dag.edge_of(item) {
                    Some(merged) => layer.extend(self.members.of(merged).iter().map(|&edge| original.dummy(edge))),
                    None => layer.push(item),
                }
            }
        }
    }
}

/// Lists the segments between two layers.
#[derive(Clone)]
pub(in crate::layout) struct SegmentFinder<'a> {
    dag: &'a Dag,
    /// The position of each item of the lower layer, during a call; else [`Self::ABSENT`].
    positions: IdVec<ItemId, u32>,
}

impl<'a> SegmentFinder<'a> {
    const ABSENT: u32 = u32::MAX;

    pub fn new(dag: &'a Dag) -> Self {
        Self { dag, positions: IdVec::filled(Self::ABSENT, dag.item_count()) }
    }

    /// Appends them sorted by upper and then by lower position.
    pub fn append(&mut self, upper: &[ItemId], lower: &[ItemId], segments: &mut Vec<Segment>) {
        let Self { dag, positions } = self;
        (0..).zip(lower).for_each(|(position, &item)| positions[item] = position);
        let landing = |line: ItemId| match (positions[line], dag.edge_of(line)) {
            (Self::ABSENT, Some(edge)) => positions[dag.vertex_item(dag.edges[edge].lower)],
            (position, _) => position,
        };
        for (upper, &item) in (0..).zip(upper) {
            let Some(vertex) = dag.vertex_of(item) else {
                let lower = landing(item);
                if lower != Self::ABSENT {
                    segments.push(Segment { upper, lower, line: item });
                }
                continue;
            };
            let start = segments.len();
            let lines = dag.leaving.of(vertex).iter().map(|&edge| dag.dummy(edge));
            segments.extend(lines.map(|line| Segment { upper, lower: landing(line), line }));
            if segments.len() > start + 1 {
                segments[start..].sort_by_key(|segment| segment.lower);
            }
        }
        lower.iter().for_each(|&item| positions[item] = Self::ABSENT);
    }
}
