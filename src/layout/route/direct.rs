//! Straight edges that bend only to pass an obstacle or to reach their label.

use std::collections::BTreeMap;

use super::apart::{Head, part_overlaid, spread_heads};
use super::frames::Member;
use super::grid::NOISE;
use super::labels::{self, LABEL_HALO, Lines};
use super::line::{self, Line};
use super::obstacles::{self, Obstacles};
use super::outline::Outline;
use super::parallel::{self, ParallelIndex};
use super::{corners, curves, enclosure};
use crate::layout::options::LabelRoom;
use crate::layout::{EdgeSpec, Layout, Method, Problem, Route};
use crate::model::settings::{EdgeStyle, End, Side};
use crate::support::geometry::{Point, Rect, Size, path_length};
use crate::support::index::IdVec;

/// For each member, the room that its loops take to one side.
pub(in crate::layout) struct Loops {
    reaches: IdVec<Member, f64>,
    /// With their labels, and over and under the member too if a loop names a port.
    pub wings: IdVec<Member, Size>,
    indices: Vec<ParallelIndex>,
}

impl Loops {
    pub fn new(problem: &Problem) -> Self {
        let indices = parallel::indices(&problem.edges);
        let mut reaches = IdVec::<Member, _>::filled(0.0f64, Member::count(problem));
        let mut wings = reaches.map(|_| Size::default());
        for (edge, parallel) in problem.edges.iter().zip(&indices).filter(|(edge, _)| edge.source == edge.target) {
            let (member, reach) =
                (Member::of(edge.source, problem), ParallelIndex { index: parallel.count - 1, ..*parallel }.reach());
            reaches[member] = reaches[member].max(reach);
            let width = reach + edge.label.map_or(0.0, |label| label.width + 2.0 * LABEL_HALO + 1.0);
            wings[member] = parallel::larger(
                wings[member],
                Size::new(width, if edge.ports == [None; 2] { 0.0 } else { reach + 1.0 }),
            );
        }
        Self { reaches, wings, indices }
    }
}

/// The edges of a layout with their labels placed, before they go round anything.
pub(in crate::layout) struct Draft<'a> {
    router: Router<'a>,
    plans: Vec<Plan>,
    /// How many labels found no room beside their line.
    pub displaced: usize,
}

impl<'a> Draft<'a> {
    /// Edges keep clear of all that has a `halo` of its own round it.
    pub fn new(problem: &'a Problem, layout: Layout, loops: &'a Loops, halo: f64) -> Self {
        let mut router = Router::new(problem, layout, loops, halo);
        let mut plans: Vec<Plan> =
            problem.edges.iter().zip(&loops.indices).map(|(edge, &parallel)| router.plan(edge, parallel)).collect();
        let is_labelled =
            problem.options.label_room != LabelRoom::None && problem.edges.iter().any(|edge| edge.label.is_some());
        let displaced = if is_labelled { router.place_labels(&mut plans) } else { 0 };
        Self { router, plans, displaced }
    }

    /// How many edges cannot be straight.
    pub fn blocked(&self) -> usize {
        let is_blocked = |plan: &&Plan| match &plan.way {
            Way::Line(line) => !self.router.is_clear(line.from, line.to, [line.from, line.to]),
            Way::Loop(_) => false,
        };
        self.plans.iter().filter(is_blocked).count()
    }

    pub fn finish(self) -> Layout {
        let Self { mut router, plans, .. } = self;
        let problem = router.problem;
        let too_long = router.solids.unaffordable_length(plans.iter().map(Plan::length).collect());
        let mut routes: Vec<Route> =
            problem.edges.iter().zip(plans).map(|(edge, plan)| router.route(edge, plan, too_long)).collect();
        router.part_heads(&mut routes);
        router.layout.edges = routes;
        if router.layout.method != Method::Fixed && enclosure::is_enclosed(problem) {
            labels::place(problem, &mut router.layout, |_| true);
            enclosure::widen(problem, &mut router.layout);
        }
        let mut routes = std::mem::take(&mut router.layout.edges);
        part_overlaid(&mut routes);
        for (edge, route) in problem.edges.iter().zip(&mut routes) {
            if problem.options.edge_style == EdgeStyle::Spline && route.points.len() > 2 {
                let tips = [route.points[0], route.points[route.points.len() - 1]];
                let is_clear = |cut| curves::flatten(cut).windows(2).all(|leg| router.is_clear(leg[0], leg[1], tips));
                let widest = curves::widest_radius(problem.options.sharpness);
                let radius = |corner, legs| curves::largest_radius(corner, legs, widest, is_clear);
                *route = Route::curved(curves::round_corners(&route.points, edge.heads, radius), route.label);
            }
        }
        Layout { edges: routes, ..router.layout }
    }
}

/// What is known of an edge before it meets obstacles.
struct Plan {
    way: Way,
    parallel: ParallelIndex,
    label: Option<Rect>,
}

impl Plan {
    /// Of the stretch that may need detours.
    fn length(&self) -> f64 {
        if let Way::Line(line) = &self.way { path_length(&line.points()) } else { 0.0 }
    }
}

enum Way {
    Loop(Vec<Point>),
    Line(Line),
}

struct Router<'a> {
    problem: &'a Problem,
    layout: Layout,
    halo: f64,
    loops: &'a Loops,
    loop_sides: IdVec<Member, Side>,
    /// The nodes with their loops, titles and labels.
    solids: Obstacles,
    frames: Obstacles,
}

impl<'a> Router<'a> {
    fn new(problem: &'a Problem, layout: Layout, loops: &'a Loops, halo: f64) -> Self {
        let reaches = &loops.reaches;
        let (span, loop_sides) = (layout.extent().size(), quiet_sides(problem, &layout));
        let with_halo = |(member, bounds): (Member, &Option<Rect>)| {
            let reach = if loop_sides[member] == Side::Right { reaches[member] } else { -reaches[member] };
            let is_node = member.as_frame(problem).is_none();
            bounds.map(|bounds| {
                if is_node {
                    (
                        bounds
                            .union(bounds.shifted(Point::new(reach, 0.0)))
                            .union(bounds.grown(loops.wings[member].height)),
                        halo,
                    )
                } else {
                    (bounds, LABEL_HALO)
                }
            })
        };
        let known: Vec<_> = obstacles::solids(problem, &layout).entries().filter_map(with_halo).collect();
        let sizes = known.iter().map(|&(bounds, halo)| bounds.grown(halo).size());
        let mut solids = Obstacles::new(sizes.chain(problem.edges.iter().filter_map(|edge| edge.label)), span);
        known.into_iter().for_each(|(bounds, halo)| solids.add(bounds, halo));
        let mut frames = Obstacles::new(layout.frames.iter().map(|frame| frame.bounds.size()), span);
        layout.frames.iter().for_each(|frame| frames.add(frame.bounds, halo));
        Self { problem, layout, halo, loops, loop_sides, solids, frames }
    }

    fn outlines(&self, edge: &EdgeSpec) -> [Outline; 2] {
        Outline::at_ends(edge, self.problem, &self.layout)
    }

    fn plan(&self, edge: &EdgeSpec, parallel: ParallelIndex) -> Plan {
        let (ends, source) = (self.outlines(edge), Member::of(edge.source, self.problem));
        // The whole arrowhead lies on the stub of a port, if that still ends in the open.
        let line = |head_share: f64| {
            let stub_length = |(index, end): (usize, End)| {
                let member = Member::of(end, self.problem);
                self.loops.reaches[member].max(self.loops.wings[member].height)
                    + self.halo
                    + head_share * edge.heads[index]
            };
            Line::new(edge, parallel, ends, [(0, edge.source), (1, edge.target)].map(stub_length))
        };
        let is_open =
            |line: &Line| line.stubs.iter().flatten().all(|&stub| self.solids.is_free(Rect::between(stub, stub)));
        let way = match edge.source == edge.target {
            true => Way::Loop(ends[0].self_loop(edge, parallel, self.loop_sides[source])),
            false => Way::Line(Some(line(1.0)).filter(is_open).unwrap_or_else(|| line(0.0))),
        };
        Plan { way, parallel, label: None }
    }

    /// Whether a leg meets nothing solid, but for what its edge's `tips` lie in.
    fn is_clear(&self, from: Point, to: Point, tips: [Point; 2]) -> bool {
        self.solids.is_clear(from, to, |_, solid| !tips.iter().any(|&tip| holds(solid, tip)))
    }

    /// Moves the tips of heads that lie on each other, unless their lines would then meet something.
    fn part_heads(&self, routes: &mut [Route]) {
        let mut heads_at: BTreeMap<End, Vec<(usize, [usize; 2], f64)>> = BTreeMap::new();
        for (index, edge) in self.problem.edges.iter().enumerate().filter(|(_, edge)| edge.source != edge.target) {
            let last = routes[index].points.len() - 1;
            for (end, (node, leg)) in [(edge.source, [1, 0]), (edge.target, [last - 1, last])].into_iter().enumerate() {
                if matches!(node, End::Node(_)) && edge.heads[end] > 0.0 && edge.ports[end].is_none() {
                    heads_at.entry(node).or_default().push((index, leg, edge.heads[end]));
                }
            }
        }
        for (node, places) in heads_at.into_iter().filter(|(_, places)| places.len() > 1) {
            let head = |&(edge, [from, tip], length): &(usize, [usize; 2], f64)| Head {
                from: routes[edge].points[from],
                tip: routes[edge].points[tip],
                length,
            };
            let heads: Vec<Head> = places.iter().map(head).collect();
            let tips = spread_heads(Outline::of(node, self.problem, &self.layout), &heads);
            for ((&(edge, [_, last], _), head), tip) in places.iter().zip(&heads).zip(tips) {
                if tip != head.tip && self.is_clear(head.from, tip, [head.from, tip]) {
                    routes[edge].points[last] = tip;
                }
            }
        }
    }

    /// Makes each label an obstacle, and leads its edge past it. Returns how many found no room beside their line.
    fn place_labels(&mut self, plans: &mut [Plan]) -> usize {
        let (problem, mut displaced) = (self.problem, 0);
        let legs: Vec<_> = problem.edges.iter().zip(&*plans).map(|(edge, plan)| self.leg(edge, plan)).collect();
        let lines = Lines::new(legs.iter().copied().zip(0..), self.layout.frames.iter().map(|frame| frame.bounds));
        for ((edge, plan), leg) in problem.edges.iter().zip(plans).zip(legs) {
            let Some(size) = edge.label else { continue };
            let outwards = if let Way::Line(line) = &plan.way { line.outwards } else { Point::default() };
            let spot = labels::find_room(&lines, &self.solids, leg, outwards, size);
            self.solids.add(spot.bounds, LABEL_HALO);
            plan.label = Some(spot.bounds);
            if let Way::Line(line) = &mut plan.way {
                line.bow = Some(nearest_point(spot.bounds.grown(LABEL_HALO), leg, spot.foot));
                displaced += usize::from(spot.foot.is_none());
            }
        }
        displaced
    }

    /// The visible stretch that a label should stand beside.
    fn leg(&self, edge: &EdgeSpec, plan: &Plan) -> [Point; 2] {
        let (ends, source) = (self.outlines(edge), Member::of(edge.source, self.problem));
        match &plan.way {
            Way::Loop(_) => {
                let halo = if let End::Node(_) = edge.source { self.halo } else { 0.0 };
                let x = ends[0].beside(self.loop_sides[source], self.loops.reaches[source] + halo);
                // The labels of several loops are stacked.
                let pitch = plan.parallel.label.height + 2.0 * LABEL_HALO + 1.0;
                let y = ends[0].bounds.center().y + plan.parallel.offset() * pitch;
                [Point::new(x, y - pitch), Point::new(x, y + pitch)]
            }
            Way::Line(line) => {
                let mut leg = [line.from, line.to];
                line::clip(&mut leg, edge, ends);
                leg = [0, 1].map(|end| line.stubs[end].unwrap_or(leg[end]));
                let middle = leg[0].towards(leg[1], 0.5);
                let aside = line.bow.map_or(Point::default(), |bow| Point::new(bow.x - middle.x, bow.y - middle.y));
                leg.map(|point| point.shifted(aside))
            }
        }
    }

    /// An edge that is `too_long` passes under what is in its way.
    fn route(&mut self, edge: &EdgeSpec, plan: Plan, too_long: f64) -> Route {
        let is_direct = plan.length() >= too_long;
        let points = match plan.way {
            Way::Loop(points) => points,
            Way::Line(line) if is_direct => line.clipped(edge, self.outlines(edge)),
            Way::Line(line) => self.path(edge, &line),
        };
        Route::along(points, plan.label)
    }

    /// Goes round foreign frames first, and then from stop to stop round everything solid.
    fn path(&mut self, edge: &EdgeSpec, line: &Line) -> Vec<Point> {
        let is_open = |solids: &Obstacles, stop: Point| solids.is_free(Rect::between(stop, stop));
        let mut stops = vec![line.from];
        for stop in [line.stubs[0], line.bow, line.stubs[1]].into_iter().flatten() {
            stops.extend(is_open(&self.solids, stop).then_some(stop));
        }
        stops.push(line.to);
        if !self.layout.frames.is_empty() {
            stops = self.round_frames(edge, &stops);
        }
        let mut points = vec![line.from];
        for (index, leg) in stops.windows(2).enumerate() {
            let (first, last) = (index == 0, index + 2 == stops.len());
            let counts = |_, solid: Rect| !(first && holds(solid, line.from) || last && holds(solid, line.to));
            points.extend(self.solids.bends(leg[0], leg[1], counts));
            points.push(leg[1]);
        }
        line::clip(&mut points, edge, self.outlines(edge));
        points.dedup_by(|a, b| a.distance(*b) < 1e-6);
        points.resize(points.len().max(2), points[0]);
        corners::without_straight(points)
    }

    fn round_frames(&mut self, edge: &EdgeSpec, stops: &[Point]) -> Vec<Point> {
        let (problem, layout, halo) = (self.problem, &self.layout, self.halo);
        let mut all = vec![stops[0]];
        for leg in stops.windows(2) {
            // Only the outermost of the frames that hold neither end of the leg count.
            let is_foreign = |frame: usize| {
                let bounds = layout.frames[frame].bounds.grown(halo);
                !bounds.contains(leg[0]) && !bounds.contains(leg[1])
            };
            let counts = |frame: usize, _| {
                is_foreign(frame) && !problem.frames[frame].parent.is_some_and(|parent| is_foreign(parent as usize))
            };
            let bends = if edge.visible { self.frames.bends(leg[0], leg[1], counts) } else { Vec::new() };
            all.extend(bends.into_iter().filter(|&bend| self.solids.is_free(Rect::between(bend, bend))));
            all.push(leg[1]);
        }
        all
    }
}

/// Whether an edge that starts or ends at the point does so in this solid.
fn holds(solid: Rect, tip: Point) -> bool {
    solid.grown(NOISE).contains(tip)
}

/// For each member, the side that fewer of its edges leave by.
fn quiet_sides(problem: &Problem, layout: &Layout) -> IdVec<Member, Side> {
    let mut flattest = IdVec::<Member, _>::filled([0.0f64; 2], Member::count(problem));
    for edge in &problem.edges {
        for (here, there) in [(edge.source, edge.target), (edge.target, edge.source)] {
            let [from, to] = [here, there].map(|end| Outline::of(end, problem, layout).bounds.center());
            let side = &mut flattest[Member::of(here, problem)][usize::from(to.x > from.x)];
            *side = side.max((to.x - from.x).abs() / from.distance(to).max(1.0));
        }
    }
    flattest.iter().map(|[left, right]| if left < right { Side::Left } else { Side::Right }).collect()
}

/// Where an edge passes its label: on its line if the label is beside that, else at the corner nearest to the line.
fn nearest_point(halo: Rect, [from, to]: [Point; 2], foot: Option<Point>) -> Point {
    let middle = from.towards(to, 0.5);
    let nearer = |value: f64, low: f64, high: f64| if value - low < high - value { low } else { high };
    foot.unwrap_or(Point::new(nearer(middle.x, halo.x, halo.right()), nearer(middle.y, halo.y, halo.bottom())))
}
