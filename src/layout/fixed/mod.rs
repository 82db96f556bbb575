//! The drawing of a graph whose nodes all have a `loc`.

mod frames;
mod saved;
mod straight;

use crate::layout::compose::tallies::Counted;
use crate::layout::route::{self, labels};
use crate::layout::{Layout, Method, PlacedNode, Problem};
use crate::model::settings::EdgeStyle;
use crate::support::geometry::{Point, Rect, Size};

/// How far from a node a spline passes. Nodes that are twice this apart are always passed cleanly.
const SPLINE_HALO: f64 = 9.0;
/// What saved coordinates may be off by.
const ROUNDING: f64 = 0.4;

/// Nodes stay where they are unless something would lie above or left of the picture.
pub(super) fn lay_out(problem: &Problem) -> Layout {
    let mut layout = Layout { method: Method::Fixed, ..Layout::default() };
    for node in &problem.nodes {
        let Point { x, y } = node.placement.position.unwrap_or_default();
        layout.nodes.push(PlacedNode::new(Rect::new(x, y, node.size.width, node.size.height), None));
    }
    layout.frames = frames::place(problem, &layout);

    let saved = saved::routes(problem, &layout);
    let unsaved = problem.edges.iter().zip(&saved).filter(|(_, route)| route.is_none()).map(|(edge, _)| *edge);
    let rest = problem.with_items(problem.nodes.clone(), unsaved.collect());
    layout = match Counted::new(&rest) {
        Some(counted) => counted.expand(with_edges(&counted.problem, layout)),
        None => with_edges(&rest, layout),
    };
    let mut fresh = std::mem::take(&mut layout.edges).into_iter();
    let is_saved: Vec<bool> = saved.iter().map(Option::is_some).collect();
    layout.edges = saved.into_iter().filter_map(|route| route.or_else(|| fresh.next())).collect();
    // Straight edges avoid nothing, and neither do their labels.
    labels::place(problem, &mut layout, |edge| is_saved[edge] || problem.options.edge_style == EdgeStyle::Polyline);
    bring_into_view(problem, &mut layout);
    layout
}

/// Orthogonal edges and splines go round the nodes.
fn with_edges(problem: &Problem, mut layout: Layout) -> Layout {
    if problem.options.edge_style != EdgeStyle::Polyline {
        return route::edges(problem, layout, SPLINE_HALO);
    }
    layout.edges = straight::routes(problem, &layout);
    layout
}

fn bring_into_view(problem: &Problem, layout: &mut Layout) {
    // A label yields to the picture's edge, rather than moving every node.
    let in_view = layout.nodes.iter().all(|node| node.bounds.x >= 0.0 && node.bounds.y >= 0.0);
    for label in layout.edges.iter_mut().filter_map(|edge| edge.label.as_mut()).filter(|_| in_view) {
        (label.x, label.y) = (label.x.max(0.0), label.y.max(0.0));
    }

    let (extent, margin) = (layout.extent_with_overflow(problem), problem.options.margin);
    let into_view = |start: f64, margin: f64| if start < -ROUNDING { margin - start } else { 0.0 };
    let shift = Point::new(into_view(extent.x, margin.x), into_view(extent.y, margin.y));
    layout.shift(shift);
    layout.size = Size::new(extent.right() + shift.x + margin.x, extent.bottom() + shift.y + margin.y);
}
