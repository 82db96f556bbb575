//! The attributes that DOT output keeps, or that its warning names.

use crate::model::settings::Algorithm;
use crate::output::export::coverage::Coverage;

#[rustfmt::skip]
pub(crate) const COVERAGE: Coverage = Coverage {
    has_geometry: false,
    has_edge_kinds: true,
    graph: |name, graph| match name {
        "title" | "color" | "scaling" | "nodes" | "edges" | "subgraph_labels" | "infoname"
        | "orientation" | "xspace" | "yspace" | "xbase" | "ybase" | "equal_y_dist" | "splines"
        | "manhattan_edges" | "smanhattan_edges" | "port_sharing" | "display_edge_labels"
        | "dirty_edge_labels" | "directed" | "label" | "fill_opacity" | "tooltip" | "href"
        | "link_target" | "id" | "html_class" => true,
        "layoutalgorithm" => graph.settings.algorithm == Algorithm::ForceDir,
        _ => false,
    },
    node: |name, _| matches!(name,
        "title" | "label" | "shape" | "color" | "textcolor" | "bordercolor" | "borderwidth"
        | "borderstyle" | "width" | "height" | "textmode" | "invisible" | "margin" | "scaling"
        | "fontname" | "iconfile" | "loc" | "vertical_order" | "horizontal_order" | "info1" | "info2"
        | "info3" | "peripheries" | "corners" | "labelloc" | "imagescale" | "imagepos" | "xlabel"
        | "rank" | "same_rank" | "group" | "ordering" | "label_form" | "typography" | "figure"
        | "filling" | "fill_opacity" | "line_opacity" | "text_opacity" | "href" | "link_target" | "id"
        | "html_class"
    ),
    edge: |name, _| matches!(name,
        "label" | "linestyle" | "thickness" | "color" | "textcolor" | "fontname" | "class"
        | "priority" | "anchor" | "horizontal_order" | "minlen" | "constraint" | "tooltip"
        | "label_form" | "typography" | "head_figure" | "ribbon" | "arrowstyle" | "arrowsize"
        | "arrowcolor" | "backarrowstyle" | "backarrowsize" | "backarrowcolor" | "taillabel"
        | "tailport" | "tailcell" | "tailclip" | "headlabel" | "headport" | "headcell" | "headclip"
        | "fill_opacity" | "line_opacity" | "text_opacity" | "href" | "link_target" | "id"
        | "html_class"
    ),
};
