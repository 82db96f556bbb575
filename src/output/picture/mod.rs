//! One scene of shapes and text, and a writer for each picture format.

mod annotation;
mod arrow;
mod canvas;
mod color;
mod edge;
mod extent;
#[cfg(any(feature = "png", feature = "pdf"))]
mod fonts;
mod hotspots;
pub(crate) mod html;
pub(crate) mod image_map;
mod label;
mod node;
mod ornament;
mod outline;
mod pages;
mod path;
#[cfg(feature = "pdf")]
pub(crate) mod pdf;
pub(crate) mod postscript;
#[cfg(feature = "png")]
pub(crate) mod raster;
mod ribbon;
mod scene;
pub(crate) mod svg;
mod table;
mod text;

pub(crate) use scene::Scene;
