//! What the layout is asked for, in its own terms. Every default is resolved and every number is in range.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::model::settings::{Algorithm, Alignment, CrossingWeight, EdgeStyle, Effort, Forces, Orientation};
use crate::support::geometry::Point;
use crate::support::memory::Budget;

/// The options of the whole graph, or of one boxed frame. Lengths are pixels.
#[derive(Clone, Debug)]
pub(crate) struct Options {
    pub algorithm: Algorithm,
    pub effort: Effort,
    pub seed: u64,
    pub orientation: Orientation,
    pub cancel: Cancel,
    /// What all parts together may still take.
    pub memory: Budget,

    /// The least gap between two nodes of a layer.
    pub node_gap: f64,
    /// The least gap between the two ends of an edge, across the layers.
    pub layer_gap: f64,
    /// Nobody chose `layer_gap`, so the layout may fit it to the edges that run there.
    pub layer_gap_is_free: bool,
    /// The least gap between two edges that pass a layer.
    pub edge_gap: f64,
    /// Nobody chose `edge_gap`, so edges may draw closer where they bend round a node.
    pub edge_gap_is_free: bool,
    /// The empty border of the picture.
    pub margin: Point,
    /// The grids for node centres along a layer, for node centres across the layers, and for bends. 1 is none.
    pub node_raster: u32,
    pub layer_raster: u32,
    pub bend_raster: u32,
    pub alignment: Alignment,
    pub equal_layer_distances: bool,
    /// Nodes of one layer may stand at different heights, where that makes the picture lower.
    pub free_heights: bool,
    /// Many leaves of one node may become a block.
    pub wrap_fans: bool,

    /// Nodes may leave the layer that ranking first gave them.
    pub may_change_layers: bool,
    pub near_edges: bool,
    /// The key by which a sweep sorts a layer.
    pub sweep_key: CrossingWeight,
    /// The sweeps also try other orders of nodes with equal keys.
    pub permute_ties: bool,
    /// A local search follows the sweeps.
    pub local_search: bool,
    pub least_sweeps: u32,
    pub most_sweeps: u32,
    /// The search charges for the length and the area that avoiding a crossing costs.
    pub price_detours: bool,

    /// The most rounds that centre nodes on their fans.
    pub centering_rounds: u32,
    /// The work spent on shortening edges, in percent of the usual.
    pub shortening_work: u32,
    /// How hard successors, predecessors and neighbours by near edges pull on a node.
    pub pull_down: u32,
    pub pull_up: u32,
    pub pull_near: u32,
    pub straightness: Straightness,
    pub joints: Joints,
    /// In a tree, how far siblings move apart (0.5 is not at all), and from which depth on.
    pub tree_spread: f64,
    pub tree_spread_depth: u32,

    pub edge_style: EdgeStyle,
    /// Orthogonal edges all use one track between two layers.
    pub single_track: bool,
    /// How near splines keep to their corners, from 1 to 100.
    pub sharpness: u32,
    /// Edges take the shortest way that the order allows.
    pub taut_edges: bool,
    pub joining: Joining,
    /// Many like edges between two nodes may be one line, marked with their number.
    pub count_parallel_edges: bool,
    pub label_room: LabelRoom,

    pub forces: Forces,
}

/// How much straight long edges count against a narrow picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Straightness {
    Usual,
    Favored,
    Forced,
}

/// Where the middle of a long edge may bend.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Joints {
    Nowhere,
    /// On as few layers as keep the picture narrow.
    AsNeeded,
    Everywhere,
}

/// When like edges that share an end run as one line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Joining {
    pub at_source: Join,
    pub at_target: Join,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Join {
    Never,
    WhereCrowded,
    Always,
}

/// The room that edge labels get.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LabelRoom {
    /// On a layer that the edge passes anyway, if there is one.
    AmongNodes,
    OwnLayers,
    /// Labels may cover anything.
    None,
}

/// Asks a running layout to stop. Each search then ends as if its budget were spent, so the drawing stays sound.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cancel(Option<Arc<AtomicBool>>);

impl Cancel {
    pub fn when(flag: Arc<AtomicBool>) -> Self {
        Self(Some(flag))
    }

    pub fn is_set(&self) -> bool {
        self.0.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed))
    }
}

impl Default for Options {
    fn default() -> Self {
        Self {
            algorithm: Algorithm::Normal,
            effort: Effort::Normal,
            seed: 0,
            orientation: Orientation::TopToBottom,
            cancel: Cancel::default(),
            memory: Budget::default(),
            node_gap: 20.0,
            layer_gap: 56.0,
            layer_gap_is_free: true,
            edge_gap: 10.0,
            edge_gap_is_free: true,
            margin: Point::new(5.0, 5.0),
            node_raster: 1,
            layer_raster: 1,
            bend_raster: 1,
            alignment: Alignment::Center,
            equal_layer_distances: false,
            free_heights: true,
            wrap_fans: true,
            may_change_layers: true,
            near_edges: true,
            sweep_key: CrossingWeight::Bary,
            permute_ties: true,
            local_search: true,
            least_sweeps: 0,
            most_sweeps: u32::MAX,
            price_detours: true,
            centering_rounds: 100,
            shortening_work: 100,
            pull_down: 1,
            pull_up: 1,
            pull_near: 1,
            straightness: Straightness::Usual,
            joints: Joints::AsNeeded,
            tree_spread: 0.5,
            tree_spread_depth: 1,
            edge_style: EdgeStyle::Polyline,
            single_track: false,
            sharpness: 70,
            taut_edges: true,
            joining: Joining { at_source: Join::WhereCrowded, at_target: Join::WhereCrowded },
            count_parallel_edges: true,
            label_room: LabelRoom::AmongNodes,
            forces: Forces::default(),
        }
    }
}
