//! What makes a layered picture easy to read: free heights, taut edges, heads apart, trunks, flat edges.

use gdlkit::Graph;

use crate::soundness::{Picture, Point};
use crate::sources::{cluster, edges, nodes, source, tangle};

const STYLES: [&str; 3] = ["", "splines: yes", "manhattan_edges: yes"];

fn drawn(entries: &str, pairs: &str) -> Picture {
    Picture::sound(&source(entries, pairs))
}

fn pairs(count: usize, pair: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| pair(index) + " ").collect()
}

fn distance(a: Point, b: Point) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

/// The point 8 pixels before the end of a path, where an arrowhead is widest.
fn head_base(path: &[Point]) -> Point {
    let mut rest = 8.0;
    for leg in path.windows(2).rev() {
        let length = distance(leg[0], leg[1]);
        if length >= rest {
            return [0, 1].map(|axis| leg[1][axis] + (leg[0][axis] - leg[1][axis]) * rest / length);
        }
        rest -= length;
    }
    path[0]
}

/// The number of separate arrowheads, none of which may partly cover another.
fn heads(picture: &Picture, target: &str) -> usize {
    let mut bases: Vec<Point> = Vec::new();
    for base in picture.edges.iter().filter(|edge| edge.ends[1] == target).map(|edge| head_base(&edge.points)) {
        let nearest = bases.iter().map(|&other| distance(base, other)).fold(f64::INFINITY, f64::min);
        assert!(!(0.6..6.0).contains(&nearest), "two heads lie {nearest} apart");
        bases.extend((nearest >= 6.0).then_some(base));
    }
    bases.len()
}

#[test]
fn a_chain_runs_beside_a_tall_node_in_every_style_and_orientation() {
    let chain = "top>tall tall>end top>a a>b b>c c>d d>end";
    for style in STYLES {
        for (orientation, side, axis) in [("top_to_bottom", "height", 1), ("right_to_left", "width", 0)] {
            let entries = format!("{style} orientation: {orientation} {}", nodes("tall", &format!("{side}: 400")));
            assert!(drawn(&entries, chain).canvas.high[axis] < 650.0, "{entries}");
            assert!(drawn(&format!("free_heights: no {entries}"), chain).canvas.high[axis] > 700.0, "{entries}");
        }
    }
}

#[test]
fn heights_are_free_in_a_frame_too() {
    let frame = cluster("s", &(nodes("tall", "height: 400") + &nodes("a b c", "")));
    let picture = drawn(&frame, "top>tall tall>end top>a a>b b>c c>end");
    let area = picture.item("s").area;
    assert!(area.high[1] - area.low[1] < 480.0, "{area:?}");
}

#[test]
fn nodes_that_the_file_ties_to_a_level_stay_in_one_row() {
    let entries = nodes("tall", "height: 400 level: 1") + &nodes("a", "level: 1");
    let picture = drawn(&entries, "top>tall tall>end top>a a>b b>c c>end");
    assert_eq!(picture.center("a")[1], picture.center("tall")[1]);
}

#[test]
fn an_edge_with_a_free_way_is_one_line() {
    for style in &STYLES[..2] {
        let picture = drawn(style, &pairs(5, |leaf| format!("root>{leaf}")));
        assert!(picture.edges.iter().all(|edge| edge.points.len() == 2), "{style}");
    }
}

#[test]
fn an_edge_bends_only_at_the_node_that_is_in_its_way() {
    let entries = nodes("b", "width: 200");
    let picture = drawn(&entries, "a>b b>c a>c");
    let (path, wide) = (picture.path("a>c"), picture.item("b").area);
    assert!(path.len() > 2 && path[1..path.len() - 1].iter().all(|&bend| (4.0..12.0).contains(&wide.distance(bend))));
    let upright = drawn(&format!("taut_edges: no {entries}"), "a>b b>c a>c");
    assert!(upright.path("a>c").len() > path.len());
}

#[test]
fn a_chain_stays_upright_when_another_edge_shares_its_ends() {
    let picture = drawn("", "a>b b>c c>a");
    assert!(["a>b", "b>c"].iter().all(|name| picture.path(name)[0][0] == picture.path(name)[1][0]));
}

#[test]
fn splines_are_curves_in_svg() {
    let text = source(&format!("splines: yes {}", nodes("b", "width: 200")), "a>b b>c a>c");
    let svg = Graph::parse(&text).unwrap().draw().unwrap().to_svg();
    assert!(svg.split(" d=\"").skip(1).any(|path| path.split('"').next().unwrap().contains('C')), "{svg}");
}

#[test]
fn heads_on_a_small_node_stand_apart() {
    for style in &STYLES[..2] {
        let picture = drawn(&format!("port_sharing: no {style}"), &pairs(7, |index| format!("n{index}>z")));
        assert_eq!(heads(&picture, "z"), 7, "{style}");
    }
}

#[test]
fn edges_that_would_crowd_at_a_node_share_heads() {
    let fan = pairs(24, |index| format!("n{index}>z"));
    for style in &STYLES[..2] {
        let picture = drawn(&format!("wrap_fans: no {style}"), &fan);
        assert!(heads(&picture, "z") < 10 && picture.edges.len() == 24, "{style}");
    }
    let apart = drawn("join_edges: no", &fan);
    let tips: std::collections::HashSet<_> =
        apart.edges.iter().map(|edge| edge.points.last().unwrap().map(f64::to_bits)).collect();
    assert_eq!(tips.len(), 24);
}

#[test]
fn edges_of_two_looks_never_share_a_head() {
    let red = edges("edge", &pairs(12, |index| format!("r{index}>z")), "color: red");
    let entries = nodes(&pairs(12, |index| format!("r{index}")), "") + &red;
    let picture =
        drawn(&format!("wrap_fans: no port_sharing: yes {entries}"), &pairs(12, |index| format!("n{index}>z")));
    let tip = |name: String| *picture.path(&name).last().unwrap();
    assert!((0..12).all(|red| (0..12).all(|black| tip(format!("r{red}>z")) != tip(format!("n{black}>z")))));
}

#[test]
fn many_jumps_to_one_exit_share_a_lane() {
    let blocks = nodes(&pairs(30, |index| format!("n{index}")), "width: 120");
    let flow = pairs(29, |index| format!("n{index}>n{}", index + 1)) + &pairs(30, |index| format!("n{index}>exit"));
    for style in STYLES {
        let width = |sharing: &str| drawn(&format!("{sharing} {style} {blocks}"), &flow).canvas.high[0];
        assert!(width("port_sharing: yes") < 260.0 && width("") < 260.0, "{style}");
        assert!(width("port_sharing: no") > 300.0, "{style}");
    }
}

#[test]
fn flat_edges_are_straight_between_neighbours_and_nested_arcs_otherwise() {
    let pair = drawn(&nodes("a b", "level: 0"), "a>b b>a");
    assert!(pair.edges.iter().all(|edge| edge.points.len() == 2) && pair.path("a>b")[0][1] != pair.path("b>a")[0][1]);

    let row: String = ["a", "b", "c", "d", "e"]
        .iter()
        .zip(1..)
        .map(|(title, key)| nodes(title, &format!("level: 0 horizontal_order: {key}")))
        .collect();
    for style in STYLES {
        let text = source(&format!("{style} {row}"), "a>b b>c b>d c>e d>e e>b");
        assert!(Picture::sound(&text).canvas.high[1] < 130.0, "{style}");
        assert_eq!(Graph::parse(&text).unwrap().draw().unwrap().crossings(), 0, "{style}");
    }
}

#[test]
fn labels_of_loops_stand_apart() {
    let loops = edges("edge", "State>State", "label: \"tick\"") + &edges("edge", "State>State", "label: \"reset\"");
    let picture =
        drawn(&format!("orientation: left_to_right display_edge_labels: yes {}{loops}", nodes("State", "")), "");
    let [first, second] = [0, 1].map(|index| picture.edges[index].label.unwrap());
    let state = picture.item("State").area;
    assert!(first.high[1] <= state.low[1] && state.high[1] <= second.low[1], "{first:?} {second:?}");
}

#[test]
fn a_label_does_not_bend_an_edge_that_has_room_beside_it() {
    let entries = nodes("root left middle right", "width: 120")
        + &edges("edge", "root>left root>middle root>right", "label: \"x\"");
    let picture = drawn(&format!("display_edge_labels: yes {entries}"), "");
    assert!(picture.edges.iter().all(|edge| edge.points.len() == 2 && edge.label.is_some()));
}

#[test]
fn bends_stand_on_their_raster() {
    for (orientation, axis) in [("top_to_bottom", 0), ("left_to_right", 1)] {
        let picture = drawn(&format!("xlraster: 25 orientation: {orientation}"), "a>b b>c c>d a>d");
        let path = picture.path("a>d");
        assert!(path.len() > 2 && path[1..path.len() - 1].iter().all(|bend| bend[axis] % 25.0 == 0.0), "{path:?}");
    }
}

#[test]
fn a_small_component_stands_in_the_room_that_a_large_one_leaves() {
    let tree = "a>b a>c b>d b>e c>f c>g d>h d>i g>j g>k";
    let (without, with) = (drawn("", tree), drawn(&nodes("z", ""), tree));
    assert_eq!(with.canvas.high, without.canvas.high);
    assert!(with.item("z").area.low[1] < with.item("b").area.low[1]);
}

#[test]
fn joined_edges_from_a_long_row_do_not_cross_each_other() {
    for (style, count) in STYLES.into_iter().zip([22, 18, 14]) {
        let sizes = nodes(&pairs(count, |index| format!("s{index}")), "width: 40 height: 30")
            + &nodes("hub beside", "width: 40 height: 30");
        let edges = pairs(count, |index| format!("s{index}>hub")) + &format!("s{}>beside", count - 1);
        let drawing = Graph::parse(&source(&format!("{style} {sizes}"), &edges)).unwrap().draw().unwrap();
        assert_eq!(drawing.crossings(), 0, "{style}");
    }
}

#[test]
fn a_greater_splinefactor_keeps_nearer_to_the_corners() {
    // A layered curve swings out through the corners, and one among forces cuts them.
    for (entries, swings_out) in [("", true), ("layoutalgorithm: forcedir", false)] {
        let length = |factor: u32| {
            let picture = drawn(&format!("splines: yes splinefactor: {factor} {entries}"), &tangle(25, 1));
            let legs = picture.edges.iter().flat_map(|edge| edge.points.windows(2));
            legs.map(|leg| distance(leg[0], leg[1])).sum::<f64>()
        };
        let (short, long) = if swings_out { (100, 1) } else { (1, 100) };
        assert!(length(short) < length(long), "{entries}");
    }
}

#[test]
fn an_orthogonal_edge_is_upright_where_its_port_can_slide() {
    let wide = nodes("top bottom", "width: 300") + &nodes("middle", "width: 200");
    let picture = drawn(&format!("manhattan_edges: yes {wide}"), "top>middle middle>bottom top>bottom");
    assert!(picture.edges.iter().all(|edge| edge.points.len() == 2));
}

#[test]
fn the_two_edges_of_a_short_cycle_stand_well_apart() {
    let picture = drawn(&nodes("a b", "width: 120"), "a>b b>a");
    assert!((picture.path("a>b")[0][0] - picture.path("b>a")[1][0]).abs() >= 12.0);
}
