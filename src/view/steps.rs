//! The steps that take knowledge of the whole graph: finding a place to start, opening the way to a node, growing.

use std::cmp::Reverse;
use std::collections::VecDeque;

use rustc_hash::FxHashSet;
use serde_json::Value;

use super::state::{Presence, View};
use super::whole::{Side, Whole, name};
use crate::model::settings::End;
use crate::support::diagnostic::quoted;
use crate::{Diagnostic, Fold, Graph, Selection, select};

/// A graph that would show more nodes or more edges than these opens on a neighbourhood.
const MOST_NODES_AT_START: usize = 500;
const MOST_EDGES_AT_START: usize = 1500;
/// The neighbours on each side that a node brings along when it is found, and that one click adds.
const FIRST_NEIGHBORS: usize = 6;
pub(super) const GROWTH: usize = 12;
/// The paths between two nodes are cut down to the shortest ones that together have this many nodes.
const MOST_ON_PATHS: usize = 40;

/// What a step tells the page besides the new view.
#[derive(Debug, Default)]
pub(super) struct Outcome {
    /// The title to select and to look at.
    pub goal: Option<String>,
    /// Nodes to set off.
    pub marked: Vec<u32>,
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

    /// For a file that is new to the page. A large one starts small, at the node of the link if there is one.
    fn start(&mut self, linked: Option<&str>) -> Result<Outcome, Diagnostic> {
        let whole = self.whole;
        self.view.only.take_if(|titles| titles.iter().all(|title| whole.find(title).is_none()));
        let mut outcome = Outcome::default();
        match linked.map(|title| self.find(title).map(|_| title)).transpose() {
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
        let members = self.nodes_of(title)?;
        self.view.only = Some(members.iter().map(|&node| self.whole.title(node).to_owned()).collect());
        self.open_way_to(self.find(title)?);
        Side::BOTH.into_iter().try_for_each(|side| self.grow(title, side, FIRST_NEIGHBORS))
    }

    /// Makes an item visible. If it is new to the neighbourhood, it brings this many neighbours on each side.
    fn reveal(&mut self, title: &str, neighbors: usize) -> Result<(), Diagnostic> {
        self.open_way_to(self.find(title)?);
        let members = self.nodes_of(title)?;
        let presence = self.view.presence(self.whole);
        if members.iter().all(|&node| presence[node as usize] != Presence::Kept) {
            self.keep(&members);
            Side::BOTH.into_iter().try_for_each(|side| self.grow(title, side, neighbors))?;
        }
        // A node without a visible edge may be left out of the whole graph, but never out of a neighbourhood.
        if self.view.only.is_none() && visible(self.whole, self.view)?.items().all(|(_, item)| item.title != title) {
            return self.focus(title);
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
        let mut absent = self.absent_neighbors(title, side)?;
        absent.truncate(most);
        self.keep(&absent);
        Ok(())
    }

    /// The neighbours of an item that the neighbourhood could grow to, in the order of the edges.
    pub fn absent_neighbors(&self, title: &str, side: Side) -> Result<Vec<u32>, Diagnostic> {
        let (presence, mut seen) = (self.view.presence(self.whole), FxHashSet::default());
        let kept = self.nodes_of(title)?.into_iter().filter(|&node| presence[node as usize] == Presence::Kept);
        let neighbors = kept.flat_map(|node| self.view.neighbors(self.whole, node, side));
        Ok(neighbors.filter(|&node| presence[node as usize] == Presence::Absent && seen.insert(node)).collect())
    }

    fn keep(&mut self, nodes: &[u32]) {
        if let Some(only) = &mut self.view.only {
            only.extend(nodes.iter().map(|&node| self.whole.title(node).to_owned()));
        }
    }

    fn hide(&mut self, title: &str) -> Result<(), Diagnostic> {
        if let End::Frame(_) = self.find(title)? {
            self.view.without.insert(title.to_owned());
        } else {
            let members = self.nodes_of(title)?;
            self.view.without.extend(members.iter().map(|&node| self.whole.title(node).to_owned()));
        }
        Ok(())
    }

    fn fold_all(&mut self, fold: Fold) {
        self.view.folds.extend(self.whole.states.keys().map(|title| (title.clone(), fold)));
    }

    /// Adds the paths from one item to another, or those back if there are none.
    fn paths(&mut self, from: &str, to: &str) -> Result<Outcome, Diagnostic> {
        self.open_way_to(self.find(to)?);
        let ends = [self.nodes_of(from)?, self.nodes_of(to)?];
        let [from, to] = [from, to].map(|title| self.find(title).map(|end| quoted(name(self.whole.graph.item(end)))));
        let (from, to) = (from?, to?);
        let forwards = self.on_paths(&ends[0], &ends[1]).map(|found| (found, format!("from {from} to {to}")));
        let backwards = || Some((self.on_paths(&ends[1], &ends[0])?, format!("from {to} to {from}")));
        let ((marked, total), way) = (forwards.or_else(backwards))
            .ok_or_else(|| Diagnostic::error(format!("no path joins {from} and {to}, in either direction")))?;
        self.keep(&marked);
        let remark = if marked.len() < total {
            format!("The shortest paths {way}: {} of the {total} nodes that lie on any", marked.len())
        } else {
            format!("All paths {way}: {total} nodes")
        };
        Ok(Outcome { goal: None, marked, remark: Some(remark) })
    }

    /// The nodes to show, and the number of all that lie on a path.
    fn on_paths(&self, sources: &[u32], targets: &[u32]) -> Option<(Vec<u32>, usize)> {
        let (ahead, behind) = (self.distances(sources, Side::Targets), self.distances(targets, Side::Sources));
        let lengths = ahead.iter().zip(&behind).map(|(&ahead, &behind)| Some(ahead? + behind?));
        let mut nodes: Vec<(u32, u32)> = lengths.zip(0..).filter_map(|(length, node)| Some((length?, node))).collect();
        nodes.sort_unstable();
        let shortest = nodes.first()?.0;
        // Of one length all are shown or none, or paths would have gaps.
        let too_long = nodes.get(MOST_ON_PATHS).map_or(u32::MAX, |&(length, _)| length);
        if too_long > shortest {
            let shown = nodes.iter().take_while(|&&(length, _)| length < too_long);
            return Some((shown.map(|&(_, node)| node).collect(), nodes.len()));
        }
        let start = sources.iter().copied().find(|&node| behind[node as usize] == Some(shortest));
        let nearer = |&node: &u32| {
            let rest = behind[node as usize]?.checked_sub(1)?;
            self.view.neighbors(self.whole, node, Side::Targets).find(|&next| behind[next as usize] == Some(rest))
        };
        Some((std::iter::successors(start, nearer).collect(), nodes.len()))
    }

    /// In edges, by ways that avoid hidden nodes.
    fn distances(&self, from: &[u32], side: Side) -> Vec<Option<u32>> {
        let presence = self.view.presence(self.whole);
        let mut distances = vec![None; presence.len()];
        let mut queue: VecDeque<_> = from.iter().map(|&node| (node, 0)).collect();
        while let Some((node, distance)) = queue.pop_front() {
            if distances[node as usize].is_none() && presence[node as usize] != Presence::Hidden {
                distances[node as usize] = Some(distance);
                queue.extend(self.view.neighbors(self.whole, node, side).map(|next| (next, distance + 1)));
            }
        }
        distances
    }

    /// The frame of a region counts as the node at which the region starts.
    fn find(&self, title: &str) -> Result<End, Diagnostic> {
        let region = || self.whole.region_frames.get(title).map(|&start| End::Node(start));
        let found = self.whole.find(title).or_else(region);
        found.ok_or_else(|| Diagnostic::error(format!("no node has the title {}", quoted(title))))
    }

    /// The nodes that an item of the picture stands for.
    fn nodes_of(&self, title: &str) -> Result<Vec<u32>, Diagnostic> {
        let is_region = self.whole.find(title).is_none() || self.view.fold(self.whole, title) == Some(Fold::Folded);
        Ok(match self.find(title)? {
            End::Node(node) if !is_region => vec![node],
            end => self.whole.members(end),
        })
    }
}

fn visible(whole: &Whole, view: &View) -> Result<Graph, Diagnostic> {
    let selection = view.selection(whole, Selection::default());
    select::visible(whole.graph.clone(), &selection, &mut Vec::new())
}

fn is_large(whole: &Whole, view: &View) -> Result<bool, Diagnostic> {
    let exceeds = |graph: &Graph| graph.nodes.len() > MOST_NODES_AT_START || graph.edges.len() > MOST_EDGES_AT_START;
    Ok(exceeds(&whole.graph) && exceeds(&visible(whole, view)?))
}
