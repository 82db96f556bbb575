//! Wrapped fans, and parallel edges that are one line with their number.

use gdlkit::Graph;

use crate::soundness::{Edge, Picture};
use crate::sources::{cluster, edges, nodes, source};

fn leaves(count: usize) -> String {
    (0..count).map(|leaf| format!("leaf{leaf} ")).collect()
}

fn fan(count: usize, outwards: bool) -> String {
    let pair = |leaf: &str| if outwards { format!("hub>{leaf} ") } else { format!("{leaf}>hub ") };
    leaves(count).split_whitespace().map(pair).collect()
}

/// Width over height.
fn shape(picture: &Picture) -> f64 {
    picture.canvas.high[0] / picture.canvas.high[1]
}

fn is_one_row(picture: &Picture) -> bool {
    let leaves = picture.items.iter().filter(|item| item.title.starts_with("leaf"));
    leaves.clone().all(|leaf| leaf.area.center()[1] == picture.center("leaf0")[1])
}

#[test]
fn a_wide_fan_comes_near_a_page_in_every_style_and_orientation() {
    for orientation in ["top_to_bottom", "bottom_to_top", "left_to_right", "right_to_left"] {
        for style in ["", "splines: yes", "manhattan_edges: yes"] {
            for (count, outwards) in [(40, true), (40, false), (120, true)] {
                let source = source(&format!("orientation: {orientation} {style}"), &fan(count, outwards));
                let picture = Picture::sound(&source);
                assert!((0.7..3.0).contains(&shape(&picture)), "{} for {source}", shape(&picture));
                assert_eq!(picture.edges.len(), count);
                assert_eq!(picture.edges.iter().all(Edge::is_orthogonal), style.starts_with("manhattan"));
                assert_eq!(Graph::parse(&source).unwrap().draw().unwrap().crossings(), 0, "{source}");
            }
        }
    }
}

#[test]
fn the_leaves_of_two_hubs_become_one_block_without_crossings_in_it() {
    for orientation in ["top_to_bottom", "bottom_to_top", "left_to_right", "right_to_left"] {
        for (style, outwards) in [("", true), ("splines: yes", false), ("manhattan_edges: yes", false)] {
            let pairs = fan(40, outwards) + &fan(40, outwards).replace("hub", "second");
            let source = source(&format!("orientation: {orientation} {style}"), &pairs);
            let picture = Picture::sound(&source);
            assert!((0.7..3.0).contains(&shape(&picture)), "{} for {source}", shape(&picture));
            assert_eq!(Graph::parse(&source).unwrap().draw().unwrap().crossings(), 0, "{source}");
        }
    }
}

#[test]
fn leaves_keep_their_labels_and_their_frame() {
    let entries =
        nodes("hub", "") + &cluster("s", &nodes(&leaves(40), "")) + &edges("edge", &fan(40, true), r#"label: "call""#);
    let picture = Picture::sound(&source(&format!("display_edge_labels: yes {entries}"), ""));
    assert!(shape(&picture) < 3.0);
    for edge in &picture.edges {
        assert!(edge.label.unwrap().distance(*edge.points.last().unwrap()) < 15.0, "{}", edge.name());
    }
}

#[test]
fn edges_of_unlike_looks_share_no_trunk() {
    let dashed: String = (0..30).map(|leaf| format!("hub>other{leaf} ")).collect();
    let others = nodes(&dashed.replace("hub>", ""), "") + &edges("edge", &dashed, "linestyle: dashed");
    let picture = Picture::sound(&source(&others, &fan(30, true)));
    let (dashed, solid): (Vec<_>, Vec<_>) = picture.edges.iter().partition(|edge| edge.ends[1].starts_with("other"));
    assert!(!is_one_row(&picture));
    assert!(dashed.iter().all(|a| solid.iter().all(|b| a.points[1..].iter().all(|point| !b.points.contains(point)))));
}

#[test]
fn a_fan_stays_in_one_row_if_it_is_small_or_the_file_says_so() {
    assert!(is_one_row(&Picture::sound(&source("", &fan(8, true)))));
    let fixed = |attribute| nodes(&leaves(40), attribute);
    for entries in
        ["wrap_fans: no", "port_sharing: no", "join_edges: no", &fixed("level: 1"), &fixed("horizontal_order: 1")]
    {
        assert!(is_one_row(&Picture::sound(&source(entries, &fan(40, true)))), "{entries}");
    }
}

fn tallies(picture: &Picture) -> Vec<u64> {
    picture.edges.iter().filter_map(|edge| edge.tally).collect()
}

#[test]
fn many_like_parallel_edges_are_one_line_with_their_number() {
    let placed = nodes("a", "loc: { x: 9 y: 9 }") + &nodes("b", "loc: { x: 9 y: 99 }");
    for entries in ["", "manhattan_edges: yes", "layoutalgorithm: forcedir", &placed] {
        let source = source(entries, &"a>b ".repeat(23));
        let picture = Picture::sound(&source);
        assert!(picture.edges.len() == 23 && picture.edges.iter().all(|edge| edge.points == picture.edges[0].points));
        assert_eq!(tallies(&picture), [23]);
        assert!(Graph::parse(&source).unwrap().draw().unwrap().to_svg().contains(">×23<"));
    }
}

#[test]
fn few_unlike_or_labelled_parallel_edges_are_not_counted() {
    let labelled = format!("display_edge_labels: yes {}", edges("edge", &"a>b ".repeat(5), r#"label: "x""#));
    let unlike = edges("edge", "a>b a>b a>b", "color: red");
    let many = "a>b ".repeat(6);
    for (entries, pairs) in [
        ("", "a>b a>b a>b b>a b>a"),
        (&labelled, "a>b"),
        (&unlike, "a>b a>b"),
        ("count_parallel_edges: no", &many),
        ("port_sharing: no", &many),
    ] {
        assert_eq!(tallies(&Picture::sound(&source(entries, pairs))), [0; 0], "{entries}");
    }
}

#[test]
fn pairs_are_counted_where_there_are_many_of_them() {
    let chain = |length: usize| (0..length).map(|node| format!("{node}>{} ", node + 1).repeat(2)).collect::<String>();
    assert_eq!(tallies(&Picture::sound(&source("", &chain(11)))), [0; 0]);
    assert_eq!(tallies(&Picture::sound(&source("", &chain(12)))), [2; 12]);
}

#[test]
fn in_a_fan_even_two_parallel_edges_get_their_number() {
    assert_eq!(tallies(&Picture::sound(&source("", &(fan(40, true) + "hub>leaf3")))), [2]);
}

#[test]
fn twigs_slant_away_from_the_hub_unless_edges_are_orthogonal() {
    for (style, outwards, slants) in [("", true, true), ("", false, true), ("manhattan_edges: yes", true, false)] {
        let mut picture = Picture::sound(&source(style, &fan(60, outwards)));
        for edge in &mut picture.edges {
            if !outwards {
                edge.points.reverse();
            }
            let [.., fork, tip] = edge.points[..] else { panic!("no twig") };
            assert_eq!((tip[1] - fork[1]) * if outwards { 1.0 } else { -1.0 } > 0.0, slants, "{style} {}", edge.name());
        }
    }
}
