//! Counts the instructions that each hand-written shortcut of our bitmaps takes, beside resvg on our SVG.
//!
//! ```text
//! cargo run --release --example raster
//! ```
//!
//! It needs valgrind, under which it runs itself once for each scene and way of drawing. A scene holds only what one
//! shortcut draws. Reading, layout and an empty picture of the same size are counted apart, and taken off.

mod reference;

use std::error::Error;
use std::fmt::Write;
use std::process::Command;

use gdlkit::{Format, Graph, WriteOptions};

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

const SIDE: usize = 20;
/// The shortcut, and what a graph needs to show only that.
const SCENES: [(&str, &str); 5] = [
    ("Filled rectangles", "edges: no node.borderwidth: 0 node.color: red node.label: \"\""),
    ("Solid lines", "nodes: no"),
    ("Dashed lines", "nodes: no edge.linestyle: dashed"),
    ("Plain text", "edges: no node.borderwidth: 0"),
    ("Nothing", "nodes: no edges: no"),
];

fn main() -> Outcome {
    let words: Vec<String> = std::env::args().skip(1).collect();
    if let [way, scene] = &words[..] {
        return draw(way, SCENES[scene.parse::<usize>()?].1);
    }
    let both = |scene| Ok::<_, Box<dyn Error>>([count("ours", scene)?, count("resvg", scene)?]);
    let (blank, blank_layout) = (both(SCENES.len() - 1)?, count("layout", SCENES.len() - 1)?);
    println!("| Scene | Ours, in millions | resvg | Share |\n|---|---|---|---|");
    for (scene, (name, _)) in SCENES[..SCENES.len() - 1].iter().enumerate() {
        let (all, layout) = (both(scene)?, count("layout", scene)?);
        let [ours, resvg] = [0, 1].map(|way| (all[way] - layout - (blank[way] - blank_layout)) / 1e6);
        println!("| {name} | {ours:.1} | {resvg:.1} | {:.2} |", ours / resvg);
    }
    Ok(())
}

fn count(way: &str, scene: usize) -> Outcome<f64> {
    let mut valgrind = Command::new("valgrind");
    valgrind.args(["--tool=cachegrind", "--cache-sim=no", "--cachegrind-out-file=/dev/null"]);
    let output = valgrind.arg(std::env::current_exe()?).args([way, &scene.to_string()]).output()?;
    let log = String::from_utf8_lossy(&output.stderr);
    let total = log.lines().find_map(|line| line.split_once("refs:")).filter(|_| output.status.success());
    Ok(total.ok_or_else(|| log.to_string())?.1.trim().replace(',', "").parse()?)
}

/// A grid of nodes, each with a level and a slanted edge.
fn draw(way: &str, attributes: &str) -> Outcome {
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global()?;
    let mut text = format!("graph: {{ node.width: 100 node.height: 26 edge.arrowstyle: none {attributes}\n");
    for node in 0..SIDE * SIDE {
        let (column, row) = (node % SIDE, node / SIDE);
        writeln!(
            text,
            "node: {{ title: \"function_{node}\" loc: {{ x: {} y: {} }} }}",
            5 + 140 * column,
            5 + 96 * row
        )?;
        for source in [1, SIDE + 1].into_iter().filter(|&step| column > 0 && node >= step) {
            writeln!(text, "edge: {{ source: \"function_{}\" target: \"function_{node}\" }}", node - source)?;
        }
    }
    let drawing = Graph::parse(&(text + "}"))?.draw()?;
    match way {
        "ours" => _ = drawing.write(Format::Ppm, &WriteOptions::default(), &mut std::io::sink())?,
        "resvg" => _ = std::hint::black_box(reference::render(&drawing.to_svg())),
        _ => {}
    }
    Ok(())
}
