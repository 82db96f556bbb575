//! Which files a folder is searched for. A file's own language is told from its text.

use std::ffi::OsStr;
use std::fs;

use walkdir::DirEntry;

use crate::Diagnostic;

const GDL_ENDINGS: &[&str] = &["gdl", "vcg", "ci", "grl"];
const DOT_ENDINGS: &[&str] = &["dot", "gv"];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Sought {
    /// .gdl, .vcg, .ci and .grl
    #[default]
    Gdl,
    /// .dot and .gv
    Dot,
    /// Both, but not what gdlkit has converted from them
    #[value(name = "gdl,dot", alias = "dot,gdl")]
    Both,
}

impl Sought {
    pub fn none_found(self) -> Diagnostic {
        let (endings, hint) = match self {
            Self::Gdl => (".gdl, .vcg, .ci or .grl", "--from dot searches for .dot and .gv; "),
            Self::Dot => (".dot or .gv", ""),
            Self::Both => (".gdl, .vcg, .ci, .grl, .dot or .gv", ""),
        };
        Diagnostic::error(format!("the folder holds no {endings} file"))
            .with_hint(format!("{hint}name a file with another ending directly"))
    }

    /// A broken link counts, so that it is reported; a pipe or device does not, because reading it may never end.
    pub fn matches(self, entry: &DirEntry) -> bool {
        let languages = [(GDL_ENDINGS, self != Self::Dot), (DOT_ENDINGS, self != Self::Gdl)];
        let mut endings = languages.into_iter().filter(|&(_, is_sought)| is_sought).flat_map(|(endings, _)| endings);
        let has_ending = |ending: &OsStr| endings.any(|known| ending.eq_ignore_ascii_case(known));
        // macOS keeps the attributes of `a.gdl` in `._a.gdl`, in archives and on foreign disks.
        !entry.file_name().as_encoded_bytes().starts_with(b"._")
            && entry.path().extension().is_some_and(has_ending)
            && (entry.file_type().is_file() || fs::metadata(entry.path()).map_or(true, |target| target.is_file()))
    }
}
