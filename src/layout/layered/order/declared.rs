//! Among orders with equal crossings, declaration order wins: true and false branches keep their sides.

use super::count::FarEnd;
use super::permutation::Permutation;
use super::rules::{Rules, UnitKind};
use crate::layout::layered::graph::{Item, ItemId, LayerNode};

/// Nodes with more edges than this are not looked at; nobody reads their order.
const MOST_BRANCHES: usize = 16;
/// The most swaps of neighbours that one swap of two branches takes.
const MOST_SWAPS: usize = 200;
/// The order of two clusters side by side counts as that of this many pairs of branches.
const CLUSTER_VOTES: i64 = 4;

impl Permutation<'_> {
    pub fn prefer_declaration_order(&mut self) {
        self.mirror_if_backwards();
        let (mut ends, mut branches) = (Vec::new(), Vec::new());
        for (node, &item) in self.proper.items.entries() {
            let neighbors = self.proper.down.of(node);
            if !self.rules.dag.is_vertex(item) || !(2..=MOST_BRANCHES).contains(&neighbors.len()) {
                continue;
            }
            branches.clear();
            branches.extend_from_slice(neighbors);
            branches.sort_unstable_by_key(|branch| self.positions[branch.node]);
            for next in 1..branches.len() {
                for index in (1..=next).rev() {
                    let (left, right) = (branches[index - 1], branches[index]);
                    if left.line < right.line || !self.swap_branches(left.node, right.node, &mut ends) {
                        break;
                    }
                    branches.swap(index - 1, index);
                }
            }
        }
        self.flip_to_declared(&mut ends);
        self.sort_singles();
    }

    /// The whole drawing may be mirrored if nothing names a side.
    fn mirror_if_backwards(&mut self) {
        let Rules { graph, dag, keyed, .. } = self.rules;
        if keyed || dag.has_ports() || graph.groups.all().any(|group| !group.flippable) {
            return;
        }
        let mut agreeing = 0i64;
        for pair in self.proper.items.ids().flat_map(|node| self.proper.down.of(node).windows(2)) {
            let is_left = self.positions[pair[0].node] < self.positions[pair[1].node];
            agreeing += if is_left == (pair[0].line < pair[1].line) { 1 } else { -1 };
        }
        // Items are numbered as they were declared.
        for layer in 0..self.proper.layer_count() {
            let starts = self.nodes[self.proper.span(layer)].iter().filter(|&&node| self.proper.up.of(node).is_empty());
            let starts: Vec<ItemId> = starts.map(|&node| self.proper.items[node]).collect();
            let vote = |is_kind: &dyn Fn(Item) -> bool| {
                let kind = starts.iter().filter(|&&item| is_kind(dag.item(item)));
                kind.clone().zip(kind.skip(1)).map(|(left, right)| if left < right { 1 } else { -1 }).sum::<i64>()
            };
            agreeing += vote(&|item| matches!(item, Item::Vertex(_)))
                + CLUSTER_VOTES * vote(&|item| matches!(item, Item::LeftBorder(_)));
        }
        if agreeing < 0 {
            (0..self.proper.layer_count()).for_each(|layer| self.mirror(layer));
        }
    }

    /// The two borders of each cluster change places again, so that the left one stays on the left.
    fn mirror(&mut self, layer: usize) {
        let (span, mut open) = (self.proper.span(layer), Vec::new());
        self.reverse(span.clone());
        for position in span.clone() {
            match self.rules.dag.item(self.item_at(position)) {
                Item::RightBorder(_) => open.push(position),
                Item::LeftBorder(_) => self.nodes.swap(position, open.pop().unwrap_or(position)),
                Item::Vertex(_) | Item::Dummy(_) => {}
            }
        }
        self.renumber(span);
    }

    /// Vertices without edges stand as they were declared, at the right of their layer or cluster, like a legend.
    fn sort_singles(&mut self) {
        let (rules, proper) = (self.rules, self.proper);
        let is_single = |&node: &LayerNode| {
            let item = proper.items[node];
            rules.dag.is_vertex(item)
                && rules.is_loose(item)
                && proper.up.of(node).is_empty()
                && proper.down.of(node).is_empty()
        };
        for span in (0..proper.layer_count()).map(|layer| proper.span(layer)) {
            if self.nodes[span.clone()].iter().any(is_single) {
                let is_border = |node: &LayerNode| {
                    matches!(rules.dag.item(proper.items[*node]), Item::LeftBorder(_) | Item::RightBorder(_))
                };
                for siblings in self.nodes[span.clone()].split_mut(is_border) {
                    siblings.sort_by_key(|node| is_single(node).then(|| proper.items[*node]));
                }
                self.renumber(span);
            }
        }
    }

    /// Swaps two neighbouring nodes with all that hangs from each alone, unless that adds a crossing.
    fn swap_branches(&mut self, left: LayerNode, right: LayerNode, ends: &mut Vec<FarEnd>) -> bool {
        let (mut left, mut right, mut swaps, mut gain) = (vec![left], vec![right], Vec::new(), 0);
        while !left.is_empty() && !right.is_empty() && swaps.len() < MOST_SWAPS {
            let first = self.position(left[0]);
            let fits = |(position, &node): (usize, &LayerNode)| {
                self.position(node) == position && self.rules.is_loose(self.proper.items[node])
            };
            if !(first..).zip(left.iter().chain(&right)).all(fits) {
                break;
            }
            for moving in (first..first + left.len()).rev() {
                for at in moving..moving + right.len() {
                    gain += self.swap_gain_at(at, ends);
                    self.reverse(at..at + 2);
                    swaps.push(at);
                }
            }
            if gain >= 0 {
                return true;
            }
            let (below_left, below_right) = (self.children(&left), self.children(&right));
            (left, right) = (self.only_in(&below_left, &below_right), self.only_in(&below_right, &below_left));
        }
        swaps.iter().rev().for_each(|&at| self.reverse(at..at + 2));
        false
    }

    fn children(&self, nodes: &[LayerNode]) -> Vec<LayerNode> {
        nodes.iter().flat_map(|&node| self.proper.down.of(node)).take(MOST_BRANCHES).map(|child| child.node).collect()
    }

    /// Those of `own` that are not among `others`, from left to right.
    fn only_in(&self, own: &[LayerNode], others: &[LayerNode]) -> Vec<LayerNode> {
        let mut only: Vec<LayerNode> = own.iter().copied().filter(|node| !others.contains(node)).collect();
        only.sort_unstable_by_key(|&node| self.positions[node]);
        only.dedup();
        only
    }

    /// An adjacent group that is as good either way round stands as it was declared.
    fn flip_to_declared(&mut self, ends: &mut Vec<FarEnd>) {
        let Rules { graph, dag, .. } = self.rules;
        if graph.groups.is_empty() {
            return;
        }
        let units = self.units(0..self.nodes.len());
        for unit in units.into_iter().filter(|unit| unit.kind == UnitKind::Group { flippable: true }) {
            let first = dag.vertex_of(self.item_at(unit.positions.start));
            let is_flipped = first.is_some_and(|first| graph.groups.leader(first) != first);
            if is_flipped && self.flip_gain(unit.positions.clone(), ends) >= Some(0) {
                self.reverse(unit.positions);
            }
        }
    }
}
