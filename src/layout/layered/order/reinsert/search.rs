//! Passes of moves over one stretch of layers, and the best order that they have seen.

use std::cmp::Reverse;
use std::ops::Range;

use super::band::Band;
use super::embedding::Embedding;
use super::mover::{Mover, Prices};
use super::rows;
use super::tariff::{CROSSING, SketchSize, Tariff};
use crate::layout::layered::graph::{Layers, VertexId};
use crate::layout::layered::order::budget::Budget;
use crate::layout::layered::order::layers;
use crate::layout::layered::order::rules::Rules;
use crate::support::random::Random;

/// Vertices are visited in random order within stretches of this many, so that a long graph stays in the cache.
const STRETCH: usize = 512;
/// Also a bound on the cells of the tables.
const MOST_STEPS_A_MOVE: usize = 15_000_000;
/// No move may take more than one in this many of the steps that are left.
const LEAST_MOVES: usize = 8;
/// The most that chance adds to the price of a place. With more, thin layers stay behind.
const NOISE: i64 = CROSSING;
/// The layers are doubled again only if the last time saved more than one part in this many of the price.
const LEAST_GAIN: i64 = 200;

/// An order with its price.
pub(in crate::layout::layered::order) struct Outcome {
    pub layers: Layers,
    pub has_crossings: bool,
    pub price: i64,
    pub steps: usize,
}

pub(super) struct Search<'a> {
    embedding: Embedding<'a>,
    mover: Mover,
    band: Band,
    /// Those that may move.
    vertices: Vec<VertexId>,
    rows: Vec<Vec<VertexId>>,
    best: Outcome,
    most_steps: usize,
    last_pass: usize,
    has_doubled: bool,
    first_size: SketchSize,
}

type TryMove = fn(&mut Mover, &mut Embedding, VertexId, Range<usize>, Prices, usize) -> bool;

impl<'a> Search<'a> {
    pub fn new(rules: Rules<'a>, tariff: &'a Tariff, layers: Layers, band: Band, seed: u64, most_steps: usize) -> Self {
        let mut embedding = Embedding::new(rules, tariff);
        embedding.load(layers.clone());
        let vertices = band.movable(rules, &layers);
        Self {
            rows: if tariff.is_thrifty { rows::movable(rules, &vertices) } else { Vec::new() },
            mover: Mover::new(&embedding, Random::new(seed)),
            vertices,
            best: Outcome { layers, has_crossings: embedding.cost > 0, price: embedding.price(), steps: 0 },
            first_size: SketchSize { width: embedding.widest, height: embedding.height() },
            embedding,
            band,
            most_steps,
            last_pass: 0,
            has_doubled: false,
        }
    }

    pub fn run(mut self, budget: &Budget) -> Outcome {
        let doublings = if layers::may_grow(self.embedding.rules) { budget.doublings } else { 0 };
        self.round(if doublings > 0 { 1 } else { budget.passes + budget.doublings }, false, budget);
        for _ in 0..doublings {
            // A doubling that cannot be finished would leave many thin layers. It takes twice the steps for a pass.
            let needed = 2 * (budget.passes + 1) * self.last_pass;
            if self.embedding.cost == 0 || self.embedding.steps + needed > self.most_steps || self.is_cancelled() {
                break;
            }
            let before = self.best.price;
            self.reload(true);
            self.round(budget.passes, true, budget);
            if before - self.best.price <= before / LEAST_GAIN {
                break;
            }
        }
        if doublings > 0 && !self.is_cancelled() {
            self.reload(false);
            self.round(budget.passes - 1, false, budget);
            self.shorten();
        }
        Outcome { steps: self.embedding.steps, ..self.best }
    }

    fn is_cancelled(&self) -> bool {
        self.embedding.rules.graph.options.cancel.is_set()
    }

    /// Takes out the length that no crossing needs, from the top down and from the bottom up.
    fn shorten(&mut self) {
        let prices = Prices { span: self.span_price(), rent: 1.0, noise: 0, keeps_still: false };
        let mut moved = false;
        for from_top in [true, false] {
            self.vertices.sort_unstable_by_key(|&vertex| self.embedding.places[vertex]);
            if !from_top {
                self.vertices.reverse();
            }
            moved |= self.visit(prices, Mover::slide);
            moved |= self.visit_rows(prices, |_, _, _| true);
        }
        if moved {
            self.keep_if_best();
        }
    }

    fn span_price(&self) -> i64 {
        Tariff::of_length(self.embedding.tariff.pitch) as i64
    }

    fn keep_if_best(&mut self) {
        self.embedding.relax();
        let size = SketchSize { width: self.embedding.widest, height: self.embedding.height() };
        let sprawl = self.embedding.tariff.of_sprawl(size, self.first_size);
        let price = self.embedding.price() + sprawl as i64;
        if price < self.best.price {
            self.best.layers.clone_from(&self.embedding.layers);
            (self.best.has_crossings, self.best.price) = (self.embedding.cost > 0, price);
        }
    }

    /// Whether any vertex moved.
    fn visit(&mut self, prices: Prices, try_move: TryMove) -> bool {
        let mut moved = false;
        for &vertex in &self.vertices {
            let Some(steps_left) = self.most_steps.checked_sub(self.embedding.steps) else { break };
            if self.is_cancelled() {
                break;
            }
            let (embedding, most_steps) = (&mut self.embedding, (steps_left / LEAST_MOVES).min(MOST_STEPS_A_MOVE));
            let inner = self.band.inner(embedding.layers.len());
            let allowed = embedding.rules.graph.precedence.window(vertex, inner, |other| embedding.places[other].layer);
            moved |= try_move(&mut self.mover, embedding, vertex, allowed, prices, most_steps);
        }
        moved
    }

    /// Tries the rows that have a member which `is_restless`. Returns whether any moved.
    fn visit_rows(&mut self, prices: Prices, is_restless: impl Fn(&Mover, &Embedding, VertexId) -> bool) -> bool {
        let (Self { embedding, mover, rows, band, most_steps, .. }, mut moved) = (self, false);
        for row in rows.iter() {
            let Some(steps_left) = most_steps.checked_sub(embedding.steps) else { break };
            if row.iter().any(|&member| is_restless(mover, embedding, member)) {
                let precedence = &embedding.rules.graph.precedence;
                let window = |layers, &member| precedence.window(member, layers, |other| embedding.places[other].layer);
                let allowed = row.iter().fold(band.inner(embedding.layers.len()), window);
                let most_steps = (steps_left / LEAST_MOVES / row.len()).min(MOST_STEPS_A_MOVE);
                moved |= mover.move_row(embedding, row, allowed, prices, most_steps);
            }
        }
        moved
    }

    fn reload(&mut self, doubled: bool) {
        let (rules, mut layers) = (self.embedding.rules, std::mem::take(&mut self.embedding.layers));
        self.has_doubled |= doubled;
        self.band.regrid(rules, &mut layers, doubled);
        self.embedding.load(layers);
    }

    /// Noise falls to nothing from the first pass to the last, while the rent of thin layers rises.
    fn round(&mut self, passes: usize, doubled: bool, budget: &Budget) {
        for pass in 0..passes {
            let heat = (passes - 1 - pass) as f32 / (passes.max(2) - 1) as f32;
            let prices = Prices {
                span: self.span_price() / if doubled { 2 } else { 1 },
                rent: if self.has_doubled { 1.0 - heat / 2.0 } else { 0.0 },
                keeps_still: budget.keeps_still,
                noise: if budget.keeps_still { 0 } else { (NOISE as f32 * heat) as i64 },
            };
            let (before, moved) = (self.embedding.steps, self.pass(prices));
            self.last_pass = self.embedding.steps - before;
            if !moved {
                break;
            }
            self.keep_if_best();
        }
    }

    /// Whether any vertex moved.
    fn pass(&mut self, prices: Prices) -> bool {
        let Self { embedding, mover, vertices, .. } = self;
        let moves_a_layer = vertices.len().min(embedding.layers.len().max(STRETCH));
        if embedding.size(0..embedding.channels.len()) * moves_a_layer > self.most_steps && embedding.is_dense() {
            // The budget may end within the pass, so those go first that have most to gain for their work.
            vertices
                .sort_by_cached_key(|&vertex| Reverse(embedding.cost_of(vertex) / embedding.span_of(vertex) as i64));
        } else {
            if vertices.len() > STRETCH {
                vertices.sort_unstable_by_key(|&vertex| embedding.places[vertex]);
            }
            vertices.chunks_mut(STRETCH).for_each(|stretch| mover.random.shuffle(stretch));
        }
        let moved = self.visit(prices, Mover::reinsert);
        moved
            | (!prices.keeps_still
                && self.visit_rows(prices, |mover, embedding, member| !mover.is_at_rest(embedding, member)))
    }
}
