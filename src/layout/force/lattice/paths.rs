//! Chooses the lines that each edge runs along: with as few bends as the free cells allow, by the emptier sides.

use super::bands::Lattice;
use super::ids::{AXES, Axis, Exit, Line, NodeId, PathId};
use crate::layout::Problem;
use crate::support::geometry::Point;
use crate::support::index::{Id, IdVec};

/// A straight piece along `axis`, on a line of the other axis.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub axis: Axis,
    pub line: Line,
    pub from: Line,
    pub to: Line,
    /// The distance from the middle of the line, in pixels.
    pub offset: f64,
}

impl Run {
    pub fn rises(self) -> bool {
        self.to > self.from
    }
}

/// The first and the last run lie on the lines of their nodes; all others lie in channels.
pub(super) struct Path {
    pub ends: [NodeId; 2],
    pub runs: Vec<Run>,
}

impl Path {
    /// Starts along `axis`, and turns at each of `turns`.
    fn new(lattice: &Lattice, ends: [NodeId; 2], mut axis: Axis, turns: &[Line]) -> Self {
        let [mut at, goal] = ends.map(|end| lattice.cells[end]);
        let mut runs = Vec::with_capacity(turns.len() + 1);
        for index in 0..=turns.len() {
            let to = turns.get(index).copied().unwrap_or(goal[axis]);
            runs.push(Run { axis, line: at[axis.other()], from: at[axis], to, offset: 0.0 });
            (at[axis], axis) = (to, axis.other());
        }
        Self { ends, runs }
    }

    /// The sides by which the path leaves its source, and its target.
    pub fn sides(&self) -> [Exit; 2] {
        let (first, last) = (self.runs[0], self.runs[self.runs.len() - 1]);
        let [source, target] = self.ends;
        [
            Exit { node: source, axis: first.axis, rising: first.rises() },
            Exit { node: target, axis: last.axis, rising: !last.rises() },
        ]
    }

    /// The path from the middle of its first cell to that of its last.
    pub fn points(&self, lattice: &Lattice) -> Vec<Point> {
        let place = |axis: Axis, line: Line| lattice.bands[axis][line].middle;
        let mut at = AXES.map(|axis| place(axis, lattice.cells[self.ends[0]][axis]));
        let mut points = Vec::with_capacity(self.runs.len() + 1);
        for run in &self.runs {
            at[run.axis.other()] = place(run.axis.other(), run.line) + run.offset;
            points.push(Point::new(at[Axis::X], at[Axis::Y]));
        }
        if let Some(last) = self.runs.last() {
            at[last.axis] = place(last.axis, last.to);
        }
        points.push(Point::new(at[Axis::X], at[Axis::Y]));
        points
    }
}

pub(super) fn find(problem: &Problem, lattice: &Lattice) -> IdVec<PathId, Path> {
    let ends = problem.edges.iter().map(|edge| [edge.source, edge.target].map(|end| end.index(problem.nodes.len())));
    let mut paths: IdVec<PathId, Path> =
        ends.map(|ends| Path { ends: ends.map(NodeId::new), runs: Vec::new() }).collect();
    // Straight edges have no choice, so they take their sides first; loops take what is left.
    let mut order: Vec<PathId> = paths.ids().collect();
    order.sort_by_key(|&path| {
        let [from, to] = paths[path].ends.map(|end| lattice.cells[end]);
        let [across, down] = AXES.map(|axis| from[axis].way_to(to[axis]).abs());
        (from == to, across != 0 && down != 0, across + down)
    });
    let mut loads = lattice.cells.map(|_| [[0usize; 2]; 2]);
    for path in order {
        let load = |exit: Exit| loads[exit.node][exit.axis][usize::from(exit.rising)];
        let cost = |path: &Path| 2 * path.runs.len() + path.sides().map(load).iter().sum::<usize>();
        if let Some(best) = choices(lattice, paths[path].ends).into_iter().min_by_key(cost) {
            best.sides().into_iter().for_each(|exit| loads[exit.node][exit.axis][usize::from(exit.rising)] += 1);
            paths[path] = best;
        }
    }
    paths
}

/// Never empty: the channels next to the two nodes always lead from one to the other.
fn choices(lattice: &Lattice, ends: [NodeId; 2]) -> Vec<Path> {
    let [from, to] = ends.map(|end| lattice.cells[end]);
    let mut choices = Vec::new();
    for (axis, other) in AXES.map(|axis| (axis, axis.other())) {
        let mut add = |turns: &[Line]| choices.push(Path::new(lattice, ends, axis, turns));
        let rises = AXES.map(|axis| to[axis] > from[axis]);
        let next = Line::next;
        let beyond = |reach: Line, line: Line, rising: bool| if rising { reach >= line } else { reach <= line };
        let reach = lattice.reach(ends[0], axis, rises[axis]);
        if from == to {
            for (first, second) in [(true, false), (false, false), (true, true), (false, true)] {
                add(&[next(from[axis], first), next(from[other], second), from[axis]]);
            }
        } else if from[other] == to[other] {
            if lattice.neighbours[ends[0]][axis].contains(&Some(ends[1])) {
                return vec![Path::new(lattice, ends, axis, &[])];
            }
        } else if from[axis] == to[axis] {
            [true, false].into_iter().for_each(|rising| add(&[next(from[axis], rising), to[other]]));
        } else {
            let far_reach = |axis: Axis| lattice.reach(ends[1], axis, !rises[axis]);
            if beyond(reach, to[axis], rises[axis]) && beyond(far_reach(other), from[other], !rises[other]) {
                add(&[to[axis]]);
            }
            let (low, high) = if rises[axis] { (far_reach(axis), reach) } else { (reach, far_reach(axis)) };
            let (low, high) =
                (low.max(from[axis].min(to[axis]).next(true)), high.min(from[axis].max(to[axis]).next(false)));
            if low <= high {
                add(&[low.channel_between(high), to[other]]);
            }
            add(&[next(from[axis], rises[axis]), next(to[other], !rises[other]), to[axis]]);
        }
    }
    choices
}
