//! Reinsertion: the search that moves a vertex with all its links, to any gap of any level that the rules allow.

mod mover;
mod reroute;
mod tables;
mod wiring;

use super::knob;
use super::levels;
use super::rules::Rules;
use crate::layout::random::Random;
use crate::layout::skeleton::Rows;
use mover::{CROSSING, Mover, Prices};
use wiring::Wiring;

/// An order with its price: crossings, and a little for length and height.
pub(super) struct Outcome {
    pub rows: Rows,
    pub cost: u64,
    pub price: i64,
    pub steps: usize,
}

pub(super) fn improve(rules: Rules, rows: Rows, seed: u64, budget: usize) -> Outcome {
    let mut wiring = Wiring::new(rules, rows);
    let mut mover = Mover::new(&wiring, Random::new(seed));
    let mut vertices: Vec<u32> = (0..rules.skeleton.vertex_count()).collect();
    let cycles = knob!("CYCLES", 2.0) as usize;
    let passes = knob!("PASSES", 3.0) as usize;
    let outcome = |wiring: &Wiring| {
        let mut rows = wiring.rows.clone();
        levels::trim(rules, &mut rows);
        let size: usize = rows.iter().map(Vec::len).sum();
        let price = wiring.cost as i64 * CROSSING / 16
            + (knob!("PSIZE", 0.05) * 256.0) as i64 * size as i64
            + (knob!("PROW", 0.3) * 256.0) as i64 * rows.len() as i64;
        Outcome { rows, cost: wiring.cost, price, steps: 0 }
    };
    let mut best = outcome(&wiring);
    'all: for cycle in 0..=cycles {
        let grow = cycle > 0 && levels::may_grow(rules) && cycle <= knob!("GROW", 1.0) as usize;
        if cycle > 0 {
            let mut rows = std::mem::take(&mut wiring.rows);
            levels::trim(rules, &mut rows);
            wiring.load(if grow { levels::doubled(rules, rows) } else { rows });
        }
        let passes = if cycle == 0 { knob!("PASSES0", 2.0) as usize } else { passes };
        for pass in 0..passes {
            let t = pass as f64 / (passes.max(2) - 1) as f64;
            let prices = Prices {
                span: (knob!("SPAN", 0.1) * 256.0 / if grow { 2.0 } else { 1.0 }) as i64,
                solitude: ((knob!("SOL0", 0.5) * (1.0 - t) + knob!("SOL1", 1.0) * t) * 256.0) as i64,
                noise: (knob!("NOISE", 0.5) * (1.0 - t) * 256.0) as i64,
                reach: knob!("REACH", 8.0) as usize,
            };
            mover.random.shuffle(&mut vertices);
            let mut moved = 0;
            for &vertex in &vertices {
                if wiring.steps > budget {
                    break;
                }
                moved += usize::from(mover.reinsert(&mut wiring, vertex, prices, budget / 16));
            }
            let now = outcome(&wiring);
            if now.price < best.price {
                best = now;
            }
            if wiring.steps > budget {
                break 'all;
            }
            if moved == 0 {
                break;
            }
        }
        if best.cost == 0 {
            break;
        }
    }
    Outcome { steps: wiring.steps, ..best }
}
