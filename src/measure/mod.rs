//! Turns the visible graph into the sizes and constraints that the layout works on.

mod arrow;
mod node;
mod options;
mod table;
mod text;
mod trim;
mod widths;
mod wrap;

use std::sync::Arc;

pub(crate) use options::options;
use rustc_hash::FxHashMap;
pub(crate) use table::aligned;
pub(crate) use text::{CELL_FONT_SIZE, Face, Lettering, Typeface};
pub(crate) use trim::{FLAP, GLYPH_DEPTH, POINT};
pub(crate) use wrap::wrap_labels;

use crate::input::icons::Icons;
use crate::layout::{CaptionSpec, EdgeSpec, Facing, FrameSpec, NodeSpec, Port, Problem, Saved};
use crate::model::settings::End;
use crate::model::{Arrow, Attachment, Caption, Edge, Graph, Node, Status, Subgraph, Text};
use crate::support::geometry::{Point, Rect, Size};
use node::whole;

pub(crate) fn problem(graph: &Graph, icons: &Icons) -> Problem {
    let labels: Vec<Size> = graph.nodes.iter().map(|node| node.label_size(icons)).collect();
    let nodes: Vec<_> =
        graph.nodes.iter().zip(&labels).map(|(node, &label)| node_spec(node, label, graph, icons)).collect();
    let mut ports = Ports { graph, icons, nodes: &nodes, labels: &labels, cells: FxHashMap::default() };
    let edges = graph.edges.iter().zip(categories(&graph.edges));
    Problem {
        options: options(&graph.settings),
        edges: edges.map(|(edge, category)| edge_spec(edge, category, ports.of(edge), icons)).collect(),
        frames: graph.subgraphs.iter().map(|subgraph| frame_spec(subgraph, graph, icons)).collect(),
        caption: graph.look.caption.as_ref().map(|caption| caption_spec(caption, icons)),
        nodes,
        saved: saved(graph),
    }
}

fn saved(graph: &Graph) -> Saved {
    let frames = || graph.subgraphs.iter().map(|subgraph| &subgraph.node.saved);
    let edges = || graph.edges.iter().map(|edge| &edge.saved);
    if edges().chain(frames()).all(Option::is_none) {
        return Saved::default();
    }
    let own = |saved: &Option<Box<_>>| saved.as_deref().cloned();
    Saved { edges: edges().map(own).collect(), frames: frames().map(own).collect() }
}

fn node_spec(node: &Node, label: Size, graph: &Graph, icons: &Icons) -> NodeSpec {
    let size = node.size(label, icons);
    let overflow =
        if graph.look.nodes { node.overflow(size, label, graph.settings.orientation, icons) } else { Size::default() };
    let mut placement = node.placement;
    if let Some(at) = placement.position.as_mut().filter(|_| std::mem::take(&mut placement.is_centered)) {
        (at.x, at.y) = (at.x - size.width / 2.0, at.y - size.height / 2.0);
    }
    let outer_label = node.outer_label_size(size, icons).filter(|_| graph.look.nodes);
    NodeSpec {
        size,
        shape: node.look.shape,
        frame: node.parent,
        placement,
        overflow,
        outer_label,
        ..NodeSpec::default()
    }
}

/// Finds the parts of nodes at which edges end.
struct Ports<'a> {
    graph: &'a Graph,
    icons: &'a Icons,
    nodes: &'a [NodeSpec],
    labels: &'a [Size],
    /// For each node that has been asked about: its cells, and the bounds of them all.
    cells: FxHashMap<usize, (Vec<Rect>, Rect)>,
}

impl Ports<'_> {
    fn of(&mut self, edge: &Edge) -> [Option<Port>; 2] {
        let node = |end| if let End::Node(node) = end { Some(node as usize) } else { None };
        let ([source, target], [from, to]) = ([edge.source, edge.target].map(node), edge.ports());
        let anchor = source.zip(edge.anchor).map(|(source, line)| self.anchor(source, line));
        [anchor.or_else(|| self.port(source?, from)), target.and_then(|target| self.port(target, to))]
    }

    fn bounds(&self, node: usize) -> Rect {
        Rect::new(0.0, 0.0, self.nodes[node].size.width, self.nodes[node].size.height)
    }

    /// The middle of a line of the label, or of its last line if there are fewer.
    fn anchor(&self, index: usize, line: u32) -> Port {
        let (node, bounds, label) = (&self.graph.nodes[index], self.bounds(index), self.labels[index]);
        let height = node.look.lettering().line_height;
        let bottom = node.text_bounds(bounds, label).y + (f64::from(line.max(1)) * height).min(label.height);
        let depth = (bottom - height / 2.0).clamp(0.0, bounds.height);
        Port { cell: Rect::new(0.0, depth, bounds.width, 0.0), table: bounds, facing: Facing::Beside }
    }

    fn port(&mut self, index: usize, Attachment { cell, compass, .. }: Attachment) -> Option<Port> {
        let bounds = self.bounds(index);
        let cell = cell.and_then(|cell| {
            let (cells, table) = self.cells.entry(index).or_insert_with(|| {
                let cells = self.graph.nodes[index].cells(bounds, self.icons);
                let table = cells.iter().copied().reduce(Rect::union).unwrap_or(bounds);
                (cells, table)
            });
            Some([*cells.get(cell as usize)?, *table])
        });
        // A table may reach past a node of fixed size.
        let inside = |x: f64, y: f64| Point::new(x.clamp(0.0, bounds.width), y.clamp(0.0, bounds.height));
        let inside = |rect: Rect| Rect::between(inside(rect.x, rect.y), inside(rect.right(), rect.bottom()));
        let ([own, table], facing) =
            (cell.unwrap_or([bounds; 2]).map(inside), compass.map_or(Facing::Any, Facing::Compass));
        (cell.is_some() || compass.is_some()).then_some(Port { cell: own, table, facing })
    }
}

fn edge_spec(edge: &Edge, category: u32, ports: [Option<Port>; 2], icons: &Icons) -> EdgeSpec {
    let look = &edge.look;
    let visible = edge.is_visible();
    let room = |label: &Text| {
        let (block, padding) =
            (Lettering::new(look.font, 1.0).extent(label, icons), (look.thickness / 2.0).floor() + 1.0);
        Size::new(whole(block.width + padding), whole(block.height + padding))
    };
    EdgeSpec {
        source: edge.source,
        target: edge.target,
        kind: edge.kind,
        priority: edge.priority.max(1),
        order: edge.order,
        min_length: edge.min_length,
        constrains: edge.constrains,
        multiplicity: 1,
        ports,
        reaches_center: edge.ports().map(|port| port.reaches_center),
        label: edge.label.as_deref().filter(|label| edge.label_shown && !label.is_empty()).map(room),
        end_labels: [0, 1].map(|end| edge.terminals.as_ref()?[end].label.as_ref().map(room)),
        visible,
        category,
        thickness: look.span(),
        heads: [&look.back_arrow, &look.arrow].map(|arrow| if visible { look.reach(arrow) } else { 0.0 }),
    }
}

/// Numbers the combinations of class and look in the order in which they appear.
fn categories(edges: &[Edge]) -> impl Iterator<Item = u32> {
    let mut known = FxHashMap::default();
    let mut previous: Option<(&Edge, u32)> = None;
    edges.iter().map(move |edge| {
        if let Some((_, category)) = previous.filter(|(other, _)| other.class == edge.class && other.look == edge.look)
        {
            return category;
        }
        let look = &edge.look;
        let arrow =
            |arrow: &Arrow| (look.reach(arrow) > 0.0).then(|| (arrow.heads.clone(), arrow.size.to_bits(), arrow.color));
        let line = (
            look.line_style,
            look.thickness.to_bits(),
            look.color,
            look.opacity,
            look.ribbon.as_ref().map(Arc::as_ptr),
        );
        let fresh = known.len() as u32;
        let category = *known.entry((edge.class, line, arrow(&look.arrow), arrow(&look.back_arrow))).or_insert(fresh);
        previous = Some((edge, category));
        category
    })
}

fn frame_spec(subgraph: &Subgraph, graph: &Graph, icons: &Icons) -> FrameSpec {
    let (node, look) = (&subgraph.node, &subgraph.node.look);
    let title = (graph.look.subgraph_labels && !node.label.is_empty()).then(|| {
        let block = node.label_size(icons);
        Size::new(whole(block.width + 4.0), whole(block.height + 2.0))
    });
    let boxed = (subgraph.status == Status::Boxed)
        .then(|| Box::new(options(subgraph.settings.as_deref().unwrap_or(&graph.settings))));
    // Otherwise the text mode and the margin are those of the summary node alone.
    let (title_at, margin) =
        if look.is_fitted() { (look.text_mode.share(), look.margin.unwrap_or_default().width) } else { (0.0, 0.0) };
    FrameSpec { parent: node.parent, title, title_at, border: look.border() + margin, boxed, placement: node.placement }
}

fn caption_spec(caption: &Caption, icons: &Icons) -> CaptionSpec {
    let Size { width, height } = Lettering::new(caption.font, 1.0).extent(&caption.text, icons);
    CaptionSpec { size: Size::new(whole(width), whole(height)), is_above: caption.is_above, at: caption.align.share() }
}
