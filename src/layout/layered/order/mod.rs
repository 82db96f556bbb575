//! Crossing reduction: an order for each layer.
//!
//! Leaves true: adjacent groups are neighbours, `horizontal_order` holds among siblings, members stand between the
//! borders of their clusters, borders never cross, and every layer holds a vertex.

mod budget;
mod clusters;
mod count;
mod declared;
mod earlier;
mod layers;
mod ordered;
mod permutation;
mod reinsert;
mod rules;
mod sift;
mod start;
mod sweep;
#[cfg(test)]
mod tests;

use rayon::prelude::*;

use crate::layout::layered::graph::{Layers, OrderedGraph, ProperGraph, RankedGraph, VertexId};
use crate::layout::layered::validate;
use crate::layout::report::phases::Phases;
use crate::support::index::IdVec;
use budget::Budget;
use earlier::EarlierPlaces;
use permutation::Permutation;
use reinsert::Tariff;
use rules::Rules;
use start::Start;
use sweep::Ties;

/// Phase 2 goes on this long without a gain, since a permutation often pays only some sweeps later.
const TIE_ROUNDS: usize = 3;
/// Restarts of this many steps or more run in parallel, this many at once.
const PARALLEL_STEPS: usize = 200_000;
const WAVE: usize = 8;
/// What the sweeps of a restart cost for each node and segment, in the steps of reinsertion.
const SWEEP_STEPS: usize = 8;

type LayerOf = IdVec<VertexId, usize>;

/// The order of a depth-first search, from the top or from the bottom. A tree has no crossing in it.
pub(in crate::layout) fn tree_order(ranked: RankedGraph, from_top: bool) -> OrderedGraph {
    let start = if from_top { Start::DOWN } else { Start::UP };
    with_merged_edges(ranked, |rules, layer_of| first_order(rules, layer_of, start))
}

pub(in crate::layout) fn reduce_crossings<'a>(ranked: RankedGraph<'a>, phases: &mut Phases) -> OrderedGraph<'a> {
    let ordered = with_merged_edges(ranked, |rules, layer_of| match EarlierPlaces::new(rules) {
        Some(earlier) => mend(rules, layer_of, &earlier, phases),
        None => search(rules, layer_of, phases),
    });
    debug_assert_eq!(validate::keyed(&ordered.graph, &ordered.dag, &ordered.layers), Ok(()));
    ordered
}

fn with_merged_edges<'a>(ranked: RankedGraph<'a>, order: impl FnOnce(Rules, &LayerOf) -> Layers) -> OrderedGraph<'a> {
    let RankedGraph { graph, dag, layer_of } = ranked;
    let merged = dag.merged(&graph);
    let mut layers = order(Rules::new(&graph, &merged.dag), &layer_of);
    merged.split(&dag, &mut layers);
    debug_assert_eq!(validate::ordered(&graph, &dag, &layers), Ok(()));
    OrderedGraph { graph, dag, layers }
}

fn first_order(rules: Rules, layer_of: &LayerOf, start: Start) -> Layers {
    let mut layers = start::layers(rules, layer_of, start, None);
    layers::trim(rules, &mut layers);
    layers
}

fn search(rules: Rules, layer_of: &LayerOf, phases: &mut Phases) -> Layers {
    let options = rules.graph.options;
    let proper = phases.run("start order", || ProperGraph::new(rules.dag, &first_order(rules, layer_of, Start::DOWN)));
    let budget = Budget::new(options, proper.size(), layers::may_grow(rules));
    let mut order = Permutation::new(rules, &proper);
    order.obey_keys();

    let mut phase = |name: &'static str, order: &mut Permutation, step: &dyn Fn(&mut Permutation)| {
        phases.run(name, || step(order));
        phases.left(order.crossings());
    };
    phase("phase 1", &mut order, &|order| sweep_from_starts(order, &budget));
    if options.permute_ties {
        phase("phase 2", &mut order, &|order| order.sweep(TIE_ROUNDS..budget.rounds.end, Ties::Reverse));
    }
    if !options.local_search {
        return finish(order);
    }
    phase("swaps", &mut order, &|order| order.sift(1, budget.sift_passes));
    phase("sifting", &mut order, &|order| sift(order, &budget));
    if !reinsert::is_affordable(order.cost, &budget) || options.cancel.is_set() {
        phase("reinsertion", &mut order, &|_| ());
        return finish(order);
    }
    let proper = phases.run("reinsertion", || ProperGraph::new(rules.dag, &reinsert_with_restarts(&order, &budget)));
    let order = Permutation::new(rules, &proper);
    phases.left(order.crossings());
    finish(order)
}

/// Keeps the order of an earlier layout, but for the moves that are worth their displacement.
fn mend(rules: Rules, layer_of: &LayerOf, earlier: &EarlierPlaces, phases: &mut Phases) -> Layers {
    let proper = phases.run("start order", || {
        let mut layers = start::layers(rules, layer_of, Start::DOWN, Some(earlier));
        layers::trim(rules, &mut layers);
        ProperGraph::new(rules.dag, &layers)
    });
    let budget = Budget::new(rules.graph.options, proper.size(), false).still();
    let mut order = Permutation::new(rules, &proper);
    order.obey_keys();
    let mended = phases.run("reinsertion", || {
        reinsert::is_affordable(order.cost, &budget)
            .then(|| ProperGraph::new(rules.dag, &reinsert_with_restarts(&order, &budget)))
    });
    let mut order = mended.as_ref().map_or(order, |mended| Permutation::new(rules, mended));
    order.obey_ordering();
    phases.left(order.crossings());
    order.layers()
}

fn sweep_from_starts(order: &mut Permutation, budget: &Budget) {
    let mut first_other = 1;
    if budget.starts > 1 && order.cost > 0 && order.proper.size() >= PARALLEL_STEPS {
        let start = order.clone();
        let ((), other) =
            rayon::join(|| order.sweep(budget.rounds.clone(), Ties::Keep), || restarted(&start, Start::UP, budget));
        keep_better(order, other);
        first_other += 1;
    } else {
        order.sweep(budget.rounds.clone(), Ties::Keep);
    }
    for number in first_other..budget.starts {
        if order.cost > 0 {
            let other = restarted(order, Start(number), budget);
            keep_better(order, other);
        }
    }
}

fn keep_better<'a>(order: &mut Permutation<'a>, other: Permutation<'a>) {
    if other.cost < order.cost {
        *order = other;
    }
}

fn restarted<'a>(order: &Permutation<'a>, start: Start, budget: &Budget) -> Permutation<'a> {
    let mut other = order.clone();
    other.start(start);
    other.sweep(budget.rounds.clone(), Ties::Keep);
    other
}

fn sift(order: &mut Permutation, budget: &Budget) {
    order.swap_clusters();
    order.sift(budget.sift_reach, budget.sift_passes);
}

/// The number of restarts depends on the first run alone, and so not on the number of threads.
fn reinsert_with_restarts(order: &Permutation, budget: &Budget) -> Layers {
    let (rules, seed) = (order.rules, order.rules.graph.options.seed);
    let layers = order.layers();
    let tariff = Tariff::new(rules, &layers);
    let mut best = reinsert::improve(rules, &tariff, layers, seed, budget);
    let steps = best.steps + SWEEP_STEPS * order.proper.size();
    let numbers: Vec<u64> = (budget.starts.max(1)..).take(budget.restarts.min(budget.restart_steps / steps)).collect();
    let restart = |&number: &u64| {
        let mut other = restarted(order, Start(number), budget);
        // Reinsertion moves neither clusters nor adjacent groups.
        if !rules.free {
            sift(&mut other, budget);
        }
        reinsert::improve(rules, &tariff, other.layers(), seed.wrapping_add(number << 32), budget)
    };
    for wave in numbers.chunks(if steps >= PARALLEL_STEPS { WAVE } else { 1 }) {
        if !best.has_crossings || rules.graph.options.cancel.is_set() {
            break;
        }
        let outcomes: Vec<_> =
            if wave.len() > 1 { wave.par_iter().map(restart).collect() } else { wave.iter().map(restart).collect() };
        best = outcomes.into_iter().fold(best, |best, other| if other.price < best.price { other } else { best });
    }
    // The noise of another run shakes the best order out of its local minimum, and mostly keeps what is good in it.
    for number in (1..).take(budget.sequels.min(budget.restart_steps / steps)) {
        if !best.has_crossings || rules.graph.options.cancel.is_set() {
            break;
        }
        let sequel = reinsert::improve(rules, &tariff, best.layers.clone(), seed.wrapping_add(number << 48), budget);
        if sequel.price < best.price {
            best = sequel;
        }
    }
    best.layers
}

/// Breaks the ties between orders with equal crossings.
fn finish(mut order: Permutation) -> Layers {
    if order.rules.graph.cluster_count() > 0 {
        order.shorten_in_clusters();
    }
    order.prefer_declaration_order();
    order.obey_ordering();
    order.layers()
}
