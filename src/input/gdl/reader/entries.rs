//! Reads the entries for nodes, edges, subgraphs and regions.

use std::borrow::Cow;
use std::collections::hash_map::Entry;
use std::ops::Range;

use super::{Meaning, Open, Reader};
use crate::input::Span;
use crate::input::gdl::Pair;
use crate::input::gdl::attributes::{self, Effect, Scope, Setting};
use crate::model::settings::EdgeKind;
use crate::model::{Function, Node, NodeDraft, Origin, Region, Status};
use crate::support::diagnostic::{Diagnostic, quoted};
use crate::support::shape::Shape;

impl<'a> Reader<'a> {
    fn parent(&self) -> Option<u32> {
        self.open.last().map(|open| open.subgraph)
    }

    pub(super) fn read_node(&mut self, keyword: Span, pairs: &Range<u32>) {
        let pairs = self.tree.pairs(pairs);
        let mut draft = self.defaults.node.inherit();
        self.inherited_text += draft.text_size();
        draft.node.parent = self.parent();
        let mut title = None;
        for &pair in pairs {
            match self.meaning(pair, Scope::Node) {
                Some(Meaning::Setting(setting)) => draft.apply(setting),
                Some(_) => title = Some(pair),
                None => {}
            }
        }
        let Some(title) = title else { return self.add_untitled_node(keyword, pairs, draft) };
        let name = self.value(title);
        let mut node = draft.titled(name.clone(), &self.graph.palette).finish();
        let is_own_ellipse = node.look.shape == Shape::Ellipse && self.defaults.node.node.look.shape != Shape::Ellipse;
        if is_own_ellipse && pairs.len() <= 3 && Function::of(&node).bytes.is_none() {
            node.origin = Origin::Stub;
        }
        match self.node_titles.entry(name) {
            Entry::Occupied(known) => {
                let known = *known.get() as usize;
                self.declare_again(known, node, title, pairs);
            }
            Entry::Vacant(place) => {
                place.insert(self.graph.nodes.len() as u32);
                self.graph.nodes.push(node);
                self.declared += 1;
            }
        }
    }

    fn add_untitled_node(&mut self, keyword: Span, pairs: &[Pair], draft: NodeDraft) {
        let outcome = if pairs.is_empty() { "it is left out" } else { "no edge can reach it" };
        let warning =
            || Diagnostic::warning(format!("this node has no `title`; {outcome}")).with_hint("add `title: \"NAME\"`");
        self.report.sum("untitled", "", keyword, warning);
        if pairs.is_empty() {
            self.first_void_node.get_or_insert(keyword);
        } else {
            self.graph.nodes.push(Node { title: "node".into(), origin: Origin::Untitled, ..draft.finish() });
        }
    }

    /// A definition replaces a stub, and a stub changes nothing. Otherwise the attributes add up.
    fn declare_again(&mut self, known: usize, node: Node, title: Pair, pairs: &[Pair]) {
        if node.origin == Origin::Stub {
            return;
        }
        let earlier = std::mem::replace(&mut self.graph.nodes[known], node);
        if earlier.origin == Origin::Stub {
            return;
        }
        self.report.sum("duplicate", "", title.value, || {
            Diagnostic::warning(format!("the node {} is declared again", quoted(&earlier.title)))
                .with_hint("the declarations are merged, and the later attributes win")
        });
        let mut draft = NodeDraft::from(earlier);
        draft.node.parent = draft.node.parent.or(self.parent());
        for &pair in pairs {
            // The first reading has reported the bad ones.
            let found = attributes::find(pair.name.of(self.text), Scope::Node);
            let setting = found.and_then(|(row, index)| row.setting(index, self.value(pair), &self.graph.palette).ok());
            setting.into_iter().for_each(|setting| draft.apply(setting));
        }
        self.graph.nodes[known] = draft.finish();
    }

    pub(super) fn read_edge(&mut self, keyword: Span, kind: EdgeKind, pairs: &Range<u32>) {
        let mut draft = self.defaults.edge.inherit();
        self.inherited_text += draft.text_size();
        let (mut source, mut target) = (None, None);
        for &pair in self.tree.pairs(pairs) {
            match self.meaning(pair, Scope::Edge) {
                Some(Meaning::Setting(setting)) => draft.apply(setting),
                Some(Meaning::Source) => source = Some(pair),
                Some(_) => target = Some(pair),
                None => {}
            }
        }
        let (Some(source), Some(target)) = (source, target) else {
            let missing = if source.is_none() { "sourcename" } else { "targetname" };
            let warning = || {
                Diagnostic::warning(format!("this edge has no `{missing}`; it is left out"))
                    .with_hint(format!("add `{missing}: \"TITLE\"`"))
            };
            return self.report.sum("loose edge", "", keyword, warning);
        };
        draft.edge.kind = kind;
        draft.edge.hidden = self.hidden.get(&draft.edge.class).is_some_and(|&count| count > 0);
        self.graph.edges.push(draft.edge);
        self.ends.push([source, target]);
    }

    pub(super) fn read_region(&mut self, keyword: Span, pairs: &'a Range<u32>) {
        let mut region = Region { status: Status::Folded, ..Region::default() };
        for &pair in self.tree.pairs(pairs) {
            if let Some(Meaning::Setting(setting)) = self.meaning(pair, Scope::Region)
                && let Effect::Region(set) = setting.attribute.effect
            {
                set(&mut region, setting.value);
            }
        }
        self.regions.push((keyword, region, pairs));
    }

    /// A title that a subgraph with the same parent has opens that subgraph again.
    pub(super) fn open_subgraph(&mut self, block: u32) {
        let block = &self.tree.graphs[block as usize];
        let (mut title, mut settings, mut hidden) = (None, Vec::new(), Vec::new());
        for &pair in &block.pairs {
            match self.meaning(pair, Scope::Subgraph) {
                Some(Meaning::Setting(setting)) => match setting.attribute.effect {
                    Effect::Hidden => hidden.push(setting.value.count()),
                    _ => settings.push(setting),
                },
                Some(_) => title = Some(self.value(pair)).filter(|title| !title.is_empty()),
                None => {}
            }
        }
        let index = self.find_or_add_subgraph(title, block.head, &settings);
        let subgraph = &mut self.graph.subgraphs[index as usize];
        let mut draft = NodeDraft::from(std::mem::replace(subgraph, NodeDraft::blank().finish_subgraph()));
        settings.into_iter().for_each(|setting| draft.apply(setting));
        *subgraph = draft.finish_subgraph();
        hidden.iter().for_each(|&class| *self.hidden.entry(class).or_default() += 1);
        self.open.push(Open { subgraph: index, outer_defaults: None, hidden });
    }

    fn find_or_add_subgraph(&mut self, title: Option<Cow<'a, str>>, head: Span, settings: &[Setting]) -> u32 {
        let (parent, index) = (self.parent(), self.graph.subgraphs.len() as u32);
        let mut draft = self.defaults.subgraph(settings, &self.graph.palette);
        self.inherited_text += draft.text_size();
        (draft.node.parent, draft.node.title, draft.node.origin) = (parent, "subgraph".into(), Origin::Untitled);
        if let Some(title) = title {
            let first = *self.subgraph_titles.entry(title.clone()).or_insert(index);
            if first == index {
                draft.node.origin = Origin::Defined;
            } else {
                let is_same = self.graph.subgraphs[first as usize].node.parent == parent;
                self.report.sum("duplicate", "", head, || {
                    Diagnostic::warning(format!("the subgraph {} is declared again", quoted(&title)))
                        .with_hint(if is_same { "the two are merged" } else { "edges refer to the first" })
                });
                if is_same {
                    return first;
                }
            }
            draft = draft.titled(title, &self.graph.palette);
        }
        self.graph.subgraphs.push(draft.finish_subgraph());
        self.heads.push(head);
        index
    }

    pub(super) fn close_subgraph(&mut self) {
        let Some(open) = self.open.pop() else { return };
        open.hidden.iter().for_each(|&class| *self.hidden.entry(class).or_default() -= 1);
        if let Some(outer) = open.outer_defaults {
            self.defaults = *outer;
        }
    }
}
