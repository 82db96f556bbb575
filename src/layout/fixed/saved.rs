//! The paths and frames of a saved layout. Each holds as long as it fits its nodes, so a file may be edited.

use crate::layout::compose::boxes::title_in;
use crate::layout::compose::tallies::first_alike;
use crate::layout::route::outline::Outline;
use crate::layout::route::trunks;
use crate::layout::{EdgeSpec, Layout, PlacedFrame, Problem, Route, Tally};
use crate::model::settings::SavedPath;
use crate::support::geometry::{Point, Rect, Size};

/// How far a saved path may miss its node, or a saved frame its member.
const TOLERANCE: f64 = 1.5;

fn at(corner: Point, size: Size) -> Rect {
    Rect::new(corner.x, corner.y, size.width, size.height)
}

/// The saved frame, if it holds the `content`.
pub(super) fn frame(problem: &Problem, index: usize, content: Option<Rect>) -> Option<PlacedFrame> {
    let (saved, spec) = (problem.saved.frames.get(index)?.as_ref()?, &problem.frames[index]);
    let [first, second] = saved.points[..] else { return None };
    let bounds = Rect::between(first, second);
    let holds = |inner: Rect| {
        [inner.corner(), Point::new(inner.right(), inner.bottom())]
            .iter()
            .all(|&corner| bounds.grown(TOLERANCE).contains(corner))
    };
    let title =
        spec.title.map(|size| saved.label.map_or_else(|| title_in(bounds, size, spec), |corner| at(corner, size)));
    (content.is_none_or(holds) && title.is_none_or(holds)).then_some(PlacedFrame { bounds, title })
}

/// For each edge its saved route, if that still leads from its source to its target.
pub(super) fn routes(problem: &Problem, layout: &Layout) -> Vec<Option<Route>> {
    let saved = |edge: usize| problem.saved.edges.get(edge)?.as_ref();
    let route = |(index, edge)| route(edge, saved(index)?, Outline::at_ends(edge, problem, layout));
    let mut routes: Vec<Option<Route>> = problem.edges.iter().enumerate().map(route).collect();
    if routes.iter().all(Option::is_none) {
        return routes;
    }
    read_trunks(problem, &mut routes);
    if !problem.options.count_parallel_edges {
        return routes;
    }

    // An edge without a label has the place of its number saved instead.
    let mut counts = vec![0; routes.len()];
    for (edge, first) in first_alike(&problem.edges).into_iter().enumerate() {
        counts[first] += u32::from(
            routes[edge].is_some() && saved(edge).map(|own| &own.points) == saved(first).map(|own| &own.points),
        );
    }
    for (edge, (route, edges)) in routes.iter_mut().zip(counts).enumerate().filter(|(_, (_, edges))| *edges > 1) {
        if let Some((route, corner)) = route.as_mut().zip(saved(edge).and_then(|saved| saved.label)) {
            route.tally = Some(Tally { edges, bounds: at(corner, Tally::size(edges)) });
        }
    }
    routes
}

/// A file says that like edges are joined by giving them the same first or last points.
fn read_trunks(problem: &Problem, saved: &mut [Option<Route>]) {
    let (edges, mut routes): (Vec<usize>, Vec<Route>) =
        saved.iter_mut().enumerate().filter_map(|(edge, route)| Some((edge, route.take()?))).unzip();
    for end in 0..2 {
        let course = |route: &Route| {
            let mut points = route.points.clone();
            if end == 1 {
                points.reverse();
            }
            let angles = points.windows(2).map(|leg| (leg[1].y - leg[0].y).atan2(leg[1].x - leg[0].x));
            let steps = points.windows(2).map(|leg| leg[0].distance(leg[1]));
            // Those that share a stretch sort next to each other: by their way, and then by how far they keep it.
            (
                points[0].key(),
                angles
                    .zip(steps)
                    .map(|(angle, step)| ((angle * 100.0).round() as i32, step as i64))
                    .collect::<Vec<_>>(),
            )
        };
        let visible = (0..routes.len()).filter(|&index| problem.edges[edges[index]].visible);
        let mut sorted: Vec<_> =
            visible.map(|index| (problem.edges[edges[index]].category, course(&routes[index]), index)).collect();
        sorted.sort();
        for trunk in sorted.chunk_by(|a, b| (a.0, a.1.0) == (b.0, b.1.0)) {
            trunks::join_all(&mut routes, trunk.iter().map(|member| member.2), end);
        }
    }
    edges.into_iter().zip(routes).for_each(|(edge, route)| saved[edge] = Some(route));
}

fn route(edge: &EdgeSpec, saved: &SavedPath, ends: [Outline; 2]) -> Option<Route> {
    let [first, .., last] = saved.points[..] else { return None };
    if !ends.iter().zip([first, last]).all(|(end, tip)| end.bounds.grown(TOLERANCE).contains(tip)) {
        return None;
    }
    let label = saved.label.zip(edge.label).map(|(corner, size)| at(corner, size));
    Some(if saved.is_curve {
        Route::curved(saved.points.to_vec(), label)
    } else {
        Route::along(saved.points.to_vec(), label)
    })
}
