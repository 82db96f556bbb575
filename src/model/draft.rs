//! Nodes and edges while their attributes are being applied. A default is a draft that later entries start from.

use std::borrow::Cow;
use std::sync::Arc;

use super::{
    Arrow, Change, Edge, EdgeLook, Head, HeadForm, LineStyle, Node, NodeLook, Opacity, Origin, Palette, SharedTrim,
    Sizing, Status, Subgraph, Text, TextMode,
};
use crate::model::settings::{EdgeKind, End, Placement, Settings};
use crate::support::shape::Shape;

/// `stretch` and `shrink`; `scaling` sets both.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Zoom {
    pub stretch: f64,
    pub shrink: f64,
}

impl Zoom {
    pub const LEAST: f64 = 0.001;
    pub const MOST: f64 = 100.0;

    pub fn by(factor: f64) -> Self {
        Self { stretch: factor, shrink: 1.0 }
    }

    pub fn factor(self) -> f64 {
        (self.stretch / self.shrink).clamp(Self::LEAST, Self::MOST)
    }
}

impl Default for Zoom {
    fn default() -> Self {
        Self::by(1.0)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct NodeDraft {
    pub node: Node,
    pub labelled: bool,
    pub zoom: Zoom,
    /// This list of attributes has a `bordercolor`, so that `textcolor` leaves it alone.
    pub own_border: bool,
    pub status: Option<Status>,
    pub own_settings: Vec<Change<Settings>>,
}

impl NodeDraft {
    pub fn new(palette: &Palette) -> Self {
        let look = NodeLook {
            shape: Shape::Box,
            color: palette.white(),
            text_color: palette.black(),
            border_color: palette.black(),
            border_width: 2.0,
            border_style: LineStyle::Solid,
            width: None,
            height: None,
            text_mode: TextMode::Center,
            scale: 1.0,
            font: None,
            icon_file: None,
            visible: true,
            opacity: Opacity::FULL,
            margin: None,
            label_width: None,
            sizing: Sizing::Formula,
            keeps_text_color: false,
            trim: SharedTrim::default(),
        };
        let (title, label, placement) = (String::new(), Text::default(), Placement::default());
        let node = Node {
            title,
            label,
            look,
            placement,
            parent: None,
            info: None,
            tags: None,
            folding: None,
            saved: None,
            origin: Origin::Defined,
        };
        Self { labelled: false, ..Self::from(node) }
    }

    /// With the colours of the standard palette.
    pub fn blank() -> Self {
        Self::new(&Palette::default())
    }

    /// The start of a new list of attributes under these defaults.
    pub fn inherit(&self) -> Self {
        Self { own_border: false, ..self.clone() }
    }

    /// How many bytes of text a copy takes.
    pub fn text_size(&self) -> usize {
        self.node.weight()
    }

    /// Without a `label`, the title is the label.
    pub fn titled(mut self, title: Cow<'_, str>, palette: &Palette) -> Self {
        if !self.labelled {
            self.node.label = Text::from_markup(Cow::Borrowed(&title), palette);
        }
        self.node.title = title.into_owned();
        self
    }

    pub fn finish(mut self) -> Node {
        self.node.look.scale = if self.zoom.stretch == 0.0 { 0.0 } else { self.zoom.factor() };
        self.node
    }

    pub fn finish_subgraph(mut self) -> Subgraph {
        let folded = self.node.folding.take().is_some_and(|folding| folding > 0);
        let status = self.status.unwrap_or(if folded { Status::Folded } else { Status::Unfolded });
        let own_settings = std::mem::take(&mut self.own_settings);
        Subgraph { node: self.finish(), folded_label: None, status, settings: None, own_settings }
    }
}

impl From<Node> for NodeDraft {
    fn from(node: Node) -> Self {
        let zoom = Zoom::by(node.look.scale);
        Self { node, labelled: true, zoom, own_border: false, status: None, own_settings: Vec::new() }
    }
}

impl From<Subgraph> for NodeDraft {
    fn from(subgraph: Subgraph) -> Self {
        let status = Some(subgraph.status).filter(|&status| status != Status::Unfolded);
        Self { status, own_settings: subgraph.own_settings, ..Self::from(subgraph.node) }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct EdgeDraft {
    pub edge: Edge,
    /// The colours that this list of attributes has set, so that `color` leaves them alone.
    pub own_text: bool,
    pub own_arrow: bool,
    pub own_back_arrow: bool,
}

impl EdgeDraft {
    pub fn new(palette: &Palette) -> Self {
        let color = palette.black();
        let solid = Head::new(HeadForm::Solid, true);
        let look = EdgeLook {
            line_style: LineStyle::Solid,
            thickness: 2.0,
            color,
            text_color: color,
            arrow: Arrow { heads: Arc::new([solid]), size: 10.0, color },
            back_arrow: Arrow { heads: Arc::new([]), size: 0.0, color },
            font: None,
            opacity: Opacity::FULL,
            label_width: None,
            ribbon: None,
        };
        Self::from(Edge {
            source: End::Node(0),
            target: End::Node(0),
            inner_ends: None,
            kind: EdgeKind::Plain,
            label: None,
            label_shown: false,
            look,
            class: 1,
            priority: 1,
            min_length: 1,
            constrains: true,
            anchor: None,
            terminals: None,
            tags: None,
            order: None,
            saved: None,
            hidden: false,
            is_replacement: false,
        })
    }

    /// The start of a new list of attributes under these defaults.
    pub fn inherit(&self) -> Self {
        Self::from(Edge { saved: None, ..self.edge.clone() })
    }

    /// How many bytes of text a copy takes.
    pub fn text_size(&self) -> usize {
        self.edge.weight()
    }
}

impl From<Edge> for EdgeDraft {
    fn from(edge: Edge) -> Self {
        Self { edge, own_text: false, own_arrow: false, own_back_arrow: false }
    }
}

/// The `node.` and `edge.` attributes in force.
#[derive(Clone, Debug)]
pub(crate) struct Defaults {
    pub node: NodeDraft,
    pub edge: EdgeDraft,
}

impl Defaults {
    pub fn new(palette: &Palette) -> Self {
        Self { node: NodeDraft::new(palette), edge: EdgeDraft::new(palette) }
    }

    pub fn inherit(&self) -> Self {
        Self { node: self.node.inherit(), edge: self.edge.inherit() }
    }
}
