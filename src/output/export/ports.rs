//! Graphviz's names for the places where edges end.

use crate::model::keywords::COMPASS_POINTS;
use crate::model::{Attachment, Node};

/// As DOT writes it: `field`, `field:n` or `n`.
pub(super) fn port_name(port: Attachment, node: &Node) -> Option<String> {
    let cell = port.cell.and_then(|cell| node.label.table()?.cells.get(cell as usize)?.port.as_deref());
    let compass = port.compass.map(|compass| COMPASS_POINTS.name(compass));
    cell.or(compass).map(|_| Vec::from_iter(cell.into_iter().chain(compass)).join(":"))
}
