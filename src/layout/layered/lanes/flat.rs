//! Flat edges: those between two nodes of one layer. Between neighbours they are straight, and otherwise arcs.
//!
//! Crossing reduction saw each as a U-turn on the layer below. One stays a U-turn if its label needs room.

use rustc_hash::FxHashSet;

use super::{BOTH_ENDS, Ends};
use crate::layout::layered::graph::{
    Dag, DagEdgeId, EdgeEnd, EdgeId, Item, ItemId, Layers, Plan, PlannedGraph, VertexId,
};
use crate::model::settings::Side;
use crate::support::index::{IdVec, index_type};

/// The height of a node's side that each straight edge needs.
const STRAIGHT_ROOM: f64 = 8.0;
/// An arc looks for crossings with only this many shorter ones.
const ARCS_COMPARED: usize = 200;

index_type!(pub(in crate::layout) FlatEdgeId);

#[derive(Clone, Copy, Debug)]
pub(in crate::layout) struct FlatEdge {
    pub edge: EdgeId,
    pub left: VertexId,
    pub right: VertexId,
    pub course: Course,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::layout) enum Course {
    /// One of `count` level lines between two neighbours, counted from the top.
    Straight { index: usize, count: usize },
    /// Both its ends are like this end of an edge: an arc from `Upper` ends hangs under its layer.
    Arc(EdgeEnd),
}

/// A flat edge, with the places of its ends in the order.
#[derive(Clone, Copy)]
struct Candidate {
    edge: EdgeId,
    layer: usize,
    left: usize,
    right: usize,
    /// No label of a loop stands between the ends.
    may_be_level: bool,
}

/// Removes the turns of flat edges from the order. Also tells for each DAG edge whether it belonged to one.
pub(super) fn take_out(
    graph: &PlannedGraph,
    dag: &Dag,
    layers: &mut Layers,
) -> (IdVec<FlatEdgeId, FlatEdge>, IdVec<DagEdgeId, bool>) {
    let candidates = candidates(graph, dag, layers);
    let mut is_flat = IdVec::filled(false, dag.edges.len());
    let mut flat_edges = IdVec::default();
    if candidates.is_empty() {
        return (flat_edges, is_flat);
    }
    let mut is_taken = IdVec::<EdgeId, bool>::filled(false, graph.plans.len());
    for of_layer in candidates.chunk_by(|a, b| a.layer == b.layer) {
        for flat in choose_courses(graph, dag, &layers[of_layer[0].layer], of_layer) {
            is_taken[flat.edge] = true;
            flat_edges.push(flat);
        }
    }
    let mut is_gone = IdVec::<ItemId, bool>::filled(false, dag.item_count());
    for (id, edge) in dag.edges.entries().filter(|(_, edge)| is_taken[edge.edge]) {
        is_flat[id] = true;
        is_gone[dag.dummy(id)] = true;
        is_gone[dag.vertex_item(edge.lower)] = true;
    }
    layers.retain_mut(|layer| {
        let before = layer.len();
        layer.retain(|&item| !is_gone[item]);
        layer.len() == before || layer.iter().any(|&item| dag.is_vertex(item))
    });
    (flat_edges, is_flat)
}

/// By layer, and there from the shortest to the longest.
fn candidates(graph: &PlannedGraph, dag: &Dag, layers: &Layers) -> Vec<Candidate> {
    let ends_of = |(edge, plan): (EdgeId, &Plan)| match (*plan, graph.end_nodes(edge)) {
        (Plan::Near, [Some(source), Some(target)]) => Some((edge, source, target)),
        (Plan::UTurn { from, to, .. }, _) if from != to && graph.is_node(from) && graph.is_node(to) => {
            Some((edge, from, to))
        }
        _ => None,
    };
    let flat: Vec<(EdgeId, VertexId, VertexId)> = graph.plans.entries().filter_map(ends_of).collect();
    if flat.is_empty() {
        return Vec::new();
    }
    let layer_of = dag.vertex_layers(layers);
    let mut position_of = IdVec::<ItemId, usize>::filled(0, dag.item_count());
    for layer in layers {
        layer.iter().enumerate().for_each(|(position, &item)| position_of[item] = position);
    }
    let mut labelled = FxHashSet::<(VertexId, Side)>::default();
    for (edge, &plan) in graph.plans.entries().filter(|&(edge, _)| graph.label_size(edge).is_some()) {
        if let (Plan::Loop { side }, Some(node)) = (plan, graph.end_nodes(edge)[0]) {
            labelled.extend([side.unwrap_or(Side::Left), side.unwrap_or(Side::Right)].map(|side| (node, side)));
        }
    }
    let flat = flat.into_iter().filter(|&(_, source, target)| layer_of[source] == layer_of[target]);
    let mut candidates: Vec<Candidate> = flat
        .map(|(edge, source, target)| {
            let [a, b] = [source, target].map(|end| position_of[dag.vertex_item(end)]);
            let (left, right) = if a < b { (source, target) } else { (target, source) };
            let may_be_level = !labelled.contains(&(left, Side::Right)) && !labelled.contains(&(right, Side::Left));
            Candidate { edge, layer: layer_of[source], left: a.min(b), right: a.max(b), may_be_level }
        })
        .collect();
    // A near edge has no turn to fall back on, so it goes first.
    candidates
        .sort_by_key(|flat| (flat.layer, flat.right - flat.left, flat.left, graph.plans[flat.edge] != Plan::Near));
    candidates
}

fn choose_courses(graph: &PlannedGraph, dag: &Dag, layer: &[ItemId], candidates: &[Candidate]) -> Vec<FlatEdge> {
    let mut sides = ArcSides::new(graph, dag, layer);
    let mut flat_edges = Vec::new();
    for parallel in candidates.chunk_by(|a, b| (a.left, a.right) == (b.left, b.right)) {
        let ends = [parallel[0].left, parallel[0].right].map(|position| dag.vertex_of(layer[position]));
        let [Some(left), Some(right)] = ends else { continue };
        let is_open = is_open(graph, dag, &layer[parallel[0].left + 1..parallel[0].right]);
        let is_level = |flat: &Candidate| {
            let is_source_left = graph.end_nodes(flat.edge)[0] == Some(left);
            graph.plans[flat.edge] == Plan::Near
                || is_open && flat.may_be_level && graph.may_run_level(flat.edge, is_source_left)
        };
        let (level, others): (Vec<Candidate>, Vec<Candidate>) = parallel.iter().copied().partition(is_level);
        let count = straight_count(graph, &level, [left, right]);
        for (index, candidate) in level.iter().chain(&others).enumerate() {
            let course = if index < count {
                Course::Straight { index, count }
            } else if graph.label_size(candidate.edge).is_none() {
                Course::Arc(sides.choose(candidate, asked_side(graph, candidate.edge)))
            } else {
                continue;
            };
            flat_edges.push(FlatEdge { edge: candidate.edge, left, right, course });
        }
    }
    flat_edges
}

/// Whether a level line can pass these items: the borders of clusters, but for those that a title lies along.
fn is_open(graph: &PlannedGraph, dag: &Dag, between: &[ItemId]) -> bool {
    between.iter().all(|&item| match dag.item(item) {
        Item::LeftBorder(cluster) => !graph.turn.sideways || graph.cluster(cluster).title.is_none(),
        Item::RightBorder(_) => true,
        Item::Vertex(_) | Item::Dummy(_) => false,
    })
}

/// The side of the layer from which fewer of an arc's ports face away, if they differ.
fn asked_side(graph: &PlannedGraph, edge: EdgeId) -> Option<EdgeEnd> {
    let facing = |end: EdgeEnd| {
        (0..2).filter_map(|role| graph.berth(edge, role)).filter(|berth| berth.allows(end.front())).count()
    };
    BOTH_ENDS.into_iter().find(|&end| facing(end) > facing(end.other()))
}

/// How many of the edges between two neighbours fit between them. Only the top and the bottom one can have a label.
fn straight_count(graph: &PlannedGraph, parallel: &[Candidate], ends: [VertexId; 2]) -> usize {
    let height = graph.node_size(ends[0]).height.min(graph.node_size(ends[1]).height);
    let labelled = parallel.iter().skip(1).position(|flat| graph.label_size(flat.edge).is_some());
    let fitting = ((height / STRAIGHT_ROOM) as usize).max(1);
    parallel.len().min(fitting).min(labelled.map_or(usize::MAX, |after_first| after_first + 2))
}

/// Puts each arc on the side of its layer where it crosses less.
struct ArcSides {
    /// For each position, how many lines leave the items before it downwards, less those that leave upwards.
    excess_below: Vec<i64>,
    /// The positions of the ends of the arcs on each side.
    chosen: Ends<Vec<(usize, usize)>>,
}

impl ArcSides {
    fn new(graph: &PlannedGraph, dag: &Dag, layer: &[ItemId]) -> Self {
        let lines = |edges: &[DagEdgeId]| {
            edges.iter().filter(|&&edge| matches!(graph.plans[dag.edges[edge].edge], Plan::Through { .. })).count()
                as i64
        };
        let mut excess_below = vec![0];
        for (position, &item) in layer.iter().enumerate() {
            let excess = match dag.item(item) {
                Item::Vertex(vertex) => lines(dag.leaving.of(vertex)) - lines(dag.entering.of(vertex)),
                _ => 0,
            };
            excess_below.push(excess_below[position] + excess);
        }
        Self { excess_below, chosen: Ends::default() }
    }

    /// Arcs must come from the shortest to the longest.
    fn choose(&mut self, arc: &Candidate, asked: Option<EdgeEnd>) -> EdgeEnd {
        let is_inside = |position: usize| arc.left < position && position < arc.right;
        let is_outside = |position: usize| position < arc.left || arc.right < position;
        let crossed = |side: EdgeEnd| {
            let recent = self.chosen[side].iter().rev().take(ARCS_COMPARED);
            recent.filter(|&&(a, b)| (is_inside(a) && is_outside(b)) || (is_outside(a) && is_inside(b))).count() as i64
        };
        let excess = self.excess_below[arc.right] - self.excess_below[arc.left + 1];
        let is_under = excess + crossed(EdgeEnd::Upper) < crossed(EdgeEnd::Lower);
        let side = asked.unwrap_or(if is_under { EdgeEnd::Upper } else { EdgeEnd::Lower });
        self.chosen[side].push((arc.left, arc.right));
        side
    }
}
