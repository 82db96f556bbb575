//! The typed graph, with defaults, scopes, palette and markup resolved. It is the same for every input language.

mod change;
mod class;
mod draft;
mod font;
mod function;
mod graph;
mod item;
pub(crate) mod keywords;
mod markup;
mod merge;
mod namesakes;
mod paint;
mod palette;
pub(crate) mod settings;
mod style;
mod tags;
mod text;
mod titles;
mod trim;
mod weight;

pub(crate) use change::Change;
pub(crate) use class::{Class, Virtual};
pub(crate) use draft::{Defaults, EdgeDraft, NodeDraft, Zoom};
pub(crate) use font::{Family, Font};
#[cfg(any(feature = "cli", test))]
pub(crate) use function::FrameKind;
pub(crate) use function::Function;
pub use graph::Graph;
pub(crate) use graph::*;
pub(crate) use item::*;
#[cfg(feature = "cli")]
pub(crate) use namesakes::{keep_namesakes_apart, numbered_names};
pub(crate) use paint::*;
pub(crate) use palette::{NAMED as NAMED_COLORS, Palette};
pub(crate) use style::*;
pub(crate) use tags::Tags;
pub(crate) use text::*;
pub(crate) use titles::UniqueTitles;
pub(crate) use trim::*;
