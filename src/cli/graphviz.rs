//! The command under the name `dot`: Graphviz's flags, and its rules for where output goes.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use super::console::Console;
use super::guard::Guard;
use super::inputs::{Inputs, icon_folders, read_graph};
use super::naming::{Target, check_standard_output};
use super::output::Outputs;
use super::paths::{folder_of, is_standard_stream};
use super::report::{self, Report};
use super::sought::Sought;
use super::{Outcome, Usage};
use crate::input::dot::Target as Defaults;
use crate::model::Zoom;
use crate::support::diagnostic::quoted;
use crate::{Diagnostic, DrawOptions, Drawing, Format, ReadOptions, WriteOptions};

/// Programs look for `graphviz version` and a number, to learn which flags they may use.
const VERSION: &str = concat!(
    "dot - gdlkit ",
    env!("CARGO_PKG_VERSION"),
    ", which takes flags of graphviz version 2.43.0 (not Graphviz)\n"
);

const HELP: &str = "\
Usage: dot [FLAGS] [FILE...]

This is gdlkit under the name of Graphviz's dot. Without a file it reads standard input.

  -TFORMAT       An output format (repeatable) [default: dot]
  -oFILE         The file for the -T of the same place in order [default: standard output]
  -O             Name each output after its input: a.gv gives a.gv.svg
  -GNAME=VALUE   Set an attribute of the graph; -N of the nodes, -E of the edges, -A of all three
  -KLAYOUT       dot, neato, fdp or sfdp
  -n             Draw the nodes at their `pos`, in points
  -s[UNITS]      The units of `pos` to an inch [default: 72]
  -q             Show no warnings
  -V             Print the version
";

/// Graphviz's bitmaps have 96 pixels to the inch unless the graph has a `dpi`; a layout has 72.
const BITMAP_SCALE: f64 = 96.0 / 72.0;

pub(super) fn is_called_dot(program: &OsStr) -> bool {
    Path::new(program).file_stem().is_some_and(|name| name.eq_ignore_ascii_case("dot"))
}

#[derive(Debug, Default)]
pub(super) struct Flags {
    inputs: Vec<PathBuf>,
    /// Each with the ending that `-O` gives it.
    formats: Vec<(Format, String)>,
    outputs: Vec<PathBuf>,
    names_outputs: bool,
    options: ReadOptions,
    pub is_quiet: bool,
    /// What is printed in place of any work.
    answer: Option<Answer>,
}

#[derive(Clone, Copy, Debug)]
enum Answer {
    Version,
    Help,
}

impl Flags {
    /// `words` are without the program's name.
    pub fn parse(words: impl IntoIterator<Item = OsString>) -> Result<Self, Usage> {
        let (mut flags, mut words) = (Self::default(), words.into_iter());
        while let Some(word) = words.next() {
            let text = word.to_string_lossy();
            let Some((letter, rest)) = text.strip_prefix('-').and_then(|flag| flag.split_at_checked(1)) else {
                flags.inputs.push(word.into());
                continue;
            };
            let mut value = || match rest {
                "" => words.next().ok_or_else(|| Usage::new(format!("-{letter} needs a value"), "see dot -?")),
                _ if word.to_str().is_none() => {
                    Err(Usage::new(format!("the value of -{letter} is not UTF-8"), "give it as a word of its own"))
                }
                _ => Ok(rest.into()),
            };
            match (letter, rest) {
                ("T", _) => flags.formats.push(format(&value()?.to_string_lossy())?),
                ("o", _) => flags.outputs.push(value()?.into()),
                ("O", "") => flags.names_outputs = true,
                ("G", _) => flags.set(&[Defaults::Graph], rest)?,
                ("N", _) => flags.set(&[Defaults::Node], rest)?,
                ("E", _) => flags.set(&[Defaults::Edge], rest)?,
                ("A", _) => flags.set(&[Defaults::Graph, Defaults::Node, Defaults::Edge], rest)?,
                ("K", _) => flags.set(&[Defaults::Graph], &format!("layout={}", value()?.to_string_lossy()))?,
                ("n", "" | "1" | "2") => flags.set(&[Defaults::Graph], "layout=nop")?,
                ("s", "") => flags.set(&[Defaults::Graph], "inputscale=72")?,
                ("s", _) => flags.set(&[Defaults::Graph], &format!("inputscale={rest}"))?,
                ("q", _) => flags.is_quiet = rest != "0",
                // These make Graphviz talk, prune before neato, or turn the y axis of its own text formats.
                ("v", _) | ("x" | "y", "") => {}
                ("V", "") | ("-", "version") => flags.answer = Some(Answer::Version),
                ("?", "") | ("-", "help") => flags.answer = Some(Answer::Help),
                _ => return Err(Usage::new(format!("unknown flag {}", quoted(&text)), "dot -? lists the flags")),
            }
        }
        if flags.inputs.is_empty() {
            flags.inputs.push("-".into());
        }
        if flags.formats.is_empty() {
            flags.formats.push(format("gv")?);
        }
        flags.check()?;
        Ok(flags)
    }

    fn set(&mut self, targets: &[Defaults], assignment: &str) -> Result<(), Usage> {
        let (name, value) = assignment.split_once('=').unwrap_or((assignment, "true"));
        if name.is_empty() {
            return Err(Usage::new("-G, -N, -E and -A need a name", "write it without a blank, as in -Grankdir=LR"));
        }
        targets.iter().for_each(|&target| self.options.set_in_dot(target, name, value));
        Ok(())
    }

    fn check(&self) -> Result<(), Usage> {
        if self.answer.is_some() {
            return Ok(());
        }
        if let Some(folder) = self.inputs.iter().find(|input| !is_standard_stream(input) && input.is_dir()) {
            return Err(Usage::new(format!("{} is a folder", report::name(folder)), "use gdlkit --from dot"));
        }
        if !self.names_outputs && self.outputs.len() > self.formats.len() {
            return Err(Usage::new("there are more -o than -T", "give a format for each file"));
        }
        if !self.names_outputs && !self.outputs.is_empty() && self.inputs.len() > 1 {
            return Err(Usage::new(format!("one output is named for {} inputs", self.inputs.len()), "use -O"));
        }
        // Several outputs follow each other on standard output.
        self.targets(Path::new("-")).chunks(1).try_for_each(check_standard_output)
    }

    fn targets(&self, input: &Path) -> Vec<Target> {
        let stem = if is_standard_stream(input) { Path::new("noname.gv") } else { input };
        let path = |place: usize, ending: &str| match self.outputs.get(place) {
            _ if self.names_outputs => stem.with_added_extension(ending),
            named => named.cloned().unwrap_or("-".into()),
        };
        let target =
            |(place, (format, ending)): (_, &(Format, String))| Target { format: *format, path: path(place, ending) };
        self.formats.iter().enumerate().map(target).collect()
    }
}

/// `png:cairo:gd` names the code that Graphviz would draw with, and gives the ending `gd.cairo.png`.
fn format(written: &str) -> Result<(Format, String), Usage> {
    let name = match written.split(':').next().unwrap_or_default() {
        "canon" => "dot",
        "ps2" => "ps",
        "cmapx_np" => "cmapx",
        name => name,
    };
    let format = name.parse().map_err(|cause: Diagnostic| Usage::of_option("-T", cause))?;
    Ok((format, written.rsplit(':').collect::<Vec<_>>().join(".")))
}

/// The inputs go one after another, since their outputs may share standard output.
pub(super) fn run(flags: &Flags, console: &Console) -> Outcome {
    match flags.answer {
        Some(Answer::Help) => return Ok(console.print(HELP)),
        Some(Answer::Version) => {
            console.tell(VERSION);
            return Ok(true);
        }
        None => {}
    }
    let inputs = Inputs::find(&flags.inputs, Sought::Dot)?;
    let mut all_done = true;
    for input in inputs.paths() {
        let (targets, mut report) = (flags.targets(&input), console.report());
        let files = targets.iter().map(|target| &*target.path).filter(|path| !is_standard_stream(path));
        if report.accept(&input, Guard::new(&inputs).claim_all(files)).is_some() {
            draw(&input, &targets, &flags.options, &mut report);
        }
        all_done &= console.publish(&report);
    }
    Ok(all_done)
}

fn draw(input: &Path, targets: &[Target], options: &ReadOptions, report: &mut Report) -> Option<()> {
    let graph = read_graph(input, options, report)?;
    // Graphviz looks for images in the current folder.
    let icon_folders = icon_folders([Path::new("."), folder_of(input)]);
    let drawing = report.accept(input, graph.draw_with(&DrawOptions { icon_folders, ..DrawOptions::default() }))?;
    let (mut outputs, mut warnings) = (Outputs::new(input, false), drawing.warnings().to_vec());
    for Target { format, path } in targets {
        let more = outputs.stage(path, report, |out| drawing.write(*format, &write_options(&drawing, *format), out))?;
        warnings.extend(more.into_iter().filter(|warning| !warnings.contains(warning)).collect::<Vec<_>>());
    }
    report.add(input, "", &warnings);
    outputs.commit(report);
    Some(())
}

fn write_options(drawing: &Drawing, format: Format) -> WriteOptions {
    let has_dpi = drawing.laid_out().graph.look.zoom != Zoom::default();
    let scale = if format.has_pixels() && !has_dpi { BITMAP_SCALE } else { 1.0 };
    WriteOptions { scale, as_graphviz: true, ..WriteOptions::default() }
}
