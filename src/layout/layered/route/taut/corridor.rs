//! The room that one line may use.

use crate::layout::layered::graph::DagEdgeId;
use crate::layout::route::funnel::{Gate, Give, x_at};
use crate::support::geometry::Point;
use crate::support::index::IdVec;

/// A trunk keeps its own clearance, so a fork on it may lie this far outside the lane of the branch. That is less than
/// the clearance of a box, for the trunk may be on its way into the box that the branch must pass.
const FORK_SLACK: f64 = 6.0;
/// Between two corners that it winds round, a line's drops take at most this share of the height.
const MOST_DROPPED: f64 = 0.85;
/// A drop looks this far past its end for a corner on the other side.
const DROP_LOOKAHEAD: f64 = 200.0;

pub(super) type Corridors = IdVec<DagEdgeId, Corridor>;

/// Windows from the top. Between two of them, no wall on either side has a corner; so the way between them is convex.
#[derive(Clone, Default)]
pub(super) struct Corridor {
    pub(super) windows: Vec<Window>,
    /// From the top; only for a line that will be a curve.
    pub(super) leeways: Vec<Leeway>,
}

/// How far a curve may swing to the left and to the right at one height, before it comes too near a line beside it.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Leeway {
    pub y: f64,
    pub sides: [f32; 2],
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Window {
    pub y: f64,
    pub left: Bound,
    pub right: Bound,
}

/// One side of a window.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bound {
    /// Infinite if there is no wall.
    pub x: f64,
    /// How far that is from the wall's clearance: the lanes of the lines between.
    pub lanes: f32,
    /// By how much a line may miss it sideways, and pass it too high or too low, if that saves a bend.
    pub give: Give,
    /// How far past the corner, up or down, the line keeps its lane. Flat lines that are only a lane apart in x would
    /// be a slab, so each turns a little later than the one inside it.
    pub drop: f32,
}

impl Bound {
    pub fn none(x: f64) -> Self {
        Self { x, lanes: 0.0, give: Give::ANY, drop: 0.0 }
    }
}

impl Window {
    /// `outwards` is -1 for the left side and 1 for the right.
    fn bound(&self, outwards: f64) -> &Bound {
        if outwards < 0.0 { &self.left } else { &self.right }
    }
}

impl Corridor {
    pub(super) fn clear(&mut self) {
        self.windows.clear();
        self.leeways.clear();
    }

    fn between(&self, top: f64, bottom: f64) -> &[Window] {
        let first = self.windows.partition_point(|window| window.y <= top);
        &self.windows[first..self.windows.partition_point(|window| window.y < bottom).max(first)]
    }

    /// A least and a greatest x that are safe at any height: a wall that stands between two windows stands at both.
    fn bounds_at(&self, y: f64, slack: impl Fn(&Bound) -> f64) -> [f64; 2] {
        let next = self.windows.partition_point(|window| window.y < y);
        let near = &self.windows[next.saturating_sub(1)..self.windows.len().min(next + 1)];
        let left = near.iter().map(|window| window.left.x - slack(&window.left)).reduce(f64::min);
        let right = near.iter().map(|window| window.right.x + slack(&window.right)).reduce(f64::max);
        [left.unwrap_or(f64::NEG_INFINITY), right.unwrap_or(f64::INFINITY)]
    }

    fn leeway_at(&self, y: f64) -> [f64; 2] {
        let Some(last) = self.leeways.len().checked_sub(1) else { return [f64::INFINITY; 2] };
        let next = self.leeways.partition_point(|leeway| leeway.y < y);
        let (above, below) = (self.leeways[next.saturating_sub(1)], self.leeways[next.min(last)]);
        let share = if below.y > above.y { (y - above.y) / (below.y - above.y) } else { 0.0 };
        [0, 1].map(|side| f64::from(above.sides[side]) + f64::from(below.sides[side] - above.sides[side]) * share)
    }

    /// Notes the leeway at the next height. Of a run of like ones, only the first and the last are kept.
    pub(super) fn note(&mut self, leeway: Leeway) {
        let is_like = |other: &Leeway| (0..2).all(|side| (other.sides[side] - leeway.sides[side]).abs() < 1.0);
        match &mut self.leeways[..] {
            [.., before, last] if is_like(before) && is_like(last) => *last = leeway,
            _ => self.leeways.push(leeway),
        }
    }

    /// The gates that a line from `start` to `end` must pass.
    pub(super) fn gates(&self, start: Point, end: Point, gates: &mut Vec<Gate>) {
        gates.clear();
        let windows = self.between(start.y, end.y);
        let mut has_drops = false;
        for (index, window) in windows.iter().enumerate() {
            let give = [window.left.give, window.right.give];
            gates.push(Gate { y: window.y, left: window.left.x, right: window.right.x, give });
            for outwards in [-1.0, 1.0].into_iter().filter(|&outwards| window.bound(outwards).drop != 0.0) {
                let (x, y) =
                    (window.bound(outwards).x, window.y + allowed_drop(windows, index, outwards, [start, end]));
                let (left, right) = if outwards < 0.0 { (x, f64::INFINITY) } else { (f64::NEG_INFINITY, x) };
                gates.push(Gate { y, left, right, give });
                has_drops = true;
            }
        }
        if has_drops {
            gates.sort_by(|a, b| a.y.total_cmp(&b.y));
            gates.dedup_by(|later, earlier| earlier.absorb(later));
        }
    }

    /// Whether a straight line keeps clear of the walls, though perhaps not of its neighbours' lanes.
    pub(super) fn allows_line(&self, a: Point, b: Point) -> bool {
        let (top, bottom) = if a.y <= b.y { (a, b) } else { (b, a) };
        // The point `b` is new, and may lie in another gap between the walls.
        let [left, right] = self.bounds_at(b.y, |bound| f64::from(bound.lanes) + FORK_SLACK);
        (left..=right).contains(&b.x)
            && self.between(top.y - 1e-9, bottom.y + 1e-9).iter().all(|window| {
                let slope = (bottom.x - top.x) / (bottom.y - top.y);
                let x = top.x + slope * (window.y - top.y);
                let slack = |bound: &Bound| f64::from(bound.lanes) + bound.give.at(slope);
                window.left.x - slack(&window.left) <= x && x <= window.right.x + slack(&window.right)
            })
    }

    /// Whether a curve, given by points from its top, keeps to its lane; or strays no further than the line that it
    /// follows, whose x at each height `line` gives.
    pub(super) fn allows_curve(&self, points: &[Point], line: impl Fn(f64) -> f64) -> bool {
        const NOISE: f64 = 0.5;
        let is_within = |x: f64, y: f64, left: f64, right: f64| {
            (left <= x && x <= right) || (left.min(line(y) - NOISE) <= x && x <= right.max(line(y) + NOISE))
        };
        let passes = |window: &Window| {
            let (left, right) = (window.left.x - window.left.give.at(0.0), window.right.x + window.right.give.at(0.0));
            is_within(x_at(points, window.y), window.y, left, right)
        };
        let is_clear = |point: &Point| {
            let ([left, right], [to_left, to_right], x) =
                (self.bounds_at(point.y, |_| 0.0), self.leeway_at(point.y), line(point.y));
            is_within(point.x, point.y, left.max(x - to_left), right.min(x + to_right))
        };
        let inner = &points[1..points.len() - 1];
        self.between(points[0].y, points[points.len() - 1].y).iter().all(passes) && inner.iter().all(is_clear)
    }
}

/// The drop of one bound, shortened so that the line still has height to reach what lies on its other side.
fn allowed_drop(windows: &[Window], index: usize, outwards: f64, [start, end]: [Point; 2]) -> f64 {
    let (y, bound) = (windows[index].y, windows[index].bound(outwards));
    let wanted = f64::from(bound.drop);
    let (above, below) = (&mut windows[..index].iter().rev(), &mut windows[index + 1..].iter());
    let (onwards, last): (&mut dyn Iterator<Item = &Window>, Point) =
        if wanted > 0.0 { (below, end) } else { (above, start) };
    let near = onwards.take_while(|window| (window.y - y).abs() < wanted.abs() + DROP_LOOKAHEAD);
    let mut opposite = near.map(|window| (window.y, window.bound(-outwards)));
    let (height, theirs) = match opposite.find(|(_, other)| (other.x - bound.x) * outwards > 0.0) {
        Some((other_y, other)) => ((other_y - y).abs(), (-f64::from(other.drop) * wanted.signum()).max(0.0)),
        None => ((last.y - y).abs(), 0.0),
    };
    wanted * (MOST_DROPPED * height / (wanted.abs() + theirs)).min(1.0)
}
