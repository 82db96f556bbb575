//! Fits a smooth chain of curves to a path that only goes down, within the room that the path has.
//!
//! After Dobkin, Gansner, Koutsofios and North (1997): the curve passes through the corners of the shortest path, so it
//! swings away from what the path bends round, and its handles shrink until it fits. We depart from it in giving every
//! leg a curve of its own, so that lines which pass the same corners stay side by side.

use crate::support::bezier;
use crate::support::geometry::Point;

/// The sine of a turn that nobody sees.
const LEAST_TURN: f64 = 0.02;
const MOST_RISE: f64 = 0.6;
const SHRINK: f64 = 0.65;
/// A handle this short makes a corner, which cannot cut into anything.
const LEAST_HANDLE: f64 = 2.0;

/// How far a curve may leave its legs.
#[derive(Clone, Copy)]
pub(in crate::layout) struct Softness {
    /// The longest handle, as a share of its leg.
    share: f64,
    /// How far a handle may reach aside from its leg. The curve bulges by less than half of that.
    reach: f64,
}

impl Softness {
    /// For a `sharpness` from 1 to 100.
    pub fn of(sharpness: u32) -> Self {
        let soft = f64::from(100u32.saturating_sub(sharpness)) / 100.0;
        Self { share: (0.1 + 0.45 * soft).min(0.4), reach: 4.0 + 50.0 * soft }
    }
}

/// The way that a curve passes a knot, and the shortest handle that it may have there.
#[derive(Clone, Copy)]
struct Tangent {
    way: Point,
    least: f64,
}

/// The curve of one leg, and the share to which its handles had to shrink.
#[derive(Clone, Copy)]
struct Fitted {
    curve: [Point; 4],
    scale: f64,
}

/// The chain through `knots`, or `None` if they lie on one line. An end that has a guide leaves towards it, and at
/// least that far. `allows` tells whether there is room for a curve.
pub(in crate::layout) fn fit(
    knots: &[Point],
    guides: [Option<Point>; 2],
    softness: Softness,
    allows: impl Fn([Point; 4]) -> bool,
) -> Option<Vec<Point>> {
    let last = knots.len() - 1;
    let guided = |from: Point, to: Point| Tangent { way: direction(from, to), least: from.distance(to) };
    // `rooms` has for each leg how far it can swing out.
    let legs = |rooms: &[f64]| {
        let tangent = |index: usize| match index {
            0 => guides[0].map(|guide| guided(knots[0], guide)),
            _ if index == last => guides[1].map(|guide| guided(guide, knots[last])),
            _ => {
                let way =
                    way_through([knots[index - 1], knots[index], knots[index + 1]], [rooms[index - 1], rooms[index]]);
                Some(Tangent { way, least: LEAST_HANDLE })
            }
        };
        let leg = |index: usize| {
            along_leg([knots[index], knots[index + 1]], [tangent(index), tangent(index + 1)], softness, &allows)
        };
        (0..last).map(leg).collect::<Vec<Option<Fitted>>>()
    };
    let mut rooms: Vec<f64> = knots.windows(2).map(|leg| leg[0].distance(leg[1]).sqrt()).collect();
    let mut fitted = legs(&rooms);
    // Where one leg had to shrink, its neighbour takes more of the turn.
    if last > 1 && fitted.iter().flatten().any(|leg| leg.scale < 1.0) {
        rooms.iter_mut().zip(&fitted).for_each(|(room, leg)| *room *= leg.map_or(1.0, |leg| leg.scale.powi(2)));
        fitted = legs(&rooms);
    }
    let controls = fitted.iter().zip(knots.windows(2)).flat_map(|(leg, ends)| {
        leg.map_or_else(|| bezier::line_to(ends[0], ends[1]), |Fitted { curve: [_, rest @ ..], .. }| rest)
    });
    (last > 1 || fitted[0].is_some()).then(|| [knots[0]].into_iter().chain(controls).collect())
}

fn direction(from: Point, to: Point) -> Point {
    let length = from.distance(to).max(f64::EPSILON);
    Point::new((to.x - from.x) / length, (to.y - from.y) / length)
}

/// Between the ways of the two legs, and nearer to that of the one which has less room to turn in.
fn way_through([before, knot, after]: [Point; 3], [early, late]: [f64; 2]) -> Point {
    direction(
        Point::default(),
        direction(before, knot).towards(direction(knot, after), early / (early + late).max(f64::EPSILON)),
    )
}

/// `None` where the leg stays straight.
fn along_leg(
    [from, to]: [Point; 2],
    tangents: [Option<Tangent>; 2],
    softness: Softness,
    allows: impl Fn([Point; 4]) -> bool,
) -> Option<Fitted> {
    let (chord, length) = (direction(from, to), from.distance(to));
    let aside = |tangent: Tangent| {
        let is_backwards = tangent.way.x * chord.x + tangent.way.y * chord.y < 0.0;
        if is_backwards { 1.0 } else { (tangent.way.x * chord.y - tangent.way.y * chord.x).abs() }
    };
    if tangents.into_iter().flatten().all(|tangent| aside(tangent) < LEAST_TURN) {
        return None;
    }
    let mut scale = 1.0;
    loop {
        let mut is_least = true;
        let mut control = |knot: Point, tangent: Tangent, sign: f64| {
            let wanted = scale * (softness.share * length).min(softness.reach / aside(tangent));
            is_least &= wanted <= tangent.least;
            // A handle that stays well within the height of its leg keeps the curve going down, and never level.
            let most = if tangent.way.y > 0.0 { (to.y - from.y).max(0.0) / tangent.way.y } else { f64::INFINITY };
            let handle = sign * wanted.min(most * MOST_RISE).max(tangent.least).min(most);
            Point::new(knot.x + tangent.way.x * handle, knot.y + tangent.way.y * handle)
        };
        let first = tangents[0].map(|tangent| control(from, tangent, 1.0));
        let second = tangents[1].map(|tangent| control(to, tangent, -1.0));
        // A free end is not bent, so that its arrowhead sits straight on the line.
        let free = |end: Point, other: Option<Point>| end.towards(other.unwrap_or(end), 0.5);
        let curve = [from, first.unwrap_or_else(|| free(from, second)), second.unwrap_or_else(|| free(to, first)), to];
        if is_least || allows(curve) {
            return Some(Fitted { curve, scale });
        }
        scale *= SHRINK;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const CORNER: [Point; 3] = [Point::new(0.0, 0.0), Point::new(60.0, 100.0), Point::new(0.0, 200.0)];

    fn bulge(chain: &[Point]) -> f64 {
        let first_leg = bezier::flatten(&chain[..4]);
        first_leg.iter().map(|point| point.x - 0.6 * point.y).fold(0.0, f64::max)
    }

    #[test]
    fn a_curve_passes_its_corner_smoothly_and_swings_away_from_it() {
        let chain = fit(&CORNER, [None; 2], Softness::of(50), |_| true).unwrap();
        assert_eq!(chain[3], CORNER[1]);
        assert!(chain[2].x == 60.0 && chain[4].x == 60.0 && bulge(&chain) > 8.0);
    }

    #[test]
    fn a_curve_shrinks_to_its_room() {
        let allows = |curve: [Point; 4]| curve[0].y > 0.0 || bulge(&curve) < 4.0;
        assert!((1.0..4.0).contains(&bulge(&fit(&CORNER, [None; 2], Softness::of(50), allows).unwrap())));
    }
}
