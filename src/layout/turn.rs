//! The layered layout runs top to bottom; this turns its geometry into the orientation asked for.

use crate::layout::Layout;
use crate::model::settings::Orientation;
use crate::support::geometry::{Point, Rect, Size};
use crate::support::shape::Shape;

#[derive(Clone, Copy)]
pub(in crate::layout) struct Turn {
    /// Levels are columns of the picture.
    pub sideways: bool,
    /// The first level is at the bottom or on the right.
    pub backwards: bool,
}

impl Turn {
    pub fn new(orientation: Orientation) -> Self {
        use Orientation::{BottomToTop, LeftToRight, RightToLeft};
        Self {
            sideways: matches!(orientation, LeftToRight | RightToLeft),
            backwards: matches!(orientation, BottomToTop | RightToLeft),
        }
    }

    /// A size of the picture as the layout sees it.
    pub fn size(self, size: Size) -> Size {
        if self.sideways { Size::new(size.height, size.width) } else { size }
    }

    fn point(self, point: Point) -> Point {
        let along = if self.backwards { -point.y } else { point.y };
        if self.sideways { Point::new(along, point.x) } else { Point::new(point.x, along) }
    }

    /// A point of the picture as the layout sees it.
    pub fn point_back(self, point: Point) -> Point {
        let (across, along) = if self.sideways { (point.y, point.x) } else { (point.x, point.y) };
        Point::new(across, if self.backwards { -along } else { along })
    }

    /// A rectangle of the picture as the layout sees it.
    pub fn rect_back(self, rect: Rect) -> Rect {
        Rect::between(self.point_back(rect.corner()), self.point_back(Point::new(rect.right(), rect.bottom())))
    }

    pub fn rect(self, rect: Rect) -> Rect {
        let corner = Rect::between(self.point(rect.corner()), self.point(Point::new(rect.right(), rect.bottom())));
        let size = self.size(rect.size());
        Rect::new(corner.x, corner.y, size.width, size.height)
    }

    /// [`Shape::exit`] in the layout's coordinates, for a shape that stays upright in the picture.
    pub fn exit(self, shape: Shape, bounds: Rect, from: Point, to: Point) -> Point {
        self.point_back(shape.exit(self.rect(bounds), self.point(from), self.point(to)))
    }

    pub fn apply(self, layout: &mut Layout) {
        if self.sideways || self.backwards {
            layout.transform(|point| self.point(point), |rect| self.rect(rect));
        }
    }
}
