//! The rows of the table of attributes, as writers ask them: which values of an item are not the default.

use crate::input::gdl::attributes::{self, Attribute, Getter, Role, Scope, Value};
use crate::model::{Edge, EdgeDraft, Node, NodeDraft, Palette};

/// The rows for one kind of item that are not spent, in the order of the table.
pub(super) struct Rows<T> {
    rows: Vec<(&'static Attribute, Usual)>,
    get: fn(&Attribute, &T) -> Option<Value>,
}

enum Usual {
    Value(Option<Value>),
    /// Whatever the item has for this row.
    Row(&'static Attribute),
}

impl Rows<Node> {
    pub fn of_nodes(wanted: impl Iterator<Item = &'static Attribute>) -> Self {
        Self::new(wanted, Scope::Node, Attribute::of_node, &NodeDraft::blank().finish())
    }
}

impl Rows<Edge> {
    pub fn of_edges(wanted: impl Iterator<Item = &'static Attribute>) -> Self {
        Self::new(wanted, Scope::Edge, Attribute::of_edge, &EdgeDraft::new(&Palette::default()).edge)
    }
}

impl<T> Rows<T> {
    fn new(
        wanted: impl Iterator<Item = &'static Attribute>,
        scope: Scope,
        get: fn(&Attribute, &T) -> Option<Value>,
        blank: &T,
    ) -> Self {
        let counts = |row: &&Attribute| {
            row.scopes.contains(&scope) && row.role != Role::Spent && !matches!(row.getter, Getter::None)
        };
        let usual = |row: &Attribute| match row.follows.and_then(|name| attributes::find(name, scope)) {
            Some((leader, _)) => Usual::Row(leader),
            None => Usual::Value(get(row, blank)),
        };
        Self { rows: wanted.filter(counts).map(|row| (row, usual(row))).collect(), get }
    }

    pub fn unusual(&self, item: &T) -> impl Iterator<Item = (&'static Attribute, Value)> {
        self.unusual_among(item, |_| true)
    }

    pub fn unusual_among(
        &self,
        item: &T,
        is_wanted: impl Fn(&Attribute) -> bool,
    ) -> impl Iterator<Item = (&'static Attribute, Value)> {
        self.rows.iter().filter(move |(row, _)| is_wanted(row)).filter_map(move |(row, usual)| {
            let value = (self.get)(row, item)?;
            let is_usual = match usual {
                Usual::Value(usual) => usual.as_ref() == Some(&value),
                Usual::Row(leader) => (self.get)(leader, item).as_ref() == Some(&value),
            };
            (!is_usual).then_some((*row, value))
        })
    }
}
