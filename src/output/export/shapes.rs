//! Graphviz's names for the shapes of nodes.

use crate::model::keywords::ORNAMENTS;
use crate::model::{Corners, Node, TextForm};
use crate::support::geometry::Size;
use crate::support::polygon::Polygon;
use crate::support::shape::Shape;

/// A shape without a name of its own is the `polygon` that comes with it.
pub(super) fn graphviz_name(node: &Node) -> (&'static str, Option<Polygon>) {
    let (look, trim) = (&node.look, &*node.look.trim);
    let is_bare = look.is_fitted() && look.border_width == 0.0;
    let name = match (look.shape, trim.ornament) {
        (_, Some(ornament)) => ORNAMENTS.name(ornament),
        _ if node.label.table().is_some_and(|table| table.fills_node) => {
            if trim.corners == Corners::Rounded {
                "Mrecord"
            } else {
                "record"
            }
        }
        (Shape::Box, _) if is_bare && trim.least == Size::default() && look.margin == Some(Size::default()) => "plain",
        (Shape::Box, _) if is_bare => "plaintext",
        // Any label that was written, even an empty one, has another form.
        (Shape::Circle, _) if look.is_fitted() && node.label.is_empty() && node.label.form == TextForm::Block => {
            "point"
        }
        (Shape::Rhomb, _) => "diamond",
        (Shape::Trapeze, _) => "trapezium",
        (Shape::UpTrapeze, _) => "invtrapezium",
        (Shape::RightParallelogram, _) => "parallelogram",
        (Shape::LeftParallelogram, _) => return ("polygon", Some(Polygon { skew: -60, ..Polygon::regular(4) })),
        (Shape::Cylinder, _) => "cylinder",
        (Shape::Polygon(polygon), _) => match (polygon.sides, polygon.turn, polygon.skew, polygon.taper) {
            (3, 180, 0, 0) => "invtriangle",
            (5, 0, 0, 0) => "pentagon",
            (5, 0, 0, -64) => "house",
            (5, 180, 0, -64) => "invhouse",
            (7, 0, 0, 0) => "septagon",
            (8, 0, 0, 0) => "octagon",
            (48, 0, 0, -30) => "egg",
            _ => return ("polygon", Some(polygon)),
        },
        (shape, _) => shape.name(),
    };
    (name, None)
}
