//! One move: take a vertex out with all its edges, and put it back where it costs least.

use std::cmp::Reverse;
use std::ops::Range;

use super::embedding::{Embedding, Place};
use super::reroute::{Move, Rerouter};
use super::tables::{Spoke, Tables, Wish};
use super::tariff::{self, CROSSING, Tariff};
use super::way::LANES;
use crate::layout::layered::graph::{EDGE_WEIGHT, ItemId, VertexId};
use crate::support::index::IdVec;
use crate::support::random::Random;

/// How many layers a vertex may move at once.
const REACH: usize = 16;
/// What a move costs beside its tables, in steps.
const MOVE_STEPS: usize = 100;
/// What a vertex of an earlier layout pays for leaving its place there.
const DISPLACEMENT: i64 = 6 * CROSSING;
/// The sketch is too rough for a smaller gain to be real.
pub(super) const INERTIA: i64 = CROSSING / 16;
/// A vertex that stays where it is has its edges rerouted only to gain this much more.
const REROUTING_GAIN: i64 = CROSSING / 2;
/// The share of a layer's height that shows in the picture, where nodes need not stand in rows.
const FELT_HEIGHT: f32 = 0.5;
/// Past this share of the widest layer, a vertex makes the picture wider, and about this many edges longer with it.
const ROOMY_WIDTH: f32 = 0.9;
const EDGES_WIDENED: f32 = 3.0;

/// A spoke may get dearer by what another costs on average, and by this much more.
const SPARE: i64 = CROSSING;

/// What a pass charges beside crossings and travel.
#[derive(Clone, Copy)]
pub(super) struct Prices {
    /// For each layer that an edge of priority 1 spans.
    pub span: i64,
    /// The share of a layer's price that its vertices pay between them, so that thin layers run empty.
    pub rent: f32,
    /// The most that chance adds to a place.
    pub noise: i64,
    /// Whether the vertices of an earlier layout pay for leaving their places.
    pub keeps_still: bool,
}

pub(super) struct Mover {
    pub(super) tables: Tables,
    /// The edges to layers above and below, the farthest first.
    pub(super) spokes: [Vec<Spoke>; 2],
    open: Vec<bool>,
    columns: Vec<u32>,
    /// Valid for the spokes; see [`Embedding::price_lines`].
    line_prices: IdVec<ItemId, u32>,
    /// Whether a vertex or one of its neighbours moved since it last stayed where it was.
    stirred: IdVec<VertexId, bool>,
    rerouter: Rerouter,
    pub random: Random,
}

impl Mover {
    pub fn new(embedding: &Embedding, random: Random) -> Self {
        Self {
            tables: Tables::new(&embedding.tariff.weights),
            spokes: Default::default(),
            open: Vec::new(),
            columns: Vec::new(),
            line_prices: embedding.tariff.weights.map(|_| 0),
            stirred: embedding.places.map(|_| false),
            rerouter: Rerouter::default(),
            random,
        }
    }

    /// Moves the vertex to one of `allowed` layers if there is a better place or better routes, and if that takes at
    /// most `most_steps`. Its neighbours must all be in the embedding.
    pub fn reinsert(
        &mut self,
        embedding: &mut Embedding,
        vertex: VertexId,
        allowed: Range<usize>,
        prices: Prices,
        most_steps: usize,
    ) -> bool {
        if self.is_at_rest(embedding, vertex) {
            return false;
        }
        let Some(candidates) = self.gather(embedding, vertex, embedding.within_reach(vertex, allowed)) else {
            return false;
        };
        self.try_layers(embedding, vertex, candidates, prices, most_steps)
    }

    /// Like `reinsert`, for a vertex whose edges would be shorter on another layer, or that is alone on its own.
    pub fn slide(
        &mut self,
        embedding: &mut Embedding,
        vertex: VertexId,
        allowed: Range<usize>,
        prices: Prices,
        most_steps: usize,
    ) -> bool {
        let Some(all) = self.gather(embedding, vertex, embedding.within_reach(vertex, allowed)) else { return false };
        let home = embedding.places[vertex].layer;
        let candidates = match self.pull_up(embedding).signum() {
            _ if embedding.sketch.rows[home].vertices == 1 => all,
            1 => all.start..home + 1,
            -1 => home..all.end,
            _ => return false,
        };
        candidates.len() > 1 && self.try_layers(embedding, vertex, candidates, prices, most_steps)
    }

    pub fn is_at_rest(&self, embedding: &Embedding, vertex: VertexId) -> bool {
        !self.stirred[vertex] && embedding.cost_of(vertex) == 0
    }

    fn try_layers(
        &mut self,
        embedding: &mut Embedding,
        vertex: VertexId,
        candidates: Range<usize>,
        prices: Prices,
        most_steps: usize,
    ) -> bool {
        if !self.pay(embedding, &candidates, most_steps) {
            return false;
        }
        self.weigh_own_lines(embedding, false);
        let present = self.set_limits(embedding, vertex);
        self.fill(embedding, vertex, candidates.clone());
        let to = self.choose(embedding, (vertex, present), candidates.clone(), prices);
        self.put(embedding, vertex, candidates, to)
    }

    /// Counts the steps that the tables will take, unless they are more than `most_steps`.
    pub(super) fn pay(&self, embedding: &mut Embedding, candidates: &Range<usize>, most_steps: usize) -> bool {
        let [above, below] = &self.spokes;
        let down = above.chunks(LANES).map(|batch| embedding.size(batch[0].far.layer..candidates.end - 1));
        let up = below.chunks(LANES).map(|batch| embedding.size(candidates.start..batch[0].far.layer));
        let steps = down.chain(up).try_fold(0, |sum, steps| Some(sum + steps).filter(|&sum| sum <= most_steps));
        steps.inspect(|steps| embedding.steps += steps + MOVE_STEPS).is_some()
    }

    pub(super) fn fill(&mut self, embedding: &Embedding, vertex: VertexId, candidates: Range<usize>) {
        self.tables.wish = self.wish(embedding, vertex);
        self.tables.fill(embedding, &mut self.spokes, candidates);
    }

    /// Ends a move, with the vertex at the place `to` or where it was. Returns whether it moved.
    pub(super) fn put(
        &mut self,
        embedding: &mut Embedding,
        vertex: VertexId,
        candidates: Range<usize>,
        to: Option<Place>,
    ) -> bool {
        let [above, below] = &self.spokes;
        let home = embedding.places[vertex].layer;
        let first = above.first().map_or(candidates.start.min(home), |spoke| spoke.far.layer);
        let layers = first..below.first().map_or(candidates.end.max(home + 1), |spoke| spoke.far.layer + 1);
        let moved = to.is_some_and(|to| {
            let spokes = self.spokes.each_ref().map(Vec::as_slice);
            self.rerouter.apply(embedding, &self.tables, Move { vertex, to, spokes, layers })
        });
        self.stirred[vertex] = moved;
        for spoke in self.spokes.iter().flatten().filter(|_| moved) {
            self.stirred[embedding.rules.dag.edges[spoke.edge].other_end(vertex)] = true;
        }
        self.weigh_own_lines(embedding, true);
        moved
    }

    /// The cheapest gap that the rules leave open on a layer, by the tables, with its price.
    pub(super) fn best_gap(&mut self, embedding: &Embedding, vertex: VertexId, layer: usize) -> Option<(usize, i64)> {
        let rules = embedding.rules;
        if !rules.free {
            rules.open_gaps(vertex, &embedding.layers[layer], &mut self.open);
        }
        let open = self.tables.totals(layer).filter(|&(gap, total)| total < u32::MAX && (rules.free || self.open[gap]));
        open.min_by_key(|&(_, total)| total).map(|(gap, total)| (gap, i64::from(total)))
    }

    /// Lists the spokes, and returns the layers that the vertex may take.
    pub(super) fn gather(
        &mut self,
        embedding: &Embedding,
        vertex: VertexId,
        allowed: Range<usize>,
    ) -> Option<Range<usize>> {
        let (dag, home) = (embedding.rules.dag, embedding.places[vertex].layer);
        for (spokes, edges) in self.spokes.iter_mut().zip([&dag.entering, &dag.leaving]) {
            spokes.clear();
            for &edge in edges.of(vertex) {
                if dag.edges[edge].order.is_some() {
                    return None;
                }
                let far = embedding.places[dag.edges[edge].other_end(vertex)];
                spokes.push(Spoke { edge, far, limit: 0, table: 0, lane: 0, origin: 0 });
            }
            // Among those of one layer the rightmost comes first, which the rerouter relies on.
            spokes.sort_unstable_by_key(|spoke| Reverse((spoke.far.layer.abs_diff(home), spoke.far.position)));
        }
        let [above, below] = &self.spokes;
        let first = above.last().map_or(0, |spoke| spoke.far.layer + 1).max(home.saturating_sub(REACH));
        let end = below.last().map_or(usize::MAX, |spoke| spoke.far.layer).min(home + REACH + 1);
        (!above.is_empty() || !below.is_empty()).then_some(first.max(allowed.start)..end.min(allowed.end))
    }

    pub(super) fn weigh_own_lines(&mut self, embedding: &Embedding, present: bool) {
        for spoke in self.spokes.iter().flatten() {
            let line = embedding.rules.dag.dummy(spoke.edge);
            self.tables.set_weight(line, if present { embedding.tariff.weights[line] } else { 0 });
        }
    }

    /// Bounds what each spoke may cost after the move, and returns what all cost now.
    pub(super) fn set_limits(&mut self, embedding: &Embedding, vertex: VertexId) -> i64 {
        embedding.price_lines(vertex, &mut self.line_prices);
        let line = |spoke: &Spoke| embedding.rules.dag.dummy(spoke.edge);
        let weight = |spoke: &Spoke| i64::from(embedding.tariff.weights[line(spoke)]);
        let price = |spoke: &Spoke| i64::from(self.line_prices[line(spoke)]) * weight(spoke);
        let present: i64 = self.spokes.iter().flatten().map(price).sum();
        let others = (self.spokes.iter().flatten().count() as i64 - 1).max(1);
        for spoke in self.spokes.iter_mut().flatten() {
            let dearest = price(spoke) + (present - price(spoke)) / others;
            spoke.limit = u32::try_from(dearest / weight(spoke) + SPARE / i64::from(EDGE_WEIGHT)).unwrap_or(u32::MAX);
        }
        present
    }

    /// The edges travel least if the vertex stands at the median of its neighbours.
    fn wish(&mut self, embedding: &Embedding, vertex: VertexId) -> Wish {
        self.columns.clear();
        self.columns.extend(self.spokes.iter().flatten().map(|spoke| embedding.column_at(spoke.far)));
        self.columns.sort_unstable();
        let half_width = embedding.tariff.extents[embedding.rules.dag.vertex_item(vertex)].half_width;
        Wish {
            column: (self.columns[(self.columns.len() - 1) / 2] + self.columns[self.columns.len() / 2]) / 2,
            half_width: (half_width * embedding.sketch.columns_per_tick()) as u32,
        }
    }

    /// By how much the priorities of the edges above outweigh those below.
    pub(super) fn pull_up(&self, embedding: &Embedding) -> i64 {
        let pull =
            |spokes: &[Spoke]| spokes.iter().map(|spoke| tariff::priority(embedding.rules, spoke.edge)).sum::<i64>();
        pull(&self.spokes[0]) - pull(&self.spokes[1])
    }

    /// The best layer and gap, unless the vertex is as well off as it is.
    fn choose(
        &mut self,
        embedding: &Embedding,
        (vertex, present): (VertexId, i64),
        candidates: Range<usize>,
        prices: Prices,
    ) -> Option<Place> {
        let (rules, home) = (embedding.rules, embedding.places[vertex]);
        let slope = prices.span * self.pull_up(embedding);
        let layer_price = |layer: usize| {
            slope * (layer as i64 - home.layer as i64)
                + embedding.straying(vertex, layer)
                + room_price(embedding, (vertex, 1), layer, prices.rent)
        };
        let now = present + layer_price(home.layer);
        let now = now - if embedding.tariff.prices_travel { INERTIA } else { 0 };
        let still_gaps =
            rules.graph.earlier(vertex).filter(|_| prices.keeps_still).map(|_| still_gaps(embedding, home));
        let mut noise = || ((self.random.bits() >> 40) as i64 * prices.noise) >> 24;
        let (mut least, mut best) = (now + noise(), None);
        for layer in candidates.filter(|&layer| self.tables.totals(layer).next().is_some()) {
            if !rules.free {
                rules.open_gaps(vertex, &embedding.layers[layer], &mut self.open);
            }
            let base = layer_price(layer);
            for (gap, total) in self.tables.totals(layer) {
                let mut price = base + i64::from(total);
                if price >= least || !(rules.free || self.open[gap]) {
                    continue;
                }
                // Chance alone is no reason to reroute the edges.
                if price >= now - REROUTING_GAIN
                    && layer == home.layer
                    && (gap == home.position || gap == home.position + 1)
                {
                    continue;
                }
                if still_gaps.as_ref().is_some_and(|still| layer != home.layer || !still.contains(&gap)) {
                    price += DISPLACEMENT;
                }
                price += noise();
                if price < least {
                    (least, best) = (price, Some(Place { layer, position: gap }));
                }
            }
        }
        best
    }
}

/// What `count` vertices like this one pay for the room that they take on a layer: their share of the layer, and what they
/// add to its height and to the width of the picture.
pub(super) fn room_price(embedding: &Embedding, (vertex, count): (VertexId, u32), layer: usize, rent: f32) -> i64 {
    let (tariff, row) = (embedding.tariff, &embedding.sketch.rows[layer]);
    let own = tariff.extents[embedding.rules.dag.vertex_item(vertex)];
    let is_home = embedding.places[vertex].layer == layer;
    let others = row.vertices.saturating_sub(if is_home { count } else { 0 });
    let own_width = 2.0 * own.half_width * count as f32;
    let tallest_other = if is_home && own.height >= row.tallest { row.second_tallest } else { row.tallest };
    // A tick of height lengthens every edge that passes, and adds a strip to the picture.
    let per_tick = Tariff::of_length(1.0 + row.xs.len() as f32 * FELT_HEIGHT) + tariff.of_area(embedding.widest);
    let growth = if others == 0 { 0.0 } else { (own.height - tallest_other).max(0.0) * FELT_HEIGHT };
    let width = row.width + if is_home { 0.0 } else { own_width };
    let excess = (width - embedding.widest * ROOMY_WIDTH).clamp(0.0, own_width);
    (per_tick * (growth + rent * own.height * count as f32 / (count + others) as f32)
        + Tariff::of_length(excess) * EDGES_WIDENED) as i64
}

/// The gaps in which a vertex passes no other vertex of the earlier layout.
fn still_gaps(embedding: &Embedding, home: Place) -> Range<usize> {
    let (rules, layer) = (embedding.rules, &embedding.layers[home.layer]);
    let was_there =
        |&at: &usize| rules.dag.vertex_of(layer[at]).is_some_and(|other| rules.graph.earlier(other).is_some());
    let first = (0..home.position).rfind(was_there).map_or(0, |at| at + 1);
    first..(home.position + 1..layer.len()).find(was_there).unwrap_or(layer.len()) + 1
}
