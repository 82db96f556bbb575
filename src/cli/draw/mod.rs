//! `gdlkit INPUT...`: draws or converts each input, or all of them as one graph.

mod run;

use std::path::{Path, PathBuf};

use super::guard::Guard;
use super::inputs::{Inputs, read_earlier};
use super::legacy::Legacy;
use super::naming::{self, Naming, Target};
use super::output::make_folders;
use super::paths::{is_standard_stream, real_path};
use super::picture::Painter;
use super::update::Books;
use super::{Outcome, Usage, args, digest, index};
use crate::Format;
use run::{Run, index_folder, ledger_folder};

pub(super) fn run(args: &args::Draw, legacy: &Legacy) -> Outcome {
    let mut read_options = args.common.read_options()?;
    legacy.preset(&mut read_options)?;
    let inputs = Inputs::find_outside(&args.inputs, args.common.from, args.out_dir.as_deref())?;
    let inputs = inputs.with_images(&args.images)?;
    let naming = choose_naming(args, legacy, &inputs)?;

    let mut console = super::start(&args.common)?;
    console.policy.most = legacy.most_errors.map_or(console.policy.most, |most| most.max(1));
    if !console.announce(&legacy.warnings) {
        return Ok(false);
    }
    let like = args.part.like.as_deref().map(|path| read_earlier(path, &console));
    if let Some(None) = like {
        return Ok(false);
    }
    let (mut guard, mut report) = (Guard::new(&inputs), console.report());
    let summaries =
        Vec::from_iter(args.report.iter().cloned().chain(index_folder(args).map(|out| out.join(index::PAGE))));
    if summaries.iter().all(|path| report.accept(Path::new(""), guard.reserve(path)).is_some()) {
        make_folders(Path::new(""), summaries.iter().map(PathBuf::as_path), &mut report);
    }
    if !console.publish(&report) {
        return Ok(false);
    }
    let all_found = inputs.report_problems(&console);
    inputs.note_passed_over(&console);

    let books = open_books(args, legacy, &inputs, &naming);
    let painter = Painter { console: &console, scale: args.picture.scale, legacy };
    let run =
        Run { args, inputs: &inputs, naming, read_options, like: like.flatten(), painter, books, console: &console };
    let (all_done, fates, merged) =
        if args.part.merge && inputs.len() > 1 { run.merged(guard) } else { run.each(guard) };
    Ok(run.sum_up(fates, merged) && all_done && all_found)
}

fn open_books(args: &args::Draw, legacy: &Legacy, inputs: &Inputs, naming: &Naming) -> Books {
    let formats = Vec::from_iter(naming.targets(Path::new("a"), Path::new("")).iter().map(|target| target.format));
    let options = args.update.then(|| {
        let like = args.part.like.as_deref().map(digest::of_file);
        let (selection, picture) = (args.part.selection(), (args.picture.effort, args.picture.scale));
        // Whether an old switch is idle depends on the other formats of the run.
        let others = legacy.looks_at_formats().then_some(&formats);
        format!("{:?} {selection:?} {picture:?} {like:?} {legacy:?} {others:?}", args.common.set)
    });
    // An earlier layout that comes through a pipe cannot be told from another.
    let options = options.filter(|_| args.part.like.as_deref().is_none_or(|path| path.is_file()));
    let converts = formats.iter().any(|format| matches!(format, Format::Gdl | Format::Dot));
    let searched = Vec::from_iter(inputs.searched.iter().map(|top| real_path(top)));
    let is_searched = |folder: &Path| searched.iter().any(|top| real_path(folder).starts_with(top));
    let mut folders = Vec::from_iter((0..inputs.len()).map(|index| ledger_folder(naming, inputs, index)));
    if let Naming::Derived { out_dir, .. } = naming {
        // Their outputs may have lost every input.
        folders.extend(out_dir.clone().map_or_else(|| inputs.searched.clone(), |folder| vec![folder]));
    }
    folders.dedup();
    folders.retain(|folder| options.is_some() || (converts && is_searched(folder)));
    Books::open(options, folders)
}

fn choose_naming(args: &args::Draw, legacy: &Legacy, inputs: &Inputs) -> Result<Naming, Usage> {
    let formats = &args.picture.formats;
    let mut given = legacy.outputs.clone();
    if let Some(output) = &args.output {
        given.extend(naming::given(output, formats)?);
    } else if !given.is_empty() && (args.out_dir.is_some() || !formats.is_empty()) {
        return Err(Usage::new("an -...output switch already names the format and the file", "drop -T and --out-dir"));
    }
    if !given.is_empty() && inputs.len() > 1 && !args.part.merge {
        let cause = format!("one output is named for {} inputs", inputs.len());
        return Err(Usage::new(cause, "use --out-dir for a picture of each, or --merge for one picture of all"));
    }
    let naming = if given.is_empty() { Naming::derived(formats, args.out_dir.clone()) } else { Naming::Given(given) };
    if matches!(naming, Naming::Given(_)) || args.inputs.iter().any(|input| is_standard_stream(input)) {
        let report = args.report.iter().map(|path| Target { format: Format::Json, path: path.clone() });
        let targets = naming.targets(Path::new("-"), Path::new("")).into_iter().chain(report);
        naming::check_standard_output(&Vec::from_iter(targets))?;
    }
    Ok(naming)
}
