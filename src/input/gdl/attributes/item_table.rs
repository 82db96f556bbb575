//! The rows for nodes, subgraphs, edges and regions: spellings, type, default, help, setter and getter.
//!
//! GDL output lists the attributes of an item in the order of the rows.

use super::getter::{Get, is, word};
use super::graph_table::{CHARACTERS, CLASS, RATIO};
use super::value::{FARTHEST, FLAG, Range, number, raised};
use super::{Attribute, Effect, Getter, Group, Kind, Role, Scope, Value, link_in};
use crate::model::keywords::{LINE_STYLES, SHAPES, STATES, TEXT_MODES};
use crate::model::settings::Level;
use crate::model::{Edge, EdgeDraft, Node, NodeDraft, Region, Tags, Zoom};
use crate::support::geometry::Size;

type Str = &'static str;

const NODES: &[Scope] = &[Scope::Node, Scope::Subgraph];
const EDGES: &[Scope] = &[Scope::Edge];
const REGIONS: &[Scope] = &[Scope::Region];

const LINE: Kind = raised(0.0, 1000.0);
const SIZE: Kind = raised(-1.0, 1e7);
const ORDER: Kind = raised(-1.0, i32::MAX as f64);
const SCALING: Kind = Kind::Number(Range { least: 0.0, most: Zoom::MOST, raised: false, or: Some("maxspect") });
const COORDINATE: Kind = number(-FARTHEST, FARTHEST);
const LEVEL: Kind = Kind::Number(Range { least: -1.0, most: 1e6, raised: true, or: Some("maxlevel") });

pub(super) const fn node(
    names: Str,
    kind: Kind,
    default: Str,
    help: Str,
    set: fn(&mut NodeDraft, Value),
    get: Get<Node>,
) -> Attribute {
    Attribute::new(names, NODES, kind, default, help, Effect::Node(set)).read_by(Getter::Node(get))
}

pub(super) const fn edge(
    names: Str,
    kind: Kind,
    default: Str,
    help: Str,
    set: fn(&mut EdgeDraft, Value),
    get: Get<Edge>,
) -> Attribute {
    Attribute::new(names, EDGES, kind, default, help, Effect::Edge(set)).read_by(Getter::Edge(get))
}

const fn region(names: Str, kind: Kind, default: Str, help: Str, set: fn(&mut Region, Value)) -> Attribute {
    Attribute::new(names, REGIONS, kind, default, help, Effect::Region(set))
}

fn set_text_color(draft: &mut NodeDraft, value: Value) {
    draft.node.look.text_color = value.color();
    if !draft.own_border {
        draft.node.look.border_color = value.color();
    }
}

fn set_level(draft: &mut NodeDraft, value: Value) {
    draft.node.placement.level = match value.as_number() {
        None => Level::Last,
        Some(level) if level < 0.0 => Level::Free,
        Some(_) => Level::Fixed(value.count()),
    };
}

fn level(node: &Node) -> Option<Value> {
    match node.placement.level {
        Level::Free => None,
        Level::Fixed(level) => is(level),
        Level::Last => Some(Value::Nothing),
    }
}

pub(super) fn info<const FIELD: usize>(node: &Node) -> Option<Value> {
    is(Some(&node.info.as_ref()?[FIELD]).filter(|text| !text.plain.is_empty()))
}

/// GDL has no other place for a link.
fn third_info(node: &Node) -> Option<Value> {
    info::<2>(node).or_else(|| is(&*format!("href:{}", node.tags.as_ref()?.link.as_ref()?)))
}

fn set_third_info(draft: &mut NodeDraft, value: Value) {
    let text = value.text();
    Tags::edit(&mut draft.node.tags, |tags| tags.link = link_in(&text.plain).map(str::to_owned));
    draft.node.info.get_or_insert_default()[2] = text;
}

pub(super) fn set_info<const FIELD: usize>(draft: &mut NodeDraft, value: Value) {
    draft.node.info.get_or_insert_default()[FIELD] = value.text();
}

fn set_path<const IS_CURVE: bool>(draft: &mut EdgeDraft, value: Value) {
    let saved = draft.edge.saved.get_or_insert_default();
    (saved.points, saved.is_curve) = (value.points(), IS_CURVE);
}

fn set_edge_color(draft: &mut EdgeDraft, value: Value) {
    let look = &mut draft.edge.look;
    let linked = [
        (&mut look.color, false),
        (&mut look.text_color, draft.own_text),
        (&mut look.arrow.color, draft.own_arrow),
        (&mut look.back_arrow.color, draft.own_back_arrow),
    ];
    linked.into_iter().filter(|(_, own)| !own).for_each(|(color, _)| *color = value.color());
}

#[rustfmt::skip]
pub(super) static GROUPS: &[Group] = &[
    ("Nodes and subgraphs", &[
        Attribute::new("title", NODES, Kind::String, "", "The name by which edges refer to it.", Effect::Title)
            .read_by(Getter::Node(|n| is(&*n.title))).role(Role::Drawn),
        node("label", Kind::Markup, "the title", "The text shown.", |d, v| (d.node.label, d.labelled) = (v.text(), true),
            |n| is(&n.label)).role(Role::Drawn),
        node("status|state", Kind::Keyword(&STATES), "unfolded", "How the members of a subgraph are shown.",
            |d, v| d.status = Some(v.pick(&STATES)),
            |_| None).only_in(&[Scope::Subgraph])
            .read_by(Getter::Subgraph(|s| word(&STATES, s.status))).spent(),
        node("folding", raised(-1.0, 1e9), "",
            "Above 0 it folds a subgraph, or all that a node reaches by edges of at most this class. \
             A node with 0 stops such a region.", |d, v| d.node.folding = v.unless_free().map(Value::count),
            |n| is(n.folding)).spent(),
        node("shape", Kind::Keyword(&SHAPES), "box", "The outline.", |d, v| d.node.look.shape = v.pick(&SHAPES),
            |n| word(&SHAPES, n.look.shape.classic())),
        node("color", Kind::Color, "white", "The fill.", |d, v| d.node.look.color = v.color(), |n| is(n.look.color)),
        node("textcolor|labelcolor", Kind::Color, "black", "The colour of the label.", set_text_color,
            |n| is(n.look.text_color)),
        node("bordercolor", Kind::Color, "the `textcolor`", "The colour of the outline.",
            |d, v| (d.node.look.border_color, d.own_border) = (v.color(), true),
            |n| is(n.look.border_color)).following("textcolor"),
        node("borderwidth", LINE, "2", "The thickness of the outline; 0 also removes the padding.",
            |d, v| d.node.look.border_width = v.number(), |n| is(n.look.border_width)),
        node("borderstyle", Kind::Keyword(&LINE_STYLES), "continuous", "The pattern of the outline.",
            |d, v| d.node.look.border_style = v.pick(&LINE_STYLES), |n| word(&LINE_STYLES, n.look.border_style)),
        node("width", SIZE, "-1", "The exact outer width; -1 fits the label.",
            |d, v| d.node.look.width = v.unless_free().map(Value::number), |n| is(n.look.width)).role(Role::Drawn),
        node("height", SIZE, "-1", "The exact outer height; -1 fits the label.",
            |d, v| d.node.look.height = v.unless_free().map(Value::number), |n| is(n.look.height)).role(Role::Drawn),
        node("textmode", Kind::Keyword(&TEXT_MODES), "center", "Where the label stands, as one block.",
            |d, v| d.node.look.text_mode = v.pick(&TEXT_MODES), |n| word(&TEXT_MODES, n.look.text_mode)),
        node("invisible", FLAG, "no", "The node is laid out but not drawn.", |d, v| d.node.look.visible = !v.flag(),
            |n| is(!n.look.visible)).only_in(&[Scope::Node]).role(Role::Extension),
        node("margin", LINE, "3", "Between the border and the label of a box, hexagon, trapeze or parallelogram.",
            |d, v| d.node.look.margin = Some(Size::new(v.number(), v.number())),
            |n| is(n.look.margin.map(|margin| margin.width.min(margin.height)))).role(Role::Extension),
        node("label_width", CHARACTERS, "the graph's", "Wraps the label at so many characters; 0 does not.",
            |d, v| d.node.look.label_width = Some(v.count()), |n| is(n.look.label_width)).spent(),
        node("scaling", SCALING, "1", "Scales the node and its text; 0 leaves a node of no size.",
            |d, v| d.zoom = Zoom::by(v.as_number().unwrap_or(1.0)), |n| is(n.look.scale)),
        node("stretch", RATIO, "1", "Scales the node by `stretch` / `shrink`.", |d, v| d.zoom.stretch = v.number(),
            |_| None),
        node("shrink", RATIO, "1", "Scales the node by `stretch` / `shrink`.", |d, v| d.zoom.shrink = v.number(),
            |_| None),
        node("fontname", Kind::Font, "fixed pitch", "The font of the label.", |d, v| d.node.look.font = v.font(),
            |n| is(n.look.font)),
        node("iconfile", Kind::String, "", "A PNG, JPEG, GIF, SVG, PBM, PGM or PPM image, drawn under the label.",
            |d, v| d.node.look.icon_file = Some(v.string()).filter(|file| !file.is_empty()).map(Into::into),
            |n| is(n.look.icon_file.as_deref())),
        node("loc", Kind::Point, "", "The top-left corner. It counts only if every node has one.",
            |d, v| d.node.placement.position = v.point(), |n| is(n.placement.position)).role(Role::Drawn),
        node("x", COORDINATE, "", "The `x` of `loc`.",
            |d, v| d.node.placement.position.get_or_insert_default().x = v.number(),
            |n| is(n.placement.position?.x)).spent(),
        node("y", COORDINATE, "", "The `y` of `loc`.",
            |d, v| d.node.placement.position.get_or_insert_default().y = v.number(),
            |n| is(n.placement.position?.y)).spent(),
        node("frame", Kind::Points(2), "", "Two opposite corners of the frame, in a saved layout.",
            |d, v| d.node.saved.get_or_insert_default().points = v.points(), |_| None).only_in(&[Scope::Subgraph]),
        node("label_at", Kind::Points(1), "", "The top-left corner of the frame's title, in a saved layout.",
            |d, v| d.node.saved.get_or_insert_default().label = v.points().first().copied(),
            |_| None).only_in(&[Scope::Subgraph]),
        node("vertical_order|level", LEVEL, "-1", "The level, counted from 0; -1 leaves it free.", set_level, level),
        node("horizontal_order", ORDER, "-1",
            "Sorts a level within one connected component, among the items of one frame; -1 leaves the place free.",
            |d, v| d.node.placement.order = v.unless_free().map(Value::count), |n| is(n.placement.order)),
        node("info1", Kind::Markup, "", "Further text, shown as a tooltip.", set_info::<0>, info::<0>),
        node("info2", Kind::Markup, "", "Further text, shown as a tooltip.", set_info::<1>, info::<1>),
        node("info3", Kind::Markup, "", "Further text; `\"href:URL\"` makes the node a link.", set_third_info,
            third_info),
    ]),
    ("Edges", &[
        Attribute::new("sourcename|source", EDGES, Kind::String, "", "The node or subgraph it starts at.", Effect::Source),
        Attribute::new("targetname|target", EDGES, Kind::String, "", "The node or subgraph it ends at.", Effect::Target),
        edge("label", Kind::Markup, "", "The text shown under `display_edge_labels: yes`.",
            |d, v| d.edge.label = Some(v.text()).filter(|text| !text.plain.is_empty()).map(Box::new),
            |e| is(e.label.as_deref())),
        edge("linestyle", Kind::Keyword(&LINE_STYLES), "continuous", "An `invisible` edge is laid out but not drawn.",
            |d, v| d.edge.look.line_style = v.pick(&LINE_STYLES), |e| word(&LINE_STYLES, e.look.line_style)),
        edge("thickness", LINE, "2", "The width of the line.", |d, v| d.edge.look.thickness = v.number(),
            |e| is(e.look.thickness)),
        edge("color", Kind::Color, "black", "The colour of the line.", set_edge_color, |e| is(e.look.color)),
        edge("textcolor|labelcolor", Kind::Color, "the `color`", "The colour of the label.",
            |d, v| (d.edge.look.text_color, d.own_text) = (v.color(), true),
            |e| is(e.look.text_color)).following("color"),
        edge("arrowstyle", Kind::Arrow, "solid", "The head at the target.", |d, v| d.edge.look.arrow.heads = v.heads(),
            |e| is(&e.look.arrow.heads)),
        edge("arrowsize", LINE, "10", "The size of that head.", |d, v| d.edge.look.arrow.size = v.number(),
            |e| is(e.look.arrow.size)),
        edge("arrowcolor", Kind::Color, "the `color`", "The colour of that head.",
            |d, v| (d.edge.look.arrow.color, d.own_arrow) = (v.color(), true),
            |e| is(e.look.arrow.color)).following("color"),
        edge("backarrowstyle", Kind::Arrow, "none", "The head at the source; it needs a `backarrowsize` too.",
            |d, v| d.edge.look.back_arrow.heads = v.heads(), |e| is(&e.look.back_arrow.heads)),
        edge("backarrowsize", LINE, "0", "The size of the head at the source.",
            |d, v| d.edge.look.back_arrow.size = v.number(), |e| is(e.look.back_arrow.size)),
        edge("backarrowcolor", Kind::Color, "the `color`", "The colour of the head at the source.",
            |d, v| (d.edge.look.back_arrow.color, d.own_back_arrow) = (v.color(), true),
            |e| is(e.look.back_arrow.color)).following("color"),
        edge("fontname", Kind::Font, "fixed pitch", "The font of the label.", |d, v| d.edge.look.font = v.font(),
            |e| is(e.look.font)),
        edge("label_width", CHARACTERS, "the graph's", "Wraps the label at so many characters; 0 does not.",
            |d, v| d.edge.look.label_width = Some(v.count()), |e| is(e.look.label_width)).spent(),
        edge("class", CLASS, "1", "The group that `hidden`, `folding` and regions go by.",
            |d, v| d.edge.class = v.count(), |e| is(e.class)),
        edge("priority", raised(1.0, 1e6), "1", "A higher one makes the edge shorter and straighter.",
            |d, v| d.edge.priority = v.count(), |e| is(e.priority)),
        edge("anchor", number(1.0, 1e6), "", "The line of the source's label, counted from 1, where the edge leaves.",
            |d, v| d.edge.anchor = Some(v.count()), |e| is(e.anchor)),
        edge("horizontal_order", ORDER, "-1", "Sorts the edge among the nodes of each level that it passes.",
            |d, v| d.edge.order = v.unless_free().map(Value::count), |e| is(e.order)),
        edge("path", Kind::Path(false), "", "The way from the source's outline to the target's, in a saved layout.",
            set_path::<false>, |_| None),
        edge("curve", Kind::Path(true), "", "The same as cubic curves: the start, then two control points and an end for each.",
            set_path::<true>, |_| None),
        edge("label_at", Kind::Points(1), "",
            "The top-left corner of the label, or of the number of like edges, in a saved layout.",
            |d, v| d.edge.saved.get_or_insert_default().label = v.points().first().copied(), |_| None),
    ]),
    ("Regions", &[
        region("status|state", Kind::Keyword(&STATES), "folded", "How the members are shown, as for a subgraph.",
            |r, v| r.status = v.pick(&STATES)),
        Attribute::new("source|sourcename", REGIONS, Kind::String, "",
            "One or more nodes where the region starts.", Effect::Source),
        Attribute::new("target|targetname", REGIONS, Kind::String, "",
            "One or more nodes that the region stops before.", Effect::Target),
        region("class", CLASS, "all", "One or more classes of edges to follow.",
            |r, v| r.classes.extend([v.count()])),
        region("range", number(0.0, 1e9), "", "Takes the nodes at most this many edges away, in either direction.",
            |r, v| r.range = Some(v.count())),
    ]),
];
