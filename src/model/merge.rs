//! Joins graphs by title.

use std::collections::HashMap;

use super::namesakes::{keep_namesakes_apart, numbered_names};
use super::{Function, Graph, Node, Origin, UniqueTitles};
use crate::model::settings::End;

impl Graph {
    /// Joins the graphs into one, which has the top-level attributes of the first.
    ///
    /// Nodes with one title become one node, and so do subgraphs. A definition beats GCC's ellipse stub, and
    /// of two definitions the one with the larger stack frame, or else the first, is kept. Every edge stays.
    /// The static functions of two source files with one name stay apart: the second `util.c` becomes `util.c (2)`.
    pub fn merge(graphs: impl IntoIterator<Item = Graph>) -> Graph {
        let mut graphs: Vec<_> = graphs.into_iter().collect();
        keep_namesakes_apart(&mut graphs, numbered_names);
        keep_groups_apart(&mut graphs);
        let mut graphs = graphs.into_iter();
        let mut whole = graphs.next().unwrap_or_default();
        whole.stop_building();
        let titled = whole.items().filter(|(_, item)| item.origin != Origin::Untitled);
        let mut titles = titled.map(|(end, item)| (item.title.clone(), end)).collect();
        graphs.for_each(|part| whole.absorb(part, &mut titles));
        UniqueTitles::assign(&mut whole);
        whole
    }

    fn absorb(&mut self, part: Graph, titles: &mut HashMap<String, End>) {
        let mut subgraphs = Vec::with_capacity(part.subgraphs.len());
        for mut subgraph in part.subgraphs {
            subgraph.node.parent = subgraph.node.parent.map(|parent| subgraphs[parent as usize]);
            let new = self.subgraphs.len() as u32;
            subgraphs.push(match claim(titles, &mut subgraph.node, End::Frame(new)) {
                Some(known) => known,
                None => {
                    self.subgraphs.push(subgraph);
                    new
                }
            });
        }
        let mut nodes = Vec::with_capacity(part.nodes.len());
        for mut node in part.nodes {
            node.parent = node.parent.map(|parent| subgraphs[parent as usize]);
            let new = self.nodes.len() as u32;
            let known = claim(titles, &mut node, End::Node(new));
            nodes.push(known.unwrap_or(new));
            let weight = |node: &Node| (node.origin, Function::of(node).bytes);
            match known.map(|known| &mut self.nodes[known as usize]) {
                Some(known) if weight(&node) > weight(known) => *known = node,
                Some(_) => {}
                None => self.nodes.push(node),
            }
        }
        let moved = |end| match end {
            End::Node(node) => End::Node(nodes[node as usize]),
            End::Frame(subgraph) => End::Frame(subgraphs[subgraph as usize]),
        };
        for mut edge in part.edges {
            (edge.source, edge.target) = (moved(edge.source), moved(edge.target));
            edge.hidden |= part.folding.hidden_classes.contains(&edge.class);
            self.edges.push(edge);
        }
        self.is_directed |= part.is_directed;
        self.cut_off.extend(part.cut_off);
        self.classes.extend(part.classes);
        for mut region in part.folding.regions {
            region.sources.iter_mut().chain(&mut region.targets).for_each(|node| *node = nodes[*node as usize]);
            self.folding.regions.push(region);
        }
        for (class, name) in part.look.class_names {
            self.look.class_names.entry(class).or_insert(name);
        }
    }
}

/// Each graph numbers its groups of nodes by itself.
fn keep_groups_apart(graphs: &mut [Graph]) {
    let mut first_free = 0;
    for graph in graphs {
        let first = first_free;
        let placements = graph.nodes.iter_mut().map(|node| &mut node.placement);
        for group in placements.flat_map(|at| at.layer_group.iter_mut().chain(&mut at.column_group)) {
            *group += first;
            first_free = first_free.max(*group + 1);
        }
    }
}

/// The index of the like item that has the title already. A node and a subgraph cannot join, so the later is renamed.
fn claim(titles: &mut HashMap<String, End>, item: &mut Node, new: End) -> Option<u32> {
    if item.origin == Origin::Untitled {
        return None;
    }
    match (titles.get(&item.title), new) {
        (Some(&End::Node(known)), End::Node(_)) | (Some(&End::Frame(known)), End::Frame(_)) => return Some(known),
        (Some(_), _) => item.origin = Origin::Untitled,
        (None, _) => drop(titles.insert(item.title.clone(), new)),
    }
    None
}
