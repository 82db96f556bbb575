//! Notes in their routes how far joined edges run as one, so that each stretch is painted once.
//!
//! Which edges are joined is decided where they get their lanes and ports. Here it is only written down.

use crate::layout::Route;
use crate::support::geometry::Point;

/// Rounding may part a branch from its trunk by this much.
const NOISE: f64 = 0.02;

/// The edge `branch` runs with `parent` from their source (`end` 0) or their target (1), and leaves that stretch to it.
pub(in crate::layout) fn join(routes: &mut [Route], branch: usize, parent: usize, end: usize) {
    let [own, other] = [branch, parent].map(|edge| routes[edge].points.iter().copied());
    let length = if end == 0 { length_to_fork(own, other) } else { length_to_fork(own.rev(), other.rev()) };
    for edge in [branch, parent] {
        routes[edge].trunks[end].length = routes[edge].trunks[end].length.max(length);
    }
    routes[branch].trunks[end].borrowed = routes[branch].trunks[end].borrowed.max(length);
}

/// Joins the edges of one trunk, which come in the order in which they lie side by side.
pub(in crate::layout) fn join_all(routes: &mut [Route], edges: impl Iterator<Item = usize> + Clone, end: usize) {
    edges.clone().zip(edges.skip(1)).for_each(|(parent, branch)| join(routes, branch, parent, end));
}

fn length_to_fork(mut a: impl Iterator<Item = Point>, mut b: impl Iterator<Item = Point>) -> f64 {
    let Some((mut here, _)) = a.next().zip(b.next()).filter(|(a, b)| a.distance(*b) <= NOISE) else { return 0.0 };
    let (mut next, mut length) = ([a.next(), b.next()], 0.0);
    while let [Some(own), Some(other)] = next {
        let is_own_nearer = here.distance(own) <= here.distance(other);
        let (near, far) = if is_own_nearer { (own, other) } else { (other, own) };
        let step = here.distance(near);
        if step > NOISE && here.towards(far, step / here.distance(far)).distance(near) > NOISE {
            break;
        }
        (here, length) = (near, length + step);
        if is_own_nearer { next[0] = a.next() } else { next[1] = b.next() }
    }
    length
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_stretch_of_a_comb_is_left_to_one_edge() {
        let tooth = |x: f64| [(0.0, 0.0), (0.0, 10.0), (x, 10.0), (x, 20.0)].map(|(x, y)| Point::new(x, y)).to_vec();
        let mut routes = [-50.0, -20.0, 30.0, 80.0].map(|x| Route::along(tooth(x), None));
        join_all(&mut routes, 0..4, 0);
        assert_eq!(routes.each_ref().map(|route| route.trunks[0].borrowed), [0.0, 30.0, 10.0, 40.0]);
        assert_eq!(routes.each_ref().map(|route| route.trunks[0].length), [30.0, 30.0, 40.0, 40.0]);
    }
}
