//! Translates a file's layout attributes into the layout's own terms.

use crate::layout::options::{Cancel, Join, Joining, Joints, LabelRoom, Options, Straightness};
use crate::model::settings::Settings;
use crate::support::geometry::Point;

pub(crate) fn options(settings: &Settings) -> Options {
    Options {
        algorithm: settings.algorithm,
        effort: settings.effort,
        seed: settings.seed,
        orientation: settings.orientation,
        memory: Default::default(),
        cancel: Cancel::default(),
        node_gap: settings.node_gap(),
        layer_gap: settings.level_gap(),
        layer_gap_is_free: settings.yspace.is_none(),
        edge_gap: settings.edge_gap(),
        edge_gap_is_free: settings.xlspace.is_none_or(|gap| gap <= 0.0),
        margin: Point::new(settings.xbase, settings.ybase),
        node_raster: settings.xraster.max(1),
        layer_raster: settings.yraster.max(1),
        bend_raster: settings.xlraster.max(1),
        alignment: settings.node_alignment,
        equal_layer_distances: settings.equal_y_dist,
        free_heights: settings.free_heights,
        wrap_fans: settings.wrap_fans,
        may_change_layers: settings.finetuning,
        near_edges: settings.near_edges,
        sweep_key: settings.crossing_weight,
        permute_ties: settings.crossing_phase2,
        local_search: settings.crossing_optimization,
        least_sweeps: settings.cmin,
        most_sweeps: settings.cmax,
        price_detours: settings.price_detours,
        centering_rounds: settings.pmax.max(settings.pmin),
        shortening_work: settings.rmax.max(settings.rmin),
        pull_down: settings.downfactor,
        pull_up: settings.upfactor,
        pull_near: settings.nearfactor,
        straightness: straightness(settings),
        joints: joints(settings),
        tree_spread: settings.treefactor,
        tree_spread_depth: settings.spreadlevel,
        edge_style: settings.edge_style(),
        single_track: settings.smanhattan_edges,
        sharpness: settings.splinefactor,
        taut_edges: settings.taut_edges && settings.bmax > 0,
        joining: Joining {
            at_source: join(settings, settings.outport_sharing),
            at_target: join(settings, settings.inport_sharing),
        },
        count_parallel_edges: settings.count_parallel_edges && settings.port_sharing != Some(false),
        label_room: label_room(settings),
        forces: settings.forces.clone(),
    }
}

fn straightness(settings: &Settings) -> Straightness {
    if settings.fstraight_phase {
        Straightness::Forced
    } else if settings.priority_phase || settings.straight_phase {
        Straightness::Favored
    } else {
        Straightness::Usual
    }
}

fn joints(settings: &Settings) -> Joints {
    if settings.linear_segments || settings.fstraight_phase {
        Joints::Nowhere
    } else if settings.smax == 0 {
        Joints::Everywhere
    } else {
        Joints::AsNeeded
    }
}

/// `at_end` is the sharing attribute of one end. A `yes` there or in `port_sharing` beats a `no` in the other.
fn join(settings: &Settings, at_end: Option<bool>) -> Join {
    let wishes = [at_end, settings.port_sharing];
    if wishes.contains(&Some(true)) {
        Join::Always
    } else if wishes.contains(&Some(false)) || !settings.join_edges {
        Join::Never
    } else {
        Join::WhereCrowded
    }
}

fn label_room(settings: &Settings) -> LabelRoom {
    if settings.dirty_edge_labels {
        LabelRoom::None
    } else if settings.late_edge_labels {
        LabelRoom::OwnLayers
    } else {
        LabelRoom::AmongNodes
    }
}
