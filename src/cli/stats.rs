//! The figures of `--stats`.

use std::fmt::Write;
use std::path::Path;
use std::time::{Duration, Instant};

use super::console::counted;
use super::report::name;
use crate::{Drawing, Phase};

/// A stopwatch with a row for each step.
pub(super) struct Stats {
    started: Instant,
    step_started: Instant,
    rows: Vec<(String, Duration, Option<u64>)>,
}

impl Stats {
    pub fn start() -> Self {
        let now = Instant::now();
        Self { started: now, step_started: now, rows: Vec::new() }
    }

    pub fn end_step(&mut self, step: &str) {
        let now = Instant::now();
        self.rows.push((step.to_owned(), now - self.step_started, None));
        self.step_started = now;
    }

    pub fn end_layout(&mut self, phases: &[Phase]) {
        self.end_step("layout");
        self.rows.extend(phases.iter().map(|phase| (format!("  {}", phase.name), phase.time, phase.crossings)));
    }

    pub fn table(mut self, input: &Path, drawing: &Drawing) -> String {
        let total = self.started.elapsed();
        self.rows.push(("drawn".to_owned(), total, Some(drawing.crossings())));
        let graph = &drawing.graph;
        let mut table = format!(
            "{}: {}, {}, {}; {:.0} x {:.0} pixels; edge length {:.0}\n",
            name(input),
            counted(graph.nodes.len(), "node"),
            counted(graph.edges.len(), "edge"),
            counted(graph.subgraphs.len(), "frame"),
            drawing.width(),
            drawing.height(),
            drawing.edge_length(),
        );
        _ = writeln!(table, "  {:<24}{:>12}{:>12}", "phase", "ms", "crossings");
        for (step, time, crossings) in self.rows {
            let crossings = crossings.map(|count| format!("{count:>12}")).unwrap_or_default();
            _ = writeln!(table, "  {step:<24}{:>12.2}{crossings}", time.as_secs_f64() * 1000.0);
        }
        table
    }
}
