//! Whether two inputs are states of one graph, as the dumps of two passes of a compiler are.
//!
//! Titles in common do not tell: many programs number the nodes of each graph from 0, and the call graphs of two
//! source files have the C library in common.

use super::whole::{Side, Whole};
use crate::model::{Node, Origin};

/// What a title such as `node12` may have before its number.
const LONGEST_STEM: usize = 5;
/// The larger graph may have this many times the nodes that both have, and a few more.
const MOST_GROWTH: usize = 4;
const FEW: usize = 8;

/// They are if half of the nodes of the smaller one are in the other too.
pub(super) fn are_related(old: &Whole, new: &Whole) -> bool {
    let is_same_subject = old.graph.title == new.graph.title;
    // A function that another file defines does not count. A graph of nothing but ellipses is no call graph.
    let has_definitions = new.graph.nodes.iter().any(|node| node.origin != Origin::Stub);
    let is_own = |node: &Node| node.origin != Origin::Stub || !has_definitions;
    let is_in_both = |&(index, node): &(u32, &Node)| {
        let Some(before) = old.find_node(&node.title) else { return false };
        let twin = &old.graph.nodes[before as usize];
        let is_same_label = twin.label.plain == node.label.plain;
        // A number says nothing, so the label must, or else the edges.
        let is_told_by_edges = || {
            let own = edges_from(new, index);
            own == edges_from(old, before) && (is_same_label || is_same_subject && !own.is_empty())
        };
        is_own(twin)
            && is_own(node)
            && (!is_numbered(&node.title)
                || is_same_label && !is_numbered(node.label.plain.trim())
                || is_told_by_edges())
    };
    let shared = (0..).zip(&new.graph.nodes).filter(is_in_both).count();
    let [a, b] = [old, new].map(|whole| whole.graph.nodes.iter().filter(|node| is_own(node)).count());
    shared > 0 && 2 * shared >= a.min(b) && MOST_GROWTH * shared + FEW >= a.max(b)
}

fn is_numbered(text: &str) -> bool {
    let stem = text.trim_end_matches(|character: char| character.is_ascii_digit());
    text.is_empty() || stem.len() < text.len() && stem.trim_end().len() <= LONGEST_STEM
}

/// The title of each edge's target, and its label.
fn edges_from(whole: &Whole, node: u32) -> Vec<(&str, Option<&str>)> {
    let label = |edge: u32| whole.graph.edges[edge as usize].label.as_ref().map(|label| label.plain.as_str());
    let links = whole.links(node, Side::Targets).iter();
    let mut edges: Vec<_> = links.map(|&(other, edge)| (whole.title(other), label(edge))).collect();
    edges.sort_unstable();
    edges
}
