//! The rows for what DOT can say and GDL cannot. A name is Graphviz's where it has one that GDL leaves free.

use super::getter::{is, word};
use super::graph_table::graph;
use super::item_table::{edge, info, node, set_info};
use super::value::{FLAG, number};
use super::{Attribute, Effect, Getter, Group, Kind, Scope, Value, link_in};
use crate::model::keywords::{
    ALIGNMENTS, COMPASS_POINTS, CORNERS, EXTREMES, ICON_FITS, ICON_PLACES, Keywords, ORNAMENTS, SIZINGS,
};
use crate::model::{
    Caption, Edge, EdgeDraft, Graph, Head, HeadForm, Node, NodeDraft, Paint, Rgb, Ribbon, Script, Sizing, Tags,
    Terminal, Text, TextForm, TextMode, TextStyle, Trim,
};

const NODES: &[Scope] = &[Scope::Node, Scope::Subgraph];
const NODE: &[Scope] = &[Scope::Node];
const EDGES: &[Scope] = &[Scope::Edge];

const COUNT: Kind = number(0.0, 1e6);
const OPACITY: Kind = number(0.0, 255.0);
/// Whether the edges that leave a node keep their order, and whether those that enter it do.
const ORDERINGS: Keywords<(bool, bool)> =
    Keywords(&[("none", (false, false)), ("out", (true, false)), ("in", (false, true))]);

const TYPOGRAPHY: &str = "`styled` for a label with several fonts, or with raised, lowered or struck-out text; \
                          `justified` for one whose lines are not all flush left.";

const fn summary(name: &'static str, scopes: &'static [Scope], help: &'static str, getter: Getter) -> Attribute {
    Attribute::new(name, scopes, Kind::String, "", help, Effect::ReadOnly).read_by(getter)
}

fn string(value: Value) -> Option<String> {
    Some(value.string()).filter(|text| !text.is_empty())
}

fn text(value: Value) -> Option<Text> {
    Some(value.text()).filter(|text| !text.is_empty())
}

/// Only a fitted outline has room for these, so asking for one makes it fitted.
fn fitted(draft: &mut NodeDraft) -> &mut Trim {
    draft.node.look.sizing = Sizing::Fitted;
    &mut draft.node.look.trim
}

fn terminal(draft: &mut EdgeDraft, end: usize) -> &mut Terminal {
    &mut draft.edge.terminals.get_or_insert_default()[end]
}

fn set_caption(graph: &mut Graph, value: Value) {
    let (color, align) = (Rgb::BLACK.into(), TextMode::Center);
    let plain = Caption { text: Text::default(), font: None, color, is_above: false, align };
    let earlier = graph.look.caption.take().unwrap_or(plain);
    graph.look.caption = text(value).map(|text| Caption { text, ..earlier });
}

fn set_link(draft: &mut NodeDraft, value: Value) {
    if let Some([_, _, third]) = draft.node.info.as_deref_mut()
        && link_in(&third.plain).is_some()
    {
        *third = Text::default();
    }
    Tags::edit(&mut draft.node.tags, |tags| tags.link = string(value));
}

fn label_form(label: &Text) -> Option<Value> {
    match label.table() {
        Some(table) => is(if table.fills_node { "record" } else { "table" }),
        None => is((!label.changes.is_empty()).then_some("markup")),
    }
}

fn typography(label: &Text) -> Option<Value> {
    let is_rich = |(_, style): &(u32, TextStyle)| {
        style.font.is_some() || style.script != Script::Normal || style.overline || style.struck_out
    };
    let is_justified = label.plain.contains('\n') && matches!(label.form, TextForm::Centered | TextForm::Lines(_));
    is(if label.changes.iter().any(is_rich) { Some("styled") } else { is_justified.then_some("justified") })
}

/// Graphviz's usual head counts as GDL's `solid`.
fn head_figure(Edge { look, .. }: &Edge) -> Option<Value> {
    let mut heads = look.arrow.heads.iter().chain(&*look.back_arrow.heads);
    let own = heads.find(|&&head| head != head.classic() && head != Head::new(HeadForm::Wedge, true))?;
    is(&*format!("{:?}", own.form).to_lowercase())
}

fn figure(Node { look, .. }: &Node) -> Option<Value> {
    let own_shape = (look.shape != look.shape.classic()).then(|| look.shape.name());
    is(look.trim.ornament.map(|ornament| ORNAMENTS.name(ornament)).or(own_shape))
}

fn filling(node: &Node) -> Option<Value> {
    is(match node.look.trim.paint.as_ref()? {
        Paint::Plain(_) => return None,
        Paint::Gradient { is_radial: false, .. } => "gradient",
        Paint::Gradient { is_radial: true, .. } => "radial",
        Paint::Stripes(_) => "striped",
        Paint::Wedges(_) => "wedged",
    })
}

fn ribbon(edge: &Edge) -> Option<Value> {
    is(match edge.look.ribbon.as_deref()? {
        Ribbon::Parallel(_) => "parallel",
        Ribbon::Sections(_) => "sections",
        Ribbon::Tapered(_) => "tapered",
    })
}

#[rustfmt::skip]
pub(super) static GROUPS: &[Group] = &[
    ("Beyond GDL: the graph", &[
        graph("directed", FLAG, "yes", "`no` is DOT's `graph`: an edge only joins its ends. Arrowheads stay as they are.",
            |g, v| g.is_directed = v.flag(), |g| is(g.is_directed)),
        graph("label", Kind::Markup, "", "The caption of the picture.", set_caption,
            |g| is(&g.look.caption.as_ref()?.text)),
        graph("fill_opacity", OPACITY, "255", "How much the background hides of what lies under it.",
            |g, v| g.look.background_opacity = v.count() as u8, |g| is(u32::from(g.look.background_opacity))),
        graph("href|URL", Kind::String, "", "The address that it links to.",
            |g, v| Tags::edit(&mut g.look.tags, |tags| tags.link = string(v)), |g| is(g.look.tags.as_ref()?.link.as_deref())),
        graph("link_target", Kind::String, "", "DOT's `target`: the window that the link opens in.",
            |g, v| Tags::edit(&mut g.look.tags, |tags| tags.target = string(v)), |g| is(g.look.tags.as_ref()?.target.as_deref())),
        graph("tooltip", Kind::String, "", "The text shown under the pointer.",
            |g, v| Tags::edit(&mut g.look.tags, |tags| tags.tooltip = string(v)), |g| is(g.look.tags.as_ref()?.tooltip.as_deref())),
        graph("id", Kind::String, "", "Its `id` in SVG.",
            |g, v| Tags::edit(&mut g.look.tags, |tags| tags.id = string(v)), |g| is(g.look.tags.as_ref()?.id.as_deref())),
        graph("html_class", Kind::String, "", "DOT's `class`: its class in SVG.",
            |g, v| Tags::edit(&mut g.look.tags, |tags| tags.class = string(v)), |g| is(g.look.tags.as_ref()?.class.as_deref())),
    ]),
    ("Beyond GDL: nodes and subgraphs", &[
        node("sizing", Kind::Keyword(&SIZINGS), "formula",
            "By VCG's formula for the shape, or closely round the content. Setting one of the next six makes it `fitted`.",
            |d, v| d.node.look.sizing = v.pick(&SIZINGS), |n| word(&SIZINGS, n.look.sizing)).spent(),
        node("peripheries", number(1.0, 255.0), "1", "How many outlines lie round each other.",
            |d, v| fitted(d).outlines = v.count() as u8, |n| is(u32::from(n.look.trim.outlines))),
        node("regular", FLAG, "no", "Makes it as high as wide.",
            |d, v| fitted(d).is_regular = v.flag(), |n| is(n.look.trim.is_regular)).spent(),
        node("corners", Kind::Keyword(&CORNERS), "sharp", "What DOT's `style` says of the corners.",
            |d, v| fitted(d).corners = v.pick(&CORNERS), |n| word(&CORNERS, n.look.trim.corners)),
        node("labelloc", Kind::Keyword(&ALIGNMENTS), "center", "Where the label stands in a node that is higher.",
            |d, v| fitted(d).text_level = v.pick(&ALIGNMENTS), |n| word(&ALIGNMENTS, n.look.trim.text_level)),
        node("imagescale", Kind::Keyword(&ICON_FITS), "false", "How the image grows with the node.",
            |d, v| fitted(d).icon_fit = v.pick(&ICON_FITS), |n| word(&ICON_FITS, n.look.trim.icon_fit)),
        node("imagepos", Kind::Keyword(&ICON_PLACES), "mc", "Where the image stands in a larger node.",
            |d, v| fitted(d).icon_place = v.pick(&ICON_PLACES), |n| word(&ICON_PLACES, n.look.trim.icon_place)),
        node("xlabel", Kind::Markup, "", "A second label, outside the outline.",
            |d, v| d.node.look.trim.outer_label = text(v), |n| is(n.look.trim.outer_label.as_ref())).only_in(NODE),
        node("rank", Kind::Keyword(&EXTREMES), "", "Puts the node on the first or the last level.",
            |d, v| d.node.placement.extreme = Some(v.pick(&EXTREMES)), |n| word(&EXTREMES, n.placement.extreme?))
            .only_in(NODE),
        node("same_rank", COUNT, "", "DOT's `rank=same`: nodes with one number share a level.",
            |d, v| d.node.placement.layer_group = Some(v.count()), |n| is(n.placement.layer_group)).only_in(NODE),
        node("group", COUNT, "", "Edges between nodes with one number are kept straight.",
            |d, v| d.node.placement.column_group = Some(v.count()), |n| is(n.placement.column_group)).only_in(NODE),
        node("ordering", Kind::Keyword(&ORDERINGS), "none", "Keeps these edges of the node in their order.",
            |d, v| (d.node.placement.ordered_out, d.node.placement.ordered_in) = v.pick(&ORDERINGS),
            |n| word(&ORDERINGS, (n.placement.ordered_out, n.placement.ordered_in))).only_in(NODE),
        node("fill_opacity", OPACITY, "255", "How much a fitted fill hides of what lies under it.",
            |d, v| d.node.look.opacity.fill = v.count() as u8, |n| is(u32::from(n.look.opacity.fill))),
        node("line_opacity", OPACITY, "255", "How much a fitted outline hides of what lies under it.",
            |d, v| d.node.look.opacity.line = v.count() as u8, |n| is(u32::from(n.look.opacity.line))),
        node("text_opacity", OPACITY, "255", "How much the label hides of what lies under it.",
            |d, v| d.node.look.opacity.text = v.count() as u8, |n| is(u32::from(n.look.opacity.text))),
        node("href|URL", Kind::String, "", "The address that it links to.",
            set_link, |n| is(n.tags.as_ref()?.link.as_deref())),
        node("link_target", Kind::String, "", "DOT's `target`: the window that the link opens in.",
            |d, v| Tags::edit(&mut d.node.tags, |tags| tags.target = string(v)), |n| is(n.tags.as_ref()?.target.as_deref())),
        node("tooltip", Kind::String, "", "The same as `info1`.", set_info::<0>, info::<0>).spent(),
        node("id", Kind::String, "", "Its `id` in SVG.",
            |d, v| Tags::edit(&mut d.node.tags, |tags| tags.id = string(v)), |n| is(n.tags.as_ref()?.id.as_deref())),
        node("html_class", Kind::String, "", "DOT's `class`: its class in SVG.",
            |d, v| Tags::edit(&mut d.node.tags, |tags| tags.class = string(v)), |n| is(n.tags.as_ref()?.class.as_deref())),
        summary("label_form", NODES, "`markup`, `record` or `table`, for a label that is more than its words.",
            Getter::Node(|n| label_form(&n.label))),
        summary("typography", NODES, TYPOGRAPHY, Getter::Node(|n| typography(&n.label))),
        summary("figure", NODES, "The name of a shape that GDL lacks, such as `note`, `cylinder` or `polygon`.",
            Getter::Node(figure)),
        summary("filling", NODES, "`gradient`, `radial`, `striped` or `wedged`, for a fill of several colours.",
            Getter::Node(filling)),
    ]),
    ("Beyond GDL: edges", &[
        edge("minlen", number(0.0, 1000.0), "1", "The least number of levels from the source to the target.",
            |d, v| d.edge.min_length = v.count(), |e| is(e.min_length)),
        edge("constraint", FLAG, "yes", "`no` gives the edge no say in the levels.",
            |d, v| d.edge.constrains = v.flag(), |e| is(e.constrains)),
        edge("taillabel", Kind::Markup, "", "A label at the source.",
            |d, v| terminal(d, 0).label = text(v), |e| is(e.terminals.as_ref()?[0].label.as_ref())),
        edge("tailport", Kind::Keyword(&COMPASS_POINTS), "", "The side of the source, or of its cell, where the edge ends.",
            |d, v| terminal(d, 0).port.compass = Some(v.pick(&COMPASS_POINTS)),
            |e| word(&COMPASS_POINTS, e.ports()[0].compass?)),
        edge("tailcell", COUNT, "", "The cell of the source's table where the edge ends; 0 is the whole table.",
            |d, v| terminal(d, 0).port.cell = Some(v.count()), |e| is(e.ports()[0].cell)),
        edge("tailclip", FLAG, "yes", "`no` draws the line on to the middle of the source.",
            |d, v| terminal(d, 0).port.reaches_center = !v.flag(), |e| is(!e.ports()[0].reaches_center)),
        edge("headlabel", Kind::Markup, "", "A label at the target.",
            |d, v| terminal(d, 1).label = text(v), |e| is(e.terminals.as_ref()?[1].label.as_ref())),
        edge("headport", Kind::Keyword(&COMPASS_POINTS), "", "The side of the target, or of its cell, where the edge ends.",
            |d, v| terminal(d, 1).port.compass = Some(v.pick(&COMPASS_POINTS)),
            |e| word(&COMPASS_POINTS, e.ports()[1].compass?)),
        edge("headcell", COUNT, "", "The cell of the target's table where the edge ends; 0 is the whole table.",
            |d, v| terminal(d, 1).port.cell = Some(v.count()), |e| is(e.ports()[1].cell)),
        edge("headclip", FLAG, "yes", "`no` draws the line on to the middle of the target.",
            |d, v| terminal(d, 1).port.reaches_center = !v.flag(), |e| is(!e.ports()[1].reaches_center)),
        edge("fill_opacity", OPACITY, "255", "How much an arrowhead hides of what lies under it.",
            |d, v| d.edge.look.opacity.fill = v.count() as u8, |e| is(u32::from(e.look.opacity.fill))),
        edge("line_opacity", OPACITY, "255", "How much the line hides of what lies under it.",
            |d, v| d.edge.look.opacity.line = v.count() as u8, |e| is(u32::from(e.look.opacity.line))),
        edge("text_opacity", OPACITY, "255", "How much the label hides of what lies under it.",
            |d, v| d.edge.look.opacity.text = v.count() as u8, |e| is(u32::from(e.look.opacity.text))),
        edge("href|URL", Kind::String, "", "The address that it links to.",
            |d, v| Tags::edit(&mut d.edge.tags, |tags| tags.link = string(v)), |e| is(e.tags.as_ref()?.link.as_deref())),
        edge("link_target", Kind::String, "", "DOT's `target`: the window that the link opens in.",
            |d, v| Tags::edit(&mut d.edge.tags, |tags| tags.target = string(v)), |e| is(e.tags.as_ref()?.target.as_deref())),
        edge("tooltip", Kind::String, "", "The text shown under the pointer.",
            |d, v| Tags::edit(&mut d.edge.tags, |tags| tags.tooltip = string(v)), |e| is(e.tags.as_ref()?.tooltip.as_deref())),
        edge("id", Kind::String, "", "Its `id` in SVG.",
            |d, v| Tags::edit(&mut d.edge.tags, |tags| tags.id = string(v)), |e| is(e.tags.as_ref()?.id.as_deref())),
        edge("html_class", Kind::String, "", "DOT's `class`: its class in SVG.",
            |d, v| Tags::edit(&mut d.edge.tags, |tags| tags.class = string(v)), |e| is(e.tags.as_ref()?.class.as_deref())),
        summary("label_form", EDGES, "`markup` or `table`, for a label that is more than its words.",
            Getter::Edge(|e| label_form(e.label.as_ref()?))),
        summary("typography", EDGES, TYPOGRAPHY, Getter::Edge(|e| typography(e.label.as_ref()?))),
        summary("head_figure", EDGES, "The first arrowhead that GDL lacks, such as `crow` or `tee`.",
            Getter::Edge(head_figure)),
        summary("ribbon", EDGES, "`parallel`, `sections` or `tapered`, for a line of several colours or widths.",
            Getter::Edge(ribbon)),
    ]),
];
