//! A graph and its layout to bytes: pictures, and the formats of other graph tools.

pub(crate) mod buffer;
pub(crate) mod export;
pub(crate) mod format;
pub(crate) mod info;
mod laid_out;
pub(crate) mod paper;
pub(crate) mod picture;

use std::io::{self, Write};

use crate::model::Graph;
use crate::support::diagnostic::Diagnostic;
use format::{Format, WriteOptions};
pub(crate) use laid_out::LaidOut;
use picture::Scene;
use picture::postscript::Use;

/// The attributes that the visible graph uses, and that the format neither keeps nor warns of.
pub(crate) fn unsaid(graph: &Graph, format: Format) -> Vec<String> {
    let coverage = match format {
        Format::Gdl => export::gdl::COVERAGE,
        Format::Dot => export::dot::COVERAGE,
        Format::GraphMl => export::graphml::COVERAGE,
        Format::DrawIo => export::drawio::COVERAGE,
        Format::Mermaid => export::mermaid::COVERAGE,
        _ => return Vec::new(),
    };
    coverage.gaps(graph)
}

/// Returns the warnings of the format.
pub(crate) fn write(
    drawing: LaidOut,
    format: Format,
    options: &WriteOptions,
    sink: &mut dyn Write,
) -> io::Result<Vec<Diagnostic>> {
    if !(options.scale > 0.0 && options.scale.is_finite()) {
        return Err(io::Error::new(io::ErrorKind::InvalidInput, "the scale must be a positive number"));
    }
    let scene = Scene::new(drawing, options);
    let joined = || scene.joined();
    match format {
        Format::Svg => picture::svg::write(&joined(), options.as_graphviz, sink),
        Format::Cmapx => picture::image_map::write(scene, options.mapped_image.as_deref(), sink),
        Format::Html => picture::html::write(&scene, sink),
        Format::PostScript => picture::postscript::write(&joined(), options, Use::Printed, sink),
        Format::Eps => picture::postscript::write(&joined(), options, Use::Included, sink),
        #[cfg(feature = "pdf")]
        Format::Pdf => picture::pdf::write(joined(), options.paper, sink),
        #[cfg(feature = "png")]
        Format::Png => picture::raster::write_png(joined(), sink),
        #[cfg(feature = "png")]
        Format::Ppm => picture::raster::write_ppm(joined(), sink),
        #[cfg(feature = "png")]
        Format::Pbm => picture::raster::write_pbm(joined(), sink),
        #[cfg(feature = "png")]
        Format::Bmp => picture::raster::write_bmp(joined(), sink),
        Format::Json => export::json::write(drawing, sink),
        Format::Gdl => export::gdl::write(drawing, options.for_vcg, sink),
        Format::Dot => export::dot::write(drawing, sink),
        Format::GraphMl => export::graphml::write(drawing, sink),
        Format::DrawIo => export::drawio::write(drawing, sink),
        Format::Mermaid => export::mermaid::write(drawing.graph, sink),
        #[cfg(not(all(feature = "png", feature = "pdf")))]
        _ => {
            let message = format!("this build of gdlkit cannot write {}", format.extension());
            Err(io::Error::new(io::ErrorKind::Unsupported, message))
        }
    }
}
