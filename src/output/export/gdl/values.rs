//! Strings and markup as GDL spells them.

use super::palette::Palette;
use crate::model::{Text, TextStyle, Weight};
use crate::output::buffer::Buffer;

pub(super) fn string<'a>(out: &'a mut Buffer, text: &str) -> &'a mut Buffer {
    escape(out.char('"'), text).char('"')
}

fn escape<'a>(out: &'a mut Buffer, text: &str) -> &'a mut Buffer {
    text.chars().fold(out, |out, character| match character {
        '"' | '\\' => out.char('\\').char(character),
        '\n' => out.raw("\\n"),
        _ if character.is_control() => out.octal_escape(character as u8),
        _ => out.char(character),
    })
}

pub(super) fn text(out: &mut Buffer, text: &Text, palette: &Palette) {
    let (mut start, mut style) = (0, TextStyle::default());
    out.char('"');
    for &(at, next) in &text.changes {
        escape(out, &text.plain[start..at as usize]);
        let ends = (style.underline && !next.underline) || (style.italic && !next.italic);
        if ends || (style.weight != Weight::Regular && next.weight == Weight::Regular) {
            out.raw("\\fn");
            style = TextStyle { color: style.color, ..TextStyle::default() };
        }
        let weight = if next.weight == Weight::VeryBold { "\\fB" } else { "\\fb" };
        let codes = [
            (next.weight != style.weight, weight),
            (next.italic != style.italic, "\\fI"),
            (next.underline != style.underline, "\\fu"),
        ];
        out.text.extend(codes.iter().filter(|(changed, _)| *changed).map(|(_, code)| *code));
        if next.color != style.color {
            match next.color.and_then(|color| palette.slot(color)) {
                Some(slot) => out.raw("\\f").integer(slot / 10).integer(slot % 10),
                // What is no entry of the palette gives the label's own colour.
                None => out.raw("\\f__"),
            };
        }
        (start, style) = (at as usize, next);
    }
    escape(out, &text.plain[start..]).char('"');
}
