//! Whatever an output lacks of its input is counted or named.

use gdlkit::{Counts, DrawOptions, Drawing, Effort, Format, Graph};

use super::{draw, draw_dot, layout, text};
use crate::random_graphs::{samples, value_of};

/// The titles of the nodes and the number of edges that an output describes; `None` for a picture. Mermaid has no
/// titles, so its nodes are only counted.
fn content(drawing: &Drawing, format: Format) -> Option<(Vec<String>, usize)> {
    let of_xml = |is_node: fn(roxmltree::Node) -> Option<String>, is_edge: fn(&roxmltree::Node) -> bool| {
        let text = text(drawing, format);
        let document = roxmltree::Document::parse(&text).unwrap();
        (document.descendants().filter_map(is_node).collect(), document.descendants().filter(is_edge).count())
    };
    Some(match format {
        Format::Json => {
            let json = layout(drawing);
            let titles =
                json["nodes"].as_array().unwrap().iter().map(|node| node["title"].as_str().unwrap().to_owned());
            (titles.collect(), json["edges"].as_array().unwrap().len())
        }
        Format::Gdl | Format::Dot => {
            // DOT orders fixed levels by edges of its own.
            let text = text(drawing, format);
            let helpers = text.matches("[style=invis weight=0]").count();
            let graph = Graph::parse(&text).unwrap();
            (graph.node_titles().map(str::to_owned).collect(), graph.edges().len() - helpers)
        }
        Format::GraphMl => of_xml(
            |node| Some(node.attribute("id").filter(|_| node.has_tag_name("node"))?.to_owned()),
            |node| node.has_tag_name("edge"),
        ),
        Format::DrawIo => of_xml(
            |cell| {
                cell.attribute("id").filter(|id| id.starts_with('n') && !id.contains('-'))?;
                cell.attribute("name").or(cell.attribute("label")).or(cell.attribute("value")).map(str::to_owned)
            },
            |cell| cell.has_attribute("source") && cell.has_attribute("target"),
        ),
        Format::Mermaid => {
            let text = text(drawing, format);
            let ids = text.lines().map(str::trim).filter_map(|line| line.strip_prefix(['n', 's']));
            let after_ids = ids.filter(|rest| rest.starts_with(|next: char| next.is_ascii_digit()));
            let (edges, nodes): (Vec<_>, Vec<_>) = after_ids
                .partition(|rest| rest.trim_start_matches(|next: char| next.is_ascii_digit()).starts_with(' '));
            assert_eq!(nodes.len(), drawing.nodes().len());
            (content(drawing, Format::Json)?.0, edges.len())
        }
        _ => return None,
    })
}

#[test]
fn every_format_has_all_that_is_not_counted_as_left_out() {
    let (strategy, mut lossy) = (samples(), 0);
    for seed in 0..60 {
        let source = value_of(&strategy, seed).source();
        let graph = Graph::parse(&source).unwrap();
        for show_all in [false, true] {
            let mut options = DrawOptions::default();
            (options.selection.show_all, options.effort) = (show_all, Some(Effort::Fast));
            let drawing = graph.clone().draw_with(&options).unwrap();
            for &format in Format::ALL {
                let left_out = drawing.left_out(format);
                let (titles, edges) = content(&drawing, format).or_else(|| content(&drawing, Format::Json)).unwrap();
                let absent = graph.node_titles().filter(|title| !titles.iter().any(|kept| kept == title)).count();
                let is_undrawn = |switch| {
                    !show_all && content(&drawing, format).is_none() && graph.attribute(switch).unwrap() == "no"
                };
                assert_eq!(
                    left_out.nodes,
                    if is_undrawn("nodes") { graph.nodes().len() } else { absent },
                    "{format:?} {source}"
                );
                // An edge to a summary is there, but is none of the input's.
                assert!(left_out.edges + edges >= graph.edges().len(), "{format:?} {source}");
                assert_eq!(edges, drawing.paths().len(), "{format:?} {source}");
                assert!(!show_all || left_out == Counts::default(), "{format:?} {source}");
            }
            lossy += usize::from(drawing.left_out(Format::Json) != Counts::default());
        }
    }
    assert!(lossy >= 5, "only {lossy} samples fold or hide something");
}

#[test]
fn an_edge_that_folding_leads_elsewhere_is_left_out() {
    let drawing = draw(
        r#"edges: no graph: { title: "s" folding: 1 node: { title: "in" } } node: { title: "a" } node: { title: "b" }
           edge: { source: "a" target: "in" } edge: { source: "a" target: "s" } edge: { source: "a" target: "b" }"#,
    );
    let counts = [Format::GraphMl, Format::Svg].map(|format| drawing.left_out(format));
    assert_eq!(counts.map(|counts| (counts.nodes, counts.edges)), [(1, 1), (1, 3)]);
}

#[test]
fn a_conversion_names_the_attributes_that_it_drops() {
    let drawing = draw_dot("graph { {rank=same a b} a -- c [minlen=3] b -- c [constraint=false] }");
    assert_eq!(drawing.unsaid(Format::Gdl), ["directed", "node.same_rank", "edge.constraint", "edge.minlen"]);
    assert_eq!([drawing.unsaid(Format::Dot), drawing.unsaid(Format::Svg)], [[""; 0]; 2]);
    let plain = draw(r#"node: { title: "a" color: red } edge: { source: "a" target: "a" }"#);
    assert!(Format::ALL.iter().all(|&format| plain.unsaid(format).is_empty()));
}

#[test]
fn an_undirected_graph_stays_undirected() {
    let drawing = draw_dot("graph { subgraph cluster { a } a -- b; b -- c [dir=forward] }");
    let graphml = text(&drawing, Format::GraphMl);
    assert_eq!(graphml.matches(r#"edgedefault="undirected""#).count(), 2);
    let again = Graph::parse(&text(&drawing, Format::Dot)).unwrap();
    assert_eq!(again.attribute("directed").unwrap(), "no");
    assert!(again.edges().map(|edge| edge.attribute("arrowstyle").unwrap()).eq(["none", "solid"]));
}
