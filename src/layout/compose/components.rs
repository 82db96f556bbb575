//! Splits a problem into its connected components, lays out each alone, and packs them.

use rustc_hash::FxHashMap;

use super::pack;
use crate::layout::compose::parts::{self, Part};
use crate::layout::{EdgeSpec, FrameSpec, Layout, NodeSpec, Problem, TooLarge};
use crate::model::settings::{Algorithm, End, Level};
use crate::support::geometry::Point;
use crate::support::lists::numbered;
use crate::support::sets::Sets;

pub(in crate::layout) fn lay_out(
    problem: &Problem,
    lay_out_one: impl Fn(&Problem) -> Result<Layout, TooLarge> + Sync + Send,
) -> Result<Layout, TooLarge> {
    let (component, count) = find(problem);
    if count == 1 {
        return lay_out_one(problem);
    }
    let parts = split(problem, &component, count);
    let layouts = parts::lay_out_each(&parts, |part| lay_out_one(&part.problem))?;
    let earlier: Vec<_> =
        parts.iter().zip(&layouts).map(|(part, layout)| earlier_corner(&part.problem, layout)).collect();
    let problems: Vec<&Problem> = parts.iter().map(|part| &part.problem).collect();
    let offsets = pack::pack(&problems, &layouts, &earlier, &problem.options);
    let mut whole = parts::blank(problem, &layouts);
    for ((part, layout), offset) in parts.iter().zip(layouts).zip(offsets) {
        part.put(layout, offset, &mut whole);
    }
    whole.fit(problem);
    Ok(whole)
}

pub(in crate::layout) fn count(problem: &Problem) -> usize {
    find(problem).1
}

/// Where the layout's corner goes if its nodes are to move least from their earlier places.
fn earlier_corner(problem: &Problem, layout: &Layout) -> Option<Point> {
    let (mut sum, mut count) = (Point::default(), 0.0);
    for (node, placed) in problem.nodes.iter().zip(&layout.nodes) {
        let (Some(earlier), now) = (node.earlier, placed.bounds.center()) else { continue };
        sum = sum.shifted(Point::new(earlier.center.x - now.x, earlier.center.y - now.y));
        count += 1.0;
    }
    (count > 0.0).then(|| Point::new((sum.x / count).round(), (sum.y / count).round()))
}

/// Nodes and frames in one numbering, nodes first.
fn member(problem: &Problem, end: End) -> u32 {
    match end {
        End::Node(node) => node,
        End::Frame(frame) => problem.nodes.len() as u32 + frame,
    }
}

/// Edges and frames connect; so do fixed levels and layer groups, which must share one set of layers. A node that asks
/// for the first or the last layer is measured against all others.
fn find(problem: &Problem) -> (Vec<u32>, usize) {
    let mut sets = Sets::new(problem.nodes.len() + problem.frames.len());
    let mut join = |a: End, b: End| sets.join(member(problem, a), member(problem, b));
    for edge in &problem.edges {
        join(edge.source, edge.target);
    }
    for (index, frame) in numbered(&problem.frames) {
        frame.parent.map(|parent| join(End::Frame(index), End::Frame(parent)));
    }
    let (mut first_fixed, mut first_of_group) = (None, FxHashMap::default());
    let has_layers = problem.options.algorithm != Algorithm::ForceDir;
    let extreme = numbered(&problem.nodes).find(|(_, node)| has_layers && node.placement.extreme.is_some());
    for (index, node) in numbered(&problem.nodes) {
        node.frame.map(|frame| join(End::Node(index), End::Frame(frame)));
        extreme.map(|(extreme, _)| join(End::Node(index), End::Node(extreme)));
        if node.placement.level != Level::Free && has_layers {
            join(End::Node(index), End::Node(*first_fixed.get_or_insert(index)));
        }
        if let Some(group) = node.placement.layer_group.filter(|_| has_layers) {
            join(End::Node(index), End::Node(*first_of_group.entry(group).or_insert(index)));
        }
    }
    sets.numbers()
}

fn split(problem: &Problem, component: &[u32], count: usize) -> Vec<Part> {
    let mut parts: Vec<Part> = (0..count).map(|_| Part::new(&problem.options)).collect();
    let part_of = |end: End| component[member(problem, end) as usize] as usize;
    let (mut local_frames, mut local_nodes) = (Vec::<u32>::new(), Vec::<u32>::new());
    for (index, frame) in numbered(&problem.frames) {
        let part = &mut parts[part_of(End::Frame(index))];
        local_frames.push(part.frames.len() as u32);
        part.frames.push(index);
        let parent = frame.parent.map(|parent| local_frames[parent as usize]);
        part.problem.frames.push(FrameSpec { parent, ..frame.clone() });
    }
    for (index, node) in numbered(&problem.nodes) {
        let part = &mut parts[part_of(End::Node(index))];
        local_nodes.push(part.nodes.len() as u32);
        part.nodes.push(index);
        part.problem.nodes.push(NodeSpec { frame: node.frame.map(|frame| local_frames[frame as usize]), ..*node });
    }
    let local = |end: End| match end {
        End::Node(node) => End::Node(local_nodes[node as usize]),
        End::Frame(frame) => End::Frame(local_frames[frame as usize]),
    };
    for (index, edge) in numbered(&problem.edges) {
        let part = &mut parts[part_of(edge.source)];
        part.edges.push(index);
        part.problem.edges.push(EdgeSpec { source: local(edge.source), target: local(edge.target), ..*edge });
    }
    parts
}
