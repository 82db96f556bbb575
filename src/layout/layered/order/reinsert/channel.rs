//! The segments between two layers, with their crossings written out as a sequence of swaps.

use std::ops::Range;

use crate::layout::layered::graph::ItemId;

/// What a channel costs a table beside its contents, in steps.
const CHANNEL_STEPS: usize = 8;

/// A segment, seen from one of its layers.
#[derive(Clone, Copy)]
pub(super) struct Strand {
    pub line: ItemId,
    /// Its position on the other layer.
    pub far: u32,
}

/// The segments of a channel in the order of one of its two layers.
#[derive(Clone, Default)]
pub(super) struct Side {
    pub strands: Vec<Strand>,
    /// The slot that each gap of the layer opens into.
    pub slots: Vec<u32>,
}

/// On the way down, the lines on the two sides of `slot` cross.
#[derive(Clone, Copy)]
pub(super) struct Swap {
    pub slot: u32,
    pub left: ItemId,
    pub right: ItemId,
}

#[derive(Clone, Default)]
pub(super) struct Channel {
    pub upper: Side,
    pub lower: Side,
    pub swaps: Vec<Swap>,
}

impl Channel {
    /// The work of carrying a table through it.
    pub fn steps(&self) -> usize {
        CHANNEL_STEPS + self.upper.slots.len() + 2 * self.upper.strands.len() + self.swaps.len()
    }
}

impl Side {
    #[inline]
    pub fn strands_at(&self, position: usize) -> &[Strand] {
        &self.strands[self.slots[position] as usize..self.slots[position + 1] as usize]
    }

    /// The gaps that open into these slots.
    #[inline]
    pub fn gaps_into(&self, slots: Range<usize>) -> Range<usize> {
        let [first, end] =
            [slots.start, slots.end].map(|slot| self.slots.partition_point(|&other| (other as usize) < slot));
        first..end
    }

    /// Each strand comes with its position on `layer`, by which they are sorted.
    pub fn fill(&mut self, layer: &[ItemId], strands: impl Iterator<Item = (u32, Strand)>) {
        self.slots.clear();
        self.slots.resize(layer.len() + 1, 0);
        self.strands.clear();
        self.strands.extend(strands.map(|(position, strand)| {
            self.slots[position as usize + 1] += 1;
            strand
        }));
        let mut total = 0;
        for slot in &mut self.slots {
            total += *slot;
            *slot = total;
        }
    }
}
