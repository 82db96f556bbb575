//! The look of the whole graph, and of a cluster.

use super::node::{color, level, text_color};
use super::style::Style;
use super::{Context, links};
use crate::input::dot::attributes::Attributes;
use crate::input::dot::color::{BLACK, CLEAR, Colors, LIGHT_GREY};
use crate::input::dot::font::NamedFont;
use crate::input::dot::label::{Names, Source};
use crate::model::settings::Alignment;
use crate::model::{Caption, Graph, Node, Sizing, Text, TextMode, Trim};
use crate::support::diagnostic::Diagnostic;
use crate::support::geometry::Size;

/// The `margin` of a cluster that the layout's own padding stands for, in points.
const USUAL_CLUSTER_MARGIN: f64 = 8.0;

/// Called first, on a graph without items.
pub(in crate::input::dot) fn graph(context: Context<'_>, graph: &mut Graph) {
    let (attributes, look) = (context.graph, &mut graph.look);
    let (font, names) = (NamedFont::of(attributes), Names { graph: context.name, ..Names::default() });
    let text = label(Source { attributes, names, font });
    look.tags = links::shared(links::tags(attributes, links::USUAL, Names { label: Some(&text.plain), ..names }));
    let (color, align) = (text_color(attributes), justification(attributes));
    let is_above = level(attributes) == Some(Alignment::Top);
    look.caption = (!text.is_empty()).then(|| Caption { text, font: Some(font.drawn()), color, is_above, align });

    if let Some(colors) = Colors::of(attributes, "bgcolor") {
        (look.background, look.background_opacity) = (colors.first().rgb, colors.first().alpha);
        if let Some(attribute) = attributes.get("bgcolor").filter(|_| colors.all().len() > 1) {
            let warning = Diagnostic::warning("the background takes only the first colour of a gradient");
            attributes.warn(attribute, warning.with_hint("a cluster round everything can have the gradient"));
        }
    }
    // These are only defaults for clusters, or choices that our pictures do not need.
    attributes.accept(&["style", "color", "fillcolor", "pencolor", "penwidth", "peripheries", "gradientangle"]);
    attributes.accept(&["colorscheme", "nojustify", "fontnames", "fontpath", "forcelabels", "truecolor"]);
}

/// `frame` has its title, and GDL's default look.
pub(in crate::input::dot) fn cluster(attributes: Attributes<'_>, _: Context<'_>, frame: &mut Node) {
    let (style, font) = (Style::of(attributes), NamedFont::of(attributes));
    let names = Names { graph: &frame.title, ..Names::default() };
    let text = label(Source { attributes, names, font });
    links::attach(links::tags(attributes, links::USUAL, Names { label: Some(&text.plain), ..names }), frame);

    let look = &mut frame.look;
    (look.font, look.visible, look.text_mode) = (Some(font.drawn()), !style.is_invisible, justification(attributes));
    let [both, pen, fill, ground] = ["color", "pencolor", "fillcolor", "bgcolor"].map(|n| Colors::of(attributes, n));
    let pen = pen.as_ref().or(both.as_ref()).map_or(BLACK, Colors::first);
    let fill = match style.filling {
        Some(_) => fill.or(both).or(ground).unwrap_or_else(|| Colors::one(LIGHT_GREY)),
        None => ground.unwrap_or_else(|| Colors::one(CLEAR)),
    };
    let paint = color(look, attributes, style.thinned(pen), style.paint(&fill));
    let is_outlined = attributes.number("peripheries", 0.0, 1.0).is_none_or(|count| count >= 1.0);
    (look.border_width, look.border_style) = (if is_outlined { style.pen_width } else { 0.0 }, style.line);
    let extra = attributes.number("margin", USUAL_CLUSTER_MARGIN, 10_000.0).map(|all| all - USUAL_CLUSTER_MARGIN);
    look.margin = extra.map(|extra| Size::new(extra, extra));
    (look.sizing, look.trim) = (Sizing::Fitted, Trim { corners: style.corners, paint, ..Trim::default() }.into());

    let is_below = level(attributes) == Some(Alignment::Bottom) && !text.is_empty();
    if let Some(attribute) = attributes.get("labelloc").filter(|_| is_below) {
        attributes.warn(attribute, Diagnostic::warning("the label of a cluster stands at its top, not at its bottom"));
    }
    attributes.accept(&["colorscheme", "nojustify"]);
    frame.label = text;
}

fn label(source: Source<'_>) -> Text {
    source.attributes.get("label").map(|label| source.label(label)).unwrap_or_default()
}

/// `labeljust`, of which only the first letter counts.
fn justification(attributes: Attributes<'_>) -> TextMode {
    match attributes.text("labeljust").and_then(|word| word.bytes().next()) {
        Some(b'l' | b'L') => TextMode::Left,
        Some(b'r' | b'R') => TextMode::Right,
        _ => TextMode::Center,
    }
}
