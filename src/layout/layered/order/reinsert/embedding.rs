//! The order that the search changes, with all that a move reads of it: channels, places and rough coordinates.

use std::ops::Range;

use super::channel::{Channel, Strand, Swap};
use super::sketch::{Sketch, column};
use super::tariff::{self, PER_WEIGHT, Tariff};
use crate::layout::layered::graph::{
    DagEdgeId, EDGE_WEIGHT, EdgeEnd, ItemId, Layers, Segment, SegmentFinder, VertexId,
};
use crate::layout::layered::order::rules::Rules;
use crate::support::index::IdVec;

/// Renewing a channel takes this many times the steps of carrying a table through it.
const RENEWAL_STEPS: usize = 4;
/// A segment may go sideways by this share of the usual distance between layers before it is noticeably longer.
const FREE_SLANT: f32 = 0.3;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Place {
    pub layer: usize,
    pub position: usize,
}

/// What a segment pays for going sideways, in the unit of the tables.
#[derive(Clone, Copy)]
pub(super) struct Travel {
    /// The columns that are free of charge.
    pub slack: u32,
    pub per_column: u32,
}

impl Travel {
    #[inline]
    pub fn between(self, from: u32, to: u32) -> u32 {
        from.abs_diff(to).saturating_sub(self.slack) * self.per_column
    }
}

pub(super) struct Embedding<'a> {
    pub rules: Rules<'a>,
    pub tariff: &'a Tariff,
    pub layers: Layers,
    /// The channel under each layer but the last.
    pub channels: Vec<Channel>,
    pub sketch: Sketch,
    pub travel: Travel,
    /// The width of the widest layer when the sketch was last relaxed, in ticks.
    pub widest: f32,
    pub places: IdVec<VertexId, Place>,
    /// For each rank from `first_rank` on, the layer that holds most of its vertices, as of the last sketch.
    homes: Vec<usize>,
    first_rank: u32,
    /// For each item that is a line, the weight of the lines that it crosses.
    crossed: IdVec<ItemId, u32>,
    /// The weighted crossings.
    pub cost: u64,
    /// The work done so far.
    pub steps: usize,
    finder: SegmentFinder<'a>,
    segments: Vec<Segment>,
}

impl<'a> Embedding<'a> {
    pub fn new(rules: Rules<'a>, tariff: &'a Tariff) -> Self {
        Self {
            rules,
            tariff,
            layers: Vec::new(),
            channels: Vec::new(),
            sketch: Sketch::default(),
            travel: Travel { slack: 0, per_column: 0 },
            widest: 0.0,
            places: IdVec::filled(Place::default(), rules.dag.vertex_count()),
            homes: Vec::new(),
            first_rank: 0,
            crossed: IdVec::filled(0, rules.dag.item_count()),
            cost: 0,
            steps: 0,
            finder: SegmentFinder::new(rules.dag),
            segments: Vec::new(),
        }
    }

    /// Starts over with other layers, and keeps the memory.
    pub fn load(&mut self, layers: Layers) {
        self.channels.resize_with(layers.len().saturating_sub(1), Channel::default);
        self.channels.iter_mut().for_each(|channel| channel.swaps.clear());
        self.crossed.iter_mut().for_each(|crossed| *crossed = 0);
        (self.cost, self.layers) = (0, layers);
        (0..self.layers.len()).for_each(|layer| self.renew_places(layer));
        (0..self.channels.len()).for_each(|channel| self.renew_channel(channel));
        self.sketch.draw(self.tariff, &self.layers, &self.channels);
        self.note_sketch();
    }

    /// Lets the sketch follow the moves since it was last drawn.
    pub fn relax(&mut self) {
        self.sketch.relax(self.tariff, &self.layers, &self.channels);
        self.note_sketch();
    }

    /// Each vertex of the embedding, with its layer.
    fn vertices(&self) -> impl Iterator<Item = (VertexId, usize)> + Clone {
        let dag = self.rules.dag;
        let layers = self.layers.iter().enumerate();
        layers.flat_map(move |(index, layer)| layer.iter().filter_map(move |&item| Some((dag.vertex_of(item)?, index))))
    }

    fn find_homes(&mut self) {
        let mut members: Vec<(u32, usize)> =
            self.vertices().map(|(vertex, layer)| (self.tariff.ranks[vertex], layer)).collect();
        members.sort_unstable();
        self.first_rank = members.first().map_or(0, |first| first.0);
        self.homes.clear();
        for rank in members.chunk_by(|a, b| a.0 == b.0) {
            let most = rank.chunk_by(|a, b| a.1 == b.1).max_by_key(|together| together.len()).unwrap_or(rank);
            self.homes.resize((rank[0].0 - self.first_rank) as usize + 1, most[0].1);
        }
    }

    /// What a vertex pays on a layer if that is not the home of its rank.
    pub fn straying(&self, vertex: VertexId, layer: usize) -> i64 {
        let home = self.homes[(self.tariff.ranks[vertex] - self.first_rank) as usize];
        if home == layer { 0 } else { self.tariff.straying[vertex] }
    }

    fn note_sketch(&mut self) {
        self.find_homes();
        self.widest = self.sketch.rows.iter().map(|row| row.width).fold(0.0, f32::max);
        self.travel = Travel {
            slack: (self.tariff.pitch * FREE_SLANT * self.sketch.columns_per_tick()) as u32,
            per_column: u32::from(self.tariff.prices_travel) << self.sketch.zoom,
        };
    }

    /// Those of the layers to which a vertex may go by itself.
    pub fn within_reach(&self, vertex: VertexId, layers: Range<usize>) -> Range<usize> {
        let home = self.places[vertex].layer;
        if self.tariff.keeps_layer[vertex] { layers.start.max(home)..layers.end.min(home + 1) } else { layers }
    }

    /// The work of carrying a table through these channels.
    pub fn size(&self, channels: Range<usize>) -> usize {
        self.channels[channels].iter().map(Channel::steps).sum()
    }

    /// Whether there are more crossings than segments.
    pub fn is_dense(&self) -> bool {
        self.channels.iter().map(|channel| channel.swaps.len()).sum::<usize>()
            > self.channels.iter().map(|channel| channel.upper.strands.len()).sum()
    }

    fn edges_of(&self, vertex: VertexId) -> impl Iterator<Item = DagEdgeId> {
        self.rules.dag.entering.of(vertex).iter().chain(self.rules.dag.leaving.of(vertex)).copied()
    }

    /// The weighted crossings of a vertex's edges.
    pub fn cost_of(&self, vertex: VertexId) -> i64 {
        let lines = self.edges_of(vertex).map(|edge| self.rules.dag.dummy(edge));
        lines.map(|line| i64::from(self.crossed[line]) * i64::from(self.tariff.weights[line])).sum()
    }

    #[inline]
    pub fn column_at(&self, Place { layer, position }: Place) -> u32 {
        column(self.sketch.rows[layer].xs[position])
    }

    /// Notes for each line of a vertex what its crossings and its travel cost, for each unit of its weight.
    pub fn price_lines(&self, vertex: VertexId, prices: &mut IdVec<ItemId, u32>) {
        let home = self.places[vertex];
        for down in [false, true] {
            let side = |layer: usize| {
                if down {
                    Some(&self.channels.get(layer)?.upper)
                } else {
                    Some(&self.channels[layer.checked_sub(1)?].lower)
                }
            };
            for first in side(home.layer).map_or(&[][..], |side| side.strands_at(home.position)) {
                let (mut layer, mut from, mut strand, mut travel) = (home.layer, self.column_at(home), Some(first), 0);
                while let Some(&Strand { line, far }) = strand {
                    layer = if down { layer + 1 } else { layer - 1 };
                    let to = self.column_at(Place { layer, position: far as usize });
                    (travel, from) = (self.travel.between(from, to).saturating_add(travel), to);
                    let goes_on = self.layers[layer][far as usize] == line;
                    strand = side(layer).filter(|_| goes_on).and_then(|side| side.strands_at(far as usize).first());
                }
                prices[first.line] = self.crossed[first.line].saturating_mul(PER_WEIGHT as u32).saturating_add(travel);
            }
        }
    }

    /// The layers from a vertex's highest neighbour to its lowest.
    pub fn span_of(&self, vertex: VertexId) -> usize {
        let (mut first, mut last) = (self.places[vertex].layer, self.places[vertex].layer);
        for edge in self.edges_of(vertex).map(|edge| &self.rules.dag.edges[edge]) {
            (first, last) = (first.min(self.places[edge.upper].layer), last.max(self.places[edge.lower].layer));
        }
        last - first + 1
    }

    /// The price of the whole sketch. A layer without a vertex has no height.
    pub fn price(&self) -> i64 {
        let Self { sketch, tariff, rules, .. } = self;
        let sideways = if tariff.prices_travel { 1.0 / sketch.columns_per_tick() } else { 0.0 };
        let mut length = 0.0f64;
        for (channel, rows) in self.channels.iter().zip(sketch.rows.windows(2)) {
            let drop = (rows[0].tallest + rows[1].tallest) / 2.0;
            for (position, x) in rows[0].xs.iter().enumerate() {
                for strand in channel.upper.strands_at(position) {
                    let Some(edge) = rules.dag.edge_of(strand.line) else { continue };
                    let across = (rows[1].xs[strand.far as usize] - x) * sideways;
                    let share = tariff.weights[strand.line].min(u32::from(EDGE_WEIGHT)) as f32 / f32::from(EDGE_WEIGHT);
                    length += f64::from(
                        (across * across + drop * drop).sqrt() * share * tariff::priority(*rules, edge) as f32,
                    );
                }
            }
        }
        self.cost as i64 * PER_WEIGHT
            + self.vertices().map(|(vertex, layer)| self.straying(vertex, layer)).sum::<i64>()
            + (Tariff::of_length(length as f32) + tariff.of_area(self.widest * self.height())) as i64
    }

    /// Of the sketch, in ticks, with a gap under its last layer.
    pub fn height(&self) -> f32 {
        self.sketch.rows.iter().map(|row| row.tallest).sum()
    }

    pub fn renew_places(&mut self, layer: usize) {
        for (position, &item) in self.layers[layer].iter().enumerate() {
            if let Some(vertex) = self.rules.dag.vertex_of(item) {
                self.places[vertex] = Place { layer, position };
            }
        }
    }

    /// Insertion-sorts the segments from their upper into their lower order; each swap is one crossing.
    pub fn renew_channel(&mut self, index: usize) {
        let Self { rules: Rules { dag, .. }, layers, channels, tariff, crossed, cost, finder, segments, .. } = self;
        let (Channel { upper, lower, swaps }, weights) = (&mut channels[index], &tariff.weights);
        for swap in swaps.drain(..) {
            let (left, right) = (weights[swap.left], weights[swap.right]);
            crossed[swap.left] -= right;
            crossed[swap.right] -= left;
            *cost -= u64::from(left * right);
        }
        segments.clear();
        finder.append(&layers[index], &layers[index + 1], segments);
        let has_ports = dag.has_ports();
        let lower_port = |segment: &Segment| dag.port(segment.line, EdgeEnd::Lower);
        if has_ports {
            segments
                .sort_by_key(|each| (each.upper, dag.port(each.line, EdgeEnd::Upper), each.lower, lower_port(each)));
        }
        upper.fill(
            &layers[index],
            segments.iter().map(|each| (each.upper, Strand { line: each.line, far: each.lower })),
        );
        for next in 1..segments.len() {
            let (moving, mut slot, mut passed) = (segments[next], next, 0);
            let ends_further_right = |other: &Segment| {
                other.lower > moving.lower
                    || (has_ports && other.lower == moving.lower && lower_port(other) > lower_port(&moving))
            };
            if !ends_further_right(&segments[slot - 1]) {
                continue;
            }
            let weight = weights[moving.line];
            while slot > 0 && ends_further_right(&segments[slot - 1]) {
                let other = segments[slot - 1];
                swaps.push(Swap { slot: slot as u32, left: other.line, right: moving.line });
                crossed[other.line] += weight;
                passed += weights[other.line];
                segments[slot] = other;
                slot -= 1;
            }
            segments[slot] = moving;
            crossed[moving.line] += passed;
            *cost += u64::from(weight) * u64::from(passed);
        }
        let from_below = segments.iter().map(|each| (each.lower, Strand { line: each.line, far: each.upper }));
        lower.fill(&layers[index + 1], from_below);
        self.steps += RENEWAL_STEPS * self.channels[index].steps();
    }
}
