//! The calls of x86 code, as far as its relocations show them. Its instructions are not decoded.

use std::collections::BTreeSet;

use object::{Architecture, BinaryFormat, File, Object, ObjectKind, RelocationFlags, elf, pe};

use super::image::Image;
use super::{Callee, Piece};
use crate::stack::helpers;
use crate::stack::symbols::Place;

/// On 32-bit Windows, names are decorated in ways that the graph does not show.
pub(super) fn is_readable(file: &File) -> bool {
    match file.architecture() {
        _ if file.kind() != ObjectKind::Relocatable => false,
        Architecture::X86_64 | Architecture::X86_64_X32 => file.format() != BinaryFormat::MachO,
        Architecture::I386 => file.format() == BinaryFormat::Elf,
        _ => false,
    }
}

pub(super) fn callees(image: &Image, pieces: &[Piece]) -> BTreeSet<Callee> {
    let of_piece = |piece: &Piece| image.references.range(piece.start..Place { address: piece.end, ..piece.start });
    let is_outside = |place: Place| !pieces.iter().any(|piece| piece.start == place);
    let calls = pieces.iter().flat_map(of_piece).filter(|&(&place, reference)| {
        is_relative(reference.flags) && follows_opcode(image, place) && reference.place.is_none_or(is_outside)
    });
    let names = calls.filter_map(|(_, reference)| reference.name).filter(|name| !helpers::only_probes(name));
    names.filter_map(|name| Callee::new(&[name])).collect()
}

/// The two types have the same numbers for 32 and 64 bits.
fn is_relative(flags: RelocationFlags) -> bool {
    match flags {
        RelocationFlags::Elf { r_type } => matches!(r_type, elf::R_X86_64_PC32 | elf::R_X86_64_PLT32),
        RelocationFlags::Coff { typ } => typ == pe::IMAGE_REL_AMD64_REL32,
        _ => false,
    }
}

/// Whether the distance is that of `call`, `jmp` or a conditional jump. That of an operand follows no such byte.
fn follows_opcode(image: &Image, place: Place) -> bool {
    let before = |count: u64| image.bytes(place.plus(count.wrapping_neg())).map(|[byte]| byte);
    matches!((before(2), before(1)), (_, Some(0xE8 | 0xE9)) | (Some(0x0F), Some(0x80..=0x8F)))
}
