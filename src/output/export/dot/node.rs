//! The attributes of nodes and clusters.

use super::Dot;
use super::attributes::{BLACK, color_list, inches, pattern, pen_color, quoted_color, style_words};
use super::text::{self, side};
use crate::layout::Method;
use crate::model::keywords::{ICON_FITS, ICON_PLACES};
use crate::model::settings::Alignment;
use crate::model::{Content, Corners, LineStyle, Node, NodeLook, Paint, Rgba, Sizing, TextMode};
use crate::output::export::shapes::graphviz_name;
use crate::support::geometry::{Rect, Size};

/// What makes Graphviz size a node as VCG does, in pixels.
const SNUG_MARGIN: Size = Size::new(3.6, 3.6);
const SNUG_SIZE: Size = Size::new(7.2, 7.2);
/// The least `width` and `height` that Graphviz takes.
const LEAST_SIDE: f64 = 0.72;
/// The `margin` of a cluster that a frame's own padding stands for.
const CLUSTER_MARGIN: f64 = 8.0;

impl Dot<'_> {
    /// What nodes tend to share.
    pub(super) fn node_style(&mut self, node: &Node, bounds: Rect) {
        let look = &node.look;
        self.style("shape", "ellipse", |out| out.raw(graphviz_name(node).0));
        self.outline_and_fill(look, self.drawing.graph.look.nodes);
        let ink = if look.keeps_text_color {
            look.text_color
        } else {
            look.text_color.legible_on(self.drawing.text_ground(node, bounds))
        };
        self.font(look.lettering(), Rgba { rgb: ink, alpha: look.opacity.text });

        let fields = node.label.table().filter(|table| table.fills_node).map(|table| &table.cells);
        let field = fields.into_iter().flatten().find(|cell| matches!(cell.content, Content::Text(_)));
        let margin = field.map(|field| field.padding).or(look.margin).unwrap_or(SNUG_MARGIN);
        self.style("margin", "\"0.11111,0.05556\"", |out| {
            inches(inches(out.char('"'), margin.width).char(','), margin.height).char('"')
        });
        let size = match look.sizing {
            Sizing::Fitted => look.trim.least,
            Sizing::Formula if look.width.or(look.height).is_some() => bounds.size(),
            Sizing::Formula => SNUG_SIZE,
        };
        self.style("width", "0.75", |out| inches(out, size.width.max(LEAST_SIDE)));
        self.style("height", "0.5", |out| inches(out, size.height.max(LEAST_SIDE)));
    }

    pub(super) fn node(&mut self, node: &Node, bounds: Rect) {
        let (look, label) = (&node.look, &node.label);
        // By default the label is the name, with its escapes resolved.
        let is_default = label.plain == node.title && label.changes.is_empty() && label.table().is_none();
        let (shape, polygon) = graphviz_name(node);
        let is_special = node.title.contains(['\\', '&', '\n']) || node.title.starts_with('%');
        if (!is_default || is_special) && shape != "point" {
            self.label("label", label);
        }
        self.node_style(node, bounds);
        if let Some(polygon) = polygon {
            self.key("sides").integer(polygon.sides);
            let changes =
                [("orientation", polygon.turn, 1.0), ("skew", polygon.skew, 0.01), ("distortion", polygon.taper, 0.01)];
            for (key, value, unit) in changes.into_iter().filter(|change| change.1 != 0) {
                self.key(key).number(f64::from(value) * unit);
            }
        }
        let outlines = match look.sizing {
            Sizing::Formula => look.border_style.strands(),
            Sizing::Fitted if look.border_width > 0.0 => look.trim.outlines,
            Sizing::Fitted => 0,
        };
        if outlines != 1 && !shape.starts_with("plain") {
            self.key("peripheries").integer(outlines);
        }
        if look.width.or(look.height).is_some() {
            self.key("fixedsize").raw("shape");
        }
        self.trim(look, !matches!(shape, "circle" | "point" | "star"));
        if !look.is_fitted() {
            self.lose(look.icon_file.is_some(), "icons");
            self.lose(look.text_mode != TextMode::Center && look.width.is_some(), "textmode");
        }
        self.placement(node, bounds);
        self.node_tags(node);
    }

    fn trim(&mut self, look: &NodeLook, may_be_irregular: bool) {
        let trim = &*look.trim;
        if trim.is_regular && may_be_irregular {
            self.key("regular").raw("true");
        }
        self.gradient_angle(trim.paint.as_ref());
        if trim.text_level != Alignment::Center {
            self.key("labelloc").char(if trim.text_level == Alignment::Top { 't' } else { 'b' });
        }
        if let Some(label) = &trim.outer_label {
            self.label("xlabel", label);
        }
        // Graphviz would not size the node round its image as the formulas do.
        if let Some(file) = look.icon_file.as_ref().filter(|_| look.is_fitted()) {
            text::id(self.key("image"), "", file);
            self.key("imagescale").raw(ICON_FITS.name(trim.icon_fit));
            self.key("imagepos").raw(ICON_PLACES.name(trim.icon_place));
        }
    }

    fn placement(&mut self, node: &Node, bounds: Rect) {
        let (placement, layout) = (&node.placement, self.drawing.layout);
        if layout.method == Method::Fixed {
            let center = bounds.center();
            self.key("pos").char('"').number(center.x).char(',').number(layout.size.height - center.y).raw("!\"");
        }
        if let Some(group) = placement.column_group {
            self.key("group").char('g').integer(group);
        }
        if placement.ordered_out || placement.ordered_in {
            self.key("ordering").raw(if placement.ordered_out { "out" } else { "in" });
        }
        self.lose(placement.order.is_some(), "horizontal_order");
    }

    pub(super) fn cluster(&mut self, node: &Node, is_titled: bool) {
        let (look, of_nodes) = (&node.look, std::mem::take(&mut self.defaults));
        if is_titled {
            self.label("label", &node.label);
            let mode = if look.is_fitted() { look.text_mode } else { TextMode::Left };
            self.style("labeljust", "c", |out| out.raw(&side(mode)[..1]));
            let ink = if look.keeps_text_color { look.text_color } else { look.text_color.legible_on(look.color) };
            self.font(look.lettering(), Rgba { rgb: ink, alpha: look.opacity.text });
        }
        self.outline_and_fill(look, true);
        self.gradient_angle(look.trim.paint.as_ref());
        if look.is_fitted() {
            self.style("peripheries", "1", |out| out.integer(u8::from(look.border_width > 0.0)));
            self.style("margin", "8", |out| {
                out.number(CLUSTER_MARGIN + look.margin.map_or(0.0, |margin| margin.width))
            });
        }
        self.node_tags(node);
        self.lose(look.border_style.strands() > 1, "double and triple borders of frames");
        self.defaults = of_nodes;
    }

    fn outline_and_fill(&mut self, look: &NodeLook, is_shown: bool) {
        let (trim, plain) = (&*look.trim, Paint::Plain(Rgba { rgb: look.color, alpha: look.opacity.fill }));
        let paint = trim.paint.as_ref().unwrap_or(&plain);
        let filling = match paint {
            Paint::Plain(Rgba { alpha: 0, .. }) => None,
            Paint::Gradient { is_radial: true, .. } => Some("radial"),
            Paint::Plain(_) | Paint::Gradient { .. } => Some("filled"),
            Paint::Stripes(_) => Some("striped"),
            Paint::Wedges(_) => Some("wedged"),
        };
        let corners = match trim.corners {
            Corners::Sharp => None,
            Corners::Rounded => Some("rounded"),
            Corners::Crossed => Some("diagonals"),
        };
        let unseen = (!is_shown || !look.visible).then_some("invis");
        self.style("style", "\"\"", |out| style_words(out, [filling, corners, pattern(look.border_style), unseen]));
        if filling.is_some() {
            self.style("fillcolor", "", |out| color_list(out.char('"'), paint).char('"'));
        }
        let width = match look.border_style {
            LineStyle::Invisible => 0.0,
            _ if look.is_fitted() && look.border_width == 0.0 => 1.0,
            style => look.border() / f64::from(2 * style.strands() - 1),
        };
        self.style("color", BLACK, |out| quoted_color(out, pen_color(look.border_color, look.opacity.line, width)));
        self.style("penwidth", "1", |out| out.number(width));
    }

    fn node_tags(&mut self, node: &Node) {
        self.tags(node.tags.as_deref(), &node.tooltip(self.drawing.graph));
    }
}
