//! What has become of the room that was kept for each label.

use crate::layout::layered::graph::EdgeId;
use crate::support::index::IdVec;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Room {
    /// It stands where it was reserved. If a dummy carries it, the line must touch it.
    Held,
    /// It has yet to find its place, and is in nobody's way.
    Loose,
    /// It has moved to its line.
    Found,
}

pub(super) struct Rooms {
    pub of_edge: IdVec<EdgeId, Room>,
    /// The lines are no longer upright.
    pub has_pulled: bool,
}
