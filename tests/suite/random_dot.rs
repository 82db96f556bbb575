//! Writes random DOT with what only that language can ask of the layout: ports, end labels, ranks, lengths and edges
//! to clusters. Few nodes and many edges make loops and flat edges common.

use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;
use proptest::sample::Index;

use crate::random_graphs::{Choices, Feature, choices, one_of};

const GRAPH: &[Feature] = &[
    (50, "rankdir", "LR|BT|RL"),
    (50, "splines", "ortho|polyline"),
    (15, "layout", "neato"),
    (10, "concentrate", "true"),
    (10, "ordering", "out|in"),
    (30, "compound", "true"),
];

const EDGE: &[Feature] = &[
    (15, "label", "text"),
    (10, "headlabel", "1"),
    (10, "taillabel", "many"),
    (8, "minlen", "0|2"),
    (8, "constraint", "false"),
    (10, "dir", "both|none|back"),
    (5, "lhead", "cluster0|cluster1"),
    (5, "ltail", "cluster0|cluster1"),
];

/// Every node has the ports `a`, `b` and `c`, or is plain and has none.
const NODES: &[&str] = &[
    "shape=ellipse",
    "shape=box",
    "shape=diamond xlabel=beside",
    r#"shape=record label="<a> a|<b> b|<c> c""#,
    r#"shape=record label="{<a> head|{<b> x|<c> y}}""#,
    r#"shape=none margin=0.2 label=<<table><tr><td port="a">id</td></tr><tr><td port="b">name</td></tr><tr><td port="c">z</td></tr></table>>"#,
];
const COMPASS: &str = "n|s|e|w|n|s|ne|sw";
const CLUSTERS: usize = 2;
const RANKS: usize = 2;

fn list(table: &[Feature], choices: &Choices) -> String {
    table.iter().zip(choices).filter_map(|(feature, value)| Some(format!("{}={} ", feature.1, (*value)?))).collect()
}

pub fn sources() -> impl Strategy<Value = String> {
    let node = (proptest::sample::select(NODES), option::weighted(0.2, 0..CLUSTERS), option::weighted(0.3, 0..RANKS));
    let end = || (any::<Index>(), option::weighted(0.5, one_of("a|b|c")), option::weighted(0.2, one_of(COMPASS)));
    (vec(node, 1..10), vec(([end(), end()], choices(EDGE)), 0..14), choices(GRAPH)).prop_map(|(nodes, edges, graph)| {
        let mut text = format!("digraph {{ graph [{}]\n", list(GRAPH, &graph));
        for (index, (look, cluster, _)) in nodes.iter().enumerate() {
            text += &match cluster {
                Some(cluster) => format!("  subgraph cluster{cluster} {{ n{index} [{look}] }}\n"),
                None => format!("  n{index} [{look}]\n"),
            };
        }
        for rank in 0..RANKS {
            let members = nodes.iter().enumerate().filter(|(_, node)| node.1.is_none() && node.2 == Some(rank));
            text +=
                &format!("  {{ rank=same {}}}\n", members.map(|(index, _)| format!("n{index} ")).collect::<String>());
        }
        for (ends, look) in &edges {
            let [tail, head] = ends.map(|(node, field, compass)| {
                let node = node.index(nodes.len());
                let parts = field
                    .filter(|_| nodes[node].0.contains("label=\"") || nodes[node].0.contains("port="))
                    .into_iter()
                    .chain(compass);
                parts.fold(format!("n{node}"), |name, part| format!("{name}:{part}"))
            });
            text += &format!("  {tail} -> {head} [{}]\n", list(EDGE, look));
        }
        text + "}"
    })
}
