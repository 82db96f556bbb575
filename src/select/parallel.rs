//! Makes like parallel edges one.

use std::collections::HashMap;

use super::rebuild;
use crate::model::{Edge, Graph, Text};

/// Edges are alike if only their labels and priorities differ: GCC labels each call with its place.
pub(super) fn merge(graph: &mut Graph) {
    let firsts = first_alike(&graph.edges);
    let mut other_labels = vec![0usize; firsts.len()];
    for (index, &first) in firsts.iter().enumerate() {
        let Ok([first_edge, edge]) = graph.edges.get_disjoint_mut([first, index]) else { continue };
        first_edge.priority = first_edge.priority.max(edge.priority);
        if first_edge.label.is_none() {
            (first_edge.label, first_edge.label_shown) = (edge.label.take(), edge.label_shown);
        } else if edge.label.is_some() && edge.label != first_edge.label {
            other_labels[first] += 1;
        }
    }
    for (edge, others) in graph.edges.iter_mut().zip(other_labels).filter(|&(_, others)| others > 0) {
        match edge.label.as_deref_mut() {
            Some(label) if label.table().is_some() => {
                *label = Text::stacked([std::mem::take(label), Text::new(format!("(+{others})"))]);
            }
            Some(label) => label.plain += &format!(" (+{others})"),
            None => {}
        }
    }
    let keep: Vec<_> = firsts.iter().enumerate().map(|(index, &first)| index == first).collect();
    let ends: Vec<_> = graph.edges.iter().map(Edge::real_ends).collect();
    let numbers = rebuild::retain(&mut graph.edges, &keep);
    let others = firsts.iter().zip(&ends).filter(|&(&first, own)| ends[first] != *own);
    graph.folding.merged_ends = others.filter_map(|(&first, &own)| Some((numbers[first]? as usize, own))).collect();
}

fn first_alike(edges: &[Edge]) -> Vec<usize> {
    let mut firsts = HashMap::new();
    edges.iter().enumerate().map(|(index, edge)| *firsts.entry(likeness(edge)).or_insert(index)).collect()
}

fn likeness(edge: &Edge) -> impl std::hash::Hash + Eq {
    let Edge { source, target, kind, class, anchor, look, .. } = edge;
    let arrows = [&look.arrow, &look.back_arrow].map(|arrow| (&arrow.heads, arrow.size.to_bits(), arrow.color));
    (source, target, kind, class, (anchor, edge.ports()), look.line_style, look.thickness.to_bits(), look.color, arrows)
}
