//! What reading takes of memory, in bytes: the text, its syntax and the graph, which are all alive at the end.

use crate::support::diagnostic::Diagnostic;
use crate::support::memory::{self, Budget};

pub(super) const NODE: usize = 900;
pub(super) const EDGE: usize = 500;
pub(super) const SUBGRAPH: usize = 2500;
/// An attribute, or another member of a list in the syntax.
pub(super) const MEMBER: usize = 300;
const BYTE: usize = 6;

/// Each member of a list in the syntax has one of these, and so has each change of style in GDL.
pub(super) const GDL_MARKS: &[u8] = b":\\\x0c";
pub(super) const DOT_MARKS: &[u8] = b"=,:-";

/// The budget for reading one text.
pub(super) struct Purse(Budget);

impl Purse {
    /// Pays for the syntax ahead, since one statement may be as long as the file. Strings may hold the `marks`
    /// too, which makes this an upper bound.
    pub fn for_text(text: &str, marks: &[u8]) -> Result<Self, Diagnostic> {
        let purse = Self(Budget::new()?);
        purse.pay(text.len(), BYTE)?;
        let count = |&mark| memchr::memchr_iter(mark, text.as_bytes()).count();
        purse.pay(marks.iter().map(count).sum(), MEMBER)?;
        Ok(purse)
    }

    pub fn pay(&self, count: usize, price: usize) -> Result<(), Diagnostic> {
        self.0.spend(count, price, "reading the file")
    }

    /// Whether this much could be paid.
    pub fn affords(&self, bytes: usize) -> Result<(), Diagnostic> {
        Self(self.0.rest()).pay(1, bytes)
    }
}

/// Copies have a tighter limit, so that a small file which asks for too many is refused early.
pub(super) fn check_copies(bytes: usize) -> Result<(), Diagnostic> {
    memory::check_share(bytes, "the labels and other text that defaults copy")
}
