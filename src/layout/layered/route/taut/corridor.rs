//! The room that one line may use.

use super::funnel::Gate;
use crate::layout::layered::graph::DagEdgeId;
use crate::layout::route::curves;
use crate::support::geometry::Point;
use crate::support::index::IdVec;

/// The share of its clearance that a line may give up to save a bend, and that a curve may give up to be gentle.
const GIVE: f64 = 0.4;
const CURVE_GIVE: f64 = 0.65;
/// The share of its clearance over or under a corner that a flat line may give up to save a bend.
const RISE: f64 = 0.5;
/// Between two corners that it winds round, a line's drops take at most this share of the height.
const MOST_DROPPED: f64 = 0.85;
/// A drop looks this far past its end for a corner on the other side.
const DROP_LOOKAHEAD: f64 = 200.0;

pub(in crate::layout) type Corridors = IdVec<DagEdgeId, Corridor>;

/// Windows from the top. Between two of them, no wall on either side has a corner; so the way between them is convex.
#[derive(Clone, Default)]
pub(in crate::layout) struct Corridor {
    pub(super) windows: Vec<Window>,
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
    pub clearance_x: f32,
    /// From the window to the wall's real corner: positive at its top, negative at its bottom, and 0 between them.
    pub clearance_y: f32,
    /// How far past the corner, up or down, the line keeps its lane. Flat lines that are only a lane apart in x would
    /// be a slab, so each turns a little later than the one inside it.
    pub drop: f32,
}

impl Bound {
    pub fn none(x: f64) -> Self {
        Self { x, lanes: 0.0, clearance_x: f32::MAX, clearance_y: 0.0, drop: 0.0 }
    }

    fn give(&self) -> Point {
        let rise = if self.x.is_finite() { self.clearance_y.abs() } else { f32::MAX };
        Point::new(GIVE * f64::from(self.clearance_x), RISE * f64::from(rise))
    }
}

impl Window {
    /// `outwards` is -1 for the left side and 1 for the right.
    fn bound(&self, outwards: f64) -> &Bound {
        if outwards < 0.0 { &self.left } else { &self.right }
    }
}

impl Corridor {
    fn between(&self, top: f64, bottom: f64) -> &[Window] {
        let first = self.windows.partition_point(|window| window.y <= top);
        &self.windows[first..self.windows.partition_point(|window| window.y < bottom).max(first)]
    }

    /// The gates that a line from `start` to `end` must pass.
    pub(super) fn gates(&self, start: Point, end: Point, gates: &mut Vec<Gate>) {
        gates.clear();
        let windows = self.between(start.y, end.y);
        let mut has_drops = false;
        for (index, window) in windows.iter().enumerate() {
            let give = Point::new(
                window.left.give().x.min(window.right.give().x),
                window.left.give().y.min(window.right.give().y),
            );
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
        // A window at the very end of the line counts: the point there may be new.
        self.between(top.y - 1e-9, bottom.y + 1e-9).iter().all(|window| {
            let slope = (bottom.x - top.x) / (bottom.y - top.y);
            let x = top.x + slope * (window.y - top.y);
            let slack = |bound: &Bound| f64::from(bound.lanes) + bound.give().x.max(bound.give().y * slope.abs());
            window.left.x - slack(&window.left) <= x && x <= window.right.x + slack(&window.right)
        })
    }

    /// Whether a parabola, given by its control points, keeps clear of the walls and mostly in its lane.
    pub(in crate::layout) fn allows_cut(&self, cut: [Point; 3]) -> bool {
        const TALLEST_CLEARANCE: f64 = 20.0;
        let (top, bottom) = (cut[0].y.min(cut[1].y).min(cut[2].y), cut[0].y.max(cut[1].y).max(cut[2].y));
        self.between(top - TALLEST_CLEARANCE, bottom + TALLEST_CLEARANCE).iter().all(|window| {
            [-1.0, 1.0].into_iter().all(|outwards| {
                let bound = window.bound(outwards);
                let give = Point::new(
                    outwards * f64::from(bound.clearance_x) * CURVE_GIVE,
                    f64::from(bound.clearance_y) * CURVE_GIVE,
                );
                let in_lane = Point::new(bound.x, window.y).shifted(give);
                let at_wall = in_lane.shifted(Point::new(outwards * f64::from(bound.lanes), 0.0));
                !bound.x.is_finite() || !(curves::is_cut_off(in_lane, cut) || curves::is_cut_off(at_wall, cut))
            })
        })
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
