//! Gives each edge label a dummy to ride on, or the turn of its U-turn. That happens after crossing reduction, so labels
//! never cost a crossing.

use rustc_hash::FxHashSet;

use super::{BOTH_ENDS, is_first_half};
use crate::layout::layered::graph::{
    Dag, DagEdge, DagEdgeId, EdgeEnd, ItemId, Layers, PlannedGraph, Role, Span, VertexId,
};
use crate::layout::options::LabelRoom;
use crate::support::index::IdVec;

/// Each layer that a label stands further from its source counts as this much width.
const DISTANCE_PRICE: f64 = 150.0;
/// A pixel that a label adds to the height of its layer counts as this many of width.
const HEIGHT_PRICE: f64 = 8.0;
/// Next to a node with more edges at one side the lines have not spread yet. A label there counts as this much width.
const SMALL_FAN: usize = 2;
const FAN_PRICE: f64 = 400.0;

/// The order with the layers that labels need, and the layer of the label that each DAG edge carries.
pub(super) fn make_room(
    graph: &PlannedGraph,
    dag: &Dag,
    layers: Layers,
    is_flat: &IdVec<DagEdgeId, bool>,
) -> (Layers, IdVec<DagEdgeId, Option<usize>>) {
    let mut label_layers = IdVec::filled(None, dag.edges.len());
    let carries_label = |&(id, edge): &(DagEdgeId, &DagEdge)| {
        graph.label_size(edge.edge).is_some() && !is_flat[id] && is_first_half(dag, id) && !sits_at_corner(graph, edge)
    };
    let is_turning = |(_, edge): &(DagEdgeId, &DagEdge)| graph.vertices[edge.lower].role == Role::UTurn;
    let (turning, mut labelled): (Vec<_>, Vec<_>) = dag.edges.entries().filter(carries_label).partition(is_turning);
    if labelled.is_empty() && turning.is_empty() {
        return (layers, label_layers);
    }
    let own_layers = graph.options.label_room == LabelRoom::OwnLayers;
    let (layer_of, mut wanted) = (dag.vertex_layers(&layers), vec![false; layers.len()]);
    for (_, edge) in &labelled {
        let (upper, lower) = (layer_of[edge.upper], layer_of[edge.lower]);
        wanted[(upper + lower - 1) / 2] |= own_layers || lower == upper + 1;
    }
    turning.iter().for_each(|(_, edge)| wanted[layer_of[edge.lower] - 1] = true);
    let mut layers = subdivide(dag, layers, &wanted, is_flat);
    lift_turns(dag, &mut layers, turning.iter().map(|(_, edge)| edge.lower).collect());

    let layer_of = dag.vertex_layers(&layers);
    let spans = graph.cluster_spans(|vertex| (graph.vertices[vertex].role != Role::UTurn).then(|| layer_of[vertex]));
    let mut widths: Vec<f64> = layers.iter().map(|layer| rough_width(graph, dag, layer)).collect();
    let is_old = |&item: &ItemId| dag.vertex_of(item).is_some_and(|vertex| graph.vertices[vertex].role != Role::UTurn);
    let is_new: Vec<bool> = layers.iter().map(|layer| !layer.iter().any(is_old)).collect();
    let node_height = |&item: &ItemId| {
        dag.vertex_of(item).filter(|&vertex| graph.is_node(vertex)).map(|node| graph.node_size(node).height)
    };
    let mut heights: Vec<f64> =
        layers.iter().map(|layer| layer.iter().filter_map(node_height).fold(0.0, f64::max)).collect();
    // Those with the least choice go first.
    labelled.sort_by_key(|(_, edge)| layer_of[edge.lower] - layer_of[edge.upper]);
    for (id, edge) in labelled {
        let size = graph.label_size(edge.edge).unwrap_or_default();
        let (upper, lower) = (layer_of[edge.upper], layer_of[edge.lower]);
        let source = if graph.end_nodes(edge.edge)[0] == Some(edge.lower) { lower } else { upper };
        // The part of an edge inside the cluster that it ends at is cut off, so no label should ride there.
        let hidden: [Option<Span>; 2] = BOTH_ENDS.map(|end| {
            let vertex = graph.vertices[edge.end(end)];
            vertex.cluster.filter(|_| vertex.role == Role::ClusterPort { inner: false }).map(|cluster| spans[cluster])
        });
        let price = |layer: usize| {
            let is_hidden = hidden.iter().flatten().any(|span| span.layers().contains(&layer));
            let is_in_fan = |&end: &EdgeEnd| {
                layer.abs_diff(layer_of[edge.end(end)]) == 1 && dag.edges_at(edge.end(end), end).len() > SMALL_FAN
            };
            let crowding = FAN_PRICE * BOTH_ENDS.into_iter().filter(is_in_fan).count() as f64;
            let room = widths[layer] + HEIGHT_PRICE * (size.height - heights[layer]).max(0.0);
            if is_hidden { f64::MAX } else { room + crowding + DISTANCE_PRICE * layer.abs_diff(source) as f64 }
        };
        let allowed = (upper + 1..lower).filter(|&layer| !own_layers || is_new[layer]);
        let layer = allowed.min_by(|&a, &b| price(a).total_cmp(&price(b))).unwrap_or(upper + 1);
        (widths[layer], heights[layer]) = (widths[layer] + size.width, heights[layer].max(size.height));
        label_layers[id] = Some(layer);
    }
    (layers, label_layers)
}

/// [`Dag::subdivide`], without dummies for the edges that were taken out of the order.
fn subdivide(dag: &Dag, layers: Layers, wanted: &[bool], is_flat: &IdVec<DagEdgeId, bool>) -> Layers {
    let mut layers = dag.subdivide(layers, |above| wanted[above]);
    for layer in &mut layers {
        layer.retain(|&item| !dag.edge_of(item).is_some_and(|edge| is_flat[edge]));
    }
    layers
}

/// Moves these turns up into the new layer over each, where the dummies of its two halves stand side by side.
fn lift_turns(dag: &Dag, layers: &mut Layers, turns: FxHashSet<VertexId>) {
    if turns.is_empty() {
        return;
    }
    let layer_of = dag.vertex_layers(layers);
    let mut index = 0;
    layers.retain_mut(|layer| {
        let before = layer.len();
        layer.retain(|&item| !dag.vertex_of(item).is_some_and(|vertex| turns.contains(&vertex)));
        let is_emptied = layer.len() < before && !layer.iter().any(|&item| dag.is_vertex(item));
        index += 1;
        for item in layer.iter_mut() {
            let lower = dag.edge_of(*item).map(|edge| dag.edges[edge].lower);
            if let Some(turn) = lower.filter(|turn| turns.contains(turn) && layer_of[*turn] == index) {
                *item = dag.vertex_item(turn);
            }
        }
        layer.dedup();
        !is_emptied
    });
}

fn rough_width(graph: &PlannedGraph, dag: &Dag, layer: &[ItemId]) -> f64 {
    let width = |&item: &ItemId| match dag.vertex_of(item).filter(|&vertex| graph.is_node(vertex)) {
        Some(node) => graph.node_size(node).width + graph.options.node_gap,
        None => graph.options.edge_gap,
    };
    layer.iter().map(width).sum()
}

/// The label of a bent near edge stands on the level stretch beside its source.
fn sits_at_corner(graph: &PlannedGraph, edge: &DagEdge) -> bool {
    let is_corner = BOTH_ENDS.iter().any(|&end| graph.vertices[edge.end(end)].role == Role::Corner { edge: edge.edge });
    is_corner && graph.edge(edge.edge).anchor().is_none()
}
