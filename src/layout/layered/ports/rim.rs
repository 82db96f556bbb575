//! The half of a node's outline on which free ports may lie.

use crate::layout::turn::Turn;
use crate::support::geometry::{Point, Rect};
use crate::support::shape::Shape;

/// A port stays this far from a corner that its edge does not face.
const CORNER_INSET: f64 = 3.0;
/// An edge may use a side of a box if it goes on at least this far beyond that side.
const LEAST_OVERHANG: f64 = 14.0;
/// The shares of its half width on which a round or pointed shape takes edges that face it, and those that do not.
const ROUND_FACING: f64 = 0.97;
const ROUND_AVERTED: f64 = 0.75;

/// A *place* on the rim is an x from the node's centre. Past the corners of a box it goes on along the sides.
#[derive(Clone, Copy)]
pub(in crate::layout) struct Rim {
    pub shape: Shape,
    pub turn: Turn,
    pub bounds: Rect,
    /// 1 for the bottom, and -1 for the top.
    pub outwards: f64,
    /// Whether the left side and the right are free of loops and level lines.
    pub open_sides: [bool; 2],
}

impl Rim {
    fn half_width(&self) -> f64 {
        self.bounds.width / 2.0
    }

    /// The y of the top or the bottom of the node's bounds.
    pub fn base(&self) -> f64 {
        self.bounds.center().y + self.outwards * self.bounds.height / 2.0
    }

    /// How far from the centre an edge may cross the base, whichever way it goes.
    pub fn base_reach(&self) -> f64 {
        if self.shape == Shape::Box {
            (self.half_width() - CORNER_INSET).max(0.0)
        } else {
            self.half_width() * ROUND_AVERTED
        }
    }

    pub fn point(&self, place: f64) -> Point {
        let center = self.bounds.center();
        if self.shape != Shape::Box {
            let behind = Point::new(center.x + place, center.y - self.outwards * self.bounds.height / 2.0);
            return self.turn.exit(self.shape, self.bounds, behind, Point::new(behind.x, self.base()));
        }
        let up_side = (place.abs() - self.half_width()).max(0.0);
        Point::new(center.x + place.clamp(-self.half_width(), self.half_width()), self.base() - self.outwards * up_side)
    }

    /// The point that an edge to `towards` seems to come from: the centre, or in a wide node a point nearer to it.
    pub fn aim(&self, towards: f64) -> Point {
        let (center, Rect { width, height, .. }) = (self.bounds.center(), self.bounds);
        let spine = (width - height).max(0.0) * if self.shape == Shape::Box { 0.4 } else { 0.2 };
        let depth = if self.shape == Shape::Box { width.min(height) } else { height } / 2.0;
        Point::new(towards.clamp(center.x - spine, center.x + spine), self.base() - self.outwards * depth)
    }

    /// The place where the line from `aim` to `towards` leaves the node.
    pub fn place_facing(&self, aim: Point, towards: Point) -> f64 {
        let center = self.bounds.center().x;
        let place = if self.shape == Shape::Box {
            let slope = (towards.x - aim.x) / (towards.y - aim.y).abs().max(f64::EPSILON);
            let at_base = aim.x - center + slope * (self.base() - aim.y).abs();
            let beyond = at_base.abs() - self.half_width();
            if beyond > 0.0 { at_base.signum() * (self.half_width() + beyond / slope.abs()) } else { at_base }
        } else {
            self.turn.exit(self.shape, self.bounds, aim, towards).x - center
        };
        let [least, most] = self.places_for(towards);
        place.clamp(least, most)
    }

    /// The first and the last place from which an edge can go to `towards`.
    pub fn places_for(&self, towards: Point) -> [f64; 2] {
        let reach = |sign: f64, is_open: bool| {
            let overhang = sign * (towards.x - self.bounds.center().x) - self.half_width();
            let side = (self.bounds.height / 2.0 - CORNER_INSET).clamp(0.0, self.half_width());
            match self.shape {
                _ if !is_open || overhang < 0.0 => self.base_reach(),
                Shape::Box if overhang < LEAST_OVERHANG => self.half_width(),
                Shape::Box => self.half_width() + side,
                _ => self.half_width() * ROUND_FACING,
            }
        };
        [-reach(-1.0, self.open_sides[0]), reach(1.0, self.open_sides[1])]
    }

    /// The sine of the angle at which the line from a place to `towards` meets the outline, roughly.
    pub fn steepness(&self, place: f64, towards: Point) -> f64 {
        let from = self.point(place);
        let (across, along) = ((towards.x - from.x).abs(), (towards.y - from.y).abs());
        let length = from.distance(towards).max(f64::EPSILON);
        match self.shape {
            Shape::Box if place.abs() > self.half_width() => across / length,
            Shape::Box => along / length,
            _ => (along / length).max(place.abs() / self.half_width().max(f64::EPSILON)),
        }
    }
}
