//! Writers of graph formats, which keep the structure that a picture only shows.

pub(crate) mod dot;
pub(crate) mod gdl;
pub(crate) mod graphml;
pub(crate) mod json;
mod nesting;
mod ports;
mod rows;
mod shapes;
