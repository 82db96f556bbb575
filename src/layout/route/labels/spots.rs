//! The places that a label is tried at.

use super::LABEL_GAP;
use super::lines::{Lines, nearest_points};
use crate::layout::route::grid::spiral;
use crate::layout::route::line::normal;
use crate::layout::route::obstacles::Obstacles;
use crate::layout::{EdgeSpec, Route};
use crate::support::geometry::{Point, Rect, Size, path_length};

/// The room round a label or a frame's title, where edges are led round them.
pub(in crate::layout) const LABEL_HALO: f64 = 5.0;
/// Where along a line a label is tried, best first.
const SHARES: [f64; 13] = [0.5, 0.43, 0.57, 0.36, 0.64, 0.29, 0.71, 0.22, 0.78, 0.15, 0.85, 0.09, 0.91];

/// How far along its line from its room a label is tried, best first.
const SLIDES: [f64; 9] = [0.0, 6.0, -6.0, 13.0, -13.0, 22.0, -22.0, 34.0, -34.0];
/// A line that breaks for its label shows at least this much beside each arrowhead.
const LEAST_SHOWN: f64 = 5.0;

/// The places for the label of an edge that is drawn.
pub(super) struct Search<'a> {
    spec: &'a EdgeSpec,
    path: &'a [Point],
    size: Size,
    /// From the middle of the line.
    pub gap: f64,
    /// The label's room, moved up to the line; and how far along the line that is.
    room: Option<(Rect, f64)>,
    /// The side of the room; or else the usual one, the right or the top.
    outwards: Point,
    /// The distances between which the edge is alone.
    alone: [f64; 2],
}

impl<'a> Search<'a> {
    pub fn new(spec: &'a EdgeSpec, route: &'a Route, size: Size) -> Self {
        let (path, gap) = (&route.points[..], LABEL_GAP + spec.thickness / 2.0);
        let alone = [route.trunks[0].length, path_length(path) - route.trunks[1].length];
        let mut search = Self { spec, path, size, gap, room: None, outwards: Point::new(1.0, -1.0), alone };
        if let Some(room) = route.label {
            let Passing { distance, across, foot } = passing(path, room);
            let apart = across.distance(Point::default());
            search.room =
                Some((room.shifted(Point::default().towards(across, (gap / apart).min(1.0) - 1.0)), distance));
            search.outwards = Point::new(room.center().x - foot.x, room.center().y - foot.y);
        }
        search
    }

    fn distances(&self) -> impl Iterator<Item = f64> {
        let [start, end] = self.alone;
        let near_room = self.room.into_iter().flat_map(|(_, distance)| SLIDES.map(|slide| distance + slide));
        near_room.chain(SHARES.map(|share| start + share * (end - start).max(0.0)))
    }

    /// All on one side, and then all on the other.
    pub fn beside(&self) -> impl Iterator<Item = Rect> {
        let on_side = move |side: usize| {
            self.distances().map(move |far| beside(self.path, far, self.outwards, self.size, self.gap)[side].bounds)
        };
        self.room.map(|room| room.0).into_iter().chain(on_side(0)).chain(on_side(1))
    }

    pub fn inline(&self) -> impl Iterator<Item = Rect> {
        let ends = [self.path[0], self.path[self.path.len() - 1]];
        let shows_ends =
            move |place: &Rect| (0..2).all(|end| !place.grown(self.spec.heads[end] + LEAST_SHOWN).contains(ends[end]));
        self.distances().map(|far| Rect::around(walk(self.path, far).0, self.size)).filter(shows_ends)
    }
}

pub(in crate::layout) struct Spot {
    pub bounds: Rect,
    /// The point of the line next to the label; `None` if there was no room beside the line.
    pub foot: Option<Point>,
}

/// Room for the label of an edge that is yet to be routed: beside its `leg` if there is any, at best on the side of
/// `outwards` and on no line; else the nearest.
pub(in crate::layout) fn find_room(
    lines: &Lines,
    solids: &Obstacles,
    leg: [Point; 2],
    outwards: Point,
    size: Size,
) -> Spot {
    let length = path_length(&leg);
    let spots = SHARES.into_iter().flat_map(|share| beside(&leg, share * length, outwards, size, LABEL_HALO + 0.1));
    let mut crossed = None;
    for spot in spots.filter(|spot| solids.is_free(spot.bounds.grown(LABEL_HALO))) {
        if lines.miss(spot.bounds.grown(1.0)) {
            return spot;
        }
        crossed.get_or_insert(spot);
    }
    let nearest = || Spot { bounds: nearest_free(solids, leg[0].towards(leg[1], 0.5), size, LABEL_HALO), foot: None };
    crossed.unwrap_or_else(nearest)
}

/// The places `gap` beside the point so far along a path, first on the side of `outwards`.
pub(super) fn beside(path: &[Point], distance: f64, outwards: Point, size: Size, gap: f64) -> [Spot; 2] {
    let (foot, across) = walk(path, distance);
    let first = if across.x * outwards.x + across.y * outwards.y < 0.0 { -1.0 } else { 1.0 };
    [first, -first].map(|side| Spot {
        bounds: label_beside(foot, Point::default().towards(across, side), size, gap),
        foot: Some(foot),
    })
}

pub(super) fn nearest_free(solids: &Obstacles, center: Point, size: Size, halo: f64) -> Rect {
    let mut places = spiral(center, solids.count()).map(|center| Rect::around(center, size));
    places.find(|bounds| solids.is_free(bounds.grown(halo))).unwrap_or_default()
}

/// The point so far along a path, or its end, and the normal there.
pub(super) fn walk(path: &[Point], mut distance: f64) -> (Point, Point) {
    let mut reached = (path[0], Point::new(1.0, 0.0));
    for leg in path.windows(2).filter(|leg| leg[0] != leg[1]) {
        let length = leg[0].distance(leg[1]);
        reached = (leg[0].towards(leg[1], (distance / length).clamp(0.0, 1.0)), normal(leg[0], leg[1]));
        distance -= length;
        if distance < 0.0 {
            break;
        }
    }
    reached
}

/// Where a path passes a rectangle.
struct Passing {
    /// From the start of the path to its point that is nearest.
    distance: f64,
    /// From there to the rectangle; 0 if they meet.
    across: Point,
    foot: Point,
}

fn passing(path: &[Point], rect: Rect) -> Passing {
    let (mut best, mut least, mut walked) =
        (Passing { distance: 0.0, across: Point::default(), foot: path[0] }, f64::INFINITY, 0.0);
    for leg in path.windows(2) {
        let length = leg[0].distance(leg[1]);
        if rect.nearest_to(leg[0]).distance(leg[0]) - length < least {
            let [near, foot] = nearest_points(rect, [leg[0], leg[1]]);
            if near.distance(foot) < least {
                let across = Point::new(near.x - foot.x, near.y - foot.y);
                (best, least) =
                    (Passing { distance: walked + leg[0].distance(foot), across, foot }, near.distance(foot));
            }
        }
        walked += length;
    }
    best
}

/// A box at the `outwards` side of a line through `point`, `gap` away from it.
pub(in crate::layout) fn label_beside(point: Point, outwards: Point, size: Size, gap: f64) -> Rect {
    let reach = (outwards.x.abs() * size.width + outwards.y.abs() * size.height) / 2.0 + gap;
    let lean = |share: f64, half: f64| (share * 4.0).clamp(-1.0, 1.0) * half;
    let (x, y) = (lean(outwards.x, size.width / 2.0), lean(outwards.y, size.height / 2.0));
    let short = reach - x * outwards.x - y * outwards.y;
    Rect::around(Point::new(point.x + x + short * outwards.x, point.y + y + short * outwards.y), size)
}
