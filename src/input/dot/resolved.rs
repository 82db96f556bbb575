//! Hands out the attributes of each item, applies ours among them, and reports those that nothing has used.

use std::cell::Cell;

use super::attributes::{Attribute, Warnings, flag};
use super::document::{AttributeId, Document, List};
use super::names::{self, Item, Meaning};
use crate::input::gdl::attributes::Setting;
use crate::input::prices::{self, Purse};
use crate::model::{self, Palette};
use crate::support::diagnostic::Diagnostic;
use crate::support::index::IdVec;

pub(super) struct Resolver<'a> {
    pub document: &'a Document<'a>,
    pub warnings: &'a Warnings,
    /// Whether Graphviz would draw the attribute on some item that it has reached.
    is_drawn: IdVec<AttributeId, Cell<bool>>,
    copied_text: Cell<usize>,
    file_size: usize,
    purse: &'a Purse,
}

impl<'a> Resolver<'a> {
    pub fn new(document: &'a Document<'a>, warnings: &'a Warnings, file_size: usize, purse: &'a Purse) -> Self {
        let is_drawn = document.attributes.map(|_| Cell::new(false));
        Self { document, warnings, is_drawn, copied_text: Cell::new(0), file_size, purse }
    }

    /// Graphviz's attributes among the lists, of which the later win.
    pub fn list(&self, item: Item, lists: [&List; 2]) -> Vec<&'a Attribute<'a>> {
        let mut found = Vec::with_capacity(lists[0].len() + lists[1].len());
        for &id in lists.into_iter().flat_map(|list| list.iter()) {
            if let (attribute, Meaning::Graphviz(items)) = &self.document.attributes[id] {
                self.is_drawn[id].set(self.is_drawn[id].get() || items.contains(&item));
                found.push(attribute);
            }
        }
        found
    }

    /// Refuses an item before its labels are read, if their cells and the names put into them could be too much.
    /// `names` is the length of the item's own.
    pub fn foresee(&self, list: &[&Attribute<'_>], names: usize) -> Result<(), Diagnostic> {
        /// An attribute of HTML may be a `colspan`, which makes up to a thousand columns.
        const SPAN: usize = 4000;
        const HARMLESS: usize = 1 << 22;
        let written: usize = list.iter().map(|attribute| attribute.value.len()).sum();
        if written.saturating_mul(SPAN + names + written) < HARMLESS {
            return Ok(());
        }
        let price = |is_html: bool, pair: &[u8]| match pair {
            [b'\\', b'G' | b'N' | b'E' | b'T' | b'H'] => names,
            [b'\\', b'L'] => written,
            [b'|' | b'{' | b'<', _] => 4 * size_of::<model::Cell>(),
            [b'=', _] if is_html => SPAN,
            _ => 0,
        };
        let labels = list.iter().filter(|attribute| attribute.name.ends_with("label"));
        let prices = labels.flat_map(|label| label.value.as_bytes().windows(2).map(|pair| price(label.is_html, pair)));
        self.purse.affords(prices.fold(0, usize::saturating_add))
    }

    /// Pays for what an item holds. What no file of this size could spell out is a copy, but for a few words an item.
    pub fn charge(&self, list: &[&Attribute<'_>], weight: usize) -> Result<(), Diagnostic> {
        const FREE: usize = 1024;
        /// Each `|` of a record is a cell.
        const MOST_FOR_A_BYTE: usize = 128;
        // Whatever is kept of a value, all of it is read again for each item.
        let written: usize = list.iter().map(|attribute| attribute.value.len()).sum();
        self.copied_text.set(self.copied_text.get() + written.max(weight).saturating_sub(FREE));
        prices::check_copies(self.copied_text.get().saturating_sub(self.file_size.saturating_mul(MOST_FOR_A_BYTE)))?;
        self.purse.pay(1, weight)
    }

    pub fn has(&self, list: &List, name: &str) -> bool {
        list.iter().any(|&id| self.document.attributes[id].0.name == name)
    }

    /// Our own attributes in `list`, with their values checked.
    pub fn ours<'s>(&'s self, list: &'s List) -> impl Iterator<Item = Setting> + 's {
        list.iter().filter_map(|&id| {
            let (attribute, Meaning::Ours(row)) = &self.document.attributes[id] else { return None };
            let setting = row.setting(None, (&*attribute.value).into(), &Palette::default());
            let place = attribute.place.map(|place| place.value);
            setting.map_err(|refusal| self.warnings.add(place, || refusal.explain().ignored())).ok()
        })
    }

    pub fn report_unused(&self) {
        let mut said = Vec::new();
        for (id, (attribute, _)) in self.document.attributes.entries() {
            let is_off = || attribute.value.is_empty() || flag(&attribute.value) == Some(false);
            let is_lost = self.is_drawn[id].get() && !attribute.was_asked_for() && !is_off();
            if is_lost && !said.contains(&&attribute.name) {
                said.push(&attribute.name);
                self.warnings.add(attribute.place.map(|place| place.name), || names::not_drawn(&attribute.name));
            }
        }
    }
}
