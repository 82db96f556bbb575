//! What crossing reduction achieves, and what it must not change.

use gdlkit::{Drawing, Graph};

use crate::soundness::Picture;
use crate::sources::{edges, nodes, source, tangle};

fn drawing(entries: &str, pairs: &str) -> Drawing {
    Graph::parse(&source(entries, pairs)).unwrap().draw().unwrap()
}

fn counts(entries: &str) -> Vec<u64> {
    (0..8).map(|seed| drawing(entries, &tangle(40, seed)).crossings()).collect()
}

#[test]
fn each_phase_and_each_effort_helps() {
    let plain = "crossing_optimization: no crossing_phase2: no";
    let steps = [
        &format!("{plain} cmax: 0"),
        &format!("{plain} cmax: 1"),
        plain,
        "crossing_optimization: no",
        "effort: fast",
        "",
    ];
    let totals = steps.map(|entries| counts(entries).iter().sum::<u64>());
    assert!(totals.is_sorted_by(|a, b| a > b), "{totals:?}");
}

#[test]
fn the_best_effort_beats_the_usual_one() {
    let [usual, best] = ["", "effort: best"].map(|entries| drawing(entries, &tangle(26, 3)).crossings());
    assert!(best < usual, "{best} against {usual}");
}

#[test]
fn the_weights_lead_to_different_orders() {
    let all = ["bary", "median", "barymedian", "medianbary"]
        .map(|weight| counts(&format!("crossing_optimization: no crossing_weight: {weight}")));
    assert!((0..4).all(|index| !all[..index].contains(&all[index])), "{all:?}");
}

#[test]
fn a_change_of_level_unties_what_no_order_can() {
    // The two tails tell the sides apart, so that they need not stay in rows.
    let square = "a>c a>d b>c b>d in>a c>out";
    assert_eq!(drawing("", square).crossings(), 0);
    assert_eq!(drawing("finetuning: no", square).crossings(), 1);
    assert_eq!(drawing(&(nodes("a b", "level: 1") + &nodes("c d", "level: 2")), square).crossings(), 1);
}

/// Lines that are pulled and joined one by one can cross twice where they pass close.
#[test]
fn taut_edges_add_few_crossings_to_those_of_the_search() {
    for style in ["", "splines: yes"] {
        let (mut drawn, mut searched) = (0, 0);
        for seed in 0..8 {
            let drawing = drawing(style, &tangle(30, seed));
            drawn += drawing.crossings();
            searched += drawing.phases().iter().rev().find_map(|phase| phase.crossings).unwrap();
        }
        assert!(10 * drawn <= 11 * searched, "{style}: {drawn} for {searched}");
    }
}

#[test]
fn upright_edges_keep_the_count_of_the_search_in_every_style() {
    for style in [
        "",
        "splines: yes",
        "manhattan_edges: yes",
        "node.shape: ellipse",
        "display_edge_labels: yes edge.label: \"some text\"",
    ] {
        for seed in 0..6 {
            let drawing = drawing(&format!("taut_edges: no port_sharing: no {style}"), &tangle(30, seed));
            let searched = drawing.phases().iter().rev().find_map(|phase| phase.crossings).unwrap();
            // An orthogonal run that must split to avoid another line can cross once more on each side.
            let slack = if style.starts_with("manhattan") { 2 } else { 0 };
            assert!(
                drawing.crossings() <= searched + slack,
                "{style}, seed {seed}: {} for {searched}",
                drawing.crossings()
            );
        }
    }
}

#[test]
fn horizontal_order_holds_for_nodes_and_edges_at_every_effort() {
    let keyed: String =
        (0..20).map(|node| nodes(&node.to_string(), &format!("horizontal_order: {}", node * 7 % 20))).collect();
    for effort in ["fast", "normal", "best"] {
        let picture = Picture::sound(&source(&format!("effort: {effort} {keyed}"), &tangle(30, 3)));
        for (a, b) in (0..20).flat_map(|a| (0..20).map(move |b| (a, b))).filter(|(a, b)| a * 7 % 20 < b * 7 % 20) {
            let [a, b] = [a, b].map(|node: u32| picture.item(&node.to_string()));
            assert!(a.level != b.level || a.area.center()[0] < b.area.center()[0], "{effort}");
        }
    }
    for (key, side) in [(1, -1.0), (3, 1.0)] {
        let entries = nodes("b", "horizontal_order: 2")
            + &nodes("a c", "")
            + &edges("edge", "a>c", &format!("horizontal_order: {key}"));
        let picture = Picture::sound(&source(&entries, "a>b b>c"));
        assert!((picture.path("a>c")[0][0] - picture.path("a>b")[0][0]) * side > 0.0);
    }
}

#[test]
fn branches_keep_their_sides_while_the_search_works_elsewhere() {
    for seed in 0..5 {
        let pairs = format!("if>then if>else then>more more>0 else>0 {}", tangle(25, seed));
        let picture = Picture::sound(&source("", &pairs));
        assert!(picture.path("if>then")[0][0] < picture.path("if>else")[0][0], "seed {seed}");
    }
}

#[test]
fn leaves_stay_with_their_parents_when_other_nodes_change_level() {
    let tree = "r>a r>b a>c a>d b>e b>f c>g c>h d>i d>j e>k e>l f>m f>n";
    let picture = Picture::sound(&source("", &format!("{tree} k>r l>r c>r b>m")));
    let span = |edge: &crate::soundness::Edge| picture.level(&edge.ends[1]) - picture.level(&edge.ends[0]);
    assert!(
        picture
            .edges
            .iter()
            .filter(|edge| ["g", "h", "i", "j"].contains(&edge.ends[1].as_str()))
            .all(|edge| span(edge) == 1)
    );
}
