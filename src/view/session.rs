//! The answers to the page's requests. Each takes the request's JSON, and gives the bytes of the reply.

use std::sync::Arc;

use clap::ValueEnum;
use serde_json::{Value, json};

use super::changes::{Changes, have_same_layout_attributes};
use super::coverage::Coverage;
use super::document::{Document, Latest, Revision, problem};
use super::jobs::Jobs;
use super::kinship::are_related;
use super::pictures::{Picture, Pictures};
use super::report::{Report, named};
use super::state::View;
use super::steps::{Explorer, GROWTH, Outcome};
use super::whole::{Side, Whole};
use super::{Input, Options, attributes, search};
use crate::output::buffer::Buffer;
use crate::output::picture::{Scene, html};
use crate::tune::{self, Candidate, Goal, Search};
use crate::{Diagnostic, DrawOptions, EarlierLayout, Effort, ReadOptions, Selection, WriteOptions, select};

const LISTED_NEIGHBORS: usize = 200;
/// As `gdlkit tune` has them.
const TUNING_SEEDS: u32 = 6;
const TUNING_RANKS: usize = 8;

pub(crate) type Reply = Result<Answer, Diagnostic>;

pub(crate) struct Answer {
    pub bytes: Vec<u8>,
    /// For a download, which has no place for them in its bytes.
    pub warnings: Vec<Diagnostic>,
}

pub(crate) struct Session {
    pub(super) options: Options,
    pub(super) documents: Vec<Document>,
    jobs: Jobs,
    pictures: Pictures,
}

/// What a request is about.
struct Subject<'a> {
    view: View,
    document: &'a Document,
    revision: Arc<Revision>,
    previous: Option<Arc<Revision>>,
    whole: Arc<Whole>,
}

fn reply(answer: &Value) -> Reply {
    Ok(answer.to_string().into_bytes().into())
}

impl From<Vec<u8>> for Answer {
    fn from(bytes: Vec<u8>) -> Self {
        Self { bytes, warnings: Vec::new() }
    }
}

impl Session {
    /// Fails if there is one input, and the options open or fold something that it does not have.
    pub fn new(inputs: Vec<Input>, options: Options) -> Result<Self, Diagnostic> {
        let documents: Vec<_> = inputs.into_iter().map(Document::new).collect();
        documents.iter().filter(|document| document.is_piped()).for_each(|document| _ = document.latest(&options));
        if let ([only], false) = (&documents[..], options.selection.folds.is_empty())
            && let Some(revision) = only.latest(&options).revision
        {
            select::prepare(&mut revision.graph(&options.read)?, &options.selection, &mut Vec::new())?;
        }
        Ok(Self { options, documents, jobs: Jobs::default(), pictures: Pictures::default() })
    }

    fn document(&self, view: &View) -> Result<&Document, Diagnostic> {
        self.documents.get(view.file).ok_or_else(|| Diagnostic::error("there is no input with that number"))
    }

    fn subject(&self, request: &Value) -> Result<Subject<'_>, Diagnostic> {
        let view = View::from_json(&request["view"])?;
        let document = self.document(&view)?;
        let Latest { revision, previous, .. } = document.latest(&self.options);
        let revision = revision.ok_or_else(|| Diagnostic::error(format!("{} has errors", document.input.name)))?;
        Ok(Subject { whole: revision.whole(&self.options)?, view, document, revision, previous })
    }

    /// Whether the file has been saved or has a mistake, and what the page's running request is at.
    pub fn status(&self, request: &Value) -> Reply {
        let Latest { revision, errors, .. } = self.document(&View::from_json(&request["view"])?)?.latest(&self.options);
        let revision = revision.map_or(0, |revision| revision.number);
        reply(&json!({ "revision": revision, "errors": errors, "activity": self.jobs.activity(request) }))
    }

    pub fn cancel(&self, request: &Value) -> Reply {
        self.jobs.cancel(request);
        reply(&Value::Null)
    }

    /// The view to which the request's `step` leads from its `view`. `from` is the input that was shown before.
    pub fn step(&self, request: &Value) -> Reply {
        let Subject { mut view, whole, .. } = self.subject(request)?;
        let before = request["from"].as_u64().map(|file| file as usize).filter(|&file| file != view.file);
        let is_related = before.and_then(|file| self.whole_of(file)).is_none_or(|old| are_related(&old, &whole));
        let mut explorer = Explorer { whole: &whole, view: &mut view };
        if !is_related {
            explorer.leave_unrelated();
        }
        let Outcome { goal, remark } = explorer.take(&request["step"])?;
        reply(&json!({ "view": view.to_json(), "goal": goal, "remark": remark, "isRelated": is_related }))
    }

    /// Lays out the request's `view`, after its `step` if it has one, `like` an earlier picture. With `again`, that
    /// picture itself does if it shows this view. The page's `first` picture is like that of the command line.
    pub fn layout(&self, request: &Value) -> Reply {
        self.jobs.run(request, |job| {
            job.report("reading");
            let mut subject = self.subject(request)?;
            let outcome = Explorer { whole: &subject.whole, view: &mut subject.view }.take(&request["step"])?;
            let Subject { view, whole, revision, document, .. } = &subject;
            let coverage = Coverage::new(whole, view)?;
            let earlier = self.pictures.get(&request["like"]);
            let is_same =
                |picture: &Arc<Picture>| picture.view.is_drawn_as(view) && picture.revision == revision.number;
            if let Some(picture) = self.pictures.get(&request["again"]).filter(is_same) {
                return self.describe(&subject, &coverage, &picture, outcome);
            }
            let is_first = request["first"] == true || request["step"]["do"] == "start";
            let first = || self.options.like.clone().filter(|_| is_first);
            let base = Selection { merge_edges: self.options.selection.merge_edges, ..Selection::default() };
            let listener = Arc::clone(job);
            let options = DrawOptions {
                selection: coverage.selection(base),
                icon_folders: document.input.icon_folders.clone(),
                progress: Some(Arc::new(move |phase| listener.report(phase))),
                like: earlier.map_or_else(first, |earlier| self.model(&subject, &earlier)),
                cancel: job.cancel.clone(),
                ..DrawOptions::default()
            };
            let drawing = revision.tuned(&self.options, &view.set)?.graph.clone().draw_with(&options)?;
            let far = self.documents.iter().enumerate().filter(|(index, _)| index.abs_diff(view.file) > 1);
            far.for_each(|(_, document)| document.put_away());
            let picture = self.pictures.keep(view.clone(), revision.number, options.like, drawing);
            job.report("painting");
            self.describe(&subject, &coverage, &picture, outcome)
        })
    }

    /// What a layout starts from when `earlier` is on the screen. Another graph gives it nothing, and neither do other
    /// layout attributes, which are judged by the picture that the file gives with them.
    fn model(&self, subject: &Subject, earlier: &Picture) -> Option<EarlierLayout> {
        let Subject { view, whole, revision, previous, .. } = subject;
        let same = || EarlierLayout::from(&earlier.drawing);
        let is_comparable = |old: &Arc<Whole>| are_related(old, whole) && have_same_layout_attributes(old, whole);
        if earlier.view.set != view.set {
            return None;
        }
        if earlier.view.file != view.file {
            return self.whole_of(earlier.view.file).filter(is_comparable).map(|_| same());
        }
        if earlier.revision == revision.number {
            return Some(same());
        }
        let previous = previous.as_ref().filter(|previous| previous.number == earlier.revision)?;
        let old = previous.whole(&self.options).ok().filter(is_comparable)?;
        // With the same nodes and edges, the picture is made as the last one was.
        let is_other = Changes::between(&old, whole)?.is_structural() || !earlier.view.is_drawn_as(view);
        if is_other { Some(same()) } else { earlier.like.clone() }
    }

    /// `None` if there is no such input, or it has never been without errors.
    fn whole_of(&self, file: usize) -> Option<Arc<Whole>> {
        self.documents.get(file)?.latest(&self.options).revision?.whole(&self.options).ok()
    }

    fn describe(&self, subject: &Subject, coverage: &Coverage, picture: &Picture, outcome: Outcome) -> Reply {
        let (Subject { view, whole, revision, document, .. }, drawing) = (subject, &picture.drawing);
        let report = Report::new(coverage, &drawing.graph);
        let paths = report.paths();
        let own_warnings = whole.warnings.iter().chain(drawing.warnings());
        let own_warnings = own_warnings.map(|warning| problem(&document.input.name, "", warning));
        let facts = json!({
            "id": picture.id,
            "view": view.to_json(),
            "revision": revision.number,
            "isFresh": picture.like.is_none(),
            "isCutOff": revision.cut_off_at.is_some(),
            "title": whole.graph.title,
            "hasSource": revision.files.len() == 1,
            "figures": {
                "crossings": drawing.crossings(),
                "width": drawing.width(),
                "height": drawing.height(),
                "length": drawing.edge_length(),
            },
            "counts": report.counts(),
            "parts": report.parts(),
            "growth": GROWTH,
            "alone": report.alone(),
            "changes": self.baseline(subject).and_then(|(old, since)| report.changes(&old, since)),
            "values": whole.values,
            "warnings": Vec::from_iter(revision.warnings.iter().cloned().chain(own_warnings)),
            "goal": outcome.goal,
            "marked": paths.as_ref().map_or(&json!([]), |paths| &paths["titles"]),
            "remark": outcome.remark.as_deref().or_else(|| paths.as_ref()?["words"].as_str()),
            "paths": paths,
        });
        let mut head = Buffer::new();
        html::edge_classes(head.raw("{\"facts\":").raw(&facts.to_string()).raw(",\"classes\":"), &whole.graph);
        let mut bytes = std::mem::take(&mut head.raw(",\"scene\":").text).into_bytes();
        html::write_scene(&Scene::new(drawing.laid_out(), &WriteOptions::default()), &mut bytes)
            .expect("writing to memory cannot fail");
        bytes.push(b'}');
        Ok(bytes.into())
    }

    /// What changes are counted from, and its name: the file before it was saved, or else the input before it if
    /// that is the same graph.
    fn baseline(&self, subject: &Subject) -> Option<(Arc<Whole>, &str)> {
        if let Some(previous) = &subject.previous {
            return Some((previous.whole(&self.options).ok()?, "the last save"));
        }
        let before = subject.view.file.checked_sub(1)?;
        let old = self.whole_of(before).filter(|old| are_related(old, &subject.whole))?;
        Some((old, &self.documents[before].input.name))
    }

    pub fn search(&self, request: &Value) -> Reply {
        reply(&search::find(&self.subject(request)?.whole, request["text"].as_str().unwrap_or_default()))
    }

    /// The neighbours of the request's `title` that are outside the neighbourhood, on both sides.
    pub fn neighbors(&self, request: &Value) -> Reply {
        let Subject { view, whole, .. } = self.subject(request)?;
        let coverage = Coverage::new(&whole, &view)?;
        let list = |side| {
            let absent = coverage.absent_neighbors(request["title"].as_str().unwrap_or_default(), side)?;
            Ok(absent.iter().take(LISTED_NEIGHBORS).map(|&unit| named(whole.graph.item(unit))).collect())
        };
        reply(&Side::BOTH.into_iter().map(list).collect::<Result<Vec<Value>, Diagnostic>>()?.into())
    }

    /// A picture that the page has shown, in the request's `format`.
    pub fn export(&self, request: &Value) -> Reply {
        let gone = || Diagnostic::error("the picture is no longer kept").with_hint("reload the page");
        let (picture, mut bytes) = (self.pictures.get(&request["picture"]).ok_or_else(gone)?, Vec::new());
        let format = request["format"].as_str().unwrap_or_default().parse()?;
        let written = picture.drawing.write(format, &WriteOptions::default(), &mut bytes);
        written.map(|warnings| Answer { bytes, warnings }).map_err(|cause| Diagnostic::error(cause.to_string()))
    }

    /// The file with the view's attributes set, and every other byte kept.
    pub fn source(&self, request: &Value) -> Reply {
        self.rewritten(&self.subject(request)?).map(Answer::from)
    }

    /// Searches the attributes for what the view shows, and lists the best candidates.
    pub fn tune(&self, request: &Value) -> Reply {
        let goal = Goal::from_str(request["goal"].as_str().unwrap_or_default(), false).map_err(Diagnostic::error)?;
        self.jobs.run(request, |job| {
            let subject = self.subject(request)?;
            let options = DrawOptions {
                selection: Coverage::new(&subject.whole, &subject.view)?.selection(self.options.selection.clone()),
                icon_folders: subject.document.input.icon_folders.clone(),
                cancel: job.cancel.clone(),
                ..DrawOptions::default()
            };
            let search = Search {
                original: &self.rewritten(&subject)?,
                read: &attributes::unwritten(&self.options.set)?,
                pinned: Vec::new(),
                goal,
                highest_effort: Effort::Best,
                seeds: TUNING_SEEDS,
                options,
                progress: &|tune::Progress { done, planned, .. }| job.report(format!("{done} of {planned} layouts")),
            };
            let ranking = search.run()?;
            let describe = |(_, Candidate { changes, figures, .. }): (usize, &Candidate)| {
                json!({ "set": Vec::from_iter(changes), "crossings": figures.crossings, "area": figures.area })
            };
            let candidates: Vec<_> = ranking.top(TUNING_RANKS).into_iter().map(describe).collect();
            reply(&json!({ "tried": ranking.tried, "candidates": candidates }))
        })
    }

    /// The layout attributes of `--set` go into the text too, so that it needs no option to give the picture.
    fn rewritten(&self, Subject { revision, view, .. }: &Subject) -> Result<Vec<u8>, Diagnostic> {
        let [original] = &revision.files[..] else {
            return Err(Diagnostic::error("merged inputs have no one text to set attributes in"));
        };
        let (own, tuned) =
            (revision.graph(&ReadOptions::default())?.settings, revision.tuned(&self.options, &view.set)?);
        tune::rewritten(original, &attributes::to_write(&own, &tuned.values, &view.set)?)
    }
}
