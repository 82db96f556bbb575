//! What GCC's `-fcallgraph-info` says about a function, in the lines of a node's label.

use super::{Node, Origin};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Function<'a> {
    pub file: Option<&'a str>,
    /// The size of the stack frame; `None` for a declaration, or without `=su`.
    pub bytes: Option<u64>,
    /// The frame may grow past `bytes`.
    pub unbounded: bool,
}

impl<'a> Function<'a> {
    /// The label reads `name`, `file:line:column`, then `48 bytes (static)`.
    pub fn of(node: &'a Node) -> Self {
        let lines = node.label.plain.lines().skip(1).take(2);
        let frame = lines.clone().find_map(|line| {
            let (bytes, kind) = line.split_once(" bytes (")?;
            Some((bytes.parse().ok()?, kind.contains("dynamic") && !kind.contains("bounded")))
        });
        let without_number = |place: &'a str| {
            place.rsplit_once(':').filter(|(_, number)| number.parse::<u32>().is_ok()).map(|(head, _)| head)
        };
        let file = lines.take(1).find_map(without_number).map(|head| without_number(head).unwrap_or(head));
        Self { file, bytes: frame.map(|(bytes, _)| bytes), unbounded: frame.is_some_and(|(_, unbounded)| unbounded) }
    }

    /// The file that holds the function's body.
    pub fn defining_file(node: &'a Node) -> Option<&'a str> {
        Self::of(node).file.filter(|_| node.origin == Origin::Defined)
    }
}
