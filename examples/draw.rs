//! Reads a graph from GDL, adds to it in code, and prints the picture as SVG.
//!
//! Run it with `cargo run --example draw > build.svg`.

use std::error::Error;
use std::io;

use gdlkit::{Format, Graph, WriteOptions};

const BUILD: &str = r#"graph: {
    node.color: lightyellow
    node: { title: "parse" }
    node: { title: "check" }
    node: { title: "compile" }
    edge: { sourcename: "parse" targetname: "check" }
    edge: { sourcename: "check" targetname: "compile" }
}"#;

fn main() -> Result<(), Box<dyn Error>> {
    let mut graph = Graph::parse(BUILD)?;
    graph.set("orientation", "left_to_right")?;
    graph.add_node("report", &[("shape", "ellipse"), ("color", "lightred")])?;
    for step in ["parse", "check"] {
        graph.add_edge(step, "report", &[("linestyle", "dashed")])?;
    }

    let drawing = graph.draw()?;
    eprintln!("{} x {} pixels, {} crossings", drawing.width(), drawing.height(), drawing.crossings());
    drawing.write(Format::Svg, &WriteOptions::default(), &mut io::stdout())?;
    Ok(())
}
