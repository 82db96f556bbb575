//! A picture says what its graph says: ports, the owners of labels, rows, and the order of the file.

use gdlkit::Graph;

use crate::soundness::{Area, Edge, Picture, Point};
use crate::sources::{nodes, source, tangle};

/// Four rows of one height.
const TABLE: &str = r#"shape=plain label=<<table border="0" cellborder="1" cellspacing="0"><tr><td>part</td></tr>
    <tr><td port="key">key</td></tr><tr><td port="within">within</td></tr><tr><td>mass</td></tr></table>>"#;

fn drawn(body: &str) -> Picture {
    Picture::sound(&format!("digraph {{ {body} }}"))
}

fn tips(path: &[Point]) -> [Point; 2] {
    [path[0], path[path.len() - 1]]
}

fn row_at(table: Area, point: Point) -> usize {
    ((point[1] - table.low[1]) / (table.high[1] - table.low[1]) * 4.0) as usize
}

fn distance(area: Area, edge: &Edge) -> f64 {
    let along = |[from, to]: [Point; 2]| {
        let steps = (to[0] - from[0]).hypot(to[1] - from[1]).ceil();
        (0..=steps as u32)
            .map(move |step| [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * f64::from(step) / steps))
    };
    edge.legs().flat_map(along).map(|point| area.distance(point)).fold(f64::INFINITY, f64::min)
}

/// Whether every other line is clearly further from the text than its own.
fn has_one_owner(picture: &Picture, own: &Edge, text: Area) -> bool {
    let others = picture.edges.iter().filter(|&other| !std::ptr::eq(other, own));
    others.map(|other| distance(text, other)).all(|far| far > 1.5 * distance(text, own) + 3.0)
}

#[test]
fn a_loop_joins_the_rows_that_it_names() {
    for graph in ["", "rankdir=LR", "rankdir=BT splines=ortho", "rankdir=RL splines=polyline", "layout=neato"] {
        for edge in ["t:within -> t:key", "t:within:w -> t:key:e", "t:within -> t:key [label=in]"] {
            let picture = drawn(&format!("{graph} t [{TABLE}] {edge}"));
            let table = picture.item("t").area;
            assert_eq!(tips(picture.path("t>t")).map(|tip| row_at(table, tip)), [2, 1], "{graph} {edge}");
        }
    }
}

#[test]
fn a_loop_stands_at_its_compass_point() {
    for graph in ["", "rankdir=LR", "splines=ortho", "layout=neato"] {
        for (compass, axis, is_high) in [("n", 1, false), ("e", 0, true), ("s", 1, true), ("w", 0, false)] {
            let picture = drawn(&format!("{graph} a [shape=box] a:{compass} -> a:{compass}"));
            let (node, path) = (picture.item("a").area, picture.path("a>a"));
            let beyond =
                |point: &Point| if is_high { point[axis] - node.high[axis] } else { node.low[axis] - point[axis] };
            assert!(path.iter().all(|point| beyond(point) > -0.1) && path.iter().any(|point| beyond(point) > 15.0));
            assert_ne!(tips(path)[0], tips(path)[1], "{graph} {compass}");
        }
    }
}

#[test]
fn edges_within_a_rank_leave_by_their_ports() {
    let picture = drawn("node [shape=box] {rank=same a b} a:s -> b:s a:n -> b:n a:e -> b:w");
    let node = picture.item("a").area;
    assert!(picture.edges[0].points.iter().all(|point| point[1] >= node.high[1]));
    assert!(picture.edges[1].points.iter().all(|point| point[1] <= node.low[1]));
    assert_eq!(picture.edges[2].points.len(), 2);
}

#[test]
fn a_labelled_edge_within_a_rank_is_an_arc_with_its_label_in_the_middle() {
    let picture = drawn("{rank=same a b c} a -> b -> c a -> c [label=across]");
    let label = picture.edges[2].label.unwrap().center();
    assert!((label[0] - picture.center("b")[0]).abs() < 10.0 && label[1] < picture.center("b")[1] + 80.0, "{label:?}");
}

#[test]
fn a_port_is_met_squarely_for_the_length_of_its_arrowhead() {
    for style in ["true", "polyline"] {
        let picture = drawn(&format!("splines={style} t [{TABLE}] far [width=6] far -> t:key:w near -> t:within:e"));
        for edge in &picture.edges {
            let [.., before, tip] = edge.points[..] else { panic!() };
            assert!(before[1] == tip[1] && (before[0] - tip[0]).abs() >= 9.9, "{style} {:?}", edge.points);
        }
    }
}

#[test]
fn a_back_edge_enters_beside_a_row_of_ports_on_the_side_of_its_loop() {
    for (port, is_left) in [("t", true), ("f", false)] {
        let exit = if is_left { "f" } else { "t" };
        let body = format!(
            r#"test [shape=record label="{{while|{{<t>T|<f>F}}}}"] go -> test test:{port} -> body -> test test:{exit} -> out"#
        );
        let picture = drawn(&body);
        let (node, [_, tip]) = (picture.item("test").area, tips(picture.path("body>test")));
        assert!(tip[1] < node.center()[1] && tip[0] == if is_left { node.low[0] } else { node.high[0] }, "{tip:?}");
    }
}

#[test]
fn an_orthogonal_back_edge_enters_from_the_side() {
    let picture = Picture::sound(&source(
        &format!("manhattan_edges: yes {}", nodes("body", "width: 200")),
        "go>test test>body body>step step>test",
    ));
    let (path, node) = (picture.path("step>test"), picture.item("test").area);
    assert!(path.len() == 4 && tips(path)[1][1] < node.high[1], "{path:?}");
}

#[test]
fn each_label_has_one_owner_and_no_two_labelled_edges_join() {
    for (seed, graph) in (0..).zip(["", "rankdir=LR", "splines=polyline", "splines=ortho", "rankdir=BT", "rankdir=RL"])
    {
        let pairs = tangle(12, seed) + " 11>2 7>3 5>5 4>6 6>4";
        let edge = |(index, pair): (usize, &str)| {
            format!("{} [label={}] ", pair.replace('>', "->"), "m".repeat(1 + index * 5 % 9))
        };
        let picture = drawn(&format!("{graph} {}", pairs.split_whitespace().enumerate().map(edge).collect::<String>()));
        for (index, edge) in picture.edges.iter().enumerate() {
            assert!(has_one_owner(&picture, edge, edge.label.unwrap()), "{graph}: {}", edge.name());
            assert!(picture.edges[..index].iter().all(|other| tips(&other.points)[1] != tips(&edge.points)[1]));
        }
    }
}

#[test]
fn a_line_breaks_for_a_label_that_sits_in_it() {
    let lines = |labels: &str| {
        let edge = r#"edge: { source: "a" target: "b" label: "over" arrowstyle: none }"#;
        let text = source(&format!("display_edge_labels: yes {labels} {} {edge}", nodes("a b", "")), "");
        Graph::parse(&text).unwrap().draw().unwrap().to_svg().matches("<path").count()
    };
    assert_eq!(lines("dirty_edge_labels: yes"), lines("") + 1);
}

#[test]
fn end_labels_stand_at_their_own_ends() {
    for graph in ["", "rankdir=LR"] {
        let edges = r#"a -> b [taillabel=1 headlabel="0..*"] a -> b [taillabel=few headlabel=2] b [xlabel=note]"#;
        let picture = drawn(&format!("{graph} node [shape=box] {edges}"));
        for (own, other) in [(0, 1), (1, 0)].map(|(own, other)| (&picture.edges[own], &picture.edges[other])) {
            for (label, tip) in own.end_labels.map(Option::unwrap).into_iter().zip(tips(&own.points)) {
                assert!(
                    label.distance(tip) < 16.0 && distance(label, own) < distance(label, other),
                    "{graph} {label:?}"
                );
            }
        }
        let (note, node) = (picture.item("b").outer_label.unwrap(), picture.item("b").area);
        assert!(picture.edges.iter().all(|edge| distance(note, edge) > 0.0) && node.distance(note.center()) < 30.0);
    }
}

#[test]
fn curves_keep_clear_of_foreign_boxes() {
    for seed in 0..4 {
        let picture = Picture::sound(&source("splines: yes", &tangle(25, seed)));
        for (edge, node) in picture.edges.iter().flat_map(|edge| picture.items.iter().map(move |node| (edge, node))) {
            assert!(
                edge.ends.contains(&node.title) || distance(node.area, edge) > 4.0,
                "{} grazes {}",
                edge.name(),
                node.title
            );
        }
    }
}

#[test]
fn alike_nodes_stand_in_one_row() {
    let line = |i: usize| {
        format!(
            "read{i} -> parse{i} -> check{i} -> store{i} -> report rules -> check{i} read{i} -> audit store{i} -> audit "
        )
    };
    let twice = |i: usize| format!("hub -> ask{i} -> wait{i} -> ask{i} wait{i} -> hub ");
    for (lines, steps) in
        [((0..6).map(line).collect::<String>(), "read parse check store"), ((0..6).map(twice).collect(), "ask wait")]
    {
        let picture = drawn(&lines);
        for step in steps.split(' ') {
            assert!(
                (1..6).all(|i| picture.center(&format!("{step}{i}"))[1] == picture.center(&format!("{step}0"))[1]),
                "{step}"
            );
        }
    }
}

#[test]
fn a_ring_is_not_folded_into_rows() {
    let picture = drawn("a -> b -> c -> d -> a");
    assert_eq!(["a", "b", "c", "d"].map(|title| picture.level(title)), [0, 1, 2, 3]);
}

#[test]
fn sibling_clusters_start_level_in_the_order_of_the_file() {
    let picture = drawn(
        "subgraph cluster_p { p0 -> p1 -> p2 } subgraph cluster_q { q0 -> q1 -> q2 } top -> p0 top -> q0 p0 -> q2 q1 -> p2 p2 -> p0",
    );
    let [p, q] = ["p0", "q0"].map(|title| picture.center(title));
    assert!(p[0] < q[0] && p[1] == q[1]);
}

#[test]
fn nodes_without_edges_keep_their_order_at_the_end_of_their_rank() {
    let picture = drawn("{rank=same k1 k2 y x k3} a -> y b -> x a -> x");
    assert!(["x", "k1", "k2", "k3"].map(|title| picture.center(title)[0]).is_sorted());
    assert!(picture.center("y")[0] < picture.center("k1")[0]);
}

#[test]
fn ordering_holds_whatever_the_ports() {
    for ports in [["", "", ""], [":se", "", ":sw"], [":e", ":s", ""], ["", ":w", ":n"]] {
        let edges: String =
            ports.iter().zip(["x", "y", "z"]).map(|(port, child)| format!("a{port} -> {child} ")).collect();
        let picture = drawn(&format!("ordering=out z y x {edges}"));
        assert!(["x", "y", "z"].map(|title| picture.center(title)[0]).is_sorted(), "{ports:?}");
    }
}

#[test]
fn an_edge_at_a_cluster_keeps_its_length() {
    for edge in ["a -> b [minlen=3 ltail=cluster_a]", "a -> b [minlen=3 lhead=cluster_b]"] {
        let picture = drawn(&format!(
            "compound=true subgraph cluster_a {{ a }} subgraph cluster_b {{ b }} {edge} a -> c -> d -> e"
        ));
        assert!(picture.center("b")[1] > picture.item("d").area.high[1], "{edge}");
    }
}

#[test]
fn a_crowd_of_edges_does_not_swing_past_its_node_for_a_tall_neighbour() {
    let crowd: String = (0..30).map(|index| format!("source{index} -> object{index} -> hub ")).collect();
    let picture = drawn(&format!(
        "rankdir=LR node [shape=box] {crowd} hub -> library -> link wide -> main -> link wide [width=2]"
    ));
    let hub = picture.item("hub").area;
    for edge in picture.edges.iter().filter(|edge| edge.ends[1] == "hub") {
        let start = edge.points[0][1];
        let range = start.min(hub.low[1]) - 20.0..=start.max(hub.high[1]) + 20.0;
        assert!(edge.points.iter().all(|point| range.contains(&point[1])), "{}", edge.name());
    }
}
