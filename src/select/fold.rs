//! Folds groups of nodes into summary nodes, and replaces their edges.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::rebuild;
use crate::model::settings::{EdgeKind, End};
use crate::model::{Contents, Edge, EdgeDraft, Graph, Node, NodeDraft, Status, Subgraph, Text};

/// What summary nodes and replacement edges are drawn with, unless `foldnode.` or `foldedge.` says otherwise.
const HEAVY_LINE: f64 = 4.0;

/// Which node stands for which. The graph keeps all its nodes until [`Folds::finish`].
#[derive(Debug, Default)]
pub(super) struct Folds {
    /// A forest whose roots are visible; empty while nothing is folded.
    into: Vec<u32>,
    /// The summary node of each folded subgraph, and of those inside it.
    summaries: Vec<Option<u32>>,
    /// Whether a subgraph is the outermost folded one.
    outermost: Vec<bool>,
    /// Nodes whose place the summary of a subgraph has taken.
    displaced: HashMap<u32, Node>,
    /// The work done in searching regions.
    pub steps: usize,
}

impl Folds {
    /// The visible node that stands for `node`.
    pub fn find(&mut self, mut node: u32) -> u32 {
        while let Some(&next) = self.into.get(node as usize).filter(|&&next| next != node) {
            self.into[node as usize] = self.into[next as usize];
            node = next;
        }
        node
    }

    /// `None` for a subgraph that is not folded.
    pub fn find_end(&mut self, end: End) -> Option<u32> {
        let node = match end {
            End::Node(node) => node,
            End::Frame(subgraph) => (*self.summaries.get(subgraph as usize)?)?,
        };
        Some(self.find(node))
    }

    pub fn join(&mut self, graph: &Graph, member: u32, summary: u32) {
        self.into.extend(self.into.len() as u32..graph.nodes.len() as u32);
        let (member, summary) = (self.find(member), self.find(summary));
        self.into[member as usize] = summary;
    }

    /// The start of a region stands for it.
    pub fn start_region(&mut self, graph: &mut Graph, start: u32) {
        let mut node = std::mem::replace(&mut graph.nodes[start as usize], NodeDraft::blank().finish());
        (node.placement.position, node.look.width, node.look.height) = (None, None, None);
        node.look.border_width = HEAVY_LINE;
        graph.nodes[start as usize] = summary(graph, node);
    }

    /// A summary takes the place of the subgraph's first member, and so keeps the order of declaration.
    pub fn fold_subgraphs(&mut self, graph: &mut Graph) {
        if graph.subgraphs.iter().all(|subgraph| subgraph.status != Status::Folded) {
            return;
        }
        let shown: Vec<_> = (0..graph.nodes.len() as u32).map(|node| self.find(node) == node).collect();
        let first = rebuild::first_members(graph, |node| shown[node]);
        // An exclusive subgraph is shown wherever it stands.
        let mut opened = vec![false; graph.subgraphs.len()];
        for (index, subgraph) in graph.subgraphs.iter().enumerate().rev() {
            if let Some(parent) = subgraph.node.parent {
                opened[parent as usize] |= opened[index] || subgraph.status == Status::Exclusive;
            }
        }
        let is_folded = |index: usize| graph.subgraphs[index].status == Status::Folded && !opened[index];
        let owners = rebuild::from_outside_in(graph, None, |index, outer| outer.or(is_folded(index).then_some(index)));
        self.summaries = owners.iter().map(|&owner| first[owner?]).collect();
        self.outermost = owners.iter().enumerate().map(|(index, &owner)| owner == Some(index)).collect();
        for (index, node) in (0..).zip(&graph.nodes).filter(|&(index, _)| shown[index as usize]) {
            if let Some(summary) = node.parent.and_then(|parent| self.summaries[parent as usize]) {
                self.join(graph, index, summary);
            }
        }
        for index in (0..graph.subgraphs.len()).filter(|&index| self.outermost[index]) {
            let Some(place) = first[index] else { continue };
            let Subgraph { node, folded_label, .. } = &graph.subgraphs[index];
            let label = folded_label.as_deref().unwrap_or(&node.label).clone();
            let summary = summary(graph, Node { label, ..node.clone() });
            self.displaced.insert(place, std::mem::replace(&mut graph.nodes[place as usize], summary));
        }
    }

    /// Redirects the edges and removes what is folded away.
    pub fn finish(mut self, graph: &mut Graph) {
        if self.into.is_empty() {
            return;
        }
        let keep: Vec<_> = (0..graph.nodes.len() as u32).map(|node| self.find(node) == node).collect();
        // A frame whose members all went into a region goes with them.
        let (left, any) = (rebuild::first_members(graph, |node| keep[node]), rebuild::first_members(graph, |_| true));
        self.summaries.resize(graph.subgraphs.len(), None);
        self.outermost.resize(graph.subgraphs.len(), false);
        for index in 0..graph.subgraphs.len() {
            self.summaries[index] = self.summaries[index].or(any[index].filter(|_| left[index].is_none()));
        }
        let mut replacements = HashSet::new();
        let mut edges = Vec::with_capacity(graph.edges.len());
        for mut edge in std::mem::take(&mut graph.edges) {
            let ((source, moved_source), (target, moved_target)) = (self.shown(edge.source), self.shown(edge.target));
            if !moved_source && !moved_target {
                edges.push(Edge { source, target, ..edge });
            } else if source != target && replacements.insert((source, target, edge.hidden, edge.is_visible())) {
                edge.detach([moved_source, moved_target]);
                let anchor = edge.anchor.filter(|_| !moved_source);
                edges.push(replacement(graph, Edge { source, target, anchor, ..edge }));
            }
        }
        graph.edges = edges;
        graph.folding.contents = self.take_contents(graph);
        rebuild::retain_nodes(graph, &keep);
    }

    /// Leaves blank nodes in the place of those that are folded away.
    fn take_contents(&mut self, graph: &mut Graph) -> Vec<Contents> {
        let mut lists = BTreeMap::<u32, Vec<Node>>::new();
        // For each subgraph that is listed, its summary and its place in that one's list.
        let mut places: Vec<Option<(u32, u32)>> = vec![None; graph.subgraphs.len()];
        let mut add = |summary: u32, item: Node, places: &[Option<(u32, u32)>]| {
            let parent = item.parent.and_then(|parent| places[parent as usize]).filter(|place| place.0 == summary);
            let list = lists.entry(summary).or_default();
            list.push(Node { parent: parent.map(|place| place.1), ..item });
            (summary, list.len() as u32 - 1)
        };
        for (index, subgraph) in graph.subgraphs.iter().enumerate() {
            if let (End::Node(summary), true) = self.shown(End::Frame(index as u32)) {
                places[index] = Some(add(summary, subgraph.node.clone(), &places));
            }
        }
        let blank = NodeDraft::blank().finish();
        for (index, node) in (0..).zip(&mut graph.nodes) {
            let summary = self.find(index);
            let folded = || (summary != index).then(|| std::mem::replace(node, blank.clone()));
            if let Some(item) = self.displaced.remove(&index).or_else(folded) {
                add(summary, item, &places);
            }
        }
        let title = |summary: u32| graph.nodes[summary as usize].title.clone();
        lists.into_iter().map(|(summary, items)| Contents { summary: title(summary), items }).collect()
    }

    /// What shows an end, and whether that is something else than the edge named.
    fn shown(&mut self, end: End) -> (End, bool) {
        let Some(node) = self.find_end(end) else { return (end, false) };
        let is_itself = match end {
            End::Node(named) => named == node && !self.displaced.contains_key(&node),
            End::Frame(named) => self.outermost[named as usize] && self.summaries[named as usize] == Some(node),
        };
        (End::Node(node), !is_itself)
    }
}

fn summary(graph: &Graph, mut node: Node) -> Node {
    // The margin of a fitted frame is room for its members, not for its label.
    if node.look.is_fitted() {
        node.look.margin = None;
    }
    let mut draft = NodeDraft::from(node);
    graph.folding.summary.iter().for_each(|change| change.apply(&mut draft));
    draft.finish()
}

fn replacement(graph: &Graph, mut edge: Edge) -> Edge {
    (edge.kind, edge.look.thickness, edge.is_replacement) = (EdgeKind::Plain, HEAVY_LINE, true);
    edge.label = Some(Box::new(Text::new("...".into())));
    let mut draft = EdgeDraft::from(edge);
    graph.folding.replacement.iter().for_each(|change| change.apply(&mut draft));
    draft.edge
}

/// A subgraph without members is shown as its summary node.
pub(super) fn fill_empty_subgraphs(graph: &mut Graph) {
    let mut filled = vec![false; graph.subgraphs.len()];
    if filled.is_empty() {
        return;
    }
    graph.items().filter_map(|(_, item)| item.parent).for_each(|parent| filled[parent as usize] = true);
    let mut ends: Vec<_> = (0..filled.len() as u32).map(End::Frame).collect();
    for index in (0..filled.len()).filter(|&index| !filled[index]) {
        ends[index] = End::Node(graph.nodes.len() as u32);
        graph.nodes.push(graph.subgraphs[index].node.clone());
    }
    rebuild::retain_edges(graph, |end| Some(if let End::Frame(index) = end { ends[index as usize] } else { end }));
    rebuild::retain_subgraphs(graph, &filled);
}
