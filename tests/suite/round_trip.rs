//! GDL output reads back, without a warning, to the same nodes, places, texts and edges.

use gdlkit::{Drawing, Format, Graph, ReadOptions, Source};
use serde_json::Value;

use crate::output::{bytes, layout};
use crate::random_graphs::Sample;

/// What must survive, as sorted lines.
fn facts(drawing: &Drawing) -> Vec<String> {
    let layout = layout(drawing);
    let lines = |list: &str, pointers: &[&str]| {
        let line = |item: &Value| pointers.iter().map(|pointer| format!("{:?} ", item.pointer(pointer))).collect();
        layout[list].as_array().unwrap().iter().map(line).collect::<Vec<String>>()
    };
    let mut facts = [
        lines("nodes", &["/title", "/label", "/shape", "/parent"]),
        lines("edges", &["/source", "/target", "/visible", "/label/text"]),
        lines("subgraphs", &["/title", "/parent", "/label/text"]),
    ]
    .concat();
    facts.sort();
    facts
}

fn read_back(first: &Drawing) -> Drawing {
    let source = Source::decode(&bytes(first, Format::Gdl)).unwrap();
    let reading = gdlkit::read(&source, &ReadOptions::default());
    assert_eq!(reading.diagnostics, [], "{}", source.text());
    let second = reading.graph.unwrap().draw().unwrap();
    assert_eq!(facts(first), facts(&second), "{}", source.text());
    second
}

#[test]
fn random_graphs_keep_their_places() {
    for seed in 0..150 {
        let source = Sample::random(seed).source();
        let graph = Graph::parse(&source).unwrap();
        let titles: Vec<_> = graph.node_titles().map(str::to_owned).collect();
        let first = graph.draw().unwrap();
        let second = read_back(&first);
        let bounds: Vec<_> =
            titles.iter().filter_map(|title| first.node_bounds(title).zip(second.node_bounds(title))).collect();
        for (old, new) in &bounds {
            // The whole picture may move, to make room for a label or a frame.
            let (old_first, new_first) = bounds[0];
            let (right, down) = (new_first.x - old_first.x, new_first.y - old_first.y);
            let errors = [new.x - right - old.x, new.y - down - old.y, new.width - old.width, new.height - old.height];
            assert!(errors.iter().all(|error| error.abs() <= 1.0), "{old:?} became {new:?} in\n{source}");
        }
    }
}

#[test]
fn awkward_texts_stay_the_same() {
    const PIECES: [&str; 16] =
        ["\\", "\"", "\n", "C:", "n", "..", "a.c:1:2", "\x0cb", "\x0c02", "7", "é関", "\t", "\x01", "}", "//", " "];
    let mut graph = Graph::new();
    graph.set("display_edge_labels", "yes").unwrap();
    graph.set("effort", "fast").unwrap();
    for number in 0..400usize {
        let scrambled = number * 40_503;
        let text: String = (0..5).map(|place| PIECES[scrambled >> (4 * place) & 15]).collect();
        let title = format!("{text}{number}");
        graph.add_node(&title, &[("label", &text)]).unwrap();
        graph.add_edge(&title, &title, &[("label", &text)]).unwrap();
    }
    read_back(&graph.draw().unwrap());
}
