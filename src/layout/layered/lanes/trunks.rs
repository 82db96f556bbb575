//! Joins like edges of one node into trunks, as far as they run side by side in the order.
//!
//! A trunk holds edges that share their source, or edges that share their target, and an edge shares lanes at one end
//! only. So whoever follows a line from a source to a target follows a real edge. A reader must trace a joined line back,
//! so edges join only where they are many, or where the file asks.
//!
//! Newbery (1989) and dot's `concentrate` join before ordering. We join afterwards, which cannot add a crossing.

use rustc_hash::FxHashMap;

use super::{BOTH_ENDS, EndRole, Ends, role_of_end};
use crate::layout::layered::graph::{Dag, DagEdgeId, EdgeEnd, Layers, Plan, PlannedGraph, VertexId};
use crate::layout::options::Join;
use crate::model::settings::EdgeStyle;
use crate::support::index::{IdVec, index_type};

/// The length of outline that an edge needs to be told from the next.
const PORT_ROOM: f64 = 10.0;
/// Fewer long edges than this are easier to follow each in its own lane.
const LEAST_TRUNK: usize = 10;
/// In a graph of up to this many edges each is followed by eye, so they join only on a side that cannot hold them,
/// and those with labels never.
const SMALL_GRAPH: usize = 40;

index_type!(pub(in crate::layout) KinId);

/// Marks the ends of edges that may run as one: they meet one port of one node, in one direction, with one look.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::layout) struct Kin {
    pub id: KinId,
    pub size: u32,
    /// They join wherever they can. Otherwise they join only to keep their arrowheads apart.
    pub joins: bool,
    /// They all meet the node at one point.
    pub shares_port: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Likeness {
    category: u32,
    role: EndRole,
    port: Option<[u64; 2]>,
    /// Parallel edges that joined at both ends would be one line. So at their less busy end each has another number.
    parallel_index: u32,
}

pub(super) fn kin(
    graph: &PlannedGraph,
    dag: &Dag,
    layer_of: &IdVec<VertexId, usize>,
    is_flat: &IdVec<DagEdgeId, bool>,
) -> IdVec<DagEdgeId, Ends<Option<Kin>>> {
    let mut kin = IdVec::<DagEdgeId, Ends<Option<Kin>>>::filled(Ends::default(), dag.edges.len());
    let mut ids = IdVec::<KinId, ()>::default();
    for node in graph.nodes() {
        for end in BOTH_ENDS {
            let edges = dag.edges_at(node, end);
            if edges.len() < 2 {
                continue;
            }
            let is_crowded = edges.iter().filter(|&&edge| !is_flat[edge]).count() > ports_that_fit(graph, node);
            for (policy, alike) in like_edges(graph, dag, edges, end, is_crowded) {
                let is_long =
                    |&&edge: &&DagEdgeId| layer_of[dag.edges[edge].lower] > layer_of[dag.edges[edge].upper] + 1;
                let shares_port = policy == Join::Always;
                let are_many = graph.plans.len() > SMALL_GRAPH && alike.iter().filter(is_long).count() >= LEAST_TRUNK;
                let joins = shares_port || is_crowded || are_many;
                let of_all = Kin { id: ids.push(()), size: alike.len() as u32, joins, shares_port };
                alike.iter().for_each(|&edge| kin[edge][end] = Some(of_all));
            }
        }
    }
    kin
}

fn ports_that_fit(graph: &PlannedGraph, node: VertexId) -> usize {
    let size = graph.node_size(node);
    // Slanted edges also use the near half of the node's left and right sides.
    let flanks =
        if graph.options.edge_style == EdgeStyle::Orthogonal { 0.0 } else { size.height.min(size.width) / 2.0 };
    (((size.width + flanks) / PORT_ROOM) as usize).max(3)
}

/// The sets of two or more among `edges` that may join at this end.
fn like_edges(
    graph: &PlannedGraph,
    dag: &Dag,
    edges: &[DagEdgeId],
    end: EdgeEnd,
    is_crowded: bool,
) -> Vec<(Join, Vec<DagEdgeId>)> {
    let joining = graph.options.joining;
    let mut parallel_counts = FxHashMap::<(VertexId, Likeness), u32>::default();
    let (mut sets, mut set_of) = (Vec::<(Join, Vec<DagEdgeId>)>::new(), FxHashMap::<Likeness, usize>::default());
    for &id in edges {
        let (edge, spec) = (&dag.edges[id], graph.edge(dag.edges[id].edge));
        let Some(role) = role_of_end(graph, dag, id, end) else { continue };
        let policy = role.pick([joining.at_source, joining.at_target]);
        let is_through = matches!(graph.plans[edge.edge], Plan::Through { .. });
        if policy == Join::Never || !is_through || !spec.visible || role.pick(spec.end_labels).is_some() {
            continue;
        }
        // Like edges at one port of the file's are one line there in any case.
        let is_asked = policy == Join::Always || role.pick(spec.ports).is_some();
        let (is_small, is_labelled) = (graph.plans.len() <= SMALL_GRAPH, spec.label.is_some());
        if !is_asked && if is_crowded { is_small && is_labelled } else { is_small || is_labelled } {
            continue;
        }
        let port = role.pick(spec.ports).map(|port| [port.point().x, port.point().y].map(f64::to_bits));
        let first = Likeness { category: spec.category, role, port, parallel_index: 0 };
        let count = parallel_counts.entry((edge.end(end.other()), first)).or_default();
        let far_edges = dag.edges_at(edge.end(end.other()), end.other()).len();
        let is_busier = is_crowded && edges.len() > far_edges;
        let set = *set_of
            .entry(Likeness { parallel_index: if is_busier { 0 } else { *count }, ..first })
            .or_insert(sets.len());
        *count += 1;
        if set == sets.len() {
            sets.push((policy, Vec::new()));
        }
        sets[set].1.push(id);
    }
    sets.retain(|(_, alike)| alike.len() > 1);
    sets
}

/// For each item of the order, whether it is a dummy in one trunk with the item before.
pub(super) fn join_dummies(
    dag: &Dag,
    layers: &Layers,
    kin: &IdVec<DagEdgeId, Ends<Option<Kin>>>,
    label_layers: &IdVec<DagEdgeId, Option<usize>>,
) -> Vec<Vec<bool>> {
    let joining = |edge: DagEdgeId, end: EdgeEnd| kin[edge][end].filter(|kin| kin.joins);
    if !kin.ids().any(|edge| BOTH_ENDS.iter().any(|&end| joining(edge, end).is_some())) {
        return Vec::new();
    }
    let mut trunks = Trunks {
        dag,
        layers,
        label_layers,
        joins_previous: layers.iter().map(|layer| vec![false; layer.len()]).collect(),
        hubs: IdVec::filled(None, dag.edges.len()),
    };
    // An edge goes first with the larger of its two kins.
    let size = |edge: DagEdgeId, end: EdgeEnd| joining(edge, end).map_or(0, |kin| kin.size);
    let prefers_upper = |edge: DagEdgeId| size(edge, EdgeEnd::Upper) > size(edge, EdgeEnd::Lower);
    trunks.grow(EdgeEnd::Upper, |edge| joining(edge, EdgeEnd::Upper).filter(|_| prefers_upper(edge)));
    trunks.grow(EdgeEnd::Lower, |edge| joining(edge, EdgeEnd::Lower));
    trunks.grow(EdgeEnd::Upper, |edge| joining(edge, EdgeEnd::Upper));
    trunks.joins_previous
}

struct Trunks<'a> {
    dag: &'a Dag,
    layers: &'a Layers,
    label_layers: &'a IdVec<DagEdgeId, Option<usize>>,
    joins_previous: Vec<Vec<bool>>,
    /// The end from which each edge runs in a trunk.
    hubs: IdVec<DagEdgeId, Option<EdgeEnd>>,
}

impl Trunks<'_> {
    /// Layer by layer away from the hubs, neighbouring dummies stay together if they were together on the layer before.
    fn grow(&mut self, from: EdgeEnd, kin_of: impl Fn(DagEdgeId) -> Option<Kin>) {
        const AT_HUB: usize = 0;
        let mut lane_of = IdVec::<DagEdgeId, usize>::filled(AT_HUB, self.dag.edges.len());
        let mut lane = AT_HUB;
        for step in 0..self.layers.len() {
            let layer = if from == EdgeEnd::Upper { step } else { self.layers.len() - 1 - step };
            let mut previous: Option<(DagEdgeId, (KinId, usize))> = None;
            for (position, &item) in self.layers[layer].iter().enumerate() {
                let Some(edge) = self.dag.edge_of(item) else {
                    previous = None;
                    continue;
                };
                let is_free = self.hubs[edge] != Some(from.other());
                let kin = kin_of(edge).filter(|_| is_free && self.label_layers[edge] != Some(layer));
                let origin = kin.map(|kin| (kin.id, lane_of[edge]));
                match previous.filter(|&(_, theirs)| Some(theirs) == origin) {
                    Some((neighbor, _)) => {
                        self.joins_previous[layer][position] = true;
                        (self.hubs[edge], self.hubs[neighbor]) = (Some(from), Some(from));
                    }
                    None => lane += 1,
                }
                lane_of[edge] = lane;
                previous = origin.map(|origin| (edge, origin));
            }
        }
    }
}
