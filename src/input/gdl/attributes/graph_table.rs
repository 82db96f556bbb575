//! The rows for graphs: spellings, type, default, help, setter and getter.

use super::getter::{Get, is, word};
use super::value::{FLAG, Range, number, raised};
use super::{Attribute, Effect, Getter, Group, Kind, Scope, Value};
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

const fn layout(
    names: Str,
    kind: Kind,
    default: Str,
    help: Str,
    set: fn(&mut Settings, Value),
    get: Get<Settings>,
) -> Attribute {
    Attribute::new(names, GRAPHS, kind, default, help, Effect::Layout(set)).read_by(Getter::Layout(get))
}

pub(super) const fn graph(
    names: Str,
    kind: Kind,
    default: Str,
    help: Str,
    set: fn(&mut Graph, Value),
    get: Get<Graph>,
) -> Attribute {
    Attribute::new(names, TOP, kind, default, help, Effect::Graph(set)).read_by(Getter::Graph(get))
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
        Attribute::new("title", TOP, Kind::String, "", "The name of the graph; it is not drawn.", Effect::Title)
            .read_by(Getter::Graph(|g| is(&*g.title))),
        graph("color", Kind::Color, "white", "The background.", |g, v| g.look.background = v.color(),
            |g| is(g.look.background)),
        Attribute::new("colorentry", GRAPHS, Kind::Mixture, "",
            "Sets palette entry N for the whole file.", Effect::Palette).indexed(0, 255),
        graph("scaling", SCALING, "1", "Zooms the picture; `maxspect` fits it to `width` and `height`.", set_scaling,
            |g| if g.look.fit.is_some() { Some(Value::Nothing) } else { is(g.look.scale) }),
        graph("stretch", RATIO, "1", "Zooms the picture by `stretch` / `shrink`.",
            |g, v| { let zoom = Zoom { stretch: v.number(), ..g.look.zoom }; set_zoom(&mut g.look, zoom) }, |_| None),
        graph("shrink", RATIO, "1", "Zooms the picture by `stretch` / `shrink`.",
            |g, v| { let zoom = Zoom { shrink: v.number(), ..g.look.zoom }; set_zoom(&mut g.look, zoom) }, |_| None),
        graph("width", raised(0.0, 1e6), "800", "The viewer's window; only `scaling: maxspect` uses it.",
            |g, v| set_window(&mut g.look, v.number(), 0.0), |g| is(g.look.window.width)).spent(),
        graph("height", raised(0.0, 1e6), "600", "The viewer's window; only `scaling: maxspect` uses it.",
            |g, v| set_window(&mut g.look, 0.0, v.number()), |g| is(g.look.window.height)).spent(),
        graph("nodes", FLAG, "yes", "`no` leaves the nodes undrawn; the layout stays.", |g, v| g.look.nodes = v.flag(),
            |g| is(g.look.nodes)),
        graph("edges", FLAG, "yes", "`no` leaves the edges undrawn; the layout stays.", |g, v| g.look.edges = v.flag(),
            |g| is(g.look.edges)),
        graph("icons", FLAG, "yes", "`no` leaves out every `iconfile`.", |g, v| g.look.icons = v.flag(),
            |g| is(g.look.icons)).spent(),
        graph("subgraph_labels", FLAG, "yes", "Whether frames show their labels.",
            |g, v| g.look.subgraph_labels = v.flag(), |g| is(g.look.subgraph_labels)),
        graph("label_width", CHARACTERS, "0", "Wraps longer lines of labels at so many characters; 0 wraps none.",
            |g, v| g.look.label_width = v.count(), |g| is(g.look.label_width)).spent(),
        graph("arrow_mode", Kind::Keyword(&ARROW_MODES), "free", "`fixed` turns arrowheads in steps of 45 degrees.",
            |g, v| g.look.fixed_arrows = v.pick(&ARROW_MODES), |g| word(&ARROW_MODES, g.look.fixed_arrows)),
        Attribute::new("hidden|invisible", GRAPHS, number(0.0, 1e9), "",
            "Removes the edges of this class, and nodes that have no others. Repeat it for several classes. \
             In a subgraph it covers the edges written there.", Effect::Hidden),
        graph("ignore_singles|hide_singles", FLAG, "no", "Removes the nodes that have no edge.",
            |g, v| g.folding.ignore_singles = v.flag(), |g| is(g.folding.ignore_singles)).spent(),
        Attribute::new("classname", TOP, Kind::Markup, "", "The name of edge class N in HTML output.",
            Effect::Indexed(|g, n, v| drop(g.look.class_names.insert(n, v.string())))).indexed(0, 1_000_000_000)
            .read_by(Getter::Indexed(|g, n| is(g.look.class_names.get(&n).map(String::as_str)))),
        Attribute::new("infoname", TOP, Kind::Markup, "", "The name of info field N.",
            Effect::Indexed(|g, n, v| g.look.info_names[n as usize - 1] = Some(v.string()))).indexed(1, 3)
            .read_by(Getter::Indexed(|g, n| is(g.look.info_names.get((n as usize).checked_sub(1)?)?.as_deref()))),
    ]),
    ("Method", &[
        layout("layoutalgorithm", Kind::Keyword(&ALGORITHMS), "normal",
            "How cycles are broken and levels chosen; or a tree, forces, or (`auto`) what suits each component.",
            |s, v| s.algorithm = v.pick(&ALGORITHMS), |s| word(&ALGORITHMS, s.algorithm)),
        layout("effort", Kind::Keyword(&EFFORTS), "normal", "How much work goes into avoiding crossings.",
            |s, v| s.effort = v.pick(&EFFORTS), |s| word(&EFFORTS, s.effort)).spent(),
        layout("seed", number(0.0, u32::MAX as f64), "0", "Starts the random choices; one seed, one picture.",
            |s, v| s.seed = v.count().into(), |s| is(s.seed as f64)),
        layout("finetuning", FLAG, "yes", "Lets nodes change level, for shorter edges and fewer crossings.",
            |s, v| s.finetuning = v.flag(), |s| is(s.finetuning)),
        layout("near_edges", FLAG, "yes", "`no` lays out near and bent near edges as ordinary ones.",
            |s, v| s.near_edges = v.flag(), |s| is(s.near_edges)),
        layout("nonearedges", Kind::Nothing, "", "The same as `near_edges: no`.", |s, _| s.near_edges = false,
            |_| None),
    ]),
    ("Direction and spacing", &[
        layout("orientation", Kind::Keyword(&ORIENTATIONS), "top_to_bottom", "The direction in which edges flow.",
            |s, v| s.orientation = v.pick(&ORIENTATIONS), |s| word(&ORIENTATIONS, s.orientation)),
        layout("xspace", GAP, "20", "The least gap between the nodes of a level.", |s, v| s.xspace = v.number(),
            |s| is(s.xspace)),
        layout("yspace", GAP, "56, and more where edges need it", "The least gap between levels.", |s, v| s.yspace = Some(v.number()),
            |s| is(s.yspace)),
        layout("xlspace", GAP, "half of `xspace`", "The least gap between edges that pass a level.",
            |s, v| s.xlspace = Some(v.number()), |s| is(s.xlspace)),
        layout("xbase", GAP, "5", "The margin left and right.", |s, v| s.xbase = v.number(), |s| is(s.xbase)),
        layout("ybase", GAP, "5", "The margin above and below.", |s, v| s.ybase = v.number(), |s| is(s.ybase)),
        layout("xraster", RASTER, "1", "The grid for node centres along a level.", |s, v| s.xraster = v.count(),
            |s| is(s.xraster)),
        layout("yraster", RASTER, "1", "The grid for node centres across levels.", |s, v| s.yraster = v.count(),
            |s| is(s.yraster)),
        layout("xlraster", RASTER, "1", "The grid for the bends of edges.", |s, v| s.xlraster = v.count(),
            |s| is(s.xlraster)),
        layout("node_alignment", Kind::Keyword(&ALIGNMENTS), "center", "How nodes of unequal height share a level.",
            |s, v| s.node_alignment = v.pick(&ALIGNMENTS), |s| word(&ALIGNMENTS, s.node_alignment)),
        layout("equal_y_dist", FLAG, "no", "Gives all levels the same distance.", |s, v| s.equal_y_dist = v.flag(),
            |s| is(s.equal_y_dist)),
        layout("free_heights", FLAG, "yes", "Lets a chain run beside a tall node; `no` keeps each level in one row.",
            |s, v| s.free_heights = v.flag(), |s| is(s.free_heights)),
        layout("wrap_fans", FLAG, "yes", "Sets dozens of leaves or sources of one node in a block.",
            |s, v| s.wrap_fans = v.flag(), |s| is(s.wrap_fans)),
    ]),
    ("Crossing reduction", &[
        layout("crossing_weight", Kind::Keyword(&WEIGHTS), "bary", "The key by which the sweeps sort a level.",
            |s, v| s.crossing_weight = v.pick(&WEIGHTS), |s| word(&WEIGHTS, s.crossing_weight)),
        layout("crossing_phase2", FLAG, "yes", "Also tries other orders of nodes with equal keys.",
            |s, v| s.crossing_phase2 = v.flag(), |s| is(s.crossing_phase2)),
        layout("crossing_optimization", FLAG, "yes", "Runs the local search after the sweeps.",
            |s, v| s.crossing_optimization = v.flag(), |s| is(s.crossing_optimization)),
        layout("cmin", AT_LEAST, "0", "The least rounds of sweeps, down and up.", |s, v| s.cmin = v.count(),
            |s| is(s.cmin)),
        layout("cmax", AT_MOST, "no limit", "The most rounds of sweeps.", |s, v| s.cmax = v.count(), |s| is(s.cmax)),
        layout("price_detours", FLAG, "yes", "`no` lets the search avoid a crossing by any detour.",
            |s, v| s.price_detours = v.flag(), |s| is(s.price_detours)),
    ]),
    ("Coordinates", &[
        layout("layout_downfactor", WEIGHT, "1", "How hard a node's successors pull on it.",
            |s, v| s.downfactor = v.count(), |s| is(s.downfactor)),
        layout("layout_upfactor", WEIGHT, "1", "How hard a node's predecessors pull on it.",
            |s, v| s.upfactor = v.count(), |s| is(s.upfactor)),
        layout("layout_nearfactor", WEIGHT, "1", "How hard its neighbours by near edges pull on a node.",
            |s, v| s.nearfactor = v.count(), |s| is(s.nearfactor)),
        layout("pmin", AT_LEAST, "0", "Raises `pmax` to at least this.", |s, v| s.pmin = v.count(), |s| is(s.pmin)),
        layout("pmax", AT_MOST, "100", "The most rounds that centre nodes on their fans; 4 are used.", |s, v| s.pmax = v.count(),
            |s| is(s.pmax)),
        layout("rmin", AT_LEAST, "0", "Raises `rmax` to at least this.", |s, v| s.rmin = v.count(), |s| is(s.rmin)),
        layout("rmax", AT_MOST, "100", "The work spent on shortening edges, in percent, up to 1000.", |s, v| s.rmax = v.count(),
            |s| is(s.rmax)),
        layout("smax", AT_MOST, "100", "0 lets long edges bend on every level.", |s, v| s.smax = v.count(),
            |s| is(s.smax)),
        layout("bmax", AT_MOST, "100", "0 is the same as `taut_edges: no`.", |s, v| s.bmax = v.count(), |s| is(s.bmax)),
        layout("priority_phase", FLAG, "no", "Favours straight long edges over a narrow picture.",
            |s, v| s.priority_phase = v.flag(), |s| is(s.priority_phase)),
        layout("straight_phase", FLAG, "no", "The same as `priority_phase`.", |s, v| s.straight_phase = v.flag(),
            |s| is(s.straight_phase)),
        layout("fstraight_phase", FLAG, "no", "Puts straight long edges before all else.",
            |s, v| s.fstraight_phase = v.flag(), |s| is(s.fstraight_phase)),
        layout("linear_segments", FLAG, "no", "Keeps the middle of a long edge on one line at any width.",
            |s, v| s.linear_segments = v.flag(), |s| is(s.linear_segments)),
        layout("treefactor", number(0.0, 100.0), "0.5", "In a tree, values above 0.5 move siblings apart.",
            |s, v| s.treefactor = v.number(), |s| is(s.treefactor)),
        layout("spreadlevel", AT_MOST, "1", "In a tree, the first level that `treefactor` applies to.",
            |s, v| s.spreadlevel = v.count(), |s| is(s.spreadlevel)),
    ]),
    ("Edge style", &[
        layout("manhattan_edges|manhatten_edges", FLAG, "no", "Orthogonal edges.", |s, v| s.manhattan_edges = v.flag(),
            |s| is(s.manhattan_edges)),
        layout("smanhattan_edges|smanhatten_edges", FLAG, "no", "Orthogonal edges on one track between two levels.",
            |s, v| s.smanhattan_edges = v.flag(), |s| is(s.smanhattan_edges)),
        layout("splines", FLAG, "no", "Curved edges, unless they are orthogonal.", |s, v| s.splines = v.flag(),
            |s| is(s.splines)),
        layout("splinefactor|layout_splinefactor", raised(1.0, 1e6), "70", "How sharply splines bend, from 1 to 100.",
            |s, v| s.splinefactor = v.count().min(100), |s| is(s.splinefactor)),
        layout("taut_edges", FLAG, "yes", "Edges take the shortest way; with `no` they pass each level upright.",
            |s, v| s.taut_edges = v.flag(), |s| is(s.taut_edges)),
        layout("port_sharing", FLAG, "where crowded",
            "`yes` joins like edges of a node into trunks; `no` keeps every edge a lane apart.",
            |s, v| s.port_sharing = Some(v.flag()), |s| is(s.port_sharing)),
        layout("inport_sharing", FLAG, "where crowded", "Port sharing for incoming edges.",
            |s, v| s.inport_sharing = Some(v.flag()), |s| is(s.inport_sharing)),
        layout("outport_sharing", FLAG, "where crowded", "Port sharing for outgoing edges.",
            |s, v| s.outport_sharing = Some(v.flag()), |s| is(s.outport_sharing)),
        layout("join_edges", FLAG, "yes", "Without `port_sharing`, joins like edges that would crowd at a node.",
            |s, v| s.join_edges = v.flag(), |s| is(s.join_edges)),
        layout("count_parallel_edges", FLAG, "yes", "Draws many like edges between two nodes as one, with their number.",
            |s, v| s.count_parallel_edges = v.flag(), |s| is(s.count_parallel_edges)),
        layout("display_edge_labels", FLAG, "no", "Draws the labels of edges, and gives them room.",
            |s, v| s.display_edge_labels = v.flag(), |s| is(s.display_edge_labels)),
        layout("late_edge_labels", FLAG, "no", "Gives edge labels levels of their own, never beside nodes.",
            |s, v| s.late_edge_labels = v.flag(), |s| is(s.late_edge_labels)),
        layout("dirty_edge_labels", FLAG, "no", "Draws edge labels without room of their own; they may overlap.",
            |s, v| s.dirty_edge_labels = v.flag(), |s| is(s.dirty_edge_labels)),
    ]),
    ("Forces", &[
        layout("attraction", WEIGHT, "60", "How hard edges pull their ends together.",
            |s, v| s.forces.attraction = v.number(), |s| is(s.forces.attraction)),
        layout("repulsion", WEIGHT, "60", "How hard nodes push each other away.",
            |s, v| s.forces.repulsion = v.number(), |s| is(s.forces.repulsion)),
        layout("gravity", raised(0.0, 1000.0), "0.0625", "How hard nodes are drawn to the centre.",
            |s, v| s.forces.gravity = v.number(), |s| is(s.forces.gravity)),
        layout("magnetic_field1", Kind::Keyword(&FIELDS), "no", "The direction that the first field turns edges to.",
            |s, v| s.forces.magnetic_field[0] = v.pick(&FIELDS), |s| word(&FIELDS, s.forces.magnetic_field[0])),
        layout("magnetic_field2", Kind::Keyword(&FIELDS), "no", "The direction that the second field turns edges to.",
            |s, v| s.forces.magnetic_field[1] = v.pick(&FIELDS), |s| word(&FIELDS, s.forces.magnetic_field[1])),
        layout("magnetic_force1", WEIGHT, "1", "The strength of the first field.",
            |s, v| s.forces.magnetic_force[0] = v.number(), |s| is(s.forces.magnetic_force[0])),
        layout("magnetic_force2", WEIGHT, "1", "The strength of the second field.",
            |s, v| s.forces.magnetic_force[1] = v.number(), |s| is(s.forces.magnetic_force[1])),
        layout("fdmax", raised(0.0, 100_000.0), "300", "The greatest number of iterations.",
            |s, v| s.forces.fdmax = v.count(), |s| is(s.forces.fdmax)),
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
