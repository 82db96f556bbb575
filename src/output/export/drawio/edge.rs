//! Edges, with their bends, heads and labels.

use std::iter::successors;

use super::style::Style;
use super::{Cell, Diagram, id, parent_id, relative, text};
use crate::layout::Route;
use crate::measure::Lettering;
use crate::model::settings::End;
use crate::model::{Edge, Head, HeadForm, Text};
use crate::output::buffer::Buffer;
use crate::support::bezier;
use crate::support::geometry::{Point, Rect, path_length};
use crate::support::shape::Shape;

/// How far the bends that stand for a curve may lie from it. draw.io rounds them again, and few are easier to edit.
const CURVE_TOLERANCE: f64 = 1.0;
/// How far up the frames round the two ends are compared.
const DEEPEST_SEARCH: usize = 64;

pub(super) fn marker(head: Head) -> Option<&'static str> {
    Some(match head.form {
        HeadForm::Solid | HeadForm::Wedge => "block",
        HeadForm::Line => "open",
        HeadForm::Vee => "classic",
        HeadForm::Circle | HeadForm::Dot => "oval",
        HeadForm::Box | HeadForm::Block => "box",
        HeadForm::Rhomb | HeadForm::Lozenge => "diamondThin",
        HeadForm::Diamond => "diamond",
        HeadForm::Slash => "dash",
        HeadForm::Tee => "ERone",
        HeadForm::Crow => "ERmany",
        HeadForm::DoubleSlash | HeadForm::InvertedWedge | HeadForm::Arc | HeadForm::InvertedArc | HeadForm::Stem => {
            return None;
        }
    })
}

fn path(route: &Route) -> Vec<Point> {
    let line = if route.curve.is_empty() {
        route.points.clone()
    } else {
        bezier::flatten_within(&route.curve, CURVE_TOLERANCE)
    };
    let [start, end] = route.inner_ends;
    start.into_iter().chain(line).chain(end).collect()
}

/// The point halfway along, where draw.io puts a label before its offset.
fn middle(points: &[Point]) -> Point {
    let mut left = path_length(points) / 2.0;
    for ends in points.windows(2) {
        let length = ends[0].distance(ends[1]);
        if length > 0.0 && left <= length {
            return ends[0].towards(ends[1], left / length);
        }
        left -= length;
    }
    points[0]
}

fn point<'a>(out: &'a mut Buffer, Point { x, y }: Point, role: Option<&str>) -> &'a mut Buffer {
    out.raw("<mxPoint").attribute("x", x).attribute("y", y).text_attribute("as", role).raw("/>")
}

fn line_style(edge: &Edge, is_curved: bool) -> Style {
    let (look, width) = (&edge.look, edge.look.thickness.max(1.0));
    // Without the last, draw.io would route a loop in its own way.
    let mut style = Style::of("edgeStyle=none;rounded=0;orthogonalLoop=1");
    if is_curved {
        style.add("curved=1");
    }
    style.stroke(look.color.with_alpha(look.opacity.line), width, look.line_style);
    let keys = [["startArrow", "startFill", "startSize"], ["endArrow", "endFill", "endSize"]];
    for (arrow, [form, fill, size]) in [&look.back_arrow, &look.arrow].into_iter().zip(keys) {
        match arrow.heads.first().filter(|_| arrow.size > 0.0) {
            None => style.word(form, "none"),
            Some(&head) => style
                .word(form, marker(head).or(marker(head.classic())).unwrap_or("dash"))
                .number(fill, u8::from(head.filled).into())
                .number(size, (look.head_size(arrow) - 2.0 * width).max(3.0)),
        };
    }
    style
}

impl Diagram<'_> {
    pub(super) fn edge(&mut self, index: usize) {
        let (edge, route) = (&self.drawing.graph.edges[index], &self.drawing.layout.edges[index]);
        let (ends, mut points) = (edge.real_ends(), path(route));
        let mut style = line_style(edge, !route.curve.is_empty());
        // An edge that a box cut short goes on to its own node.
        if ends[0] != edge.source {
            points.insert(0, self.outline_towards(ends[0], points[0]));
        }
        if ends[1] != edge.target {
            points.push(self.outline_towards(ends[1], points[points.len() - 1]));
        }
        let tips = [points[0], points[points.len() - 1]];
        self.attach(ends[0], tips[0], ["exitX", "exitY", "exitPerimeter"], &mut style);
        self.attach(ends[1], tips[1], ["entryX", "entryY", "entryPerimeter"], &mut style);

        let shown = edge.label.as_deref().zip(route.label);
        let label = shown.map(|(text, room)| self.edge_label(edge, text, room, &mut style)).unwrap_or_default();
        let (own_id, frame, tags) = (format!("e{index}"), self.common_frame(ends), edge.tags.as_deref());
        let unshown = edge.label.as_deref().filter(|_| shown.is_none()).map(|text| text.plain.as_str());
        let tooltip =
            Vec::from_iter(unshown.into_iter().chain(tags.and_then(|tags| tags.tooltip.as_deref()))).join("\n");
        let cell = Cell { id: &own_id, parent: &parent_id(frame), label: &label, name: None, tags, tooltip: &tooltip };
        let origin = self.origin(frame);
        let out = self.begin(&cell, &style).raw(" edge=\"1\"");
        out.text_attribute("source", Some(&id(ends[0]))).text_attribute("target", Some(&id(ends[1])));
        out.raw("><mxGeometry relative=\"1\" as=\"geometry\">");
        if let [_, bends @ .., _] = &points[..]
            && !bends.is_empty()
        {
            let list = out.raw("<Array as=\"points\">");
            bends.iter().fold(list, |out, &bend| point(out, relative(bend, origin), None)).raw("</Array>");
        }
        if let Some((_, room)) = shown {
            point(out, relative(room.center(), middle(&points)), Some("offset"));
        }
        out.raw("</mxGeometry>");
        self.end(&cell);

        let terminals = edge.terminals.iter().flat_map(|terminals| terminals.iter()).zip(route.end_labels);
        for ((terminal, room), (tip, place)) in terminals.zip(tips.into_iter().zip([-1.0, 1.0])) {
            let Some((text, room)) = terminal.label.as_ref().zip(room) else { continue };
            let mut style = Style::of("fillColor=none;strokeColor=none;resizable=0");
            let label = self.edge_label(edge, text, room, &mut style);
            let part_id = format!("{own_id}-{}", if place < 0.0 { "source" } else { "target" });
            let cell = Cell { id: &part_id, parent: &own_id, label: &label, ..Cell::default() };
            let out =
                self.begin(&cell, &style).raw(" vertex=\"1\" connectable=\"0\"><mxGeometry").attribute("x", place);
            point(out.raw(" relative=\"1\" as=\"geometry\">"), relative(room.center(), tip), Some("offset"));
            self.out.raw("</mxGeometry>");
            self.end(&cell);
        }
    }

    fn edge_label(&self, edge: &Edge, text: &Text, room: Rect, style: &mut Style) -> String {
        let (look, ground) = (&edge.look, self.drawing.ground(self.common_frame(edge.real_ends())));
        style.color(["labelBackgroundColor", ""], ground.into());
        let ink = look.text_color.legible_on(ground).with_alpha(look.opacity.text);
        text::label(text, Lettering::new(look.font, 1.0), ink, room.width, style)
    }

    fn outline_towards(&self, end: End, point: Point) -> Point {
        let (bounds, shape) = (self.drawing.bounds(end), self.shape(end));
        if point == bounds.center() { point } else { shape.exit(bounds, bounds.center(), point) }
    }

    fn shape(&self, end: End) -> Shape {
        if matches!(end, End::Node(_)) { self.drawing.graph.item(end).look.shape } else { Shape::Box }
    }

    /// Fixes an end at its shares of the cell's width and height.
    fn attach(&self, end: End, tip: Point, [x, y, perimeter]: [&str; 3], style: &mut Style) {
        let bounds = self.drawing.bounds(end);
        let share = |offset: f64, length: f64| if length > 0.0 { offset / length } else { 0.5 };
        let across = share(tip.x - bounds.x, bounds.width);
        // That shape is a mirrored one, and so are the points on it.
        let is_mirrored = self.shape(end).classic() == Shape::LeftParallelogram;
        style.share(x, if is_mirrored { 1.0 - across } else { across });
        style.share(y, share(tip.y - bounds.y, bounds.height)).word(perimeter, "0");
    }

    /// The innermost frame round both ends. The bends of the edge move with it.
    fn common_frame(&self, ends: [End; 2]) -> Option<u32> {
        let parent = |end| self.drawing.graph.item(end).parent;
        let frames = |end| successors(parent(end), |&frame| parent(End::Frame(frame))).take(DEEPEST_SEARCH);
        frames(ends[0]).find(|&frame| frames(ends[1]).any(|other| other == frame))
    }
}
