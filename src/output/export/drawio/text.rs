//! Labels. One plain line is plain text; all else is HTML that we write, with every character of the text escaped.

use super::style::Style;
use crate::measure::{Lettering, Typeface};
use crate::model::{Rgba, Script, Text, TextForm, TextMode};
use crate::output::buffer::Buffer;

/// As HTML, with its line breaks.
pub(super) fn escaped(text: &str) -> String {
    Buffer::default().xml(text).text.replace("&#10;", "<br>")
}

/// Gives the value of the cell, and adds the font to its style. The lines are justified in a room of this `width`.
/// A table keeps only its words.
pub(super) fn label(text: &Text, font: Lettering, color: Rgba, width: f64, style: &mut Style) -> String {
    if text.plain.is_empty() || color.alpha == 0 {
        return String::new();
    }
    style.word("fontFamily", family(font.face.typeface)).number("fontSize", font.size);
    style.color(["fontColor", "textOpacity"], color);
    if font.face.variant() > 0 {
        style.number("fontStyle", font.face.variant() as f64);
    }
    let plain = &text.plain;
    let keeps_its_blanks = !plain.contains("  ") && plain.trim() == plain;
    if text.changes.is_empty() && keeps_its_blanks && !plain.contains('\n') && !matches!(text.form, TextForm::Lines(_))
    {
        style.add("html=0");
        return plain.clone();
    }
    style.add("html=1");
    html(text, font, width)
}

fn family(typeface: Typeface) -> &'static str {
    match typeface {
        Typeface::Mono => "DejaVu Sans Mono,Menlo,Consolas,monospace",
        Typeface::Sans => "DejaVu Sans,Verdana,sans-serif",
        Typeface::Serif => "DejaVu Serif,Georgia,serif",
    }
}

fn html(text: &Text, font: Lettering, width: f64) -> String {
    let mut lines: Vec<Buffer> = Vec::new();
    let count = font.set(text, |run| {
        lines.resize_with(run.line + 1, Buffer::default);
        let mut css = Buffer::default();
        if let Some(color) = run.style.color {
            css.raw("color:").color(color.with_alpha(u8::MAX - run.style.transparency)).char(';');
        }
        if run.face.typeface != font.face.typeface {
            css.raw("font-family:").raw(family(run.face.typeface)).char(';');
        }
        if run.size != font.size {
            css.raw("font-size:").number(run.size).raw("px;");
        }
        css.raw(if run.style.overline { "text-decoration:overline;" } else { "" });
        let tags = [
            (run.face.bold && !font.face.bold, "b"),
            (run.face.italic && !font.face.italic, "i"),
            (run.style.underline, "u"),
            (run.style.struck_out, "s"),
            (run.style.script == Script::Lowered, "sub"),
            (run.style.script == Script::Raised, "sup"),
            (!css.text.is_empty(), "span"),
        ];
        let (out, tags) = (&mut lines[run.line], tags.iter().filter(|tag| tag.0).map(|tag| tag.1));
        for tag in tags.clone() {
            out.char('<').raw(tag).text_attribute("style", (tag == "span").then_some(&css.text)).char('>');
        }
        tags.rev().fold(out.xml(run.text), |out, tag| out.raw("</").raw(tag).char('>'));
    });
    lines.resize_with(count, Buffer::default);

    let mut out = Buffer::default();
    out.raw("<div style=\"white-space:pre;");
    if text.changes.iter().all(|(_, style)| style.font.is_none()) {
        out.raw("line-height:").number(font.line_height).raw("px;");
    }
    match text.form {
        TextForm::Block => out.raw("text-align:left"),
        TextForm::Lines(_) => out.raw("min-width:").number(width).raw("px"),
        TextForm::Centered | TextForm::Table(_) => out.raw("text-align:center"),
    };
    out.raw("\">");
    for (number, line) in lines.iter().enumerate() {
        let mode = if let TextForm::Lines(modes) = &text.form { modes.get(number) } else { None };
        let align = mode.map(|mode| match mode {
            TextMode::Left => "text-align:left",
            TextMode::Center => "text-align:center",
            TextMode::Right => "text-align:right",
        });
        out.raw("<div").text_attribute("style", align).char('>');
        out.raw(if line.text.is_empty() { "<br>" } else { &line.text }).raw("</div>");
    }
    out.text + "</div>"
}
