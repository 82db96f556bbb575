//! Each family of real input at sizes a factor of two apart, in each edge style. A budget that switches method too
//! sharply shows as a step from one row to the next.

use std::fs;

use serde_json::Value;

use crate::Outcome;
use crate::graphs::{Dice, Graph};
use crate::process::{Bench, folder_of};
use crate::sections::heading;

struct Family {
    name: &'static str,
    /// The ending of its files.
    language: &'static str,
    /// The number of nodes that the sweep starts at.
    first_size: usize,
    source: fn(usize) -> String,
}

const FAMILIES: [Family; 6] = [
    Family { name: "control flow", language: "gdl", first_size: 1000, source: control_flow },
    Family { name: "call graph", language: "gdl", first_size: 200, source: calls },
    Family { name: "automaton", language: "gdl", first_size: 100, source: automaton },
    Family { name: "nested clusters", language: "gdl", first_size: 1000, source: blocks },
    Family { name: "fans", language: "gdl", first_size: 1000, source: fans },
    Family { name: "records", language: "dot", first_size: 200, source: records },
];
const STYLES: [(&str, &[&str]); 3] =
    [("polyline", &[]), ("spline", &["--set", "splines=yes"]), ("orthogonal", &["--set", "manhattan_edges=yes"])];
const DOUBLINGS: u32 = 5;
const NODES_PER_BLOCK: usize = 8;

pub fn sweeps(bench: &Bench) -> Outcome {
    heading(&["Family", "Edges", "Nodes", "Time per node", "Memory per node", "Area per node", "Greatest step"]);
    for family in FAMILIES {
        for (style, flags) in STYLES {
            let mut before: Option<[f64; 3]> = None;
            for size in (0..=DOUBLINGS).map(|doubling| bench.scaled(family.first_size).max(NODES_PER_BLOCK) << doubling)
            {
                let folder = folder_of(family.language, [(family.source)(size)])?;
                let cost =
                    bench.gdlkit(folder.path(), &[&["-T", "json", "--from", family.language], flags].concat())?;
                let layout: Value = serde_json::from_str(&fs::read_to_string(folder.path().join("0.json"))?)?;
                let area =
                    layout["width"].as_f64().zip(layout["height"].as_f64()).map(|(width, height)| width * height);
                let figures =
                    [cost.seconds * 1e6, cost.kilobytes.unwrap_or(f64::NAN), area.ok_or("a layout has no size")? / 1e3];
                let each @ [time, memory, area] = figures.map(|figure| figure / size as f64);
                let step = before.replace(each).map_or("-".to_owned(), |before| {
                    format!("{:.1}", each.iter().zip(before).map(|(now, before)| now / before).fold(0.0, f64::max))
                });
                println!(
                    "| {} | {style} | {size} | {time:.0} µs | {memory:.1} KB | {area:.0} kpx | {step} |",
                    family.name
                );
            }
        }
    }
    println!("\nThe step is the greatest of the three figures over that of the row above.");
    Ok(())
}

fn control_flow(nodes: usize) -> String {
    Graph::control_flow(nodes, &mut Dice(1)).gdl("")
}

fn calls(nodes: usize) -> String {
    Graph::calls(nodes, &mut Dice(1)).gdl("")
}

/// States as a parser generator writes them: labelled moves to new states, and back to a few common ones.
fn automaton(states: usize) -> String {
    let mut dice = Dice(1);
    let mut graph = Graph::tree(states, &mut dice);
    for state in 0..states {
        graph.edges.insert((state, dice.below(states.isqrt())));
    }
    graph.gdl("display_edge_labels: yes edge.label: \"token\"")
}

/// A function whose blocks are clusters, with edges from each block and from its nodes to recent ones.
fn blocks(nodes: usize) -> String {
    let (mut dice, mut text) = (Dice(1), String::from("graph: { graph: { title: \"function\" status: clustered\n"));
    let edge = |from: String, to: String| format!("edge: {{ sourcename: \"{from}\" targetname: \"{to}\" }}\n");
    for block in 0..nodes / NODES_PER_BLOCK {
        let members: String =
            (0..NODES_PER_BLOCK).map(|node| format!("node: {{ title: \"{block}.{node}\" }} ")).collect();
        text += &format!("graph: {{ title: \"{block}\" status: clustered {members}}}\n");
        for node in 1..NODES_PER_BLOCK {
            text += &edge(format!("{block}.{node}"), format!("{block}.{}", dice.below(node)));
        }
        if block > 0 {
            text += &edge(block.to_string(), format!("{}.{}", dice.before(block, 3), NODES_PER_BLOCK - 1));
            text += &edge(format!("{block}.2"), format!("{}.3", dice.before(block, 30)));
        }
    }
    text + "} }\n"
}

/// A tree of hubs, each with some fifty leaves.
fn fans(nodes: usize) -> String {
    let (mut dice, hubs) = (Dice(1), nodes.div_ceil(50));
    let mut edges = Graph::tree(hubs, &mut dice).edges;
    edges.extend((hubs..nodes).map(|leaf| (dice.below(hubs), leaf)));
    Graph { nodes, edges }.gdl("")
}

/// Structures whose fields point at each other.
fn records(nodes: usize) -> String {
    let mut dice = Dice(1);
    let edges = Graph::control_flow(nodes, &mut dice).edges;
    let edges: String = edges.iter().map(|(from, to)| format!("{from}:f{} -> {to}:f0;\n", 1 + dice.below(3))).collect();
    format!("digraph {{ node [shape=record label=\"<f0> key|<f1> left|<f2> next|<f3> right\"];\n{edges}}}\n")
}
