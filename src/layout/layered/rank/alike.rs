//! Finds the nodes that the graph's structure cannot tell apart. Ranking gives each such set one layer.
//!
//! It is colour refinement (Weisfeiler and Leman, 1968) on the edges as written and the nesting of clusters, so the two
//! sides of a symmetric cycle are broken alike. A set whose members lie on one cycle of alike nodes is no row.

use crate::layout::layered::cycles;
use crate::layout::layered::graph::{Plan, PlannedGraph, Role, VertexId};
use crate::layout::simplex::{Constraint, Variable};
use crate::model::settings::{Algorithm, EdgeKind, Level};
use crate::support::index::{Id, IdVec};
use crate::support::lists::Lists;

/// Refinement gives up after looking at each link this often, on average.
const MOST_PASSES: usize = 24;

/// An edge, or the tie of a member to its cluster, seen from one end. Clusters are numbered after the vertices.
#[derive(Clone, Copy, Default)]
struct Link {
    other: u32,
    is_forward: bool,
    kind: u32,
    count: u32,
}

/// The sets of two or more, each in the order of its declaration.
pub(super) fn sets(graph: &PlannedGraph) -> Vec<Vec<VertexId>> {
    // These spread a wide layer on purpose.
    if matches!(graph.options.algorithm, Algorithm::MaxDepth | Algorithm::MaxDepthSlow) {
        return Vec::new();
    }
    let links = links(graph);
    let mut colors: Vec<u64> = distances(&links).into_iter().map(|distance| mix(distance.into())).collect();
    for vertex in graph.vertices.ids().filter(|&vertex| is_tied(graph, vertex)) {
        colors[vertex.index()] = mix(!(vertex.index() as u64));
    }
    let members = refine(&links, &mut colors);
    let mut sets: Vec<Vec<VertexId>> = members
        .chunk_by(|a, b| a.0 == b.0)
        .filter(|set| set.iter().all(|member| (member.1 as usize) < graph.problem.nodes.len()))
        .map(|set| set.iter().map(|member| VertexId::new(member.1 as usize)).collect())
        .collect();
    drop_rings(graph, &mut sets);
    sets
}

/// Whether the file, or an earlier layout, says where the vertex stands.
fn is_tied(graph: &PlannedGraph, vertex: VertexId) -> bool {
    let own = graph.vertices[vertex];
    own.role == Role::Node && {
        let placement = graph.node(vertex).placement;
        let has_layer = own.level != Level::Free || placement.layer_group.is_some() || placement.extreme.is_some();
        has_layer || graph.groups.of(vertex).is_some() || graph.earlier(vertex).is_some()
    }
}

fn links(graph: &PlannedGraph) -> Lists<Link> {
    const MEMBER: u32 = 0;
    let edges = graph.edges().filter_map(|(edge, spec)| {
        let Plan::Through { from, to } = graph.plans[edge] else { return None };
        let kind = 1
            + u32::from(spec.kind == EdgeKind::Back)
            + 2 * u32::from(spec.constrains)
            + 4 * spec.min_length.min(1 << 20);
        Some((from.index(), to.index(), kind, spec.multiplicity))
    });
    let first = graph.vertices.len();
    let members = graph.vertices.entries().filter_map(|(id, vertex)| Some((id.index(), vertex.cluster?)));
    let inner = graph.clusters().filter_map(|cluster| Some((first + cluster.index(), graph.parent(cluster)?)));
    let all = edges.chain(members.chain(inner).map(|(member, cluster)| (member, first + cluster.index(), MEMBER, 1)));
    let both_ways = all.flat_map(|(from, to, kind, count)| {
        [(from, to, true), (to, from, false)]
            .map(|(own, other, is_forward)| (own as u32, Link { other: other as u32, is_forward, kind, count }))
    });
    Lists::group(first + graph.cluster_count(), both_ways)
}

/// From the nearest source, or `u32::MAX`. It tells the nodes of a chain apart at once, where refinement would take a
/// round for each.
fn distances(links: &Lists<Link>) -> Vec<u32> {
    let is_source = |&own: &u32| links.of(own).iter().all(|link| link.is_forward);
    let mut queue: Vec<u32> = (0..links.len() as u32).filter(is_source).collect();
    let (mut distances, mut done) = (vec![u32::MAX; links.len()], 0);
    queue.iter().for_each(|&source| distances[source as usize] = 0);
    while let Some(&own) = queue.get(done) {
        for link in links.of(own).iter().filter(|link| link.is_forward) {
            if distances[link.other as usize] == u32::MAX {
                distances[link.other as usize] = distances[own as usize] + 1;
                queue.push(link.other);
            }
        }
        done += 1;
    }
    distances
}

/// Those that still share their colour when no set splits any more, with it and sorted by it. Colours are hashes.
fn refine(links: &Lists<Link>, colors: &mut [u64]) -> Vec<(u64, u32)> {
    let mut members: Vec<(u64, u32)> = colors.iter().copied().zip(0..).collect();
    let (mut steps_left, mut expected) = (MOST_PASSES * (links.len() + links.all().len()), None);
    loop {
        members.sort_unstable();
        if expected == Some(members.chunk_by(|a, b| a.0 == b.0).count()) {
            return members;
        }
        let sets = members.chunk_by(|a, b| a.0 == b.0).filter(|set| set.len() > 1);
        expected = Some(sets.clone().count());
        members = sets.flatten().copied().collect();
        for (color, own) in &mut members {
            let seen = |link: &Link| {
                mix(colors[link.other as usize] ^ (u64::from(link.kind) << 1 | u64::from(link.is_forward)))
            };
            let sum =
                links.of(*own).iter().map(|link| seen(link).wrapping_mul(link.count.into())).fold(0, u64::wrapping_add);
            *color = mix(color.rotate_left(1) ^ sum);
            let Some(left) = steps_left.checked_sub(1 + links.of(*own).len()) else { return Vec::new() };
            steps_left = left;
        }
        members.iter().for_each(|&(color, own)| colors[own as usize] = color);
    }
}

/// Drops the sets in which one member leads to another through alike nodes alone, or its cluster to that of another.
fn drop_rings(graph: &PlannedGraph, sets: &mut Vec<Vec<VertexId>>) {
    let mut is_alike = IdVec::<VertexId, bool>::filled(false, if sets.is_empty() { 0 } else { graph.vertices.len() });
    sets.iter().flatten().for_each(|&member| is_alike[member] = true);
    let steps = graph.plans.iter().filter(|_| !sets.is_empty()).filter_map(|&plan| match plan {
        Plan::Through { from, to } if is_alike[from] && is_alike[to] => Some([from, to]),
        _ => None,
    });
    let steps: Vec<[VertexId; 2]> = steps.collect();
    drop_cyclic(sets, &steps, graph.vertices.len(), |vertex| Some(vertex.index()));
    drop_cyclic(sets, &steps, graph.cluster_count(), |vertex| graph.vertices[vertex].cluster.map(Id::index));
}

/// Each vertex is taken as its `unit`, of which there are `count`. Drops the sets with two units on one cycle of steps.
fn drop_cyclic(
    sets: &mut Vec<Vec<VertexId>>,
    steps: &[[VertexId; 2]],
    count: usize,
    unit: impl Fn(VertexId) -> Option<usize>,
) {
    let variable = |vertex: VertexId| unit(vertex).map(Variable::new);
    let arcs = steps.iter().filter_map(|&[from, to]| variable(from).zip(variable(to))).filter(|(from, to)| from != to);
    let arcs: Vec<Constraint> = arcs.map(|(from, to)| Constraint::at_least(from, to, 1, 1)).collect();
    if arcs.is_empty() {
        return;
    }
    let component = cycles::components(count, &arcs);
    sets.retain(|set| {
        let mut units: Vec<(Variable, Variable)> =
            set.iter().filter_map(|&member| variable(member)).map(|own| (component[own], own)).collect();
        units.sort_unstable();
        units.dedup();
        units.windows(2).all(|pair| pair[0].0 != pair[1].0)
    });
}

/// Spreads a number over all bits, so that sums of such numbers rarely agree by chance.
fn mix(number: u64) -> u64 {
    let stirred = (number ^ (number >> 32) ^ 0x5851_F42D_4C95_7F2D).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (stirred ^ (stirred >> 29)).wrapping_mul(0xD6E8_FEB8_6659_FD93).rotate_left(31)
}
