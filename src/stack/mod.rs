//! The worst stack paths in call graphs from `gcc -fcallgraph-info=su`.
//!
//! [`link`] joins the files into a [`Program`] and corrects it by the `code` of their object files. The user's
//! assumptions close its gaps, `unroll` turns bounded recursions into chains, and `deepest` finds the paths. A figure is
//! exact, or carries the doubts that say why not.

mod assume;
mod code;
mod deepest;
mod dispatch;
mod doubt;
mod helpers;
mod link;
mod names;
mod object;
mod picture;
mod program;
mod rivals;
mod search;
mod symbols;
mod unroll;

use std::collections::BTreeSet;

use rayon::prelude::*;

use crate::support::diagnostic::Diagnostic;
pub(crate) use doubt::Doubt;
pub(crate) use link::{Unit, link};
pub(crate) use object::ObjectFile;
use program::RoutineId;
pub(crate) use program::{Program, Root, Routine};
use search::Search;
use unroll::Unrolled;

/// The node that GCC lets every call through a pointer end at.
const INDIRECT_CALL: &str = "__indirect_call";

/// The chain of calls from one root that takes the most stack.
#[derive(Clone, Debug)]
pub(crate) struct WorstPath<'a> {
    /// The root's title, and its name for people.
    pub title: String,
    pub name: String,
    /// From the root on; never empty.
    pub steps: Vec<Step<'a>>,
    /// The sum of the frames.
    pub bytes: u64,
    /// By kind. They cover all that the root reaches, since any of it may turn out deeper than this path.
    pub doubts: Vec<(Doubt, Subject<'a>)>,
    /// The root reaches a function whose code was not read.
    pub is_unchecked: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Step<'a> {
    pub id: RoutineId,
    pub routine: &'a Routine,
    /// This frame and those before it.
    pub total: u64,
}

/// What a doubt is about.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Subject<'a> {
    Function(&'a Routine),
    Graph(&'a str),
}

impl WorstPath<'_> {
    pub fn is_exact(&self) -> bool {
        self.doubts.is_empty()
    }

    /// The root's name, with the short form of its file.
    pub fn short_name(&self) -> String {
        let root = self.steps[0].routine;
        if self.name == root.qualified_name() { root.short_name() } else { self.name.clone() }
    }

    fn calls(&self) -> impl Iterator<Item = rivals::Call> {
        self.steps.windows(2).map(|pair| (pair[0].id, pair[1].id))
    }

    /// Whether nothing is counted that may not be there.
    pub fn is_lower_bound(&self) -> bool {
        self.doubts.iter().all(|(doubt, _)| doubt.leaves_out())
    }
}

impl Program {
    /// Ends the changes to the program. It follows the assumptions, which may settle an alias.
    pub fn finish(mut self) -> Self {
        self.assume_helpers();
        self.widen_aliases();
        self.shorten_files();
        self
    }

    /// Each is a real chain of calls, and the deepest one unless a recursion without a bound is too tangled to search.
    pub fn worst_paths(&self, roots: &[Root]) -> Result<Vec<WorstPath<'_>>, Diagnostic> {
        let unrolled = Unrolled::new(self, roots)?;
        let sizes: Vec<_> = unrolled.routines.iter().map(|&id| self.routines[id].bytes.unwrap_or(0)).collect();
        let chains = deepest::paths(&sizes, &unrolled.callees, &unrolled.starts);
        let path = |((root, starts), chain): ((&Root, &Vec<u32>), Vec<u32>)| {
            let mut bytes = 0u64;
            let step = |state: u32| {
                let id = unrolled.routines[state as usize];
                bytes = bytes.saturating_add(sizes[state as usize]);
                Step { id, routine: &self.routines[id], total: bytes }
            };
            let steps: Vec<_> = chain.into_iter().map(step).collect();
            let title = root.alias.clone().unwrap_or_else(|| steps[0].routine.title().to_owned());
            let name = root.alias.clone().unwrap_or_else(|| steps[0].routine.qualified_name());
            let search = Search::from(starts.iter().copied(), &unrolled.callees);
            let mut reached = search.finished.iter().map(|&state| &self.routines[unrolled.routines[state as usize]]);
            let is_unchecked = reached.any(|routine| routine.is_unchecked);
            WorstPath { title, name, steps, bytes, doubts: self.doubts(&unrolled, &search), is_unchecked }
        };
        Ok(roots.par_iter().zip(&unrolled.starts).zip(chains).map(path).collect())
    }

    fn doubts(&self, unrolled: &Unrolled, search: &Search) -> Vec<(Doubt, Subject<'_>)> {
        let routine_of = |&state: &u32| unrolled.routines[state as usize];
        let mut found: BTreeSet<_> =
            search.reentered.iter().map(|state| (Doubt::Recursion, routine_of(state))).collect();
        for id in search.finished.iter().map(routine_of) {
            found.extend(self.routines[id].doubts.iter().map(|&doubt| (doubt, id)));
            found.extend(unrolled.is_pooled(id).then_some((Doubt::PooledRecursion, id)));
        }
        let functions = found.into_iter().map(|(doubt, id)| (doubt, Subject::Function(&self.routines[id])));
        functions.chain(self.cut_off.iter().map(|title| (Doubt::CutOff, Subject::Graph(title)))).collect()
    }
}

#[cfg(test)]
mod tests;
