//! For each neighbour of a vertex, the cheapest way to every gap of every layer between; see the parent module.
//!
//! Eight neighbours are carried at once, one in each lane of a vector. The arithmetic is on integers, so every
//! instruction set gives the same tables.

use std::ops::Range;

use fearless_simd::{Level, dispatch, prelude::*, u32x8};

use super::channel::Side;
use super::embedding::{Embedding, Place};
use super::sketch::{COLUMN_BITS, LAST_COLUMN, Room};
use super::tariff::PER_WEIGHT;
use crate::layout::layered::graph::{DagEdgeId, EdgeEnd, ItemId};
use crate::support::index::IdVec;

pub(super) const LANES: usize = 8;

/// A way in one number: its price in the high bits, so that the lesser number is the cheaper way, and in the low bits
/// the column that it has come to. The price is for each unit of the edge's own weight.
#[derive(Clone, Copy)]
pub(super) struct Way(u32);

impl Way {
    /// Leaves room for sums. A price too high for its lane looks the same.
    const BARRED: u32 = 1 << 31;

    #[inline]
    pub fn price(self) -> Option<u32> {
        (self.0 < Self::BARRED).then_some(self.0 >> COLUMN_BITS)
    }

    #[inline]
    pub fn column(self) -> u32 {
        self.0 & LAST_COLUMN
    }
}

/// One way for each lane.
type Cell = [u32; LANES];

/// An edge of the vertex, with where its other end stands.
#[derive(Clone, Copy)]
pub(super) struct Spoke {
    pub edge: DagEdgeId,
    pub far: Place,
    /// Where the table of its batch starts, and the lane that it has there.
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
        let (left, right) = (u32::from(room.left), u32::from(room.right));
        let half = self.half_width.min((right - left) / 2);
        self.column.max(left + half).min(right - half)
    }
}

pub(super) struct Tables {
    simd: Level,
    /// What crossing each line adds to a way; 0 for those of the vertex itself, which so need not be taken out.
    tolls: IdVec<ItemId, u32>,
    /// Both only grow; `used` cells belong to the move at hand.
    cells: Vec<Cell>,
    slots: Vec<Cell>,
    used: usize,
    /// How many gaps the layers from `first_layer` on have before each.
    offsets: Vec<usize>,
    first_layer: usize,
    /// For each gap of the layers that the vertex may take, the price of the ways of all its edges.
    totals: Vec<u32>,
    candidates: Range<usize>,
    pub wish: Wish,
    /// Above and below together.
    pub spoke_count: u32,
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
            slots: Vec::new(),
            used: 0,
            offsets: Vec::new(),
            first_layer: 0,
            totals: Vec::new(),
            candidates: 0..0,
            wish: Wish::default(),
            spoke_count: 0,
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

    /// Fills the tables within `layers`, for a vertex that may stand on `candidates`. Its spokes above and below come
    /// with the farthest first.
    pub fn fill(
        &mut self,
        embedding: &Embedding,
        spokes: &mut [Vec<Spoke>; 2],
        layers: Range<usize>,
        candidates: Range<usize>,
    ) {
        self.first_layer = layers.start;
        self.offsets.clear();
        self.offsets.push(0);
        let mut total = 0;
        self.offsets.extend(embedding.layers[layers].iter().map(|layer| {
            total += layer.len() + 1;
            total
        }));
        self.used = 0;
        self.totals.clear();
        self.totals.resize(self.offset(candidates.end) - self.offset(candidates.start), 0);
        self.candidates = candidates;
        let [above, below] = spokes;
        self.spoke_count = (above.len() + below.len()) as u32;
        dispatch!(self.simd, simd => {
            for batch in above.chunks_mut(LANES) {
                self.carry::<_, true>(simd, embedding, batch);
            }
            for batch in below.chunks_mut(LANES) {
                self.carry::<_, false>(simd, embedding, batch);
            }
        });
    }

    #[inline]
    fn offset(&self, layer: usize) -> usize {
        self.offsets[layer - self.first_layer]
    }

    #[inline]
    fn gaps_of(&self, layer: usize) -> Range<usize> {
        let first = self.offset(self.candidates.start);
        self.offset(layer) - first..self.offset(layer + 1) - first
    }

    /// The totals of a candidate layer; `u32::MAX` where some edge has no way.
    pub fn totals(&self, layer: usize) -> &[u32] {
        &self.totals[self.gaps_of(layer)]
    }

    /// The ways of a spoke to some gaps of this layer, which lies past its origin.
    pub fn ways(&self, spoke: &Spoke, layer: usize, gaps: Range<usize>) -> impl Iterator<Item = Way> {
        let lane = spoke.lane % LANES;
        self.cells_of(spoke, layer)[gaps].iter().map(move |cell| Way(cell[lane]))
    }

    pub fn way(&self, spoke: &Spoke, layer: usize, gap: usize) -> Way {
        Way(self.cells_of(spoke, layer)[gap][spoke.lane % LANES])
    }

    #[inline]
    fn cells_of(&self, spoke: &Spoke, layer: usize) -> &[Cell] {
        let before = if layer > spoke.origin {
            self.offset(layer) - self.offset(spoke.origin + 1)
        } else {
            self.offset(spoke.origin) - self.offset(layer + 1)
        };
        &self.cells[spoke.table + before..]
    }

    /// Carries a batch of spokes through to the last candidate layer.
    #[inline(always)]
    fn carry<S: Simd, const DOWN: bool>(&mut self, simd: S, embedding: &Embedding, batch: &mut [Spoke]) {
        let (origin, mut shares) = (batch[0].far.layer, [0; LANES]);
        for (lane, spoke) in batch.iter_mut().enumerate() {
            (spoke.table, spoke.lane, spoke.origin) = (self.used, lane, origin);
            shares[lane] = embedding.tariff.weights[embedding.rules.dag.dummy(spoke.edge)];
        }
        let (shares, barred, last_column) = (load(simd, shares), all(simd, Way::BARRED), all(simd, LAST_COLUMN));
        let slack = all(simd, embedding.travel.slack);
        let per_column = all(simd, embedding.travel.per_column);

        let last = if DOWN { self.candidates.end - 1 } else { self.candidates.start };
        let (mut layer, mut previous, mut waiting) = (origin, self.used, batch.iter().peekable());
        while layer != last {
            let channel = &embedding.channels[if DOWN { layer } else { layer - 1 }];
            let (near, far) = if DOWN { (&channel.upper, &channel.lower) } else { (&channel.lower, &channel.upper) };
            let slots = grown(&mut self.slots, 0..near.strands.len() + 1);
            slots.fill([Way::BARRED; LANES]);
            for (&slot, &cell) in near.slots.iter().zip(&self.cells[previous..self.used]) {
                slots[slot as usize] = load(simd, slots[slot as usize]).min(load(simd, cell)).into();
            }
            while let Some(spoke) = waiting.next_if(|spoke| spoke.far.layer == layer) {
                let start = embedding.column_at(spoke.far);
                let end = if DOWN { EdgeEnd::Upper } else { EdgeEnd::Lower };
                slots[first_slots(embedding, near, spoke, end)].iter_mut().for_each(|slot| slot[spoke.lane] = start);
            }

            // Each slot is reached from its neighbours, across the segment between.
            let mut reached = load(simd, slots[0]);
            for (slot, strand) in slots[1..].iter_mut().zip(&near.strands) {
                reached = load(simd, *slot).min(reached + all(simd, self.tolls[strand.line]));
                *slot = reached.into();
            }
            for (slot, strand) in slots.iter_mut().zip(&near.strands).rev() {
                reached = load(simd, *slot).min(reached + all(simd, self.tolls[strand.line]));
                *slot = reached.into();
            }

            // Where two lines cross, a new slot opens between them; it is reached across one of the two.
            for index in 0..channel.swaps.len() {
                let swap = channel.swaps[if DOWN { index } else { channel.swaps.len() - 1 - index }];
                let (on_left, on_right) = if DOWN { (swap.right, swap.left) } else { (swap.left, swap.right) };
                if let [left, middle, right] = &mut slots[swap.slot as usize - 1..swap.slot as usize + 2] {
                    let from_left = load(simd, *left) + all(simd, self.tolls[on_left]);
                    *middle = from_left.min(barred).min(load(simd, *right) + all(simd, self.tolls[on_right])).into();
                }
            }

            // Each way goes sideways only as far as it must to be in the gap.
            (layer, previous) = (if DOWN { layer + 1 } else { layer - 1 }, self.used);
            self.used += far.slots.len();
            let (cells, rooms) = (grown(&mut self.cells, previous..self.used), &embedding.sketch.rows[layer].rooms);
            for ((cell, &slot), room) in cells.iter_mut().zip(&far.slots).zip(rooms) {
                let way = load(simd, slots[slot as usize]);
                let from = way & last_column;
                let to = from.max(all(simd, room.left.into())).min(all(simd, room.right.into()));
                let price = ((way >> COLUMN_BITS) + overshoot(from, to, slack) * per_column).min(barred >> COLUMN_BITS);
                *cell = ((price << COLUMN_BITS) | to).into();
            }
            if self.candidates.contains(&layer) {
                let gaps = self.gaps_of(layer);
                for ((total, &cell), &room) in self.totals[gaps].iter_mut().zip(&self.cells[previous..]).zip(rooms) {
                    let (way, wished) = (load(simd, cell), all(simd, self.wish.column_in(room)));
                    let price = (way >> COLUMN_BITS) + overshoot(way & last_column, wished, slack) * per_column;
                    let prices = price.min(barred >> COLUMN_BITS) * shares;
                    *total = total.saturating_add(prices.reduce_sum());
                }
            }
            if !embedding.rules.free {
                self.obey_rules(embedding, layer, batch, previous);
            }
        }
    }

    /// Rules out the gaps of a layer to which some spoke has no way, and closes those in which it may have no dummy.
    fn obey_rules(&mut self, embedding: &Embedding, layer: usize, batch: &[Spoke], first_cell: usize) {
        if self.candidates.contains(&layer) {
            let gaps = self.gaps_of(layer);
            for (total, cell) in self.totals[gaps].iter_mut().zip(&self.cells[first_cell..]) {
                if cell[..batch.len()].iter().any(|&way| way >= Way::BARRED) {
                    *total = u32::MAX;
                }
            }
        }
        let (rules, mut cluster, mut least) = (embedding.rules, None, [0; LANES]);
        for (gap, cell) in rules.gaps(&embedding.layers[layer]).zip(&mut self.cells[first_cell..]) {
            if gap.cluster != cluster {
                cluster = gap.cluster;
                for spoke in batch {
                    least[spoke.lane] = if rules.may_enter(spoke.edge, cluster) { 0 } else { Way::BARRED };
                }
            }
            *cell =
                if gap.closed { [Way::BARRED; LANES] } else { std::array::from_fn(|lane| cell[lane].max(least[lane])) };
        }
    }
}

#[inline(always)]
fn load<S: Simd>(simd: S, cell: Cell) -> u32x8<S> {
    u32x8::simd_from(simd, cell)
}

#[inline(always)]
fn all<S: Simd>(simd: S, value: u32) -> u32x8<S> {
    u32x8::splat(simd, value)
}

/// By how much two columns are further apart than `slack`.
#[inline(always)]
fn overshoot<S: Simd>(from: u32x8<S>, to: u32x8<S>, slack: u32x8<S>) -> u32x8<S> {
    (from.max(to) - from.min(to)).max(slack) - slack
}

#[inline(always)]
fn grown(cells: &mut Vec<Cell>, range: Range<usize>) -> &mut [Cell] {
    if cells.len() < range.end {
        cells.resize(range.end, Cell::default());
    }
    &mut cells[range]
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
