//! SVG with real text. Only presentation attributes are used, so it looks the same inside another page.

use std::io::{self, Write};
use std::ops::Range;

use base64::Engine;
use rustc_hash::FxHashSet;

use super::Scene;
use super::canvas::{Annotation, Canvas, Figure, Fill, Gradient, Span, Stroke};
use crate::input::icons::Icon;
use crate::measure::{CELL_FONT_SIZE, Typeface};
use crate::model::{Rgb, Rgba};
use crate::output::buffer::Buffer;
use crate::support::diagnostic::Diagnostic;
use crate::support::geometry::{Point, Rect, Size};

/// The root element sets this, so that most elements need not.
const USUAL_STROKE_WIDTH: f64 = 2.0;
const ARABIC: Range<char> = '\u{600}'..'\u{900}';

pub(crate) fn write(scene: &Scene, as_graphviz: bool, sink: &mut dyn Write) -> io::Result<Vec<Diagnostic>> {
    let mut svg = Svg { out: Buffer::new(), ..Svg::default() };
    svg.out.raw("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    if as_graphviz {
        svg.open_as_graphviz(scene.scaled_size(), scene.view);
    } else {
        svg.open(scene.scaled_size(), scene.view);
    }
    // The graph's names hold for all that is in it, and its link and tooltip for the background.
    let whole = scene.graph_annotation().unwrap_or_default();
    svg.begin_link(&Annotation { id: whole.id, class: whole.class, ..Annotation::default() }, None);
    svg.begin_link(&Annotation { id: None, class: None, ..whole }, None);
    scene.paint_background(&mut svg);
    svg.end_link();
    svg.out.char('\n');
    for item in scene.items_in(scene.view) {
        let start = svg.out.text.len();
        scene.paint_annotated(item, &mut svg);
        if svg.out.text.len() > start {
            svg.out.char('\n').spill(sink)?;
        }
    }
    svg.end_link();
    svg.out.raw(if as_graphviz { "</g>\n</g>\n</svg>\n" } else { "</svg>\n" }).flush(sink)?;
    Ok(scene.link_warnings())
}

#[derive(Default)]
pub(super) struct Svg {
    pub out: Buffer,
    defined_icons: FxHashSet<usize>,
    gradients: usize,
    /// The end tags of the annotations that are open.
    end_tags: Vec<&'static str>,
}

impl Svg {
    /// Starts a document.
    pub fn open(&mut self, outer: Size, view: Rect) {
        self.defined_icons.clear();
        self.out.raw("<svg").attribute("width", outer.width).attribute("height", outer.height);
        self.set_view(view);
        self.set_defaults();
    }

    /// Doxygen reads a size in whole points. To make a picture zoomable it replaces all up to the outer group or its
    /// title, and then expects the origin at the bottom.
    fn open_as_graphviz(&mut self, outer: Size, view: Rect) {
        let out = self.out.raw("<svg width=\"").number(outer.width.ceil());
        out.raw("pt\" height=\"").number(outer.height.ceil()).raw("pt\"");
        self.set_view(view);
        let out = self.out.raw(">\n<g id=\"graph0\" class=\"graph\" transform=\"translate(0 ").number(view.height);
        out.raw(")\">\n<title></title>\n<g transform=\"translate(0 ").number(-view.height).raw(")\"");
        self.set_defaults();
    }

    fn set_view(&mut self, view: Rect) {
        let out = self.out.raw(" xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\"");
        out.raw(" viewBox=\"").operands(&[view.x, view.y, view.width]).number(view.height).char('"');
    }

    fn set_defaults(&mut self) {
        let out = self.out.raw(" font-family=\"").raw(font_family(Typeface::Mono)).char('"');
        out.attribute("font-size", CELL_FONT_SIZE).attribute("stroke-width", USUAL_STROKE_WIDTH).raw(">\n");
    }

    /// Makes the text that `write` sets very bold.
    pub fn outlined(&mut self, span: &Span, write: impl FnOnce(&mut Self)) {
        let out = paint(self.out.raw("<g"), ["stroke", "stroke-opacity"], span.color);
        out.attribute("stroke-width", span.extra_weight()).char('>');
        write(self);
        self.out.raw("</g>");
    }

    /// Text that does not fill its width keeps its own, in the middle of that.
    pub fn set_text(&mut self, span: &Span, fills_width: bool) {
        let x = span.origin.x + if fills_width { 0.0 } else { span.width / 2.0 };
        let out = self.out.raw("<text").attribute("x", x).attribute("y", span.origin.y);
        if fills_width {
            out.attribute("textLength", span.width)
        } else {
            out.raw(" text-anchor=\"middle\"")
        };
        if span.face.typeface != Typeface::Mono {
            out.raw(if fills_width { " lengthAdjust=\"spacingAndGlyphs\"" } else { "" });
            out.raw(" font-family=\"").raw(font_family(span.face.typeface)).char('"');
        }
        if span.size != CELL_FONT_SIZE {
            out.attribute("font-size", span.size);
        }
        if span.face.bold {
            out.raw(" font-weight=\"bold\"");
        }
        if span.face.italic {
            out.raw(" font-style=\"italic\"");
        }
        fill_color(out, span.color);
        // Browsers heed this only on the element itself.
        if span.text.starts_with(' ') || span.text.ends_with(' ') || span.text.contains("  ") {
            out.raw(" xml:space=\"preserve\"");
        }
        out.char('>').xml(span.text).raw("</text>");
    }

    /// Leaves the element open.
    fn begin_figure(&mut self, figure: Figure, fill: Option<Fill>, stroke: Option<Stroke>) -> &mut Buffer {
        if let Some(Fill::Gradient(gradient)) = fill {
            self.define_gradient(gradient);
        }
        let out = &mut self.out;
        match figure {
            Figure::Rect(Rect { x, y, width, height }) => out
                .raw("<rect")
                .attribute("x", x)
                .attribute("y", y)
                .attribute("width", width)
                .attribute("height", height),
            Figure::Ellipse(bounds) => {
                out.raw("<ellipse").attribute("cx", bounds.center().x).attribute("cy", bounds.center().y);
                out.attribute("rx", bounds.width / 2.0).attribute("ry", bounds.height / 2.0)
            }
            Figure::Polygon(points) => begin_path(out, points).raw("Z\""),
            Figure::Line(points) => begin_path(out, points).char('"'),
            Figure::Blob(points) => begin_curve(out, points).raw("Z\""),
            Figure::Curve(points) => begin_curve(out, points).char('"'),
        };
        match fill {
            Some(Fill::Solid(color)) => fill_color(out, color),
            Some(Fill::Gradient(_)) => out.raw(" fill=\"url(#gradient").integer(self.gradients).raw(")\""),
            None => out.raw(" fill=\"none\""),
        };
        if let Some(stroke) = stroke {
            paint(out, ["stroke", "stroke-opacity"], stroke.color);
            if stroke.width != USUAL_STROKE_WIDTH {
                out.attribute("stroke-width", stroke.width);
            }
            if let Some([dash, gap]) = stroke.dashes {
                out.raw(" stroke-dasharray=\"").number(dash).char(' ').number(gap).char('"');
            }
            if matches!(figure, Figure::Polygon(_)) {
                out.attribute("stroke-miterlimit", figure.miter_limit());
            }
        }
        out
    }

    fn define_gradient(&mut self, Gradient { from, to, radial, stops }: Gradient) {
        self.gradients += 1;
        let element = if radial { "radialGradient" } else { "linearGradient" };
        let out = self.out.raw("<defs><").raw(element).raw(" id=\"gradient").integer(self.gradients).char('"');
        if radial {
            out.attribute("cx", from.x).attribute("cy", from.y).attribute("r", from.distance(to));
        } else {
            out.attribute("x1", from.x).attribute("y1", from.y).attribute("x2", to.x).attribute("y2", to.y);
        }
        out.raw(" gradientUnits=\"userSpaceOnUse\">");
        for (offset, color) in stops {
            paint(out.raw("<stop").attribute("offset", offset), ["stop-color", "stop-opacity"], color).raw("/>");
        }
        out.raw("</").raw(element).raw("></defs>");
    }
}

impl Canvas for Svg {
    fn begin_link(&mut self, annotation: &Annotation, _: Option<Rect>) {
        if *annotation == Annotation::default() {
            return self.end_tags.push("");
        }
        // Doxygen rewrites only one link in a line.
        if annotation.link.is_some() && !self.out.text.ends_with('\n') && !self.out.text.is_empty() {
            self.out.char('\n');
        }
        let out = match annotation.link {
            Some(link) => {
                self.out.raw("<a xlink:href=\"").xml(link).char('"').text_attribute("target", annotation.target)
            }
            None => self.out.raw("<g"),
        };
        out.text_attribute("id", annotation.id).text_attribute("class", annotation.class).char('>');
        if !annotation.tooltip.trim().is_empty() {
            out.raw("<title>").xml(&annotation.tooltip).raw("</title>");
        }
        self.end_tags.push(if annotation.link.is_some() { "</a>" } else { "</g>" });
    }

    fn end_link(&mut self) {
        self.out.raw(self.end_tags.pop().unwrap_or_default());
    }

    fn figure(&mut self, figure: Figure, fill: Option<Fill>, stroke: Option<Stroke>) {
        self.begin_figure(figure, fill, stroke).raw("/>");
    }

    fn text(&mut self, span: &Span) {
        // Arabic is narrower than it is measured, and would be stretched or torn apart to fill its room.
        self.set_text(span, span.text.is_ascii() || !span.text.contains(|character| ARABIC.contains(&character)));
    }

    fn very_bold_text(&mut self, span: &Span) {
        self.outlined(span, |svg| svg.text(span));
    }

    fn icon(&mut self, icon: &Icon, bounds: Rect) {
        let (out, width, height) = (&mut self.out, f64::from(icon.width), f64::from(icon.height));
        if self.defined_icons.insert(icon.number) {
            out.raw("<defs><image id=\"icon").integer(icon.number).char('"');
            out.attribute("width", width).attribute("height", height).raw(" xlink:href=\"");
            data_address(out, icon).raw("\"/></defs>");
        }
        out.raw("<use xlink:href=\"#icon").integer(icon.number).raw("\" transform=\"matrix(");
        out.factor(bounds.width / width).raw(" 0 0 ").factor(bounds.height / height);
        out.char(' ').number(bounds.x).char(' ').number(bounds.y).raw(")\"/>");
    }
}

pub(super) fn data_address<'a>(out: &'a mut Buffer, icon: &Icon) -> &'a mut Buffer {
    base64::engine::general_purpose::STANDARD.encode_string(&icon.png, &mut out.raw("data:image/png;base64,").text);
    out
}

/// The font that was measured, then its likes.
pub(super) fn font_family(typeface: Typeface) -> &'static str {
    match typeface {
        Typeface::Mono => "'DejaVu Sans Mono',Menlo,Consolas,monospace",
        Typeface::Sans => "'DejaVu Sans',Verdana,sans-serif",
        Typeface::Serif => "'DejaVu Serif',Georgia,serif",
    }
}

/// SVG 1.1 has no colours with opacity, so that is an attribute of its own.
fn paint<'a>(out: &'a mut Buffer, [name, opacity]: [&str; 2], color: Rgba) -> &'a mut Buffer {
    out.color_attribute(name, color.rgb);
    if color.is_opaque() { out } else { out.attribute(opacity, color.opacity()) }
}

fn fill_color(out: &mut Buffer, color: Rgba) -> &mut Buffer {
    if color == Rgb::BLACK.into() { out } else { paint(out, ["fill", "fill-opacity"], color) }
}

fn begin_curve<'a>(out: &'a mut Buffer, points: &[Point]) -> &'a mut Buffer {
    out.raw("<path d=\"");
    for (index, point) in points.iter().enumerate() {
        out.char(['M', 'C', ' '][index.min(2)]).number(point.x).char(',').number(point.y);
    }
    out
}

fn begin_path<'a>(out: &'a mut Buffer, points: &[Point]) -> &'a mut Buffer {
    out.raw("<path d=\"");
    for (index, point) in points.iter().enumerate() {
        out.char(if index == 0 { 'M' } else { ' ' }).number(point.x).char(',').number(point.y);
    }
    out
}
