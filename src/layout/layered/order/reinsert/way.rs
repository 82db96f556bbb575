//! A way to a gap as one number, and a vector of them.

use fearless_simd::{prelude::*, u32x8};

use super::sketch::COLUMN_BITS;

pub(super) const LANES: usize = 8;

/// A way in one number: its price in the high bits, so that the lesser number is the cheaper way, and in the low bits
/// the column that it has come to. The price is for each unit of the edge's own weight.
type Way = u32;

/// Leaves room for sums. A price too high for its lane looks the same.
pub(super) const BARRED: Way = 1 << 31;

/// One way for each lane.
pub(super) type Cell = [Way; LANES];

/// The price of a barred way.
pub(super) const DEAREST: u32 = BARRED >> COLUMN_BITS;

#[inline(always)]
pub(super) fn load<S: Simd>(simd: S, cell: Cell) -> u32x8<S> {
    u32x8::simd_from(simd, cell)
}

#[inline(always)]
pub(super) fn all<S: Simd>(simd: S, value: u32) -> u32x8<S> {
    u32x8::splat(simd, value)
}

/// By how much two columns are further apart than `slack`.
#[inline(always)]
pub(super) fn overshoot<S: Simd>(from: u32x8<S>, to: u32x8<S>, slack: u32x8<S>) -> u32x8<S> {
    (from.max(to) - from.min(to)).max(slack) - slack
}

/// Whether any of the ways is within its limit.
#[inline(always)]
pub(super) fn is_within<S: Simd>(ways: u32x8<S>, limits: u32x8<S>) -> bool {
    ways.simd_le(limits).any_true()
}
