//! Finishes the plans once the layers are known, and directs the edges downwards.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::dag::{Dag, DagEdge, INVISIBLE_WEIGHT, weight_of};
use super::ids::{EdgeId, VertexId};
use super::planned::{Plan, PlannedGraph, Role, Vertex};
use super::stages::RankedGraph;
use crate::layout::route::ring;
use crate::layout::route::stubs::Face;
use crate::layout::{TooLarge, prices};
use crate::model::settings::{Level, Side};
use crate::support::index::{Id, IdVec};

/// The length of side that one self-loop takes.
const LOOP_ROOM: f64 = 12.0;
/// The dummies allowed before the longest edges go round the side instead: this many, and some for each edge.
const DUMMY_BUDGET: usize = 2_000_000;
const DUMMIES_PER_EDGE: usize = 6;

type LayerOf = IdVec<VertexId, usize>;

pub(in crate::layout) fn settle(mut graph: PlannedGraph, mut layer_of: LayerOf) -> Result<RankedGraph, TooLarge> {
    nest_anchors(&mut graph, &layer_of);
    plan_flat_edges(&mut graph, &mut layer_of);
    lower_inner_ports(&graph, &mut layer_of);
    fix_groups(&mut graph);
    bypass_over_budget(&mut graph, &layer_of)?;
    pin(&mut graph);
    let mut edges = Vec::with_capacity(graph.plans.len());
    for (edge, spec) in graph.edges() {
        let mut add = |a: VertexId, b: VertexId| {
            let (upper, lower) = if layer_of[a] < layer_of[b] { (a, b) } else { (b, a) };
            let weight = if spec.visible { weight_of(spec.multiplicity) } else { INVISIBLE_WEIGHT };
            edges.push(DagEdge { upper, lower, weight, priority: spec.priority, order: spec.order, edge });
        };
        match graph.plans[edge] {
            Plan::Through { from, to } => add(from, to),
            Plan::UTurn { from, turn, to } => [from, to].into_iter().for_each(|end| add(end, turn)),
            Plan::Near | Plan::Loop { .. } | Plan::Bypass { .. } => {}
        }
    }
    Ok(RankedGraph { dag: Dag::new(&graph, edges.into()), graph, layer_of })
}

/// Keeps the vertices on their layers that the file has tied to them.
fn pin(graph: &mut PlannedGraph) {
    for vertex in graph.vertices.iter_mut() {
        vertex.pinned |= vertex.level != Level::Free || !graph.options.may_change_layers;
    }
    for node in graph.nodes() {
        let placement = graph.node(node).placement;
        graph.vertices[node].pinned |= placement.layer_group.is_some() || placement.extreme.is_some();
    }
    for (edge, _) in graph.edges().filter(|(_, spec)| spec.min_length > 1) {
        graph.end_nodes(edge).into_iter().flatten().for_each(|end| graph.vertices[end].pinned = true);
    }
}

/// Gives the innermost corner to the edge that has the least way to go past the node, so that anchors do not cross.
fn nest_anchors(graph: &mut PlannedGraph, layer_of: &LayerOf) {
    struct Anchored {
        source: Option<VertexId>,
        corner: VertexId,
        way: f64,
        edge: EdgeId,
        to: VertexId,
    }
    let anchored = graph.vertices.entries().filter_map(|(corner, vertex)| {
        let Role::Corner { edge } = vertex.role else { return None };
        let Plan::Through { to, .. } = graph.plans[edge] else { return None };
        let offset = graph.edge(edge).anchor()?;
        let way = if layer_of[to] < layer_of[corner] { offset } else { -offset };
        Some(Anchored { source: graph.end_nodes(edge)[0], corner, way, edge, to })
    });
    let mut anchored: Vec<Anchored> = anchored.collect();
    for of_node in anchored.chunk_by_mut(|a, b| a.source == b.source) {
        let corners = (of_node[0].corner.index()..).map(VertexId::new);
        of_node.sort_by(|a, b| a.way.total_cmp(&b.way));
        for (corner, &Anchored { edge, to, .. }) in corners.zip(&*of_node) {
            graph.vertices[corner].role = Role::Corner { edge };
            graph.plans[edge] = Plan::Through { from: corner, to };
        }
    }
}

/// An edge within one layer becomes a loop, a near edge or a U-turn.
fn plan_flat_edges(graph: &mut PlannedGraph, layer_of: &mut LayerOf) {
    let flat = graph.plans.entries().filter_map(|(edge, &plan)| match plan {
        Plan::Through { from, to } if layer_of[from] == layer_of[to] => Some((edge, from, to)),
        _ => None,
    });
    let mut flat: Vec<(EdgeId, VertexId, VertexId)> = flat.collect();
    // Loops last: they take a side only if it is still free.
    flat.sort_by_key(|&(_, from, to)| from == to);
    let mut flanks = FxHashMap::<VertexId, Flanks>::default();
    for (edge, from, to) in flat {
        if let Some(port) = [from, to].into_iter().find(|&end| is_inner_port(graph, end)) {
            layer_of[port] += 1;
            continue;
        }
        if from == to
            && let Some(plan) = flanks.entry(from).or_default().take_loop(graph, from, edge)
        {
            graph.plans[edge] = plan;
            continue;
        }
        let ends = [from, to].map(|end| graph.vertices[end]);
        // Neighbours by force could contradict `horizontal_order`.
        let unordered = ends.iter().all(|end| end.order.is_none());
        // Within a layer that the file has put together, edges read from left to right.
        let in_layer_group =
            [from, to].iter().all(|&end| graph.is_node(end) && graph.node(end).placement.layer_group.is_some());
        let sides: &[Option<Side>] = match [true, false].map(|is_source_left| graph.may_run_level(edge, is_source_left))
        {
            [true, true] if in_layer_group => &[Some(Side::Right), None],
            [true, true] => &[None],
            [true, false] => &[Some(Side::Right)],
            [false, true] => &[Some(Side::Left)],
            [false, false] => &[],
        };
        if !(graph.options.near_edges && unordered && sides.iter().any(|&side| graph.plan_as_near(edge, side))) {
            let [round_from, round_to] = ends.map(|end| match end.role {
                Role::ClusterPort { inner: false } => end.cluster.and_then(|cluster| graph.parent(cluster)),
                _ => end.cluster,
            });
            let cluster = graph.common_cluster(round_from, round_to);
            let turn = graph.vertices.push(Vertex { pinned: true, ..Vertex::free(Role::UTurn, cluster) });
            layer_of.push(layer_of[from] + 1);
            // If one end left the layer, the edge would still go down to its turn, and so a long way round.
            [from, to].into_iter().for_each(|end| graph.vertices[end].pinned |= from != to);
            graph.plans[edge] = Plan::UTurn { from, turn, to };
        }
    }
}

/// What the loops of a node have taken of its left and right sides.
#[derive(Default)]
struct Flanks {
    height: f64,
    /// A second label on one side could be read as that of either loop.
    labelled: Vec<Side>,
}

impl Flanks {
    /// `None` if the loop must hang under its node.
    fn take_loop(&mut self, graph: &PlannedGraph, node: VertexId, edge: EdgeId) -> Option<Plan> {
        let (berths, has_free_side) = ([0, 1].map(|role| graph.berth(edge, role)), graph.groups.has_free_side(node));
        if graph.label_size(edge).is_none() {
            self.height += LOOP_ROOM;
            let fits = has_free_side && self.height <= graph.node_size(node).height;
            return (fits || berths.iter().any(Option::is_some)).then_some(Plan::Loop { side: None });
        }
        let is_open = |side: &Side| {
            !self.labelled.contains(side) && ring::passes(ring::loop_faces(berths, Face::of(*side)), Face::of(*side))
        };
        let sides = [graph.loop_side(node), graph.loop_side(node).other()];
        if graph.groups.of(node).is_none() {
            let side = sides.into_iter().find(is_open)?;
            self.labelled.push(side);
            return Some(Plan::Loop { side: Some(side) });
        }
        // Which of its sides the group leaves free is not known before the order.
        (has_free_side && sides.iter().all(is_open)).then(|| {
            self.labelled.extend(sides);
            Plan::Loop { side: None }
        })
    }
}

fn is_inner_port(graph: &PlannedGraph, vertex: VertexId) -> bool {
    graph.vertices[vertex].role == Role::ClusterPort { inner: true }
}

/// U-turns can add a layer to a cluster; an edge to its bottom from inside must reach that one.
fn lower_inner_ports(graph: &PlannedGraph, layer_of: &mut LayerOf) {
    let spans = graph.cluster_spans(|vertex| Some(layer_of[vertex]));
    for plan in graph.plans.iter().filter(|_| !spans.is_empty()) {
        let Plan::Through { from, to } = *plan else { continue };
        let lower = if layer_of[from] > layer_of[to] { from } else { to };
        if let Some(cluster) = graph.vertices[lower].cluster.filter(|_| is_inner_port(graph, lower)) {
            layer_of[lower] = spans[cluster].last;
        }
    }
}

/// An adjacent group stays on its layer, and `horizontal_order` decides which way round it stands.
fn fix_groups(graph: &mut PlannedGraph) {
    for group in graph.groups.all_mut() {
        group.members.iter().for_each(|&member| graph.vertices[member].pinned = true);
        let mut keys = group.members.iter().filter_map(|&member| graph.vertices[member].order);
        if let (true, Some(first), Some(last)) = (group.flippable, keys.next(), keys.next_back()) {
            group.flippable = first == last;
            if first > last {
                group.members.make_contiguous().reverse();
            }
        }
    }
}

fn bypass_over_budget(graph: &mut PlannedGraph, layer_of: &LayerOf) -> Result<(), TooLarge> {
    let dummies = |plan: Plan| match plan {
        Plan::Through { from, to } => layer_of[from].abs_diff(layer_of[to]) as u64 - 1,
        _ => 0,
    };
    let budget = (DUMMY_BUDGET + DUMMIES_PER_EDGE * graph.plans.len()) as u64;
    let budget = budget.min(prices::most_dummies(&graph.options.memory));
    let mut total: u64 = graph.plans.iter().map(|&plan| dummies(plan)).sum();
    if total > budget {
        let mut longest: Vec<EdgeId> = graph.plans.ids().collect();
        longest.sort_by_key(|&edge| Reverse(dummies(graph.plans[edge])));
        for edge in longest {
            let [Some(from), Some(to)] = graph.end_nodes(edge) else { continue };
            let plan = graph.plans[edge];
            let is_bare = graph.label_size(edge).is_none() && graph.edge(edge).ports == [None; 2];
            if total > budget && plan == (Plan::Through { from, to }) && is_bare {
                total -= dummies(plan);
                let (upper, lower) = if layer_of[from] < layer_of[to] { (from, to) } else { (to, from) };
                graph.plans[edge] = Plan::Bypass { upper, lower };
                [from, to].into_iter().for_each(|end| graph.vertices[end].pinned = true);
            }
        }
    }
    let spans = graph.cluster_spans(|vertex| Some(layer_of[vertex]));
    total += spans.iter().map(|span| 2 * span.layers().len() as u64).sum::<u64>();
    prices::pay_for_dummies(&graph.options.memory, total)
}
