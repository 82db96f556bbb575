//! Coordinates: the room that each layer node takes, then its x, then its y.

mod extents;
mod flank;
mod validate;
pub(super) mod x;
pub(super) mod y;

use std::ops::Deref;

use super::graph::{ClusterId, EdgeEnd, LayerNode, VertexId};
use super::lanes::SegmentId;
use super::ports;
use crate::model::settings::EdgeStyle;
use crate::support::geometry::{Point, Rect};
use crate::support::index::IdVec;
use crate::support::shape::Shape;
pub(in crate::layout) use extents::{LEVEL_LINE_GAP, MeasuredGraph, Xs};
use y::Heights;

/// Every vertex, label and cluster has its place, and every slanted segment a height at which its way is free.
pub(in crate::layout) struct PlacedGraph<'a> {
    measured: MeasuredGraph<'a>,
    pub xs: Xs,
    pub heights: Heights,
    pub clusters: IdVec<ClusterId, Rect>,
}

impl<'a> PlacedGraph<'a> {
    pub fn new(mut measured: MeasuredGraph<'a>, xs: Xs) -> Self {
        debug_assert_eq!(validate::measured(&measured), Ok(()));
        let options = measured.lanes.options;
        if !options.has_taut_edges() {
            ports::slide::make_upright(&measured.lanes, &xs, &mut measured.ports);
        }
        debug_assert_eq!(validate::spaced(&measured, &xs), Ok(()));
        if options.edge_style == EdgeStyle::Orthogonal {
            flank::use_flanks(&mut measured, &xs);
        }
        let (heights, clusters) = y::assign(&measured, &xs);
        debug_assert_eq!(validate::placed(&measured, &xs, &heights), Ok(()));
        Self { measured, xs, heights, clusters }
    }

    pub fn center(&self, node: LayerNode) -> Point {
        Point::new(self.xs[node] as f64, self.heights.centers[node])
    }

    pub fn vertex_center(&self, vertex: VertexId) -> Point {
        self.center(self.lanes.node_of[vertex])
    }

    pub fn bounds(&self, node: VertexId) -> Rect {
        Rect::around(self.vertex_center(node), self.lanes.graph.node_size(node))
    }

    pub fn segment_x(&self, segment: SegmentId, end: EdgeEnd) -> f64 {
        self.measured.segment_x(&self.xs, segment, end)
    }

    /// Where the line from `from`, which is inside the node's bounds, through `to` leaves its outline.
    pub fn exit(&self, node: VertexId, from: Point, to: Point) -> Point {
        let (graph, bounds) = (&self.lanes.graph, self.bounds(node));
        match graph.node(node).shape {
            Shape::Box if from.x == to.x => Point::new(from.x, if to.y > from.y { bounds.bottom() } else { bounds.y }),
            Shape::Box if from.y == to.y => Point::new(if to.x > from.x { bounds.right() } else { bounds.x }, from.y),
            shape => graph.turn.exit(shape, bounds, from, to),
        }
    }
}

impl<'a> Deref for PlacedGraph<'a> {
    type Target = MeasuredGraph<'a>;

    fn deref(&self) -> &MeasuredGraph<'a> {
        &self.measured
    }
}
