//! Packs the components towards the shape of a page: on shelves, the tallest first, short ones stacked.
//! A few small ones are tucked in beside a large one, if it leaves room.
//! Components that stood in an earlier layout keep their places instead, as far as they do not overlap.

use crate::layout::compose::spread::spread;
use crate::layout::compose::tuck;
use crate::layout::options::Options;
use crate::layout::route::grid::Raster;
use crate::layout::turn::Turn;
use crate::layout::{Layout, Problem};
use crate::support::geometry::{Point, Rect, Size};

/// Width over height.
const PAGE: f64 = 1.5;
/// The widths of shelves that are tried, as multiples of that of a page with no waste.
const STRETCHES: [f64; 4] = [1.0, 1.15, 1.3, 1.6];
const LEAST_GAP: f64 = 10.0;

/// Where the corner of each layout goes. `earlier` has the corner at which each would best stay.
pub(in crate::layout) fn pack(
    problems: &[&Problem],
    layouts: &[Layout],
    earlier: &[Option<Point>],
    options: &Options,
) -> Vec<Point> {
    let raster = raster(options);
    let gap = options.node_gap.max(LEAST_GAP);
    let size_of = |layout: &Layout| {
        // Drawings with edges need more air than lone nodes to read as separate.
        let gap = if layout.nodes.len() > 1 { 1.5 * gap } else { gap };
        Size::new(
            (layout.size.width + gap + raster.width - 1.0).ceil(),
            (layout.size.height + gap + raster.height - 1.0).ceil(),
        )
    };
    let sizes: Vec<Size> = layouts.iter().map(size_of).collect();
    let corners = if earlier.iter().any(Option::is_some) {
        as_before(&sizes, earlier)
    } else {
        tuck::beside_largest(problems, layouts, &sizes).unwrap_or_else(|| afresh(&sizes))
    };
    corners.into_iter().zip(layouts).map(|(corner, layout)| onto_raster(layout, corner, options)).collect()
}

/// New components are packed below the known ones.
fn as_before(sizes: &[Size], earlier: &[Option<Point>]) -> Vec<Point> {
    let (known, new): (Vec<usize>, Vec<usize>) = (0..sizes.len()).partition(|&index| earlier[index].is_some());
    let sizes_of = |indices: &[usize]| indices.iter().map(|&index| sizes[index]).collect::<Vec<_>>();
    let center = |&index: &usize| {
        earlier[index].unwrap_or_default().shifted(Point::new(sizes[index].width / 2.0, sizes[index].height / 2.0))
    };
    let mut centers: Vec<Point> = known.iter().map(center).collect();
    spread(&mut centers, &sizes_of(&known), Raster(Size::default()));

    let places: Vec<Rect> =
        known.iter().zip(centers).map(|(&index, center)| Rect::around(center, sizes[index])).collect();
    let taken = places.iter().copied().reduce(Rect::union).unwrap_or_default();
    let mut corners = vec![Point::default(); sizes.len()];
    for (&index, place) in known.iter().zip(places) {
        corners[index] = Point::new(place.x.round(), place.y.round());
    }
    for (&index, corner) in new.iter().zip(afresh(&sizes_of(&new))) {
        corners[index] = corner.shifted(Point::new(taken.x.round(), taken.bottom().ceil()));
    }
    corners
}

fn afresh(sizes: &[Size]) -> Vec<Point> {
    let mut sequence: Vec<usize> = (0..sizes.len()).collect();
    sequence.sort_by(|&a, &b| sizes[b].height.total_cmp(&sizes[a].height));
    let area: f64 = sizes.iter().map(|size| size.width * size.height).sum();
    let widest = sizes.iter().map(|size| size.width).fold(0.0, f64::max);
    let tallest = sequence.first().map_or(0.0, |&first| sizes[first].height);
    let tries = STRETCHES
        .map(|stretch| shelve(sizes, &sequence, (stretch * (area * PAGE).sqrt()).max(widest).max(tallest * PAGE)));
    let page_needed = |size: &Size| size.width.max(size.height * PAGE);
    let best = tries.into_iter().min_by(|a, b| page_needed(&a.1).total_cmp(&page_needed(&b.1)));
    best.map(|(corners, _)| corners).unwrap_or_default()
}

fn shelve(sizes: &[Size], sequence: &[usize], width: f64) -> (Vec<Point>, Size) {
    let mut corners = vec![Point::default(); sizes.len()];
    let (mut shelf_top, mut used) = (0.0, Size::default());
    let (mut next, mut column_right) = (Point::default(), 0.0f64);
    for &index in sequence {
        let size = sizes[index];
        if next.y + size.height > used.height || next.x + size.width > width {
            next = Point::new(column_right, shelf_top);
            if next.x + size.width > width {
                (shelf_top, column_right) = (used.height, 0.0);
                next = Point::new(0.0, shelf_top);
            }
        }
        corners[index] = next;
        column_right = column_right.max(next.x + size.width);
        next.y += size.height;
        used = Size::new(used.width.max(column_right), used.height.max(next.y));
    }
    (corners, used)
}

fn raster(options: &Options) -> Size {
    let raster = Size::new(f64::from(options.node_raster.max(1)), f64::from(options.layer_raster.max(1)));
    Turn::new(options.orientation).size(raster)
}

/// The least offset from `offset` on that keeps the node centres of `layout` on the raster.
pub(in crate::layout) fn onto_raster(layout: &Layout, offset: Point, options: &Options) -> Point {
    let (raster, center) = (raster(options), layout.nodes.first().map(|node| node.bounds.center()).unwrap_or_default());
    let snap = |offset: f64, center: f64, step: f64| {
        if step > 1.0 { ((offset + center) / step).ceil() * step - center } else { offset }
    };
    let mut offset = Point::new(snap(offset.x, center.x, raster.width), snap(offset.y, center.y, raster.height));
    if options.bend_raster > 1 && Turn::new(options.orientation).sideways {
        offset.y = onto_bend_raster(layout, offset.y, options, |bend| bend.y);
    } else if options.bend_raster > 1 {
        offset.x = onto_bend_raster(layout, offset.x, options, |bend| bend.x);
    }
    offset
}

/// The offset along the layers that also keeps the most bends on their raster. Those beside ports and loops are on none.
fn onto_bend_raster(layout: &Layout, least: f64, options: &Options, along: impl Fn(&Point) -> f64) -> f64 {
    const SAMPLE: usize = 64;
    let (step, node_step) = (f64::from(options.bend_raster), f64::from(options.node_raster));
    let paths = layout.edges.iter().filter(|route| route.curve.is_empty() && route.points.len() > 2);
    let bends: Vec<f64> =
        paths.flat_map(|route| &route.points[1..route.points.len() - 1]).map(along).take(SAMPLE).collect();
    let offsets: Vec<f64> = match options.node_raster {
        1 => bends.iter().map(|bend| ((least + bend) / step).ceil() * step - bend).collect(),
        _ => (0..options.bend_raster).map(|count| least + node_step * f64::from(count)).collect(),
    };
    let misses = |offset: f64| bends.iter().filter(|&bend| (offset + bend + 0.01).rem_euclid(step) > 0.02).count();
    offsets.into_iter().min_by_key(|&offset| misses(offset)).unwrap_or(least)
}
