//! Finds the object file of a call graph.

use std::path::{Path, PathBuf};

use crate::cli::paths::is_standard_stream;
use crate::cli::report::Report;
use crate::stack::ObjectFile;
use crate::{Diagnostic, Graph};

/// What replaces `.ci` in the name of the object file.
const OBJECT_ENDINGS: [&str; 2] = ["o", "obj"];
/// What GCC drops from the name of a program when it names the files of link-time optimisation.
const PROGRAM_ENDINGS: [&str; 3] = ["", ".exe", ".out"];

/// An empty one if there is none, or none of use.
pub(super) fn beside(input: &Path, graph: &Graph, report: &mut Report) -> ObjectFile {
    let mut candidates = OBJECT_ENDINGS.map(|ending| input.with_extension(ending)).into_iter().chain(programs(input));
    let Some(path) = candidates.find(|path| !is_standard_stream(input) && path.is_file()) else {
        return ObjectFile::default();
    };
    let bytes = std::fs::read(&path).map_err(|cause| format!("it cannot be read: {cause}"));
    bytes.and_then(|bytes| ObjectFile::read(&bytes, graph)).unwrap_or_else(|cause| {
        let message = Diagnostic::warning(format!("the object file is not used: {cause}"));
        if programs(input).any(|program| program == path) {
            // A build may well turn the program into an image for the flash.
            report.note(&path, &message.with_hint("link with -save-temps, which keeps the object files"));
        } else {
            report.add(&path, "", &[message.with_hint("compile the file again, or remove the object file")]);
        }
        ObjectFile::default()
    })
}

/// The link of `fw.elf` writes `fw.elf.ltrans0.ltrans.ci`, and removes the object file that belongs to it.
fn programs(input: &Path) -> impl Iterator<Item = PathBuf> {
    let stem = input.file_stem().and_then(|stem| stem.to_str()?.strip_suffix(".ltrans")?.rsplit_once(".ltrans"));
    let named = move |(program, _)| PROGRAM_ENDINGS.map(|ending| input.with_file_name(format!("{program}{ending}")));
    stem.into_iter().flat_map(named)
}
