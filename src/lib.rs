//! Reads GDL, the graph language of aiSee and VCG, lays the graph out and renders it.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod buffer;
#[cfg(feature = "cli")]
mod cli;
mod diagnostic;
mod drawing;
mod export;
mod format;
mod geometry;
mod icons;
mod info;
mod layout;
mod limits;
mod lists;
mod measure;
mod model;
mod printable;
mod render;
mod select;
mod settings;
mod shape;
#[cfg(feature = "cli")]
mod stack;
mod syntax;
#[cfg(feature = "cli")]
mod tune;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run_command_line;
pub use diagnostic::{Diagnostic, Place, Severity};
pub use drawing::{DrawOptions, Drawing};
pub use format::{ColorMode, Format, WriteOptions};
pub use geometry::Rect;
pub use layout::Phase;
pub use model::{Graph, ReadOptions, Reading, read};
pub use select::Selection;
pub use settings::Effort;
pub use syntax::Source;
