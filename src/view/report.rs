//! What the page is told of a picture besides its scene: what can be opened, and what can grow.
//! `page/server.js` has the types.

use rustc_hash::FxHashSet;
use serde_json::{Value, json};

use super::coverage::{Coverage, Presence};
use super::state::{View, fold_name, fold_of};
use super::whole::{Side, Whole, name};
use crate::model::settings::End;
use crate::model::{Graph, Node};
use crate::{Fold, select};

pub(super) struct Report<'a> {
    whole: &'a Whole,
    view: &'a View,
    pub coverage: &'a Coverage<'a>,
    /// The graph of the picture.
    pub visible: &'a Graph,
    /// For each item of the whole graph, the one whose title the picture shows in its place.
    stand_ins: Vec<Option<End>>,
}

impl<'a> Report<'a> {
    pub fn new(coverage: &'a Coverage<'a>, visible: &'a Graph) -> Self {
        let Coverage { whole, view, .. } = *coverage;
        let shown = |end: End| visible.find(&whole.graph.item(end).title).map(|_| end);
        let of_node = |node| shown(coverage.units[node as usize]).filter(|_| coverage.is(node, Presence::Kept));
        // A subgraph that is folded into another, or has no frame, is where its first member is.
        let first = select::first_members(&whole.graph, |node| coverage.is(node as u32, Presence::Kept));
        let of_subgraphs = (0..).zip(first).map(|(index, first)| shown(End::Frame(index)).or_else(|| of_node(first?)));
        Self { whole, view, coverage, visible, stand_ins: coverage.nodes().map(of_node).chain(of_subgraphs).collect() }
    }

    /// The title under which the picture shows an item, or would.
    pub fn shown_as(&self, end: End) -> &'a str {
        &self.whole.graph.item(self.stand_ins[end.index(self.whole.graph.nodes.len())].unwrap_or(end)).title
    }

    pub fn shows(&self, title: &str) -> bool {
        self.visible.find(title).is_some()
    }

    pub fn counts(&self) -> Value {
        let count = |wanted| self.coverage.presence.iter().filter(|&&presence| presence == wanted).count();
        json!({
            "nodes": self.whole.graph.nodes.len(),
            "edges": self.whole.graph.edges.len(),
            "foldable": self.whole.states.len(),
            "kept": count(Presence::Kept),
            "hidden": count(Presence::Hidden),
        })
    }

    /// The subgraphs and regions that are shown alone.
    pub fn alone(&self) -> Vec<Value> {
        let items = self.whole.graph.items().map(|(_, item)| item);
        let alone = items.filter(|item| self.view.fold(self.whole, &item.title) == Some(Fold::Exclusive));
        alone.map(named).collect()
    }

    /// For each node and frame of the picture, in the order of their ids in the scene.
    pub fn parts(&self) -> Vec<Value> {
        let number = |end: End| end.index(self.visible.nodes.len());
        let count = self.visible.items().count();
        let (mut sizes, mut more, mut counted) = (vec![0usize; count], vec![[0usize; 2]; count], FxHashSet::default());
        for node in self.coverage.nodes().filter(|&node| self.stand_ins[node as usize].is_some()) {
            let Some(shown) = self.visible.find(self.shown_as(End::Node(node))) else { continue };
            sizes[number(shown)] += 1;
            for side in Side::BOTH {
                for unit in self.coverage.absent_beside(node, side) {
                    // The frames round a node have its neighbours too.
                    let outwards =
                        std::iter::successors(Some(shown), |&end| self.visible.item(end).parent.map(End::Frame));
                    let fresh = outwards.take_while(|&end| counted.insert((end, side as u8, unit)));
                    fresh.for_each(|end| more[number(end)][side as usize] += 1);
                }
            }
        }
        let frames: FxHashSet<_> = self.visible.subgraphs.iter().map(|frame| frame.node.title.as_str()).collect();
        let part = |(end, item): (End, &Node)| {
            let title = item.title.as_str();
            let parent = self.whole.find(title).and_then(|end| self.whole.ancestors(end).next());
            let frameless =
                parent.map(|parent| self.whole.graph.item(parent)).filter(|it| !frames.contains(&*it.title));
            json!({
                "group": self.group(end),
                "holder": frameless.and_then(|holder| self.with_state(holder, None)),
                "size": Some(sizes[number(end)]).filter(|&size| size > 0),
                "more": Some(more[number(end)]).filter(|&more| more != [0; 2]),
            })
        };
        self.visible.items().map(part).collect()
    }

    /// The subgraph or region that an item of the picture is the summary, the frame or the start of.
    fn group(&self, end: End) -> Option<Value> {
        let title = &self.visible.item(end).title;
        let group = self.whole.named(title).ok()?;
        let seen = match (end, group) {
            (End::Frame(frame), _) => Some(fold_of(self.visible.subgraphs[frame as usize].status)),
            (End::Node(_), End::Frame(_)) => Some(Fold::Folded),
            (End::Node(_), End::Node(_)) => None,
        };
        self.with_state(self.whole.graph.item(group), seen)
    }

    fn with_state(&self, item: &Node, seen: Option<Fold>) -> Option<Value> {
        let state = seen.or(self.view.fold(self.whole, &item.title))?;
        let is_region = matches!(self.whole.find(&item.title), Some(End::Node(_)));
        Some(json!({ "title": item.title, "name": name(item), "state": fold_name(state), "isRegion": is_region }))
    }
}

pub(super) fn named(item: &Node) -> Value {
    json!({ "title": item.title, "name": name(item) })
}
