//! What the lattice counts by.

use std::ops::{Index, IndexMut};

use crate::support::geometry::{Point, Size};
use crate::support::index::{Id, index_type};

index_type! {
    /// A row or a column. Odd lines hold nodes, and even lines are the channels between them.
    pub(super) Line
}
index_type!(pub(super) NodeId);
index_type!(pub(super) PathId);

impl Line {
    pub(super) fn next(self, rising: bool) -> Self {
        Self::new(if rising { self.index() + 1 } else { self.index() - 1 })
    }

    pub(super) fn is_channel(self) -> bool {
        self.index().is_multiple_of(2)
    }

    /// How many lines further `other` is; negative if it comes before.
    pub(super) fn way_to(self, other: Self) -> i64 {
        other.index() as i64 - self.index() as i64
    }

    /// The channel midway between two channels.
    pub(super) fn channel_between(self, other: Self) -> Self {
        Self::new((self.index() + other.index()) / 4 * 2)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Axis {
    X,
    Y,
}

pub(super) const AXES: [Axis; 2] = [Axis::X, Axis::Y];

impl Axis {
    pub fn other(self) -> Self {
        if self == Self::X { Self::Y } else { Self::X }
    }

    pub fn of(self, size: Size) -> f64 {
        [size.width, size.height][self]
    }

    pub fn of_point(self, point: Point) -> f64 {
        [point.x, point.y][self]
    }
}

impl<T> Index<Axis> for [T; 2] {
    type Output = T;

    fn index(&self, axis: Axis) -> &T {
        let [x, y] = self;
        if axis == Axis::X { x } else { y }
    }
}

impl<T> IndexMut<Axis> for [T; 2] {
    fn index_mut(&mut self, axis: Axis) -> &mut T {
        let [x, y] = self;
        if axis == Axis::X { x } else { y }
    }
}

/// One of the four sides of a node.
#[derive(Clone, Copy)]
pub(super) struct Exit {
    pub node: NodeId,
    pub axis: Axis,
    pub rising: bool,
}
