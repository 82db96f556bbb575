//! The nesting of nodes and frames, and the room round them, for the layouts without layers.

use crate::layout::options::Options;
use crate::layout::{FrameSpec, PlacedFrame, Problem};
use crate::model::settings::End;
use crate::support::geometry::Rect;
use crate::support::index::{Id, index_type};

/// Between a frame's outline and its members.
pub(in crate::layout) const FRAME_PADDING: f64 = 12.0;
/// Between a frame's outline and its title.
pub(in crate::layout) const TITLE_INSET: f64 = 5.0;
/// A halo holds at least one lane outside the clearance of its obstacle.
const LEAST_HALO: f64 = 6.0;

index_type! {
    /// A node or a frame: what a frame can hold. The nodes come first, and a frame comes after its parent.
    pub(in crate::layout) Member
}

impl Member {
    pub fn count(problem: &Problem) -> usize {
        problem.nodes.len() + problem.frames.len()
    }

    pub fn of(end: End, problem: &Problem) -> Self {
        Self::new(end.index(problem.nodes.len()))
    }

    pub fn of_frame(frame: usize, problem: &Problem) -> Self {
        Self::new(problem.nodes.len() + frame)
    }

    /// Its number among the frames, if it is one.
    pub fn as_frame(self, problem: &Problem) -> Option<usize> {
        self.index().checked_sub(problem.nodes.len())
    }

    pub fn parent(self, problem: &Problem) -> Option<Self> {
        let frame = self
            .as_frame(problem)
            .map_or_else(|| problem.nodes[self.index()].frame, |frame| problem.frames[frame].parent);
        frame.map(|frame| Self::of(End::Frame(frame), problem))
    }

    /// Itself and the frames round it, from the inside outwards.
    pub fn lineage(self, problem: &Problem) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), |member| member.parent(problem))
    }
}

/// The room that belongs to each node and frame on all sides. It is no more than a frame's padding.
pub(in crate::layout) fn halo(options: &Options) -> f64 {
    (options.node_gap / 2.0).clamp(LEAST_HALO, FRAME_PADDING)
}

/// The frame round `content`, or an empty one at the origin.
pub(in crate::layout) fn frame_around(frame: &FrameSpec, content: Option<Rect>) -> PlacedFrame {
    let mut bounds = content.unwrap_or_default().grown(FRAME_PADDING + frame.border);
    let Some(title) = frame.title else { return PlacedFrame { bounds, title: None } };
    let inset = frame.border + TITLE_INSET;
    let (wider, taller) = ((title.width + 2.0 * inset - bounds.width).max(0.0), title.height + TITLE_INSET);
    bounds = Rect::new(bounds.x - wider / 2.0, bounds.y - taller, bounds.width + wider, bounds.height + taller);
    PlacedFrame { bounds, title: Some(Rect::new(bounds.x + inset, bounds.y + inset, title.width, title.height)) }
}
