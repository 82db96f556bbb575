//! The output formats and their options.

use std::str::FromStr;

use super::paper::Paper;
use crate::support::diagnostic::{Diagnostic, quoted};
use crate::support::geometry::Rect;

/// What a [`Drawing`](crate::Drawing) can be written as.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// A vector picture with real text, tooltips and links.
    #[default]
    Svg,
    /// A bitmap. Needs the `png` feature.
    Png,
    /// One vector page with text that can be searched. Needs the `pdf` feature.
    Pdf,
    /// A viewer in one file, which works offline.
    Html,
    /// The geometry of the layout.
    Json,
    /// The graph for Graphviz to lay out.
    Dot,
    /// The graph with its geometry, for yEd, Gephi and networkx.
    GraphMl,
    /// The visible graph with the computed positions.
    Gdl,
    /// A document to print, which sets the size of its page.
    PostScript,
    /// A raw colour bitmap. Needs the `png` feature.
    Ppm,
    /// A raw black and white bitmap. Needs the `png` feature.
    Pbm,
    /// Encapsulated PostScript, for other documents to include.
    Eps,
    /// An uncompressed Windows bitmap. Needs the `png` feature.
    Bmp,
    /// An HTML `map` element with the links and tooltips of a bitmap of the same scale.
    Cmapx,
    /// A diagram for draw.io, with the computed positions and with edges that are attached to their nodes.
    DrawIo,
    /// A flowchart for Mermaid to lay out.
    Mermaid,
}

impl Format {
    /// Every format.
    pub const ALL: &[Format] = &[
        Self::Svg,
        Self::Png,
        Self::Pdf,
        Self::Html,
        Self::Json,
        Self::Dot,
        Self::GraphMl,
        Self::Gdl,
        Self::PostScript,
        Self::Ppm,
        Self::Pbm,
        Self::Eps,
        Self::Bmp,
        Self::Cmapx,
        Self::DrawIo,
        Self::Mermaid,
    ];

    /// The usual ending of a file name, without the dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Svg => "svg",
            Self::Png => "png",
            Self::Pdf => "pdf",
            Self::Html => "html",
            Self::Json => "json",
            Self::Dot => "dot",
            Self::GraphMl => "graphml",
            Self::Gdl => "gdl",
            Self::PostScript => "ps",
            Self::Ppm => "ppm",
            Self::Pbm => "pbm",
            Self::Eps => "eps",
            Self::Bmp => "bmp",
            Self::Cmapx => "cmapx",
            Self::DrawIo => "drawio",
            Self::Mermaid => "mmd",
        }
    }

    /// What `-T` calls it.
    pub(crate) fn name(self) -> &'static str {
        if self == Self::Mermaid { "mermaid" } else { self.extension() }
    }

    /// It shows the graph, where the others describe it.
    pub(crate) fn is_picture(self) -> bool {
        !matches!(self, Self::Json | Self::Dot | Self::GraphMl | Self::Gdl | Self::DrawIo | Self::Mermaid)
    }

    /// A bitmap, or the map for one.
    #[cfg(feature = "cli")]
    pub(crate) fn has_pixels(self) -> bool {
        matches!(self, Self::Png | Self::Ppm | Self::Pbm | Self::Bmp | Self::Cmapx)
    }

    #[cfg(feature = "cli")]
    pub(crate) fn has_pages(self) -> bool {
        matches!(self, Self::Pdf | Self::PostScript)
    }
}

/// Takes an [extension](Format::extension) in any letter case, or one of `htm`, `gv`, `vcg`, `postscript` and `mermaid`.
impl FromStr for Format {
    type Err = Diagnostic;

    fn from_str(name: &str) -> Result<Self, Diagnostic> {
        let usual = Self::ALL.iter().map(|&format| (format.extension(), format));
        let others = [
            ("htm", Self::Html),
            ("gv", Self::Dot),
            ("vcg", Self::Gdl),
            ("postscript", Self::PostScript),
            ("mermaid", Self::Mermaid),
        ];
        let found = usual.chain(others).find(|(known, _)| known.eq_ignore_ascii_case(name));
        found.map(|(_, format)| format).ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(|format| format.name()).collect();
            Diagnostic::error(format!("unknown format {}", quoted(name)))
                .with_hint(format!("use one of {}", names.join(", ")))
        })
    }
}

/// How a picture is written. The formats that describe a graph ignore it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct WriteOptions {
    /// Multiplies the size of the picture; 1 by default.
    pub scale: f64,
    /// Full colour by default.
    pub colors: ColorMode,
    /// The part to show, in the layout's coordinates. It may reach past the layout.
    pub(crate) area: Option<Rect>,
    /// For PDF and PostScript. Without it, the page is as large as the picture.
    pub(crate) paper: Option<Paper>,
    /// Whether PostScript says where its marks lie. Without that it cannot be encapsulated.
    pub(crate) bounding_box: bool,
    /// Makes an image map a whole web page, which shows the bitmap at this relative address.
    pub(crate) mapped_image: Option<String>,
    /// GDL is written without the attributes that VCG does not know.
    pub(crate) for_vcg: bool,
    /// SVG starts as Graphviz's does, since programs such as Doxygen read and replace those lines.
    pub(crate) as_graphviz: bool,
}

impl Default for WriteOptions {
    fn default() -> Self {
        Self {
            scale: 1.0,
            colors: ColorMode::Color,
            area: None,
            paper: None,
            bounding_box: true,
            mapped_image: None,
            for_vcg: false,
            as_graphviz: false,
        }
    }
}

/// Which colours a picture may use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ColorMode {
    /// Those of the graph.
    #[default]
    Color,
    /// Each colour becomes the grey of its brightness.
    Grey,
    /// Black lines and text on white.
    BlackWhite,
}
