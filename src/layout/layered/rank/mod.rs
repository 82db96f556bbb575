//! Rank assignment: a layer for each vertex, so that edges are short (Gansner, Koutsofios, North and Vo, 1993).
//!
//! Departures: a cluster is ranked with the rest, between two variables of its own, and not first and alone; and fixed
//! levels are constraints of the same problem.
//!
//! Leaves true: the members of an adjacent group, a layer group or a row share a layer, fixed levels keep their order,
//! and an edge runs flat or against the flow only where a cycle or the file forces it.

mod alike;
mod clusters;
mod spread;
mod variables;
mod wishes;

use crate::layout::TooLarge;
use crate::layout::layered::graph::{self, Above, PlannedGraph, Precedence, RankedGraph, Row, VertexId};
use crate::layout::layered::{cycles, validate};
use crate::layout::simplex::{self, Constraint, Goal, Values, Variable};
use crate::model::settings::{Algorithm, Level};
use crate::support::index::{Id, IdVec};
use variables::{DirectedEdge, Variables};

const SIMPLEX: Goal = Goal { steps_per_constraint: 2000, centered: false };
/// More alike nodes than this are not read as a row, and may part again to save crossings or width.
const LONGEST_ROW: usize = 12;

pub(in crate::layout) fn assign(mut graph: PlannedGraph) -> Result<RankedGraph, TooLarge> {
    debug_assert_eq!(validate::planned(&graph), Ok(()));
    let alike = alike::sets(&graph);
    for set in alike.iter().filter(|set| set.len() <= LONGEST_ROW) {
        set.iter().for_each(|&member| graph.vertices[member].row = Some(Row { first: set[0], size: set.len() as u32 }));
    }
    let (layer_of, mut precedence) = layers(&Variables::new(&graph, &alike));
    // Fixed levels go before all other wishes.
    precedence.retain(|pair| layer_of[pair.upper] + pair.distance <= layer_of[pair.lower]);
    graph.precedence = Precedence::new(graph.vertices.len(), &precedence);
    let ranked = graph::settle(graph, layer_of)?;
    debug_assert_eq!(validate::ranked(&ranked), Ok(()));
    Ok(ranked)
}

/// Whether layers should be few, even if edges get longer for it.
pub(in crate::layout) fn prefers_few_layers(algorithm: Algorithm) -> bool {
    matches!(algorithm, Algorithm::MinDepth | Algorithm::MinDepthSlow)
}

fn layers(variables: &Variables) -> (IdVec<VertexId, usize>, Vec<Above>) {
    let (graph, options) = (variables.graph, variables.graph.options);
    let mut edges = variables.directed_edges();
    clusters::break_cycles(variables, &mut edges);
    let mut constraints = constraints_between_nodes(variables, &edges);
    wishes::follow_earlier_layout(variables, &mut constraints);
    cycles::break_cycles(graph.vertices.len(), &mut constraints, options.algorithm);
    let precedence = wishes::add_precedence(variables, &mut constraints);
    let ports = clusters::constrain(variables, &edges, &mut constraints);
    debug_assert_eq!(validate::acyclic(variables.count(), &constraints), Ok(()));

    let mut ranks = longest_paths(variables, &mut constraints);
    hold_fixed_levels(variables, &mut constraints, &mut ranks);
    simplex::minimize(&constraints, &mut ranks, SIMPLEX, |variable, ranks| ranks[variable]);
    if options.may_change_layers && matches!(options.algorithm, Algorithm::MaxDepth | Algorithm::MaxDepthSlow) {
        spread::narrow(variables, &constraints, &mut ranks);
    }

    let rank_of = |vertex: VertexId| ranks[ports.variable(vertex).unwrap_or_else(|| variables.of(vertex))];
    let last = graph.vertices.ids().map(rank_of).max().unwrap_or(0);
    let final_rank =
        |vertex: VertexId| if graph.vertices[vertex].level == Level::Last { last } else { rank_of(vertex) };
    let mut layer_of = without_gaps(&graph.vertices.ids().map(final_rank).collect());
    ports.place(variables, &mut layer_of);
    (layer_of, precedence)
}

fn constraints_between_nodes(variables: &Variables, edges: &[DirectedEdge]) -> Vec<Constraint> {
    let mut constraints = Vec::with_capacity(edges.len());
    for &edge in edges.iter().filter(|&&edge| !variables.ends_at_cluster(edge)) {
        let constraint = variables.constraint(edge);
        let defies_pole = variables.first.is_some_and(|pole| pole.variable == constraint.to)
            || variables.last.is_some_and(|pole| pole.variable == constraint.from);
        match (variables.level(constraint.from), variables.level(constraint.to)) {
            _ if constraint.from == constraint.to => {}
            (Level::Last, Level::Last) | (Level::Fixed(_), Level::Fixed(_)) => {}
            (Level::Last, _) | (Level::Free, Level::Fixed(0)) => {
                constraints.push(variables.constraint(edge.reversed()))
            }
            _ if defies_pole => constraints.push(variables.constraint(edge.reversed())),
            _ => constraints.push(constraint),
        }
    }
    constraints
}

fn fixed_level(variables: &Variables, variable: Variable) -> Option<i64> {
    match variables.level(variable) {
        Level::Fixed(level) => Some(i64::from(level)),
        Level::Free | Level::Last => None,
    }
}

/// Feasible ranks to start from. Constraints that a fixed level contradicts are reversed or dropped.
fn longest_paths(variables: &Variables, constraints: &mut Vec<Constraint>) -> Values {
    let start = |index: usize| fixed_level(variables, Variable::new(index)).unwrap_or(0);
    let mut ranks: Values = (0..variables.count()).map(start).collect();
    for Constraint { from, to, length, .. } in simplex::in_flow_order(ranks.len(), constraints) {
        if fixed_level(variables, to).is_none() {
            ranks[to] = ranks[to].max(ranks[from] + length);
        }
    }
    constraints.retain_mut(|constraint| {
        let is_of_edge = [constraint.from, constraint.to].iter().all(|&end| variables.vertex(end).is_some());
        if constraint.slack(&ranks) < 0 && is_of_edge {
            constraint.reverse();
        }
        constraint.slack(&ranks) >= 0
    });
    ranks
}

/// Adds a variable for the first layer, and ties the fixed levels and the greatest depth to it.
fn hold_fixed_levels(variables: &Variables, constraints: &mut Vec<Constraint>, ranks: &mut Values) {
    let few = prefers_few_layers(variables.graph.options.algorithm);
    if !few && ranks.ids().all(|variable| fixed_level(variables, variable).is_none()) {
        return;
    }
    // Empty layers take no room, so they must not draw nodes apart either.
    *ranks = without_gaps(ranks).map(|&layer| layer as i64);
    constraints.iter_mut().for_each(|constraint| constraint.length += constraint.slack(ranks).min(0));
    let (first, depth) = (Variable::new(ranks.len()), ranks.iter().copied().max().unwrap_or(0));
    for (variable, &rank) in ranks.entries() {
        let is_fixed = fixed_level(variables, variable).is_some();
        let (least, most) = if is_fixed { (rank, Some(rank)) } else { (0, few.then_some(depth)) };
        constraints.push(Constraint::at_least(first, variable, least, 0));
        constraints.extend(most.map(|most| Constraint::at_least(variable, first, -most, 0)));
    }
    ranks.push(0);
}

fn without_gaps<I: Id>(ranks: &IdVec<I, i64>) -> IdVec<I, usize> {
    let mut used = ranks.as_slice().to_vec();
    used.sort_unstable();
    used.dedup();
    ranks.map(|rank| used.partition_point(|other| other < rank))
}
