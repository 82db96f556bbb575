//! Resolves titles, once every node and subgraph is known.

use super::Reader;
use crate::input::gdl::Pair;
use crate::input::gdl::attributes::{self, Effect, Scope};
use crate::input::prices::{self, Purse};
use crate::model::settings::End;
use crate::model::{Graph, NodeDraft, Origin};
use crate::support::diagnostic::{Diagnostic, close_spellings, quoted};
use crate::support::limits;

/// The search for a hint compares no more pairs of letters than this.
const HINT_WORK: usize = 10_000_000;

impl Reader<'_> {
    /// Nodes and subgraphs share one name space, and a node has the better claim.
    pub(super) fn check_subgraphs(&mut self) {
        for (subgraph, &head) in self.graph.subgraphs.iter_mut().zip(&self.heads) {
            let node = &mut subgraph.node;
            if node.origin == Origin::Defined && self.node_titles.contains_key(node.title.as_str()) {
                node.origin = Origin::Untitled;
                self.report.sum("duplicate", "", head, || {
                    Diagnostic::warning(format!("{} is the title of a node and of this subgraph", quoted(&node.title)))
                        .with_hint("edges refer to the node")
                });
            }
        }
    }

    pub(super) fn resolve_edges(&mut self, purse: &Purse) -> Result<(), Diagnostic> {
        for (index, [source, target]) in std::mem::take(&mut self.ends).into_iter().enumerate() {
            let (nodes, text) = (self.graph.nodes.len(), self.inherited_text);
            let ends = (self.resolve(source), self.resolve(target));
            let edge = &mut self.graph.edges[index];
            (edge.source, edge.target) = ends;
            limits::NODES.check(self.graph.nodes.len())?;
            if self.graph.nodes.len() > nodes {
                prices::check_copies(self.inherited_text)?;
                purse.pay(1, (self.graph.nodes.len() - nodes) * prices::NODE + self.inherited_text - text)?;
            }
        }
        Ok(())
    }

    /// An undeclared end becomes a node, under the defaults in force at the end of the file.
    fn resolve(&mut self, end: Pair) -> End {
        let title = self.value(end);
        if let Some(&node) = self.node_titles.get(&title) {
            return End::Node(node);
        }
        if let Some(&subgraph) = self.subgraph_titles.get(&title) {
            return End::Frame(subgraph);
        }
        self.report.sum("undeclared", "", end.value, || undeclared(&self.graph, &title, "it is added"));
        let mut draft = NodeDraft { labelled: false, ..self.defaults.node.inherit() };
        self.inherited_text += draft.text_size();
        draft.node.origin = Origin::Implied;
        let node = self.graph.nodes.len() as u32;
        self.graph.nodes.push(draft.titled(title.clone(), &self.graph.palette).finish());
        self.node_titles.insert(title, node);
        End::Node(node)
    }

    pub(super) fn resolve_regions(&mut self) {
        for (keyword, mut region, pairs) in std::mem::take(&mut self.regions) {
            let mut names_source = false;
            for &pair in self.tree.pairs(pairs) {
                let list = match attributes::find(pair.name.of(self.text), Scope::Region).map(|(row, _)| row.effect) {
                    Some(Effect::Source) => {
                        names_source = true;
                        &mut region.sources
                    }
                    Some(Effect::Target) => &mut region.targets,
                    _ => continue,
                };
                let title = self.value(pair);
                let warning = || undeclared(&self.graph, &title, "the region does without it");
                match self.node_titles.get(&title) {
                    Some(&node) => list.push(node),
                    None => self.report.sum("undeclared", "", pair.value, warning),
                }
            }
            if !names_source {
                let warning = || {
                    Diagnostic::warning("this region has no `source`; it is ignored")
                        .with_hint("add `source: \"TITLE\"` for the node that it starts at")
                };
                self.report.sum("loose region", "", keyword, warning);
            } else if !region.sources.is_empty() {
                self.graph.folding.regions.push(region);
            }
        }
    }
}

fn undeclared(graph: &Graph, title: &str, outcome: &str) -> Diagnostic {
    let searched = HINT_WORK / (title.len() + 8) / (title.len() + 8);
    let declared = graph.items().take(searched).filter(|(_, item)| item.origin > Origin::Implied);
    let close = close_spellings(title, declared.map(|(_, item)| item.title.as_str()));
    // Among numbered titles every neighbour is close, and none is a likely meaning.
    let hint = close.first().filter(|_| close.len() <= 3).map(|title| format!("did you mean {}?", quoted(title)));
    Diagnostic::warning(format!("no node has the title {}; {outcome}", quoted(title)))
        .with_hint(hint.unwrap_or("declare it in a `node` entry".into()))
}
