//! Gives each free end its port: where the outline faces its line, or as near as the other ends there allow.

use super::pull::{Puller, nth, tip, tip_mut};
use crate::layout::layered::graph::{DagEdgeId, EdgeEnd, VertexId};
use crate::layout::layered::lanes::{BOTH_ENDS, Ends, role_of_end};
use crate::layout::layered::ports::PortKind;
use crate::layout::layered::ports::facing::{self, Approach};
use crate::layout::layered::ports::rim::Rim;
use crate::layout::layered::route::leads::Leads;
use crate::layout::layered::route::upright::Lines;
use crate::layout::route::funnel;
use crate::support::geometry::Point;
use crate::support::index::{Id, IdVec};
use crate::support::threads;

/// If the way from the place that faces a line is not free, the port tries these shares of the way to one where it is.
const CONCESSIONS: [f64; 4] = [0.0, 0.3, 0.6, 0.85];
/// A line with less slope than this looks like a mistake. To be upright, its ports may move this share of their reach.
const NEARLY_UPRIGHT: f64 = 0.12;
const UPRIGHT_REACH: f64 = 0.85;
/// The stem of a shared arrowhead takes at most this share of the height of the shortest line that it serves.
const MOST_STEM: f64 = 0.4;

/// Lines that start at one point, at a port that they share.
pub(super) struct Bundle {
    pub end: EdgeEnd,
    pub edges: Vec<DagEdgeId>,
}

/// The place on its rim that an end would like, and the first and the last that it could take.
#[derive(Clone, Copy, Default)]
struct Wish {
    place: f64,
    point: Point,
    /// The next point of its line.
    towards: Point,
    limits: [f64; 2],
}

type Wishes = IdVec<DagEdgeId, Ends<Wish>>;

/// Moves the free ends of loosely pulled lines to their ports, and pulls the lines from there. Returns the bundles, those
/// at fixed ports included.
pub(super) fn fasten(puller: &Puller, lines: &mut Lines, leads: &mut Leads) -> Vec<Bundle> {
    let (lanes, ports) = (&puller.placed.lanes, &puller.placed.ports);
    let mut all = Wishes::filled(Ends::default(), lines.len());
    threads::in_pieces(all.as_mut_slice(), |first, piece| {
        let mut own = puller.twin();
        for (edge, slot) in (first..).map(DagEdgeId::new).zip(piece).filter(|&(edge, _)| !lines[edge].is_empty()) {
            *slot = wishes(&mut own, puller.rims(edge), edge, &lines[edge]);
        }
    });
    for edge in lanes.routed_edges() {
        BOTH_ENDS.into_iter().for_each(|end| *tip_mut(&mut lines[edge], end) = all[edge][end].point);
    }
    let (mut bundles, mut approaches) = (Vec::new(), Vec::new());
    for (vertex, end) in lanes.graph.nodes().flat_map(|vertex| BOTH_ENDS.map(|end| (vertex, end))) {
        if lanes.dag.edges_at(vertex, end).len() < 2 {
            continue;
        }
        list_approaches(puller, (vertex, end), &all, &mut approaches);
        let rim = puller.rim_of(vertex, end);
        let shared = facing::spread(&rim, &mut approaches);
        approaches.iter().for_each(|each| *tip_mut(&mut lines[each.edge], end) = rim.point(each.place));
        for members in shared.into_iter().map(|members| &approaches[members]) {
            add_stem(puller, members, end, lines, leads);
            bundles.push(Bundle { end, edges: members.iter().map(|member| member.edge).collect() });
        }
    }
    let fixed =
        ports.shared(lanes).into_iter().filter(|(end, edges)| ports.of_edge[edges[0]][*end].kind != PortKind::Free);
    bundles.extend(fixed.map(|(end, edges)| Bundle { end, edges }));
    puller.for_each_line(lines, Puller::pull);
    bundles
}

/// The visible free ends on one rim, from left to right.
fn list_approaches(
    puller: &Puller,
    (vertex, end): (VertexId, EdgeEnd),
    wishes: &Wishes,
    approaches: &mut Vec<Approach>,
) {
    let (lanes, graph) = (&puller.placed.lanes, &puller.placed.lanes.graph);
    let edges = lanes.dag.edges_at(vertex, end).iter().copied().filter(|&edge| !lanes.paths.of(edge).is_empty());
    let free =
        edges.filter(|&edge| puller.placed.ports.of_edge[edge][end].kind == PortKind::Free && lanes.spec(edge).visible);
    approaches.clear();
    approaches.extend(free.map(|edge| {
        let (spec, Wish { place, limits, towards, .. }) = (lanes.spec(edge), wishes[edge][end]);
        let label = role_of_end(graph, &lanes.dag, edge, end).and_then(|role| role.pick(spec.end_labels));
        let breadth = spec.thickness + label.map_or(0.0, |size| graph.turn.size(size).width);
        Approach { edge, place, limits, towards, head: lanes.head(edge, end), breadth, kin: lanes.kin[edge][end] }
    }));
    approaches.sort_by(|a, b| lanes.compare_at(end, a.edge, b.edge));
}

/// Lets lines that share a port run as one for the length of their arrowhead, the way that the middle one goes.
fn add_stem(puller: &Puller, members: &[Approach], end: EdgeEnd, lines: &mut Lines, leads: &mut Leads) {
    let middle = &members[(members.len() - 1) / 2];
    let port = tip(&lines[middle.edge], end);
    let rise = (middle.towards.y - port.y) * end.onwards();
    let heights = members.iter().map(|each| (tip(&lines[each.edge], end.other()).y - port.y) * end.onwards());
    let length = puller.placed.lanes.options.stem(middle.head);
    let share = (length / port.distance(middle.towards)).min(MOST_STEM * heights.fold(f64::INFINITY, f64::min) / rise);
    if middle.head > 0.0 && rise > 0.0 && share > 0.0 {
        for each in members {
            *tip_mut(&mut lines[each.edge], end) = port.towards(middle.towards, share);
            leads[each.edge][end] = vec![port];
        }
    }
}

/// The places that face a loosely pulled line, or as near to them as adds no bend.
fn wishes(puller: &mut Puller, rims: Ends<Option<Rim>>, edge: DagEdgeId, line: &[Point]) -> Ends<Wish> {
    let is_straight = line.len() == 2;
    let middle_of = |end: EdgeEnd| rims[end].map_or(tip(line, end), |rim| rim.bounds.center());
    // Two wide nodes that overlap in x aim at one x, and so get an upright edge.
    let between = (middle_of(EdgeEnd::Upper).x + middle_of(EdgeEnd::Lower).x) / 2.0;
    let aim_at = |end: EdgeEnd, x: f64| rims[end].map_or(tip(line, end), |rim| rim.aim(x));
    let aims = Ends::from_fn(|end| {
        aim_at(end, if is_straight { aim_at(end.other(), aim_at(end, between).x).x } else { nth(line, end, 1).x })
    });
    let aims = if is_straight { Ends { lower: aim_at(EdgeEnd::Lower, aims.upper.x), ..aims } } else { aims };
    let aims = if is_straight { upright_if_nearly(aims, &rims) } else { aims };
    let towards = Ends::from_fn(|end| if is_straight { aims[end.other()] } else { nth(line, end, 1) });
    let facing = Ends::from_fn(|end| rims[end].map_or(0.0, |rim| rim.place_facing(aims[end], towards[end])));
    let loose = Ends::from_fn(|end| tip(line, end).x - middle_of(end).x);

    let (top, bottom) = (middle_of(EdgeEnd::Upper), middle_of(EdgeEnd::Lower));
    puller.corridors[edge].gates(top, bottom, &mut puller.gates);
    let place = |end: EdgeEnd, share: f64| facing[end] + (loose[end] - facing[end]) * share;
    let point = |end: EdgeEnd, share: f64| rims[end].map_or(tip(line, end), |rim| rim.point(place(end, share)));
    let concession = |end: EdgeEnd| {
        let next = |share: f64| if is_straight { point(end.other(), share) } else { towards[end] };
        CONCESSIONS
            .into_iter()
            .find(|&share| funnel::passes(point(end, share), next(share), &puller.gates))
            .unwrap_or(1.0)
    };
    let upper = concession(EdgeEnd::Upper);
    let shares = Ends { upper, lower: if is_straight { upper } else { concession(EdgeEnd::Lower) } };
    let (places, points) = (Ends::from_fn(|end| place(end, shares[end])), Ends::from_fn(|end| point(end, shares[end])));
    Ends::from_fn(|end| {
        let Some(rim) = rims[end] else { return Wish { point: points[end], ..Wish::default() } };
        let (wished, next) = (places[end], if is_straight { points[end.other()] } else { nth(line, end, 1) });
        // A neighbour may stand between the line and the side of the node.
        let reachable = |limit: f64| {
            let corner = limit.signum() * rim.base_reach();
            let mut tries = [limit, (limit + corner) / 2.0].into_iter().filter(|_| limit != corner);
            tries.find(|&place| funnel::passes(rim.point(place), next, &puller.gates)).unwrap_or(corner)
        };
        let [first, last] = rim.places_for(next).map(reachable);
        Wish { place: wished, point: points[end], towards: next, limits: [first.min(wished), last.max(wished)] }
    })
}

/// Moves the aims of a straight line over each other, if it is nearly upright and both rims allow that.
fn upright_if_nearly(aims: Ends<Point>, rims: &Ends<Option<Rim>>) -> Ends<Point> {
    let is_nearly = (aims.lower.x - aims.upper.x).abs() < NEARLY_UPRIGHT * (aims.lower.y - aims.upper.y);
    let allows = |end: EdgeEnd, x: f64| {
        rims[end].map_or(aims[end].x == x, |rim| (x - rim.bounds.center().x).abs() <= rim.base_reach() * UPRIGHT_REACH)
    };
    let xs = [(aims.upper.x + aims.lower.x) / 2.0, aims.upper.x, aims.lower.x];
    let x = xs.into_iter().find(|&x| is_nearly && BOTH_ENDS.iter().all(|&end| allows(end, x)));
    x.map_or(aims, |x| Ends::from_fn(|end| Point::new(x, aims[end].y)))
}
