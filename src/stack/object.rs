//! What an object file adds to the call graph of its source file.

use std::collections::{BTreeMap, HashMap};

use object::{File, Object, ObjectKind};

use super::code::{Body, Reader};
use super::names;
use super::symbols::Symbols;
use crate::model::{Function, Graph};
use crate::support::diagnostic::quoted;

#[derive(Debug, Default)]
pub(crate) struct ObjectFile {
    /// `None` without an object file, or if a linked program has lost them.
    pub(super) symbols: Option<Symbols>,
    /// The functions of the graph whose code could be read, by symbol.
    pub(super) bodies: HashMap<String, Body>,
    /// It is for a processor whose frames we read.
    pub(super) shows_frames: bool,
}

impl ObjectFile {
    /// Reads ELF, COFF or Mach-O, or says why not. After link-time optimisation the linked program serves as well.
    pub fn read(bytes: &[u8], graph: &Graph) -> Result<Self, String> {
        let unreadable = |cause: object::Error| format!("it cannot be read: {cause}");
        let titles = graph.nodes.iter().filter(|node| Function::of(node).bytes.is_some());
        let functions: BTreeMap<&str, bool> =
            titles.map(|node| names::split(&node.title)).map(|(has_file, symbol)| (symbol, has_file)).collect();
        let file = File::parse(bytes).map_err(unreadable)?;
        let symbols = if file.kind() == ObjectKind::Relocatable {
            let symbols = Symbols::of_object(&file).map_err(unreadable)?;
            // Stripping may take the local ones away.
            let is_lacking = |&(symbol, has_file): &(&&str, &bool)| !has_file && !symbols.defined.contains_key(*symbol);
            if let Some((function, _)) = functions.iter().find(is_lacking) {
                return Err(format!("it does not define {}, as its call graph does", quoted(function)));
            }
            Some(symbols)
        } else {
            Some(Symbols::of_program(&file, &functions).map_err(unreadable)?).filter(|own| !own.defined.is_empty())
        };
        let reader = Reader::new(&file).map_err(unreadable)?;
        let body = |&symbol: &&str| Some((symbol.to_owned(), reader.as_ref()?.body(symbols.as_ref()?, symbol)?));
        let bodies = functions.keys().filter_map(body).collect();
        Ok(Self { symbols, bodies, shows_frames: reader.is_some_and(|reader| reader.shows_frames()) })
    }
}
