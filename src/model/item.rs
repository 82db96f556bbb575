//! Nodes, edges and subgraphs, with every attribute resolved.

use std::sync::Arc;

use super::{Arrow, Change, Font, LineStyle, Opacity, Rgb, Ribbon, SharedTrim, Sizing, Tags, Text, TextMode};
use crate::model::settings::{Compass, EdgeKind, End, Placement, SavedPath, Settings};
use crate::support::geometry::Size;
use crate::support::shape::Shape;

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub title: String,
    pub label: Text,
    pub look: NodeLook,
    pub placement: Placement,
    /// The innermost subgraph round the node.
    pub parent: Option<u32>,
    pub info: Option<Box<[Text; 3]>>,
    pub tags: Option<Arc<Tags>>,
    pub folding: Option<u32>,
    /// The frame of a subgraph in a saved layout.
    pub saved: Option<Box<SavedPath>>,
    pub origin: Origin,
}

/// How much a declaration says. Of two with one title, the greater wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Origin {
    /// The title is made up, and joins nothing.
    Untitled,
    /// Only an edge names it.
    Implied,
    /// A bare ellipse, which is how GCC declares a function of another file.
    Stub,
    Defined,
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
    /// A node that is not drawn is still laid out.
    pub visible: bool,
    pub opacity: Opacity,
    /// Between the border and the label, on each side; `None` leaves it to the shape.
    pub margin: Option<Size>,
    /// Beats the graph's own.
    pub label_width: Option<u32>,
    pub sizing: Sizing,
    /// A conversion writes `text_color` as it is, even where a picture lightens it to be legible.
    pub keeps_text_color: bool,
    pub trim: SharedTrim,
}

impl NodeLook {
    pub fn is_fitted(&self) -> bool {
        self.sizing == Sizing::Fitted
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Edge {
    pub source: End,
    pub target: End,
    /// The source and the target before a box cut the edge short, if one did.
    pub inner_ends: Option<[End; 2]>,
    pub kind: EdgeKind,
    pub label: Option<Box<Text>>,
    /// Whether the label is drawn: `display_edge_labels` as it holds where the edge is laid out.
    pub label_shown: bool,
    pub look: EdgeLook,
    pub class: u32,
    pub priority: u32,
    /// The least number of levels from the source down to the target.
    pub min_length: u32,
    /// Whether the edge has a say in the levels of its ends.
    pub constrains: bool,
    /// A line of the source's label, counted from 1.
    pub anchor: Option<u32>,
    /// At the source and at the target.
    pub terminals: Option<Box<[Terminal; 2]>>,
    pub tags: Option<Arc<Tags>>,
    pub order: Option<u32>,
    pub saved: Option<Box<SavedPath>>,
    /// Its class is `hidden` in a subgraph round its entry. A visible graph has no such edge.
    pub hidden: bool,
    /// Folding made it, in place of the edges of the folded nodes.
    pub is_replacement: bool,
}

/// What is special about one end of an edge.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Terminal {
    pub port: Attachment,
    pub label: Option<Text>,
}

/// The part of a node at which an edge ends; by default, any.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Attachment {
    /// A cell of the table that is the node's label.
    pub cell: Option<u32>,
    pub compass: Option<Compass>,
    /// The line is drawn on past the outline, to the middle of the cell or node.
    pub reaches_center: bool,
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
    pub opacity: Opacity,
    /// Beats the graph's own.
    pub label_width: Option<u32>,
    pub ribbon: Option<Arc<Ribbon>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Subgraph {
    /// Title, label, look, placement and parent, of the summary node and of the frame alike.
    pub node: Node,
    /// What the summary node shows, where the frame has no label.
    pub folded_label: Option<Box<Text>>,
    pub status: Status,
    /// What a boxed subgraph is laid out with; filled in for a visible graph.
    pub settings: Option<Box<Settings>>,
    /// The layout attributes that it sets itself. It inherits the others.
    pub own_settings: Vec<Change<Settings>>,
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

impl Edge {
    /// What the edge joins, even if its path ends at a box round that.
    pub fn real_ends(&self) -> [End; 2] {
        self.inner_ends.unwrap_or([self.source, self.target])
    }

    /// At the source and at the target.
    pub fn ports(&self) -> [Attachment; 2] {
        self.terminals.as_ref().map_or_else(Default::default, |terminals| [terminals[0].port, terminals[1].port])
    }

    /// Forgets the ports at the source, the target or both, which now end at something else.
    pub fn detach(&mut self, moved: [bool; 2]) {
        let terminals = self.terminals.iter_mut().flat_map(|terminals| terminals.iter_mut()).zip(moved);
        terminals.filter(|(_, moved)| *moved).for_each(|(terminal, _)| terminal.port = Attachment::default());
    }

    /// An invisible edge still pulls in the layout.
    pub fn is_visible(&self) -> bool {
        self.look.line_style != LineStyle::Invisible
    }
}
