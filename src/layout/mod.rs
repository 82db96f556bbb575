//! Sizes and constraints in, geometry out.

mod fixed;
mod force;
mod identify;
pub(crate) mod intersections;
mod problem;
pub(crate) mod random;
mod result;
mod strands;

pub(crate) use problem::{EdgeSpec, FrameSpec, NodeSpec, Problem};
pub use result::Phase;
pub(crate) use result::{Layout, Method, PlacedFrame, PlacedNode, Route, TooLarge};

use crate::geometry::{Point, Rect};
use crate::settings::{Algorithm, End};

/// Called with the name of each phase as it starts, from any thread.
pub(crate) type Progress<'a> = &'a (dyn Fn(&'static str) + Sync);

/// Places the nodes on a grid, in declaration order, and joins them by straight lines.
pub(crate) fn lay_out(problem: &Problem, progress: Progress) -> Result<Layout, TooLarge> {
    if !problem.nodes.is_empty() && problem.nodes.iter().all(|node| node.placement.position.is_some()) {
        return Ok(fixed::lay_out(problem));
    }
    let algorithm = problem.settings.algorithm;
    if algorithm == Algorithm::ForceDir
        || algorithm == Algorithm::Auto && identify::identify(problem) == Method::ForceDir
    {
        return Ok(force::lay_out(problem));
    }
    progress("grid");
    let columns = problem.nodes.len().isqrt().max(1);
    let cell = problem.nodes.iter().fold(Point::default(), |cell, node| {
        Point::new(cell.x.max(node.size.width + 60.0), cell.y.max(node.size.height + 60.0))
    });
    let mut layout = Layout::default();
    for (index, node) in problem.nodes.iter().enumerate() {
        let center = Point::new((index % columns) as f64 * cell.x, (index / columns) as f64 * cell.y);
        layout.nodes.push(PlacedNode { bounds: Rect::around(center, node.size), level: None });
    }
    let all = layout.extent().grown(20.0);
    for frame in &problem.frames {
        let title = frame.title.map(|size| Rect::new(all.x, all.y, size.width, size.height));
        layout.frames.push(PlacedFrame { bounds: all, title });
    }
    let outline = |end: End| match end {
        End::Node(node) => (problem.nodes[node as usize].shape, layout.nodes[node as usize].bounds),
        End::Frame(_) => (Default::default(), all),
    };
    let route = |edge: &EdgeSpec| {
        let ((from_shape, from), (to_shape, to)) = (outline(edge.source), outline(edge.target));
        let (a, b) = (from.center(), to.center());
        let label = edge.label.map(|size| Rect::around(a.towards(b, 0.5), size));
        Route { points: vec![from_shape.exit(from, a, b), to_shape.exit(to, b, a)], label }
    };
    layout.edges = problem.edges.iter().map(route).collect();
    layout.tighten();
    Ok(layout)
}
