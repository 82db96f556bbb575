//! Places along the top and the bottom of a vertex, before its size is known.

use super::ids::EdgeEnd;

/// How far across its vertex an edge ends, from 0 at the left. Edges with equal offsets may take any order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::layout) struct PortOffset(pub u16);

impl PortOffset {
    pub const MIDDLE: Self = Self(u16::MAX / 2);
    pub(super) const LEFT: Self = Self(0);
    pub(super) const RIGHT: Self = Self(u16::MAX);

    pub(super) fn at(share: f64) -> Self {
        Self((share * f64::from(u16::MAX)) as u16)
    }

    /// The `index`th of `count` evenly spaced ports.
    pub(super) fn nth(index: usize, count: usize) -> Self {
        Self::at((index + 1) as f64 / (count + 1) as f64)
    }
}

/// The offsets at the two ends of a DAG edge.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Ports {
    pub upper: PortOffset,
    pub lower: PortOffset,
}

impl Ports {
    pub fn at(&mut self, end: EdgeEnd) -> &mut PortOffset {
        match end {
            EdgeEnd::Upper => &mut self.upper,
            EdgeEnd::Lower => &mut self.lower,
        }
    }
}
