//! Reads from a function's machine code how much stack it takes and what it calls.
//!
//! GCC reports what it planned. That leaves out inline assembly, calls that the back end adds late, and on ARM the
//! arguments that a function spills before its prologue. Unwind tables would not do: firmware is mostly built without
//! them, and they do not cover assembly. So `listing` decodes the instructions, with a module for each instruction set,
//! and `walk` follows the stack pointer through them.

mod aarch64;
mod arm;
mod image;
mod instruction;
mod listing;
mod riscv;
mod thumb;
mod values;
mod walk;
mod x86;

use std::collections::BTreeSet;

use object::File;

use super::helpers;
use super::symbols::{Code, Place, Symbols};
use image::Image;
use listing::Decoder;

/// What the code of one function shows.
#[derive(Clone, Debug, Default)]
pub(super) struct Body {
    /// The most stack that it is known to take itself.
    pub frame: u64,
    /// It sets the stack pointer to something that cannot be worked out.
    pub loses_track: bool,
    pub callees: BTreeSet<Callee>,
    /// It calls something that has no name here.
    pub calls_indirectly: bool,
}

/// The names of one function, the best first; never empty.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Callee(pub Vec<String>);

impl Callee {
    fn new(names: &[&str]) -> Option<Self> {
        (!names.is_empty()).then(|| Self(names.iter().map(|name| helpers::behind_veneer(name).to_owned()).collect()))
    }
}

/// A function, or the part of it that GCC has moved away because it seldom runs.
struct Piece {
    start: Place,
    end: u64,
}

pub(super) struct Reader<'a> {
    image: Image<'a>,
    /// `None` for x86.
    decoder: Option<Decoder>,
}

impl<'a> Reader<'a> {
    /// `None` for a processor whose code we cannot read.
    pub fn new(file: &File<'a>) -> Result<Option<Self>, object::Error> {
        let decoder = Decoder::new(file);
        let is_readable = decoder.is_some() || x86::is_readable(file);
        is_readable.then(|| Ok(Self { image: Image::new(file)?, decoder })).transpose()
    }

    pub fn shows_frames(&self) -> bool {
        self.decoder.is_some()
    }

    /// `None` if the code of the function is not to be found.
    pub fn body(&self, symbols: &Symbols, symbol: &str) -> Option<Body> {
        let piece = |symbol: &str| {
            let Code::At { place, size } = symbols.defined.get(symbol)?.code else { return None };
            let end = if size == 0 { self.image.end_of(place) } else { place.address.saturating_add(size) };
            Some(Piece { start: place, end })
        };
        let pieces: Vec<_> = [piece(symbol)?].into_iter().chain(piece(&format!("{symbol}.cold"))).collect();
        let Some(decoder) = self.decoder else {
            return Some(Body { callees: x86::callees(&self.image, &pieces), ..Body::default() });
        };
        let listing = decoder.list(&self.image, &pieces)?;
        let findings = walk::walk(&listing.lines, decoder.convention());
        Some(Body {
            frame: findings.frame,
            loses_track: findings.loses_track,
            callees: listing.callees,
            calls_indirectly: findings.calls_indirectly || listing.has_nameless_callee,
        })
    }
}
