//! A draw.io diagram: our positions, paths and looks, in cells that stay editable.
//!
//! A frame is a container, so its members move with it, and their coordinates count from its corner. An edge names
//! its two cells and a point on each, so it follows them.

mod coverage;
mod edge;
mod node;
mod style;
mod text;

use std::io::{self, Write};

use super::nesting::{self, Step};
use crate::measure::Lettering;
use crate::model::settings::End;
use crate::model::{Rgb, Tags};
use crate::output::LaidOut;
use crate::output::buffer::Buffer;
use crate::support::diagnostic::Diagnostic;
use crate::support::geometry::{Point, Rect};
pub(crate) use coverage::COVERAGE;
use style::Style;

/// The id of the cell that holds the top level.
const LAYER: &str = "1";

pub(crate) fn write(drawing: LaidOut, sink: &mut dyn Write) -> io::Result<Vec<Diagnostic>> {
    let LaidOut { graph, layout, .. } = drawing;
    let mut diagram = Diagram { drawing, out: Buffer::new() };
    let out =
        diagram.out.raw("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<mxfile host=\"gdlkit\">\n<diagram id=\"graph\"");
    out.text_attribute("name", Some(if graph.title.is_empty() { "Graph" } else { &graph.title }));
    out.raw(">\n<mxGraphModel grid=\"0\" page=\"0\" math=\"0\"");
    if graph.look.background != Rgb::WHITE && graph.look.background_opacity > 0 {
        out.color_attribute("background", graph.look.background.over(Rgb::WHITE, graph.look.background_opacity));
    }
    out.raw(">\n<root>\n<mxCell id=\"0\"/>\n<mxCell id=\"").raw(LAYER).raw("\" parent=\"0\"/>\n");
    for (step, _) in nesting::steps(graph) {
        match step {
            Step::Node(index) => diagram.node(index),
            Step::Open(index) => diagram.frame(index),
            Step::Close => {}
        }
        diagram.out.spill(sink)?;
    }
    for index in 0..graph.edges.len() {
        diagram.edge(index);
        diagram.out.spill(sink)?;
    }
    if let Some((caption, bounds)) = graph.look.caption.as_ref().zip(layout.caption) {
        let mut style = Style::of("fillColor=none;strokeColor=none");
        let label =
            text::label(&caption.text, Lettering::new(caption.font, 1.0), caption.color, bounds.width, &mut style);
        diagram.vertex(&Cell { id: "caption", parent: LAYER, label: &label, ..Cell::default() }, &style, bounds);
    }
    diagram.out.raw("</root>\n</mxGraphModel>\n</diagram>\n</mxfile>\n").flush(sink)?;
    Ok(graph.link_warnings())
}

struct Diagram<'a> {
    drawing: LaidOut<'a>,
    out: Buffer,
}

/// What vertices and edges have in common.
#[derive(Clone, Copy, Default)]
struct Cell<'a> {
    id: &'a str,
    parent: &'a str,
    label: &'a str,
    /// The title, where the label is another text.
    name: Option<&'a str>,
    tags: Option<&'a Tags>,
    tooltip: &'a str,
}

impl Cell<'_> {
    fn link(&self) -> Option<&str> {
        self.tags?.safe_link()
    }

    /// Data beyond the label needs an element round the cell.
    fn has_data(&self) -> bool {
        self.name.is_some() || self.link().is_some() || !self.tooltip.is_empty()
    }
}

fn id(end: End) -> String {
    match end {
        End::Node(node) => format!("n{node}"),
        End::Frame(frame) => format!("s{frame}"),
    }
}

fn parent_id(frame: Option<u32>) -> String {
    frame.map_or_else(|| LAYER.to_owned(), |frame| id(End::Frame(frame)))
}

/// Seen from `origin`.
fn relative(point: Point, origin: Point) -> Point {
    Point::new(point.x - origin.x, point.y - origin.y)
}

fn relative_rect(bounds: Rect, origin: Point) -> Rect {
    bounds.shifted(relative(Point::default(), origin))
}

impl Diagram<'_> {
    /// Where the coordinates of a frame's members count from.
    fn origin(&self, frame: Option<u32>) -> Point {
        frame.map(|frame| self.drawing.bounds(End::Frame(frame)).corner()).unwrap_or_default()
    }

    /// Leaves the start tag open.
    fn begin(&mut self, cell: &Cell, style: &Style) -> &mut Buffer {
        let out = &mut self.out;
        if cell.has_data() {
            out.raw("<UserObject").text_attribute("id", Some(cell.id)).text_attribute("label", Some(cell.label));
            let target = cell.link().and(cell.tags).and_then(|tags| tags.target.as_deref());
            out.text_attribute("name", cell.name)
                .text_attribute("link", cell.link())
                .text_attribute("linkTarget", target);
            let tooltip = (!cell.tooltip.is_empty()).then(|| text::escaped(cell.tooltip));
            out.text_attribute("tooltip", tooltip.as_deref()).raw("><mxCell");
        } else {
            out.raw("<mxCell").text_attribute("id", Some(cell.id)).text_attribute("value", Some(cell.label));
        }
        out.text_attribute("style", Some(style.text())).text_attribute("parent", Some(cell.parent))
    }

    fn end(&mut self, cell: &Cell) {
        self.out.raw(if cell.has_data() { "</mxCell></UserObject>\n" } else { "</mxCell>\n" });
    }

    /// `bounds` count from the corner of the parent.
    fn vertex(&mut self, cell: &Cell, style: &Style, Rect { x, y, width, height }: Rect) {
        let out = self.begin(cell, style).raw(" vertex=\"1\"><mxGeometry").attribute("x", x).attribute("y", y);
        out.attribute("width", width).attribute("height", height).raw(" as=\"geometry\"/>");
        self.end(cell);
    }
}
