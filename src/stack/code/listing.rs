//! Turns the bytes of a function into lines, and names what it calls.

use std::collections::BTreeSet;

use object::{Architecture, File, FileFlags, Object, ObjectSection, elf};

use super::image::{Content, Image};
use super::instruction::{Convention, Flow, Instruction, Operand};
use super::walk::Line;
use super::{Callee, Piece, aarch64, arm, riscv, thumb};
use crate::stack::helpers;
use crate::stack::symbols::Place;

#[derive(Clone, Copy, Debug)]
enum Processor {
    Arm,
    Aarch64,
    RiscV(riscv::Variant),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Decoder {
    processor: Processor,
    has_big_endian_code: bool,
    has_big_endian_data: bool,
}

pub(super) struct Listing {
    pub lines: Vec<Line>,
    pub callees: BTreeSet<Callee>,
    /// It jumps to or calls a place that has no name.
    pub has_nameless_callee: bool,
}

struct Decoded {
    place: Place,
    length: u64,
    instruction: Instruction,
}

impl Decoder {
    /// `None` for a processor whose instructions we do not know.
    pub fn new(file: &File) -> Option<Self> {
        let FileFlags::Elf { e_flags, .. } = file.flags() else { return None };
        let processor = match file.architecture() {
            Architecture::Arm => Processor::Arm,
            Architecture::Aarch64 | Architecture::Aarch64_Ilp32 => Processor::Aarch64,
            Architecture::Riscv32 | Architecture::Riscv64 => {
                let attributes = file.section_by_name(".riscv.attributes").and_then(|section| section.data().ok());
                Processor::RiscV(riscv::Variant {
                    has_64_bits: file.is_64(),
                    is_embedded: e_flags.contains(elf::EF_RISCV_RVE),
                    has_push: memchr::memmem::find(attributes.unwrap_or_default(), b"_zcmp").is_some(),
                })
            }
            _ => return None,
        };
        let has_big_endian_data = !file.is_little_endian();
        let keeps_order = matches!(processor, Processor::Arm) && !e_flags.contains(elf::EF_ARM_BE8);
        Some(Self { processor, has_big_endian_code: has_big_endian_data && keeps_order, has_big_endian_data })
    }

    pub fn convention(self) -> Convention {
        match self.processor {
            Processor::Arm => arm::CONVENTION,
            Processor::Aarch64 => aarch64::CONVENTION,
            Processor::RiscV(variant) => variant.convention(),
        }
    }

    /// The first piece has the entry. `None` if there is no code, or no telling it from data.
    pub fn list(self, image: &Image, pieces: &[Piece]) -> Option<Listing> {
        let mut decoded = Vec::new();
        for piece in pieces {
            self.decode_piece(image, piece, &mut decoded)?;
        }
        decoded.first().filter(|first| first.place == pieces[0].start)?;
        let mut by_place: Vec<_> = decoded.iter().map(|one| one.place).zip(0..).collect();
        by_place.sort_unstable();
        let line_at = |place| by_place.binary_search_by_key(&place, |&(place, _)| place).ok().map(|at| by_place[at].1);

        let mut listing = Listing { lines: Vec::new(), callees: BTreeSet::new(), has_nameless_callee: false };
        for (index, &Decoded { place, length, instruction }) in decoded.iter().enumerate() {
            let next = decoded.get(index + 1).filter(|next| next.place == place.plus(length)).map(|_| index + 1);
            let mut line = Line { instruction: self.with_constants(image, place, instruction), next, target: None };
            if let Flow::Jump(address) | Flow::Call(address) = instruction.flow {
                let (target, name) = self.target(image, place, address);
                // Thumb reaches far places of its own function with `bl`. Only a call of the entry is a recursion.
                let is_call = matches!(instruction.flow, Flow::Call(_));
                line.target = target.and_then(line_at).filter(|&line| line > 0 || !is_call);
                if line.target.is_none() {
                    let names = name.as_ref().map(std::slice::from_ref);
                    let names = names.or(target.map(|target| image.names(target))).unwrap_or_default();
                    self.leave(names, &mut line, &mut listing);
                }
            }
            listing.lines.push(line);
        }
        Some(listing)
    }

    fn decode_piece(self, image: &Image, piece: &Piece, decoded: &mut Vec<Decoded>) -> Option<()> {
        // Nothing real lies so high, and the decoders may add to an address.
        let end = piece.end.min(u64::MAX / 2);
        let (mut place, mut guarded) = (piece.start, 0u8);
        while place.address < end {
            let (content, change) = image.content(place);
            let content = content.or((!matches!(self.processor, Processor::Arm)).then_some(Content::Code))?;
            let stop = change.map_or(end, |change| change.min(end));
            while content != Content::Data && place.address < stop {
                let (mut instruction, length) = self.decode(image, place, content)?;
                instruction.is_conditional |= guarded > 0;
                guarded = guarded.saturating_sub(1).max(instruction.guards);
                decoded.push(Decoded { place, length, instruction });
                place = place.plus(length);
            }
            place.address = place.address.max(stop);
        }
        Some(())
    }

    fn decode(self, image: &Image, place: Place, content: Content) -> Option<(Instruction, u64)> {
        let half = |offset| {
            let convert = if self.has_big_endian_code { u16::from_be_bytes } else { u16::from_le_bytes };
            image.bytes(place.plus(offset)).map(convert).map(u32::from)
        };
        let word = |offset| read_word(image, place.plus(offset), self.has_big_endian_code);
        match self.processor {
            Processor::Arm if content == Content::Thumb => thumb::decode(half(0)?, half(2), place.address),
            Processor::Arm => Some(arm::decode(word(0)?, word(4), place.address)),
            Processor::Aarch64 => Some((aarch64::decode(word(0)?, place.address), 4)),
            Processor::RiscV(variant) => variant.decode(half(0)?, word(0), word(4), place.address),
        }
    }

    /// Reads a literal, and drops a constant that only the linker will fill in.
    fn with_constants(self, image: &Image, place: Place, mut instruction: Instruction) -> Instruction {
        let Some(assignment) = &mut instruction.assignment else { return instruction };
        let mut is_known = !image.references.contains_key(&place);
        if let Operand::Literal(address) = assignment.left {
            let literal = Place { address, ..place };
            let word = read_word(image, literal, self.has_big_endian_data);
            is_known = word.is_some() && !image.references.contains_key(&literal);
            assignment.left = Operand::Number(word.unwrap_or(0).into());
        }
        let unknown = if is_known { 0 } else { assignment.to.bit() };
        instruction.and_forget(unknown)
    }

    /// Where a jump or a call at `place` leads, and the symbol by which the linker will bind it, if there is one.
    fn target<'a>(self, image: &Image<'a>, place: Place, address: u64) -> (Option<Place>, Option<&'a str>) {
        let address = if self.convention().has_64_bits { address } else { address & 0xFFFF_FFFF };
        let Some(reference) = image.references.get(&place) else { return (Some(image.place_of(address, place)), None) };
        let addend = reference.addend.unwrap_or(i64::from(address.wrapping_sub(place.address) as i32));
        (reference.place.map(|symbol| symbol.plus(addend as u64)), reference.name)
    }

    /// Notes a jump or a call out of the function, to code with these names.
    fn leave(self, names: &[&str], line: &mut Line, listing: &mut Listing) {
        if let Processor::RiscV(variant) = self.processor
            && let Some(instruction) = names.iter().find_map(|name| variant.millicode(name))
        {
            line.instruction = instruction;
            return;
        }
        if names.iter().any(|name| helpers::is_switch(name)) {
            line.instruction.flow = Flow::Switch;
        }
        listing.has_nameless_callee |= names.is_empty();
        listing.callees.extend(Callee::new(names));
    }
}

fn read_word(image: &Image, place: Place, is_big_endian: bool) -> Option<u32> {
    image.bytes(place).map(if is_big_endian { u32::from_be_bytes } else { u32::from_le_bytes })
}
