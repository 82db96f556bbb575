//! Leaves only the subgraphs that have a frame, and ends edges at the boxes that they would cross.

use super::rebuild;
use super::unmet::Unmet;
use crate::model::settings::{End, Settings};
use crate::model::{Graph, NodeDraft, Origin, Palette, Rgb, Status};
use crate::support::diagnostic::Diagnostic;

/// For a wrapped subgraph whose own colour would not show.
const WRAPPING: Rgb = Rgb(128, 128, 255);

/// Adds a subgraph that the file does not have. Its title is made unique at the end.
pub(super) fn add_frame(graph: &mut Graph, label: &str, parent: Option<u32>, status: Status) -> u32 {
    let mut draft = NodeDraft::blank().titled(label.into(), &Palette::default());
    (draft.status, draft.node.parent, draft.node.origin) = (Some(status), parent, Origin::Untitled);
    if label.is_empty() {
        draft.node.title = "region".into();
    }
    graph.subgraphs.push(draft.finish_subgraph());
    graph.subgraphs.len() as u32 - 1
}

/// An edge to a subgraph without a frame ends at its first member.
pub(super) fn dissolve_unframed(graph: &mut Graph) {
    if graph.subgraphs.is_empty() {
        return;
    }
    color_wrapped(graph);
    let first = rebuild::first_members(graph, |_| true);
    let states = graph.subgraphs.iter().map(|subgraph| subgraph.status).zip(&first);
    let framed: Vec<_> =
        states.map(|(status, first)| matches!(status, Status::Boxed | Status::Clustered) && first.is_some()).collect();
    rebuild::retain_edges(graph, |end| match end {
        End::Frame(subgraph) if !framed[subgraph as usize] => first[subgraph as usize].map(End::Node),
        _ => Some(end),
    });
    rebuild::retain_subgraphs(graph, &framed);
}

/// The members of a wrapped subgraph, and the edges among them, take its colour.
fn color_wrapped(graph: &mut Graph) {
    let is_wrapped = |index: usize| graph.subgraphs[index].status == Status::Wrapped;
    let wraps = rebuild::from_outside_in(graph, None, |index, outer| is_wrapped(index).then_some(index).or(outer));
    if wraps.iter().all(Option::is_none) {
        return;
    }
    let wrap = |graph: &Graph, end| wraps[graph.item(end).parent? as usize];
    let color = |graph: &Graph, wrap: usize| {
        Some(graph.subgraphs[wrap].node.look.color).filter(|&own| own != graph.look.background).unwrap_or(WRAPPING)
    };
    for index in 0..graph.nodes.len() {
        if let Some(wrap) = wrap(graph, End::Node(index as u32)) {
            graph.nodes[index].look.color = color(graph, wrap);
        }
    }
    for index in 0..graph.edges.len() {
        let [from, to] = [graph.edges[index].source, graph.edges[index].target].map(|end| wrap(graph, end));
        if let Some(color) = from.filter(|_| from == to).map(|wrap| color(graph, wrap)) {
            let look = &mut graph.edges[index].look;
            (look.color, look.arrow.color, look.back_arrow.color) = (color, color, color);
        }
    }
}

/// Gives each box its settings, and each edge the ends and the label that it has where it is laid out.
pub(super) fn settle(graph: &mut Graph, warnings: &mut Vec<Diagnostic>) {
    let boxes = Boxes::new(graph);
    for index in 0..graph.subgraphs.len() {
        if graph.subgraphs[index].status == Status::Boxed {
            let mut settings = boxes.settings_round(graph, index).clone();
            let subgraph = &mut graph.subgraphs[index];
            subgraph.own_settings.drain(..).for_each(|change| change.apply(&mut settings));
            subgraph.settings = Some(Box::new(settings));
        }
    }
    let boxed = graph.subgraphs.iter_mut().filter_map(|subgraph| subgraph.settings.as_deref_mut());
    boxed.chain([&mut graph.settings]).for_each(raise_maxima);

    let mut unmet = Unmet::default();
    for index in 0..graph.edges.len() {
        graph.edges[index].inner_ends = None;
        let scope = boxes.cut_short(graph, index);
        let settings = boxes.settings(graph, scope);
        let shows_labels = settings.display_edge_labels || settings.dirty_edge_labels;
        graph.edges[index].label_shown = shows_labels && graph.edges[index].label.is_some();
        unmet.note(graph, &graph.edges[index], boxes.settings(graph, scope));
    }
    unmet.report(graph, warnings);
}

/// Turns clusters of a visible graph into boxes with the settings round them. They come from the outside in. Returns
/// how many edges end at a frame for that.
pub(crate) fn box_in(graph: &mut Graph, clusters: &[usize]) -> usize {
    clusters.iter().for_each(|&index| graph.subgraphs[index].status = Status::Boxed);
    let boxes = Boxes::new(graph);
    for &index in clusters {
        graph.subgraphs[index].settings = Some(Box::new(boxes.settings_round(graph, index).clone()));
    }
    let count = graph.edges.len();
    let is_cut = |&index: &usize| {
        let before = [graph.edges[index].source, graph.edges[index].target];
        boxes.cut_short(graph, index);
        before != [graph.edges[index].source, graph.edges[index].target]
    };
    (0..count).filter(is_cut).count()
}

/// A least number of rounds above the greatest raises the greatest.
fn raise_maxima(settings: &mut Settings) {
    settings.cmax = settings.cmax.max(settings.cmin);
    settings.pmax = settings.pmax.max(settings.pmin);
    settings.rmax = settings.rmax.max(settings.rmin);
}

/// The tree of the boxed frames; its root, 0, is the whole graph.
struct Boxes {
    tree: Vec<BoxLink>,
    /// For each subgraph, the innermost box that it is or lies in.
    innermost: Vec<usize>,
}

/// `jump` leads to an ancestor such that any other is a logarithmic number of steps away (Myers 1983).
#[derive(Clone, Copy, Default)]
struct BoxLink {
    subgraph: u32,
    depth: u32,
    parent: usize,
    jump: usize,
}

impl Boxes {
    fn new(graph: &Graph) -> Self {
        let mut tree = vec![BoxLink::default()];
        let innermost = rebuild::from_outside_in(graph, 0, |index, parent| {
            if graph.subgraphs[index].status != Status::Boxed {
                return parent;
            }
            let (outer, far) = (tree[parent], tree[tree[parent].jump]);
            let jump = if outer.depth - far.depth == far.depth - tree[far.jump].depth { far.jump } else { parent };
            tree.push(BoxLink { subgraph: index as u32, depth: outer.depth + 1, parent, jump });
            tree.len() - 1
        });
        Self { tree, innermost }
    }

    fn round(&self, graph: &Graph, end: End) -> usize {
        if self.tree.len() == 1 {
            0
        } else {
            graph.item(end).parent.map_or(0, |parent| self.innermost[parent as usize])
        }
    }

    fn settings<'a>(&self, graph: &'a Graph, scope: usize) -> &'a Settings {
        let own = (scope > 0).then(|| graph.subgraphs[self.tree[scope].subgraph as usize].settings.as_deref());
        own.flatten().unwrap_or(&graph.settings)
    }

    fn settings_round<'a>(&self, graph: &'a Graph, subgraph: usize) -> &'a Settings {
        self.settings(graph, self.round(graph, End::Frame(subgraph as u32)))
    }

    /// Ends an edge at the boxes that it would cross, and returns the box that it is laid out in.
    fn cut_short(&self, graph: &mut Graph, edge: usize) -> usize {
        let written = [graph.edges[edge].source, graph.edges[edge].target];
        let (ends, scope) = self.ends(graph, written);
        let edge = &mut graph.edges[edge];
        edge.inner_ends = edge.inner_ends.or((ends != written).then_some(written));
        edge.anchor = edge.anchor.filter(|_| matches!(ends[0], End::Node(_)));
        [edge.source, edge.target] = ends;
        scope
    }

    fn ancestor(&self, mut inner: usize, depth: u32) -> usize {
        while self.tree[inner].depth > depth {
            let BoxLink { parent, jump, .. } = self.tree[inner];
            inner = if self.tree[jump].depth >= depth { jump } else { parent };
        }
        inner
    }

    fn common(&self, a: usize, b: usize) -> usize {
        let depth = self.tree[a].depth.min(self.tree[b].depth);
        let (mut a, mut b) = (self.ancestor(a, depth), self.ancestor(b, depth));
        while a != b {
            let (first, second) = (self.tree[a], self.tree[b]);
            (a, b) = if first.jump == second.jump { (first.parent, second.parent) } else { (first.jump, second.jump) };
        }
        a
    }

    /// The ends of an edge that crosses no box, and the box that it is laid out in.
    fn ends(&self, graph: &Graph, ends: [End; 2]) -> ([End; 2], usize) {
        let homes = ends.map(|end| self.round(graph, end));
        let seen_from = |scope: usize, end: usize| match self.tree[scope].depth + 1 {
            depth if depth > self.tree[homes[end]].depth => ends[end],
            depth => End::Frame(self.tree[self.ancestor(homes[end], depth)].subgraph),
        };
        let scope = self.common(homes[0], homes[1]);
        match [seen_from(scope, 0), seen_from(scope, 1)] {
            // One end is a box and the other lies in it.
            [End::Frame(a), End::Frame(b)] if a == b && ends[0] != ends[1] => {
                let scope = self.innermost[a as usize];
                ([seen_from(scope, 0), seen_from(scope, 1)], scope)
            }
            lifted => (lifted, scope),
        }
    }
}
