//! Moves apart the legs that share a line: each line is a channel, as wide as the nodes beside it allow.

use super::Path;
use crate::layout::route::obstacles::{CLEARANCE, Obstacles};
use crate::layout::route::tracks::{self, Run, Way};
use crate::support::geometry::{Point, Rect};

/// Legs nearer than this smear into one, so they count as lying on one line.
const ONE_LINE: f64 = 4.0;
const ROUNDS: usize = 3;
/// How often the gap between tracks is halved to make them fit.
const MOST_HALVINGS: usize = 3;

/// A level leg, or an upright one with x and y exchanged.
struct Leg {
    y: f64,
    left: f64,
    right: f64,
    path: usize,
    /// Of its first point.
    index: usize,
    /// How far it may move either way without leaving its node, or turning the next leg round.
    leeway: f64,
    is_inner: bool,
}

pub(super) fn apart(paths: &mut [Path], solids: &Obstacles, widest_gap: f64) {
    // The tracks of one line may reach those of the next, and the two are then one channel.
    for is_upright in [false, true].repeat(ROUNDS) {
        let turned = |point: Point| if is_upright { Point::new(point.y, point.x) } else { point };
        let mut legs = legs(paths, turned);
        legs.sort_by(|a, b| a.y.total_cmp(&b.y));
        let mut moves = Vec::new();
        for line in legs.chunk_by_mut(|a, b| b.y - a.y < ONE_LINE) {
            line.sort_by(|a, b| a.left.total_cmp(&b.left));
            let mut right = f64::NEG_INFINITY;
            let overlaps = |leg: &Leg, next: &Leg| {
                right = right.max(leg.right);
                next.left <= right + ONE_LINE
            };
            for group in line.chunk_by(overlaps).filter(|group| group.len() > 1) {
                let is_free = |leg: &Leg, y: f64| {
                    let moved = Rect::between(turned(Point::new(leg.left, y)), turned(Point::new(leg.right, y)));
                    !leg.is_inner || solids.is_free(moved.grown(CLEARANCE))
                };
                let runs: Vec<Run> = group.iter().map(|leg| run(leg, &paths[leg.path], turned)).collect();
                let ys = heights(group, &runs, widest_gap, is_free);
                moves.extend(group.iter().zip(ys).map(|(leg, y)| (leg.path, leg.index, y)));
            }
        }
        for (path, index, y) in moves {
            for point in &mut paths[path].points[index..index + 2] {
                *point = turned(Point::new(turned(*point).x, y));
            }
        }
    }
}

fn legs(paths: &[Path], turned: impl Fn(Point) -> Point) -> Vec<Leg> {
    let mut legs = Vec::new();
    for (path, Path { points, leeways, .. }) in paths.iter().enumerate().filter(|(_, path)| !path.is_final) {
        let last = points.len() - 2;
        for index in 0..=last {
            let (from, to) = (turned(points[index]), turned(points[index + 1]));
            if from.y != to.y || from.x == to.x {
                continue;
            }
            let half_of = |leg: usize| points[leg].distance(points[leg + 1]) / 2.0;
            let before = if index == 0 { leeways[0] } else { half_of(index - 1) };
            let after = if index == last { leeways[1] } else { half_of(index + 1) };
            let (left, right, is_inner) = (from.x.min(to.x), from.x.max(to.x), index != 0 && index != last);
            legs.push(Leg { y: from.y, left, right, path, index, leeway: before.min(after), is_inner });
        }
    }
    legs
}

fn run(leg: &Leg, path: &Path, turned: impl Fn(Point) -> Point) -> Run {
    let neighbours = [leg.index.checked_sub(1), Some(leg.index + 2)].into_iter().flatten();
    let (above, below): (Vec<Point>, Vec<Point>) = neighbours
        .filter_map(|index| path.points.get(index))
        .map(|&point| turned(point))
        .partition(|point| point.y < leg.y);
    let xs = |points: Vec<Point>| points.into_iter().map(|point| point.x).collect();
    Run::new(xs(above), xs(below)).reaching(leg.left).reaching(leg.right)
}

/// The new y of each leg: tracks round the middle of the group, as far apart as all legs can follow.
fn heights(group: &[Leg], runs: &[Run], widest_gap: f64, is_free: impl Fn(&Leg, f64) -> bool) -> Vec<f64> {
    let tracks = tracks::assign(runs, 0.0);
    let middle = group.iter().map(|leg| leg.y).sum::<f64>() / group.len() as f64;
    let wanted = |gap: f64| {
        tracks.ways.iter().map(move |&(Way::Track(track) | Way::Split { upper: track, .. })| {
            middle + (f64::from(track) - f64::from(tracks.count - 1) / 2.0) * gap
        })
    };
    let can_follow = |leg: &Leg, y: f64| (y - leg.y).abs() <= leg.leeway && is_free(leg, y);
    let fits = |&gap: &f64| group.iter().zip(wanted(gap)).all(|(leg, y)| leg.leeway == 0.0 || can_follow(leg, y));
    let mut gaps = (0..=2 * MOST_HALVINGS).map(|step| widest_gap * 0.5f64.powf(step as f64 / 2.0));
    let gap = gaps.find(fits).unwrap_or(widest_gap / f64::from(1 << MOST_HALVINGS));
    group.iter().zip(wanted(gap)).map(|(leg, y)| if can_follow(leg, y) { y } else { leg.y }).collect()
}
