//! Plans each edge, as far as that can be done before the layers are known.

use super::groups::AdjacentGroups;
use super::ids::{ClusterId, EdgeId, VertexId};
use super::planned::{Plan, PlannedGraph, Role, Vertex};
use super::precedence::Precedence;
use crate::layout::Problem;
use crate::layout::turn::Turn;
use crate::model::settings::{EdgeKind, End, Level, Side};
use crate::support::index::{Id, IdVec};

impl<'a> PlannedGraph<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let cluster_id = |frame: u32| ClusterId::new(frame as usize);
        let mut cluster_depths = IdVec::<ClusterId, u32>::default();
        for frame in &problem.frames {
            cluster_depths.push(frame.parent.map_or(0, |parent| cluster_depths[cluster_id(parent)] + 1));
        }
        let vertices = problem.nodes.iter().map(|node| Vertex {
            level: node.placement.level,
            order: node.placement.order,
            ..Vertex::free(Role::Node, node.frame.map(cluster_id))
        });
        let mut graph = Self {
            problem,
            options: &problem.options,
            turn: Turn::new(problem.options.orientation),
            vertices: vertices.collect(),
            groups: AdjacentGroups::default(),
            plans: Vec::with_capacity(problem.edges.len()).into(),
            precedence: Precedence::default(),
            cluster_depths,
        };
        for edge in &problem.edges {
            let (from, to) = (graph.vertex_at(edge.source, edge.target), graph.vertex_at(edge.target, edge.source));
            graph.plans.push(Plan::Through { from, to });
        }
        // A node has two sides; anchors get the first choice, then near edges, then bent near edges.
        graph.plan_anchors();
        if graph.options.near_edges {
            graph.plan_near_edges();
            graph.plan_bent_near_edges();
        }
        graph.share_levels_in_groups();
        graph
    }

    /// The node at this end of an edge, or a new port in the cluster.
    fn vertex_at(&mut self, end: End, other: End) -> VertexId {
        match end {
            End::Node(node) => VertexId::new(node as usize),
            End::Frame(frame) => {
                let cluster = Some(ClusterId::new(frame as usize));
                let round_other = match other {
                    End::Node(node) => self.vertices[VertexId::new(node as usize)].cluster,
                    End::Frame(other) => self.parent(ClusterId::new(other as usize)),
                };
                let inner = self.common_cluster(cluster, round_other) == cluster;
                self.vertices.push(Vertex { pinned: true, ..Vertex::free(Role::ClusterPort { inner }, cluster) })
            }
        }
    }

    /// Makes the edge start at a new corner beside `neighbor`.
    fn add_corner(&mut self, edge: EdgeId, neighbor: VertexId, side: Option<Side>) -> Option<VertexId> {
        let corner = VertexId::new(self.vertices.len());
        let Plan::Through { to, .. } = self.plans[edge] else { return None };
        self.groups.join(neighbor, corner, side).then(|| {
            self.plans[edge] = Plan::Through { from: corner, to };
            self.vertices.push(Vertex::free(Role::Corner { edge }, self.vertices[neighbor].cluster))
        })
    }

    fn plan_anchors(&mut self) {
        let anchored = self.edges().filter(|(_, spec)| spec.anchor().is_some());
        let mut by_source: Vec<(VertexId, EdgeId)> =
            anchored.filter_map(|(edge, _)| Some((self.end_nodes(edge)[0]?, edge))).collect();
        by_source.sort_unstable();
        for of_node in by_source.chunk_by(|a, b| a.0 == b.0) {
            let (node, _) = of_node[0];
            of_node.iter().try_fold(node, |outermost, &(_, edge)| self.add_corner(edge, outermost, None));
        }
    }

    fn plan_near_edges(&mut self) {
        for (edge, spec) in self.edges() {
            if let EdgeKind::Near(side) = spec.kind {
                self.plan_as_near(edge, side);
            }
        }
    }

    /// Whether the edge's ends could become neighbours.
    pub(super) fn plan_as_near(&mut self, edge: EdgeId, side: Option<Side>) -> bool {
        let [Some(source), Some(target)] = self.end_nodes(edge) else { return false };
        let joined = self.plans[edge] == (Plan::Through { from: source, to: target })
            && self.vertices[source].cluster == self.vertices[target].cluster
            && self.groups.join(source, target, side);
        if joined {
            self.plans[edge] = Plan::Near;
        }
        joined
    }

    fn plan_bent_near_edges(&mut self) {
        for (edge, spec) in self.edges() {
            if let (EdgeKind::BentNear(side), [Some(source), _]) = (spec.kind, self.end_nodes(edge))
                && spec.source != spec.target
                && matches!(self.plans[edge], Plan::Through { from, .. } if from == source)
            {
                self.add_corner(edge, source, side);
            }
        }
    }

    /// The first level that a member of a group asks for holds for all of them.
    fn share_levels_in_groups(&mut self) {
        for group in self.groups.all() {
            let asking = group.members.iter().filter(|&&member| self.vertices[member].level != Level::Free);
            let level = asking.min().map_or(Level::Free, |&member| self.vertices[member].level);
            group.members.iter().for_each(|&member| self.vertices[member].level = level);
        }
    }
}
