//! Places nodes and frames. A first simulation of everything gives each member its direction; then each frame is
//! settled alone, innermost first, and is one rectangle to its parent. So no frame can hold a stranger.

use super::earlier;
use super::scatter::{Flock, Link};
use crate::layout::compose::spread::spread;
use crate::layout::options::{LabelRoom, Options};
use crate::layout::route::frames::{Member, frame_around, halo};
use crate::layout::route::grid::Raster;
use crate::layout::{Layout, PlacedFrame, PlacedNode, Problem};
use crate::model::settings::EdgeKind;
use crate::support::geometry::{Point, Rect, Size};
use crate::support::index::{IdVec, ids};
use crate::support::random::Random;

/// The length of an edge between a frame and its own member, beyond the frame's padding.
const INNER_EDGE: f64 = 16.0;
/// A frame holds its members as firmly as an edge of this priority would.
const TIE_PRIORITY: f64 = 2.0;

/// A layout without edges, of a connected problem. Besides its halo, each member keeps its `wings` free on either side.
/// All distances that the forces find are multiplied by `zoom`.
pub(super) fn place(problem: &Problem, wings: &IdVec<Member, Size>, zoom: f64) -> Layout {
    let options = &problem.options;
    let gap = options.node_gap.max(2.0 * halo(options));
    let titles = problem.frames.iter().map(|frame| frame.title.unwrap_or_default());
    let bare = problem.nodes.iter().map(|node| node.room()).chain(titles);
    let sizes: IdVec<Member, Size> = bare
        .zip(wings)
        .map(|(size, wing)| Size::new(size.width + 2.0 * wing.width, size.height + 2.0 * wing.height))
        .collect();
    let links = links(problem);
    let mut placer = Placer {
        options,
        random: Random::new(options.seed),
        centers: IdVec::filled(Point::default(), sizes.len()),
        local: IdVec::filled(0, sizes.len()),
        sizes,
        gap,
        zoom,
        start: Start::Nothing,
    };
    if let Some(centers) = earlier::centers(problem, &links, &mut placer.random) {
        (placer.centers, placer.start) = (centers, Start::Earlier);
    } else if !problem.frames.is_empty() {
        placer.simulate_all(problem, &links);
    }

    let mut families = families(problem, &links);
    let top = families.pop().unwrap_or_default();
    let mut frames = vec![PlacedFrame::default(); problem.frames.len()];
    for (index, family) in families.into_iter().enumerate().rev() {
        let own = Member::of_frame(index, problem);
        placer.settle(&family, true);
        let content = placer.extent(&family.members).map(|content| content.grown(family.padding));
        let frame = frame_around(&problem.frames[index], content);
        let (origin, size) = placer.center_on(&family.members, frame.bounds);
        let back = Point::new(-origin.x, -origin.y);
        frames[index] = PlacedFrame { bounds: frame.bounds.shifted(back), title: frame.title.map(|t| t.shifted(back)) };
        placer.sizes[own] = Size::new(size.width + 2.0 * wings[own].width, size.height);
    }
    placer.settle(&top, false);

    // So far, each centre is relative to that of its frame.
    let mut centers = placer.centers;
    let frame_ids = || ids::<Member>(Member::count(problem)).skip(problem.nodes.len());
    for member in frame_ids().chain(ids(problem.nodes.len())) {
        centers[member] =
            centers[member].shifted(member.parent(problem).map_or(Point::default(), |frame| centers[frame]));
    }
    for (frame, center) in frames.iter_mut().zip(frame_ids().map(|frame| centers[frame])) {
        *frame = PlacedFrame { bounds: frame.bounds.shifted(center), title: frame.title.map(|t| t.shifted(center)) };
    }
    let placed = problem.nodes.iter().zip(&centers);
    let nodes = placed.map(|(node, &center)| PlacedNode::new(Rect::around(center, node.size), None));
    Layout { nodes: nodes.collect(), frames, ..Layout::default() }
}

/// Members that are placed together, and the links among them.
#[derive(Default)]
struct Family {
    members: Vec<Member>,
    links: Vec<Link<Member>>,
    /// More room inside the frame, for the edges and labels that end at its outline.
    padding: f64,
}

fn links(problem: &Problem) -> Vec<Link<Member>> {
    let edges = problem.edges.iter().filter(|edge| edge.source != edge.target);
    let links = edges.map(|edge| {
        let ends = if edge.kind == EdgeKind::Back { [edge.target, edge.source] } else { [edge.source, edge.target] };
        let label = edge.label.filter(|_| problem.options.label_room != LabelRoom::None).unwrap_or_default();
        Link { ends: ends.map(|end| Member::of(end, problem)), priority: f64::from(edge.priority), label }
    });
    merged(links.collect())
}

fn merged(mut links: Vec<Link<Member>>) -> Vec<Link<Member>> {
    links.sort_by_key(|link| link.ends);
    links.dedup_by(|link, kept| {
        if link.ends == kept.ends {
            kept.priority = kept.priority.max(link.priority);
            kept.label = Size::new(kept.label.width.max(link.label.width), kept.label.height + link.label.height);
        }
        link.ends == kept.ends
    });
    links
}

/// One family for each frame, and a last one for the members outside all frames.
fn families(problem: &Problem, links: &[Link<Member>]) -> Vec<Family> {
    let top = problem.frames.len();
    let home = |member: Member| member.parent(problem).and_then(|frame| frame.as_frame(problem)).unwrap_or(top);
    let mut families: Vec<Family> = (0..=top).map(|_| Family::default()).collect();
    ids(Member::count(problem)).for_each(|member| families[home(member)].members.push(member));
    for link in links {
        // A link acts between the two frames or nodes round its ends that have one parent.
        let [from, to] = link.ends.map(|end| end.lineage(problem).count());
        let first = link.ends[0].lineage(problem).skip(from.saturating_sub(to));
        let mut pairs = first.zip(link.ends[1].lineage(problem).skip(to.saturating_sub(from)));
        let Some((a, b)) = pairs.find(|&(a, b)| home(a) == home(b)) else { continue };
        match a.as_frame(problem).filter(|_| a == b) {
            Some(frame) => families[frame].padding = INNER_EDGE,
            None => families[home(a)].links.push(link.between([a, b])),
        }
    }
    families.iter_mut().for_each(|family| family.links = merged(std::mem::take(&mut family.links)));
    families
}

struct Placer<'a> {
    options: &'a Options,
    random: Random,
    sizes: IdVec<Member, Size>,
    centers: IdVec<Member, Point>,
    /// Scratch: the index of each member within the family at hand.
    local: IdVec<Member, usize>,
    gap: f64,
    zoom: f64,
    start: Start,
}

/// What the centres hold before a family is settled.
#[derive(Clone, Copy, PartialEq)]
enum Start {
    Nothing,
    /// The result of the first simulation.
    Simulated,
    /// The places of an earlier layout.
    Earlier,
}

impl Placer<'_> {
    /// The first simulation, in which a frame is a body that is tied to its members.
    fn simulate_all(&mut self, problem: &Problem, links: &[Link<Member>]) {
        let tie = |member: Member| {
            Some(Link { ends: [member.parent(problem)?, member], priority: TIE_PRIORITY, label: Size::default() })
        };
        let members: Vec<Member> = self.sizes.ids().collect();
        let links = members.iter().copied().filter_map(tie).chain(links.iter().copied()).collect();
        self.centers =
            self.flock(&Family { members, links, padding: 0.0 }).scatter(self.options, &mut self.random).into();
        self.start = Start::Simulated;
    }

    fn settle(&mut self, family: &Family, framed: bool) {
        let mut centers = vec![Point::default(); family.members.len()];
        if family.members.len() > 1 {
            let flock = self.flock(family);
            let known = family.members.iter().map(|&member| self.centers[member]).collect();
            let zoom;
            (centers, zoom) = match self.start {
                Start::Nothing => (flock.scatter(self.options, &mut self.random), self.zoom),
                // Frames have grown with their members already.
                Start::Simulated => (flock.settle(known, framed, self.options), self.zoom.sqrt()),
                Start::Earlier => (known, 1.0),
            };
            centers.iter_mut().for_each(|center| *center = Point::default().towards(*center, zoom));
            let padded = |size: &Size| Size::new(size.width + self.gap, size.height + self.gap);
            spread(&mut centers, &flock.sizes.iter().map(padded).collect::<Vec<_>>(), Raster::of(self.options));
        }
        family.members.iter().zip(centers).for_each(|(&member, center)| self.centers[member] = center);
    }

    fn extent(&self, members: &[Member]) -> Option<Rect> {
        members.iter().map(|&member| Rect::around(self.centers[member], self.sizes[member])).reduce(Rect::union)
    }

    /// Makes the raster point in the middle of `bounds` the members' origin. Returns it, and the size round it that
    /// covers the bounds.
    fn center_on(&mut self, members: &[Member], bounds: Rect) -> (Point, Size) {
        let origin = Raster::of(self.options).snap(bounds.center());
        let back = Point::new(-origin.x, -origin.y);
        members.iter().for_each(|&member| self.centers[member] = self.centers[member].shifted(back));
        let off = Rect::between(origin, bounds.center());
        (origin, Size::new(bounds.width + 2.0 * off.width, bounds.height + 2.0 * off.height))
    }

    fn flock(&mut self, family: &Family) -> Flock {
        family.members.iter().enumerate().for_each(|(index, &member)| self.local[member] = index);
        let links = family.links.iter().map(|link| link.between(link.ends.map(|end| self.local[end])));
        Flock { sizes: family.members.iter().map(|&member| self.sizes[member]).collect(), links: links.collect() }
    }
}
