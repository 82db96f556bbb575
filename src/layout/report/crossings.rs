//! Counts the crossings of a finished drawing.
//!
//! After Balaban (1995): the picture is halved into level slabs. In each, segments that span the slab without
//! crossing each other form a staircase, in which every other segment finds its crossings by binary search. The
//! staircase then goes no deeper, so the time is O((segments log segments + crossings) log segments).

use std::cmp::Ordering;

use crate::layout::Layout;
use crate::model::settings::End;
use crate::support::geometry::{Point, Rect};

/// Edges of one node that cross this near it only meet there.
const MEETING_REACH: f64 = 2.0;
/// Edges of one node that touch this near a bend only join.
const JOINING_REACH: f64 = 0.05;

/// `ends` gives the source and target of each edge of the layout, or `None` for an invisible one.
pub(crate) fn count(layout: &Layout, ends: impl IntoIterator<Item = Option<[End; 2]>>) -> u64 {
    let index = |end: End| end.index(layout.nodes.len()) as u32;
    let ends: Vec<_> = ends.into_iter().map(|ends| ends.map(|ends| ends.map(index))).collect();
    let nodes = layout.nodes.iter().map(|node| node.bounds);
    let bounds: Vec<_> = nodes.chain(layout.frames.iter().map(|frame| frame.bounds)).collect();
    let segments = segments(layout, &ends);
    let mut counter = Counter { bounds: &bounds, crossings: 0 };
    counter.search(segments.iter().collect(), f64::NEG_INFINITY, f64::INFINITY);
    counter.crossings
}

struct Segment {
    top: Point,
    bottom: Point,
    /// The change of x with y; unused for a level segment.
    slope: f64,
    edge: u32,
    ends: [u32; 2],
}

/// Where a segment stands at one height: its x, then how it moves away from there.
type Key = (f64, f64);

impl Segment {
    fn is_level(&self) -> bool {
        self.top.y == self.bottom.y
    }

    fn x_at(&self, y: f64) -> f64 {
        if y == self.bottom.y { self.bottom.x } else { self.top.x + (y - self.top.y) * self.slope }
    }

    fn just_below(&self, y: f64) -> Key {
        (self.x_at(y), self.slope)
    }

    fn just_above(&self, y: f64) -> Key {
        (self.x_at(y), -self.slope)
    }

    /// The height and key at which the segment enters the slab, and those at which it leaves.
    fn within(&self, top: f64, bottom: f64) -> [(f64, Key); 2] {
        if self.is_level() {
            let far = f64::INFINITY.copysign(self.bottom.x - self.top.x);
            return [(self.top.y, (self.top.x, far)), (self.top.y, (self.bottom.x, -far))];
        }
        let (top, bottom) = (top.max(self.top.y), bottom.min(self.bottom.y));
        [(top, self.just_below(top)), (bottom, self.just_above(bottom))]
    }
}

/// Each edge is moved by a hair, so that a crossing at a bend counts once. Edges move with their busier end, so
/// that those of one hub keep their order.
fn segments(layout: &Layout, ends: &[Option<[u32; 2]>]) -> Vec<Segment> {
    let mut degrees = vec![0u32; layout.nodes.len() + layout.frames.len()];
    ends.iter().flatten().flatten().for_each(|&end| degrees[end as usize] += 1);
    let mut segments = Vec::new();
    for (edge, (route, ends)) in layout.edges.iter().zip(ends).enumerate() {
        let Some(ends) = *ends else { continue };
        let hub = f64::from(ends[usize::from(degrees[ends[1] as usize] > degrees[ends[0] as usize])]);
        let hair = Point::new((hub * 0.618_033_988_7).fract() * 1e-4, (hub * 0.754_877_666_2).fract() * 1e-4);
        for pair in route.points.windows(2).filter(|pair| pair[0] != pair[1]) {
            let (a, b) = (pair[0].shifted(hair), pair[1].shifted(hair));
            let (top, bottom) = if a.y <= b.y { (a, b) } else { (b, a) };
            let slope = (bottom.x - top.x) / (bottom.y - top.y);
            segments.push(Segment { top, bottom, slope, edge: edge as u32, ends });
        }
    }
    segments
}

struct Counter<'a> {
    bounds: &'a [Rect],
    crossings: u64,
}

impl Counter<'_> {
    /// Finds the crossings strictly between two heights. Each call halves the segment ends between them.
    fn search(&mut self, segments: Vec<&Segment>, top: f64, bottom: f64) {
        if segments.len() < 2 {
            return;
        }
        let (mut spanning, mut partial): (Vec<_>, Vec<_>) =
            segments.into_iter().partition(|segment| segment.top.y <= top && segment.bottom.y >= bottom);
        spanning.sort_unstable_by(|a, b| a.just_below(top).partial_cmp(&b.just_below(top)).unwrap_or(Ordering::Equal));
        while !spanning.is_empty() {
            let mut stairs: Vec<&Segment> = Vec::new();
            spanning.retain(|segment| {
                let crosses = stairs.last().is_some_and(|last| last.just_above(bottom) > segment.just_above(bottom));
                stairs.extend((!crosses).then_some(segment));
                crosses
            });
            for segment in spanning.iter().chain(&partial) {
                self.climb(&stairs, segment, top, bottom);
            }
            if spanning.len() < partial.len() {
                break;
            }
        }

        let heights = partial.iter().flat_map(|segment| [segment.top.y, segment.bottom.y]);
        let mut heights: Vec<f64> = heights.filter(|&y| top < y && y < bottom).collect();
        if heights.is_empty() {
            return;
        }
        let half = heights.len() / 2;
        let middle = *heights.select_nth_unstable_by(half, f64::total_cmp).1;
        partial.append(&mut spanning);
        self.search_line(&partial, middle);
        let upper = partial.iter().copied().filter(|segment| segment.top.y < middle).collect();
        self.search(upper, top, middle);
        partial.retain(|segment| segment.bottom.y > middle);
        self.search(partial, middle, bottom);
    }

    /// Finds the stairs that have the segment enter the slab on one side and leave it on the other.
    fn climb(&mut self, stairs: &[&Segment], segment: &Segment, top: f64, bottom: f64) {
        let [(enters, first), (leaves, last)] = segment.within(top, bottom);
        let left = stairs.partition_point(|stair| stair.just_below(enters) < first);
        let leftwards = stairs[..left].iter().rev().take_while(|stair| stair.just_above(leaves) > last);
        leftwards.for_each(|stair| self.note(stair, segment));
        let right = left + stairs[left..].partition_point(|stair| stair.just_below(enters) <= first);
        let rightwards = stairs[right..].iter().take_while(|stair| stair.just_above(leaves) < last);
        rightwards.for_each(|stair| self.note(stair, segment));
    }

    /// Finds the crossings at exactly one height.
    fn search_line(&mut self, segments: &[&Segment], y: f64) {
        let passing = segments.iter().filter(|segment| segment.top.y < y && y < segment.bottom.y);
        let mut passing: Vec<_> = passing.map(|&segment| (segment.just_below(y), segment)).collect();
        passing.sort_unstable_by(|a, b| a.0.partial_cmp(&b.0).unwrap_or(Ordering::Equal));
        for level in segments.iter().filter(|segment| segment.is_level() && segment.top.y == y) {
            let (left, right) = (level.top.x.min(level.bottom.x), level.top.x.max(level.bottom.x));
            let from = passing.partition_point(|(key, _)| key.0 <= left);
            passing[from..].iter().take_while(|(key, _)| key.0 < right).for_each(|(_, other)| self.note(level, other));
        }
        for meeting in passing.chunk_by(|a, b| a.0.0 == b.0.0) {
            for (key, segment) in meeting {
                meeting.iter().take_while(|other| other.0 < *key).for_each(|(_, other)| self.note(segment, other));
            }
        }
    }

    fn note(&mut self, a: &Segment, b: &Segment) {
        self.crossings += u64::from(counts(a, b, self.bounds));
    }
}

/// Whether two segments that are known to intersect make a crossing.
fn counts(a: &Segment, b: &Segment, bounds: &[Rect]) -> bool {
    let mut shared = a.ends.iter().filter(|end| b.ends.contains(end)).peekable();
    if shared.peek().is_none() {
        return true;
    }
    let Some([along_a, _]) = meeting_shares(a, b).filter(|_| a.edge != b.edge) else { return false };
    let point = a.top.towards(a.bottom, along_a);
    let joins = [a.top, a.bottom, b.top, b.bottom].iter().any(|end| end.distance(point) < JOINING_REACH);
    let merged = if a.top.y <= b.top.y { runs_along(a, b) } else { runs_along(b, a) };
    !joins && !merged && !shared.any(|&end| bounds[end as usize].grown(MEETING_REACH).contains(point))
}

/// How far along each segment their lines meet.
fn meeting_shares(a: &Segment, b: &Segment) -> Option<[f64; 2]> {
    let (ax, ay) = (a.bottom.x - a.top.x, a.bottom.y - a.top.y);
    let (bx, by) = (b.bottom.x - b.top.x, b.bottom.y - b.top.y);
    let (dx, dy) = (b.top.x - a.top.x, b.top.y - a.top.y);
    let determinant = ax * by - ay * bx;
    (determinant != 0.0).then(|| [(dx * by - dy * bx) / determinant, (dx * ay - dy * ax) / determinant])
}

/// Whether `b` stays within half a pixel of the line of `a`.
fn runs_along(a: &Segment, b: &Segment) -> bool {
    let (x, y, length) = (a.bottom.x - a.top.x, a.bottom.y - a.top.y, a.top.distance(a.bottom));
    [b.top, b.bottom].iter().all(|end| (x * (end.y - a.top.y) - y * (end.x - a.top.x)).abs() < 0.5 * length)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::layout::{PlacedNode, Route};
    use crate::support::random::Random;

    /// Nodes stand far away from the paths.
    fn drawing(nodes: usize, paths: Vec<Vec<(f64, f64)>>) -> Layout {
        let node = PlacedNode::new(Rect::new(-50.0, -50.0, 1.0, 1.0), None);
        let route = |path: Vec<_>| Route::along(path.iter().map(|&(x, y)| Point::new(x, y)).collect(), None);
        Layout { nodes: vec![node; nodes], edges: paths.into_iter().map(route).collect(), ..Layout::default() }
    }

    fn between(source: u32, target: u32) -> Option<[End; 2]> {
        Some([End::Node(source), End::Node(target)])
    }

    #[test]
    fn a_crossing_at_a_bend_counts_once() {
        let layout =
            drawing(4, vec![vec![(0.0, 0.0), (5.0, 5.0), (9.0, 20.0)], vec![(10.0, 0.0), (5.0, 5.0), (0.0, 9.0)]]);
        assert_eq!(count(&layout, [between(0, 1), between(2, 3)]), 1);
        assert_eq!(count(&layout, [between(0, 1), None]), 0);
    }

    #[test]
    fn edges_of_one_node_may_join_but_not_cross() {
        let joined = drawing(3, vec![vec![(0.0, 0.0), (0.0, 20.0)], vec![(10.0, 10.0), (0.0, 10.0), (0.0, 20.0)]]);
        assert_eq!(count(&joined, [between(0, 2), between(1, 2)]), 0);
        let mut crossed = drawing(3, vec![vec![(0.0, 0.0), (10.0, 10.0)], vec![(10.0, 0.0), (0.0, 10.0)]]);
        assert_eq!(count(&crossed, [between(0, 2), between(1, 2)]), 1);
        crossed.nodes[2].bounds = Rect::new(0.0, 6.0, 10.0, 10.0);
        assert_eq!(count(&crossed, [between(0, 2), between(1, 2)]), 0);
    }

    #[test]
    fn agrees_with_trying_every_pair() {
        for seed in 0..300 {
            let mut random = Random::new(seed);
            // A coarse lattice makes level, upright and coinciding segments common.
            let (nodes, lattice) = (2 + random.below(30), [4, 9, 1000][seed as usize % 3]);
            let ends: Vec<_> =
                (0..random.below(60)).map(|_| Some([0; 2].map(|_| random.below(nodes) as u32))).collect();
            let mut point = |_| (8.0 * random.below(lattice) as f64, 8.0 * random.below(lattice) as f64);
            let layout =
                drawing(nodes, (0..ends.len()).map(|edge| (0..2 + edge % 3).map(&mut point).collect()).collect());

            let bounds: Vec<_> = layout.nodes.iter().map(|node| node.bounds).collect();
            let all = segments(&layout, &ends);
            let pairs = all.iter().enumerate().flat_map(|(i, a)| all[..i].iter().map(move |b| (a, b)));
            let inside = |shares: [f64; 2]| shares.iter().all(|share| (0.0..=1.0).contains(share));
            let wanted = pairs.filter(|(a, b)| meeting_shares(a, b).is_some_and(inside) && counts(a, b, &bounds));
            let ends = ends.iter().map(|ends| ends.map(|ends| ends.map(End::Node)));
            assert_eq!(count(&layout, ends), wanted.count() as u64, "seed {seed}");
        }
    }
}
