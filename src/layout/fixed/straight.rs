//! Straight edges that avoid nothing, as a file with fixed positions expects them.

use crate::layout::route::labels::label_beside;
use crate::layout::route::line::Line;
use crate::layout::route::outline::Outline;
use crate::layout::route::parallel::{self, ParallelIndex};
use crate::layout::{EdgeSpec, Layout, Problem, Route};
use crate::model::settings::Side;
use crate::support::geometry::Rect;

const LABEL_GAP: f64 = 3.0;
/// How far an edge runs straight out of a port: the length of an arrowhead.
const PORT_STUB: f64 = 10.0;

pub(super) fn routes(problem: &Problem, layout: &Layout) -> Vec<Route> {
    let edges = problem.edges.iter().zip(parallel::indices(&problem.edges));
    edges.map(|(edge, parallel)| route(edge, parallel, problem, layout)).collect()
}

fn route(edge: &EdgeSpec, parallel: ParallelIndex, problem: &Problem, layout: &Layout) -> Route {
    let ends = Outline::at_ends(edge, problem, layout);
    if edge.source == edge.target {
        let outermost = ParallelIndex { index: parallel.count - 1, ..parallel };
        let label = edge.label.map(|size| {
            let y =
                ends[0].bounds.center().y + (f64::from(parallel.index) - f64::from(parallel.count) / 2.0) * size.height;
            Rect::new(ends[0].beside(Side::Right, outermost.reach() + LABEL_GAP), y, size.width, size.height)
        });
        return Route::along(ends[0].self_loop(edge, parallel, Side::Right), label);
    }
    let line = Line::new(edge, parallel, ends, [PORT_STUB; 2]);
    let points = line.clipped(edge, ends);
    let label = edge.label.map(|size| {
        let strung_along = parallel.count > 2 && !parallel.fans_out();
        let share = if strung_along { f64::from(parallel.index + 1) / f64::from(parallel.count + 1) } else { 0.5 };
        let (from, to) = (line.stubs[0].unwrap_or(points[0]), line.stubs[1].unwrap_or(points[points.len() - 1]));
        let share = if edge.source < edge.target { share } else { 1.0 - share };
        let point = match line.bow {
            Some(bow) if share < 0.5 => from.towards(bow, 2.0 * share),
            Some(bow) => bow.towards(to, 2.0 * share - 1.0),
            None => from.towards(to, share),
        };
        label_beside(point, line.outwards, size, LABEL_GAP)
    });
    Route::along(points, label)
}
