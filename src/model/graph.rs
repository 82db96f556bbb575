//! Graphs, nodes, edges and subgraphs, with every attribute resolved.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{Arrow, Font, LineStyle, Rgb, Text, TextMode};
use crate::settings::{EdgeKind, End, Placement, Settings};
use crate::shape::Shape;

/// A graph with its attributes, read from GDL or built in code.
#[derive(Clone, Debug)]
pub struct Graph {
    pub(crate) title: String,
    pub(crate) look: GraphLook,
    pub(crate) settings: Settings,
    /// In declaration order. Titles are unique among nodes and subgraphs together.
    pub(crate) nodes: Vec<Node>,
    pub(crate) edges: Vec<Edge>,
    /// A subgraph comes after its parent.
    pub(crate) subgraphs: Vec<Subgraph>,
}

/// The attributes of the whole picture.
#[derive(Clone, Debug)]
pub(crate) struct GraphLook {
    pub background: Rgb,
    /// `scaling` and `stretch` / `shrink` in one factor.
    pub scale: f64,
    /// `scaling: maxspect`: the size that the picture is fitted to.
    pub fit: Option<crate::geometry::Size>,
    pub nodes: bool,
    pub edges: bool,
    pub icons: bool,
    pub subgraph_labels: bool,
    /// `arrow_mode: fixed`.
    pub fixed_arrows: bool,
    pub class_names: BTreeMap<u32, String>,
    pub info_names: [Option<String>; 3],
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub title: String,
    pub label: Text,
    pub look: NodeLook,
    pub placement: Placement,
    /// The innermost subgraph round the node.
    pub parent: Option<u32>,
    pub info: Option<Box<[Text; 3]>>,
    pub folding: Option<u32>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct NodeLook {
    pub shape: Shape,
    pub color: Rgb,
    pub text_color: Rgb,
    pub border_color: Rgb,
    pub border_width: f64,
    pub border_style: LineStyle,
    pub width: Option<f64>,
    pub height: Option<f64>,
    pub text_mode: TextMode,
    /// `scaling` and `stretch` / `shrink` in one factor.
    pub scale: f64,
    pub font: Option<Font>,
    pub icon_file: Option<Arc<str>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Edge {
    pub source: End,
    pub target: End,
    pub kind: EdgeKind,
    pub label: Option<Box<Text>>,
    /// Whether the label is drawn: `display_edge_labels` as it holds where the edge is laid out.
    pub label_shown: bool,
    pub look: EdgeLook,
    pub class: u32,
    pub priority: u32,
    /// A line of the source's label, counted from 1.
    pub anchor: Option<u32>,
    pub order: Option<u32>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct EdgeLook {
    pub line_style: LineStyle,
    pub thickness: f64,
    pub color: Rgb,
    pub text_color: Rgb,
    pub arrow: Arrow,
    pub back_arrow: Arrow,
    pub font: Option<Font>,
}

#[derive(Clone, Debug)]
pub(crate) struct Subgraph {
    /// Title, label, look, placement and parent, of the summary node and of the frame alike.
    pub node: Node,
    pub status: Status,
    /// What a boxed subgraph is laid out with.
    pub settings: Option<Box<Settings>>,
}

/// A visible graph holds only `Boxed` and `Clustered` subgraphs: its frames.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Status {
    #[default]
    Unfolded,
    Folded,
    Boxed,
    Clustered,
    Wrapped,
    Exclusive,
}
