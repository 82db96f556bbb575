//! Paints nodes and frames.

use std::iter::successors;

use super::canvas::{Canvas, Figure, Stroke};
use super::ornament::Sketch;
use super::outline::{Outline, ROUNDING, cuts, rim};
use super::text::Pen;
use super::{Scene, path};
use crate::input::icons::Icon;
use crate::model::settings::End;
use crate::model::{Corners, LineStyle, Node, NodeLook, Paint, Rgb, Trim};
use crate::output::LaidOut;
use crate::support::geometry::{Point, Rect, Size};
use crate::support::shape::Shape;

/// How far from the centre the chords of a round shape with crossed corners lie, as a share of the radius.
const CHORD_HEIGHT: f64 = 0.75;

impl Scene<'_> {
    pub(super) fn paint_node(&self, index: usize, canvas: &mut impl Canvas) {
        let (node, bounds) = (&self.drawing.graph.nodes[index], self.drawing.layout.nodes[index].bounds);
        let (look, icons) = (&node.look, self.drawing.icons);
        if !look.visible {
            return;
        }
        if node.is_speck(bounds) {
            let color = if look.border() > 0.0 { look.border_color } else { look.color };
            if bounds.width.min(bounds.height) > 0.0 {
                let color = self.colors.ink(color, self.drawing.ground(node.parent));
                canvas.figure(Figure::Rect(self.snap_rect(bounds)), Some(color.into()), None);
            }
            return;
        }
        let bounds = if look.shape == Shape::Box { self.snap_rect(bounds) } else { bounds };
        self.paint_outline(node, look.shape, bounds, canvas);
        icons.of(look).into_iter().for_each(|icon| self.paint_icon(icon, look, bounds, canvas));

        let room = node.text_bounds(bounds, node.label_size(icons));
        self.paint_text(&node.label, room, pen(look, self.drawing.text_ground(node, bounds)), canvas);
        let outer_room = self.drawing.layout.nodes[index].outer_label;
        if let Some((label, room)) = look.trim.outer_label.as_ref().zip(outer_room) {
            self.paint_text(label, room, pen(look, self.drawing.ground(node.parent)), canvas);
        }
    }

    fn paint_icon(&self, icon: &Icon, look: &NodeLook, bounds: Rect, canvas: &mut impl Canvas) {
        if look.is_fitted() {
            let (core, (align, level)) = (look.core(bounds), look.trim.icon_place);
            let room = if look.shape == Shape::Box {
                core.grown(-look.border())
            } else {
                look.image_room(core, icon.size(look.scale))
            };
            return self.paint_image(icon, look.scale, (look.trim.icon_fit, align, level), room, canvas);
        }
        let (area, Size { width, height }) = (look.content_area(bounds), icon.size(1.0));
        let room = if look.width.or(look.height).is_some() { area.size() } else { bounds.size() };
        let factor = look.scale.min(room.width / width).min(room.height / height);
        let place = self.snap_rect(Rect::around(area.center(), icon.size(factor)));
        if factor > 0.0 && place.width.min(place.height) > 0.0 {
            canvas.icon(icon, place);
        }
    }

    pub(super) fn paint_frame(&self, index: usize, canvas: &mut impl Canvas) {
        let (node, frame) = (&self.drawing.graph.subgraphs[index].node, self.drawing.layout.frames[index]);
        if !node.look.visible {
            return;
        }
        self.paint_outline(node, Shape::Box, self.snap_rect(frame.bounds), canvas);
        if let Some(title) = frame.title {
            let room = Rect::around(title.center(), node.label_size(self.drawing.icons));
            self.paint_text(&node.label, room, pen(&node.look, self.drawing.ground(Some(index as u32))), canvas);
        }
    }

    /// The fill lies within the innermost outline.
    fn paint_rings(&self, node: &Node, shape: Shape, bounds: Rect, canvas: &mut impl Canvas) {
        let (look, trim, width) = (&node.look, &*node.look.trim, node.look.border());
        let ink = self.ink(look.border_color.with_alpha(look.opacity.line), self.drawing.ground(node.parent));
        let is_outlined = width > 0.0 && ink.alpha > 0 && look.border_style != LineStyle::Invisible;
        let stroke = is_outlined.then(|| Stroke::new(ink, width, look.border_style));
        let plain = Paint::Plain(look.color.with_alpha(look.opacity.fill));
        let paint = trim.paint.as_ref().unwrap_or(&plain);
        let inset = |ring: u8| f64::from(ring) * Trim::ring_pitch(width) + if is_outlined { width / 2.0 } else { 0.0 };
        let outline = |ring: u8| match Outline::inside(shape, bounds, inset(ring)) {
            sharp if trim.corners == Corners::Rounded => sharp.rounded((ROUNDING - inset(ring)).max(ROUNDING / 2.0)),
            sharp => sharp,
        };
        let innermost = trim.outlines - 1;
        let core = bounds.grown(-inset(innermost).min(bounds.width.min(bounds.height) / 2.0));
        let (areas, lines) = match trim.ornament.map(|ornament| Sketch::of(ornament, core)) {
            Some(Sketch { areas, lines, .. }) => (areas, lines),
            None if trim.corners == Corners::Crossed => (vec![outline(innermost)], crossings(&outline(innermost))),
            None => (vec![outline(innermost)], Vec::new()),
        };
        areas.iter().for_each(|area| self.paint_area(area, Some(paint), stroke, canvas));
        if is_outlined {
            lines.iter().for_each(|line| canvas.figure(Figure::Line(line), None, stroke));
            (0..innermost).for_each(|ring| self.paint_area(&outline(ring), None, stroke, canvas));
            if shape == Shape::Cylinder {
                canvas.figure(Figure::Curve(&rim(core, -1.0, 1.0)), None, stroke);
            }
        }
    }

    /// The border lies inside `bounds`.
    fn paint_outline(&self, node: &Node, shape: Shape, bounds: Rect, canvas: &mut impl Canvas) {
        let look = &node.look;
        if look.is_fitted() {
            return self.paint_rings(node, shape, bounds, canvas);
        }
        let corners = if shape == Shape::Box { None } else { shape.corners(bounds) };
        let mut paint = |inset: f64, fill, stroke| match &corners {
            Some(corners) => canvas.figure(Figure::Polygon(&path::parallel(corners, inset, true)), fill, stroke),
            None if shape == Shape::Box => canvas.figure(Figure::Rect(bounds.grown(-inset)), fill, stroke),
            None => canvas.figure(Figure::Ellipse(bounds.grown(-inset)), fill, stroke),
        };
        let mut fill = Some(self.colors.fill(look.color).into());
        let (border, style) = (look.border(), look.border_style);
        // Black and white has no fills, so the outline must show a node that only its fill sets off.
        let ground = self.drawing.ground(node.parent);
        let ink = self.colors.ink(look.border_color, if look.border_color == ground { look.color } else { ground });
        if border <= 0.0 || style == LineStyle::Invisible {
            return paint(0.0, fill, None);
        }
        if border >= corners.as_deref().map_or(bounds.width.min(bounds.height) / 2.0, path::depth) {
            return paint(0.0, Some(ink.into()), None);
        }
        let width = border / f64::from(2 * style.strands() - 1);
        for strand in 0..style.strands() {
            paint(width * (0.5 + 2.0 * f64::from(strand)), fill.take(), Some(Stroke::new(ink, width, style)));
        }
    }
}

fn pen(look: &NodeLook, ground: Rgb) -> Pen {
    let (text, line) = (look.text_color.with_alpha(look.opacity.text), look.border_color.with_alpha(look.opacity.line));
    Pen { font: look.lettering(), text, line, ground }
}

/// The lines of [`Corners::Crossed`].
fn crossings(outline: &Outline) -> Vec<Vec<Point>> {
    if let Outline::Ellipse(bounds) = outline {
        let (aside, away) =
            ((1.0 - CHORD_HEIGHT.powi(2)).sqrt() * bounds.width / 2.0, CHORD_HEIGHT * bounds.height / 2.0);
        return [-away, away].map(|y| [-aside, aside].map(|x| bounds.center().shifted(Point::new(x, y))).into()).into();
    }
    cuts(&outline.corners().unwrap_or_default(), ROUNDING, 0.3).map(|[start, _, end]| vec![start, end]).collect()
}

impl LaidOut<'_> {
    /// The colour that lies under the members of a frame, or under everything.
    pub(crate) fn ground(&self, frame: Option<u32>) -> Rgb {
        // Of so many nested frames, the further ones no longer show through.
        const MOST_LAYERS: usize = 64;
        let frames = successors(frame, |&frame| self.graph.item(End::Frame(frame)).parent).take(MOST_LAYERS);
        let mut sheer = Vec::new();
        let mut ground = self.graph.look.background.over(Rgb::WHITE, self.graph.look.background_opacity);
        for look in frames.map(|frame| &self.graph.item(End::Frame(frame)).look).filter(|look| look.visible) {
            match look.opacity.fill {
                0 => {}
                u8::MAX => {
                    ground = look.color;
                    break;
                }
                _ => sheer.push(look),
            }
        }
        sheer.iter().rev().fold(ground, |ground, look| look.color.over(ground, look.opacity.fill))
    }

    /// The colour on which a node's text has to be legible.
    pub(crate) fn text_ground(&self, node: &Node, bounds: Rect) -> Rgb {
        let (look, font) = (&node.look, node.look.lettering());
        let fill = if look.opacity.fill == u8::MAX {
            look.color
        } else {
            look.color.over(self.ground(node.parent), look.opacity.fill)
        };
        let overflows = |text: Size| text.width > bounds.width + 1.0 || text.height > bounds.height + font.line_height;
        if look.text_color.legible_on(fill) != look.text_color && overflows(node.label_size(self.icons)) {
            self.ground(node.parent)
        } else {
            fill
        }
    }
}
