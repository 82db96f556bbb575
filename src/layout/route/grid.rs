//! A hashed grid that finds the rectangles near a rectangle or a line, and the places where a rectangle may stand.

use crate::layout::options::Options;
use crate::support::geometry::{Point, Rect, Size};
use crate::support::index::{IdVec, index_type};
use crate::support::random::Random;

/// Rectangles that overlap by less only touch.
pub(in crate::layout) const NOISE: f64 = 1e-3;

index_type!(EntryId);

struct Entry {
    item: u32,
    /// In the same bucket.
    next: Option<EntryId>,
}

/// Queries may name an item more than once, and may name items that are not near.
pub(in crate::layout) struct Grid {
    cell: f64,
    /// The first entry of each bucket.
    buckets: Vec<Option<EntryId>>,
    entries: IdVec<EntryId, Entry>,
}

impl Grid {
    /// A grid for items of these sizes. `span` is what the longest lines asked about run across.
    pub fn new(sizes: impl Iterator<Item = Size>, span: Size) -> Self {
        let (mut count, mut area, mut girth) = (0, span.width * span.height / 4.0, span.width + span.height);
        for size in sizes {
            count += 1;
            area += size.width * size.height;
            girth += size.width + size.height;
        }
        let share = 1.0 / count.max(1) as f64;
        let cell = (area * share).sqrt().max(girth * share * 0.75).max(8.0);
        Self { cell, buckets: vec![None; (4 * count + 4usize).next_power_of_two()], entries: IdVec::default() }
    }

    /// The side of a cell. A query along a line takes a step for each such length.
    pub fn cell(&self) -> f64 {
        self.cell
    }

    pub fn insert(&mut self, item: usize, bounds: Rect) {
        for column in self.cells(bounds.x, bounds.right()) {
            self.insert_in_column(item, column, bounds.y, bounds.bottom());
        }
    }

    pub fn insert_line(&mut self, item: usize, [a, b]: [Point; 2]) {
        for (column, top, bottom) in self.columns_along(a, b) {
            self.insert_in_column(item, column, top, bottom);
        }
    }

    fn insert_in_column(&mut self, item: usize, column: i64, top: f64, bottom: f64) {
        for row in self.cells(top, bottom) {
            let bucket = self.bucket(column, row);
            self.buckets[bucket] = Some(self.entries.push(Entry { item: item as u32, next: self.buckets[bucket] }));
        }
    }

    pub fn near(&self, bounds: Rect) -> impl Iterator<Item = usize> {
        self.cells(bounds.x, bounds.right()).flat_map(move |column| self.in_column(column, bounds.y, bounds.bottom()))
    }

    pub fn along(&self, a: Point, b: Point) -> impl Iterator<Item = usize> {
        self.columns_along(a, b).flat_map(move |(column, top, bottom)| self.in_column(column, top, bottom))
    }

    /// Each column that a line passes, with the heights between which it does.
    fn columns_along(&self, a: Point, b: Point) -> impl Iterator<Item = (i64, f64, f64)> + use<> {
        let (left, right) = if a.x <= b.x { (a, b) } else { (b, a) };
        let (slope, cell) = ((right.y - left.y) / (right.x - left.x), self.cell);
        self.cells(left.x, right.x).map(move |column| {
            let (start, end) = (column as f64 * cell, (column + 1) as f64 * cell);
            let enters = if start <= left.x { left.y } else { left.y + (start - left.x) * slope };
            let leaves = if end >= right.x { right.y } else { left.y + (end - left.x) * slope };
            (column, enters.min(leaves), enters.max(leaves))
        })
    }

    fn in_column(&self, column: i64, top: f64, bottom: f64) -> impl Iterator<Item = usize> {
        self.cells(top, bottom).flat_map(move |row| {
            let entries =
                std::iter::successors(self.buckets[self.bucket(column, row)], |&entry| self.entries[entry].next);
            entries.map(|entry| self.entries[entry].item as usize)
        })
    }

    fn cells(&self, from: f64, to: f64) -> std::ops::Range<i64> {
        (from / self.cell).floor() as i64..(to / self.cell).floor() as i64 + 1
    }

    fn bucket(&self, column: i64, row: i64) -> usize {
        let mixed = (column as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32;
        mixed.wrapping_add(row as u64) as usize & (self.buckets.len() - 1)
    }
}

/// Whether the rectangles share more than rounding noise.
pub(in crate::layout) fn overlap(a: Rect, b: Rect) -> bool {
    a.x + NOISE < b.right() && b.x + NOISE < a.right() && a.y + NOISE < b.bottom() && b.y + NOISE < a.bottom()
}

/// Points round `center`, ever further out; it starts with the centre and never ends.
/// Each `variant` has points of its own, so that many searches from one place do not try the same ones.
pub(in crate::layout) fn spiral(center: Point, variant: usize) -> impl Iterator<Item = Point> {
    let mut random = Random::new(variant as u64);
    let first = Point::new(3.0 + 3.0 * random.fraction(), 6.0 * random.fraction() - 3.0);
    // A turn by the golden angle, with a little growth.
    let turn = |p: &Point| Some(Point::new(-0.7521 * p.x - 0.689 * p.y, 0.689 * p.x - 0.7521 * p.y));
    let offsets = std::iter::successors(Some(first), turn);
    std::iter::once(center).chain(offsets.map(move |offset| center.shifted(offset)))
}

/// The distance between the places where a centre may stand; 0 is anywhere.
#[derive(Clone, Copy)]
pub(in crate::layout) struct Raster(pub Size);

impl Raster {
    pub fn of(options: &Options) -> Self {
        let step = |raster: u32| if raster > 1 { f64::from(raster) } else { 0.0 };
        Self(Size::new(step(options.node_raster), step(options.layer_raster)))
    }

    pub fn snap(self, point: Point) -> Point {
        let snap = |value: f64, step: f64| if step > 0.0 { (value / step).round() * step } else { value };
        Point::new(snap(point.x, self.0.width), snap(point.y, self.0.height))
    }

    /// The nearest raster point that is neither left of nor above `point`.
    pub fn snap_up(self, point: Point) -> Point {
        self.snap(Point::new(point.x + self.0.width * 0.499_999, point.y + self.0.height * 0.499_999))
    }
}
