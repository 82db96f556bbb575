//! Files to a [`Graph`](crate::Graph). The languages share decoding, spans and reports.

mod binary;
pub(crate) mod decode;
pub(crate) mod dot;
#[cfg(feature = "cli")]
mod edits;
pub(crate) mod gdl;
pub(crate) mod icons;
mod language;
mod options;
mod prices;
mod read;
mod reading;
mod report;
#[cfg(feature = "cli")]
mod rewrite;
mod span;
mod syntax;

pub use options::ReadOptions;
pub use read::read;
pub use reading::Reading;
pub(crate) use report::Report;
#[cfg(feature = "cli")]
pub(crate) use rewrite::set_top_level;
pub(crate) use span::Span;
