//! Syntax tree to [`Graph`].

mod classes;
mod entries;
mod references;
#[cfg(test)]
pub(crate) mod tests;

use std::borrow::Cow;
use std::collections::HashMap;
use std::ops::Range;

use super::attributes::{self, Attribute, Effect, Scope, Setting};
use super::options::{Assignment, Assignments, apply_default, check_default, scope_of};
use super::{Entry, Form, Pair, Prefix, Tree, parse, unescape};
use crate::input::prices::{self, Purse};
use crate::input::{Reading, Report, Span};
use crate::model::{Defaults, Graph, Region, UniqueTitles};
use crate::support::diagnostic::Diagnostic;

/// Reads GDL text. The graph may be incomplete if `report` has an error.
pub(crate) fn read(text: &str, options: &Assignments, report: &mut Report) -> Reading {
    let purse = Purse::for_text(text, prices::GDL_MARKS).map_err(|limit| report.add(None, limit));
    let Ok(purse) = purse else { return Reading::default() };
    let Some(tree) = parse(text, report) else { return Reading::default() };
    let items = [(tree.nodes, prices::NODE), (tree.edges, prices::EDGE), (tree.graphs.len(), prices::SUBGRAPH)];
    if let Err(limit) = items.into_iter().try_for_each(|(count, price)| purse.pay(count, price)) {
        report.add(None, limit);
        return Reading::default();
    }
    let mut reader = Reader::new(text, &tree, options, report);
    let outcome = reader.read(&purse);
    let Reader { graph, declared: nodes, first_void_node, .. } = reader;
    outcome.unwrap_or_else(|limit| report.add(None, limit));
    if first_void_node.is_some() && graph.items().next().is_none() {
        let error = Diagnostic::error("no node of this file can be read, so its picture would be blank");
        report.add(first_void_node, error.with_hint("give each node a `title`"));
    }
    Reading { graph: Some(graph), nodes, edges: tree.edges, subgraphs: tree.graphs.len() - 1, ..Reading::default() }
}

/// Where the first mistake of syntax stands.
pub(crate) fn first_error(text: &str) -> Option<u32> {
    let mut report = Report::default();
    parse(text, &mut report);
    report.first_error()
}

struct Reader<'a> {
    text: &'a str,
    tree: &'a Tree,
    options: &'a Assignments,
    report: &'a mut Report,
    graph: Graph,
    defaults: Defaults,
    /// The subgraphs round the current entry, the outermost first.
    open: Vec<Open>,
    /// For each class, how many of the open subgraphs hide it.
    hidden: HashMap<u32, u32>,
    node_titles: HashMap<Cow<'a, str>, u32>,
    subgraph_titles: HashMap<Cow<'a, str>, u32>,
    /// Where each subgraph starts.
    heads: Vec<Span>,
    /// The source and the target of each edge, as written.
    ends: Vec<[Pair; 2]>,
    regions: Vec<(Span, Region, &'a Range<u32>)>,
    /// A file uses the same few names again and again.
    recent_names: [Option<(&'a str, Scope, &'static Attribute)>; 32],
    declared: usize,
    /// The first node that says nothing at all, and is left out.
    first_void_node: Option<Span>,
    inherited_text: usize,
}

struct Open {
    subgraph: u32,
    /// The defaults outside it, once it has set one of its own.
    outer_defaults: Option<Box<Defaults>>,
    hidden: Vec<u32>,
}

/// A pair as the table understands it.
enum Meaning {
    Title,
    Source,
    Target,
    Setting(Setting),
}

impl<'a> Reader<'a> {
    fn new(text: &'a str, tree: &'a Tree, options: &'a Assignments, report: &'a mut Report) -> Self {
        let mut graph = Graph::new();
        graph.nodes.reserve_exact(tree.nodes);
        graph.edges.reserve_exact(tree.edges);
        Self {
            text,
            tree,
            options,
            report,
            defaults: Defaults::new(&graph.palette),
            graph,
            open: Vec::new(),
            hidden: HashMap::new(),
            node_titles: HashMap::with_capacity(tree.nodes),
            subgraph_titles: HashMap::new(),
            heads: Vec::new(),
            ends: Vec::with_capacity(tree.edges),
            regions: Vec::new(),
            recent_names: [None; 32],
            declared: 0,
            first_void_node: None,
            inherited_text: 0,
        }
    }

    fn read(&mut self, purse: &Purse) -> Result<(), Diagnostic> {
        self.read_palette();
        self.read_top_level();
        for entry in &self.tree.entries {
            match entry {
                Entry::Open(block) => self.open_subgraph(*block),
                Entry::Close => self.close_subgraph(),
                Entry::Node { keyword, pairs } => self.read_node(*keyword, pairs),
                Entry::Edge { keyword, kind, pairs } => self.read_edge(*keyword, *kind, pairs),
                Entry::Region { keyword, pairs } => self.read_region(*keyword, pairs),
                Entry::Class(body) => self.read_class(*body),
                Entry::Default(prefix, pair) => self.read_default(*prefix, self.tree.pairs[*pair as usize]),
            }
            prices::check_copies(self.inherited_text)?;
        }
        self.check_subgraphs();
        purse.pay(1, self.inherited_text)?;
        self.resolve_edges(purse)?;
        self.resolve_regions();
        UniqueTitles::assign(&mut self.graph);
        if self.tree.is_cut_off {
            let title = Some(self.graph.title.as_str()).filter(|title| !title.is_empty());
            self.graph.cut_off.push(title.unwrap_or("without a title").into());
        }
        let Graph { folding, nodes, edges, subgraphs, .. } = &self.graph;
        let summaries = subgraphs.len() + folding.regions.len() + nodes.iter().filter_map(|node| node.folding).count();
        let per_summary: usize = folding.summary.iter().map(|change| change.text_size).sum();
        let per_edge: usize = folding.replacement.iter().map(|change| change.text_size).sum();
        prices::check_copies(per_summary * summaries + per_edge * edges.len())
    }

    /// The last definition of a colour counts everywhere, also before it.
    fn read_palette(&mut self) {
        let is_color = |assignment: &Assignment| matches!(assignment.attribute.effect, Effect::Palette);
        self.assign(&self.options.presets, is_color);
        let is_entry = |pair: &&Pair| {
            let name = pair.name.of(self.text);
            name.starts_with(['c', 'C'])
                && attributes::find(name, Scope::Graph).is_some_and(|(row, _)| matches!(row.effect, Effect::Palette))
        };
        let mut entries: Vec<_> = self.tree.graphs.iter().flat_map(|block| &block.pairs).filter(is_entry).collect();
        entries.sort_by_key(|pair| pair.name.start);
        for &pair in entries {
            let Some((attribute, index)) = self.find(pair, Scope::Graph) else { continue };
            if let Some(setting) = self.setting(pair, attribute, index) {
                setting.apply_to_graph(&mut self.graph);
            }
        }
        self.assign(&self.options.overrides, is_color);
        self.graph.look.background = self.graph.palette.white();
        self.defaults = Defaults::new(&self.graph.palette);
    }

    fn read_top_level(&mut self) {
        let is_other = |assignment: &Assignment| !matches!(assignment.attribute.effect, Effect::Palette);
        self.assign(&self.options.presets, is_other);
        // A file's own `bordercolor`, say, is linked or not by what the file itself sets.
        self.defaults = self.defaults.inherit();
        for &pair in &self.tree.graphs[0].pairs {
            match self.meaning(pair, Scope::Graph) {
                Some(Meaning::Title) => self.graph.title = self.value(pair).into_owned(),
                Some(Meaning::Setting(setting)) if !self.options.beats(None, &setting) => {
                    setting.apply_to_graph(&mut self.graph);
                }
                _ => {}
            }
        }
        self.assign(&self.options.overrides, is_other);
    }

    fn assign(&mut self, assignments: &[Assignment], wanted: impl Fn(&Assignment) -> bool) {
        for assignment in assignments.iter().filter(|assignment| wanted(assignment)) {
            if let Err(problem) = assignment.apply(&mut self.graph, &mut self.defaults) {
                self.report.add(None, problem.ignored());
            }
        }
    }

    fn read_default(&mut self, prefix: Prefix, pair: Pair) {
        let Some((attribute, index)) = self.find(pair, scope_of(prefix)) else { return };
        if let Err(problem) = check_default(prefix, attribute) {
            return self.report.sum("misplaced", attribute.name(), pair.name, || problem.ignored());
        }
        let Some(setting) = self.setting(pair, attribute, index) else { return };
        let is_scoped = matches!(prefix, Prefix::Node | Prefix::Edge);
        match self.open.last_mut().filter(|_| is_scoped) {
            None if self.options.beats(Some(prefix), &setting) => return,
            Some(Open { outer_defaults: outer @ None, .. }) => {
                self.inherited_text += self.defaults.node.text_size() + self.defaults.edge.text_size();
                let inner = self.defaults.inherit();
                *outer = Some(Box::new(std::mem::replace(&mut self.defaults, inner)));
            }
            _ => {}
        }
        apply_default(prefix, setting, &mut self.graph, &mut self.defaults);
    }

    /// `None` for a pair that has no effect here, after a warning if it deserves one.
    fn meaning(&mut self, pair: Pair, scope: Scope) -> Option<Meaning> {
        let (attribute, index) = self.find(pair, scope)?;
        match attribute.effect {
            Effect::Title => Some(Meaning::Title),
            Effect::Source => Some(Meaning::Source),
            Effect::Target => Some(Meaning::Target),
            Effect::Palette => None,
            _ => self.setting(pair, attribute, index).map(Meaning::Setting),
        }
    }

    fn find(&mut self, pair: Pair, scope: Scope) -> Option<(&'static Attribute, Option<u32>)> {
        let name = pair.name.of(self.text);
        let slot = name.len() * 5 + usize::from(name.bytes().next().unwrap_or(0)) + scope as usize;
        let recent = &mut self.recent_names[slot % 32];
        if let Some((_, _, attribute)) = recent.filter(|known| known.0 == name && known.1 == scope) {
            return Some((attribute, None));
        }
        let found = attributes::find(name, scope);
        match found {
            Some((attribute, None)) => *recent = Some((name, scope, attribute)),
            Some(_) => {}
            None if scope == Scope::Graph && styles_summary(name) => {}
            None => self.report.sum("unknown", name, pair.name, || attributes::unknown(name, scope).ignored()),
        }
        found
    }

    fn setting(&mut self, pair: Pair, attribute: &'static Attribute, index: Option<u32>) -> Option<Setting> {
        if matches!(attribute.effect, Effect::Warned) {
            self.report.sum("no effect", attribute.name(), pair.name, || attribute.no_effect());
            return None;
        }
        let setting = attribute.setting(index, self.value(pair), &self.graph.palette);
        setting
            .map_err(|refusal| self.report.sum("value", attribute.name(), pair.value, || refusal.explain().ignored()))
            .ok()
    }

    fn value(&self, pair: Pair) -> Cow<'a, str> {
        let written = pair.value.of(self.text);
        if pair.form == Form::Quoted { unescape(written) } else { written.into() }
    }
}

/// GDL lets any graph say how it looks when folded, though the top-level one never is.
fn styles_summary(name: &str) -> bool {
    attributes::find(name, Scope::Subgraph).is_some_and(|(row, _)| !matches!(row.name(), "status" | "folding"))
}
