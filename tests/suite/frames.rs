//! Clusters and boxes in the layered layout.

use gdlkit::Graph;

use crate::soundness::Picture;
use crate::sources::{cluster, edges, nodes, source};

#[test]
fn edges_meet_frames_at_top_and_bottom() {
    let picture = Picture::sound(&source(&cluster("s", &nodes("b c", "")), "a>s b>c s>z s>c"));
    let frame = picture.item("s").area;
    assert_eq!(picture.path("a>s").last().unwrap()[1], frame.low[1]);
    assert_eq!(picture.path("s>z")[0][1], frame.high[1]);
    assert!((picture.path("s>c")[0][1] - frame.low[1]).abs() <= 2.0, "an edge to a member starts inside the top");
}

#[test]
fn a_loop_at_a_frame_turns_under_it() {
    let picture = Picture::sound(&source(&cluster("s", &nodes("a b", "")), "a>b s>s"));
    let (path, bottom) = (picture.path("s>s"), picture.item("s").area.high[1]);
    assert!(path[0][1] == bottom && path.last().unwrap()[1] == bottom && path.iter().all(|point| point[1] >= bottom));
}

#[test]
fn frames_swap_with_their_members() {
    let tops = nodes("p", "level: 0 horizontal_order: 1") + &nodes("q", "level: 0 horizontal_order: 2");
    let entries = tops + &cluster("s", &nodes("a b", "")) + &cluster("t", &nodes("c d", ""));
    let text = source(&entries, "q>a a>b q>b p>c c>d p>d");
    let picture = Picture::sound(&text);
    assert!(picture.center("t")[0] < picture.center("s")[0]);
    assert_eq!(Graph::parse(&text).unwrap().draw().unwrap().crossings(), 0);
}

#[test]
fn a_long_title_has_room_in_every_orientation() {
    for orientation in ["top_to_bottom", "bottom_to_top", "left_to_right", "right_to_left"] {
        let frame = cluster("s", &format!("label: \"a title much longer than its members\" {}", nodes("b", "")));
        let picture = Picture::sound(&source(&format!("orientation: {orientation} {frame}"), "a>b b>c"));
        let (frame, title) = (picture.item("s").area, picture.item("s").label.unwrap());
        assert!(
            title.low[0] > frame.low[0]
                && title.high[0] < frame.high[0]
                && title.high[1] <= picture.item("b").area.low[1]
        );
    }
}

#[test]
fn a_box_has_its_own_orientation_and_method() {
    let inner = format!(
        "graph: {{ title: \"s\" status: boxed orientation: left_to_right layoutalgorithm: tree {} }}",
        nodes("b c", "")
    );
    let picture = Picture::sound(&source(&inner, "a>s b>c"));
    assert_eq!(picture.center("b")[1], picture.center("c")[1]);
    assert!(picture.center("a")[1] < picture.item("s").area.low[1]);
    assert_eq!(picture.algorithm, "mixed");
}

#[test]
fn deep_nesting_needs_no_stack() {
    const DEPTH: usize = 5000;
    let opening: String = (0..DEPTH)
        .map(|depth| format!("graph: {{ title: \"s{depth}\" status: clustered {}", nodes(&format!("n{depth}"), "")))
        .collect();
    let drawing = Graph::parse(&format!("graph: {{ {opening}{} }}", "}".repeat(DEPTH))).unwrap().draw().unwrap();
    let innermost = drawing.node_bounds(&format!("n{}", DEPTH - 1)).unwrap();
    assert!(innermost.y > 10.0 * DEPTH as f64 && innermost.y < drawing.height());
}

#[test]
fn an_edge_from_inside_reaches_a_bottom_that_a_turn_has_lowered() {
    let frame = cluster("s", &(nodes("a", "") + &nodes("b", "level: 6")));
    let picture = Picture::sound(&source(&frame, "a>s b>b b>b b>b"));
    assert!((picture.path("a>s").last().unwrap()[1] - picture.item("s").area.high[1]).abs() <= 2.0);
}

#[test]
fn frames_on_a_cycle_are_stacked_and_not_interlocked() {
    let frames = cluster("s", &nodes("a b", "")) + &cluster("t", &nodes("c d", ""));
    let picture = Picture::sound(&source(&frames, "in>a a>c c>a other>d d>b b>d"));
    let (s, t) = (picture.item("s").area, picture.item("t").area);
    assert!(s.high[1] < t.low[1] || t.high[1] < s.low[1]);
}

#[test]
fn a_chain_in_a_frame_is_upright_beside_the_edges_of_the_frame() {
    let picture = Picture::sound(&source(&cluster("s", &nodes("x y z", "")), "a>s x>y y>z s>b"));
    assert!(["y", "z"].iter().all(|title| picture.center(title)[0] == picture.center("x")[0]));
}

#[test]
fn a_long_row_of_edges_from_frames_keeps_the_flow_to_its_end() {
    const FRAMES: usize = 6000;
    let frames: String =
        (0..FRAMES).map(|index| cluster(&format!("s{index}"), &nodes(&format!("n{index}"), ""))).collect();
    let pairs: String = (1..FRAMES).map(|index| format!("s{index}>s{} ", index - 1)).collect();
    let source = format!("graph: {{ effort: fast {frames} {} }}", edges("edge", &pairs, ""));
    let drawing = Graph::parse(&source).unwrap().draw().unwrap();
    let tops: Vec<f64> = (0..FRAMES).map(|index| drawing.node_bounds(&format!("n{index}")).unwrap().y).collect();
    assert!(tops.is_sorted_by(|a, b| a > b));
}
