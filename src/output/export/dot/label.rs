//! Labels of every kind: text, records and tables.

use super::Dot;
use super::attributes::{color_list, pattern, style_words};
use super::text::{self, Quoted, has_markup, side};
use crate::model::keywords::ICON_FITS;
use crate::model::settings::Alignment;
use crate::model::{Cell, Content, LineStyle, Paint, Table, Text, TextMode};
use crate::output::buffer::Buffer;

const FIELD_MARKS: [char; 5] = ['{', '|', '}', '<', '>'];

impl Dot<'_> {
    pub(super) fn label(&mut self, key: &str, label: &Text) {
        let out = self.key(key);
        match label.table() {
            Some(table) if table.fills_node => record(out, table),
            Some(table) => html_table(out, table),
            None if has_markup(label) => {
                text::html(out.char('<'), label);
                out.char('>');
            }
            None => {
                let mut quoted = Quoted::open(out);
                quoted.lines(label, &[]);
                quoted.close();
            }
        }
    }
}

#[derive(Clone, Copy)]
enum Visit<'a> {
    Enter { cell: &'a Cell, depth: usize, before: Option<&'a Cell> },
    Leave { cell: &'a Cell, depth: usize },
}

/// The cells in reading order, each entered before its members and left after them.
fn visits(table: &Table) -> impl Iterator<Item = Visit<'_>> {
    let mut members = vec![Vec::new(); table.cells.len()];
    for (index, cell) in table.cells.iter().enumerate() {
        cell.parent.into_iter().for_each(|parent| members[parent as usize].push(index));
    }
    let mut pending = vec![(0, Visit::Enter { cell: &table.cells[0], depth: 0, before: None })];
    std::iter::from_fn(move || {
        let (index, visit) = pending.pop()?;
        if let Visit::Enter { cell, depth, .. } = visit {
            pending.push((index, Visit::Leave { cell, depth }));
            for (place, &member) in members[index].iter().enumerate().rev() {
                let before = place.checked_sub(1).map(|place| &table.cells[members[index][place]]);
                pending.push((member, Visit::Enter { cell: &table.cells[member], depth: depth + 1, before }));
            }
        }
        Some(visit)
    })
}

/// What parts a field from the one before it, or opens or closes a group.
fn record_marks(visit: Visit) -> [&'static str; 2] {
    let is_group = |cell: &Cell, depth| depth > 0 && matches!(cell.content, Content::Grid { .. });
    match visit {
        Visit::Enter { cell, depth, before } => {
            [if before.is_some() { "|" } else { "" }, if is_group(cell, depth) { "{" } else { "" }]
        }
        Visit::Leave { cell, depth } => [if is_group(cell, depth) { "}" } else { "" }, ""],
    }
}

fn record(out: &mut Buffer, table: &Table) {
    fn field(visit: Visit<'_>) -> Option<(&Text, Option<&str>)> {
        match visit {
            Visit::Enter { cell: Cell { content: Content::Text(text), port, .. }, .. } => Some((text, port.as_deref())),
            _ => None,
        }
    }
    if visits(table).filter_map(field).any(|(text, _)| has_markup(text)) {
        out.char('<');
        for visit in visits(table) {
            record_marks(visit).into_iter().fold(&mut *out, Buffer::raw);
            field(visit).into_iter().for_each(|(text, _)| text::html(out, text));
        }
        out.char('>');
        return;
    }
    let mut quoted = Quoted::open(out);
    for visit in visits(table) {
        record_marks(visit).into_iter().for_each(|mark| quoted.raw(mark));
        let Some((text, port)) = field(visit) else { continue };
        if let Some(port) = port {
            quoted.raw("<");
            quoted.lines(&Text::new(port.to_owned()), &FIELD_MARKS);
            quoted.raw(">");
        }
        // Graphviz drops blanks at the ends of a field, and counts several as one.
        let loses_blanks = text.plain.starts_with(' ') || text.plain.ends_with(' ') || text.plain.contains("  ");
        quoted.lines(text, &[&FIELD_MARKS[..], if loses_blanks { &[' '] } else { &[] }].concat());
    }
    quoted.close();
}

/// Tables and their cells take turns from the outside in.
fn html_table(out: &mut Buffer, table: &Table) {
    out.char('<');
    for visit in visits(table) {
        match visit {
            Visit::Enter { cell, depth, .. } if depth.is_multiple_of(2) => match cell.content {
                Content::Grid { spacing, .. } => {
                    _ = cell_attributes(out.raw("<table"), cell).attribute("cellspacing", spacing).raw("><tr>")
                }
                _ => content(out, cell),
            },
            Visit::Leave { cell, depth } if depth.is_multiple_of(2) => {
                if matches!(cell.content, Content::Grid { .. }) {
                    // A row must have a cell.
                    out.raw(if out.text.ends_with("<tr>") { "<td></td></tr></table>" } else { "</tr></table>" });
                }
            }
            Visit::Enter { cell, before, .. } => {
                out.raw(match before {
                    Some(before) if before.start[1] != cell.start[1] && before.rules[1] => "</tr><hr/><tr>",
                    Some(before) if before.start[1] != cell.start[1] => "</tr><tr>",
                    Some(before) if before.rules[0] => "<vr/>",
                    _ => "",
                });
                cell_attributes(out.raw("<td"), cell).attribute("cellpadding", cell.padding.width);
                for (name, span) in ["colspan", "rowspan"].into_iter().zip(cell.span).filter(|&(_, span)| span > 1) {
                    out.attribute(name, span.into());
                }
                content(out.char('>'), cell);
            }
            Visit::Leave { .. } => _ = out.raw("</td>"),
        }
    }
    out.char('>');
}

fn content(out: &mut Buffer, cell: &Cell) {
    match &cell.content {
        Content::Text(text) => text::html(out, text),
        Content::Image { file, fit } => {
            _ = out.raw("<img src=\"").xml(file).raw("\" scale=\"").raw(ICON_FITS.name(*fit)).raw("\"/>")
        }
        Content::Grid { .. } => {}
    }
}

/// What `table` and `td` have in common.
fn cell_attributes<'a>(out: &'a mut Buffer, cell: &Cell) -> &'a mut Buffer {
    let border = cell.border;
    out.attribute("border", border.width).text_attribute("port", cell.port.as_deref());
    border.color.into_iter().fold(&mut *out, |out, color| out.color_attribute("color", color));
    if border.sides != [true; 4] {
        let sides = "trbl".chars().zip(border.sides).filter_map(|(letter, is_drawn)| is_drawn.then_some(letter));
        out.text_attribute("sides", Some(&sides.collect::<String>()));
    }
    if let Some(paint) = &cell.fill {
        color_list(out.raw(" bgcolor=\""), paint).char('"');
    }
    let mut radial = None;
    if let Some(Paint::Gradient { angle, is_radial, .. }) = cell.fill {
        out.attribute("gradientangle", angle.rem_euclid(360.0).floor());
        radial = is_radial.then_some("radial");
    }
    let line = if border.style == LineStyle::Invisible { Some("invis") } else { pattern(border.style) };
    let words = [border.is_rounded.then_some("rounded"), radial, line];
    if words != [None; 3] {
        style_words(out.raw(" style="), words);
    }
    for (name, length) in
        [("width", cell.least.width), ("height", cell.least.height)].into_iter().filter(|side| side.1 > 0.0)
    {
        out.attribute(name, length);
    }
    let align =
        if cell.spreads_lines { Some("text") } else { (cell.align != TextMode::Center).then(|| side(cell.align)) };
    let level = match cell.level {
        Alignment::Top => Some("top"),
        Alignment::Center => None,
        Alignment::Bottom => Some("bottom"),
    };
    out.text_attribute("fixedsize", cell.is_fixed.then_some("true"))
        .text_attribute("align", align)
        .text_attribute("valign", level);
    if let Some(tags) = &cell.tags {
        out.text_attribute("href", tags.safe_link()).text_attribute("target", tags.target.as_deref());
        out.text_attribute("id", tags.id.as_deref()).text_attribute("tooltip", tags.tooltip.as_deref());
    }
    out
}
