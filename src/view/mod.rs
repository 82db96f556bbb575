//! `gdlkit view`: a local server that lays out what its page asks for.
//!
//! The page holds what the user has opened, hidden and set (a [`View`](state::View)), and sends it with each request.
//! So Back, a reload and a second tab need nothing from the server, which keeps only the files and its latest pictures.

mod attributes;
mod changes;
mod coverage;
mod document;
mod http;
mod jobs;
mod kinship;
mod marks;
mod page;
mod paths;
mod pictures;
mod report;
mod route;
mod search;
mod server;
mod session;
mod state;
mod steps;
mod whole;

use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::{Diagnostic, EarlierLayout, ReadOptions, Selection};
pub(crate) use server::Server;
pub(crate) use session::Session;

/// One graph to step to.
#[derive(Debug)]
pub(crate) struct Input {
    pub name: String,
    /// Several are merged.
    pub paths: Vec<PathBuf>,
    pub icon_folders: Vec<PathBuf>,
}

/// What the command line says of all inputs.
#[derive(Debug)]
pub(crate) struct Options {
    pub read: ReadOptions,
    /// The names and values that `read` was made of.
    pub set: Vec<(String, String)>,
    /// A text with a warning counts as one with a mistake.
    pub strict: bool,
    /// Its `folds` are where the page starts; the rest always holds.
    pub selection: Selection,
    /// For the first picture.
    pub like: Option<EarlierLayout>,
    pub read_bytes: fn(&Path) -> Result<Vec<u8>, Diagnostic>,
}

/// A request that panicked leaves nothing half changed that the next could not use.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
