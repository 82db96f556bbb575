//! Searches the layout attributes of one file for a better picture.
//!
//! A candidate is the file's own text with some attributes set, read and drawn like any other file. So the text of the
//! winner gives the winning picture without any option.

mod page;
mod stages;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use rayon::prelude::*;

use crate::{Diagnostic, DrawOptions, Drawing, Effort, Graph, ReadOptions, Severity, Source};
pub(crate) use page::side_by_side;
use stages::Stage;

/// What makes one picture better than another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Goal {
    /// The fewest crossings; a smaller picture with shorter edges breaks ties
    Crossings,
    /// Fewer crossings, but not at the price of a much larger picture
    Balanced,
    /// The smallest picture
    Area,
    /// The shortest edges
    Length,
}

/// The attributes that a candidate sets, with their values.
pub(crate) type Changes = BTreeMap<&'static str, String>;

/// A file's bytes with the changes made.
pub(crate) fn rewritten(original: &[u8], changes: &Changes) -> Result<Vec<u8>, Diagnostic> {
    if changes.is_empty() {
        Ok(original.to_vec())
    } else {
        crate::input::set_top_level(original, &Vec::from_iter(changes))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Figures {
    pub crossings: u64,
    /// In square pixels.
    pub area: u64,
    /// In pixels.
    pub edge_length: u64,
}

#[derive(Clone, Debug)]
pub(crate) struct Candidate {
    /// Empty for the file as it is.
    pub changes: Changes,
    pub figures: Figures,
    /// Shown, but never ranked by.
    pub time: Duration,
}

impl Candidate {
    pub fn description(&self) -> String {
        if self.changes.is_empty() {
            return "(as it is)".into();
        }
        self.changes.iter().map(|(name, value)| format!("{name}: {value}")).collect::<Vec<_>>().join("  ")
    }
}

impl Goal {
    /// Less is better.
    fn cost(self, figures: Figures) -> [u128; 2] {
        let [crossings, area, length] = [figures.crossings, figures.area, figures.edge_length].map(u128::from);
        match self {
            Self::Crossings => [crossings, area * length],
            // Half the crossings are worth twice the area together with twice the length.
            Self::Balanced => [(crossings + 1).pow(2).saturating_mul(area * length), crossings],
            Self::Area => [area, crossings],
            Self::Length => [length, crossings],
        }
    }
}

pub(crate) struct Search<'a> {
    /// The file's bytes.
    pub original: &'a [u8],
    /// What holds for every candidate besides its text.
    pub read: &'a ReadOptions,
    /// Attributes that the search must leave alone.
    pub pinned: Vec<&'static str>,
    pub goal: Goal,
    pub highest_effort: Effort,
    pub seeds: u32,
    /// Its `cancel` ends the search with the best so far.
    pub options: DrawOptions,
    /// Told of each stage and each finished layout, from any thread but by one at a time.
    pub progress: &'a (dyn Fn(Progress) + Sync),
}

/// How far a search is.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Progress {
    pub stage: &'static str,
    pub done: usize,
    /// The most layouts that the whole search may take. It falls where a stage has nothing new to try.
    pub planned: usize,
    /// `None` until the first layout is done.
    pub best: Option<Figures>,
}

/// What a search found.
pub(crate) struct Ranking {
    /// The best first. Of several with the same figures, only the one with the fewest changes.
    pub candidates: Vec<Candidate>,
    pub as_it_is: Candidate,
    pub tried: usize,
    pub was_stopped: bool,
    /// Those of the file as it is.
    pub warnings: Vec<Diagnostic>,
}

impl Search<'_> {
    pub fn run(&self) -> Result<Ranking, Diagnostic> {
        (self.progress)(Progress { stage: "the file as it is", done: 0, planned: 1, best: None });
        let (as_it_is, drawing) = self.measure(Changes::new())?;
        let (stages, warnings) = (stages::plan(&drawing, self), drawing.warnings().to_vec());
        drop(drawing);

        let mut candidates = vec![as_it_is.clone()];
        let mut seen = BTreeSet::from([Changes::new()]);
        let mut done = 1;
        for (index, stage) in stages.iter().enumerate().take_while(|_| !self.options.cancel.is_cancelled()) {
            let mut fresh = stage.proposals(&candidates);
            fresh.retain(|changes| seen.insert(changes.clone()));
            let planned = done + fresh.len() + stages[index + 1..].iter().map(Stage::most_proposals).sum::<usize>();
            let start = Progress { stage: stage.name, done, planned, best: Some(candidates[0].figures) };
            let measured = self.measure_all(fresh, start);
            done += measured.len();
            candidates.extend(measured);
            candidates.sort_by_key(|Candidate { figures, changes, .. }| {
                (self.goal.cost(*figures), figures.area, figures.edge_length, changes.len())
            });
            candidates.dedup_by_key(|candidate| candidate.figures);
        }
        Ok(Ranking { candidates, as_it_is, tried: done, was_stopped: self.options.cancel.is_cancelled(), warnings })
    }

    /// A candidate that is cancelled, or passes a limit of the layout, simply drops out.
    fn measure_all(&self, proposals: Vec<Changes>, start: Progress) -> Vec<Candidate> {
        (self.progress)(start);
        let progress = Mutex::new(start);
        let measure = |changes| {
            self.options.cancel.check().ok()?;
            let (candidate, _) = self.measure(changes).ok()?;
            let mut progress = progress.lock().unwrap_or_else(PoisonError::into_inner);
            progress.done += 1;
            progress.best =
                progress.best.into_iter().chain([candidate.figures]).min_by_key(|&figures| self.goal.cost(figures));
            (self.progress)(*progress);
            Some(candidate)
        };
        proposals.into_par_iter().with_max_len(1).filter_map(measure).collect()
    }

    pub fn draw(&self, changes: &Changes) -> Result<Drawing, Diagnostic> {
        self.graph(changes)?.draw_with(&self.options)
    }

    fn graph(&self, changes: &Changes) -> Result<Graph, Diagnostic> {
        let reading = crate::read(&Source::decode(&rewritten(self.original, changes)?)?, self.read);
        let error = reading.diagnostics.into_iter().find(|problem| problem.severity == Severity::Error);
        reading.graph.ok_or_else(|| error.unwrap_or(Diagnostic::error("there is no graph")))
    }

    fn measure(&self, changes: Changes) -> Result<(Candidate, Drawing), Diagnostic> {
        let graph = self.graph(&changes)?;
        let started = Instant::now();
        let drawing = graph.draw_with(&self.options)?;
        let time = started.elapsed();
        let figures = Figures {
            crossings: drawing.crossings(),
            area: (drawing.width() * drawing.height()).round() as u64,
            edge_length: drawing.edge_length().round() as u64,
        };
        Ok((Candidate { changes, figures, time }, drawing))
    }
}

impl Ranking {
    /// The best `count` with their ranks from 1, and then the file as it is if it is not among them.
    pub fn top(&self, count: usize) -> Vec<(usize, &Candidate)> {
        let shown = |&(rank, candidate): &(usize, &Candidate)| rank <= count || candidate.changes.is_empty();
        (1..).zip(&self.candidates).filter(shown).collect()
    }
}
