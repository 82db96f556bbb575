//! A graph of which nothing is folded or hidden yet, with the indices that exploring it needs.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::attributes;
use crate::model::settings::End;
use crate::model::{Graph, Node, Status, UniqueTitles};
use crate::select::{self, Outline};
use crate::support::diagnostic::quoted;
use crate::support::lists::Lists;
use crate::{Diagnostic, Selection};

/// The nodes before a node, or those after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    Sources,
    Targets,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Sources, Self::Targets];
}

pub(super) struct Whole {
    pub graph: Graph,
    pub outline: Outline,
    /// The state that the file gives each subgraph and region, by the title that it goes by.
    pub states: FxHashMap<String, Status>,
    /// The first node of each region, by the title of the region's frame.
    pub region_frames: BTreeMap<String, u32>,
    /// The values of the layout attributes that have one.
    pub values: BTreeMap<&'static str, String>,
    pub warnings: Vec<Diagnostic>,
    titles: FxHashMap<String, End>,
    /// For each side and node, the neighbours, each with the edge to it.
    links: [Lists<(u32, u32)>; 2],
    index: OnceLock<Index>,
}

impl Whole {
    /// Of the selection, all counts here but its `folds`.
    pub fn new(mut graph: Graph, selection: &Selection) -> Result<Self, Diagnostic> {
        let mut warnings = Vec::new();
        select::prepare(&mut graph, &Selection { folds: Vec::new(), ..selection.clone() }, &mut warnings)?;
        if selection.frame_files {
            UniqueTitles::assign(&mut graph);
        }
        let titles: FxHashMap<_, _> = graph.items().map(|(end, item)| (item.title.clone(), end)).collect();
        let states: FxHashMap<_, _> = select::states(&graph).map(|(title, state)| (title.to_owned(), state)).collect();
        let region_frames = states.keys().filter_map(|title| match titles[title] {
            End::Node(start) => Some((select::frame_title(title), start)),
            End::Frame(_) => None,
        });
        Ok(Self {
            outline: Outline::new(&graph),
            region_frames: region_frames.collect(),
            values: attributes::values(&graph),
            links: links(&graph),
            index: OnceLock::new(),
            graph,
            states,
            titles,
            warnings,
        })
    }

    pub fn find(&self, title: &str) -> Option<End> {
        self.titles.get(title).copied()
    }

    pub fn find_node(&self, title: &str) -> Option<u32> {
        if let End::Node(node) = self.find(title)? { Some(node) } else { None }
    }

    /// The item that the page means by a title. The frame of a region counts as the node at which the region starts.
    pub fn named(&self, title: &str) -> Result<End, Diagnostic> {
        let found = self.find(title).or_else(|| self.region_frames.get(title).map(|&start| End::Node(start)));
        found.ok_or_else(|| Diagnostic::error(format!("no node has the title {}", quoted(title))))
    }

    pub fn title(&self, node: u32) -> &str {
        &self.graph.nodes[node as usize].title
    }

    pub fn links(&self, node: u32, side: Side) -> &[(u32, u32)] {
        self.links[side as usize].of(node)
    }

    pub fn index(&self) -> &Index {
        self.index.get_or_init(|| Index::new(&self.graph))
    }

    /// The subgraphs round an item, from the inside out.
    pub fn ancestors(&self, end: End) -> impl Iterator<Item = End> {
        let parent = |&end: &End| self.graph.item(end).parent.map(End::Frame);
        std::iter::successors(parent(&end), parent)
    }

    /// The nodes of a subgraph at any depth, or of the region that starts at a node.
    pub fn members(&self, end: End) -> Vec<u32> {
        let nodes = 0..self.graph.nodes.len() as u32;
        match end {
            End::Node(start) => nodes.filter(|&node| self.outline.regions_round(node).contains(&start)).collect(),
            End::Frame(outermost) => {
                let inside = self.within(|subgraph| subgraph == outermost);
                nodes.filter(|&node| inside[node as usize]).collect()
            }
        }
    }

    /// For each node, whether it lies at any depth in one of the chosen subgraphs.
    pub fn within(&self, is_chosen: impl Fn(u32) -> bool) -> Vec<bool> {
        let inside = select::from_outside_in(&self.graph, false, |index, outer| outer || is_chosen(index as u32));
        self.graph.nodes.iter().map(|node| node.parent.is_some_and(|parent| inside[parent as usize])).collect()
    }
}

/// An edge to a subgraph counts as one to its first member. An invisible edge only steers the layout, and joins nothing.
fn links(graph: &Graph) -> [Lists<(u32, u32)>; 2] {
    let first = select::first_members(graph, |_| true);
    let node = |end| match end {
        End::Node(node) => Some(node),
        End::Frame(subgraph) => first[subgraph as usize],
    };
    let edges = (0..).zip(&graph.edges).filter(|(_, edge)| edge.is_visible());
    let ends = edges.filter_map(|(index, edge)| Some((node(edge.source)?, node(edge.target)?, index)));
    [
        Lists::group(graph.nodes.len(), ends.clone().map(|(source, target, edge)| (target, (source, edge)))),
        Lists::group(graph.nodes.len(), ends.map(|(source, target, edge)| (source, (target, edge)))),
    ]
}

/// What a person calls a node: the first line of its label. IDA's titles, for one, are only numbers.
pub(super) fn name(node: &Node) -> &str {
    node.label.plain.trim_start().lines().next().map_or(&node.title, str::trim_end)
}

/// What the search reads: in lower case, for every node and then every subgraph.
pub(super) struct Index {
    pub names: Vec<String>,
    pub texts: Vec<String>,
}

impl Index {
    fn new(graph: &Graph) -> Self {
        let text = |item| texts(item, graph).collect::<Vec<_>>().join("\n").to_lowercase();
        let (names, texts) = graph.items().map(|(_, item)| (name(item).to_lowercase(), text(item))).unzip();
        Self { names, texts }
    }
}

/// All that a node says.
pub(super) fn texts<'a>(item: &'a Node, graph: &'a Graph) -> impl Iterator<Item = &'a str> {
    [item.label.plain.as_str(), &item.title].into_iter().chain(item.notes(graph).map(|(_, text)| text))
}
