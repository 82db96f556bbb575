//! The command line. Help, completions and the man page all come from here.

use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueHint};

use super::Usage;
use super::sought::Sought;
use crate::model::keywords::EFFORTS;
use crate::tune::Goal;
use crate::{Effort, Fold, Format, ReadOptions, Selection};

const EXAMPLES: &str = "\
Examples:
  gdlkit graph.gdl                          writes graph.svg
  gdlkit archive --out-dir out -T svg,png   draws every file below a folder
  gdlkit archive --out-dir out --index      ... and writes a page to find them in
  gdlkit build --merge --root main -o calls.pdf
  gdlkit -silent -color -psoutput out.ps in.vcg

The batch switches of xvcg and aisee are accepted, as in the last example.

Exit status: 0 every input was done, 1 an input failed, 2 wrong usage.";

/// Draws and converts graphs in GDL, the language of aiSee and VCG
#[derive(Debug, Parser)]
#[command(name = "gdlkit", version, after_help = EXAMPLES, max_term_width = 110)]
#[command(args_conflicts_with_subcommands = true, subcommand_negates_reqs = true, arg_required_else_help = true)]
#[command(args_override_self = true, disable_help_subcommand = true)]
pub(super) struct CommandLine {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub draw: Draw,
}

#[derive(Debug, Subcommand)]
pub(super) enum Command {
    /// Read, and report what drawing would; draw nothing
    Check(Check),
    /// Search the layout attributes for a better picture
    Tune(Tune),
    /// Find the worst stack path in call graphs from gcc -fcallgraph-info=su
    Stack(Stack),
    /// Explore graphs in the browser: open, fold, search and tune while looking
    #[cfg(feature = "view")]
    View(View),
    /// List the attributes of GDL, or explain one
    Attributes {
        /// The attribute to explain
        name: Option<String>,
    },
    /// Print a completion script for a shell
    Completions {
        /// The shell that will load the script
        shell: clap_complete::Shell,
    },
    /// Print the man page
    Man,
}

#[derive(Debug, Args)]
pub(super) struct Draw {
    /// Files, folders (searched for .gdl, .vcg, .ci and .grl), or - for standard input
    #[arg(required = true, value_name = "INPUT", value_hint = ValueHint::AnyPath)]
    pub inputs: Vec<PathBuf>,
    /// The output of a single input, - for standard output; its ending picks the format unless -T does
    #[arg(short, long, value_name = "FILE", conflicts_with = "out_dir", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
    /// Put the outputs here, mirroring the folders below each input [default: beside the input]
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub out_dir: Option<PathBuf>,
    #[command(flatten)]
    pub picture: Picture,
    /// Skip each output that a run with -u wrote from the same input, options and version
    #[arg(short, long)]
    pub update: bool,
    /// Write what became of each input, as JSON; - is standard output
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub report: Option<PathBuf>,
    /// Also write index.html: a page with a thumbnail of each graph, a search, and the failures
    #[arg(long, requires = "out_dir", conflicts_with = "output")]
    pub index: bool,
    /// Print sizes, and the time and crossings of each phase, on standard error
    #[arg(long)]
    pub stats: bool,
    #[command(flatten)]
    pub images: Images,
    #[command(flatten)]
    pub common: Common,
    #[command(flatten)]
    pub part: Part,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "What to draw")]
pub(super) struct Part {
    /// Show every subgraph as a cluster, and fold no region
    #[arg(long)]
    unfold: bool,
    /// Unfold, and hide no class, node or single: the output has all that the input has
    #[arg(long)]
    show_all: bool,
    /// Show this subgraph or region as a cluster (repeatable)
    #[arg(long, value_name = "TITLE")]
    open: Vec<String>,
    /// Show this subgraph or region as one node (repeatable)
    #[arg(long, value_name = "TITLE")]
    fold: Vec<String>,
    /// Keep the picture close to this earlier layout, which -T json wrote
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub like: Option<PathBuf>,
    /// Join all inputs into one graph, by title
    #[arg(long)]
    pub merge: bool,
    /// Keep what the node with this title or label reaches (repeatable)
    #[arg(long, value_name = "TITLE")]
    root: Vec<String>,
    /// Keep what reaches the node with this title or label (repeatable)
    #[arg(long, value_name = "TITLE")]
    leaf: Vec<String>,
    /// Stay within N edges of the root or leaf, or else of the nodes that no edge enters
    #[arg(long, value_name = "N")]
    depth: Option<u32>,
    /// Join like parallel edges into one
    #[arg(long)]
    pub merge_edges: bool,
    /// In a call graph, put a frame round the functions of each source file
    #[arg(long)]
    frame_files: bool,
}

impl Part {
    pub fn selection(&self) -> Selection {
        let opened = self.open.iter().map(|title| (title.clone(), Fold::Clustered));
        let folded = self.fold.iter().map(|title| (title.clone(), Fold::Folded));
        Selection {
            unfold: self.unfold,
            show_all: self.show_all,
            merge_edges: self.merge_edges,
            frame_files: self.frame_files,
            roots: self.root.clone(),
            leaves: self.leaf.clone(),
            depth: self.depth,
            folds: opened.chain(folded).collect(),
            ..Selection::default()
        }
    }
}

#[derive(Debug, Args)]
pub(super) struct Picture {
    /// The output format; several with commas give several files from one layout [default: svg]
    #[arg(short = 'T', long = "format", value_name = "FORMAT", value_delimiter = ',', ignore_case = true)]
    #[arg(value_parser = format_parser())]
    pub formats: Vec<Format>,
    /// How hard to search for fewer crossings [default: the file's, or normal]
    #[arg(long, value_parser = effort_parser())]
    pub effort: Option<Effort>,
    /// Multiply the picture's size
    #[arg(long, value_name = "X", value_parser = scale)]
    pub scale: Option<f64>,
}

#[derive(Debug, Args)]
pub(super) struct Images {
    /// Allow images from this folder too, beside those in the input's own (repeatable)
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub image_dir: Vec<PathBuf>,
}

/// What every command that reads GDL takes.
#[derive(Debug, Args)]
pub(super) struct Common {
    /// Beat a top-level attribute or default of the file, as in splines=yes or node.color=red (repeatable)
    #[arg(long, value_name = "NAME=VALUE", value_parser = assignment)]
    pub set: Vec<(String, String)>,
    /// The languages whose files a folder is searched for
    #[arg(long, value_enum, value_name = "LANGUAGE", default_value = "gdl", ignore_case = true)]
    pub from: Sought,
    /// The number of threads; it never changes the output [default: all cores]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub jobs: Option<u16>,
    /// Treat warnings as errors
    #[arg(long)]
    pub strict: bool,
    /// Show errors only: no warnings, progress or summary
    #[arg(short, long)]
    pub quiet: bool,
}

impl Common {
    pub fn read_options(&self) -> Result<ReadOptions, Usage> {
        let mut options = ReadOptions::default();
        for (name, value) in &self.set {
            options.set(name, value).map_err(|cause| Usage::of_option("--set", cause))?;
        }
        Ok(options)
    }
}

#[derive(Debug, Args)]
pub(super) struct Check {
    /// Files, folders, or - for standard input
    #[arg(required = true, value_name = "INPUT", value_hint = ValueHint::AnyPath)]
    pub inputs: Vec<PathBuf>,
    /// Print a line of JSON for each file, with its counts, errors and warnings
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub images: Images,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Debug, Args)]
pub(super) struct Tune {
    /// Files, folders, or - for standard input
    #[arg(required = true, value_name = "INPUT", value_hint = ValueHint::AnyPath)]
    pub inputs: Vec<PathBuf>,
    /// Write the input with the winning attributes set and every other byte kept
    #[arg(short, long, value_name = "FILE", conflicts_with = "out_dir", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
    /// Put the tuned files here, mirroring the folders below each input
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub out_dir: Option<PathBuf>,
    /// Write an HTML page that shows the best candidates side by side
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub report: Option<PathBuf>,
    /// What makes a picture better
    #[arg(long, value_enum, default_value = "crossings")]
    pub goal: Goal,
    /// The highest effort to try
    #[arg(long, value_parser = effort_parser(), default_value = "best")]
    pub effort: Effort,
    /// How many other random seeds to try
    #[arg(long, value_name = "N", default_value_t = 6, value_parser = clap::value_parser!(u32).range(..=10_000))]
    pub seeds: u32,
    /// How many candidates the table and the report show
    #[arg(long, value_name = "N", default_value_t = 8, value_parser = clap::value_parser!(u32).range(1..))]
    pub top: u32,
    #[command(flatten)]
    pub images: Images,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Debug, Args)]
pub(super) struct Stack {
    /// The .ci files of a program, or folders that hold them
    #[arg(required = true, value_name = "INPUT", value_hint = ValueHint::AnyPath)]
    pub inputs: Vec<PathBuf>,
    /// A function to start at, by name, symbol or title (repeatable) [default: the one that needs the most stack]
    #[arg(long, value_name = "TITLE")]
    pub root: Vec<String>,
    /// Start at every function that nothing calls
    #[arg(long)]
    pub all_roots: bool,
    /// Fail if a root needs more stack than this
    #[arg(long, value_name = "BYTES", value_parser = byte_count)]
    pub limit: Option<u64>,
    /// A TOML file with the frames of library functions, the targets of indirect calls and the depths of recursion
    /// (repeatable)
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub assume: Vec<PathBuf>,
    /// Print JSON, with every path and every doubt
    #[arg(long)]
    pub json: bool,
    /// Draw what the roots reach, with their paths highlighted
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
    /// Draw only the worst path of each root, and its N next deepest chains of calls
    #[arg(long, value_name = "N", requires = "output")]
    pub rivals: Option<usize>,
    /// Put a frame round the functions of each source file
    #[arg(long, requires = "output")]
    pub frame_files: bool,
    #[command(flatten)]
    pub picture: Picture,
    #[command(flatten)]
    pub common: Common,
}

#[cfg(feature = "view")]
#[derive(Debug, Args)]
pub(super) struct View {
    /// Files, folders, or - for standard input; the page steps through them
    #[arg(required = true, value_name = "INPUT", value_hint = ValueHint::AnyPath)]
    pub inputs: Vec<PathBuf>,
    /// Only print the address; do not open the browser
    #[arg(long)]
    pub no_open: bool,
    /// Listen on this port of 127.0.0.1 [default: a free one]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    pub port: Option<u16>,
    #[command(flatten)]
    pub images: Images,
    #[command(flatten)]
    pub common: Common,
    #[command(flatten)]
    pub part: Part,
}

fn format_parser() -> impl TypedValueParser<Value = Format> {
    let value = |format: &Format| PossibleValue::new(format.name()).alias(format.extension());
    PossibleValuesParser::new(Format::ALL.iter().map(value)).try_map(|name| name.parse())
}

fn effort_parser() -> impl TypedValueParser<Value = Effort> {
    let named = |name: String| EFFORTS.0.iter().find(|(known, _)| *known == name).map_or(Effort::Normal, |row| row.1);
    PossibleValuesParser::new(EFFORTS.0.iter().map(|row| row.0)).map(named)
}

fn scale(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|scale| (0.001..=1000.0).contains(scale)).ok_or("expected a number from 0.001 to 1000")
}

/// Linker scripts give the size of the stack in hexadecimal.
fn byte_count(text: &str) -> Result<u64, &'static str> {
    let count = text.strip_prefix("0x").map_or_else(|| text.parse(), |digits| u64::from_str_radix(digits, 16));
    count.map_err(|_| "expected a number of bytes, as in 2048 or 0x800")
}

fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=VALUE, as in orientation=left_to_right")?;
    Ok((name.trim().to_owned(), value.to_owned()))
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;

    #[test]
    fn the_definition_is_consistent() {
        CommandLine::command().debug_assert();
    }
}
