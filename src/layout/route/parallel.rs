//! Numbers the edges that join the same two ends, so that they can run side by side.

use rustc_hash::FxHashMap;

use crate::layout::EdgeSpec;
use crate::support::geometry::Size;

pub(in crate::layout) const PARALLEL_GAP: f64 = 12.0;
/// However many edges join two ends, together they get no wider than this.
const WIDEST_BUNDLE: f64 = 160.0;
/// How far the innermost loop stands out: room for an arrowhead and some line.
const FIRST_LOOP: f64 = 20.0;
/// More labelled edges than this would fan out too far, so their labels are strung along them.
const MOST_FANNED: u32 = 8;

/// An edge's place among those that join the same two ends.
#[derive(Clone, Copy, Default)]
pub(in crate::layout) struct ParallelIndex {
    pub index: u32,
    pub count: u32,
    /// Holds any one label of the bundle.
    pub label: Size,
}

impl ParallelIndex {
    /// How many gaps the edge lies from the middle of its bundle.
    pub fn offset(self) -> f64 {
        f64::from(self.index) - f64::from(self.count - 1) / 2.0
    }

    pub fn gap(self) -> f64 {
        PARALLEL_GAP.min(WIDEST_BUNDLE / f64::from(self.count))
    }

    /// Whether the edges bend apart so that each has its label beside it. Two have theirs on the outer sides.
    pub fn fans_out(self) -> bool {
        self.label.width > 0.0 && (3..=MOST_FANNED).contains(&self.count)
    }

    /// How far the edge stands out from its node if it is a loop.
    pub fn reach(self) -> f64 {
        FIRST_LOOP + f64::from(self.index) * self.gap() / 2.0
    }
}

/// Invisible edges take no place in a bundle.
pub(in crate::layout) fn indices(edges: &[EdgeSpec]) -> Vec<ParallelIndex> {
    let key = |edge: &EdgeSpec| (edge.source.min(edge.target), edge.source.max(edge.target), edge.visible);
    let mut bundles = FxHashMap::<_, ParallelIndex>::default();
    let number = |edge: &EdgeSpec| {
        let bundle = bundles.entry(key(edge)).or_default();
        bundle.label = larger(bundle.label, edge.label.unwrap_or_default());
        bundle.count += 1;
        bundle.count - 1
    };
    let indexes: Vec<u32> = edges.iter().map(number).collect();
    edges.iter().zip(indexes).map(|(edge, index)| ParallelIndex { index, ..bundles[&key(edge)] }).collect()
}

pub(in crate::layout) fn larger(a: Size, b: Size) -> Size {
    Size::new(a.width.max(b.width), a.height.max(b.height))
}
