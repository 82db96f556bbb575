//! The room that each layer node takes, and so the least distance to its neighbour.

use crate::layout::compose::boxes::PADDING;
use crate::layout::layered::graph::{ClusterId, EdgeEnd, EdgeId, Item, LayerNode, Plan, Role, VertexId};
use crate::layout::layered::lanes::{Course, Ends, LABEL_GAP, LABEL_MARGIN, LaneGraph, SegmentId, role_of_end};
use crate::layout::layered::ports::{Ports, TURN_RADIUS};
use crate::layout::route::stubs::Face;
use crate::model::settings::Side;
use crate::support::geometry::{Point, Rect, Size};
use crate::support::index::{Id, IdVec};

/// Between level lines that join the same two nodes.
pub(in crate::layout) const LEVEL_LINE_GAP: f64 = 12.0;
/// The line that shows of a level edge, beside its arrowheads.
const LEVEL_SHAFT: f64 = 16.0;
/// The width in which a level edge gets from the height of one port to that of the other.
const LEVEL_STEP: f64 = 24.0;

/// The x of each layer node.
pub(in crate::layout) type Xs = IdVec<LayerNode, i64>;

pub(in crate::layout) struct MeasuredGraph<'a> {
    pub lanes: LaneGraph<'a>,
    pub ports: Ports,
    pub extents: IdVec<LayerNode, Extent>,
    /// The least distance from each layer node to the next.
    pub distances: IdVec<LayerNode, i64>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(in crate::layout) struct Extent {
    pub left: f64,
    pub right: f64,
    pub height: f64,
    /// What stems, hooks, loops and end labels take beyond the height: under it for upper ends, and over it for lower ones.
    pub leads: Ends<f32>,
}

impl Extent {
    pub fn reach(&self, flank: Face) -> f64 {
        if flank == Face::Left { self.left } else { self.right }
    }
}

impl<'a> MeasuredGraph<'a> {
    pub fn new(lanes: LaneGraph<'a>, ports: Ports) -> Self {
        let mut measured = Self { lanes, ports, extents: IdVec::default(), distances: IdVec::default() };
        let mut gaps = IdVec::filled(0.0, measured.lanes.items.len());
        for layer in 0..measured.lanes.layer_count() {
            for node in measured.lanes.layer(layer) {
                let extent = measured.extent(node, layer);
                measured.extents.push(extent);
            }
            measured.lanes.neighbors(layer).for_each(|(left, right)| gaps[left] = measured.gap(left, right));
        }
        measured.make_room_for_level_lines(&mut gaps);
        let extents = &measured.extents;
        let left_of = |node: LayerNode| extents.as_slice().get(node.index()).map_or(0.0, |extent| extent.left);
        let distance = |node: LayerNode| (extents[node].right + gaps[node] + left_of(node.next())).ceil() as i64;
        measured.distances = extents.ids().map(distance).collect();
        if measured.lanes.graph.cluster_count() > 0 && !measured.lanes.graph.turn.sideways {
            measured.clear_titles();
        }
        measured
    }

    pub fn offset(&self, segment: SegmentId, end: EdgeEnd) -> f64 {
        self.ports.offset(&self.lanes, segment, end)
    }

    pub fn segment_x(&self, xs: &Xs, segment: SegmentId, end: EdgeEnd) -> f64 {
        xs[self.lanes.segments[segment].nodes[end]] as f64 + self.offset(segment, end)
    }

    /// The room of the label that a dummy or a turn carries, from the centre of that.
    pub fn label_room(&self, node: LayerNode) -> Option<Rect> {
        let edge = self.lanes.label_at(node)?;
        let (size, gap) = (self.lanes.graph.label_size(edge)?, self.lanes.graph.edge(edge).thickness / 2.0 + LABEL_GAP);
        let center = match self.lanes.label_side(node) {
            _ if !self.lanes.is_dummy(node) => Point::new(0.0, (TURN_RADIUS + gap - LABEL_MARGIN) / 2.0),
            Side::Left => Point::new(-gap - size.width / 2.0, 0.0),
            Side::Right => Point::new(gap + size.width / 2.0, 0.0),
        };
        Some(Rect::around(center, size))
    }

    fn extent(&self, node: LayerNode, layer: usize) -> Extent {
        let (lanes, graph, point) = (&self.lanes, &self.lanes.graph, Extent::default());
        let with_label = |size: Size| {
            let own = Rect::around(Point::default(), size);
            let room = self.label_room(node).map_or(own, |label| own.union(label.grown(LABEL_MARGIN)));
            Extent { left: -room.x, right: room.right(), height: 2.0 * room.bottom(), ..point }
        };
        match lanes.items[node] {
            Item::Vertex(vertex) => match graph.vertices[vertex].role {
                Role::Node => self.node_extent(vertex),
                Role::UTurn => with_label(Size::new(2.0 * TURN_RADIUS, TURN_RADIUS)),
                Role::Corner { .. } | Role::ClusterPort { .. } => point,
            },
            Item::LeftBorder(cluster) => {
                let spec = graph.cluster(cluster);
                // Turned sideways, the title lies along this border, beside one layer.
                let title = spec.title.filter(|_| graph.turn.sideways).unwrap_or_default();
                let height = if lanes.title_layer(cluster) == layer { title.width } else { 0.0 };
                Extent { right: spec.border + PADDING + title.height, height, ..point }
            }
            Item::RightBorder(cluster) => Extent { left: graph.cluster(cluster).border + PADDING, ..point },
            Item::Dummy(edge) => with_label(Size::new((lanes.spec(edge).thickness - 2.0).max(0.0), 0.0)),
        }
    }

    fn node_extent(&self, vertex: VertexId) -> Extent {
        let (lanes, node) = (&self.lanes, self.lanes.node_of[vertex]);
        let own = Rect::around(Point::default(), lanes.graph.turn.size(lanes.graph.node(vertex).room()));
        let room = self.ports.surroundings.get(&vertex).map_or(own, |&room| own.union(room));
        let lead = |end: EdgeEnd| {
            let edges = lanes.segments_at(node, end).iter().filter_map(|&segment| lanes.segments[segment].edge);
            let needs = edges.map(|edge| {
                let labels = lanes.spec(edge).end_labels;
                let label = role_of_end(&lanes.graph, &lanes.dag, edge, end).and_then(|role| role.pick(labels));
                self.ports.of_edge[edge][end].stem.max(label.map_or(0.0, |size| lanes.graph.turn.size(size).height))
            });
            needs.fold(end.front().depth_of(room) - own.bottom(), f64::max) as f32
        };
        Extent { left: -room.x, right: room.right(), height: own.height, leads: Ends::from_fn(lead) }
    }

    /// The empty room between two neighbours.
    fn gap(&self, left: LayerNode, right: LayerNode) -> f64 {
        let (lanes, node_gap, edge_gap) = (&self.lanes, self.lanes.options.node_gap, self.lanes.options.edge_gap);
        let is_wide = |node: LayerNode| match lanes.items[node] {
            Item::Vertex(vertex) => lanes.graph.is_node(vertex),
            Item::LeftBorder(_) | Item::RightBorder(_) => true,
            Item::Dummy(_) => false,
        };
        match (lanes.items[left], lanes.items[right]) {
            (Item::LeftBorder(_), _) | (_, Item::RightBorder(_)) => 0.0,
            _ if is_wide(left) && is_wide(right) => node_gap,
            _ if is_wide(left) || is_wide(right) => {
                let vertex = lanes.vertex_at(if is_wide(left) { left } else { right });
                lanes.options.gap_beside(vertex.map(|vertex| lanes.graph.node_size(vertex)).unwrap_or_default())
            }
            _ => edge_gap,
        }
    }

    /// Makes room for the lines and labels between linked neighbours, and gives these one height and so one axis.
    fn make_room_for_level_lines(&mut self, gaps: &mut IdVec<LayerNode, f64>) {
        let (lanes, extents) = (&self.lanes, &mut self.extents);
        let mut widen = |left: LayerNode, edge: EdgeId, shaft: f64, lines: usize| {
            let spec = lanes.graph.edge(edge);
            gaps[left] = gaps[left].max(if spec.visible { shaft } else { 0.0 });
            if let Some(label) = lanes.graph.label_size(edge).filter(|_| lanes.label_nodes[edge].is_none()) {
                gaps[left] =
                    gaps[left].max(label.width + 2.0 * (LABEL_GAP + LABEL_MARGIN) + spec.heads[0].max(spec.heads[1]));
                let ports = (0..2).filter_map(|role| lanes.graph.berth(edge, role));
                let off_axis = ports.map(|berth| berth.stub_at(Face::Left).place.abs()).fold(0.0, f64::max);
                let half = off_axis + label.height + LABEL_GAP + LABEL_MARGIN;
                let height = 2.0 * half + spec.thickness + LEVEL_LINE_GAP * (lines - 1) as f64;
                extents[left].height = extents[left].height.max(height);
            }
        };
        for flat in &lanes.flat_edges {
            let Course::Straight { count, .. } = flat.course else { continue };
            let spec = lanes.graph.edge(flat.edge);
            let step = if spec.ports == [None; 2] { 0.0 } else { LEVEL_STEP };
            let end_labels =
                spec.end_labels.iter().flatten().map(|&size| lanes.graph.turn.size(size).width + LABEL_GAP);
            let shaft = LEVEL_SHAFT + step + spec.heads.iter().sum::<f64>().max(end_labels.sum());
            widen(lanes.level_gap_of(flat), flat.edge, shaft, count);
        }
        for (corner, vertex) in lanes.graph.vertices.entries() {
            let Role::Corner { edge } = vertex.role else { continue };
            let Some(source) = lanes.graph.end_nodes(edge)[0].map(|source| lanes.node_of[source]) else { continue };
            let left = if lanes.node_of[corner] > source { source } else { LayerNode::new(source.index() - 1) };
            widen(left, edge, LEVEL_SHAFT + lanes.graph.edge(edge).heads[0], 1);
        }
        let mut first = 0;
        for last in extents.ids().filter(|&node| !lanes.linked_to_next[node]) {
            let linked = || (first..=last.index()).map(LayerNode::new);
            let height = linked().map(|node| extents[node].height).fold(0.0, f64::max);
            linked().for_each(|node| extents[node].height = height);
            first = last.index() + 1;
        }
    }

    /// Makes each cluster as wide as its title, and moves the lines that pass the title's strip to the right of it.
    fn clear_titles(&mut self) {
        let graph = &self.lanes.graph;
        let end = if graph.turn.backwards { EdgeEnd::Upper } else { EdgeEnd::Lower };
        let mut bypassed = IdVec::<VertexId, bool>::filled(false, graph.vertices.len());
        for plan in &graph.plans {
            if let Plan::Bypass { upper, lower } = *plan {
                bypassed[Ends { upper, lower }[end]] = true;
            }
        }
        for layer in 0..self.lanes.layer_count() {
            // From the right, so that inner clusters have their width before the outer ones ask.
            for border in self.lanes.layer(layer).rev() {
                if let Item::LeftBorder(cluster) = self.lanes.items[border]
                    && self.lanes.title_layer(cluster) == layer
                {
                    self.clear_title(cluster, border, end, &bypassed);
                }
            }
        }
    }

    fn clear_title(&mut self, cluster: ClusterId, border: LayerNode, end: EdgeEnd, bypassed: &IdVec<VertexId, bool>) {
        let (lanes, spec) = (&self.lanes, self.lanes.graph.cluster(cluster));
        let Some(title) = spec.title else { return };
        let first_line = |node: LayerNode| match (lanes.items[node], lanes.role(node)) {
            (Item::LeftBorder(_) | Item::RightBorder(_), _) => None,
            (_, Some(Role::ClusterPort { inner: true })) => Some(0.0),
            (Item::Vertex(port), Some(Role::ClusterPort { .. }))
                if lanes.graph.vertices[port].cluster == Some(cluster) =>
            {
                None
            }
            (Item::Vertex(vertex), _) if bypassed[vertex] => Some(-self.extents[node].left),
            _ => lanes.segments_at(node, end).iter().map(|&segment| self.offset(segment, end)).reduce(f64::min),
        };
        let needed = (title.width + spec.border + PADDING + LABEL_GAP).ceil() as i64;
        let (mut node, mut last, mut width, mut shortfall) = (border, border, 0, 0);
        while lanes.items[node] != Item::RightBorder(cluster) {
            width += self.distances[node];
            (last, node) = (node, node.next());
            shortfall = shortfall.max(first_line(node).map_or(0, |offset| needed - width - offset.floor() as i64));
        }
        let missing = (needed - width - shortfall).max(0);
        let on_left = if shortfall > 0 { 0 } else { missing / 2 };
        self.distances[border] += shortfall + on_left;
        self.distances[last] += missing - on_left;
    }
}
