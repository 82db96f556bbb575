use crate::model::settings::{End, Level, Orientation};
use crate::model::*;
use crate::support::shape::Shape;
use crate::{ReadOptions, Reading, Source, read};

const RED: Rgb = Rgb(255, 0, 0);
const BLUE: Rgb = Rgb(0, 0, 255);

pub(crate) fn reading(text: &str) -> Reading {
    read(&Source::decode(text.as_bytes()).unwrap(), &ReadOptions::default())
}

pub(crate) fn warnings(text: &str) -> Vec<String> {
    reading(text).diagnostics.iter().map(ToString::to_string).collect()
}

pub(crate) fn graph(body: &str) -> Graph {
    Graph::parse(&format!("graph: {{ {body} }}")).unwrap()
}

fn only_warning(body: &str) -> String {
    let mut found = warnings(&format!("graph: {{ {body} }}"));
    assert_eq!(found.len(), 1, "{found:?}");
    found.remove(0)
}

fn label(markup: &str) -> Text {
    graph(&format!("node: {{ title: a label: \"{markup}\" }}")).nodes.remove(0).label
}

#[test]
fn defaults_hold_from_their_place_to_the_closing_brace() {
    let graph = graph(
        "node: { title: a } node.shape: ellipse graph: { title: s node: { title: b } node.shape: rhomb \
         graph: { node: { title: c } } } node: { title: d } node: { title: e shape: box }",
    );
    let shapes: Vec<_> = graph.nodes.iter().map(|node| node.look.shape).collect();
    assert_eq!(shapes, [Shape::Box, Shape::Ellipse, Shape::Rhomb, Shape::Ellipse, Shape::Box]);
    assert_eq!(graph.subgraphs[0].node.look.shape, Shape::Ellipse);
    assert_eq!(graph.nodes[2].parent, Some(1));
}

#[test]
fn a_frame_does_not_take_the_look_of_its_members() {
    let graph = graph("node.color: red graph: { status: clustered } graph: { status: folded }");
    assert!(graph.subgraphs.iter().map(|subgraph| subgraph.node.look.color).eq([Rgb::WHITE, RED]));
}

#[test]
fn linked_colours_are_cut_only_within_one_list() {
    let graph = graph(
        "node: { title: a bordercolor: red textcolor: blue } node.bordercolor: red node: { title: b textcolor: blue } \
         edge: { source: a target: b arrowcolor: red color: blue } edge.arrowcolor: red edge.color: green \
         edge: { source: a target: b } edge: { source: a target: b color: blue }",
    );
    assert!(graph.nodes.iter().map(|node| node.look.border_color).eq([RED, BLUE]));
    assert!(graph.edges.iter().map(|edge| edge.look.arrow.color).eq([RED, RED, BLUE]));
    assert_eq!(graph.edges[0].look.text_color, BLUE);
}

#[test]
fn the_last_palette_entry_counts_everywhere() {
    let graph =
        graph("colorentry 2: 1 1 1 node: { title: a color: red } graph: { colorentry 2: 9 8 7 } colorentry 31: 5 5 5");
    assert_eq!((graph.nodes[0].look.color, graph.nodes[0].look.text_color), (Rgb(9, 8, 7), Rgb(5, 5, 5)));
    assert!(only_warning("color: 40").contains("colorentry 40"));
}

#[test]
fn markup_becomes_styles() {
    let text = label(r"a\fb\f02b\n\fu\fi223\fnc\f99d");
    assert_eq!(text.plain, "ab\nßcd");
    let red = TextStyle { color: Some(RED), ..TextStyle::default() };
    let bold = TextStyle { weight: Weight::Bold, ..red };
    assert_eq!(
        text.changes,
        [(1, bold), (3, TextStyle { underline: true, ..bold }), (5, red), (6, TextStyle::default())]
    );
    assert_eq!(label(r"\f____\n\t|\001\r").plain, "__\n        | ");
    assert_eq!(label(r"a\f02b\bc\f0"), Text { plain: "ac".into(), changes: vec![(1, red)], ..Text::default() });
}

#[test]
fn mistakes_get_a_hint() {
    assert!(only_warning("crosing_weight: median").contains("did you mean `crossing_weight`"));
    assert!(only_warning("crossing_weight: medain").contains("did you mean `median`"));
    assert!(only_warning("orientation: sideways").contains("`left_to_right`"));
    assert!(only_warning("linestyle: dotted").contains("`edge.linestyle`"));
    assert!(only_warning("nod: { title: a }").contains("did you mean `node`"));
    assert!(only_warning("node: { title: a xspace: 3 }").contains("top-level graph"));
    assert!(only_warning("node: { title: alpha } edge: { source: alpha target: alpah }").contains("mean `alpha`"));
    assert!(only_warning("node.title: a").contains("default"));
    assert!(only_warning("infoname 4: \"x\"").contains("1 to 3"));
}

#[test]
fn valid_aisee_draws_no_warning() {
    let text = r#"graph: { x: 1 y: 2 width: 700 xmax: 0 amax: 0 tempmax: 3 view: cfish label: "all" info1: "i"
        useractionname1: "Date" useractioncmd1: "date"
        graph: { title: s status: boxed arrow_mode: fixed width: 9 node: { title: a focus importance: 3 } }
        graph: { title: t status: folded layoutalgorithm: tree graph: { pmax: 1 node: { title: b useractioncmd3: "x" } } }
        graph: { title: u status: clustered shape: rhomb vertical_order: 1 node: { title: c } } }"#;
    assert_eq!(warnings(text), [""; 0]);
}

#[test]
fn every_warning_says_what_to_do() {
    let text = "chatter\nblock { }\ngraph: { constraint: { name: above nodes: { \"a\" } interval: { [1-2]: '}' } } zzz: 1
        color: node: { } edge: { source: a } edge: { source: a target: a } region: { } } } node: { title: b } graph: { }";
    let found = reading(text).diagnostics;
    assert_eq!(found.len(), 12, "{found:#?}");
    assert!(found.iter().all(|warning| warning.hint.is_some()), "{found:#?}");
}

#[test]
fn absurd_numbers_leave_the_default() {
    let text = "graph: { cmin: 2000000000 xspace: nan node: { title: a width: 1e999 height: -5 shrink: 0 level: 2000000000 } }";
    assert_eq!(warnings(text).len(), 5);
    let graph = Graph::parse(text).unwrap();
    let Node { look, placement, .. } = &graph.nodes[0];
    assert_eq!((look.width, look.height, look.scale, placement.level), (None, None, 1.0, Level::Free));
    assert_eq!(graph.settings, Default::default());
}

#[test]
fn a_long_default_cannot_multiply_without_bound() {
    let text = format!(
        "graph: {{ foldedge.label: \"{}\" {} }}",
        "x".repeat(1 << 20),
        "edge: { source: a target: a }".repeat(1100)
    );
    assert!(Graph::parse(&text).unwrap_err().message.contains("that defaults copy"));
}

#[test]
fn compound_values_are_read() {
    let graph = graph(
        "scaling: maxspect width: 300 node: { title: a fontname: \"fonts/helvBO14.vcf\" stretch: 3 shrink: 2 level: maxlevel } \
         edge: { source: a target: a arrowstyle: \"filled half rhomb + circle\" } stretch: 1 scaling: maxspect",
    );
    assert_eq!(graph.look.fit.map(|size| size.width), Some(300.0));
    assert_eq!(graph.nodes[0].look.font, Some(Font::new(Family::Helvetica, 14.0).styled_as("bold italic")));
    assert_eq!((graph.nodes[0].look.scale, graph.nodes[0].placement.level), (1.5, Level::Last));
    let heads =
        [(HeadForm::Rhomb, true), (HeadForm::Circle, false)].map(|(form, on)| Head { half: on, ..Head::new(form, on) });
    assert_eq!(*graph.edges[0].look.arrow.heads, heads);
}

#[test]
fn duplicates_merge_and_a_definition_beats_a_stub() {
    let (stub, definition) =
        ("node: { title: f label: declared shape : ellipse }", "node: { title: f label: defined }");
    for text in [[stub, definition], [definition, stub]].map(|both| format!("graph: {{ {} }}", both.join(" "))) {
        let reading = reading(&text);
        assert_eq!((reading.nodes, reading.diagnostics.len()), (1, 0));
        let node = &reading.graph.unwrap().nodes[0];
        assert_eq!((node.label.plain.as_str(), node.look.shape), ("defined", Shape::Box));
    }
    let twice = "node: { title: a color: red label: one } node: { title: a label: two }";
    assert!(only_warning(twice).contains("again"));
    assert_eq!((graph(twice).nodes[0].look.color, graph(twice).nodes[0].label.plain.as_str()), (RED, "two"));
}

#[test]
fn every_item_ends_up_with_a_title_of_its_own() {
    let graph = graph(
        "node: { title: subgraph } node: { label: x } graph: { } graph: { title: a graph: { title: a } } \
         graph: { title: a } graph: { title: subgraph } edge: { source: a target: ghost }",
    );
    let titles: Vec<_> = graph.items().map(|(_, item)| item.title.as_str()).collect();
    assert_eq!(titles, ["subgraph", "node", "ghost", "subgraph (2)", "a", "a (2)", "subgraph (3)"]);
    assert_eq!(graph.edges[0].source, End::Frame(1));
}

#[test]
fn set_beats_the_file_which_beats_a_preset() {
    let mut options = ReadOptions::default();
    for (name, value) in [("orientation", "left_to_right"), ("node.color", "40"), ("hidden", "3")] {
        options.set(name, value).unwrap();
    }
    for name in ["xspace", "xbase"] {
        options.preset(name, "1").unwrap();
    }
    let text = "graph: { orientation: bottom_to_top xspace: 2 hidden: 2 colorentry 40: 0 0 255 node.color: green \
                node: { title: a } node: { title: b color: red } }";
    let graph = read(&Source::decode(text.as_bytes()).unwrap(), &options).graph.unwrap();
    let settings = &graph.settings;
    assert_eq!((settings.orientation, settings.xspace, settings.xbase), (Orientation::LeftToRight, 2.0, 1.0));
    assert!(graph.nodes.iter().map(|node| node.look.color).eq([BLUE, RED]));
    assert!(graph.folding.hidden_classes.iter().eq(&[3]));
    assert!(["nodes.color", "node.title", "shape"].iter().all(|name| options.set(name, "red").is_err()));
}

#[test]
fn a_set_edge_style_beats_the_other_styles_of_the_file() {
    use crate::model::settings::EdgeStyle::{Orthogonal, Polyline, Spline};
    for (file, set, wanted) in [
        ("manhattan_edges: yes", "splines=yes", Spline),
        ("smanhattan_edges: yes", "splines=on", Spline),
        ("smanhattan_edges: yes", "manhatten_edges=no", Polyline),
        ("splines: yes", "manhattan_edges=yes", Orthogonal),
        ("manhattan_edges: yes", "splines=no", Orthogonal),
        ("manhattan_edges: yes", "smanhattan_edges=no", Orthogonal),
        ("", "smanhattan_edges=yes manhattan_edges=no", Orthogonal),
        ("", "manhattan_edges=yes splines=yes", Orthogonal),
    ] {
        let mut options = ReadOptions::default();
        for (name, value) in set.split(' ').filter_map(|pair| pair.split_once('=')) {
            options.set(name, value).unwrap();
        }
        let source = Source::decode(format!("graph: {{ {file} }}").as_bytes()).unwrap();
        assert_eq!(read(&source, &options).graph.unwrap().settings.edge_style(), wanted, "{set} over {file}");
    }
}

#[test]
fn code_builds_what_text_describes() {
    let mut built = Graph::new();
    built.set("edge.color", "red").unwrap();
    built.add_subgraph("s", &[("status", "boxed"), ("orientation", "left_to_right")]).unwrap();
    built.add_subgraph_in("s", "t", &[]).unwrap();
    built.add_edge_of_kind("backedge", "a", "s", &[("label", "x")]).unwrap();
    built.add_node_in("t", "a", &[("shape", "rhomb"), ("loc", "x: 1 y: 2")]).unwrap();
    assert!(built.add_node("b", &[("shape", "blob")]).is_err() && built.add_node("s", &[]).is_err());
    assert!(built.add_node_in("nowhere", "b", &[]).is_err() && built.add_subgraph("a", &[]).is_err());
    built.stop_building();
    let written = graph(
        "edge.color: red graph: { title: s status: boxed orientation: left_to_right graph: { title: t \
         node: { title: a shape: rhomb loc: { x: 1 y: 2 } } } } backedge: { source: a target: s label: x }",
    );
    assert_eq!(format!("{built:?}"), format!("{written:?}"));
}

#[test]
fn merging_joins_by_title() {
    let function = |bytes: u32| format!(r#"node: {{ title: f label: "f\nf.c:1:1\n{bytes} bytes (static)" }}"#);
    let merged = Graph::merge([
        graph("node: { title: f shape: ellipse } edge: { source: main target: f } graph: { node: { title: x } }"),
        graph(&format!("{} edge: {{ source: f target: x }} graph: {{ node: {{ title: y }} }}", function(8))),
        graph(&function(64)),
        graph(&function(16)),
    ]);
    assert!(merged.node_titles().eq(["f", "x", "main", "y"]) && merged.edge_ends().eq([("main", "f"), ("f", "x")]));
    assert_eq!(
        Function::of(&merged.nodes[0]),
        Function { file: Some("f.c"), bytes: Some(64), frame: crate::model::FrameKind::Bounded }
    );
    assert!(merged.nodes[1].parent == Some(0) && merged.subgraphs[0].node.title != merged.subgraphs[1].node.title);
}

#[test]
fn a_file_whose_every_node_is_left_out_fails() {
    assert!(reading("graph: { node: { } node: { color: } }").graph.is_none());
    assert!(["graph: { }", "graph: { node: { } node: { title: a } }"].iter().all(|text| reading(text).graph.is_some()));
}
