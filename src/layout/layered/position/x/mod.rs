//! A whole-numbered x for each layer node.
//!
//! Leaves true, after every step: the least distances hold, and each border is one upright line.

mod balance;
mod blocks;
mod brandes_koepf;
mod pull;
mod raster;
pub(in crate::layout) mod tree;
mod turns;

use super::extents::{MeasuredGraph, Xs};
use blocks::Blocks;

/// Below this many blocks, a plain start costs the simplex less than a good one would cost.
const PLAIN_START: usize = 400;

/// Alignment is given up for a start that is this many times narrower.
const MOST_DRIFT: i64 = 3;

pub(in crate::layout) fn assign(measured: &MeasuredGraph) -> Xs {
    let (options, blocks) = (measured.lanes.options, Blocks::new(measured));
    let shortens = options.shortening_work > 0 && !options.cancel.is_set();
    let mut xs = if blocks.count < PLAIN_START && shortens {
        blocks.centered(measured)
    } else {
        without_drift(brandes_koepf::place(measured, &blocks), blocks.centered(measured))
    };
    if shortens {
        pull::shorten_edges(measured, &blocks, &mut xs);
    }
    balance::center_on_fans(measured, &blocks, &mut xs);
    turns::center(measured, &mut xs);
    raster::snap(measured, &blocks, &mut xs);
    xs
}

/// Aligned blocks can form stairs that lead ever further sideways, which the simplex is slow to undo in a tall graph.
fn without_drift(aligned: Xs, packed: Xs) -> Xs {
    let width = |xs: &Xs| xs.iter().max().zip(xs.iter().min()).map_or(0, |(right, left)| right - left);
    if width(&aligned) > MOST_DRIFT * width(&packed) { packed } else { aligned }
}
