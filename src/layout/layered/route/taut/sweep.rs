//! Sweeps down the picture, and at the height of each wall's corner gives a window to the lines beside that wall.

use super::corridor::{Bound, Corridors, Leeway, Window};
use super::walls::{Wall, Walls};
use crate::layout::layered::graph::{DagEdgeId, EdgeEnd, LayerNode};
use crate::layout::layered::lanes::{BOTH_ENDS, Ends};
use crate::layout::layered::ports::PortKind;
use crate::layout::layered::position::PlacedGraph;
use crate::layout::layered::route::upright::{self, Lines};
use crate::layout::route::funnel::Give;
use crate::model::settings::EdgeStyle;
use crate::support::geometry::Point;
use crate::support::index::{Id, IdVec};

/// Two lines need this much between their middles, at a right angle, to be seen as two.
const APART: f64 = 6.0;
/// A curve may take this share of the spare room between its line and one that runs beside it.
const LEEWAY_SHARE: f64 = 0.6;
const LEAST_LEEWAY: f64 = 1.5;
const MOST_LEEWAY: f64 = 40.0;
/// Lines that meet at an angle with a greater tangent than this cross, and do not run beside each other.
const BESIDE: f64 = 0.35;

pub(super) struct Sweep<'a> {
    placed: &'a PlacedGraph<'a>,
    walls: &'a Walls<'a>,
    /// The heights of all corners.
    stops: Vec<f64>,
    /// The heights between which each line gets windows. A free end reaches to the middle of its node.
    spans: IdVec<DagEdgeId, Ends<f64>>,
    by_start: Vec<DagEdgeId>,
    /// The heights at which each line is just clear of its own nodes.
    clear_of_nodes: IdVec<DagEdgeId, Ends<f64>>,
    /// The height to which each line may share a lane with the kin at each of its ends.
    trunk_ends: IdVec<DagEdgeId, Ends<f64>>,
    pub corridors: Corridors,
}

/// A line at the height of the sweep.
#[derive(Clone, Copy)]
struct Passing {
    edge: DagEdgeId,
    /// Its last point that is not below the sweep.
    point: usize,
    x: f64,
    /// How x changes with y, above and below.
    slopes: Ends<f64>,
    /// The lines of a trunk have one lane.
    lane: usize,
}

/// What lies left of a lane, summed from the first.
#[derive(Clone, Copy, Default)]
struct Sums {
    width: f64,
    /// The drops of the lanes that go on to the left and to the right; above the sweep and below it.
    drops: Ends<[f64; 2]>,
}

/// A wall at the height of the sweep.
#[derive(Clone, Copy)]
struct Standing<'a> {
    wall: &'a Wall,
    /// The furthest that the clearance of this wall or one before it reaches right, and of one after it left.
    reach_right: f64,
    reach_left: f64,
    /// The first lane right of the wall, and the number of lanes left of it.
    lane_after: usize,
    lanes_before: usize,
}

impl<'a> Sweep<'a> {
    pub fn new(placed: &'a PlacedGraph<'a>, walls: &'a Walls<'a>, lines: &Lines) -> Self {
        let lanes = &placed.lanes;
        let mut stops: Vec<f64> = walls.all.iter().flat_map(|wall| [wall.top, wall.bottom]).collect();
        stops.sort_unstable_by(f64::total_cmp);
        stops.dedup();
        let mut spans = IdVec::filled(Ends::default(), lines.len());
        let mut clear_of_nodes = spans.clone();
        for edge in lanes.routed_edges() {
            let tips = Ends { upper: lines[edge][0].y, lower: lines[edge][lines[edge].len() - 1].y };
            for end in BOTH_ENDS {
                let node = lanes.node_of[lanes.dag.edges[edge].end(end)];
                let (middle, reach) =
                    (placed.center(node).y, placed.extents[node].height / 2.0 + lanes.options.clearance().y + 1.0);
                spans[edge][end] =
                    if placed.ports.of_edge[edge][end].kind == PortKind::Free { middle } else { tips[end] };
                clear_of_nodes[edge][end] = middle + end.onwards() * reach;
            }
        }
        let mut by_start: Vec<DagEdgeId> = lanes.routed_edges().collect();
        by_start.sort_by(|&a, &b| spans[a].upper.total_cmp(&spans[b].upper));
        let mut trunk_ends = clear_of_nodes.clone();
        for (edge, end) in lanes.routed_edges().flat_map(|edge| BOTH_ENDS.map(|end| (edge, end))) {
            let joins = |end: EdgeEnd| lanes.kin[edge][end].is_some_and(|kin| kin.joins);
            if joins(end) {
                let own = clear_of_nodes[edge];
                let wanted = (clear_of_neighbors(placed, edge, end) - own[end]) * end.onwards();
                // The trunks of the two ends must not meet.
                let most = (own.lower - own.upper) / if joins(end.other()) { 2.0 } else { 1.0 } - 1.0;
                trunk_ends[edge][end] += end.onwards() * wanted.min(most).max(0.0);
            }
        }
        for (edge, hub) in lanes.routed_edges().filter_map(|edge| Some((edge, lanes.hub(edge)?))) {
            trunk_ends[edge][hub] = last_fork(placed, edge, hub).unwrap_or(trunk_ends[edge][hub]);
        }
        let corridors = Corridors::filled(Default::default(), lines.len());
        Self { placed, walls, stops, spans, by_start, clear_of_nodes, trunk_ends, corridors }
    }

    /// Renews the corridors, for lines that pass the walls as these do.
    pub fn run(&mut self, lines: &Lines) {
        self.corridors.iter_mut().for_each(|corridor| corridor.clear());
        let (mut passing, mut standing, mut sums) = (Vec::<Passing>::new(), Vec::<Standing>::new(), Vec::<Sums>::new());
        let (mut next_line, mut walls) = (0, self.walls.all.iter().peekable());
        let is_curved = self.placed.lanes.options.edge_style == EdgeStyle::Spline;
        for stop in 0..self.stops.len() {
            let y = self.stops[stop];
            while let Some(&edge) = self.by_start.get(next_line).filter(|&&edge| self.spans[edge].upper < y) {
                passing.push(Passing { edge, point: 0, x: 0.0, slopes: Ends::default(), lane: 0 });
                next_line += 1;
            }
            passing.retain(|line| self.spans[line.edge].lower > y);
            passing.iter_mut().for_each(|line| line.advance(&lines[line.edge], y));
            passing.sort_by(|a, b| a.x.total_cmp(&b.x));

            standing.retain(|each| each.wall.bottom >= y);
            while let Some(wall) = walls.next_if(|wall| wall.top <= y) {
                standing.push(Standing { wall, reach_right: 0.0, reach_left: 0.0, lane_after: 0, lanes_before: 0 });
            }
            if passing.is_empty() {
                continue;
            }
            standing.sort_by(|a, b| a.middle().total_cmp(&b.middle()));
            self.number_lanes(y, &mut passing, &mut sums);
            survey(&mut standing, &passing);
            if is_curved {
                self.note_leeways(y, &passing);
            }
            let mut walls_on_left = 0;
            let [before, after] = [stop.wrapping_sub(1), stop + 1].map(|other| self.stops.get(other).copied());
            for line in &passing {
                walls_on_left += standing[walls_on_left..].iter().take_while(|each| each.middle() < line.x).count();
                // A curve may swing out, and so must know the walls beside its ends too.
                let span = self.spans[line.edge];
                let is_wanted =
                    is_curved && (before.is_none_or(|y| y <= span.upper) || after.is_none_or(|y| y >= span.lower));
                let window = self.window(y, line, standing.split_at(walls_on_left), &sums, is_wanted);
                self.corridors[line.edge].windows.extend(window);
            }
        }
    }

    fn number_lanes(&self, y: f64, passing: &mut [Passing], sums: &mut Vec<Sums>) {
        let lanes = &self.placed.lanes;
        let (raster, usual_width) = (f64::from(lanes.options.bend_raster), lanes.options.lane_at_corner());
        sums.clear();
        sums.extend([Sums::default(); 2]);
        for index in 0..passing.len() {
            let (line, mut width) = (passing[index], usual_width);
            if index > 0 && !self.share_lane(y, passing[index - 1].edge, line.edge) {
                let previous = passing[index - 1].edge;
                width = width.min(self.port_spacing(y, previous, line.edge));
                let thickness = (lanes.spec(previous).thickness + lanes.spec(line.edge).thickness) / 2.0;
                width += (thickness - 2.0).max(0.0);
                let width = if raster > 1.0 { (width / raster).ceil() * raster } else { width };
                let count = sums.len();
                sums[count - 1].width = sums[count - 2].width + width;
                sums.push(sums[count - 1]);
            }
            let lane = sums.len() - 2;
            passing[index].lane = lane;
            for end in BOTH_ENDS.into_iter().filter(|&end| raster <= 1.0 && line.slopes[end].abs() > 1.0) {
                let (way, drop) = line.drop(end, width);
                let sum = sums[lane].drops[end][way] + drop;
                sums[lane + 1].drops[end][way] = sums[lane + 1].drops[end][way].max(sum);
            }
        }
    }

    fn note_leeways(&mut self, y: f64, passing: &[Passing]) {
        let between = |a: &Passing, b: &Passing| {
            let on_side = |end: EdgeEnd| {
                let (own, other) = (a.slopes[end], b.slopes[end]);
                let spare = || (b.x - a.x) - APART * (1.0 + own * own).sqrt();
                if (own - other).abs() < BESIDE * (1.0 + own * other) { spare() * LEEWAY_SHARE } else { MOST_LEEWAY }
            };
            on_side(EdgeEnd::Upper).min(on_side(EdgeEnd::Lower)).clamp(LEAST_LEEWAY, MOST_LEEWAY) as f32
        };
        let mut lanes = passing.chunk_by(|a, b| a.lane == b.lane).peekable();
        let mut to_left = MOST_LEEWAY as f32;
        while let Some(lane) = lanes.next() {
            let to_right = lanes.peek().map_or(MOST_LEEWAY as f32, |next| between(&lane[lane.len() - 1], &next[0]));
            lane.iter().for_each(|line| self.corridors[line.edge].note(Leeway { y, sides: [to_left, to_right] }));
            to_left = to_right;
        }
    }

    /// Whether two neighbouring lines run in one trunk here.
    fn share_lane(&self, y: f64, a: DagEdgeId, b: DagEdgeId) -> bool {
        let kin = &self.placed.lanes.kin;
        BOTH_ENDS.into_iter().any(|end| {
            let is_within = |edge: DagEdgeId| (self.trunk_ends[edge][end] - y) * end.onwards() >= 0.0;
            kin[a][end].is_some_and(|own| own.joins && Some(own) == kin[b][end]) && is_within(a) && is_within(b)
        })
    }

    /// Two lines that have just left one node need be no further apart than their ports can be. Infinite for others.
    fn port_spacing(&self, y: f64, a: DagEdgeId, b: DagEdgeId) -> f64 {
        let (lanes, edges) = (&self.placed.lanes, &self.placed.lanes.dag.edges);
        let is_at_node = |&end: &EdgeEnd| {
            edges[a].end(end) == edges[b].end(end) && (self.clear_of_nodes[a][end] - y) * end.onwards() >= 0.0
        };
        BOTH_ENDS.into_iter().find(is_at_node).map_or(f64::INFINITY, |end| {
            let node = lanes.node_of[edges[a].end(end)];
            let extent = self.placed.extents[node];
            ((extent.left + extent.right) / lanes.segments_at(node, end).len() as f64).min(APART)
        })
    }

    /// `None` unless it `is_wanted`, or the wall on one side of the line has a corner here.
    fn window(
        &self,
        y: f64,
        line: &Passing,
        (on_left, on_right): (&[Standing], &[Standing]),
        sums: &[Sums],
        is_wanted: bool,
    ) -> Option<Window> {
        let left = self.nearest(line, on_left.iter().rev(), 1.0, |each| each.reach_right);
        let right = self.nearest(line, on_right.iter(), -1.0, |each| each.reach_left);
        if !is_wanted && ![left, right].iter().flatten().any(|each| each.wall.top == y || each.wall.bottom == y) {
            return None;
        }
        let lane = line.lane;
        let first = left.map_or(0, |each| each.lane_after).min(lane);
        let last = right.map_or(sums.len() - 1, |each| each.lanes_before).max(lane + 1) - 1;
        let (low, high) = (
            left.map_or(f64::NEG_INFINITY, |each| each.face(1.0)),
            right.map_or(f64::INFINITY, |each| each.face(-1.0)),
        );
        let squeeze = ((high - low) / (sums[last].width - sums[first].width)).clamp(0.0, 1.0);
        let squeeze = if squeeze.is_nan() { 0.0 } else { squeeze };
        let bound = |each: &Standing, inwards: f64, nearer: std::ops::Range<usize>, lanes: f64| {
            let wall = each.wall;
            let corner =
                [(wall.top, EdgeEnd::Upper), (wall.bottom, EdgeEnd::Lower)].into_iter().find(|corner| corner.0 == y);
            let (mut give, mut drop) = (wall.give.sideways(), 0.0);
            if let Some((_, end)) = corner {
                give = wall.give;
                let (way, own) = line.drop(end, 0.0);
                if own > 0.0 && (way == 0) == (inwards > 0.0) {
                    drop = -end.onwards() * (sums[nearer.end].drops[end][way] - sums[nearer.start].drops[end][way]);
                }
            }
            let (x, lanes) = (each.face(inwards) + inwards * lanes * squeeze, (lanes * squeeze) as f32);
            Bound { x, lanes, give: if lanes > 0.0 { Give::TO_LANE } else { give }, drop: drop as f32 }
        };
        let own = sums[lane].width;
        let mut window = Window {
            y,
            left: left.map_or(Bound::none(low), |each| bound(each, 1.0, first..lane, own - sums[first].width)),
            right: right
                .map_or(Bound::none(high), |each| bound(each, -1.0, lane + 1..last + 1, sums[last].width - own)),
        };
        self.make_passable(&mut window, line.x);
        Some(window)
    }

    /// Of the walls on one side that a line may not pass, the one whose clearance comes nearest.
    fn nearest<'s>(
        &self,
        line: &Passing,
        walls: impl Iterator<Item = &'s Standing<'s>>,
        inwards: f64,
        reach: impl Fn(&Standing) -> f64,
    ) -> Option<&'s Standing<'s>> {
        let mut nearest: Option<&Standing> = None;
        for each in walls {
            let is_nearer = |x: f64| nearest.is_none_or(|known| (x - known.face(inwards)) * inwards > 0.0);
            if !is_nearer(reach(each)) {
                break;
            }
            if is_nearer(each.face(inwards)) && !self.walls.lets_pass(each.wall, line.edge) {
                nearest = Some(each);
            }
        }
        nearest
    }

    /// Puts the bounds on the raster. Where the walls are too close for their clearances, the line stays at `x`.
    fn make_passable(&self, window: &mut Window, x: f64) {
        let raster = f64::from(self.placed.lanes.options.bend_raster);
        let snapped = [(window.left.x / raster).ceil() * raster, (window.right.x / raster).floor() * raster];
        if raster > 1.0 && snapped[0] <= snapped[1] {
            [window.left.x, window.right.x] = snapped;
        } else if window.left.x > window.right.x {
            let x = x.clamp(window.right.x, window.left.x);
            for bound in [&mut window.left, &mut window.right] {
                *bound = Bound { x, give: Give::NONE, ..*bound };
            }
        }
    }
}

/// The height at which a line is clear of the two neighbours of its node. A crowd that came round the corner of a tall one
/// in a lane each would swing far past the node.
fn clear_of_neighbors(placed: &PlacedGraph, edge: DagEdgeId, end: EdgeEnd) -> f64 {
    let (lanes, vertex) = (&placed.lanes, placed.lanes.dag.edges[edge].end(end));
    let (own, layer) = (lanes.node_of[vertex].index(), lanes.numbers(lanes.layer_of[vertex]));
    let nodes = (own.saturating_sub(1).max(layer.start)..(own + 2).min(layer.end)).map(LayerNode::new);
    let reach = |node: LayerNode| placed.center(node).y * end.onwards() + placed.extents[node].height / 2.0;
    let furthest = nodes.filter(|&node| !lanes.is_dummy(node)).map(reach).fold(f64::NEG_INFINITY, f64::max);
    end.onwards() * (furthest + lanes.options.clearance().y + 1.0)
}

/// The height at which an edge leaves the last dummy that it shares with others, seen from their hub.
fn last_fork(placed: &PlacedGraph, edge: DagEdgeId, hub: EdgeEnd) -> Option<f64> {
    let (lanes, path) = (&placed.lanes, placed.lanes.paths.of(edge));
    let mut shared = path.iter().map(|&id| &lanes.segments[id]).filter(|segment| segment.edge_count > 1);
    let fork = if hub == EdgeEnd::Upper { shared.next_back() } else { shared.next() }?.nodes[hub.other()];
    // All but one of the segments that meet at a dummy slant, and they do so in one channel.
    lanes.segments_at(fork, hub).iter().find_map(|&segment| Some(upright::slant(placed, segment)?[hub]))
}

impl Passing {
    /// Beyond its ends a line counts as upright.
    fn advance(&mut self, points: &[Point], y: f64) {
        while points.get(self.point + 1).is_some_and(|next| next.y <= y) {
            self.point += 1;
        }
        let slope = |a: Point, b: Point| if b.y > a.y { (b.x - a.x) / (b.y - a.y) } else { 0.0 };
        let from = points[self.point];
        let below = points.get(self.point + 1).filter(|_| from.y <= y).map_or(0.0, |&to| slope(from, to));
        let above = if from.y == y && self.point > 0 { slope(points[self.point - 1], from) } else { below };
        (self.x, self.slopes) = (from.x + below * (y - from.y), Ends { upper: above, lower: below });
    }

    /// Whether the line goes on to the left (0) or the right (1) above or below the sweep, and how much height it needs
    /// there from a parallel line that is `lane` beside it.
    fn drop(&self, side: EdgeEnd, lane: f64) -> (usize, f64) {
        let run = -side.onwards() * self.slopes[side];
        let needed = if run.abs() > 1.0 { APART - lane / run.abs() } else { 0.0 };
        (usize::from(run > 0.0), needed.max(0.0))
    }
}

impl Standing<'_> {
    fn middle(&self) -> f64 {
        (self.wall.left + self.wall.right) / 2.0
    }

    /// The x of its clearance on the right (1) or on the left (-1).
    fn face(&self, side: f64) -> f64 {
        if side > 0.0 { self.wall.right + self.wall.clearance.x } else { self.wall.left - self.wall.clearance.x }
    }
}

/// Tells each wall about its neighbours, and about the lanes on its sides.
fn survey(standing: &mut [Standing], passing: &[Passing]) {
    let lane_count = passing.last().map_or(0, |line| line.lane + 1);
    let (mut reach, mut index) = (f64::NEG_INFINITY, 0);
    let seek = |index: &mut usize, is_before: &dyn Fn(f64) -> bool| {
        while *index > 0 && !is_before(passing[*index - 1].x) {
            *index -= 1;
        }
        *index += passing[*index..].iter().take_while(|line| is_before(line.x)).count();
    };
    for each in standing.iter_mut() {
        reach = reach.max(each.face(1.0));
        each.reach_right = reach;
        seek(&mut index, &|x| x <= each.wall.left);
        each.lanes_before = index.checked_sub(1).map_or(0, |last| passing[last].lane + 1);
        seek(&mut index, &|x| x < each.wall.right);
        each.lane_after = passing.get(index).map_or(lane_count, |line| line.lane);
    }
    let mut reach = f64::INFINITY;
    for each in standing.iter_mut().rev() {
        reach = reach.min(each.face(-1.0));
        each.reach_left = reach;
    }
}
