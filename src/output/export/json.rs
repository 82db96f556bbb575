//! The layout JSON: a line for each node, edge and frame.

use std::io::{self, Write};

use crate::layout::Method;
use crate::model::settings::End;
use crate::model::{Node, Text};
use crate::output::LaidOut;
use crate::output::buffer::Buffer;
use crate::support::diagnostic::Diagnostic;
use crate::support::geometry::Rect;

pub(crate) fn write(drawing: LaidOut, sink: &mut dyn Write) -> io::Result<Vec<Diagnostic>> {
    let LaidOut { graph, layout, .. } = drawing;
    let out = &mut Buffer::new();
    out.raw("{\"version\":1,\"width\":").number(layout.size.width).raw(",\"height\":").number(layout.size.height);
    out.raw(",\"algorithm\":").json(method_name(layout.method));

    list(out, sink, "nodes", graph.nodes.iter().zip(&layout.nodes), |out, (node, placed)| {
        identity(out, drawing, node);
        out.raw(",\"label\":").json(&node.label.plain).raw(",\"shape\":").json(node.look.shape.name());
        out.raw(",\"visible\":").raw(if node.look.visible { "true" } else { "false" });
        match placed.level {
            Some(level) => out.raw(",\"level\":").integer(level),
            None => out.raw(",\"level\":null"),
        };
        bounds(out, placed.bounds);
        optional_text(out, "xlabel", node.look.trim.outer_label.as_ref().zip(placed.outer_label));
    })?;
    list(out, sink, "edges", graph.edges.iter().zip(&layout.edges), |out, (edge, route)| {
        out.raw("\"source\":").json(&drawing.graph.item(edge.source).title);
        out.raw(",\"target\":").json(&drawing.graph.item(edge.target).title);
        out.raw(",\"visible\":").raw(if edge.is_visible() { "true" } else { "false" });
        out.raw(",\"points\":[");
        for (index, point) in route.points.iter().enumerate() {
            out.raw(if index == 0 { "[" } else { ",[" }).number(point.x).char(',').number(point.y).char(']');
        }
        label(out.char(']'), edge.label.as_deref().zip(route.label));
        for (end, name) in ["source_label", "target_label"].into_iter().enumerate() {
            let text = edge.terminals.as_ref().and_then(|terminals| terminals[end].label.as_ref());
            optional_text(out, name, text.zip(route.end_labels[end]));
        }
        if let Some(tally) = route.tally {
            bounds(out.raw(",\"tally\":{\"edges\":").integer(tally.edges), tally.bounds);
            out.char('}');
        }
    })?;
    list(out, sink, "subgraphs", graph.subgraphs.iter().zip(&layout.frames), |out, (subgraph, frame)| {
        identity(out, drawing, &subgraph.node);
        bounds(out, frame.bounds);
        label(out, frame.title.map(|title| (&subgraph.node.label, title)));
    })?;
    out.raw("}\n").flush(sink)?;
    Ok(Vec::new())
}

fn list<T>(
    out: &mut Buffer,
    sink: &mut dyn Write,
    name: &str,
    items: impl Iterator<Item = T>,
    fields: impl Fn(&mut Buffer, T),
) -> io::Result<()> {
    out.raw(",\n").json(name).raw(":[");
    for (index, item) in items.enumerate() {
        fields(out.raw(if index == 0 { "\n{" } else { ",\n{" }), item);
        out.char('}').spill(sink)?;
    }
    out.char(']');
    Ok(())
}

fn identity(out: &mut Buffer, drawing: LaidOut, node: &Node) {
    out.raw("\"title\":").json(&node.title).raw(",\"parent\":");
    match node.parent {
        Some(frame) => out.json(&drawing.graph.item(End::Frame(frame)).title),
        None => out.raw("null"),
    };
}

fn bounds(out: &mut Buffer, bounds: Rect) {
    out.raw(",\"x\":").number(bounds.x).raw(",\"y\":").number(bounds.y);
    out.raw(",\"width\":").number(bounds.width).raw(",\"height\":").number(bounds.height);
}

fn label(out: &mut Buffer, label: Option<(&Text, Rect)>) {
    if label.is_none() {
        out.raw(",\"label\":null");
    }
    optional_text(out, "label", label);
}

/// A field that is absent where there is no text.
fn optional_text(out: &mut Buffer, name: &str, text: Option<(&Text, Rect)>) {
    if let Some((text, place)) = text {
        bounds(out.char(',').json(name).raw(":{\"text\":").json(&text.plain), place);
        out.char('}');
    }
}

fn method_name(method: Method) -> &'static str {
    match method {
        Method::Layered => "layered",
        Method::Tree => "tree",
        Method::ForceDir => "forcedir",
        Method::Fixed => "fixed",
        Method::Mixed => "mixed",
    }
}
