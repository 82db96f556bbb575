//! The slabs between two layers, in which segments move sideways.
//!
//! Slanted segments that overlap in x share one channel, so that they cross once or not at all. Orthogonal ones get
//! tracks, and each run is a slab of its own.

use super::slabs::{Kind, Reach, Rest, Slab, SlabId, Slabs};
use crate::layout::layered::graph::{DagEdgeId, EdgeEnd, LayerNode};
use crate::layout::layered::lanes::{BOTH_ENDS, Ends, SegmentId};
use crate::layout::layered::position::extents::{MeasuredGraph, Xs};
use crate::layout::options::Options;
use crate::layout::route::tracks::{self, Run};
use crate::model::settings::EdgeStyle;
use crate::support::index::IdVec;

/// A channel whose segments run `width` across on average is this many times its square root high.
const STEEPNESS: f64 = 2.0;
/// While it is at most this many layer gaps high, it grows faster: the lines then bend less round the nodes they pass.
const EARLY_GROWTH: f64 = 1.7;
const EARLY_STEEPNESS: f64 = 7.8;
const LABEL_SHARE: f64 = 0.55;
/// The height that a channel gets for each of the segments that pass one x in one direction.
const LINE_ROOM: f64 = 5.0;
/// Where nobody chose the layer gap, a channel may be this many times as high.
const MOST_GROWTH: f64 = 3.0;
/// It may be higher still where its lines would else be so flat, on average, that they look level.
const LEAST_SLOPE: f64 = 1.0 / 150.0;
/// What a channel has for slanting, beyond the clearance from the slabs over and under it.
const LEAST_SLANT: f64 = 8.0;

/// A `Passage` in terms of slabs.
#[derive(Clone, Copy)]
pub(super) enum Way {
    Upright,
    Slant(SlabId),
    Run(SlabId),
    Split { upper: SlabId, x: f64, lower: SlabId },
}

#[derive(Clone, Copy)]
struct Sideways {
    segment: SegmentId,
    nodes: Ends<LayerNode>,
    xs: Ends<f64>,
    /// At a node, the edge that stands for all that share the port.
    ports: Ends<Option<DagEdgeId>>,
}

impl Sideways {
    fn reach(&self) -> Reach {
        Reach::between(self.xs.upper, self.xs.lower)
    }
}

/// Lays the slabs under a layer, and notes the way of each segment there.
pub(super) fn lay(
    measured: &MeasuredGraph,
    xs: &Xs,
    layer: usize,
    slabs: &mut Slabs,
    ways: &mut IdVec<SegmentId, Way>,
) {
    let (lanes, options) = (&measured.lanes, measured.lanes.options);
    let port_of = |id: SegmentId, end: EdgeEnd| {
        let edge = lanes.segments[id].edge.filter(|_| !lanes.is_dummy(lanes.segments[id].nodes[end]))?;
        Some(measured.ports.of_edge[edge][end].trunk.unwrap_or(edge))
    };
    let sideways = lanes.channel(layer).map(|segment| Sideways {
        segment,
        nodes: lanes.segments[segment].nodes,
        xs: Ends::from_fn(|end| measured.segment_x(xs, segment, end)),
        ports: Ends::from_fn(|end| port_of(segment, end)),
    });
    let mut sideways: Vec<Sideways> = sideways.filter(|each| each.xs.upper != each.xs.lower).collect();
    if sideways.is_empty() {
        return;
    }
    if options.edge_style != EdgeStyle::Orthogonal {
        let is_between_nodes = lanes.holds_node[layer] && lanes.holds_node[layer + 1];
        lay_channels(&mut sideways, |segments| channel_height(segments, is_between_nodes, options), slabs, ways);
    } else if options.single_track {
        let slab = slabs.lay(Slab::line(Kind::Track, Rest::Midway, Reach::EVERYWHERE));
        sideways.iter().for_each(|each| ways[each.segment] = Way::Run(slab));
    } else {
        lay_tracks(&buses(sideways), slabs, ways);
    }
}

fn lay_channels(
    sideways: &mut [Sideways],
    height: impl Fn(&[Sideways]) -> f64,
    slabs: &mut Slabs,
    ways: &mut IdVec<SegmentId, Way>,
) {
    sideways.sort_by(|a, b| a.reach().left.total_cmp(&b.reach().left));
    let apart = 2.0 * slabs.margin(Kind::Channel) + 1.0;
    let mut rest = &*sideways;
    while let Some(first) = rest.first() {
        let (mut reach, mut count) = (first.reach(), 1);
        while let Some(next) = rest.get(count).filter(|next| next.reach().left < reach.right + apart) {
            (reach, count) = (reach.union(next.reach()), count + 1);
        }
        let (together, later) = rest.split_at(count);
        let slab = Slab { below: height(together), ..Slab::line(Kind::Channel, Rest::High, reach) };
        let slab = slabs.add(slab, []);
        together.iter().for_each(|each| ways[each.segment] = Way::Slant(slab));
        rest = later;
    }
    slabs.finish_row();
}

/// High enough that lines which run the same way can be told apart.
fn channel_height(segments: &[Sideways], is_between_nodes: bool, options: &Options) -> f64 {
    let clearances = 2.0 * options.clearance().y;
    let least = options.gap_beside_label().max(clearances + LEAST_SLANT);
    let width = segments.iter().map(|each| (each.xs.upper - each.xs.lower).abs()).sum::<f64>() / segments.len() as f64;
    // A layer of labels has a channel on either side, and each gets a share.
    let share = if is_between_nodes { 1.0 } else { LABEL_SHARE };
    let steep = (EARLY_STEEPNESS * width.sqrt()).min(options.layer_gap * EARLY_GROWTH) * share;
    let wanted = (STEEPNESS * width.sqrt()).max(steep).max(clearances + LINE_ROOM * density(segments) as f64);
    let most = if options.layer_gap_is_free {
        (options.layer_gap * MOST_GROWTH).max(width * LEAST_SLOPE)
    } else {
        options.layer_gap
    };
    wanted.min(most).max(least).ceil()
}

/// The most segments that pass one x in one direction.
fn density(segments: &[Sideways]) -> usize {
    if segments.len() < 3 {
        return segments.len();
    }
    let mut events: Vec<(f64, bool, bool)> = Vec::with_capacity(2 * segments.len());
    for each in segments {
        let (reach, leftwards) = (each.reach(), each.xs.lower < each.xs.upper);
        events.extend([(reach.left, true, leftwards), (reach.right, false, leftwards)]);
    }
    events.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    let (mut passing, mut most) = ([0usize; 2], 0);
    for (_, starts, leftwards) in events {
        let count = &mut passing[usize::from(leftwards)];
        *count = if starts { *count + 1 } else { *count - 1 };
        most = most.max(*count);
    }
    most
}

/// Segments that share a port or a trunk run as one bus: first those that share their upper end.
fn buses(mut sideways: Vec<Sideways>) -> Vec<Vec<Sideways>> {
    let mut buses = Vec::with_capacity(sideways.len());
    for end in BOTH_ENDS {
        sideways.sort_by_key(|each| (each.nodes[end], each.ports[end]));
        let mut alone = Vec::new();
        for bus in sideways.chunk_by(|a, b| (a.nodes[end], a.ports[end]) == (b.nodes[end], b.ports[end])) {
            if bus.len() > 1 { buses.push(bus.to_vec()) } else { alone.push(bus[0]) }
        }
        sideways = alone;
    }
    buses.extend(sideways.into_iter().map(|each| vec![each]));
    buses
}

fn lay_tracks(buses: &[Vec<Sideways>], slabs: &mut Slabs, ways: &mut IdVec<SegmentId, Way>) {
    let lines = |bus: &[Sideways]| Ends::from_fn(|end| bus.iter().map(|each| each.xs[end]).collect::<Vec<f64>>());
    let runs: Vec<Run> = buses.iter().map(|bus| lines(bus)).map(|xs| Run::new(xs.upper, xs.lower)).collect();
    let assigned = tracks::assign(&runs, tracks::SAME_LINE).ways;
    // Each bus is one level line, or two if it is split.
    let mut level_lines: Vec<(u32, usize, Reach)> = Vec::with_capacity(buses.len());
    for (index, (bus, &way)) in buses.iter().zip(&assigned).enumerate() {
        let mut add = |track: u32, reach: &dyn Fn(&Sideways) -> Reach| {
            level_lines.extend(bus.iter().map(reach).reduce(Reach::union).map(|reach| (track, index, reach)));
        };
        match way {
            tracks::Way::Track(track) => add(track, &Sideways::reach),
            tracks::Way::Split { upper, x, lower } => {
                add(upper, &|each| Reach::between(each.xs.upper, x));
                add(lower, &|each| Reach::between(x, each.xs.lower));
            }
        }
    }
    level_lines.sort_by_key(|&(track, ..)| track);
    for on_track in level_lines.chunk_by(|a, b| a.0 == b.0) {
        for &(_, index, reach) in on_track {
            let slab = slabs.add(Slab::line(Kind::Track, Rest::Midway, reach), []);
            for each in &buses[index] {
                ways[each.segment] = match (ways[each.segment], assigned[index]) {
                    (Way::Run(upper), tracks::Way::Split { x, .. }) => Way::Split { upper, x, lower: slab },
                    _ => Way::Run(slab),
                };
            }
        }
        slabs.finish_row();
    }
}
