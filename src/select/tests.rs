use std::collections::HashSet;

use super::*;
use crate::input::gdl::reader::tests::graph;
use crate::model::settings::{EdgeKind, End, Orientation};
use crate::model::{Rgb, Status};
use crate::support::random::Random;
use crate::support::shape::Shape;

/// `a>b` is an edge and `a>b/2` one of class 2, `+a` is a node, `s(status` and `)` enclose a subgraph.
/// Any other word is GDL.
fn sketch(words: &str) -> Graph {
    let entry = |word: &str| {
        if let Some((source, rest)) = word.split_once('>') {
            let (target, class) = rest.split_once('/').unwrap_or((rest, "1"));
            format!("edge: {{ source: {source} target: {target} class: {class} }}")
        } else if let Some((title, status)) = word.split_once('(') {
            format!("graph: {{ title: {title} status: {status}")
        } else {
            word.strip_prefix('+').map_or(word.replace(')', "}"), |title| format!("node: {{ title: {title} }}"))
        }
    };
    graph(&words.split_whitespace().map(entry).collect::<Vec<_>>().join(" "))
}

fn shown(words: &str) -> Graph {
    selected(words, Selection::default())
}

fn selected(words: &str, selection: Selection) -> Graph {
    visible(sketch(words), &selection, &mut Vec::new()).unwrap()
}

/// The nodes, each after its frame, then the edges.
fn outline(graph: &Graph) -> String {
    let frame = |parent: Option<u32>| parent.map(|parent| format!("{}/", graph.subgraphs[parent as usize].node.title));
    let nodes = graph.nodes.iter().map(|node| frame(node.parent).unwrap_or_default() + &node.title);
    nodes.chain(graph.edge_ends().map(|(source, target)| format!("{source}>{target}"))).collect::<Vec<_>>().join(" ")
}

fn cut(roots: &[&str], leaves: &[&str], depth: Option<u32>) -> Selection {
    let owned = |titles: &[&str]| titles.iter().map(|&title| title.to_owned()).collect();
    Selection { roots: owned(roots), leaves: owned(leaves), depth, ..Selection::default() }
}

#[test]
fn a_folded_subgraph_is_one_node_with_replacement_edges() {
    let graph = shown(
        "foldedge.color: red foldnode.shape: rhomb +a s(folded +b t(boxed +c ) ) +z \
         nearedge: { source: a target: b } a>c b>c t>z a>s",
    );
    assert_eq!(outline(&graph), "a s z a>s s>z a>s");
    let looks = graph.edges.iter().map(|edge| (edge.kind, edge.look.thickness, edge.look.color));
    let replaced = (EdgeKind::Plain, 4.0, Rgb(255, 0, 0));
    assert!(looks.eq([replaced, replaced, (EdgeKind::Plain, 2.0, Rgb::BLACK)]));
    assert_eq!(graph.nodes[1].look.shape, Shape::Rhomb);
}

#[test]
fn folding_regions_follow_classes_and_nest() {
    let stop = "node: { title: z folding: 0 }";
    assert_eq!(outline(&shown(&format!("+a +b,folding:1 +c +d {stop} a>b b>c c>b c>z c>d/2"))), "a b d z a>b b>z b>d");
    assert_eq!(outline(&shown("+a,folding:2 +b,folding:1 +c +d +e a>b b>c c>d/2 d>e/3")), "a e a>e");
    assert_eq!(outline(&shown("+a,folding:1 s(folded +b +c ) +d a>b c>d")), "a");
}

#[test]
fn region_entries_fold_box_and_isolate() {
    let region = |entry: &str| outline(&shown(&format!("+a +b +c +d a>b b>c c>d/2 region: {{ {entry} }}")));
    assert_eq!(region("state: folded source: c"), "a b c a>b b>c");
    assert_eq!(region("state: folded source: a target: c"), "a c d a>c c>d");
    assert_eq!(region("state: boxed source: b class: 1 3"), "a region/b region/c d a>region b>c region>d");
    assert_eq!(region("state: exclusive source: c range: 1"), "b c d b>c c>d");
    assert_eq!(region("state: exclusive source: \"a\" \"d\" range: 0"), "a d");
}

#[test]
fn hidden_classes_take_their_nodes_along() {
    assert_eq!(outline(&shown("hidden: 2 +a +b +c +alone a>b b>c/2")), "a b alone a>b");
    assert_eq!(outline(&shown("ignore_singles: yes +a +b +alone a>a s(clustered +x +y ) b>s")), "a b s/x a>a b>s");
    assert_eq!(outline(&shown("+a +b s(unfolded +c b>c/2 hidden: 2 ) a>b/2")), "a b a>b");
}

#[test]
fn subgraphs_without_a_frame_dissolve() {
    assert_eq!(outline(&shown("+a s(unfolded t(clustered +b ) +c ) e(boxed ) a>s a>e")), "a t/b c e a>b a>e");
    assert_eq!(outline(&shown("+a s(folded +d x(exclusive +b +c ) ) a>b b>c s>c")), "b c b>c");
    let graph = shown("+a s(wrapped color: red +b +c ) a>b b>c");
    assert!(graph.nodes.iter().map(|node| node.look.color.1).eq([255, 0, 0]));
    assert!(graph.edges.iter().map(|edge| edge.look.color.0).eq([0, 255]));
}

#[test]
fn unfolding_shows_everything_in_clusters() {
    let graph =
        selected("+a,folding:1 s(folded +b ) x(exclusive +c ) a>b", Selection { unfold: true, ..Default::default() });
    assert_eq!(outline(&graph), "a s/b x/c a>b");
}

#[test]
fn edges_end_at_the_boxes_they_would_cross() {
    let graph = shown("+a s(boxed +b t(boxed +c ) ) u(clustered v(boxed +d ) ) a>c b>c c>d s>b s>c c>t u>d");
    assert_eq!(outline(&graph), "a s/b t/c v/d a>s b>t s>v s>b s>t c>t u>v");
}

#[test]
fn a_box_inherits_what_it_does_not_set() {
    let graph = shown(
        "edge.label: x s(boxed u(clustered t(boxed xspace: 3 +a +b ) ) orientation: left_to_right \
         display_edge_labels: yes ) +c a>b b>c xspace: 1 xbase: 2",
    );
    let inner = graph.subgraphs[2].settings.as_deref().unwrap();
    assert_eq!((inner.orientation, inner.xspace, inner.xbase), (Orientation::LeftToRight, 3.0, 2.0));
    assert!(graph.edges.iter().map(|edge| edge.label_shown).eq([true, false]));
}

#[test]
fn edges_end_at_the_clusters_that_become_boxes() {
    let nest: String = (0..40_000).map(|depth| format!("s{depth}(clustered +n{depth} n{depth}>n0 ")).collect();
    let mut graph = shown(&(nest + &") ".repeat(40_000)));
    assert_eq!(box_in(&mut graph, &(63..40_000).step_by(64).collect::<Vec<_>>()), 40_000 - 63);
    assert!(graph.subgraphs.iter().zip(1..).all(|(frame, depth)| frame.settings.is_some() == (depth % 64 == 0)));
    let last = &graph.edges[39_999];
    assert_eq!((last.source, last.real_ends()[0]), (End::Frame(63), End::Node(39_999)));
}

#[test]
fn roots_leaves_and_depth_cut_the_graph() {
    let cut = |roots, leaves, depth| outline(&selected("+a +b +c +d +x a>b b>c c>d x>c", cut(roots, leaves, depth)));
    assert_eq!(cut(&["a"], &[], Some(2)), "a b c a>b b>c");
    assert_eq!(cut(&[], &["c"], None), "a b c x a>b b>c x>c");
    assert_eq!(cut(&["b"], &["c"], None), "b c b>c");
    assert_eq!(cut(&[], &[], Some(0)), "a x");
}

#[test]
fn a_cut_passes_through_subgraphs() {
    let graph = selected("+a s(clustered +b +c ) +z +other a>s s>z", cut(&["a"], &[], None));
    assert_eq!(outline(&graph), "a s/b s/c z a>s s>z");
}

#[test]
fn an_unknown_title_names_close_ones() {
    let functions = r#"+deflate +inflate +"a.c:init" +"b.c:init" +"b.c:run""#;
    let refusal =
        |title| visible(sketch(functions), &cut(&[title], &[], None), &mut Vec::new()).unwrap_err().to_string();
    assert!(refusal("deflat").contains("`deflat` (did you mean `deflate`"));
    assert!(refusal("init").contains("`a.c:init` or `b.c:init`"));
    assert_eq!(outline(&selected(functions, cut(&["run"], &[], None))), "b.c:run");
}

#[test]
fn like_parallel_edges_merge() {
    let words = "edge.label: one a>b edge.label: two a>b b>a a>b/2";
    let graph = selected(words, Selection { merge_edges: true, ..Default::default() });
    assert_eq!(outline(&graph), "a b a>b b>a a>b");
    assert_eq!(graph.edges[0].label.as_ref().unwrap().plain, "one (+1)");
}

#[test]
fn functions_are_framed_by_their_file() {
    let words = r#"+f,label:"f\nC:\src\a.c:1:1" +g,label:"g\nb.c:2:1" +h,label:"h\nb.h:3:1",shape:ellipse +b.c"#;
    let graph = selected(words, Selection { frame_files: true, ..Default::default() });
    assert_eq!(outline(&graph), r"C:\src\a.c/f b.c (2)/g h b.c");
}

fn random_sketch(random: &mut Random) -> String {
    const STATES: [&str; 8] =
        ["boxed", "boxed", "clustered", "clustered", "folded", "unfolded", "wrapped", "exclusive"];
    let (mut words, mut depth) = (String::new(), 0);
    for _ in 0..random.below(40) {
        let [a, b] = [0; 2].map(|_| format!("{}{}", ["n", "n", "s"][random.below(3)], random.below(12)));
        let (state, number) = (STATES[random.below(8)], random.below(12));
        words += &match random.below(20) {
            0..=4 => format!("+n{number} "),
            5..=10 => format!("{a}>{b}/{} ", 1 + number % 3),
            11..=13 => {
                depth += 1;
                format!("s{number}({state} ")
            }
            14..=15 if depth > 0 => {
                depth -= 1;
                ") ".into()
            }
            16 => format!("+n{number},folding:{} ", random.below(3)),
            17 => format!("region: {{ state: {state} source: {a} target: {b} }} "),
            _ => ["hidden: 2 ", "ignore_singles: yes ", "", ""][number % 4].into(),
        };
    }
    words + &") ".repeat(depth)
}

#[test]
fn any_graph_meets_the_guarantees() {
    for seed in 0..3000 {
        let mut random = Random::new(seed);
        let words = random_sketch(&mut random);
        let depth = (random.below(5) == 0).then_some(2);
        let graph =
            selected(&words, Selection { unfold: seed % 7 == 0, merge_edges: seed % 2 == 0, ..cut(&[], &[], depth) });
        let frames = |end| std::iter::successors(graph.item(end).parent, |&frame| graph.item(End::Frame(frame)).parent);
        let titles: HashSet<_> = graph.items().map(|(_, item)| &item.title).collect();
        assert_eq!(titles.len(), graph.items().count(), "{words}");
        for (index, frame) in (0..).zip(&graph.subgraphs) {
            assert_eq!(
                frame.status,
                if frame.settings.is_some() { Status::Boxed } else { Status::Clustered },
                "{words}"
            );
            assert!(frame.node.parent < Some(index), "{words}");
            let holds = |end| frames(end).any(|frame| frame == index);
            assert!((0..graph.nodes.len() as u32).any(|node| holds(End::Node(node))), "{words}");
            let crossing = graph.edges.iter().filter(|edge| holds(edge.source) != holds(edge.target));
            let mut crossing = crossing.filter(|edge| ![edge.source, edge.target].contains(&End::Frame(index)));
            assert!(frame.status == Status::Clustered || crossing.next().is_none(), "{words}");
        }
        assert!(graph.edges.iter().all(|edge| !edge.hidden), "{words}");
        if depth.is_none() && seed % 2 == 1 && !["fold", "hidden", "exclusive"].iter().any(|word| words.contains(word))
        {
            assert_eq!(graph.edges.len(), words.matches('>').count(), "{words}");
        }
    }
}

fn with_folds(words: &str, folds: &[(&str, Fold)]) -> String {
    let folds = folds.iter().map(|&(title, fold)| (title.to_owned(), fold)).collect();
    outline(&selected(words, Selection { folds, ..Selection::default() }))
}

#[test]
fn single_subgraphs_change_state() {
    let words = "+a s(folded +b t(folded +c ) ) u(clustered +d ) a>b c>d";
    assert_eq!(with_folds(words, &[("s", Fold::Clustered), ("u", Fold::Folded)]), "a s/b s/t u a>b t>u");
    assert_eq!(with_folds(words, &[("t", Fold::Clustered)]), "a s/b t/c u/d a>b c>d", "the way to it opens");
    assert_eq!(with_folds(words, &[("t", Fold::Clustered), ("s", Fold::Folded)]), "a s u/d a>s s>d");
    assert_eq!(with_folds(words, &[("s", Fold::Boxed)]), "a s/b s/t u/d a>s s>d");
    assert_eq!(with_folds(words, &[("t", Fold::Exclusive)]), "c");
}

#[test]
fn regions_of_both_kinds_change_state() {
    let nested = "node: { title: a folding: 2 } node: { title: b folding: 1 } +c node: { title: z folding: 0 } \
                  a>b/2 b>c c>z";
    assert_eq!(with_folds(nested, &[]), "a z a>z");
    assert_eq!(with_folds(nested, &[("a", Fold::Unfolded)]), "a b z a>b b>z");
    let both = with_folds(nested, &[("b", Fold::Clustered), ("a", Fold::Clustered)]);
    assert_eq!(both, "region of a/a region of b/b region of b/c z a>b b>c c>z");
    let entry = r#"+a +b +c a>b b>c region: { source: "b" state: boxed }"#;
    assert_eq!(with_folds(entry, &[("b", Fold::Folded)]), "a b a>b");
    assert_eq!(with_folds(entry, &[("b", Fold::Exclusive)]), "b c b>c");
}

#[test]
fn only_what_can_fold_may_be_named() {
    for (title, message) in [("a", "`a` is a node"), ("nowhere", "no subgraph has the title `nowhere`")] {
        let selection = Selection { folds: vec![(title.into(), Fold::Folded)], ..Selection::default() };
        let error = visible(sketch("s(boxed +a )"), &selection, &mut Vec::new()).unwrap_err();
        assert!(error.message.starts_with(message), "{error}");
    }
}

#[test]
fn classes_and_titles_are_chosen() {
    let words = "hidden: 2 +a +b s(clustered +c ) a>b b>c/2";
    let classes = vec![(1, false), (2, true)];
    assert_eq!(outline(&selected(words, Selection { classes, ..Selection::default() })), "b s/c b>c");
    let only = Some(vec!["b".into(), "c".into(), "gone".into()]);
    assert_eq!(outline(&selected(words, Selection { only, ..Selection::default() })), "b s/c");
    let without = vec!["a".into(), "s".into()];
    assert_eq!(outline(&selected(words, Selection { without, ..Selection::default() })), "b");
}

#[test]
fn an_invisible_edge_does_not_replace_a_visible_one() {
    let graph = shown("+a s(folded +b +c ) edge: { source: a target: b linestyle: invisible } a>c");
    assert_eq!(graph.edges.iter().filter(|edge| edge.is_visible()).count(), 1);
}

#[test]
fn a_summary_knows_what_is_folded_into_it() {
    let graph = shown("node: { title: r folding: 1 } s(folded +b t(folded +c ) ) u(folded +d ) r>b");
    let listed = |contents: &crate::model::Contents| {
        let outer = |parent: u32| format!("{}/", contents.items[parent as usize].title);
        let items = contents.items.iter().map(|item| item.parent.map(outer).unwrap_or_default() + &item.title);
        format!("{}: {}", contents.summary, items.collect::<Vec<_>>().join(" "))
    };
    assert_eq!(Vec::from_iter(graph.folding.contents.iter().map(listed)), ["r: s s/t s/b t/c", "u: d"]);
}
