//! The outline of a node or frame that stands, and where edges meet it.

use super::parallel::ParallelIndex;
use super::ring::{self, Circuit, LOOP_REACH, Ring};
use super::stubs::{self, Berth, Face};
use crate::layout::turn::Turn;
use crate::layout::{Compass, EdgeSpec, Facing, Layout, NodeSpec, Port, Problem};
use crate::model::settings::{End, Orientation, Side};
use crate::support::geometry::{Point, Rect};
use crate::support::shape::Shape;

/// The share of a side over which edges may spread; further out they would seem to miss a round or pointed shape.
pub(in crate::layout) const USABLE_SIDE: f64 = 0.7;

/// The way out of a port.
#[derive(Clone, Copy)]
pub(in crate::layout) struct Ray {
    /// Inside the outline.
    pub start: Point,
    /// Of length 1.
    pub direction: Point,
}

#[derive(Clone, Copy)]
pub(in crate::layout) struct Outline {
    pub shape: Shape,
    pub bounds: Rect,
    /// The bounds, and any text that reaches past them.
    pub room: Rect,
}

impl Outline {
    pub fn of(end: End, problem: &Problem, layout: &Layout) -> Self {
        match end {
            End::Node(node) => {
                let (spec, bounds) = (&problem.nodes[node as usize], layout.nodes[node as usize].bounds);
                Self { shape: spec.shape, bounds, room: spec.room_at(bounds) }
            }
            End::Frame(frame) => {
                let bounds = layout.frames[frame as usize].bounds;
                Self { shape: Shape::Box, bounds, room: bounds }
            }
        }
    }

    pub fn at_ends(edge: &EdgeSpec, problem: &Problem, layout: &Layout) -> [Self; 2] {
        [edge.source, edge.target].map(|end| Self::of(end, problem, layout))
    }

    /// How an edge to `other` leaves a port; `None` if the port leaves that free.
    pub(in crate::layout) fn ray(self, port: Port, other: Point) -> Option<Ray> {
        let (cell, bounds) = (port.cell.shifted(self.bounds.corner()), self.bounds);
        let start = Point::new(cell.center().x, cell.center().y.clamp(bounds.y, bounds.bottom()));
        let compass = match port.facing {
            Facing::Compass(compass) => compass,
            Facing::Beside if other.x < start.x => Compass::West,
            Facing::Beside => Compass::East,
            Facing::Any => {
                let node = NodeSpec { size: bounds.size(), shape: self.shape, ..NodeSpec::default() };
                let berth = Berth::new(&node, Some(port), Turn::new(Orientation::TopToBottom))?;
                let sides =
                    Face::CLOCKWISE.into_iter().zip([Compass::North, Compass::East, Compass::South, Compass::West]);
                let facing = |side: &Compass| {
                    side.direction().x * (other.x - start.x) + side.direction().y * (other.y - start.y)
                };
                sides
                    .filter(|&(face, _)| berth.allows(face))
                    .map(|side| side.1)
                    .max_by(|a, b| facing(a).total_cmp(&facing(b)))?
            }
        };
        // A diagonal leads through the corner of the cell.
        let way = Point::new(compass.direction().x * cell.width.max(1.0), compass.direction().y * cell.height.max(1.0));
        Some(Ray { start, direction: Point::default().towards(way, 1.0 / way.distance(Point::default())) })
    }

    /// Where the ray is `distance` outside the room.
    pub(in crate::layout) fn stub(self, ray: Ray, distance: f64) -> Point {
        Shape::Box.exit(self.room.grown(distance), ray.start, ray.start.shifted(ray.direction))
    }

    pub fn exit(self, from: Point, to: Point) -> Point {
        self.shape.exit(self.bounds, from, to)
    }

    /// The point of the outline at one side and height.
    pub fn flank(self, side: Side, y: f64) -> Point {
        let (left, right) = (Point::new(self.bounds.x, y), Point::new(self.bounds.right(), y));
        if side == Side::Right { self.exit(left, right) } else { self.exit(right, left) }
    }

    /// How far a line may move from the centre along `across`, either way, and still start well inside.
    pub fn leeway(self, across: Point) -> f64 {
        let center = self.bounds.center();
        let reach = |sign: f64| center.distance(self.exit(center, center.towards(center.shifted(across), sign)));
        USABLE_SIDE * reach(1.0).min(reach(-1.0))
    }

    pub fn holds(self, other: Outline) -> bool {
        let far_corner = Point::new(other.bounds.right(), other.bounds.bottom());
        self.bounds.contains(other.bounds.corner()) && self.bounds.contains(far_corner)
    }

    /// The x that lies `distance` outside one side.
    pub fn beside(self, side: Side, distance: f64) -> f64 {
        if side == Side::Right { self.room.right() + distance } else { self.room.x - distance }
    }

    /// At `side`, unless its ports say otherwise. Later loops run round earlier ones.
    pub fn self_loop(self, edge: &EdgeSpec, parallel: ParallelIndex, side: Side) -> Vec<Point> {
        let share = f64::from(parallel.index + 1) / f64::from(parallel.count);
        let node = NodeSpec { size: self.bounds.size(), shape: self.shape, ..NodeSpec::default() };
        let upright = Turn::new(Orientation::TopToBottom);
        let berths = edge.ports.map(|port| Berth::new(&node, port, upright));
        if berths.iter().any(Option::is_some) {
            let faces = ring::loop_faces(berths, Face::of(side));
            let stubs = [0, 1].map(|end| berths[end].map(|berth| berth.stub_at(faces[end])));
            let [source, target] = [0, 1].map(|end| {
                let (place, span) =
                    stubs[end].map_or((0.0, faces[end].length_of(self.bounds)), |stub| (stub.place, stub.span));
                // Two ends that ask for the same stretch share it.
                let is_shared = faces[0] == faces[1] && (stubs[0] == stubs[1] || stubs.contains(&None));
                let aside = if is_shared { [-1.0, 1.0][end] * share * (span * 0.3).min(LOOP_REACH / 2.0) } else { 0.0 };
                (
                    stubs::tip(&node, upright, faces[end], place + aside, stubs[end].and_then(|stub| stub.depth)),
                    faces[end],
                )
            });
            let mut ring = Ring::new(Rect::around(Point::default(), self.room.size()), 1);
            let corners = ring.add(Circuit::between(source, target, Face::of(side)), parallel.reach(), None);
            return corners.into_iter().map(|corner| corner.shifted(self.bounds.center())).collect();
        }
        let spread = (self.bounds.height * 0.3).min(6.0 + 4.0 * f64::from(parallel.count)) * share;
        let (x, y) = (self.beside(side, parallel.reach()), self.bounds.center().y);
        let (upper, lower) = (y - spread, y + spread);
        vec![self.flank(side, upper), Point::new(x, upper), Point::new(x, lower), self.flank(side, lower)]
    }
}
