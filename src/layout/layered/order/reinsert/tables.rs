//! For each neighbour of a vertex, the cheapest way to every gap of every layer between; see the parent module.
//!
//! Eight neighbours are carried at once, one in each lane of a vector. The arithmetic is on integers, so every
//! instruction set gives the same tables. On each layer a table holds only a window: the gaps from the first to the
//! last that some spoke reaches within its limit.

use std::ops::Range;

use fearless_simd::{Level, dispatch, prelude::*, u32x8};

use super::channel::Side;
use super::embedding::{Embedding, Place};
use super::sketch::{COLUMN_BITS, LAST_COLUMN, Room};
use super::slots::Slots;
use super::tariff::PER_WEIGHT;
use super::way::{BARRED, Cell, DEAREST, LANES, all, is_within, load, overshoot};
use crate::layout::layered::graph::{DagEdgeId, EdgeEnd, ItemId};
use crate::support::index::IdVec;

/// An edge of the vertex, with where its other end stands.
#[derive(Clone, Copy)]
pub(super) struct Spoke {
    pub edge: DagEdgeId,
    pub far: Place,
    /// Dearer ways are not followed.
    pub limit: u32,
    /// The first window of its batch, and the lane that it has there.
    pub table: usize,
    pub lane: usize,
    /// The layer at which that table starts.
    pub origin: usize,
}

/// Where a vertex would like to stand, in columns.
#[derive(Clone, Copy, Default)]
pub(super) struct Wish {
    pub column: u32,
    pub half_width: u32,
}

impl Wish {
    /// Where the vertex stands in this gap.
    #[inline(always)]
    pub fn column_in(self, room: Room) -> u32 {
        let (left, right) = (room.left, room.right);
        let half = self.half_width.min((right - left) / 2);
        self.column.max(left + half).min(right - half)
    }
}

/// The gaps of one layer that a table holds.
#[derive(Clone, Default)]
struct Window {
    gaps: Range<usize>,
    first_cell: usize,
}

impl Window {
    #[inline]
    fn cells(&self, gaps: &Range<usize>) -> Range<usize> {
        self.first_cell + gaps.start - self.gaps.start..self.first_cell + gaps.end - self.gaps.start
    }
}

/// The gaps of a layer that the vertex may take and all its spokes reach.
struct Candidate {
    gaps: Range<usize>,
    /// Where the total of its gap 0 is.
    offset: usize,
}

pub(super) struct Tables {
    pub simd: Level,
    /// What crossing each line adds to a way; 0 for those of the vertex itself, which so need not be taken out.
    tolls: IdVec<ItemId, u32>,
    /// Only grows; `used` cells belong to the move at hand.
    cells: Vec<Cell>,
    used: usize,
    windows: Vec<Window>,
    slots: Slots,
    /// For each gap of the layers that the vertex may take, the price of the ways of all its edges.
    totals: Vec<u32>,
    layers: Range<usize>,
    candidates: Vec<Candidate>,
    pub wish: Wish,
}

fn toll(weight: u32) -> u32 {
    (weight * PER_WEIGHT as u32) << COLUMN_BITS
}

impl Tables {
    pub fn new(weights: &IdVec<ItemId, u32>) -> Self {
        Self {
            simd: Level::new(),
            tolls: weights.map(|&weight| toll(weight)),
            cells: Vec::new(),
            used: 0,
            windows: Vec::new(),
            slots: Slots::default(),
            totals: Vec::new(),
            layers: 0..0,
            candidates: Vec::new(),
            wish: Wish::default(),
        }
    }

    /// What crossing the line adds to the price of a way.
    #[inline]
    pub fn price_of(&self, line: ItemId) -> u32 {
        self.tolls[line] >> COLUMN_BITS
    }

    pub fn set_weight(&mut self, line: ItemId, weight: u32) {
        self.tolls[line] = toll(weight);
    }

    /// Fills the tables for a vertex that may stand on `layers`. Its spokes above and below come with the farthest first.
    pub fn fill(&mut self, embedding: &Embedding, [above, below]: &mut [Vec<Spoke>; 2], layers: Range<usize>) {
        let mut end = 0;
        self.candidates.clear();
        self.candidates.extend(embedding.layers[layers.clone()].iter().map(|layer| {
            end += layer.len() + 1;
            Candidate { gaps: 0..layer.len() + 1, offset: end - layer.len() - 1 }
        }));
        self.totals.clear();
        self.totals.resize(end, 0);
        self.windows.clear();
        (self.used, self.layers) = (0, layers);
        dispatch!(self.simd, simd => {
            for batch in above.chunks_mut(LANES) {
                self.carry::<_, true>(simd, embedding, batch);
            }
            for batch in below.chunks_mut(LANES) {
                self.carry::<_, false>(simd, embedding, batch);
            }
        });
    }

    /// The gaps of a candidate layer that all spokes reach, each with its total; `u32::MAX` where one is barred.
    pub fn totals(&self, layer: usize) -> impl Iterator<Item = (usize, u32)> {
        let Candidate { gaps, offset } = &self.candidates[layer - self.layers.start];
        gaps.clone().zip(self.totals[offset + gaps.start..].iter().copied())
    }

    /// The gaps of a layer that the table of a spoke's batch holds, and their cells. The layer lies past its origin.
    #[inline]
    pub fn window(&self, spoke: &Spoke, layer: usize) -> (Range<usize>, &[Cell]) {
        let window = &self.windows[spoke.table + layer.abs_diff(spoke.origin) - 1];
        (window.gaps.clone(), &self.cells[window.cells(&window.gaps)])
    }

    /// Carries a batch of spokes through to the last candidate layer.
    #[inline(always)]
    fn carry<S: Simd, const DOWN: bool>(&mut self, simd: S, embedding: &Embedding, batch: &mut [Spoke]) {
        let (origin, mut shares, mut limits) = (batch[0].far.layer, [0; LANES], [0; LANES]);
        for (lane, spoke) in batch.iter_mut().enumerate() {
            (spoke.table, spoke.lane, spoke.origin) = (self.windows.len(), lane, origin);
            shares[lane] = embedding.tariff.weights[embedding.rules.dag.dummy(spoke.edge)];
            limits[lane] = spoke.limit.min(DEAREST - 1) << COLUMN_BITS | LAST_COLUMN;
        }
        let (shares, limits) = (load(simd, shares), load(simd, limits));
        let last = if DOWN { self.layers.end - 1 } else { self.layers.start };
        let (mut layer, mut window, mut waiting) = (origin, Window::default(), batch.iter().peekable());
        while layer != last {
            let channel = &embedding.channels[if DOWN { layer } else { layer - 1 }];
            let (near, far) = if DOWN { (&channel.upper, &channel.lower) } else { (&channel.lower, &channel.upper) };
            self.slots.enter(simd, near, window.gaps.clone(), &self.cells[window.cells(&window.gaps)]);
            while let Some(spoke) = waiting.next_if(|spoke| spoke.far.layer == layer) {
                let slots = first_slots(embedding, near, spoke, if DOWN { EdgeEnd::Upper } else { EdgeEnd::Lower });
                self.slots.start(slots, spoke.lane, embedding.column_at(spoke.far));
            }
            self.slots.spread(simd, near, &self.tolls, limits);
            self.slots.pass_crossings::<S, DOWN>(simd, &channel.swaps, &self.tolls, limits);
            layer = if DOWN { layer + 1 } else { layer - 1 };
            window = self.arrive(simd, embedding, (layer, far), limits);
            self.slots.clear();
            if self.layers.contains(&layer) {
                self.add_to_totals(simd, embedding, (layer, &window), shares);
            }
            if !embedding.rules.free {
                self.obey_rules(embedding, layer, batch, &window);
            }
            self.windows.push(window.clone());
        }
    }

    /// Leads the ways from the slots into the gaps of a layer. Each goes sideways only as far as it must to be in its gap.
    #[inline(always)]
    fn arrive<S: Simd>(
        &mut self,
        simd: S,
        embedding: &Embedding,
        (layer, side): (usize, &Side),
        limits: u32x8<S>,
    ) -> Window {
        let (slack, per_column) = (all(simd, embedding.travel.slack), all(simd, embedding.travel.per_column));
        let mut window = Window { gaps: side.gaps_into(self.slots.reached()), first_cell: self.used };
        self.used += window.gaps.len();
        if self.cells.len() < self.used {
            self.cells.resize(self.used, Cell::default());
        }
        let (cells, slots) = (&mut self.cells[window.first_cell..self.used], self.slots.ways());
        let rooms = &embedding.sketch.rows[layer].rooms[window.gaps.clone()];
        for ((cell, &slot), room) in cells.iter_mut().zip(&side.slots[window.gaps.clone()]).zip(rooms) {
            let way = load(simd, slots[slot as usize]);
            let from = way & all(simd, LAST_COLUMN);
            let to = from.max(all(simd, room.left)).min(all(simd, room.right));
            let price = ((way >> COLUMN_BITS) + overshoot(from, to, slack) * per_column).min(all(simd, DEAREST));
            *cell = ((price << COLUMN_BITS) | to).into();
        }
        let is_too_dear = |cell: &&Cell| !is_within(load(simd, **cell), limits);
        let before = cells.iter().take_while(is_too_dear).count();
        window.gaps.end -= cells[before..].iter().rev().take_while(is_too_dear).count();
        (window.gaps.start, window.first_cell) = (window.gaps.start + before, window.first_cell + before);
        window
    }

    #[inline(always)]
    fn add_to_totals<S: Simd>(
        &mut self,
        simd: S,
        embedding: &Embedding,
        (layer, window): (usize, &Window),
        shares: u32x8<S>,
    ) {
        let (slack, per_column) = (all(simd, embedding.travel.slack), all(simd, embedding.travel.per_column));
        let (Candidate { gaps, offset }, wish) = (&mut self.candidates[layer - self.layers.start], self.wish);
        let in_use = shares.simd_gt(all(simd, 0));
        *gaps = common(gaps, &window.gaps);
        let (cells, rooms) = (&self.cells[window.cells(gaps)], &embedding.sketch.rows[layer].rooms[gaps.clone()]);
        for ((total, &cell), &room) in self.totals[*offset + gaps.start..].iter_mut().zip(cells).zip(rooms) {
            let (way, wished) = (load(simd, cell), all(simd, wish.column_in(room)));
            let price = (way >> COLUMN_BITS) + overshoot(way & all(simd, LAST_COLUMN), wished, slack) * per_column;
            let is_barred = (way.simd_ge(all(simd, BARRED)) & in_use).any_true();
            *total = if is_barred {
                u32::MAX
            } else {
                total.saturating_add((price.min(all(simd, DEAREST)) * shares).reduce_sum())
            };
        }
    }

    /// Closes the gaps of a layer in which a spoke may have no dummy.
    fn obey_rules(&mut self, embedding: &Embedding, layer: usize, batch: &[Spoke], window: &Window) {
        let (rules, mut cluster, mut least) = (embedding.rules, None, [0; LANES]);
        let gaps = rules.gaps(&embedding.layers[layer]).skip(window.gaps.start);
        for (cell, gap) in self.cells[window.cells(&window.gaps)].iter_mut().zip(gaps) {
            if gap.cluster != cluster {
                cluster = gap.cluster;
                for spoke in batch {
                    least[spoke.lane] = if rules.may_enter(spoke.edge, cluster) { 0 } else { BARRED };
                }
            }
            *cell = if gap.closed { [BARRED; LANES] } else { std::array::from_fn(|lane| cell[lane].max(least[lane])) };
        }
    }
}

/// What lies in both. Even if it is empty, it lies in `within`.
#[inline]
fn common(range: &Range<usize>, within: &Range<usize>) -> Range<usize> {
    let start = range.start.max(within.start).min(within.end);
    start..range.end.min(within.end).max(start)
}

/// The slots in which a spoke may start: it crosses none of the edges that leave from the same port.
#[inline]
fn first_slots(embedding: &Embedding, side: &Side, spoke: &Spoke, end: EdgeEnd) -> Range<usize> {
    let dag = embedding.rules.dag;
    let (first, strands) = (side.slots[spoke.far.position] as usize, side.strands_at(spoke.far.position));
    if !dag.has_ports() {
        return first..first + strands.len() + 1;
    }
    let own = dag.port(dag.dummy(spoke.edge), end);
    let before = strands.partition_point(|strand| dag.port(strand.line, end) < own);
    first + before..first + strands.partition_point(|strand| dag.port(strand.line, end) <= own) + 1
}
