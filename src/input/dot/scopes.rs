//! Follows the statements of a file with the defaults in force, as Graphviz does, and makes a [`Document`] of them.
//!
//! An item takes the defaults that hold where it is first named, and no later ones.

use std::borrow::Cow;
use std::collections::hash_map::Entry;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::attributes::{Attribute, Place, Warnings};
use super::document::{AttributeId, Document, Edge, List, Node, NodeId, Subgraph, SubgraphId, TopGraph};
use super::grammar::{self, GraphHead, Pair, Port, Target};
use super::names;
use super::options::Override;
use super::parser::{Event, span_of};
use super::token::Id;
use crate::input::Span;
use crate::input::gdl::attributes::Scope;
use crate::input::prices::{self, Purse};
use crate::support::diagnostic::Diagnostic;
use crate::support::index::IdVec;
use crate::support::limits;

type Step = Result<(), Diagnostic>;

pub(super) struct Scopes<'a, 'w> {
    text: &'a str,
    overrides: &'a [Override],
    warnings: &'w Warnings,
    purse: &'w Purse,
    document: Document<'a>,
    current: Option<Current<'a>>,
    unknown_names: HashSet<Cow<'a, str>>,
    /// Shared by the many items that have no attributes.
    empty: List,
    counts: Counts,
}

/// Over all graphs of the file.
#[derive(Default)]
struct Counts {
    nodes: usize,
    edges: usize,
    subgraphs: usize,
    multiplied_edges: usize,
}

/// The graph that is being read.
struct Current<'a> {
    graph: TopGraph<'a>,
    is_strict: bool,
    /// The graph itself, then the subgraphs round the current statement.
    open: Vec<Open<'a>>,
    nodes: HashMap<Cow<'a, str>, NodeId>,
    /// A subgraph's name counts only among its siblings.
    subgraphs: HashMap<(SubgraphId, Cow<'a, str>), SubgraphId>,
    /// The defaults that a named subgraph has set, which hold again when it opens again.
    local_defaults: HashMap<SubgraphId, Vec<(Target, List)>>,
    /// The edges that a later statement can name: all in a strict graph, or else those with a `key`.
    edges: HashMap<([NodeId; 2], Cow<'a, str>), usize>,
}

struct Open<'a> {
    subgraph: SubgraphId,
    first_mention: usize,
    /// By [`Target`].
    defaults: [List; 3],
    /// The operands of the statement that is being read here.
    chain: Vec<Operand<'a>>,
}

enum Operand<'a> {
    Nodes(Vec<End<'a>>),
    Subgraph(SubgraphId),
}

type End<'a> = (NodeId, Option<Port<'a>>);

impl<'a, 'w> Scopes<'a, 'w> {
    pub fn new(text: &'a str, overrides: &'a [Override], warnings: &'w Warnings, purse: &'w Purse) -> Self {
        let (document, unknown_names, empty, counts) = Default::default();
        Self { text, overrides, warnings, purse, document, current: None, unknown_names, empty, counts }
    }

    pub fn finish(self) -> Document<'a> {
        self.document
    }

    pub fn follow(&mut self, event: Event<'a>) -> Step {
        let Some(mut current) = self.current.take() else {
            if let Event::OpenGraph(head) = event {
                self.counts.subgraphs += usize::from(!self.document.graphs.is_empty());
                self.purse.pay(1, prices::SUBGRAPH)?;
                self.current = Some(self.open_graph(head));
            }
            return limits::SUBGRAPHS.check(self.counts.subgraphs);
        };
        match event {
            Event::OpenGraph(_) => {}
            Event::CloseGraph => {
                self.document.graphs.push(current.graph);
                return Ok(());
            }
            Event::OpenSubgraph(name) => self.open_subgraph(&mut current, name)?,
            Event::CloseSubgraph => current.close_subgraph(),
            Event::Defaults(target, pairs) => self.set_defaults(&mut current, target, pairs)?,
            Event::Nodes(nodes) => self.name_nodes(&mut current, &nodes)?,
            Event::EndChain(pairs) => self.end_chain(&mut current, &pairs)?,
        }
        self.current = Some(current);
        Ok(())
    }

    fn open_graph(&mut self, head: GraphHead<'a>) -> Current<'a> {
        let mut defaults: [List; 3] = Default::default();
        for Override { target, name, value } in self.overrides {
            let (html, scope) = (Some(Id(value)).filter(|id| id.is_html()), names::scope_of(*target, true));
            let value = html.map_or(value.into(), Id::value);
            if let Some(id) = self.attribute(name.into(), value, html.is_some(), None, scope) {
                self.document.set_one(Rc::make_mut(&mut defaults[*target as usize]), id);
            }
        }
        let own = Rc::clone(&defaults[Target::Graph as usize]);
        let mut subgraphs = IdVec::default();
        let subgraph = subgraphs.push(Subgraph { name: head.name.map(Id::value), own, ..Subgraph::default() });
        let (nodes, edges, mentions) = Default::default();
        Current {
            graph: TopGraph { is_directed: head.is_directed, nodes, edges, subgraphs, mentions },
            is_strict: head.is_strict,
            open: vec![Open { subgraph, first_mention: 0, defaults, chain: Vec::new() }],
            nodes: HashMap::new(),
            subgraphs: HashMap::new(),
            local_defaults: HashMap::new(),
            edges: HashMap::new(),
        }
    }

    fn open_subgraph(&mut self, current: &mut Current<'a>, name: Option<Id<'a>>) -> Step {
        let outer = current.innermost();
        let (parent, mut defaults, name) = (outer.subgraph, outer.defaults.clone(), name.map(Id::value));
        let known = name.as_ref().and_then(|name| current.subgraphs.get(&(parent, name.clone())).copied());
        self.purse.pay(usize::from(known.is_none()), prices::SUBGRAPH)?;
        let subgraph = known.unwrap_or_else(|| {
            let (inherited, own) = (Rc::clone(&defaults[Target::Graph as usize]), Rc::clone(&self.empty));
            let new = Subgraph { name: name.clone(), parent: Some(parent), inherited, own, bodies: Vec::new() };
            let new = current.graph.subgraphs.push(new);
            current.subgraphs.extend(name.map(|name| ((parent, name), new)));
            self.counts.subgraphs += 1;
            new
        });
        for (target, local) in current.local_defaults.get(&subgraph).into_iter().flatten() {
            self.document.set(&mut defaults[*target as usize], local);
        }
        current.open.push(Open { subgraph, first_mention: current.graph.mentions.len(), defaults, chain: Vec::new() });
        limits::SUBGRAPHS.check(self.counts.subgraphs)
    }

    fn set_defaults(&mut self, current: &mut Current<'a>, target: Target, mut pairs: Vec<Pair<'a>>) -> Step {
        let is_top_level = current.open.len() == 1;
        if is_top_level {
            let is_beaten = |name: &str| self.overrides.iter().any(|own| own.target == target && own.name == name);
            pairs.retain(|pair| !is_beaten(&pair.name.value()));
        }
        let new = self.list(&pairs, names::scope_of(target, is_top_level))?;
        let open = current.innermost();
        self.document.set(&mut open.defaults[target as usize], &new);
        let id = open.subgraph;
        let subgraph = &mut current.graph.subgraphs[id];
        if target == Target::Graph {
            self.document.set(&mut subgraph.own, &new);
        }
        if subgraph.name.is_some() && !is_top_level {
            let local = current.local_defaults.entry(id).or_default();
            match local.iter_mut().find(|(known, _)| *known == target) {
                Some((_, list)) => self.document.set(list, &new),
                None => local.push((target, new)),
            }
        }
        Ok(())
    }

    fn name_nodes(&mut self, current: &mut Current<'a>, named: &[grammar::NodeId<'a>]) -> Step {
        let open = current.innermost();
        let (subgraph, defaults) = (open.subgraph, Rc::clone(&open.defaults[Target::Node as usize]));
        let (mut ends, known) = (Vec::with_capacity(named.len()), self.counts.nodes);
        for &grammar::NodeId { name, port } in named {
            let node = *current.nodes.entry(name.value()).or_insert_with_key(|name| {
                self.counts.nodes += 1;
                let (defaults, own) = (Rc::clone(&defaults), Rc::clone(&self.empty));
                current.graph.nodes.push(Node { name: name.clone(), defaults, own })
            });
            if subgraph != TopGraph::root() {
                current.graph.mentions.push((node, subgraph));
            }
            ends.push((node, port));
        }
        current.innermost().chain.push(Operand::Nodes(ends));
        self.purse.pay(self.counts.nodes - known, prices::NODE)?;
        limits::NODES.check(self.counts.nodes)
    }

    fn end_chain(&mut self, current: &mut Current<'a>, pairs: &[Pair<'a>]) -> Step {
        let chain = std::mem::take(&mut current.innermost().chain);
        match (&chain[..], pairs.first()) {
            ([] | [_], None) => {}
            ([Operand::Nodes(nodes)], _) => {
                let own = self.list(pairs, Scope::Node)?;
                nodes.iter().for_each(|&(node, _)| self.document.set(&mut current.graph.nodes[node].own, &own));
            }
            ([] | [_], Some(first)) => self.warnings.add(Some(span_of(self.text, first.name.0)), || {
                Diagnostic::warning("attributes after a subgraph are ignored")
                    .with_hint("write them inside it, or as `node [...]` before its nodes")
            }),
            _ => self.add_edges(current, chain, pairs)?,
        }
        Ok(())
    }

    fn add_edges(&mut self, current: &mut Current<'a>, chain: Vec<Operand<'a>>, pairs: &[Pair<'a>]) -> Step {
        let own = self.list(pairs, Scope::Edge)?;
        let key = pairs.iter().rfind(|pair| pair.name.value() == "key").map(|pair| pair.value.value());
        let key = if current.is_strict { Some("".into()) } else { key };
        let mut tails = Vec::new();
        for operand in chain {
            let heads = match operand {
                Operand::Nodes(nodes) => nodes,
                Operand::Subgraph(subgraph) => {
                    self.document.members(&current.graph, subgraph)?.into_iter().map(|node| (node, None)).collect()
                }
            };
            // A few kilobytes can ask for millions of edges.
            let count = tails.len().saturating_mul(heads.len());
            self.counts.multiplied_edges += count.saturating_sub(tails.len().max(heads.len()));
            limits::MULTIPLIED_EDGES.check(self.counts.multiplied_edges)?;
            self.purse.pay(count, prices::EDGE + size_of_val(&own[..]) + key.as_ref().map_or(0, |key| key.len()))?;
            self.purse.pay(heads.len(), price_of_ports(&tails))?;
            self.purse.pay(tails.len(), price_of_ports(&heads))?;
            for &tail in &tails {
                for &head in &heads {
                    self.add_edge(current, [tail, head], key.as_ref(), &own);
                }
            }
            limits::EDGES.check(self.counts.edges)?;
            tails = heads;
        }
        Ok(())
    }

    fn add_edge(&mut self, current: &mut Current<'a>, mut ends: [End<'a>; 2], key: Option<&Cow<'a, str>>, own: &List) {
        let (nodes, new) = (ends.map(|(node, _)| node), current.graph.edges.len());
        let index = key.map_or(new, |key| {
            let is_turned = !current.graph.is_directed && nodes[0] > nodes[1];
            match current.edges.entry((if is_turned { [nodes[1], nodes[0]] } else { nodes }, key.clone())) {
                Entry::Occupied(known) => *known.get(),
                Entry::Vacant(place) => *place.insert(new),
            }
        });
        if index == new {
            let defaults = Rc::clone(&current.innermost().defaults[Target::Edge as usize]);
            current.graph.edges.push(Edge { ends: nodes, defaults, own: Rc::clone(&self.empty) });
            self.counts.edges += 1;
        }
        let edge = &mut current.graph.edges[index];
        if edge.ends != nodes {
            ends.reverse();
        }
        for ((_, port), name) in ends.into_iter().zip(["tailport", "headport"]) {
            if let Some(id) = port.and_then(|port| self.port(name, port)) {
                self.document.set_one(Rc::make_mut(&mut edge.own), id);
            }
        }
        self.document.set(&mut edge.own, own);
    }

    fn port(&mut self, name: &'static str, Port { first, second }: Port<'a>) -> Option<AttributeId> {
        let value = second.map_or(first.value(), |second| format!("{}:{}", first.value(), second.value()).into());
        let span = Span { start: span_of(self.text, first.0).start, ..span_of(self.text, second.unwrap_or(first).0) };
        self.attribute(name.into(), value, false, Some(Place { name: span, value: span }), Scope::Edge)
    }

    fn list(&mut self, pairs: &[Pair<'a>], scope: Scope) -> Result<List, Diagnostic> {
        if pairs.is_empty() {
            return Ok(Rc::clone(&self.empty));
        }
        let mut list = Vec::with_capacity(pairs.len());
        for &Pair { name, value } in pairs {
            let place = Place { name: span_of(self.text, name.0), value: span_of(self.text, value.0) };
            if let Some(id) = self.attribute(name.value(), value.value(), value.is_html(), Some(place), scope) {
                self.document.set_one(&mut list, id);
            }
        }
        limits::ATTRIBUTES.check(self.document.attributes.len())?;
        Ok(Rc::new(list))
    }

    /// Unknown names are left out, so that no list grows longer than the table of names.
    fn attribute(
        &mut self,
        name: Cow<'a, str>,
        value: Cow<'a, str>,
        is_html: bool,
        place: Option<Place>,
        scope: Scope,
    ) -> Option<AttributeId> {
        let Some((main_name, meaning)) = names::find(&name, scope) else {
            if self.unknown_names.insert(name.clone()) {
                self.warnings.add(place.map(|place| place.name), || names::unknown(&name, scope));
            }
            return None;
        };
        Some(self.document.attributes.push((Attribute::new(main_name.into(), value, is_html, place), meaning)))
    }
}

/// Each edge gets the ports of its ends as attributes.
fn price_of_ports(ends: &[End<'_>]) -> usize {
    let price =
        |Port { first, second }: Port| prices::MEMBER + first.0.len() + second.map_or(0, |second| second.0.len());
    ends.iter().filter_map(|&(_, port)| port).map(price).sum()
}

impl<'a> Current<'a> {
    fn innermost(&mut self) -> &mut Open<'a> {
        self.open.last_mut().expect("the graph itself stays open")
    }

    fn close_subgraph(&mut self) {
        let Some(Open { subgraph, first_mention, .. }) = self.open.pop() else { return };
        let body = first_mention..self.graph.mentions.len();
        self.graph.subgraphs[subgraph].bodies.extend(Some(body).filter(|body| !body.is_empty()));
        self.innermost().chain.push(Operand::Subgraph(subgraph));
    }
}
