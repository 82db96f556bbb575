//! Shares out one face of one node.
//!
//! Ports are numbered from the middle outwards, and the look of the highest priority takes the middle.

use rustc_hash::FxHashMap;

use super::claims::{Claim, Claimant};
use super::{Port, PortKind};
use crate::layout::layered::graph::{DagEdgeId, VertexId};
use crate::layout::layered::lanes::LaneGraph;
use crate::layout::route::stubs::{self, Stub};
use crate::model::settings::EdgeStyle;
use crate::support::geometry::{Point, Rect};
use crate::support::shape::Shape;

const MOST_SPACING: f64 = 24.0;
/// Closer than this, arrowheads cover each other.
const LEAST_SPACING: f64 = 7.5;
/// The most that the two ends of a self-loop lie apart.
const LOOP_HEIGHT: f64 = 20.0;
/// Fewer edges than this keep their own ports even on a narrow node.
const LEAST_CROWD: usize = 4;
/// The share of its width on which a round or pointed shape takes upright edges.
const ROUND_SHARE: f64 = 0.7;

/// Gives each of the claims on one face its port. They come in their order along it.
pub(super) fn share_out(lanes: &LaneGraph, node: VertexId, claims: &mut [Claim]) {
    let (spec, face) = (lanes.graph.node(node), claims[0].face);
    let is_plain = |claim: &Claim| {
        let is_edge = matches!(claim.claimant, Claimant::Edge(..));
        is_edge && claim.stub.is_none() && !claim.kin.is_some_and(|kin| kin.shares_port)
    };
    let kind =
        if lanes.options.has_taut_edges() && claims.iter().all(is_plain) { PortKind::Free } else { PortKind::Fixed };
    let length = face.length_of(Rect::around(Point::default(), lanes.graph.node_size(node)));
    let usable = if spec.shape == Shape::Box || face.is_flank() { 1.0 } else { ROUND_SHARE };
    let whole = Stub { face, place: 0.0, span: length * usable, depth: None, is_point: false };
    // Those that name a port take part too, so that the others stand on the right side of them.
    spread(lanes, claims, whole, kind);
    if claims.iter().all(|claim| claim.stub.is_none()) {
        return;
    }
    claims.sort_by_key(|claim| {
        claim.stub.map(|stub| [stub.place, stub.span, stub.depth.unwrap_or(0.0)].map(f64::to_bits))
    });
    let (free, asking) = claims.split_at_mut(claims.partition_point(|claim| claim.stub.is_none()));
    for rivals in asking.chunk_by_mut(|a, b| a.stub == b.stub) {
        let Some(stub) = rivals[0].stub else { continue };
        spread(lanes, rivals, stub, PortKind::Cell { y: 0.0 });
        for claim in rivals {
            let tip = stubs::tip(spec, lanes.graph.turn, face, claim.port.offset, stub.depth);
            claim.port.kind = PortKind::Cell { y: tip.y };
        }
    }
    give_way(free, asking, length / 2.0);
}

/// Moves the ports that may lie anywhere off those that may not, towards the middle between two of these.
fn give_way(free: &mut [Claim], asking: &[Claim], reach: f64) {
    let mut taken: Vec<f64> = asking.iter().map(|claim| claim.port.offset).chain([-reach, reach]).collect();
    taken.sort_by(f64::total_cmp);
    for port in free.iter_mut().map(|claim| &mut claim.port) {
        let next = taken.partition_point(|&place| place <= port.offset).clamp(1, taken.len() - 1);
        let (low, high) = (taken[next - 1], taken[next]);
        let room = LEAST_SPACING.ceil().min((high - low) / 2.0);
        port.offset = port.offset.max(low + room).min(high - room);
    }
}

/// Spreads the claims over a stretch. Where it is too short for that, like edges share a port.
fn spread(lanes: &LaneGraph, claims: &mut [Claim], stretch: Stub, kind: PortKind) {
    let style = lanes.options.edge_style;
    let are_many = claims.len() >= LEAST_CROWD || kind != PortKind::Fixed;
    let is_short = spacing(stretch.span, (claims.len() - 1) as f64 / 2.0) < LEAST_SPACING;
    let is_crowded = kind != PortKind::Free && (stretch.is_point || are_many && is_short);
    let joins = |claim: &Claim| claim.kin.filter(|kin| kin.shares_port || is_crowded).map(|kin| (kin.id, claim.hook));
    let leader = leader(claims);
    if style == EdgeStyle::Orthogonal && claims.iter().any(|claim| joins(claim).is_some()) {
        join_kin(claims, leader, joins);
    } else {
        join_neighbors(claims, joins);
    }
    let leader = claims[leader];
    let outranks = claims.iter().any(|claim| claim.priority < leader.priority);
    let last = claims.iter().map(|claim| claim.number).max().unwrap_or(0);
    let middle = if outranks { leader.number as f64 } else { last as f64 / 2.0 };
    let spacing = match claims.iter().all(|claim| matches!(claim.claimant, Claimant::Loop(..))) {
        true => (stretch.span / claims.len() as f64).min(LOOP_HEIGHT),
        false => spacing(stretch.span, middle.max(last as f64 - middle)),
    };
    // The first edge of each port, and how many it has.
    let is_any_shared = last + 1 < claims.len() || claims.iter().any(|claim| claim.edge_count > 1);
    let mut users: Vec<(Option<DagEdgeId>, u32)> = vec![(None, 0); if is_any_shared { last + 1 } else { 0 }];
    for claim in claims.iter().filter(|_| is_any_shared) {
        if let Claimant::Edge(edge, _) = claim.claimant {
            let (first, count) = users[claim.number];
            users[claim.number] = (first.or(Some(edge)), count + claim.edge_count);
        }
    }
    for claim in claims {
        let trunk = users.get(claim.number).and_then(|&(first, count)| first.filter(|_| count > 1));
        let is_square = claim.stub.is_some() || (kind == PortKind::Fixed && trunk.is_some() && claim.head > 0.0);
        let has_stem = is_square && style != EdgeStyle::Orthogonal && matches!(claim.claimant, Claimant::Edge(..));
        claim.port = Port {
            offset: stretch.place + (claim.number as f64 - middle) * spacing,
            kind,
            trunk,
            leads: outranks && claim.number == leader.number,
            stem: if has_stem { lanes.options.stem(claim.head) } else { 0.0 },
        };
    }
}

/// The middle one of the claims with the highest priority.
fn leader(claims: &[Claim]) -> usize {
    let highest = claims.iter().map(|claim| claim.priority).max().unwrap_or(0);
    let leading = || (0..claims.len()).filter(|&index| claims[index].priority == highest);
    leading().nth(leading().count() / 2).unwrap_or(0)
}

/// Claims for which `joins` gives the same may share a port.
fn join_neighbors<K: PartialEq>(claims: &mut [Claim], joins: impl Fn(&Claim) -> Option<K>) {
    claims[0].number = 0;
    for index in 1..claims.len() {
        let shares = joins(&claims[index]).is_some_and(|own| Some(own) == joins(&claims[index - 1]));
        claims[index].number = claims[index - 1].number + usize::from(!shares);
    }
}

/// All of the leader's kin join it; the others join only on their own side of it.
fn join_kin<K: Eq + std::hash::Hash>(claims: &mut [Claim], leader: usize, joins: impl Fn(&Claim) -> Option<K>) {
    let (mut port_of_kin, mut count, leading) = (FxHashMap::default(), 0, joins(&claims[leader]));
    let follows_leader = |claim: &Claim| leading.is_some() && joins(claim) == leading;
    let mut leading_port = 0;
    for (index, claim) in claims.iter_mut().enumerate() {
        if index == leader {
            port_of_kin.clear();
            leading_port = count;
        } else if follows_leader(claim) {
            continue;
        }
        claim.number = joins(claim).map_or(count, |kin| *port_of_kin.entry(kin).or_insert(count));
        count += usize::from(claim.number == count);
    }
    claims.iter_mut().filter(|claim| follows_leader(claim)).for_each(|claim| claim.number = leading_port);
}

/// The distance between ports, where the outermost is `reach` ports from the middle.
fn spacing(width: f64, reach: f64) -> f64 {
    let spacing = (width / (2.0 * reach + 1.5)).min(MOST_SPACING);
    // Whole offsets let an edge be exactly upright.
    if spacing >= 4.0 { (spacing / 2.0).floor() * 2.0 } else { spacing }
}
