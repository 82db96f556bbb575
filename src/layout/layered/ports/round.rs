//! Leads the hooks and the loops of one node round it.

use rustc_hash::FxHashMap;

use super::claims::{Claim, Claimant, loop_flank};
use super::{Loop, Port, PortKind, Ports};
use crate::layout::layered::graph::{EdgeId, VertexId};
use crate::layout::layered::lanes::{LABEL_GAP, LABEL_MARGIN, LaneGraph};
use crate::layout::route::ring::{Circuit, LOOP_REACH, Ring};
use crate::layout::route::stubs::{self, Face};
use crate::support::geometry::{Point, Rect};

/// How far the first lane is from the node, however short the arrowhead.
const LEAST_CLEARANCE: f64 = 16.0;

#[derive(Clone, Copy)]
enum Traveller {
    /// The index of a claim.
    Hook(usize),
    Loop(EdgeId),
}

/// The claims have their places on their faces. Afterwards those with a hook have its lane, and the loops are drawn.
pub(super) fn lead(lanes: &LaneGraph, node: VertexId, claims: &mut [Claim], ports: &mut Ports) {
    if lanes.loops.of(node).is_empty() && claims.iter().all(|claim| claim.hook.is_none()) {
        return;
    }
    let graph = &lanes.graph;
    let bounds = Rect::around(Point::default(), graph.turn.size(graph.node(node).solid()));
    let label_of = |traveller: Traveller| match traveller {
        Traveller::Loop(edge) => graph.label_size(edge).map(|size| (size, loop_flank(lanes, node, edge))),
        Traveller::Hook(_) => None,
    };
    let mut circuits = circuits(lanes, node, claims);
    // Nothing may pass between a loop and its label, or round the label.
    let key =
        |&(traveller, circuit): &(Traveller, Circuit)| (label_of(traveller).is_some(), circuit.length(bounds) as u64);
    circuits.sort_by_cached_key(key);

    let longest_head = claims.iter().map(|claim| claim.head).fold(0.0, f64::max);
    let clearance =
        lanes.options.stem(longest_head).max(LEAST_CLEARANCE).max(lanes.options.clearance_of(bounds.size()).x);
    let (mut ring, mut room, mut of_trunk) = (Ring::new(bounds, circuits.len()), bounds, FxHashMap::default());
    for (traveller, circuit) in circuits {
        match traveller {
            Traveller::Hook(index) => {
                let (port, front) = (claims[index].port, claims[index].hook.map(|hook| hook.front));
                let mut add = || {
                    let path = ring.add(circuit, clearance, None);
                    let (tip, turn) = (path[0], path[path.len() - 1]);
                    Port { offset: turn.x, kind: PortKind::Hook { tip, y: turn.y }, stem: 0.0, ..port }
                };
                claims[index].port = match port.trunk {
                    Some(trunk) => *of_trunk.entry((trunk, front)).or_insert_with(add),
                    None => add(),
                };
            }
            Traveller::Loop(edge) => {
                let label = label_of(traveller);
                let corners = ring.add(circuit, clearance.max(LOOP_REACH), label.map(|label| label.1));
                let label = label.and_then(|(size, flank)| {
                    let depth = ring.reach(flank)? + graph.edge(edge).thickness / 2.0 + LABEL_GAP + size.width / 2.0;
                    Some(Rect::around(flank.point(circuit.middle_on(flank, bounds)?, depth), size))
                });
                room = label.map_or(room, |label| room.union(label.grown(LABEL_MARGIN)));
                ports.loops.push(Loop { edge, node, corners, label });
            }
        }
    }
    let lanes_out = Face::CLOCKWISE.into_iter().filter_map(|face| Some(face.point(0.0, ring.reach(face)?)));
    ports.surroundings.insert(node, lanes_out.fold(room, |room, point| room.union(Rect::between(point, point))));
}

fn circuits(lanes: &LaneGraph, node: VertexId, claims: &[Claim]) -> Vec<(Traveller, Circuit)> {
    let tip = |claim: &Claim| {
        let (spec, depth) = (lanes.graph.node(node), claim.stub.and_then(|stub| stub.depth));
        (stubs::tip(spec, lanes.graph.turn, claim.face, claim.port.offset, depth), claim.face)
    };
    let (mut circuits, mut loop_ends) = (Vec::new(), Vec::new());
    for (index, claim) in claims.iter().enumerate() {
        if let Claimant::Loop(edge, role) = claim.claimant {
            loop_ends.push(((edge, role), tip(claim)));
        }
        circuits
            .extend(claim.hook.map(|hook| (Traveller::Hook(index), Circuit::hook(tip(claim), hook.flank, hook.front))));
    }
    loop_ends.sort_by_key(|end| end.0);
    for &[((edge, _), source), (_, target)] in loop_ends.as_chunks::<2>().0 {
        circuits.push((Traveller::Loop(edge), Circuit::between(source, target, loop_flank(lanes, node, edge))));
    }
    circuits
}
