//! The nodes, edges and subgraphs of a [`Graph`], as they are before any folding or layout.
//!
//! Nodes and subgraphs go by their titles, and edges by [`EdgeKey`]. Attributes have the names and values of GDL,
//! whichever language the graph was read from, and what only DOT can say has names of its own, such as `minlen`.
//! Reading one gives the value that holds, with the defaults applied.
//!
//! ```
//! let text = r#"graph: { node.color: red node: { title: "a" label: "start" } node: { title: "b" } }"#;
//! let mut graph = gdlkit::Graph::parse(text)?;
//! assert_eq!(graph.node("a").unwrap().label(), "start");
//! assert_eq!(graph.node("b").unwrap().attribute("color").as_deref(), Some("#ff0000"));
//! graph.set_node("a", &[("shape", "ellipse")])?;
//! graph.retain_nodes(|node| node.attribute("shape").as_deref() == Some("ellipse"));
//! assert!(graph.node_titles().eq(["a"]));
//! # Ok::<(), gdlkit::Diagnostic>(())
//! ```

mod change;
#[cfg(test)]
mod tests;

use std::fmt;

use crate::input::gdl::attributes::{self, Attribute, Scope};
use crate::model::settings::{EdgeKind, End, Side};
use crate::model::{self, Graph};

/// An edge of one [`Graph`]. It holds until an edge, a node or a subgraph is removed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct EdgeKey(usize);

/// A node of a [`Graph`].
#[derive(Clone, Copy)]
pub struct Node<'a> {
    graph: &'a Graph,
    node: &'a model::Node,
}

/// An edge of a [`Graph`].
#[derive(Clone, Copy)]
pub struct Edge<'a> {
    graph: &'a Graph,
    key: EdgeKey,
    edge: &'a model::Edge,
}

/// A subgraph of a [`Graph`], folded or not.
#[derive(Clone, Copy)]
pub struct Subgraph<'a> {
    graph: &'a Graph,
    index: u32,
}

fn row(name: &str, scope: Scope) -> Option<&'static Attribute> {
    attributes::find_in_model(name, scope).map(|(row, _)| row)
}

impl<'a> Node<'a> {
    /// Unique among nodes and subgraphs.
    pub fn title(self) -> &'a str {
        &self.node.title
    }

    /// The text without markup. A line feed parts the lines, and the cells of a table.
    pub fn label(self) -> &'a str {
        &self.node.label.plain
    }

    /// The innermost subgraph round it.
    pub fn parent(self) -> Option<Subgraph<'a>> {
        self.node.parent.map(|index| Subgraph { graph: self.graph, index })
    }

    /// `None` if nodes have no such attribute, or this one has no value for it.
    pub fn attribute(self, name: &str) -> Option<String> {
        let row = row(name, Scope::Node)?;
        Some(row.kind.spell(row.of_node(self.node)?))
    }
}

impl<'a> Edge<'a> {
    /// For [`Graph::set_edge`].
    pub fn key(self) -> EdgeKey {
        self.key
    }

    /// The title of a node or subgraph.
    pub fn source(self) -> &'a str {
        &self.graph.item(self.edge.source).title
    }

    /// The title of a node or subgraph.
    pub fn target(self) -> &'a str {
        &self.graph.item(self.edge.target).title
    }

    /// As [`Graph::add_edge_of_kind`] takes it: `edge`, `backedge`, `nearedge` and so on.
    pub fn kind(self) -> &'static str {
        match self.edge.kind {
            EdgeKind::Plain => "edge",
            EdgeKind::Back => "backedge",
            EdgeKind::Near(None) => "nearedge",
            EdgeKind::Near(Some(Side::Left)) => "leftnearedge",
            EdgeKind::Near(Some(Side::Right)) => "rightnearedge",
            EdgeKind::BentNear(None) => "bentnearedge",
            EdgeKind::BentNear(Some(Side::Left)) => "leftbentnearedge",
            EdgeKind::BentNear(Some(Side::Right)) => "rightbentnearedge",
        }
    }

    /// The text without markup, whether or not the picture shows it.
    pub fn label(self) -> Option<&'a str> {
        self.edge.label.as_ref().map(|label| label.plain.as_str())
    }

    /// `None` if edges have no such attribute, or this one has no value for it.
    pub fn attribute(self, name: &str) -> Option<String> {
        let row = row(name, Scope::Edge)?;
        match row.name() {
            "sourcename" => Some(self.source().to_owned()),
            "targetname" => Some(self.target().to_owned()),
            _ => Some(row.kind.spell(row.of_edge(self.edge)?)),
        }
    }
}

impl<'a> Subgraph<'a> {
    fn as_node(self) -> Node<'a> {
        Node { graph: self.graph, node: self.graph.item(End::Frame(self.index)) }
    }

    /// Unique among nodes and subgraphs. One is made up where the file gives none.
    pub fn title(self) -> &'a str {
        self.as_node().title()
    }

    /// The text without markup, of the frame and of the summary node alike.
    pub fn label(self) -> &'a str {
        self.as_node().label()
    }

    /// The innermost subgraph round it.
    pub fn parent(self) -> Option<Subgraph<'a>> {
        self.as_node().parent()
    }

    /// The nodes whose innermost subgraph it is. It looks at all nodes of the graph.
    pub fn nodes(self) -> impl Iterator<Item = Node<'a>> {
        self.graph.nodes().filter(move |member| member.node.parent == Some(self.index))
    }

    /// `None` if subgraphs have no such attribute, or this one has no value for it. Layout attributes are inherited.
    pub fn attribute(self, name: &str) -> Option<String> {
        let row = row(name, Scope::Subgraph)?;
        let own = &self.graph.subgraphs[self.index as usize];
        if row.name() == "folding" {
            return Some(u8::from(own.status == model::Status::Folded).to_string());
        }
        let value = row.of_subgraph(own).or_else(|| {
            let mut settings = self.graph.settings.clone();
            let outwards: Vec<_> = std::iter::successors(Some(self), |inner| inner.parent()).collect();
            let changes =
                outwards.iter().rev().flat_map(|outer| &self.graph.subgraphs[outer.index as usize].own_settings);
            changes.for_each(|change| change.apply(&mut settings));
            row.of_layout(&settings)
        });
        Some(row.kind.spell(value?))
    }
}

impl Graph {
    /// The nodes, in the order of their declaration.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = Node<'_>> {
        self.nodes.iter().map(|node| Node { graph: self, node })
    }

    /// The edges, in the order of their declaration.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = Edge<'_>> {
        self.edges.iter().enumerate().map(|(index, edge)| Edge { graph: self, key: EdgeKey(index), edge })
    }

    /// The subgraphs at every depth, each after the one round it.
    pub fn subgraphs(&self) -> impl ExactSizeIterator<Item = Subgraph<'_>> {
        (0..self.subgraphs.len() as u32).map(|index| Subgraph { graph: self, index })
    }

    /// The node with this title. The first call makes an index, and each call then takes constant time.
    pub fn node(&self, title: &str) -> Option<Node<'_>> {
        let End::Node(index) = self.find(title)? else { return None };
        Some(Node { graph: self, node: &self.nodes[index as usize] })
    }

    /// Like [`node`](Self::node), for a subgraph.
    pub fn subgraph(&self, title: &str) -> Option<Subgraph<'_>> {
        let End::Frame(index) = self.find(title)? else { return None };
        Some(Subgraph { graph: self, index })
    }

    /// A top-level attribute; `None` if there is no such attribute, or it has no value.
    pub fn attribute(&self, name: &str) -> Option<String> {
        let (row, index) = attributes::find_in_model(name, Scope::Graph)?;
        Some(row.kind.spell(row.of_graph(self, index)?))
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_tuple("Node").field(&self.title()).finish()
    }
}

impl fmt::Debug for Edge<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_tuple("Edge").field(&self.source()).field(&self.target()).finish()
    }
}

impl fmt::Debug for Subgraph<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_tuple("Subgraph").field(&self.title()).finish()
    }
}
