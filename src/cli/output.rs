//! Outputs that appear whole or not at all: each is written under another name, and then renamed.
//!
//! Nothing is synced to disk. That would guard only against a crash of the machine, and cost more than the drawing.

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use super::inputs::{folder_of, is_standard_stream};
use super::interrupt::Temporary;
use super::report::{self, Report};
use crate::Diagnostic;

const LONGEST_CHAIN_OF_LINKS: usize = 40;

/// What stands behind an output's name.
#[derive(Debug)]
pub(super) enum Destination {
    /// Standard output, a device or a pipe: written to, never replaced.
    Stream,
    /// A regular file or nothing yet, at the end of any symbolic links.
    File { path: PathBuf, old: Option<Metadata> },
}

impl Destination {
    pub fn of(name: &Path) -> io::Result<Self> {
        let mut path = name.to_owned();
        for _ in 0..LONGEST_CHAIN_OF_LINKS {
            // These name a file that the caller has opened, perhaps to append to it.
            if is_standard_stream(&path) || path.starts_with("/dev/fd") || path.starts_with("/proc/self/fd") {
                return Ok(Self::Stream);
            }
            match fs::symlink_metadata(&path) {
                Ok(old) if old.is_symlink() => path = folder_of(&path).join(fs::read_link(&path)?),
                Ok(old) if old.is_file() => return Ok(Self::File { path, old: Some(old) }),
                Ok(old) if old.is_dir() => return Err(ErrorKind::IsADirectory.into()),
                Ok(_) => return Ok(Self::Stream),
                Err(cause) if cause.kind() == ErrorKind::NotFound => return Ok(Self::File { path, old: None }),
                Err(cause) => return Err(cause),
            }
        }
        Err(io::Error::other("too many symbolic links"))
    }
}

/// The outputs of one input. None appears before [`Outputs::commit`].
pub(super) struct Outputs<'a> {
    input: &'a Path,
    /// Whether missing folders are made.
    make_folders: bool,
    /// Whether what goes to a stream is held back too, because a warning may yet stop it.
    hold_streams: bool,
    staged: Vec<(&'a Path, Staged)>,
}

enum Staged {
    File(Temporary, PathBuf),
    Held(Vec<u8>),
    Sent,
}

impl<'a> Outputs<'a> {
    pub fn new(input: &'a Path, make_folders: bool, hold_streams: bool) -> Self {
        Self { input, make_folders, hold_streams, staged: Vec::new() }
    }

    /// Returns what `write` does, unless `report` now tells of a failure to write.
    pub fn stage<T>(
        &mut self,
        name: &'a Path,
        report: &mut Report,
        write: impl FnOnce(&mut dyn Write) -> io::Result<T>,
    ) -> Option<T> {
        let written = Destination::of(name).and_then(|destination| match destination {
            Destination::Stream if self.hold_streams => {
                let mut bytes = Vec::new();
                write(&mut bytes).map(|value| (value, Staged::Held(bytes)))
            }
            Destination::Stream => Ok((buffered(open_stream(name)?, write)?, Staged::Sent)),
            Destination::File { path, old } => {
                let (temporary, file) = self.create_beside(&path, old)?;
                Ok((buffered(file, write)?, Staged::File(temporary, path)))
            }
        });
        let (value, staged) = written.map_err(|cause| complain(self.input, name, &cause, report)).ok()?;
        self.staged.push((name, staged));
        Some(value)
    }

    fn create_beside(&self, path: &Path, old: Option<Metadata>) -> io::Result<(Temporary, File)> {
        let permissions = old.map(|old| old.permissions());
        if permissions.as_ref().is_some_and(fs::Permissions::readonly) {
            // A rename would pass over the file's own protection.
            File::options().write(true).open(path)?;
        }
        let folder = folder_of(path);
        let (temporary, file) = match Temporary::create_in(folder) {
            Err(cause) if self.make_folders && cause.kind() == ErrorKind::NotFound => {
                fs::create_dir_all(folder)?;
                Temporary::create_in(folder)
            }
            created => created,
        }?;
        if let Some(permissions) = permissions {
            // Some file systems have no permissions to keep.
            _ = file.set_permissions(permissions);
        }
        Ok((temporary, file))
    }

    /// Puts the outputs in place, unless `report` tells of a failure.
    pub fn commit(self, report: &mut Report) {
        for (name, staged) in self.staged {
            let committed = match staged {
                _ if report.failed => return,
                Staged::File(temporary, path) => temporary.keep_as(&path),
                Staged::Held(bytes) => open_stream(name).and_then(|to| buffered(to, |out| out.write_all(&bytes))),
                Staged::Sent => Ok(()),
            };
            if let Err(cause) = committed {
                complain(self.input, name, &cause, report);
            }
        }
    }
}

fn open_stream(name: &Path) -> io::Result<Box<dyn Write>> {
    Ok(if is_standard_stream(name) {
        Box::new(io::stdout())
    } else {
        Box::new(File::options().append(true).open(name)?)
    })
}

fn buffered<T>(sink: impl Write, write: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> io::Result<T> {
    let mut buffer = BufWriter::new(sink);
    let value = write(&mut buffer)?;
    buffer.flush()?;
    Ok(value)
}

/// Reports a failure to write. A reader that has closed its pipe wants no more, a message included.
pub(super) fn complain(input: &Path, output: &Path, cause: &io::Error, report: &mut Report) {
    report.failed = true;
    if cause.kind() != ErrorKind::BrokenPipe {
        let output = if is_standard_stream(output) { "standard output".into() } else { report::name(output) };
        report.add(input, "", &[Diagnostic::error(format!("cannot write {output}: {cause}"))]);
    }
}
