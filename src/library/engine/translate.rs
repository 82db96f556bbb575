//! Checks a caller's problem, and gives it the form and the guarantees that the layout counts on.

use super::{Direction, Edge, EdgeStyle, Frame, Method, Node, Options, Outline, Port, Problem, Side};
use crate::layout::{self, Earlier, EdgeSpec, FrameSpec, NodeSpec};
use crate::library::placed::{FrameId, NodeId};
use crate::measure;
use crate::model::settings::{Algorithm, Compass, End, Level, Orientation, Placement, Settings};
use crate::support::diagnostic::Diagnostic;
use crate::support::geometry::{Point, Size};
use crate::support::limits;
use crate::support::shape::Shape;

/// These are the limits of the like attributes in a file.
const LONGEST: f64 = 1e7;
const FARTHEST: f64 = 1e9;
const GAPS: (f64, f64) = (5.0, 1e5);
const LONGEST_ARROW: f64 = 1000.0;
const MOST_LAYERS: u32 = 1_000_000;
const MOST_WEIGHT: u32 = 1_000_000;
const MOST_NESTING: usize = 63;
const FRAME_BORDER: f64 = 1.0;

type Checked<T> = Result<T, String>;

pub(super) fn problem(problem: &Problem, options: &Options) -> Result<layout::Problem, Diagnostic> {
    fn each<T, U>(noun: &str, parts: &[T], convert: impl Fn(usize, &T) -> Checked<U>) -> Result<Vec<U>, Diagnostic> {
        let blame = |index| move |cause| Diagnostic::error(format!("{noun} {index}: {cause}"));
        parts.iter().enumerate().map(|(index, part)| convert(index, part).map_err(blame(index))).collect()
    }
    limits::NODES.check(problem.nodes.len())?;
    limits::EDGES.check(problem.edges.len())?;
    limits::SUBGRAPHS.check(problem.frames.len())?;
    let nodes = each("node", &problem.nodes, |_, node| node_spec(node, problem.frames.len()))?;
    let edges = each("edge", &problem.edges, |_, edge| edge_spec(edge, &problem.nodes))?;
    let frames = each("frame", &problem.frames, frame_spec)?;
    check_nesting(&nodes, &frames).map_err(Diagnostic::error)?;
    let options = layout_options(options).map_err(Diagnostic::error)?;
    Ok(layout::Problem { options, nodes, edges, frames, ..layout::Problem::default() })
}

fn within<T: PartialOrd + std::fmt::Display>(what: &str, value: T, least: T, most: T) -> Checked<T> {
    if least <= value && value <= most {
        return Ok(value);
    }
    Err(format!("{what} is {value}, and must be from {least} to {most}"))
}

fn size(size: Size) -> Checked<Size> {
    Ok(Size::new(within("a width", size.width, 0.0, LONGEST)?, within("a height", size.height, 0.0, LONGEST)?))
}

fn frame_index(id: Option<FrameId>, count: usize) -> Checked<Option<u32>> {
    match id {
        Some(id) if id.index() >= count => Err("its frame is not one that was added to this problem before".into()),
        _ => Ok(id.map(|id| id.0)),
    }
}

fn node_spec(node: &Node, frames: usize) -> Checked<NodeSpec> {
    let shape = match node.outline {
        Outline::Rectangle => Shape::Box,
        Outline::Ellipse => Shape::Ellipse,
        Outline::Rhomb => Shape::Rhomb,
    };
    let layer = node.layer.map(|layer| within("the layer", layer, 0, MOST_LAYERS)).transpose()?;
    let order = node.order.map(|order| within("the order", order, 0, i32::MAX as u32)).transpose()?;
    let level = layer.map_or(Level::Free, Level::Fixed);
    for coordinate in node.earlier.iter().flat_map(|center| [center.x, center.y]) {
        within("an earlier coordinate", coordinate, -FARTHEST, FARTHEST)?;
    }
    Ok(NodeSpec {
        size: size(node.size)?,
        shape,
        frame: frame_index(node.frame, frames)?,
        placement: Placement { level, order, layer_group: node.layer_group, ..Placement::default() },
        earlier: node.earlier.map(|center| Earlier { center, layer: None }),
        ..NodeSpec::default()
    })
}

fn edge_spec(edge: &Edge, nodes: &[Node]) -> Checked<EdgeSpec> {
    let end = |id: NodeId, port: Option<Port>| {
        let node = nodes.get(id.index()).ok_or("one of its ends is not a node of this problem")?;
        port.map(|port| port_spec(port, node.size)).transpose()
    };
    Ok(EdgeSpec {
        ports: [end(edge.source, edge.source_port)?, end(edge.target, edge.target_port)?],
        label: edge.label.map(size).transpose()?,
        heads: [0.0, within("the arrow", edge.arrow, 0.0, LONGEST_ARROW)?],
        priority: within("the weight", edge.weight, 1, MOST_WEIGHT)?,
        min_length: within("the least length", edge.min_length, 0, MOST_LAYERS)?,
        constrains: edge.constrains,
        ..EdgeSpec::plain(End::Node(edge.source.0), End::Node(edge.target.0))
    })
}

fn port_spec(Port { side, offset }: Port, node: Size) -> Checked<layout::Port> {
    let along = |length| within("the offset of a port", offset, 0.0, length);
    let (x, y, compass) = match side {
        Side::Top => (along(node.width)?, 0.0, Compass::North),
        Side::Bottom => (along(node.width)?, node.height, Compass::South),
        Side::Left => (0.0, along(node.height)?, Compass::West),
        Side::Right => (node.width, along(node.height)?, Compass::East),
    };
    Ok(layout::Port::at(Point::new(x, y), compass))
}

fn frame_spec(index: usize, frame: &Frame) -> Checked<FrameSpec> {
    let (parent, title) = (frame_index(frame.parent, index)?, frame.heading.map(size).transpose()?);
    Ok(FrameSpec { parent, title, border: FRAME_BORDER, ..FrameSpec::default() })
}

fn check_nesting(nodes: &[NodeSpec], frames: &[FrameSpec]) -> Checked<()> {
    let mut depths: Vec<usize> = Vec::with_capacity(frames.len());
    for (index, frame) in frames.iter().enumerate() {
        let depth = frame.parent.map_or(1, |parent| depths[parent as usize] + 1);
        depths.push(within(&format!("frame {index}: its depth"), depth, 1, MOST_NESTING)?);
    }
    let mut is_filled = vec![false; frames.len()];
    let parents = nodes.iter().map(|node| node.frame).chain(frames.iter().map(|frame| frame.parent));
    parents.flatten().for_each(|parent| is_filled[parent as usize] = true);
    is_filled.iter().position(|filled| !filled).map_or(Ok(()), |index| Err(format!("frame {index} holds no node")))
}

fn layout_options(options: &Options) -> Checked<layout::options::Options> {
    let settings = Settings {
        algorithm: match options.method {
            Method::Layered => Algorithm::Normal,
            Method::ControlFlow => Algorithm::ControlFlow,
            Method::Tree => Algorithm::Tree,
            Method::Forces => Algorithm::ForceDir,
        },
        orientation: match options.direction {
            Direction::Down => Orientation::TopToBottom,
            Direction::Up => Orientation::BottomToTop,
            Direction::Right => Orientation::LeftToRight,
            Direction::Left => Orientation::RightToLeft,
        },
        manhattan_edges: options.edge_style == EdgeStyle::Orthogonal,
        splines: options.edge_style == EdgeStyle::Spline,
        xspace: within("the node gap", options.node_gap, GAPS.0, GAPS.1)?,
        yspace: Some(within("the layer gap", options.layer_gap, GAPS.0, GAPS.1)?),
        join_edges: options.join_edges,
        // A block of leaves is fed by one trunk, and a counted edge needs a text.
        wrap_fans: options.join_edges,
        count_parallel_edges: false,
        effort: options.effort,
        seed: options.seed,
        ..Settings::default()
    };
    Ok(layout::options::Options { cancel: options.cancel.for_layout(), ..measure::options(&settings) })
}
