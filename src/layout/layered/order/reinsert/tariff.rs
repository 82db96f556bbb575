//! What a picture costs: its crossings, the length of its edges and its area, all in one unit.

use crate::layout::layered::graph::{DagEdgeId, EDGE_WEIGHT, Item, ItemId, Layers, VertexId};
use crate::layout::layered::order::rules::Rules;
use crate::model::settings::{EdgeStyle, Effort};
use crate::support::index::{IdVec, ids};

/// What one crossing of two edges costs; all prices are in this unit.
pub(super) const CROSSING: i64 = 256;
/// The price of a crossing for each unit of the product of the two weights.
pub(super) const PER_WEIGHT: i64 = CROSSING / (EDGE_WEIGHT as i64 * EDGE_WEIGHT as i64);
/// The lengths of a sketch are in ticks: an edge this many ticks longer costs as much as a crossing.
pub(super) const TICKS_PER_CROSSING: f32 = (PER_WEIGHT * EDGE_WEIGHT as i64) as f32;
/// More priority than this makes no edge shorter.
const MOST_PRIORITY: u32 = 100;
/// The length of edge that a crossing is worth: this many pixels, and this many layer gaps. It does not grow with the
/// nodes, for the eye follows a line round a large node no faster than round small ones.
const DETOUR: f64 = 650.0;
const DETOUR_GAPS: f64 = 5.0;
/// Where crossings matter more than the rest of the picture, one is worth this many times as much.
const LAVISH: f64 = 20.0;
/// An orthogonal edge that goes round has no more bends than one that goes across, and so may go further.
const ORTHOGONAL_WORTH: f64 = 4.0;
/// A picture that has grown to this many times its first area pays this many times as much for any more.
const TOLERATED_GROWTH: f32 = 2.0;
const SPRAWL: f32 = 12.0;
/// A small picture has little area to pay for. So to grow by its first area once more also costs this many crossings.
const SPRAWL_CROSSINGS: f32 = 40.0;
/// A layer of labels adds this share of a layer gap.
const LABEL_GAP_SHARE: f64 = 0.5;
/// A strip of picture as high as a layer costs this share of an edge that runs along it.
const AREA_SHARE: f32 = 0.6;
/// What a vertex pays for parting from the others of its rank. That shows in a cluster more than elsewhere.
const STRAYING: i64 = CROSSING / 16;
const STRAYING_IN_CLUSTER: i64 = CROSSING * 3 / 4;
/// Parallel edges run side by side, and the eye crosses them at once.
const MOST_PARALLEL_WEIGHT: u16 = 2 * EDGE_WEIGHT;

/// The size of an item in ticks, with its share of the gaps round it.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    pub half_width: f32,
    pub height: f32,
}

/// In ticks.
#[derive(Clone, Copy)]
pub(super) struct SketchSize {
    pub width: f32,
    pub height: f32,
}

pub(in crate::layout::layered::order) struct Tariff {
    pub(super) extents: IdVec<ItemId, Extent>,
    /// What it costs to cross each line.
    pub(super) weights: IdVec<ItemId, u32>,
    /// The vertices that may not go to another layer, or only with their row.
    pub(super) keeps_layer: IdVec<VertexId, bool>,
    /// The layer that ranking gave each vertex, and what it pays for parting from the others of that layer.
    pub(super) ranks: IdVec<VertexId, u32>,
    pub(super) straying: IdVec<VertexId, i64>,
    /// The usual distance from one layer to the next, in ticks.
    pub(super) pitch: f32,
    /// Whether an edge pays for the width that it travels.
    pub(super) prices_travel: bool,
    layer_gap: f32,
    /// Crossings are not all that counts.
    pub(super) is_thrifty: bool,
}

impl Tariff {
    pub fn new(rules: Rules, layers: &Layers) -> Self {
        let Rules { graph, dag, .. } = rules;
        let options = graph.options;
        let nodes = graph.problem.nodes.len().max(1) as f64;
        let mean_height = graph.nodes().map(|node| graph.node_size(node).height).sum::<f64>() / nodes;
        let labels = graph.plans.ids().filter_map(|edge| graph.label_size(edge));
        let label_room: f64 = labels.map(|label| label.height + options.layer_gap * LABEL_GAP_SHARE).sum();
        let layer_gap = options.layer_gap + label_room / graph.plans.len().max(1) as f64;
        let is_thrifty = options.price_detours && options.effort != Effort::Best;
        let worth = match options.edge_style {
            _ if !is_thrifty => LAVISH,
            EdgeStyle::Orthogonal => ORTHOGONAL_WORTH,
            EdgeStyle::Polyline | EdgeStyle::Spline => 1.0,
        };
        let detour = (DETOUR + DETOUR_GAPS * options.layer_gap) * worth;
        let ticks = |pixels: f64| (pixels / detour) as f32 * TICKS_PER_CROSSING;
        let extent = |item: ItemId| match dag.vertex_of(item).filter(|&vertex| graph.is_node(vertex)) {
            Some(node) => {
                let size = graph.turn.size(graph.node(node).room());
                Extent {
                    half_width: ticks((size.width + options.node_gap) / 2.0),
                    height: ticks(size.height + layer_gap),
                }
            }
            None => {
                let width = if dag.edge_of(item).is_some() { options.edge_gap } else { options.node_gap };
                let height = if dag.is_vertex(item) { layer_gap } else { 0.0 };
                Extent { half_width: ticks(width / 2.0), height: ticks(height) }
            }
        };
        let weight = |line: ItemId| match dag.item(line) {
            Item::Dummy(edge) if is_thrifty => u32::from(dag.edges[edge].weight.min(MOST_PARALLEL_WEIGHT)),
            _ => u32::from(dag.weight(line)),
        };
        // A leaf belongs with its one neighbour, wherever that goes.
        let straying = |vertex: VertexId, is_in_cluster: bool| match is_in_cluster {
            _ if !is_thrifty => 0,
            true => STRAYING_IN_CLUSTER,
            false if dag.entering.of(vertex).len() + dag.leaving.of(vertex).len() == 1 => 0,
            false => STRAYING,
        };
        let keeps_layer = graph.vertices.map(|vertex| vertex.pinned || vertex.row.is_some() && is_thrifty);
        Self {
            extents: ids(dag.item_count()).map(extent).collect(),
            weights: ids(dag.item_count()).map(weight).collect(),
            keeps_layer,
            ranks: dag.vertex_layers(layers).map(|&layer| layer as u32),
            straying: graph.vertices.entries().map(|(id, vertex)| straying(id, vertex.cluster.is_some())).collect(),
            pitch: ticks(mean_height + layer_gap),
            prices_travel: options.price_detours,
            layer_gap: ticks(layer_gap),
            is_thrifty,
        }
    }

    /// The price of one edge's being longer by this many ticks.
    pub(super) fn of_length(ticks: f32) -> f32 {
        ticks * f32::from(EDGE_WEIGHT)
    }

    /// What a picture pays for having outgrown the `first` of the search.
    pub(super) fn of_sprawl(&self, size: SketchSize, first: SketchSize) -> f32 {
        // Many narrow layers never stand exactly over each other, so they save only part of the width.
        let width = size.width.max((size.width * first.width).sqrt());
        let first_area = first.width * (first.height - self.layer_gap);
        let excess = (width * (size.height - self.layer_gap) - TOLERATED_GROWTH * first_area).max(0.0);
        if !self.is_thrifty || excess == 0.0 {
            return 0.0;
        }
        self.of_area(excess) * SPRAWL + excess / first_area * SPRAWL_CROSSINGS * CROSSING as f32
    }

    /// The price of this many square ticks.
    pub(super) fn of_area(&self, area: f32) -> f32 {
        Self::of_length(area / self.pitch) * AREA_SHARE
    }
}

pub(super) fn priority(rules: Rules, edge: DagEdgeId) -> i64 {
    i64::from(rules.dag.edges[edge].priority.min(MOST_PRIORITY))
}
