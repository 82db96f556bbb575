//! What the drawing of one component leaves true, whatever its method. Asserted in builds with debug assertions.
//!
//! A picture that breaks one of these tells its reader something that the graph does not say.

use rustc_hash::FxHashMap;

use crate::layout::options::LabelRoom;
use crate::layout::route::grid::{Grid, overlap};
use crate::layout::route::stubs::{Berth, Face};
use crate::layout::turn::Turn;
use crate::layout::{EdgeSpec, Layout, Method, Problem, Route};
use crate::model::settings::{End, Level, Orientation};
use crate::support::geometry::{Point, Rect, Size, passage};
use crate::support::shape::Shape;

/// The promise that was broken.
pub(in crate::layout) type Verdict = Result<(), &'static str>;

/// Rounding, and the flattening of curves, may cost this much.
const NOISE: f64 = 1.5;
/// A round or pointed shape fills at least this share of its bounds, in their middle.
const ROUND_CORE: f64 = 0.3;
/// Past this size edges may go round the side, or under what is in their way.
const MOST_EDGES: usize = 2000;

pub(in crate::layout) fn require(holds: bool, otherwise: &'static str) -> Verdict {
    if holds { Ok(()) } else { Err(otherwise) }
}

pub(super) fn drawn(problem: &Problem, layout: &Layout) -> Verdict {
    if problem.edges.len() > MOST_EDGES || problem.options.cancel.is_set() {
        return Ok(());
    }
    ends_at_ports(problem, layout)?;
    edges_outside_nodes(problem, layout)?;
    paths_apart(problem, layout)?;
    texts_apart(problem, layout)?;
    if layout.method == Method::ForceDir { Ok(()) } else { levels_hold(problem, layout) }
}

fn visible<'a>(problem: &'a Problem, layout: &'a Layout) -> impl Iterator<Item = (&'a EdgeSpec, &'a Route)> {
    problem.edges.iter().zip(&layout.edges).filter(|(edge, _)| edge.visible)
}

/// The node at the source (`role` 0) or the target (1), and what the edge names there, as the picture shows it.
fn berth(problem: &Problem, edge: &EdgeSpec, role: usize) -> Option<(usize, Berth)> {
    let End::Node(node) = [edge.source, edge.target][role] else { return None };
    let upright = Turn::new(Orientation::TopToBottom);
    Some((node as usize, Berth::new(&problem.nodes[node as usize], edge.ports[role], upright)?))
}

fn ends_at_ports(problem: &Problem, layout: &Layout) -> Verdict {
    for (edge, route) in visible(problem, layout) {
        for (role, tip) in [route.points[0], route.points[route.points.len() - 1]].into_iter().enumerate() {
            let Some((node, berth)) = berth(problem, edge, role) else { continue };
            let center = layout.nodes[node].bounds.center();
            let tip = Point::new(tip.x - center.x, tip.y - center.y);
            let leaves_by = |face: Face| {
                let stub = berth.stub_at(face);
                // Forces leave a corner at a slant, and so meet the outline a little beyond it.
                let is_slanted = stub.span == 0.0 && layout.method == Method::ForceDir;
                let is_in_line = is_slanted || (face.place_of(tip) - stub.place).abs() <= stub.span / 2.0 + NOISE;
                is_in_line && face.depth_of(Rect::between(tip, tip)) >= stub.depth.unwrap_or(0.0) - NOISE
            };
            require(
                Face::CLOCKWISE.into_iter().any(|face| berth.allows(face) && leaves_by(face)),
                "an edge misses its port",
            )?;
        }
    }
    Ok(())
}

fn edges_outside_nodes(problem: &Problem, layout: &Layout) -> Verdict {
    let core = |node: usize| {
        let bounds = layout.nodes[node].bounds;
        let share = match problem.nodes[node].shape {
            Shape::Box => 1.0,
            // A skewed one may be a thin diagonal.
            Shape::Polygon(_) => 0.0,
            _ => ROUND_CORE,
        };
        Rect::around(bounds.center(), Size::new(bounds.width * share, bounds.height * share)).grown(-NOISE)
    };
    let cores: Vec<Rect> = (0..problem.nodes.len()).map(core).collect();
    let mut grid = Grid::new(layout.nodes.iter().map(|node| node.bounds.size()), layout.extent().size());
    cores
        .iter()
        .enumerate()
        .filter(|(_, core)| core.width.min(core.height) > 0.0)
        .for_each(|(node, &core)| grid.insert(node, core));
    for (edge, route) in visible(problem, layout) {
        // The way to a cell may lead through the rest of its node, but only in the cell's own row or column.
        let aisles = [0, 1].map(|role| {
            let (node, berth) = berth(problem, edge, role)?;
            Some((node, berth.cell?.shifted(layout.nodes[node].bounds.center()).grown(NOISE)))
        });
        for leg in route.points.windows(2) {
            let enters = |node: usize| {
                let Some((from, to)) = passage(leg[0], leg[1], cores[node]) else { return false };
                let inside = Rect::between(leg[0].towards(leg[1], from), leg[0].towards(leg[1], to));
                let is_in_aisle = |&(own, cell): &(usize, Rect)| {
                    let in_column = cell.x <= inside.x && inside.right() <= cell.right();
                    own == node && (in_column || cell.y <= inside.y && inside.bottom() <= cell.bottom())
                };
                !aisles.iter().flatten().any(is_in_aisle)
            };
            require(!grid.along(leg[0], leg[1]).any(enters), "an edge runs through a node")?;
        }
    }
    Ok(())
}

/// Only the edges that a number counts may have the path of another. Two ports that are corners leave no other way.
fn paths_apart(problem: &Problem, layout: &Layout) -> Verdict {
    let mut uncounted = FxHashMap::<Vec<[u64; 2]>, i64>::default();
    for (edge, route) in visible(problem, layout) {
        let is_free =
            |role: usize| berth(problem, edge, role).is_none_or(|(_, berth)| berth.stub(Face::CLOCKWISE).span > 0.0);
        let counted = route.tally.map_or(0, |tally| i64::from(tally.edges) - 1);
        if (is_free(0) || is_free(1)) && (layout.method != Method::ForceDir || edge.ports == [None; 2]) {
            *uncounted.entry(route.points.iter().map(|point| point.key()).collect()).or_default() += 1 - counted;
        }
    }
    require(uncounted.values().all(|&edges| edges <= 1), "two edges share their whole path")
}

fn texts_apart(problem: &Problem, layout: &Layout) -> Verdict {
    if problem.options.label_room == LabelRoom::None {
        return Ok(());
    }
    let of_nodes = layout.nodes.iter().flat_map(|node| [Some(node.bounds), node.outer_label]);
    let others = of_nodes.chain(layout.frames.iter().map(|frame| frame.title)).flatten();
    let mut texts: Vec<Rect> = others.collect();
    let first = texts.len();
    texts.extend(layout.edges.iter().flat_map(Route::texts));
    let mut grid = Grid::new(texts.iter().map(|text| text.size()), Size::default());
    for (index, &text) in texts.iter().enumerate() {
        let covers = |other: usize| overlap(text.grown(-0.5), texts[other]);
        require(index < first || !grid.near(text).any(covers), "a label lies on a text")?;
        grid.insert(index, text);
    }
    let outer_labels = layout.nodes.iter().filter_map(|node| node.outer_label);
    let is_alone =
        |label: Rect| grid.near(label).all(|other| texts[other] == label || !overlap(label.grown(-0.5), texts[other]));
    require(outer_labels.into_iter().all(is_alone), "the label beside a node lies on a text")
}

/// The members of a rank stand in one row, and an edge that spans levels is as long as it asks to be.
fn levels_hold(problem: &Problem, layout: &Layout) -> Verdict {
    let turn = Turn::new(problem.options.orientation);
    let bounds = |end: End| {
        turn.rect_back(match end {
            End::Node(node) => layout.nodes[node as usize].bounds,
            End::Frame(frame) => layout.frames[frame as usize].bounds,
        })
    };
    let mut rows = FxHashMap::<u32, Rect>::default();
    for (node, spec) in (0..).zip(&problem.nodes).filter(|(_, spec)| spec.placement.level == Level::Free) {
        let Some(group) = spec.placement.layer_group else { continue };
        let (own, first) = (bounds(End::Node(node)), *rows.entry(group).or_insert(bounds(End::Node(node))));
        require(own.y <= first.bottom() && first.y <= own.bottom(), "a rank is not one row")?;
    }
    for edge in problem.edges.iter().filter(|edge| edge.constrains && edge.min_length > 1) {
        let [source, target] = [edge.source, edge.target].map(bounds);
        // The ends may be tied to one level, or lie one in the other.
        let gap = (target.y - source.bottom()).max(source.y - target.bottom());
        let is_tied =
            |end: End| matches!(end, End::Node(node) if problem.nodes[node as usize].placement.level != Level::Free);
        let least = f64::from(edge.min_length - 1) * problem.options.layer_gap;
        require(
            gap < 0.0 || gap >= least || is_tied(edge.source) || is_tied(edge.target),
            "an edge is shorter than it asks to be",
        )?;
    }
    Ok(())
}
