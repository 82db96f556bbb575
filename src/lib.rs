//! Reads GDL, the graph language of aiSee and VCG, lays the graph out and renders it.
//!
//! [`read`] or [`Graph::parse`] gives a [`Graph`], [`Graph::draw`] a [`Drawing`], and [`Drawing::write`] a picture.
//! [`items`] reads and changes a graph, [`placed`] gives a drawing's geometry, and [`engine`] lays out bare sizes.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

#[cfg(feature = "cli")]
mod cli;
mod drawing;
mod input;
mod layout;
mod library;
mod measure;
mod model;
mod output;
mod select;
#[cfg(feature = "cli")]
mod stack;
mod support;
#[cfg(feature = "cli")]
mod tune;
#[cfg(feature = "view")]
mod view;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run_command_line;
pub use drawing::{Cancel, Counts, DrawOptions, Drawing, EarlierLayout};
pub use input::decode::Source;
pub use input::{ReadOptions, Reading, read};
pub use layout::Phase;
pub use library::{engine, items, placed};
pub use model::Graph;
pub use model::settings::Effort;
pub use output::format::{ColorMode, Format, WriteOptions};
pub use select::{Fold, Selection};
pub use support::diagnostic::{Diagnostic, Place, Severity};
pub use support::geometry::{Point, Rect, Size};
