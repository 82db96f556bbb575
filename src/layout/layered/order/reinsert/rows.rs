//! Moves a row of alike vertices to another layer, all together. Within its layer each moves by itself.

use std::ops::Range;

use super::embedding::{Embedding, Place};
use super::mover::{INERTIA, Mover, Prices, room_price};
use crate::layout::layered::graph::{Row, VertexId};
use crate::layout::layered::order::rules::Rules;

/// So many members speak for a row.
const SPEAKERS: usize = 2;

/// The rows that may change their layer, and whose members are all among these vertices.
pub(super) fn movable(Rules { graph, .. }: Rules, vertices: &[VertexId]) -> Vec<Vec<VertexId>> {
    let free = vertices.iter().filter(|&&vertex| !graph.vertices[vertex].pinned);
    let mut members: Vec<(Row, VertexId)> =
        free.filter_map(|&vertex| Some((graph.vertices[vertex].row?, vertex))).collect();
    members.sort_unstable();
    let whole = members.chunk_by(|a, b| a.0 == b.0).filter(|row| row.len() == row[0].0.size as usize);
    whole.map(|row| row.iter().map(|member| member.1).collect()).collect()
}

impl Mover {
    /// Moves the row to the best of the `allowed` layers. Returns whether that is another one.
    pub fn move_row(
        &mut self,
        embedding: &mut Embedding,
        row: &[VertexId],
        allowed: Range<usize>,
        prices: Prices,
        most_steps: usize,
    ) -> bool {
        let home = embedding.places[row[0]].layer;
        let mut layers = row.iter().try_fold(allowed, |layers, &member| self.gather(embedding, member, layers));
        let Some(layers) = layers.take_if(|layers| layers.len() > 1 && layers.contains(&home)) else { return false };
        let Some(totals) = self.price_layers(embedding, row, layers.clone(), prices, most_steps) else { return false };
        let Some(now) = totals[home - layers.start] else { return false };
        let better = layers.zip(totals).filter_map(|(layer, total)| Some((total?, layer)));
        let Some((_, layer)) = better.filter(|&(total, _)| total < now - INERTIA * row.len() as i64).min() else {
            return false;
        };
        let has_gap = |&member: &VertexId| {
            let mut open = Vec::new();
            embedding.rules.open_gaps(member, &embedding.layers[layer], &mut open);
            open.contains(&true)
        };
        if !embedding.rules.free && !row.iter().all(has_gap) {
            return false;
        }
        row.iter().for_each(|&member| self.send(embedding, member, layer));
        true
    }

    /// What the row would cost on each layer. Its edges cross each other alike on all, so that is left out.
    fn price_layers(
        &mut self,
        embedding: &mut Embedding,
        row: &[VertexId],
        layers: Range<usize>,
        prices: Prices,
        most_steps: usize,
    ) -> Option<Vec<Option<i64>>> {
        let (dag, size) = (embedding.rules.dag, row.len() as i64);
        let edges = |&member: &VertexId| dag.entering.of(member).iter().chain(dag.leaving.of(member));
        // Leaves that left their parent for the sake of room would look like those of a deeper one.
        let pays_for_room = edges(&row[0]).count() > 1;
        let room = |layer: usize| room_price(embedding, (row[0], size as u32), layer, prices.rent);
        let mut totals: Vec<Option<i64>> =
            layers.clone().map(|layer| Some(if pays_for_room { room(layer) } else { 0 })).collect();
        let neighbors = |member: &VertexId| {
            let member = *member;
            edges(&member).map(move |&edge| dag.edges[edge].other_end(member))
        };
        let are_twins = neighbors(&row[0]).eq(neighbors(&row[row.len() - 1]));
        let speakers = &[row[0], row[row.len() - 1]][..if are_twins { 1 } else { SPEAKERS }];

        let lines = row.iter().flat_map(edges).map(|&edge| dag.dummy(edge));
        lines.clone().for_each(|line| self.tables.set_weight(line, 0));
        let is_priced = speakers.iter().all(|&speaker| {
            self.gather(embedding, speaker, layers.clone());
            self.pay(embedding, &layers, most_steps) && {
                self.set_limits(embedding, speaker);
                self.fill(embedding, speaker, layers.clone());
                let slope = prices.span * self.pull_up(embedding);
                for (layer, total) in layers.clone().zip(&mut totals) {
                    let own = self
                        .best_gap(embedding, speaker, layer)
                        .map(|(_, ways)| ways + slope * layer as i64 + embedding.straying(speaker, layer));
                    *total = total.zip(own).map(|(total, own)| total + own * size / speakers.len() as i64);
                }
                true
            }
        });
        lines.for_each(|line| self.tables.set_weight(line, embedding.tariff.weights[line]));
        is_priced.then_some(totals)
    }

    /// Puts a vertex into the best gap of a layer, whatever that costs.
    fn send(&mut self, embedding: &mut Embedding, vertex: VertexId, layer: usize) {
        let only = layer..layer + 1;
        self.gather(embedding, vertex, only.clone());
        self.pay(embedding, &only, usize::MAX);
        self.weigh_own_lines(embedding, false);
        self.spokes.iter_mut().flatten().for_each(|spoke| spoke.limit = u32::MAX);
        self.fill(embedding, vertex, only.clone());
        let to = self.best_gap(embedding, vertex, layer).map(|(position, _)| Place { layer, position });
        self.put(embedding, vertex, only, to);
    }
}
