//! The chains of calls that come closest to the worst one.
//!
//! A depth-first search goes down the worst path first, and the calls that close a cycle in it are left out. For each
//! other call, the deepest chain through it is the deepest one from the root to the caller, and then from the callee on.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::WorstPath;
use super::program::{Program, Root, RoutineId};
use super::search::Search;
use super::unroll::Unrolled;
use crate::support::diagnostic::Diagnostic;
use crate::support::lists::Lists;

pub(super) type Call = (RoutineId, RoutineId);

/// A chain from a root with a call that no deeper chain has.
#[derive(Debug)]
pub(crate) struct Rival {
    /// Those that no deeper chain has, from the root on.
    pub(super) calls: Vec<Call>,
    pub(super) bytes: u64,
}

/// The deepest way up to the root, or down to a leaf.
#[derive(Clone, Copy, Default)]
struct Reach {
    next: Option<u32>,
    /// With the state's own frame.
    bytes: u64,
}

impl Program {
    /// Up to `count` for each path, the deepest first.
    pub fn rivals(&self, paths: &[WorstPath], count: usize) -> Result<Vec<Rival>, Diagnostic> {
        let roots: Vec<_> = paths.iter().map(|path| Root { alias: None, routines: vec![path.steps[0].id] }).collect();
        let unrolled = Unrolled::new(self, &roots)?;
        let mut taken: HashSet<Call> = paths.iter().flat_map(WorstPath::calls).collect();
        let calls = (0..)
            .zip(&unrolled.routines)
            .flat_map(|(state, _)| unrolled.callees.of(state).iter().map(move |&callee| (state, callee)));
        let mut calls: Vec<(u32, u32)> = calls.collect();
        let routine = |state: u32| unrolled.routines[state as usize];
        calls.sort_by_key(|&(caller, callee)| !taken.contains(&(routine(caller), routine(callee))));
        let worst_first = Lists::group(unrolled.routines.len(), calls.iter().copied());
        let orders = unrolled.starts.iter().map(|starts| Search::from(starts.iter().copied(), &worst_first).finished);
        Ok(orders.flat_map(|states| self.rivals_among(&states, &unrolled, count, &mut taken)).collect())
    }

    /// `states` has callees before their callers. Here a state goes by its place in that order.
    fn rivals_among(&self, states: &[u32], unrolled: &Unrolled, count: usize, taken: &mut HashSet<Call>) -> Vec<Rival> {
        let mut places = vec![0; unrolled.routines.len()];
        (0..).zip(states).for_each(|(place, &state)| places[state as usize] = place);
        let routine = |place: u32| unrolled.routines[states[place as usize] as usize];
        let mut calls: Vec<(u32, u32)> = Vec::new();
        for (caller, &state) in (0..).zip(states) {
            let callees = unrolled.callees.of(state).iter().map(|&callee| places[callee as usize]);
            calls.extend(callees.filter(|&callee| callee < caller).map(|callee| (caller, callee)));
        }

        let frame = |place: u32| self.routines[routine(place)].bytes.unwrap_or(0);
        let mut down: Vec<_> =
            (0..states.len() as u32).map(|place| Reach { next: None, bytes: frame(place) }).collect();
        let mut up = down.clone();
        let extend = |reaches: &mut [Reach], from: u32, to: u32| {
            let (bytes, reach) = (reaches[to as usize].bytes.saturating_add(frame(from)), &mut reaches[from as usize]);
            if reach.next.is_none() || bytes > reach.bytes {
                *reach = Reach { next: Some(to), bytes };
            }
        };
        calls.iter().for_each(|&(caller, callee)| extend(&mut down, caller, callee));
        calls.iter().rev().for_each(|&(caller, callee)| extend(&mut up, callee, caller));

        let depth =
            |(caller, callee): (u32, u32)| up[caller as usize].bytes.saturating_add(down[callee as usize].bytes);
        calls.sort_by_key(|&call| Reverse(depth(call)));
        let rival = |(caller, callee): (u32, u32)| {
            if taken.contains(&(routine(caller), routine(callee))) {
                return None;
            }
            let mut chain: Vec<_> = std::iter::successors(Some(caller), |&place| up[place as usize].next).collect();
            chain.reverse();
            chain.extend(std::iter::successors(Some(callee), |&place| down[place as usize].next));
            let own = chain.windows(2).map(|pair| (routine(pair[0]), routine(pair[1])));
            Some(Rival { calls: own.filter(|&call| taken.insert(call)).collect(), bytes: depth((caller, callee)) })
        };
        calls.iter().copied().filter_map(rival).take(count).collect()
    }
}
