//! From characters in reading order to glyphs from left to right.

use std::ops::Range;

use harfrust::{Buffer, Direction, ShapeOptions, ShaperFont};
use skrifa::GlyphId;
use unicode_bidi::{Level, ParagraphBidiInfo};
use unicode_script::{Script, UnicodeScript};
use unicode_width::UnicodeWidthChar;

use crate::measure::{Face, Typeface};
use crate::output::picture::canvas::Span;
use crate::output::picture::fonts::{self, FontId};
use crate::support::geometry::Point;

/// Glyphs grow by up to this much before they are spaced out, since readers take a wide gap for a blank.
const MOST_GROWTH: f64 = 1.12;
/// Arabic, the scripts of India and their like, whose letters would be torn apart by spacing.
const JOINING_SCRIPTS: Range<char> = '\u{600}'..'\u{1e00}';

/// How glyphs of some natural width are brought to the measured one.
#[derive(Clone, Copy)]
pub(super) struct Fit {
    pub size: f64,
    /// The length that an advance of 1 gets.
    #[cfg_attr(not(feature = "pdf"), allow(dead_code))]
    pub pace: f64,
}

impl Fit {
    pub fn new(span: &Span, natural: f64) -> Self {
        let pace = if natural > 0.0 { span.width / natural } else { span.size };
        Self { size: pace.min(span.size * MOST_GROWTH), pace }
    }
}

/// Text in one direction, one script and one font.
pub(super) struct Stretch<'a> {
    pub text: &'a str,
    pub font: FontId,
    pub right_to_left: bool,
}

/// Lengths are in units of the font size.
#[cfg_attr(not(feature = "pdf"), allow(dead_code))]
pub(super) struct Glyph {
    pub id: GlyphId,
    pub advance: f64,
    /// Upwards is positive.
    pub offset: Point,
    /// The text that it stands for, together with its neighbours of the same range.
    pub cluster: Range<usize>,
}

pub(super) fn has_joined_letters(text: &str) -> bool {
    text.contains(|character| JOINING_SCRIPTS.contains(&character))
}

/// The stretches of a span from left to right, each with its glyphs if it can be shaped, and with its share of the span.
pub(super) fn parts<'a>(
    span: &Span<'a>,
    mut shape: impl FnMut(&Stretch) -> Option<Vec<Glyph>>,
) -> Vec<(Stretch<'a>, Option<Vec<Glyph>>, Span<'a>)> {
    let measure = |stretch: Stretch<'a>| {
        let glyphs = shape(&stretch);
        // Text of fixed pitch keeps to its cells, and other text to one size throughout.
        let room = match &glyphs {
            Some(glyphs) if span.face.typeface != Typeface::Mono => glyphs.iter().map(|glyph| glyph.advance).sum(),
            _ => span.face.width(stretch.text),
        };
        (stretch, glyphs, room)
    };
    let shaped: Vec<_> = stretches(span.text, span.face).into_iter().map(measure).collect();
    let (mut origin, all_room) = (span.origin, shaped.iter().map(|(.., room)| room).sum::<f64>().max(f64::EPSILON));
    let place = |(stretch, glyphs, room): (Stretch<'a>, _, f64)| {
        let part = Span { text: stretch.text, origin, width: span.width * room / all_room, ..*span };
        origin.x += part.width;
        (stretch, glyphs, part)
    };
    shaped.into_iter().map(place).collect()
}

/// From left to right, by Unicode's bidirectional algorithm. A line as a whole runs left to right, as in SVG.
fn stretches(text: &str, face: Face) -> Vec<Stretch<'_>> {
    let own = FontId::of(face);
    let font_of = |character| match fonts::embedded(face).glyph(character) {
        Some(_) => own,
        None => FontId::fallback(character).unwrap_or(own),
    };
    let (levels, runs) = ParagraphBidiInfo::new(text, Some(Level::ltr())).visual_runs(0..text.len());
    let mut stretches = Vec::new();
    for run in runs {
        let (right_to_left, first_of_run, mut rest) = (levels[run.start].is_rtl(), stretches.len(), &text[run]);
        while let Some(first) = rest.chars().next() {
            let font = font_of(first);
            // A shaper follows the rules of one script, so Arabic after Hebrew would stay unjoined.
            let mut script = None;
            let mut keeps_script = |next: char| match next.script() {
                Script::Common | Script::Inherited | Script::Unknown => true,
                own => *script.get_or_insert(own) == own || !right_to_left,
            };
            let after = rest.trim_start_matches(|next: char| {
                next.width() == Some(0) || (font_of(next) == font && keeps_script(next))
            });
            stretches.push(Stretch { text: &rest[..rest.len() - after.len()], font, right_to_left });
            rest = after;
        }
        if right_to_left {
            stretches[first_of_run..].reverse();
        }
    }
    stretches
}

pub(super) fn shape(stretch: &Stretch, font: &harfrust::Font, units_per_em: f64) -> Option<Vec<Glyph>> {
    let mut buffer = Buffer::new();
    buffer.push_str(stretch.text);
    buffer.set_direction(if stretch.right_to_left { Direction::RightToLeft } else { Direction::LeftToRight });
    buffer.guess_segment_properties();
    harfrust::shape(&ShaperFont::new(font), &mut buffer, ShapeOptions::new()).ok()?;

    let mut starts: Vec<usize> = buffer.glyph_infos().iter().map(|info| info.cluster as usize).collect();
    starts.sort_unstable();
    let end_of = |start| starts.get(starts.partition_point(|&other| other <= start)).copied();
    let in_ems = |units: i32| f64::from(units) / units_per_em;
    let glyphs = buffer.glyph_infos().iter().zip(buffer.glyph_positions()).map(|(info, place)| Glyph {
        id: GlyphId::new(info.glyph_id),
        advance: in_ems(place.x_advance),
        offset: Point::new(in_ems(place.x_offset), in_ems(place.y_offset)),
        cluster: info.cluster as usize..end_of(info.cluster as usize).unwrap_or(stretch.text.len()),
    });
    Some(glyphs.collect())
}
