//! The steps that take knowledge of the whole graph: finding a place to start, opening the way to a node, growing.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;
use serde_json::Value;

use super::coverage::{Coverage, Presence};
use super::route::{self, Allowed, Route};
use super::state::View;
use super::whole::{Side, Whole, name};
use crate::model::settings::End;
use crate::support::diagnostic::quoted;
use crate::{Diagnostic, Fold, Graph};

/// A graph that would show more nodes or more edges than these opens on a neighbourhood.
const MOST_NODES_AT_START: usize = 500;
const MOST_EDGES_AT_START: usize = 1500;
/// The neighbours on each side that a node brings along when it is found, and that one click adds.
const FIRST_NEIGHBORS: usize = 6;
pub(super) const GROWTH: usize = 12;

/// What a step tells the page besides the new view.
#[derive(Debug, Default)]
pub(super) struct Outcome {
    /// The title to select and to look at.
    pub goal: Option<String>,
    pub remark: Option<String>,
}

pub(super) struct Explorer<'a> {
    pub whole: &'a Whole,
    pub view: &'a mut View,
}

impl Explorer<'_> {
    /// `step` is `{"do": ..., "title": ...}`, or null for none.
    pub fn take(&mut self, step: &Value) -> Result<Outcome, Diagnostic> {
        let title = step["title"].as_str().unwrap_or_default();
        let goal = Outcome { goal: Some(title.to_owned()), ..Outcome::default() };
        match step["do"].as_str() {
            None => {}
            Some("start") => return self.start(step["title"].as_str()),
            Some("reveal") => return self.reveal(title, FIRST_NEIGHBORS).map(|()| goal),
            Some("add") => return self.reveal(title, 0).map(|()| goal),
            Some("focus") => return self.focus(title).map(|()| goal),
            Some("paths") => return self.paths(title, step["to"].as_str().unwrap_or_default()),
            Some("grow") => self.grow(title, if step["side"] == 0 { Side::Sources } else { Side::Targets }, GROWTH)?,
            Some("hide") => self.hide(title)?,
            Some("open-all") => self.fold_all(Fold::Clustered),
            Some("fold-all") => self.fold_all(Fold::Folded),
            Some(other) => return Err(Diagnostic::error(format!("there is no step {}", quoted(other)))),
        }
        Ok(Outcome::default())
    }

    /// Forgets what would hit strangers in a graph that only has titles in common with the one before.
    pub fn leave_unrelated(&mut self) {
        let Self { whole, view } = self;
        (view.only, view.paths) = (None, None);
        view.without.retain(|title| whole.find(title).is_none());
    }

    /// For a file that is new to the page. A large one starts small, at the node of the link if there is one.
    fn start(&mut self, linked: Option<&str>) -> Result<Outcome, Diagnostic> {
        let whole = self.whole;
        self.view.only.take_if(|titles| titles.iter().all(|title| whole.find(title).is_none()));
        let mut outcome = Outcome::default();
        match linked.map(|title| whole.named(title).map(|_| title)).transpose() {
            Ok(title) => outcome.goal = title.map(str::to_owned),
            Err(cause) => outcome.remark = Some(cause.message),
        }
        // What the user has opened must not bring on a neighbourhood at the next save, and what they fold may avert it.
        if self.view.only.is_none()
            && !self.view.all
            && is_large(whole, &View::default())?
            && is_large(whole, self.view)?
        {
            self.focus(outcome.goal.get_or_insert_with(|| whole.title(self.entry()).to_owned()))?;
        }
        outcome.goal.iter().try_for_each(|title| self.reveal(title, FIRST_NEIGHBORS))?;
        Ok(outcome)
    }

    /// `main`, or else the node with the most edges out of it, of those with none into them if there are any.
    fn entry(&self) -> u32 {
        let degree = |node, side| self.view.neighbors(self.whole, node, side).count();
        let merit = |&node: &u32| {
            let (sources, targets) = (degree(node, Side::Sources), degree(node, Side::Targets));
            let is_main = name(&self.whole.graph.nodes[node as usize]).trim_start_matches('_') == "main";
            (is_main, sources == 0 && targets > 0, targets, Reverse(node))
        };
        (0..self.whole.graph.nodes.len() as u32).max_by_key(merit).unwrap_or_default()
    }

    /// Leaves only this item and its nearest neighbours.
    fn focus(&mut self, title: &str) -> Result<(), Diagnostic> {
        self.uncover(title)?;
        let members = self.coverage()?.nodes_of(title)?;
        (self.view.only, self.view.paths) = (Some(Default::default()), None);
        self.keep(&members);
        Side::BOTH.into_iter().try_for_each(|side| self.grow(title, side, FIRST_NEIGHBORS))
    }

    /// Makes an item visible. If it is new to the neighbourhood, it brings this many neighbours on each side.
    fn reveal(&mut self, title: &str, neighbors: usize) -> Result<(), Diagnostic> {
        // What comes out of a summary that is in the neighbourhood is in it too.
        if self.view.only.is_some() {
            let coverage = self.coverage()?;
            let units = Vec::from_iter(coverage.nodes_of(title)?.iter().map(|&node| coverage.units[node as usize]));
            let mut beside = coverage.members(&units);
            beside.retain(|&node| coverage.is(node, Presence::Kept));
            self.keep(&beside);
        }
        self.uncover(title)?;
        let coverage = self.coverage()?;
        let members = coverage.nodes_of(title)?;
        if members.iter().all(|&node| !coverage.is(node, Presence::Kept)) {
            self.keep(&members);
            Side::BOTH.into_iter().try_for_each(|side| self.grow(title, side, neighbors))?;
        }
        // A node without a visible edge may be left out of the whole graph, but never out of a neighbourhood.
        if self.view.only.is_none() && self.coverage()?.visible()?.items().all(|(_, item)| item.title != title) {
            return self.focus(title);
        }
        Ok(())
    }

    /// Opens the way to an item. The frame of a region is there only while the region is open.
    fn uncover(&mut self, title: &str) -> Result<(), Diagnostic> {
        let (whole, end) = (self.whole, self.whole.named(title)?);
        self.open_way_to(end);
        let start = &whole.graph.item(end).title;
        if start != title && !matches!(self.view.fold(whole, start), Some(Fold::Boxed | Fold::Clustered)) {
            self.view.folds.insert(start.clone(), Fold::Clustered);
        }
        Ok(())
    }

    /// Opens what is folded round an item, and takes back what hides it or shows something else alone.
    fn open_way_to(&mut self, end: End) {
        let Self { whole, view } = self;
        let regions = if let End::Node(node) = end { whole.outline.regions_round(node) } else { &[] };
        let holders = regions.iter().map(|&start| End::Node(start)).chain(whole.ancestors(end));
        let way: FxHashSet<_> = holders.chain([end]).map(|end| whole.graph.item(end).title.as_str()).collect();
        view.without.retain(|title| !way.contains(title.as_str()));
        let own = whole.graph.item(end).title.as_str();
        let is_alone = way.iter().any(|title| view.fold(whole, title) == Some(Fold::Exclusive));
        for title in whole.states.keys() {
            let is_in_the_way = match view.fold(whole, title) {
                Some(Fold::Folded) => title != own && way.contains(title.as_str()),
                Some(Fold::Exclusive) => !is_alone || (title == own && matches!(end, End::Frame(_))),
                // Without a frame, a subgraph would be nothing to look at.
                Some(Fold::Unfolded) => title == own && matches!(end, End::Frame(_)),
                _ => false,
            };
            if is_in_the_way {
                view.folds.insert(title.clone(), Fold::Clustered);
            }
        }
    }

    fn grow(&mut self, title: &str, side: Side, most: usize) -> Result<(), Diagnostic> {
        let coverage = self.coverage()?;
        let mut absent = coverage.absent_neighbors(title, side)?;
        absent.truncate(most);
        let members = coverage.members(&absent);
        self.keep(&members);
        Ok(())
    }

    fn keep(&mut self, nodes: &[u32]) {
        if let Some(only) = &mut self.view.only {
            only.extend(nodes.iter().map(|&node| self.whole.title(node).to_owned()));
        }
    }

    fn hide(&mut self, title: &str) -> Result<(), Diagnostic> {
        if let End::Frame(_) = self.whole.named(title)? {
            self.view.without.insert(title.to_owned());
        } else {
            let members = self.coverage()?.nodes_of(title)?;
            self.view.without.extend(members.iter().map(|&node| self.whole.title(node).to_owned()));
        }
        Ok(())
    }

    fn fold_all(&mut self, fold: Fold) {
        self.view.folds.extend(self.whole.states.keys().map(|title| (title.clone(), fold)));
    }

    /// Marks the paths from one item to another, or those back if there are none. Hidden nodes come back if there is no
    /// path without them.
    fn paths(&mut self, from: &str, to: &str) -> Result<Outcome, Diagnostic> {
        self.uncover(to)?;
        let coverage = self.coverage()?;
        let directions = [[from, to], [to, from]];
        let mut found = None;
        for (ends, allowed) in
            directions.iter().flat_map(|&ends| [(ends, Allowed::Nothing), (ends, Allowed::HiddenNodes)])
        {
            if found.is_none() {
                found = Route::find(&coverage, ends, allowed)?.map(|route| (ends, route.nodes));
            }
        }
        let Some((ends, nodes)) = found else {
            let [first, second] = route::names(&coverage, [from, to])?;
            let is_hidden = |ends| matches!(Route::find(&coverage, ends, Allowed::HiddenNodesAndEdges), Ok(Some(_)));
            return Err(Diagnostic::error(if directions.into_iter().any(is_hidden) {
                format!("only paths with hidden edges join {first} and {second}; show their class under Edges")
            } else {
                format!("no path joins {first} and {second}, in either direction")
            }));
        };
        let hidden = nodes.iter().filter(|&&node| coverage.is(node, Presence::Hidden)).count();
        self.bring_back(nodes.into_iter().collect())?;
        // With a hidden subgraph more may have come back than the paths that were found.
        if hidden > 0
            && let Some(route) = Route::find(&self.coverage()?, ends, Allowed::Nothing)?
        {
            self.bring_back(route.nodes.into_iter().collect())?;
        }
        self.view.paths = Some(ends.map(str::to_owned));
        let remark = (hidden > 0).then(|| "every path leads through hidden nodes, so they are shown again".to_owned());
        Ok(Outcome { goal: None, remark })
    }

    /// Puts nodes into the picture, folded as they are.
    fn bring_back(&mut self, nodes: Vec<u32>) -> Result<(), Diagnostic> {
        let whole = self.whole;
        let round = |&node: &u32| whole.ancestors(End::Node(node)).chain([End::Node(node)]);
        nodes.iter().flat_map(round).for_each(|end| _ = self.view.without.remove(&whole.graph.item(end).title));
        let alone = whole.states.keys().filter(|title| self.view.fold(whole, title) == Some(Fold::Exclusive));
        let alone: Vec<_> = alone.filter_map(|title| whole.find(title)).collect();
        let inside: FxHashSet<_> = alone.iter().flat_map(|&end| whole.members(end)).collect();
        if !nodes.iter().all(|node| inside.contains(node)) {
            self.view.folds.extend(alone.iter().map(|&end| (whole.graph.item(end).title.clone(), Fold::Clustered)));
        }
        let coverage = self.coverage()?;
        let members = coverage.members(&Vec::from_iter(nodes.iter().map(|&node| coverage.units[node as usize])));
        self.keep(&members);
        Ok(())
    }

    fn coverage(&self) -> Result<Coverage<'_>, Diagnostic> {
        Coverage::new(self.whole, self.view)
    }
}

fn is_large(whole: &Whole, view: &View) -> Result<bool, Diagnostic> {
    let exceeds = |graph: &Graph| graph.nodes.len() > MOST_NODES_AT_START || graph.edges.len() > MOST_EDGES_AT_START;
    Ok(exceeds(&whole.graph) && exceeds(&Coverage::new(whole, view)?.visible()?))
}
