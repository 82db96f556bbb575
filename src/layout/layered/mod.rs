//! The layered layout of one component (Sugiyama, Tagawa and Toda, 1981). It runs top to bottom, and is turned at the end.

mod cycles;
mod graph;
mod lanes;
mod order;
mod ports;
mod position;
mod rank;
mod route;
mod validate;

use crate::layout::options::Options;
use crate::layout::report::phases::Phases;
use crate::layout::{Layout, Method, Problem, Progress, TooLarge};
use graph::PlannedGraph;
use lanes::LaneGraph;
use position::x::tree;
use position::{MeasuredGraph, PlacedGraph};

/// With more crossings than this the gaps are full of lines. Pulled taut, they would only cross more and run together.
const TANGLE: u64 = 100_000;

/// With `as_tree`, a component that is a tree is placed as one.
pub(in crate::layout) fn lay_out(problem: &Problem, as_tree: bool, progress: Progress) -> Result<Layout, TooLarge> {
    let mut phases = Phases::new(progress);
    let ranked = phases.run("ranks", || rank::assign(PlannedGraph::new(problem)))?;
    let root = as_tree.then(|| tree::root(&ranked)).flatten();
    let ordered = match root {
        Some(root) => phases.run("start order", || order::tree_order(ranked, root == tree::Root::Top)),
        None => order::reduce_crossings(ranked, &mut phases),
    };
    let is_tangle = phases.done.iter().rev().find_map(|phase| phase.crossings).is_some_and(|count| count > TANGLE);
    let mut options = Options { taut_edges: problem.options.taut_edges && !is_tangle, ..problem.options.clone() };
    options.widen_lanes_for_labels(&problem.edges);
    let measured = phases.run("ports and labels", || {
        let lanes = LaneGraph::new(ordered, &options, root.is_some());
        let ports = ports::choose(&lanes);
        MeasuredGraph::new(lanes, ports)
    });
    let placed = phases.run("coordinates", || {
        let xs = root.map_or_else(|| position::x::assign(&measured), |root| tree::assign(&measured, root));
        PlacedGraph::new(measured, xs)
    });
    let layout = phases.run("edges", || route::draw(&placed));
    let method = if root.is_some() { Method::Tree } else { Method::Layered };
    Ok(Layout { method, phases: phases.done, ..layout })
}
