//! Finds in a picture what the page sets off: the changes, and the paths that were asked for.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::changes::{Change, Changes, are_edges_alike};
use super::report::{Report, named};
use super::route::Route;
use super::whole::Whole;
use crate::model::Graph;
use crate::model::settings::End;

/// Of each kind of change.
const MOST_LISTED: usize = 200;

impl Report<'_> {
    /// `since` names what `old` is.
    pub fn changes(&self, old: &Whole, since: &str) -> Option<Value> {
        let whole = self.coverage.whole;
        let Changes { items, edges, removed, removed_edges, others } = Changes::between(old, whole)?;
        let list = |graph: &Graph, ends: Vec<End>| {
            let first: Vec<_> = ends.iter().take(MOST_LISTED).map(|&end| named(graph.item(end))).collect();
            json!({ "total": ends.len(), "first": first })
        };
        let [added_edges, changed_edges] = [Change::Added, Change::Changed].map(|kind| of_kind(&edges, kind));

        // A summary counts as changed if anything in it has, unless it is new itself.
        let mut marks = BTreeMap::new();
        for &(index, _) in &edges {
            let ([from, to], edge) = (self.ends_shown(index), &whole.graph.edges[index as usize]);
            if from == to && (edge.source != edge.target || from != whole.graph.item(edge.source).title) {
                marks.insert(from, "changed");
            }
        }
        for &(end, change) in &items {
            let title = self.shown_as(end);
            if change == Change::Added && title == whole.graph.item(end).title {
                marks.insert(title, "added");
            } else {
                marks.entry(title).or_insert("changed");
            }
        }
        let new_ends = added_edges.iter().map(|&edge| self.ends_shown(edge));
        Some(json!({
            "since": since,
            "marks": Vec::from_iter(marks.into_iter().filter(|(title, _)| self.shows(title))),
            "edges": BTreeSet::from_iter(new_ends.filter(|ends| ends.iter().all(|end| self.shows(end)))),
            "edgeMarks": { "added": self.drawn_as(&added_edges), "changed": self.drawn_as(&changed_edges) },
            "added": list(&whole.graph, of_kind(&items, Change::Added)),
            "changed": list(&whole.graph, of_kind(&items, Change::Changed)),
            "removed": list(&old.graph, removed),
            "addedEdges": added_edges.len(),
            "changedEdges": changed_edges.len(),
            "removedEdges": removed_edges,
            "others": others,
        }))
    }

    /// The titles and the edges of the picture that lie on the view's paths, and a sentence on them.
    pub fn paths(&self) -> Option<Value> {
        let (route, words) = Route::marked(self.coverage)?;
        let (nodes, edges) = route.map(|route| (route.nodes, route.edges)).unwrap_or_default();
        let titles = nodes.iter().map(|&node| self.shown_as(End::Node(node))).filter(|title| self.shows(title));
        Some(json!({ "words": words, "titles": BTreeSet::from_iter(titles), "edges": self.drawn_as(&edges) }))
    }

    fn ends_shown(&self, edge: u32) -> [&str; 2] {
        let edge = &self.coverage.whole.graph.edges[edge as usize];
        [edge.source, edge.target].map(|end| self.shown_as(end))
    }

    /// The edges of the picture that stand for these of the whole graph.
    fn drawn_as(&self, edges: &[u32]) -> BTreeSet<usize> {
        let Self { coverage, visible, .. } = self;
        let mut wanted = FxHashMap::<_, (Vec<u32>, Vec<usize>)>::default();
        for &edge in edges.iter().filter(|&&edge| coverage.view.shows(coverage.whole, edge)) {
            wanted.entry(self.ends_shown(edge)).or_default().0.push(edge);
        }
        let own = visible.edges.iter().map(|edge| edge.real_ends()).enumerate();
        for (index, ends) in own.chain(visible.folding.merged_ends.iter().copied()) {
            let group = wanted.get_mut(&ends.map(|end| visible.item(end).title.as_str()));
            group.into_iter().for_each(|(_, drawn)| drawn.push(index));
        }
        // Of parallel edges only the twins count, unless folding or merging has left one without.
        let twins = |(edges, drawn): (Vec<u32>, Vec<usize>)| {
            let mut rest = drawn.clone();
            let twin = |&edge: &u32| {
                let edge = &coverage.whole.graph.edges[edge as usize];
                let at = rest.iter().rposition(|&other| are_edges_alike(edge, &visible.edges[other]))?;
                Some(rest.remove(at))
            };
            if edges.len() >= drawn.len() {
                drawn
            } else {
                edges.iter().map(twin).collect::<Option<_>>().unwrap_or(drawn)
            }
        };
        wanted.into_values().flat_map(twins).collect()
    }
}

fn of_kind<T: Copy>(changes: &[(T, Change)], wanted: Change) -> Vec<T> {
    changes.iter().filter(|&&(_, change)| change == wanted).map(|&(item, _)| item).collect()
}
