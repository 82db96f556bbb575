//! Finds the input files and reads them.

use std::collections::HashSet;
use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use walkdir::{DirEntry, WalkDir};

use super::console::{Console, counted};
use super::ledger::{self, Conversions};
use super::paths::{folder_of, is_standard_stream};
use super::repeats::Repeats;
use super::report::{Report, name};
use super::sought::Sought;
use super::{Usage, args};
use crate::model::{keep_namesakes_apart, numbered_names};
use crate::support::limits;
use crate::support::memory::Budget;
use crate::{Diagnostic, EarlierLayout, Graph, ReadOptions, Source};

/// The files to work on, in a stable order. A file costs little more than its bare name.
#[derive(Debug, Default)]
pub(super) struct Inputs {
    folders: Vec<Folder>,
    /// An index into `folders`, and a name.
    files: Vec<(usize, Box<OsStr>)>,
    /// Folders that could not be read, or held nothing.
    pub problems: Vec<(PathBuf, Diagnostic)>,
    /// The folders that were named.
    pub searched: Vec<PathBuf>,
    /// The DOT files that a search for GDL met: the first, and how many.
    passed_over: Option<(PathBuf, usize)>,
    /// Where images may be, beside the folder of their input.
    image_dirs: Vec<PathBuf>,
}

#[derive(Debug)]
struct Folder {
    path: PathBuf,
    /// The way here from the folder named on the command line.
    below: PathBuf,
    /// An index into `searched`.
    top: Option<usize>,
}

impl Inputs {
    pub fn find(named: &[PathBuf], sought: Sought) -> Result<Self, Usage> {
        Self::find_outside(named, sought, None)
    }

    /// The search does not go down into `out_dir`, which holds the results of earlier runs.
    pub fn find_outside(named: &[PathBuf], sought: Sought, out_dir: Option<&Path>) -> Result<Self, Usage> {
        let skipped = out_dir.and_then(|folder| folder.canonicalize().ok());
        if named.iter().filter(|path| is_standard_stream(path)).count() > 1 {
            return Err(Usage::new("standard input can be read only once", "give `-` once"));
        }
        let mut inputs = Self::default();
        inputs.folders.push(Folder { path: PathBuf::new(), below: PathBuf::new(), top: None });
        for path in named {
            if is_standard_stream(path) || !path.is_dir() {
                inputs.files.push((0, path.as_os_str().into()));
                continue;
            }
            let before = (inputs.files.len(), inputs.problems.len());
            inputs.search(path, sought, skipped.as_deref());
            if before == (inputs.files.len(), inputs.problems.len()) {
                inputs.problems.push((path.clone(), sought.none_found()));
            }
        }
        Ok(inputs)
    }

    pub fn with_images(self, images: &args::Images) -> Result<Self, Usage> {
        match images.image_dir.iter().find(|folder| !folder.is_dir()) {
            Some(folder) => Err(Usage::new(
                format!("--image-dir: {} is no folder", name(folder)),
                "name the folder that holds the images",
            )),
            None => Ok(Self { image_dirs: images.image_dir.clone(), ..self }),
        }
    }

    /// Links to folders are not followed, so the search cannot run in a circle.
    fn search(&mut self, top: &Path, sought: Sought, skipped: Option<&Path>) {
        let is_skipped = |entry: &DirEntry| {
            let is_it = |skipped| entry.path().canonicalize().is_ok_and(|path| path == skipped);
            entry.depth() > 0 && entry.file_type().is_dir() && skipped.is_some_and(is_it)
        };
        let files_first = |a: &DirEntry, b: &DirEntry| {
            (a.file_type().is_dir(), a.file_name()).cmp(&(b.file_type().is_dir(), b.file_name()))
        };
        let (first_folder, first_file) = (self.folders.len(), self.files.len());
        let (mut ledgers, mut dot_files) = (Vec::new(), Vec::new());
        self.searched.push(top.to_owned());
        for entry in WalkDir::new(top).sort_by(files_first).into_iter().filter_entry(|entry| !is_skipped(entry)) {
            match entry {
                Ok(entry) if entry.depth() > 0 && sought.matches(&entry) => {
                    let path = folder_of(entry.path());
                    if self.folders[first_folder..].last().is_none_or(|folder| folder.path != path) {
                        let below = path.strip_prefix(top).unwrap_or(Path::new("")).to_owned();
                        self.folders.push(Folder { path: path.to_owned(), below, top: Some(self.searched.len() - 1) });
                    }
                    self.files.push((self.folders.len() - 1, entry.file_name().into()));
                }
                Ok(entry) if entry.file_name() == ledger::FILE => ledgers.push(folder_of(entry.path()).to_owned()),
                Ok(entry) if sought == Sought::Gdl && Sought::Dot.matches(&entry) => dot_files.push(entry.into_path()),
                Ok(_) => {}
                Err(cause) => {
                    let problem = cause.io_error().map_or_else(|| Diagnostic::error(cause.to_string()), cannot_read);
                    self.problems.push((cause.path().unwrap_or(top).to_owned(), problem));
                }
            }
        }
        if sought == Sought::Both {
            let (conversions, mut found) = (Conversions::below(top, &ledgers), self.files.split_off(first_file));
            found.retain(|(folder, name)| !conversions.holds(&self.folders[*folder].path.join(&**name)));
            self.files.append(&mut found);
        } else if !dot_files.is_empty() && self.files.len() > first_file {
            let conversions = Conversions::below(top, &ledgers);
            for path in dot_files.into_iter().filter(|path| !conversions.holds(path)) {
                self.passed_over.get_or_insert((path, 0)).1 += 1;
            }
        }
    }

    pub fn note_passed_over(&self, console: &Console) {
        let Some((first, count)) = &self.passed_over else { return };
        let (mut report, example) = (console.report(), if *count == 1 { ":" } else { ", such as" });
        let message = format!("passed over {}{example} {}", counted(*count, "DOT file"), name(first));
        report.note(Path::new(""), &Diagnostic::warning(message).with_hint("--from gdl,dot takes both languages"));
        console.publish(&report);
    }

    /// The folder that was named to find this file, or else its own.
    pub fn top(&self, index: usize) -> PathBuf {
        match self.folders[self.files[index].0].top {
            Some(top) => self.searched[top].clone(),
            None => folder_of(&self.path(index)).to_owned(),
        }
    }

    pub fn len(&self) -> usize {
        self.files.len()
    }

    pub fn path(&self, index: usize) -> PathBuf {
        let (folder, name) = &self.files[index];
        self.folders[*folder].path.join(&**name)
    }

    pub fn paths(&self) -> impl Iterator<Item = PathBuf> {
        (0..self.len()).map(|index| self.path(index))
    }

    /// The folders that `--out-dir` mirrors for this file.
    pub fn below(&self, index: usize) -> &Path {
        &self.folders[self.files[index].0].below
    }

    /// What messages call the merged graph.
    pub fn merged_label(&self) -> PathBuf {
        if self.len() == 1 { self.path(0) } else { "<merged>".into() }
    }

    /// Where the icons of the merged graph may be.
    pub fn icon_folders(&self) -> Vec<PathBuf> {
        let mut folders: Vec<_> = self.paths().map(|path| folder_of(&path).to_owned()).collect();
        folders.dedup();
        self.icon_folders_beside(folders.iter().map(PathBuf::as_path))
    }

    /// These folders of inputs, and all others that images may come from.
    pub fn icon_folders_beside<'a>(&'a self, of_inputs: impl IntoIterator<Item = &'a Path>) -> Vec<PathBuf> {
        icon_folders(of_inputs.into_iter().chain(self.image_dirs.iter().map(PathBuf::as_path)))
    }

    /// Reports the folders that gave trouble; false if there are any.
    pub fn report_problems(&self, console: &Console) -> bool {
        let mut report = console.report();
        for (folder, cause) in &self.problems {
            report.add(folder, "", std::slice::from_ref(cause));
        }
        console.publish(&report)
    }

    /// The graph of each file; `None` if any failed, because the rest would pass for the whole.
    pub fn read_all(
        &self,
        options: &ReadOptions,
        console: &Console,
        is_shown: fn(&Diagnostic) -> bool,
    ) -> Option<Vec<Graph>> {
        self.read_with_reports(options, console, is_shown).0
    }

    /// Like [`read_all`](Self::read_all), with the report that was shown for each file.
    pub fn read_with_reports(
        &self,
        options: &ReadOptions,
        console: &Console,
        is_shown: fn(&Diagnostic) -> bool,
    ) -> (Option<Vec<Graph>>, Vec<Report>) {
        console.set_activity("reading");
        // Joining the graphs copies them. Once they are too many, the rest is not read.
        let budget = Budget::new().unwrap_or_default();
        let keep = |weight| budget.spend(2, weight, "the files together");
        let read = |index| {
            let mut report = console.report();
            let graph = keep(0).ok().and_then(|()| read_showing(&self.path(index), options, is_shown, &mut report));
            (graph.filter(|graph| keep(graph.weight()).is_ok()), report)
        };
        let (graphs, reports): (Vec<_>, Vec<_>) = (0..self.len()).into_par_iter().map(read).unzip();
        if let Err(refusal) = keep(0) {
            console.announce(&[refusal]);
            return (None, reports);
        }
        let mut repeats = Repeats::default();
        reports.iter().for_each(|report| console.tell(&repeats.sift(report)));
        console.tell(&repeats.summary(console.policy));
        let mut graphs = graphs.into_iter().collect::<Option<Vec<_>>>().filter(|_| self.problems.is_empty());
        if let Some(graphs) = &mut graphs {
            keep_namesakes_apart(graphs, |title, group| self.names_with_folders(title, group));
        }
        (graphs, reports)
    }

    /// Tells source files with one name apart by the folders of their call graphs, as in `uart/util.c`.
    fn names_with_folders(&self, title: &str, group: &[usize]) -> Vec<String> {
        let paths: Vec<_> = group.iter().map(|&index| self.path(index)).collect();
        let common = paths[0].ancestors().skip(1).find(|folder| paths.iter().all(|path| path.starts_with(folder)));
        let name = |path: &PathBuf| {
            let own = common.and_then(|common| path.strip_prefix(common).ok()).unwrap_or(path);
            own.with_file_name("").join(title).to_string_lossy().into_owned()
        };
        let names: Vec<_> = paths.iter().map(name).collect();
        let are_distinct = names.iter().collect::<HashSet<_>>().len() == names.len();
        if are_distinct { names } else { numbered_names(title, group) }
    }
}

/// Where `iconfile` may look: the folders of the inputs, then those in `AISEEICONS`.
pub(super) fn icon_folders<'a>(of_inputs: impl IntoIterator<Item = &'a Path>) -> Vec<PathBuf> {
    let named = std::env::var_os("AISEEICONS").unwrap_or_default();
    let named = std::env::split_paths(&named).filter(|folder| !folder.as_os_str().is_empty());
    of_inputs.into_iter().map(Path::to_owned).chain(named).collect()
}

fn cannot_read(cause: &io::Error) -> Diagnostic {
    Diagnostic::error(format!("cannot read: {cause}"))
}

/// A file past the limit is refused unread, and a stream as soon as it passes it.
pub(super) fn read_bytes(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    let limit = limits::BYTES.most as u64;
    let mut bytes = Vec::new();
    let mut read = || {
        if is_standard_stream(path) {
            return Ok(io::stdin().lock().take(limit + 1).read_to_end(&mut bytes)? as u64);
        }
        let file = File::open(path)?;
        let size = file.metadata()?.len();
        if size > limit {
            return Ok(size);
        }
        bytes.try_reserve_exact(size as usize + 1)?;
        Ok(file.take(limit + 1).read_to_end(&mut bytes)? as u64)
    };
    let size = read().map_err(|cause| cannot_read(&cause))?;
    limits::BYTES.check(size.min(limit + 1) as usize)?;
    Ok(bytes)
}

pub(super) fn read_source(path: &Path) -> Result<Source, Diagnostic> {
    Source::decode(&read_bytes(path)?)
}

/// The layout that `--like` names, unless the console now tells of a failure.
pub(super) fn read_earlier(path: &Path, console: &Console) -> Option<EarlierLayout> {
    let mut report = console.report();
    let read = read_bytes(path).and_then(|bytes| EarlierLayout::from_json(&String::from_utf8_lossy(&bytes)));
    let earlier = report.accept(path, read);
    console.publish(&report);
    earlier
}

/// The file's graph, unless `report` now tells of a failure.
pub(super) fn read_graph(path: &Path, options: &ReadOptions, report: &mut Report) -> Option<Graph> {
    read_showing(path, options, |_| true, report)
}

fn read_showing(
    path: &Path,
    options: &ReadOptions,
    is_shown: fn(&Diagnostic) -> bool,
    report: &mut Report,
) -> Option<Graph> {
    let source = report.accept(path, read_source(path))?;
    let mut reading = crate::read(&source, options);
    reading.diagnostics.retain(is_shown);
    report.add(path, source.text(), &reading.diagnostics);
    reading.graph.filter(|_| !report.failed)
}
