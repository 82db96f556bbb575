//! DOT: the visible graph with its looks and constraints, for Graphviz to lay out anew.

mod attributes;
mod coverage;
mod edge;
mod label;
mod node;
mod ranks;
mod text;

use std::collections::BTreeSet;
use std::io::{self, Write};

use rustc_hash::FxHashSet;

use super::nesting::{self, Step};
use crate::layout::Method;
use crate::measure::Lettering;
use crate::model::settings::{EdgeStyle, End, Orientation};
use crate::model::{Rgb, Rgba, Status};
use crate::output::LaidOut;
use crate::output::buffer::Buffer;
use crate::support::diagnostic::Diagnostic;
use attributes::{Defaults, POINTS_PER_INCH, inches, quoted_color};
pub(crate) use coverage::COVERAGE;

/// Graphviz's parser runs out of stack some way beyond this.
const DEEPEST_CLUSTER: usize = 500;

pub(crate) fn write(drawing: LaidOut, sink: &mut dyn Write) -> io::Result<Vec<Diagnostic>> {
    let graph = drawing.graph;
    let mut dot = Dot {
        drawing,
        out: Buffer::new(),
        lost: BTreeSet::new(),
        members: first_members(drawing),
        defaults: Defaults::default(),
        cluster_prefix: cluster_prefix(drawing),
        open: Vec::new(),
    };
    dot.header();
    if let Some((node, placed)) = graph.nodes.iter().zip(&drawing.layout.nodes).next() {
        dot.declare("node", |dot| dot.node_style(node, placed.bounds));
    }
    for (step, depth) in nesting::steps(graph) {
        dot.step(step, depth);
        dot.out.spill(sink)?;
    }
    if let Some(edge) = graph.edges.first() {
        dot.declare("edge", |dot| dot.edge_style(edge));
    }
    for (edge, route) in graph.edges.iter().zip(&drawing.layout.edges) {
        dot.edge(edge, route.label.is_some() && edge.label_shown);
        dot.out.spill(sink)?;
    }
    dot.ranks();
    dot.footer();
    dot.out.raw("}\n").flush(sink)?;
    let lost = Vec::from_iter(dot.lost).join(", ");
    Ok(Vec::from_iter((!lost.is_empty()).then(|| Diagnostic::warning(format!("DOT cannot say: {lost}")))))
}

struct Dot<'a> {
    drawing: LaidOut<'a>,
    out: Buffer,
    /// What the graph uses and DOT has no word for.
    lost: BTreeSet<&'static str>,
    /// For each frame, the node that its edges aim at: a member, or else a point named after the empty frame.
    members: Vec<End>,
    defaults: Defaults,
    /// What makes the title of a frame the name of a cluster, unless it is one already.
    cluster_prefix: String,
    /// The frames round the current step.
    open: Vec<usize>,
}

fn first_members(drawing: LaidOut) -> Vec<End> {
    let graph = drawing.graph;
    let mut members = vec![None; graph.subgraphs.len()];
    for (node, index) in graph.nodes.iter().zip(0..) {
        node.parent.into_iter().for_each(|frame| _ = members[frame as usize].get_or_insert(End::Node(index)));
    }
    for (index, subgraph) in graph.subgraphs.iter().enumerate().rev() {
        let member = *members[index].get_or_insert(End::Frame(index as u32));
        subgraph.node.parent.into_iter().for_each(|frame| _ = members[frame as usize].get_or_insert(member));
    }
    members.into_iter().flatten().collect()
}

fn cluster_prefix(drawing: LaidOut) -> String {
    let titles: FxHashSet<&str> = drawing.graph.subgraphs.iter().map(|subgraph| subgraph.node.title.as_str()).collect();
    let mut prefix = String::from("cluster_");
    while titles.iter().filter_map(|title| title.strip_prefix(&prefix)).any(|rest| titles.contains(rest)) {
        prefix.push('_');
    }
    prefix
}

impl Dot<'_> {
    fn lose(&mut self, used: bool, what: &'static str) {
        if used {
            self.lost.insert(what);
        }
    }

    fn cluster_name(&mut self, frame: usize) -> &mut Buffer {
        let title = &self.drawing.graph.subgraphs[frame].node.title;
        text::id(&mut self.out, if title.starts_with("cluster") { "" } else { &self.cluster_prefix }, title)
    }

    fn name(&mut self, end: End) -> &mut Buffer {
        text::id(&mut self.out, "", &self.drawing.graph.item(end).title)
    }

    /// The start of an edge's statement.
    fn join(&mut self, source: End, target: End) -> &mut Buffer {
        let operator = if self.drawing.graph.is_directed { " -> " } else { " -- " };
        self.out.raw("  ");
        self.name(source).raw(operator);
        self.name(target)
    }

    fn header(&mut self) {
        let LaidOut { graph, layout, .. } = self.drawing;
        let (settings, look) = (&graph.settings, &graph.look);
        text::id(self.out.raw(if graph.is_directed { "digraph " } else { "graph " }), "", &graph.title)
            .raw(" {\n  graph [");
        self.key("rankdir").raw(match settings.orientation {
            Orientation::TopToBottom => "TB",
            Orientation::BottomToTop => "BT",
            Orientation::LeftToRight => "LR",
            Orientation::RightToLeft => "RL",
        });
        self.key("splines").raw(match settings.edge_style() {
            EdgeStyle::Polyline if layout.method == Method::Fixed => "line",
            EdgeStyle::Polyline => "polyline",
            EdgeStyle::Orthogonal => "ortho",
            EdgeStyle::Spline => "spline",
        });
        inches(self.key("nodesep"), settings.node_gap());
        let rank_gap = inches(self.key("ranksep").char('"'), settings.level_gap());
        rank_gap.raw(if settings.equal_y_dist { " equally\"" } else { "\"" });
        inches(inches(self.key("pad").char('"'), settings.xbase).char(','), settings.ybase).char('"');
        self.out.raw(if settings.port_sharing == Some(true) { " concentrate=true" } else { "" });
        if look.scale != 1.0 {
            self.key("dpi").number(look.scale * POINTS_PER_INCH);
        }
        if let Some(size) = look.fit.or(look.largest) {
            let out = inches(self.key("size").char('"'), size.width / look.scale).char(',');
            inches(out, size.height / look.scale).raw(if look.fit.is_some() { "!\"" } else { "\"" });
        }
        self.out.raw(match layout.method {
            Method::Fixed => " layout=neato inputscale=72",
            Method::ForceDir => " layout=fdp",
            _ => "",
        });
        // Only the newer ranking keeps a node in its cluster when a rank names it too.
        self.out.raw(if graph.subgraphs.is_empty() { "" } else { " compound=true newrank=true" });
        self.end_list();
    }

    /// A cluster inherits what is set before it, so the looks of the graph and of each cluster come after their members.
    fn footer(&mut self) {
        let (look, start) = (&self.drawing.graph.look, self.out.text.len());
        self.defaults = Defaults::default();
        self.out.raw("  graph [");
        let background = Rgba { rgb: look.background, alpha: look.background_opacity };
        if background != Rgb::WHITE.into() {
            quoted_color(self.key("bgcolor"), background);
        }
        if let Some(caption) = &look.caption {
            self.label("label", &caption.text);
            self.key("labelloc").char(if caption.is_above { 't' } else { 'b' });
            self.key("labeljust").raw(&text::side(caption.align)[..1]);
            self.font(Lettering::new(caption.font, 1.0), caption.color);
        }
        self.tags(look.tags.as_deref(), "");
        self.end_statement(start);
    }

    /// Ends a `graph` statement that began at `start`, or drops it if it is empty.
    fn end_statement(&mut self, start: usize) {
        if self.out.text.ends_with('[') { self.out.text.truncate(start) } else { self.end_list() }
    }

    fn step(&mut self, step: Step, depth: usize) {
        let LaidOut { graph, layout, .. } = self.drawing;
        let flattened = depth >= DEEPEST_CLUSTER;
        match step {
            Step::Node(index) => {
                self.out.raw(nesting::indent(depth));
                self.name(End::Node(index as u32)).raw(" [");
                self.node(&graph.nodes[index], layout.nodes[index].bounds);
                self.end_list();
            }
            Step::Open(index) => {
                let frame = End::Frame(index as u32);
                self.open.push(index);
                if !flattened {
                    self.out.raw(nesting::indent(depth)).raw("subgraph ");
                    self.cluster_name(index).raw(" {\n");
                }
                if self.members[index] == frame {
                    self.out.raw(nesting::indent(depth + 1));
                    self.name(frame).raw(" [shape=point style=invis width=0.05 height=0.05]\n");
                }
                self.lose(flattened, "frames nested more than 500 deep");
                self.lose(graph.subgraphs[index].status == Status::Boxed, "the separate layout of boxed subgraphs");
            }
            Step::Close => {
                let (start, Some(index)) = (self.out.text.len(), self.open.pop().filter(|_| !flattened)) else {
                    return;
                };
                self.out.raw(nesting::indent(depth + 1)).raw("graph [");
                self.cluster(&graph.subgraphs[index].node, layout.frames[index].title.is_some());
                self.end_statement(start);
                self.out.raw(nesting::indent(depth)).raw("}\n");
            }
        }
    }
}
