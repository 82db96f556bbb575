//! Loads the pictures that `iconfile` names, from the allowed folders only.

#[cfg(any(feature = "png", feature = "pdf"))]
mod decode;
#[cfg(any(feature = "png", feature = "pdf"))]
mod netpbm;
#[cfg(any(feature = "png", feature = "pdf"))]
mod pixels;

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::model::{Graph, NodeLook};
use crate::support::diagnostic::{Diagnostic, quoted};
use crate::support::geometry::Size;

const MOST_FILE_BYTES: u64 = 64 << 20;
const MOST_PIXELS_IN_ALL: usize = 1 << 26;
const MOST_WARNINGS: usize = 10;

#[derive(Debug)]
pub(crate) struct Icon {
    /// Counts the icons of a drawing from 0.
    pub number: usize,
    pub width: u32,
    pub height: u32,
    /// Not premultiplied.
    pub rgba: Vec<u8>,
    /// The same pixels as a PNG that we wrote: nothing else of the file reaches an output.
    pub png: Vec<u8>,
}

#[cfg(feature = "pdf")]
pub(crate) use decode::read_png;

impl Icon {
    pub fn size(&self, scale: f64) -> Size {
        Size::new(f64::from(self.width) * scale, f64::from(self.height) * scale)
    }
}

#[derive(Debug, Default)]
pub(crate) struct Icons {
    pub all: Vec<Icon>,
    by_name: FxHashMap<Arc<str>, Option<usize>>,
}

impl Icons {
    pub fn load(graph: &Graph, folders: &[PathBuf], warnings: &mut Vec<Diagnostic>) -> Self {
        let mut icons = Self::default();
        let mut by_path = FxHashMap::default();
        let mut failures = 0;
        for name in graph.image_files() {
            if !graph.look.icons || icons.by_name.contains_key(name) {
                continue;
            }
            let loaded = find(name, folders)
                .and_then(|path| by_path.entry(path).or_insert_with_key(|path| icons.read(path)).clone());
            if let Err(cause) = &loaded {
                failures += 1;
                if failures <= MOST_WARNINGS {
                    warnings.push(Diagnostic::warning(format!("the icon {} is left out: {cause}", quoted(name))));
                }
            }
            icons.by_name.insert(name.clone(), loaded.ok());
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

    fn read(&mut self, path: &Path) -> Result<usize, String> {
        let metadata = fs::metadata(path).map_err(|error| error.to_string())?;
        if !metadata.is_file() || metadata.len() > MOST_FILE_BYTES {
            return Err(format!("it is not a plain file of at most {} MiB", MOST_FILE_BYTES >> 20));
        }
        if self.all.iter().map(|icon| icon.rgba.len() / 4).sum::<usize>() > MOST_PIXELS_IN_ALL {
            return Err(format!("the icons before it already have more than {MOST_PIXELS_IN_ALL} pixels"));
        }
        let number = self.all.len();
        self.all.push(decode::icon(number, &fs::read(path).map_err(|error| error.to_string())?)?);
        Ok(number)
    }
}

/// Links are resolved before the test, and the answer does not tell whether a file outside exists.
pub(crate) fn find(name: &str, folders: &[PathBuf]) -> Result<PathBuf, String> {
    // A network path would be contacted by the mere attempt to resolve it.
    let remote = name.starts_with(r"\\") || name.starts_with("//");
    let allowed: Vec<PathBuf> =
        folders.iter().filter_map(|folder| Path::new(".").join(folder).canonicalize().ok()).collect();
    let mut found = allowed.iter().filter(|_| !remote).filter_map(|folder| folder.join(name).canonicalize().ok());
    found
        .find(|path| allowed.iter().any(|folder| path.starts_with(folder)))
        .ok_or_else(|| "there is no such file in the folders that icons may come from".to_owned())
}

#[cfg(not(any(feature = "png", feature = "pdf")))]
mod decode {
    pub(super) fn icon(_: usize, _: &[u8]) -> Result<super::Icon, String> {
        Err("icons need gdlkit's `png` or `pdf` feature".to_owned())
    }
}
