//! Blocks: spots that share one x. A border is a block, and so is the middle of a long edge while nothing crosses it.

use crate::layout::grid::Grid;
use crate::layout::lists::NONE;
use crate::layout::simplex;

pub(super) struct Blocks {
    pub count: usize,
    pub of_spot: Vec<u32>,
    /// The spot above in the same block, or `NONE`.
    pub above: Vec<u32>,
}

impl Blocks {
    pub fn new(grid: &Grid) -> Self {
        let (graph, settings) = (&grid.graph, grid.net.settings);
        let straightens = settings.smax > 0 && settings.straight_phase != Some(false)
            || settings.linear_segments
            || settings.fstraight_phase
            || settings.priority_phase == Some(true);
        let (mut above, mut inner) = (vec![NONE; graph.items.len()], Vec::new());
        for row in graph.rows() {
            inner.clear();
            for upper in row.filter(|&spot| grid.role(spot).is_none()) {
                let Some(step) = graph.down.of(upper).first() else { continue };
                if !grid.is_bend(upper) || (straightens && grid.is_bend(step.to)) {
                    inner.push((upper, step.to));
                }
            }
            if !inner.is_sorted_by_key(|piece| piece.1) {
                drop_border_crossers(grid, &mut inner);
                keep_most_without_crossing(&mut inner);
            }
            inner.iter().for_each(|&(upper, lower)| above[lower as usize] = upper);
        }
        Self::from_alignment(above)
    }

    pub fn from_alignment(above: Vec<u32>) -> Self {
        let (mut of_spot, mut count) = (Vec::<u32>::with_capacity(above.len()), 0);
        for &upper in &above {
            of_spot.push(if upper == NONE { count } else { of_spot[upper as usize] });
            count += u32::from(upper == NONE);
        }
        Self { count: count as usize, of_spot, above }
    }

    /// `(left, right, distance)` for neighbouring blocks, without those that repeat the level above.
    pub fn separations(&self, grid: &Grid) -> Vec<(u32, u32, i64)> {
        let mut separations: Vec<(u32, u32, i64)> = Vec::with_capacity(self.count * 2);
        let mut last_of = vec![NONE; self.count];
        for spot in grid.graph.rows().flat_map(|row| row.start as usize..row.end as usize - 1) {
            let (left, right, distance) = (self.of_spot[spot], self.of_spot[spot + 1], grid.distances[spot]);
            match separations.get_mut(last_of[left as usize] as usize) {
                Some(last) if last.1 == right => last.2 = last.2.max(distance),
                _ => {
                    last_of[left as usize] = separations.len() as u32;
                    separations.push((left, right, distance));
                }
            }
        }
        separations
    }

    /// Each block midway between its leftmost and its rightmost place.
    pub fn centered(&self, grid: &Grid) -> Vec<i64> {
        let sorted = simplex::in_flow_order(self.count, self.separations(grid).into_iter());
        let (mut from_left, mut from_right) = (vec![0i64; self.count], vec![0i64; self.count]);
        for &(left, right, distance) in &sorted {
            from_left[right as usize] = from_left[right as usize].max(from_left[left as usize] + distance);
        }
        for &(left, right, distance) in sorted.iter().rev() {
            from_right[left as usize] = from_right[left as usize].min(from_right[right as usize] - distance);
        }
        self.of_spot
            .iter()
            .map(|&block| (from_left[block as usize] + from_right[block as usize]).div_euclid(2))
            .collect()
    }

    pub fn gather(&self, xs: &[i64]) -> Vec<i64> {
        let mut values = vec![0; self.count];
        self.of_spot.iter().zip(xs).for_each(|(&block, &x)| values[block as usize] = x);
        values
    }

    pub fn scatter(&self, values: &[i64], xs: &mut [i64]) {
        xs.iter_mut().zip(&self.of_spot).for_each(|(x, &block)| *x = values[block as usize]);
    }
}

fn drop_border_crossers(grid: &Grid, pieces: &mut Vec<(u32, u32)>) {
    let borders: Vec<u32> = pieces.iter().filter(|piece| !grid.is_bend(piece.0)).map(|piece| piece.1).collect();
    let mut passed = 0;
    pieces.retain(|&(upper, lower)| {
        passed += usize::from(!grid.is_bend(upper));
        borders.partition_point(|&border| border <= lower) == passed
    });
}

/// Keeps a longest run whose lower ends rise.
fn keep_most_without_crossing(pieces: &mut Vec<(u32, u32)>) {
    let (mut tails, mut previous) = (Vec::<usize>::new(), vec![None; pieces.len()]);
    for (index, piece) in pieces.iter().enumerate() {
        let length = tails.partition_point(|&tail| pieces[tail].1 < piece.1);
        previous[index] = length.checked_sub(1).map(|before| tails[before]);
        if length == tails.len() { tails.push(index) } else { tails[length] = index }
    }
    *pieces =
        std::iter::successors(tails.last().copied(), |&index| previous[index]).map(|index| pieces[index]).collect();
}
