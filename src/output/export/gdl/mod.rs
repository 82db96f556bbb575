//! GDL of the visible graph, with the geometry of every node, frame and edge. Defaults are left out.

mod losses;
mod palette;
mod values;

use std::io::{self, Write};

use super::nesting::{self, Step};
use super::rows::Rows;
use crate::input::gdl::attributes::{self, Attribute, Role, Value, font_name, heads_name};
use crate::layout::{PlacedFrame, Route};
use crate::model::keywords::{ORIENTATIONS, STATES};
use crate::model::settings::{EdgeKind, Orientation, Settings, Side};
use crate::model::{Edge, Graph, Node, Rgb};
use crate::output::LaidOut;
use crate::output::buffer::Buffer;
use crate::support::diagnostic::Diagnostic;
use crate::support::geometry::{Point, Rect, Size};
pub(crate) use losses::COVERAGE;
use palette::Palette;

/// VCG stops at an attribute that it does not know, so `for_vcg` leaves out ours, and rounds to whole pixels.
pub(crate) fn write(drawing: LaidOut, for_vcg: bool, sink: &mut dyn Write) -> io::Result<Vec<Diagnostic>> {
    let LaidOut { graph, layout, .. } = drawing;
    let mut gdl = Gdl { out: Buffer::new(), palette: Palette::new(graph), for_vcg };
    let written =
        || attributes::all().filter(|row| row.role == Role::Plain || (row.role == Role::Extension && !for_vcg));
    let (node_rows, edge_rows) = (Rows::of_nodes(written()), Rows::of_edges(written()));
    let shows_labels = |settings: &Settings| settings.display_edge_labels || settings.dirty_edge_labels;
    let mut boxes = graph.subgraphs.iter().filter_map(|subgraph| subgraph.settings.as_deref());
    let labels_vary = boxes.any(|own| shows_labels(own) != shows_labels(&graph.settings));
    gdl.header(graph, layout.size, shows_labels(&graph.settings));
    for (step, depth) in nesting::steps(graph) {
        gdl.out.raw(nesting::indent(depth));
        match step {
            Step::Node(index) => {
                gdl.out.raw("node: {");
                let bounds = layout.nodes[index].bounds;
                gdl.node(&graph.nodes[index], bounds, &node_rows);
                let [width, height] = [bounds.width, bounds.height].map(|side| gdl.pixels(side));
                gdl.key("width").number(width).raw(" height: ").number(height).raw(" }\n")
            }
            Step::Open(index) => {
                let subgraph = &graph.subgraphs[index];
                gdl.out.raw("graph: {");
                gdl.node(&subgraph.node, layout.frames[index].bounds, &node_rows);
                gdl.frame(layout.frames[index]);
                if let Some(own) = subgraph.settings.as_deref().filter(|_| labels_vary) {
                    gdl.key("display_edge_labels").raw(if shows_labels(own) { "yes" } else { "no" });
                }
                gdl.key("status").raw(STATES.name(subgraph.status)).char('\n')
            }
            Step::Close => gdl.out.raw("}\n"),
        }
        .spill(sink)?;
    }
    for (edge, route) in graph.edges.iter().zip(&layout.edges) {
        gdl.edge(edge, edge.real_ends().map(|end| drawing.graph.item(end)), &edge_rows);
        gdl.route(route);
        gdl.out.raw(" }\n").spill(sink)?;
    }
    gdl.out.raw("}\n").flush(sink)?;
    Ok(Vec::from_iter(losses::warning(graph)))
}

struct Gdl {
    out: Buffer,
    palette: Palette,
    for_vcg: bool,
}

impl Gdl {
    fn key(&mut self, name: &str) -> &mut Buffer {
        let separator = if self.out.text.ends_with('\n') { "  " } else { " " };
        self.out.raw(separator).raw(name).raw(": ")
    }

    /// Writes nothing for the usual value, and so do the next ones.
    fn number(&mut self, name: &str, value: impl Into<f64>, usual: f64) {
        let value = value.into();
        if value != usual {
            self.key(name).number(value);
        }
    }

    fn color(&mut self, name: &str, color: Rgb, usual: Rgb) {
        if color != usual {
            self.key(name);
            self.palette.write_color(&mut self.out, color);
        }
    }

    fn scale(&mut self, scale: f64) {
        if scale != 1.0 {
            self.key("scaling").raw(&scale.to_string()).raw(if scale.fract() == 0.0 { ".0" } else { "" });
        }
    }

    fn attribute(&mut self, row: &Attribute, value: Value) {
        let name = row.name();
        match value {
            Value::Number(factor) if name == "scaling" => self.scale(factor),
            Value::Number(number) => _ = self.key(name).number(if name == "margin" { number.round() } else { number }),
            Value::Color(color) => {
                self.key(name);
                self.palette.write_color(&mut self.out, color);
            }
            Value::Text(text) => {
                self.key(name);
                values::text(&mut self.out, &text, &self.palette);
            }
            Value::Font(font) => _ = values::string(self.key(name), &font_name(font)),
            Value::Heads(heads) => match &*heads_name(&heads) {
                keyword @ ("none" | "solid" | "line") => _ = self.key(name).raw(keyword),
                chain => _ = values::string(self.key(name), chain),
            },
            _ => _ = self.key(name).raw(&row.kind.spell(value)),
        }
    }

    fn header(&mut self, graph: &Graph, picture: Size, shows_labels: bool) {
        let (look, settings) = (&graph.look, &graph.settings);
        values::string(self.out.raw("graph: {\n  title: "), &graph.title).char('\n');
        self.palette.write_entries(&mut self.out);
        let class_names = look.class_names.iter().map(|(&class, name)| ("classname", class, name));
        let info_names =
            (1..).zip(&look.info_names).filter_map(|(field, name)| Some(("infoname", field, name.as_ref()?)));
        for (key, number, name) in class_names.chain(info_names) {
            values::string(self.out.raw("  ").raw(key).char(' ').integer(number).raw(": "), name).char('\n');
        }
        let switches = [
            ("orientation", ORIENTATIONS.name(settings.orientation), settings.orientation != Orientation::TopToBottom),
            ("manhattan_edges", "yes", settings.manhattan_edges),
            ("smanhattan_edges", "yes", settings.smanhattan_edges),
            ("splines", "yes", settings.splines),
            ("port_sharing", "yes", settings.port_sharing == Some(true)),
            ("port_sharing", "no", settings.port_sharing == Some(false)),
            ("count_parallel_edges", "no", !settings.count_parallel_edges && !self.for_vcg),
            ("display_edge_labels", "yes", shows_labels),
            ("arrow_mode", "fixed", look.fixed_arrows),
            ("subgraph_labels", "no", !look.subgraph_labels),
            ("nodes", "no", !look.nodes),
            ("edges", "no", !look.edges),
            ("icons", "no", !look.icons),
        ];
        for (name, value, _) in switches.into_iter().filter(|(_, _, unusual)| *unusual) {
            self.key(name).raw(value).char('\n');
        }
        self.color("color", look.background, Rgb::WHITE);
        self.number("xbase", settings.xbase, 5.0);
        self.number("ybase", settings.ybase, 5.0);
        match look.fit {
            Some(size) => {
                _ = self.key("scaling").raw("maxspect width: ").number(size.width).raw(" height: ").number(size.height)
            }
            None => {
                let filling = |size: Size| {
                    (size.width / picture.width.ceil().max(1.0)).min(size.height / picture.height.ceil().max(1.0))
                };
                self.scale(look.largest.map_or(look.scale, |largest| look.scale.min(filling(largest))));
            }
        }
        if !self.out.text.ends_with('\n') {
            self.out.char('\n');
        }
    }

    fn node(&mut self, node: &Node, bounds: Rect, rows: &Rows<Node>) {
        values::string(self.key("title"), &node.title);
        if node.label.plain != node.title || !node.label.changes.is_empty() {
            self.key("label");
            values::text(&mut self.out, &node.label, &self.palette);
        }
        let [x, y] = [bounds.x, bounds.y].map(|at| self.pixels(at));
        self.key("loc").raw("{ x: ").number(x).raw(" y: ").number(y).raw(" }");
        rows.unusual(node).for_each(|(row, value)| self.attribute(row, value));
    }

    fn edge(&mut self, edge: &Edge, [source, target]: [&Node; 2], rows: &Rows<Edge>) {
        let (side, kind) = match edge.kind {
            EdgeKind::Plain => (None, "edge"),
            EdgeKind::Back => (None, "backedge"),
            EdgeKind::Near(side) => (side, "nearedge"),
            EdgeKind::BentNear(side) => (side, "bentnearedge"),
        };
        let side = side.map_or("", |side| if side == Side::Left { "left" } else { "right" });
        self.out.raw("  ").raw(side).raw(kind).raw(": {");
        values::string(self.key("sourcename"), &source.title);
        values::string(self.key("targetname"), &target.title);
        rows.unusual(edge).for_each(|(row, value)| self.attribute(row, value));
    }

    fn route(&mut self, route: &Route) {
        if route.curve.is_empty() {
            self.points("path", &route.points)
        } else {
            self.points("curve", &route.curve)
        }
        self.label_place(route.label.or(route.tally.map(|tally| tally.bounds)));
    }

    fn frame(&mut self, PlacedFrame { bounds, title }: PlacedFrame) {
        self.points("frame", &[bounds.corner(), Point::new(bounds.right(), bounds.bottom())]);
        self.label_place(title);
    }

    fn label_place(&mut self, label: Option<Rect>) {
        label.into_iter().for_each(|label| self.points("label_at", &[label.corner()]));
    }

    fn points(&mut self, name: &str, points: &[Point]) {
        if self.for_vcg {
            return;
        }
        let out = self.key(name);
        for (index, point) in points.iter().enumerate() {
            out.char(if index == 0 { '"' } else { ' ' }).number(point.x).char(',').number(point.y);
        }
        out.char('"');
    }

    fn pixels(&self, length: f64) -> f64 {
        if self.for_vcg { length.round() } else { length }
    }
}
