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
#[cfg(any(feature = "png", feature = "pdf"))]
mod shaping;
pub(crate) mod svg;
mod table;
mod text;

#[cfg(feature = "png")]
pub(crate) use raster::read_svg;
pub(crate) use scene::Scene;

#[cfg(not(feature = "png"))]
pub(crate) fn read_svg(_: &[u8]) -> Result<crate::input::icons::Rendered, String> {
    Err("an SVG icon needs gdlkit's `png` feature".to_owned())
}
