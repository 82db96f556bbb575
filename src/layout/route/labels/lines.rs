//! The lines that labels keep off: edges as far as they are known, and the outlines of frames.

use crate::layout::route::grid::Grid;
use crate::layout::{EdgeSpec, Route};
use crate::support::geometry::{Point, Rect, Size, nearest_on_leg, passage};

/// A label looks at no more lines than this. In such a tangle it may overlook one.
const MOST_LINES: usize = 1000;
/// Lines further from a label than this have nothing to do with it.
const SIGHT: f64 = 16.0;

pub(in crate::layout) struct Lines {
    all: Vec<Leg>,
    grid: Grid,
}

struct Leg {
    ends: [Point; 2],
    /// `None` for a side of a frame.
    edge: Option<usize>,
}

/// From a label to the nearest line of each kind; [`SIGHT`] at most.
#[derive(Clone, Copy)]
pub(super) struct Distances {
    pub own: f64,
    pub foreign: f64,
    pub frame: f64,
}

impl Lines {
    /// Each leg comes with the number of its edge.
    pub fn new(legs: impl Iterator<Item = ([Point; 2], usize)>, frames: impl Iterator<Item = Rect>) -> Self {
        let mut all: Vec<Leg> = legs.map(|(ends, edge)| Leg { ends, edge: Some(edge) }).collect();
        for frame in frames {
            let (near, far) = (frame.corner(), Point::new(frame.right(), frame.bottom()));
            for corner in [Point::new(near.x, far.y), Point::new(far.x, near.y)] {
                all.extend([[near, corner], [corner, far]].map(|ends| Leg { ends, edge: None }));
            }
        }
        let size = |leg: &Leg| Rect::between(leg.ends[0], leg.ends[1]).size();
        // A leg takes cells by its length, and not by the area of its bounds.
        let mut grid =
            Grid::new(all.iter().map(size).map(|size| Size::new(size.width + size.height, 0.0)), Size::default());
        all.iter().enumerate().for_each(|(index, leg)| grid.insert_line(index, leg.ends));
        Self { all, grid }
    }

    /// The visible ones of these edges, and the frames.
    pub fn of(edges: &[EdgeSpec], routes: &[Route], frames: impl Iterator<Item = Rect>) -> Self {
        let visible = routes.iter().enumerate().filter(|&(edge, _)| edges[edge].visible);
        Self::new(
            visible.flat_map(|(edge, route)| route.points.windows(2).map(move |leg| ([leg[0], leg[1]], edge))),
            frames,
        )
    }

    fn near(&self, area: Rect) -> impl Iterator<Item = &Leg> {
        self.grid.near(area).take(MOST_LINES).map(|leg| &self.all[leg])
    }

    pub fn miss(&self, area: Rect) -> bool {
        !self.near(area).any(|leg| passage(leg.ends[0], leg.ends[1], area).is_some())
    }

    /// For a label of this edge.
    pub(super) fn distances(&self, label: Rect, edge: usize) -> Distances {
        let (mut nearest, area) = (Distances { own: SIGHT, foreign: SIGHT, frame: SIGHT }, label.grown(SIGHT));
        for leg in self.near(area) {
            let slot = match leg.edge {
                None => &mut nearest.frame,
                Some(other) if other == edge => &mut nearest.own,
                Some(_) => &mut nearest.foreign,
            };
            if may_come_within(*slot, label, leg.ends) {
                let [on_label, on_leg] = nearest_points(label, leg.ends);
                *slot = slot.min(on_label.distance(on_leg));
            }
        }
        nearest
    }
}

/// Whether neither an axis nor the leg's own normal shows it to be that far from the rectangle.
fn may_come_within(distance: f64, rect: Rect, [from, to]: [Point; 2]) -> bool {
    let area = rect.grown(distance);
    let is_aside = |a: f64, b: f64, low: f64, high: f64| (a <= low && b <= low) || (a >= high && b >= high);
    if is_aside(from.x, to.x, area.x, area.right()) || is_aside(from.y, to.y, area.y, area.bottom()) {
        return false;
    }
    let (along, center) = (Point::new(to.x - from.x, to.y - from.y), rect.center());
    let off = (along.x * (center.y - from.y) - along.y * (center.x - from.x)).abs();
    let reach = (along.x.abs() * rect.height + along.y.abs() * rect.width) / 2.0;
    off - reach <= distance * from.distance(to)
}

/// The point of the rectangle and that of the leg which lie nearest to each other.
pub(super) fn nearest_points(rect: Rect, [from, to]: [Point; 2]) -> [Point; 2] {
    if let Some((enters, _)) = passage(from, to, rect) {
        return [from.towards(to, enters); 2];
    }
    let corners = [(rect.x, rect.y), (rect.right(), rect.y), (rect.x, rect.bottom()), (rect.right(), rect.bottom())];
    let from_corners = corners.map(|(x, y)| [Point::new(x, y), nearest_on_leg(Point::new(x, y), from, to)]);
    let pairs = [from, to].map(|end| [rect.nearest_to(end), end]).into_iter().chain(from_corners);
    let squared = |[a, b]: [Point; 2]| (a.x - b.x).powi(2) + (a.y - b.y).powi(2);
    let nearer = |best: (f64, [Point; 2]), pair: [Point; 2]| match squared(pair) {
        own if own < best.0 => (own, pair),
        _ => best,
    };
    pairs.fold((f64::INFINITY, [from; 2]), nearer).1
}
