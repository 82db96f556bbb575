//! `gdlkit tune`: runs the search, prints the ranking and writes the winner.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use super::console::{Console, counted};
use super::guard::{Guard, Objection};
use super::inputs::{Inputs, read_bytes};
use super::output::{Outputs, make_folders};
use super::paths::{folder_of, is_standard_stream};
use super::report::{self, Report};
use super::{Outcome, Usage, args, batch, interrupt};
use crate::input::gdl::attributes::{self, Kind, Scope};
use crate::tune::{Candidate, Changes, Progress, Ranking, Search, rewritten, side_by_side};
use crate::{Cancel, DrawOptions, ReadOptions, Source};

pub(super) fn run(args: &args::Tune) -> Outcome {
    let (options, pins) = (args.common.read_options()?, pins(&args.common.set)?);
    let inputs =
        Inputs::find_outside(&args.inputs, args.common.from, args.out_dir.as_deref())?.with_images(&args.images)?;
    let named = || [&args.output, &args.report].into_iter().flatten();
    if inputs.len() > 1 && named().next().is_some() {
        let cause = format!("one output is named for {} inputs", inputs.len());
        return Err(Usage::new(cause, "use --out-dir for the tuned files; --report takes one input"));
    }
    let printed = named().filter(|path| is_standard_stream(path)).count();
    if printed > 1 {
        return Err(Usage::new("standard output takes only one output", "name a file with -o or --report"));
    }
    let console = super::start(&args.common)?;
    let all_found = inputs.report_problems(&console);
    let run = Run { args, inputs: &inputs, options, pins, console: &console, cancel: interrupt::cancel_first() };
    let mut guard = Guard::new(&inputs);
    let objection =
        |index| run.output(index).iter().chain(&args.report).find_map(|path| guard.claim(index, path).err());
    let objections: Vec<_> = (0..inputs.len()).map(objection).collect();

    console.show_progress(inputs.len());
    let all_tuned = batch::run(&inputs, &console, "tuned", |index, report| match &objections[index] {
        Some(Objection::Clash(cause)) => report.add(&inputs.path(index), "", std::slice::from_ref(cause)),
        Some(Objection::Repeated) => report.skipped = true,
        None if run.cancel.is_cancelled() => report.skipped = true,
        None => match run.tune(index, report).unwrap_or_default() {
            account if printed == 0 => report.results = account,
            _ if args.common.quiet => {}
            account => report.messages += &account,
        },
    });
    interrupt::end_if_cancelled();
    Ok(all_found && all_tuned)
}

/// What `--set` writes into the file, under each attribute's main name.
fn pins(assignments: &[(String, String)]) -> Result<Changes, Usage> {
    let pin = |(name, value): &(String, String)| match attributes::find(name, Scope::Graph) {
        Some((attribute, None)) if matches!(attribute.kind, Kind::Number(_) | Kind::Keyword(_)) => {
            Ok((attribute.name(), value.trim().trim_matches('"').to_owned()))
        }
        _ => Err(Usage::new(
            format!("--set: tune cannot write `{name}` into the file"),
            "it sets only layout attributes",
        )),
    };
    assignments.iter().map(pin).collect()
}

struct Run<'a> {
    args: &'a args::Tune,
    inputs: &'a Inputs,
    options: ReadOptions,
    pins: Changes,
    console: &'a Console,
    /// Set by Ctrl-C.
    cancel: Cancel,
}

impl Run<'_> {
    /// Where the tuned file goes. Below `--out-dir` it keeps its name, since it keeps its language.
    fn output(&self, index: usize) -> Option<PathBuf> {
        let Some(folder) = &self.args.out_dir else { return self.args.output.clone() };
        let input = self.inputs.path(index);
        let file = input.file_name().filter(|_| !is_standard_stream(&input)).unwrap_or("stdin.gdl".as_ref());
        Some(folder.join(self.inputs.below(index)).join(file))
    }

    /// Writes the outputs, and returns the table and the verdict; in a batch, the verdict alone.
    fn tune(&self, index: usize, report: &mut Report) -> Option<String> {
        let Self { args, console, pins, .. } = self;
        let (input, output, is_alone) = (&self.inputs.path(index), self.output(index), self.inputs.len() == 1);
        let original = read_pinned(input, &self.options, pins, report)?;
        make_folders(input, output.iter().chain(&args.report).map(|path| &**path), report)?;
        let icon_folders = self.inputs.icon_folders_beside([folder_of(input)]);
        let search = Search {
            original: &original,
            read: &ReadOptions::default(),
            pinned: pins.keys().copied().collect(),
            goal: args.goal,
            highest_effort: args.effort,
            seeds: args.seeds,
            options: DrawOptions { icon_folders, cancel: self.cancel.clone(), ..DrawOptions::default() },
            progress: &|progress| console.set_activity(activity(progress)),
        };
        let ranking = report.accept(input, search.run())?;
        report.add(input, "", &ranking.warnings);
        let shown = ranking.top(args.top as usize);

        let mut outputs = Outputs::new(input, true);
        if let Some(output) = &output {
            let tuned = report.accept(input, rewritten(&original, &ranking.candidates[0].changes))?;
            outputs.stage(output, report, |out| out.write_all(&tuned))?;
        }
        if let Some(page) = &args.report {
            console.set_activity("writing the report");
            let search = Search { options: DrawOptions { cancel: Cancel::new(), ..search.options.clone() }, ..search };
            outputs.stage(page, report, |out| side_by_side(&search, &report::name(input), &shown, out))?;
        }
        if is_alone {
            console.end_progress();
        }
        outputs.commit(report);
        let advice = match (&output, is_alone) {
            (Some(_), _) => "",
            (None, true) => " Keep the winner with -o FILE.",
            (None, false) => " Keep the winner with --out-dir DIR.",
        };
        let head = if is_alone { table(&shown) } else { format!("{}: ", report::name(input)) };
        Some(head + &verdict(&ranking, advice))
    }
}

fn activity(Progress { stage, done, planned, best }: Progress) -> String {
    let Some(best) = best else { return stage.to_owned() };
    let best = counted(best.crossings as usize, "crossing");
    format!("{done} of about {planned} layouts; {stage}; the best has {best}, and Ctrl-C keeps it")
}

/// The file's bytes with the pins written in, so that the tuned file needs no option.
fn read_pinned(input: &Path, options: &ReadOptions, pins: &Changes, report: &mut Report) -> Option<Vec<u8>> {
    let bytes = report.accept(input, read_bytes(input))?;
    let source = report.accept(input, Source::decode(&bytes))?;
    let reading = crate::read(&source, &ReadOptions::default());
    report.add(input, source.text(), &reading.diagnostics);
    let own = reading.graph.filter(|_| !report.failed)?.settings;
    let pinned = crate::read(&source, options).graph?.settings;
    // A pinned edge style may have switched off the file's own.
    let styles = [
        ("manhattan_edges", own.manhattan_edges && !pinned.manhattan_edges),
        ("smanhattan_edges", own.smanhattan_edges && !pinned.smanhattan_edges),
    ];
    let beaten = styles.into_iter().filter(|&(_, beaten)| beaten).map(|(name, _)| (name, "no".to_owned()));
    report.accept(input, rewritten(&bytes, &beaten.chain(pins.clone()).collect()))
}

fn table(shown: &[(usize, &Candidate)]) -> String {
    let mut table = format!("rank {:>10} {:>12} {:>12} {:>9}  attributes\n", "crossings", "area", "edge length", "ms");
    for (rank, candidate) in shown {
        let (figures, time) = (candidate.figures, candidate.time.as_secs_f64() * 1000.0);
        _ = write!(table, "{rank:>4} {:>10} {:>12} {:>12}", figures.crossings, figures.area, figures.edge_length);
        _ = writeln!(table, " {time:>9.1}  {}", candidate.description());
    }
    table
}

fn verdict(ranking: &Ranking, advice: &str) -> String {
    let (winner, tried) = (&ranking.candidates[0], counted(ranking.tried, "layout"));
    let tried = if ranking.was_stopped { format!("Stopped after {tried}") } else { format!("Tried {tried}") };
    if winner.changes.is_empty() {
        return format!("{tried}. None is better than the file as it is.\n");
    }
    let (old, new) = (ranking.as_it_is.figures, winner.figures);
    let change = |old: u64, new: u64| (new as f64 / old.max(1) as f64 - 1.0) * 100.0;
    format!(
        "{tried}. Crossings {} -> {}, area {:+.0}%, edge length {:+.0}%.{advice}\n",
        old.crossings,
        new.crossings,
        change(old.area, new.area),
        change(old.edge_length, new.edge_length),
    )
}
