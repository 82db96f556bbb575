//! What the layout returns: geometry, in the order of the problem's nodes, edges and frames.

use std::time::Duration;

use crate::layout::problem::{NodeSpec, Problem};
use crate::support::bezier;
use crate::support::geometry::{Point, Rect, Size, path_length};

#[derive(Clone, Debug, Default)]
pub(crate) struct Layout {
    pub size: Size,
    pub method: Method,
    pub nodes: Vec<PlacedNode>,
    pub edges: Vec<Route>,
    pub frames: Vec<PlacedFrame>,
    pub caption: Option<Rect>,
    pub phases: Vec<Phase>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Method {
    #[default]
    Layered,
    Tree,
    ForceDir,
    Fixed,
    Mixed,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct PlacedNode {
    pub bounds: Rect,
    pub level: Option<u32>,
    /// The label beside it. Set in the last step.
    pub outer_label: Option<Rect>,
}

impl PlacedNode {
    pub fn new(bounds: Rect, level: Option<u32>) -> Self {
        Self { bounds, level, outer_label: None }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Route {
    /// At least two points, from the source's outline to the target's; curves are flattened.
    pub points: Vec<Point>,
    /// The same path as cubic Bezier curves: its start, then two control points and an end for each curve.
    /// Empty where `points` is exact.
    pub curve: Vec<Point>,
    pub label: Option<Rect>,
    /// The labels beside the source and beside the target.
    pub end_labels: [Option<Rect>; 2],
    /// Where the line ends inside its source and its target, if it goes on past the outline. Set in the last step.
    pub inner_ends: [Option<Point>; 2],
    /// On the first of several like edges that are drawn as one line.
    pub tally: Option<Tally>,
    /// At the source and at the target.
    pub trunks: [Trunk; 2],
}

/// The stretch at one end of an edge on which it runs as one with others. Both lengths are 0 where it is alone.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Trunk {
    /// From the end to the last fork.
    pub length: f64,
    /// How much of that belongs to another edge, which paints it.
    pub borrowed: f64,
}

/// The mark that says how many edges one line stands for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tally {
    pub edges: u32,
    pub bounds: Rect,
}

impl Tally {
    /// The room for one character of the mark.
    pub const CHARACTER: Size = Size::new(7.0, 14.0);

    /// For a times sign and the number.
    pub fn size(edges: u32) -> Size {
        Size::new(f64::from(edges.ilog10() + 2) * Self::CHARACTER.width, Self::CHARACTER.height)
    }
}

impl Route {
    pub fn along(points: Vec<Point>, label: Option<Rect>) -> Self {
        Self { points, label, ..Self::default() }
    }

    /// The places of all that is written beside the edge.
    pub fn texts(&self) -> impl Iterator<Item = Rect> + use<> {
        self.end_labels.into_iter().chain([self.label, self.tally.map(|tally| tally.bounds)]).flatten()
    }

    /// Runs the other way.
    pub fn reverse(&mut self) {
        self.points.reverse();
        self.curve.reverse();
        self.end_labels.reverse();
        self.trunks.reverse();
    }

    /// The route of an edge that this line stands for as well.
    pub fn shadow(&self) -> Self {
        let length = path_length(&self.points);
        let trunks = [Trunk { length, borrowed: length }; 2];
        Self { points: self.points.clone(), curve: self.curve.clone(), trunks, ..Self::default() }
    }

    /// Goes on along a route that starts where this one ends.
    pub fn append(&mut self, other: &Self) {
        if !self.curve.is_empty() || !other.curve.is_empty() {
            let chain =
                |route: &Self| if route.curve.is_empty() { bezier::along(&route.points) } else { route.curve.clone() };
            self.curve = [&chain(self), &chain(other)[1..]].concat();
        }
        self.points.extend(&other.points[1..]);
    }

    /// The route along a chain of curves, in the form of [`Route::curve`].
    pub fn curved(curve: Vec<Point>, label: Option<Rect>) -> Self {
        Self { points: bezier::flatten(&curve), curve, label, ..Self::default() }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct PlacedFrame {
    pub bounds: Rect,
    pub title: Option<Rect>,
}

/// One step of the layout, summed over all components and boxes.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Phase {
    /// What the step does, in a word or two.
    pub name: &'static str,
    /// The time spent, added up over the threads.
    pub time: Duration,
    /// The crossings between levels after a step that changes them.
    pub crossings: Option<u64>,
}

/// The graph is past a limit of the layout; the text names the limit.
#[derive(Clone, Debug)]
pub(crate) struct TooLarge(pub String);

impl Layout {
    /// The smallest rectangle round all nodes, frames, labels and paths.
    pub fn extent(&self) -> Rect {
        let nodes = self.nodes.iter().flat_map(|node| [Some(node.bounds), node.outer_label]).flatten();
        let frames = self.frames.iter().map(|frame| frame.bounds);
        let labels = self.edges.iter().flat_map(Route::texts);
        let points = self.edges.iter().flat_map(|edge| &edge.points).map(|&p| Rect::between(p, p));
        nodes.chain(frames).chain(labels).chain(points).reduce(Rect::union).unwrap_or_default()
    }

    pub fn transform(&mut self, move_point: impl Fn(Point) -> Point, move_rect: impl Fn(Rect) -> Rect) {
        self.caption = self.caption.map(&move_rect);
        for node in &mut self.nodes {
            node.bounds = move_rect(node.bounds);
            node.outer_label = node.outer_label.map(&move_rect);
        }
        for frame in &mut self.frames {
            frame.bounds = move_rect(frame.bounds);
            frame.title = frame.title.map(&move_rect);
        }
        for edge in &mut self.edges {
            edge.label = edge.label.map(&move_rect);
            edge.tally = edge.tally.map(|tally| Tally { bounds: move_rect(tally.bounds), ..tally });
            edge.end_labels = edge.end_labels.map(|label| label.map(&move_rect));
            edge.points.iter_mut().chain(&mut edge.curve).for_each(|point| *point = move_point(*point));
        }
    }

    pub fn shift(&mut self, by: Point) {
        self.transform(|point| point.shifted(by), |rect| rect.shifted(by));
    }

    /// Moves the drawing to the origin and makes `size` fit it.
    pub fn tighten(&mut self) {
        self.crop(self.extent());
    }

    /// The same, with room for the text that overflows its node.
    pub fn fit(&mut self, problem: &Problem) {
        self.crop(self.extent_with_overflow(problem));
    }

    pub fn extent_with_overflow(&self, problem: &Problem) -> Rect {
        let overflowing = problem.nodes.iter().zip(&self.nodes).filter(|(node, _)| node.room() != node.size);
        // Whole pixels, so that nodes stay as crisp as they were.
        let room = |(node, placed): (&NodeSpec, &PlacedNode)| {
            let (bounds, room) = (placed.bounds, node.room_at(placed.bounds));
            let (across, down) = ((bounds.x - room.x).ceil(), (bounds.y - room.y).ceil());
            Rect::new(bounds.x - across, bounds.y - down, bounds.width + 2.0 * across, bounds.height + 2.0 * down)
        };
        overflowing.map(room).fold(self.extent(), Rect::union)
    }

    fn crop(&mut self, extent: Rect) {
        self.shift(Point::new(-extent.x, -extent.y));
        self.size = extent.size();
    }
}
