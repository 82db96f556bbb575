//! The graph: its items, and what holds for the whole of it.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::Arc;
use std::sync::OnceLock;

use super::{
    Change, Class, Defaults, Edge, EdgeDraft, Font, Node, NodeDraft, Palette, Rgb, Rgba, Status, Subgraph, Tags, Text,
    TextMode, Zoom,
};
use crate::model::settings::{End, Settings};

/// A graph with its attributes, read from GDL or built in code.
#[derive(Clone, Debug)]
pub struct Graph {
    pub(crate) title: String,
    /// Whether an edge leads from its source to its target, or only joins them.
    pub(crate) is_directed: bool,
    pub(crate) look: GraphLook,
    pub(crate) settings: Settings,
    /// In declaration order. Titles are unique among nodes and subgraphs together.
    pub(crate) nodes: Vec<Node>,
    pub(crate) edges: Vec<Edge>,
    /// A subgraph comes after its parent.
    pub(crate) subgraphs: Vec<Subgraph>,
    pub(crate) folding: Folding,
    /// The titles of the graphs in this one whose text ends early.
    pub(crate) cut_off: Vec<String>,
    /// The dispatch tables of a GNAT call graph.
    pub(crate) classes: Vec<Class>,
    pub(crate) palette: Palette,
    /// Made when code first adds to the graph.
    pub(crate) builder: Option<Box<Builder>>,
    /// Made when a title is first looked up. While there is a builder, its titles count instead.
    pub(crate) titles: OnceLock<HashMap<String, End>>,
}

/// What adding to a graph needs, and drawing it does not.
#[derive(Clone, Debug)]
pub(crate) struct Builder {
    pub titles: HashMap<String, End>,
    pub defaults: Defaults,
}

/// What the file asks to fold and to hide, beyond the states of its subgraphs.
#[derive(Clone, Debug, Default)]
pub(crate) struct Folding {
    pub hidden_classes: BTreeSet<u32>,
    pub ignore_singles: bool,
    pub regions: Vec<Region>,
    /// `foldnode.*`.
    pub summary: Vec<Change<NodeDraft>>,
    /// `foldedge.*`.
    pub replacement: Vec<Change<EdgeDraft>>,
    /// In a visible graph, what its summary nodes stand for.
    pub contents: Vec<Contents>,
    /// In a visible graph, the edges that others were merged into at a box, each with the real ends of such another.
    pub merged_ends: Vec<(usize, [End; 2])>,
}

/// What is folded into one summary node.
#[derive(Clone, Debug, Default)]
pub(crate) struct Contents {
    /// Its title.
    pub summary: String,
    /// Subgraphs, then nodes. Their `parent` is an index into this list.
    pub items: Vec<Node>,
}

/// An aiSee `region:` entry.
#[derive(Clone, Debug, Default)]
pub(crate) struct Region {
    pub status: Status,
    /// Nodes; there is at least one.
    pub sources: Vec<u32>,
    pub targets: Vec<u32>,
    /// The classes of the edges to follow; empty for all.
    pub classes: BTreeSet<u32>,
    pub range: Option<u32>,
}

/// The attributes of the whole picture.
#[derive(Clone, Debug)]
pub(crate) struct GraphLook {
    pub background: Rgb,
    /// From 0 to 255.
    pub background_opacity: u8,
    pub caption: Option<Caption>,
    pub tags: Option<Arc<Tags>>,
    /// Longer lines of labels are wrapped at so many characters; 0 wraps none.
    pub label_width: u32,
    /// `scaling` and `stretch` / `shrink` in one factor.
    pub scale: f64,
    /// `scaling: maxspect`: the size that the picture is fitted to.
    pub fit: Option<crate::support::geometry::Size>,
    /// A picture that would be larger is scaled down to this.
    pub largest: Option<crate::support::geometry::Size>,
    pub nodes: bool,
    pub edges: bool,
    pub icons: bool,
    pub subgraph_labels: bool,
    /// `arrow_mode: fixed`.
    pub fixed_arrows: bool,
    pub class_names: BTreeMap<u32, String>,
    pub info_names: [Option<String>; 3],
    /// What `scale` and `fit` are worked out from.
    pub zoom: Zoom,
    pub window: crate::support::geometry::Size,
}

/// The label of the whole picture.
#[derive(Clone, Debug)]
pub(crate) struct Caption {
    pub text: Text,
    pub font: Option<Font>,
    pub color: Rgba,
    /// Above the drawing, not below it.
    pub is_above: bool,
    pub align: TextMode,
}

impl Graph {
    /// A graph without nodes, with every attribute at its default.
    pub fn new() -> Self {
        let look = GraphLook {
            background: Rgb::WHITE,
            background_opacity: u8::MAX,
            caption: None,
            tags: None,
            label_width: 0,
            scale: 1.0,
            fit: None,
            largest: None,
            nodes: true,
            edges: true,
            icons: true,
            subgraph_labels: true,
            fixed_arrows: false,
            class_names: BTreeMap::new(),
            info_names: Default::default(),
            zoom: Zoom::default(),
            window: crate::support::geometry::Size::new(800.0, 600.0),
        };
        Self {
            title: String::new(),
            is_directed: true,
            look,
            settings: Settings::default(),
            nodes: Vec::new(),
            edges: Vec::new(),
            subgraphs: Vec::new(),
            folding: Folding::default(),
            cut_off: Vec::new(),
            classes: Vec::new(),
            palette: Palette::default(),
            builder: None,
            titles: OnceLock::new(),
        }
    }

    /// The titles of the nodes, in the order of their declaration.
    pub fn node_titles(&self) -> impl ExactSizeIterator<Item = &str> {
        self.nodes.iter().map(|node| node.title.as_str())
    }

    /// The titles of each edge's source and target, in the order of the edges' declaration.
    pub fn edge_ends(&self) -> impl ExactSizeIterator<Item = (&str, &str)> {
        self.edges.iter().map(|edge| (self.item(edge.source).title.as_str(), self.item(edge.target).title.as_str()))
    }

    /// The names of all image files, with repeats.
    pub(crate) fn image_files(&self) -> impl Iterator<Item = &Arc<str>> {
        let end_labels =
            self.edges.iter().flat_map(|edge| edge.terminals.as_deref()).flatten().flat_map(|end| &end.label);
        let outer_labels = self.nodes.iter().flat_map(|node| &node.look.trim.outer_label);
        let labels = (self.items().map(|(_, item)| &item.label))
            .chain(self.edges.iter().filter_map(|edge| edge.label.as_deref()))
            .chain(end_labels.chain(outer_labels))
            .chain(self.look.caption.iter().map(|caption| &caption.text));
        let icons = self.nodes.iter().flat_map(|node| &node.look.icon_file);
        icons.chain(labels.filter_map(Text::table).flat_map(|table| table.images()))
    }

    /// Forgets the index of titles, before nodes are removed or renumbered.
    pub(crate) fn stop_building(&mut self) {
        (self.builder, self.titles) = (None, OnceLock::new());
    }

    /// Follows a removal or renumbering, and keeps the defaults for what is added later.
    pub(crate) fn renew_titles(&mut self) {
        self.titles = OnceLock::new();
        if let Some(builder) = self.builder.take() {
            self.builder = Some(Box::new(Builder { titles: self.index_of_titles(), ..*builder }));
        }
    }

    pub(crate) fn index_of_titles(&self) -> HashMap<String, End> {
        self.items().map(|(end, item)| (item.title.clone(), end)).collect()
    }

    /// The node or subgraph with this title.
    pub(crate) fn find(&self, title: &str) -> Option<End> {
        let titles = match &self.builder {
            Some(builder) => &builder.titles,
            None => self.titles.get_or_init(|| self.index_of_titles()),
        };
        titles.get(title).copied()
    }

    /// The node, or what a subgraph has in common with one.
    pub(crate) fn item(&self, end: End) -> &Node {
        match end {
            End::Node(node) => &self.nodes[node as usize],
            End::Frame(subgraph) => &self.subgraphs[subgraph as usize].node,
        }
    }

    /// Every node, then every subgraph.
    pub(crate) fn items(&self) -> impl Iterator<Item = (End, &Node)> + Clone {
        let nodes = (0..).zip(&self.nodes).map(|(index, node)| (End::Node(index), node));
        nodes.chain((0..).zip(&self.subgraphs).map(|(index, subgraph)| (End::Frame(index), &subgraph.node)))
    }
}

impl Default for Graph {
    fn default() -> Self {
        Self::new()
    }
}
