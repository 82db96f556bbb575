//! Moves a port along the side of its node where that makes its segment upright.

use super::{PortKind, Ports};
use crate::layout::layered::graph::{EdgeEnd, LayerNode, Role, VertexId};
use crate::layout::layered::lanes::{BOTH_ENDS, Course, Ends, LaneGraph, SegmentId};
use crate::support::index::IdVec;
use crate::support::shape::Shape;

/// A port that slides stays this far from the others and from the corners of its node.
const CLEARANCE: f64 = 8.0;
/// A smaller step in a line looks like a mistake, so even a leading port gives way to avoid it.
const LEAST_JOG: f64 = 4.0;

/// Which sides of nodes must keep their ports where they are.
pub(in crate::layout) struct Sliding {
    /// Ends that are no segments lie there too.
    is_taken: IdVec<VertexId, Ends<bool>>,
    /// The lines that pass a title have been moved clear of it.
    titled_layers: Vec<bool>,
}

impl Sliding {
    pub fn new(lanes: &LaneGraph, ports: &Ports) -> Self {
        let mut is_taken = IdVec::filled(Ends::default(), lanes.graph.vertices.len());
        for flat in &lanes.flat_edges {
            if let Course::Arc(end) = flat.course {
                [flat.left, flat.right].into_iter().for_each(|node| is_taken[node][end] = true);
            }
        }
        for (&node, room) in &ports.surroundings {
            for end in BOTH_ENDS {
                is_taken[node][end] |= end.front().depth_of(*room) > lanes.graph.node_size(node).height / 2.0;
            }
        }
        let mut titled_layers = vec![false; lanes.layer_count()];
        lanes.graph.clusters().for_each(|cluster| titled_layers[lanes.title_layer(cluster)] = true);
        Self { is_taken, titled_layers }
    }

    /// How far from the middle the ports of a side may slide; `None` if they may not.
    fn reach(&self, lanes: &LaneGraph, ports: &Ports, node: VertexId, end: EdgeEnd) -> Option<f64> {
        let side = lanes.segments_at(lanes.node_of[node], end);
        let is_box = lanes.graph.node(node).shape == Shape::Box;
        let title_end = if lanes.graph.turn.backwards { EdgeEnd::Upper } else { EdgeEnd::Lower };
        let is_titled = self.titled_layers[lanes.layer_of[node]] && lanes.graph.vertices[node].cluster.is_some();
        let may_slide = |&segment: &SegmentId| {
            let port = lanes.segments[segment].edge.map(|edge| ports.of_edge[edge][end]);
            port.is_some_and(|port| matches!(port.kind, PortKind::Free | PortKind::Fixed) && port.trunk.is_none())
        };
        // A lone edge belongs at the tip of a round or pointed shape.
        let stays = self.is_taken[node][end] || (is_titled && end == title_end) || (!is_box && side.len() == 1);
        (!stays && side.iter().all(may_slide))
            .then(|| lanes.graph.node_size(node).width * if is_box { 0.5 } else { 0.4 } - CLEARANCE)
    }

    /// How far a segment's port is sure to be able to slide left and right, whatever the others do.
    pub fn room(&self, lanes: &LaneGraph, ports: &Ports, segment: SegmentId, end: EdgeEnd) -> [f64; 2] {
        let (nodes, edge) = (lanes.segments[segment].nodes, lanes.segments[segment].edge);
        let side = lanes.segments_at(nodes[end], end);
        let outermost = [side[0] == segment, side[side.len() - 1] == segment];
        let node = lanes.vertex_at(nodes[end]).filter(|&node| outermost != [false; 2] && lanes.graph.is_node(node));
        let port = edge.map(|edge| ports.of_edge[edge][end]).filter(|port| !port.leads);
        let Some((reach, port)) = node.and_then(|node| self.reach(lanes, ports, node, end)).zip(port) else {
            return [0.0; 2];
        };
        let room = |is_outermost: bool, outwards: f64| if is_outermost { reach - outwards * port.offset } else { 0.0 };
        [room(outermost[0], -1.0).max(0.0), room(outermost[1], 1.0).max(0.0)]
    }
}

pub(in crate::layout) fn make_upright(lanes: &LaneGraph, xs: &IdVec<LayerNode, i64>, ports: &mut Ports) {
    let sliding = Sliding::new(lanes, ports);
    for node in lanes.graph.nodes() {
        for end in BOTH_ENDS {
            if let Some(reach) = sliding.reach(lanes, ports, node, end) {
                slide_side(lanes, xs, (node, end), reach, ports);
            }
        }
    }
    ports.copy_along_trunks(lanes);
}

fn slide_side(
    lanes: &LaneGraph,
    xs: &IdVec<LayerNode, i64>,
    (node, end): (VertexId, EdgeEnd),
    reach: f64,
    ports: &mut Ports,
) {
    let (side, center) = (lanes.segments_at(lanes.node_of[node], end), xs[lanes.node_of[node]] as f64);
    // Both ways, since a port that moves outwards makes room for the next.
    for index in (0..side.len()).chain((0..side.len()).rev()) {
        let segment = lanes.segments[side[index]];
        let Some(edge) = segment.edge else { continue };
        let offset_at = |index: usize| side.get(index).map(|&segment| ports.offset(lanes, segment, end));
        let low = offset_at(index.wrapping_sub(1)).map_or(-reach, |offset| offset + CLEARANCE);
        let high = offset_at(index + 1).map_or(reach, |offset| offset - CLEARANCE);
        let far = segment.nodes[end.other()];
        let wanted = xs[far] as f64 + ports.offset(lanes, side[index], end.other()) - center;
        let port = &mut ports.of_edge[edge][end];
        let jog = (wanted - port.offset).abs();
        // Placement works in whole pixels, and so can leave a segment a fraction askew.
        let is_slight = jog <= 0.5 && side.len() as f64 * 2.0 < reach && lanes.role(far) != Some(Role::UTurn);
        if !(port.leads && jog > LEAST_JOG) && ((low..=high).contains(&wanted) || is_slight) {
            port.offset = wanted;
        }
    }
}
