//! Text that needs shaping, or is very large or very bold, through usvg and resvg.

use std::io;

use tiny_skia::{Pixmap, Transform};

use crate::measure::Typeface;
use crate::output::picture::canvas::Span;
use crate::output::picture::fonts::{FontId, Parsed};
use crate::output::picture::shaping::{self, Fit, Glyph, Stretch};
use crate::output::picture::svg::Svg;
use crate::support::geometry::{Point, Rect, Size};

/// The span is in the pixmap's pixels. usvg shapes a whole line by one script, and gives up on a second font that
/// makes another number of glyphs of it, so it gets one stretch at a time.
pub(super) fn draw(span: &Span, is_very_bold: bool, pixmap: &mut Pixmap) -> io::Result<()> {
    let mut parts = shaping::parts(span, shape);
    if span.face.typeface != Typeface::Mono && shaping::has_joined_letters(span.text) {
        // As in our SVG, such a line is not widened to its room.
        let natural: f64 = parts.iter().flat_map(|(_, glyphs, _)| glyphs).map(advance).sum();
        parts = shaping::parts(&centred(span, span.width.min(natural * span.size)), shape);
    }
    for (stretch, glyphs, part) in parts {
        let unspaced = glyphs.filter(|_| stretch.right_to_left || shaping::has_joined_letters(part.text));
        let set = |svg: &mut Svg| match &unspaced {
            Some(glyphs) => svg.set_text(&letters(&part, glyphs), false),
            None => svg.set_text(&part, true),
        };
        let mut svg = Svg::default();
        svg.open(Size::new(1.0, 1.0), Rect::new(0.0, 0.0, 1.0, 1.0));
        if is_very_bold {
            svg.outlined(span, set)
        } else {
            set(&mut svg)
        }
        let resolvers = usvg::Resolvers { font: &OneFont(stretch.font), ..Default::default() };
        let tree = usvg::Tree::from_str(&svg.out.raw("</svg>").text, &usvg::Options::default(), &resolvers);
        resvg::render(&tree.map_err(io::Error::other)?, Transform::identity(), &mut pixmap.as_mut());
    }
    Ok(())
}

fn advance<'a>(glyphs: impl IntoIterator<Item = &'a Glyph>) -> f64 {
    glyphs.into_iter().map(|glyph| glyph.advance).sum()
}

fn centred<'a>(span: &Span<'a>, width: f64) -> Span<'a> {
    Span { origin: span.origin.shifted(Point::new((span.width - width) / 2.0, 0.0)), width, ..*span }
}

/// The part at a size that fits, and without the blanks at its ends, which usvg would set as if it ran left to right.
fn letters<'a>(part: &Span<'a>, glyphs: &[Glyph]) -> Span<'a> {
    let size = Fit::new(part, advance(glyphs)).size.min(part.size);
    let is_blank = |glyph: &&Glyph| part.text[glyph.cluster.clone()].trim().is_empty();
    let (left, right) =
        (advance(glyphs.iter().take_while(is_blank)), advance(glyphs.iter().rev().take_while(is_blank)));
    let origin = part.origin.shifted(Point::new((left - right) * size / 2.0, 0.0));
    Span { text: part.text.trim(), origin, size, ..*part }
}

fn shape(stretch: &Stretch) -> Option<Vec<Glyph>> {
    let (bytes, index) = stretch.font.load()?;
    let units_per_em = Parsed::new((*bytes).as_ref(), index)?.units_per_em;
    shaping::shape(stretch, &harfrust::Font::new(bytes, index)?, units_per_em)
}

struct OneFont(FontId);

impl usvg::FontResolver for OneFont {
    fn select_font(&self, _: &usvg::Font) -> Option<usvg::FontKey> {
        Some(key(self.0))
    }

    fn select_fallback(&self, character: char, _: &usvg::Font, used: &[usvg::FontKey]) -> Option<usvg::FontKey> {
        fallback(character, used)
    }

    fn load(&self, key: usvg::FontKey) -> Option<usvg::FontData> {
        load(key)
    }
}

pub(super) fn key(font: FontId) -> usvg::FontKey {
    usvg::FontKey(font.0 as u64)
}

pub(super) fn fallback(character: char, used: &[usvg::FontKey]) -> Option<usvg::FontKey> {
    FontId::fallback(character).map(key).filter(|key| !used.contains(key))
}

pub(super) fn load(key: usvg::FontKey) -> Option<usvg::FontData> {
    FontId(key.0 as usize).load().map(|(data, index)| usvg::FontData { data, index })
}
