//! What a view makes of each node: what it is folded into, and whether it is part of the picture.
//!
//! A summary is in a neighbourhood whole or not at all. With only some of its members it would lack their edges.

use rustc_hash::FxHashSet;

use super::state::View;
use super::whole::{Side, Whole};
use crate::model::settings::End;
use crate::{Diagnostic, Fold, Graph, Selection, select};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Presence {
    /// In the picture, or folded into something that is.
    Kept,
    /// Outside the neighbourhood, which can grow to it.
    Absent,
    Hidden,
}

pub(super) struct Coverage<'a> {
    pub whole: &'a Whole,
    pub view: &'a View,
    /// For each node, the summary that it is folded into, or else itself.
    pub units: Vec<End>,
    pub presence: Vec<Presence>,
}

impl<'a> Coverage<'a> {
    pub fn new(whole: &'a Whole, view: &'a View) -> Result<Self, Diagnostic> {
        let units = units(whole, view)?;
        let named = view.only.iter().flatten().filter_map(|title| whole.find_node(title));
        let kept: FxHashSet<_> = named.map(|node| units[node as usize]).collect();
        let presence = |(unit, is_hidden): (&End, bool)| match is_hidden {
            true => Presence::Hidden,
            false if view.only.is_none() || kept.contains(unit) => Presence::Kept,
            false => Presence::Absent,
        };
        Ok(Self { presence: units.iter().zip(view.hidden(whole)).map(presence).collect(), whole, view, units })
    }

    /// `base` is what the graph to be drawn has not had applied yet.
    pub fn selection(&self, base: Selection) -> Selection {
        let kept = || self.nodes().filter(|&node| self.is(node, Presence::Kept));
        let only = self.view.only.as_ref().map(|_| kept().map(|node| self.whole.title(node).to_owned()).collect());
        Selection { only, ..self.view.selection(self.whole, base) }
    }

    /// The graph of the picture.
    pub fn visible(&self) -> Result<Graph, Diagnostic> {
        select::visible(self.whole.graph.clone(), &self.selection(Selection::default()), &mut Vec::new())
    }

    pub fn nodes(&self) -> std::ops::Range<u32> {
        0..self.units.len() as u32
    }

    pub fn is(&self, node: u32, presence: Presence) -> bool {
        self.presence[node as usize] == presence
    }

    /// The nodes that an item of the picture stands for.
    pub fn nodes_of(&self, title: &str) -> Result<Vec<u32>, Diagnostic> {
        let end = self.whole.named(title)?;
        let is_region_frame = self.whole.find(title).is_none();
        let folded = if is_region_frame { Vec::new() } else { self.members(&[end]) };
        Ok(match end {
            _ if !folded.is_empty() => folded,
            End::Node(node) if !is_region_frame => vec![node],
            _ => self.whole.members(end),
        })
    }

    /// The nodes of these units.
    pub fn members(&self, units: &[End]) -> Vec<u32> {
        let wanted: FxHashSet<_> = units.iter().collect();
        self.nodes().filter(|&node| wanted.contains(&self.units[node as usize])).collect()
    }

    /// The units beside an item that the neighbourhood could grow to, in the order of the edges.
    pub fn absent_neighbors(&self, title: &str, side: Side) -> Result<Vec<End>, Diagnostic> {
        let kept = self.nodes_of(title)?.into_iter().filter(|&node| self.is(node, Presence::Kept));
        let mut seen = FxHashSet::default();
        Ok(kept.flat_map(|node| self.absent_beside(node, side)).filter(|&unit| seen.insert(unit)).collect())
    }

    /// The same for one node. A unit may come several times.
    pub fn absent_beside(&self, node: u32, side: Side) -> impl Iterator<Item = End> {
        let absent = self.view.neighbors(self.whole, node, side).filter(|&other| self.is(other, Presence::Absent));
        absent.map(|other| self.units[other as usize])
    }
}

/// Regions overlap each other and subgraphs, so only folding tells what goes where.
fn units(whole: &Whole, view: &View) -> Result<Vec<End>, Diagnostic> {
    let mut units: Vec<_> = (0..whole.graph.nodes.len() as u32).map(End::Node).collect();
    if whole.states.keys().any(|title| view.fold(whole, title) == Some(Fold::Folded)) {
        let selection = view.selection(whole, Selection::default());
        for contents in select::visible(whole.graph.clone(), &selection, &mut Vec::new())?.folding.contents {
            let Some(summary) = whole.find(&contents.summary) else { continue };
            let members = contents.items.iter().filter_map(|item| whole.find_node(&item.title));
            members.for_each(|node| units[node as usize] = summary);
        }
    }
    Ok(units)
}
