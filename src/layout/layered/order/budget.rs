//! What each effort may spend on crossings. Budgets count steps, never seconds; a step is about one vector operation.

use std::ops::Range;

use crate::layout::options::Options;
use crate::model::settings::Effort;

/// Up to this size, one pass of reinsertion does more than further sweeps and sifting would in its time.
const SMALL: usize = 4000;

/// Enough for edges whose ways are unknown to find them again.
const STILL_PASSES: usize = 4;

#[derive(Clone)]
pub(super) struct Budget {
    /// The start orders that phase 1 tries.
    pub starts: u64,
    /// The least and the most rounds of sweeps from each.
    pub rounds: Range<usize>,
    /// How many places a unit may go in sifting, and how often.
    pub sift_reach: usize,
    pub sift_passes: usize,
    /// How often reinsertion doubles the layers, and its passes each time.
    pub doublings: usize,
    pub passes: usize,
    /// The steps of one run of reinsertion.
    pub steps: usize,
    /// The most further runs, and the steps that they may take together.
    pub restarts: usize,
    pub restart_steps: usize,
    /// The most runs that go on from the best order. They may take as many steps again.
    pub sequels: usize,
    /// The order comes from an earlier layout, and nothing is left to chance.
    pub keeps_still: bool,
}

impl Budget {
    /// For a search that mends an earlier order: no new layers, and no other starts.
    pub fn still(self) -> Self {
        Self { doublings: 0, passes: STILL_PASSES, restarts: 0, sequels: 0, keeps_still: true, ..self }
    }

    /// For a proper graph of this `size`. Where no layer can be added, restarts are all that helps, and get more.
    pub fn new(options: &Options, size: usize, layers_grow: bool) -> Self {
        let sweeps = |work: usize| (work / size).clamp(2, 400);
        let asked = |usual: usize, most: usize| {
            let least = (options.least_sweeps as usize).min(most);
            least..(options.most_sweeps as usize).min(usual).max(least)
        };
        let sift_passes = 2 + (size / SMALL).min(4);
        let normal = Self {
            starts: if size < 1_000_000 { 2 } else { 1 },
            rounds: asked(sweeps(30_000_000), sweeps(30_000_000)),
            sift_reach: (50_000_000 / size).clamp(4, 1000),
            sift_passes: if layers_grow && size < SMALL { 0 } else { sift_passes },
            doublings: 2,
            passes: 2,
            steps: (300 * size).max(800_000_000),
            restarts: if layers_grow { 4 } else { 12 },
            restart_steps: if layers_grow { 300_000 } else { 20_000_000 },
            sequels: 0,
            keeps_still: false,
        };
        match options.effort {
            Effort::Fast => Self {
                starts: 1,
                rounds: asked(if size < SMALL { 1 } else { 3 }, sweeps(2_000_000)),
                sift_reach: (2_000_000 / size).clamp(4, 100),
                sift_passes: usize::from(size >= SMALL),
                doublings: 0,
                passes: 1,
                steps: (100 * size).max(200_000),
                restarts: 0,
                restart_steps: 0,
                ..normal
            },
            Effort::Normal => normal,
            Effort::Best => Self {
                starts: 8,
                sift_reach: (400_000_000 / size).clamp(16, 4000),
                sift_passes: 3 * sift_passes,
                doublings: 5,
                passes: 3,
                steps: 8 * normal.steps,
                restarts: if layers_grow { 24 } else { 400 },
                sequels: 12,
                restart_steps: if layers_grow { 600_000_000 } else { 400_000_000 },
                ..normal
            },
        }
    }
}
