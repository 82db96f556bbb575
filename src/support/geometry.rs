//! Points, sizes, rectangles and paths, in pixels; y grows downwards.

/// A place in the picture.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Point {
    /// To the right.
    pub x: f64,
    /// Downwards.
    pub y: f64,
}

impl Point {
    /// The point with these coordinates.
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    pub(crate) fn shifted(self, by: Point) -> Self {
        Self::new(self.x + by.x, self.y + by.y)
    }

    /// The same for exactly equal points, and can be hashed.
    pub(crate) fn key(self) -> [u64; 2] {
        [self.x.to_bits(), self.y.to_bits()]
    }

    pub(crate) fn distance(self, other: Point) -> f64 {
        ((self.x - other.x).powi(2) + (self.y - other.y).powi(2)).sqrt()
    }

    /// The point at `share` of the way to `other`.
    pub(crate) fn towards(self, other: Point, share: f64) -> Self {
        Self::new(self.x + (other.x - self.x) * share, self.y + (other.y - self.y) * share)
    }
}

/// The extent of an upright rectangle.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Size {
    /// To the right.
    pub width: f64,
    /// Downwards.
    pub height: f64,
}

impl Size {
    /// The size with these extents.
    pub const fn new(width: f64, height: f64) -> Self {
        Self { width, height }
    }
}

/// An upright rectangle.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Rect {
    /// The left side.
    pub x: f64,
    /// The top side.
    pub y: f64,
    /// The extent to the right.
    pub width: f64,
    /// The extent downwards.
    pub height: f64,
}

impl Rect {
    pub(crate) const fn new(x: f64, y: f64, width: f64, height: f64) -> Self {
        Self { x, y, width, height }
    }

    pub(crate) fn around(center: Point, size: Size) -> Self {
        Self::new(center.x - size.width / 2.0, center.y - size.height / 2.0, size.width, size.height)
    }

    /// The smallest rectangle that holds both points.
    pub(crate) fn between(a: Point, b: Point) -> Self {
        Self::new(a.x.min(b.x), a.y.min(b.y), (a.x - b.x).abs(), (a.y - b.y).abs())
    }

    pub(crate) fn right(self) -> f64 {
        self.x + self.width
    }

    pub(crate) fn bottom(self) -> f64 {
        self.y + self.height
    }

    pub(crate) fn corner(self) -> Point {
        Point::new(self.x, self.y)
    }

    pub(crate) fn center(self) -> Point {
        Point::new(self.x + self.width / 2.0, self.y + self.height / 2.0)
    }

    pub(crate) fn size(self) -> Size {
        Size::new(self.width, self.height)
    }

    pub(crate) fn shifted(self, by: Point) -> Self {
        Self::new(self.x + by.x, self.y + by.y, self.width, self.height)
    }

    pub(crate) fn grown(self, margin: f64) -> Self {
        Self::new(self.x - margin, self.y - margin, self.width + 2.0 * margin, self.height + 2.0 * margin)
    }

    pub(crate) fn union(self, other: Rect) -> Self {
        let (x, y) = (self.x.min(other.x), self.y.min(other.y));
        Self::new(x, y, self.right().max(other.right()) - x, self.bottom().max(other.bottom()) - y)
    }

    /// Touching counts.
    pub(crate) fn meets(self, other: Rect) -> bool {
        self.x <= other.right() && other.x <= self.right() && self.y <= other.bottom() && other.y <= self.bottom()
    }

    /// What lies in both, if that has an area.
    pub(crate) fn common(self, other: Rect) -> Option<Self> {
        let (x, y) = (self.x.max(other.x), self.y.max(other.y));
        let (width, height) = (self.right().min(other.right()) - x, self.bottom().min(other.bottom()) - y);
        (width > 0.0 && height > 0.0).then_some(Self::new(x, y, width, height))
    }

    /// The point in it that is nearest to `point`.
    pub(crate) fn nearest_to(self, point: Point) -> Point {
        Point::new(point.x.max(self.x).min(self.right()), point.y.max(self.y).min(self.bottom()))
    }

    pub(crate) fn contains(self, point: Point) -> bool {
        (self.x..=self.right()).contains(&point.x) && (self.y..=self.bottom()).contains(&point.y)
    }
}

pub(crate) fn path_length(points: &[Point]) -> f64 {
    points.windows(2).map(|leg| leg[0].distance(leg[1])).sum()
}

/// The point halfway along a path.
pub(crate) fn midpoint(points: &[Point]) -> Point {
    let mut rest = path_length(points) / 2.0;
    for leg in points.windows(2) {
        let length = leg[0].distance(leg[1]);
        if rest < length {
            return leg[0].towards(leg[1], rest / length);
        }
        rest -= length;
    }
    points[0]
}

/// The point between `a` and `b` that is nearest to `point`.
pub(crate) fn nearest_on_leg(point: Point, a: Point, b: Point) -> Point {
    let along = (point.x - a.x) * (b.x - a.x) + (point.y - a.y) * (b.y - a.y);
    a.towards(b, (along / a.distance(b).powi(2).max(f64::EPSILON)).clamp(0.0, 1.0))
}

/// The shares of the way from `a` to `b` at which it enters and leaves the rectangle (Liang and Barsky).
pub(crate) fn passage(a: Point, b: Point, bounds: Rect) -> Option<(f64, f64)> {
    let (mut enters, mut leaves) = (0.0f64, 1.0f64);
    for (from, step, low, high) in
        [(a.x, b.x - a.x, bounds.x, bounds.right()), (a.y, b.y - a.y, bounds.y, bounds.bottom())]
    {
        if from.max(from + step) <= low || from.min(from + step) >= high {
            return None;
        }
        if step != 0.0 {
            let (first, second) = ((low - from) / step, (high - from) / step);
            (enters, leaves) = (enters.max(first.min(second)), leaves.min(first.max(second)));
        }
    }
    (enters < leaves).then_some((enters, leaves))
}
