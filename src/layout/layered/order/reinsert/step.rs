//! One step of the walk back through a table: the gaps from which a batch of spokes came to where they are.

use fearless_simd::{dispatch, i32x8, prelude::*};

use super::channel::Side;
use super::embedding::Travel;
use super::sketch::{COLUMN_BITS, LAST_COLUMN};
use super::tables::{Spoke, Tables};
use super::way::{BARRED, LANES, all, load, overshoot};

/// Where a line passes a layer.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Spot {
    pub gap: u32,
    pub column: u32,
}

pub(super) struct Step<'a> {
    /// The layer that the step leads to, and its side of the channel that is crossed.
    pub layer: usize,
    pub side: &'a Side,
    pub travel: Travel,
    /// Of two ways of one price, take the one with more crossings in this channel.
    pub crosses_early: bool,
}

impl Step<'_> {
    /// Moves the spots of the batch that starts with `first` to the gaps from which they are cheapest to reach.
    pub fn back(&self, tables: &Tables, first: &Spoke, spots: &mut [Spot]) {
        dispatch!(tables.simd, simd => self.with_vectors(simd, tables, first, spots));
    }

    #[inline(always)]
    fn with_vectors<S: Simd>(&self, simd: S, tables: &Tables, first: &Spoke, spots: &mut [Spot]) {
        let signed = |value: i32| i32x8::splat(simd, value);
        let (mut next_gaps, mut next_columns) = ([0; LANES], [0; LANES]);
        for (lane, spot) in spots.iter().enumerate() {
            (next_gaps[lane], next_columns[lane]) = (spot.gap as i32, spot.column);
        }
        let (next_gaps, next_columns) = (i32x8::simd_from(simd, next_gaps), load(simd, next_columns));
        let (slack, per_column) = (all(simd, self.travel.slack), all(simd, self.travel.per_column));
        let (gaps, cells) = tables.window(first, self.layer);
        let slots = &self.side.slots[gaps.clone()];
        // What the segment from each gap to the next spot crosses, up to a constant.
        let (mut crossed, mut done) = (signed(0), slots.first().map_or(0, |&slot| slot as usize));
        let (mut least, mut its_tie, mut its_index) = (signed(i32::MAX), signed(0), signed(0));
        for (index, (&cell, &slot)) in (0..).zip(cells.iter().zip(slots)) {
            for strand in &self.side.strands[done..slot as usize] {
                let price = tables.price_of(strand.line) as i32;
                crossed += signed(strand.far as i32).simd_lt(next_gaps).select(signed(-price), signed(price));
            }
            done = slot as usize;
            let way = load(simd, cell);
            let travel = overshoot(way & all(simd, LAST_COLUMN), next_columns, slack) * per_column;
            let price = ((way >> COLUMN_BITS) + travel).bitcast::<i32x8<S>>() + crossed;
            let price = way.simd_lt(all(simd, BARRED)).select(price, signed(i32::MAX));
            let tie = if self.crosses_early { -crossed } else { crossed };
            let is_better = price.simd_lt(least) | (price.simd_eq(least) & tie.simd_lt(its_tie));
            (least, its_tie) = (least.min(price), is_better.select(tie, its_tie));
            its_index = is_better.select(signed(index), its_index);
        }
        let indices: [i32; LANES] = its_index.into();
        for (lane, (spot, index)) in spots.iter_mut().zip(indices).enumerate() {
            *spot = Spot { gap: gaps.start as u32 + index as u32, column: cells[index as usize][lane] & LAST_COLUMN };
        }
    }
}
