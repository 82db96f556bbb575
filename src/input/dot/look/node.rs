//! The look of a node.

use std::sync::Arc;

use super::shapes::{Form, Kind};
use super::style::Style;
use super::{Context, links};
use crate::input::dot::attributes::{Attributes, POINTS_PER_INCH, flag, leading_number};
use crate::input::dot::color::{BLACK, CLEAR, Colors, LIGHT_GREY};
use crate::input::dot::font::NamedFont;
use crate::input::dot::label::{self, Names, Source};
use crate::model::keywords::ICON_PLACES;
use crate::model::settings::{Alignment, Orientation};
use crate::model::{Corners, Node, NodeLook, Opacity, Paint, Rgba, Sizing, Text, Trim};
use crate::support::geometry::Size;

const USUAL_SIZE: Size = Size::new(0.75 * POINTS_PER_INCH, 0.5 * POINTS_PER_INCH);
const POINT_SIZE: f64 = 0.05 * POINTS_PER_INCH;
const MOST_INCHES: f64 = 10_000.0;

/// `node` has its title, and GDL's default look.
pub(in crate::input::dot) fn node(attributes: Attributes<'_>, context: Context<'_>, node: &mut Node) {
    let (form, style, font) = (Form::of(attributes), Style::of(attributes), NamedFont::of(attributes));
    let names = Names { graph: context.name, node: Some(&node.title), ..Names::default() };
    let source = Source { attributes, names, font };
    let margin = attributes.read("margin", "one or two numbers of inches", margin);
    let label = attributes.written("label");
    let text = match form.kind {
        Kind::Point => Text::default(),
        Kind::Record => {
            let is_upright = matches!(context.orientation, Orientation::TopToBottom | Orientation::BottomToTop);
            source.record(label, is_upright, margin.unwrap_or(Trim::USUAL_MARGIN))
        }
        _ => label.map_or_else(|| source.name(), |label| source.label(label)),
    };
    let mut trim = Trim {
        is_regular: form.is_regular,
        outlines: form.outlines.max(1),
        corners: if style.corners == Corners::Sharp { form.corners } else { style.corners },
        ornament: form.ornament,
        text_level: level(attributes).unwrap_or(Alignment::Center),
        outer_label: attributes.get("xlabel").map(|label| source.label(label)),
        ..Trim::default()
    };
    links::attach(links::tags(attributes, links::USUAL, Names { label: Some(&text.plain), ..names }), node);

    let look = &mut node.look;
    (look.shape, look.font, look.visible) = (form.shape, Some(font.drawn()), !style.is_invisible);
    let colors = Colors::of(attributes, "color");
    let pen = Colors::of(attributes, "pencolor").as_ref().or(colors.as_ref()).map_or(BLACK, Colors::first);
    let fill = Colors::of(attributes, "fillcolor").or(colors);
    let fill = match (form.kind, style.filling) {
        (Kind::Point, _) => fill.map_or(Paint::Plain(BLACK), |colors| style.paint(&colors)),
        (_, Some(_)) => fill.map_or(Paint::Plain(LIGHT_GREY), |colors| style.paint(&colors)),
        (_, None) => Paint::Plain(CLEAR),
    };
    trim.paint = color(look, attributes, style.thinned(pen), fill);
    (look.border_width, look.border_style) = (if form.outlines == 0 { 0.0 } else { style.pen_width }, style.line);

    // A bare table is the node to the eye, so edges should reach it.
    let is_bare_table = form.outlines == 0 && style.filling.is_none() && text.table().is_some();
    let is_snug = form.kind == Kind::Plain || is_bare_table;
    let has_own_margin = text.table().is_some_and(|table| table.fills_node);
    let default_margin = if is_snug { Size::default() } else { Trim::USUAL_MARGIN };
    let margin = margin.filter(|_| form.kind != Kind::Plain).unwrap_or(default_margin);
    look.margin = Some(if has_own_margin { Size::default() } else { margin });
    trim.least = least_size(attributes, form, is_snug);
    let is_fixed = |word: &str| flag(word).or_else(|| word.eq_ignore_ascii_case("shape").then_some(true));
    if attributes.read("fixedsize", "`true`, `false` or `shape`", is_fixed) == Some(true) && !is_snug {
        let rings = 2.0 * trim.ring_width(look.border_width);
        (look.width, look.height) = (Some(trim.least.width + rings), Some(trim.least.height + rings));
    }

    look.icon_file = attributes.text("image").or(attributes.text("shapefile")).map(Arc::from);
    trim.icon_fit = attributes.read("imagescale", label::FITS, label::icon_fit).unwrap_or(trim.icon_fit);
    trim.icon_place = attributes.keyword("imagepos", ICON_PLACES.0).unwrap_or(trim.icon_place);
    attributes.accept(&["colorscheme", "nojustify"]);
    (look.sizing, look.trim) = (Sizing::Fitted, trim.into());
    node.label = text;
}

/// Sets the colours of outline, fill and text. Returns the fill if it is more than one colour.
pub(super) fn color(look: &mut NodeLook, attributes: Attributes<'_>, pen: Rgba, fill: Paint) -> Option<Paint> {
    let (text, main) = (text_color(attributes), fill.mean());
    (look.color, look.border_color, look.text_color) = (main.rgb, pen.rgb, text.rgb);
    look.keeps_text_color = true;
    look.opacity = Opacity { fill: main.alpha, line: pen.alpha, text: text.alpha };
    Some(fill).filter(|fill| !matches!(fill, Paint::Plain(_)))
}

pub(super) fn text_color(attributes: Attributes<'_>) -> Rgba {
    Colors::of(attributes, "fontcolor").map_or(BLACK, |colors| colors.first())
}

/// `labelloc`, of which only the first letter counts.
pub(super) fn level(attributes: Attributes<'_>) -> Option<Alignment> {
    attributes.read("labelloc", "`t`, `c` or `b`", |word| match word.bytes().next()?.to_ascii_lowercase() {
        b't' => Some(Alignment::Top),
        b'c' => Some(Alignment::Center),
        b'b' => Some(Alignment::Bottom),
        _ => None,
    })
}

fn margin(text: &str) -> Option<Size> {
    let (across, rest) = leading_number(text)?;
    let down = leading_number(rest.trim_start_matches([',', ' '])).map_or(across, |(down, _)| down);
    let [width, height] = [across, down].map(|inches| inches.clamp(0.0, MOST_INCHES) * POINTS_PER_INCH);
    Some(Size::new(width, height))
}

fn least_size(attributes: Attributes<'_>, form: Form, is_snug: bool) -> Size {
    let length = |name| attributes.number(name, 0.01, MOST_INCHES).map(|inches| inches * POINTS_PER_INCH);
    let (width, height) = (length("width"), length("height"));
    let given = [width, height].into_iter().flatten();
    let square = |side: f64| Size::new(side, side);
    let usual = if is_snug { Size::default() } else { USUAL_SIZE };
    match form.kind {
        Kind::Plain => Size::default(),
        Kind::Point => square(given.reduce(f64::min).unwrap_or(POINT_SIZE)),
        _ if form.is_regular => square(given.reduce(f64::max).unwrap_or(usual.height)),
        _ => Size::new(width.unwrap_or(usual.width), height.unwrap_or(usual.height)),
    }
}
