//! Rounds the corners of a polyline with parabolas, where there is no corridor to fit a spline to: round a node, and
//! between nodes that forces or the file have placed. The curve turns no more than the path, and is straight where that is.

use crate::support::bezier;
use crate::support::geometry::Point;

/// A parabola whose one leg is much longer than the other looks like a corner.
const MOST_LOPSIDED: f64 = 3.0;
/// Below this a corner is as good as sharp, and so cannot cut into anything.
const LEAST_RADIUS: f64 = 2.0;
/// The sine of a turn that nobody sees, and that is left as it is.
const LEAST_TURN: f64 = 0.02;
const SHRINK: f64 = 0.75;

/// How much of each of its legs a corner may lose, for a `sharpness` from 1 to 100.
pub(in crate::layout) fn widest_radius(sharpness: u32) -> f64 {
    const SHARPEST: f64 = 8.0;
    const GROWTH: f64 = 0.213;
    SHARPEST + GROWTH * f64::from(100u32.saturating_sub(sharpness)).powi(2)
}

/// The chain of Bezier curves along `points`, whose two ends stay straight for `heads`.
///
/// `radius` is given each corner between its neighbours, and how much of each leg is free. It answers how much of a leg
/// the curve may take.
pub(in crate::layout) fn round_corners(
    points: &[Point],
    heads: [f64; 2],
    mut radius: impl FnMut([Point; 3], [f64; 2]) -> f64,
) -> Vec<Point> {
    let (mut chain, last) = (vec![points[0]], points.len() - 1);
    let line_to = |chain: &mut Vec<Point>, to: Point| {
        let from = chain[chain.len() - 1];
        if from.distance(to) > 1e-6 {
            chain.extend(bezier::line_to(from, to));
        }
    };
    for index in 1..last {
        let corner = [points[index - 1], points[index], points[index + 1]];
        // Two corners share the leg between them. One at an end has all of it that the arrowhead leaves.
        let free = |to: Point, head: Option<f64>| {
            let length = corner[1].distance(to);
            head.map_or(length / 2.0, |head| (length - head).max(length / 4.0))
        };
        let legs = [
            free(corner[0], (index == 1).then_some(heads[0])),
            free(corner[2], (index + 1 == last).then_some(heads[1])),
        ];
        let radius = if is_straight(corner) { 0.0 } else { radius(corner, legs) };
        let [from, apex, to] = cut(corner, legs, radius);
        line_to(&mut chain, from);
        if from != to {
            chain.extend(&cubic([from, apex, to])[1..]);
        }
    }
    line_to(&mut chain, points[last]);
    if chain.len() == 1 {
        chain.extend([points[last]; 3]);
    }
    chain
}

/// The greatest radius up to `most` for which the parabola, given by its three control points, `is_clear`.
pub(in crate::layout) fn largest_radius(
    corner: [Point; 3],
    legs: [f64; 2],
    most: f64,
    is_clear: impl Fn([Point; 3]) -> bool,
) -> f64 {
    let mut radius = most.min(legs[0].max(legs[1]));
    while radius > LEAST_RADIUS && !is_clear(cut(corner, legs, radius)) {
        radius *= SHRINK;
    }
    radius
}

/// A polyline along the parabola with these control points.
pub(in crate::layout) fn flatten(cut: [Point; 3]) -> Vec<Point> {
    bezier::flatten(&cubic(cut))
}

fn cubic([from, apex, to]: [Point; 3]) -> [Point; 4] {
    [from, from.towards(apex, 2.0 / 3.0), to.towards(apex, 2.0 / 3.0), to]
}

/// The control points of the parabola that cuts a corner.
fn cut([before, apex, after]: [Point; 3], legs: [f64; 2], radius: f64) -> [Point; 3] {
    let along = |to: Point, own: f64, other: f64| {
        let length = radius.min(own).min(MOST_LOPSIDED * other);
        if length > 0.0 { apex.towards(to, length / apex.distance(to)) } else { apex }
    };
    [along(before, legs[0], legs[1]), apex, along(after, legs[1], legs[0])]
}

fn cross(a: Point, b: Point, c: Point) -> f64 {
    (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x)
}

fn is_straight([before, apex, after]: [Point; 3]) -> bool {
    cross(before, apex, after).abs() <= LEAST_TURN * before.distance(apex) * apex.distance(after)
}

#[cfg(test)]
mod tests {
    use super::*;

    const CORNER: [Point; 3] = [Point::new(0.0, 0.0), Point::new(0.0, 100.0), Point::new(100.0, 100.0)];

    #[test]
    fn a_curve_leaves_its_arrowhead_straight() {
        let chain = round_corners(&CORNER, [0.0, 10.0], |_, _| f64::INFINITY);
        assert_eq!([chain[0], chain[3], chain[6]], [CORNER[0], Point::new(90.0, 100.0), CORNER[2]]);
    }

    #[test]
    fn the_radius_shrinks_until_the_curve_misses_an_obstacle() {
        let obstacle = Point::new(10.0, 90.0);
        let radius = largest_radius(CORNER, [100.0; 2], 100.0, |cut| {
            flatten(cut).iter().all(|point| point.x < obstacle.x || point.y > obstacle.y)
        });
        // The parabola passes a quarter of the radius from each leg.
        assert!((30.0..=45.0).contains(&radius), "{radius}");
    }
}
