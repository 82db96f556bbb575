//! The symbol table of an object file. It knows what GCC's call graph leaves out: what is weak, local or an alias.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use object::read::coff::{CoffFile, CoffHeader};
use object::{Architecture, BinaryFormat, File, Object, ObjectSymbol, SymbolFlags, SymbolIndex, SymbolKind};

#[derive(Clone, Debug, Default)]
pub(super) struct Symbols {
    pub defined: BTreeMap<String, Symbol>,
    pub undefined: BTreeSet<String>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Symbol {
    pub binding: Binding,
    pub code: Code,
}

/// Who sees a definition, and whether another may replace it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Binding {
    Local,
    Weak,
    Global,
    /// GCC titles the two alike, and there is no object file to ask.
    LocalOrWeak,
}

/// What a symbol stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Code {
    /// Symbols with the same place are names of one function.
    At { place: Place, size: u64 },
    /// An `ifunc`: the loader chooses the function.
    Chosen,
    /// Data, or a label in assembly language.
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Place {
    pub section: usize,
    pub address: u64,
}

impl Place {
    /// `None` if the symbol is not defined in the file.
    pub fn of(file: &File, symbol: &object::Symbol) -> Option<Self> {
        // The lowest bit of an ARM function's address says that it is in Thumb.
        let has_mark = file.architecture() == Architecture::Arm && symbol.kind() == SymbolKind::Text;
        Some(Self { section: symbol.section_index()?.0, address: symbol.address() & !u64::from(has_mark) })
    }

    pub fn plus(self, bytes: u64) -> Self {
        Self { address: self.address.wrapping_add(bytes), ..self }
    }
}

impl Symbols {
    pub fn of_object(file: &File) -> Result<Self, object::Error> {
        let mut symbols = Self::default();
        for symbol in file.symbols().filter(|symbol| !matches!(symbol.kind(), SymbolKind::Section | SymbolKind::File)) {
            let name = name_of(file, &symbol)?.to_owned();
            match definition(file, &symbol) {
                Some(definition) => _ = symbols.defined.insert(name, definition),
                None => _ = symbols.undefined.insert(name),
            }
        }
        Ok(symbols)
    }

    /// The table that a part of a program had as an object file: its functions and their aliases. Each of the
    /// `functions` comes with whether its title has a file.
    pub fn of_program(file: &File, functions: &BTreeMap<&str, bool>) -> Result<Self, object::Error> {
        let mut by_name: BTreeMap<&str, Vec<(Symbol, bool)>> = BTreeMap::new();
        // Local symbols follow the name of their source file, and what the optimiser has joined has none.
        let mut has_source = false;
        for symbol in file.symbols() {
            let name = name_of(file, &symbol)?;
            if symbol.kind() == SymbolKind::File {
                has_source = !(name.is_empty() || name == "<artificial>" || name.contains(".ltrans"));
            } else if let Some(definition) = definition(file, &symbol).filter(|one| one.code != Code::Other) {
                by_name.entry(name).or_default().push((definition, has_source && symbol.is_local()));
            }
        }
        let mut symbols = Self::default();
        for (&name, &has_file) in functions {
            let mut namesakes = by_name.get(name).cloned().unwrap_or_default();
            if namesakes.len() > 1 {
                namesakes.retain(|(one, is_foreign)| !is_foreign && (one.binding == Binding::Local) == has_file);
            }
            if let [(symbol, _)] = namesakes[..] {
                // The linker makes local what only the parts of the program share.
                let binding = if has_file { symbol.binding } else { Binding::Global };
                symbols.defined.insert(name.to_owned(), Symbol { binding, ..symbol });
            }
        }
        let own: HashSet<Code> = symbols.defined.values().map(|symbol| symbol.code).collect();
        for (name, namesakes) in by_name.into_iter().filter(|(name, _)| !functions.contains_key(name)) {
            match namesakes.iter().find(|(symbol, _)| own.contains(&symbol.code)) {
                Some(&(alias, _)) => {
                    let binding = if namesakes.len() == 1 { Binding::Global } else { alias.binding };
                    symbols.defined.insert(name.to_owned(), Symbol { binding, ..alias });
                }
                None => _ = symbols.undefined.insert(name.to_owned()),
            }
        }
        Ok(symbols)
    }
}

fn name_of<'a>(file: &File, symbol: &object::Symbol<'a, '_>) -> Result<&'a str, object::Error> {
    let has_underscores = match file.format() {
        BinaryFormat::MachO => true,
        BinaryFormat::Coff | BinaryFormat::Pe => file.architecture() == Architecture::I386,
        _ => false,
    };
    let name = symbol.name()?;
    Ok(name.strip_prefix('_').filter(|_| has_underscores).unwrap_or(name))
}

/// `None` if the symbol is not defined in the file.
fn definition(file: &File, symbol: &object::Symbol) -> Option<Symbol> {
    let default = match file {
        File::Coff(coff) => weak_default(coff, symbol),
        File::CoffBig(coff) => weak_default(coff, symbol),
        _ => None,
    };
    let default = default.and_then(|index| file.symbol_by_index(index).ok());
    let place = Place::of(file, default.as_ref().unwrap_or(symbol))?;
    let code = match symbol.flags() {
        SymbolFlags::Elf { st_info, .. } if st_info.st_type() == object::elf::STT_GNU_IFUNC => Code::Chosen,
        _ if symbol.kind() != SymbolKind::Text => Code::Other,
        SymbolFlags::Elf { .. } => Code::At { place, size: symbol.size() },
        // The other formats give a size for only some names of a function.
        _ => Code::At { place, size: 0 },
    };
    let binding = match (symbol.is_weak(), symbol.is_global()) {
        (true, _) => Binding::Weak,
        (false, true) => Binding::Global,
        (false, false) => Binding::Local,
    };
    Some(Symbol { binding, code })
}

/// COFF writes a weak definition as an undefined symbol, which names another one to take in its absence.
fn weak_default<'a, Header: CoffHeader>(
    file: &CoffFile<'a, &'a [u8], Header>,
    symbol: &object::Symbol,
) -> Option<SymbolIndex> {
    let record = symbol.is_weak().then(|| file.coff_symbol_table().aux_weak_external(symbol.index()))?;
    Some(record.ok()?.default_symbol())
}
