//! Temporary files that go away however the run ends, short of a kill.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError, RwLock};

static LIVE: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
/// Shared while a file is made or renamed; a signal takes it for good.
static RUNNING: RwLock<()> = RwLock::new(());

fn live() -> MutexGuard<'static, Vec<PathBuf>> {
    LIVE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A file that is removed unless it gets a lasting name.
#[derive(Debug)]
pub(super) struct Temporary {
    path: PathBuf,
    kept: bool,
}

impl Temporary {
    pub fn create_in(folder: &Path) -> io::Result<(Self, File)> {
        static PROCESS: LazyLock<u32> = LazyLock::new(std::process::id);
        static NEXT: AtomicU64 = AtomicU64::new(0);
        let _running = RUNNING.read();
        loop {
            let path = folder.join(format!(".gdlkit-{}-{}.tmp", *PROCESS, NEXT.fetch_add(1, Ordering::Relaxed)));
            match File::create_new(&path) {
                Ok(file) => {
                    live().push(path.clone());
                    return Ok((Self { path, kept: false }, file));
                }
                Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => {}
                Err(cause) => return Err(cause),
            }
        }
    }

    pub fn keep_as(mut self, name: &Path) -> io::Result<()> {
        let _running = RUNNING.read();
        fs::rename(&self.path, name)?;
        self.kept = true;
        Ok(())
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        if !self.kept {
            _ = fs::remove_file(&self.path);
        }
        live().retain(|path| path.as_os_str() != self.path.as_os_str());
    }
}

fn clean_up_and(end: impl FnOnce()) -> ! {
    let _stopped = RUNNING.write();
    for path in live().iter() {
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
