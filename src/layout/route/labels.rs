//! Finds a free place for each label that got no room of its own: beside its edge, clear of everything solid, and where
//! it can be on no line. Labels are placed one after another, each at the best of a few candidates.

use super::grid::{Grid, spiral};
use super::line::normal;
use super::obstacles::{self, Obstacles};
use crate::layout::options::LabelRoom;
use crate::layout::{EdgeSpec, Layout, Problem, Route};
use crate::support::geometry::{Point, Rect, Size, midpoint, passage, path_length};

/// The room round a label or a frame's title.
pub(in crate::layout) const LABEL_HALO: f64 = 5.0;
/// Where along a line a label is tried, best first.
const SHARES: [f64; 13] = [0.5, 0.43, 0.57, 0.36, 0.64, 0.29, 0.71, 0.22, 0.78, 0.15, 0.85, 0.09, 0.91];
/// How much further from its node than the least an end label is tried, best first.
const END_DISTANCES: [f64; 8] = [0.0, 4.0, 9.0, 15.0, 22.0, 30.0, 42.0, 60.0];
/// Round an end label. It must stand close, to be seen as belonging to this end.
const END_HALO: f64 = 2.0;
/// Between a label and other edges, and between it and its own edge or a frame.
const FOREIGN_CLEARANCE: f64 = 8.0;
const OWN_CLEARANCE: f64 = 2.0;
/// A label looks at no more lines than this to see whether it lies on one.
const MOST_LINES: usize = 200;

/// The lines that labels keep off where they can: edges as far as they are known, and the outlines of frames.
pub(in crate::layout) struct Lines {
    all: Vec<Leg>,
    grid: Grid,
}

struct Leg {
    ends: [Point; 2],
    /// `None` for a side of a frame.
    edge: Option<usize>,
}

pub(in crate::layout) struct Spot {
    pub bounds: Rect,
    /// The point of the line next to the label; `None` if there was no room beside the line.
    pub foot: Option<Point>,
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
        let bounds = |leg: &Leg| Rect::between(leg.ends[0], leg.ends[1]);
        let mut grid = Grid::new(all.iter().map(|leg| bounds(leg).size()), Size::default());
        all.iter().enumerate().for_each(|(index, leg)| grid.insert(index, bounds(leg)));
        Self { all, grid }
    }

    /// The visible ones of these edges, and the frames.
    pub fn of(edges: &[EdgeSpec], routes: &[Route], frames: impl Iterator<Item = Rect>) -> Self {
        let visible = routes.iter().enumerate().filter(|&(edge, _)| edges[edge].visible);
        Self::new(visible.flat_map(|(edge, route)| legs_of(route).map(move |leg| (leg, edge))), frames)
    }

    /// In a tangle it may overlook a line.
    fn cross(&self, area: Rect) -> bool {
        self.grid.near(area).take(MOST_LINES).any(|leg| self.all[leg].enters(area))
    }

    pub fn miss(&self, area: Rect) -> bool {
        !self.grid.near(area).any(|leg| self.all[leg].enters(area))
    }

    /// Whether a label of this edge would lie on no line, and clearly nearer to its own than to any other.
    pub fn leave_clear(&self, bounds: Rect, edge: usize) -> bool {
        !self.grid.near(bounds.grown(FOREIGN_CLEARANCE)).map(|leg| &self.all[leg]).any(|leg| {
            let is_foreign = leg.edge.is_some_and(|other| other != edge);
            leg.enters(bounds.grown(if is_foreign { FOREIGN_CLEARANCE } else { OWN_CLEARANCE }))
        })
    }

    /// A place beside one of the `legs` if there is one, at best on the side of `outwards`; else the nearest one.
    pub fn find_spot<'a>(&self, solids: &Obstacles, legs: &'a [[Point; 2]], outwards: Point, size: Size) -> Spot {
        let beside_leg = |leg: &'a [Point; 2]| along(leg, outwards, size, LABEL_HALO + 0.1);
        let best = self.best(solids, legs.iter().flat_map(beside_leg), LABEL_HALO);
        best.unwrap_or_else(|| nearest_free(solids, legs[0][0].towards(legs[0][1], 0.5), size, LABEL_HALO))
    }

    /// A place near the start of a path, `gap` beside it.
    fn find_end_spot(&self, solids: &Obstacles, path: &[Point], gap: f64, size: Size) -> Spot {
        let at_distance = |distance: f64| {
            let (_, across) = walk(path, 0.0);
            let least = (across.y.abs() * size.width + across.x.abs() * size.height) / 2.0 + END_HALO + 1.0;
            let (foot, across) = walk(path, least + distance);
            [1.0, -1.0].map(|side| Spot {
                bounds: label_beside(foot, Point::default().towards(across, side), size, gap),
                foot: Some(foot),
            })
        };
        let best = self.best(solids, END_DISTANCES.into_iter().flat_map(at_distance), END_HALO);
        best.unwrap_or_else(|| nearest_free(solids, path[0], size, END_HALO))
    }

    /// The first of the free candidates that lies on no line, or else the first free one.
    fn best(&self, solids: &Obstacles, candidates: impl Iterator<Item = Spot>, halo: f64) -> Option<Spot> {
        let mut crossed = None;
        for spot in candidates.filter(|spot| solids.is_free(spot.bounds.grown(halo))) {
            if !self.cross(spot.bounds.grown(1.0)) {
                return Some(spot);
            }
            crossed.get_or_insert(spot);
        }
        crossed
    }
}

impl Leg {
    fn enters(&self, area: Rect) -> bool {
        passage(self.ends[0], self.ends[1], area).is_some()
    }
}

/// The places `gap` beside a path, from its middle to its ends, each first on the side of `outwards`.
pub(in crate::layout) fn along(path: &[Point], outwards: Point, size: Size, gap: f64) -> impl Iterator<Item = Spot> {
    let length = path_length(path);
    SHARES.into_iter().flat_map(move |share| {
        let (foot, across) = walk(path, share * length);
        let first = if across.x * outwards.x + across.y * outwards.y < 0.0 { -1.0 } else { 1.0 };
        [first, -first].map(|side| Spot {
            bounds: label_beside(foot, Point::default().towards(across, side), size, gap),
            foot: Some(foot),
        })
    })
}

fn nearest_free(solids: &Obstacles, center: Point, size: Size, halo: f64) -> Spot {
    let mut places = spiral(center, solids.count()).map(|center| Rect::around(center, size));
    Spot { bounds: places.find(|bounds| solids.is_free(bounds.grown(halo))).unwrap_or_default(), foot: None }
}

/// The point so far along a path, or its end, and the normal there.
fn walk(path: &[Point], mut distance: f64) -> (Point, Point) {
    let mut reached = (path[0], Point::new(1.0, 0.0));
    for leg in path.windows(2).filter(|leg| leg[0] != leg[1]) {
        let length = leg[0].distance(leg[1]);
        reached = (leg[0].towards(leg[1], (distance / length).min(1.0)), normal(leg[0], leg[1]));
        distance -= length;
        if distance < 0.0 {
            break;
        }
    }
    reached
}

/// A box at the `outwards` side of a line through `point`, `gap` away from it.
pub(in crate::layout) fn label_beside(point: Point, outwards: Point, size: Size, gap: f64) -> Rect {
    let reach = outwards.x.abs() * (size.width / 2.0 + gap) + outwards.y.abs() * (size.height / 2.0 + gap);
    let lean = |share: f64, half: f64| (share * 4.0).clamp(-1.0, 1.0) * (half + gap);
    let (x, y) = (lean(outwards.x, size.width / 2.0), lean(outwards.y, size.height / 2.0));
    let short = reach - x * outwards.x - y * outwards.y;
    Rect::around(Point::new(point.x + x + short * outwards.x, point.y + y + short * outwards.y), size)
}

fn legs_of(route: &Route) -> impl Iterator<Item = [Point; 2]> {
    route.points.windows(2).map(|leg| [leg[0], leg[1]])
}

fn lines_of(problem: &Problem, layout: &Layout) -> Lines {
    Lines::of(&problem.edges, &layout.edges, layout.frames.iter().map(|frame| frame.bounds))
}

/// All that a new label must keep off.
fn solids_of(problem: &Problem, layout: &Layout) -> Obstacles {
    let mut known: Vec<Rect> = obstacles::solids(problem, layout).iter().flatten().copied().collect();
    known.extend(layout.edges.iter().flat_map(Route::texts));
    let coming = problem.edges.iter().flat_map(|edge| edge.end_labels.into_iter().chain([edge.label])).flatten();
    let mut solids = Obstacles::new(known.iter().map(|bounds| bounds.size()).chain(coming), Size::default());
    known.into_iter().for_each(|bounds| solids.add(bounds, 0.0));
    solids
}

/// Puts each label that has no place yet beside its edge, at the longest leg that has room.
pub(in crate::layout) fn place_beside_edges(problem: &Problem, layout: &mut Layout) {
    if problem.edges.iter().zip(&layout.edges).all(|(edge, route)| edge.label.is_none() || route.label.is_some()) {
        return;
    }
    let (lines, mut solids) = (lines_of(problem, layout), solids_of(problem, layout));
    for (edge, route) in problem.edges.iter().zip(&mut layout.edges) {
        let (Some(size), None) = (edge.label, route.label) else { continue };
        let mut legs: Vec<_> = legs_of(route).collect();
        legs.sort_by(|a, b| b[0].distance(b[1]).total_cmp(&a[0].distance(a[1])));
        let bounds = match problem.options.label_room {
            LabelRoom::None => Rect::around(midpoint(&route.points), size),
            _ => lines.find_spot(&solids, &legs, Point::new(1.0, -1.0), size).bounds,
        };
        solids.add(bounds, 0.0);
        route.label = Some(bounds);
    }
}

/// Places the labels at the ends of edges in a finished layout. Returns whether there were any.
pub(in crate::layout) fn place_at_ends(problem: &Problem, layout: &mut Layout) -> bool {
    if problem.edges.iter().all(|edge| edge.end_labels == [None; 2]) {
        return false;
    }
    let (lines, mut solids) = (lines_of(problem, layout), solids_of(problem, layout));
    for (edge, route) in problem.edges.iter().zip(&mut layout.edges) {
        for (end, size) in edge.end_labels.into_iter().enumerate() {
            let Some(size) = size else { continue };
            let mut path = route.points.clone();
            if end == 1 {
                path.reverse();
            }
            // An arrowhead is about two thirds as wide as it is long.
            let gap = END_HALO + (edge.thickness / 2.0).max(edge.heads[end] / 3.0);
            let bounds = lines.find_end_spot(&solids, &path, gap, size).bounds;
            solids.add(bounds, 0.0);
            route.end_labels[end] = Some(bounds);
        }
    }
    true
}
