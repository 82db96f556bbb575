//! Frames in rank assignment: each has a variable for its first level and one for its last.

use super::{flows, is_gate};
use crate::layout::lists::{NONE, numbered};
use crate::layout::net::{Net, Role};
use crate::layout::simplex::Arc;

/// What a level more in a frame costs, beside an edge of priority 1.
const HEIGHT_WEIGHT: i64 = 2;
/// The steps allowed for finding out which edges of frames can follow the flow.
const SEARCH_STEPS: usize = 40_000_000;

/// For each gate, the end of its frame where it stands.
pub(super) struct Gates {
    first_top: u32,
    variables: Vec<u32>,
    /// Gates whose edge could go neither before nor after the frame, with the other end.
    loose: Vec<(u32, u32)>,
}

/// Adds the arcs of the frames and of the edges that end at them. Returns the number of variables too.
pub(super) fn constrain(net: &Net, arcs: &mut Vec<Arc>) -> (usize, Gates) {
    let first_top = net.vertices.len() as u32;
    let count = net.vertices.len() + 2 * net.problem.frames.len();
    let mut gates = Gates { first_top, variables: Vec::new(), loose: Vec::new() };
    if net.problem.frames.is_empty() {
        return (count, gates);
    }
    let (top, bottom) = (|frame: u32| first_top + 2 * frame, |frame: u32| first_top + 2 * frame + 1);
    let mut hold = |frame: u32, first: u32, last: u32| {
        if frame != NONE {
            arcs.extend([Arc::at_least(top(frame), first, 0, 0), Arc::at_least(last, bottom(frame), 0, 0)]);
        }
    };
    for (node, vertex) in numbered(&net.vertices[..net.problem.nodes.len()]) {
        hold(vertex.frame, net.chains.leader(node), net.chains.leader(node));
    }
    let frames = 0..net.problem.frames.len() as u32;
    frames.clone().for_each(|frame| hold(net.parent(frame), top(frame), bottom(frame)));
    arcs.extend(frames.map(|frame| Arc::at_least(top(frame), bottom(frame), 0, HEIGHT_WEIGHT)));

    gates.variables = vec![NONE; net.vertices.len()];
    let variable = |vertex: u32, is_upper: bool| match net.vertices[vertex as usize] {
        gate if gate.role == (Role::Gate { inner: is_upper }) => top(gate.frame),
        gate if is_gate(net, vertex) => bottom(gate.frame),
        _ => net.chains.leader(vertex),
    };
    let mut reach = None;
    for (upper, lower, priority) in flows(net).filter(|&(upper, lower, _)| is_gate(net, upper) || is_gate(net, lower)) {
        let reach = reach.get_or_insert_with(|| Reach::new(count, arcs));
        let ways = [(upper, lower), (lower, upper)];
        let way = ways
            .into_iter()
            .find(|&(upper, lower)| reach.add_unless_cycle(variable(upper, true), variable(lower, false)));
        let (upper, lower) = way.unwrap_or((upper, lower));
        let (from, to) = (variable(upper, true), variable(lower, false));
        for (end, variable, other) in
            [(upper, from, lower), (lower, to, upper)].into_iter().filter(|end| is_gate(net, end.0))
        {
            gates.variables[end as usize] = variable;
            gates.loose.extend(way.is_none().then_some((end, other)));
        }
        arcs.extend(way.map(|_| Arc::at_least(from, to, 1, priority)));
    }
    (count, gates)
}

impl Gates {
    pub fn variable(&self, vertex: u32) -> Option<u32> {
        self.variables.get(vertex as usize).copied().filter(|&variable| variable != NONE)
    }

    /// Puts each gate on the first or last level that its frame really has; a loose one next to the other end.
    pub fn place(&self, net: &Net, levels: &mut [u32]) {
        if self.variables.is_empty() {
            return;
        }
        let is_outer = |vertex: u32| net.vertices[vertex as usize].role == Role::Gate { inner: false };
        let solid = numbered(levels).filter(|&(vertex, _)| !is_outer(vertex));
        let spans = net.frame_spans(solid.map(|(vertex, &level)| (vertex, level)));
        let span = |gate: u32| spans[net.vertices[gate as usize].frame as usize];
        for (gate, &variable) in numbered(&self.variables).filter(|&(_, &variable)| variable != NONE) {
            levels[gate as usize] =
                if (variable - self.first_top).is_multiple_of(2) { span(gate).0 } else { span(gate).1 };
        }
        for &(gate, other) in self.loose.iter().filter(|&&(gate, _)| is_outer(gate)) {
            // The two gates of an edge from a frame to itself share a level, so that the edge turns outside.
            let is_loop = is_outer(other) && net.vertices[other as usize].frame == net.vertices[gate as usize].frame;
            let (other, (first, last)) = (levels[other as usize], span(gate));
            let beside = if other < last { other + 1 } else { other.saturating_sub(1) };
            levels[gate as usize] = if is_loop { last } else { beside.clamp(first, last) };
        }
    }
}

/// An acyclic graph that grows.
struct Reach {
    leaving: Vec<Vec<u32>>,
    seen_in: Vec<u32>,
    search: u32,
    steps: usize,
}

impl Reach {
    fn new(count: usize, arcs: &[Arc]) -> Self {
        let mut leaving = vec![Vec::new(); count];
        arcs.iter().for_each(|arc| leaving[arc.from as usize].push(arc.to));
        Self { leaving, seen_in: vec![0; count], search: 0, steps: 0 }
    }

    fn add_unless_cycle(&mut self, from: u32, to: u32) -> bool {
        self.search += 1;
        let mut open = vec![to];
        while let Some(variable) = open.pop() {
            if variable == from || self.steps > SEARCH_STEPS {
                return false;
            }
            if std::mem::replace(&mut self.seen_in[variable as usize], self.search) != self.search {
                self.steps += self.leaving[variable as usize].len();
                open.extend(&self.leaving[variable as usize]);
            }
        }
        self.leaving[from as usize].push(to);
        true
    }
}
