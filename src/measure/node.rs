//! The size of a node, and where its text stands in it.

use super::Lettering;
use crate::input::icons::Icons;
use crate::layout::TEXT_GAP;
use crate::model::settings::Orientation;
use crate::model::{LineStyle, Node, NodeLook, Sizing, TextMode};
use crate::support::geometry::{Point, Rect, Size};
use crate::support::shape::Shape;

/// Between the border of a box and its text.
const PADDING: f64 = 3.0;
/// A node no wider or higher than this has no room for an outline or text.
const SPECK: f64 = 3.0;

impl Node {
    /// The size of the label; a fitted outline keeps no room for an empty one.
    pub fn label_size(&self, icons: &Icons) -> Size {
        let is_void = self.look.is_fitted() && self.label.is_empty();
        if is_void { Size::default() } else { self.look.lettering().extent(&self.label, icons) }
    }

    /// The outer size round a label of this size.
    pub(super) fn size(&self, label: Size, icons: &Icons) -> Size {
        let look = &self.look;
        if look.scale == 0.0 {
            return Size::default();
        }
        let image = icons.of(look).map(|icon| icon.size(look.scale));
        let size = match (look.sizing, image) {
            (Sizing::Fitted, _) => look.fitted_size(label, image.unwrap_or_default()),
            (Sizing::Formula, None) => look.size_around(label),
            (Sizing::Formula, Some(image)) => {
                let height = if self.label.is_empty() { image.height } else { label.height.max(image.height) };
                look.size_around(Size::new(label.width.max(image.width), height))
            }
        };
        Size::new(whole(look.width.unwrap_or(size.width)), whole(look.height.unwrap_or(size.height)))
    }

    /// Whether it is drawn as a plain dot, without outline or text.
    pub fn is_speck(&self, bounds: Rect) -> bool {
        bounds.width.min(bounds.height) <= if self.look.is_fitted() { 0.0 } else { SPECK }
    }

    /// Where a label of this size stands; the lines are justified in the rectangle's width.
    pub fn text_bounds(&self, bounds: Rect, label: Size) -> Rect {
        match self.look.sizing {
            Sizing::Fitted if self.label.table().is_some_and(|table| table.fills_node) => self.look.core(bounds),
            Sizing::Fitted => self.look.fitted_text_bounds(bounds, label),
            Sizing::Formula => self.look.block_bounds(bounds, label),
        }
    }

    /// The bounds of each cell of the label; none unless it is a table.
    pub fn cells(&self, bounds: Rect, icons: &Icons) -> Vec<Rect> {
        let Some(table) = self.label.table() else { return Vec::new() };
        let measured = self.look.lettering().measure(table, icons);
        let room = self.text_bounds(bounds, measured.size());
        measured.place(room)
    }

    /// That of the label outside the outline, if one is drawn.
    pub(super) fn outer_label_size(&self, size: Size, icons: &Icons) -> Option<Size> {
        let is_drawn = self.look.visible && !self.is_speck(Rect::around(Point::default(), size));
        Some(self.look.lettering().extent(self.look.trim.outer_label.as_ref().filter(|_| is_drawn)?, icons))
    }

    /// The size round the node's centre that holds the text which reaches past it; 0 if none does.
    pub(super) fn overflow(&self, size: Size, label: Size, orientation: Orientation, icons: &Icons) -> Size {
        let bounds = Rect::around(Point::default(), size);
        if !self.look.visible || self.is_speck(bounds) {
            return Size::default();
        }
        let may_overflow = self.look.width.or(self.look.height).is_some();
        let has_text = || !self.label.plain.trim_start().is_empty() || self.label.table().is_some();
        let text = (may_overflow && has_text()).then(|| Rect::around(self.text_bounds(bounds, label).center(), label));
        // The label outside has room across the flow, where the edges of a layered drawing do not come.
        let outer = self.outer_label_size(size, icons).map(|outer| match orientation {
            Orientation::TopToBottom | Orientation::BottomToTop => {
                Size::new(size.width + 2.0 * (outer.width + TEXT_GAP), outer.height)
            }
            _ => Size::new(outer.width, size.height + 2.0 * (outer.height + TEXT_GAP)),
        });
        let all =
            text.into_iter().chain(outer.map(|size| Rect::around(Point::default(), size))).fold(bounds, Rect::union);
        let room = Size::new(whole(2.0 * all.right().max(-all.x)), whole(2.0 * all.bottom().max(-all.y)));
        if room == size { Size::default() } else { room }
    }
}

impl NodeLook {
    pub fn lettering(&self) -> Lettering {
        Lettering::new(self.font, self.scale)
    }

    /// The width of the outline, scaled; all lines and gaps of a double or triple one.
    pub fn border(&self) -> f64 {
        if self.border_width > 0.0 { self.border_style.span((self.border_width * self.scale).max(1.0)) } else { 0.0 }
    }

    /// From the side of the text area to the text.
    fn margin(&self) -> f64 {
        let tight = matches!(self.shape, Shape::Rhomb | Shape::Triangle | Shape::Ellipse | Shape::Circle);
        let usual = if self.border_width > 0.0 { PADDING } else { 0.0 };
        self.border() + if tight { 0.0 } else { self.margin.map_or(usual, |margin| margin.width) * self.scale }
    }

    /// The outer size of a node that holds `content` inside its border.
    fn size_around(&self, content: Size) -> Size {
        let (width, height) = (content.width + 2.0 * self.margin(), content.height + 2.0 * self.margin());
        let (width, height) = match self.shape {
            Shape::Box => (width, height),
            Shape::Rhomb | Shape::Triangle => (2.0 * width, 2.0 * height),
            Shape::Ellipse => (width * std::f64::consts::SQRT_2, height * std::f64::consts::SQRT_2),
            Shape::Circle => {
                let diameter = self.width.or(self.height).unwrap_or(width.hypot(height));
                (diameter, diameter)
            }
            _ => (width + 2.0 * Shape::slant(Rect::new(0.0, 0.0, 2.0 * width, height)), height),
        };
        Size::new(width, height)
    }

    /// The upright rectangle inside the outline that is meant for text and icon.
    pub fn content_area(&self, bounds: Rect) -> Rect {
        let part = |share: f64| Rect::around(bounds.center(), Size::new(bounds.width * share, bounds.height * share));
        let area = match self.shape {
            Shape::Box => bounds,
            Shape::Rhomb => part(0.5),
            Shape::Triangle => part(0.5).shifted(Point::new(0.0, bounds.height / 4.0)),
            Shape::Ellipse | Shape::Circle => part(std::f64::consts::FRAC_1_SQRT_2),
            _ => Rect::around(bounds.center(), Size::new(bounds.width - 2.0 * Shape::slant(bounds), bounds.height)),
        };
        area.grown(-self.margin())
    }

    /// Where a text block of this size stands.
    fn block_bounds(&self, bounds: Rect, block: Size) -> Rect {
        let area = self.content_area(bounds);
        let centered = Rect::around(area.center(), block);
        // A circle is as wide as its text needs, so a long line already reaches past the square in it.
        let movable = self.shape != Shape::Circle || block.width < area.width;
        match self.text_mode {
            TextMode::Left if movable => Rect { x: area.x, ..centered },
            TextMode::Right if movable => Rect { x: area.right() - block.width, ..centered },
            _ => centered,
        }
    }
}

impl LineStyle {
    /// The number of parallel lines.
    pub fn strands(self) -> u8 {
        match self {
            Self::Double => 2,
            Self::Triple => 3,
            _ => 1,
        }
    }

    /// The width of each parallel line, and of each gap between them.
    pub fn strand_width(self, width: f64) -> f64 {
        if self.strands() > 1 { (width / 2.0).ceil() } else { width }
    }

    /// The width of all lines and gaps together.
    pub fn span(self, width: f64) -> f64 {
        self.strand_width(width) * f64::from(2 * self.strands() - 1)
    }
}

/// Rounds up to whole pixels, forgiving the error of floating point.
pub(super) fn whole(length: f64) -> f64 {
    (length - 1e-6).ceil().max(0.0) + 0.0
}
