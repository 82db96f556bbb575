//! Any bytes give a graph or an error, and messages that are safe to print.

#![no_main]

use std::collections::HashSet;

use gdlkit::{Graph, ReadOptions, Severity, Source};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(source) = Source::decode(bytes) else { return };
    let reading = gdlkit::read(&source, &ReadOptions::default());
    let failed = reading.diagnostics.iter().any(|problem| problem.severity == Severity::Error);
    assert_eq!(failed, reading.graph.is_none());
    for problem in reading.diagnostics {
        assert!(!problem.to_string().contains(char::is_control));
        assert!(problem.place.is_none_or(|place| source.text().get(place.span).is_some()));
    }
    if let Some(graph) = reading.graph {
        let twice = Graph::merge([graph.clone(), graph]);
        assert_eq!(twice.node_titles().collect::<HashSet<_>>().len(), twice.node_titles().len());
    }
});
