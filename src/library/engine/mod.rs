//! The layout engine alone: sizes, ports and constraints in, geometry out. It knows no text, colour or file.
//!
//! Lengths are in any unit near a pixel, y grows downwards, and the same problem always gives the same layout.
//!
//! ```
//! use gdlkit::engine::{Direction, Edge, Node, Options, Problem};
//!
//! let mut problem = Problem::new();
//! let [a, b] = [80.0, 40.0].map(|width| problem.add_node(Node::new(width, 30.0)));
//! let edge = problem.add_edge(Edge::new(a, b));
//! let mut options = Options::default();
//! options.direction = Direction::Right;
//! let layout = problem.lay_out(&options)?;
//! assert!(layout.node(a).x + 80.0 < layout.node(b).x);
//! assert_eq!(layout.path(edge).points().last().unwrap().x, layout.node(b).x);
//! # Ok::<(), gdlkit::Diagnostic>(())
//! ```

mod parts;
mod translate;

use super::placed::{EdgeId, FrameId, NodeId, Path};
use crate::layout::{self, TooLarge};
use crate::model::settings::End;
use crate::support::diagnostic::Diagnostic;
use crate::support::geometry::{Rect, Size};
use crate::support::memory::Budget;
pub use parts::{Direction, Edge, EdgeStyle, Frame, Method, Node, Options, Outline, Port, Side};

/// What is to be laid out. Nothing is checked before [`lay_out`](Self::lay_out).
#[derive(Clone, Debug, Default)]
pub struct Problem {
    nodes: Vec<Node>,
    edges: Vec<Edge>,
    frames: Vec<Frame>,
}

impl Problem {
    /// A problem without nodes.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a node.
    pub fn add_node(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        NodeId(self.nodes.len() as u32 - 1)
    }

    /// Adds an edge. Cycles, loops and parallel edges are allowed.
    pub fn add_edge(&mut self, edge: Edge) -> EdgeId {
        self.edges.push(edge);
        EdgeId(self.edges.len() as u32 - 1)
    }

    /// Adds a frame, which nodes and later frames can then name. Edges may cross its outline.
    pub fn add_frame(&mut self, frame: Frame) -> FrameId {
        self.frames.push(frame);
        FrameId(self.frames.len() as u32 - 1)
    }

    /// Gives each node the place that it has in `layout` as its [`earlier`](Node::earlier) one. Nodes are matched by
    /// id, which suits a problem that has only grown since.
    pub fn start_from(&mut self, layout: &Layout) {
        for (node, placed) in self.nodes.iter_mut().zip(&layout.inner.nodes) {
            node.earlier = Some(placed.bounds.center());
        }
    }

    /// Places the nodes, frames and labels, and routes the edges.
    ///
    /// # Errors
    /// A number is out of range, an id is not of this problem, a port lies outside its node, a frame holds no node, the
    /// problem is past a limit of the layout, or the layout was cancelled.
    pub fn lay_out(&self, options: &Options) -> Result<Layout, Diagnostic> {
        let mut problem = translate::problem(self, options)?;
        layout::allot(&mut problem, &Budget::new()?)?;
        options.cancel.check()?;
        let inner = layout::lay_out(&problem, &|_| ()).map_err(|TooLarge(limit)| Diagnostic::error(limit))?;
        options.cancel.check()?;
        Ok(Layout { inner, ends: problem.edges.iter().map(|edge| [edge.source, edge.target]).collect() })
    }
}

/// The geometry of a [`Problem`]. An id must come from that problem; any other may cause a panic.
#[derive(Clone, Debug)]
pub struct Layout {
    inner: layout::Layout,
    ends: Vec<[End; 2]>,
}

impl Layout {
    /// Everything lies between the origin and this.
    pub fn size(&self) -> Size {
        self.inner.size
    }

    /// Where the node stands.
    pub fn node(&self, id: NodeId) -> Rect {
        self.inner.nodes[id.index()].bounds
    }

    /// The node's layer, counted from 0; `None` for [`Method::Forces`].
    pub fn layer(&self, id: NodeId) -> Option<u32> {
        self.inner.nodes[id.index()].level
    }

    /// Where the frame stands.
    pub fn frame(&self, id: FrameId) -> Rect {
        self.inner.frames[id.index()].bounds
    }

    /// The room for the frame's heading, if it has one.
    pub fn heading(&self, id: FrameId) -> Option<Rect> {
        self.inner.frames[id.index()].title
    }

    /// Where the edge runs, and where its label stands.
    pub fn path(&self, id: EdgeId) -> Path<'_> {
        Path { id, ends: self.ends[id.index()], visible: true, route: &self.inner.edges[id.index()] }
    }

    /// The edges, by id.
    pub fn paths(&self) -> impl ExactSizeIterator<Item = Path<'_>> {
        (0..self.ends.len() as u32).map(|index| self.path(EdgeId(index)))
    }
}
