//! The corners of a polyline: dropped where it runs straight on, or bevelled.

use crate::support::geometry::Point;

/// Lengths below this are rounding noise.
const NOISE: f64 = 1e-6;

/// The path without the points at which it does not turn. At least two stay.
pub(in crate::layout) fn without_straight(mut points: Vec<Point>) -> Vec<Point> {
    let mut kept = 0;
    for index in 1..points.len() {
        let (before, here) = (points[kept], points[index]);
        let detour = |&next: &Point| before.distance(here) + here.distance(next) - before.distance(next);
        if points.get(index + 1).is_none_or(|next| detour(next) > NOISE) {
            kept += 1;
            points[kept] = here;
        }
    }
    points.truncate(kept + 1);
    points
}

/// The points at which a cut leaves the leg before a corner and joins the leg after it. It takes `reach` of each, but
/// leaves half for the next corner.
fn cut(corner: &[Point], reach: f64) -> [Point; 2] {
    let lengths = [corner[0], corner[2]].map(|other| corner[1].distance(other));
    let reach = reach.min(lengths[0] / 2.0).min(lengths[1] / 2.0);
    [(corner[0], lengths[0]), (corner[2], lengths[1])]
        .map(|(other, length)| corner[1].towards(other, reach / length.max(NOISE)))
}

/// Cuts off the square corners.
pub(in crate::layout) fn bevelled(points: &[Point], reach: f64) -> Vec<Point> {
    let mut path = vec![points[0]];
    let is_square = |corner: &[Point]| corner.windows(2).all(|leg| leg[0].x == leg[1].x || leg[0].y == leg[1].y);
    path.extend(points.windows(3).flat_map(|corner| cut(corner, if is_square(corner) { reach } else { 0.0 })));
    path.push(points[points.len() - 1]);
    without_straight(path)
}
