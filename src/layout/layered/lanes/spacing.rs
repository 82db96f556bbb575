//! The distances that follow from the gaps that the options set.

use crate::layout::options::Options;
use crate::model::settings::EdgeStyle;
use crate::support::geometry::Point;

/// What a stem has beyond its arrowhead: a curve needs room to turn.
const STEM_SPARE: f64 = 3.0;
const CURVED_STEM_SPARE: f64 = 8.0;
/// The clearance of a line from a node, along and across the layers. A curve has more, to cut its corners in.
const CLEARANCE: Point = Point::new(7.0, 5.0);
const CURVE_CLEARANCE: Point = Point::new(9.5, 6.0);
const CLEARANCE_PER_WIDTH: f64 = 0.08;
/// At a corner, lanes are this share of the edge gap wide, but no narrower than this for it.
const CORNER_LANE: f64 = 0.8;
const LEAST_CORNER_LANE: f64 = 6.0;
/// A label is never further than this from what lies over and under it.
const MOST_LABEL_GAP: f64 = 24.0;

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

    /// How far a taut edge stays from a node. It is less than the dummies have, so that an edge can pass at a slant.
    pub(in crate::layout) fn clearance(&self) -> Point {
        let usual = if self.edge_style == EdgeStyle::Spline { CURVE_CLEARANCE } else { CLEARANCE };
        Point::new(usual.x.min(self.widest_clearance()), usual.y.min(self.layer_gap / 5.0))
    }

    /// The same for a node this wide. A large one is seen from further away, where a small gap does not show.
    pub(in crate::layout) fn clearance_of(&self, width: f64) -> Point {
        let usual = self.clearance();
        Point::new((width * CLEARANCE_PER_WIDTH).min(self.widest_clearance()).max(usual.x), usual.y)
    }

    fn widest_clearance(&self) -> f64 {
        self.gap_beside_node() * 0.75
    }

    /// How far edges that share an arrowhead run as one before it.
    pub(in crate::layout) fn stem(&self, head: f64) -> f64 {
        head + if self.edge_style == EdgeStyle::Spline { CURVED_STEM_SPARE } else { STEM_SPARE }
    }
}
