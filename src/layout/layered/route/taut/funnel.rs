//! The shortest path through a row of level gates.

use crate::support::geometry::Point;

/// At the height `y`, the path must lie from `left` to `right`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Gate {
    pub y: f64,
    pub left: f64,
    pub right: f64,
    /// By how much the path may miss it sideways, and pass it too high or too low, if that saves a bend.
    pub give: Point,
}

impl Gate {
    pub fn at(point: Point) -> Self {
        Self { y: point.y, left: point.x, right: point.x, give: Point::default() }
    }

    /// Makes one gate of two at one height, and tells whether they were. Where they contradict, the wider one holds.
    pub fn absorb(&mut self, other: &Gate) -> bool {
        if other.y - self.y > 1e-6 {
            return false;
        }
        let (left, right) = (self.left.max(other.left), self.right.min(other.right));
        if left <= right {
            (self.left, self.right) = (left, right);
        } else if other.left.is_finite() && other.right.is_finite() {
            *self = *other;
        }
        true
    }
}

/// Replaces `path` by the shortest one from `start` to `end`. The gates lie strictly between these, from the top.
pub(super) fn shortest_path(start: Point, end: Point, gates: &[Gate], path: &mut Vec<Point>) {
    path.clear();
    path.push(start);
    let gate = |index: usize| gates.get(index).copied().unwrap_or(Gate::at(end));
    // The funnel opens from its apex between two slopes, each of which is set by one gate.
    let (mut apex, mut index) = (start, 0);
    let (mut left, mut right) = ((f64::NEG_INFINITY, 0), (f64::INFINITY, 0));
    while index <= gates.len() {
        let here = gate(index);
        let (least, most) = ((here.left - apex.x) / (here.y - apex.y), (here.right - apex.x) / (here.y - apex.y));
        if least > right.0 || most < left.0 {
            let (corner, x) =
                if least > right.0 { (right.1, gate(right.1).right) } else { (left.1, gate(left.1).left) };
            apex = Point::new(x, gate(corner).y);
            path.push(apex);
            (left, right, index) = ((f64::NEG_INFINITY, 0), (f64::INFINITY, 0), corner + 1);
            continue;
        }
        if least >= left.0 {
            left = (least, index);
        }
        if most <= right.0 {
            right = (most, index);
        }
        index += 1;
    }
    path.push(end);
}

/// Whether the line between two points passes the gates between them, with their give.
pub(super) fn passes(a: Point, b: Point, gates: &[Gate]) -> bool {
    let (top, bottom) = if a.y <= b.y { (a, b) } else { (b, a) };
    let slope = (bottom.x - top.x) / (bottom.y - top.y);
    let below = &gates[gates.partition_point(|gate| gate.y <= top.y)..];
    below.iter().take_while(|gate| gate.y < bottom.y).all(|gate| {
        let x = top.x + slope * (gate.y - top.y);
        let give = gate.give.x.max(gate.give.y * slope.abs());
        gate.left - give <= x && x <= gate.right + give
    })
}

/// Drops the corners that the give of the gates makes needless: a slight kink looks like a mistake.
pub(super) fn ease(path: &mut Vec<Point>, gates: &[Gate], must_stay: impl Fn(Point) -> bool) {
    let mut kept = 1;
    for index in 1..path.len() {
        if !path.get(index + 1).is_some_and(|&next| passes(path[kept - 1], next, gates) && !must_stay(path[index])) {
            path[kept] = path[index];
            kept += 1;
        }
    }
    path.truncate(kept);
}

#[cfg(test)]
mod tests {
    use super::*;

    fn gate(y: f64, left: f64, right: f64) -> Gate {
        Gate { y, left, right, give: Point::new(2.0, 1.0) }
    }

    fn path_through(gates: &[Gate]) -> Vec<(f64, f64)> {
        let mut path = Vec::new();
        shortest_path(Point::new(0.0, 0.0), Point::new(0.0, 100.0), gates, &mut path);
        ease(&mut path, gates, |_| false);
        path.iter().map(|point| (point.x, point.y)).collect()
    }

    #[test]
    fn a_path_bends_only_at_the_gates_that_are_in_its_way() {
        let gates =
            [gate(10.0, -50.0, 50.0), gate(30.0, 20.0, 90.0), gate(50.0, -40.0, 40.0), gate(70.0, -90.0, -20.0)];
        assert_eq!(path_through(&gates), [(0.0, 0.0), (20.0, 30.0), (-20.0, 70.0), (0.0, 100.0)]);
    }

    #[test]
    fn a_slight_kink_is_dropped() {
        assert_eq!(path_through(&[gate(50.0, 1.5, 90.0)]), [(0.0, 0.0), (0.0, 100.0)]);
    }
}
