//! Sets text so that it fills its measured width, and can be searched and copied.

use skrifa::MetadataProvider;
use skrifa::bitmap::{BitmapData, Origin};
use skrifa::instance::Size;

use super::content::{Content, Picture};
use super::embed::UsedFont;
use crate::input::icons::read_png;
use crate::output::buffer::Buffer;
use crate::output::picture::canvas::{Span, Stroke};
use crate::output::picture::fonts::{self, FontId, Parsed};
use crate::output::picture::shaping::{self, Fit, Glyph, Stretch};
use crate::support::geometry::{Point, Rect};

const OUTLINE_MITER_LIMIT: f64 = 2.0;

impl Content {
    pub(super) fn span(&mut self, span: &Span, outline: Option<Stroke>) {
        if span.width < 0.01 && span.size < 0.01 {
            return;
        }
        if fonts::needs_no_shaping(span.text, span.face) {
            self.plain_span(span, outline);
            return;
        }
        self.missing = self.missing.or_else(|| fonts::first_missing(span.text, span.face));
        let shape = |stretch: &Stretch| {
            self.font(stretch.font).and_then(|font| shaping::shape(stretch, &font.shaper, font.units_per_em))
        };
        for (stretch, glyphs, part) in shaping::parts(span, shape) {
            if glyphs.and_then(|glyphs| self.shaped_span(&part, &stretch, &glyphs, outline)).is_none() {
                self.unembedded = self.unembedded.or(stretch.text.chars().next());
            }
        }
    }

    fn font(&mut self, id: FontId) -> Option<&mut UsedFont> {
        self.fonts.entry(id).or_insert_with(|| UsedFont::load(id)).as_mut()
    }

    fn begin_text(&mut self, span: &Span, font: FontId, size: f64, outline: Option<Stroke>) {
        self.set_paint(Some(span.color), outline, OUTLINE_MITER_LIMIT);
        self.out.raw(if outline.is_some() { "BT 2 Tr /F" } else { "BT 0 Tr /F" }).integer(font.0).char(' ');
        self.out.factor((size * 1000.0).round() / 1000.0).raw(" Tf ");
    }

    fn plain_span(&mut self, span: &Span, outline: Option<Stroke>) -> Option<()> {
        let (id, parsed) = (FontId::of(span.face), fonts::embedded(span.face));
        let (font, mut natural) = (self.font(id)?, 0.0);
        let mut codes = Vec::with_capacity(span.text.len());
        for character in span.text.chars() {
            let glyph = parsed.glyph(character).unwrap_or_default();
            natural += parsed.advance(glyph);
            let code = font.code(glyph);
            font.define(code, character.encode_utf8(&mut [0; 4]));
            codes.push(code);
        }
        let fit = Fit::new(span, natural);
        self.begin_text(span, id, fit.size, outline);
        self.out.number(natural * (fit.pace - fit.size) / codes.len() as f64).raw(" Tc ");
        show(&mut self.out, span.origin, &codes).raw("ET\n");
        Some(())
    }

    fn shaped_span(&mut self, span: &Span, stretch: &Stretch, glyphs: &[Glyph], outline: Option<Stroke>) -> Option<()> {
        let natural: f64 = glyphs.iter().map(|glyph| glyph.advance).sum();
        let (mut fit, mut pen) = (Fit::new(span, natural), span.origin);
        if shaping::has_joined_letters(span.text) {
            pen.x += natural * (fit.pace - fit.size) / 2.0;
            fit.pace = fit.size;
        }
        if !self.font(stretch.font)?.has_outlines {
            return self.pictures(stretch.font, glyphs, pen, fit);
        }

        self.begin_text(span, stretch.font, fit.size, outline);
        self.out.raw("0 Tc ");
        for cluster in glyphs.chunk_by(|a, b| a.cluster == b.cluster) {
            let (text, font) = (&span.text[cluster[0].cluster.clone()], self.font(stretch.font)?);
            let codes: Vec<u16> = cluster.iter().map(|glyph| font.code(glyph.id)).collect();
            let is_told_by_font = matches!(codes[..], [code] if font.stands_for(code, text));
            if !is_told_by_font {
                let bytes = text.encode_utf16().flat_map(u16::to_be_bytes);
                bytes.fold(self.out.raw("/Span <</ActualText <feff"), Buffer::hex).raw(">>> BDC ");
            }
            let start = pen;
            for (glyph, code) in cluster.iter().zip(codes) {
                show(
                    &mut self.out,
                    pen.shifted(Point::new(glyph.offset.x * fit.size, -glyph.offset.y * fit.size)),
                    &[code],
                );
                pen.x += glyph.advance * fit.size;
            }
            pen.x = start.x + cluster.iter().map(|glyph| glyph.advance * fit.pace).sum::<f64>();
            self.out.raw(if is_told_by_font { "" } else { "EMC " });
        }
        self.out.raw("ET\n");
        Some(())
    }

    /// Paints glyphs that the font holds as PNG files, as fonts of emoji do.
    fn pictures(&mut self, font: FontId, glyphs: &[Glyph], mut pen: Point, fit: Fit) -> Option<()> {
        let (bytes, index) = font.load()?;
        let strikes = Parsed::new((*bytes).as_ref(), index)?.font.bitmap_strikes();
        for glyph in glyphs.iter().filter(|glyph| glyph.advance > 0.0) {
            let picture = strikes.glyph_for_size(Size::unscaled(), glyph.id)?;
            let BitmapData::Png(png) = picture.data else { return None };
            let ((width, height, rgba), pixel) = (read_png(png).ok()?, fit.size / f64::from(picture.ppem_y.max(1.0)));
            let below_top = if picture.placement_origin == Origin::BottomLeft { f64::from(height) } else { 0.0 };
            let x = pen.x + f64::from(picture.inner_bearing_x) * pixel;
            let y = pen.y - (f64::from(picture.inner_bearing_y) + below_top) * pixel;
            let bounds = Rect::new(x, y, f64::from(width) * pixel, f64::from(height) * pixel);
            self.image(Picture::Glyph(font, glyph.id), &rgba, width, bounds);
            pen.x += glyph.advance * fit.pace;
        }
        Some(())
    }
}

/// The page's y grows downwards, so the text is turned over again.
fn show<'a>(out: &'a mut Buffer, origin: Point, codes: &[u16]) -> &'a mut Buffer {
    out.raw("1 0 0 -1 ").operands(&[origin.x, origin.y]).raw("Tm <");
    codes.iter().flat_map(|code| code.to_be_bytes()).fold(out, Buffer::hex).raw("> Tj ")
}
