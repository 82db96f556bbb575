//! Building a graph in code, with the names and values of the table of attributes.

use super::Block;
use super::attributes::{self, Effect, Scope, Setting};
use super::options::Assignment;
use crate::model::settings::End;
use crate::model::{Builder, Defaults, Edge, Graph, NodeDraft, Origin};
use crate::support::diagnostic::{Diagnostic, quoted};
use crate::support::limits;

/// Values are taken as they are, without quotes or string escapes. A call that fails changes nothing.
///
/// ```
/// let mut graph = gdlkit::Graph::new();
/// graph.set("orientation", "left_to_right")?;
/// graph.set("node.color", "lightyellow")?;
/// graph.add_subgraph("front", &[("status", "clustered"), ("label", "front end")])?;
/// graph.add_node_in("front", "parse", &[("shape", "ellipse")])?;
/// graph.add_edge("parse", "emit", &[("linestyle", "dashed")])?;
/// assert!(graph.node_titles().eq(["parse", "emit"]));
/// # Ok::<(), gdlkit::Diagnostic>(())
/// ```
impl Graph {
    /// Sets an attribute of the graph, or a default such as `node.color` for what is added later.
    ///
    /// # Errors
    /// If the name or the value is unknown, or the attribute has no effect.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), Diagnostic> {
        let assignment = Assignment::in_model(name, value)?;
        self.build(|graph, builder| assignment.apply(graph, &mut builder.defaults))
    }

    /// Adds a node, or gives further attributes to the one that has this title.
    ///
    /// # Errors
    /// If an attribute is unknown or has a bad value, or a subgraph has the title.
    pub fn add_node(&mut self, title: &str, attributes: &[(&str, &str)]) -> Result<(), Diagnostic> {
        self.build(|graph, builder| builder.add_node(graph, None, title, attributes))
    }

    /// Like [`add_node`](Self::add_node), for a member of a subgraph.
    ///
    /// # Errors
    /// Also if there is no such subgraph.
    pub fn add_node_in(&mut self, subgraph: &str, title: &str, attributes: &[(&str, &str)]) -> Result<(), Diagnostic> {
        self.build(|graph, builder| builder.add_node(graph, Some(builder.subgraph(subgraph)?), title, attributes))
    }

    /// Adds a subgraph. It gets a frame if its `status` is `clustered` or `boxed`.
    ///
    /// # Errors
    /// If an attribute is unknown or has a bad value, or the title is taken.
    pub fn add_subgraph(&mut self, title: &str, attributes: &[(&str, &str)]) -> Result<(), Diagnostic> {
        self.build(|graph, builder| builder.add_subgraph(graph, None, title, attributes))
    }

    /// Like [`add_subgraph`](Self::add_subgraph), inside another subgraph.
    ///
    /// # Errors
    /// Also if there is no such subgraph.
    pub fn add_subgraph_in(
        &mut self,
        parent: &str,
        title: &str,
        attributes: &[(&str, &str)],
    ) -> Result<(), Diagnostic> {
        self.build(|graph, builder| builder.add_subgraph(graph, Some(builder.subgraph(parent)?), title, attributes))
    }

    /// Adds an edge between two nodes or subgraphs. A new title becomes a node.
    ///
    /// # Errors
    /// If an attribute is unknown or has a bad value.
    pub fn add_edge(&mut self, source: &str, target: &str, attributes: &[(&str, &str)]) -> Result<(), Diagnostic> {
        self.add_edge_of_kind("edge", source, target, attributes)
    }

    /// Like [`add_edge`](Self::add_edge), for a `backedge`, `nearedge`, `bentnearedge` or one of their sided forms.
    ///
    /// # Errors
    /// Also if the kind is unknown.
    pub fn add_edge_of_kind(
        &mut self,
        kind: &str,
        source: &str,
        target: &str,
        attributes: &[(&str, &str)],
    ) -> Result<(), Diagnostic> {
        let Some(Block::Edge(kind)) = Block::named(kind) else {
            return Err(Diagnostic::error(format!("{} is not a kind of edge", quoted(kind))));
        };
        limits::EDGES.check(self.edges.len() + 1)?;
        let settings = self.settings_of(attributes, Scope::Edge)?;
        self.build(|graph, builder| {
            let mut draft = builder.defaults.edge.inherit();
            settings.into_iter().for_each(|setting| draft.apply(setting));
            let (source, target) = (builder.end(graph, source), builder.end(graph, target));
            graph.edges.push(Edge { source, target, kind, ..draft.edge });
            Ok(())
        })
    }

    fn build<T>(&mut self, change: impl FnOnce(&mut Self, &mut Builder) -> T) -> T {
        let mut builder = self.builder.take().unwrap_or_else(|| {
            let titles = self.titles.take().unwrap_or_else(|| self.index_of_titles());
            Box::new(Builder { titles, defaults: Defaults::new(&self.palette) })
        });
        let outcome = change(self, &mut builder);
        self.builder = Some(builder);
        outcome
    }

    pub(crate) fn settings_of(&self, attributes: &[(&str, &str)], scope: Scope) -> Result<Vec<Setting>, Diagnostic> {
        let setting = |&(name, value): &(&str, &str)| {
            let (attribute, index) =
                attributes::find_in_model(name, scope).ok_or_else(|| attributes::unknown(name, scope))?;
            match attribute.effect {
                Effect::Warned | Effect::ReadOnly => Err(attribute.no_effect()),
                Effect::Title | Effect::Source | Effect::Target | Effect::Hidden | Effect::Palette => {
                    Err(Diagnostic::error(format!("{} cannot be given among these attributes", quoted(name))))
                }
                _ => attribute.setting(index, value.into(), &self.palette).map_err(|refusal| refusal.explain()),
            }
        };
        attributes.iter().map(setting).collect()
    }
}

impl Builder {
    fn subgraph(&self, title: &str) -> Result<u32, Diagnostic> {
        match self.titles.get(title) {
            Some(&End::Frame(subgraph)) => Ok(subgraph),
            _ => Err(Diagnostic::error(format!("no subgraph has the title {}", quoted(title)))),
        }
    }

    fn end(&mut self, graph: &mut Graph, title: &str) -> End {
        self.titles.get(title).copied().unwrap_or_else(|| {
            let end = End::Node(graph.nodes.len() as u32);
            let mut draft = self.defaults.node.inherit().titled(title.into(), &graph.palette);
            draft.node.origin = Origin::Implied;
            graph.nodes.push(draft.finish());
            self.titles.insert(title.to_owned(), end);
            end
        })
    }

    fn add_node(
        &mut self,
        graph: &mut Graph,
        parent: Option<u32>,
        title: &str,
        attributes: &[(&str, &str)],
    ) -> Result<(), Diagnostic> {
        limits::NODES.check(graph.nodes.len() + 1)?;
        let settings = graph.settings_of(attributes, Scope::Node)?;
        let End::Node(index) = self.end(graph, title) else { return Err(taken(title)) };
        let node = &mut graph.nodes[index as usize];
        let mut draft = NodeDraft::from(node.clone());
        settings.into_iter().for_each(|setting| draft.apply(setting));
        (draft.node.parent, draft.node.origin) = (parent.or(node.parent), Origin::Defined);
        *node = draft.finish();
        Ok(())
    }

    fn add_subgraph(
        &mut self,
        graph: &mut Graph,
        parent: Option<u32>,
        title: &str,
        attributes: &[(&str, &str)],
    ) -> Result<(), Diagnostic> {
        limits::SUBGRAPHS.check(graph.subgraphs.len() + 1)?;
        if self.titles.contains_key(title) {
            return Err(taken(title));
        }
        let settings = graph.settings_of(attributes, Scope::Subgraph)?;
        let mut draft = self.defaults.subgraph(&settings, &graph.palette);
        settings.into_iter().for_each(|setting| draft.apply(setting));
        draft.node.parent = parent;
        self.titles.insert(title.to_owned(), End::Frame(graph.subgraphs.len() as u32));
        graph.subgraphs.push(draft.titled(title.into(), &graph.palette).finish_subgraph());
        Ok(())
    }
}

fn taken(title: &str) -> Diagnostic {
    Diagnostic::error(format!("the title {} is taken", quoted(title)))
        .with_hint("nodes and subgraphs share their titles; add a subgraph before the edges that name it")
}
