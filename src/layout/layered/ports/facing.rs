//! Spreads the free ports of one rim, each as near as it can be to where the outline faces its edge.
//!
//! Where the rim is too short for that, like edges that come from nearly one direction share a port.

use std::ops::Range;

use super::pools;
use super::rim::Rim;
use crate::layout::layered::graph::DagEdgeId;
use crate::layout::layered::lanes::Kin;
use crate::support::geometry::Point;

/// Lines that part at less than this angle, in radians, look like one thick line for a long way.
const NARROW_ANGLE: f64 = 0.045;
/// The room for a plain line, and for an arrowhead as a share of its length.
const LINE_ROOM: f64 = 6.0;
const HEAD_ROOM: f64 = 0.9;
/// Where the rim allows it, edges stand this many times as far apart; more if they run opposite ways, to be seen as two.
const ONE_WAY_ROOM: f64 = 1.4;
const TWO_WAY_ROOM: f64 = 1.9;
/// A line that meets the outline more flatly than this gets no more room along it.
const LEAST_STEEPNESS: f64 = 0.5;
/// An upright edge lets the others move, since it would be seen to be askew.
const UPRIGHT_WEIGHT: f64 = 1e6;
/// Edges join only if the others would have less than this share of their room.
const TOLERATED_SQUEEZE: f64 = 0.8;

/// One edge at the rim.
#[derive(Clone, Copy)]
pub(in crate::layout) struct Approach {
    pub edge: DagEdgeId,
    /// Where it would like to be, and afterwards where it is.
    pub place: f64,
    /// The first and the last place from which its way is free.
    pub limits: [f64; 2],
    /// The next point of its path.
    pub towards: Point,
    pub head: f64,
    /// That of its line, and of a label at this end.
    pub breadth: f64,
    pub kin: Option<Kin>,
}

/// Approaches that share a port.
struct Bundle {
    members: Range<usize>,
    place: f64,
    limits: [f64; 2],
    room: f64,
    has_head: bool,
    /// How hard it holds on to its place.
    weight: f64,
}

/// Sets the places of the approaches, which come from left to right, and returns those that share one.
pub(in crate::layout) fn spread(rim: &Rim, approaches: &mut [Approach]) -> Vec<Range<usize>> {
    if approaches.len() < 2 {
        return Vec::new();
    }
    let center = rim.aim(rim.bounds.center().x);
    let slope = |to: Point| (to.x - center.x) / (to.y - center.y).abs().max(f64::EPSILON);
    let may_join = approaches.iter().any(|approach| approach.kin.is_some());
    let angles: Vec<f64> = approaches.iter().filter(|_| may_join).map(|each| slope(each.towards).atan()).collect();

    let (mut forced_angle, mut bundles) = (0.0, bundle(rim, approaches, &angles, 0.0));
    while may_join && forced_angle < std::f64::consts::PI && !fits(&bundles, TOLERATED_SQUEEZE) {
        forced_angle = if forced_angle == 0.0 { NARROW_ANGLE / 2.0 } else { forced_angle * 1.5 };
        bundles = bundle(rim, approaches, &angles, forced_angle);
    }
    // On a rim that is only just long enough, an upright edge would be pushed askew.
    let roomy = fits(&bundles, 2.0 * TWO_WAY_ROOM).then_some(TWO_WAY_ROOM);
    let squeezes = std::iter::successors(Some(1.0), |squeeze| Some(squeeze * 0.9)).take(80);
    let squeeze = roomy.into_iter().chain(squeezes).find(|&squeeze| fits(&bundles, squeeze)).unwrap_or(0.0);
    push_apart(&mut bundles, squeeze);
    for bundle in &bundles {
        approaches[bundle.members.clone()].iter_mut().for_each(|approach| approach.place = bundle.place);
    }
    bundles.into_iter().map(|bundle| bundle.members).filter(|members| members.len() > 1).collect()
}

/// Neighbours of one kin share a port within `forced_angle`; those that join wherever they can, within a narrow one.
fn bundle(rim: &Rim, approaches: &[Approach], angles: &[f64], forced_angle: f64) -> Vec<Bundle> {
    let mut bundles = Vec::with_capacity(approaches.len());
    let mut first = 0;
    while first < approaches.len() {
        let kin = approaches[first].kin;
        let widest = forced_angle.max(if kin.is_some_and(|kin| kin.joins) { NARROW_ANGLE } else { 0.0 });
        let joins = |&index: &usize| {
            let span = (angles[index] - angles[first]).abs();
            // Lines that shared a lane may have come out side by side, or even in the wrong order.
            let touches = angles[index] - angles[index - 1] < NARROW_ANGLE / 2.0 && span < widest + 2.0 * NARROW_ANGLE;
            approaches[index].kin == kin && (span < widest || (touches && kin.is_some_and(|kin| kin.joins)))
        };
        let members =
            first..first + 1 + (first + 1..approaches.len()).take_while(|index| kin.is_some() && joins(index)).count();
        let middle = &approaches[(members.start + members.end - 1) / 2];
        let room = LINE_ROOM.max(middle.head * HEAD_ROOM).max(middle.breadth + LINE_ROOM / 2.0);
        first = members.end;
        let common = |a: [f64; 2], b: [f64; 2]| [a[0].max(b[0]), a[1].min(b[1])];
        let limits = approaches[members.clone()].iter().map(|each| each.limits).fold(middle.limits, common);
        bundles.push(Bundle {
            members,
            has_head: middle.head > 0.0,
            place: middle.place,
            limits,
            weight: if (rim.point(middle.place).x - middle.towards.x).abs() < 1e-6 { UPRIGHT_WEIGHT } else { 1.0 },
            room: room / rim.steepness(middle.place, middle.towards).max(LEAST_STEEPNESS),
        });
    }
    bundles
}

fn distance(pair: &[Bundle], squeeze: f64) -> f64 {
    let squeeze = if pair[0].has_head == pair[1].has_head { squeeze.min(ONE_WAY_ROOM) } else { squeeze };
    (pair[0].room + pair[1].room) / 2.0 * squeeze
}

fn fits(bundles: &[Bundle], squeeze: f64) -> bool {
    let mut place = bundles[0].limits[0];
    bundles.windows(2).all(|pair| {
        place = (place + distance(pair, squeeze)).max(pair[1].limits[0]);
        place <= pair[1].limits[1]
    })
}

/// The least-squares places that keep the distances, moved into their limits.
fn push_apart(bundles: &mut [Bundle], squeeze: f64) {
    let distances: Vec<f64> = bundles.windows(2).map(|pair| distance(pair, squeeze)).chain([0.0]).collect();
    let befores = distances.iter().scan(0.0, |sum, distance| Some(std::mem::replace(sum, *sum + distance)));
    let wishes: Vec<(f64, f64)> =
        bundles.iter().zip(befores).map(|(bundle, before)| (bundle.place - before, bundle.weight)).collect();
    let means = pools::ascending(wishes.into_iter());
    let (mut before, mut least) = (0.0, f64::NEG_INFINITY);
    for ((bundle, mean), distance) in bundles.iter_mut().zip(means).zip(&distances) {
        bundle.place = (mean + before).max(least).max(bundle.limits[0]);
        (before, least) = (before + distance, bundle.place + distance);
    }
    let mut next = f64::INFINITY;
    for (bundle, distance) in bundles.iter_mut().zip(&distances).rev() {
        bundle.place = bundle.place.min(next - distance).min(bundle.limits[1]);
        next = bundle.place;
    }
}
