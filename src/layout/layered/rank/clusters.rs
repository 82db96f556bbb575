//! Clusters in rank assignment: each holds its members between its two variables, and edges may end at those.

use super::variables::{DirectedEdge, Extent, Variables};
use crate::layout::layered::cycles;
use crate::layout::layered::graph::{EdgeEnd, Role, VertexId};
use crate::layout::simplex::{Constraint, Variable};
use crate::support::index::{Id, IdVec};

/// The steps allowed for finding out which edges of clusters can follow the flow.
const SEARCH_STEPS: usize = 40_000_000;
/// Keeps the cut values of the simplex far from overflow.
const MOST_WEIGHT: i64 = 1 << 30;

/// Where the cluster ports stand.
#[derive(Default)]
pub(super) struct Ports {
    /// For each port, the variable of its cluster's top or bottom. Empty without clusters.
    variables: IdVec<VertexId, Option<Variable>>,
    loose: Vec<LoosePort>,
}

/// A port whose edge could go neither before nor after the cluster.
struct LoosePort {
    port: VertexId,
    other_end: VertexId,
}

/// Each cluster holds its members, and is as low as it can be: no edge is worth stretching it.
fn holding_constraints(variables: &Variables) -> Vec<Constraint> {
    let graph = variables.graph;
    let mut constraints = Vec::new();
    let mut hold = |outer: Extent, inner: Extent| {
        constraints.push(Constraint::at_least(outer.top, inner.top, 0, 0));
        constraints.push(Constraint::at_least(inner.bottom, outer.bottom, 0, 0));
    };
    for node in graph.nodes() {
        if let Some(cluster) = graph.vertices[node].cluster {
            hold(variables.of_cluster(cluster), Extent { top: variables.of(node), bottom: variables.of(node) });
        }
    }
    for cluster in graph.clusters() {
        if let Some(parent) = graph.parent(cluster) {
            hold(variables.of_cluster(parent), variables.of_cluster(cluster));
        }
    }
    let weight = 1 + graph.edges().map(|(_, edge)| i64::from(edge.priority)).sum::<i64>().min(MOST_WEIGHT);
    for Extent { top, bottom } in graph.clusters().map(|cluster| variables.of_cluster(cluster)) {
        constraints.push(Constraint::at_least(top, bottom, 0, weight));
    }
    constraints
}

/// Breaks the cycles that run through several clusters all the same way round, as if each innermost cluster were one
/// node. Breaking each alone would interlock the clusters and stretch them.
pub(super) fn break_cycles(variables: &Variables, edges: &mut [DirectedEdge]) {
    let graph = variables.graph;
    if graph.cluster_count() < 2 {
        return;
    }
    let mut is_innermost = IdVec::filled(true, graph.cluster_count());
    graph.clusters().filter_map(|cluster| graph.parent(cluster)).for_each(|parent| is_innermost[parent] = false);
    let collapsed = |vertex: VertexId| match graph.vertices[vertex].cluster {
        Some(cluster) if is_innermost[cluster] => variables.of_cluster(cluster).top,
        _ => variables.of(vertex),
    };
    let mut all = holding_constraints(variables);
    all.extend(edges.iter().map(|&edge| variables.constraint(edge)));
    let component = cycles::components(variables.count(), &all);

    // The search starts where the reader does, at the top of the picture, so that the head of a loop stands first.
    let as_read = |edge: DirectedEdge| {
        let edge = if graph.turn.backwards { edge.reversed() } else { edge };
        Constraint::at_least(collapsed(edge.upper), collapsed(edge.lower), 1, edge.weight)
    };
    let between: Vec<&mut DirectedEdge> =
        edges.iter_mut().filter(|edge| collapsed(edge.upper) != collapsed(edge.lower)).collect();
    let mut arcs: Vec<Constraint> = between.iter().map(|edge| as_read(**edge)).collect();
    cycles::break_cycles(variables.count(), &mut arcs, graph.options.algorithm);
    for (edge, arc) in between.into_iter().zip(arcs) {
        let Constraint { from, to, .. } = variables.constraint(*edge);
        if arc.from != as_read(*edge).from && component[from] == component[to] {
            *edge = edge.reversed();
        }
    }
}

/// Adds the constraints of the clusters, and of the edges that end at them.
pub(super) fn constrain(variables: &Variables, edges: &[DirectedEdge], constraints: &mut Vec<Constraint>) -> Ports {
    let graph = variables.graph;
    if graph.cluster_count() == 0 {
        return Ports::default();
    }
    constraints.extend(holding_constraints(variables));
    let mut ports = Ports { variables: graph.vertices.map(|_| None), loose: Vec::new() };
    let (at_clusters, mut acyclic) = (edges.iter().copied().filter(|&edge| variables.ends_at_cluster(edge)), None);
    for edge in at_clusters.clone() {
        let coming = at_clusters.clone().map(|edge| [edge, edge.reversed()].map(|way| variables.constraint(way)));
        let acyclic = acyclic.get_or_insert_with(|| GrowingDag::new(variables.count(), constraints, coming));
        let way = [edge, edge.reversed()].into_iter().find(|&way| acyclic.add_unless_cycle(variables.constraint(way)));
        let DirectedEdge { upper, lower, .. } = way.unwrap_or(edge);
        for (port, end, other_end) in [(upper, EdgeEnd::Upper, lower), (lower, EdgeEnd::Lower, upper)] {
            if graph.is_cluster_port(port) {
                ports.variables[port] = Some(variables.at(port, end));
                ports.loose.extend(way.is_none().then_some(LoosePort { port, other_end }));
            }
        }
        constraints.extend(way.map(|way| variables.constraint(way)));
    }
    ports
}

impl Ports {
    pub fn variable(&self, vertex: VertexId) -> Option<Variable> {
        *self.variables.as_slice().get(vertex.index())?
    }

    /// Puts each port on the first or last layer that its cluster really has; a loose one next to the other end.
    pub fn place(&self, variables: &Variables, layer_of: &mut IdVec<VertexId, usize>) {
        let vertices = &variables.graph.vertices;
        let is_outer = |vertex: VertexId| vertices[vertex].role == Role::ClusterPort { inner: false };
        let spans = variables.graph.cluster_spans(|vertex| (!is_outer(vertex)).then(|| layer_of[vertex]));
        for (port, &variable) in self.variables.entries() {
            if let (Some(variable), Some(cluster)) = (variable, vertices[port].cluster) {
                let is_on_top = variable == variables.of_cluster(cluster).top;
                layer_of[port] = if is_on_top { spans[cluster].first } else { spans[cluster].last };
            }
        }
        for &LoosePort { port, other_end } in &self.loose {
            let Some(cluster) = vertices[port].cluster.filter(|_| is_outer(port)) else { continue };
            // The two ports of an edge from a cluster to itself share a layer, so that the edge turns outside.
            let is_loop = is_outer(other_end) && vertices[other_end].cluster == Some(cluster);
            let (other, span) = (layer_of[other_end], spans[cluster]);
            let beside = if other < span.last { other + 1 } else { other.saturating_sub(1) };
            layer_of[port] = if is_loop { span.last } else { beside.clamp(span.first, span.last) };
        }
    }
}

/// The strongly connected components of `arcs`, the first of each pair, and the second where the first is on a cycle.
fn possible_components(
    count: usize,
    arcs: &[Constraint],
    mut pairs: Vec<[Constraint; 2]>,
) -> IdVec<Variable, Variable> {
    /// A second arc can close further cycles. After this many rounds of that, all second arcs count.
    const MOST_ROUNDS: usize = 8;
    let mut all: Vec<Constraint> = arcs.iter().copied().chain(pairs.iter().map(|&[first, _]| first)).collect();
    for _ in 0..MOST_ROUNDS {
        let (component, before) = (cycles::components(count, &all), all.len());
        let on_cycle = pairs.extract_if(.., |[first, _]| component[first.from] == component[first.to]);
        all.extend(on_cycle.map(|[_, second]| second));
        if all.len() == before {
            return component;
        }
    }
    all.extend(pairs.iter().map(|&[_, second]| second));
    cycles::components(count, &all)
}

/// An acyclic graph that takes further arcs.
struct GrowingDag {
    leaving: IdVec<Variable, Vec<Variable>>,
    /// The strongly connected components of all arcs that may be taken. A cycle lies within one, and so does every search.
    component: IdVec<Variable, Variable>,
    seen_in: IdVec<Variable, u32>,
    search: u32,
    steps: usize,
}

impl GrowingDag {
    /// Later it takes only the `coming` arcs: the first of each pair, or the second if it refuses that.
    fn new(count: usize, arcs: &[Constraint], coming: impl Iterator<Item = [Constraint; 2]>) -> Self {
        let component = possible_components(count, arcs, coming.collect());
        let mut leaving = IdVec::filled(Vec::new(), count);
        arcs.iter().for_each(|arc| leaving[arc.from].push(arc.to));
        Self { leaving, component, seen_in: IdVec::filled(0, count), search: 0, steps: 0 }
    }

    fn add_unless_cycle(&mut self, Constraint { from, to, .. }: Constraint) -> bool {
        self.search += 1;
        let mut open = vec![to];
        while let Some(variable) = open.pop() {
            if self.component[variable] != self.component[from] {
                continue;
            }
            if variable == from || self.steps > SEARCH_STEPS {
                return false;
            }
            if std::mem::replace(&mut self.seen_in[variable], self.search) != self.search {
                self.steps += self.leaving[variable].len();
                open.extend(&self.leaving[variable]);
            }
        }
        self.leaving[from].push(to);
        true
    }
}
