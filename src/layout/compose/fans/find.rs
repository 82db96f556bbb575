//! Which nodes are the leaves of a fan that is worth wrapping.

use std::collections::BTreeMap;

use crate::layout::compose::tallies::is_countable;
use crate::layout::options::{Join, Options};
use crate::layout::turn::Turn;
use crate::layout::{EdgeSpec, NodeSpec, Problem, Tally};
use crate::model::settings::{EdgeKind, End, Placement};
use crate::support::geometry::Size;
use crate::support::lists::{Lists, numbered};

/// Fewer leaves are taken in at a glance, however long their row is.
pub(super) const LEAST_LEAVES: usize = 10;
/// A shorter row fits a screen as it is.
const LEAST_ROW: f64 = 1440.0;
/// A leaf that is this many times as wide or as high as the median one would leave holes in the block.
const OUTSIZE: f64 = 4.0;
/// A block has two sides for trunks that do not cross.
const MOST_HUBS: usize = 2;

/// A source or a sink whose edges all join it to one or two other nodes, its hubs.
#[derive(Clone)]
pub(super) struct Leaf {
    pub node: u32,
    pub size: Size,
    /// One for each hub.
    pub twigs: Vec<Twig>,
}

impl Leaf {
    /// How many edges it has to each hub.
    pub fn edge_counts(&self) -> [usize; MOST_HUBS] {
        std::array::from_fn(|hub| self.twigs.get(hub).map_or(0, |twig| twig.edges.len()))
    }

    pub fn labels(&self) -> impl Iterator<Item = Size> {
        self.twigs.iter().filter_map(|twig| twig.label)
    }
}

/// The like edges between a leaf and one hub. More than one are drawn as one line with their number.
#[derive(Clone)]
pub(super) struct Twig {
    pub edges: Vec<u32>,
    /// Of the edge's label, or of that number.
    pub label: Option<Size>,
}

pub(super) struct Fan {
    /// Whether the edges run from the hubs to the leaves.
    pub outwards: bool,
    /// Those with the same numbers of edges together, and else in the order of their declaration.
    pub leaves: Vec<Leaf>,
}

/// What the leaves of one fan have in common.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Kinship {
    /// Each hub, with the category of the edges to it.
    hubs: Vec<(u32, u32)>,
    outwards: bool,
    frame: Option<u32>,
}

pub(super) fn fans(problem: &Problem) -> Vec<Fan> {
    if !allows_blocks(&problem.options) || problem.nodes.len() <= LEAST_LEAVES {
        return Vec::new();
    }
    let ends = numbered(&problem.edges).flat_map(|(index, edge)| [(edge.source, index), (edge.target, index)]);
    let at_nodes = ends.filter_map(|(end, index)| if let End::Node(node) = end { Some((node, index)) } else { None });
    let edges_at = Lists::group(problem.nodes.len(), at_nodes);
    let mut kin: BTreeMap<Kinship, Vec<Leaf>> = BTreeMap::new();
    for (node, _) in numbered(&problem.nodes) {
        if let Some((kinship, leaf)) = as_leaf(problem, node, edges_at.of(node)) {
            kin.entry(kinship).or_default().push(leaf);
        }
    }
    let fan = |(kinship, mut leaves): (Kinship, Vec<Leaf>)| {
        leaves.sort_by_key(Leaf::edge_counts);
        Fan { outwards: kinship.outwards, leaves: without_outsized(leaves) }
    };
    kin.into_iter().map(fan).filter(|fan| is_long(&fan.leaves, &problem.options)).collect()
}

/// The rows of a block lie on no raster and on no layer.
fn allows_blocks(options: &Options) -> bool {
    options.wrap_fans && options.node_raster <= 1 && options.layer_raster <= 1 && !options.equal_layer_distances
}

fn as_leaf(problem: &Problem, node: u32, edges: &[u32]) -> Option<(Kinship, Leaf)> {
    let (spec, options) = (&problem.nodes[node as usize], &problem.options);
    let outwards = problem.edges[*edges.first()? as usize].target == End::Node(node);
    let join = if outwards { options.joining.at_source } else { options.joining.at_target };
    // A twig would run through text that overflows.
    if join == Join::Never || !is_free(spec) || spec.room() != spec.size {
        return None;
    }
    let mut by_hub: BTreeMap<(u32, u32), Vec<u32>> = BTreeMap::new();
    for &index in edges {
        let edge = &problem.edges[index as usize];
        let End::Node(hub) = (if outwards { edge.source } else { edge.target }) else { return None };
        by_hub.entry((hub, edge.category)).or_default().push(index);
        // An edge that runs the other way seems to have the node itself for its hub.
        if hub == node || by_hub.len() > MOST_HUBS || !is_unconstrained(edge) || !is_free(&problem.nodes[hub as usize])
        {
            return None;
        }
    }
    let twig = |edges: &Vec<u32>| {
        let label = match edges[..] {
            [edge] => problem.edges[edge as usize].label,
            _ if options.count_parallel_edges
                && edges.iter().all(|&edge| is_countable(&problem.edges[edge as usize])) =>
            {
                Some(Tally::size(edges.len() as u32))
            }
            _ => return None,
        };
        Some(Twig { edges: edges.clone(), label })
    };
    let leaf = Leaf { node, size: spec.size, twigs: by_hub.values().map(twig).collect::<Option<_>>()? };
    Some((Kinship { hubs: by_hub.into_keys().collect(), outwards, frame: spec.frame }, leaf))
}

fn is_free(node: &NodeSpec) -> bool {
    Placement { position: None, is_centered: false, ..node.placement } == Placement::default()
}

fn is_unconstrained(edge: &EdgeSpec) -> bool {
    edge.visible
        && edge.kind == EdgeKind::Plain
        && edge.order.is_none()
        && edge.min_length == 1
        && edge.constrains
        && edge.reaches_center == [false; 2]
        && edge.ports == [None; 2]
        && edge.end_labels == [None; 2]
}

fn without_outsized(mut leaves: Vec<Leaf>) -> Vec<Leaf> {
    let limit = |side: fn(&Leaf) -> f64| {
        let mut sides: Vec<f64> = leaves.iter().map(side).collect();
        OUTSIZE * *sides.select_nth_unstable_by(leaves.len() / 2, f64::total_cmp).1
    };
    let most = Size::new(limit(|leaf| leaf.size.width), limit(|leaf| leaf.size.height));
    leaves.retain(|leaf| leaf.size.width <= most.width && leaf.size.height <= most.height);
    leaves
}

fn is_long(leaves: &[Leaf], options: &Options) -> bool {
    let turn = Turn::new(options.orientation);
    let row: f64 = leaves.iter().map(|leaf| turn.size(leaf.size).width + options.node_gap).sum();
    leaves.len() >= LEAST_LEAVES && row >= LEAST_ROW
}
