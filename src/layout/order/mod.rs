//! Crossing reduction: an order for each level.
//!
//! Leaves true: chains are neighbours, `horizontal_order` holds among siblings, members stand between the borders of
//! their frames, borders never cross, and every level holds a vertex.

mod arrangement;
mod containers;
mod count;
mod declared;
mod levels;
mod reinsert;
mod rules;
mod sift;
mod start;
mod sweep;

use super::level_graph::LevelGraph;
use super::net::Net;
use super::phases::Phases;
use super::skeleton::{Rows, Skeleton};
use arrangement::Arrangement;
pub(super) use levels::numbers;
use rules::Rules;
use sweep::Ties;

macro_rules! knob {
    ($name:literal, $default:expr) => {{
        static K: std::sync::OnceLock<f64> = std::sync::OnceLock::new();
        *K.get_or_init(|| std::env::var($name).ok().and_then(|v| v.parse().ok()).unwrap_or($default))
    }};
}
pub(crate) use knob;

pub(super) fn tree_order(net: &Net, skeleton: &Skeleton, levels: &[u32], down: bool) -> Rows {
    let rules = Rules::new(net, skeleton);
    let mut rows = start::rows(rules, levels, u64::from(!down));
    levels::trim(rules, &mut rows);
    rows
}

pub(super) fn reduce_crossings(net: &Net, skeleton: &Skeleton, levels: &[u32], phases: &mut Phases) -> Rows {
    let (rules, settings) = (Rules::new(net, skeleton), net.settings);
    let graph = phases.run("start order", || LevelGraph::new(skeleton, &tree_order(net, skeleton, levels, true)));
    let mut order = Arrangement::new(rules, &graph);
    order.obey_keys();
    let mut cost = order.cost();
    if cost == 0 {
        return order.rows();
    }
    let most = (40_000_000 / graph.size()).clamp(2, 200);
    let rounds = (settings.cmin as usize).min(most)..(settings.cmax.max(settings.cmin) as usize).min(most);
    phases.run("phase 1", || {
        cost = order.sweep(cost, rounds.clone(), Ties::Keep);
        let mut other = order.clone();
        for number in 1..(knob!("STARTS", 3.0) as u64).min(most as u64 / 4) {
            if cost == 0 {
                break;
            }
            other.start(number);
            let other_cost = other.sweep(other.cost(), rounds.clone(), Ties::Keep);
            if other_cost < cost {
                cost = other_cost;
                order.restore(&other.spots);
            }
        }
    });
    phases.left(order.crossings());
    if settings.crossing_phase2 {
        cost = phases.run("phase 2", || order.sweep(cost, 0..rounds.end, Ties::Reverse));
        phases.left(order.crossings());
    }
    if !settings.crossing_optimization {
        order.prefer_declaration_order();
        return order.rows();
    }
    cost = phases.run("swaps", || order.sift(cost, 1, knob!("SWAPS", 2.0) as usize));
    phases.left(order.crossings());
    cost = phases.run("sifting", || {
        let cost = order.swap_frames(cost);
        order.sift(cost, knob!("SIFTREACH", 16.0) as usize, knob!("SIFTS", 2.0) as usize)
    });
    phases.left(order.crossings());
    let mut rows = order.rows();
    if cost > 0 && cost < 16 * 3_000_000 {
        rows = phases.run("reinsertion", || {
            let budget = knob!("BUDGET", 2e7) as usize;
            let mut best = reinsert::improve(rules, order.rows(), settings.seed, budget);
            let mut steps = best.steps;
            for number in 1..knob!("RESTARTS", 1.0) as u64 {
                if best.cost == 0 || steps > knob!("RBUDGET", 2e7) as usize {
                    break;
                }
                order.start(number + 2);
                order.sweep(order.cost(), rounds.clone(), Ties::Keep);
                let other = reinsert::improve(rules, order.rows(), settings.seed + number, budget);
                steps += other.steps;
                if other.price < best.price {
                    best = other;
                }
            }
            best.rows
        });
    }
    let graph = LevelGraph::new(skeleton, &rows);
    let mut order = Arrangement::new(rules, &graph);
    if !net.problem.frames.is_empty() {
        order.shorten_in_frames();
    }
    order.prefer_declaration_order();
    phases.left(order.crossings());
    order.rows()
}
