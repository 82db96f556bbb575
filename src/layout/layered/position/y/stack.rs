//! Makes the slabs of a graph, from the top down.

use std::ops::RangeInclusive;

use rustc_hash::{FxHashMap, FxHashSet};

use super::channels::{self, Way};
use super::slabs::{Kind, Reach, Rest, Slab, SlabId, Slabs};
use crate::layout::compose::boxes::PADDING;
use crate::layout::layered::graph::{ClusterId, EdgeEnd, Item, LayerNode, Plan, Role, VertexId};
use crate::layout::layered::lanes::{BOTH_ENDS, Course, Ends, FlatEdgeId, LaneGraph, SegmentId};
use crate::layout::layered::position::extents::{MeasuredGraph, Xs};
use crate::layout::options::Options;
use crate::model::settings::{Alignment, Level};
use crate::support::index::{Id, IdVec};

/// Between two tracks of bypasses, and between two of their lanes.
pub(in crate::layout) const BYPASS_SPACING: f64 = 6.0;
const MOST_TRACK_SPACING: f64 = 8.0;
/// The white between two level lines.
const LEAST_TRACK_GAP: f64 = 3.0;

pub(super) struct Stack<'a> {
    pub slabs: Slabs<'a>,
    pub of_node: IdVec<LayerNode, Option<SlabId>>,
    pub ways: IdVec<SegmentId, Way>,
    pub of_arc: IdVec<FlatEdgeId, Option<SlabId>>,
    pub of_cluster: IdVec<ClusterId, Ends<SlabId>>,
    pub cluster_sides: IdVec<ClusterId, Reach>,
    pub of_bypasses: FxHashMap<usize, Ends<Option<SlabId>>>,
}

struct Builder<'a> {
    measured: &'a MeasuredGraph<'a>,
    lanes: &'a LaneGraph<'a>,
    xs: &'a Xs,
    /// The nodes of each layer at which bypasses have each of their ends.
    bypassed: FxHashMap<usize, Ends<FxHashSet<VertexId>>>,
    stack: Stack<'a>,
}

/// The share of a node's height that lies above the y of its slab.
pub(super) fn share_above_axis(options: &Options) -> f64 {
    match options.alignment {
        Alignment::Top => 0.0,
        Alignment::Center => 0.5,
        Alignment::Bottom => 1.0,
    }
}

pub(super) fn build<'a>(measured: &'a MeasuredGraph<'a>, xs: &'a Xs) -> Stack<'a> {
    let (lanes, graph) = (&measured.lanes, &measured.lanes.graph);
    let thickest = graph.problem.edges.iter().map(|edge| edge.thickness).fold(0.0, f64::max);
    let track_spacing = lanes.options.edge_gap.min(MOST_TRACK_SPACING).max(thickest + LEAST_TRACK_GAP).round();
    let stack = Stack {
        slabs: Slabs::new(lanes.options, track_spacing),
        of_node: IdVec::filled(None, lanes.items.len()),
        ways: IdVec::filled(Way::Upright, lanes.segments.len()),
        of_arc: IdVec::filled(None, lanes.flat_edges.len()),
        of_cluster: IdVec::filled(Ends::default(), graph.cluster_count()),
        cluster_sides: cluster_sides(lanes, xs),
        of_bypasses: FxHashMap::default(),
    };
    let mut builder = Builder { measured, lanes, xs, bypassed: bypassed_nodes(lanes), stack };
    let mut flat_edges = lanes.flat_edges.ids().peekable();
    for layer in 0..lanes.layer_count() {
        let is_here = |&flat: &FlatEdgeId| lanes.layer_of[lanes.flat_edges[flat].left] == layer;
        let arcs: Vec<FlatEdgeId> = std::iter::from_fn(|| flat_edges.next_if(is_here)).collect();
        builder.lay_bypasses(layer, EdgeEnd::Lower);
        builder.lay_cluster_ends(layer, EdgeEnd::Upper);
        arcs.iter().rev().for_each(|&arc| builder.lay_arc(arc, EdgeEnd::Lower));
        builder.lay_layer(layer);
        arcs.iter().for_each(|&arc| builder.lay_arc(arc, EdgeEnd::Upper));
        builder.lay_cluster_ends(layer, EdgeEnd::Lower);
        builder.lay_bypasses(layer, EdgeEnd::Upper);
        channels::lay(measured, xs, layer, &mut builder.stack.slabs, &mut builder.stack.ways);
    }
    builder.stack
}

fn cluster_sides(lanes: &LaneGraph, xs: &Xs) -> IdVec<ClusterId, Reach> {
    let mut sides = IdVec::filled(Reach::default(), lanes.graph.cluster_count());
    for (node, &item) in lanes.items.entries() {
        match item {
            Item::LeftBorder(cluster) => sides[cluster].left = xs[node] as f64,
            Item::RightBorder(cluster) => sides[cluster].right = xs[node] as f64,
            Item::Vertex(_) | Item::Dummy(_) => {}
        }
    }
    sides
}

fn bypassed_nodes(lanes: &LaneGraph) -> FxHashMap<usize, Ends<FxHashSet<VertexId>>> {
    let mut bypassed = FxHashMap::<usize, Ends<FxHashSet<VertexId>>>::default();
    for &plan in &lanes.graph.plans {
        if let Plan::Bypass { upper, lower } = plan {
            bypassed.entry(lanes.layer_of[upper]).or_default().upper.insert(upper);
            bypassed.entry(lanes.layer_of[lower]).or_default().lower.insert(lower);
        }
    }
    bypassed
}

impl Builder<'_> {
    fn lay_bypasses(&mut self, layer: usize, end: EdgeEnd) {
        let Some(tracks) = self.bypassed.get(&layer).map(|nodes| nodes[end].len()).filter(|&count| count > 0) else {
            return;
        };
        let (height, line) = (BYPASS_SPACING * tracks as f64, Slab::line(Kind::Track, Rest::High, Reach::EVERYWHERE));
        let slab = match end {
            EdgeEnd::Upper => Slab { above: BYPASS_SPACING, below: height, ..line },
            EdgeEnd::Lower => Slab { above: height, below: BYPASS_SPACING, ..line },
        };
        self.stack.of_bypasses.entry(layer).or_default()[end] = Some(self.stack.slabs.lay(slab));
    }

    /// The tops of the clusters that start on a layer, from the outside in; or the bottoms, from the inside out.
    fn lay_cluster_ends(&mut self, layer: usize, end: EdgeEnd) {
        let (lanes, turn) = (self.lanes, self.lanes.graph.turn);
        for node in lanes.layer(layer).filter(|_| lanes.graph.cluster_count() > 0) {
            let cluster = match (lanes.items[node], end) {
                (Item::LeftBorder(cluster), EdgeEnd::Upper) if lanes.spans[cluster].first == layer => cluster,
                (Item::RightBorder(cluster), EdgeEnd::Lower) if lanes.spans[cluster].last == layer => cluster,
                _ => continue,
            };
            let (spec, reach) = (lanes.graph.cluster(cluster), self.stack.cluster_sides[cluster]);
            let title = spec.title.filter(|_| !turn.sideways && turn.backwards == (end == EdgeEnd::Lower));
            let margin = spec.border + PADDING + title.map_or(0.0, |size| size.height);
            self.stack.of_cluster[cluster][end] = self.stack.slabs.lay(match end {
                EdgeEnd::Upper => Slab { below: margin, ..Slab::line(Kind::ClusterTop, Rest::Low, reach) },
                EdgeEnd::Lower => Slab { above: margin, ..Slab::line(Kind::ClusterBottom, Rest::High, reach) },
            });
        }
    }

    fn lay_arc(&mut self, arc: FlatEdgeId, end: EdgeEnd) {
        let flat = &self.lanes.flat_edges[arc];
        if flat.course == Course::Arc(end) {
            let [left, right] = [flat.left, flat.right].map(|node| self.xs[self.lanes.node_of[node]] as f64);
            let ports = self.measured.ports.of_arc[arc];
            let rest = if end == EdgeEnd::Upper { Rest::High } else { Rest::Low };
            let slab = Slab::line(Kind::Track, rest, Reach::between(left + ports[0].offset, right + ports[1].offset));
            // Its corners are rounded, and must leave its arrowheads upright.
            let head = self.lanes.graph.edge(flat.edge).heads.into_iter().fold(0.0, f64::max);
            let ends = [flat.left, flat.right].map(|node| self.stack.of_node[self.lanes.node_of[node]]);
            let uppers = ends.into_iter().flatten().map(|slab| (slab, head + LEAST_TRACK_GAP));
            self.stack.of_arc[arc] = Some(self.stack.slabs.add(slab, uppers));
            self.stack.slabs.finish_row();
        }
    }

    fn lay_layer(&mut self, layer: usize) {
        let (lanes, options, numbers) = (self.lanes, self.lanes.options, self.lanes.numbers(layer));
        let is_tied = |node: LayerNode| {
            let Some(vertex) = lanes.vertex_at(node).filter(|&vertex| lanes.graph.is_node(vertex)) else {
                return false;
            };
            let placement = lanes.graph.node(vertex).placement;
            placement.level != Level::Free || placement.layer_group.is_some() || placement.extreme.is_some()
        };
        if !options.free_heights || options.equal_layer_distances || lanes.layer(layer).any(is_tied) {
            self.add_together(numbers.start..=numbers.end - 1, layer, Some(Reach::EVERYWHERE));
        } else {
            // Linked neighbours stand at one height, and so does a row with all that lies between its members.
            let row_of = |node: LayerNode| lanes.graph.vertices[lanes.vertex_at(node)?].row;
            let row_ends: FxHashMap<VertexId, usize> =
                lanes.layer(layer).filter_map(|node| Some((row_of(node)?.first, node.index()))).collect();
            let (mut first, mut last) = (numbers.start, numbers.start);
            for node in lanes.layer(layer) {
                let own = node.index() + usize::from(lanes.linked_to_next[node]);
                last = last.max(row_of(node).map_or(own, |row| own.max(row_ends[&row.first])));
                if last == node.index() {
                    self.add_together(first..=last, layer, None);
                    first = last + 1;
                }
            }
        }
        self.stack.slabs.finish_row();
    }

    /// One slab for those of the layer nodes that take height.
    fn add_together(&mut self, numbers: RangeInclusive<usize>, layer: usize, reach: Option<Reach>) {
        let (lanes, extents) = (self.lanes, &self.measured.extents);
        let takes_height = |&node: &LayerNode| lanes.vertex_at(node).is_some() || extents[node].height > 0.0;
        let members = numbers.map(LayerNode::new).filter(takes_height);
        let reach_of = |node: LayerNode| {
            let x = self.xs[node] as f64;
            Reach { left: x - extents[node].left, right: x + extents[node].right }
        };
        let Some(own_reach) = members.clone().map(reach_of).reduce(Reach::union) else { return };
        let mut slab = Slab::line(Kind::Helper, Rest::Midway, reach.unwrap_or(own_reach));
        let share_above = share_above_axis(lanes.options);
        let mut held = false;
        for node in members.clone() {
            let extent = &extents[node];
            slab.above = slab.above.max(extent.height * share_above);
            slab.below = slab.below.max(extent.height * (1.0 - share_above));
            held |= !lanes.segments_at(node, EdgeEnd::Lower).is_empty();
            for end in BOTH_ENDS {
                slab.leads[end] = slab.leads[end].max(f64::from(extent.leads[end]));
            }
            match lanes.vertex_at(node).map(|vertex| (vertex, lanes.graph.vertices[vertex].role)) {
                Some((vertex, Role::Node)) => {
                    slab.kind = Kind::Nodes;
                    slab.heads = Ends::from_fn(|end| slab.heads[end].max(self.longest_head(vertex, end)));
                }
                Some((_, Role::UTurn)) => slab.rest = Rest::High,
                _ => {}
            }
        }
        if slab.kind == Kind::Nodes || (lanes.holds_node[layer] && slab.rest == Rest::Midway) {
            slab.rest = Rest::Aligned { held };
        }
        let uppers = members.clone().filter_map(|node| lanes.vertex_at(node));
        let of_node = &self.stack.of_node;
        let id = self.stack.slabs.add(slab, uppers.flat_map(|vertex| edge_supports(lanes, of_node, vertex)));
        members.for_each(|node| self.stack.of_node[node] = Some(id));
    }

    /// Of the edges and arcs that have this end at a node, but for those that stand on a stem.
    fn longest_head(&self, node: VertexId, end: EdgeEnd) -> f64 {
        let edges = self.lanes.dag.edges_at(node, end).iter();
        let bare = edges.filter(|&&edge| self.measured.ports.of_edge[edge][end].stem == 0.0);
        // A flat edge still has its DAG edges, whose ends are upper ones on whichever side it is drawn.
        let flat = self.lanes.dag.leaving.of(node).iter().filter(|&&edge| self.lanes.paths.of(edge).is_empty());
        let heads = bare.map(|&edge| self.lanes.head(edge, end));
        heads.chain(flat.map(|&edge| self.lanes.head(edge, EdgeEnd::Upper))).fold(0.0, f64::max)
    }
}

/// The slabs of the nodes from which edges come down to a vertex, and how long each edge is at least.
fn edge_supports<'a>(
    lanes: &'a LaneGraph,
    of_node: &'a IdVec<LayerNode, Option<SlabId>>,
    vertex: VertexId,
) -> impl Iterator<Item = (SlabId, f64)> + 'a {
    let is_solid = |vertex: VertexId| matches!(lanes.graph.vertices[vertex].role, Role::Node | Role::Corner { .. });
    lanes.dag.entering.of(vertex).iter().filter_map(move |&edge| {
        let upper = lanes.dag.edges[edge].upper;
        let is_long = lanes.spec(edge).min_length > 1 && lanes.graph.vertices[vertex].role != Role::UTurn;
        let slab = of_node[lanes.node_of[upper]].filter(|_| is_long || is_solid(upper) && is_solid(vertex))?;
        // The layers that a long edge asks for may have been dropped as empty. Each is worth a gap and a node.
        let skipped = f64::from(lanes.spec(edge).min_length.saturating_sub(1));
        let height = if lanes.graph.is_node(vertex) { lanes.graph.node_size(vertex).height } else { 0.0 };
        let gap = lanes.options.layer_gap;
        Some((slab, gap + skipped * (gap + height.min(gap))))
    })
}
