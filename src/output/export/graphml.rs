//! GraphML with each fact twice: as plain data for Gephi and networkx, and as yEd's graphics.

use std::io::{self, Write};

use super::coverage::Coverage;
use super::nesting::{self, Step};
use super::ports::port_name;
use super::shapes::graphviz_name;
use crate::layout::Route;
use crate::measure::{Lettering, Typeface};
use crate::model::keywords::SHAPES;
use crate::model::settings::End;
use crate::model::{Arrow, Edge, EdgeLook, HeadForm, LineStyle, Node, Rgb, Rgba, Tags};
use crate::output::LaidOut;
use crate::output::buffer::Buffer;
use crate::support::diagnostic::Diagnostic;
use crate::support::geometry::{Point, Rect};
use crate::support::shape::Shape;

const HEADER: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="http://www.yworks.com/xml/graphml">
<key id="node_graphics" for="node" yfiles.type="nodegraphics"/>
<key id="edge_graphics" for="edge" yfiles.type="edgegraphics"/>
"#;

/// Owner, type and names. The id of an edge's key starts with `edge_`.
const KEYS: [(&str, &str, &[&str]); 8] = [
    ("graph", "string", &["name", "caption"]),
    ("node", "string", &["label", "shape", "color", "parent", "description", "url", "xlabel", "html_id", "html_class"]),
    ("node", "double", &["x", "y", "width", "height"]),
    ("node", "int", &["level", "r", "g", "b"]),
    ("edge", "string", &["label", "color", "points", "description", "url", "html_id", "html_class"]),
    ("edge", "string", &["tailport", "headport", "taillabel", "headlabel"]),
    ("edge", "int", &["class", "priority"]),
    ("edge", "boolean", &["visible"]),
];

/// What is kept, or named by [`losses`].
#[rustfmt::skip]
pub(crate) const COVERAGE: Coverage = Coverage {
    has_geometry: true,
    has_edge_kinds: false,
    graph: |name, _| matches!(name,
        "title" | "label" | "infoname" | "directed"
    ),
    node: |name, node| match name {
        "title" | "label" | "shape" | "color" | "textcolor" | "bordercolor" | "borderwidth" | "width"
        | "height" | "invisible" | "margin" | "scaling" | "fontname" | "loc" | "info1" | "info2"
        | "info3" | "peripheries" | "xlabel" | "fill_opacity" | "line_opacity" | "href" | "id"
        | "html_class" | "figure" | "filling" => true,
        "borderstyle" => node.look.border_style.strands() == 1,
        "label_form" => node.label.table().is_some(),
        _ => false,
    },
    edge: |name, edge| match name {
        "label" | "thickness" | "color" | "textcolor" | "fontname" | "class" | "priority"
        | "taillabel" | "tailport" | "tailcell" | "headlabel" | "headport" | "headcell" | "line_opacity"
        | "href" | "tooltip" | "id" | "html_class" | "ribbon" => true,
        "linestyle" => edge.look.line_style.strands() == 1,
        "arrowstyle" => edge.look.arrow.heads.len() <= 1,
        "backarrowstyle" => edge.look.back_arrow.heads.len() <= 1,
        "arrowsize" => edge.look.arrow.heads.is_empty(),
        "backarrowsize" => edge.look.back_arrow.size == edge.look.arrow.size,
        "label_form" => edge.label.as_ref().is_some_and(|label| label.table().is_some()),
        _ => false,
    },
};

pub(crate) fn write(drawing: LaidOut, sink: &mut dyn Write) -> io::Result<Vec<Diagnostic>> {
    let LaidOut { graph, layout, .. } = drawing;
    let out = &mut Buffer::new();
    out.raw(HEADER);
    for (owner, kind, keys) in KEYS {
        for name in keys {
            out.raw("<key id=\"").raw(if owner == "edge" { "edge_" } else { "" }).raw(name).raw("\" for=\"").raw(owner);
            out.raw("\" attr.name=\"").raw(name).raw("\" attr.type=\"").raw(kind).raw("\"/>\n");
        }
    }
    let opening =
        if graph.is_directed { "<graph edgedefault=\"directed\">\n" } else { "<graph edgedefault=\"undirected\">\n" };
    text(out.raw(opening), "name", &graph.title);
    optional(out, [("caption", graph.look.caption.as_ref().map(|caption| caption.text.plain.as_str()))]).char('\n');
    for (step, depth) in nesting::steps(graph) {
        out.raw(nesting::indent(depth));
        match step {
            Step::Node(index) => {
                let (node, placed) = (&graph.nodes[index], layout.nodes[index]);
                id(out.raw("<node id="), node).raw("><data key=\"node_graphics\"><y:ShapeNode>");
                node_graphics(out, node, node.look.shape, placed.bounds, "c").raw("</y:ShapeNode></data>");
                node_data(out, drawing, node, node.look.shape, placed.bounds);
                if let Some(level) = placed.level {
                    number(out, "level", level.into());
                }
                out.raw("</node>\n")
            }
            Step::Open(index) => {
                let (node, bounds) = (&graph.subgraphs[index].node, layout.frames[index].bounds);
                id(out.raw("<node id="), node).raw(" yfiles.foldertype=\"group\"><data key=\"node_graphics\">");
                node_graphics(out.raw("<y:GroupNode>"), node, Shape::Box, bounds, "t");
                out.raw("<y:State closed=\"false\"/></y:GroupNode></data>");
                node_data(out, drawing, node, Shape::Box, bounds);
                out.raw(opening)
            }
            Step::Close => out.raw("</graph></node>\n"),
        }
        .spill(sink)?;
    }
    for (index, (edge, route)) in graph.edges.iter().zip(&layout.edges).enumerate() {
        let [source, target] = edge.real_ends();
        id(out.raw("  <edge id=\"e").integer(index).raw("\" source="), drawing.graph.item(source));
        id(out.raw(" target="), drawing.graph.item(target)).char('>');
        edge_graphics(out, drawing, edge, route);
        edge_data(out, drawing, edge, route);
        out.raw("</edge>\n").spill(sink)?;
    }
    out.raw("</graph>\n</graphml>\n").flush(sink)?;
    Ok(Vec::from_iter(losses(drawing)))
}

/// One warning for what only a picture or DOT shows. GraphML gets the nearest plain look.
fn losses(LaidOut { graph, .. }: LaidOut) -> Option<Diagnostic> {
    let (nodes, edges) = (|| graph.items().map(|(_, node)| node), || graph.edges.iter());
    let trims = || nodes().map(|node| &*node.look.trim);
    let mut labels = nodes().map(|node| &node.label).chain(edges().filter_map(|edge| edge.label.as_deref()));
    let has_odd_shape = nodes().any(|node| node.look.shape.classic() != node.look.shape)
        || trims().any(|trim| trim.ornament.is_some() || trim.outlines > 1);
    let has_several_colors = trims().any(|trim| trim.paint.is_some()) || edges().any(|edge| edge.look.ribbon.is_some());
    let kinds = [
        (labels.any(|label| label.table().is_some()), "the cells of records and tables"),
        (has_odd_shape, "some shapes"),
        (has_several_colors, "gradients, lists of colours and tapered edges"),
    ];
    let lost: Vec<_> = kinds.into_iter().filter_map(|(is_used, name)| is_used.then_some(name)).collect();
    (!lost.is_empty()).then(|| {
        Diagnostic::warning(format!("GraphML cannot show: {}", lost.join(", ")))
            .with_hint("their words and names are kept; -T dot keeps their look too")
    })
}

fn optional<'a, const N: usize>(out: &'a mut Buffer, values: [(&str, Option<&str>); N]) -> &'a mut Buffer {
    values
        .into_iter()
        .filter_map(|(key, value)| Some((key, value?)))
        .fold(out, |out, (key, value)| text(out, key, value))
}

/// The `id` and the `class`.
fn names(tags: Option<&Tags>) -> [Option<&str>; 2] {
    tags.map_or([None; 2], |tags| [tags.id.as_deref(), tags.class.as_deref()])
}

/// The title. Characters that XML forbids are spelt out, so that two titles stay two ids.
fn id<'a>(out: &'a mut Buffer, node: &Node) -> &'a mut Buffer {
    let forbidden = |character: char| {
        (character.is_control() && !"\n\t\r".contains(character)) || matches!(character, '\u{fffe}' | '\u{ffff}')
    };
    out.char('"');
    for piece in node.title.split_inclusive(forbidden) {
        out.xml(piece).text.extend(
            piece.chars().next_back().filter(|&last| forbidden(last)).iter().flat_map(|last| last.escape_unicode()),
        );
    }
    out.char('"')
}

fn data<'a>(out: &'a mut Buffer, key: &str) -> &'a mut Buffer {
    out.raw("<data key=\"").raw(key).raw("\">")
}

fn text<'a>(out: &'a mut Buffer, key: &str, value: &str) -> &'a mut Buffer {
    data(out, key).xml(value).raw("</data>")
}

fn number(out: &mut Buffer, key: &str, value: f64) {
    data(out, key).number(value).raw("</data>");
}

fn node_data(out: &mut Buffer, drawing: LaidOut, node: &Node, shape: Shape, bounds: Rect) {
    let name = if node.look.is_fitted() { graphviz_name(node).0 } else { SHAPES.name(shape) };
    text(text(out, "label", &node.label.plain), "shape", name);
    let color = node.look.color;
    data(out, "color").color(color).raw("</data>");
    let place = [("x", bounds.x), ("y", bounds.y), ("width", bounds.width), ("height", bounds.height)];
    for (key, value) in place.into_iter().chain([("r", color.0.into()), ("g", color.1.into()), ("b", color.2.into())]) {
        number(out, key, value);
    }
    let tooltip = node.tooltip(drawing.graph);
    let parent = node.parent.map(|frame| drawing.graph.item(End::Frame(frame)).title.as_str());
    let description = Some(plain_for_yed(&tooltip)).filter(|text| !text.is_empty());
    optional(out, [("parent", parent), ("description", description.as_deref()), ("url", node.link())]);
    let ([id, class], outer_label) = (names(node.tags.as_deref()), node.look.trim.outer_label.as_ref());
    optional(out, [("xlabel", outer_label.map(|label| label.plain.as_str())), ("html_id", id), ("html_class", class)]);
}

fn edge_data(out: &mut Buffer, drawing: LaidOut, edge: &Edge, route: &Route) {
    if let Some(label) = &edge.label {
        text(out, "edge_label", &label.plain);
    }
    data(out, "edge_color").color(edge.look.color).raw("</data>");
    let tags = edge.tags.as_deref();
    let ([id, class], description) = (names(tags), tags.and_then(|tags| tags.tooltip.as_deref()).map(plain_for_yed));
    optional(out, [("edge_description", description.as_deref()), ("edge_url", tags.and_then(Tags::safe_link))]);
    optional(out, [("edge_html_id", id), ("edge_html_class", class)]);
    let terminals = edge.terminals.iter().flat_map(|terminals| terminals.iter()).zip(edge.real_ends());
    for ((terminal, end), keys) in
        terminals.zip([["edge_tailport", "edge_taillabel"], ["edge_headport", "edge_headlabel"]])
    {
        let (port, label) = (port_name(terminal.port, drawing.graph.item(end)), terminal.label.as_ref());
        optional(out, [(keys[0], port.as_deref()), (keys[1], label.map(|label| label.plain.as_str()))]);
    }
    number(out, "edge_class", edge.class.min(i32::MAX as u32).into());
    number(out, "edge_priority", edge.priority.min(i32::MAX as u32).into());
    text(out, "edge_visible", if edge.is_visible() { "true" } else { "false" });
    data(out, "edge_points");
    for (index, point) in route.points.iter().enumerate() {
        out.raw(if index == 0 { "" } else { " " }).number(point.x).char(',').number(point.y);
    }
    out.raw("</data>");
}

fn node_graphics<'a>(out: &'a mut Buffer, node: &Node, shape: Shape, bounds: Rect, label_at: &str) -> &'a mut Buffer {
    let look = &node.look;
    out.raw("<y:Geometry").attribute("x", bounds.x).attribute("y", bounds.y);
    out.attribute("width", bounds.width).attribute("height", bounds.height);
    out.raw("/><y:Fill").color_attribute("color", Rgba { rgb: look.color, alpha: look.opacity.fill });
    out.raw(if look.opacity.fill == 0 || !look.visible {
        " transparent=\"true\"/>"
    } else {
        " transparent=\"false\"/>"
    });
    let style = if look.border() > 0.0 && look.visible { look.border_style } else { LineStyle::Invisible };
    line_style(
        out.raw("<y:BorderStyle"),
        style,
        Rgba { rgb: look.border_color, alpha: look.opacity.line },
        look.border(),
    );
    out.raw("<y:NodeLabel modelName=\"internal\" modelPosition=\"").raw(label_at).char('"');
    out.raw(if look.visible { "" } else { " visible=\"false\"" });
    label(out, &node.label.plain, look.lettering(), look.text_color).raw("</y:NodeLabel><y:Shape type=\"");
    out.raw(match shape.classic() {
        Shape::Box | Shape::Polygon(_) | Shape::Cylinder => "rectangle",
        Shape::Rhomb => "diamond",
        Shape::Ellipse | Shape::Circle => "ellipse",
        Shape::Triangle => "triangle",
        Shape::Hexagon => "hexagon",
        Shape::Trapeze => "trapezoid",
        Shape::UpTrapeze => "trapezoid2",
        Shape::LeftParallelogram => "parallelogram2",
        Shape::RightParallelogram => "parallelogram",
    });
    out.raw("\"/>")
}

fn edge_graphics(out: &mut Buffer, drawing: LaidOut, edge: &Edge, route: &Route) {
    let [first, bends @ .., last] = &route.points[..] else { return };
    let look = &edge.look;
    out.raw("<data key=\"edge_graphics\"><y:PolyLineEdge><y:Path");
    let [source, target] = edge.real_ends();
    for (end, point, names) in [(source, first, ["sx", "sy"]), (target, last, ["tx", "ty"])] {
        let Point { x, y } = drawing.bounds(end).center();
        out.attribute(names[0], point.x - x).attribute(names[1], point.y - y);
    }
    out.char('>');
    for bend in bends {
        out.raw("<y:Point").attribute("x", bend.x).attribute("y", bend.y).raw("/>");
    }
    line_style(
        out.raw("</y:Path><y:LineStyle"),
        look.line_style,
        Rgba { rgb: look.color, alpha: look.opacity.line },
        look.thickness.max(1.0),
    );
    out.raw("<y:Arrows source=\"").raw(arrow_name(look, &look.back_arrow));
    out.raw("\" target=\"").raw(arrow_name(look, &look.arrow)).raw("\"/>");
    if let (Some(text), Some(_)) = (&edge.label, route.label) {
        label(out.raw("<y:EdgeLabel"), &text.plain, Lettering::new(look.font, 1.0), look.text_color);
        out.raw("</y:EdgeLabel>");
    }
    out.raw("</y:PolyLineEdge></data>");
}

fn line_style(out: &mut Buffer, style: LineStyle, color: Rgba, width: f64) {
    match style {
        LineStyle::Invisible => out.raw(" hasColor=\"false\""),
        _ => out.color_attribute("color", color),
    };
    out.attribute("width", width).raw(match style {
        LineStyle::Dashed => " type=\"dashed\"/>",
        LineStyle::Dotted => " type=\"dotted\"/>",
        _ => " type=\"line\"/>",
    });
}

fn label<'a>(out: &'a mut Buffer, text: &str, font: Lettering, color: Rgb) -> &'a mut Buffer {
    out.raw(" alignment=\"left\" fontFamily=\"").raw(match font.face.typeface {
        Typeface::Mono => "Monospaced",
        Typeface::Sans => "SansSerif",
        Typeface::Serif => "Serif",
    });
    out.raw("\" fontStyle=\"").raw(["plain", "bold", "italic", "bolditalic"][font.face.variant()]).char('"');
    out.attribute("fontSize", font.size.round().max(1.0))
        .color_attribute("textColor", color)
        .char('>')
        .xml(&plain_for_yed(text))
}

/// yEd renders a text that starts with `<html>` as a web page; a word joiner before it keeps it text.
fn plain_for_yed(text: &str) -> String {
    let looks_like_html = text.trim_start().get(..5).is_some_and(|start| start.eq_ignore_ascii_case("<html"));
    [if looks_like_html { "\u{2060}" } else { "" }, text].concat()
}

fn arrow_name(look: &EdgeLook, arrow: &Arrow) -> &'static str {
    let shown = look.head_size(arrow) > 0.0 && look.line_style != LineStyle::Invisible;
    arrow.heads.first().filter(|_| shown).map_or("none", |head| match (head.classic().form, head.filled) {
        (HeadForm::Solid, _) => "delta",
        (HeadForm::Line, _) => "plain",
        (HeadForm::Circle, true) => "circle",
        (HeadForm::Circle, false) => "transparent_circle",
        (HeadForm::Slash | HeadForm::DoubleSlash, _) => "skewed_dash",
        (_, true) => "diamond",
        (_, false) => "white_diamond",
    })
}
