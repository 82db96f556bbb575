//! The code in an object file or a linked program: its bytes, its relocations and the names of its places.

use std::collections::{BTreeMap, HashMap};

use object::{Architecture, BinaryFormat, File, Object, ObjectKind, ObjectSection, ObjectSymbol};
use object::{Relocation, RelocationFlags, RelocationTarget, SectionKind, SymbolKind, elf};

use crate::stack::symbols::Place;

/// What the bytes are from a mapping symbol on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Content {
    Code,
    Thumb,
    Data,
}

/// What the linker will fill in.
#[derive(Clone, Copy, Debug)]
pub(super) struct Reference<'a> {
    /// `None` for a section or a label of the assembler.
    pub name: Option<&'a str>,
    /// Where the symbol is, if it is in this file.
    pub place: Option<Place>,
    /// `None` if the instruction holds it.
    pub addend: Option<i64>,
    pub flags: RelocationFlags,
}

#[derive(Default)]
pub(super) struct Image<'a> {
    /// The address and the bytes of each section of code.
    sections: HashMap<usize, (u64, &'a [u8])>,
    pub references: BTreeMap<Place, Reference<'a>>,
    contents: BTreeMap<Place, Content>,
    /// The best name for a place comes first.
    names: BTreeMap<Place, Vec<&'a str>>,
    is_linked: bool,
}

impl<'a> Image<'a> {
    pub fn new(file: &File<'a>) -> Result<Self, object::Error> {
        let mut image = Self { is_linked: file.kind() != ObjectKind::Relocatable, ..Self::default() };
        for section in file.sections().filter(|section| section.kind() == SectionKind::Text) {
            let index = section.index().0;
            image.sections.insert(index, (section.address(), section.data()?));
            // What a linked program keeps of them has been applied.
            let relocations = section.relocations().filter(|_| !image.is_linked);
            for (address, relocation) in relocations.filter(|(_, relocation)| !is_hint(file, relocation)) {
                image.references.insert(Place { section: index, address }, reference(file, &relocation)?);
            }
        }
        let mut symbols: Vec<_> = file.symbols().collect();
        symbols.sort_by_key(|symbol| (symbol.kind() != SymbolKind::Text, symbol.is_weak()));
        for symbol in symbols {
            let Some(place) = Place::of(file, &symbol) else { continue };
            // Stripping may leave only some of the mapping symbols.
            if symbol.kind() == SymbolKind::Text && file.architecture() != Architecture::Arm {
                image.contents.insert(place, Content::Code);
            }
            match symbol.name()?.as_bytes() {
                [b'$', b'a' | b'x', ..] => _ = image.contents.insert(place, Content::Code),
                [b'$', b't', ..] => _ = image.contents.insert(place, Content::Thumb),
                [b'$', b'd', ..] => _ = image.contents.entry(place).or_insert(Content::Data),
                _ => image.names.entry(place).or_default().extend(name_of(&symbol)),
            }
        }
        image.names.retain(|_, names| !names.is_empty());
        Ok(image)
    }

    /// The `N` bytes at this place.
    pub fn bytes<const N: usize>(&self, place: Place) -> Option<[u8; N]> {
        let &(start, bytes) = self.sections.get(&place.section)?;
        bytes.get(usize::try_from(place.address.checked_sub(start)?).ok()?..)?.first_chunk().copied()
    }

    /// What is at this place, if a mapping symbol says so, and the address at which the next one stands.
    pub fn content(&self, place: Place) -> (Option<Content>, Option<u64>) {
        let is_near = |(other, _): &(&Place, &Content)| other.section == place.section;
        let own = self.contents.range(..=place).next_back().filter(is_near);
        let next = self.contents.range(place..).find(|(other, _)| **other != place).filter(is_near);
        (own.map(|(_, &content)| content), next.map(|(next, _)| next.address))
    }

    pub fn names(&self, place: Place) -> &[&'a str] {
        self.names.get(&place).map_or(&[], Vec::as_slice)
    }

    /// Where a function ends whose symbol has no size: at the next name, or with its section.
    pub fn end_of(&self, start: Place) -> u64 {
        let next = self.names.range(start..).map(|(next, _)| *next).find(|&next| next != start);
        next.filter(|next| next.section == start.section).map_or(u64::MAX, |next| next.address)
    }

    /// The place that an address in an instruction at `from` means. In a linked program it may be in another section.
    pub fn place_of(&self, address: u64, from: Place) -> Place {
        let near = Place { address, ..from };
        if !self.is_linked || self.bytes::<1>(near).is_some() {
            return near;
        }
        let places = self.sections.keys().map(|&section| Place { section, address });
        places.filter(|&place| self.bytes::<1>(place).is_some()).min().unwrap_or(near)
    }
}

fn name_of<'a>(symbol: &impl ObjectSymbol<'a>) -> Option<&'a str> {
    let is_label = |name: &str| name.is_empty() || name.starts_with(".L");
    symbol.name().ok().filter(|name| symbol.kind() != SymbolKind::Section && !is_label(name))
}

/// Some relocations only tell the linker what it may change.
fn is_hint(file: &File, relocation: &Relocation) -> bool {
    let RelocationFlags::Elf { r_type } = relocation.flags() else { return false };
    match file.architecture() {
        Architecture::Arm => matches!(r_type, elf::R_ARM_NONE | elf::R_ARM_V4BX),
        Architecture::Riscv32 | Architecture::Riscv64 => matches!(r_type, elf::R_RISCV_RELAX | elf::R_RISCV_ALIGN),
        _ => false,
    }
}

fn reference<'a>(file: &File<'a>, relocation: &Relocation) -> Result<Reference<'a>, object::Error> {
    let symbol = match relocation.target() {
        RelocationTarget::Symbol(index) => Some(file.symbol_by_index(index)?),
        _ => None,
    };
    let is_explicit = file.format() == BinaryFormat::Elf && !relocation.has_implicit_addend();
    Ok(Reference {
        name: symbol.as_ref().and_then(name_of),
        place: symbol.and_then(|symbol| Place::of(file, &symbol)),
        addend: is_explicit.then(|| relocation.addend()),
        flags: relocation.flags(),
    })
}
