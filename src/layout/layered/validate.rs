//! What each phase of the layered layout leaves true. The phases assert it in builds with debug assertions.

use rustc_hash::FxHashMap;

use super::cycles;
use super::graph::{ClusterId, Dag, Item, ItemId, Plan, PlannedGraph, RankedGraph, Role, VertexId};
use crate::layout::simplex::Constraint;
use crate::layout::validate::{Verdict, require};
use crate::model::settings::Level;
use crate::support::index::IdVec;

/// After planning.
pub(super) fn planned(graph: &PlannedGraph) -> Verdict {
    require(graph.plans.len() == graph.problem.edges.len(), "an edge has no plan")?;
    for (id, vertex) in graph.vertices.entries() {
        let leader = graph.vertices[graph.groups.leader(id)];
        require(vertex.cluster == leader.cluster, "an adjacent group lies in two clusters")?;
        require((vertex.role == Role::Node) == graph.is_node(id), "the nodes are not the first vertices")?;
    }
    for (edge, _) in graph.plans.entries().filter(|&(_, &plan)| plan == Plan::Near) {
        let [source, target] = graph.end_nodes(edge);
        let together = source.zip(target).is_some_and(|(source, target)| graph.groups.together(source, target));
        require(together, "the ends of a near edge are not in one adjacent group")?;
    }
    Ok(())
}

/// After cycle breaking.
pub(super) fn acyclic(count: usize, constraints: &[Constraint]) -> Verdict {
    let component = cycles::components(count, constraints);
    require(constraints.iter().all(|each| component[each.from] != component[each.to]), "a cycle is left")
}

/// After ranking.
pub(super) fn ranked(RankedGraph { graph, dag, layer_of }: &RankedGraph) -> Verdict {
    planned(graph)?;
    layering(graph, dag, layer_of)
}

fn layering(graph: &PlannedGraph, dag: &Dag, layer_of: &IdVec<VertexId, usize>) -> Verdict {
    require(dag.edges.iter().all(|edge| layer_of[edge.upper] < layer_of[edge.lower]), "an edge does not go down")?;
    let pairs = graph.precedence.pairs();
    require(
        pairs.iter().all(|pair| layer_of[pair.upper] + pair.distance <= layer_of[pair.lower]),
        "precedence is lost",
    )?;
    let (mut fixed, mut layer_groups) = (Vec::new(), FxHashMap::default());
    for (id, vertex) in graph.vertices.entries() {
        require(layer_of[id] == layer_of[graph.groups.leader(id)], "an adjacent group lies on two layers")?;
        let placement = (graph.is_node(id) && vertex.level == Level::Free).then(|| graph.node(id).placement);
        if let Some(group) = placement.and_then(|placement| placement.layer_group) {
            require(*layer_groups.entry(group).or_insert(layer_of[id]) == layer_of[id], "a layer group came apart")?;
        }
        if let Level::Fixed(level) = vertex.level {
            fixed.push((level, layer_of[id]));
        }
    }
    fixed.sort_unstable();
    let keeps_order = fixed.windows(2).all(|pair| pair[0].0.cmp(&pair[1].0) == pair[0].1.cmp(&pair[1].1));
    require(keeps_order, "fixed levels are out of order")
}

/// After crossing reduction.
pub(super) fn ordered(graph: &PlannedGraph, dag: &Dag, layers: &[Vec<ItemId>]) -> Verdict {
    let layer_of = dag.vertex_layers(layers);
    layering(graph, dag, &layer_of)?;
    each_item_on_its_layers(graph, dag, layers, &layer_of)?;
    for layer in layers {
        require(layer.iter().any(|&item| dag.is_vertex(item)), "a layer has no vertex")?;
        nesting(graph, dag, layer)?;
        adjacency(graph, dag, layer)?;
    }
    for pair in layers.windows(2) {
        let is_border = |item: &&ItemId| matches!(dag.item(**item), Item::LeftBorder(_) | Item::RightBorder(_));
        let below: FxHashMap<ItemId, usize> = pair[1].iter().filter(is_border).copied().zip(0..).collect();
        require(pair[0].iter().filter_map(|item| below.get(item)).is_sorted(), "two borders cross")?;
    }
    Ok(())
}

/// After crossing reduction too, but not in a tree, where `horizontal_order` counts among the children of one node.
pub(super) fn keyed(graph: &PlannedGraph, dag: &Dag, layers: &[Vec<ItemId>]) -> Verdict {
    for layer in layers {
        let mut last_keys = FxHashMap::<Option<ClusterId>, u32>::default();
        for id in layer.iter().filter_map(|&item| dag.vertex_of(item)).filter(|&id| graph.groups.of(id).is_none()) {
            let Some(key) = graph.vertices[id].order else { continue };
            require(last_keys.insert(graph.vertices[id].cluster, key) <= Some(key), "keys are out of order")?;
        }
    }
    Ok(())
}

fn each_item_on_its_layers(
    graph: &PlannedGraph,
    dag: &Dag,
    layers: &[Vec<ItemId>],
    layer_of: &IdVec<VertexId, usize>,
) -> Verdict {
    let spans = graph.cluster_spans(|vertex| Some(layer_of[vertex]));
    let layers_of = |item: ItemId| match dag.item(item) {
        Item::Vertex(vertex) => layer_of[vertex]..layer_of[vertex] + 1,
        Item::LeftBorder(cluster) | Item::RightBorder(cluster) => spans[cluster].layers(),
        Item::Dummy(edge) => layer_of[dag.edges[edge].upper] + 1..layer_of[dag.edges[edge].lower],
    };
    let mut seen = IdVec::<ItemId, usize>::filled(0, dag.item_count());
    for (index, layer) in layers.iter().enumerate() {
        for &item in layer {
            require(layers_of(item).start + seen[item] == index, "an item skips a layer, or stands twice on one")?;
            seen[item] += 1;
        }
    }
    require(seen.entries().all(|(item, &count)| count == layers_of(item).len()), "an item is missing from a layer")
}

/// Clusters nest and hold their members.
fn nesting(graph: &PlannedGraph, dag: &Dag, layer: &[ItemId]) -> Verdict {
    let mut open = None;
    for &item in layer {
        match dag.item(item) {
            Item::LeftBorder(cluster) => {
                require(graph.parent(cluster) == open, "a cluster left its parent")?;
                open = Some(cluster);
            }
            Item::RightBorder(cluster) => {
                require(open == Some(cluster), "borders do not nest")?;
                open = graph.parent(cluster);
            }
            Item::Vertex(vertex) => require(graph.vertices[vertex].cluster == open, "a vertex left its cluster")?,
            Item::Dummy(_) => {}
        }
    }
    require(open.is_none(), "a cluster is not closed")
}

fn adjacency(graph: &PlannedGraph, dag: &Dag, layer: &[ItemId]) -> Verdict {
    let mut position = 0;
    while let Some(&item) = layer.get(position) {
        let group = dag.vertex_of(item).and_then(|vertex| graph.groups.of(vertex));
        if let Some(group) = group {
            let members = group.members.iter().map(|&member| dag.vertex_item(member));
            let standing = layer[position..].iter().copied().take(members.len());
            let is_whole = standing.clone().eq(members.clone()) || (group.flippable && standing.eq(members.rev()));
            require(is_whole, "an adjacent group came apart")?;
        }
        position += group.map_or(1, |group| group.members.len());
    }
    Ok(())
}
