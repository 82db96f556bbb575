//! The picture as items in painting order. Their shapes are made when they are painted, and never stored.

use super::canvas::{Canvas, Figure};
use crate::layout::Method;
use crate::model::settings::End;
use crate::model::{Attachment, Node, Rgb, Rgba};
use crate::output::LaidOut;
use crate::output::format::{ColorMode, WriteOptions};
use crate::support::geometry::{Point, Rect, Size};

/// Of a bitmap.
pub(super) const MOST_PIXELS: f64 = 250e6;
/// libpng, and so most viewers, refuse more.
pub(super) const LONGEST_SIDE: f64 = 1e6;

#[derive(Clone, Copy)]
pub(crate) struct Scene<'a> {
    pub(super) drawing: LaidOut<'a>,
    /// From the layout's pixels to the output's.
    pub(super) scale: f64,
    pub(super) colors: ColorMode,
    /// What the picture shows, in the layout's coordinates; never empty.
    pub(super) view: Rect,
    /// Otherwise each edge is painted whole.
    pub(super) is_joined: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Item {
    Frame(u32),
    Edge(u32),
    Node(u32),
    /// All labels of an edge.
    Label(u32),
    Caption,
}

impl<'a> Scene<'a> {
    pub fn new(drawing: LaidOut<'a>, options: &WriteOptions) -> Self {
        let (look, Size { width, height }) = (&drawing.graph.look, drawing.layout.size);
        let whole = Rect::new(0.0, 0.0, width.ceil().max(1.0), height.ceil().max(1.0));
        let filling = |room: Size| (room.width / whole.width).min(room.height / whole.height);
        let own = look.fit.map_or(look.scale, filling).min(look.largest.map_or(f64::MAX, filling));
        let scale = (own * options.scale).clamp(1e-9, 1e9);
        Self { drawing, scale, colors: options.colors, view: options.area.unwrap_or(whole), is_joined: false }
    }

    /// The scene in which a stretch that edges share is painted once.
    pub fn joined(self) -> Self {
        Self { is_joined: true, ..self }
    }

    /// Before scaling.
    pub fn size(&self) -> Size {
        self.view.size()
    }

    #[cfg(feature = "cli")]
    pub fn scale(&self) -> f64 {
        self.scale
    }

    pub fn scaled_size(&self) -> Size {
        Size::new((self.size().width * self.scale).max(1.0), (self.size().height * self.scale).max(1.0))
    }

    /// Reduces the scale if a bitmap could not hold the picture, and returns the factor.
    pub(crate) fn fit_bitmap(&mut self) -> f64 {
        let Size { width, height } = self.scaled_size();
        let share = (MOST_PIXELS / (width * height)).sqrt().min(LONGEST_SIDE / width.max(height)).min(1.0);
        self.scale *= share;
        share
    }

    pub(super) fn background(&self) -> Rgb {
        self.colors.fill(self.drawing.graph.look.background)
    }

    /// Edges lie under the nodes, except those that reach into one, and among fixed positions, where a node may be
    /// the backdrop of others.
    pub(super) fn items(&self) -> impl Iterator<Item = Item> + use<'a> {
        let LaidOut { graph, layout, .. } = self.drawing;
        let upto = |shown: bool, count: usize| 0..if shown { count as u32 } else { 0 };
        let is_on_top = move |edge: u32| {
            let reaches_inside = |port: &Attachment| port.cell.is_some() || port.reaches_center;
            layout.method == Method::Fixed || graph.edges[edge as usize].ports().iter().any(reaches_inside)
        };
        let edges = move |on_top: bool| {
            upto(graph.look.edges, graph.edges.len()).filter(move |&edge| is_on_top(edge) == on_top).map(Item::Edge)
        };
        let labels = upto(graph.look.nodes, graph.edges.len())
            .filter(|&edge| layout.edges[edge as usize].texts().next().is_some());
        (upto(true, graph.subgraphs.len()).map(Item::Frame))
            .chain(edges(false))
            .chain(upto(graph.look.nodes, graph.nodes.len()).map(Item::Node))
            .chain(edges(true))
            .chain(labels.map(Item::Label))
            .chain(layout.caption.map(|_| Item::Caption))
    }

    /// The background with its opacity.
    pub(super) fn backdrop(&self) -> Rgba {
        Rgba { rgb: self.background(), alpha: self.drawing.graph.look.background_opacity }
    }

    pub(super) fn paint_background(&self, canvas: &mut impl Canvas) {
        if self.backdrop().alpha > 0 {
            canvas.figure(Figure::Rect(self.view), Some(self.backdrop().into()), None);
        }
    }

    pub(super) fn paint(&self, item: Item, canvas: &mut impl Canvas) {
        match item {
            Item::Frame(frame) => self.paint_frame(frame as usize, canvas),
            Item::Edge(edge) => self.paint_edge(edge as usize, canvas),
            Item::Node(node) => self.paint_node(node as usize, canvas),
            Item::Label(edge) => self.paint_label(edge as usize, canvas),
            Item::Caption => self.paint_caption(canvas),
        }
    }

    /// The node or frame that an item shows, and where it stands.
    pub(super) fn subject(&self, item: Item) -> Option<(&'a Node, Rect)> {
        let end = match item {
            Item::Frame(frame) => End::Frame(frame),
            Item::Node(node) => End::Node(node),
            Item::Edge(_) | Item::Label(_) | Item::Caption => return None,
        };
        Some((self.drawing.graph.item(end), self.drawing.bounds(end)))
    }

    /// The nearest boundary between the output's pixels, where a side comes out crisp.
    pub(super) fn snap(&self, coordinate: f64) -> f64 {
        let grid = self.scale.max(1.0);
        (coordinate * grid + 0.5).floor() / grid
    }

    pub(super) fn snap_rect(&self, rect: Rect) -> Rect {
        Rect::between(self.snap_point(rect.corner()), self.snap_point(Point::new(rect.right(), rect.bottom())))
    }

    pub(super) fn snap_point(&self, point: Point) -> Point {
        Point::new(self.snap(point.x), self.snap(point.y))
    }
}
