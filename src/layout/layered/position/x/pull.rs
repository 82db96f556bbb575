//! The rubber-band phase: every edge pulls its ends into line, and the simplex finds where the pulls cancel
//! (Gansner, Koutsofios, North and Vo, 1993).

use super::blocks::Blocks;
use crate::layout::layered::graph::{DagEdgeId, EdgeEnd, Item, LayerNode, Role};
use crate::layout::layered::lanes::{BOTH_ENDS, LaneGraph, LaneSegment, SegmentId};
use crate::layout::layered::ports::PortKind;
use crate::layout::layered::ports::slide::Sliding;
use crate::layout::layered::position::extents::{MeasuredGraph, Xs};
use crate::layout::options::Straightness;
use crate::layout::simplex::{self, Constraint, Goal, Values, Variable};
use crate::model::settings::{EdgeStyle, Effort};
use crate::support::index::Id;
use crate::support::sets::Sets;

/// A link of a chain outweighs another edge and the width together, so that the chain stays straight where an edge skips
/// part of it. It yields to an edge of twice its priority.
const CHAIN_EDGE: i64 = 23;
const EDGE: i64 = 12;
/// A node with more edges at one side is a hub, and no part of a chain.
const MOST_CHAIN_DEGREE: usize = 8;
/// Where a port can slide, this percentage of its edge's pull ends as soon as the edge can be upright.
const PLAY_PERCENT: i64 = 84;
/// Nodes that stand out of line by less look misplaced.
const LEAST_PLAY: f64 = 12.0;
/// Where straightness is favoured or forced, a long edge prefers to be upright at its ends too.
const FAVORED_EDGE: i64 = 13;
const FORCED_EDGE: i64 = 32;
/// An orthogonal back edge can use the side of its node, so it need not draw that node out of line.
const BY_THE_SIDE: i64 = 1;
/// An edge that has just turned beside its source should not turn again.
const AFTER_CORNER: i64 = 44;
/// Between two dummies, where a long edge is not rigid.
const JOINT: i64 = 40;
/// Each pixel of the picture's width.
const NARROWING: i64 = 9;
const CENTERING: i64 = 20;
/// A cluster holds together against the edges that leave it, but not at the cost of bending a chain inside.
const CLUSTER: i64 = 36;
const IN_CLUSTER: i64 = 76;
/// An edge within a column group outweighs a fan of others.
const IN_COLUMN: i64 = 200;
/// Where successors pull this many times as hard as predecessors, or the reverse, centring beats straightness.
pub(super) const DOMINANT: i64 = 4;
/// An edge at a cluster must pull less than the cluster holds together.
const CLUSTER_PORT_PRIORITY: u32 = 2;
const MOST_PRIORITY: u32 = 1000;
/// A trunk pulls like this many edges at most.
const MOST_TRUNK_PULL: u32 = 3;
/// Between these numbers of layers, the pull of the axis on each block grows from 0 to 1.
const TALL: std::ops::Range<usize> = 100..500;
/// One block in this many at least is tied to the axis, for all of them; and there are about this many ties at most.
const LEAST_TETHER_STRIDE: usize = 32;
const MOST_TETHERS: usize = 1000;

pub(super) fn shorten_edges(measured: &MeasuredGraph, blocks: &Blocks, xs: &mut Xs) {
    let options = measured.lanes.options;
    let steps = match options.effort {
        Effort::Fast => 1,
        Effort::Normal => 5,
        Effort::Best => 20,
    };
    // Numbered backwards, so that the block held still for centring is the first of the top layer.
    let mirror = |block: Variable| Variable::new(blocks.count - 1 - block.index());
    let reversed = |values: &Values| values.iter().rev().copied().collect::<Values>();
    let mut constraints = constraints(measured, blocks);
    constraints.iter_mut().for_each(|each| (each.from, each.to) = (mirror(each.from), mirror(each.to)));
    let mut values = reversed(&blocks.gather(xs));
    let axis = tether(measured.lanes.holds_node.len(), &mut constraints, &mut values);
    if axis.is_none() {
        confine(measured, |node| mirror(blocks.of_node[node]), &mut constraints, &mut values);
    }
    let goal = Goal { steps_per_constraint: steps * options.shortening_work.min(1000) as usize, centered: true };
    simplex::minimize(
        &constraints,
        &mut values,
        goal,
        |block, _| if Some(block) == axis { -1 } else { block.index() as i64 },
    );
    let values: Values = values.iter().copied().take(blocks.count).collect();
    *xs = blocks.scatter(&reversed(&values));
}

/// Adds variables for the two sides of the picture, which press it together. Edges alone would draw a branch far out to
/// save a little slant.
fn confine(
    measured: &MeasuredGraph,
    variable: impl Fn(LayerNode) -> Variable,
    constraints: &mut Vec<Constraint>,
    values: &mut Values,
) {
    let lanes = &measured.lanes;
    if lanes.options.straightness != Straightness::Usual {
        return;
    }
    let (mut lowest, mut highest) = (i64::MAX, i64::MIN);
    let [left, right] = [0, 0].map(|value| values.push(value));
    for mut layer in (0..lanes.layer_count()).map(|layer| lanes.layer(layer)) {
        let Some((first, last)) = layer.clone().next().zip(layer.next_back()) else { continue };
        let (before, after) = (measured.extents[first].left as i64, measured.extents[last].right as i64);
        constraints.push(Constraint::at_least(left, variable(first), before, 0));
        constraints.push(Constraint::at_least(variable(last), right, after, 0));
        (lowest, highest) = (lowest.min(values[variable(first)] - before), highest.max(values[variable(last)] + after));
    }
    (values[left], values[right]) = (lowest, highest);
    constraints.push(Constraint::at_least(left, right, 0, NARROWING));
}

/// Adds a variable for an upright axis that pulls on a tall graph. Edges cost the same wherever a stretch of layers
/// stands, so without it the graph drifts sideways, and its width grows with its height.
fn tether(layers: usize, constraints: &mut Vec<Constraint>, values: &mut Values) -> Option<Variable> {
    let (count, stride) = (values.len(), (values.len() / MOST_TETHERS).max(LEAST_TETHER_STRIDE));
    let weight = (stride * (layers.clamp(TALL.start, TALL.end) - TALL.start) / TALL.len()) as i64;
    (weight > 0).then(|| {
        let axis = values.push(values.iter().sum::<i64>() / count as i64);
        constraints
            .extend((0..count).step_by(stride).map(|block| Constraint::near(axis, Variable::new(block), 0, weight)));
        axis
    })
}

/// Whether an edge passes no layer with nodes.
pub(super) fn is_short(lanes: &LaneGraph, edge: DagEdgeId) -> bool {
    let [upper, lower] = BOTH_ENDS.map(|end| lanes.layer_of[lanes.dag.edges[edge].end(end)]);
    lower == upper + 1 || (lower == upper + 2 && !lanes.holds_node[upper + 1])
}

fn constraints(measured: &MeasuredGraph, blocks: &Blocks) -> Vec<Constraint> {
    let (lanes, options, block) = (&measured.lanes, measured.lanes.options, &blocks.of_node);
    let dominates = |own: u32, other: u32| own > 0 && i64::from(own) >= DOMINANT * i64::from(other);
    let dominant = match (dominates(options.pull_down, options.pull_up), dominates(options.pull_up, options.pull_down))
    {
        (true, _) => Some(EdgeEnd::Upper),
        (_, true) => Some(EdgeEnd::Lower),
        _ => None,
    };
    let sliding = (!options.has_taut_edges()).then(|| Sliding::new(lanes, &measured.ports));
    let (mut constraints, mut left_borders) = (Vec::with_capacity(blocks.count * 4), Vec::new());
    for (node, &item) in lanes.items.entries() {
        for &id in lanes.segments_at(node, EdgeEnd::Upper) {
            let segment = &lanes.segments[id];
            if let Some(edge) = segment.edge.filter(|_| block[segment.nodes.lower] != block[node]) {
                let (shift, weight) = (upright_shift(measured, id, edge), weight(lanes, segment, edge));
                let near =
                    |shift: i64, weight: i64| Constraint::near(block[node], block[segment.nodes.lower], shift, weight);
                // Where a port can slide, an edge is upright at any place within that play, and only a little better
                // in the middle.
                match sliding.as_ref().map_or([0; 2], |sliding| play(measured, sliding, id)) {
                    [0, 0] => constraints.push(near(shift, weight)),
                    [least, most] => {
                        let outer = weight * PLAY_PERCENT / 200;
                        constraints.extend([near(shift + least, outer), near(shift + most, outer)]);
                        constraints.push(near(shift, weight - 2 * outer));
                    }
                }
            }
        }
        match item {
            Item::LeftBorder(_) => left_borders.push(node),
            Item::RightBorder(_) => {
                let topmost = left_borders.pop().filter(|&left| blocks.above[left].is_none());
                constraints.extend(topmost.map(|left| Constraint::at_least(block[left], block[node], 0, CLUSTER)));
            }
            Item::Vertex(_) if lanes.linked_to_next[node] => {
                let both_nodes = [node, node.next()].iter().all(|&each| lanes.role(each) == Some(Role::Node));
                let pull = if both_nodes { 2 * EDGE * i64::from(options.pull_near.min(MOST_PRIORITY)) } else { 0 };
                constraints.push(Constraint::at_least(block[node], block[node.next()], 0, 1 + pull));
            }
            Item::Vertex(_) | Item::Dummy(_) => {}
        }
        constraints.extend(dominant.and_then(|end| centering(measured, blocks, node, end)).into_iter().flatten());
    }
    for flat in lanes.flat_edges.iter().filter(|flat| {
        lanes.node_of[flat.left].next() != lanes.node_of[flat.right] || !lanes.linked_to_next[lanes.node_of[flat.left]]
    }) {
        let [left, right] = [flat.left, flat.right].map(|end| block[lanes.node_of[end]]);
        constraints.push(Constraint::at_least(left, right, 0, EDGE));
    }
    // Neighbours that no edge connects attract each other a little, or nothing would keep them together.
    let mut connected = Sets::new(blocks.count);
    let mut connects = |each: &Constraint| connected.join(each.from.index() as u32, each.to.index() as u32);
    constraints.iter().for_each(|each| _ = connects(each));
    let separations = blocks.separations(measured).into_iter();
    constraints.extend(separations.map(|each| Constraint { weight: i64::from(connects(&each)), ..each }));
    constraints
}

/// How far right of the upper layer node the lower one stands when the segment is upright. A free port adds nothing,
/// since it will move to face its edge.
fn upright_shift(measured: &MeasuredGraph, segment: SegmentId, edge: DagEdgeId) -> i64 {
    let [upper, lower] = BOTH_ENDS.map(|end| match measured.ports.of_edge[edge][end].kind {
        PortKind::Free => 0.0,
        _ => measured.offset(segment, end),
    });
    (upper - lower).round() as i64
}

/// By how much less and more than its upright shift a segment may be off, if the port with more room slides.
fn play(measured: &MeasuredGraph, sliding: &Sliding, segment: SegmentId) -> [i64; 2] {
    let lanes = &measured.lanes;
    let [[upper_left, upper_right], [lower_left, lower_right]] = BOTH_ENDS.map(|end| {
        sliding.room(lanes, &measured.ports, segment, end).map(|room| if room < LEAST_PLAY { 0 } else { room as i64 })
    });
    if upper_left + upper_right >= lower_left + lower_right {
        [-upper_left, upper_right]
    } else {
        [-lower_right, lower_left]
    }
}

/// Whether an edge is the only short one at both its ends.
fn is_link_of_chain(lanes: &LaneGraph, edge: DagEdgeId) -> bool {
    is_short(lanes, edge)
        && BOTH_ENDS.into_iter().all(|end| {
            let others = lanes.dag.edges_at(lanes.dag.edges[edge].end(end), end);
            others.len() <= MOST_CHAIN_DEGREE && others.iter().all(|&other| other == edge || !is_short(lanes, other))
        })
}

fn weight(lanes: &LaneGraph, segment: &LaneSegment, id: DagEdgeId) -> i64 {
    let (graph, edge) = (&lanes.graph, &lanes.dag.edges[id]);
    let roles = BOTH_ENDS.map(|end| lanes.role(segment.nodes[end]));
    let [upper, lower] = [edge.upper, edge.lower].map(|end| graph.vertices[end].cluster);
    let columns = [edge.upper, edge.lower]
        .map(|end| graph.is_node(end).then(|| graph.node(end).placement.column_group).flatten());
    let weight = match lanes.options.straightness {
        _ if columns[0].is_some() && columns[0] == columns[1] => IN_COLUMN,
        _ if roles.iter().any(|role| matches!(role, Some(Role::Corner { .. }))) => AFTER_CORNER,
        _ if roles == [None; 2] => JOINT,
        _ if is_short(lanes, id) && upper.is_some() && upper == lower => IN_CLUSTER,
        _ if is_link_of_chain(lanes, id) => CHAIN_EDGE,
        _ if is_short(lanes, id) => EDGE,
        _ if lanes.options.edge_style == EdgeStyle::Orthogonal && graph.runs_back(edge) => BY_THE_SIDE,
        Straightness::Forced => FORCED_EDGE,
        Straightness::Favored => FAVORED_EDGE,
        Straightness::Usual => EDGE,
    };
    // An orthogonal edge lines up with the end that has fewer edges, and so bends at one end only. The dummies of a
    // slanted one are best midway, where they leave its straight line free.
    let prefers_lower = lanes.dag.entering.of(edge.lower).len() <= lanes.dag.leaving.of(edge.upper).len();
    let preferred = if prefers_lower { EdgeEnd::Lower } else { EdgeEnd::Upper };
    let is_upright = !lanes.options.has_taut_edges();
    let lines_up =
        is_upright && !lanes.is_dummy(segment.nodes[preferred]) && lanes.is_dummy(segment.nodes[preferred.other()]);
    let at_cluster = roles.iter().any(|role| matches!(role, Some(Role::ClusterPort { .. })));
    let priority = edge.priority.min(if at_cluster { CLUSTER_PORT_PRIORITY } else { MOST_PRIORITY });
    (weight + i64::from(lines_up)) * i64::from(priority * segment.edge_count.min(MOST_TRUNK_PULL))
}

/// Draws a layer node to the middle of its outermost short edges, as if their ends stood as close as they can.
fn centering(measured: &MeasuredGraph, blocks: &Blocks, node: LayerNode, end: EdgeEnd) -> Option<[Constraint; 2]> {
    /// Ends with more than this many strangers for each of them between them are no fan.
    const MOST_SPREAD: usize = 4;
    let (lanes, segments) = (&measured.lanes, measured.lanes.segments_at(node, end));
    let short = segments
        .iter()
        .map(|&id| &lanes.segments[id])
        .filter(|each| each.edge.is_some_and(|edge| is_short(lanes, edge)));
    let mut far_ends = short.map(|segment| segment.nodes[end.other()]);
    let (first, last) = (far_ends.next()?, far_ends.next_back()?);
    let between = &measured.distances.as_slice()[first.index()..last.index()];
    let half = (between.len() < MOST_SPREAD * segments.len()).then(|| between.iter().sum::<i64>() / 2)?;
    let near =
        |far: LayerNode, offset: i64| Constraint::near(blocks.of_node[node], blocks.of_node[far], offset, CENTERING);
    Some([near(first, -half), near(last, half)])
}
