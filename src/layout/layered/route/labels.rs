//! The room of each label that rides on a dummy or a turn, or stands at a corner. Edges keep off these rooms.

use super::paths::Routes;
use super::sides;
use crate::layout::layered::graph::Role;
use crate::layout::layered::position::PlacedGraph;

pub(super) fn put_in_rooms(placed: &PlacedGraph, routes: &mut Routes) {
    let (lanes, graph) = (&placed.lanes, &placed.lanes.graph);
    for (edge, node) in lanes.label_nodes.entries().filter_map(|(edge, node)| Some((edge, (*node)?))) {
        routes[edge].label = placed.label_room(node).map(|room| room.shifted(placed.center(node)));
    }
    for (corner, vertex) in graph.vertices.entries() {
        if let Role::Corner { edge } = vertex.role
            && let (None, Some(source)) = (lanes.label_nodes[edge], graph.end_nodes(edge)[0])
        {
            routes[edge].label = sides::corner_label(placed, edge, source, placed.vertex_center(corner).x);
        }
    }
}
