//! Network simplex for ranks and for coordinates (Gansner, Koutsofios, North and Vo, 1993).
//!
//! Departures: a constraint may pull from both sides, so coordinates need no auxiliary graph; and the search starts
//! from any feasible values, under a virtual root, and never makes them worse, so it can stop at any step. No size
//! switches the method: every problem is tried whole, and windows take over from wherever its budget ends. A long one
//! is first cut into stretches, for several threads.

mod center;
mod constraint;
mod forest;
mod solve;
mod stretches;
#[cfg(test)]
mod tests;
mod tree;
mod windows;

use std::ops::RangeInclusive;

pub(super) use constraint::{Constraint, Values, Variable, in_flow_order, lowest};
use stretches::Stretches;
use windows::Windows;

/// The whole problem gets these steps, and one in this many of those that the caller allows.
const SMALL_PROBLEM_STEPS: usize = 4_000_000;
const WHOLE_SHARE: usize = 8;
/// The windows get this many steps for each constraint, and these more in all.
const LEAST_WINDOW_STEPS: usize = 40;
const WINDOW_STEPS: usize = 60_000_000;
/// The steps for each constraint that single variables get afterwards.
const SETTLING_STEPS: usize = 20;
/// A window is about as large as its steps for each constraint can solve.
const VARIABLES_PER_STEP: usize = 8;
const WINDOW_SIZES: RangeInclusive<usize> = 192..=2048;

#[derive(Clone, Copy)]
pub(super) struct Goal {
    /// The most work that the caller finds worth it; large problems get less.
    pub steps_per_constraint: usize,
    /// Among the cheapest values, take those in the middle.
    pub centered: bool,
}

/// Lowers the cost of feasible `values`. Variables with close `place`s should be close in the graph.
pub(super) fn minimize(
    constraints: &[Constraint],
    values: &mut Values,
    goal: Goal,
    place: impl Fn(Variable, &Values) -> i64,
) {
    let in_sequence = |values: &Values| {
        let mut sequence: Vec<Variable> = values.ids().collect();
        sequence.sort_by_key(|&variable| place(variable, values));
        sequence
    };
    let sequence = if Stretches::may_cut(values.len()) { in_sequence(values) } else { Vec::new() };
    match Stretches::new(constraints, &sequence) {
        Some(stretches) => stretches.minimize(values, |constraints, moves| {
            minimize_part(constraints, moves, goal, stretches.count(), |moves| moves.ids().collect());
        }),
        None => minimize_part(constraints, values, goal, 1, in_sequence),
    }
}

/// For one of so many `parts`, which share the steps that a problem gets whatever its size.
fn minimize_part(
    constraints: &[Constraint],
    values: &mut Values,
    goal: Goal,
    parts: usize,
    in_sequence: impl Fn(&Values) -> Vec<Variable>,
) {
    let wanted = goal.steps_per_constraint * constraints.len();
    let steps = wanted.min(SMALL_PROBLEM_STEPS / parts + wanted / WHOLE_SHARE);
    if solve::whole(constraints, values, steps, goal.centered) || values.len() <= *WINDOW_SIZES.start() {
        return;
    }
    let sequence = in_sequence(values);
    // Each variable is in two windows.
    let steps = (goal.steps_per_constraint / 2).min(LEAST_WINDOW_STEPS + WINDOW_STEPS / parts / constraints.len());
    let size = (steps * VARIABLES_PER_STEP).clamp(*WINDOW_SIZES.start(), *WINDOW_SIZES.end());
    let windows = Windows::new(constraints, sequence);
    // A slanting run of equal pulls straightens one variable at a time, which only a small window can afford.
    if size > *WINDOW_SIZES.start() {
        windows.slide(values, *WINDOW_SIZES.start(), LEAST_WINDOW_STEPS.min(steps), goal.centered);
    }
    windows.slide(values, size, steps, goal.centered);
    // A variable with constraints all along the graph, such as a long border, has been in only the windows at one end.
    solve::small_pivots(constraints, values, SETTLING_STEPS * constraints.len());
}
