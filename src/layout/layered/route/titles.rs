//! The titles of clusters. Each has room in its cluster's top-left corner, and moves from there to the free place
//! nearest to the one that it asks for.

use crate::layout::compose::boxes;
use crate::layout::route::titles;
use crate::layout::{FrameSpec, Layout, Problem};
use crate::support::geometry::Rect;

/// `bounds` are those of the cluster in the picture.
pub(super) fn in_corner(bounds: Rect, spec: &FrameSpec) -> Option<Rect> {
    spec.title.map(|size| boxes::title_in(bounds, size, &FrameSpec { title_at: 0.0, ..spec.clone() }))
}

pub(super) fn place(problem: &Problem, layout: &mut Layout) {
    let mut asked = vec![0.0; layout.frames.len()];
    for ((frame, spec), asked) in layout.frames.iter_mut().zip(&problem.frames).zip(&mut asked) {
        frame.title = in_corner(frame.bounds, spec);
        *asked = spec.title.map_or(0.0, |size| boxes::title_in(frame.bounds, size, spec).x);
    }
    titles::slide(problem, layout, |frame, room| [asked[frame], room.x]);
}
