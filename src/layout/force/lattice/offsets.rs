//! Spreads the runs that share a line: over ports on the lines of nodes, over tracks in the channels.

use super::bands::Lattice;
use super::ids::{Axis, Exit, Line, NodeId, PathId};
use super::paths::Path;
use crate::layout::Problem;
use crate::layout::options::{Join, LabelRoom};
use crate::layout::route::tracks::{self, Way};
use crate::support::index::{Id, IdVec};

/// Between a node and the first track, which leaves room for an arrowhead.
const CHANNEL_MARGIN: f64 = 16.0;
/// Ports lie within this share of their side from its middle.
const PORT_REACH: f64 = 0.4;
/// Tracks read as apart at this distance, unless the file asks for more.
const WIDEST_TRACK_GAP: f64 = 8.0;
/// Arrowheads of the usual size pile up if their ports are nearer than this, so like edges share one then.
const HEAD_PITCH: f64 = 7.0;
/// The ports of two nodes that face each other are this far apart even where the nodes have no extent.
const LEAST_PORT_GAP: f64 = 0.7;

pub(super) fn assign(problem: &Problem, lattice: &mut Lattice, paths: &mut IdVec<PathId, Path>) {
    assign_ports(problem, lattice, paths);
    assign_tracks(problem, lattice, paths);
    if problem.options.label_room == LabelRoom::None {
        return;
    }
    // A label finds its room beside the first run, in a channel that is wide enough for it.
    for (edge, path) in problem.edges.iter().zip(&*paths) {
        let (Some(label), run) = (edge.label, path.runs[0]) else { continue };
        let channel = &mut lattice.bands[run.axis][run.from.next(run.rises())];
        let sides = if run.from.way_to(run.to).abs() == 1 { 2.0 } else { 1.0 };
        channel.width = channel.width.max(sides * (run.axis.of(label) + 8.0) + CHANNEL_MARGIN);
    }
}

/// A run that leaves a node.
struct Port {
    /// The axis, the line, and the lowest channel of the free stretch of that line.
    stretch: (Axis, Line, Line),
    /// Where the run turns at its other end: -1, 0 for not at all, or 1.
    turn: i64,
    rising: bool,
    /// The line at which it turns.
    end: Line,
    /// Of the runs that turn at one line, the one that goes further lies outside.
    onward: i64,
    /// How far from the middle the port may lie.
    room: f64,
    path: PathId,
    /// Its number in that path.
    run: usize,
    /// Runs with the same kin may share their port.
    kin: Option<Kin>,
}

#[derive(Clone, Copy, PartialEq)]
struct Kin {
    node: NodeId,
    category: u32,
    turn: i64,
}

fn assign_ports(problem: &Problem, lattice: &Lattice, paths: &mut IdVec<PathId, Path>) {
    let mut ports = Vec::new();
    for (edge, path) in paths.entries() {
        let last = path.runs.len() - 1;
        for (is_target, Exit { node, axis, rising }) in path.sides().into_iter().enumerate().take(path.runs.len()) {
            let run = path.runs[is_target * last];
            let next = path.runs.get(if is_target == 1 { last - 1 } else { 1 });
            let way = next.map_or(0, |next| next.from.way_to(next.to) * [1, -1][is_target]);
            let room = |node: NodeId| PORT_REACH * axis.other().of(problem.nodes[node.index()].size);
            let start = if rising { lattice.cells[node][axis].next(true) } else { lattice.reach(node, axis, false) };
            let (spec, joining) = (&problem.edges[edge.index()], problem.options.joining);
            let is_plain = spec.visible
                && spec.source != spec.target
                && spec.label.is_none()
                && spec.end_labels[is_target].is_none();
            // Only at the target, where the heads would pile up.
            let may_join = is_target == 1 && is_plain && joining.at_target != Join::Never;
            ports.push(Port {
                stretch: (axis, run.line, start),
                turn: way.signum(),
                rising,
                end: if is_target == 1 { run.from } else { run.to },
                onward: way,
                room: if last == 0 { room(path.ends[0]).min(room(path.ends[1])) } else { room(node) },
                path: edge,
                run: is_target * last,
                kin: may_join.then_some(Kin { node, category: spec.category, turn: way.signum() }),
            });
        }
    }
    // Runs that turn sooner lie further out, so that those of one node do not cross.
    let depth = |port: &Port| port.end.index() as i64 * if port.rising { -port.turn } else { port.turn };
    ports.sort_by_key(|port| (port.stretch, port.turn, port.rising && port.turn != 0, depth(port), port.onward));
    for stretch in ports.chunk_by(|a, b| a.stretch == b.stretch) {
        let [falling, rising] = [false, true].map(|rising| stretch.iter().filter(move |port| port.rising == rising));
        let meet = stretch.iter().any(|port| port.turn == 0)
            || rising.clone().map(|port| port.end).max() >= falling.clone().map(|port| port.end).min();
        let groups = if meet { [stretch.iter().collect(), Vec::new()] } else { [falling.collect(), rising.collect()] };
        groups.iter().for_each(|group: &Vec<&Port>| spread_ports(group, problem.options.edge_gap, paths));
    }
}

fn spread_ports(ports: &[&Port], widest_gap: f64, paths: &mut IdVec<PathId, Path>) {
    let room = ports.iter().map(|port| port.room).fold(f64::INFINITY, f64::min);
    let is_crowded = 2.0 * room < HEAD_PITCH * ports.len() as f64;
    let is_joined = |pair: &[&Port]| is_crowded && pair[0].kin.is_some() && pair[0].kin == pair[1].kin;
    let distinct = ports.len() - ports.windows(2).filter(|pair| is_joined(pair)).count();
    let gap = widest_gap.min(2.0 * room / distinct as f64);
    let step = |pair: &[&Port]| {
        let same_node = pair[0].turn == pair[1].turn && (pair[0].rising == pair[1].rising || pair[0].turn == 0);
        if is_joined(pair) {
            0.0
        } else if same_node {
            gap
        } else {
            gap.max(LEAST_PORT_GAP)
        }
    };
    let mut offset = -ports.windows(2).map(step).sum::<f64>() / 2.0;
    for (index, port) in ports.iter().enumerate() {
        paths[port.path].runs[port.run].offset = offset;
        offset += ports.get(index..index + 2).map_or(0.0, step);
    }
}

/// A run of a path that lies in a channel.
struct Stretch {
    /// The axis that it runs along, and its line.
    channel: (Axis, Line),
    /// The lowest and the highest line that it reaches.
    span: [Line; 2],
    edge: PathId,
    run: usize,
}

fn assign_tracks(problem: &Problem, lattice: &mut Lattice, paths: &mut IdVec<PathId, Path>) {
    let mut stretches = Vec::new();
    for (edge, path) in paths.entries() {
        for (index, run) in path.runs.iter().enumerate().take(path.runs.len() - 1).skip(1) {
            let span = [run.from.min(run.to), run.from.max(run.to)];
            stretches.push(Stretch { channel: (run.axis, run.line), span, edge, run: index });
        }
    }
    stretches.sort_by_key(|stretch| (stretch.channel, stretch.span[0]));
    let gap = problem.options.edge_gap.min(WIDEST_TRACK_GAP).max(problem.options.edge_gap * 0.8);
    let mut rest = &stretches[..];
    while let Some(first) = rest.first() {
        // The runs up to the first line that none of them passes are a group of their own.
        let mut furthest = first.span[1];
        let overlaps = |stretch: &&Stretch| {
            let overlaps = stretch.channel == first.channel && stretch.span[0] <= furthest;
            furthest = furthest.max(stretch.span[1]);
            overlaps
        };
        let group;
        (group, rest) = rest.split_at(rest.iter().take_while(overlaps).count());
        let runs: Vec<_> = group.iter().map(|stretch| as_run(&paths[stretch.edge], stretch.run)).collect();
        // The ports and the other channels keep the lines out of this one apart.
        let tracks = tracks::assign(&runs, 0.0);
        let middle = f64::from(tracks.count - 1) / 2.0;
        for (stretch, way) in group.iter().zip(tracks.ways) {
            let (Way::Track(track) | Way::Split { upper: track, .. }) = way;
            paths[stretch.edge].runs[stretch.run].offset = (f64::from(track) - middle) * gap;
        }
        let (axis, line) = first.channel;
        let band = &mut lattice.bands[axis.other()][line];
        band.width = band.width.max(2.0 * (middle * gap + CHANNEL_MARGIN));
    }
}

/// A run as the track assigner sees it. The lines have no places yet, so they count as standing far apart.
fn as_run(path: &Path, index: usize) -> tracks::Run {
    /// More than any node is wide.
    const LINE_PITCH: f64 = 2e7;
    let (mut above, mut below) = (Vec::new(), Vec::new());
    for (other, leads_up) in [(index - 1, path.runs[index - 1].rises()), (index + 1, !path.runs[index + 1].rises())] {
        // A run in another channel may yet get any track there.
        let is_port = other == 0 || other == path.runs.len() - 1;
        let x = path.runs[other].line.index() as f64 * LINE_PITCH + if is_port { path.runs[other].offset } else { 0.0 };
        if leads_up { above.push(x) } else { below.push(x) }
    }
    tracks::Run::new(above, below)
}
