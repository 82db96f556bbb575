//! Ways round one node: self-loops, and the hooks by which an edge gets from a port to the side where it goes on.
//!
//! Each runs in a lane of its own on every face that it passes. Places are measured from the node's centre.

use super::stubs::{Berth, Face};
use crate::support::geometry::{Point, Rect};

/// How far a self-loop stands out.
pub(in crate::layout) const LOOP_REACH: f64 = 22.0;
const LANE_GAP: f64 = 8.0;
/// However many lanes there are, they close up to fit in this width, down to half their gap.
const WIDEST_LANES: f64 = 96.0;

/// A way from `start` along one face after another.
#[derive(Clone, Copy)]
pub(in crate::layout) struct Circuit {
    start: Point,
    first: Face,
    /// The corners that it passes; negative if it runs against the clock.
    corners: i32,
    goal: Goal,
}

#[derive(Clone, Copy)]
enum Goal {
    Point(Point),
    /// The end of the last face that lies towards this one.
    Front(Face),
}

impl Circuit {
    /// From a tip on any face but the `front`, along `flank`, to the front.
    pub fn hook((start, first): (Point, Face), flank: Face, front: Face) -> Self {
        let corners = if first == flank { 0 } else { quarter_turn(first, flank) };
        Self { start, first, corners, goal: Goal::Front(front) }
    }

    /// From the top to the bottom it passes `flank`, and from flank to flank the nearer of top and bottom.
    pub fn between((start, first): (Point, Face), (end, last): (Point, Face), flank: Face) -> Self {
        let corners = match first {
            _ if last == first => 0,
            _ if last != first.opposite() => quarter_turn(first, last),
            Face::Top | Face::Bottom => 2 * quarter_turn(first, flank),
            _ => 2 * quarter_turn(first, if start.y + end.y > 0.0 { Face::Bottom } else { Face::Top }),
        };
        Self { start, first, corners, goal: Goal::Point(end) }
    }

    fn face(&self, index: i32) -> Face {
        self.first.turned(index * self.corners.signum())
    }

    /// Each face that it passes, with the stretch that it takes there.
    fn stretches(&self, bounds: Rect) -> impl Iterator<Item = (Face, [f64; 2])> {
        let last = self.corners.abs();
        let corner = move |face: Face| face.sign() * (face.depth_of(bounds) + 1.0);
        (0..=last).map(move |index| {
            let face = self.face(index);
            let from = if index == 0 { face.place_of(self.start) } else { corner(self.face(index - 1)) };
            let to = match self.goal {
                _ if index < last => corner(self.face(index + 1)),
                Goal::Point(end) => face.place_of(end),
                Goal::Front(front) => corner(front),
            };
            (face, [from.min(to), from.max(to)])
        })
    }

    /// Along the node's bounds.
    pub fn length(&self, bounds: Rect) -> f64 {
        self.stretches(bounds).map(|(_, [from, to])| to - from).sum()
    }

    /// The middle of its stretch on a face.
    pub fn middle_on(&self, face: Face, bounds: Rect) -> Option<f64> {
        self.stretches(bounds).find(|stretch| stretch.0 == face).map(|(_, [from, to])| (from + to) / 2.0)
    }
}

/// 1 if `to` follows `from` clockwise, else -1.
fn quarter_turn(from: Face, to: Face) -> i32 {
    if from.turned(1) == to { 1 } else { -1 }
}

/// The lanes round a node. Short circuits should come first, and so lie inside.
pub(in crate::layout) struct Ring {
    bounds: Rect,
    gap: f64,
    /// For each face, the stretches that are taken, each with the depth of its lane.
    taken: [Vec<([f64; 2], f64)>; 4],
}

impl Ring {
    pub fn new(bounds: Rect, circuits: usize) -> Self {
        let gap = (WIDEST_LANES / circuits as f64).clamp(LANE_GAP / 2.0, LANE_GAP).round();
        Self { bounds, gap, taken: Default::default() }
    }

    /// The depth of the outermost lane on a face.
    pub fn reach(&self, face: Face) -> Option<f64> {
        self.taken[face as usize].iter().map(|lane| lane.1).reduce(f64::max)
    }

    /// The path of a circuit that keeps `clearance` from the node. On the face `outermost` it passes outside all others.
    /// That of a hook ends where it turns onto its flank.
    pub fn add(&mut self, circuit: Circuit, clearance: f64, outermost: Option<Face>) -> Vec<Point> {
        let (mut points, mut previous) = (vec![circuit.start], None::<(Face, f64)>);
        for (face, [from, to]) in circuit.stretches(self.bounds) {
            let lanes = &mut self.taken[face as usize];
            let is_in_way =
                |&&([low, high], _): &&([f64; 2], f64)| outermost == Some(face) || low <= to && from <= high;
            let least = (face.depth_of(self.bounds) + clearance).ceil();
            let depth = lanes.iter().filter(is_in_way).map(|lane| lane.1 + self.gap).fold(least, f64::max);
            lanes.retain(|&([low, high], _)| low < from || to < high);
            lanes.push(([from, to], depth));
            let place = previous.map_or(face.place_of(circuit.start), |(before, depth)| before.sign() * depth);
            points.push(face.point(place, depth));
            previous = Some((face, depth));
        }
        if let (Goal::Point(end), Some((face, depth))) = (circuit.goal, previous) {
            points.extend([face.point(face.place_of(end), depth), end]);
        }
        points
    }
}

/// The faces of a loop's source and target: one face if the ports allow that, and at best `flank`.
pub(in crate::layout) fn loop_faces(berths: [Option<Berth>; 2], flank: Face) -> [Face; 2] {
    let preferred = [flank, flank.opposite(), Face::Bottom, Face::Top];
    let allows = |end: usize, face: Face| berths[end].is_none_or(|berth| berth.allows(face));
    let first =
        |end: usize, but: Option<Face>| preferred.into_iter().find(|&face| allows(end, face) && Some(face) != but);
    let Some(common) = preferred.into_iter().find(|&face| allows(0, face) && allows(1, face)) else {
        return [0, 1].map(|end| first(end, None).unwrap_or(flank));
    };
    // A corner has no length to spread two ends on, so the loop goes round it.
    let stubs = berths.map(|berth| berth.map(|berth| berth.stub_at(common)));
    let is_one_point = stubs[0] == stubs[1] && stubs[0].is_some_and(|stub| stub.span == 0.0);
    [common, first(1, Some(common)).filter(|_| is_one_point).unwrap_or(common)]
}

/// Whether a loop between these faces runs along `flank`.
pub(in crate::layout) fn passes(faces: [Face; 2], flank: Face) -> bool {
    faces.contains(&flank) || (!faces[0].is_flank() && faces[1] == faces[0].opposite())
}

#[cfg(test)]
mod tests {
    use super::*;

    const NODE: Rect = Rect::new(-20.0, -30.0, 40.0, 60.0);

    fn pairs(points: Vec<Point>) -> Vec<(f64, f64)> {
        points.iter().map(|point| (point.x, point.y)).collect()
    }

    #[test]
    fn a_loop_from_the_bottom_to_the_top_passes_outside_a_hook() {
        let mut ring = Ring::new(NODE, 2);
        let hook = Circuit::hook((Point::new(20.0, 10.0), Face::Right), Face::Right, Face::Bottom);
        assert_eq!(pairs(ring.add(hook, 16.0, None)), [(20.0, 10.0), (36.0, 10.0)]);
        let around =
            Circuit::between((Point::new(0.0, 30.0), Face::Bottom), (Point::new(0.0, -30.0), Face::Top), Face::Right);
        assert_eq!(
            pairs(ring.add(around, 16.0, None)),
            [(0.0, 30.0), (0.0, 46.0), (44.0, 46.0), (44.0, -46.0), (0.0, -46.0), (0.0, -30.0)]
        );
    }

    #[test]
    fn hooks_that_go_opposite_ways_share_a_lane() {
        let mut ring = Ring::new(NODE, 2);
        for (y, front) in [(10.0, Face::Bottom), (-10.0, Face::Top)] {
            ring.add(Circuit::hook((Point::new(-20.0, y), Face::Left), Face::Left, front), 16.0, None);
        }
        assert_eq!(ring.reach(Face::Left), Some(36.0));
    }
}
