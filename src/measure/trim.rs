//! Fits an outline closely round its content, and finds the content's place in it.

use std::f64::consts::SQRT_2;

use super::table::aligned;
use crate::model::{NodeLook, Ornament, TextMode, Trim};
use crate::support::geometry::{Point, Rect, Size};
use crate::support::shape::Shape;

/// Between two outlines of one node.
const RING_GAP: f64 = 3.0;
/// The share of the margin that is kept in an outline that slopes or curves away from the text.
const SLOPED_MARGIN: f64 = 0.5;
/// The widest text in a star, as a share of the star's width.
const STAR_HEART: f64 = 0.42;
/// How far a glyph reaches below its backbone.
pub(crate) const GLYPH_DEPTH: f64 = 6.0;
/// The depth of a tab, a fold or the side of a solid box.
pub(crate) const FLAP: f64 = 4.0;
/// The length of an arrow's point, and twice what it stands out from the shaft.
pub(crate) const POINT: f64 = 12.0;
const UNIT: Rect = Rect::new(0.0, 0.0, 1.0, 1.0);

impl Trim {
    /// From one outline to the next.
    pub fn ring_pitch(pen_width: f64) -> f64 {
        RING_GAP + pen_width.max(1.0)
    }

    /// From the outermost outline to the innermost.
    pub fn ring_width(&self, pen_width: f64) -> f64 {
        f64::from(self.outlines - 1) * Self::ring_pitch(pen_width)
    }
}

impl Ornament {
    /// What it takes from its box at the top, right, bottom and left; `None` if it is a glyph above the label.
    fn insets(self) -> Option<[f64; 4]> {
        Some(match self {
            Self::Star | Self::Underline | Self::Note | Self::Signature => [0.0; 4],
            Self::Tab | Self::Folder => [FLAP, 0.0, 0.0, 0.0],
            Self::Box3d => [FLAP, FLAP, 0.0, 0.0],
            Self::Component => [0.0, 0.0, 0.0, FLAP],
            Self::RightArrow | Self::RightPromoter | Self::CodingSequence => {
                [POINT / 2.0, POINT / 2.0, POINT / 2.0, 0.0]
            }
            Self::LeftArrow | Self::LeftPromoter => [POINT / 2.0, 0.0, POINT / 2.0, POINT / 2.0],
            _ => return None,
        })
    }
}

impl NodeLook {
    /// From the text to the innermost outline's outer side.
    fn clearance(&self) -> Size {
        let margin = self.margin.unwrap_or(Trim::USUAL_MARGIN);
        let share = if matches!(self.shape, Shape::Box | Shape::Cylinder) { 1.0 } else { SLOPED_MARGIN };
        let thickening = (self.border() - 1.0).max(0.0);
        Size::new(margin.width * share * self.scale + thickening, margin.height * share * self.scale + thickening)
    }

    /// The outer size for a label and an image of these sizes.
    pub(super) fn fitted_size(&self, label: Size, image: Size) -> Size {
        let trim = &*self.trim;
        let (clearance, least) =
            (self.clearance(), Size::new(trim.least.width * self.scale, trim.least.height * self.scale));
        let padded = Size::new(label.width + 2.0 * clearance.width, label.height + 2.0 * clearance.height);
        let text = if label.width > 0.0 { padded } else { Size::default() };
        let framed = if image.width > 0.0 { 2.0 * self.border() } else { 0.0 };
        let content = Size::new(text.width.max(image.width + framed), text.height.max(image.height + framed));
        let needed = match trim.ornament.map(|ornament| (ornament, ornament.insets())) {
            Some((Ornament::Star, _)) => Size::new(content.width / STAR_HEART, content.height / STAR_HEART),
            Some((_, Some([top, right, bottom, left]))) => {
                Size::new(content.width + left + right, content.height + top + bottom)
            }
            Some((_, None)) => Size::new(content.width, 2.0 * (label.height + GLYPH_DEPTH)),
            None => around(self.shape, content, least.height, trim.is_regular),
        };
        let (width, height) = (needed.width.max(least.width), needed.height.max(least.height));
        let (width, height) = if trim.is_regular { (width.max(height), width.max(height)) } else { (width, height) };
        let rings = 2.0 * trim.ring_width(self.border());
        Size::new(width + rings, height + rings)
    }

    /// The bounds of the innermost outline.
    pub fn core(&self, bounds: Rect) -> Rect {
        bounds.grown(-self.trim.ring_width(self.border()).min(bounds.width.min(bounds.height) / 2.0))
    }

    /// The room for an image of this size in the innermost outline, which is no box.
    pub fn image_room(&self, core: Rect, image: Size) -> Rect {
        let needed = around(self.shape, image, 0.0, false);
        let factor = (core.width / needed.width).min(core.height / needed.height);
        Rect::around(core.center(), Size::new(image.width * factor, image.height * factor))
    }

    /// As high as the label, and as wide as the room in which its lines are justified.
    pub(super) fn fitted_text_bounds(&self, bounds: Rect, label: Size) -> Rect {
        let (trim, core, clearance) = (&*self.trim, self.core(bounds), self.clearance());
        let padded = Size::new(label.width + 2.0 * clearance.width, label.height + 2.0 * clearance.height);
        let column = |height: f64| Rect::around(core.center(), Size::new(padded.width, height));
        let area = match (trim.ornament.map(Ornament::insets), self.shape) {
            (Some(_), Shape::Polygon(_)) => column(padded.height).shifted(Point::new(0.0, core.height / 20.0)),
            (Some(Some([top, right, bottom, left])), _) => {
                Rect::new(core.x + left, core.y + top, core.width - left - right, core.height - top - bottom)
            }
            (Some(None), _) => {
                Rect { y: core.center().y + GLYPH_DEPTH - clearance.height, height: padded.height, ..core }
            }
            (None, Shape::Box) => core,
            (None, Shape::Cylinder) => {
                Rect { y: core.y + 2.0 * Shape::lid(core), height: core.height - 2.5 * Shape::lid(core), ..core }
            }
            (None, Shape::Ellipse | Shape::Circle) => {
                column(core.height * (1.0 - (padded.width / core.width).powi(2)).max(0.0).sqrt())
            }
            (None, Shape::Triangle | Shape::Polygon(_)) if padded.height < core.height => {
                let corners = self.shape.corners(UNIT).unwrap_or_default();
                let seat = seat(&corners, padded.height / core.height, padded.width / core.width).center();
                Rect::around(Point::new(core.x + seat.x * core.width, core.y + seat.y * core.height), padded)
            }
            (None, Shape::Rhomb) => column(core.height * (1.0 - padded.width / core.width)),
            (None, _) => column(core.height),
        };
        let room = Size::new(area.width.max(padded.width), area.height.max(padded.height));
        let place = aligned(
            Size::new(room.width, padded.height),
            Rect::around(area.center(), room),
            TextMode::Center,
            trim.text_level,
        );
        Rect::around(place.center(), Size::new(room.width - 2.0 * clearance.width, label.height))
    }
}

/// A small size at which the shape holds the content. Height up to `free_height` costs nothing.
fn around(shape: Shape, content: Size, free_height: f64, is_regular: bool) -> Size {
    let Size { width, height } = content;
    match shape {
        _ if width <= 0.0 || height <= 0.0 => Size::default(),
        Shape::Box => content,
        Shape::Cylinder => Size::new(width, height + 2.5 * Shape::lid(Rect::new(0.0, 0.0, width, 2.0 * height))),
        Shape::Circle => Size::new(width.hypot(height), width.hypot(height)),
        Shape::Ellipse => {
            let outer_height = (height * SQRT_2).max(free_height);
            Size::new(width / (1.0 - (height / outer_height).powi(2)).sqrt(), outer_height)
        }
        Shape::Rhomb | Shape::Triangle | Shape::Polygon(_) => {
            let corners = shape.corners(UNIT).unwrap_or_default();
            let shares =
                (2..=18).map(|twentieths| f64::from(twentieths) / 20.0).chain([(height / free_height).min(0.9)]);
            let sizes =
                shares.map(|share| Size::new(width / seat(&corners, share, 1.0).width.max(0.01), height / share));
            let cost = |size: &Size| {
                if is_regular { size.width.max(size.height) } else { size.width * size.height.max(free_height) }
            };
            sizes.min_by(|a, b| cost(a).total_cmp(&cost(b))).unwrap_or(content)
        }
        _ => Size::new(width + 2.0 * Shape::slant(Rect::new(0.0, 0.0, 2.0 * width, height.max(free_height))), height),
    }
}

/// The rectangle of this height in a convex outline of size 1 that is `wanted` wide nearest the middle, or else
/// the widest.
fn seat(corners: &[Point], height: f64, wanted: f64) -> Rect {
    const STEPS: i8 = 5;
    let at = |step: i8| {
        let top = (1.0 - height) * (0.5 + f64::from(step) / f64::from(2 * STEPS));
        let [upper, lower] = [top, top + height].map(|y| chord(corners, y.clamp(1e-6, 1.0 - 1e-6)));
        let (left, right) = (upper.0.max(lower.0), upper.1.min(lower.1));
        Rect::new(left, top, right - left, height)
    };
    // The outline is convex, so the width has one peak.
    let mut best = at(0);
    for way in [1, -1] {
        for next in (1..=STEPS).map(|step| at(step * way)) {
            if best.width >= wanted || next.width <= best.width + 1e-9 {
                break;
            }
            best = next;
        }
    }
    if best.width > 1e-9 { best } else { Rect::new(0.5, 0.5 - height / 2.0, 0.0, height) }
}

/// Where a level line enters and leaves a convex outline.
fn chord(corners: &[Point], y: f64) -> (f64, f64) {
    let sides = corners.iter().zip(corners.iter().cycle().skip(1)).filter(|(a, b)| (a.y <= y) != (b.y <= y));
    let crossings = sides.map(|(a, b)| a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y));
    crossings.fold((1.0, 0.0), |(left, right), x| (x.min(left), x.max(right)))
}
