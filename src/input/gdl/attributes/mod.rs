//! The one table of attributes. It feeds reading, `--set`, hints, the library, the writers and the reference page.

mod dot_table;
mod getter;
mod graph_table;
mod item_table;
mod link;
mod reference;
mod row;
mod spelling;
mod value;

use std::sync::LazyLock;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::input::gdl::{BLOCKS, Vocabulary};
use crate::model::keywords::same_keyword;
use crate::support::diagnostic::{Diagnostic, did_you_mean, quoted};
pub(crate) use getter::Getter;
pub(crate) use link::link_in;
pub(crate) use row::{Attribute, Effect, Group, Refusal, Role, Scope, Setting};
pub(crate) use spelling::{font_name, heads_name};
pub(crate) use value::{Kind, Value};

pub(crate) fn groups() -> impl Iterator<Item = &'static Group> + Clone {
    graph_table::GROUPS.iter().chain(item_table::GROUPS).chain(graph_table::WITHOUT_EFFECT)
}

/// The rows that a GDL file may use.
pub(crate) fn all() -> impl Iterator<Item = &'static Attribute> + Clone {
    groups().flat_map(|(_, rows)| *rows)
}

/// The rows for what GDL has no word for. Only code reads and sets them by these names.
pub(crate) fn beyond_gdl() -> impl Iterator<Item = &'static Attribute> + Clone {
    dot_table::GROUPS.iter().flat_map(|(_, rows)| *rows)
}

/// Like [`find`], among all that the model holds.
pub(crate) fn find_in_model(name: &str, scope: Scope) -> Option<(&'static Attribute, Option<u32>)> {
    let is_it = |row: &&Attribute| row.scopes.contains(&scope) && row.spellings().any(|own| same_keyword(own, name));
    find(name, scope).or_else(|| Some((beyond_gdl().find(is_it)?, None)))
}

/// The rows that have `name` as a spelling, or an error with the nearest one.
#[cfg(feature = "cli")]
pub(crate) fn named(name: &str) -> Result<Vec<&'static Attribute>, Diagnostic> {
    let bare = name.rsplit('.').next().unwrap_or(name);
    let wanted = key(bare);
    let rows: Vec<_> = all().filter(|row| row.spellings().any(|spelling| key(spelling) == wanted)).collect();
    if rows.is_empty() { Err(misspelt(bare, all())) } else { Ok(rows) }
}

/// A name in lower case, without underscores and blanks, padded with zeros.
type Key = [u8; 32];
type Meanings = [Option<&'static Attribute>; Scope::COUNT];

static INDEX: LazyLock<FxHashMap<Key, Meanings>> = LazyLock::new(|| {
    let mut index = FxHashMap::<Key, Meanings>::default();
    for row in all() {
        for key in row.spellings().filter_map(key) {
            let meanings = index.entry(key).or_default();
            row.scopes.iter().for_each(|&scope| meanings[scope as usize] = Some(row));
        }
    }
    index
});

fn key(name: &str) -> Option<Key> {
    let mut key = Key::default();
    for (at, byte) in name.bytes().filter(|&byte| byte != b'_' && byte > b' ').enumerate() {
        *key.get_mut(at)? = byte.to_ascii_lowercase();
    }
    Some(key)
}

/// What `name` means in each scope, and the number that it ends with if it takes one.
fn meanings(name: &str) -> Option<(&'static Meanings, Option<u32>)> {
    if let Some(meanings) = INDEX.get(&key(name)?) {
        return Some((meanings, None));
    }
    let stem = name.trim_end_matches(|digit: char| digit.is_ascii_digit());
    let meanings = INDEX.get(&key(stem)?).filter(|rows| rows.iter().flatten().any(|row| row.indices.is_some()))?;
    Some((meanings, name[stem.len()..].parse().ok()))
}

pub(crate) fn find(name: &str, scope: Scope) -> Option<(&'static Attribute, Option<u32>)> {
    let (meanings, index) = meanings(name)?;
    Some((meanings[scope as usize]?, index))
}

pub(crate) const VOCABULARY: Vocabulary = Vocabulary { is_name: |word| meanings(word).is_some(), is_value };

fn is_value(word: &str) -> bool {
    static VALUES: LazyLock<FxHashSet<Key>> =
        LazyLock::new(|| all().flat_map(|row| row.kind.keywords()).filter_map(key).collect());
    key(word).is_some_and(|key| VALUES.contains(&key))
}

/// Why [`find`] found nothing.
pub(crate) fn unknown(name: &str, scope: Scope) -> Diagnostic {
    let Some((meanings, _)) = meanings(name) else {
        let error = misspelt(name, all().filter(|row| row.scopes.contains(&scope)));
        let entries = BLOCKS.iter().map(|&(name, _)| name).filter(|_| matches!(scope, Scope::Graph | Scope::Subgraph));
        let entry = did_you_mean(name, entries);
        return Diagnostic { hint: entry.or(error.hint.clone()), ..error };
    };
    let has = |scope: Scope| meanings[scope as usize].is_some();
    let error = Diagnostic::error(format!("{} is not an attribute of {}", quoted(name), scope.noun()));
    match scope {
        Scope::Graph | Scope::Subgraph if has(Scope::Node) || has(Scope::Edge) => {
            let prefix = if has(Scope::Node) { "node" } else { "edge" };
            error.with_hint(format!("write {} to set it for the {prefix}s", quoted(&format!("{prefix}.{name}"))))
        }
        _ => {
            let home = meanings.iter().flatten().flat_map(|row| row.scopes).next();
            Diagnostic { hint: home.map(|home| format!("it belongs in {}", home.noun())), ..error }
        }
    }
}

fn misspelt(name: &str, rows: impl Iterator<Item = &'static Attribute>) -> Diagnostic {
    let hint = did_you_mean(name, rows.flat_map(Attribute::spellings));
    Diagnostic::error(format!("unknown attribute {}", quoted(name)))
        .with_hint(hint.unwrap_or("remove it; `gdlkit attributes` lists those that there are".into()))
}

#[cfg(test)]
mod tests;
