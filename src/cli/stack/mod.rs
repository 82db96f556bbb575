//! `gdlkit stack`: prints the worst stack paths of a program, and draws them.

mod account;
mod objects;

use std::cmp::Reverse;
use std::collections::HashSet;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::console::Console;
use super::guard::Guard;
use super::inputs::{Inputs, read_source};
use super::legacy::Legacy;
use super::paths::is_standard_stream;
use super::picture::Painter;
use super::report::Report;
use super::{Outcome, Usage, args, naming};
use crate::stack::{Program, Root, Unit, WorstPath, link};
use crate::support::diagnostic::quoted;
use crate::{Diagnostic, DrawOptions, Graph, ReadOptions, Selection};

/// Among more functions than this, the worst path is hard to find.
const CROWD: usize = 60;

pub(super) fn run(args: &args::Stack) -> Outcome {
    let read_options = args.common.read_options()?;
    let targets = match &args.output {
        Some(output) => naming::given(output, &args.picture.formats)?,
        None if args.picture.formats.is_empty() => Vec::new(),
        None => return Err(Usage::new("-T chooses the format of a picture, and none is named", "add -o FILE")),
    };
    naming::check_standard_output(&targets)?;
    let prints_picture = targets.iter().any(|target| is_standard_stream(&target.path));
    if prints_picture && args.json {
        return Err(Usage::new("standard output takes only one output", "name a file with -o, or drop --json"));
    }
    let inputs = Inputs::find(&args.inputs, args.common.from)?;
    let console = super::start(&args.common)?;
    if let Err(cause) = Guard::new(&inputs).claim_all(targets.iter().map(|target| &*target.path)) {
        return Ok(console.announce(&[cause]));
    }
    inputs.report_problems(&console);
    console.show_progress(1);
    let Some(units) = read_units(&inputs, &read_options, &console) else { return Ok(false) };

    let (name, mut report) = (inputs.merged_label(), console.report());
    let Some(program) = assemble(&units, &name, &args.assume, &mut report) else {
        return Ok(console.publish(&report));
    };
    let paths = roots(&program, args).and_then(|roots| program.worst_paths(&roots));
    let Some(mut paths) = report.accept(Path::new(""), paths) else { return Ok(console.publish(&report)) };
    let mut seen = HashSet::new();
    paths.retain(|path| seen.insert((path.title.clone(), path.steps[0].id)));
    if args.all_roots {
        paths.sort_by_key(|path| Reverse(path.bytes));
    }

    let text = if args.json { account::json(&paths) } else { account::text(&paths, args.all_roots) };
    if prints_picture {
        console.tell(&text);
    } else if !console.print(&text) {
        return Ok(false);
    }
    if paths.iter().any(|path| path.is_exact() && path.is_unchecked) {
        let note = Diagnostic::warning("GCC's figures are not checked against the code; on ARM they can be too low");
        report.note(
            Path::new(""),
            &note.with_hint("for ARM, AArch64, RISC-V and x86, keep each object file beside its .ci file"),
        );
    }
    let is_refused = args.common.strict && paths.iter().any(|path| !path.is_exact());
    if !targets.is_empty()
        && !is_refused
        && let Some(graph) = picture(&program, &paths, &units[0].graph, args, &mut report)
    {
        let options = DrawOptions {
            selection: Selection { frame_files: args.frame_files, ..Selection::default() },
            effort: args.picture.effort,
            icon_folders: inputs.icon_folders(),
            progress: console.phase_listener(),
            ..DrawOptions::default()
        };
        let painter = Painter { console: &console, scale: args.picture.scale, legacy: &Legacy::default() };
        painter.paint(&name, graph, &options, &targets, None, &mut report);
    }
    report.add(Path::new(""), "", &verdicts(&paths, args));
    Ok(console.publish(&report))
}

fn read_units(inputs: &Inputs, options: &ReadOptions, console: &Console) -> Option<Vec<Unit>> {
    // GCC declares no node for an alias or a dispatching call. What stays unresolved becomes a doubt.
    let is_worth_showing = |diagnostic: &Diagnostic| !diagnostic.message.starts_with("no node has the title");
    let graphs = inputs.read_all(options, console, is_worth_showing)?;
    let unit = |(index, graph): (usize, Graph)| {
        let mut report = console.report();
        (Unit { object: objects::beside(&inputs.path(index), &graph, &mut report), graph }, report)
    };
    let (units, reports): (Vec<_>, Vec<_>) = graphs.into_par_iter().enumerate().map(unit).unzip();
    let failures = reports.iter().filter(|report| !console.publish(report)).count();
    (failures == 0).then_some(units)
}

fn assemble(units: &[Unit], name: &Path, assumptions: &[PathBuf], report: &mut Report) -> Option<Program> {
    let mut program = report.accept(name, link(units))?;
    let sources: Vec<_> = assumptions.iter().map(|file| report.accept(file, read_source(file))).collect();
    let texts: Vec<&str> = sources.iter().map(|source| Some(source.as_ref()?.text())).collect::<Option<_>>()?;
    for ((file, text), errors) in assumptions.iter().zip(&texts).zip(program.assume(&texts)) {
        report.add(file, text, &errors);
    }
    (!report.failed).then(|| program.finish())
}

/// Advises to draw less where that would help.
fn picture(
    program: &Program,
    paths: &[WorstPath],
    model: &Graph,
    args: &args::Stack,
    report: &mut Report,
) -> Option<Graph> {
    let rivals = report.accept(Path::new(""), args.rivals.map(|count| program.rivals(paths, count)).transpose())?;
    let graph = program.picture(paths, rivals.as_deref(), model);
    if rivals.is_none() && graph.nodes.len() > CROWD {
        let note = Diagnostic::warning(format!("the picture has {} functions", graph.nodes.len()));
        report.note(Path::new(""), &note.with_hint("--rivals 5 draws only the worst path and the five next deepest"));
    }
    Some(graph)
}

fn roots(program: &Program, args: &args::Stack) -> Result<Vec<Root>, Diagnostic> {
    let mut roots = args.root.iter().map(|name| program.root(name)).collect::<Result<Vec<_>, _>>()?;
    if args.all_roots {
        roots.extend(program.all_roots());
    } else if roots.is_empty() {
        roots.push(program.any_root());
    }
    Ok(roots)
}

/// What `--limit` and `--strict` have to say.
fn verdicts(paths: &[WorstPath], args: &args::Stack) -> Vec<Diagnostic> {
    let verdict = |path: &WorstPath| {
        let name = quoted(&path.name);
        let flaw = if path.is_lower_bound() { "only a lower bound" } else { "not exact" };
        match args.limit {
            Some(limit) if path.bytes > limit => {
                Some(Diagnostic::error(format!("{name} needs {}, and the limit is {limit}", account::figure(path))))
            }
            _ if path.is_exact() => None,
            _ if args.common.strict => Some(Diagnostic::error(format!("the stack depth of {name} is {flaw}"))),
            Some(_) => Some(
                Diagnostic::warning(format!("{name} may still pass the limit, since its figure is {flaw}"))
                    .with_hint("close the gaps with --assume FILE; --strict fails on them"),
            ),
            None => None,
        }
    };
    paths.iter().filter_map(verdict).collect()
}
