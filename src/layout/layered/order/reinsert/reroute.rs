//! Puts a vertex in its new place, and walks each of its edges back through its table.

use std::ops::Range;

use super::embedding::{Embedding, Place};
use super::step::{Spot, Step};
use super::tables::{Spoke, Tables};
use super::way::LANES;
use crate::layout::layered::graph::{ItemId, VertexId};

/// A move that has been chosen.
pub(super) struct Move<'a> {
    pub vertex: VertexId,
    /// Its `position` is a gap of the layer as it stands.
    pub to: Place,
    /// The edges to layers above and below, the farthest first.
    pub spokes: [&'a [Spoke]; 2],
    /// Holds the vertex, before and after, and all its neighbours.
    pub layers: Range<usize>,
}

#[derive(Clone, Copy)]
struct Insertion {
    spot: Spot,
    item: ItemId,
}

/// The other version of a layer: the new one before a move, and the old one after it.
#[derive(Default)]
struct Draft {
    items: Vec<ItemId>,
    xs: Vec<f32>,
    differs: bool,
}

impl Draft {
    fn write(&mut self, items: &[ItemId], xs: &[f32], insertions: &[Insertion], is_own: impl Fn(ItemId) -> bool) {
        self.items.clear();
        self.xs.clear();
        let mut done = 0;
        for new in insertions.iter().map(Some).chain([None]) {
            let gap = new.map_or(items.len(), |new| new.spot.gap as usize);
            while done < gap {
                let kept = done + items[done..gap].iter().take_while(|&&item| !is_own(item)).count();
                self.items.extend_from_slice(&items[done..kept]);
                self.xs.extend_from_slice(&xs[done..kept]);
                done = gap.min(kept + 1);
            }
            if let Some(new) = new {
                self.items.push(new.item);
                self.xs.push(new.spot.column as f32);
            }
        }
    }
}

/// Whether each item would only be put back where it is. The layer must hold as many own items as there are insertions.
fn are_in_place(insertions: &[Insertion], items: &[ItemId], is_own: impl Fn(ItemId) -> bool) -> bool {
    let mut unmatched = 0;
    insertions.iter().all(|insertion| {
        let mut position = unmatched.max(insertion.spot.gap as usize);
        while position > unmatched && is_own(items[position - 1]) {
            position -= 1;
        }
        unmatched = position + 1;
        items.get(position) == Some(&insertion.item)
    })
}

#[derive(Default)]
pub(super) struct Rerouter {
    /// Where each spoke is on the layer at hand.
    spots: Vec<Spot>,
    insertions: Vec<Insertion>,
    /// For each layer from `first_layer` on: where its insertions are, and its draft.
    insertions_of: Vec<Range<usize>>,
    drafts: Vec<Draft>,
    first_layer: usize,
    lines: Vec<ItemId>,
}

impl Rerouter {
    /// Whether the order changed.
    pub fn apply(&mut self, embedding: &mut Embedding, tables: &Tables, chosen: Move) -> bool {
        let Move { vertex, to, spokes, ref layers } = chosen;
        let dag = embedding.rules.dag;
        let column = tables.wish.column_in(embedding.sketch.rows[to.layer].rooms[to.position]);
        let spot = Spot { gap: to.position as u32, column };
        self.first_layer = layers.start;
        self.insertions.clear();
        self.insertions.push(Insertion { spot, item: dag.vertex_item(vertex) });
        self.insertions_of.clear();
        self.insertions_of.resize(layers.len(), 0..0);
        self.insertions_of[to.layer - layers.start] = 0..1;
        for spokes in spokes {
            self.walk(embedding, tables, spokes, to.layer, spot);
            self.untangle(embedding, spokes, to.layer);
        }
        if !self.draft(embedding, tables, &chosen) {
            return false;
        }
        let (before, follows_row) =
            (embedding.cost, embedding.tariff.keeps_layer[vertex] && embedding.places[vertex].layer != to.layer);
        self.exchange(embedding, layers.clone());
        // The tables do not know that a vertex's own edges can cross for the sake of their ports.
        // The member of a row follows the others all the same.
        let is_worse = dag.has_ports() && embedding.cost > before && !follows_row;
        if is_worse {
            self.exchange(embedding, layers.clone());
        }
        !is_worse
    }

    /// Writes each layer that changes without the vertex and its old dummies, and with the insertions. Whether any does.
    fn draft(&mut self, embedding: &mut Embedding, tables: &Tables, chosen: &Move) -> bool {
        let (own, home) = (embedding.rules.dag.vertex_item(chosen.vertex), embedding.places[chosen.vertex].layer);
        let is_own = |item: ItemId| item == own || tables.price_of(item) == 0;
        let passed = home.min(chosen.to.layer)..=home.max(chosen.to.layer);
        let mut differs = false;
        self.drafts.resize_with(self.drafts.len().max(chosen.layers.len()), Draft::default);
        for ((index, draft), insertions) in chosen.layers.clone().zip(&mut self.drafts).zip(&self.insertions_of) {
            let (items, xs) = (&embedding.layers[index], &embedding.sketch.rows[index].xs);
            let insertions = &self.insertions[insertions.clone()];
            embedding.steps += items.len();
            draft.differs =
                (home != chosen.to.layer && passed.contains(&index)) || !are_in_place(insertions, items, is_own);
            if draft.differs {
                draft.write(items, xs, insertions, is_own);
                differs = true;
            }
        }
        differs
    }

    /// Exchanges the layers with their drafts.
    fn exchange(&mut self, embedding: &mut Embedding, layers: Range<usize>) {
        let mut above_differs = false;
        for (index, draft) in layers.clone().zip(&mut self.drafts) {
            if draft.differs {
                std::mem::swap(&mut draft.items, &mut embedding.layers[index]);
                std::mem::swap(&mut draft.xs, &mut embedding.sketch.rows[index].xs);
                embedding.renew_places(index);
                embedding.sketch.measure(embedding.tariff, &embedding.layers[index], index);
            }
            if index > 0 && (draft.differs || above_differs) {
                embedding.renew_channel(index - 1);
            }
            above_differs = draft.differs;
        }
        if above_differs && layers.end < embedding.layers.len() {
            embedding.renew_channel(layers.end - 1);
        }
    }

    /// Finds the gaps that the edges of one side take, layer by layer away from the vertex.
    fn walk(&mut self, embedding: &mut Embedding, tables: &Tables, spokes: &[Spoke], start: usize, spot: Spot) {
        let Some(farthest) = spokes.first() else { return };
        let (above, length) = (farthest.far.layer < start, |spoke: &Spoke| spoke.far.layer.abs_diff(start));
        self.spots.clear();
        self.spots.resize(spokes.len(), spot);
        for distance in 1..length(farthest) {
            let layer = if above { start - distance } else { start + distance };
            let side = if above { &embedding.channels[layer].upper } else { &embedding.channels[layer - 1].lower };
            let going_on = spokes.partition_point(|spoke| length(spoke) > distance);
            // Crossings go to the two ends of an edge where they can, so that its middle can be upright.
            let step = Step { layer, side, travel: embedding.travel, crosses_early: distance == 1 };
            for (batch, spots) in spokes[..going_on].chunks(LANES).zip(self.spots.chunks_mut(LANES)) {
                step.back(tables, &batch[0], &mut spots[..batch.len()]);
            }
            embedding.steps += going_on * (side.slots.len() + side.strands.len());
            let first = self.insertions.len();
            self.insertions
                .extend(self.spots[..going_on].iter().map(|&spot| Insertion { spot, item: ItemId::default() }));
            self.insertions[first..].sort_unstable_by_key(|insertion| insertion.spot);
            self.insertions_of[layer - self.first_layer] = first..self.insertions.len();
        }
    }

    /// Hands out the gaps of each layer from left to right, so that edges with a common end never cross.
    fn untangle(&mut self, embedding: &Embedding, spokes: &[Spoke], end: usize) {
        let Some(farthest) = spokes.first() else { return };
        let (mut layer, mut waiting) = (farthest.far.layer, spokes.iter().peekable());
        self.lines.clear();
        while layer != end {
            let insertions = &mut self.insertions[self.insertions_of[layer - self.first_layer].clone()];
            insertions.iter_mut().zip(&self.lines).for_each(|(insertion, &line)| insertion.item = line);
            if layer.abs_diff(end) == 1 {
                break;
            }
            while let Some(spoke) = waiting.next_if(|spoke| spoke.far.layer == layer) {
                let on_left = insertions.partition_point(|insertion| insertion.spot.gap as usize <= spoke.far.position);
                self.lines.insert(on_left, embedding.rules.dag.dummy(spoke.edge));
            }
            layer = if layer < end { layer + 1 } else { layer - 1 };
        }
    }
}
