//! The order of the edges along the top and the bottom of a node, as far as the file fixes it.

use super::ids::{EdgeEnd, EdgeId, VertexId};
use super::planned::PlannedGraph;
use crate::layout::Facing;

/// How far across its vertex an edge ends, from 0 at the left. Edges with equal offsets may take any order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::layout) struct PortOffset(pub u16);

impl PortOffset {
    pub const MIDDLE: Self = Self(u16::MAX / 2);
    pub(super) const RIGHT: Self = Self(u16::MAX);

    fn at(share: f64) -> Self {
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

impl PlannedGraph<'_> {
    /// Where the port of an edge lies on `vertex`, one of its ends; the middle if it names none.
    pub(super) fn port_offset(&self, edge: EdgeId, vertex: VertexId) -> PortOffset {
        let mut ends = self.end_nodes(edge).into_iter().zip(self.edge(edge).ports);
        let port = ends.find(|&(end, _)| end == Some(vertex)).and_then(|(_, port)| port);
        let Some(port) = port.filter(|port| port.facing != Facing::Beside) else { return PortOffset::MIDDLE };
        let (across, width) =
            (if self.turn.sideways { port.point().y } else { port.point().x }, self.node_size(vertex).width);
        // Rounding must not part ports that lie above each other.
        if (across - width / 2.0).abs() < 1.0 { PortOffset::MIDDLE } else { PortOffset::at(across.round() / width) }
    }

    /// Whether `ordering` fixes the place of an edge among those of `vertex`, one of its ends.
    pub fn is_ordered_at(&self, edge: EdgeId, vertex: VertexId) -> bool {
        let [source, target] = self.end_nodes(edge);
        (source == Some(vertex) && self.node(vertex).placement.ordered_out)
            || (target == Some(vertex) && self.node(vertex).placement.ordered_in)
    }
}
