//! Sees to it, before anything is written, that no output lands on an input or on another output.

use std::collections::hash_map::Entry;
use std::fs::{self, Metadata};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::inputs::Inputs;
use super::output::Destination;
use super::paths::{folder_of, is_standard_stream, real_path};
use super::report::name;
use crate::Diagnostic;

/// Files are known by a hash of what identifies them, to keep a batch of any size small in memory.
type Identity = u64;

/// In place of an input's index, for an output that tells of all inputs.
const WHOLE_RUN: usize = usize::MAX;

pub(super) struct Guard<'a> {
    inputs: &'a Inputs,
    /// Sorted, and looked up only once some output is found to exist.
    input_files: Option<Vec<Identity>>,
    /// The input that writes each output.
    writers: FxHashMap<Identity, usize>,
    /// The last output folder, and its real path.
    folder: (PathBuf, PathBuf),
}

pub(super) enum Objection {
    /// The same file was named twice.
    Repeated,
    Clash(Diagnostic),
}

impl<'a> Guard<'a> {
    pub fn new(inputs: &'a Inputs) -> Self {
        Self { inputs, input_files: None, writers: FxHashMap::default(), folder: Default::default() }
    }

    /// Reserves `output` for the input at `index`. The first claim wins.
    pub fn claim(&mut self, index: usize, output: &Path) -> Result<(), Objection> {
        let clash = |cause: String, hint| Err(Objection::Clash(Diagnostic::error(cause).with_hint(hint)));
        let (path, old) = match Destination::of(output) {
            Ok(Destination::File { path, old }) => (Some(path), old),
            Ok(Destination::Stream) if !is_standard_stream(output) => (None, fs::metadata(output).ok()),
            // What cannot be looked at cannot be written either, and that is reported in its turn.
            _ => return Ok(()),
        };
        if old.is_some_and(|old| old.is_file() && self.is_input(file_identity(output, &old))) {
            let cause = format!("the output {} would overwrite an input", name(output));
            return clash(cause, "choose another place with -o or --out-dir");
        }
        let Some(path) = path else { return Ok(()) };
        let place = self.place_identity(&path);
        let first = match self.writers.entry(place) {
            Entry::Occupied(first) => *first.get(),
            Entry::Vacant(free) => {
                free.insert(index);
                return Ok(());
            }
        };
        if first == WHOLE_RUN {
            let cause = format!("{} is already the report or the index", name(output));
            return clash(cause, "rename one of the two");
        }
        let (first_input, input) = (self.inputs.path(first), self.inputs.path(index));
        if first == index {
            clash(format!("two outputs would both be {}", name(output)), "give each its own name")
        } else if input_identity(&first_input).is_some_and(|first| Some(first) == input_identity(&input)) {
            Err(Objection::Repeated)
        } else {
            let cause = format!("{} is already the output of {}", name(output), name(&first_input));
            clash(cause, "rename one of the two, or draw this one by itself with -o")
        }
    }

    /// Reserves an output that belongs to no single input.
    pub fn reserve(&mut self, output: &Path) -> Result<(), Diagnostic> {
        match self.claim(WHOLE_RUN, output) {
            Err(Objection::Clash(cause)) => Err(cause),
            _ => Ok(()),
        }
    }

    /// For a run with a single job.
    pub fn claim_all<'p>(mut self, outputs: impl IntoIterator<Item = &'p Path>) -> Result<(), Diagnostic> {
        outputs.into_iter().try_for_each(|output| match self.claim(0, output) {
            Err(Objection::Clash(cause)) => Err(cause),
            _ => Ok(()),
        })
    }

    fn is_input(&mut self, file: Identity) -> bool {
        let files = self.input_files.get_or_insert_with(|| {
            let mut files: Vec<_> = self.inputs.paths().filter_map(|path| input_identity(&path)).collect();
            files.sort_unstable();
            files
        });
        files.binary_search(&file).is_ok()
    }

    fn place_identity(&mut self, path: &Path) -> Identity {
        let folder = folder_of(path);
        if self.folder.0.as_os_str() != folder.as_os_str() {
            self.folder = (folder.to_owned(), real_path(folder));
        }
        let place = self.folder.1.join(path.file_name().unwrap_or_default());
        // The usual file systems there take two names that differ only in case for one.
        if cfg!(any(windows, target_os = "macos")) { hash(place.to_string_lossy().to_lowercase()) } else { hash(place) }
    }
}

fn input_identity(path: &Path) -> Option<Identity> {
    let path = if is_standard_stream(path) { Path::new("/dev/stdin") } else { path };
    fs::metadata(path).ok().map(|file| file_identity(path, &file))
}

#[cfg(unix)]
fn file_identity(_: &Path, file: &Metadata) -> Identity {
    use std::os::unix::fs::MetadataExt;
    hash((file.dev(), file.ino()))
}

#[cfg(not(unix))]
fn file_identity(path: &Path, _: &Metadata) -> Identity {
    hash(real_path(path))
}

fn hash(value: impl Hash) -> Identity {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(value)
}
