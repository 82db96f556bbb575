//! Cubic Bezier curves. A chain of them is its start, then two control points and an end for each curve.

use crate::support::geometry::Point;

/// How far a flattened curve may lie from the true one, in pixels.
const FLATNESS: f64 = 0.35;
const MOST_STEPS: f64 = 64.0;

/// The curves of a chain.
pub(crate) fn curves(chain: &[Point]) -> impl DoubleEndedIterator<Item = [Point; 4]> + '_ {
    chain.windows(4).step_by(3).map(|curve| [curve[0], curve[1], curve[2], curve[3]])
}

/// The two parts of a curve, cut where its parameter is `share` (de Casteljau).
pub(crate) fn split([start, first, second, end]: [Point; 4], share: f64) -> [[Point; 4]; 2] {
    let (early, middle, late) = (start.towards(first, share), first.towards(second, share), second.towards(end, share));
    let (before, after) = (early.towards(middle, share), middle.towards(late, share));
    let cut = before.towards(after, share);
    [[start, early, before, cut], [cut, after, late, end]]
}

/// The two parts of a chain, cut at a point on or just beside its curve with this index. That curve must not double back.
pub(crate) fn cut_at(chain: &[Point], index: usize, point: Point) -> [Vec<Point>; 2] {
    const HALVINGS: usize = 24;
    let curve: [Point; 4] = std::array::from_fn(|offset| chain[3 * index + offset]);
    let along = |at: Point| at.x * (curve[3].x - curve[0].x) + at.y * (curve[3].y - curve[0].y);
    let mut shares = [0.0, 1.0];
    for _ in 0..HALVINGS {
        let middle = (shares[0] + shares[1]) / 2.0;
        shares[usize::from(along(point_at(curve, middle)) > along(point))] = middle;
    }
    let [early, late] = split(curve, shares[0]);
    [[&chain[..3 * index], &early[..3], &[point]].concat(), [&[point], &late[1..], &chain[3 * index + 4..]].concat()]
}

pub(crate) fn point_at(curve: [Point; 4], share: f64) -> Point {
    split(curve, share)[1][0]
}

/// The straight line from `start` to `end`, as the three points that go on a chain.
pub(crate) fn line_to(start: Point, end: Point) -> [Point; 3] {
    [start.towards(end, 1.0 / 3.0), start.towards(end, 2.0 / 3.0), end]
}

/// The chain of straight curves along a polyline.
pub(crate) fn along(points: &[Point]) -> Vec<Point> {
    points.first().copied().into_iter().chain(points.windows(2).flat_map(|leg| line_to(leg[0], leg[1]))).collect()
}

/// A path within [`FLATNESS`] of the chain. A curve gives the same points in either direction.
pub(crate) fn flatten(chain: &[Point]) -> Vec<Point> {
    flatten_within(chain, FLATNESS)
}

pub(crate) fn flatten_within(chain: &[Point], flatness: f64) -> Vec<Point> {
    let mut points: Vec<Point> = chain.first().copied().into_iter().collect();
    for curve in curves(chain) {
        let steps = steps_for(curve, flatness);
        points.extend((1..steps).map(|step| point_at(curve, f64::from(step) / f64::from(steps))));
        points.push(curve[3]);
    }
    points
}

/// Wang's bound on the number of equal steps that keep a curve flat enough.
fn steps_for([start, first, second, end]: [Point; 4], flatness: f64) -> u32 {
    let bulge = |a: Point, b: Point, c: Point| 2.0 * b.distance(a.towards(c, 0.5));
    let bulge = bulge(start, first, second).max(bulge(first, second, end));
    (0.75 * bulge / flatness).sqrt().ceil().clamp(1.0, MOST_STEPS) as u32
}
