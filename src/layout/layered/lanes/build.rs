//! Puts the lane graph together.

use super::{BOTH_ENDS, Course, Ends, Kin, LaneGraph, LaneSegment, SegmentId, flat, labels, trunks};
use crate::layout::layered::graph::{
    ClusterId, Dag, DagEdgeId, EdgeEnd, Item, ItemId, LayerNode, Layers, OrderedGraph, Plan, Span, VertexId,
};
use crate::layout::options::Options;
use crate::support::index::{Id, IdVec};
use crate::support::lists::IdLists;

impl<'a> LaneGraph<'a> {
    /// The dummies of a `tree` stay apart, so that its layer nodes form a tree too.
    pub fn new(ordered: OrderedGraph<'a>, options: &'a Options, tree: bool) -> Self {
        let numbers = ordered.level_numbers(&ordered.layers);
        let OrderedGraph { graph, dag, mut layers } = ordered;
        let level_of = dag.vertex_layers(&layers).map(|&layer| numbers[layer]);

        let (flat_edges, is_flat) = flat::take_out(&graph, &dag, &mut layers);
        let (layers, label_layers) = labels::make_room(&graph, &dag, layers, &is_flat);
        let layer_of = dag.vertex_layers(&layers);
        let kin = trunks::kin(&graph, &dag, &layer_of, &is_flat);
        let joins_previous = if tree { Vec::new() } else { trunks::join_dummies(&dag, &layers, &kin, &label_layers) };

        let numbering = Numbering::new(&dag, &layers, &joins_previous);
        let (segments, paths) = connect(&dag, &layers, &numbering, &is_flat, &kin);
        let count = numbering.items.len();
        let loops = graph.plans.entries().filter(|(_, plan)| matches!(plan, Plan::Loop { .. }));
        let loops = loops.filter_map(|(edge, _)| Some((graph.end_nodes(edge)[0]?, edge)));
        let is_node = |&item: &ItemId| dag.vertex_of(item).is_some_and(|vertex| graph.is_node(vertex));
        let mut lanes = Self {
            options,
            incident: Ends::from_fn(|end| {
                IdLists::group(count, segments.entries().map(|(id, segment)| (segment.nodes[end], id)))
            }),
            node_of: IdVec::filled(LayerNode::default(), graph.vertices.len()),
            holds_node: layers.iter().map(|layer| layer.iter().any(is_node)).collect(),
            spans: IdVec::filled(Span { first: usize::MAX, last: 0 }, graph.cluster_count()),
            label_nodes: IdVec::filled(None, graph.plans.len()),
            loops: IdLists::group(graph.vertices.len(), loops),
            linked_to_next: IdVec::filled(false, count),
            items: numbering.items,
            layer_starts: numbering.layer_starts,
            graph,
            dag,
            segments,
            paths,
            layer_of,
            level_of,
            flat_edges,
            kin,
        };
        for layer in 0..lanes.layer_count() {
            for node in lanes.layer(layer) {
                match lanes.items[node] {
                    Item::Vertex(vertex) => lanes.node_of[vertex] = node,
                    Item::LeftBorder(cluster) => lanes.extend_span(cluster, layer),
                    Item::Dummy(id) if label_layers[id] == Some(layer) => {
                        lanes.label_nodes[lanes.dag.edges[id].edge] = Some(node);
                    }
                    Item::Dummy(_) | Item::RightBorder(_) => {}
                }
            }
        }
        for (edge, &plan) in lanes.graph.plans.entries().filter(|&(edge, _)| lanes.graph.label_size(edge).is_some()) {
            if let Plan::UTurn { turn, .. } = plan
                && !is_flat[lanes.dag.entering.of(turn)[0]]
            {
                lanes.label_nodes[edge] = Some(lanes.node_of[turn]);
            }
        }
        lanes.link_neighbors();
        lanes
    }

    fn extend_span(&mut self, cluster: ClusterId, layer: usize) {
        self.spans[cluster] = Span { first: self.spans[cluster].first.min(layer), last: layer };
    }

    fn link_neighbors(&mut self) {
        let node_of = |&vertex: &VertexId| self.node_of[vertex].index();
        for group in self.graph.groups.all() {
            let first = group.members.iter().map(node_of).min().unwrap_or(0);
            for number in first..first + group.members.len() - 1 {
                self.linked_to_next[LayerNode::new(number)] = true;
            }
        }
        for flat in self.flat_edges.iter().filter(|flat| matches!(flat.course, Course::Straight { .. })) {
            // Only the borders of clusters can stand between the two.
            for number in node_of(&flat.left)..node_of(&flat.right) {
                self.linked_to_next[LayerNode::new(number)] = true;
            }
        }
    }
}

/// The layer nodes, and which of them each item of the order became.
struct Numbering {
    items: IdVec<LayerNode, Item>,
    layer_starts: Vec<usize>,
    nodes: Vec<Vec<LayerNode>>,
}

impl Numbering {
    fn new(dag: &Dag, layers: &Layers, joins_previous: &[Vec<bool>]) -> Self {
        let mut numbering = Self { items: IdVec::default(), layer_starts: vec![0], nodes: Vec::new() };
        for (index, layer) in layers.iter().enumerate() {
            let mut nodes: Vec<LayerNode> = Vec::with_capacity(layer.len());
            for (position, &item) in layer.iter().enumerate() {
                let joins = joins_previous.get(index).is_some_and(|joins| joins[position]);
                nodes.push(if joins { nodes[position - 1] } else { numbering.items.push(dag.item(item)) });
            }
            numbering.nodes.push(nodes);
            numbering.layer_starts.push(numbering.items.len());
        }
        numbering
    }
}

/// The segments, and those of each DAG edge.
fn connect(
    dag: &Dag,
    layers: &Layers,
    numbering: &Numbering,
    is_flat: &IdVec<DagEdgeId, bool>,
    kin: &IdVec<DagEdgeId, Ends<Option<Kin>>>,
) -> (IdVec<SegmentId, LaneSegment>, IdLists<DagEdgeId, SegmentId>) {
    let mut segments = IdVec::<SegmentId, LaneSegment>::default();
    let mut steps: Vec<(DagEdgeId, SegmentId)> = Vec::with_capacity(dag.edges.len());
    // The layer node that each item had last. It is on the lower layer if its number is high enough.
    let mut last_node = IdVec::<ItemId, LayerNode>::filled(LayerNode::default(), dag.item_count());
    let mut channel: Vec<LaneSegment> = Vec::new();
    for below in 1..layers.len() {
        layers[below].iter().zip(&numbering.nodes[below]).for_each(|(&item, &node)| last_node[item] = node);
        let on_lower =
            |item: ItemId| Some(last_node[item]).filter(|node| node.index() >= numbering.layer_starts[below]);
        let landing = |edge: DagEdgeId| on_lower(dag.dummy(edge)).or(on_lower(dag.vertex_item(dag.edges[edge].lower)));
        channel.clear();
        for (&item, &upper) in layers[below - 1].iter().zip(&numbering.nodes[below - 1]) {
            let mut add = |edge: Option<DagEdgeId>, lower: Option<LayerNode>| {
                channel.extend(lower.map(|lower| LaneSegment { nodes: Ends { upper, lower }, edge, edge_count: 1 }));
            };
            match dag.item(item) {
                Item::Vertex(vertex) => {
                    let leaving = dag.leaving.of(vertex).iter().filter(|&&edge| !is_flat[edge]);
                    leaving.for_each(|&edge| add(Some(edge), landing(edge)));
                }
                Item::Dummy(edge) => add(Some(edge), landing(edge)),
                Item::LeftBorder(_) | Item::RightBorder(_) => add(None, on_lower(item)),
            }
        }
        channel.sort_by_key(|segment| (segment.nodes.upper, segment.nodes.lower));
        // Edges that pass the same two layer nodes are one line, unless they have ports of their own at one of them.
        let are_one = |a: &LaneSegment, b: &LaneSegment| {
            let is_shared = |end: EdgeEnd| match (numbering.items[a.nodes[end]], a.edge, b.edge) {
                (Item::Vertex(_), Some(a), Some(b)) => kin[a][end].is_some() && kin[a][end] == kin[b][end],
                _ => true,
            };
            a.nodes == b.nodes && BOTH_ENDS.into_iter().all(is_shared)
        };
        for trunk in channel.chunk_by(are_one) {
            let id = segments.push(LaneSegment { edge_count: trunk.len() as u32, ..trunk[0] });
            steps.extend(trunk.iter().filter_map(|segment| Some((segment.edge?, id))));
        }
    }
    (segments, IdLists::group(dag.edges.len(), steps.iter().copied()))
}
