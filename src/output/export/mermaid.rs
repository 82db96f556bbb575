//! A Mermaid flowchart: the visible graph with its looks, for Mermaid to lay out anew.
//!
//! Ids are made up, since a title may be a keyword such as `end`. Only unusual looks are written, so that a plain graph
//! follows the theme of the page that shows it.

use std::collections::BTreeMap;
use std::io::{self, Write};

use super::coverage::Coverage;
use super::nesting::{self, Step};
use crate::input::gdl::attributes::link_in;
use crate::model::settings::{EdgeStyle, End, Orientation};
use crate::model::{Arrow, Corners, Edge, EdgeLook, Graph, HeadForm, LineStyle, Node, NodeLook, Rgb};
use crate::output::buffer::Buffer;
use crate::output::info::percent_encoded;
use crate::support::diagnostic::Diagnostic;
use crate::support::shape::Shape;

/// Mermaid refuses more, unless the page that shows the chart raises its `maxEdges` and `maxTextSize`.
const MOST_EDGES: usize = 500;
const MOST_CHARACTERS: usize = 50_000;
/// Mermaid cuts a longer `minlen` to this.
const LONGEST_EDGE: u32 = 10;

#[rustfmt::skip]
pub(crate) const COVERAGE: Coverage = Coverage {
    has_geometry: false,
    has_edge_kinds: false,
    graph: |name, _| matches!(name,
        "orientation" | "splines" | "manhattan_edges" | "smanhattan_edges"
        | "display_edge_labels" | "dirty_edge_labels" | "directed" | "label"
    ),
    node: |name, node| match name {
        "label" | "color" | "textcolor" | "bordercolor" | "borderwidth" | "invisible"
        | "fill_opacity" | "line_opacity" | "text_opacity" => true,
        "title" => node.label.plain.contains(&node.title),
        "shape" => node.look.shape.classic() != Shape::Triangle,
        "borderstyle" => node.look.border_style.strands() == 1,
        "peripheries" => brackets(&node.look)[0] == "(((" && node.look.trim.outlines == 2,
        "corners" => brackets(&node.look)[0] == "(",
        "figure" => node.look.shape == Shape::Cylinder,
        "href" => true,
        "info3" => node.info.as_ref().is_none_or(|info| info[2].is_empty() || link_in(&info[2].plain).is_some()),
        _ => false,
    },
    edge: |name, edge| match name {
        "label" => edge.label_shown,
        "thickness" | "color" | "line_opacity" => true,
        "linestyle" => edge.look.line_style.strands() == 1,
        "arrowstyle" | "backarrowstyle" | "head_figure" => has_exact_heads(&edge.look),
        "arrowsize" => edge.look.arrow.heads.is_empty(),
        "backarrowsize" => edge.look.back_arrow.size == edge.look.arrow.size,
        "minlen" => (1..=LONGEST_EDGE).contains(&edge.min_length),
        _ => false,
    },
};

pub(crate) fn write(graph: &Graph, sink: &mut dyn Write) -> io::Result<Vec<Diagnostic>> {
    let out = &mut Buffer::new();
    header(out, graph);
    for (step, depth) in nesting::steps(graph) {
        out.raw(nesting::indent(depth));
        match step {
            Step::Node(index) => {
                let (node, [open, close]) = (&graph.nodes[index], brackets(&graph.nodes[index].look));
                text(id(out, End::Node(index as u32)).raw(open), &node.label.plain).raw(close)
            }
            Step::Open(index) => {
                let label = if graph.look.subgraph_labels { &*graph.subgraphs[index].node.label.plain } else { "" };
                text(id(out.raw("subgraph "), End::Frame(index as u32)).char('['), label).char(']')
            }
            Step::Close => out.raw("end"),
        }
        .char('\n');
    }
    graph.edges.iter().for_each(|edge| link(out, edge));
    styles(out, graph);
    for (end, address) in graph.items().filter_map(|(end, node)| Some((end, node.link()?))) {
        id(out.raw("  click "), end).raw(" href \"").raw(&percent_encoded(address).replace(';', "%3B")).raw("\"\n");
    }
    let mut warnings = graph.link_warnings();
    warnings.extend(too_large(graph.edges.len(), out.text.encode_utf16().count()));
    out.flush(sink)?;
    Ok(warnings)
}

fn too_large(edges: usize, characters: usize) -> Option<Diagnostic> {
    (edges > MOST_EDGES || characters > MOST_CHARACTERS).then(|| {
        Diagnostic::warning(format!("Mermaid refuses more than {MOST_EDGES} edges or {MOST_CHARACTERS} characters"))
            .with_hint(format!(
                "this chart has {edges} and {characters}; raise its `maxEdges` and `maxTextSize`, or cut with --root"
            ))
    })
}

fn header(out: &mut Buffer, graph: &Graph) {
    let curve = match graph.settings.edge_style() {
        EdgeStyle::Orthogonal => Some("step"),
        EdgeStyle::Polyline | EdgeStyle::Spline => None,
    };
    if graph.look.caption.is_some() || curve.is_some() {
        out.raw("---\n");
        if let Some(caption) = &graph.look.caption {
            // A JSON string is YAML too. Mermaid would take `%%` for a directive even here.
            let title = Buffer::default().json(&caption.text.plain.replace('\n', " ")).text.replace('%', "\\u0025");
            out.raw("title: ").raw(&title).char('\n');
        }
        curve.into_iter().for_each(|curve| _ = out.raw("config:\n  flowchart:\n    curve: ").raw(curve).char('\n'));
        out.raw("---\n");
    }
    out.raw(match graph.settings.orientation {
        Orientation::TopToBottom => "flowchart TB\n",
        Orientation::BottomToTop => "flowchart BT\n",
        Orientation::LeftToRight => "flowchart LR\n",
        Orientation::RightToLeft => "flowchart RL\n",
    });
}

fn id(out: &mut Buffer, end: End) -> &mut Buffer {
    match end {
        End::Node(node) => out.char('n').integer(node),
        End::Frame(frame) => out.char('s').integer(frame),
    }
}

/// In quotes. Whatever Mermaid might take for HTML, Markdown, a formula, an icon or its own syntax becomes an entity.
fn text<'a>(out: &'a mut Buffer, text: &str) -> &'a mut Buffer {
    out.char('"');
    for (number, line) in text.trim_end().split('\n').enumerate() {
        out.raw(if number == 0 { "" } else { "<br>" });
        let characters: Vec<char> = line.chars().collect();
        for (at, &character) in characters.iter().enumerate() {
            let (before, after) = (at.checked_sub(1).map(|at| characters[at]), characters.get(at + 1).copied());
            let is_in_word = [before, after].iter().all(|side| side.is_some_and(char::is_alphanumeric));
            let is_plain = match character {
                // HTML keeps one blank of several, and none at the start of a line.
                ' ' if before.is_none_or(|before| before == ' ') => {
                    out.raw("#160;");
                    continue;
                }
                // `direction TB` is a statement even inside a label.
                ' ' => !characters[..at].ends_with(&['d', 'i', 'r', 'e', 'c', 't', 'i', 'o', 'n']),
                '_' => is_in_word,
                '.' | ')' => after != Some(' ') || !characters[..at].iter().all(char::is_ascii_digit),
                '-' | '+' | '=' => at > 0,
                ',' | '(' | '/' | '?' | '\'' => true,
                // Mermaid marks its entities with this ligature while it works.
                _ => character.is_alphanumeric() && character != '\u{fb02}',
            };
            if is_plain {
                out.char(character)
            } else {
                out.char('#').integer(u32::from(character)).char(';')
            };
        }
    }
    // Mermaid shows the id in place of an empty label.
    out.raw(if text.trim_end().is_empty() { " \"" } else { "\"" })
}

fn brackets(look: &NodeLook) -> [&'static str; 2] {
    match look.shape.classic() {
        _ if look.shape == Shape::Cylinder => ["[(", ")]"],
        Shape::Circle | Shape::Ellipse if look.trim.outlines > 1 => ["(((", ")))"],
        Shape::Circle => ["((", "))"],
        Shape::Ellipse => ["([", "])"],
        Shape::Rhomb => ["{", "}"],
        Shape::Hexagon => ["{{", "}}"],
        Shape::Trapeze | Shape::Triangle => ["[/", "\\]"],
        Shape::UpTrapeze => ["[\\", "/]"],
        Shape::LeftParallelogram => ["[\\", "\\]"],
        Shape::RightParallelogram => ["[/", "/]"],
        _ if look.trim.corners == Corners::Rounded => ["(", ")"],
        _ => ["[", "]"],
    }
}

/// At the source and at the target; Mermaid has arrows and dots.
fn heads(look: &EdgeLook) -> [Option<bool>; 2] {
    let is_dot = |arrow: &Arrow| {
        let head = arrow.heads.first().filter(|_| arrow.size > 0.0)?;
        Some(head.classic().form == HeadForm::Circle)
    };
    [&look.back_arrow, &look.arrow].map(is_dot)
}

/// Mermaid has a head at the source only with its like at the target.
fn has_exact_heads(look: &EdgeLook) -> bool {
    let is_known = |arrow: &Arrow| match *arrow.heads {
        [] => true,
        [head] => {
            head.filled && matches!(head.form, HeadForm::Solid | HeadForm::Wedge | HeadForm::Circle | HeadForm::Dot)
        }
        _ => false,
    };
    let [back, front] = heads(look);
    is_known(&look.arrow) && is_known(&look.back_arrow) && (back.is_none() || front.is_none() || back == front)
}

fn link(out: &mut Buffer, edge: &Edge) {
    let ([mut source, mut target], [mut back, mut front]) = (edge.real_ends(), heads(&edge.look));
    if front.is_none() && back.is_some() {
        (source, target, back, front) = (target, source, front, back);
    }
    let length = edge.min_length.clamp(1, LONGEST_EDGE) as usize;
    let start = front.filter(|_| back.is_some()).map_or("", |is_dot| if is_dot { "o" } else { "<" });
    let end = front.map(|is_dot| if is_dot { "o" } else { ">" });
    let line = match edge.look.line_style {
        LineStyle::Invisible => "~".repeat(length + 2),
        LineStyle::Dashed | LineStyle::Dotted => format!("{start}-{}-{}", ".".repeat(length), end.unwrap_or("")),
        _ => format!("{start}{}{}", "-".repeat(length + 1), end.unwrap_or("-")),
    };
    id(out.raw("  "), source).char(' ').raw(&line);
    if let Some(label) = edge.label.as_deref().filter(|label| edge.label_shown && !label.plain.trim().is_empty()) {
        text(out.char('|'), &label.plain).char('|');
    }
    id(out.char(' '), target).char('\n');
}

/// One statement for all items of one look.
fn styles(out: &mut Buffer, graph: &Graph) {
    let mut nodes: BTreeMap<String, Vec<End>> = BTreeMap::new();
    graph.items().for_each(|(end, node)| nodes.entry(node_style(node)).or_default().push(end));
    for (number, (style, ends)) in nodes.iter().filter(|(style, _)| !style.is_empty()).enumerate() {
        out.raw("  classDef look").integer(number).char(' ').raw(style).raw("\n  class");
        for (place, &end) in ends.iter().enumerate() {
            id(out.char(if place == 0 { ' ' } else { ',' }), end);
        }
        out.raw(" look").integer(number).char('\n');
    }
    let mut edges: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for (index, edge) in graph.edges.iter().enumerate().filter(|(_, edge)| edge.is_visible()) {
        edges.entry(edge_style(&edge.look)).or_default().push(index.to_string());
    }
    for (style, indices) in edges.iter().filter(|(style, _)| !style.is_empty()) {
        out.raw("  linkStyle ").raw(&indices.join(",")).char(' ').raw(style).char('\n');
    }
}

fn color(property: &str, rgb: Rgb, alpha: u8) -> String {
    std::mem::take(&mut Buffer::default().raw(property).char(':').color(rgb.with_alpha(alpha)).text)
}

/// The usual pens of DOT and GDL both become the theme's.
fn pen_width(width: f64) -> Option<String> {
    (width != 1.0 && width != 2.0).then(|| format!("stroke-width:{}px", width as f32))
}

fn node_style(Node { look, .. }: &Node) -> String {
    if !look.visible {
        return "fill:none,stroke:none,color:transparent".to_owned();
    }
    let is_filled = look.color != Rgb::WHITE && look.opacity.fill > 0;
    let ink = if is_filled { look.text_color.legible_on(look.color) } else { look.text_color };
    let outline = match look.border_style {
        LineStyle::Invisible => Some("stroke:none"),
        LineStyle::Dashed => Some("stroke-dasharray:6 4"),
        LineStyle::Dotted => Some("stroke-dasharray:2 3"),
        _ => None,
    };
    let is_plain_pen = (look.border_color, look.opacity.line) == (Rgb::BLACK, u8::MAX);
    let parts = [
        is_filled.then(|| color("fill", look.color, look.opacity.fill)),
        (is_filled || (ink, look.opacity.text) != (Rgb::BLACK, u8::MAX))
            .then(|| color("color", ink, look.opacity.text)),
        (!is_plain_pen).then(|| color("stroke", look.border_color, look.opacity.line)),
        pen_width(look.border_width),
        outline.map(str::to_owned),
    ];
    Vec::from_iter(parts.into_iter().flatten()).join(",")
}

fn edge_style(look: &EdgeLook) -> String {
    let is_plain_pen = (look.color, look.opacity.line) == (Rgb::BLACK, u8::MAX);
    let parts =
        [(!is_plain_pen).then(|| color("stroke", look.color, look.opacity.line)), pen_width(look.thickness.max(1.0))];
    Vec::from_iter(parts.into_iter().flatten()).join(",")
}
