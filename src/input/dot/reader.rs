//! [`Document`] to [`Graph`].

use std::collections::{HashMap, HashSet};

use super::attributes::{Attribute, Attributes, Warnings};
use super::clusters::Clusters;
use super::document::{self, List, NodeId, SubgraphId, TopGraph};
use super::grammar::Target;
use super::look::{self, Context};
use super::names::{self, Item, Meaning};
use super::options::{Options, Override};
use super::placement::Placements;
use super::resolved::Resolver;
use super::scopes::Scopes;
use super::{parser, settings};
use crate::input::gdl::attributes::Setting;
use crate::input::gdl::{Assignment, Prefix};
use crate::input::prices::{self, Purse};
use crate::input::{Reading, Report};
use crate::model::settings::{End, Settings};
use crate::model::{
    Change, Defaults, EdgeDraft, Graph, LineStyle, Node, NodeDraft, Origin, Palette, Status, Subgraph, Text,
    UniqueTitles,
};
use crate::support::diagnostic::{Diagnostic, did_you_mean, quoted};
use crate::support::index::Id;

/// As great as GDL's `priority` may be.
const HEAVIEST: f64 = 1e6;
/// Each level that an edge passes costs time, and no picture needs more.
const LONGEST_EDGE: f64 = 1000.0;

/// Reads DOT text. The graph may be incomplete if `report` has an error.
pub(crate) fn read(text: &str, options: &Options, report: &mut Report) -> Reading {
    let purse = Purse::for_text(text, prices::DOT_MARKS).map_err(|limit| report.add(None, limit));
    let Ok(purse) = purse else { return Reading::default() };
    let warnings = Warnings::default();
    let mut scopes = Scopes::new(text, &options.overrides, &warnings, &purse);
    let is_cut_off = match parser::parse(text, report, |event| scopes.follow(event)) {
        Ok(is_cut_off) => is_cut_off,
        Err((span, limit)) => {
            report.add(Some(span), limit);
            return Reading::default();
        }
    };
    let document = scopes.finish();
    let resolver = Resolver::new(&document, &warnings, text.len(), &purse);
    let graph = build(resolver, options).map_err(|limit| report.add(None, limit));
    warnings.hand_to(report);
    let Ok(mut graph) = graph else { return Reading::default() };
    if is_cut_off {
        graph.cut_off.push(if graph.title.is_empty() { "without a title".into() } else { graph.title.clone() });
    }
    let (nodes, edges, subgraphs) = (graph.nodes.len(), graph.edges.len(), graph.subgraphs.len());
    Reading { graph: Some(graph), nodes, edges, subgraphs, ..Reading::default() }
}

/// `None` if the name is none that Graphviz draws there; otherwise whether the value is one that we draw.
pub(crate) fn takes(wish: &Override) -> Option<Result<(), Diagnostic>> {
    let item = [Item::Graph, Item::Node, Item::Edge][wish.target as usize];
    let (_, Meaning::Graphviz(items)) = names::find(&wish.name, names::scope_of(wish.target, true))? else {
        return None;
    };
    if !items.contains(&item) {
        return None;
    }
    // Without these a colour or a font is never looked at.
    let trial = "digraph { node [style=filled] edge [label=x dir=both] a -> b }";
    let mut report = Report::default();
    read(trial, &Options { overrides: vec![wish.clone()], ..Options::default() }, &mut report);
    let about_wish = report.finish(trial).into_iter().find(|problem| problem.place.is_none());
    Some(about_wish.map_or(Ok(()), |Diagnostic { message, hint, .. }| {
        Err(Diagnostic { hint, ..Diagnostic::error(message.trim_end_matches("; it is ignored")) })
    }))
}

/// Several graphs stand side by side, each in a box of its own that is laid out as that graph asks.
fn build(resolver: Resolver<'_>, options: &Options) -> Result<Graph, Diagnostic> {
    let Resolver { document, warnings, .. } = resolver;
    let mut whole = Graph::new();
    for (number, source) in document.graphs.iter().enumerate() {
        let root = &source.subgraphs[TopGraph::root()];
        let list = resolver.list(Item::Graph, [&root.inherited, &root.own]);
        let attributes = Attributes::new(&list, warnings);
        let mut own = Graph::new();
        own.title = root.name.as_deref().unwrap_or_default().into();
        own.is_directed = source.is_directed;
        let engine = settings::apply(attributes, &mut own);
        let name = root.name.as_deref().unwrap_or_default();
        let (is_directed, orientation) = (source.is_directed, own.settings.orientation);
        let mut context = Context { name, is_directed, orientation, graph: attributes };
        resolver.foresee(&list, name.len())?;
        look::graph(context, &mut own);
        resolver.charge(&list, own.weight())?;
        apply_ours_to_graph(&mut own, &root.own, options, &resolver);
        context.orientation = own.settings.orientation;

        let mut parent = None;
        if document.graphs.len() == 1 {
            whole = own;
        } else if !source.nodes.is_empty() {
            if whole.subgraphs.is_empty() {
                (whole.title, whole.settings.effort) = (own.title.clone(), own.settings.effort);
                (whole.look.background, whole.folding) = (own.look.background, own.folding.clone());
            }
            parent = Some(whole.subgraphs.len() as u32);
            whole.subgraphs.push(box_round(own, number, context));
        }
        let clusters = Clusters::find(source, attributes, &resolver);
        let mut placements = Placements::new(source, attributes, engine, whole.nodes.len());
        placements.read_subgraphs(source, &clusters, attributes, &resolver)?;
        let (first_node, frames) = (whole.nodes.len(), HashMap::new());
        let mut reader = Reader {
            source,
            resolver: &resolver,
            options,
            context,
            clusters,
            frames,
            first_node,
            parent,
            graph: &mut whole,
        };
        reader.read_clusters()?;
        reader.read_nodes(placements)?;
        reader.read_edges()?;
    }
    whole.is_directed = document.graphs.iter().any(|graph| graph.is_directed);
    resolver.report_unused();
    make_titles_unique(&mut whole, document.graphs.len() > 1);
    Ok(whole)
}

fn apply_ours_to_graph(graph: &mut Graph, own: &List, options: &Options, resolver: &Resolver<'_>) {
    let assign = |graph: &mut Graph, assignment: &Assignment| {
        // Each node and edge takes the defaults itself, after its look.
        if let Err(problem) = assignment.apply(graph, &mut Defaults::new(&Palette::default())) {
            resolver.warnings.add(None, || problem.ignored());
        }
    };
    let is_unopposed = |preset: &&Assignment| !resolver.has(own, names::rival(preset.attribute.name(), Target::Graph));
    options.ours.presets.iter().filter(is_unopposed).for_each(|preset| assign(graph, preset));
    resolver.ours(own).for_each(|setting| setting.apply_to_graph(graph));
    options.ours.overrides.iter().for_each(|assignment| assign(graph, assignment));
}

fn box_round(graph: Graph, number: usize, context: Context<'_>) -> Subgraph {
    let mut draft = NodeDraft::blank();
    draft.node.title = if graph.title.is_empty() { format!("graph {}", number + 1) } else { graph.title };
    look::cluster(context.graph, context, &mut draft.node);
    (draft.node.look.border_style, draft.status) = (LineStyle::Invisible, Some(Status::Boxed));
    let own = graph.settings;
    draft.own_settings.push(Change::new("graph", 0, move |settings: &mut Settings| *settings = own.clone()));
    draft.finish_subgraph()
}

/// In DOT a cluster may have the name of a node or of another cluster, and each graph has names of its own.
fn make_titles_unique(graph: &mut Graph, has_several: bool) {
    if !has_several && graph.subgraphs.is_empty() {
        return;
    }
    let mut taken = HashSet::new();
    for item in graph.nodes.iter_mut().chain(graph.subgraphs.iter_mut().map(|subgraph| &mut subgraph.node)) {
        if item.origin != Origin::Untitled && !taken.insert(item.title.as_str()) {
            item.origin = Origin::Untitled;
        }
    }
    UniqueTitles::assign(graph);
}

/// Adds the items of one graph of the file.
struct Reader<'r, 'a> {
    source: &'a TopGraph<'a>,
    resolver: &'r Resolver<'a>,
    options: &'r Options,
    context: Context<'r>,
    clusters: Clusters,
    /// The model's number for each cluster that is drawn.
    frames: HashMap<SubgraphId, u32>,
    first_node: usize,
    /// The box round this graph, if the file has several.
    parent: Option<u32>,
    graph: &'r mut Graph,
}

impl<'a> Reader<'_, 'a> {
    fn frame(&self, cluster: Option<SubgraphId>) -> Option<u32> {
        cluster.map(|cluster| self.frames[&cluster]).or(self.parent)
    }

    fn read_clusters(&mut self) -> Result<(), Diagnostic> {
        for &id in &self.clusters.drawn {
            let cluster = &self.source.subgraphs[id];
            let list = self.resolver.list(Item::Cluster, [&cluster.inherited, &cluster.own]);
            let mut frame = NodeDraft::blank().finish();
            frame.title = cluster.name.as_deref().unwrap_or("cluster").into();
            frame.origin = if cluster.name.is_some() { Origin::Defined } else { Origin::Untitled };
            frame.parent = self.frame(self.clusters.round(self.source, id));
            self.resolver.foresee(&list, self.context.name.len() + frame.title.len())?;
            look::cluster(Attributes::new(&list, self.resolver.warnings), self.context, &mut frame);
            self.resolver.charge(&list, frame.weight())?;
            let mut draft = NodeDraft { status: Some(Status::Clustered), ..NodeDraft::from(frame) };
            self.resolver.ours(&cluster.own).for_each(|setting| draft.apply(setting));
            let folded_label = self.name_as_label(&draft.node, &list);
            self.frames.insert(id, self.graph.subgraphs.len() as u32);
            self.graph.subgraphs.push(Subgraph { folded_label, ..draft.finish_subgraph() });
        }
        Ok(())
    }

    /// A folded cluster would be a speck if it had no label.
    fn name_as_label(&self, frame: &Node, list: &[&Attribute<'_>]) -> Option<Box<Text>> {
        frame.label.is_empty().then(|| {
            let (name, mut labelled) = (Attribute::new("label".into(), "\\G".into(), false, None), frame.clone());
            let list = [list, &[&name]].concat();
            look::cluster(Attributes::new(&list, self.resolver.warnings), self.context, &mut labelled);
            Box::new(labelled.label)
        })
    }

    fn read_nodes(&mut self, mut placements: Placements<'a>) -> Result<(), Diagnostic> {
        let blank = NodeDraft::blank().finish();
        self.graph.nodes.reserve(self.source.nodes.len());
        for (id, source) in self.source.nodes.entries() {
            let list = self.resolver.list(Item::Node, [&source.defaults, &source.own]);
            let attributes = Attributes::new(&list, self.resolver.warnings);
            let mut node = blank.clone();
            (node.title, node.parent) = (source.name.to_string(), self.frame(self.clusters.of_node[id]));
            // Where files are merged, the one that describes a node beats one that only names it.
            node.origin = if source.own.is_empty() { Origin::Implied } else { Origin::Defined };
            self.resolver.foresee(&list, self.context.name.len() + node.title.len())?;
            look::node(attributes, self.context, &mut node);
            placements.read_node(id, attributes, &list);
            self.resolver.charge(&list, node.weight())?;
            self.graph.nodes.push(node);
        }
        for (id, &placement) in placements.finish(self.context.graph).entries() {
            let (document::Node { defaults, own, .. }, index) = (&self.source.nodes[id], self.first_node + id.index());
            self.graph.nodes[index].placement = placement;
            let ours = self.ours(Target::Node, defaults, own);
            if !ours.is_empty() {
                let mut draft = NodeDraft::from(self.graph.nodes[index].clone());
                ours.into_iter().for_each(|setting| draft.apply(setting));
                self.graph.nodes[index] = draft.finish();
            }
        }
        Ok(())
    }

    fn read_edges(&mut self) -> Result<(), Diagnostic> {
        let blank = EdgeDraft::new(&self.graph.palette).edge;
        let is_compound = self.context.graph.flag("compound") == Some(true);
        let named = |&id: &SubgraphId| Some((self.source.subgraphs[id].name.as_deref()?, id));
        let by_name: HashMap<_, _> = self.clusters.drawn.iter().rev().filter_map(named).collect();
        self.graph.edges.reserve(self.source.edges.len());
        for source in &self.source.edges {
            let mut list = self.resolver.list(Item::Edge, [&source.defaults, &source.own]);
            let nodes = source.ends.map(|node| self.first_node + node.index());
            let mut ends = nodes.map(|node| End::Node(node as u32));
            for (side, (name, port)) in [("ltail", "tailport"), ("lhead", "headport")].into_iter().enumerate() {
                let attributes = Attributes::new(&list, self.resolver.warnings);
                let Some(attribute) = attributes.get(name) else { continue };
                match self.cluster_at(attribute, [source.ends[side], source.ends[1 - side]], is_compound, &by_name) {
                    Ok(cluster) => {
                        ends[side] = End::Frame(self.frames[&cluster]);
                        attributes.accept(&[port]);
                        list.retain(|attribute| attribute.name != port);
                    }
                    Err(warning) => attributes.warn(attribute, warning),
                }
            }
            let attributes = Attributes::new(&list, self.resolver.warnings);
            let mut edge = blank.clone();
            [edge.source, edge.target] = ends;
            edge.priority = attributes.number("weight", 1.0, HEAVIEST).map_or(1, |weight| weight.round() as u32);
            edge.min_length = attributes.number("minlen", 0.0, LONGEST_EDGE).map_or(1, |length| length as u32);
            edge.constrains = attributes.flag("constraint").unwrap_or(true);
            let names: usize = nodes.iter().map(|&node| self.graph.nodes[node].title.len()).sum();
            self.resolver.foresee(&list, self.context.name.len() + names)?;
            look::edge(attributes, self.context, nodes.map(|node| &self.graph.nodes[node]), &mut edge);
            self.resolver.charge(&list, edge.weight())?;
            let mut draft = EdgeDraft::from(edge);
            self.ours(Target::Edge, &source.defaults, &source.own).into_iter().for_each(|setting| draft.apply(setting));
            self.graph.edges.push(draft.edge);
        }
        Ok(())
    }

    /// The cluster that `lhead` or `ltail` names. It must hold the `near` end, and not the `far` one.
    fn cluster_at(
        &self,
        attribute: &Attribute<'_>,
        [near, far]: [NodeId; 2],
        is_compound: bool,
        by_name: &HashMap<&str, SubgraphId>,
    ) -> Result<SubgraphId, Diagnostic> {
        let refusal = |cause: String, hint: Option<String>| Diagnostic {
            hint,
            ..Diagnostic::warning(format!("{} is ignored: {cause}", quoted(&attribute.name)))
        };
        let name = || quoted(&attribute.value);
        if !is_compound {
            return Err(refusal("the graph is not compound".into(), Some("write compound=true at its top".into())));
        }
        let Some(&cluster) = by_name.get(&*attribute.value) else {
            const MOST_COMPARED: usize = 100;
            let drawn = self.clusters.drawn.iter().take(MOST_COMPARED);
            let hint =
                did_you_mean(&attribute.value, drawn.filter_map(|&id| self.source.subgraphs[id].name.as_deref()));
            let hint = hint.unwrap_or("a cluster's name starts with `cluster`, and it holds a node".into());
            return Err(refusal(format!("there is no cluster {}", name()), Some(hint)));
        };
        let cause = match (self.clusters.holds(cluster, near), self.clusters.holds(cluster, far)) {
            (true, false) => return Ok(cluster),
            (true, true) => format!("both ends of the edge lie in {}", name()),
            (false, _) => format!("that end of the edge is not in {}", name()),
        };
        Err(refusal(cause, Some("name a cluster that holds that end alone".into())))
    }

    /// What an item takes in GDL's words, from the file and from outside it; the strongest comes last.
    fn ours(&self, target: Target, defaults: &List, own: &List) -> Vec<Setting> {
        let prefix = Some(if target == Target::Node { Prefix::Node } else { Prefix::Edge });
        let outside = |assignments: &[Assignment], beaten_by: &[&List]| {
            let is_beaten = |assignment: &Assignment| {
                let rival = names::rival(assignment.attribute.name(), target);
                beaten_by.iter().any(|list| self.resolver.has(list, rival))
            };
            let kept = assignments.iter().filter(|assignment| assignment.prefix == prefix && !is_beaten(assignment));
            kept.filter_map(|assignment| assignment.setting(&self.graph.palette).ok()).collect::<Vec<_>>()
        };
        let mut settings = outside(&self.options.ours.presets, &[defaults, own]);
        settings.extend(self.resolver.ours(defaults));
        settings.extend(outside(&self.options.ours.overrides, &[own]));
        settings.extend(self.resolver.ours(own));
        settings
    }
}
