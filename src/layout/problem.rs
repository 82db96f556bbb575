//! What the layout is given: sizes and constraints, without text, colour or font.

use crate::layout::options::Options;
pub(crate) use crate::model::settings::Compass;
use crate::model::settings::{EdgeKind, End, Placement, SavedPath};
use crate::support::geometry::{Point, Rect, Size};
use crate::support::shape::Shape;

/// Guarantees:
/// - every number is finite, and no size is negative;
/// - a frame comes after its parent;
/// - no edge crosses the outline of a boxed frame;
/// - at most [`DEEPEST_CLUSTER`](super::DEEPEST_CLUSTER) clustered frames nest without a boxed one between them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Problem {
    pub options: Options,
    pub nodes: Vec<NodeSpec>,
    pub edges: Vec<EdgeSpec>,
    pub frames: Vec<FrameSpec>,
    pub caption: Option<CaptionSpec>,
    /// Counts only where every node has a position.
    pub saved: Saved,
}

/// The geometry that a file brings along. Each list is empty, or has an entry for every edge or frame.
#[derive(Clone, Debug, Default)]
pub(crate) struct Saved {
    pub edges: Vec<Option<SavedPath>>,
    pub frames: Vec<Option<SavedPath>>,
}

/// The label of the whole picture.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CaptionSpec {
    pub size: Size,
    pub is_above: bool,
    /// 0 at the left, 1 at the right.
    pub at: f64,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct NodeSpec {
    pub size: Size,
    pub shape: Shape,
    /// The innermost frame round the node.
    pub frame: Option<u32>,
    pub placement: Placement,
    /// The size of what is drawn round the node's centre, where that may reach past its outline.
    pub overflow: Size,
    /// The label beside the node. The overflow holds room for it on either side.
    pub outer_label: Option<Size>,
    pub earlier: Option<Earlier>,
}

/// Where a node stood in an earlier layout, to which the new one should keep close.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Earlier {
    /// In the picture, whatever its orientation.
    pub center: Point,
    pub layer: Option<u32>,
}

/// The part of a node at which an edge ends, as the picture shows it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Port {
    /// From the node's top-left corner: a field of a record, a cell of a table, a line of text, or the whole node.
    pub cell: Rect,
    /// Round all the cells of the node. An edge leaves its own where that crosses no other.
    pub table: Rect,
    pub facing: Facing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Facing {
    /// The side of the cell that suits the edge.
    Any,
    /// Left or right, in room of its own beside the node: an anchor. Only at an edge's source.
    Beside,
    Compass(Compass),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct EdgeSpec {
    pub source: End,
    pub target: End,
    pub kind: EdgeKind,
    /// At least 1.
    pub priority: u32,
    pub order: Option<u32>,
    /// The least number of layers from the source down to the target; 0 lets them share one.
    pub min_length: u32,
    /// Whether the edge has a say in the layers of its ends.
    pub constrains: bool,
    /// How many edges the line stands for; at least 1. To cross it costs that much more.
    pub multiplicity: u32,
    /// At the source and at the target.
    pub ports: [Option<Port>; 2],
    /// Whether the line goes on inside each end, to the middle of its cell or node.
    pub reaches_center: [bool; 2],
    pub label: Option<Size>,
    /// The labels beside the source and beside the target. They get no room of their own.
    pub end_labels: [Option<Size>; 2],
    pub visible: bool,
    /// Edges of one class and look have the same number; only they may share a port.
    pub category: u32,
    pub thickness: f64,
    /// The size of the arrowhead at the source and at the target; 0 where there is none.
    pub heads: [f64; 2],
}

#[derive(Clone, Debug, Default)]
pub(crate) struct FrameSpec {
    pub parent: Option<u32>,
    pub title: Option<Size>,
    /// Where along the top the title would stand: 0 at the left, 1 at the right.
    pub title_at: f64,
    /// The width of the outline, which lies inside the frame's bounds.
    pub border: f64,
    /// A boxed frame is laid out alone, with these options.
    pub boxed: Option<Box<Options>>,
    /// Counts for a boxed frame only.
    pub placement: Placement,
}

impl Problem {
    /// The same options and frames with other nodes and edges.
    pub fn with_items(&self, nodes: Vec<NodeSpec>, edges: Vec<EdgeSpec>) -> Self {
        Self {
            caption: None,
            options: self.options.clone(),
            nodes,
            edges,
            frames: self.frames.clone(),
            saved: Saved::default(),
        }
    }
}

impl NodeSpec {
    /// [`NodeSpec::room`] for the node at these bounds.
    pub fn room_at(&self, bounds: Rect) -> Rect {
        if self.room() == self.size { bounds } else { Rect::around(bounds.center(), self.room()) }
    }

    /// The size that the node's own hooks and loops go round. A label beside the node gives way to them.
    pub fn solid(&self) -> Size {
        if self.outer_label.is_some() { self.size } else { self.room() }
    }

    /// The size that nothing else may enter, round the node's centre.
    pub fn room(&self) -> Size {
        Size::new(self.size.width.max(self.overflow.width), self.size.height.max(self.overflow.height))
    }
}

impl EdgeSpec {
    /// A visible edge without heads, labels or wishes.
    pub fn plain(source: End, target: End) -> Self {
        Self {
            source,
            target,
            kind: EdgeKind::Plain,
            priority: 1,
            order: None,
            min_length: 1,
            constrains: true,
            multiplicity: 1,
            ports: [None; 2],
            reaches_center: [false; 2],
            label: None,
            end_labels: [None; 2],
            visible: true,
            category: 0,
            thickness: 1.0,
            heads: [0.0; 2],
        }
    }

    /// How far below the top of its source an anchored edge leaves a side.
    pub fn anchor(&self) -> Option<f64> {
        self.ports[0].filter(|port| port.facing == Facing::Beside).map(|port| port.cell.center().y)
    }
}

impl Port {
    /// A compass point without extent.
    pub fn at(point: Point, compass: Compass) -> Self {
        let cell = Rect::between(point, point);
        Self { cell, table: cell, facing: Facing::Compass(compass) }
    }

    /// The compass point of the cell, or else its centre, from the node's top-left corner.
    pub fn point(self) -> Point {
        let way = if let Facing::Compass(compass) = self.facing { compass.direction() } else { Point::default() };
        self.cell.center().shifted(Point::new(way.x * self.cell.width / 2.0, way.y * self.cell.height / 2.0))
    }
}
