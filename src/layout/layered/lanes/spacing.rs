//! The distances that follow from the gaps that the options set.

use crate::layout::EdgeSpec;
use crate::layout::options::Options;
use crate::model::settings::EdgeStyle;
use crate::support::geometry::{Point, Size};

/// What a stem has beyond its arrowhead: a curve needs room to turn.
const STEM_SPARE: f64 = 3.0;
const CURVED_STEM_SPARE: f64 = 8.0;
/// The clearance of a line from a node, along and across the layers.
const CLEARANCE: Point = Point::new(7.5, 6.0);
/// A large node is seen from further away, where a small gap does not show. So its clearance grows with its girth.
const CLEARANCE_PER_GIRTH: f64 = 0.04;
const MOST_CLEARANCE: f64 = 18.0;
/// The clearance is at most this share of what a dummy has, so that an edge can pass at a slant.
const CLEARANCE_SHARE: f64 = 0.75;
/// Round a label, beyond the clearance of every wall: other lines must be clearly further from it than its own.
pub(in crate::layout) const LABEL_MARGIN: f64 = 4.0;
/// At a corner, lanes are this share of the edge gap wide, but no narrower than this for it.
const CORNER_LANE: f64 = 0.8;
const LEAST_CORNER_LANE: f64 = 6.0;
/// A label is never further than this from what lies over and under it.
const MOST_LABEL_GAP: f64 = 24.0;

/// The lane of an edge in a labelled graph that is small enough to be read edge by edge.
const LABELLED_LANE: f64 = 20.0;
const MOST_READ_EDGES: usize = 90;

impl Options {
    pub(in crate::layout) fn has_taut_edges(&self) -> bool {
        self.taut_edges && self.edge_style != EdgeStyle::Orthogonal
    }

    /// Between a node and a dummy: a little more than between two dummies.
    pub(in crate::layout) fn gap_beside_node(&self) -> f64 {
        // An upright line close to a box reads as part of its outline.
        let (share, most_spare) = if self.edge_style == EdgeStyle::Orthogonal { (0.9, 8.0) } else { (0.7, 6.0) };
        self.edge_gap.max((self.node_gap * share).min(self.edge_gap + most_spare))
    }

    /// Where the labels of the edges carry the meaning, as in an automaton, each line is followed to its own.
    pub(in crate::layout) fn widen_lanes_for_labels(&mut self, edges: &[EdgeSpec]) {
        let labelled = edges.iter().filter(|edge| edge.label.is_some()).count();
        if self.edge_gap_is_free
            && self.has_taut_edges()
            && edges.len() <= MOST_READ_EDGES
            && 2 * labelled > edges.len()
        {
            self.edge_gap = self.edge_gap.max(self.node_gap.min(LABELLED_LANE));
        }
    }

    /// Between two taut edges that bend round one corner. The narrower their lanes, the less the outer one bends.
    pub(in crate::layout) fn lane_at_corner(&self) -> f64 {
        if self.edge_gap_is_free {
            (self.edge_gap * CORNER_LANE).max(self.edge_gap.min(LEAST_CORNER_LANE))
        } else {
            self.edge_gap
        }
    }

    /// Between a label and the nodes over and under it.
    pub(in crate::layout) fn gap_beside_label(&self) -> f64 {
        (self.layer_gap / 2.0).min(MOST_LABEL_GAP)
    }

    /// The same beside a node of this size.
    pub(in crate::layout) fn gap_beside(&self, node: Size) -> f64 {
        let clearance = if self.has_taut_edges() { self.clearance_of(node).x } else { 0.0 };
        self.gap_beside_node().max(clearance / CLEARANCE_SHARE)
    }

    /// How far a taut edge stays from a small node.
    pub(in crate::layout) fn clearance(&self) -> Point {
        Point::new(CLEARANCE.x.min(self.gap_beside_node() * CLEARANCE_SHARE), CLEARANCE.y.min(self.layer_gap / 5.0))
    }

    /// The same for a node of this size.
    pub(in crate::layout) fn clearance_of(&self, node: Size) -> Point {
        let (usual, most) = (self.clearance(), self.node_gap.min(MOST_CLEARANCE));
        Point::new(((node.width + node.height) * CLEARANCE_PER_GIRTH).min(most).max(usual.x), usual.y)
    }

    /// How far an edge runs straight before its arrowhead's tip, where it must meet its node squarely or as one with others.
    pub(in crate::layout) fn stem(&self, head: f64) -> f64 {
        head + if self.edge_style == EdgeStyle::Spline { CURVED_STEM_SPARE } else { STEM_SPARE }
    }
}
