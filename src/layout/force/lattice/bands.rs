//! Rows and columns, the channels between them, and the width of each.

use super::ids::{AXES, Axis, Line, NodeId};
use crate::layout::route::frames::{FRAME_PADDING, TITLE_INSET};
use crate::layout::route::grid::Raster;
use crate::layout::{Layout, PlacedFrame, PlacedNode, Problem};
use crate::support::geometry::{Point, Rect, Size};
use crate::support::index::{Id, IdVec};

/// The ports of a node without extent still need this much room.
const NARROWEST_CELL: f64 = 6.0;

#[derive(Clone, Copy, Default)]
pub(super) struct Band {
    /// The room for the nodes of a cell line, or for the tracks of a channel.
    pub width: f64,
    /// In a channel, the room for the frames that end before the tracks and for those that start after them.
    ending_frames: f64,
    starting_frames: f64,
    pub middle: f64,
}

/// What a frame keeps free for the edges that end at it.
#[derive(Clone, Copy, Default)]
pub(super) struct FrameRoom {
    pub inside: Size,
    /// Outside, to the right and below.
    pub loops: f64,
}

pub(super) struct Lattice {
    /// The lines that each node stands on.
    pub cells: IdVec<NodeId, [Line; 2]>,
    /// For each node, axis and direction (falling, rising): the next node on its line.
    pub neighbours: IdVec<NodeId, [[Option<NodeId>; 2]; 2]>,
    pub bands: [IdVec<Line, Band>; 2],
}

impl Lattice {
    /// Only the order of the `places` counts.
    pub fn new(problem: &Problem, places: &[[i64; 2]]) -> Self {
        let mut cells = IdVec::<NodeId, _>::filled([Line::default(); 2], places.len());
        let mut neighbours = cells.map(|_| [[None; 2]; 2]);
        let mut order: Vec<NodeId> = cells.ids().collect();
        let place = |node: NodeId| places[node.index()];
        let bands = AXES.map(|axis| {
            order.sort_unstable_by_key(|&node| (place(node)[axis], place(node)[axis.other()]));
            let mut bands = IdVec::<Line, Band>::filled(Band::default(), 1);
            for nodes in order.chunk_by(|&a, &b| place(a)[axis] == place(b)[axis]) {
                let widths = nodes.iter().map(|node| axis.of(problem.nodes[node.index()].room()));
                let line = bands.push(Band { width: widths.fold(NARROWEST_CELL, f64::max), ..Band::default() });
                bands.push(Band::default());
                nodes.iter().for_each(|&node| cells[node][axis] = line);
                for pair in nodes.windows(2) {
                    neighbours[pair[0]][axis.other()][1] = Some(pair[1]);
                    neighbours[pair[1]][axis.other()][0] = Some(pair[0]);
                }
            }
            bands
        });
        Self { cells, neighbours, bands }
    }

    /// The furthest channel that a straight line from the node reaches.
    pub fn reach(&self, node: NodeId, axis: Axis, rising: bool) -> Line {
        match self.neighbours[node][axis][usize::from(rising)] {
            Some(next) => self.cells[next][axis].next(!rising),
            None => Line::new(if rising { self.bands[axis].len() - 1 } else { 0 }),
        }
    }

    /// Gives every line its place. No channel is narrower than `least`.
    pub fn measure(&mut self, problem: &Problem, rooms: &[FrameRoom], least: f64) -> Layout {
        let sides = AXES.map(|axis| self.frame_sides(problem, axis, rooms));
        let options = &problem.options;
        for (axis, bands) in AXES.into_iter().zip(&mut self.bands) {
            let mut next = 0.0;
            for (line, band) in bands.ids().zip(bands.iter_mut()) {
                let width = if line.is_channel() { band.width.max(least) } else { band.width };
                band.middle = next + band.ending_frames + width / 2.0;
                if !line.is_channel() {
                    let snapped = Raster::of(options).snap_up(Point::new(band.middle, band.middle));
                    band.middle = axis.of_point(snapped);
                }
                next = band.middle + width / 2.0 + band.starting_frames;
            }
        }

        let center = |[x, y]: [Line; 2]| Point::new(self.bands[Axis::X][x].middle, self.bands[Axis::Y][y].middle);
        let nodes = problem.nodes.iter().zip(&self.cells);
        let nodes = nodes.map(|(node, &cell)| PlacedNode::new(Rect::around(center(cell), node.size), None));
        let frames = problem.frames.iter().enumerate().map(|(index, frame)| {
            let [[left, right], [top, bottom]] = AXES.map(|axis| {
                let [near, far] = sides[axis][index];
                [(near, -1.0), (far, 1.0)].map(|(Side { line, margin }, outwards)| {
                    let band = self.bands[axis][line];
                    band.middle + (band.width / 2.0 + margin) * outwards
                })
            });
            let bounds = Rect::between(Point::new(left, top), Point::new(right, bottom));
            let inset = frame.border + TITLE_INSET;
            let title = frame.title.map(|size| Rect::new(bounds.x + inset, bounds.y + inset, size.width, size.height));
            PlacedFrame { bounds, title }
        });
        Layout { nodes: nodes.collect(), frames: frames.collect(), ..Layout::default() }
    }

    /// The near and far side of each frame. Makes room for them in the channels.
    fn frame_sides(&mut self, problem: &Problem, axis: Axis, rooms: &[FrameRoom]) -> Vec<[Side; 2]> {
        let inside_out = [self.bands[axis].len(), 0].map(|line| Side { line: Line::new(line), margin: 0.0 });
        let mut sides = vec![inside_out; problem.frames.len()];
        let include = |[near, far]: &mut [Side; 2], inner: [Side; 2]| {
            if inner[0].line < near.line || inner[0].line == near.line && inner[0].margin > near.margin {
                *near = inner[0];
            }
            if inner[1].line > far.line || inner[1].line == far.line && inner[1].margin > far.margin {
                *far = inner[1];
            }
        };
        for (node, cell) in problem.nodes.iter().zip(&self.cells) {
            if let Some(frame) = node.frame {
                include(&mut sides[frame as usize], [Side { line: cell[axis], margin: 0.0 }; 2]);
            }
        }
        let bands = &mut self.bands[axis];
        for (index, frame) in problem.frames.iter().enumerate().rev() {
            let [mut near, mut far] = sides[index];
            let padding = FRAME_PADDING + frame.border + axis.of(rooms[index].inside);
            near.margin += padding;
            far.margin += padding;
            match frame.title {
                Some(title) if axis == Axis::Y => near.margin += title.height + TITLE_INSET,
                Some(title) => {
                    let inner: f64 =
                        bands.as_slice()[near.line.index()..=far.line.index()].iter().map(|band| band.width).sum();
                    let lacking = title.width + 2.0 * (frame.border + TITLE_INSET) - inner - near.margin - far.margin;
                    near.margin += lacking.max(0.0) / 2.0;
                    far.margin += lacking.max(0.0) / 2.0;
                }
                None => {}
            }
            sides[index] = [near, far];
            far.margin += rooms[index].loops;
            let (before, after) = (near.line.next(false), far.line.next(true));
            bands[before].starting_frames = bands[before].starting_frames.max(near.margin);
            bands[after].ending_frames = bands[after].ending_frames.max(far.margin);
            if let Some(parent) = frame.parent {
                include(&mut sides[parent as usize], [near, far]);
            }
        }
        sides
    }
}

/// One side of a frame: its outermost cell line, and how far outside that the outline lies.
#[derive(Clone, Copy)]
struct Side {
    line: Line,
    margin: f64,
}
