//! Puts a few small components into the empty room at the sides of a large one.

use std::ops::Range;

use crate::layout::{Layout, Problem};
use crate::support::geometry::{Point, Rect, Size};

/// More components than this would blur the outline of the large one, and read better on shelves.
const MOST_SMALL: usize = 6;
/// Together they have at most this share of its area.
const MOST_AREA: f64 = 0.35;
/// One may stand out at the side by this share of its width.
const MOST_OVERHANG: f64 = 0.6;
/// The outline is known for this many strips of equal height.
const STRIPS: usize = 128;

/// The corner of each layout, unless one finds no room. `sizes` include the gap to the right and below.
pub(super) fn beside_largest(problems: &[&Problem], layouts: &[Layout], sizes: &[Size]) -> Option<Vec<Point>> {
    if sizes.len() > MOST_SMALL + 1 {
        return None;
    }
    let area = |index: usize| sizes[index].width * sizes[index].height;
    let mut sequence: Vec<usize> = (0..sizes.len()).collect();
    sequence.sort_by(|&a, &b| area(b).total_cmp(&area(a)));
    let (&largest, small) = sequence.split_first()?;
    if small.iter().map(|&index| area(index)).sum::<f64>() > MOST_AREA * area(largest) {
        return None;
    }
    let mut silhouette = Silhouette::of(problems[largest], &layouts[largest], sizes[largest]);
    let mut corners = vec![Point::default(); sizes.len()];
    for &index in small {
        corners[index] = silhouette.place(sizes[index])?;
    }
    Some(corners)
}

/// How far left and right anything reaches in each strip.
struct Silhouette {
    size: Size,
    strips: [Range<f64>; STRIPS],
}

impl Silhouette {
    fn of(problem: &Problem, layout: &Layout, size: Size) -> Self {
        let mut silhouette = Self { size, strips: std::array::from_fn(|_| f64::INFINITY..f64::NEG_INFINITY) };
        let gap = Size::new(size.width - layout.size.width, size.height - layout.size.height);
        let mut cover = |rect: Rect| {
            silhouette.cover(Rect::new(rect.x, rect.y, rect.width + gap.width, rect.height + gap.height));
        };
        problem.nodes.iter().zip(&layout.nodes).for_each(|(spec, node)| cover(spec.room_at(node.bounds)));
        layout.frames.iter().for_each(|frame| cover(frame.bounds));
        for edge in &layout.edges {
            edge.texts().for_each(&mut cover);
            for leg in edge.points.windows(2) {
                let pieces = ((leg[0].y - leg[1].y).abs() / size.height * STRIPS as f64).ceil().max(1.0);
                let at = |piece: u32| leg[0].towards(leg[1], f64::from(piece) / pieces);
                (0..pieces as u32).for_each(|piece| cover(Rect::between(at(piece), at(piece + 1))));
            }
        }
        silhouette
    }

    fn strips_between(&self, top: f64, bottom: f64) -> Range<usize> {
        let strip = |y: f64| y / self.size.height * STRIPS as f64;
        (strip(top) as usize).min(STRIPS - 1)..(strip(bottom) as usize + 1).min(STRIPS)
    }

    fn cover(&mut self, rect: Rect) {
        let strips = self.strips_between(rect.y, rect.bottom());
        for strip in &mut self.strips[strips] {
            *strip = strip.start.min(rect.x)..strip.end.max(rect.right());
        }
    }

    /// Takes the highest of the places that stand out least, on the right rather than on the left.
    fn place(&mut self, size: Size) -> Option<Point> {
        let tops = (0..STRIPS).map(|strip| (strip as f64 * self.size.height / STRIPS as f64).ceil());
        let tops = tops.filter(|top| top + size.height <= self.size.height);
        let places = tops.flat_map(|top| {
            let strips = &self.strips[self.strips_between(top, top + size.height)];
            let right = strips.iter().map(|strip| strip.end).fold(0.0, f64::max).ceil();
            let left = strips.iter().map(|strip| strip.start).fold(self.size.width, f64::min).floor() - size.width;
            // It stands flush with the picture's edge, where it is not taken for a part of the large one.
            let flush = [right.max((self.size.width - size.width).floor()), left.min(0.0)];
            [(right + size.width - self.size.width, Point::new(flush[0], top)), (-left, Point::new(flush[1], top))]
        });
        let (overhang, corner) = places.min_by(|a, b| a.0.max(0.0).total_cmp(&b.0.max(0.0)))?;
        (overhang <= MOST_OVERHANG * size.width).then(|| {
            self.cover(Rect::new(corner.x, corner.y, size.width, size.height));
            corner
        })
    }
}
