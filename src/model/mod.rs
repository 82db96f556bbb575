//! The typed graph: defaults, scopes, palette and markup are resolved once, here.

mod graph;
mod style;
mod text;

pub use graph::Graph;
pub(crate) use graph::*;
pub(crate) use style::*;
pub(crate) use text::*;
