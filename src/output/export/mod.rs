//! Writers of graph formats, which keep the structure that a picture only shows.

mod coverage;
pub(crate) mod dot;
pub(crate) mod drawio;
pub(crate) mod gdl;
pub(crate) mod graphml;
pub(crate) mod json;
pub(crate) mod mermaid;
mod nesting;
mod ports;
mod rows;
mod shapes;
