//! The edges that lie on paths from some nodes to others. A path visits no node twice, so a loop beside it is no part.
//!
//! Whether an edge lies on such a path is NP-complete (Fortune, Hopcroft and Wyllie 1980). The search backtracks within
//! a budget. Past that, and where the paths have too many nodes to be told apart, only the shortest ones are given.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use crate::support::lists::Lists;

/// With more nodes on paths than this, only the shortest paths are given.
pub(super) const MOST_ON_PATHS: usize = 40;
/// Vertices and arcs looked at.
const MOST_STEPS: usize = 20_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Extent {
    All,
    /// Only the shortest, since all would have too many nodes.
    TooMany,
    /// Only the shortest, since the search for all has run out of steps.
    TooTangled,
}

#[derive(Debug)]
pub(super) struct Paths {
    /// Indices into the arcs that were given.
    pub arcs: Vec<usize>,
    pub extent: Extent,
}

/// From a vertex to a vertex.
type Arc = (u32, u32);

struct OutOfSteps;

/// `arcs` join `count` nodes. A node that is both a source and a target gives the cycles through it.
pub(super) fn between(count: usize, arcs: &[Arc], sources: &[u32], targets: &[u32]) -> Option<Paths> {
    // All sources become one vertex that nothing enters, and all targets one that nothing leaves.
    let (start, goal) = (count as u32, count as u32 + 1);
    let (mut tails, mut heads): (Vec<_>, Vec<_>) = (0..start).map(|node| (node, node)).unzip();
    sources.iter().for_each(|&node| tails[node as usize] = start);
    targets.iter().for_each(|&node| heads[node as usize] = goal);
    let arcs: Vec<Arc> = arcs.iter().map(|&(tail, head)| (tails[tail as usize], heads[head as usize])).collect();

    let ahead = distances(&Lists::group(count + 2, arcs.iter().copied()), start);
    let behind = distances(&Lists::group(count + 2, arcs.iter().map(|&(tail, head)| (head, tail))), goal);
    let shortest = ahead[goal as usize]?;
    let length = |&(tail, head): &Arc| Some(ahead[tail as usize]? + 1 + behind[head as usize]?);
    let mut candidates: Vec<_> = arcs.iter().copied().filter(|arc| arc.0 != arc.1 && length(arc).is_some()).collect();
    candidates.sort_unstable_by_key(|arc| (length(arc), *arc));
    candidates.dedup();

    let mut search = Search { next: Lists::group(count + 2, candidates.iter().copied()), start, goal, steps: 0 };
    let all = search.all(&candidates);
    let is_given = |arc: &Arc| all.as_ref().map_or_else(|_| length(arc) == Some(shortest), |all| all.contains(arc));
    let given = (0..arcs.len()).filter(|&index| is_given(&arcs[index])).collect();
    Some(Paths { arcs: given, extent: all.err().unwrap_or(Extent::All) })
}

fn distances(next: &Lists<u32>, from: u32) -> Vec<Option<u32>> {
    let (mut distances, mut queue) = (vec![None; next.len()], VecDeque::from([(from, 0)]));
    while let Some((vertex, distance)) = queue.pop_front() {
        if distances[vertex as usize].is_none() {
            distances[vertex as usize] = Some(distance);
            queue.extend(next.of(vertex).iter().map(|&other| (other, distance + 1)));
        }
    }
    distances
}

struct Search {
    next: Lists<u32>,
    start: u32,
    goal: u32,
    steps: usize,
}

impl Search {
    /// The candidates that lie on a path.
    fn all(&mut self, candidates: &[Arc]) -> Result<FxHashSet<Arc>, Extent> {
        let (mut arcs, mut vertices) = (FxHashSet::default(), FxHashSet::default());
        for &arc in candidates {
            if !arcs.contains(&arc)
                && let Some(path) = self.through(arc).map_err(|OutOfSteps| Extent::TooTangled)?
            {
                arcs.extend(path.windows(2).map(|pair| (pair[0], pair[1])));
                vertices.extend(path);
            }
            if vertices.len() > MOST_ON_PATHS {
                return Err(Extent::TooMany);
            }
        }
        Ok(arcs)
    }

    /// The vertices of a path that has this arc. It tries each beginning, and completes it by the shortest ways.
    fn through(&mut self, (tail, head): Arc) -> Result<Option<Vec<u32>>, OutOfSteps> {
        let (mut beginning, mut pending) = (Vec::new(), vec![(0, self.start)]);
        while let Some((length, last)) = pending.pop() {
            beginning.truncate(length);
            let Some(before) = self.way(last, tail, &[&beginning, &[head]])? else { continue };
            if let Some(after) = self.way(head, self.goal, &[&beginning, &before])? {
                return Ok(Some([beginning, before, after].concat()));
            }
            if !self.is_hopeless(&beginning, &before, head)? {
                beginning.push(last);
                let onward = self.next.of(last).iter().filter(|other| !beginning.contains(other));
                pending.extend(onward.map(|&other| (beginning.len(), other)));
            }
        }
        Ok(None)
    }

    /// Whether both halves need the same vertex, as they need the head of a loop. `before` is one first half.
    fn is_hopeless(&mut self, beginning: &[u32], before: &[u32], head: u32) -> Result<bool, OutOfSteps> {
        let ends = [before[0], before[before.len() - 1]];
        let Some(after) = self.way(head, self.goal, &[beginning, &ends])? else { return Ok(true) };
        for &shared in after.iter().filter(|vertex| before.contains(vertex)) {
            if self.way(ends[0], ends[1], &[beginning, &[head, shared]])?.is_none()
                && self.way(head, self.goal, &[beginning, &ends, &[shared]])?.is_none()
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The vertices of a shortest way that avoids some.
    fn way(&mut self, from: u32, to: u32, avoided: &[&[u32]]) -> Result<Option<Vec<u32>>, OutOfSteps> {
        const AVOIDED: Option<u32> = Some(u32::MAX);
        let mut came_from = vec![None; self.next.len()];
        avoided.iter().copied().flatten().for_each(|&vertex| came_from[vertex as usize] = AVOIDED);
        // Clearing memory is far quicker than following an arc.
        self.steps += 1 + came_from.len() / 16;
        let mut queue = VecDeque::from([(from, from)]);
        while let Some((vertex, before)) = queue.pop_front() {
            self.steps += 1;
            if self.steps > MOST_STEPS {
                return Err(OutOfSteps);
            }
            if came_from[vertex as usize].is_some() {
                continue;
            }
            came_from[vertex as usize] = Some(before);
            if vertex == to {
                let back = |&vertex: &u32| came_from[vertex as usize].filter(|_| vertex != from);
                let mut way: Vec<_> = std::iter::successors(Some(to), back).collect();
                way.reverse();
                return Ok(Some(way));
            }
            queue.extend(self.next.of(vertex).iter().map(|&other| (other, vertex)));
        }
        Ok(None)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::support::random::Random;

    /// Walks every path from the last node of `path` to node 1.
    fn walk(arcs: &[Arc], path: &mut Vec<u32>, found: &mut BTreeSet<Arc>) {
        let last = path[path.len() - 1];
        if last == 1 {
            return found.extend(path.windows(2).map(|pair| (pair[0], pair[1])));
        }
        for &(_, head) in arcs.iter().filter(|arc| arc.0 == last) {
            if !path.contains(&head) {
                path.push(head);
                walk(arcs, path, found);
                path.pop();
            }
        }
    }

    #[test]
    fn the_arcs_are_those_that_walking_every_path_finds() {
        let mut random = Random::new(19);
        for _ in 0..2000 {
            let arcs: Vec<Arc> = (0..20).map(|_| (random.below(9) as u32, random.below(9) as u32)).collect();
            let mut wanted = BTreeSet::new();
            walk(&arcs, &mut vec![0], &mut wanted);
            let found = between(9, &arcs, &[0], &[1]).map_or(Vec::new(), |paths| paths.arcs);
            assert_eq!(BTreeSet::from_iter(found.iter().map(|&index| arcs[index])), wanted, "{arcs:?}");
        }
    }

    #[test]
    fn a_loop_after_many_branches_is_left_out_without_trying_them_all() {
        let mut arcs: Vec<Arc> = (0..36).flat_map(|node| [(node, node + 1), (node, (node + 2).min(36))]).collect();
        let on_paths = arcs.len() + 1;
        arcs.extend([(36, 37), (36, 38), (38, 39), (39, 40), (40, 36)]);
        let paths = between(41, &arcs, &[0], &[37]).unwrap();
        assert_eq!((paths.extent, paths.arcs), (Extent::All, Vec::from_iter(0..on_paths)));
    }

    #[test]
    fn from_a_node_to_itself_lead_its_cycles() {
        assert_eq!(between(3, &[(0, 1), (1, 0), (1, 2)], &[0], &[0]).unwrap().arcs, [0, 1]);
    }
}
