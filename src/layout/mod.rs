//! Sizes and constraints in, geometry out.

mod compose;
mod fixed;
mod force;
mod layered;
pub(crate) mod options;
mod prices;
mod problem;
mod report;
mod result;
mod route;
mod simplex;
mod turn;
mod validate;

pub(crate) use compose::boxes::DEEPEST_CLUSTER;
pub(crate) use options::Cancel;
pub(crate) use prices::allot;
pub(crate) use problem::{CaptionSpec, Compass, Earlier, EdgeSpec, Facing, FrameSpec, NodeSpec, Port, Problem, Saved};
pub(crate) use report::crossings::count as count_crossings;
pub use result::Phase;
pub(crate) use result::{Layout, Method, PlacedFrame, PlacedNode, Route, Tally, TooLarge};
pub(crate) use route::labels::TEXT_GAP;

use crate::model::settings::{Algorithm, Level, Orientation};
use crate::support::geometry::{Rect, Size};
use compose::fans::Wrapped;
use compose::tallies::Counted;
use compose::{boxes, caption, components, identify, pack};
use report::phases::Phases;

/// Called with the name of each phase as it starts, from any thread.
pub(crate) type Progress<'a> = &'a (dyn Fn(&'static str) + Sync);

pub(crate) fn lay_out(problem: &Problem, progress: Progress) -> Result<Layout, TooLarge> {
    let mut layout = with_margins(problem, progress)?;
    caption::add(problem, &mut layout);
    route::ports::lead_into_nodes(problem, &mut layout);
    Ok(layout)
}

fn with_margins(problem: &Problem, progress: Progress) -> Result<Layout, TooLarge> {
    if !problem.nodes.is_empty() && problem.nodes.iter().all(|node| node.placement.position.is_some()) {
        return Ok(fixed::lay_out(problem));
    }
    let mut layout = boxes::lay_out(problem, |flat| without_boxes(flat, progress))?;
    let margin = problem.options.margin;
    let offset = pack::onto_raster(&layout, margin, &problem.options);
    layout.shift(offset);
    layout.size = Size::new(offset.x + layout.size.width + margin.x, offset.y + layout.size.height + margin.y);
    Ok(layout)
}

fn without_boxes(problem: &Problem, progress: Progress) -> Result<Layout, TooLarge> {
    // Forces know no direction. An anchor names a line of text, and lines of text do not turn.
    let is_upright =
        problem.options.algorithm == Algorithm::ForceDir || problem.edges.iter().any(|edge| edge.anchor().is_some());
    if is_upright && problem.options.orientation != Orientation::TopToBottom {
        let mut upright = problem.clone();
        upright.options.orientation = Orientation::TopToBottom;
        return without_boxes(&upright, progress);
    }
    let by_components = |problem: &Problem| components::lay_out(problem, |component| connected(component, progress));
    match Counted::new(problem) {
        Some(counted) => Ok(counted.expand(by_components(&counted.problem)?)),
        None => by_components(problem),
    }
}

fn connected(problem: &Problem, progress: Progress) -> Result<Layout, TooLarge> {
    let method = match problem.options.algorithm {
        Algorithm::Auto => identify::identify(problem),
        Algorithm::Tree => Method::Tree,
        Algorithm::ForceDir => Method::ForceDir,
        _ => Method::Layered,
    };
    let mut layout = match (&problem.nodes[..], method) {
        ([node], _) if problem.edges.is_empty() && problem.frames.is_empty() => alone(node, method),
        (_, Method::ForceDir) => prices::pay_for_detours(problem).map(|()| by_forces(problem, progress))?,
        _ => in_layers(problem, method == Method::Tree, progress)?,
    };
    route::labels::place(problem, &mut layout, |_| false);
    debug_assert_eq!(validate::drawn(problem, &layout), Ok(()));
    layout.fit(problem);
    Ok(layout)
}

fn in_layers(problem: &Problem, as_tree: bool, progress: Progress) -> Result<Layout, TooLarge> {
    let Some(wrapped) = Wrapped::new(problem) else { return layered::lay_out(problem, as_tree, progress) };
    let layout = layered::lay_out(&wrapped.problem, as_tree, progress)?;
    Ok(wrapped.expand(layout))
}

fn by_forces(problem: &Problem, progress: Progress) -> Layout {
    let mut phases = Phases::new(progress);
    let layout = phases.run("forces", || force::lay_out(problem));
    Layout { phases: phases.done, ..layout }
}

fn alone(node: &NodeSpec, method: Method) -> Layout {
    let level = if let Level::Fixed(level) = node.placement.level { level } else { 0 };
    let bounds = Rect::new(0.0, 0.0, node.size.width, node.size.height);
    let level = (method != Method::ForceDir).then_some(level);
    Layout { size: node.size, method, nodes: vec![PlacedNode::new(bounds, level)], ..Layout::default() }
}
