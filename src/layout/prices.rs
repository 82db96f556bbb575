//! What a layout takes of memory at its peak, in bytes.

use super::compose::components;
use super::{Problem, TooLarge};
use crate::support::diagnostic::Diagnostic;
use crate::support::memory::Budget;

const NODE: usize = 700;
const EDGE: usize = 2300;
const FRAME: usize = 3500;
/// Each has a problem and a layout of its own.
const COMPONENT: usize = 1800;
/// With its share of the path, in a picture that is full of crossings.
const DUMMY: usize = 1400;
/// Under forces, a curve round one node that stands in an edge's way.
const DETOUR: usize = 400;

/// Pays for what is known before the layout starts, and gives the rest to all its parts together.
pub(crate) fn allot(problem: &mut Problem, budget: &Budget) -> Result<(), Diagnostic> {
    // A box cuts the components within it apart, and there it is not worth finding them.
    let has_boxes = problem.frames.iter().any(|frame| frame.boxed.is_some());
    let in_frames = problem.nodes.iter().filter(|node| has_boxes && node.frame.is_some()).count();
    let parts = components::count(problem) + in_frames;
    let costs =
        [(problem.nodes.len(), NODE), (problem.edges.len(), EDGE), (problem.frames.len(), FRAME), (parts, COMPONENT)];
    costs.into_iter().try_for_each(|(count, price)| budget.spend(count, price, "drawing the graph"))?;
    let (rest, boxes) = (budget.rest(), problem.frames.iter_mut().filter_map(|frame| frame.boxed.as_deref_mut()));
    boxes.chain([&mut problem.options]).for_each(|options| options.memory = rest.clone());
    Ok(())
}

/// An edge may cross the whole picture, until the router's own budget ends its detours.
pub(super) fn pay_for_detours(problem: &Problem) -> Result<(), TooLarge> {
    let edges = problem.edges.len();
    let count = edges.saturating_mul(problem.nodes.len().isqrt()).min(1_000_000 + 4 * edges);
    problem.options.memory.spend(count, DETOUR, "drawing the graph").map_err(|refusal| TooLarge(refusal.message))
}

/// How many dummies a component could have if it were the only one.
pub(super) fn most_dummies(budget: &Budget) -> u64 {
    budget.size() / DUMMY as u64
}

pub(super) fn pay_for_dummies(budget: &Budget, count: u64) -> Result<(), TooLarge> {
    let what = "edges and frames run through so many levels that drawing them";
    budget.spend(count.try_into().unwrap_or(usize::MAX), DUMMY, what).map_err(|refusal| TooLarge(refusal.message))
}
