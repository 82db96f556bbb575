//! What has changed from one graph to the next. Nodes are matched by title, and edges by their ends.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::whole::Whole;
use crate::model::settings::{End, Settings};
use crate::model::{Edge, Graph};

/// Among parallel edges, an edge's twin is sought in this many.
const MOST_COMPARED: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Change {
    Added,
    /// It says or looks otherwise, lies in another subgraph, or has lost an edge.
    Changed,
}

#[derive(Debug, Default)]
pub(super) struct Changes {
    /// In the new graph.
    pub items: Vec<(End, Change)>,
    pub edges: Vec<(u32, Change)>,
    /// In the old graph.
    pub removed: Vec<End>,
    pub removed_edges: usize,
    /// What else differs, and has no place in the picture to be marked at.
    pub others: Vec<&'static str>,
}

impl Changes {
    /// `None` for graphs that have no title in common.
    pub fn between(old: &Whole, new: &Whole) -> Option<Self> {
        let removed: Vec<_> =
            old.graph.items().filter(|(_, item)| new.find(&item.title).is_none()).map(|(end, _)| end).collect();
        if removed.len() == old.graph.items().count() {
            return None;
        }
        let (edges, lost) = compare_edges(&old.graph, &new.graph);
        let mut has_lost_edge = vec![false; new.graph.items().count()];
        for [source, target] in lost.iter().map(|edge| ends(&old.graph, edge)) {
            if let Some(end) = new.find(source).or_else(|| new.find(target)) {
                has_lost_edge[end.index(new.graph.nodes.len())] = true;
            }
        }
        let (mut items, mut is_info_other) = (Vec::new(), false);
        for ((end, item), has_lost_edge) in new.graph.items().zip(has_lost_edge) {
            let Some(before) = old.find(&item.title) else {
                items.push((end, Change::Added));
                continue;
            };
            is_info_other |= old.graph.item(before).info != item.info || old.graph.item(before).tags != item.tags;
            if has_lost_edge || !are_items_alike((&old.graph, before), (&new.graph, end)) {
                items.push((end, Change::Changed));
            }
        }
        let others = [
            (is_info_other, "info fields or links"),
            (!have_same_layout_attributes(old, new), "layout attributes"),
            (appearance(&old.graph) != appearance(&new.graph), "attributes of the graph"),
        ];
        let others = others.into_iter().filter_map(|(differs, what)| differs.then_some(what)).collect();
        Some(Self { items, edges, removed, removed_edges: lost.len(), others })
    }

    /// Whether there are other nodes or edges.
    pub fn is_structural(&self) -> bool {
        let mut changes = self.items.iter().map(|item| item.1).chain(self.edges.iter().map(|edge| edge.1));
        !self.removed.is_empty() || self.removed_edges > 0 || changes.any(|change| change == Change::Added)
    }
}

/// Of the whole graphs, and of the subgraphs that both have.
pub(super) fn have_same_layout_attributes(old: &Whole, new: &Whole) -> bool {
    let own = |graph: &Graph, subgraph: usize| {
        let mut settings: Settings = graph.settings.clone();
        graph.subgraphs[subgraph].own_settings.iter().for_each(|change| change.apply(&mut settings));
        settings
    };
    old.graph.settings == new.graph.settings
        && new.graph.subgraphs.iter().enumerate().all(|(index, subgraph)| match old.find(&subgraph.node.title) {
            Some(End::Frame(before)) => own(&old.graph, before as usize) == own(&new.graph, index),
            _ => true,
        })
}

/// The new and the changed edges of `new`, and those that it has lost.
fn compare_edges<'a>(old: &'a Graph, new: &Graph) -> (Vec<(u32, Change)>, Vec<&'a Edge>) {
    let mut unmatched = FxHashMap::<_, VecDeque<&Edge>>::default();
    old.edges.iter().for_each(|edge| unmatched.entry(ends(old, edge)).or_default().push_back(edge));
    let mut take = |edge: &Edge, must_be_alike: bool| {
        let twins = unmatched.get_mut(&ends(new, edge))?;
        let at = twins.iter().take(MOST_COMPARED).position(|twin| !must_be_alike || are_edges_alike(twin, edge))?;
        twins.remove(at)
    };
    let others: Vec<_> = (0..).zip(&new.edges).filter(|(_, edge)| take(edge, true).is_none()).collect();
    let change = |(index, edge)| (index, if take(edge, false).is_some() { Change::Changed } else { Change::Added });
    (others.into_iter().map(change).collect(), unmatched.into_values().flatten().collect())
}

fn ends<'a>(graph: &'a Graph, edge: &Edge) -> [&'a str; 2] {
    [edge.source, edge.target].map(|end| graph.item(end).title.as_str())
}

pub(super) fn are_edges_alike(a: &Edge, b: &Edge) -> bool {
    let role = |edge: &Edge| (edge.kind, edge.class, edge.hidden, edge.anchor);
    let pull = |edge: &Edge| (edge.priority, edge.min_length, edge.constrains, edge.order);
    (&a.label, &a.look, &a.terminals, &a.tags) == (&b.label, &b.look, &b.terminals, &b.tags)
        && role(a) == role(b)
        && pull(a) == pull(b)
}

fn are_items_alike(old: (&Graph, End), new: (&Graph, End)) -> bool {
    let [old, new] = [old, new].map(|(graph, end)| {
        let item = graph.item(end);
        let parent = item.parent.map(|parent| &graph.item(End::Frame(parent)).title);
        let subgraph = if let End::Frame(index) = end { Some(&graph.subgraphs[index as usize]) } else { None };
        let state = subgraph.map(|subgraph| (subgraph.status, &subgraph.folded_label));
        (&item.label, &item.look, item.placement, item.folding, parent, state)
    });
    old == new
}

/// All that holds for the whole picture, as a text to compare.
fn appearance(graph: &Graph) -> String {
    let titles = |nodes: &[u32]| Vec::from_iter(nodes.iter().map(|&node| &graph.nodes[node as usize].title));
    let regions = graph.folding.regions.iter();
    let regions = regions.map(|it| (it.status, titles(&it.sources), titles(&it.targets), &it.classes, it.range));
    format!("{:?}", (&graph.look, graph.folding.ignore_singles, Vec::from_iter(regions)))
}
