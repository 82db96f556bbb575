//! Stubs: where an edge that names a port meets its node, and the way that it leaves.
//!
//! Plain edges, loops and flat edges all ask here, in every method. Places are measured from the node's centre.

use crate::layout::turn::Turn;
use crate::layout::{Facing, NodeSpec, Port};
use crate::model::settings::Side;
use crate::support::geometry::{Point, Rect};

/// A cell this near a side of its table has no other cell between.
const TOUCHES: f64 = 9.0;
/// Unlike edges at one compass point stand side by side, on this share of the side and no wider than this.
const COMPASS_SHARE: f64 = 0.9;
const COMPASS_SPAN: f64 = 32.0;

/// A side of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(in crate::layout) enum Face {
    Top,
    Right,
    Bottom,
    Left,
}

impl Face {
    pub const CLOCKWISE: [Self; 4] = [Self::Top, Self::Right, Self::Bottom, Self::Left];

    pub fn of(side: Side) -> Self {
        if side == Side::Left { Self::Left } else { Self::Right }
    }

    /// So many faces further clockwise.
    pub fn turned(self, steps: i32) -> Self {
        Self::CLOCKWISE[(self as i32 + steps).rem_euclid(4) as usize]
    }

    pub fn opposite(self) -> Self {
        self.turned(2)
    }

    pub fn is_flank(self) -> bool {
        matches!(self, Self::Left | Self::Right)
    }

    /// The sign of the way out of it.
    pub fn sign(self) -> f64 {
        if matches!(self, Self::Right | Self::Bottom) { 1.0 } else { -1.0 }
    }

    /// The point at `place` along the face, and `depth` out from the centre.
    pub fn point(self, place: f64, depth: f64) -> Point {
        if self.is_flank() { Point::new(self.sign() * depth, place) } else { Point::new(place, self.sign() * depth) }
    }

    pub fn place_of(self, point: Point) -> f64 {
        if self.is_flank() { point.y } else { point.x }
    }

    /// How far a rectangle, or a point, reaches out this way.
    pub fn depth_of(self, rect: Rect) -> f64 {
        match self {
            Self::Top => -rect.y,
            Self::Right => rect.right(),
            Self::Bottom => rect.bottom(),
            Self::Left => -rect.x,
        }
    }

    pub fn length_of(self, rect: Rect) -> f64 {
        if self.is_flank() { rect.height } else { rect.width }
    }
}

/// The stretch of a face on which an edge may end. The edge leaves it at a right angle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::layout) struct Stub {
    pub face: Face,
    /// The middle of the stretch, and its length.
    pub place: f64,
    pub span: f64,
    /// That of the cell's side; `None` on the node's outline.
    pub depth: Option<f64>,
    /// It is a compass point, which like edges share.
    pub is_point: bool,
}

/// What a port names, as a layout that runs from top to bottom sees it.
#[derive(Clone, Copy)]
pub(in crate::layout) struct Berth {
    /// `None` for the whole node.
    pub cell: Option<Rect>,
    /// Round all cells, or the node.
    pub table: Rect,
    /// The way out of a compass point, and that point.
    compass: Option<[Point; 2]>,
}

impl Berth {
    /// `None` if any place will do.
    pub fn new(node: &NodeSpec, port: Option<Port>, turn: Turn) -> Option<Self> {
        let port = port.filter(|port| port.facing != Facing::Beside)?;
        let to_center = Point::new(-node.size.width / 2.0, -node.size.height / 2.0);
        let [cell, table] = [port.cell, port.table].map(|rect| turn.rect_back(rect.shifted(to_center)));
        let whole = Rect::around(Point::default(), turn.size(node.size));
        let is_whole = cell.width >= whole.width - 1.0 && cell.height >= whole.height - 1.0;
        let compass = match port.facing {
            Facing::Compass(compass) => {
                let (way, point) = (compass.direction(), turn.point_back(port.point().shifted(to_center)));
                let point = if is_whole { turn.exit(node.shape, whole, Point::default(), point) } else { point };
                Some([turn.point_back(way), point])
            }
            _ if is_whole => return None,
            _ => None,
        };
        Some(Self { cell: (!is_whole).then_some(cell), table, compass })
    }

    /// Whether an edge may leave by this face. It crosses another cell only if its own is shut in, or the file says so.
    pub fn allows(&self, face: Face) -> bool {
        let Some([way, _]) = self.compass else {
            let cell = self.cell.unwrap_or(self.table);
            let is_open = |face: Face| face.depth_of(self.table) - face.depth_of(cell) <= TOUCHES;
            return is_open(face) || !Face::CLOCKWISE.into_iter().any(is_open);
        };
        face.depth_of(Rect::between(way, way)) > 0.0
    }

    /// At the first of the four faces that it allows.
    pub fn stub(&self, preferred: [Face; 4]) -> Stub {
        self.stub_at(preferred.into_iter().find(|&face| self.allows(face)).unwrap_or(preferred[0]))
    }

    pub fn stub_at(&self, face: Face) -> Stub {
        let (cell, depth) = (self.cell.unwrap_or(self.table), self.cell.map(|cell| face.depth_of(cell)));
        let (point, span) = match self.compass {
            None => (cell.center(), face.length_of(cell)),
            Some([way, point]) if way.x != 0.0 && way.y != 0.0 => (point, 0.0),
            Some([_, point]) => (point, (face.length_of(cell) * COMPASS_SHARE).min(COMPASS_SPAN)),
        };
        Stub { face, place: face.place_of(point), span, depth, is_point: self.compass.is_some() }
    }
}

/// Where a line that leaves a face at `place` starts: at this depth, or else on the node's outline.
pub(in crate::layout) fn tip(node: &NodeSpec, turn: Turn, face: Face, place: f64, depth: Option<f64>) -> Point {
    let whole = Rect::around(Point::default(), turn.size(node.size));
    let at_bounds = face.point(place, face.depth_of(whole));
    match depth {
        Some(depth) => face.point(place, depth),
        None if node.shape == Default::default() => at_bounds,
        None => {
            // A line along the very tip of a pointed shape would miss it.
            let most = (face.length_of(whole) / 2.0 - 1e-6).max(0.0);
            let behind = face.point(place.clamp(-most, most), -face.depth_of(whole));
            let found = turn.exit(node.shape, whole, behind, face.point(face.place_of(behind), face.depth_of(whole)));
            face.point(place, face.depth_of(Rect::between(found, found)))
        }
    }
}
