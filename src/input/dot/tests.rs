use crate::input::gdl::reader::tests::{reading, warnings};
use crate::input::gdl::tests::{utf16, windows};
use crate::model::settings::{Algorithm, CrossingWeight, EdgeStyle, End, Extreme, Level, Orientation};
use crate::model::{Node, Status};
use crate::support::geometry::{Point, Size};
use crate::support::shape::Shape;
use crate::{Graph, ReadOptions, Severity, Source, read};

/// The graph of a text that must give no message.
fn clean(text: &str) -> Graph {
    let reading = reading(text);
    assert_eq!(reading.diagnostics, [], "{text}");
    reading.graph.unwrap()
}

fn edges(text: &str) -> String {
    clean(text).edge_ends().map(|(tail, head)| format!("{tail}>{head}")).collect::<Vec<_>>().join(" ")
}

fn node<'a>(graph: &'a Graph, title: &str) -> &'a Node {
    graph.items().map(|(_, item)| item).find(|item| item.title == title).expect(title)
}

/// Each error as its line, its column and all its words.
fn errors(text: &str) -> Vec<String> {
    let errors = reading(text).diagnostics.into_iter().filter(|problem| problem.severity == Severity::Error);
    errors.map(|error| error.to_string()).collect()
}

fn with_options(text: &str, settings: &[(&str, &str)]) -> crate::Reading {
    let mut options = ReadOptions::default();
    settings.iter().for_each(|(name, value)| options.set(name, value).unwrap());
    read(&Source::decode(text.as_bytes()).unwrap(), &options)
}

#[test]
fn every_form_of_name_is_read() {
    let graph = clean(
        "# 1 \"x\"\n/* a */ STRICT DiGraph \"g\" + \"h\" { // b\n é_1 -.5 2. \"a\\\"b\\\\\" \"x\\\ny\\n\" <<i>h</i>>\n\
         \"p\" /* c */ +\n\"q\" \"node\"; ; \"é_1\" }\n;",
    );
    assert_eq!(graph.title, "gh");
    assert!(graph.node_titles().eq(["é_1", "-.5", "2.", "a\"b\\\\", "xy\\n", "<i>h</i>", "pq", "node"]));
}

#[test]
fn chains_join_every_member_of_their_operands() {
    assert_eq!(edges("digraph { a -> {c b c} -> d }"), "a>c a>b c>d b>d");
    assert_eq!(edges("digraph { a, b -> c:n }"), "a>c b>c");
    assert_eq!(edges("digraph { x -> { a -> { b } } }"), "a>b x>a x>b");
    assert_eq!(edges("digraph { subgraph s { a } subgraph s { b } -> c; d -> subgraph s }"), "a>c b>c d>a d>b");
    assert_eq!(edges("graph{a--b--a 1--2}"), "a>b b>a 1>2");
    assert_eq!(edges("digraph { a -> {} -> b }"), "");
}

#[test]
fn strict_graphs_and_keys_name_an_edge_again() {
    assert_eq!(edges("strict digraph { a -> b; b -> a; a -> b; a -> a; a -> a }"), "a>b b>a a>a");
    assert_eq!(edges("digraph { a -> b [key=1] a -> b [key=2] a -> b [key=1] a -> b }"), "a>b a>b a>b");
    let graph = clean("strict graph { a -- b [weight=2] edge [minlen=5] b -- a [weight=3] }");
    assert!(matches!(&graph.edges[..], [edge] if edge.priority == 3 && edge.min_length == 1));
}

#[test]
fn defaults_hold_where_an_item_is_first_named() {
    let graph = clean(
        "digraph { early; node [label=one] a; subgraph s { node [label=two] b; a; early } c
         node [label=three] subgraph s { d } { e } f [label=own] f }",
    );
    let labels: Vec<_> = graph.nodes.iter().map(|node| node.label.plain.as_str()).collect();
    assert_eq!(labels, ["early", "one", "two", "one", "two", "three", "own"]);
    let graph = clean("digraph { edge [weight=2] a -> { edge [weight=5] b -> c } [minlen=2][constraint=no] }");
    let found: Vec<_> = graph.edges.iter().map(|edge| (edge.priority, edge.min_length, edge.constrains)).collect();
    assert_eq!(found, [(5, 1, true), (2, 2, false), (2, 2, false)]);
}

#[test]
fn a_node_lies_in_the_innermost_of_its_first_clusters() {
    let graph = clean(
        "digraph { a; label=all; subgraph cluster_1 { a; b; { subgraph Cluster2 { label=two b } } }
         subgraph cluster_3 { b; c } subgraph cluster_empty { a } subgraph x { cluster=true d } subgraph y { e } }",
    );
    let parent = |title| node(&graph, title).parent.map(|index| graph.subgraphs[index as usize].node.title.as_str());
    let parents = ["a", "b", "Cluster2", "c", "d", "e"].map(parent);
    assert_eq!(parents, [Some("cluster_1"), Some("Cluster2"), Some("cluster_1"), Some("cluster_3"), Some("x"), None]);
    assert!(graph.subgraphs.len() == 4 && graph.subgraphs.iter().all(|frame| frame.status == Status::Clustered));
    assert_eq!(["cluster_1", "Cluster2"].map(|title| node(&graph, title).label.plain.as_str()), ["all", "two"]);
    assert!(clean("digraph { clusterrank=none subgraph cluster { a } }").subgraphs.is_empty());
    assert_eq!(clean("digraph { subgraph cluster { cluster } }").subgraphs[0].node.title, "cluster (2)");
}

#[test]
fn a_folded_cluster_without_a_label_shows_its_name() {
    let graph =
        clean("digraph { subgraph cluster_a { status=folded a } subgraph cluster_b { status=folded label=B b } }");
    let drawing = graph.draw().unwrap();
    assert!(drawing.laid_out().graph.nodes.iter().map(|node| &node.label.plain).eq(["cluster_a", "B"]));
}

#[test]
fn merged_files_keep_their_rank_sets_apart_and_their_descriptions() {
    let merged =
        Graph::merge([clean("digraph { {rank=same a b} c }"), clean("digraph { {rank=same d e} c [label=C] }")]);
    let groups = ["a", "b", "d", "e"].map(|title| node(&merged, title).placement.layer_group.unwrap());
    assert!(groups[0] == groups[1] && groups[1] != groups[2] && groups[2] == groups[3]);
    assert_eq!(node(&merged, "c").label.plain, "C");
}

#[test]
fn an_edge_ends_at_a_cluster_that_holds_that_end_alone() {
    let text = |top, attributes| format!("digraph {{ {top} subgraph cluster_a {{ b c }} {attributes} }}");
    let graph = clean(&text("compound=true", "a -> b:n [lhead=cluster_a] c -> a [ltail=cluster_a]"));
    assert!(graph.edges[0].target == End::Frame(0) && graph.edges[1].source == End::Frame(0));
    for (top, edge, word) in [
        ("", "a -> b [lhead=cluster_a]", "compound"),
        ("compound=true", "a -> b [lhead=cluster_b]", "no cluster"),
        ("compound=true", "c -> b [lhead=cluster_a]", "both ends"),
        ("compound=true", "b -> a [lhead=cluster_a]", "is not in"),
    ] {
        assert!(matches!(&warnings(&text(top, edge))[..], [warning] if warning.contains(word)), "{edge}");
    }
}

#[test]
fn rank_sets_that_share_a_node_are_one() {
    let graph = clean(
        "digraph { {rank=same a b} {b c rank=max} {rank=source d} {rank=same e {f}} subgraph cluster {rank=same g h} }",
    );
    let found = |title| (node(&graph, title).placement.layer_group, node(&graph, title).placement.extreme);
    assert_eq!(["a", "b", "c"].map(found), [(Some(0), Some(Extreme::Max)); 3]);
    assert_eq!(
        ["d", "e", "f", "g"].map(found),
        [(None, Some(Extreme::Source)), (Some(4), None), (Some(4), None), (None, None)]
    );
    assert!(
        clean("digraph { newrank=true subgraph cluster {rank=same g h} }").nodes[1].placement.layer_group.is_some()
    );
}

#[test]
fn ordering_and_groups_reach_their_nodes() {
    let graph = clean("digraph { ordering=out a [group=x] b [ordering=in group=y] { ordering=in c [group=x] } d }");
    let found: Vec<_> = graph.nodes.iter().map(|node| node.placement).collect();
    assert!(
        found.iter().map(|at| (at.ordered_out, at.ordered_in)).eq([true, false, false, true].map(|out| (out, !out)))
    );
    assert!(found.iter().map(|at| at.column_group).eq([Some(0), Some(1), Some(0), None]));
}

#[test]
fn the_graphs_attributes_have_dots_defaults_and_units() {
    let plain = clean("digraph { a }").settings;
    assert_eq!((plain.edge_style(), plain.xspace, plain.yspace), (EdgeStyle::Spline, 18.0, Some(36.0)));
    let graph = clean(
        r#"digraph { graph [rankdir=RL nodesep=1 ranksep="2 equally" splines=ortho concentrate=true pad="1,0.5"]
           dpi=144 size="2,3" nslimit=2 }"#,
    );
    let settings = &graph.settings;
    assert_eq!((settings.orientation, settings.edge_style()), (Orientation::RightToLeft, EdgeStyle::Orthogonal));
    assert_eq!((settings.xspace, settings.yspace, settings.equal_y_dist), (72.0, Some(144.0), true));
    assert_eq!((settings.port_sharing, settings.xbase, settings.ybase), (Some(true), 72.0, 36.0));
    assert_eq!((graph.look.scale, graph.look.largest, graph.look.fit), (2.0, Some(Size::new(288.0, 432.0)), None));
    assert_eq!(clean(r#"graph { size="1!" }"#).look.fit, Some(Size::new(72.0, 72.0)));
    let forces = clean("graph { layout=sfdp }").settings;
    assert_eq!((forces.algorithm, forces.edge_style()), (Algorithm::ForceDir, EdgeStyle::Polyline));
    assert!(!clean("graph { splines=none }").look.edges);
}

#[test]
fn pinned_nodes_keep_their_places() {
    let positions =
        |text| Graph::parse(text).unwrap().nodes.iter().map(|node| node.placement.position).collect::<Vec<_>>();
    let expected = [Some(Point::new(0.0, 72.0)), Some(Point::new(144.0, 0.0))];
    assert_eq!(positions(r#"graph { layout=neato a [pos="1,1!"] b [pos="3,2" pin=true] }"#), expected);
    assert_eq!(positions(r#"graph { layout=nop a [pos="0,0"] b [pos="144,72"] }"#), expected);
    assert_eq!(clean(r#"digraph { a [pos="27,90"] a -> a [pos="e,1,2 3,4"] }"#).nodes[0].placement.position, None);
    assert!(warnings(r#"graph { a [pos="1,1!"] b }"#)[0].contains("1 of 2"));
}

#[test]
fn each_graph_of_a_file_has_its_own_names_and_layout() {
    let graph = clean("digraph one { 0 -> 1 } digraph { rankdir=LR 0 -> 1 } graph { }");
    assert!(graph.edge_ends().eq([("0", "1"), ("0 (2)", "1 (2)")]) && graph.nodes[2].label.plain == "0");
    let drawn = crate::select::visible(graph, &Default::default(), &mut Vec::new()).unwrap();
    let directions = drawn.subgraphs.iter().map(|frame| frame.settings.as_ref().unwrap().orientation);
    assert!(directions.eq([Orientation::TopToBottom, Orientation::LeftToRight]));
}

#[test]
fn our_attributes_are_read_but_a_programs_own_data_is_not() {
    let graph = clean("digraph { crossing_weight=median a [vertical_order=2] subgraph cluster { status=folded b } }");
    assert_eq!(graph.settings.crossing_weight, CrossingWeight::Median);
    assert_eq!((graph.nodes[0].placement.level, graph.subgraphs[0].status), (Level::Fixed(2), Status::Folded));
    let text = "digraph { a [x=1 y=2 level=3] b [x=2 y=1] }";
    assert!(warnings(text).len() == 3 && Graph::parse(text).unwrap().nodes[0].placement == Default::default());
}

#[test]
fn what_is_not_drawn_is_said_once() {
    let found =
        reading("digraph { rotate=90 a -> b [samehead=1] c -> b [samehead=1 colr=red] d [colr=red] rankdir=LE }");
    let found: Vec<_> = found.diagnostics.iter().map(|warning| warning.to_string()).collect();
    let expected = ["`rotate` is not drawn", "`samehead` is not drawn", "did you mean `color`", "did you mean `LR`"];
    assert!(found.len() == 4 && found.iter().zip(expected).all(|(found, part)| found.contains(part)), "{found:?}");
    clean("digraph { nslimit=1 overlap=false ratio=auto shape=box a [arrowhead=dot] a -> b [len=2 decorate=false] }");
}

#[test]
fn options_beat_the_top_level_in_either_languages_words() {
    let text = "digraph { rankdir=BT splines=ortho node [label=x] a b [label=own] a -> b b -> a [weight=2] }";
    let settings =
        [("orientation", "left_to_right"), ("splines", "yes"), ("node.label", "set"), ("edge.priority", "7")];
    let graph = with_options(text, &settings).graph.unwrap();
    assert_eq!(
        (graph.settings.orientation, graph.settings.edge_style()),
        (Orientation::LeftToRight, EdgeStyle::Spline)
    );
    assert!(graph.nodes.iter().map(|node| &node.label.plain).eq(["set", "own"]));
    assert!(graph.edges.iter().map(|edge| edge.priority).eq([7, 2]));
    assert_eq!(with_options(text, &[("node.shape", "rhomb")]).graph.unwrap().nodes[0].look.shape, Shape::Rhomb);
    assert_eq!(with_options(text, &[("rankdir", "RL")]).graph.unwrap().settings.orientation, Orientation::RightToLeft);
    assert!(with_options("graph: { }", &[("rankdir", "RL")]).diagnostics[0].message.contains("DOT files only"));
    assert!(ReadOptions::default().set("rankdir", "LE").unwrap_err().to_string().contains("`LR`"));
}

#[test]
fn the_language_is_told_from_the_text() {
    let is_dot = |text: &str| Graph::parse(text).unwrap().settings.display_edge_labels;
    let dot = ["graph { a -- b }", "graph G { title -- b }", "graph { a [label=title] }", "/* x */ graph {}"];
    assert!(dot.into_iter().all(is_dot));
    assert!(!["graph { node { title: a } }", "graph { title: x }", "graph: { }"].into_iter().any(is_dot));
    assert!(errors("graph { a [label=title]; a -- b; b -- ; }")[0].contains("a node or a subgraph"));
    assert!(errors("graph { node { title: a } node { title \"b\" } }")[0].contains("colon"));
}

#[test]
fn every_encoding_and_line_end_gives_the_same_graph() {
    let text = "digraph { charset=latin1 // note\n Größe [label=\"déjà\\\n vu\"]\n}\n";
    let expected = format!("{:?}", clean(text));
    for text in ["\n", "\r\n", "\r"].map(|end| text.replace('\n', end)) {
        for bytes in [format!("\u{feff}{text}").into_bytes(), windows(&text), utf16(&text, u16::to_le_bytes)] {
            let reading = read(&Source::decode(&bytes).unwrap(), &ReadOptions::default());
            assert_eq!((format!("{:?}", reading.graph.unwrap()), reading.diagnostics), (expected.clone(), vec![]));
        }
    }
    // The second byte of the first character is a backslash.
    let big5 = encoding_rs::BIG5.encode("digraph { charset=\"big-5\" \"功\" }").0;
    assert!(read(&Source::decode(&big5).unwrap(), &ReadOptions::default()).graph.unwrap().node_titles().eq(["功"]));
}

#[test]
fn each_mistake_is_reported_once_with_its_place_and_a_hint() {
    let found = errors(
        "digraph {\n a -> [color=red]\n b -- c\n d [color=#ff0000]\n ]\n e [label=\"say \"hi\"\" x=1]\n\
         \x20f -> node\n my-name\n edge; g [shape box] h\n}",
    );
    let expected = [
        ("2:7:", "a node or a subgraph"),
        ("3:4:", "`->`"),
        ("4:11:", "colour needs double quotes"),
        ("5:2:", "a statement"),
        ("6:19:", "write a quote as"),
        ("7:7:", "keyword"),
        ("8:4:", "needs double quotes"),
        ("9:6:", "expected `[`"),
        ("9:17:", "expected `=`"),
    ];
    assert_eq!(found.len(), expected.len(), "{found:#?}");
    for (found, (place, part)) in found.iter().zip(expected) {
        assert!(found.starts_with(place) && found.contains(part), "{found}");
    }
    assert!(errors("digraph { a <- b }")[0].contains("never ends"));
    assert!(errors("digraph my graph { }")[0].contains("expected `{`"));
    assert!(warnings("digraph { 2nd -> b }")[0].contains("`2`"));
    assert!(warnings("digraph { a } b }")[0].contains("after the graph"));
}

#[test]
fn a_file_cut_off_anywhere_draws_what_is_there() {
    let text =
        "digraph { /* c */ node [label=\"x\" + \"y\"] subgraph cluster { a:p:n -> {b} [label=<<b>z</b>>] } a=1.5 }";
    for end in "digraph {".len()..text.len() {
        let reading = reading(&text[..end]);
        assert!(reading.diagnostics.iter().any(|warning| warning.message.contains("cut off")), "{}", &text[..end]);
        assert_eq!(reading.graph.expect(&text[..end]).cut_off.len(), 1);
    }
}

#[test]
fn depth_costs_no_stack_and_limits_are_named() {
    let nested = |depth| format!("digraph {{ {} a {} }}", "subgraph cluster {".repeat(depth), "}".repeat(depth));
    assert_eq!(clean(&nested(20_000)).subgraphs.len(), 20_000);
    assert!(errors(&format!("digraph {}", "{".repeat(100_002)))[0].contains("limit of 100000"));
    let many: String = (0..1500).map(|number| format!("{number} ")).collect();
    assert!(errors(&format!("digraph {{ {{ {many} }} -> {{ {many} }} }}"))[0].contains("limit of 2000000"));
}

/// A quick stand-in for the fuzz target, on its seed.
#[test]
fn damaged_text_gives_a_graph_or_an_error() {
    let seed = include_str!("../../../tests/fuzz/seeds/syntax.dot");
    let pieces: Vec<&str> = seed.split_inclusive(|character: char| !character.is_alphanumeric()).collect();
    let mut random = crate::support::random::Random::new(1);
    for _ in 0..1000 {
        let mut damaged = pieces.clone();
        for _ in 0..3 {
            let (at, other) = (random.below(damaged.len()), random.below(pieces.len()));
            damaged[at] = ["", "é", pieces[other], pieces[other]][random.below(4)];
        }
        let text = damaged.concat();
        let crate::Reading { graph, diagnostics, .. } = reading(&text);
        assert_eq!(graph.is_none(), diagnostics.iter().any(|problem| problem.severity == Severity::Error), "{text}");
        assert!(diagnostics.into_iter().filter_map(|problem| problem.place).all(|at| text.get(at.span).is_some()));
    }
}
