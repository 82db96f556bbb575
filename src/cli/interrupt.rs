//! Temporary files that go away however the run ends, short of a kill.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError, RwLock};

/// The temporary files, by the number in their names.
static LIVE: Mutex<BTreeMap<u64, PathBuf>> = Mutex::new(BTreeMap::new());
/// Shared while a file is made or renamed; a signal takes it for good.
static RUNNING: RwLock<()> = RwLock::new(());

fn live() -> MutexGuard<'static, BTreeMap<u64, PathBuf>> {
    LIVE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A file that is removed unless it gets a lasting name.
#[derive(Debug)]
pub(super) struct Temporary {
    number: u64,
    path: PathBuf,
    exists: bool,
}

impl Temporary {
    pub fn create_in(folder: &Path) -> io::Result<(Self, File)> {
        let _running = RUNNING.read();
        let mut least = 0;
        loop {
            let mut temporary = Self::reserve(folder, least);
            match File::create_new(&temporary.path) {
                Ok(file) => {
                    temporary.exists = true;
                    return Ok((temporary, file));
                }
                Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => least = temporary.number + 1,
                Err(cause) => return Err(cause),
            }
        }
    }

    /// Takes the first free number, because the system finds a name that it has just seen faster than a new one.
    fn reserve(folder: &Path, mut number: u64) -> Self {
        static PROCESS: LazyLock<u32> = LazyLock::new(std::process::id);
        let mut live = live();
        while live.contains_key(&number) {
            number += 1;
        }
        let path = folder.join(format!(".gdlkit-{}-{number}.tmp", *PROCESS));
        live.insert(number, path.clone());
        Self { number, path, exists: false }
    }

    pub fn keep_as(mut self, name: &Path) -> io::Result<()> {
        let _running = RUNNING.read();
        fs::rename(&self.path, name)?;
        self.exists = false;
        Ok(())
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        if self.exists {
            _ = fs::remove_file(&self.path);
        }
        live().remove(&self.number);
    }
}

fn clean_up_and(end: impl FnOnce()) -> ! {
    let _stopped = RUNNING.write();
    for path in live().values() {
        _ = fs::remove_file(path);
    }
    end();
    std::process::exit(130)
}

/// Must run before any other thread starts, because threads inherit the signal mask.
#[cfg(unix)]
pub(super) fn watch() {
    use nix::sys::signal::{SigSet, Signal, raise};

    // Blocked, the signal for a file size limit becomes an ordinary error of the write.
    _ = SigSet::from(Signal::SIGXFSZ).thread_block();
    let stops = SigSet::from_iter([Signal::SIGINT, Signal::SIGTERM, Signal::SIGHUP]);
    _ = stops.thread_block();
    let watcher = std::thread::Builder::new().stack_size(128 << 10).spawn(move || {
        while let Ok(signal) = stops.wait() {
            if !is_ignored(signal as u32) {
                // Dying of the signal itself tells a calling shell to stop its loop too.
                clean_up_and(|| _ = stops.thread_unblock().and_then(|()| raise(signal)));
            }
        }
    });
    if watcher.is_err() {
        _ = stops.thread_unblock();
    }
}

/// Linux delivers a blocked signal even where the caller, `nohup` for one, has set it to be ignored.
#[cfg(unix)]
fn is_ignored(signal: u32) -> bool {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| u128::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    mask.is_some_and(|mask| mask >> (signal - 1) & 1 == 1)
}

#[cfg(not(unix))]
pub(super) fn watch() {
    _ = ctrlc::set_handler(|| clean_up_and(|| ()));
}
