//! A frame that holds the whole drawing may be a box, whose outline nothing inside it may pass.

use super::labels::LABEL_HALO;
use crate::layout::{EdgeSpec, Layout, Problem};
use crate::model::settings::End;
use crate::support::geometry::{Point, Rect};

const FIRST_FRAME: End = End::Frame(0);

/// Whether the first frame holds all nodes and all other frames, and has no loop round its outside.
pub(in crate::layout) fn is_enclosed(problem: &Problem) -> bool {
    problem.frames.iter().filter(|frame| frame.parent.is_none()).count() == 1
        && problem.nodes.iter().all(|node| node.frame.is_some())
        && problem.edges.iter().all(|edge| ends_at_enclosure(edge) != [true; 2])
}

pub(in crate::layout) fn ends_at_enclosure(edge: &EdgeSpec) -> [bool; 2] {
    [edge.source == FIRST_FRAME, edge.target == FIRST_FRAME]
}

/// Widens such a frame over what sticks out of it. The edges that end at its outline follow.
pub(in crate::layout) fn widen(problem: &Problem, layout: &mut Layout) {
    if !is_enclosed(problem) {
        return;
    }
    let (old, extent) = (layout.frames[0].bounds, layout.extent());
    if extent.width + extent.height < old.width + old.height + 0.01 {
        return;
    }
    let new = extent.grown(LABEL_HALO + problem.frames[0].border);
    layout.frames[0].bounds = new;
    for (edge, route) in problem.edges.iter().zip(&mut layout.edges) {
        match ends_at_enclosure(edge) {
            [true, _] => route.points.insert(0, moved_out(route.points[0], old, new)),
            [_, true] => route.points.push(moved_out(route.points[route.points.len() - 1], old, new)),
            _ => {}
        }
    }
}

/// From a side of `old` straight to the same side of `new`.
fn moved_out(point: Point, old: Rect, new: Rect) -> Point {
    let sides = [
        (point.x - old.x, Point::new(new.x, point.y)),
        (point.x - old.right(), Point::new(new.right(), point.y)),
        (point.y - old.y, Point::new(point.x, new.y)),
        (point.y - old.bottom(), Point::new(point.x, new.bottom())),
    ];
    sides.into_iter().min_by(|a, b| a.0.abs().total_cmp(&b.0.abs())).map_or(point, |side| side.1)
}
