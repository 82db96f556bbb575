//! What the user has opened, hidden and set. The page keeps it, and it travels as JSON.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};

use super::whole::{Side, Whole};
use crate::model::Status;
use crate::model::settings::End;
use crate::{Diagnostic, Fold, Selection};

const FOLDS: [(&str, Fold); 5] = [
    ("folded", Fold::Folded),
    ("boxed", Fold::Boxed),
    ("clustered", Fold::Clustered),
    ("unfolded", Fold::Unfolded),
    ("exclusive", Fold::Exclusive),
];

pub(super) fn fold_name(fold: Fold) -> &'static str {
    FOLDS.iter().find(|(_, known)| *known == fold).map_or("", |(name, _)| name)
}

/// The nearest state that a selection can give.
pub(super) fn fold_of(status: Status) -> Fold {
    FOLDS.iter().map(|&(_, fold)| fold).find(|fold| fold.status() == status).unwrap_or(Fold::Unfolded)
}

/// Titles that the graph lacks are kept and passed over, since the next file or the next save may have them.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct View {
    /// Which of the inputs.
    pub file: usize,
    pub folds: BTreeMap<String, Fold>,
    /// Whether an edge class is shown.
    pub classes: BTreeMap<u32, bool>,
    /// The nodes of the neighbourhood, unless the whole graph is shown.
    pub only: Option<BTreeSet<String>>,
    /// The user has asked for the whole graph, however large it is.
    pub all: bool,
    /// Hidden nodes and subgraphs.
    pub without: BTreeSet<String>,
    /// Layout attributes.
    pub set: BTreeMap<String, String>,
    /// The titles between which paths are marked.
    pub paths: Option<[String; 2]>,
}

impl View {
    /// What is absent has its default. Maps come as lists of pairs, because any text can be a title.
    pub fn from_json(view: &Value) -> Result<Self, Diagnostic> {
        let text = |value: &Value| value.as_str().map(str::to_owned);
        let fold = |value: &Value| FOLDS.iter().find(|(name, _)| value == name).map(|&(_, fold)| fold);
        let class = |pair: &Value| Some((pair[0].as_u64()?.try_into().ok()?, pair[1].as_bool()?));
        let read = || {
            Some(Self {
                file: if view["file"].is_null() { 0 } else { view["file"].as_u64()?.try_into().ok()? },
                folds: list(&view["folds"], |pair| text(&pair[0]).zip(fold(&pair[1])))?,
                classes: list(&view["classes"], class)?,
                only: if view["only"].is_null() { None } else { Some(list(&view["only"], text)?) },
                all: view["all"] == true,
                without: list(&view["without"], text)?,
                set: list(&view["set"], |pair| text(&pair[0]).zip(text(&pair[1])))?,
                paths: if view["paths"].is_null() {
                    None
                } else {
                    Some([text(&view["paths"][0])?, text(&view["paths"][1])?])
                },
            })
        };
        read().ok_or_else(|| Diagnostic::error("the request's view is malformed"))
    }

    pub fn to_json(&self) -> Value {
        json!({
            "file": self.file,
            "folds": Vec::from_iter(self.folds.iter().map(|(title, &fold)| (title, fold_name(fold)))),
            "classes": Vec::from_iter(&self.classes),
            "only": self.only,
            "all": self.all,
            "without": self.without,
            "set": Vec::from_iter(&self.set),
            "paths": self.paths,
        })
    }

    /// Whether one layout serves both.
    pub fn is_drawn_as(&self, other: &Self) -> bool {
        *self == Self { paths: self.paths.clone(), all: self.all, ..other.clone() }
    }

    /// All but the neighbourhood, which [`Coverage`](super::coverage::Coverage) adds.
    pub fn selection(&self, whole: &Whole, base: Selection) -> Selection {
        // A region whose state is chosen gets a frame with a title by which we know it again.
        let regions = whole.region_frames.values().map(|&start| whole.title(start));
        let framed = regions.map(|title| (title.to_owned(), fold_of(whole.states[title])));
        let framed = framed.filter(|(_, fold)| matches!(fold, Fold::Boxed | Fold::Clustered));
        let chosen = self.folds.iter().filter(|(title, _)| whole.states.contains_key(*title));
        Selection {
            folds: framed.chain(chosen.map(|(title, &fold)| (title.clone(), fold))).collect(),
            classes: self.classes.iter().map(|(&class, &shown)| (class, shown)).collect(),
            without: self.without.iter().cloned().collect(),
            ..base
        }
    }

    /// The state of the subgraph or region that goes by this title.
    pub fn fold(&self, whole: &Whole, title: &str) -> Option<Fold> {
        let own = fold_of(*whole.states.get(title)?);
        Some(self.folds.get(title).copied().unwrap_or(own))
    }

    /// For each node, whether it is hidden, by itself or with a subgraph.
    pub fn hidden(&self, whole: &Whole) -> Vec<bool> {
        let mut hidden = whole.within(|subgraph| self.without.contains(&whole.graph.item(End::Frame(subgraph)).title));
        self.without.iter().filter_map(|title| whole.find_node(title)).for_each(|node| hidden[node as usize] = true);
        hidden
    }

    /// Whether the class of an edge is shown.
    pub fn shows(&self, whole: &Whole, edge: u32) -> bool {
        let edge = &whole.graph.edges[edge as usize];
        self.classes.get(&edge.class).copied().unwrap_or(!edge.hidden)
    }

    /// The nodes on one side of a node, by the edges whose class is shown. One may come several times.
    pub fn neighbors<'a>(&'a self, whole: &'a Whole, node: u32, side: Side) -> impl Iterator<Item = u32> + use<'a> {
        whole.links(node, side).iter().filter(move |&&(_, edge)| self.shows(whole, edge)).map(|&(other, _)| other)
    }
}

fn list<T, All: FromIterator<T> + Default>(value: &Value, read: impl Fn(&Value) -> Option<T>) -> Option<All> {
    if value.is_null() { Some(All::default()) } else { value.as_array()?.iter().map(read).collect() }
}
