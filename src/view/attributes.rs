//! The layout attributes, as the panel shows and sets them. All of it comes from the one table of attributes.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::input::gdl::attributes::{self, Attribute, Effect, Kind, Refusal, Scope};
use crate::model::settings::Settings;
use crate::model::{Graph, Palette};
use crate::support::diagnostic::quoted;
use crate::tune::Changes;
use crate::{Diagnostic, ReadOptions};

fn is_offered(row: &Attribute) -> bool {
    matches!((row.effect, row.kind), (Effect::Layout(_), Kind::Number(_) | Kind::Keyword(_)))
}

fn offered() -> impl Iterator<Item = &'static Attribute> {
    attributes::all().filter(|row| is_offered(row))
}

fn choices(row: &Attribute) -> Option<Vec<&'static str>> {
    let Kind::Keyword(keywords) = row.kind else { return None };
    Some(keywords.entries().filter_map(|spellings| spellings.split('|').next()).collect())
}

/// The rows under the headings of the reference.
pub(super) fn table() -> Value {
    let describe = |row: &Attribute| {
        let range = if let Kind::Number(range) = row.kind { Some([range.least, range.most]) } else { None };
        json!({ "name": row.name(), "help": row.help, "usual": row.default, "choices": choices(row), "range": range })
    };
    let group = |&(heading, rows): &attributes::Group| {
        let rows: Vec<_> = rows.iter().filter(|row| is_offered(row)).map(describe).collect();
        (!rows.is_empty()).then(|| json!({ "heading": heading, "rows": rows }))
    };
    attributes::groups().filter_map(group).collect()
}

fn with(settings: &Settings, row: &'static Attribute, value: &str, palette: &Palette) -> Result<Settings, Diagnostic> {
    let mut changed = settings.clone();
    row.setting(None, value.into(), palette).map_err(Refusal::explain)?.apply_to_layout(&mut changed);
    Ok(changed)
}

/// The values that a graph has. A limit that is as high as it can be is none.
pub(super) fn values(graph: &Graph) -> BTreeMap<&'static str, String> {
    let no_limit = u32::MAX.to_string();
    let value = |row: &Attribute| graph.attribute(row.name()).filter(|value| *value != no_limit);
    offered().filter_map(|row| Some((row.name(), value(row)?))).collect()
}

/// `base` with the view's attributes, as `--set` would add them.
pub(super) fn read_options(base: &ReadOptions, set: &BTreeMap<String, String>) -> Result<ReadOptions, Diagnostic> {
    let mut options = base.clone();
    for (name, value) in set {
        let unknown = || Diagnostic::error(format!("{} is not a layout attribute", quoted(name)));
        offered().find(|row| row.name() == name).ok_or_else(unknown)?;
        options.set(name, value)?;
    }
    Ok(options)
}

/// Those of the command line's attributes that [`to_write`] does not put into the file.
pub(super) fn unwritten(set: &[(String, String)]) -> Result<ReadOptions, Diagnostic> {
    let is_written =
        |name: &str| name == "rankdir" || attributes::find(name, Scope::Graph).is_some_and(|(row, _)| is_offered(row));
    let mut options = ReadOptions::default();
    set.iter().filter(|(name, _)| !is_written(name)).try_for_each(|(name, value)| options.set(name, value))?;
    Ok(options)
}

/// What must be written into a file that has the settings `own`, so that it has the values `given` and over them `set`.
pub(super) fn to_write(own: &Settings, given: &Changes, set: &BTreeMap<String, String>) -> Result<Changes, Diagnostic> {
    let (palette, mut changes) = (Palette::default(), Changes::new());
    for row in offered() {
        if let Some(value) = set.get(row.name()).or(given.get(row.name()))
            && with(own, row, value, &palette)? != *own
        {
            changes.insert(row.name(), value.trim().to_owned());
        }
    }
    Ok(changes)
}
