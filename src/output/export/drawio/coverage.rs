//! The attributes that draw.io output keeps.

use super::edge::marker;
use super::node::{is_double, named_figure};
use crate::model::{Corners, Paint};
use crate::output::export::coverage::Coverage;
use crate::support::shape::Shape;

#[rustfmt::skip]
pub(crate) const COVERAGE: Coverage = Coverage {
    has_geometry: true,
    has_edge_kinds: false,
    graph: |name, graph| match name {
        "title" | "color" | "subgraph_labels" | "infoname" | "directed" | "label" => true,
        "fill_opacity" => graph.look.background_opacity == 0,
        _ => false,
    },
    node: |name, node| match name {
        "title" | "label" | "shape" | "color" | "textcolor" | "bordercolor" | "borderwidth" | "width"
        | "height" | "textmode" | "invisible" | "margin" | "scaling" | "fontname" | "iconfile" | "loc"
        | "info1" | "info2" | "info3" | "labelloc" | "xlabel" | "href" | "link_target" | "label_form"
        | "typography" | "fill_opacity" | "line_opacity" | "text_opacity" => true,
        "borderstyle" => node.look.border_style.strands() == 1,
        "peripheries" => is_double(&node.look),
        "corners" => node.look.trim.corners == Corners::Rounded,
        "figure" => named_figure(&node.look).is_some() || node.look.shape == Shape::Cylinder,
        "filling" => matches!(node.look.trim.paint, Some(Paint::Gradient { step: None, .. })),
        _ => false,
    },
    edge: |name, edge| match name {
        "label" | "thickness" | "color" | "textcolor" | "fontname" | "arrowsize" | "backarrowsize"
        | "anchor" | "line_opacity" | "text_opacity" | "href" | "link_target" | "tooltip" | "typography"
        | "taillabel" | "tailport" | "tailcell" | "tailclip" | "headlabel" | "headport" | "headcell"
        | "headclip" => true,
        "linestyle" => edge.look.line_style.strands() == 1,
        "arrowstyle" | "backarrowstyle" | "head_figure" => [&edge.look.arrow, &edge.look.back_arrow].iter()
            .all(|arrow| arrow.heads.len() <= 1 && arrow.heads.iter().all(|&head| marker(head).is_some() && !head.half)),
        "fill_opacity" => edge.look.opacity.fill == edge.look.opacity.line,
        "label_form" => edge.label.as_ref().is_some_and(|label| label.table().is_none()),
        _ => false,
    },
};
