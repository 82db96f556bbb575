//! Lists of attributes, which leave out what is the default anyway.

use super::Dot;
use super::text::{self, font_name};
use crate::measure::Lettering;
use crate::model::{Band, LineStyle, Opacity, Paint, Rgb, Rgba, Tags};
use crate::output::buffer::Buffer;

pub(super) const POINTS_PER_INCH: f64 = 72.0;
pub(super) const BLACK: &str = "\"#000000\"";

/// The values that a `node` or an `edge` statement has made the defaults, as they were written.
#[derive(Default)]
pub(super) struct Defaults {
    values: Vec<(&'static str, String)>,
    is_being_declared: bool,
}

impl Dot<'_> {
    /// Starts an attribute.
    pub(super) fn key(&mut self, name: &str) -> &mut Buffer {
        let separator = if self.out.text.ends_with('[') { "" } else { " " };
        self.out.raw(separator).raw(name).char('=')
    }

    /// An attribute that every item of its kind has to give, since another may have made its value the default.
    /// Otherwise the default is `graphviz`, as it would be written.
    pub(super) fn style(&mut self, name: &'static str, graphviz: &str, write: impl FnOnce(&mut Buffer) -> &mut Buffer) {
        let (before, start) = (self.out.text.len(), self.key(name).text.len());
        let value = &write(&mut self.out).text[start..];
        let declared = self.defaults.values.iter().find(|(known, _)| *known == name);
        if value == declared.map_or(graphviz, |(_, value)| value) {
            self.out.text.truncate(before);
        } else if self.defaults.is_being_declared {
            self.defaults.values.push((name, value.to_owned()));
        }
    }

    /// Makes the styles that `write` gives the defaults of a `kind` of item.
    pub(super) fn declare(&mut self, kind: &str, write: impl FnOnce(&mut Self)) {
        let start = self.out.text.len();
        self.defaults = Defaults { values: Vec::new(), is_being_declared: true };
        self.out.raw("  ").raw(kind).raw(" [");
        write(self);
        self.end_list();
        self.defaults.is_being_declared = false;
        if self.defaults.values.is_empty() {
            self.out.text.truncate(start);
        }
    }

    pub(super) fn end_list(&mut self) {
        if self.out.text.ends_with(" [") {
            self.out.text.truncate(self.out.text.len() - 2);
            self.out.char('\n');
        } else {
            self.out.raw("]\n");
        }
    }

    pub(super) fn font(&mut self, font: Lettering, color: Rgba) {
        self.style("fontname", "", |out| font_name(out.char('"'), font).char('"'));
        self.style("fontsize", "14", |out| out.number(font.size));
        self.style("fontcolor", BLACK, |out| quoted_color(out, color));
    }

    /// `tooltip` holds where the tags have none.
    pub(super) fn tags(&mut self, tags: Option<&Tags>, tooltip: &str) {
        let field = |get: fn(&Tags) -> &Option<String>| tags.and_then(|tags| get(tags).as_deref());
        let words = [
            ("id", field(|tags| &tags.id)),
            ("class", field(|tags| &tags.class)),
            ("URL", tags.and_then(Tags::safe_link)),
            ("target", field(|tags| &tags.target)),
        ];
        for (key, word) in words {
            word.into_iter().for_each(|word| text::word(self.key(key), word));
        }
        let tooltip = field(|tags| &tags.tooltip).unwrap_or(tooltip);
        if !tooltip.is_empty() {
            text::tooltip(self.key("tooltip"), tooltip);
        }
    }

    pub(super) fn gradient_angle(&mut self, paint: Option<&Paint>) {
        if let Some(&Paint::Gradient { angle, .. }) = paint
            && angle != 0.0
        {
            self.key("gradientangle").number(angle);
        }
    }
}

pub(super) fn inches(out: &mut Buffer, pixels: f64) -> &mut Buffer {
    out.factor((pixels / POINTS_PER_INCH * 1e5).round() / 1e5)
}

/// The colour that gives a line this `opacity` from a pen of this width.
pub(super) fn pen_color(rgb: Rgb, opacity: u8, pen_width: f64) -> Rgba {
    let share = Opacity::share_for(pen_width);
    let was_opaque = share == 0.0 || f64::from(opacity) >= (255.0 * share).round();
    Rgba { rgb, alpha: if was_opaque { u8::MAX } else { (f64::from(opacity) / share).round() as u8 } }
}

pub(super) fn quoted_color(out: &mut Buffer, color: Rgba) -> &mut Buffer {
    out.char('"').color(color).char('"')
}

pub(super) fn color_list<'a>(out: &'a mut Buffer, paint: &Paint) -> &'a mut Buffer {
    match *paint {
        Paint::Plain(color) => out.color(color),
        Paint::Gradient { colors: [first, second], step: None, .. } => out.color(first).char(':').color(second),
        Paint::Gradient { colors: [first, second], step: Some(step), .. } => {
            bands(out, &[(first, step), (second, 1.0 - step)])
        }
        Paint::Stripes(ref list) | Paint::Wedges(ref list) => bands(out, list),
    }
}

/// The last takes the rest, so that rounding cannot make the shares add up to more than 1.
pub(super) fn bands<'a>(out: &'a mut Buffer, bands: &[Band]) -> &'a mut Buffer {
    for (index, &(color, share)) in bands.iter().enumerate() {
        out.color(color);
        if index + 1 < bands.len() {
            out.char(';').factor((share * 1e5).floor() / 1e5).char(':');
        }
    }
    out
}

/// The words that are there, as the value of `style`.
pub(super) fn style_words<'a, const N: usize>(out: &'a mut Buffer, words: [Option<&str>; N]) -> &'a mut Buffer {
    out.char('"');
    for (index, word) in words.into_iter().flatten().enumerate() {
        out.raw(if index == 0 { "" } else { "," }).raw(word);
    }
    out.char('"')
}

pub(super) fn pattern(style: LineStyle) -> Option<&'static str> {
    match style {
        LineStyle::Dashed => Some("dashed"),
        LineStyle::Dotted => Some("dotted"),
        _ => None,
    }
}
