//! `gdlkit check`: reads, and reports all that drawing would find before the layout.

use std::path::Path;

use super::inputs::{Inputs, read_source};
use super::paths::folder_of;
use super::report::Policy;
use super::{Outcome, args, batch, json};
use crate::{Diagnostic, DrawOptions};

pub(super) fn run(args: &args::Check) -> Outcome {
    let options = args.common.read_options()?;
    let inputs = Inputs::find(&args.inputs, args.common.from)?.with_images(&args.images)?;
    let console = super::start(&args.common)?;
    let all_found = inputs.report_problems(&console);
    inputs.note_passed_over(&console);
    console.show_progress(inputs.len());
    console.set_activity("reading");
    let all_read = batch::run(&inputs, &console, "read", |index, report| {
        let path = inputs.path(index);
        let source = read_source(&path);
        let (text, counts, diagnostics) = match &source {
            Ok(source) => {
                let mut reading = crate::read(source, &options);
                let icon_folders = inputs.icon_folders_beside([folder_of(&path)]);
                let drawing = DrawOptions { icon_folders, ..DrawOptions::default() };
                reading.diagnostics.extend(reading.graph.into_iter().flat_map(|graph| graph.rehearse(&drawing)));
                (source.text(), [reading.nodes, reading.edges, reading.subgraphs], reading.diagnostics)
            }
            Err(cause) => ("", [0; 3], vec![cause.clone()]),
        };
        if args.json {
            report.count(&diagnostics);
            report.results = json_line(&path, counts, &diagnostics, console.policy);
        } else {
            report.add(&path, text, &diagnostics);
        }
    });
    Ok(all_found && all_read)
}

fn json_line(file: &Path, [nodes, edges, subgraphs]: [usize; 3], diagnostics: &[Diagnostic], policy: Policy) -> String {
    let counts = format!(r#""nodes": {nodes}, "edges": {edges}, "subgraphs": {subgraphs}"#);
    format!(r#"{{"file": {}, {counts}, {}}}"#, json::path(file), json::problems(diagnostics, policy)) + "\n"
}
