//! Slides the titles of frames along their tops, to where no edge passes.

use super::labels;
use crate::layout::{Layout, Problem};
use crate::support::geometry::{Point, Rect};

/// The places that are tried after the first.
const PLACES: u32 = 16;
/// Between a title and an edge.
const CLEARANCE: f64 = 3.0;

/// Each title has its room. It takes the first free place from the x that `way` gives first to the one that it gives
/// last, if there is any. `way` gets the number of the frame and the room of its title.
pub(in crate::layout) fn slide(problem: &Problem, layout: &mut Layout, way: impl Fn(usize, Rect) -> [f64; 2]) {
    let mut lines = None;
    for frame in 0..layout.frames.len() {
        let Some(room) = layout.frames[frame].title else { continue };
        let [first, last] = way(frame, room);
        if first == room.x && last == room.x {
            continue;
        }
        let lines = lines.get_or_insert_with(|| labels::Lines::of(&problem.edges, &layout.edges, std::iter::empty()));
        let x_of = |place: u32| first + (last - first) * f64::from(place) / f64::from(PLACES);
        let mut places = (0..=PLACES).map(|place| room.shifted(Point::new(x_of(place) - room.x, 0.0)));
        layout.frames[frame].title = places.find(|place| lines.miss(place.grown(CLEARANCE))).or(Some(room));
    }
}
