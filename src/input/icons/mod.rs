//! Loads the pictures that `iconfile` names, from the allowed folders only.

#[cfg(any(feature = "png", feature = "pdf"))]
mod decode;
#[cfg(any(feature = "png", feature = "pdf"))]
mod netpbm;
#[cfg(any(feature = "png", feature = "pdf"))]
mod pixels;

use std::fs;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::model::{Graph, NodeLook};
use crate::support::diagnostic::{Diagnostic, quoted};
use crate::support::geometry::Size;

const MOST_FILE_BYTES: u64 = 64 << 20;
const MOST_PIXELS_IN_ALL: usize = 1 << 26;
const MOST_WARNINGS: usize = 10;
const OUTSIDE: &str = "it lies outside the folders that icons may come from";

#[derive(Debug)]
pub(crate) struct Icon {
    /// Counts the icons of a drawing from 0.
    pub number: usize,
    pub width: u32,
    pub height: u32,
    /// Its pixels for one of the layout: more than 1 for a vector drawing, so that it can be enlarged.
    pub density: f64,
    /// Not premultiplied.
    pub rgba: Vec<u8>,
    /// The same pixels as a PNG that we wrote: nothing else of the file reaches an output.
    pub png: Vec<u8>,
}

/// A vector drawing as pixels.
#[cfg_attr(not(feature = "png"), allow(dead_code))]
pub(crate) struct Rendered {
    /// Width, height and RGBA bytes.
    pub pixels: (u32, u32, Vec<u8>),
    pub density: f64,
    /// What of the drawing is missing, in words.
    pub lack: Option<&'static str>,
}

/// An SVG file may hold text, and fonts are the business of a later stage, which therefore lends this.
pub(crate) type SvgReader = fn(&[u8]) -> Result<Rendered, String>;

#[cfg(feature = "pdf")]
pub(crate) use decode::read_png;
#[cfg(feature = "png")]
pub(crate) use {
    decode::{encode_png, read_bitmap},
    pixels::check_size,
};

impl Icon {
    pub fn size(&self, scale: f64) -> Size {
        Size::new(f64::from(self.width) * scale / self.density, f64::from(self.height) * scale / self.density)
    }
}

#[derive(Debug, Default)]
pub(crate) struct Icons {
    pub all: Vec<Icon>,
    by_name: FxHashMap<Arc<str>, Option<usize>>,
}

impl Icons {
    pub fn load(graph: &Graph, folders: &[PathBuf], read_svg: SvgReader, warnings: &mut Vec<Diagnostic>) -> Self {
        let mut icons = Self::default();
        let mut by_path = FxHashMap::default();
        let mut failures = 0;
        for name in graph.image_files() {
            if !graph.look.icons || icons.by_name.contains_key(name) {
                continue;
            }
            let found = find(name, folders);
            let hint = (found == Err(OUTSIDE)).then_some("--image-dir DIR allows a folder");
            let mut read =
                |path: PathBuf| by_path.entry(path).or_insert_with_key(|path| icons.read(path, read_svg)).clone();
            let loaded = found.map_err(str::to_owned).and_then(&mut read);
            let problem = match &loaded {
                Ok((_, lack)) => lack.map(|lack| format!("lacks {lack}")),
                Err(cause) => Some(format!("is left out: {cause}")),
            };
            if let Some(problem) = problem {
                failures += 1;
                if failures <= MOST_WARNINGS {
                    let warning = Diagnostic::warning(format!("the icon {} {problem}", quoted(name)));
                    warnings.push(Diagnostic { hint: hint.map(str::to_owned), ..warning });
                }
            }
            icons.by_name.insert(name.clone(), loaded.ok().map(|(number, _)| number));
        }
        if failures > MOST_WARNINGS {
            warnings.push(Diagnostic::warning(format!("{} more icons are left out", failures - MOST_WARNINGS)));
        }
        icons
    }

    pub fn of(&self, look: &NodeLook) -> Option<&Icon> {
        self.named(look.icon_file.as_ref()?)
    }

    /// All that were looked for, found or not, in a stable order.
    #[cfg(feature = "cli")]
    pub fn names(&self) -> Vec<String> {
        let mut names: Vec<_> = self.by_name.keys().map(|name| name.to_string()).collect();
        names.sort_unstable();
        names
    }

    pub fn named(&self, file: &str) -> Option<&Icon> {
        self.by_name.get(file)?.map(|number| &self.all[number])
    }

    fn read(&mut self, path: &Path, read_svg: SvgReader) -> Result<(usize, Option<&'static str>), String> {
        let metadata = fs::metadata(path).map_err(|error| error.to_string())?;
        if !metadata.is_file() || metadata.len() > MOST_FILE_BYTES {
            return Err(format!("it is not a plain file of at most {} MiB", MOST_FILE_BYTES >> 20));
        }
        if self.all.iter().map(|icon| icon.rgba.len() / 4).sum::<usize>() > MOST_PIXELS_IN_ALL {
            return Err(format!("the icons before it already have more than {MOST_PIXELS_IN_ALL} pixels"));
        }
        let number = self.all.len();
        let (icon, lack) = decode::icon(number, &fs::read(path).map_err(|error| error.to_string())?, read_svg)?;
        self.all.push(icon);
        Ok((number, lack))
    }
}

/// Links are resolved before the test. A name that leads outside gets one answer whether or not a file is there.
pub(crate) fn find(name: &str, folders: &[PathBuf]) -> Result<PathBuf, &'static str> {
    // A network path would be contacted by the mere attempt to resolve it.
    if name.starts_with(r"\\") || name.starts_with("//") {
        return Err(OUTSIDE);
    }
    let allowed: Vec<PathBuf> =
        folders.iter().filter_map(|folder| Path::new(".").join(folder).canonicalize().ok()).collect();
    let is_allowed = |path: &Path| allowed.iter().any(|folder| path.starts_with(folder));
    let places = || allowed.iter().map(|folder| folder.join(name));
    if let Some(path) = places().filter_map(|place| place.canonicalize().ok()).find(|path| is_allowed(path)) {
        return Ok(path);
    }
    let leads_outside = places().next().is_none_or(|place| !is_allowed(&resolved(&place)));
    Err(if leads_outside { OUTSIDE } else { "there is no such file in the folders that icons may come from" })
}

/// Where a path leads, also if its end does not exist.
fn resolved(path: &Path) -> PathBuf {
    let mut real = PathBuf::new();
    for part in path.components() {
        if part == Component::ParentDir {
            _ = real.pop()
        } else {
            real.push(part)
        }
        real = real.canonicalize().unwrap_or(real);
    }
    real
}

#[cfg(not(any(feature = "png", feature = "pdf")))]
mod decode {
    pub(super) fn icon(_: usize, _: &[u8], _: super::SvgReader) -> Result<(super::Icon, Option<&'static str>), String> {
        Err("icons need gdlkit's `png` or `pdf` feature".to_owned())
    }
}
