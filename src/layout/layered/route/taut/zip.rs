//! Closes the narrow wedges between lines that share a port, like a zip.
//!
//! Of the lines that leave a point at nearly one angle, the longest leads. The others follow it, and each branches off
//! as late as it can at an angle that is easy to see. Lines that branch off together are zipped in their turn.

use super::corridor::Corridors;
use super::ends::Bundle;
use crate::layout::layered::graph::{DagEdgeId, EdgeEnd};
use crate::layout::layered::lanes::Ends;
use crate::layout::layered::ports::facing::NARROW_ANGLE;
use crate::layout::layered::position::PlacedGraph;
use crate::layout::layered::route::upright::Lines;
use crate::support::geometry::Point;
use crate::support::index::IdVec;

/// A branch leaves at the angle with this tangent, if its way is free.
const BRANCH_SLOPE: f64 = 0.3;
/// Where its way is not free, a branch tries again at this share of the distance.
const RETREAT: f64 = 0.6;
/// Branches that would start closer than this start at one point.
const BRANCH_SPACING: f64 = 14.0;
/// A corner this near to the leader moves onto it.
const ON_LINE: f64 = 5.0;
const SAME_POINT: f64 = 0.25;
/// Each line keeps this much of its own before its far end.
const OWN_STRETCH: f64 = 18.0;
/// A line lists the points at which others part from it, up to this many on one stretch; else the first and the last.
const LISTED_BRANCHES: usize = 32;

/// A line of a bundle, with its points from the bundle's end on.
struct Strand {
    edge: DagEdgeId,
    points: Vec<Point>,
    /// The point up to which it is settled.
    at: usize,
    /// The y beyond which it may not run with the others.
    limit: f64,
}

struct Zip<'a> {
    corridors: &'a Corridors,
    onwards: f64,
    strands: Vec<Strand>,
    /// Sets of strands that stand at one point, and how far they must still run as one.
    open: Vec<(Vec<usize>, f64)>,
}

/// A strand that follows a leader for `distance`.
#[derive(Clone, Copy)]
struct Follower {
    strand: usize,
    distance: f64,
    /// The point at which it leaves the leader takes the place of its next corner.
    turns_there: bool,
    /// From there it goes on so near to the leader that the two must be zipped anew.
    stays_close: bool,
}

pub(super) fn join(
    placed: &PlacedGraph,
    corridors: &Corridors,
    bundles: &[Bundle],
    trunk_ends: &IdVec<DagEdgeId, Ends<f64>>,
    lines: &mut Lines,
) {
    let mut is_bundled = IdVec::filled(Ends::default(), if bundles.is_empty() { 0 } else { lines.len() });
    bundles.iter().for_each(|bundle| bundle.edges.iter().for_each(|&edge| is_bundled[edge][bundle.end] = true));
    for &Bundle { end, ref edges, stem } in bundles {
        let strand = |&edge: &DagEdgeId| {
            let mut points = std::mem::take(&mut lines[edge]);
            if end == EdgeEnd::Lower {
                points.reverse();
            }
            // One line must not be shared with the edges of its source and with those of its target.
            let limit = match is_bundled[edge][end.other()] {
                true => (trunk_ends[edge].upper + trunk_ends[edge].lower) / 2.0 - end.onwards(),
                false => points[points.len() - 1].y,
            };
            Strand { edge, points, at: 0, limit }
        };
        let strands: Vec<Strand> = edges.iter().map(strand).collect();
        let mut zip =
            Zip { corridors, onwards: end.onwards(), open: vec![((0..strands.len()).collect(), stem)], strands };
        while let Some((together, stem)) = zip.open.pop().filter(|_| !placed.lanes.options.cancel.is_set()) {
            zip.close(together, stem);
        }
        for Strand { edge, mut points, .. } in zip.strands {
            if end == EdgeEnd::Lower {
                points.reverse();
            }
            lines[edge] = points;
        }
    }
}

impl Strand {
    fn here(&self) -> Point {
        self.points[self.at]
    }

    fn next(&self) -> Point {
        self.points[self.at + 1]
    }

    fn length(&self) -> f64 {
        self.here().distance(self.next())
    }

    fn point_at(&self, distance: f64) -> Point {
        if distance == self.length() { self.next() } else { self.here().towards(self.next(), distance / self.length()) }
    }

    /// How far a point lies along its stretch, and how far beside it.
    fn measure(&self, point: Point) -> (f64, f64) {
        let (start, length) = (self.here(), self.length());
        let way = Point::new((self.next().x - start.x) / length, (self.next().y - start.y) / length);
        let (x, y) = (point.x - start.x, point.y - start.y);
        (x * way.x + y * way.y, (x * way.y - y * way.x).abs())
    }

    /// Of the stretch that follows so many corners.
    fn angle_after(&self, corners: usize) -> f64 {
        let (from, to) = (self.points[self.at + corners], self.points[self.at + corners + 1]);
        (to.x - from.x).atan2((to.y - from.y).abs())
    }

    fn is_on_last_stretch(&self) -> bool {
        self.at + 2 == self.points.len()
    }
}

impl Zip<'_> {
    /// Splits the strands that stand at one point among leaders.
    fn close(&mut self, mut together: Vec<usize>, stem: f64) {
        together.retain(|&index| self.strands[index].at + 1 < self.strands[index].points.len());
        let mut by_angle: Vec<(f64, usize)> =
            together.iter().map(|&index| (self.strands[index].angle_after(0), index)).collect();
        by_angle.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut by_length: Vec<usize> = (0..by_angle.len()).collect();
        by_length
            .sort_by(|&a, &b| self.strands[by_angle[b].1].length().total_cmp(&self.strands[by_angle[a].1].length()));
        let widest = if stem > 0.0 { f64::INFINITY } else { NARROW_ANGLE };
        let mut is_taken = vec![false; by_angle.len()];
        for place in by_length {
            if std::mem::replace(&mut is_taken[place], true) {
                continue;
            }
            let (angle, leader) = by_angle[place];
            let mut followers = Vec::new();
            for side in [&mut (0..place).rev() as &mut dyn Iterator<Item = usize>, &mut (place + 1..by_angle.len())] {
                // An outer strand branches off no later than an inner one, or they would cross.
                let mut latest = self.room(leader, leader);
                for other in side {
                    if is_taken[other] || (by_angle[other].0 - angle).abs() >= widest {
                        break;
                    }
                    let strand = by_angle[other].1;
                    if let Some(distance) = self.corner_on_leader(leader, strand, stem) {
                        let stays_close = (self.strands[strand].angle_after(1) - angle).abs() < NARROW_ANGLE;
                        followers.push(Follower { strand, distance, turns_there: true, stays_close });
                    } else if let Some(distance) = self.branch_distance(leader, strand, latest, stem) {
                        followers.push(Follower { strand, distance, turns_there: false, stays_close: false });
                        latest = distance;
                    } else {
                        continue;
                    }
                    is_taken[other] = true;
                }
            }
            self.follow(leader, followers);
        }
    }

    /// How far along the leader's stretch a strand may be shared.
    fn room(&self, leader: usize, strand: usize) -> f64 {
        let (leader, strand) = (&self.strands[leader], &self.strands[strand]);
        let (rise, allowed) =
            ((leader.next().y - leader.here().y).abs(), (strand.limit - leader.here().y) * self.onwards);
        let own = if leader.is_on_last_stretch() { OWN_STRETCH } else { 0.0 };
        (leader.length() - own).min(if allowed >= rise { f64::INFINITY } else { leader.length() * allowed / rise })
    }

    /// How far along the leader's stretch the next corner of a strand lies, if it lies on it.
    fn corner_on_leader(&self, leader_index: usize, index: usize, stem: f64) -> Option<f64> {
        let (leader, strand) = (&self.strands[leader_index], &self.strands[index]);
        let after = *strand.points.get(strand.at + 2)?;
        let (along, aside) = leader.measure(strand.next());
        let distance = if along > leader.length() - ON_LINE { leader.length() } else { along.max(stem) };
        let (corner, corridor) = (leader.point_at(distance), &self.corridors[strand.edge]);
        let is_near = aside < ON_LINE && distance > 0.0 && distance <= self.room(leader_index, index);
        let is_free = || {
            let goes_on = (after.y - corner.y) * self.onwards > 0.0;
            goes_on && corridor.allows_line(leader.here(), corner) && corridor.allows_line(corner, after)
        };
        // The way to a corner that lies short of the stem's end would lead back.
        let is_passed = along < stem && (after.y - corner.y) * self.onwards > 0.0;
        (is_near && (corner == strand.next() || is_passed || is_free())).then_some(distance)
    }

    /// How far a strand follows the leader, from `stem` up to `latest`; `None` if its way from there is not free.
    fn branch_distance(&self, leader_index: usize, index: usize, latest: f64, stem: f64) -> Option<f64> {
        let (leader, strand) = (&self.strands[leader_index], &self.strands[index]);
        let (goal, (along, aside)) = (strand.next(), leader.measure(strand.next()));
        let latest = latest.min(self.room(leader_index, index));
        let wanted = along - (aside / BRANCH_SLOPE).max(OWN_STRETCH);
        let least = if stem > 0.0 { stem.min(leader.length() / 2.0) } else { BRANCH_SPACING };
        let mut distance = if wanted > latest - BRANCH_SPACING { latest.min(along - ON_LINE) } else { wanted };
        if stem > 0.0 {
            distance = distance.max(least);
        }
        let corridor = &self.corridors[strand.edge];
        while distance >= least && distance > 0.0 {
            let branch = leader.point_at(distance);
            let goes_on = (goal.y - branch.y) * self.onwards > 0.0;
            if goes_on && corridor.allows_line(leader.here(), branch) && corridor.allows_line(branch, goal) {
                return Some(distance);
            }
            distance = if distance > least { (distance * RETREAT).max(least) } else { 0.0 };
        }
        None
    }

    /// Puts the followers on the leader's stretch, and opens the points at which several go on together.
    fn follow(&mut self, leader: usize, mut followers: Vec<Follower>) {
        if followers.is_empty() {
            return;
        }
        let length = self.strands[leader].length();
        followers.push(Follower { strand: leader, distance: length, turns_there: true, stays_close: false });
        followers.sort_by(|a, b| a.distance.total_cmp(&b.distance));
        // Strands that bend round one corner of a node have come to nearly one point.
        for index in (1..followers.len()).rev() {
            if followers[index].distance - followers[index - 1].distance < SAME_POINT {
                followers[index - 1].distance = followers[index].distance;
            }
        }
        // All that come as far as the first that stays close choose a new leader there.
        let meeting = followers.iter().find(|follower| follower.stays_close).map_or(length, |first| first.distance);
        let (followers, further) = followers.split_at(followers.partition_point(|each| each.distance <= meeting));
        let own_points: Vec<Point> = further.iter().map(|each| self.strands[leader].point_at(each.distance)).collect();
        for (follower, point) in further.iter().zip(own_points) {
            let strand = &mut self.strands[follower.strand];
            strand.points.splice(strand.at + 1..strand.at + 1 + usize::from(follower.turns_there), [point]);
        }
        let going_on = further.iter().map(|&each| Follower { distance: meeting, turns_there: false, ..each });
        let followers: Vec<Follower> = followers.iter().copied().chain(going_on).collect();
        let branches: Vec<&[Follower]> = followers.chunk_by(|a, b| a.distance == b.distance).collect();
        let points: Vec<Point> =
            branches.iter().map(|branch| self.strands[leader].point_at(branch[0].distance)).collect();
        for (index, branch) in branches.iter().enumerate() {
            let passed = if points.len() <= LISTED_BRANCHES || index < 3 {
                points[..=index].to_vec()
            } else {
                vec![points[0], points[index - 1], points[index]]
            };
            for follower in *branch {
                let strand = &mut self.strands[follower.strand];
                strand
                    .points
                    .splice(strand.at + 1..strand.at + 1 + usize::from(follower.turns_there), passed.iter().copied());
                strand.at += passed.len();
            }
            if branch.len() > 1 {
                self.open.push((branch.iter().map(|follower| follower.strand).collect(), 0.0));
            }
        }
    }
}
