//! `gdlkit view`: starts the server, prints its address and opens the browser.

use std::path::{Path, PathBuf};

use super::console::Console;
use super::inputs::{Inputs, read_bytes, read_earlier};
use super::paths::{folder_of, is_standard_stream};
use super::{Outcome, Usage, args, natural, report};
use crate::Diagnostic;
use crate::view::{Input, Options, Server, Session};

/// It writes no file, so there is nothing to clean up, and Ctrl-C may end it as it does any program.
pub(super) fn run(args: &args::View) -> Outcome {
    let read = args.common.read_options()?;
    let inputs = Inputs::find(&args.inputs, args.common.from)?.with_images(&args.images)?;
    // This thread only waits, so unlike in the other commands it is no member of the pool.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(args.common.jobs.map_or(0, usize::from)).build_global();
    pool.map_err(|cause| Usage::new(format!("cannot start threads: {cause}"), "ask for fewer with -j"))?;
    let console = Console::new(args.common.strict, args.common.quiet);
    let like = args.part.like.as_deref().map(|path| read_earlier(path, &console));
    if !inputs.report_problems(&console) || !all_exist(&inputs, &console) || matches!(like, Some(None)) {
        return Ok(false);
    }

    let selection = args.part.selection();
    let options = Options {
        read,
        set: args.common.set.clone(),
        strict: args.common.strict,
        selection,
        like: like.flatten(),
        read_bytes,
    };
    let started = Session::new(graphs(&inputs, args), options).and_then(|session| {
        Server::start(session, args.port).map_err(|cause| {
            let hint = args.port.map(|_| "choose another --port, or none".to_owned());
            Diagnostic { hint, ..Diagnostic::error(format!("cannot listen on 127.0.0.1: {cause}")) }
        })
    });
    let server = match started {
        Ok(server) => server,
        Err(cause) => return Ok(console.announce(&[cause])),
    };
    if !console.print(&format!("{}\n", server.address)) {
        return Ok(false);
    }
    if !args.common.quiet {
        console.tell("The viewer is at that address until you press Ctrl-C.\n");
    }
    if !args.no_open && open::that_detached(&server.address).is_err() {
        console.announce(&[Diagnostic::warning("no browser could be started").with_hint("open the address in one")]);
    }
    let failure = |cause| console.announce(&[Diagnostic::error(format!("the server has stopped: {cause}"))]);
    Ok(server.wait().map_or_else(failure, |()| true))
}

/// A mistake in a file is for the page to show, but a mistake in its name is for the terminal.
fn all_exist(inputs: &Inputs, console: &Console) -> bool {
    let mut report = console.report();
    for path in inputs.paths().filter(|path| !is_standard_stream(path)) {
        report.accept(&path, path.metadata().map_err(|cause| Diagnostic::error(format!("cannot read: {cause}"))));
    }
    console.publish(&report)
}

fn graphs(inputs: &Inputs, args: &args::View) -> Vec<Input> {
    let mut paths: Vec<_> = inputs.paths().collect();
    if args.part.merge {
        return vec![Input { name: report::name(&inputs.merged_label()), paths, icon_folders: inputs.icon_folders() }];
    }
    natural::sort_within_folders(&mut paths, &args.inputs);
    // The folders that all have in common would only crowd out the names.
    let is_common = |folder: &&Path| paths.iter().all(|path| path.starts_with(folder));
    let common = paths.first().and_then(|first| first.ancestors().skip(1).find(is_common)).unwrap_or(Path::new(""));
    let input = |path: &PathBuf| Input {
        name: report::name(path.strip_prefix(common).unwrap_or(path)),
        paths: vec![path.clone()],
        icon_folders: inputs.icon_folders_beside([folder_of(path)]),
    };
    paths.iter().map(input).collect()
}
