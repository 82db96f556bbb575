//! Leads lines round obstacles.
//!
//! Each obstacle has a halo that no other halo overlaps. A line that follows halos is therefore always free, and
//! pulling it taut afterwards only has to keep it so.

use super::frames::Member;
use super::grid::{Grid, overlap};
use crate::layout::{Layout, Method, Problem};
use crate::support::geometry::{Point, Rect, Size, passage};
use crate::support::index::IdVec;

/// No line comes nearer than this to an obstacle.
pub(in crate::layout) const CLEARANCE: f64 = 3.0;
/// Between two lines that go round one obstacle.
const LANE_GAP: f64 = 2.5;
/// The grid cells that all lines with detours may cross together, and how many more for each line.
const MOST_CELLS: f64 = 1e6;
const CELLS_PER_LINE: f64 = 4.0;

struct Obstacle {
    bounds: Rect,
    halo: f64,
    /// How many lines have gone round it; each takes the next lane of the halo.
    visits: u32,
}

pub(in crate::layout) struct Obstacles {
    all: Vec<Obstacle>,
    grid: Grid,
}

impl Obstacles {
    /// Ready for obstacles of these sizes, halos included, in a picture of size `span`.
    pub fn new(sizes: impl Iterator<Item = Size>, span: Size) -> Self {
        Self { all: Vec::new(), grid: Grid::new(sizes, span) }
    }

    /// These obstacles, without halos; ready for more of the `coming` sizes.
    pub fn of(known: Vec<Rect>, coming: impl Iterator<Item = Size>, span: Size) -> Self {
        let mut obstacles = Self::new(known.iter().map(|bounds| bounds.size()).chain(coming), span);
        known.into_iter().for_each(|bounds| obstacles.add(bounds, 0.0));
        obstacles
    }

    /// Leaves it without an area, so that it meets nothing.
    pub fn remove(&mut self, index: usize) {
        self.all[index].bounds = Rect::new(f64::INFINITY, f64::INFINITY, 0.0, 0.0);
    }

    /// Obstacles are numbered as they come.
    pub fn add(&mut self, bounds: Rect, halo: f64) {
        self.grid.insert(self.all.len(), bounds.grown(halo));
        self.all.push(Obstacle { bounds, halo, visits: 0 });
    }

    pub fn count(&self) -> usize {
        self.all.len()
    }

    /// The obstacles whose halos reach into `area`.
    pub fn within(&self, area: Rect) -> impl Iterator<Item = Rect> {
        let near = self.grid.near(area).map(|index| &self.all[index]);
        near.filter(move |other| overlap(area, other.bounds.grown(other.halo))).map(|other| other.bounds)
    }

    pub fn is_free(&self, area: Rect) -> bool {
        self.within(area).next().is_none()
    }

    /// `counts` is asked with the number and the bounds of each obstacle in the way.
    pub fn is_clear(&self, from: Point, to: Point, counts: impl Fn(usize, Rect) -> bool) -> bool {
        !self.grid.along(from, to).any(|index| self.blocks(index, from, to) && counts(index, self.all[index].bounds))
    }

    fn blocks(&self, index: usize, from: Point, to: Point) -> bool {
        passage(from, to, self.all[index].bounds.grown(CLEARANCE)).is_some()
    }

    /// The length from which lines must do without bends, since work and bends grow with it. The budget goes to the
    /// shortest lines first.
    pub fn unaffordable_length(&self, mut lengths: Vec<f64>) -> f64 {
        let mut left = (MOST_CELLS + CELLS_PER_LINE * lengths.len() as f64) * self.grid.cell();
        lengths.sort_unstable_by(f64::total_cmp);
        let exhausts = |length: &f64| {
            left -= length;
            left < 0.0
        };
        lengths.into_iter().find(exhausts).unwrap_or(f64::INFINITY)
    }

    /// The bends of a way between two points that lie outside the halos of the obstacles that count.
    pub fn bends(&mut self, from: Point, to: Point, counts: impl Fn(usize, Rect) -> bool) -> Vec<Point> {
        let mut hits: Vec<usize> = self
            .grid
            .along(from, to)
            .filter(|&hit| self.blocks(hit, from, to) && counts(hit, self.all[hit].bounds))
            .collect();
        if hits.is_empty() {
            return Vec::new();
        }
        let entry =
            |hit: usize| passage(from, to, self.all[hit].bounds.grown(CLEARANCE)).map_or(0.0, |shares| shares.0);
        hits.sort_unstable_by(|&a, &b| entry(a).total_cmp(&entry(b)).then(a.cmp(&b)));
        hits.dedup();

        // Each point is marked if it only joins a halo to the straight line; those are the first to go.
        let mut path = vec![(from, false)];
        for hit in hits {
            let lane = self.all[hit].next_lane();
            let (enters, leaves) = passage(from, to, lane).unwrap_or_default();
            path.push((from.towards(to, enters), true));
            path.extend(corners_on_short_side(lane, from, to).map(|corner| (corner, false)));
            path.push((from.towards(to, leaves), true));
        }
        path.push((to, false));
        for only_joints in [true, false, false] {
            let mut kept = 0;
            for index in 1..path.len() {
                let (point, is_joint) = path[index];
                let may_go = index + 1 < path.len() && (is_joint || !only_joints);
                if !(may_go && self.is_clear(path[kept].0, path[index + 1].0, &counts)) {
                    kept += 1;
                    path[kept] = (point, is_joint);
                }
            }
            path.truncate(kept + 1);
        }
        path[1..path.len() - 1].iter().map(|bend| bend.0).collect()
    }
}

/// What edges and labels keep off: nodes and the titles of frames. A node that lies over the centre of one that is no
/// larger, as only fixed positions allow, is a backdrop and does not count.
pub(super) fn solids(problem: &Problem, layout: &Layout) -> IdVec<Member, Option<Rect>> {
    let rooms: Vec<Rect> =
        problem.nodes.iter().zip(&layout.nodes).map(|(spec, node)| spec.room_at(node.bounds)).collect();
    let mut centers = Grid::new(rooms.iter().map(|room| room.size()), Size::default());
    if layout.method == Method::Fixed {
        rooms
            .iter()
            .enumerate()
            .for_each(|(node, room)| centers.insert(node, Rect::between(room.center(), room.center())));
    }
    let area = |node: usize| rooms[node].width * rooms[node].height;
    let is_backdrop = |node: usize| {
        let lies_on_it =
            |other: usize| other != node && area(other) <= area(node) && rooms[node].contains(rooms[other].center());
        centers.near(rooms[node]).any(lies_on_it)
    };
    let nodes = (0..rooms.len()).map(|node| (!is_backdrop(node)).then_some(rooms[node]));
    nodes.chain(layout.frames.iter().map(|frame| frame.title)).collect()
}

impl Obstacle {
    fn next_lane(&mut self) -> Rect {
        let room = self.halo - CLEARANCE - 0.5;
        let inwards = (room.min(LANE_GAP) + f64::from(self.visits) * LANE_GAP) % room;
        self.visits += 1;
        self.bounds.grown(self.halo - inwards)
    }
}

/// The corners on that side of the line where the rectangle stands out less, in the order of the line.
fn corners_on_short_side(bounds: Rect, from: Point, to: Point) -> impl Iterator<Item = Point> {
    let (x, y) = (to.x - from.x, to.y - from.y);
    let aside = move |point: Point| x * (point.y - from.y) - y * (point.x - from.x);
    let (left, top, right, bottom) = (bounds.x, bounds.y, bounds.right(), bounds.bottom());
    let mut corners = [(left, top), (right, top), (right, bottom), (left, bottom)].map(|(x, y)| Point::new(x, y));
    corners.sort_unstable_by(|a, b| (x * a.x + y * a.y).total_cmp(&(x * b.x + y * b.y)));
    let long_side = aside(bounds.center()) > 0.0;
    corners.into_iter().filter(move |&corner| (aside(corner) > 0.0) != long_side)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_longest_lines_past_the_budget_lose_their_detours() {
        let obstacles = Obstacles::new(std::iter::repeat_n(Size::new(50.0, 50.0), 100), Size::default());
        let spokes = |count: u32| (1..=count).rev().map(|leaf| 50.0 * f64::from(leaf).sqrt()).collect::<Vec<_>>();
        assert_eq!(obstacles.unaffordable_length(spokes(10_000)), f64::INFINITY);
        assert_eq!(obstacles.unaffordable_length(vec![150.0; 1_000_000]), f64::INFINITY);

        let limit = obstacles.unaffordable_length(spokes(100_000));
        let cells = spokes(100_000).into_iter().filter(|&length| length < limit).sum::<f64>() / obstacles.grid.cell();
        assert!((1.39e6..=1.4e6).contains(&cells), "{cells}");
    }
}
