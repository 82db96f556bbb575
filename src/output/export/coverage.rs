//! Finds the attributes that a format drops. A writer lists those that it takes care of, so a new row of the table
//! is named as lost until a writer learns it.

use super::rows::Rows;
use crate::input::gdl::attributes::{self, Attribute, Getter, Role};
use crate::model::settings::EdgeKind;
use crate::model::{Edge, Graph, Node};

/// Each function tells whether the writer keeps this attribute of this item, or else warns of it itself.
#[derive(Clone, Copy)]
pub(crate) struct Coverage {
    /// The positions are kept, so the layout attributes of the graph have done their work.
    pub has_geometry: bool,
    /// Back edges and near edges.
    pub has_edge_kinds: bool,
    pub graph: fn(&str, &Graph) -> bool,
    pub node: fn(&str, &Node) -> bool,
    pub edge: fn(&str, &Edge) -> bool,
}

impl Coverage {
    /// As `--set` would name them: those of the graph, then `node.NAME`, then `edge.NAME`.
    pub fn gaps(self, graph: &Graph) -> Vec<String> {
        let rows = || attributes::all().chain(attributes::beyond_gdl());
        let (blank, indices) = (Graph::new(), graph.look.class_names.keys().copied().chain(1..=3));
        let is_used = |row: &Attribute| match row.getter {
            Getter::Layout(_) if self.has_geometry => false,
            Getter::Indexed(get) => indices.clone().any(|index| get(graph, index).is_some()),
            _ => row.role != Role::Spent && row.of_graph(graph, None) != row.of_graph(&blank, None),
        };
        let of_graph = rows().filter(|row| is_used(row) && !(self.graph)(row.name(), graph));
        let of_nodes = dropped(&Rows::of_nodes(rows()), graph.items().map(|(_, node)| node), self.node);
        let of_edges = dropped(&Rows::of_edges(rows()), graph.edges.iter(), self.edge);
        let uses = |kind: fn(&Edge) -> bool| !self.has_edge_kinds && graph.edges.iter().any(kind);
        let kinds = [
            ("backedge", uses(|edge| edge.kind == EdgeKind::Back)),
            ("nearedge", uses(|edge| matches!(edge.kind, EdgeKind::Near(_) | EdgeKind::BentNear(_)))),
        ];
        (of_graph.map(|row| row.name().to_owned()))
            .chain(of_nodes.into_iter().map(|name| format!("node.{name}")))
            .chain(of_edges.into_iter().map(|name| format!("edge.{name}")))
            .chain(kinds.into_iter().filter(|&(_, is_used)| is_used).map(|(name, _)| name.to_owned()))
            .collect()
    }
}

fn dropped<'a, T: 'a>(
    rows: &Rows<T>,
    items: impl Iterator<Item = &'a T>,
    is_covered: fn(&str, &T) -> bool,
) -> Vec<&'static str> {
    let mut names = Vec::new();
    for item in items {
        let new = rows.unusual_among(item, |row| !is_covered(row.name(), item) && !names.contains(&row.name()));
        let new: Vec<_> = new.map(|(row, _)| row.name()).collect();
        names.extend(new);
    }
    names.sort_unstable();
    names
}
