//! The hidden file that says which outputs gdlkit wrote, and from what.
//!
//! It has a line of JSON for each output. A line is added as soon as its output is in place, so a run that is stopped
//! loses nothing, and of two lines for one output the later holds. No line is believed unless its output still has the
//! digest that it names, so a damaged or foreign ledger only makes work.

use std::collections::{BTreeMap, HashMap};
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use serde_json::{Value, json};

use super::digest;
use super::interrupt::Temporary;
use super::paths::{address, addressed, real_path, real_place};
use super::receipt::Receipt;

pub(super) const FILE: &str = ".gdlkit-outputs";

#[derive(Clone, Debug)]
pub(super) struct Entry {
    /// As seen from the ledger's folder, so that the two may move together.
    pub input: String,
    /// A digest of all that the output was made from; empty where that is not known.
    pub recipe: String,
    /// Of the output.
    pub digest: String,
    pub receipt: Receipt,
}

#[derive(Debug)]
pub(super) struct Ledger {
    /// A real path.
    folder: PathBuf,
    /// As they were at the start of the run, by the address of the output.
    entries: BTreeMap<String, Entry>,
    /// Opened for the first new line; the first failure stays.
    file: Mutex<Option<io::Result<File>>>,
}

impl Ledger {
    pub fn open(folder: &Path) -> Self {
        let folder = real_path(folder);
        Self { entries: read(&folder), folder, file: Mutex::default() }
    }

    pub fn address(&self, file: &Path) -> String {
        address(&self.folder, &real_place(file))
    }

    pub fn entry(&self, output: &Path) -> Option<&Entry> {
        self.entries.get(&self.address(output))
    }

    pub fn add(&self, output: &Path, entry: &Entry) {
        // The line feed in front ends a line that a killed run left half written.
        let line = format!("\n{}", line(&self.address(output), entry));
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        let opened = file.get_or_insert_with(|| open_to_add(&self.folder.join(FILE)));
        if let Ok(Err(cause)) = opened.as_mut().map(|file| file.write_all(line.as_bytes())) {
            *opened = Err(cause);
        }
    }

    /// The outputs that are still there though their input is not, as real paths.
    pub fn orphans(&self) -> impl Iterator<Item = PathBuf> {
        let is_gone =
            |input: &Path| fs::symlink_metadata(input).is_err_and(|cause| cause.kind() == io::ErrorKind::NotFound);
        read(&self.folder).into_iter().filter_map(move |(output, entry)| {
            let [output, input] = [&output, &entry.input].map(|address| addressed(&self.folder, address));
            output.filter(|output| input.is_some_and(|input| is_gone(&input)) && output.is_file())
        })
    }

    /// Sorts the lines, and drops those that are outdated. It reads them anew, since another run may have added some.
    pub fn close(self) -> io::Result<()> {
        let Some(opened) = self.file.into_inner().unwrap_or_else(PoisonError::into_inner) else { return Ok(()) };
        drop(opened?);
        let exists = |output: &str| addressed(&self.folder, output).is_some_and(|path| path.is_file());
        let entries = read(&self.folder).into_iter().filter(|(output, _)| exists(output));
        let text: String = entries.map(|(output, entry)| line(&output, &entry)).collect();
        let (mut temporary, mut file) = Temporary::create_in(&self.folder)?;
        file.write_all(text.as_bytes())?;
        drop(file);
        temporary.keep_as(&self.folder.join(FILE))
    }
}

/// An archive may come with anything under the ledger's name, such as a link to a file that must not be written.
fn is_plain_file(path: &Path) -> Option<bool> {
    fs::symlink_metadata(path).ok().map(|found| found.is_file())
}

fn open_to_add(path: &Path) -> io::Result<File> {
    if is_plain_file(path) == Some(false) {
        return Err(io::Error::other("it is not a plain file"));
    }
    File::options().create(true).append(true).open(path)
}

fn line(output: &str, Entry { input, recipe, digest, receipt }: &Entry) -> String {
    let receipt = receipt.to_json();
    json!({ "output": output, "input": input, "recipe": recipe, "digest": digest, "receipt": receipt }).to_string()
        + "\n"
}

fn read(folder: &Path) -> BTreeMap<String, Entry> {
    let path = folder.join(FILE);
    let bytes = if is_plain_file(&path) == Some(true) { fs::read(path).unwrap_or_default() } else { Vec::new() };
    let entry = |line: &[u8]| {
        let json: Value = serde_json::from_slice(line).ok()?;
        let [output, input, recipe, digest] =
            ["output", "input", "recipe", "digest"].map(|key| json[key].as_str().map(str::to_owned));
        let receipt = Receipt::from_json(&json["receipt"])?;
        Some((output?, Entry { input: input?, recipe: recipe?, digest: digest?, receipt }))
    };
    bytes.split(|&byte| byte == b'\n').filter_map(entry).collect()
}

/// The files below a folder that gdlkit made from other files below it.
pub(super) struct Conversions(HashMap<PathBuf, (PathBuf, String)>);

impl Conversions {
    /// `ledgers` are the folders below `top` that have one. Those round `top` are looked at too.
    pub fn below(top: &Path, ledgers: &[PathBuf]) -> Self {
        let (top, mut sources) = (real_path(top), HashMap::new());
        let inner = ledgers.iter().map(|folder| real_path(folder));
        for folder in top.ancestors().skip(1).map(Path::to_owned).chain(inner) {
            for (output, entry) in read(&folder) {
                if let (Some(output), Some(input)) = (addressed(&folder, &output), addressed(&folder, &entry.input))
                    && input.starts_with(&top)
                {
                    sources.insert(output, (input, entry.digest));
                }
            }
        }
        Self(sources)
    }

    /// A file that was edited since, or whose input is gone, is somebody's only copy. So is one of two that were each
    /// made from the other.
    pub fn holds(&self, file: &Path) -> bool {
        let source = |file: &Path| {
            let (input, digest) = self.0.get(file)?;
            (input.exists() && digest::of_file(file).as_ref() == Some(digest)).then_some(input)
        };
        !self.0.is_empty() && source(&real_place(file)).is_some_and(|input| source(input).is_none())
    }
}
