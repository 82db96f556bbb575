//! The operators that paint a page, and the resources that they name.

use std::collections::{BTreeMap, BTreeSet};
use std::io;

use pdf_writer::types::FunctionShadingType;
use pdf_writer::{Finish, Name, Ref};
use rustc_hash::FxHashMap;
use skrifa::GlyphId;

use super::embed::UsedFont;
use super::{File, compressor};
use crate::input::icons::Icon;
use crate::model::{Rgb, Rgba};
use crate::output::buffer::Buffer;
use crate::output::picture::Scene;
use crate::output::picture::canvas::{Canvas, Figure, Fill, Gradient, Span, Stroke};
use crate::output::picture::fonts::FontId;
use crate::output::picture::pages::Page;
use crate::support::geometry::{Point, Rect};
use crate::support::memory;

/// How far the control points of a quarter circle lie from its ends.
const KAPPA: f64 = 0.552_284_8;
const OPAQUE: [u8; 2] = [u8::MAX; 2];

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Picture {
    Icon(usize),
    /// An emoji, say.
    Glyph(FontId, GlyphId),
}

pub(super) struct Content {
    file: File,
    pub out: Buffer,
    /// `None` for a font that cannot be read.
    pub fonts: BTreeMap<FontId, Option<UsedFont>>,
    pub missing: Option<char>,
    pub unembedded: Option<char>,
    /// Of fills and of strokes.
    opacity: [u8; 2],
    opacities: BTreeSet<[u8; 2]>,
    shadings: Vec<Ref>,
    images: FxHashMap<Picture, Ref>,
}

impl Content {
    pub fn new(file: File) -> Self {
        Self {
            file,
            out: Buffer::new(),
            fonts: BTreeMap::new(),
            missing: None,
            unembedded: None,
            opacity: OPAQUE,
            opacities: BTreeSet::new(),
            shadings: Vec::new(),
            images: FxHashMap::default(),
        }
    }

    /// Returns the page's stream.
    pub fn page(&mut self, scene: &Scene, page: &Page) -> io::Result<Ref> {
        let mut packed = compressor();
        if let Some(window) = page.window() {
            let origin = page.place(Point::default());
            self.opacity = OPAQUE;
            self.out.raw("q ").factor(page.scale).raw(" 0 0 ").factor(-page.scale).char(' ');
            self.out.operands(&[origin.x, origin.y]).raw("cm\n");
            self.path(Figure::Rect(window)).raw("W n\n");
            scene.paint_background(self);
            for item in scene.items_in(window) {
                scene.paint(item, self);
                self.out.spill(&mut packed)?;
                // The file is put together in memory, and the stream is copied twice on its way there.
                memory::check_share(self.file.pdf.len() + 3 * packed.get_ref().len(), "the PDF")
                    .map_err(io::Error::other)?;
            }
            self.out.raw("Q\n").flush(&mut packed)?;
        }
        Ok(self.file.packed_stream(&packed.finish()?, |_| {}))
    }

    /// Embeds the fonts, and returns the dictionary of resources that all pages share.
    pub fn finish(self) -> io::Result<(File, Ref)> {
        let mut file = self.file;
        let mut fonts = Vec::new();
        for (id, font) in &self.fonts {
            if let Some(font) = font.as_ref().filter(|font| font.is_used()) {
                fonts.push((format!("F{}", id.0), font.embed(&mut file)?));
            }
        }
        let numbered = |mut ids: Vec<Ref>| {
            ids.sort_unstable();
            ids.into_iter().map(|id| (format!("R{}", id.get()), id)).collect()
        };
        let mut opacities = Vec::new();
        for [fill, stroke] in self.opacities {
            let id = file.reserve();
            file.pdf.ext_graphics(id).non_stroking_alpha(unit(fill)).stroking_alpha(unit(stroke));
            opacities.push((format!("A{fill}-{stroke}"), id));
        }
        let (shadings, images) = (numbered(self.shadings), numbered(self.images.into_values().collect()));

        let id = file.reserve();
        let mut resources = file.pdf.indirect(id).dict();
        for (kind, named) in [("Font", fonts), ("ExtGState", opacities), ("Shading", shadings), ("XObject", images)] {
            resources
                .insert(Name(kind.as_bytes()))
                .dict()
                .pairs(named.iter().map(|(name, id)| (Name(name.as_bytes()), *id)));
        }
        resources.finish();
        Ok((file, id))
    }

    pub fn set_paint(&mut self, fill: Option<Rgba>, stroke: Option<Stroke>, miter_limit: f64) {
        let pen = stroke.map(|stroke| stroke.color);
        let opacity = [fill, pen].map(|color| color.map_or(u8::MAX, |color| color.alpha));
        if std::mem::replace(&mut self.opacity, opacity) != opacity {
            self.opacities.insert(opacity);
            self.out.raw("/A").integer(opacity[0]).char('-').integer(opacity[1]).raw(" gs ");
        }
        for (color, operator) in [(fill, "rg "), (pen, "RG ")] {
            if let Some(Rgba { rgb: Rgb(red, green, blue), .. }) = color {
                [red, green, blue].into_iter().fold(&mut self.out, component).raw(operator);
            }
        }
        if let Some(stroke) = stroke {
            self.out.number(stroke.width).raw(" w ").number(miter_limit).raw(" M [");
            self.out.operands(stroke.dashes.as_ref().map_or(&[], |dashes| dashes)).raw("] 0 d ");
        }
    }

    fn path(&mut self, figure: Figure) -> &mut Buffer {
        match figure {
            Figure::Rect(Rect { x, y, width, height }) => self.out.operands(&[x, y, width, height]).raw("re "),
            Figure::Ellipse(bounds) => self.points(&ellipse(bounds), 3, "c ").raw("h "),
            Figure::Polygon(points) => self.points(points, 1, "l ").raw("h "),
            Figure::Line(points) => self.points(points, 1, "l "),
            Figure::Blob(chain) => self.points(chain, 3, "c ").raw("h "),
            Figure::Curve(chain) => self.points(chain, 3, "c "),
        }
    }

    /// After the first point, each `operator` takes `step` of them.
    fn points(&mut self, points: &[Point], step: usize, operator: &str) -> &mut Buffer {
        for (index, point) in points.iter().enumerate() {
            self.out.operands(&[point.x, point.y]);
            if index % step == 0 {
                self.out.raw(if index == 0 { "m " } else { operator });
            }
        }
        &mut self.out
    }

    fn shading(&mut self, Gradient { from, to, radial, stops: [(start, first), (end, last)] }: Gradient) -> Ref {
        let (function, id, end) = (self.file.reserve(), self.file.reserve(), end.max(start + Gradient::SHARPEST));
        let [first, last] = [first.rgb, last.rgb].map(|Rgb(red, green, blue)| [red, green, blue].map(unit));
        self.file.pdf.exponential_function(function).domain([0.0, 1.0]).c0(first).c1(last).n(1.0);
        let (kind, places) = if radial {
            let radius = from.distance(to);
            (FunctionShadingType::Radial, vec![from.x, from.y, start * radius, from.x, from.y, end * radius])
        } else {
            let (from, to) = (from.towards(to, start), from.towards(to, end));
            (FunctionShadingType::Axial, vec![from.x, from.y, to.x, to.y])
        };
        let mut shading = self.file.pdf.function_shading(id);
        shading.shading_type(kind).function(function).coords(places.iter().map(|&place| place as f32));
        shading.extend([true; 2]).color_space().device_rgb();
        self.shadings.push(id);
        id
    }

    /// `rgba` is not premultiplied, and has rows of `width` pixels.
    pub fn image(&mut self, picture: Picture, rgba: &[u8], width: u32, bounds: Rect) {
        let (file, pixels) = (&mut self.file, rgba.as_chunks::<4>().0);
        let id = *self.images.entry(picture).or_insert_with(|| {
            let mut plane = |samples: Vec<u8>, space: &[u8], mask: Option<Ref>| {
                file.stream(&samples, |image| {
                    image.pair(Name(b"Subtype"), Name(b"Image")).pair(Name(b"ColorSpace"), Name(space));
                    image.pair(Name(b"Width"), width as i32).pair(Name(b"Height"), pixels.len() as i32 / width as i32);
                    image.pair(Name(b"BitsPerComponent"), 8).pairs(mask.map(|mask| (Name(b"SMask"), mask)));
                })
            };
            let is_translucent = pixels.iter().any(|pixel| pixel[3] < u8::MAX);
            let mask =
                is_translucent.then(|| plane(pixels.iter().map(|pixel| pixel[3]).collect(), b"DeviceGray", None));
            plane(pixels.iter().flat_map(|pixel| &pixel[..3]).copied().collect(), b"DeviceRGB", mask)
        });
        self.set_paint(None, None, 0.0);
        self.out.raw("q ").operands(&[bounds.width, 0.0, 0.0, -bounds.height, bounds.x, bounds.bottom()]);
        self.out.raw("cm /R").integer(id.get()).raw(" Do Q\n");
    }
}

impl Canvas for Content {
    fn figure(&mut self, figure: Figure, fill: Option<Fill>, stroke: Option<Stroke>) {
        if fill.is_none() && stroke.is_none() {
            return;
        }
        self.set_paint(fill.map(Fill::mean), stroke, figure.miter_limit());
        if let Some(Fill::Gradient(gradient)) = fill {
            let shading = self.shading(gradient);
            self.out.raw("q ");
            self.path(figure).raw("W n /R").integer(shading.get()).raw(" sh Q\n");
            return self.figure(figure, None, stroke);
        }
        self.path(figure).raw(match (fill, stroke) {
            (Some(_), Some(_)) => "B\n",
            (Some(_), None) => "f\n",
            (None, _) => "S\n",
        });
    }

    fn text(&mut self, span: &Span) {
        self.span(span, None);
    }

    fn very_bold_text(&mut self, span: &Span) {
        self.span(span, Some(Stroke { color: span.color, width: span.extra_weight(), dashes: None }));
    }

    fn icon(&mut self, icon: &Icon, bounds: Rect) {
        self.image(Picture::Icon(icon.number), &icon.rgba, icon.width, bounds);
    }
}

fn unit(byte: u8) -> f32 {
    f32::from(byte) / 255.0
}

/// With four decimals, rounded up, so that a reader gets the byte back whether it rounds or truncates.
fn component(out: &mut Buffer, byte: u8) -> &mut Buffer {
    match byte {
        0 => out.raw("0 "),
        u8::MAX => out.raw("1 "),
        _ => out.char('.').raw(&itoa::Buffer::new().format(10_001 + u32::from(byte) * 10_000 / 255)[1..]).char(' '),
    }
}

/// As a chain of four curves.
fn ellipse(bounds: Rect) -> Vec<Point> {
    let (center, across, down) = (bounds.center(), bounds.width / 2.0, bounds.height / 2.0);
    let mut chain = vec![Point::new(center.x + across, center.y)];
    for (cos, sin) in [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)] {
        let at = |ahead: f64, aside: f64| {
            center.shifted(Point::new(across * (ahead * cos - aside * sin), down * (ahead * sin + aside * cos)))
        };
        chain.extend([at(1.0, KAPPA), at(KAPPA, 1.0), at(0.0, 1.0)]);
    }
    chain
}
