//! Reinsertion: take a vertex out with all its edges, and put it back where the picture costs least, in any gap of any
//! layer that its neighbours and the rules allow. The edges are routed anew, each by its cheapest way.
//!
//! It is the vertex insertion of planarization (Chimani, Gutwenger, Mutzel and Wolf, 2009), carried over to layers,
//! where an edge may only go down; so a shortest path in the dual graph becomes a table that is filled layer by layer.
//!
//! # One move
//!
//! A *gap* is the place between two items of a layer. A *channel* holds the segments between two layers, and a *slot*
//! is the room between two neighbouring segments. Each edge of the vertex is a *spoke*. For a spoke from a neighbour
//! above, `way[layer][gap]` is the least price of going from that neighbour down to the gap. One channel is crossed so:
//!
//! 1. List the segments in their upper order. Each slot takes the cheapest way among the gaps that open into it. On
//!    the neighbour's own layer, the slots round its segments start at 0 instead.
//! 2. From left to right and back, `slot[i] = min(slot[i], slot[i +- 1] + toll)`, where the toll is the weight of the
//!    segment between. Now a way may cross anything at the top of the channel.
//! 3. Insertion-sort the segments into their lower order. Each swap is one crossing, at which the slot between the two
//!    closes and a new one opens: `slot[i] = min(slot[i - 1] + toll, slot[i + 1] + toll)`. No other slot changes.
//! 4. Each gap of the lower layer takes the way of the slot that opens into it. A way also knows the x that it has come
//!    to; it moves sideways just enough to be in the gap, and pays for that.
//!
//! This takes O(segments + crossings), not O(width squared), and the swaps are kept from move to move ([`channel`],
//! [`slots`]). Spokes from below go through the same steps upside down. The vertex's own lines have a toll of 0, which
//! is as good as taking them out. A way that costs far more than its spoke does now is not followed, so the work stays
//! near the spokes however wide the layers are.
//!
//! The price of a gap is the sum of the spokes' ways to it ([`tables`]), and of what the vertex pays for the layer
//! ([`mover`]). If the best gap beats the present price, each spoke is walked back through its table ([`step`]), and the
//! gaps found on a layer are handed to the spokes from left to right, so that they never cross each other ([`reroute`]).
//!
//! # The search
//!
//! A pass tries every vertex that has a crossing, or a neighbour that moved; alike vertices change their layer only
//! together ([`rows`]). A round of passes may first double the
//! layers, which gives vertices room to pass each other; a rent on thin layers then empties most of the new ones again.
//! Noise on the choice falls to nothing within each round. After each pass the whole order is priced ([`tariff`]) on
//! rough coordinates ([`sketch`]), and the cheapest order wins, which may be the one that the search began with.

mod band;
mod channel;
mod embedding;
mod mover;
mod reroute;
mod rows;
mod search;
mod sketch;
mod slots;
mod step;
mod tables;
mod tariff;
mod way;

use rayon::prelude::*;

use super::budget::Budget;
use super::layers;
use super::rules::Rules;
use crate::layout::layered::graph::{EDGE_WEIGHT, Layers};
pub(super) use search::Outcome;
use search::Search;
pub(super) use tariff::Tariff;

/// Each crossing is written out, and so takes memory and a step in every table.
const MOST_CROSSINGS: u64 = 6_000_000;
/// With fewer steps than this for each crossing, too few vertices would move to pay for writing them out.
const LEAST_STEPS_A_CROSSING: u64 = 100;

/// Whether a search from an order of this cost is worth starting.
pub(super) fn is_affordable(cost: u64, budget: &Budget) -> bool {
    let crossings = cost / u64::from(EDGE_WEIGHT * EDGE_WEIGHT);
    cost > 0 && budget.passes > 0 && crossings <= MOST_CROSSINGS.min(budget.steps as u64 / LEAST_STEPS_A_CROSSING)
}

pub(super) fn improve(rules: Rules, tariff: &Tariff, layers: Layers, seed: u64, budget: &Budget) -> Outcome {
    let bands = band::cut(rules, layers);
    let steps = budget.steps / bands.len();
    let search = |(band, layers)| Search::new(rules, tariff, layers, band, seed, steps).run(budget);
    let outcomes: Vec<Outcome> = if bands.len() > 1 {
        bands.into_par_iter().map(search).collect()
    } else {
        bands.into_iter().map(search).collect()
    };
    let mut whole = Outcome { layers: Vec::new(), has_crossings: false, price: 0, steps: 0 };
    for part in outcomes {
        // The seam is in both.
        whole.layers.pop();
        whole.layers.extend(part.layers);
        whole.has_crossings |= part.has_crossings;
        whole.price += part.price;
        whole.steps += part.steps;
    }
    layers::trim(rules, &mut whole.layers);
    whole
}
