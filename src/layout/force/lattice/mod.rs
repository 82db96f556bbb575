//! Orthogonal edges between nodes that stand in rows and columns. Edges run through free cells and through the channels
//! between them, and each channel grows until its edges have a track each. So they always keep clear.

mod bands;
mod ids;
mod offsets;
mod paths;

use crate::layout::route::frames::{Member, TITLE_INSET, frame_around};
use crate::layout::route::outline::Outline;
use crate::layout::route::parallel::{self, ParallelIndex, larger};
use crate::layout::route::{enclosure, labels, titles};
use crate::layout::{EdgeSpec, Layout, NodeSpec, Problem, Route};
use crate::model::settings::End;
use crate::support::geometry::{Point, Rect, Size, passage};
use bands::{FrameRoom, Lattice};

/// The column and the row of a node. Only their order counts.
pub(super) type Cell = [i64; 2];

/// The size of the node that stands in for a frame at the end of an edge.
const STAND_IN: Size = Size::new(24.0, 24.0);
/// What an edge between a frame and its own member needs besides the padding and its label.
const INNER_EDGE: f64 = 16.0;

/// `place` gives the cells for a problem whose edges all join nodes: the cells of a frame's members must span a block
/// that holds no other node. Rows and columns stand at least `gap` apart.
pub(super) fn lay_out(problem: &Problem, gap: f64, place: impl FnOnce(&Problem) -> Vec<Cell>) -> Layout {
    let plain = with_stand_ins(problem);
    let mut lattice = Lattice::new(&plain, &place(&plain));
    let mut paths = paths::find(&plain, &lattice);
    let indices = parallel::indices(&problem.edges);
    offsets::assign(&plain, &mut lattice, &mut paths);
    let mut rooms = vec![FrameRoom::default(); problem.frames.len()];
    for (edge, parallel) in problem.edges.iter().zip(&indices) {
        if let Some(frame) = looped_frame(edge) {
            rooms[frame].loops = rooms[frame].loops.max(parallel.reach());
        }
        for (end, other) in [(edge.source, edge.target), (edge.target, edge.source)] {
            if let End::Frame(frame) = end
                && holds(problem, end, other)
            {
                let (room, label) = (&mut rooms[frame as usize], parallel.label);
                room.inside = larger(room.inside, Size::new(label.width + INNER_EDGE, label.height + INNER_EDGE));
            }
        }
    }
    let mut layout = lattice.measure(&plain, &rooms, gap);

    let mut lines: Vec<Vec<Point>> = paths.iter().map(|path| path.points(&lattice)).collect();
    if enclosure::is_enclosed(problem) {
        enclose_channels(problem, &mut layout, &mut lines);
    }
    for (((edge, routed), line), &parallel) in problem.edges.iter().zip(&plain.edges).zip(lines).zip(&indices) {
        let points = match looped_frame(edge) {
            Some(frame) => corner_loop(layout.frames[frame].bounds, parallel),
            None => trimmed(line, edge, routed, &plain, &layout),
        };
        layout.edges.push(Route::along(points, None));
    }
    layout.nodes.truncate(problem.nodes.len());
    let frames = layout.frames.iter().zip(&problem.frames);
    let ends: Vec<f64> = frames.map(|(frame, spec)| frame.bounds.right() - spec.border - TITLE_INSET).collect();
    titles::slide(problem, &mut layout, |frame, room| [room.x, ends[frame] - room.width]);
    if enclosure::is_enclosed(problem) {
        // The frame round everything must take them in.
        labels::place(problem, &mut layout, |_| false);
    }
    enclosure::widen(problem, &mut layout);
    layout
}

/// Lets the frame round everything take in the channels that its members' edges use. The edges that end at the
/// frame run on past its stand-in, where nothing else is.
fn enclose_channels(problem: &Problem, layout: &mut Layout, lines: &mut [Vec<Point>]) {
    let (old, frame) = (layout.frames[0].bounds, &problem.frames[0]);
    let inner = problem.edges.iter().zip(&*lines).filter(|(edge, _)| enclosure::ends_at_enclosure(edge) == [false; 2]);
    let outside = inner.flat_map(|(_, line)| line).filter(|&&point| !old.contains(point));
    let Some(strays) = outside.map(|&point| Rect::between(point, point)).reduce(Rect::union) else { return };
    layout.frames[0] = frame_around(frame, Some(old.union(strays)));
    let bounds = layout.frames[0].bounds;
    for (edge, line) in problem.edges.iter().zip(lines) {
        let (tip, before) = match enclosure::ends_at_enclosure(edge) {
            [true, _] => (0, 1),
            [_, true] => (line.len() - 1, line.len() - 2),
            _ => continue,
        };
        line[tip] =
            line[before].towards(line[tip], 1.0 + (bounds.width + bounds.height) / line[before].distance(line[tip]));
    }
}

fn looped_frame(edge: &EdgeSpec) -> Option<usize> {
    match edge.source {
        End::Frame(frame) if edge.source == edge.target => Some(frame as usize),
        _ => None,
    }
}

/// The problem with all edges between nodes. A frame is stood in for by an unseen node inside it or, for an edge
/// to its own member, by one outside it. No frame stays empty.
fn with_stand_ins(problem: &Problem) -> Problem {
    let mut plain = problem.clone();
    let mut stand_ins = vec![[None; 2]; problem.frames.len()];
    let mut stand_in = |frame: u32, outside: bool| {
        *stand_ins[frame as usize][usize::from(outside)].get_or_insert_with(|| {
            let frame = if outside { problem.frames[frame as usize].parent } else { Some(frame) };
            plain.nodes.push(NodeSpec { size: STAND_IN, frame, ..NodeSpec::default() });
            End::Node(plain.nodes.len() as u32 - 1)
        })
    };
    for edge in &mut plain.edges {
        [edge.source, edge.target] =
            [(edge.source, edge.target), (edge.target, edge.source)].map(|(end, other)| match end {
                End::Frame(frame) => stand_in(frame, holds(problem, end, other)),
                End::Node(_) => end,
            });
    }
    let mut filled = vec![false; problem.frames.len()];
    let parents = problem.nodes.iter().map(|node| node.frame).chain(problem.frames.iter().map(|frame| frame.parent));
    parents.flatten().for_each(|frame| filled[frame as usize] = true);
    for frame in (0..filled.len()).filter(|&frame| !filled[frame]) {
        stand_in(frame as u32, false);
    }
    plain
}

fn holds(problem: &Problem, frame: End, member: End) -> bool {
    Member::of(member, problem).lineage(problem).skip(1).any(|outer| outer == Member::of(frame, problem))
}

/// A loop round the lower right corner of a frame, where no other edge runs.
fn corner_loop(frame: Rect, parallel: ParallelIndex) -> Vec<Point> {
    let inside = 4.0 + 5.0 * f64::from(parallel.index + 1) / f64::from(parallel.count);
    let (x, y, reach) = (frame.right(), frame.bottom(), parallel.reach());
    let corners =
        [(x, y - inside), (x + reach, y - inside), (x + reach, y + reach), (x - inside, y + reach), (x - inside, y)];
    corners.map(|(x, y)| Point::new(x, y)).to_vec()
}

/// Cuts a path between the centres of two cells back to the outlines of the edge's ends.
fn trimmed(mut points: Vec<Point>, edge: &EdgeSpec, routed: &EdgeSpec, plain: &Problem, layout: &Layout) -> Vec<Point> {
    let cut_end = |points: &mut Vec<Point>, end: End| {
        let outline = Outline::of(end, plain, layout);
        match end {
            End::Node(_) => cut_at_node(points, outline),
            End::Frame(_) => cut_at_frame(points, outline.bounds),
        }
    };
    // The outer of two nested frames is cut first, since the path may pass the inner one again beyond it.
    let source_first = edge.source != routed.source && holds(plain, edge.source, edge.target);
    if !source_first {
        cut_end(&mut points, edge.target);
    }
    points.reverse();
    cut_end(&mut points, edge.source);
    points.reverse();
    if source_first {
        cut_end(&mut points, edge.target);
    }
    points
}

fn cut_at_node(points: &mut [Point], outline: Outline) {
    let [.., before, last] = points else { return };
    let far_side = match before.y == last.y {
        true => Point::new(if before.x < last.x { outline.bounds.right() } else { outline.bounds.x }, last.y),
        false => Point::new(last.x, if before.y < last.y { outline.bounds.bottom() } else { outline.bounds.y }),
    };
    *last = outline.exit(far_side, *before);
}

/// Ends the path where it first meets the frame's outline, from either side.
fn cut_at_frame(points: &mut Vec<Point>, frame: Rect) {
    let inside = frame.contains(points[0]);
    for index in 1..points.len() {
        let (from, to) = (points[index - 1], points[index]);
        let Some((enters, leaves)) = passage(from, to, frame) else { continue };
        if !inside || leaves < 1.0 {
            points.truncate(index);
            points.push(from.towards(to, if inside { leaves } else { enters }));
            return;
        }
    }
}
