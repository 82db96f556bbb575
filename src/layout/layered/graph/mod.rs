//! The graph as the layered phases see it, in the forms that they hand on.
//!
//! | Word | Meaning |
//! |---|---|
//! | vertex | A node of the problem, or a helper that stands on a layer like one; see [`Role`]. |
//! | layer | A rank: the items that are ordered among each other. The manual calls it a level. |
//! | cluster | A frame whose members are laid out with the rest, between a left and a right border. |
//! | adjacent group | Vertices that must be direct neighbours on one layer. |
//! | row | Vertices that the graph cannot tell apart. They share a layer. |
//! | DAG edge | An edge, or one half of a U-turn, directed from its upper to its lower vertex. |
//! | merged edge | Parallel DAG edges, which crossing reduction treats as one. |
//! | dummy | What holds a DAG edge's place on each layer between its ends. |
//! | item | A vertex, a border or a dummy. A layer is a list of items. |
//! | line | A DAG edge or a border, named by the item that it has on every layer it passes. |
//! | segment | The stretch of a line between two neighbouring layers. |
//! | layer node | One item on one layer. |

mod dag;
mod groups;
mod ids;
mod offsets;
mod plan;
mod planned;
mod ports;
mod precedence;
mod proper;
mod settle;
mod stages;

pub(in crate::layout) use dag::{Dag, DagEdge, EDGE_WEIGHT, Item, Layers, Segment, SegmentFinder};
pub(in crate::layout) use ids::{ClusterId, DagEdgeId, EdgeEnd, EdgeId, ItemId, LayerNode, VertexId};
pub(in crate::layout) use planned::{Plan, PlannedGraph, Role, Row, Span};
pub(in crate::layout) use precedence::{Above, Precedence};
pub(in crate::layout) use proper::{Neighbor, ProperGraph};
pub(in crate::layout) use settle::settle;
pub(in crate::layout) use stages::{OrderedGraph, RankedGraph};
