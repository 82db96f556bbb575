//! The counts against brute force, and what each ordering method must leave true.

use super::*;
use crate::layout::layered::graph::{Dag, EdgeEnd, ItemId, PlannedGraph, Segment, SegmentFinder};
use crate::layout::layered::rank;
use crate::layout::{EdgeSpec, Facing, FrameSpec, NodeSpec, Port, Problem};
use crate::model::settings::{EdgeKind, End};
use crate::support::geometry::{Rect, Size};
use crate::support::random::Random;

fn port(field: usize) -> Port {
    Port {
        cell: Rect::new(5.0 * field as f64, 0.0, 5.0, 20.0),
        table: Rect::new(0.0, 0.0, 20.0, 20.0),
        facing: Facing::Any,
    }
}

/// Odd seeds have clusters, near edges and `horizontal_order`, and every third has ports.
fn problem(seed: u64) -> Problem {
    let (mut random, mut problem) = (Random::new(seed), Problem::default());
    let constrained = seed % 2 == 1;
    if constrained {
        problem.frames = [None, Some(0), None].map(|parent| FrameSpec { parent, ..FrameSpec::default() }).to_vec();
    }
    for index in 0..18 {
        let frame = Some(index % 5).filter(|&frame| constrained && frame < 3);
        let mut node = NodeSpec { size: Size::new(20.0, 20.0), frame, ..NodeSpec::default() };
        node.placement.order = (constrained && random.below(4) == 0).then(|| random.below(9) as u32);
        problem.nodes.push(node);
    }
    for _ in 0..40 {
        let [source, target] = [(); 2].map(|()| End::Node(random.below(18) as u32));
        problem.edges.push(EdgeSpec {
            kind: if constrained && random.below(8) == 0 { EdgeKind::Near(None) } else { EdgeKind::Plain },
            ports: [(); 2].map(|()| (seed.is_multiple_of(3) && random.below(2) == 0).then(|| port(random.below(4)))),
            ..EdgeSpec::plain(source, target)
        });
    }
    problem
}

fn with_each_start(check: impl Fn(&mut Permutation, &Budget)) {
    for seed in 0..60 {
        let problem = problem(seed);
        let RankedGraph { graph, dag, layer_of } = rank::assign(PlannedGraph::new(&problem)).unwrap();
        let merged = dag.merged(&graph);
        let rules = Rules::new(&graph, &merged.dag);
        let proper = ProperGraph::new(rules.dag, &first_order(rules, &layer_of, Start::DOWN));
        let mut order = Permutation::new(rules, &proper);
        order.start(Start(seed / 2));
        check(&mut order, &Budget::new(graph.options, proper.size(), true));
    }
}

fn brute_force(dag: &Dag, layers: &[Vec<ItemId>]) -> u64 {
    let mut total = 0;
    for pair in layers.windows(2) {
        let mut segments = Vec::new();
        SegmentFinder::new(dag).append(&pair[0], &pair[1], &mut segments);
        for (a, b) in segments.iter().flat_map(|a| segments.iter().map(move |b| (a, b))) {
            let top = |each: &Segment| (each.upper, dag.port(each.line, EdgeEnd::Upper));
            let bottom = |each: &Segment| (each.lower, dag.port(each.line, EdgeEnd::Lower));
            // No order of the layers could part two segments between the same nodes.
            if top(a) < top(b) && bottom(a) > bottom(b) && (a.upper, a.lower) != (b.upper, b.lower) {
                assert!(dag.edge_of(a.line).or(dag.edge_of(b.line)).is_some(), "two borders cross");
                total += u64::from(dag.weight(a.line) * dag.weight(b.line));
            }
        }
    }
    total
}

fn assert_rules_hold(rules: Rules, layers: &[Vec<ItemId>]) {
    assert_eq!(validate::ordered(rules.graph, rules.dag, layers), Ok(()));
    assert_eq!(validate::keyed(rules.graph, rules.dag, layers), Ok(()));
}

#[test]
fn the_count_between_layers_is_that_of_brute_force() {
    with_each_start(|order, _| assert_eq!(order.count_cost(), brute_force(order.rules.dag, &order.layers())));
}

#[test]
fn the_gain_of_a_swap_is_the_change_in_the_count() {
    with_each_start(|order, _| {
        for position in (0..order.proper.layer_count())
            .map(|layer| order.proper.span(layer))
            .flat_map(|span| span.start..span.end - 1)
        {
            if order.rules.is_loose(order.item_at(position)) {
                let before = brute_force(order.rules.dag, &order.layers()) as i64;
                let gain = order.swap_gain_at(position, &mut Vec::new());
                order.reverse(position..position + 2);
                assert_eq!(before - gain, brute_force(order.rules.dag, &order.layers()) as i64);
                order.reverse(position..position + 2);
            }
        }
    });
}

#[test]
fn every_method_keeps_the_rules_and_its_count_and_adds_no_crossing() {
    let methods: [fn(&mut Permutation, &Budget); 4] = [
        |order, budget| order.sweep(budget.rounds.clone(), Ties::Keep),
        |order, budget| order.sweep(budget.rounds.clone(), Ties::Reverse),
        |order, _| order.sift(1, 2),
        sift,
    ];
    with_each_start(|order, budget| {
        for method in methods {
            let before = order.cost;
            method(order, budget);
            assert_eq!(order.cost, brute_force(order.rules.dag, &order.layers()));
            assert!(order.cost <= before);
            assert_rules_hold(order.rules, &order.layers());
        }
        let layers = finish(order.clone());
        assert!(brute_force(order.rules.dag, &layers) <= order.cost);
        assert_rules_hold(order.rules, &layers);
    });
}

#[test]
fn reinsertion_keeps_the_rules_and_never_raises_the_price() {
    with_each_start(|order, budget| {
        let (rules, tariff) = (order.rules, Tariff::new(order.rules, &order.layers()));
        let start =
            reinsert::improve(rules, &tariff, order.layers(), 1, &Budget { passes: 0, doublings: 0, ..budget.clone() });
        let outcome = reinsert::improve(rules, &tariff, order.layers(), 1, budget);
        assert!(outcome.price <= start.price);
        assert!(outcome.has_crossings || brute_force(rules.dag, &outcome.layers) == 0);
        assert_rules_hold(rules, &outcome.layers);
    });
}
