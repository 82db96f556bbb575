//! Gives each node a cell: forces act on equal nodes over a coarse raster, then nodes step into line with their
//! neighbours.

use rustc_hash::FxHashSet;

use super::lattice::Cell;
use super::nesting;
use super::scatter::edge_length;
use crate::layout::route::frames::Member;
use crate::layout::route::obstacles::Obstacles;
use crate::layout::{EdgeSpec, FrameSpec, NodeSpec, Problem};
use crate::support::geometry::{Point, Rect, Size};
use crate::support::index::IdVec;

/// The size of every node while the forces act.
const TOKEN: Size = Size::new(24.0, 24.0);
/// A bend is as bad as this many cells of length.
const BEND: i64 = 2;
const PASSES: usize = 4;

/// All edges join nodes. The cells of a frame's members span a block that holds no other node.
pub(super) fn assign(problem: &Problem) -> Vec<Cell> {
    let mut options = problem.options.clone();
    let pitch = ((TOKEN.width + edge_length(&options)) * 0.8).round();
    (options.node_raster, options.layer_raster, options.node_gap) = (pitch as u32, pitch as u32, 5.0);
    let tokens = Problem {
        options,
        nodes: problem.nodes.iter().map(|node| NodeSpec { size: TOKEN, overflow: TOKEN, ..*node }).collect(),
        edges: problem.edges.iter().map(|edge| EdgeSpec { label: None, ..*edge }).collect(),
        frames: problem.frames.iter().map(|frame| FrameSpec { parent: frame.parent, ..FrameSpec::default() }).collect(),
        ..Problem::default()
    };
    let rough = nesting::place(&tokens, &IdVec::filled(Default::default(), Member::count(problem)), 1.0);
    let centers = rough.nodes.iter().map(|node| node.bounds.center());
    let mut cells: Vec<Cell> =
        centers.map(|center| [center.x, center.y].map(|at| (at / pitch).round() as i64)).collect();

    let mut frames = Obstacles::new(rough.frames.iter().map(|frame| frame.bounds.size()), Size::default());
    rough.frames.iter().for_each(|frame| frames.add(frame.bounds, 0.0));
    let point = |[x, y]: Cell| Point::new(x as f64 * pitch, y as f64 * pitch);
    let crosses_no_frame = |from: Cell, to: Cell| {
        let step = Rect::between(point(from), point(to));
        frames.within(step.grown(1.0)).all(|frame| frame.contains(point(from)) == frame.contains(point(to)))
    };
    align(problem, &mut cells, crosses_no_frame);
    cells
}

fn align(problem: &Problem, cells: &mut [Cell], may_step: impl Fn(Cell, Cell) -> bool) {
    let mut neighbours = vec![Vec::new(); cells.len()];
    for edge in problem.edges.iter().filter(|edge| edge.source != edge.target) {
        let [source, target] = [edge.source, edge.target].map(|end| end.index(cells.len()));
        neighbours[source].push(target);
        neighbours[target].push(source);
    }
    let mut taken: FxHashSet<Cell> = cells.iter().copied().collect();
    for node in (0..PASSES).flat_map(|_| 0..neighbours.len()) {
        let cost = |&[x, y]: &Cell| -> i64 {
            let ways = neighbours[node].iter().map(|&other| ((cells[other][0] - x).abs(), (cells[other][1] - y).abs()));
            ways.map(|(across, down)| across + down + if across > 0 && down > 0 { BEND } else { 0 }).sum()
        };
        let here = cells[node];
        let steps = [[1, 0], [0, 1], [-1, 0], [0, -1], [1, 1], [1, -1], [-1, 1], [-1, -1]];
        let near = steps.into_iter().map(|[x, y]| [here[0] + x, here[1] + y]);
        let free = near.filter(|cell| !taken.contains(cell) && may_step(here, *cell));
        if let Some(better) = free.min_by_key(cost).filter(|best| cost(best) < cost(&here)) {
            taken.remove(&here);
            taken.insert(better);
            cells[node] = better;
        }
    }
}
