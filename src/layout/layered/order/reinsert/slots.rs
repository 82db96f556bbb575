//! The ways of a batch of spokes on their passage through one channel: steps 1 to 3 in the parent module.

use std::ops::Range;

use fearless_simd::{prelude::*, u32x8};

use super::channel::{Side, Swap};
use super::way::{BARRED, Cell, LANES, all, is_within, load};
use crate::layout::layered::graph::ItemId;
use crate::support::index::{Id, IdVec};

const UNREACHED: Cell = [BARRED; LANES];

type Tolls = IdVec<ItemId, u32>;

/// The cheapest ways to each slot. All outside `reached` are barred.
#[derive(Default)]
pub(super) struct Slots {
    ways: Vec<Cell>,
    reached: Range<usize>,
}

impl Slots {
    #[inline(always)]
    pub fn reached(&self) -> Range<usize> {
        self.reached.clone()
    }

    #[inline(always)]
    pub fn ways(&self) -> &[Cell] {
        &self.ways
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.ways[std::mem::take(&mut self.reached)].fill(UNREACHED);
    }

    /// Each slot takes the cheapest of the `cells` of the `gaps` that open into it.
    #[inline(always)]
    pub fn enter<S: Simd>(&mut self, simd: S, side: &Side, gaps: Range<usize>, cells: &[Cell]) {
        if self.ways.len() <= side.strands.len() {
            self.ways.resize(side.strands.len() + 1, UNREACHED);
        }
        let (ways, slots) = (&mut self.ways[..], &side.slots[gaps]);
        for (&slot, &cell) in slots.iter().zip(cells) {
            ways[slot as usize] = load(simd, ways[slot as usize]).min(load(simd, cell)).into();
        }
        if let Some((&first, &last)) = slots.first().zip(slots.last()) {
            self.reached = first as usize..last as usize + 1;
        }
    }

    /// A spoke starts in these slots, at no price.
    #[inline(always)]
    pub fn start(&mut self, slots: Range<usize>, lane: usize, column: u32) {
        self.ways[slots.clone()].iter_mut().for_each(|way| way[lane] = column);
        let Range { start, end } = if self.reached.is_empty() { slots.clone() } else { self.reached() };
        self.reached = start.min(slots.start)..end.max(slots.end);
    }

    /// Each slot is reached from its neighbours, across the segment between.
    #[inline(always)]
    pub fn spread<S: Simd>(&mut self, simd: S, side: &Side, tolls: &Tolls, limits: u32x8<S>) {
        if self.reached.is_empty() {
            return;
        }
        let (ways, strands, tolls) = (&mut self.ways[..], &side.strands[..], tolls.as_slice());
        let toll = |line: ItemId| all(simd, tolls[line.index()]);
        let (mut first, mut last) = (self.reached.start, self.reached.end - 1);
        let mut way = load(simd, ways[first]);
        for (slot, strand) in ways[first + 1..].iter_mut().zip(&strands[first..last]) {
            way = load(simd, *slot).min(way + toll(strand.line));
            *slot = way.into();
        }
        let (inner_last, inner_way) = (last, way);
        for (slot, strand) in ways[last + 1..].iter_mut().zip(&strands[last..]) {
            way = (way + toll(strand.line)).min(all(simd, BARRED));
            if !is_within(way, limits) {
                break;
            }
            (*slot, last) = (way.into(), last + 1);
        }
        way = inner_way;
        for (slot, strand) in ways[first..inner_last].iter_mut().zip(&strands[first..inner_last]).rev() {
            way = load(simd, *slot).min(way + toll(strand.line));
            *slot = way.into();
        }
        for (slot, strand) in ways[..first].iter_mut().zip(&strands[..first]).rev() {
            way = (way + toll(strand.line)).min(all(simd, BARRED));
            if !is_within(way, limits) {
                break;
            }
            (*slot, first) = (way.into(), first - 1);
        }
        self.reached = first..last + 1;
    }

    /// Where two lines cross, a new slot opens between them; it is reached across one of the two.
    #[inline(always)]
    pub fn pass_crossings<S: Simd, const DOWN: bool>(
        &mut self,
        simd: S,
        swaps: &[Swap],
        tolls: &Tolls,
        limits: u32x8<S>,
    ) {
        let (ways, mut reached) = (&mut self.ways[..], self.reached.clone());
        for index in 0..swaps.len() {
            let swap = swaps[if DOWN { index } else { swaps.len() - 1 - index }];
            let slot = swap.slot as usize;
            if slot + 1 < reached.start || slot > reached.end {
                continue;
            }
            let (on_left, on_right) = if DOWN { (swap.right, swap.left) } else { (swap.left, swap.right) };
            let [left, middle, right] = &mut ways[slot - 1..slot + 2] else { continue };
            let from_left = (load(simd, *left) + all(simd, tolls[on_left])).min(all(simd, BARRED));
            let way = from_left.min(load(simd, *right) + all(simd, tolls[on_right]));
            if reached.contains(&slot) {
                *middle = way.into();
            } else if is_within(way, limits) {
                (*middle, reached) = (way.into(), reached.start.min(slot)..reached.end.max(slot + 1));
            }
        }
        self.reached = reached;
    }
}
