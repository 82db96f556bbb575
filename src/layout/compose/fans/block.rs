//! The inside of a block: columns of leaves, each beside an upright trunk from which a twig leads to every leaf.
//!
//! Text is wider than high, so the columns stand upright in every orientation:
//!
//! ```text
//!  upright: a block for each pair     sideways: one block      two hubs: one block
//!         |                              +-[a]  +-[e]           +-----------+      |
//!    [a]--+--[c]                         +-[b]  +-[f]           +-[a]-+-[c]-+-[e]--+
//!    [b]--+--[d]                       --+------+               +-[b]-+-[d]-+-[f]--+
//!                                        +-[c]  +-[g]                 +------------+
//! ```

use super::column::{Column, FORK, MARGIN, Spacing, column_count, columns};
use super::find::{Leaf, Twig};
use crate::layout::Compass;
use crate::support::geometry::{Point, Rect, Size};

/// Width over height of a wrapped fan. With the hub and the way from it, either comes near a page.
const UPRIGHT_SHAPE: f64 = 2.4;
const SIDEWAYS_SHAPE: f64 = 1.1;

/// The place of one leaf, from the top-left corner of its block.
pub(super) struct Seat {
    pub leaf: Leaf,
    pub bounds: Rect,
    /// For each hub.
    pub forks: Vec<Fork>,
}

/// Where a twig leaves its trunk.
#[derive(Clone, Copy)]
pub(super) struct Fork {
    pub trunk_x: f64,
    /// How far before the height of its leaf the twig may branch off, and so slant.
    pub rise: f64,
    pub label: Option<Rect>,
}

/// The lines by which one hub's edges reach their trunks.
#[derive(Clone, Copy)]
pub(super) struct Inlet {
    /// The trunk that a line from above or below runs into.
    pub trunk_x: f64,
    /// The level line that feeds the trunks, and that a line from the side runs into.
    pub stem_y: f64,
}

pub(super) struct Block {
    pub size: Size,
    pub seats: Vec<Seat>,
    /// For each hub.
    pub inlets: Vec<Inlet>,
}

impl Block {
    /// Where the line from a hub meets the outline, if the hub is to that side.
    pub fn entry(&self, hub: usize, side: Compass) -> Point {
        let Inlet { trunk_x, stem_y } = self.inlets[hub];
        match side {
            Compass::North => Point::new(trunk_x, 0.0),
            Compass::South => Point::new(trunk_x, self.size.height),
            Compass::East => Point::new(self.size.width, stem_y),
            _ => Point::new(0.0, stem_y),
        }
    }

    /// The corners of the way from that entry to a leaf's twig; the last is the fork.
    pub fn corners(&self, hub: usize, side: Compass, seat: &Seat) -> Vec<Point> {
        let (inlet, x) = (self.inlets[hub], seat.forks[hub].trunk_x);
        let (turn_off, fork) = (Point::new(x, inlet.stem_y), Point::new(x, seat.bounds.center().y));
        let entry_y = if x == inlet.trunk_x { self.entry(hub, side).y } else { inlet.stem_y };
        // The corner at the stem must stay the same for all the edges of a trunk.
        let passes_stem = inlet.stem_y > 0.0 && (entry_y - inlet.stem_y) * (fork.y - inlet.stem_y) <= 0.0;
        let (start, kept) = if passes_stem { (inlet.stem_y, 2.0 * FORK) } else { (entry_y, MARGIN) };
        let rise = seat.forks[hub].rise.min(((fork.y - start).abs() - kept).max(0.0));
        let fork = Point::new(x, fork.y + rise.copysign(start - fork.y));
        match side {
            Compass::West | Compass::East => vec![turn_off, fork],
            _ if x == inlet.trunk_x => vec![fork],
            _ => vec![Point::new(inlet.trunk_x, inlet.stem_y), turn_off, fork],
        }
    }

    /// Exchanges left and right.
    pub fn mirror(&mut self) {
        let width = self.size.width;
        let mirrored = |rect: Rect| Rect::new(width - rect.right(), rect.y, rect.width, rect.height);
        for seat in &mut self.seats {
            seat.bounds = mirrored(seat.bounds);
            for fork in &mut seat.forks {
                *fork = Fork { trunk_x: width - fork.trunk_x, label: fork.label.map(mirrored), ..*fork };
            }
        }
        self.inlets.iter_mut().for_each(|inlet| inlet.trunk_x = width - inlet.trunk_x);
    }
}

/// The seats of a column whose leaves line up towards one trunk. `top` lies on that trunk, and `side` is -1 for a
/// column to its left and 1 for one to its right.
fn beside_trunk(column: Column, top: Point, side: f64) -> impl Iterator<Item = Seat> {
    column.twig_heights(top.y).map(move |(leaf, y)| {
        let bounds = Rect::around(Point::new(top.x + side * (column.twig + leaf.size.width / 2.0), y), leaf.size);
        let label = leaf.twigs[0].label.map(|size| column.spacing.label_at(Point::new(top.x, y), side, size));
        Seat { leaf: leaf.clone(), bounds, forks: vec![Fork { trunk_x: top.x, rise: column.rise(leaf), label }] }
    })
}

/// Blocks of one height, each with two columns round its trunk.
pub(super) fn upright(leaves: &[Leaf], spacing: Spacing) -> Vec<Block> {
    let pairs = (column_count(leaves, spacing, UPRIGHT_SHAPE) / 2.0).round().max(1.0) as usize;
    let columns = columns(leaves, 2 * pairs, spacing);
    let height = columns.iter().map(Column::height).fold(0.0, f64::max) + spacing.stagger() + 2.0 * MARGIN;
    let block = |pair: &[Column]| {
        let trunk_x = MARGIN + pair[0].width();
        let sides = pair.iter().zip([(-1.0, MARGIN), (1.0, MARGIN + spacing.stagger())]);
        let seats = sides.flat_map(|(&column, (side, top))| beside_trunk(column, Point::new(trunk_x, top), side));
        let size = Size::new(trunk_x + pair.get(1).map_or(0.0, Column::width) + MARGIN, height);
        Block { size, seats: seats.collect(), inlets: vec![Inlet { trunk_x, stem_y: 0.0 }] }
    };
    columns.chunks(2).map(block).collect()
}

/// One block, for a hub to its left. The stem passes between the upper and the lower half of each column.
pub(super) fn sideways(leaves: &[Leaf], spacing: Spacing) -> Block {
    let count = column_count(leaves, spacing, SIDEWAYS_SHAPE).round().max(2.0) as usize;
    let halves = columns(leaves, 2 * count, spacing);
    let tallest = |half: usize| halves.iter().skip(half).step_by(2).map(Column::height).fold(0.0, f64::max);
    let aisle = spacing.aisle();
    let inlet = Inlet { trunk_x: MARGIN + FORK, stem_y: MARGIN + tallest(0) + aisle };
    let (mut seats, mut trunk_x) = (Vec::new(), inlet.trunk_x);
    for pair in halves.chunks(2) {
        let twig = pair.iter().map(|half| half.twig).fold(0.0, f64::max);
        let pair: Vec<_> = pair.iter().map(|half| Column { twig, ..*half }).collect();
        for (&half, top) in pair.iter().zip([inlet.stem_y - aisle - pair[0].height(), inlet.stem_y + aisle]) {
            seats.extend(beside_trunk(half, Point::new(trunk_x, top), 1.0));
        }
        trunk_x += pair.iter().map(Column::width).fold(0.0, f64::max) + 2.0 * aisle;
    }
    let size = Size::new(trunk_x - 2.0 * aisle + MARGIN, inlet.stem_y + aisle + tallest(1) + MARGIN);
    Block { size, seats, inlets: vec![inlet] }
}

/// One block in which the trunks of two hubs alternate. The first hub's hang from a stem above the columns, and the
/// second's stand on one below, so nothing crosses. With an odd number of columns, each hub has an outermost trunk.
pub(super) fn between_hubs(leaves: &[Leaf], spacing: Spacing, is_sideways: bool) -> Block {
    let wanted = column_count(leaves, spacing, if is_sideways { SIDEWAYS_SHAPE } else { UPRIGHT_SHAPE });
    let mut count = 2 * (wanted / 2.0) as usize + 1;
    let columns = loop {
        match columns(leaves, count, spacing) {
            columns if columns.len() % 2 == 1 => break columns,
            // Very unlike leaves may fill fewer columns than were asked for.
            _ => count -= 2,
        }
    };
    let rim = MARGIN + FORK;
    let (mut seats, mut left, top) = (Vec::new(), rim, rim + spacing.aisle());
    for (index, column) in columns.iter().enumerate() {
        let right = left + column.width() + column.twig;
        let (trunks, stagger) = if index % 2 == 0 { ([left, right], 0.0) } else { ([right, left], spacing.stagger()) };
        for (leaf, y) in column.twig_heights(top + stagger) {
            let fork = |(twig, trunk_x): (&Twig, f64)| {
                let side = if trunk_x == left { 1.0 } else { -1.0 };
                let label = twig.label.map(|size| spacing.label_at(Point::new(trunk_x, y), side, size));
                Fork { trunk_x, rise: column.rise(leaf), label }
            };
            let bounds = Rect::around(Point::new((left + right) / 2.0, y), leaf.size);
            seats.push(Seat { leaf: leaf.clone(), bounds, forks: leaf.twigs.iter().zip(trunks).map(fork).collect() });
        }
        left = right;
    }
    let bottom = top + columns.iter().map(Column::height).fold(0.0, f64::max) + spacing.stagger() + spacing.aisle();
    let inlets = vec![Inlet { trunk_x: rim, stem_y: rim }, Inlet { trunk_x: left, stem_y: bottom }];
    Block { size: Size::new(left + rim, bottom + rim), seats, inlets }
}
