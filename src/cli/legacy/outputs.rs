//! How the old switches have each output written.

use std::path::{self, Component, Path, PathBuf};

use super::Legacy;
use crate::cli::Usage;
use crate::cli::naming::Target;
use crate::output::picture::Scene;
use crate::support::geometry::Rect;
use crate::{ColorMode, Diagnostic, Drawing, Format, WriteOptions};

/// Those that browsers show come first.
const BITMAPS: [Format; 4] = [Format::Png, Format::Bmp, Format::Ppm, Format::Pbm];

impl Legacy {
    /// Decides what depends on several switches, once all are read.
    pub(super) fn settle_outputs(&mut self) -> Result<(), Usage> {
        let [left, top, right, bottom] = self.page.area;
        for (least, most, axis) in [(left, right, 'x'), (top, bottom, 'y')] {
            if most.is_some_and(|most| most <= least.unwrap_or(0.0)) {
                let hint = format!("-{axis}max must be more than -{axis}min, which is 0 unless it is given");
                return Err(Usage::new("the part to write is empty", hint));
            }
        }
        let path_of =
            |format| self.outputs.iter().find(|output| output.format == format).map(|output| output.path.clone());
        let bitmap = BITMAPS.into_iter().find_map(path_of);
        for output in &mut self.outputs {
            match (output.format, &bitmap) {
                (Format::Eps, _) if self.page.sheets.is_some() => output.format = Format::PostScript,
                (Format::Html, Some(bitmap)) => {
                    output.format = Format::Cmapx;
                    self.mapped_image = (bitmap != Path::new("-")).then(|| address(bitmap, &output.path));
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// `scale` is that of `--scale`.
    pub fn write_options(&self, drawing: &Drawing, format: Format, scale: Option<f64>) -> WriteOptions {
        // xvcg prints PostScript in black and white, fitted to the page.
        let printed = matches!(format, Format::PostScript | Format::Eps)
            && self.outputs.iter().any(|output| output.format == format);
        let mut options = WriteOptions::default();
        let scene = Scene::new(drawing.laid_out(), &options);
        options.scale = scale.unwrap_or(1.0);
        options.colors = self.colors.unwrap_or(if printed { ColorMode::BlackWhite } else { ColorMode::Color });
        options.for_vcg = self.outputs.iter().any(|output| output.format == Format::Gdl);
        options.bounding_box = !self.no_bounding_box;
        options.mapped_image.clone_from(&self.mapped_image);
        self.page.arrange(&mut options, format, scene.size(), scene.scale(), printed);
        options
    }

    /// Whether [`idle_switches`](Self::idle_switches) can have anything to say.
    pub fn looks_at_formats(&self) -> bool {
        self.page.sheets.is_some() || self.page.area != [None; 4]
    }

    /// For the switches that do nothing for this drawing and these targets.
    pub fn idle_switches(&self, drawing: &Drawing, targets: &[Target]) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        let formats = || targets.iter().map(|target| target.format);
        if self.page.sheets.is_some() && !formats().any(Format::has_pages) {
            warnings.push(
                Diagnostic::warning("-split has no effect").with_hint("only PostScript and PDF have several pages"),
            );
        }
        if self.page.area != [None; 4] {
            let whole = Scene::new(drawing.laid_out(), &WriteOptions::default()).size();
            let can_be_cut = |format: Format| {
                format.has_pixels() || format.has_pages() || matches!(format, Format::Svg | Format::Eps)
            };
            if !formats().any(can_be_cut) {
                warnings.push(
                    Diagnostic::warning("the whole graph is written, not only the area")
                        .with_hint("only a picture can be cut; --root and --depth cut the graph"),
                );
            } else if self.page.part_of(whole).common(Rect::new(0.0, 0.0, whole.width, whole.height)).is_none() {
                let hint = format!("the picture is {} x {} pixels", whole.width, whole.height);
                warnings.push(Diagnostic::warning("the area to write lies outside the picture").with_hint(hint));
            }
        }
        warnings
    }
}

/// The relative URL by which the web `page` finds the `file`.
fn address(file: &Path, page: &Path) -> String {
    let resolved = |path: &Path| {
        let mut plain = PathBuf::new();
        for part in path::absolute(path).unwrap_or_else(|_| path.to_owned()).components() {
            if part == Component::ParentDir { _ = plain.pop() } else { plain.push(part) }
        }
        plain
    };
    let (file, mut folder) = (resolved(file), resolved(page));
    folder.pop();
    let common = file.iter().zip(&folder).take_while(|(a, b)| a == b).count();
    let encoded = |name: &std::ffi::OsStr| -> String {
        let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b"-._~".contains(&byte);
        let spelt = |&byte: &u8| if is_plain(byte) { char::from(byte).to_string() } else { format!("%{byte:02X}") };
        name.as_encoded_bytes().iter().map(spelt).collect()
    };
    let upwards = folder.iter().skip(common).map(|_| "..".to_owned());
    upwards.chain(file.iter().skip(common).map(encoded)).collect::<Vec<_>>().join("/")
}
