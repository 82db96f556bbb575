//! The distances that follow from the gaps that the options set.

use crate::layout::options::Options;
use crate::model::settings::EdgeStyle;
use crate::support::geometry::Point;

/// What a stem has beyond its arrowhead: a curve needs room to turn.
const STEM_SPARE: f64 = 3.0;
const CURVED_STEM_SPARE: f64 = 8.0;
/// The clearance of a line from a node, along and across the layers. A curve has more, to cut its corners in.
const CLEARANCE: Point = Point::new(9.0, 5.0);
const CURVE_CLEARANCE: Point = Point::new(12.0, 7.0);
const CURVE_X: f64 = 12.0;
const CURVE_Y: f64 = 7.0;
const CLEAR_X: f64 = 9.0;
const CLEAR_Y: f64 = 5.0;
/// A label is never further than this from what lies over and under it.
const MOST_LABEL_GAP: f64 = 24.0;

impl Options {
    pub(in crate::layout) fn has_taut_edges(&self) -> bool {
        self.taut_edges && self.edge_style != EdgeStyle::Orthogonal
    }

    /// Between a node and a dummy: a little more than between two dummies.
    pub(in crate::layout) fn gap_beside_node(&self) -> f64 {
        self.edge_gap.max((self.node_gap * 0.7).min(self.edge_gap + 6.0))
    }

    /// Between a label and the nodes over and under it.
    pub(in crate::layout) fn gap_beside_label(&self) -> f64 {
        (self.layer_gap / 2.0).min(MOST_LABEL_GAP)
    }

    /// How far a taut edge stays from a node. It is less than the dummies have, so that an edge can pass at a slant.
    pub(in crate::layout) fn clearance(&self) -> Point {
        let usual = if self.edge_style == EdgeStyle::Spline { Point::new(CURVE_X, CURVE_Y) } else { Point::new(CLEAR_X, CLEAR_Y) };
        Point::new(usual.x.min(self.gap_beside_node() * 0.75), usual.y.min(self.layer_gap / 5.0))
    }

    /// How far edges that share an arrowhead run as one before it.
    pub(in crate::layout) fn stem(&self, head: f64) -> f64 {
        head + if self.edge_style == EdgeStyle::Spline { CURVED_STEM_SPARE } else { STEM_SPARE }
    }
}
