//! The limit on memory.
//!
//! Each stage adds up a price for what it is about to make, and stops where the sum passes the limit. The prices are
//! the most that was measured for each kind of thing, and `tests/suite/command/memory.rs` holds them to that. So the
//! same input is refused on every machine and with any number of threads.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, LazyLock};

use crate::support::diagnostic::{Diagnostic, quoted};

const VARIABLE: &str = "GDLKIT_MEMORY";
const MIB: u64 = 1 << 20;
const GIB: u64 = 1 << 30;
const USUAL_LIMIT: u64 = 8 * GIB;
/// One part in so many is set aside for what has no price: the program, icons, and the picture while it is written.
const SHARES: u64 = 8;

/// In bytes. It fails if the environment names one that cannot be read.
pub(crate) fn limit() -> Result<u64, Diagnostic> {
    static LIMIT: LazyLock<Result<u64, Diagnostic>> = LazyLock::new(|| {
        let Some(text) = std::env::var_os(VARIABLE).filter(|text| !text.is_empty()) else { return Ok(USUAL_LIMIT) };
        let text = text.to_string_lossy();
        size(&text).ok_or_else(|| {
            Diagnostic::error(format!("{VARIABLE} is {}, which is no amount of memory", quoted(&text)))
                .with_hint("write it as in 512M or 16G")
        })
    });
    LIMIT.clone()
}

fn size(text: &str) -> Option<u64> {
    let (digits, unit) = text.split_at(text.find(|next: char| !next.is_ascii_digit())?);
    let unit = match unit.trim().to_ascii_uppercase().as_str() {
        "M" | "MB" | "MIB" => MIB,
        "G" | "GB" | "GIB" => GIB,
        _ => return None,
    };
    digits.parse::<u64>().ok()?.checked_mul(unit).filter(|&bytes| bytes > 0)
}

/// Refuses one thing that takes more than a share of the limit.
pub(crate) fn check_share(bytes: usize, what: &str) -> Result<(), Diagnostic> {
    let limit = limit()?;
    if bytes as u64 <= limit / SHARES {
        return Ok(());
    }
    Err(refusal(format!("{what} would take more than an eighth of"), limit))
}

fn refusal(start: String, limit: u64) -> Diagnostic {
    let amount =
        if limit.is_multiple_of(GIB) { format!("{} GiB", limit / GIB) } else { format!("{} MiB", limit / MIB) };
    Diagnostic::error(format!("{start} the memory limit of {amount}; {VARIABLE} sets another"))
}

/// The memory that one job may still take. Clones share it, and the default one has no end.
#[derive(Clone, Debug, Default)]
pub(crate) struct Budget(Option<Arc<Account>>);

#[derive(Debug)]
struct Account {
    limit: u64,
    size: u64,
    spent: AtomicU64,
}

impl Budget {
    pub fn new() -> Result<Self, Diagnostic> {
        limit().map(|limit| Self::of(limit, limit - limit / SHARES))
    }

    fn of(limit: u64, size: u64) -> Self {
        Self(Some(Arc::new(Account { limit, size, spent: AtomicU64::new(0) })))
    }

    /// What is left, as a budget of its own.
    pub fn rest(&self) -> Self {
        let rest = |own: &Arc<Account>| Self::of(own.limit, own.size.saturating_sub(own.spent.load(Ordering::Relaxed)));
        self.0.as_ref().map_or_else(Self::default, rest)
    }

    /// How much it had at the start, which unlike what is left does not depend on other threads.
    pub fn size(&self) -> u64 {
        self.0.as_ref().map_or(u64::MAX, |account| account.size)
    }

    /// Pays for `count` things. `what` starts the message, as in "reading the file".
    pub fn spend(&self, count: usize, price: usize, what: &str) -> Result<(), Diagnostic> {
        let Some(account) = &self.0 else { return Ok(()) };
        // The sum cannot overflow, since a job ends at its first refusal.
        let bytes = (count as u64).saturating_mul(price as u64).min(1 << 48);
        if account.spent.fetch_add(bytes, Ordering::Relaxed) + bytes <= account.size {
            return Ok(());
        }
        Err(refusal(format!("{what} would pass"), account.limit))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_amount_needs_its_unit() {
        assert_eq!(["512M", "2 GiB", "3g"].map(size), [512 * MIB, 2 * GIB, 3 * GIB].map(Some));
        assert_eq!(["512", "G", "0G", "1.5G", "-1G", "99999999999999G"].map(size), [None; 6]);
    }
}
