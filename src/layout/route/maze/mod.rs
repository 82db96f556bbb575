//! Orthogonal edges between nodes that must stay where they are.
//!
//! After Wybrow, Marriott and Stuckey, "Orthogonal connector routing" (2009): each edge takes the way with the least
//! length and bends along lines that pass beside the obstacles, and the legs that then share a line are nudged apart.
//! We depart from it in building no graph of the whole picture: each search makes its own lines from the obstacles
//! near its two ends. Where nodes leave no gap, or the budget is spent, an edge passes under what is in its way.

mod nudge;
mod search;

use rustc_hash::FxHashMap;

use super::corners::without_straight;
use super::line::Line;
use super::obstacles::{self, Obstacles};
use super::outline::{Outline, Ray, USABLE_SIDE};
use super::parallel::{self, ParallelIndex};
use crate::layout::{Compass, EdgeSpec, Layout, Problem, Route};
use crate::model::settings::{End, Side};
use crate::support::geometry::{Point, Rect};
use search::{BEND, GAP, Search, Terminal};

/// The steps that all searches may take together, and how many more for each edge.
const MOST_STEPS: usize = 3_000_000;
const STEPS_PER_EDGE: usize = 100;
/// An edge would rather be this much longer than share a side with one more.
const SHARED_SIDE: f64 = 0.4 * BEND;

/// An edge's corners, from the bounds of its source to those of its target.
struct Path {
    points: Vec<Point>,
    /// How far each end may slide along its side.
    leeways: [f64; 2],
    /// A loop, or an edge between a frame and its member: it is finished as it is.
    is_final: bool,
}

/// A route without a label for each edge.
pub(in crate::layout) fn routes(problem: &Problem, layout: &Layout) -> Vec<Route> {
    let known: Vec<Rect> = obstacles::solids(problem, layout).iter().flatten().copied().collect();
    let solids = Obstacles::of(known, std::iter::empty(), layout.extent().size());
    let steps_left = MOST_STEPS + STEPS_PER_EDGE * problem.edges.len();
    let mut router = Router { problem, solids: &solids, steps_left, uses: FxHashMap::default() };

    // Short edges have the least choice, and are the last to be cut off by the budget.
    let ends: Vec<[Outline; 2]> = problem.edges.iter().map(|edge| Outline::at_ends(edge, problem, layout)).collect();
    let length = |edge: usize| ends[edge][0].bounds.center().distance(ends[edge][1].bounds.center());
    let mut sequence: Vec<(usize, ParallelIndex)> = parallel::indices(&problem.edges).into_iter().enumerate().collect();
    sequence.sort_by(|a, b| length(a.0).total_cmp(&length(b.0)));
    let mut paths: Vec<(usize, Path)> = sequence
        .into_iter()
        .map(|(edge, parallel)| (edge, router.path(&problem.edges[edge], parallel, ends[edge])))
        .collect();
    paths.sort_by_key(|path| path.0);
    let mut paths: Vec<Path> = paths.into_iter().map(|path| path.1).collect();

    nudge::apart(&mut paths, &solids, problem.options.edge_gap);
    paths.into_iter().zip(ends).map(|(path, ends)| Route::along(onto_outlines(path, ends), None)).collect()
}

struct Router<'a> {
    problem: &'a Problem,
    solids: &'a Obstacles,
    steps_left: usize,
    /// How many edges meet each side so far.
    uses: FxHashMap<(End, Compass), u32>,
}

impl Router<'_> {
    fn path(&mut self, edge: &EdgeSpec, parallel: ParallelIndex, ends: [Outline; 2]) -> Path {
        let finished = |points| Path { points, leeways: [0.0; 2], is_final: true };
        if edge.source == edge.target {
            return finished(ends[0].self_loop(edge, parallel, Side::Right));
        }
        let holds = |outer: End, [outline, other]: [Outline; 2]| matches!(outer, End::Frame(_)) && outline.holds(other);
        if holds(edge.source, ends) || holds(edge.target, [ends[1], ends[0]]) {
            let bare = EdgeSpec { ports: [None; 2], ..*edge };
            let line = Line::new(&bare, parallel, ends, [0.0; 2]);
            return finished(between_nested(line, ends, holds(edge.source, ends)));
        }
        let terminals = [0, 1].map(|end| self.terminals(edge, end, ends));
        let straight = self.straight(ends).filter(|_| terminals.iter().all(|choices| choices.len() > 1));
        let path = straight.unwrap_or_else(|| self.searched(ends, &terminals));
        let last = path.points.len() - 1;
        for (end, tip, next) in [(edge.source, 0, 1), (edge.target, last, last - 1)] {
            *self.uses.entry((end, heading(path.points[tip], path.points[next]))).or_default() += 1;
        }
        path
    }

    /// The ways out of one end: its port, or the middle of each side.
    fn terminals(&self, edge: &EdgeSpec, index: usize, ends: [Outline; 2]) -> Vec<Terminal> {
        let (end, outline) = ([edge.source, edge.target][index], ends[index]);
        let port = edge.ports[index].filter(|_| matches!(end, End::Node(_)));
        let terminal = |start: Point, side: Compass| {
            let ray = Ray { start, direction: side.direction() };
            let uses = self.uses.get(&(end, side)).copied().unwrap_or(0);
            let tip = Outline { room: outline.bounds, ..outline }.stub(ray, 0.0);
            Terminal { tip, stub: outline.stub(ray, GAP), side, cost: SHARED_SIDE * f64::from(uses.min(4)) }
        };
        match port.and_then(|port| outline.ray(port, ends[1 - index].bounds.center())) {
            Some(ray) => {
                // A corner is left upwards or downwards, from just beside it.
                let is_corner = ray.direction.x != 0.0 && ray.direction.y != 0.0;
                let aside = port.filter(|_| is_corner).map_or(0.0, |port| USABLE_SIDE * port.cell.width / 2.0);
                let start = ray.start.shifted(Point::new(aside.copysign(ray.direction.x), 0.0));
                let way = if is_corner { Point::new(0.0, ray.direction.y) } else { ray.direction };
                vec![terminal(start, heading(Point::default(), way))]
            }
            None => search::SIDES.map(|side| terminal(outline.bounds.center(), side)).to_vec(),
        }
    }

    /// The one leg between two ends that face each other, if nothing is in its way.
    fn straight(&self, [source, target]: [Outline; 2]) -> Option<Path> {
        [false, true].into_iter().find_map(|is_level| {
            let turned = |rect: Rect| if is_level { Rect::new(rect.y, rect.x, rect.height, rect.width) } else { rect };
            let (from, to) = (turned(source.bounds), turned(target.bounds));
            let reach = |rect: Rect, side: f64| rect.center().x + side * USABLE_SIDE * rect.width / 2.0;
            let (left, right) = (reach(from, -1.0).max(reach(to, -1.0)), reach(from, 1.0).min(reach(to, 1.0)));
            let ys = if from.y < to.y { [from.bottom(), to.y] } else { [from.y, to.bottom()] };
            let is_apart = from.bottom() < to.y || to.bottom() < from.y;
            let x = (left + right) / 2.0;
            let points = ys.map(|y| if is_level { Point::new(y, x) } else { Point::new(x, y) });
            let counts = |_, solid: Rect| !points.iter().any(|&tip| solid.grown(1.0).contains(tip));
            (left <= right && is_apart && self.solids.is_clear(points[0], points[1], counts)).then(|| Path {
                points: points.to_vec(),
                leeways: [(right - left) / 2.0; 2],
                is_final: false,
            })
        })
    }

    fn searched(&mut self, ends: [Outline; 2], terminals: &[Vec<Terminal>; 2]) -> Path {
        if self.problem.options.cancel.is_set() {
            self.steps_left = 0;
        }
        let search = Search { solids: self.solids, ends: ends.map(|end| end.room), terminals };
        let points = without_straight(search.run(&mut self.steps_left).unwrap_or_else(|| regardless(terminals)));
        let last = points.len() - 1;
        let leeways = [(0, 0, 1), (1, last, last - 1)].map(|(end, tip, next): (usize, usize, usize)| {
            let bounds = ends[end].bounds;
            let side = if points[tip].x == points[next].x { bounds.width } else { bounds.height };
            if terminals[end].len() > 1 { USABLE_SIDE * side / 2.0 } else { 0.0 }
        });
        Path { points, leeways, is_final: false }
    }
}

/// The way of a level or upright leg.
fn heading(from: Point, to: Point) -> Compass {
    match ((to.x - from.x).abs() > (to.y - from.y).abs(), to.x > from.x, to.y > from.y) {
        (true, true, _) => Compass::East,
        (true, false, _) => Compass::West,
        (false, _, true) => Compass::South,
        (false, _, false) => Compass::North,
    }
}

/// The way between the two nearest terminals that avoids nothing.
fn regardless([sources, targets]: &[Vec<Terminal>; 2]) -> Vec<Point> {
    let pairs = sources.iter().flat_map(|from| targets.iter().map(move |to| (from, to)));
    let nearest = pairs.min_by(|a, b| a.0.stub.distance(a.1.stub).total_cmp(&b.0.stub.distance(b.1.stub)));
    let (from, to) = nearest.unwrap_or((&sources[0], &targets[0]));
    let is_level = from.side.direction().y == 0.0;
    let corner = if is_level { Point::new(from.stub.x, to.stub.y) } else { Point::new(to.stub.x, from.stub.y) };
    vec![from.tip, from.stub, corner, to.stub, to.tip]
}

/// From a member straight to the nearest side of its frame, or the other way.
fn between_nested(line: Line, [source, target]: [Outline; 2], is_inwards: bool) -> Vec<Point> {
    match is_inwards {
        true => vec![line.from, target.exit(line.to, line.from)],
        false => vec![source.exit(line.from, line.to), line.to],
    }
}

/// Leads both ends on from the bounds to the outline.
fn onto_outlines(Path { mut points, is_final, .. }: Path, ends: [Outline; 2]) -> Vec<Point> {
    let last = points.len() - 1;
    for (outline, tip, next) in [(ends[0], 0, 1), (ends[1], last, last - 1)].into_iter().filter(|_| !is_final) {
        let (bounds, way) = (outline.bounds, heading(points[tip], points[next]).direction());
        let far_side = points[tip].shifted(Point::new(-way.x * bounds.width, -way.y * bounds.height));
        let found = outline.exit(far_side, points[tip]);
        if found != far_side && bounds.grown(1.0).contains(found) {
            points[tip] = found;
        }
    }
    points
}
