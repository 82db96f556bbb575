//! Wraps wide fans: many leaves of one hub, or of the same two, become blocks near the shape of a page.
//!
//! The layered layout sees each block as one leaf, with one edge from each hub that ends at a port. Afterwards every edge of the
//! fan follows that edge, then a trunk inside the block, and last its own twig.

mod block;
mod column;
mod find;

use std::cmp::Ordering;

use crate::layout::compose::boxes::earlier_place;
use crate::layout::route::{corners, curves, trunks};
use crate::layout::turn::Turn;
use crate::layout::{Compass, Earlier, EdgeSpec, Layout, NodeSpec, PlacedNode, Port, Problem, Route, Tally};
use crate::model::settings::{EdgeStyle, End};
use crate::support::geometry::{Point, Rect};
use block::{Block, Seat};
use column::{FORK, Row, Spacing};

/// A line that meets a block this near its entry needs no bend to get there.
const AT_ENTRY: f64 = 0.01;

/// The problem with blocks in place of the leaves, and the way back.
pub(in crate::layout) struct Wrapped<'a> {
    whole: &'a Problem,
    pub problem: Problem,
    /// For each node and edge of the whole, the one that stands for it.
    nodes: Vec<usize>,
    edges: Vec<usize>,
    blocks: Vec<Fed>,
}

/// A block, and how its hubs reach it.
struct Fed {
    block: Block,
    outwards: bool,
    /// Where the hubs are meant to stand.
    side: Compass,
}

impl<'a> Wrapped<'a> {
    /// `None` if no fan is worth wrapping.
    pub fn new(whole: &'a Problem) -> Option<Self> {
        let blocks: Vec<Fed> = find::fans(whole).iter().flat_map(|fan| blocks_of(fan, whole)).collect();
        if blocks.is_empty() {
            return None;
        }
        let (mut node_blocks, mut edge_feeds) = (vec![None; whole.nodes.len()], vec![None; whole.edges.len()]);
        // The edges from one hub to one block become one edge: a feed.
        let mut feeds = Vec::new();
        for (index, fed) in blocks.iter().enumerate() {
            for Seat { leaf, .. } in &fed.block.seats {
                node_blocks[leaf.node as usize] = Some(index);
                for (hub, twig) in leaf.twigs.iter().enumerate() {
                    twig.edges.iter().for_each(|&edge| edge_feeds[edge as usize] = Some(feeds.len() + hub));
                }
            }
            feeds.extend((0..fed.block.inlets.len()).map(|hub| (fed, hub)));
        }
        let (node_specs, nodes) = replace(&whole.nodes, &node_blocks, |block, first| blocks[block].node(first, whole));
        let (mut edge_specs, edges) =
            replace(&whole.edges, &edge_feeds, |feed, first| feeds[feed].0.edge(feeds[feed].1, first, whole));
        for end in edge_specs.iter_mut().flat_map(|edge| [&mut edge.source, &mut edge.target]) {
            if let End::Node(node) = end {
                *node = nodes[*node as usize] as u32;
            }
        }
        Some(Self { whole, problem: whole.with_items(node_specs, edge_specs), nodes, edges, blocks })
    }

    /// The layout of the whole, from that of `self.problem`.
    pub fn expand(self, mut layout: Layout) -> Layout {
        layout.nodes = self.nodes.iter().map(|&node| layout.nodes[node]).collect();
        layout.edges = self.edges.iter().map(|&edge| layout.edges[edge].clone()).collect();
        for fed in self.blocks {
            fed.expand(self.whole, &mut layout);
        }
        layout
    }
}

/// The items with each block in the place of its first member, and the new index of each item.
fn replace<T: Copy>(items: &[T], blocks: &[Option<usize>], stand_in: impl Fn(usize, T) -> T) -> (Vec<T>, Vec<usize>) {
    let mut places = vec![None; blocks.iter().flatten().max().map_or(0, |last| last + 1)];
    let (mut kept, mut indices) = (Vec::new(), Vec::with_capacity(items.len()));
    for (&item, &block) in items.iter().zip(blocks) {
        let index = block.map_or(kept.len(), |block| *places[block].get_or_insert(kept.len()));
        if index == kept.len() {
            kept.push(block.map_or(item, |block| stand_in(block, item)));
        }
        indices.push(index);
    }
    (kept, indices)
}

fn blocks_of(fan: &find::Fan, problem: &Problem) -> Vec<Fed> {
    let (options, turn) = (&problem.options, Turn::new(problem.options.orientation));
    let edges = || fan.leaves[0].twigs.iter().map(|twig| &problem.edges[twig.edges[0] as usize]);
    let spacing = Spacing {
        node_gap: options.node_gap,
        head: edges().map(|edge| edge.heads[usize::from(fan.outwards)]).fold(0.0, f64::max),
        thickness: edges().map(|edge| edge.thickness).fold(0.0, f64::max),
        is_square: options.edge_style == EdgeStyle::Orthogonal,
        has_labels: fan.leaves.iter().any(|leaf| leaf.labels().next().is_some()),
        least_row: Row::default(),
    };
    let spacing = spacing.with_even_rows(&fan.leaves);
    let blocks = match (edges().count(), turn.sideways) {
        (1, false) => block::upright(&fan.leaves, spacing),
        (1, true) => vec![block::sideways(&fan.leaves, spacing)],
        _ => vec![block::between_hubs(&fan.leaves, spacing, turn.sideways)],
    };
    let side = if turn.sideways { Compass::West } else { Compass::North };
    let side = if fan.outwards == turn.backwards { opposite(side) } else { side };
    blocks.into_iter().map(|block| Fed { block, outwards: fan.outwards, side }).collect()
}

fn opposite(side: Compass) -> Compass {
    match side {
        Compass::North => Compass::South,
        Compass::South => Compass::North,
        Compass::West => Compass::East,
        _ => Compass::West,
    }
}

impl Fed {
    fn node(&self, first: NodeSpec, whole: &Problem) -> NodeSpec {
        let place = earlier_place(self.block.seats.iter().map(|seat| &whole.nodes[seat.leaf.node as usize]));
        let earlier = place.map(|place| Earlier { layer: first.earlier.and_then(|first| first.layer), ..place });
        NodeSpec { size: self.block.size, frame: first.frame, earlier, ..NodeSpec::default() }
    }

    fn edge(&self, hub: usize, mut edge: EdgeSpec, whole: &Problem) -> EdgeSpec {
        /// The edge pulls as its leaves would, but not so hard that it bends every other.
        const MOST_LEAVES: usize = 4;
        let priorities =
            self.block.seats.iter().map(|seat| whole.edges[seat.leaf.twigs[hub].edges[0] as usize].priority);
        let (entry, at_block) = (self.block.entry(hub, self.side), usize::from(self.outwards));
        edge.priority = priorities.max().unwrap_or(1) * self.block.seats.len().min(MOST_LEAVES) as u32;
        edge.ports[at_block] = Some(Port::at(entry, self.side));
        edge.heads[at_block] = 0.0;
        edge.label = None;
        let twigs = self.block.seats.iter().flat_map(|seat| &seat.leaf.twigs[hub].edges);
        edge.multiplicity = twigs.map(|&edge| whole.edges[edge as usize].multiplicity).sum();
        edge
    }

    /// So far each leaf has the bounds of its block, and each edge the route of the block's edge.
    fn expand(mut self, whole: &Problem, layout: &mut Layout) {
        let first = self.block.seats[0].leaf.clone();
        let PlacedNode { bounds, level, .. } = layout.nodes[first.node as usize];
        for (hub, twig) in first.twigs.iter().enumerate() {
            let mut feed = layout.edges[twig.edges[0] as usize].clone();
            if !self.outwards {
                feed.reverse();
            }
            let side = self.side_of(feed.points[feed.points.len() - 1], bounds);
            if side == Compass::East && first.twigs.len() == 1 {
                self.block.mirror();
            }
            self.branch(hub, (&feed, side), bounds.corner(), whole, layout);
        }
        for seat in &self.block.seats {
            layout.nodes[seat.leaf.node as usize] = PlacedNode::new(seat.bounds.shifted(bounds.corner()), level);
        }
    }

    /// Gives the edges of one hub their routes. `feed` leads from the hub to one `side` of the block at `corner`.
    fn branch(&self, hub: usize, (feed, side): (&Route, Compass), corner: Point, whole: &Problem, layout: &mut Layout) {
        let (arrival, entry) = (feed.points[feed.points.len() - 1], self.block.entry(hub, side).shifted(corner));
        for seat in &self.block.seats {
            let (twig, bounds) = (&seat.leaf.twigs[hub], seat.bounds.shifted(corner));
            let mut way = along_outline(arrival, entry, matches!(side, Compass::West | Compass::East));
            way.extend(self.block.corners(hub, side, seat).into_iter().map(|point| point.shifted(corner)));
            let beside = Point::new(way[way.len() - 1].x, bounds.center().y);
            way.push(whole.nodes[seat.leaf.node as usize].shape.exit(bounds, bounds.center(), beside));

            let mut route = continued(feed, &way, whole.options.edge_style);
            if !self.outwards {
                route.reverse();
            }
            twig.edges[1..].iter().for_each(|&edge| layout.edges[edge as usize] = route.shadow());
            layout.edges[twig.edges[0] as usize] = route;
            let (marked, label) = (&mut layout.edges[twig.edges[0] as usize], seat.forks[hub].label);
            match (twig.edges.len() as u32, label.map(|label| label.shifted(corner))) {
                (1, label) => marked.label = label,
                (edges, label) => marked.tally = label.map(|bounds| Tally { edges, bounds }),
            }
        }
        let mut seats: Vec<&Seat> = self.block.seats.iter().collect();
        let place = |seat: &Seat| [seat.forks[hub].trunk_x, seat.bounds.center().y];
        seats.sort_by(|a, b| place(a).partial_cmp(&place(b)).unwrap_or(Ordering::Equal));
        let edges = seats.iter().map(|seat| seat.leaf.twigs[hub].edges[0] as usize);
        trunks::join_all(&mut layout.edges, edges, usize::from(!self.outwards));
    }

    /// Some ways of ranking put a leaf on the other side of its hub, and a line may then come from there.
    fn side_of(&self, arrival: Point, bounds: Rect) -> Compass {
        let (way, center) = (self.side.direction(), bounds.center());
        let towards_hub = way.x * (arrival.x - center.x) + way.y * (arrival.y - center.y);
        if towards_hub < 0.0 { opposite(self.side) } else { self.side }
    }
}

/// From a point of a block's outline to its entry, round a corner if need be.
fn along_outline(arrival: Point, entry: Point, is_sideways: bool) -> Vec<Point> {
    let corner = if is_sideways { Point::new(entry.x, arrival.y) } else { Point::new(arrival.x, entry.y) };
    let mut way = vec![arrival, corner, entry];
    way.dedup_by(|a, b| a.distance(*b) < AT_ENTRY);
    way
}

/// The route that follows `feed` and then `way`, which starts where that ends and runs along the trunks.
fn continued(feed: &Route, way: &[Point], style: EdgeStyle) -> Route {
    let rest = match style {
        EdgeStyle::Orthogonal => Route::along(way.to_vec(), None),
        EdgeStyle::Polyline => Route::along(corners::bevelled(way, FORK), None),
        EdgeStyle::Spline => Route::curved(curves::round_corners(way, [0.0; 2], |_, _| FORK), None),
    };
    let mut route = feed.clone();
    route.append(&rest);
    if style == EdgeStyle::Orthogonal {
        route.points = corners::without_straight(route.points);
    }
    route
}
