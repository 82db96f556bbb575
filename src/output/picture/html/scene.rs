//! The scene as JSON: each item with its marks and with what the page tells of it. `script/scene.js` has the types.

use std::collections::BTreeMap;
use std::io::{self, Write};

use super::marks::{Marks, close, coordinates, corners};
use crate::model::settings::End;
use crate::model::{Function, Graph, Node};
use crate::output::buffer::Buffer;
use crate::output::picture::Scene;
use crate::output::picture::canvas::Annotation;
use crate::output::picture::scene::Item;
use crate::output::picture::svg::data_address;

#[cfg(feature = "view")]
pub(crate) fn write(scene: &Scene, sink: &mut dyn Write) -> io::Result<()> {
    write_unclosed(scene, sink)?;
    sink.write_all(b"}")
}

/// With what is folded into the summaries, for a page that has no server to search it.
pub(super) fn write_with_contents(scene: &Scene, sink: &mut dyn Write) -> io::Result<()> {
    write_unclosed(scene, sink)?;
    let (graph, mut out) = (scene.drawing.graph, Buffer::new());
    out.raw(",\n\"folded\":[");
    for contents in &graph.folding.contents {
        let Some(End::Node(summary)) = graph.find(&contents.summary) else { continue };
        out.raw("\n{\"summary\":").integer(summary).raw(",\"items\":[");
        for (position, item) in contents.items.iter().enumerate() {
            out.spill(sink)?;
            out.raw("{\"id\":").integer(position);
            if let Some(parent) = item.parent {
                out.raw(",\"parent\":").integer(parent);
            }
            describe_node(&mut out, item, graph);
            out.raw("},");
        }
        close(&mut out).raw("},");
    }
    close(&mut out).char('}').flush(sink)
}

fn write_unclosed(scene: &Scene, sink: &mut dyn Write) -> io::Result<()> {
    let graph = scene.drawing.graph;
    let mut marks = Marks::default();
    let out = coordinates(marks.out.raw("{\"place\":"), &corners(scene.view)).raw(",\"scale\":").factor(scene.scale);
    out.raw(",\"background\":\"").color(scene.background());
    out.raw("\",\"calls\":").raw(if is_call_graph(graph) { "true" } else { "false" }).raw(",\"items\":[");
    for (position, item) in scene.items().enumerate() {
        describe(marks.out.raw(if position == 0 { "\n{" } else { ",\n{" }), scene, item);
        marks.out.raw(",\"marks\":[");
        scene.paint(item, &mut marks);
        close(&mut marks.out).char('}').spill(sink)?;
    }
    marks.out.raw("],\n\"styles\":");
    marks.list_styles();
    let out = marks.out.raw(",\n\"icons\":[");
    for icon in &scene.drawing.icons.all {
        data_address(out.char('"'), icon).raw("\",");
    }
    edge_classes(close(out).raw(",\n\"classes\":"), graph);
    links(out.raw(",\n\"links\":"), graph);
    out.flush(sink)
}

/// What the edges join, as `from, to, class` for each: without the invisible ones, and past the boxes that they end at.
fn links(out: &mut Buffer, graph: &Graph) {
    let own = graph.edges.iter().map(|edge| (edge, edge.real_ends()));
    let merged = graph.folding.merged_ends.iter().map(|&(edge, ends)| (&graph.edges[edge], ends));
    out.char('[');
    for (edge, ends) in own.chain(merged).filter(|(edge, _)| edge.is_visible()) {
        let [from, to] = ends.map(|end| end.index(graph.nodes.len()));
        out.integer(from).char(',').integer(to).char(',').integer(edge.class).char(',');
    }
    close(out);
}

/// Only the words of the page depend on this guess. IDA says so in the title, and GCC names each function's file.
fn is_call_graph(graph: &Graph) -> bool {
    let title = graph.title.to_lowercase();
    title.split(|letter: char| !letter.is_alphabetic()).any(|word| word.starts_with("call"))
        || graph.nodes.iter().any(|node| Function::of(node).file.is_some())
}

/// Lists the classes that edges have, each with the colour of its first edge.
pub(crate) fn edge_classes(out: &mut Buffer, graph: &Graph) {
    let mut classes = BTreeMap::new();
    for edge in &graph.edges {
        let (_, count, shown) = classes.entry(edge.class).or_insert((edge.look.color, 0usize, false));
        *count += 1;
        *shown |= !edge.hidden;
    }
    out.char('[');
    for (class, (color, count, shown)) in classes {
        let name = graph.look.class_names.get(&class).cloned().unwrap_or_else(|| format!("Class {class}"));
        out.raw("{\"number\":").integer(class).raw(",\"name\":").json(&name).raw(",\"count\":").integer(count);
        out.raw(",\"color\":\"").color(color).raw("\",\"shown\":").raw(if shown { "true" } else { "false" }).raw("},");
    }
    close(out);
}

/// Frames are numbered after the nodes.
fn describe(out: &mut Buffer, scene: &Scene, item: Item) {
    let graph = scene.drawing.graph;
    let number = |end: End| end.index(graph.nodes.len());
    let describe_edge = |out: &mut Buffer, kind: &str, index: u32| {
        let edge = &graph.edges[index as usize];
        out.raw("\"kind\":").json(kind).raw(",\"from\":").integer(number(edge.source));
        out.raw(",\"to\":").integer(number(edge.target)).raw(",\"class\":").integer(edge.class);
        out.raw(",\"number\":").integer(index);
        if let Some([from, to]) = edge.inner_ends {
            out.raw(",\"inner\":[").integer(number(from)).char(',').integer(number(to)).char(']');
        }
        if let Some(label) = &edge.label {
            out.raw(",\"label\":").json(&label.plain);
        }
    };
    match item {
        Item::Node(node) => _ = out.raw("\"kind\":\"node\",\"id\":").integer(node),
        Item::Frame(frame) => _ = out.raw("\"kind\":\"frame\",\"id\":").integer(number(End::Frame(frame))),
        Item::Edge(edge) => describe_edge(out, "edge", edge),
        Item::Label(edge) => describe_edge(out, "label", edge),
        Item::Caption => _ = out.raw("\"kind\":\"decoration\""),
    }
    if let Some((node, bounds)) = scene.subject(item) {
        coordinates(out.raw(",\"place\":"), &corners(bounds));
        if let Some(parent) = node.parent {
            out.raw(",\"parent\":").integer(number(End::Frame(parent)));
        }
        describe_node(out, node, graph);
    } else if let Some(Annotation { link, tooltip, .. }) = scene.annotation(item) {
        if let Some(link) = link {
            out.raw(",\"link\":").json(link);
        }
        out.raw(",\"notes\":[[\"\",").json(&tooltip).raw("]]");
    }
}

fn describe_node(out: &mut Buffer, node: &Node, graph: &Graph) {
    out.raw(",\"title\":").json(&node.title);
    if node.label.plain != node.title {
        out.raw(",\"label\":").json(&node.label.plain);
    }
    if let Some(link) = node.link() {
        out.raw(",\"link\":").json(link);
    }
    if node.info.is_some() || node.href().is_some() {
        out.raw(",\"notes\":[");
        for (name, text) in node.notes(graph) {
            out.char('[').json(name.unwrap_or_default()).char(',').json(text).raw("],");
        }
        close(out);
    }
}
