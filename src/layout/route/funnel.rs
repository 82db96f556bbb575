//! The shortest path through a row of level gates (Lee and Preparata, 1984).

use crate::support::geometry::Point;

const SAME_HEIGHT: f64 = 1e-6;

/// At the height `y`, the path must lie from `left` to `right`.
#[derive(Clone, Copy, Debug)]
pub(in crate::layout) struct Gate {
    pub y: f64,
    pub left: f64,
    pub right: f64,
    /// On the left and on the right.
    pub give: [Give; 2],
}

/// By how much a path may miss one side of a gate, if that saves a bend: as long as it keeps a `least` distance from the
/// corner that lies `clearance` beyond the gate's end.
#[derive(Clone, Copy, Debug)]
pub(in crate::layout) struct Give {
    clearance: [f32; 2],
    least: f32,
}

impl Give {
    pub const NONE: Self = Self { clearance: [0.0; 2], least: 0.0 };
    pub const ANY: Self = Self { clearance: [f32::MAX, 0.0], least: 0.0 };
    /// Towards the lane of another line.
    pub const TO_LANE: Self = Self { clearance: [2.8, 2.0], least: 0.0 };

    pub const fn round(clearance: Point, least: f64) -> Self {
        Self { clearance: [clearance.x as f32, clearance.y as f32], least: least as f32 }
    }

    /// The same beside a wall, where it has no corner.
    pub fn sideways(self) -> Self {
        Self { clearance: [self.clearance[0] - self.least, 0.0], least: 0.0 }
    }

    /// For a line with this slope.
    pub fn at(self, slope: f64) -> f64 {
        let [across, along, least] = [self.clearance[0], self.clearance[1], self.least].map(f64::from);
        (across + along * slope.abs() - least * (1.0 + slope * slope).sqrt()).max(0.0)
    }
}

impl Gate {
    pub fn between(y: f64, [left, right]: [f64; 2]) -> Self {
        Self { y, left, right, give: [Give::NONE; 2] }
    }

    /// Makes one gate of two at one height, and tells whether they were. Where they contradict, the wider one holds.
    pub fn absorb(&mut self, other: &Gate) -> bool {
        if other.y - self.y > SAME_HEIGHT {
            return false;
        }
        let (left, right) = (self.left.max(other.left), self.right.min(other.right));
        if left <= right {
            let is_tighter = [other.left > self.left, other.right < self.right];
            self.give = [0, 1].map(|side| if is_tighter[side] { other.give[side] } else { self.give[side] });
            (self.left, self.right) = (left, right);
        } else if other.left.is_finite() && other.right.is_finite() {
            *self = *other;
        }
        true
    }
}

/// Adds a gate to those that are sorted from the top.
pub(in crate::layout) fn insert(gates: &mut Vec<Gate>, gate: Gate) {
    let index = gates.partition_point(|other| other.y < gate.y - SAME_HEIGHT);
    if !gates.get_mut(index).is_some_and(|other| other.y - gate.y <= SAME_HEIGHT && other.absorb(&gate)) {
        gates.insert(index, gate);
    }
}

/// The x at which a line that runs from the top passes this height.
pub(in crate::layout) fn x_at(line: &[Point], y: f64) -> f64 {
    let next = line.partition_point(|point| point.y < y).clamp(1, line.len() - 1);
    let (from, to) = (line[next - 1], line[next]);
    if to.y == y || to.y == from.y { to.x } else { from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y) }
}

/// Replaces `path` by the shortest one from `start` to `end`. The gates lie strictly between these, from the top.
pub(in crate::layout) fn shortest_path(start: Point, end: Point, gates: &[Gate], path: &mut Vec<Point>) {
    path.clear();
    path.push(start);
    let gate = |index: usize| gates.get(index).copied().unwrap_or(Gate::between(end.y, [end.x; 2]));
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
pub(in crate::layout) fn passes(a: Point, b: Point, gates: &[Gate]) -> bool {
    let (top, bottom) = if a.y <= b.y { (a, b) } else { (b, a) };
    let slope = (bottom.x - top.x) / (bottom.y - top.y);
    let below = &gates[gates.partition_point(|gate| gate.y <= top.y)..];
    below.iter().take_while(|gate| gate.y < bottom.y).all(|gate| {
        let x = top.x + slope * (gate.y - top.y);
        (gate.left <= x || gate.left - gate.give[0].at(slope) <= x)
            && (x <= gate.right || x <= gate.right + gate.give[1].at(slope))
    })
}

/// Drops the corners that the give of the gates makes needless: a slight kink looks like a mistake.
pub(in crate::layout) fn ease(path: &mut Vec<Point>, gates: &[Gate]) {
    let mut kept = 1;
    for index in 1..path.len() {
        if !path.get(index + 1).is_some_and(|&next| passes(path[kept - 1], next, gates)) {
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
        Gate { y, left, right, give: [Give::round(Point::new(8.0, 6.0), 6.0); 2] }
    }

    fn path_through(gates: &[Gate]) -> Vec<(f64, f64)> {
        let mut path = Vec::new();
        shortest_path(Point::new(0.0, 0.0), Point::new(0.0, 100.0), gates, &mut path);
        ease(&mut path, gates);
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
