//! The order of the edges along the top and the bottom of a node, as far as the file fixes it.

use rustc_hash::FxHashSet;

use super::dag::{Dag, DagEdge};
use super::ids::{EdgeEnd, EdgeId, VertexId};
use super::offsets::PortOffset;
use super::planned::{Plan, PlannedGraph};
use crate::layout::Facing;
use crate::layout::route::stubs::{Berth, Face};
use crate::support::geometry::Rect;

/// A row of ports leaves at least this much of its node's flanks to other edges.
const LEAST_FLANK: f64 = 12.0;
/// The search from a loop's end back to its head looks at no more vertices.
const LONGEST_LOOP: usize = 200;

impl EdgeEnd {
    /// The face of its vertex from which an edge with this end goes on.
    pub fn front(self) -> Face {
        if self == Self::Upper { Face::Bottom } else { Face::Top }
    }
}

impl PlannedGraph<'_> {
    /// What the source (`role` 0) or the target (1) of an edge names, unless any place on the node will do.
    pub fn berth(&self, edge: EdgeId, role: usize) -> Option<Berth> {
        Berth::new(self.node(self.end_nodes(edge)[role]?), self.edge(edge).ports[role], self.turn)
    }

    /// Whether the ports of a flat edge let it run straight across, if its source stands on this side of its target.
    pub fn may_run_level(&self, edge: EdgeId, is_source_left: bool) -> bool {
        let faces = if is_source_left { [Face::Right, Face::Left] } else { [Face::Left, Face::Right] };
        (0..2).all(|role| self.berth(edge, role).is_none_or(|berth| berth.allows(faces[role])))
    }

    pub fn runs_back(&self, edge: &DagEdge) -> bool {
        matches!(self.plans[edge.edge], Plan::Through { from, .. } if from == edge.lower)
    }

    /// Round the cells from which edges with this end leave a node's front. Another edge there would seem to name one.
    pub fn row_of_ports(&self, dag: &Dag, node: VertexId, end: EdgeEnd) -> Option<Rect> {
        let edges = dag.edges_at(node, end).iter().map(|&id| dag.edges[id].edge);
        let berths = edges
            .filter(|&edge| self.edge(edge).ports != [None; 2])
            .filter_map(|edge| self.berth(edge, usize::from(self.end_nodes(edge)[0] != Some(node))));
        let row =
            berths.filter(|berth| berth.allows(end.front())).filter_map(|berth| berth.cell).reduce(Rect::union)?;
        (self.node_size(node).height / 2.0 - end.front().opposite().depth_of(row) >= LEAST_FLANK).then_some(row)
    }

    /// The outermost port on the side where a back edge has fewer branches to cross: those that lead out of its loop.
    pub(super) fn side_of_loop(&self, dag: &Dag, back: &DagEdge, end: EdgeEnd) -> PortOffset {
        let (head, far) = (back.end(end), back.end(end.other()));
        let (mut inside, mut open) = (FxHashSet::from_iter([head, far]), vec![far]);
        while let Some(vertex) = open.pop().filter(|_| inside.len() < LONGEST_LOOP) {
            let edges = dag.edges_at(vertex, end.other()).iter().map(|&id| &dag.edges[id]);
            open.extend(
                edges
                    .filter(|edge| !self.runs_back(edge))
                    .map(|edge| edge.end(end))
                    .filter(|&next| inside.insert(next)),
            );
        }
        let branches = dag.edges_at(head, end).iter().map(|&id| &dag.edges[id]).filter(|edge| !self.runs_back(edge));
        let mut branches: Vec<(PortOffset, bool)> =
            branches.map(|edge| (self.port_offset(edge.edge, head), inside.contains(&edge.end(end.other())))).collect();
        branches.sort_unstable();
        let [on_left, on_right] =
            [branches.iter().position(|branch| branch.1), branches.iter().rev().position(|branch| branch.1)];
        if on_left < on_right { PortOffset::LEFT } else { PortOffset::RIGHT }
    }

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
