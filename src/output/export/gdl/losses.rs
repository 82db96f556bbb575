//! Says which looks of a graph GDL has no words for.

use crate::input::gdl::attributes::{self, Scope, link_in};
use crate::model::{Arrow, Corners, Graph, Head, HeadForm, Node, Opacity, Rgb, Text};
use crate::output::export::coverage::Coverage;
use crate::support::diagnostic::Diagnostic;

/// One warning for all of them; none if only the nearest font, size or plain arrowhead stands in.
pub(super) fn warning(graph: &Graph) -> Option<Diagnostic> {
    let (items, edges) = (|| graph.items().map(|(_, item)| item), || graph.edges.iter());
    let trims = || items().map(|item| &*item.look.trim);
    let terminals = || edges().flat_map(|edge| edge.terminals.as_deref()).flatten();
    let mut labels = items().map(|item| &item.label).chain(edges().filter_map(|edge| edge.label.as_deref()));
    let mut opacities = items().map(|item| item.look.opacity).chain(edges().map(|edge| edge.look.opacity));
    let is_partial =
        |Opacity { fill, line, text }| [fill, line, text].iter().any(|alpha| !matches!(*alpha, 0 | u8::MAX));
    let has_own_shape = |Node { look, .. }: &Node| look.shape != look.shape.classic();
    let has_own_heads = |arrow: &Arrow| {
        arrow.heads.iter().any(|&head| head != head.classic() && head != Head::new(HeadForm::Wedge, true))
    };
    let losses = [
        (labels.any(|label: &Text| label.table().is_some()), "the cells of records and tables"),
        (edges().any(|edge| edge.ports() != <[_; 2]>::default()), "ports"),
        (
            items().any(has_own_shape)
                || trims().any(|trim| trim.ornament.is_some() || trim.outlines > 1 || trim.corners != Corners::Sharp),
            "some shapes",
        ),
        (
            edges().any(|edge| has_own_heads(&edge.look.arrow) || has_own_heads(&edge.look.back_arrow)),
            "some arrowheads",
        ),
        (trims().any(|trim| trim.paint.is_some()), "fills of several colours"),
        (edges().any(|edge| edge.look.ribbon.is_some()), "tapered edges and those of several colours"),
        (opacities.any(is_partial), "opacity"),
        (graph.look.caption.is_some(), "the label of the graph"),
        (trims().any(|trim| trim.outer_label.is_some()), "labels beside nodes"),
        (terminals().any(|terminal| terminal.label.is_some()), "labels at the ends of edges"),
        (
            items()
                .flat_map(|item| &item.tags)
                .any(|tags| tags.id.is_some() || tags.class.is_some() || tags.target.is_some())
                || edges().any(|edge| edge.tags.is_some()),
            "ids, classes, and the links and tooltips of edges",
        ),
    ];
    let lost: Vec<_> = losses.into_iter().filter_map(|(is_used, what)| is_used.then_some(what)).collect();
    (!lost.is_empty())
        .then(|| Diagnostic::warning(format!("GDL cannot say: {}", lost.join("; "))).with_hint("`-T dot` keeps these"))
}

/// All that GDL has a word for is written from the table. The others that are listed get the warning above.
#[rustfmt::skip]
pub(crate) const COVERAGE: Coverage = Coverage {
    has_geometry: true,
    has_edge_kinds: true,
    graph: |name, _| name == "label" || attributes::find(name, Scope::Graph).is_some(),
    node: |name, node| match name {
        "peripheries" | "corners" | "xlabel" | "link_target" | "id" | "html_class" | "label_form"
        | "figure" | "filling" => true,
        "fill_opacity" => node.look.opacity.fill > 0 || node.look.color == Rgb::WHITE,
        "line_opacity" => node.look.opacity.line > 0,
        "text_opacity" => node.look.opacity.text > 0,
        "href" => node.info.as_ref().is_none_or(|info| info[2].is_empty() || link_in(&info[2].plain).is_some()),
        _ => attributes::find(name, Scope::Node).is_some(),
    },
    edge: |name, edge| match name {
        "taillabel" | "tailport" | "tailcell" | "tailclip" | "headlabel" | "headport" | "headcell"
        | "headclip" | "href" | "link_target" | "id" | "html_class" | "tooltip" | "label_form"
        | "head_figure" | "ribbon" => true,
        "fill_opacity" => edge.look.opacity.fill > 0,
        "line_opacity" => edge.look.opacity.line > 0,
        "text_opacity" => edge.look.opacity.text > 0,
        _ => attributes::find(name, Scope::Edge).is_some(),
    },
};
