//! Draws a part of the picture. Rectangles, lines and plain text go straight into the pixels, the rest through tiny-skia.

use std::io;

use rustc_hash::FxHashMap;
use tiny_skia::{
    Color, FillRule, GradientStop, LinearGradient, Paint, Path, PathBuilder, Pixmap, RadialGradient, Shader,
    SpreadMode, StrokeDash, Transform,
};

use super::glyphs::Glyphs;
use super::{clip, icon, pixels, shaped, stroke};
use crate::input::icons::Icon;
use crate::model::{Rgb, Rgba};
use crate::output::format::ColorMode;
use crate::output::picture::canvas::{Canvas, Figure, Fill, Gradient, Span, Stroke};
use crate::output::picture::extent::{figure_extent, span_extent};
use crate::output::picture::{Scene, fonts, path};
use crate::support::bezier;
use crate::support::geometry::{Point, Rect, path_length};

/// How far the line that is drawn for a curve may lie from it, in pixels.
const FLATNESS: f64 = 0.08;
/// Dashes with a shorter period, in pixels, cannot be told apart.
const FINEST_DASHES: f64 = 2.0;
/// An outline with no more dashes is drawn whole, so that one may go round the corner at which it starts.
const FEW_DASHES: f64 = 1000.0;

pub(super) struct Tile<'a> {
    /// What the tile shows, and a pixel more, in the layout's coordinates.
    pub window: Rect,
    /// Where the layout's origin lies, in the tile's pixels.
    origin: Point,
    scale: f64,
    /// Grey will be lost, and with it whatever is thinner than a pixel.
    bilevel: bool,
    pixmap: &'a mut Pixmap,
    glyphs: &'a mut Glyphs,
    /// By their number and their step of reduction.
    icons: FxHashMap<(usize, u32), Option<Pixmap>>,
    /// The outline of the figure at hand, in pixels.
    points: Vec<Point>,
    pub failure: Option<io::Error>,
}

impl<'a> Tile<'a> {
    /// `corner` is where the pixmap lies among the output's pixels.
    pub fn new(corner: Point, pixmap: &'a mut Pixmap, scene: &Scene, glyphs: &'a mut Glyphs) -> Self {
        let (scale, bilevel) = (scene.scale, scene.colors == ColorMode::BlackWhite);
        let window = Self::window(Rect::new(corner.x, corner.y, pixmap.width().into(), pixmap.height().into()), scene);
        let origin = Point::new(-(scene.view.x * scale).round() - corner.x, -(scene.view.y * scale).round() - corner.y);
        Self {
            window,
            origin,
            scale,
            bilevel,
            pixmap,
            glyphs,
            icons: FxHashMap::default(),
            points: Vec::new(),
            failure: None,
        }
    }

    /// `area` is in the output's pixels.
    pub fn window(Rect { x, y, width, height }: Rect, scene: &Scene) -> Rect {
        let scale = scene.scale;
        Rect::new(x / scale, y / scale, width / scale, height / scale).shifted(scene.view.corner()).grown(2.0 / scale)
    }

    fn pixel(&self, point: Point) -> Point {
        Point::new(point.x * self.scale + self.origin.x, point.y * self.scale + self.origin.y)
    }

    fn pixels(&self, rect: Rect) -> Rect {
        let Point { x, y } = self.pixel(rect.corner());
        Rect::new(x, y, rect.width * self.scale, rect.height * self.scale)
    }

    /// The stroke in pixels, as far as they can show it.
    fn pen(&self, Stroke { mut color, width, dashes }: Stroke) -> Stroke {
        let (mut width, mut dashes) =
            (width * self.scale, dashes.map(|lengths| lengths.map(|length| length * self.scale)));
        if self.bilevel && width < 1.0 {
            (width, dashes) = (1.0, dashes.map(|lengths| lengths.map(|length| length.max(FINEST_DASHES))));
        }
        if let Some([dash, gap]) = dashes.take_if(|&mut [dash, gap]| dash + gap < FINEST_DASHES) {
            color.alpha = (f64::from(color.alpha) * dash / (dash + gap)).round() as u8;
        }
        Stroke { color, width, dashes }
    }

    fn trace(&mut self, figure: Figure) {
        let mut points = std::mem::take(&mut self.points);
        let mut take = |line: &[Point]| {
            points.clear();
            points.extend(line.iter().map(|&point| self.pixel(point)));
        };
        match figure {
            Figure::Rect(bounds @ Rect { x, y, .. }) => {
                let (right, bottom) = (bounds.right(), bounds.bottom());
                take(&[Point::new(x, y), Point::new(right, y), Point::new(right, bottom), Point::new(x, bottom)]);
            }
            Figure::Ellipse(bounds) => {
                // A chord of a circle strays from it by the radius times an eighth of the angle's square.
                let radius = bounds.width.max(bounds.height) * self.scale / 2.0;
                let corners = std::f64::consts::TAU * (radius / (8.0 * FLATNESS)).sqrt();
                take(&path::ellipse(bounds, (corners as u32).clamp(8, 1 << 16).next_multiple_of(4)));
            }
            Figure::Polygon(line) | Figure::Line(line) => take(line),
            Figure::Curve(chain) | Figure::Blob(chain) => take(&bezier::flatten_within(chain, FLATNESS / self.scale)),
        }
        let is_same = |a: Point, b: Point| (a.x - b.x).abs() + (a.y - b.y).abs() < 1e-6;
        points.dedup_by(|a, b| is_same(*a, *b));
        if is_closed(figure) && points.len() > 1 && is_same(points[0], points[points.len() - 1]) {
            points.pop();
        }
        self.points = points;
    }

    fn fill(&mut self, fill: Fill) -> Option<()> {
        let shader = match fill {
            Fill::Solid(color) => Shader::SolidColor(skia_color(color)),
            Fill::Gradient(gradient) => self.shader(gradient).unwrap_or(Shader::SolidColor(skia_color(fill.mean()))),
        };
        let paint = Paint { shader, ..Paint::default() };
        self.pixmap.fill_path(&skia_path(&self.points, true)?, &paint, FillRule::Winding, Transform::identity(), None);
        Some(())
    }

    fn shader(&self, Gradient { from, to, radial, stops }: Gradient) -> Option<Shader<'static>> {
        let [from, to] =
            [from, to].map(|end| self.pixel(end)).map(|end| tiny_skia::Point::from_xy(end.x as f32, end.y as f32));
        let stops = stops.map(|(share, color)| GradientStop::new(share as f32, skia_color(color))).to_vec();
        if radial {
            RadialGradient::new(from, 0.0, from, from.distance(to), stops, SpreadMode::Pad, Transform::identity())
        } else {
            LinearGradient::new(from, to, stops, SpreadMode::Pad, Transform::identity())
        }
    }

    fn set(&mut self, span: &Span, is_very_bold: bool) {
        if !span_extent(span).meets(self.window) {
            return;
        }
        let (origin, scale) = (self.pixel(span.origin), self.scale);
        let span = Span { origin, width: span.width * scale, size: span.size * scale, ..*span };
        if !is_very_bold && span.size <= Glyphs::LARGEST && fonts::needs_no_shaping(span.text, span.face) {
            self.glyphs.stamp(&span, self.pixmap);
        } else if let Err(failure) = shaped::draw(&span, is_very_bold, self.pixmap) {
            self.failure = Some(failure);
        }
    }

    fn wide_stroke(&mut self, figure: Figure, pen: Stroke) {
        let paint = Paint { shader: Shader::SolidColor(skia_color(pen.color)), ..Paint::default() };
        let area = Rect::new(0.0, 0.0, self.pixmap.width().into(), self.pixmap.height().into());
        let mut draw = |line: &[Point], closed: bool, before: f64| {
            let dashed =
                |[dash, gap]: [f64; 2]| StrokeDash::new(vec![dash as f32, gap as f32], (before % (dash + gap)) as f32);
            let (width, miter_limit) = (pen.width as f32, figure.miter_limit() as f32);
            let stroke =
                tiny_skia::Stroke { width, miter_limit, dash: pen.dashes.and_then(dashed), ..Default::default() };
            if let Some(path) = skia_path(line, closed) {
                self.pixmap.stroke_path(&path, &paint, &stroke, Transform::identity(), None);
            }
        };
        if is_closed(figure)
            && pen.dashes.is_none_or(|[dash, gap]| path_length(&self.points) < FEW_DASHES * (dash + gap))
        {
            return draw(&self.points, true, 0.0);
        }
        // tiny-skia would make every dash, however little of the line the tile shows.
        self.points.extend(self.points.first().copied().filter(|_| is_closed(figure)));
        clip::parts(&self.points, area.grown(2.0 * pen.width), |part, before| draw(part, false, before));
    }
}

impl Canvas for Tile<'_> {
    fn figure(&mut self, figure: Figure, fill: Option<Fill>, stroke: Option<Stroke>) {
        if (fill.is_none() && stroke.is_none()) || !figure_extent(figure, stroke).meets(self.window) {
            return;
        }
        self.trace(figure);
        match (figure, fill) {
            (Figure::Rect(bounds), Some(Fill::Solid(color))) => {
                pixels::fill_rect(self.pixels(bounds), color, self.pixmap)
            }
            (_, Some(fill)) => _ = self.fill(fill),
            (_, None) => {}
        }
        match stroke.map(|stroke| self.pen(stroke)) {
            Some(pen) if pen.width > stroke::WIDEST => self.wide_stroke(figure, pen),
            Some(pen) => stroke::draw(&self.points, is_closed(figure), pen, figure.miter_limit(), self.pixmap),
            None => {}
        }
    }

    fn text(&mut self, span: &Span) {
        self.set(span, false);
    }

    fn very_bold_text(&mut self, span: &Span) {
        self.set(span, true);
    }

    fn icon(&mut self, icon: &Icon, bounds: Rect) {
        let place = self.pixels(bounds);
        let step = icon::step(icon, place);
        if let Some(picture) = self.icons.entry((icon.number, step)).or_insert_with(|| icon::reduced(icon, step)) {
            icon::draw(picture, place, self.pixmap);
        }
    }
}

fn is_closed(figure: Figure) -> bool {
    !matches!(figure, Figure::Line(_) | Figure::Curve(_))
}

pub(super) fn skia_color(Rgba { rgb: Rgb(red, green, blue), alpha }: Rgba) -> Color {
    Color::from_rgba8(red, green, blue, alpha)
}

fn skia_path(points: &[Point], closed: bool) -> Option<Path> {
    let (first, rest) = points.split_first()?;
    let mut path = PathBuilder::with_capacity(points.len() + 1, points.len());
    path.move_to(first.x as f32, first.y as f32);
    rest.iter().for_each(|point| path.line_to(point.x as f32, point.y as f32));
    if closed {
        path.close();
    }
    path.finish()
}
