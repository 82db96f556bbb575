//! Whether two inputs are states of one graph, as the dumps of two passes of a compiler are.
//!
//! Titles in common do not tell: many programs number the nodes of each graph from 0, and the call graphs of two
//! source files have the C library in common.

use std::collections::BTreeSet;

use super::whole::{Side, Whole, name};
use crate::model::Node;
use crate::model::settings::End;

/// What a title such as `node12` may have before its number.
const LONGEST_STEM: usize = 5;
/// A graph with this many times the nodes of another is no state of it.
const MOST_GROWTH: usize = 10;

/// They are if half of the nodes of the smaller one are in the other too.
pub(super) fn are_related(old: &Whole, new: &Whole) -> bool {
    let is_same_subject = old.graph.title == new.graph.title;
    let is_in_both = |&(index, node): &(u32, &Node)| {
        let Some(before) = old.find_node(&node.title) else { return false };
        let twin = old.graph.item(End::Node(before));
        let has_same_targets = || {
            let own = targets(new, index);
            !own.is_empty() && own == targets(old, before)
        };
        !is_numbered(&node.title)
            || twin.label.plain == node.label.plain
            || is_same_subject && (name(twin) == name(node) || has_same_targets())
    };
    let shared = (0..).zip(&new.graph.nodes).filter(is_in_both).count();
    let sizes = [old.graph.nodes.len(), new.graph.nodes.len()];
    shared > 0 && 2 * shared >= sizes[0].min(sizes[1]) && MOST_GROWTH * shared >= sizes[0].max(sizes[1])
}

fn is_numbered(title: &str) -> bool {
    let stem = title.trim_end_matches(|character: char| character.is_ascii_digit());
    stem.len() < title.len() && stem.len() <= LONGEST_STEM
}

fn targets(whole: &Whole, node: u32) -> BTreeSet<&str> {
    whole.links(node, Side::Targets).iter().map(|&(other, _)| whole.title(other)).collect()
}
