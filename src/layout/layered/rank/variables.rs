//! What ranking solves for: a variable for each vertex, and then two for each cluster.

use rustc_hash::FxHashMap;

use crate::layout::layered::graph::{ClusterId, EdgeEnd, Plan, PlannedGraph, Role, VertexId};
use crate::layout::simplex::{Constraint, Variable};
use crate::model::settings::{EdgeKind, Extreme, Level};
use crate::support::index::{Id, IdVec};
use crate::support::sets::Sets;

/// An edge that has a say in the layers, the way that it should run.
#[derive(Clone, Copy)]
pub(super) struct DirectedEdge {
    pub upper: VertexId,
    pub lower: VertexId,
    pub length: i64,
    pub weight: i64,
}

impl DirectedEdge {
    pub fn reversed(self) -> Self {
        Self { upper: self.lower, lower: self.upper, ..self }
    }
}

/// The variables of a cluster's first and last layer.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    pub top: Variable,
    pub bottom: Variable,
}

/// The nodes that ask for the first layer, or for the last.
#[derive(Clone, Copy)]
pub(super) struct Pole {
    pub variable: Variable,
    /// No other node may share the layer.
    pub is_exclusive: bool,
}

pub(super) struct Variables<'a> {
    pub graph: &'a PlannedGraph<'a>,
    /// Vertices that must share a layer have the variable of the first of them.
    shared: IdVec<VertexId, Variable>,
    pub first: Option<Pole>,
    pub last: Option<Pole>,
}

impl<'a> Variables<'a> {
    pub fn new(graph: &'a PlannedGraph, alike: &[Vec<VertexId>]) -> Self {
        let mut sets = Sets::new(graph.vertices.len());
        let mut join = |a: VertexId, b: VertexId| sets.join(a.index() as u32, b.index() as u32);
        graph.vertices.ids().for_each(|vertex| _ = join(vertex, graph.groups.leader(vertex)));
        alike.iter().flat_map(|set| set.windows(2)).for_each(|pair| _ = join(pair[0], pair[1]));
        let (mut layer_groups, mut first, mut last) = (FxHashMap::default(), None, None);
        // A level is the more exact wish, and wins.
        for node in graph.nodes().filter(|&node| graph.vertices[node].level == Level::Free) {
            let placement = graph.node(node).placement;
            if let Some(group) = placement.layer_group {
                join(node, *layer_groups.entry(group).or_insert(node));
            }
            if let Some(extreme) = placement.extreme {
                let pole = if matches!(extreme, Extreme::Min | Extreme::Source) { &mut first } else { &mut last };
                let (member, is_exclusive) = pole.get_or_insert((node, false));
                *is_exclusive |= matches!(extreme, Extreme::Source | Extreme::Sink);
                join(node, *member);
            }
        }
        let shared: IdVec<VertexId, Variable> =
            graph.vertices.ids().map(|vertex| Variable::new(sets.find(vertex.index() as u32) as usize)).collect();
        let [first, last] = [first, last]
            .map(|pole| pole.map(|(member, is_exclusive)| Pole { variable: shared[member], is_exclusive }));
        let last = last.filter(|last| first.is_none_or(|first| first.variable != last.variable));
        Self { graph, shared, first, last }
    }

    pub fn count(&self) -> usize {
        self.graph.vertices.len() + 2 * self.graph.cluster_count()
    }

    pub fn of(&self, vertex: VertexId) -> Variable {
        self.shared[vertex]
    }

    /// The first vertex that has the variable; `None` for that of a cluster.
    pub fn vertex(&self, variable: Variable) -> Option<VertexId> {
        (variable.index() < self.shared.len()).then(|| VertexId::new(variable.index()))
    }

    pub fn of_cluster(&self, cluster: ClusterId) -> Extent {
        let top = self.graph.vertices.len() + 2 * cluster.index();
        Extent { top: Variable::new(top), bottom: Variable::new(top + 1) }
    }

    /// That of the vertex at this end of an edge. An edge leaves a cluster at the bottom and enters it at the top,
    /// unless it runs inside.
    pub fn at(&self, vertex: VertexId, end: EdgeEnd) -> Variable {
        match (self.graph.vertices[vertex].role, self.graph.vertices[vertex].cluster) {
            (Role::ClusterPort { inner }, Some(cluster)) => {
                let extent = self.of_cluster(cluster);
                if inner == (end == EdgeEnd::Upper) { extent.top } else { extent.bottom }
            }
            _ => self.of(vertex),
        }
    }

    pub fn level(&self, variable: Variable) -> Level {
        self.vertex(variable).map_or(Level::Free, |vertex| self.graph.vertices[vertex].level)
    }

    pub fn constraint(&self, DirectedEdge { upper, lower, length, weight }: DirectedEdge) -> Constraint {
        Constraint::at_least(self.at(upper, EdgeEnd::Upper), self.at(lower, EdgeEnd::Lower), length, weight)
    }

    pub fn ends_at_cluster(&self, edge: DirectedEdge) -> bool {
        self.graph.is_cluster_port(edge.upper) || self.graph.is_cluster_port(edge.lower)
    }

    /// An edge at a cluster always has a say, and a length: nothing else would give its port a layer.
    pub fn directed_edges(&self) -> Vec<DirectedEdge> {
        let directed = self.graph.edges().filter_map(|(edge, spec)| {
            let Plan::Through { from, to } = self.graph.plans[edge] else { return None };
            let mut forward =
                DirectedEdge { upper: from, lower: to, length: spec.min_length.into(), weight: spec.priority.into() };
            if self.ends_at_cluster(forward) {
                forward.length = forward.length.max(1);
            } else if !spec.constrains {
                return None;
            }
            Some(if spec.kind == EdgeKind::Back { forward.reversed() } else { forward })
        });
        directed.collect()
    }
}
