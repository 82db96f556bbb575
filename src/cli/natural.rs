//! The order in which a person expects numbered files: `pass-2` before `pass-10`.

use std::path::{Path, PathBuf};

/// Sorts the files that each folder of `named` gave. The files of a folder come before those below it, and what is
/// named keeps its order.
pub(super) fn sort_within_folders(paths: &mut [PathBuf], named: &[PathBuf]) {
    let folders: Vec<_> = named.iter().filter(|path| path.is_dir()).collect();
    let folder_of =
        |path: &Path| folders.iter().position(|folder| path.starts_with(folder) && !named.contains(&path.into()));
    for run in paths.chunk_by_mut(|a, b| folder_of(a).is_some() && folder_of(a) == folder_of(b)) {
        run.sort_by_cached_key(|path| {
            let mut names: Vec<_> = path.iter().map(|name| key(name.as_encoded_bytes())).collect();
            let file = names.pop();
            (names, file)
        });
    }
}

/// A run of digits sorts where `0` does, and among such runs by its value.
fn key(name: &[u8]) -> Vec<(u8, usize, Vec<u8>)> {
    let piece = |run: &[u8]| {
        let digits = run.iter().skip_while(|&&digit| digit == b'0');
        if run[0].is_ascii_digit() {
            (b'0', digits.clone().count(), digits.copied().collect())
        } else {
            (run[0], 0, Vec::new())
        }
    };
    name.chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit()).map(piece).collect()
}
