//! The rows for graphs: spellings, type, default, help and effect.

use super::value::{FLAG, Range, number, raised};
use super::{Attribute, Effect, Group, Kind, Scope, Value};
use crate::model::keywords::{ALGORITHMS, ALIGNMENTS, ARROW_MODES, EFFORTS, FIELDS, ORIENTATIONS, WEIGHTS};
use crate::model::settings::Settings;
use crate::model::{Graph, GraphLook, Zoom};

type Str = &'static str;

const TOP: &[Scope] = &[Scope::Graph];
const GRAPHS: &[Scope] = &[Scope::Graph, Scope::Subgraph];
const SUBGRAPH: &[Scope] = &[Scope::Subgraph];
const GRAPHS_AND_NODES: &[Scope] = &[Scope::Graph, Scope::Subgraph, Scope::Node];
const NODES: &[Scope] = &[Scope::Subgraph, Scope::Node];

const GAP: Kind = raised(0.0, 100_000.0);
const RASTER: Kind = raised(1.0, 10_000.0);
const AT_LEAST: Kind = raised(0.0, 1000.0);
const AT_MOST: Kind = raised(0.0, u32::MAX as f64);
const WEIGHT: Kind = raised(0.0, 100_000.0);
pub(super) const RATIO: Kind = number(1.0, 1e6);
pub(super) const CLASS: Kind = raised(1.0, 1e9);
pub(super) const CHARACTERS: Kind = number(0.0, 1e6);
const SCALING: Kind = Kind::Number(Range { least: Zoom::LEAST, most: Zoom::MOST, raised: false, or: Some("maxspect") });

const fn layout(names: Str, kind: Kind, default: Str, help: Str, set: fn(&mut Settings, Value)) -> Attribute {
    Attribute::new(names, GRAPHS, kind, default, help, Effect::Layout(set))
}

const fn graph(names: Str, kind: Kind, default: Str, help: Str, set: fn(&mut Graph, Value)) -> Attribute {
    Attribute::new(names, TOP, kind, default, help, Effect::Graph(set))
}

const fn quiet(names: Str, scopes: &'static [Scope], help: Str) -> Attribute {
    Attribute::new(names, scopes, Kind::Anything, "", help, Effect::Quiet)
}

const fn warned(names: Str, scopes: &'static [Scope], help: Str) -> Attribute {
    Attribute::new(names, scopes, Kind::Anything, "", help, Effect::Warned)
}

fn set_zoom(look: &mut GraphLook, zoom: Zoom) {
    (look.zoom, look.scale, look.fit, look.largest) = (zoom, zoom.factor(), None, None);
}

fn set_scaling(graph: &mut Graph, value: Value) {
    set_zoom(&mut graph.look, Zoom::by(value.as_number().unwrap_or(1.0)));
    graph.look.fit = value.as_number().is_none().then_some(graph.look.window);
}

fn set_window(look: &mut GraphLook, width: f64, height: f64) {
    // Some producers write 0 for "any size".
    look.window.width = if width >= 1.0 { width } else { look.window.width };
    look.window.height = if height >= 1.0 { height } else { look.window.height };
    look.fit = look.fit.map(|_| look.window);
}

#[rustfmt::skip]
pub(super) static GROUPS: &[Group] = &[
    ("The picture", &[
        Attribute::new("title", TOP, Kind::String, "", "The name of the graph; it is not drawn.", Effect::Title),
        graph("color", Kind::Color, "white", "The background.", |g, v| g.look.background = v.color()),
        Attribute::new("colorentry", GRAPHS, Kind::Mixture, "",
            "Sets palette entry N for the whole file.", Effect::Palette).indexed(0, 255),
        graph("scaling", SCALING, "1", "Zooms the picture; `maxspect` fits it to `width` and `height`.", set_scaling),
        graph("stretch", RATIO, "1", "Zooms the picture by `stretch` / `shrink`.",
            |g, v| { let zoom = Zoom { stretch: v.number(), ..g.look.zoom }; set_zoom(&mut g.look, zoom) }),
        graph("shrink", RATIO, "1", "Zooms the picture by `stretch` / `shrink`.",
            |g, v| { let zoom = Zoom { shrink: v.number(), ..g.look.zoom }; set_zoom(&mut g.look, zoom) }),
        graph("width", raised(0.0, 1e6), "800", "The viewer's window; only `scaling: maxspect` uses it.",
            |g, v| set_window(&mut g.look, v.number(), 0.0)),
        graph("height", raised(0.0, 1e6), "600", "The viewer's window; only `scaling: maxspect` uses it.",
            |g, v| set_window(&mut g.look, 0.0, v.number())),
        graph("nodes", FLAG, "yes", "`no` leaves the nodes undrawn; the layout stays.", |g, v| g.look.nodes = v.flag()),
        graph("edges", FLAG, "yes", "`no` leaves the edges undrawn; the layout stays.", |g, v| g.look.edges = v.flag()),
        graph("icons", FLAG, "yes", "`no` leaves out every `iconfile`.", |g, v| g.look.icons = v.flag()),
        graph("subgraph_labels", FLAG, "yes", "Whether frames show their labels.",
            |g, v| g.look.subgraph_labels = v.flag()),
        graph("label_width", CHARACTERS, "0", "Wraps longer lines of labels at so many characters; 0 wraps none.",
            |g, v| g.look.label_width = v.count()),
        graph("arrow_mode", Kind::Keyword(&ARROW_MODES), "free", "`fixed` turns arrowheads in steps of 45 degrees.",
            |g, v| g.look.fixed_arrows = v.pick(&ARROW_MODES)),
        Attribute::new("hidden|invisible", GRAPHS, number(0.0, 1e9), "",
            "Removes the edges of this class, and nodes that have no others. Repeat it for several classes. \
             In a subgraph it covers the edges written there.", Effect::Hidden),
        graph("ignore_singles|hide_singles", FLAG, "no", "Removes the nodes that have no edge.",
            |g, v| g.folding.ignore_singles = v.flag()),
        Attribute::new("classname", TOP, Kind::Markup, "", "The name of edge class N in HTML output.",
            Effect::Indexed(|g, n, v| drop(g.look.class_names.insert(n, v.string())))).indexed(0, 1_000_000_000),
        Attribute::new("infoname", TOP, Kind::Markup, "", "The name of info field N.",
            Effect::Indexed(|g, n, v| g.look.info_names[n as usize - 1] = Some(v.string()))).indexed(1, 3),
    ]),
    ("Method", &[
        layout("layoutalgorithm", Kind::Keyword(&ALGORITHMS), "normal",
            "How cycles are broken and levels chosen; or a tree, forces, or (`auto`) what suits each component.",
            |s, v| s.algorithm = v.pick(&ALGORITHMS)),
        layout("effort", Kind::Keyword(&EFFORTS), "normal", "How much work goes into avoiding crossings.",
            |s, v| s.effort = v.pick(&EFFORTS)),
        layout("seed", number(0.0, u32::MAX as f64), "0", "Starts the random choices; one seed, one picture.",
            |s, v| s.seed = v.count().into()),
        layout("finetuning", FLAG, "yes", "Lets nodes change level, for shorter edges and fewer crossings.",
            |s, v| s.finetuning = v.flag()),
        layout("near_edges", FLAG, "yes", "`no` lays out near and bent near edges as ordinary ones.",
            |s, v| s.near_edges = v.flag()),
        layout("nonearedges", Kind::Nothing, "", "The same as `near_edges: no`.", |s, _| s.near_edges = false),
    ]),
    ("Direction and spacing", &[
        layout("orientation", Kind::Keyword(&ORIENTATIONS), "top_to_bottom", "The direction in which edges flow.",
            |s, v| s.orientation = v.pick(&ORIENTATIONS)),
        layout("xspace", GAP, "20", "The least gap between the nodes of a level.", |s, v| s.xspace = v.number()),
        layout("yspace", GAP, "56, and more where edges need it", "The least gap between levels.", |s, v| s.yspace = Some(v.number())),
        layout("xlspace", GAP, "half of `xspace`", "The least gap between edges that pass a level.",
            |s, v| s.xlspace = Some(v.number())),
        layout("xbase", GAP, "5", "The margin left and right.", |s, v| s.xbase = v.number()),
        layout("ybase", GAP, "5", "The margin above and below.", |s, v| s.ybase = v.number()),
        layout("xraster", RASTER, "1", "The grid for node centres along a level.", |s, v| s.xraster = v.count()),
        layout("yraster", RASTER, "1", "The grid for node centres across levels.", |s, v| s.yraster = v.count()),
        layout("xlraster", RASTER, "1", "The grid for the bends of edges.", |s, v| s.xlraster = v.count()),
        layout("node_alignment", Kind::Keyword(&ALIGNMENTS), "center", "How nodes of unequal height share a level.",
            |s, v| s.node_alignment = v.pick(&ALIGNMENTS)),
        layout("equal_y_dist", FLAG, "no", "Gives all levels the same distance.", |s, v| s.equal_y_dist = v.flag()),
        layout("free_heights", FLAG, "yes", "Lets a chain run beside a tall node; `no` keeps each level in one row.",
            |s, v| s.free_heights = v.flag()),
        layout("wrap_fans", FLAG, "yes", "Sets dozens of leaves or sources of one node in a block.",
            |s, v| s.wrap_fans = v.flag()),
    ]),
    ("Crossing reduction", &[
        layout("crossing_weight", Kind::Keyword(&WEIGHTS), "bary", "The key by which the sweeps sort a level.",
            |s, v| s.crossing_weight = v.pick(&WEIGHTS)),
        layout("crossing_phase2", FLAG, "yes", "Also tries other orders of nodes with equal keys.",
            |s, v| s.crossing_phase2 = v.flag()),
        layout("crossing_optimization", FLAG, "yes", "Runs the local search after the sweeps.",
            |s, v| s.crossing_optimization = v.flag()),
        layout("cmin", AT_LEAST, "0", "The least rounds of sweeps, down and up.", |s, v| s.cmin = v.count()),
        layout("cmax", AT_MOST, "no limit", "The most rounds of sweeps.", |s, v| s.cmax = v.count()),
        layout("price_detours", FLAG, "yes", "`no` lets the search avoid a crossing by any detour.",
            |s, v| s.price_detours = v.flag()),
    ]),
    ("Coordinates", &[
        layout("layout_downfactor", WEIGHT, "1", "How hard a node's successors pull on it.",
            |s, v| s.downfactor = v.count()),
        layout("layout_upfactor", WEIGHT, "1", "How hard a node's predecessors pull on it.",
            |s, v| s.upfactor = v.count()),
        layout("layout_nearfactor", WEIGHT, "1", "How hard its neighbours by near edges pull on a node.",
            |s, v| s.nearfactor = v.count()),
        layout("pmin", AT_LEAST, "0", "Raises `pmax` to at least this.", |s, v| s.pmin = v.count()),
        layout("pmax", AT_MOST, "100", "The most rounds that centre nodes on their fans; 4 are used.", |s, v| s.pmax = v.count()),
        layout("rmin", AT_LEAST, "0", "Raises `rmax` to at least this.", |s, v| s.rmin = v.count()),
        layout("rmax", AT_MOST, "100", "The work spent on shortening edges, in percent, up to 1000.", |s, v| s.rmax = v.count()),
        layout("smax", AT_MOST, "100", "0 lets long edges bend on every level.", |s, v| s.smax = v.count()),
        layout("bmax", AT_MOST, "100", "0 is the same as `taut_edges: no`.", |s, v| s.bmax = v.count()),
        layout("priority_phase", FLAG, "no", "Favours straight long edges over a narrow picture.",
            |s, v| s.priority_phase = v.flag()),
        layout("straight_phase", FLAG, "no", "The same as `priority_phase`.", |s, v| s.straight_phase = v.flag()),
        layout("fstraight_phase", FLAG, "no", "Puts straight long edges before all else.",
            |s, v| s.fstraight_phase = v.flag()),
        layout("linear_segments", FLAG, "no", "Keeps the middle of a long edge on one line at any width.",
            |s, v| s.linear_segments = v.flag()),
        layout("treefactor", number(0.0, 100.0), "0.5", "In a tree, values above 0.5 move siblings apart.",
            |s, v| s.treefactor = v.number()),
        layout("spreadlevel", AT_MOST, "1", "In a tree, the first level that `treefactor` applies to.",
            |s, v| s.spreadlevel = v.count()),
    ]),
    ("Edge style", &[
        layout("manhattan_edges|manhatten_edges", FLAG, "no", "Orthogonal edges.", |s, v| s.manhattan_edges = v.flag()),
        layout("smanhattan_edges|smanhatten_edges", FLAG, "no", "Orthogonal edges on one track between two levels.",
            |s, v| s.smanhattan_edges = v.flag()),
        layout("splines", FLAG, "no", "Curved edges, unless they are orthogonal.", |s, v| s.splines = v.flag()),
        layout("splinefactor|layout_splinefactor", raised(1.0, 1e6), "70", "How sharply splines bend, from 1 to 100.",
            |s, v| s.splinefactor = v.count().min(100)),
        layout("taut_edges", FLAG, "yes", "Edges take the shortest way; with `no` they pass each level upright.",
            |s, v| s.taut_edges = v.flag()),
        layout("port_sharing", FLAG, "where crowded",
            "`yes` joins like edges of a node into trunks; `no` keeps every edge a lane apart.",
            |s, v| s.port_sharing = Some(v.flag())),
        layout("inport_sharing", FLAG, "where crowded", "Port sharing for incoming edges.",
            |s, v| s.inport_sharing = Some(v.flag())),
        layout("outport_sharing", FLAG, "where crowded", "Port sharing for outgoing edges.",
            |s, v| s.outport_sharing = Some(v.flag())),
        layout("join_edges", FLAG, "yes", "Without `port_sharing`, joins like edges that would crowd at a node.",
            |s, v| s.join_edges = v.flag()),
        layout("count_parallel_edges", FLAG, "yes", "Draws many like edges between two nodes as one, with their number.",
            |s, v| s.count_parallel_edges = v.flag()),
        layout("display_edge_labels", FLAG, "no", "Draws the labels of edges, and gives them room.",
            |s, v| s.display_edge_labels = v.flag()),
        layout("late_edge_labels", FLAG, "no", "Gives edge labels levels of their own, never beside nodes.",
            |s, v| s.late_edge_labels = v.flag()),
        layout("dirty_edge_labels", FLAG, "no", "Draws edge labels without room of their own; they may overlap.",
            |s, v| s.dirty_edge_labels = v.flag()),
    ]),
    ("Forces", &[
        layout("attraction", WEIGHT, "60", "How hard edges pull their ends together.",
            |s, v| s.forces.attraction = v.number()),
        layout("repulsion", WEIGHT, "60", "How hard nodes push each other away.",
            |s, v| s.forces.repulsion = v.number()),
        layout("gravity", raised(0.0, 1000.0), "0.0625", "How hard nodes are drawn to the centre.",
            |s, v| s.forces.gravity = v.number()),
        layout("magnetic_field1", Kind::Keyword(&FIELDS), "no", "The direction that the first field turns edges to.",
            |s, v| s.forces.magnetic_field[0] = v.pick(&FIELDS)),
        layout("magnetic_field2", Kind::Keyword(&FIELDS), "no", "The direction that the second field turns edges to.",
            |s, v| s.forces.magnetic_field[1] = v.pick(&FIELDS)),
        layout("magnetic_force1", WEIGHT, "1", "The strength of the first field.",
            |s, v| s.forces.magnetic_force[0] = v.number()),
        layout("magnetic_force2", WEIGHT, "1", "The strength of the second field.",
            |s, v| s.forces.magnetic_force[1] = v.number()),
        layout("fdmax", raised(0.0, 100_000.0), "300", "The greatest number of iterations.",
            |s, v| s.forces.fdmax = v.count()),
    ]),
];

const ANNEALING: Str = "Steers aiSee's annealing, which our force-directed method does without.";
const FOR_ALL: Str = "That of the top-level graph holds for all subgraphs.";
const INERT: Str = "VCG reads it and does nothing with it.";
const UNDOCUMENTED: Str = "GDL gives it no known meaning, though some readers accept it.";

#[rustfmt::skip]
pub(super) static WITHOUT_EFFECT: &[Group] = &[
    ("Accepted quietly, without effect", &[
        quiet("x", TOP, "The place of the viewer's window."),
        quiet("y", TOP, "The place of the viewer's window."),
        quiet("loc", TOP, "The place of the viewer's window."),
        quiet("xmax", GRAPHS, "The size of the viewer's scrolling area."),
        quiet("ymax", GRAPHS, "The size of the viewer's scrolling area."),
        quiet("amax", GRAPHS, "The number of the viewer's animation steps."),
        quiet("iconcolors", GRAPHS, "The size of the viewer's icon palette; we keep all colours."),
        quiet("fast_icons", GRAPHS, "Makes the viewer load icons with poorer colours."),
        quiet("view", GRAPHS, "Selects a fisheye view in the viewer."),
        quiet("importance", NODES, "Tells a fisheye view which nodes to drop first."),
        Attribute { kind: Kind::Nothing, ..quiet("focus", GRAPHS_AND_NODES, "Centres the viewer on this node.") },
        quiet("useractionname", GRAPHS_AND_NODES, "Names an entry of the viewer's menu.").indexed(1, 4),
        quiet("useractioncmd", GRAPHS_AND_NODES, "A shell command of the viewer's menu; it is never run.").indexed(1, 4),
        quiet("arrow_mode", SUBGRAPH, FOR_ALL),
        quiet("subgraph_labels", SUBGRAPH, FOR_ALL),
        quiet("classname", SUBGRAPH, FOR_ALL).indexed(0, 1_000_000_000),
        quiet("infoname", SUBGRAPH, FOR_ALL).indexed(1, 3),
        quiet("tempmax", GRAPHS, ANNEALING),
        quiet("tempmin", GRAPHS, ANNEALING),
        quiet("temptreshold|tempthreshold", GRAPHS, ANNEALING),
        quiet("tempscheme", GRAPHS, ANNEALING),
        quiet("tempfactor", GRAPHS, ANNEALING),
        quiet("randomimpulse", GRAPHS, ANNEALING),
        quiet("randomrounds", GRAPHS, ANNEALING),
        quiet("randomfactor", GRAPHS, ANNEALING),
        quiet("energetic", GRAPHS, ANNEALING),
        quiet("energetic attraction", GRAPHS, ANNEALING),
        quiet("energetic repulsion", GRAPHS, ANNEALING),
        quiet("energetic gravity", GRAPHS, ANNEALING),
        quiet("energetic crossing", GRAPHS, ANNEALING),
        quiet("energetic overlapping", GRAPHS, ANNEALING),
        quiet("energetic border", GRAPHS, ANNEALING),
        quiet("border x", GRAPHS, ANNEALING),
        quiet("border y", GRAPHS, ANNEALING),
    ]),
    ("Accepted with a warning, without effect", &[
        warned("constraint", GRAPHS, INERT),
        warned("typename", &[Scope::Graph, Scope::Subgraph, Scope::Node, Scope::Edge], INERT),
        warned("include", GRAPHS, INERT),
        warned("inputfunction", GRAPHS, INERT),
        warned("outputfunction", GRAPHS, INERT),
        warned("xscrollbar", GRAPHS, INERT),
        warned("yscrollbar", GRAPHS, INERT),
        warned("layoutfrequency", GRAPHS, INERT),
        warned("layoutparameter", GRAPHS, INERT),
        warned("topsort", GRAPHS, INERT),
        warned("anchorpoints", NODES, INERT),
        warned("iconwidth", NODES, INERT),
        warned("iconheight", NODES, INERT),
        warned("iconstyle", NODES, INERT),
        warned("arrowwidth", &[Scope::Edge], INERT),
        warned("arrowheight", &[Scope::Edge], INERT),
        warned("margin", &[Scope::Graph], UNDOCUMENTED),
        warned("ylspace", GRAPHS, UNDOCUMENTED),
        warned("left_anchor", &[Scope::Edge], UNDOCUMENTED),
        warned("right_anchor", &[Scope::Edge], UNDOCUMENTED),
    ]),
];
