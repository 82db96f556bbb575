//! What decides the layers and their order beside the edges: the price of the picture, loops, DOT's constraints and
//! an earlier layout.

use gdlkit::{DrawOptions, Format, Graph};

use crate::soundness::Picture;
use crate::sources::{edges, source, tangle};

fn drawn(entries: &str, pairs: &str) -> Picture {
    Picture::sound(&source(entries, pairs))
}

fn dot(statements: &str) -> Picture {
    Picture::sound(&format!("digraph {{ {statements} }}"))
}

fn crossings(text: &str) -> u64 {
    Graph::parse(text).unwrap().draw().unwrap().crossings()
}

fn levels<const N: usize>(picture: &Picture, titles: [&str; N]) -> [u64; N] {
    titles.map(|title| picture.level(title))
}

fn stand_left_to_right(picture: &Picture, titles: &str) -> bool {
    titles.split(' ').map(|title| picture.center(title)[0]).is_sorted()
}

fn pairs(count: usize, each: impl Fn(usize) -> String) -> String {
    (0..count).map(each).collect::<Vec<_>>().join(" ")
}

fn length(picture: &Picture) -> f64 {
    picture.edges.iter().flat_map(|edge| edge.legs()).map(|[a, b]| (a[0] - b[0]).hypot(a[1] - b[1])).sum()
}

#[test]
fn the_children_of_two_parents_stay_in_a_row_unless_detours_are_free() {
    let both = pairs(7, |child| format!("a>c{child} b>c{child}"));
    let priced = drawn("", &both);
    assert!((1..7).all(|child| priced.level(&format!("c{child}")) == priced.level("c0")));
    assert_eq!(crossings(&source("price_detours: no", &both)), 0);
}

#[test]
fn the_price_makes_edges_shorter() {
    let total =
        |entries: &str| (0..6).map(|seed| length(&Picture::of(&source(entries, &tangle(40, seed))))).sum::<f64>();
    let (priced, free) = (total(""), total("price_detours: no"));
    assert!(priced < 0.97 * free, "{priced} against {free}");
}

#[test]
fn the_header_of_a_loop_stays_on_top_however_many_edges_go_back_to_it() {
    let cases = pairs(12, |case| format!("switch>c{case} c{case}>head"));
    for entry in ["entry>head", ""] {
        let picture = drawn("", &format!("{entry} head>switch head>exit {cases}"));
        assert!(picture.level("head") < picture.level("switch"));
        assert!((0..12).all(|case| picture.level("switch") < picture.level(&format!("c{case}"))));
    }
}

#[test]
fn under_controlflow_what_follows_a_loop_stands_below_all_of_it() {
    let nest = "entry>outer outer>inner inner>a a>b b>c c>inner inner>latch latch>outer outer>after a>early";
    for effort in ["fast", "normal", "best"] {
        let picture = drawn(&format!("layoutalgorithm: controlflow effort: {effort}"), nest);
        let [c, latch, after, early] = levels(&picture, ["c", "latch", "after", "early"]);
        assert!(c < latch && latch < after && latch < early, "{effort}");
    }
    assert!(drawn("", nest).level("after") < drawn("", nest).level("c"));
}

#[test]
fn controlflow_knows_a_loop_by_its_backedge_too() {
    let picture =
        drawn(&format!("layoutalgorithm: controlflow {}", edges("backedge", "b>head", "")), "head>a a>b head>after");
    assert!(picture.level("after") > picture.level("b"));
}

#[test]
fn controlflow_draws_loops_with_several_entries() {
    for seed in 0..20 {
        let backwards = pairs(6, |index| format!("{}>{}", 19 - 2 * index, (seed + 5 * index) % 12));
        drawn("layoutalgorithm: controlflow", &format!("{} {backwards}", tangle(20, seed as u64)));
    }
}

#[test]
fn an_edge_has_its_least_length_and_no_say_if_it_does_not_constrain() {
    let picture =
        dot("a -> b -> c -> d; a -> far [minlen=3]; b -> beside [minlen=0]; d -> top [constraint=false]; top -> b");
    assert_eq!(levels(&picture, ["far", "beside", "top"]), [3, 1, 0]);
}

#[test]
fn a_heavy_edge_is_the_short_one() {
    let level = |up: u32, down: u32| {
        dot(&format!("a -> b -> c -> d -> e; a -> x [weight={up}]; x -> e [weight={down}]")).level("x")
    };
    assert_eq!([level(5, 1), level(1, 5)], [1, 3]);
}

#[test]
fn a_layer_group_shares_a_level_even_across_components() {
    let picture = dot("a -> b -> c; x -> y; lone; { rank=same; c; x; lone }");
    assert_eq!(levels(&picture, ["c", "x", "lone", "y"]), [2, 2, 2, 3]);
}

#[test]
fn edges_within_a_layer_group_read_from_left_to_right() {
    assert!(stand_left_to_right(&dot("r -> c; r -> b; r -> a; { rank=same; a -> b -> c }"), "a b c"));
}

#[test]
fn the_extremes_take_the_first_and_the_last_level() {
    let with = |rank: &str| levels(&dot(&format!("a -> b -> c; x -> b; b -> y; z; {rank}")), ["a", "x", "c", "y", "z"]);
    assert_eq!(with("{ rank=min; y; z }"), [0, 0, 2, 0, 0]);
    assert_eq!(with("{ rank=source; x; z }"), [1, 0, 3, 3, 0]);
    assert_eq!(with("{ rank=max; x; z }"), [0, 2, 2, 2, 2]);
    assert_eq!(with("{ rank=sink; y; z }"), [0, 0, 2, 3, 3]);
}

#[test]
fn ordering_holds_even_at_the_price_of_a_crossing() {
    let out =
        dot("r [ordering=out]; r -> a; r -> b; r -> c; a -> z; c -> z; b -> y -> w; z -> w; { rank=same; a; b; c }");
    assert!(stand_left_to_right(&out, "a b c"));
    assert!(stand_left_to_right(&dot("z [ordering=in]; r -> a; r -> b; r -> c; c -> z; a -> z; b -> z"), "c a b"));
}

#[test]
fn neighbours_follow_the_order_of_the_ports() {
    let record = "r [shape=record label=\"<p> one|<q> two|<s> three\"];";
    assert!(stand_left_to_right(&dot(&format!("{record} r:s -> c; r:p -> a; r:q -> b; a -> z; c -> z")), "a b c"));
    assert!(stand_left_to_right(&dot(&format!("{record} c -> r:s; a -> r:p; b -> r:q")), "a b c"));
}

#[test]
fn a_new_node_leaves_the_others_on_their_levels_and_in_their_order() {
    for seed in 0..4 {
        let old = tangle(40, seed);
        let before = Graph::parse(&source("", &old)).unwrap().draw().unwrap();
        let mut options = DrawOptions::default();
        options.like = Some((&before).into());
        let after = Graph::parse(&source("", &format!("{old} 7>new"))).unwrap().draw_with(&options).unwrap();
        assert!(after.crossings() <= before.crossings() + 4, "{} from {}", after.crossings(), before.crossings());

        let [before, after] =
            [before, after].map(|drawing| Picture::read(&crate::output::bytes(&drawing, Format::Json)));
        let is_left = |picture: &Picture, a: &str, b: &str| picture.center(a)[0] < picture.center(b)[0];
        for a in &before.items {
            assert_eq!(a.level, after.item(&a.title).level);
            for b in before.items.iter().filter(|b| b.level == a.level) {
                assert_eq!(is_left(&before, &a.title, &b.title), is_left(&after, &a.title, &b.title));
            }
        }
    }
}

#[test]
fn a_tall_graph_is_searched_in_bands_as_well_as_a_small_one() {
    let knots = pairs(420, |n| format!("s{n}>a{n} s{n}>b{n} a{n}>c{n} a{n}>d{n} b{n}>c{n} b{n}>d{n} c{n}>s{}", n + 1));
    let drawing = Graph::parse(&source("price_detours: no", &knots)).unwrap().draw().unwrap();
    let counts: Vec<u64> = drawing.phases().iter().filter_map(|phase| phase.crossings).collect();
    assert!(counts[0] == 420 && counts[counts.len() - 1] < 20, "{counts:?}");
}

#[test]
fn controlflow_runs_every_back_edge_up_the_right_of_its_loop() {
    let flow = "entry>h1 b1>h1 h1>a1 a1>b1 b1>h2 h2>a2 a2>b2 b2>h2 b2>h3 b3>h3 h3>a3 a3>b3 b3>exit";
    let picture = drawn("layoutalgorithm: controlflow", flow);
    for number in 1..=3 {
        let back = picture.edges.iter().find(|edge| edge.name() == format!("b{number}>h{number}")).unwrap();
        assert!(
            back.points.iter().any(|point| point[0] > picture.item(&format!("a{number}")).area.high[0]),
            "{number}"
        );
    }
}
