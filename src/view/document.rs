//! An input as it is now. It is read again when it has been saved, and its last sound text outlives a mistake.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::SystemTime;

use serde_json::{Value, json};

use super::whole::Whole;
use super::{Input, Options, attributes, lock};
use crate::support::printable::printable;
use crate::{Diagnostic, Graph, ReadOptions, Severity, Source};

/// Of each file, as on the terminal.
const MOST_PROBLEMS: usize = 50;
/// The characters of a faulty line that are shown.
const LONGEST_EXCERPT: usize = 160;

pub(super) struct Document {
    pub input: Input,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    /// Of the files as they were last read; `None` before that.
    stamps: Option<Vec<Stamp>>,
    /// What each file held then.
    files: Vec<Result<Arc<[u8]>, Diagnostic>>,
    latest: Latest,
}

/// The time and size of a file. A pipe has none, and neither has a file that is gone.
type Stamp = Option<(SystemTime, u64)>;

#[derive(Clone, Default)]
pub(super) struct Latest {
    /// The newest text without a mistake.
    pub revision: Option<Arc<Revision>>,
    /// The one before it.
    pub previous: Option<Arc<Revision>>,
    /// The errors of the files as they are now, for the page.
    pub errors: Vec<Value>,
}

/// A text without errors.
pub(super) struct Revision {
    /// Counts from 1.
    pub number: u64,
    pub files: Vec<Arc<[u8]>>,
    pub warnings: Vec<Value>,
    /// If the text ends early, its number of nodes and edges.
    pub cut_off_at: Option<usize>,
    /// Dropped while the user looks at other inputs.
    read: Mutex<Read>,
}

#[derive(Default)]
struct Read {
    whole: Option<Arc<Whole>>,
    /// With the layout attributes that were last asked for.
    tuned: Option<(BTreeMap<String, String>, Arc<Whole>)>,
}

impl Document {
    pub fn new(input: Input) -> Self {
        Self { input, state: Mutex::default() }
    }

    /// Whether one of its files is a pipe, whose writer waits to be read.
    pub fn is_piped(&self) -> bool {
        self.input.paths.iter().any(|path| stamp(path).is_none())
    }

    pub fn latest(&self, options: &Options) -> Latest {
        let mut state = lock(&self.state);
        let stamps: Vec<_> = self.input.paths.iter().map(|path| stamp(path)).collect();
        if state.stamps.as_ref() != Some(&stamps) {
            // A file whose stamp stays is not read again, which a pipe would not allow.
            let read = |(index, path): (usize, &PathBuf)| match &state.stamps {
                Some(old) if old[index] == stamps[index] => state.files[index].clone(),
                _ => (options.read_bytes)(path).map(Arc::from),
            };
            state.files = self.input.paths.iter().enumerate().map(read).collect();
            state.stamps = Some(stamps);
            self.revise(&mut state, options);
        }
        state.latest.clone()
    }

    fn revise(&self, state: &mut State, options: &Options) {
        let State { files, latest, .. } = state;
        let bytes: Vec<_> = files.iter().flatten().cloned().collect();
        latest.errors.clear();
        if latest.revision.as_ref().is_some_and(|revision| revision.files == bytes) {
            return;
        }
        let (mut graphs, mut warnings, mut cuts) = (Vec::new(), Vec::new(), Vec::new());
        for (path, file) in self.input.paths.iter().zip(files.iter()) {
            let source = file.clone().and_then(|bytes| Source::decode(&bytes));
            let reading = source.as_ref().map(|source| crate::read(source, &options.read));
            let text = source.as_ref().map_or("", Source::text);
            let (graph, problems) = reading
                .map_or_else(|cause| (None, vec![cause.clone()]), |reading| (reading.graph, reading.diagnostics));
            if graph.as_ref().is_some_and(|graph| !graph.cut_off.is_empty()) {
                cuts.push(problem(&path.to_string_lossy(), text, &cause_of_cut(&problems)));
            }
            graphs.extend(graph);
            let is_error = |problem: &Diagnostic| options.strict || problem.severity == Severity::Error;
            for (errors, list) in [(true, &mut latest.errors), (false, &mut warnings)] {
                let found = problems.iter().filter(|problem| is_error(problem) == errors).take(MOST_PROBLEMS);
                list.extend(found.map(|found| problem(&path.to_string_lossy(), text, found)));
            }
        }
        if graphs.len() < files.len() || !latest.errors.is_empty() {
            return;
        }
        // A file that ends early is being written, or has lost a closing mark. What there is of it is shown only if
        // the last picture was of no more than that.
        let cut_off_at = (!cuts.is_empty()).then(|| graphs.iter().map(|it| it.nodes.len() + it.edges.len()).sum());
        let is_less = |size: usize, last: &Revision| last.cut_off_at.is_none_or(|before| size < before);
        if cut_off_at.zip(latest.revision.as_deref()).is_some_and(|(size, last)| is_less(size, last)) {
            return latest.errors = cuts;
        }
        match Whole::new(joined(graphs), &options.selection) {
            Ok(whole) => {
                let number = latest.revision.as_ref().map_or(1, |revision| revision.number + 1);
                let read = Mutex::new(Read { whole: Some(Arc::new(whole)), tuned: None });
                let revision = Revision { number, files: bytes, warnings, cut_off_at, read };
                // The first text may have been read while it was being written.
                let was_a_save = |last: &Arc<Revision>| last.cut_off_at.is_none() || cut_off_at.is_some();
                latest.previous = latest.revision.replace(Arc::new(revision)).filter(was_a_save);
            }
            Err(cause) => latest.errors.push(problem(&self.input.name, "", &cause)),
        }
    }

    /// Frees the graphs, which can be read again from the bytes.
    pub fn put_away(&self) {
        let Ok(state) = self.state.try_lock() else { return };
        for revision in [&state.latest.revision, &state.latest.previous].into_iter().flatten() {
            *lock(&revision.read) = Read::default();
        }
    }
}

impl Revision {
    pub fn whole(&self, options: &Options) -> Result<Arc<Whole>, Diagnostic> {
        let kept = &mut lock(&self.read).whole;
        let whole = match kept.take() {
            Some(whole) => whole,
            None => Arc::new(Whole::new(self.graph(&options.read)?, &options.selection)?),
        };
        Ok(Arc::clone(kept.insert(whole)))
    }

    /// With these layout attributes. The text is read again, since they can change more than the layout: the fields of
    /// a DOT record, for one, turn with the orientation.
    pub fn tuned(&self, options: &Options, set: &BTreeMap<String, String>) -> Result<Arc<Whole>, Diagnostic> {
        if set.is_empty() {
            return self.whole(options);
        }
        let kept = &mut lock(&self.read).tuned;
        let whole = match kept.take() {
            Some((own, whole)) if own == *set => whole,
            _ => Arc::new(Whole::new(self.graph(&attributes::read_options(&options.read, set)?)?, &options.selection)?),
        };
        Ok(Arc::clone(&kept.insert((set.clone(), whole)).1))
    }

    pub fn graph(&self, options: &ReadOptions) -> Result<Graph, Diagnostic> {
        let read = |bytes: &Arc<[u8]>| {
            crate::read(&Source::decode(bytes)?, options).graph.ok_or_else(|| Diagnostic::error("there is no graph"))
        };
        Ok(joined(self.files.iter().map(read).collect::<Result<_, _>>()?))
    }
}

/// Without the reader's hint that what comes before is drawn.
fn cause_of_cut(problems: &[Diagnostic]) -> Diagnostic {
    let cause = problems.iter().rfind(|problem| problem.message.contains("cut off"));
    cause.map_or(Diagnostic::error("the file is cut off"), |cause| Diagnostic { hint: None, ..cause.clone() })
}

fn joined(mut graphs: Vec<Graph>) -> Graph {
    if graphs.len() == 1 { graphs.remove(0) } else { Graph::merge(graphs) }
}

fn stamp(path: &Path) -> Stamp {
    let file = fs::metadata(path).ok().filter(|file| file.is_file() && path != Path::new("-"))?;
    Some((file.modified().ok()?, file.len()))
}

/// A diagnostic for the page. `text` is what its place points into.
pub(super) fn problem(file: &str, text: &str, diagnostic: &Diagnostic) -> Value {
    let place = diagnostic.place.as_ref();
    let excerpt = place.and_then(|place| {
        let skipped = place.column.saturating_sub(LONGEST_EXCERPT / 2);
        let line: String = text.lines().nth(place.line - 1)?.chars().skip(skipped).take(LONGEST_EXCERPT).collect();
        Some(printable(line.trim()).into_owned())
    });
    json!({
        "place": place.map_or(file.to_owned(), |place| format!("{file}:{}:{}", place.line, place.column)),
        "message": diagnostic.message,
        "hint": diagnostic.hint,
        "excerpt": excerpt,
    })
}
