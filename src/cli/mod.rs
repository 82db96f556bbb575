//! The command: arguments, files, batches and reports. All terminal output starts here.

mod args;
mod attributes;
mod batch;
mod check;
mod console;
mod digest;
mod draw;
mod fates;
mod graphviz;
mod guard;
mod index;
mod inputs;
mod interrupt;
mod json;
mod ledger;
mod legacy;
mod manual;
mod naming;
#[cfg(feature = "view")]
mod natural;
mod omissions;
mod output;
mod paths;
mod picture;
mod receipt;
mod repeats;
mod report;
mod sought;
mod stack;
mod stats;
mod tune;
mod update;
#[cfg(feature = "view")]
mod view;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::Diagnostic;
use crate::support::memory;
use crate::support::printable::printable;
use args::{Command, CommandLine};
use console::Console;

/// Whether every input was done, or the wrong usage that kept the command from starting.
type Outcome = Result<bool, Usage>;

/// A command line that cannot be obeyed.
#[derive(Debug)]
struct Usage(Diagnostic);

impl Usage {
    fn new(cause: impl Into<String>, hint: impl Into<String>) -> Self {
        Self(Diagnostic::error(cause).with_hint(hint))
    }

    fn of_option(option: &str, cause: Diagnostic) -> Self {
        Self(Diagnostic { message: format!("{option}: {}", cause.message), place: None, ..cause })
    }
}

/// Runs the `gdlkit` command on the arguments of this process.
pub fn run_command_line() -> ExitCode {
    match run(std::env::args_os().collect()) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(Usage(cause)) => {
            Console::default().announce(&[cause]);
            ExitCode::from(2)
        }
    }
}

fn run(words: Vec<OsString>) -> Outcome {
    memory::limit().map_err(Usage)?;
    if words.first().is_some_and(|program| graphviz::is_called_dot(program)) {
        let flags = graphviz::Flags::parse(words.into_iter().skip(1))?;
        start_threads(None)?;
        return graphviz::run(&flags, &Console::new(false, flags.is_quiet));
    }
    let (words, legacy) = legacy::extract(words, |word| CommandLine::command().find_subcommand(word).is_some())?;
    let line = CommandLine::try_parse_from(&words).unwrap_or_else(|error| exit_with(error, &words));
    match line.command {
        None => draw::run(&line.draw, &legacy),
        Some(Command::Check(args)) => check::run(&args),
        Some(Command::Tune(args)) => tune::run(&args),
        Some(Command::Stack(args)) => stack::run(&args),
        #[cfg(feature = "view")]
        Some(Command::View(args)) => view::run(&args),
        Some(Command::Attributes { name }) => attributes::run(name.as_deref()),
        Some(Command::Completions { shell }) => Ok(manual::print_completions(shell)),
        Some(Command::Man) => Ok(manual::print_man_page()),
    }
}

/// clap quotes arguments as they are, so it gets them again with their control characters spelt out.
fn exit_with(error: clap::Error, words: &[OsString]) -> ! {
    let printable = words.iter().map(|word| printable(&word.to_string_lossy()).into_owned());
    CommandLine::try_parse_from(printable).err().unwrap_or_else(|| clap::Error::new(error.kind())).exit()
}

fn start(common: &args::Common) -> Result<Console, Usage> {
    start_threads(common.jobs)?;
    Ok(Console::new(common.strict, common.quiet))
}

/// Sets up signals, and the one pool that batches and layouts share.
fn start_threads(jobs: Option<u16>) -> Result<(), Usage> {
    interrupt::watch();
    // As a member of the pool, this thread never hands its work to another and waits.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(jobs.map_or(0, usize::from)).use_current_thread();
    pool.build_global().map_err(|cause| Usage::new(format!("cannot start threads: {cause}"), "ask for fewer with -j"))
}
