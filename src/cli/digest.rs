//! Short names for the content of files, which are the same in every build.

use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

use twox_hash::XxHash3_128;

use super::paths::is_standard_stream;

pub(super) fn of_text(text: &str) -> String {
    format!("{:032x}", XxHash3_128::oneshot(text.as_bytes()))
}

/// `None` for all but a regular file that can be read: a stream gives its bytes only once.
pub(super) fn of_file(path: &Path) -> Option<String> {
    if is_standard_stream(path) || !fs::metadata(path).ok()?.is_file() {
        return None;
    }
    let (mut file, mut hasher, mut piece) = (File::open(path).ok()?, XxHash3_128::new(), vec![0; 1 << 16]);
    loop {
        match file.read(&mut piece).ok()? {
            0 => return Some(format!("{:032x}", hasher.finish_128())),
            length => hasher.write(&piece[..length]),
        }
    }
}
