//! Nodes and frames. An image, the cells of a table and an outer label are parts of their node, which move with it.

use base64::Engine;

use super::style::Style;
use super::{Cell, Diagram, id, parent_id, relative, relative_rect, text};
use crate::input::icons::Icon;
use crate::measure::aligned;
use crate::model::settings::End;
use crate::model::{Content, Corners, LineStyle, Node, NodeLook, Ornament, Paint, Rgb, Rgba, Table, Text};
use crate::support::geometry::{Point, Rect, Size};
use crate::support::shape::Shape;

/// A click or a drag on such a cell goes to its node.
const PART: &str = "part=1;connectable=0;movable=0;resizable=0;rotatable=0;pointerEvents=0";
const ROUNDED: &str = "rounded=1;absoluteArcSize=1;arcSize=16";

pub(super) fn named_figure(look: &NodeLook) -> Option<&'static str> {
    Some(match look.trim.ornament? {
        Ornament::Note => "shape=note;size=8",
        Ornament::Tab | Ornament::Folder => "shape=folder;tabWidth=20;tabHeight=4;tabPosition=left",
        Ornament::Box3d => "shape=cube;size=4",
        Ornament::Component => "shape=module;jettyWidth=8;jettyHeight=4",
        Ornament::Underline => "shape=partialRectangle;top=0;left=0;right=0",
        Ornament::RightArrow => "shape=singleArrow;arrowWidth=0.7;arrowSize=0.15",
        _ => return None,
    })
}

pub(super) fn is_double(look: &NodeLook) -> bool {
    look.trim.outlines == 2 && matches!(look.shape, Shape::Ellipse | Shape::Circle)
}

/// A shape that is turned over would take the ends of its edges with it, unless told not to.
fn outline(look: &NodeLook, bounds: Rect) -> Style {
    let (name, is_slanted) = match look.shape.classic() {
        _ if look.shape == Shape::Cylinder => ("shape=cylinder", false),
        _ if is_double(look) => ("shape=doubleEllipse;perimeter=ellipsePerimeter", false),
        Shape::Ellipse | Shape::Circle => ("shape=ellipse;perimeter=ellipsePerimeter", false),
        Shape::Rhomb => ("shape=rhombus;perimeter=rhombusPerimeter", false),
        Shape::Triangle => ("shape=triangle;perimeter=trianglePerimeter;direction=north;anchorPointDirection=0", false),
        Shape::Hexagon => ("shape=hexagon;perimeter=hexagonPerimeter2", true),
        Shape::Trapeze => ("shape=trapezoid;perimeter=trapezoidPerimeter", true),
        Shape::UpTrapeze => {
            ("shape=trapezoid;perimeter=trapezoidPerimeter;direction=west;anchorPointDirection=0", true)
        }
        Shape::RightParallelogram => ("shape=parallelogram;perimeter=parallelogramPerimeter", true),
        Shape::LeftParallelogram => ("shape=parallelogram;perimeter=parallelogramPerimeter;flipH=1", true),
        _ => (named_figure(look).unwrap_or("shape=rectangle"), false),
    };
    let mut style = Style::of(name);
    if is_slanted {
        style.add("fixedSize=1").number("size", Shape::slant(bounds));
    }
    style
}

fn paint(look: &NodeLook, style: &mut Style) {
    if !look.visible {
        style.add("fillColor=none;strokeColor=none;noLabel=1");
        return;
    }
    if look.trim.corners == Corners::Rounded {
        style.add(ROUNDED);
    }
    style.fill(look.trim.paint.as_ref().unwrap_or(&Paint::Plain(look.color.with_alpha(look.opacity.fill))));
    style.stroke(look.border_color.with_alpha(look.opacity.line), look.border(), look.border_style);
}

fn label(look: &NodeLook, text: &Text, ground: Rgb, width: f64, style: &mut Style) -> String {
    text::label(text, look.lettering(), look.text_color.legible_on(ground).with_alpha(look.opacity.text), width, style)
}

/// Moves a centred label from the middle of `bounds` to that of `room`.
fn shift_label(room: Rect, bounds: Rect, style: &mut Style) {
    let Point { x, y } = relative(room.center(), bounds.center());
    for (key, shift) in [("spacingLeft", x), ("spacingRight", -x), ("spacingTop", y), ("spacingBottom", -y)] {
        if shift >= 0.5 {
            style.number(key, 2.0 * shift);
        }
    }
}

impl Diagram<'_> {
    pub(super) fn node(&mut self, index: usize) {
        let (end, drawing) = (End::Node(index as u32), self.drawing);
        let (node, bounds, icons) = (drawing.graph.item(end), drawing.bounds(end), drawing.icons);
        let (look, ground) = (&node.look, drawing.text_ground(node, bounds));
        let (room, icon) = (node.text_bounds(bounds, node.label_size(icons)), icons.of(look));
        let mut style = outline(look, bounds);
        paint(look, &mut style);
        // Parts cover the node's own label.
        let has_own_label = icon.is_none() && node.label.table().is_none() && !node.is_speck(bounds);
        let value =
            if has_own_label { label(look, &node.label, ground, room.width, &mut style) } else { String::new() };
        shift_label(room, bounds, &mut style);
        self.item(end, &value, style.add("collapsible=0"));
        if !look.visible || node.is_speck(bounds) {
            return;
        }

        let mut parts = Parts { diagram: self, node, owner: id(end), origin: bounds.corner(), count: 0 };
        if let Some(icon) = icon {
            let area = if look.is_fitted() { look.core(bounds) } else { look.content_area(bounds) };
            parts.image(icon, look.scale, area);
        }
        match node.label.table() {
            Some(table) => parts.table(table, &node.cells(bounds, icons), ground),
            None if icon.is_some() => parts.text(&node.label, room, ground),
            None => {}
        }
        let outer_room = drawing.layout.nodes[index].outer_label;
        if let Some((text, room)) = look.trim.outer_label.as_ref().zip(outer_room) {
            parts.text(text, room, drawing.ground(node.parent));
        }
    }

    pub(super) fn frame(&mut self, index: usize) {
        let (end, frame) = (End::Frame(index as u32), self.drawing.layout.frames[index]);
        let node = self.drawing.graph.item(end);
        let mut style = Style::of("shape=rectangle;container=1;collapsible=0");
        paint(&node.look, &mut style);
        let value = frame.title.map(|title| {
            let Point { x, y } = relative(title.corner(), frame.bounds.corner());
            style.add("align=left;verticalAlign=top").number("spacingLeft", x).number("spacingTop", y - 5.0);
            label(&node.look, &node.label, self.drawing.ground(Some(index as u32)), title.width, &mut style)
        });
        self.item(end, &value.unwrap_or_default(), &style);
    }

    fn item(&mut self, end: End, label: &str, style: &Style) {
        let node = self.drawing.graph.item(end);
        let cell = Cell {
            id: &id(end),
            parent: &parent_id(node.parent),
            label,
            name: (node.title != label).then_some(&node.title),
            tags: node.tags.as_deref(),
            tooltip: &node.tooltip(self.drawing.graph),
        };
        self.vertex(&cell, style, relative_rect(self.drawing.bounds(end), self.origin(node.parent)));
    }
}

/// Writes the parts of one node.
struct Parts<'d, 'a> {
    diagram: &'d mut Diagram<'a>,
    node: &'a Node,
    owner: String,
    origin: Point,
    count: usize,
}

impl Parts<'_, '_> {
    fn add(&mut self, cell: Cell, style: &mut Style, bounds: Rect) {
        self.count += 1;
        let cell = Cell { id: &format!("{}-{}", self.owner, self.count), parent: &self.owner, ..cell };
        self.diagram.vertex(&cell, style.add(PART), relative_rect(bounds, self.origin));
    }

    fn text(&mut self, text: &Text, room: Rect, ground: Rgb) {
        let mut style = Style::of("fillColor=none;strokeColor=none");
        let label = label(&self.node.look, text, ground, room.width, &mut style);
        if !label.is_empty() {
            self.add(Cell { label: &label, ..Cell::default() }, &mut style, room);
        }
    }

    /// In the middle of the area, and no larger than that. A style cannot hold the `;base64` of a data address.
    fn image(&mut self, icon: &Icon, scale: f64, area: Rect) {
        let Size { width, height } = icon.size(1.0);
        let size = icon.size(scale.min(area.width / width).min(area.height / height).max(0.0));
        let data = base64::engine::general_purpose::STANDARD.encode(&icon.png);
        let mut style = Style::of(&format!("shape=image;image=data:image/png,{data}"));
        self.add(Cell::default(), &mut style, Rect::around(area.center(), size));
    }

    fn table(&mut self, table: &Table, places: &[Rect], ground: Rgb) {
        let (look, icons) = (&self.node.look, self.diagram.drawing.icons);
        let pen = look.border_color.with_alpha(look.opacity.line);
        let mut grounds: Vec<Rgb> = Vec::with_capacity(places.len());
        for (cell, &bounds) in table.cells.iter().zip(places) {
            let under = cell.parent.map_or(ground, |parent| grounds[parent as usize]);
            let ground = cell.fill.as_ref().map(Paint::mean).map_or(under, |fill| fill.rgb.over(under, fill.alpha));
            grounds.push(ground);
            self.rules(cell.rules, bounds, pen);

            let border = cell.border;
            let mut style =
                Style::of(if border.sides == [true; 4] { "shape=rectangle" } else { "shape=partialRectangle" });
            for (side, _) in ["top", "right", "bottom", "left"].into_iter().zip(border.sides).filter(|side| !side.1) {
                style.word(side, "0");
            }
            if border.is_rounded {
                style.add(ROUNDED);
            }
            style.fill(cell.fill.as_ref().unwrap_or(&Paint::Plain(Rgb::WHITE.with_alpha(0))));
            style.stroke(border.color.unwrap_or(pen), border.width, border.style);
            let mut value = String::new();
            if let Content::Text(text) = &cell.content {
                let (block, inner) = (look.lettering().block(text), cell.inner(bounds, look.scale));
                let width = if cell.spreads_lines { inner.width } else { block.width };
                shift_label(aligned(Size::new(width, block.height), inner, cell.align, cell.level), bounds, &mut style);
                value = label(look, text, ground, width, &mut style);
            }
            let tags = cell.tags.as_deref();
            if !value.is_empty() || border.width > 0.0 || cell.fill.is_some() || tags.is_some() {
                let tooltip = tags.and_then(|tags| tags.tooltip.as_deref()).unwrap_or_default();
                self.add(Cell { label: &value, tags, tooltip, ..Cell::default() }, &mut style, bounds);
            }
            if let Content::Image { file, .. } = &cell.content {
                icons.named(file).into_iter().for_each(|icon| self.image(icon, look.scale, bounds));
            }
        }
    }

    /// The lines at the right of a cell and below it.
    fn rules(&mut self, [at_right, below]: [bool; 2], bounds: Rect, pen: Rgba) {
        let right = at_right.then(|| Rect::new(bounds.right() - 0.5, bounds.y, 1.0, bounds.height));
        let bottom = below.then(|| Rect::new(bounds.x, bounds.bottom() - 0.5, bounds.width, 1.0));
        for line in right.into_iter().chain(bottom) {
            let mut style = Style::of("shape=rectangle");
            self.add(Cell::default(), style.fill(&Paint::Plain(pen)).stroke(pen, 0.0, LineStyle::Invisible), line);
        }
    }
}
