//! Rough coordinates for an order, by which the search knows how far an edge travels.
//!
//! Each layer in turn goes as near to the means of its neighbours as its widths allow. That is isotonic regression,
//! solved by pooling adjacent violators (Ayer, Brunk, Ewing, Reid and Silverman, 1955).

use super::channel::{Channel, Side};
use super::tariff::Tariff;
use crate::layout::layered::graph::ItemId;

/// The tables hold an x in this many bits, as a column of a grid.
pub(super) const COLUMN_BITS: u32 = 12;
pub(super) const LAST_COLUMN: u32 = (1 << COLUMN_BITS) - 1;
const MIDDLE: f32 = (LAST_COLUMN / 2) as f32;
/// The grid is this many times as wide as the widest layer, since layers do not stand exactly above each other.
const GRID_OVER_LAYER: f32 = 3.0;
/// Draws every item to the middle, with this share of an edge's pull, so that a tall graph stays on the grid.
const CENTERING: f32 = 1.0 / 64.0;

/// The columns that are free in a gap; one, if there is no room.
#[derive(Clone, Copy)]
pub(super) struct Room {
    pub left: u32,
    pub right: u32,
}

#[derive(Clone, Default)]
pub(super) struct Row {
    /// The middle of each item, in columns.
    pub xs: Vec<f32>,
    /// One for each gap.
    pub rooms: Vec<Room>,
    pub vertices: u32,
    /// In ticks: the items side by side, the tallest of them and the one after it.
    pub width: f32,
    pub tallest: f32,
    pub second_tallest: f32,
}

/// Neighbours in a layer that touch, and so move as one.
#[derive(Clone, Copy)]
struct Pool {
    moment: f32,
    mass: f32,
    /// The position after its last item.
    end: usize,
}

#[derive(Clone, Default)]
pub(super) struct Sketch {
    pub rows: Vec<Row>,
    /// A column is `1 << zoom` ticks wide.
    pub zoom: u32,
    pools: Vec<Pool>,
    packed: Vec<f32>,
}

#[inline]
pub(super) fn column(x: f32) -> u32 {
    /// From here on a float counts in ones, so its low bits are the rounded number. It spares the checks of a cast.
    const WHOLE: f32 = (1 << (f32::MANTISSA_DIGITS - 1)) as f32;
    (x.clamp(0.0, LAST_COLUMN as f32) + WHOLE).to_bits() & LAST_COLUMN
}

impl Sketch {
    pub fn columns_per_tick(&self) -> f32 {
        1.0 / (1u32 << self.zoom) as f32
    }

    /// Starts over, with every layer packed round the middle.
    pub fn draw(&mut self, tariff: &Tariff, layers: &[Vec<ItemId>], channels: &[Channel]) {
        let width = |layer: &Vec<ItemId>| 2.0 * layer.iter().map(|&item| tariff.extents[item].half_width).sum::<f32>();
        let widest = layers.iter().map(width).fold(0.0, f32::max);
        self.zoom = ((widest * GRID_OVER_LAYER) as u32 >> COLUMN_BITS).checked_ilog2().map_or(0, |bits| bits + 1);
        self.rows.resize_with(layers.len(), Row::default);
        for (index, layer) in layers.iter().enumerate() {
            self.settle(tariff, layer, index, [index.checked_sub(1).map(|above| &channels[above].lower), None]);
        }
        self.relax(tariff, layers, channels);
    }

    /// One sweep up and one down.
    pub fn relax(&mut self, tariff: &Tariff, layers: &[Vec<ItemId>], channels: &[Channel]) {
        for index in (0..layers.len()).rev().chain(1..layers.len()) {
            let above = index.checked_sub(1).map(|above| &channels[above].lower);
            self.settle(tariff, &layers[index], index, [above, channels.get(index).map(|below| &below.upper)]);
        }
        layers.iter().enumerate().for_each(|(index, layer)| self.measure(tariff, layer, index));
    }

    /// `sides` are those of the channels above and below that pull on the layer.
    fn settle(&mut self, tariff: &Tariff, layer: &[ItemId], index: usize, sides: [Option<&Side>; 2]) {
        let (scale, mut edge) = (self.columns_per_tick(), 0.0);
        self.pools.clear();
        self.packed.clear();
        let pulling = [(sides[0], index.wrapping_sub(1)), (sides[1], index + 1)];
        let pulling = pulling.map(|(side, other)| side.map(|side| (side, &self.rows[other].xs[..])));
        for (position, &item) in layer.iter().enumerate() {
            let half = tariff.extents[item].half_width * scale;
            self.packed.push(edge + half);
            let (mut moment, mut mass) = (MIDDLE * CENTERING, CENTERING);
            for (side, xs) in pulling.iter().flatten() {
                for strand in side.strands_at(position) {
                    (moment, mass) = (moment + xs[strand.far as usize], mass + 1.0);
                }
            }
            // A pool's mean is where it would like the layer to start.
            let mut pool = Pool { moment: moment - mass * (edge + half), mass, end: position + 1 };
            while let Some(left) = self.pools.pop_if(|left| left.moment * pool.mass > pool.moment * left.mass) {
                pool = Pool { moment: pool.moment + left.moment, mass: pool.mass + left.mass, ..pool };
            }
            self.pools.push(pool);
            edge += 2.0 * half;
        }
        let xs = &mut self.rows[index].xs;
        xs.clear();
        for pool in &self.pools {
            let start = pool.moment / pool.mass;
            xs.extend(self.packed[xs.len()..pool.end].iter().map(|packed| start + packed));
        }
    }

    /// Brings the rest of a row up to date with its `xs`.
    pub fn measure(&mut self, tariff: &Tariff, layer: &[ItemId], index: usize) {
        let scale = self.columns_per_tick();
        let row = &mut self.rows[index];
        let room = |left: f32, right: f32| {
            let middle = (left + right) / 2.0;
            let (left, right) =
                (if left < middle { left } else { middle }, if right > middle { right } else { middle });
            Room { left: column(left), right: column(right) }
        };
        let (mut left, mut half_width, mut vertices, mut tallest, mut second_tallest) = (0.0, 0.0, 0, 0.0f32, 0.0f32);
        row.rooms.clear();
        row.rooms.extend(layer.iter().zip(&row.xs).map(|(&item, &x)| {
            let extent = tariff.extents[item];
            half_width += extent.half_width;
            if extent.height > 0.0 {
                vertices += 1;
                second_tallest = second_tallest.max(tallest.min(extent.height));
                tallest = tallest.max(extent.height);
            }
            room(std::mem::replace(&mut left, x + extent.half_width * scale), x - extent.half_width * scale)
        }));
        (row.vertices, row.width, row.tallest, row.second_tallest) =
            (vertices, 2.0 * half_width, tallest, second_tallest);
        row.rooms.push(room(left, LAST_COLUMN as f32));
    }
}
