//! Gives every text beside an edge or a node its place, once all edges are drawn. No edge moves for it.
//!
//! A label has one owner: it stands close to its own line, and every other line is clearly further away. It takes the
//! room that was kept for it if that holds, or else another place along its edge. Where no side is clear it sits in its
//! line, which then breaks for it.

mod lines;
mod spots;

use super::grid::{Grid, overlap};
use super::obstacles::{self, Obstacles};
use crate::layout::options::LabelRoom;
use crate::layout::turn::Turn;
use crate::layout::{EdgeSpec, Layout, Problem, Route};
use crate::support::geometry::{Point, Rect, Size, midpoint, path_length};
use lines::Distances;
pub(in crate::layout) use lines::Lines;
use spots::Search;
pub(in crate::layout) use spots::{LABEL_HALO, find_room, label_beside};

/// Between a label and its line.
pub(in crate::layout) const LABEL_GAP: f64 = 2.5;
/// Between a label and a node or another text.
pub(crate) const TEXT_GAP: f64 = 2.0;
/// Two labels that stand closer side by side read as one text.
const WORD_GAP: f64 = 6.0;
/// A label may stand this much nearer to its line than the gap, or further from it.
const PLAY: f64 = 1.5;
/// Every other line is this many times as far from a label as its own, and this much more.
const FOREIGN_FACTOR: f64 = 1.5;
const FOREIGN_SPARE: f64 = 4.0;
/// While lines may still move, a label keeps this much further from the others.
const CAUTION: f64 = 1.5;
/// How much further from its node than the least an end label is tried.
const END_DISTANCES: [f64; 8] = [0.0, 4.0, 9.0, 15.0, 22.0, 30.0, 42.0, 60.0];
/// An end label would rather stand this much further from its end than a pixel too near to another line, and this much
/// further than on one.
const DOUBT_PRICE: f64 = 3.0;
const CROSSING_PRICE: f64 = 40.0;

/// The label of an edge that `is_settled` stays where it is. That of any other holds its room, if it has one.
pub(in crate::layout) fn place(problem: &Problem, layout: &mut Layout, is_settled: impl Fn(usize) -> bool) {
    let is_bare = |edge: &EdgeSpec| edge.label.is_none() && edge.end_labels == [None; 2];
    if problem.edges.iter().all(is_bare) && problem.nodes.iter().all(|node| node.outer_label.is_none()) {
        return;
    }
    let mut placer = Placer::new(problem, layout);
    for (spec, node) in problem.nodes.iter().zip(&mut layout.nodes) {
        node.outer_label = spec.outer_label.map(|size| placer.beside_node(node.bounds, size));
    }
    for (edge, route) in layout.edges.iter_mut().enumerate() {
        let sizes = problem.edges[edge].end_labels;
        route.end_labels = [0, 1].map(|end| sizes[end].map(|size| placer.at_end(edge, route, end, size)));
    }
    for (edge, route) in layout.edges.iter_mut().enumerate() {
        if let Some(size) = problem.edges[edge].label.filter(|_| route.label.is_none() || !is_settled(edge)) {
            route.label = Some(placer.along_edge(edge, route, size));
        }
    }
}

/// For the labels of these edges, places that leave no doubt, where there are any. Their rooms only say where to look first.
pub(in crate::layout) fn clear_places(problem: &Problem, layout: &Layout, edges: &[usize]) -> Vec<Option<Rect>> {
    let mut placer = Placer::new(problem, layout);
    edges.iter().for_each(|&edge| placer.give_up_room(edge));
    // Short edges have the least choice.
    let mut sequence: Vec<usize> = (0..edges.len()).collect();
    sequence.sort_by_cached_key(|&index| path_length(&layout.edges[edges[index]].points) as u64);
    let mut places = vec![None; edges.len()];
    for (index, edge) in sequence.into_iter().map(|index| (index, edges[index])) {
        let search = problem.edges[edge].label.map(|size| Search::new(&problem.edges[edge], &layout.edges[edge], size));
        places[index] =
            search.and_then(|search| placer.clear_place(edge, &search, CAUTION)).map(|place| placer.take(place));
    }
    places
}

struct Placer<'a> {
    problem: &'a Problem,
    lines: Lines,
    /// Nodes, titles, the texts that have their places, and the rooms of the others.
    solids: Obstacles,
    /// For each edge, the number of its room among the solids.
    rooms: Vec<Option<usize>>,
    /// The texts that have their places.
    placed: Vec<Rect>,
    texts: Grid,
}

impl<'a> Placer<'a> {
    fn new(problem: &'a Problem, layout: &Layout) -> Self {
        let mut known = obstacles::solids(problem, layout).into_vec();
        for ((solid, spec), node) in known.iter_mut().zip(&problem.nodes).zip(&layout.nodes) {
            *solid = solid.map(|_| Rect::around(node.bounds.center(), spec.solid()));
        }
        known.extend(layout.edges.iter().map(|route| route.tally.map(|tally| tally.bounds)));
        let coming = problem.edges.iter().flat_map(|edge| edge.end_labels.into_iter().chain([edge.label])).flatten();
        let mut solids = Obstacles::of(known.into_iter().flatten().collect(), coming.clone(), Size::default());
        let mut keep = |room: Rect| {
            solids.add(room, 0.0);
            solids.count() - 1
        };
        let rooms = layout.edges.iter().map(|route| route.label.map(&mut keep)).collect();
        let lines = Lines::of(&problem.edges, &layout.edges, layout.frames.iter().map(|frame| frame.bounds));
        Self { problem, lines, solids, rooms, placed: Vec::new(), texts: Grid::new(coming, Size::default()) }
    }

    fn take(&mut self, bounds: Rect) -> Rect {
        self.solids.add(bounds, 0.0);
        self.texts.insert(self.placed.len(), bounds);
        self.placed.push(bounds);
        bounds
    }

    fn is_free(&self, bounds: Rect) -> bool {
        self.solids.is_free(bounds.grown(TEXT_GAP))
    }

    /// First where the edges of a layered drawing do not come: across the flow.
    fn beside_node(&mut self, node: Rect, size: Size) -> Rect {
        let (ring, center) = (node.grown(TEXT_GAP), node.center());
        let xs = [ring.x - size.width, center.x - size.width / 2.0, ring.right()];
        let ys = [ring.y - size.height, node.y.min(center.y - size.height / 2.0), ring.bottom()];
        let mut sides = [(0, 1), (2, 1), (1, 0), (1, 2)];
        if Turn::new(self.problem.options.orientation).sideways {
            sides.rotate_left(2);
        }
        let places = sides.into_iter().chain([(0, 0), (2, 0), (0, 2), (2, 2)]);
        let free =
            places.map(|(x, y)| Rect::new(xs[x], ys[y], size.width, size.height)).filter(|&place| self.is_free(place));
        let found = free.min_by_key(|&place| !self.lines.miss(place.grown(1.0)));
        self.take(found.unwrap_or_else(|| spots::nearest_free(&self.solids, center, size, TEXT_GAP)))
    }

    /// Close to the source (`end` 0) or the target (1), and on the side where no other line is.
    fn at_end(&mut self, edge: usize, route: &Route, end: usize, size: Size) -> Rect {
        let (spec, mut path) = (&self.problem.edges[edge], route.points.clone());
        if end == 1 {
            path.reverse();
        }
        // An arrowhead is about two thirds as wide as it is long.
        let gap = TEXT_GAP + (spec.thickness / 2.0).max(spec.heads[end] / 3.0);
        let (_, across) = spots::walk(&path, 0.0);
        let least = (across.y.abs() * size.width + across.x.abs() * size.height) / 2.0 + TEXT_GAP + 0.5;
        let places = END_DISTANCES
            .into_iter()
            .flat_map(|far| spots::beside(&path, least + far, Point::new(1.0, -1.0), size, gap));
        let price = |place: &Rect| {
            let near = self.lines.distances(*place, edge);
            let crossing = if near.own.min(near.foreign).min(near.frame) < 1.0 { CROSSING_PRICE } else { 0.0 };
            (place.center().distance(path[0]) + DOUBT_PRICE * doubt(near) + crossing).round() as u64
        };
        let found = places.map(|spot| spot.bounds).filter(|&place| self.is_free(place)).min_by_key(price);
        self.take(found.unwrap_or_else(|| spots::nearest_free(&self.solids, path[0], size, TEXT_GAP)))
    }

    fn give_up_room(&mut self, edge: usize) {
        self.rooms[edge].take().into_iter().for_each(|room| self.solids.remove(room));
    }

    fn along_edge(&mut self, edge: usize, route: &Route, size: Size) -> Rect {
        if self.problem.options.label_room == LabelRoom::None {
            return Rect::around(midpoint(&route.points), size);
        }
        self.give_up_room(edge);
        let search = Search::new(&self.problem.edges[edge], route, size);
        // In a crowd: the place that leaves least doubt, and at least on no other line.
        let least_doubtful = || {
            let free = search.beside().chain(search.inline()).filter(|&place| self.is_free(place));
            route.label.into_iter().chain(free).min_by_key(|&place| {
                let near = self.lines.distances(place, edge);
                (doubt(near) + if near.foreign.min(near.frame) < 1.0 { CROSSING_PRICE } else { 0.0 }).round() as u64
            })
        };
        let found = self.clear_place(edge, &search, 0.0).or_else(least_doubtful);
        self.take(found.unwrap_or_else(|| spots::nearest_free(&self.solids, midpoint(&route.points), size, TEXT_GAP)))
    }

    /// Beside the line, or else in it. Other lines keep `spare` further off than they must.
    fn clear_place(&self, edge: usize, search: &Search, spare: f64) -> Option<Rect> {
        let is_clear = |place: &Rect, own: f64| {
            let is_word = |text: usize| overlap(widened(*place), self.placed[text]);
            self.is_free(*place) && !self.texts.near(widened(*place)).any(is_word) && {
                let near = self.lines.distances(*place, edge);
                doubt(Distances { foreign: near.foreign - spare, ..near }) == 0.0
                    && near.frame >= 1.0
                    && (near.own - own).abs() <= PLAY
            }
        };
        search
            .beside()
            .find(|place| is_clear(place, search.gap))
            .or_else(|| search.inline().find(|place| is_clear(place, 0.0)))
    }
}

/// By how much another line is too near for the label to be read as its own line's alone.
fn doubt(near: Distances) -> f64 {
    (FOREIGN_FACTOR * near.own + FOREIGN_SPARE - near.foreign).max(0.0)
}

fn widened(bounds: Rect) -> Rect {
    Rect::new(bounds.x - WORD_GAP, bounds.y, bounds.width + 2.0 * WORD_GAP, bounds.height)
}
