//! Cuts a long problem into stretches that are solved at the same time.
//!
//! For one stretch, all that lies behind it is one body, and all ahead of it another. A constraint that several
//! stretches can change gives each a part of its slack. So their moves add up to feasible values, and since costs are
//! convex, to values that cost no more than before. The cuts depend on the problem alone.

use std::ops::Range;

use rayon::prelude::*;

use super::constraint::{Constraint, Values, Variable};
use crate::support::index::{Id, IdVec};

const LEAST_VARIABLES: usize = 8000;
const MOST_STRETCHES: usize = 16;
/// A problem is long if at most one constraint in this many joins two stretches.
const ONE_CUT_IN: usize = 40;
/// The variables on either side of a cut that are solved once more, together.
const SEAM: usize = 512;

pub(super) struct Stretches<'a> {
    constraints: &'a [Constraint],
    sequence: &'a [Variable],
    /// Where each variable is in `sequence`.
    positions: IdVec<Variable, usize>,
    length: usize,
}

impl<'a> Stretches<'a> {
    pub fn may_cut(variables: usize) -> bool {
        variables >= 2 * LEAST_VARIABLES
    }

    /// `None` unless the problem is long.
    pub fn new(constraints: &'a [Constraint], sequence: &'a [Variable]) -> Option<Self> {
        let count = 1 << (sequence.len() / LEAST_VARIABLES).min(MOST_STRETCHES).checked_ilog2()?;
        let (mut positions, length) = (IdVec::filled(0, sequence.len()), sequence.len().div_ceil(count));
        sequence.iter().enumerate().for_each(|(position, &variable)| positions[variable] = position);
        let cut = constraints.iter().filter(|each| positions[each.from] / length != positions[each.to] / length);
        let is_long = count > 1 && cut.count() * ONE_CUT_IN <= constraints.len();
        is_long.then_some(Self { constraints, sequence, positions, length })
    }

    pub fn count(&self) -> usize {
        self.sequence.len().div_ceil(self.length)
    }

    /// `solve` is given problems whose variables are numbered along the sequence.
    pub fn minimize(&self, values: &mut Values, solve: impl Fn(&[Constraint], &mut Values) + Sync) {
        let starts = (0..self.sequence.len()).step_by(self.length);
        let stretches = starts.clone().map(|start| start..(start + self.length).min(self.sequence.len()));
        self.solve_each(&stretches.collect::<Vec<_>>(), values, &solve);
        let seams = starts.skip(1).map(|cut| cut - SEAM..cut + SEAM);
        self.solve_each(&seams.collect::<Vec<_>>(), values, &solve);
    }

    /// The ranges are sorted and apart. What lies between two of them moves as one.
    fn solve_each(
        &self,
        ranges: &[Range<usize>],
        values: &mut Values,
        solve: &(impl Fn(&[Constraint], &mut Values) + Sync),
    ) {
        let solved: Vec<Values> = self
            .split(ranges, values)
            .into_par_iter()
            .zip(ranges)
            .map(|(constraints, range)| {
                let mut moves = Values::filled(0, range.len() + 2);
                solve(&constraints, &mut moves);
                moves
            })
            .collect();
        let (mut shift, mut done) = (0, 0);
        for (range, moves) in ranges.iter().zip(&solved) {
            let &[behind, ref inside @ .., ahead] = moves.as_slice() else { continue };
            self.sequence[done..range.start].iter().for_each(|&variable| values[variable] += shift);
            for (&variable, moved) in self.sequence[range.clone()].iter().zip(inside) {
                values[variable] += shift + moved - behind;
            }
            (shift, done) = (shift + ahead - behind, range.end);
        }
        self.sequence[done..].iter().for_each(|&variable| values[variable] += shift);
    }

    /// For each range, the constraints on the moves of: all behind it, each of its variables, and all ahead of it.
    fn split(&self, ranges: &[Range<usize>], values: &Values) -> Vec<Vec<Constraint>> {
        let mut parts: Vec<Vec<Constraint>> = vec![Vec::new(); ranges.len()];
        for constraint in self.constraints {
            let (from, to) = (self.positions[constraint.from], self.positions[constraint.to]);
            let first = ranges.partition_point(|range| range.end <= from.min(to));
            let end = ranges.partition_point(|range| range.start <= from.max(to));
            let mut slack = constraint.slack(values);
            for index in first..end {
                let (range, sharers) = (&ranges[index], (end - index) as i64);
                // Any stretch on the way may shorten a hard constraint. A soft one draws its last variable into place.
                let share = if constraint.hard || sharers == 1 { slack / sharers } else { 0 };
                let local =
                    |position: usize| Variable::new((position + 1).clamp(range.start, range.end + 1) - range.start);
                parts[index].push(Constraint { from: local(from), to: local(to), length: -share, ..*constraint });
                slack -= share;
            }
        }
        parts
    }
}
