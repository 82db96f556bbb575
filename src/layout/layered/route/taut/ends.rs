//! Pulls the lines through their corridors, and settles their free ends.

use rustc_hash::FxHashSet;

use super::corridor::Corridors;
use super::funnel::{self, Gate};
use crate::layout::layered::graph::{DagEdgeId, EdgeEnd, Item, VertexId};
use crate::layout::layered::lanes::{BOTH_ENDS, Ends};
use crate::layout::layered::ports::PortKind;
use crate::layout::layered::ports::facing::{self, Approach};
use crate::layout::layered::ports::rim::Rim;
use crate::layout::layered::position::{LABEL_GAP, PlacedGraph};
use crate::layout::layered::route::sides::Routes;
use crate::layout::layered::route::upright::Lines;
use crate::support::geometry::Point;
use crate::support::index::{Id, IdVec};
use crate::support::threads;

/// A line that starts this far away is as good as upright, and so crosses a rim's base where that suits it best.
const FAR: f64 = 1e7;
/// If the way from the place that faces a line is not free, the port tries these shares of the way to one where it is.
const CONCESSIONS: [f64; 4] = [0.0, 0.3, 0.6, 0.85];
/// A line with less slope than this looks like a mistake. To be upright, its ports may move this share of their reach.
const NEARLY_UPRIGHT: f64 = 0.12;
const UPRIGHT_REACH: f64 = 0.85;
/// A line comes at least this near to its label.
const LABEL_REACH: f64 = 9.0;

/// Edges that share a port.
pub(super) struct Bundle {
    pub end: EdgeEnd,
    pub edges: Vec<DagEdgeId>,
    /// How far they must run as one, to have one arrowhead.
    pub stem: f64,
}

/// The place on its rim that an end would like, and the first and the last that it could take.
#[derive(Clone, Copy, Default)]
struct Wish {
    place: f64,
    point: Point,
    limits: [f64; 2],
}

pub(super) struct LooseEnds<'a> {
    placed: &'a PlacedGraph<'a>,
    routes: &'a Routes,
    gates: Vec<Gate>,
}

impl<'a> LooseEnds<'a> {
    pub fn new(placed: &'a PlacedGraph<'a>, routes: &'a Routes) -> Self {
        Self { placed, routes, gates: Vec::new() }
    }

    /// `None` where the port is not free.
    fn rim(&self, edge: DagEdgeId, end: EdgeEnd) -> Option<Rim> {
        let is_free = self.placed.ports.of_edge[edge][end].kind == PortKind::Free;
        is_free.then(|| self.rim_of(self.placed.lanes.dag.edges[edge].end(end), end))
    }

    fn rim_of(&self, vertex: VertexId, end: EdgeEnd) -> Rim {
        let (lanes, bounds) = (&self.placed.lanes, self.placed.bounds(vertex));
        let node = lanes.node_of[vertex];
        let (extent, half) =
            (self.placed.extents[node], lanes.graph.turn.size(lanes.graph.node(vertex).room()).width / 2.0);
        let open_sides = [
            extent.left <= half && !lanes.is_linked_to_previous(node),
            extent.right <= half && !lanes.linked_to_next[node],
        ];
        Rim {
            shape: lanes.graph.node(vertex).shape,
            turn: lanes.graph.turn,
            bounds,
            outwards: end.onwards(),
            open_sides,
        }
    }

    /// Pulls each line, with its free ends anywhere on the bases of their rims: the path with the fewest bends.
    pub fn pull_loosely(&self, corridors: &Corridors, lines: &mut Lines) {
        self.for_each_line(lines, |own, edge, line| own.pull_one_loosely(edge, corridors, line));
    }

    /// `work` gets room of its own for the gates.
    fn for_each_line(&self, lines: &mut Lines, work: impl Fn(&mut Self, DagEdgeId, &mut Vec<Point>) + Sync) {
        threads::in_pieces(lines.as_mut_slice(), |first, piece| {
            let mut own = Self::new(self.placed, self.routes);
            for (index, line) in (first..).zip(piece).filter(|(_, line)| !line.is_empty()) {
                work(&mut own, DagEdgeId::new(index), line);
            }
        });
    }

    fn pull_one_loosely(&mut self, edge: DagEdgeId, corridors: &Corridors, line: &mut Vec<Point>) {
        let rims = Ends::from_fn(|end| self.rim(edge, end));
        let tips =
            Ends::from_fn(|end| rims[end].map_or(tip(line, end), |rim| Point::new(tip(line, end).x, rim.base())));
        corridors[edge].gates(tips.upper, tips.lower, &mut self.gates);
        let mut far = tips;
        for end in BOTH_ENDS {
            let Some(rim) = rims[end] else { continue };
            let (x, reach) = (rim.bounds.center().x, rim.base_reach());
            let base = Gate { y: rim.base(), left: x - reach, right: x + reach, give: Point::default() };
            self.gates.insert(if end == EdgeEnd::Upper { 0 } else { self.gates.len() }, base);
            far[end] = Point::new(x, rim.base() - end.onwards() * FAR);
        }
        self.pull_past_label(edge, far, line);
        let ends = Ends::from_fn(|end| Point::new(x_at(line, tips[end].y), tips[end].y));
        line.retain(|point| tips.upper.y < point.y && point.y < tips.lower.y);
        line.insert(0, if rims.upper.is_some() { ends.upper } else { tips.upper });
        line.push(if rims.lower.is_some() { ends.lower } else { tips.lower });
    }

    /// The shortest path through the gates that also comes near the label that the edge carries. That may add a gate.
    fn pull_past_label(&mut self, edge: DagEdgeId, ends: Ends<Point>, line: &mut Vec<Point>) {
        funnel::shortest_path(ends.upper, ends.lower, &self.gates, line);
        let (lanes, id) = (&self.placed.lanes, self.placed.lanes.dag.edges[edge].edge);
        let carries = |node| lanes.items[node] == Item::Dummy(edge);
        let Some(label) = self.routes[id].label.filter(|_| lanes.label_nodes[id].is_some_and(carries)) else { return };
        let beside = self
            .gates
            .iter_mut()
            .filter(|gate| (label.y - LABEL_GAP - 1.0..=label.bottom() + LABEL_GAP + 1.0).contains(&gate.y));
        let nearest =
            beside.filter(|gate| gate.right <= label.x).max_by(|a, b| x_at(line, a.y).total_cmp(&x_at(line, b.y)));
        if let Some(gate) = nearest.filter(|gate| x_at(line, gate.y) < label.x - LABEL_REACH) {
            gate.left = gate.left.max(label.x - LABEL_REACH).min(gate.right);
            funnel::shortest_path(ends.upper, ends.lower, &self.gates, line);
        }
    }

    /// Gives each free end its port and pulls the lines from there. Returns the edges that share a port.
    pub fn fasten(&mut self, corridors: &Corridors, lines: &mut Lines) -> Vec<Bundle> {
        let lanes = &self.placed.lanes;
        let mut wishes = IdVec::<DagEdgeId, Ends<Wish>>::filled(Ends::default(), lines.len());
        threads::in_pieces(wishes.as_mut_slice(), |first, piece| {
            let mut own = Self::new(self.placed, self.routes);
            for (edge, wishes) in (first..).map(DagEdgeId::new).zip(piece).filter(|&(edge, _)| !lines[edge].is_empty())
            {
                *wishes = own.wishes(edge, corridors, &lines[edge]);
            }
        });
        for edge in lanes.routed_edges() {
            let last = lines[edge].len() - 1;
            (lines[edge][0], lines[edge][last]) = (wishes[edge].upper.point, wishes[edge].lower.point);
        }
        let mut places = wishes.map(|wishes| Ends::from_fn(|end| wishes[end].place));
        let mut bundles = self.spread(&wishes, lines, &mut places);
        let corners = lines.map(Vec::len);
        self.for_each_line(lines, |own, edge, line| own.pull_from(edge, places[edge], corridors, line, |_| false));
        let has_new_bends =
            lines.entries().any(|(edge, line)| line.len() > corners[edge] && lanes.kin[edge] != Ends::default());
        // Lines that now bend at one corner may have to share a port.
        if has_new_bends {
            let before = places.clone();
            bundles = self.spread(&wishes, lines, &mut places);
            for edge in lanes.routed_edges().filter(|&edge| places[edge] != before[edge]) {
                self.pull_from(edge, places[edge], corridors, &mut lines[edge], |_| false);
            }
        }
        self.restore_shared_corners(&places, corridors, lines);
        bundles
    }

    /// The lines of a trunk bend at the same points. One that cut such a corner alone would cross the others.
    fn restore_shared_corners(&self, places: &IdVec<DagEdgeId, Ends<f64>>, corridors: &Corridors, lines: &mut Lines) {
        let kin = &self.placed.lanes.kin;
        let joins = |edge: DagEdgeId| BOTH_ENDS.into_iter().any(|end| kin[edge][end].is_some_and(|kin| kin.joins));
        let joining = lines.entries().filter(|&(edge, line)| line.len() > 2 && joins(edge));
        let kept: FxHashSet<[u64; 2]> =
            joining.flat_map(|(_, line)| &line[1..line.len() - 1]).map(|corner| corner.key()).collect();
        if !kept.is_empty() {
            self.for_each_line(lines, |own, edge, line| {
                if joins(edge) {
                    own.pull_from(edge, places[edge], corridors, line, |corner| kept.contains(&corner.key()));
                }
            });
        }
    }

    fn pull_from(
        &mut self,
        edge: DagEdgeId,
        places: Ends<f64>,
        corridors: &Corridors,
        line: &mut Vec<Point>,
        must_stay: impl Fn(Point) -> bool,
    ) {
        let tips = Ends::from_fn(|end| self.rim(edge, end).map_or(tip(line, end), |rim| rim.point(places[end])));
        corridors[edge].gates(tips.upper, tips.lower, &mut self.gates);
        self.pull_past_label(edge, tips, line);
        funnel::ease(line, &self.gates, must_stay);
    }

    /// Moves the ports of each rim apart.
    fn spread(
        &self,
        wishes: &IdVec<DagEdgeId, Ends<Wish>>,
        lines: &Lines,
        places: &mut IdVec<DagEdgeId, Ends<f64>>,
    ) -> Vec<Bundle> {
        let lanes = &self.placed.lanes;
        let (mut bundles, mut approaches) = (Vec::new(), Vec::new());
        for vertex in lanes.graph.nodes() {
            for end in BOTH_ENDS.into_iter().filter(|&end| lanes.dag.edges_at(vertex, end).len() > 1) {
                let edges = lanes.dag.edges_at(vertex, end).iter().copied().filter(|&edge| !lines[edge].is_empty());
                let free = edges.clone().filter(|&edge| self.placed.ports.of_edge[edge][end].kind == PortKind::Free);
                approaches.clear();
                approaches.extend(free.filter(|&edge| lanes.spec(edge).visible).map(|edge| Approach {
                    edge,
                    place: wishes[edge][end].place,
                    limits: wishes[edge][end].limits,
                    towards: nth(&lines[edge], end, 1),
                    head: lanes.head(edge, end),
                    thickness: lanes.spec(edge).thickness,
                    kin: lanes.kin[edge][end],
                }));
                approaches.sort_by(|a, b| lanes.compare_at(end, a.edge, b.edge));
                for members in facing::spread(&self.rim_of(vertex, end), &mut approaches) {
                    let head = approaches[members.start].head;
                    let edges = approaches[members].iter().map(|approach| approach.edge).collect();
                    bundles.push(Bundle { end, edges, stem: if head > 0.0 { lanes.options.stem(head) } else { 0.0 } });
                }
                approaches.iter().for_each(|approach| places[approach.edge][end] = approach.place);
                self.bundle_fixed(edges, end, lines, &mut bundles);
            }
        }
        bundles
    }

    /// Of the edges whose ports cannot move, those of one kin that start at one point.
    fn bundle_fixed(
        &self,
        edges: impl Iterator<Item = DagEdgeId>,
        end: EdgeEnd,
        lines: &Lines,
        bundles: &mut Vec<Bundle>,
    ) {
        let (ports, kin) = (&self.placed.ports.of_edge, &self.placed.lanes.kin);
        let fixed = edges.filter(|&edge| ports[edge][end].kind != PortKind::Free);
        let mut keyed: Vec<_> =
            fixed.filter_map(|edge| Some(((kin[edge][end]?.id, tip(&lines[edge], end).x.to_bits()), edge))).collect();
        keyed.sort_unstable();
        for together in keyed.chunk_by(|a, b| a.0 == b.0).filter(|together| together.len() > 1) {
            bundles.push(Bundle { end, edges: together.iter().map(|&(_, edge)| edge).collect(), stem: 0.0 });
        }
    }

    /// The places that face a loosely pulled line, or as near to them as adds no bend.
    fn wishes(&mut self, edge: DagEdgeId, corridors: &Corridors, line: &[Point]) -> Ends<Wish> {
        let rims = Ends::from_fn(|end| self.rim(edge, end));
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
        corridors[edge].gates(top, bottom, &mut self.gates);
        let place = |end: EdgeEnd, share: f64| facing[end] + (loose[end] - facing[end]) * share;
        let point = |end: EdgeEnd, share: f64| rims[end].map_or(tip(line, end), |rim| rim.point(place(end, share)));
        let concession = |end: EdgeEnd| {
            let next = |share: f64| if is_straight { point(end.other(), share) } else { towards[end] };
            CONCESSIONS
                .into_iter()
                .find(|&share| funnel::passes(point(end, share), next(share), &self.gates))
                .unwrap_or(1.0)
        };
        let upper = concession(EdgeEnd::Upper);
        let shares = Ends { upper, lower: if is_straight { upper } else { concession(EdgeEnd::Lower) } };
        let (places, points) =
            (Ends::from_fn(|end| place(end, shares[end])), Ends::from_fn(|end| point(end, shares[end])));
        Ends::from_fn(|end| {
            let Some(rim) = rims[end] else { return Wish { point: points[end], ..Wish::default() } };
            let (wished, next) = (places[end], if is_straight { points[end.other()] } else { nth(line, end, 1) });
            // A neighbour may stand between the line and the side of the node.
            let reachable = |limit: f64| {
                let corner = limit.signum() * rim.base_reach();
                let mut tries = [limit, (limit + corner) / 2.0].into_iter().filter(|_| limit != corner);
                tries.find(|&place| funnel::passes(rim.point(place), next, &self.gates)).unwrap_or(corner)
            };
            let [first, last] = rim.places_for(next).map(reachable);
            Wish { place: wished, point: points[end], limits: [first.min(wished), last.max(wished)] }
        })
    }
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

fn tip(line: &[Point], end: EdgeEnd) -> Point {
    nth(line, end, 0)
}

/// Counted from one end; the last if the line has fewer.
fn nth(line: &[Point], end: EdgeEnd, index: usize) -> Point {
    let index = index.min(line.len() - 1);
    line[if end == EdgeEnd::Upper { index } else { line.len() - 1 - index }]
}

fn x_at(line: &[Point], y: f64) -> f64 {
    let next = line.partition_point(|point| point.y < y).clamp(1, line.len() - 1);
    let (from, to) = (line[next - 1], line[next]);
    if to.y == y || to.y == from.y { to.x } else { from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y) }
}
