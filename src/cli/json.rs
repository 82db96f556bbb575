//! The pieces of JSON that `check --json`, `--report` and `--index` share.

use std::path::Path;

use super::report::Policy;
use crate::Diagnostic;
use crate::output::buffer::Buffer;

/// The fields `errors` and `warnings`.
pub(super) fn problems(diagnostics: &[Diagnostic], policy: Policy) -> String {
    let chosen = |errors| list(diagnostics.iter().filter(|each| policy.is_error(each) == errors).map(diagnostic));
    format!(r#""errors": {}, "warnings": {}"#, chosen(true), chosen(false))
}

pub(super) fn list(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", Vec::from_iter(items).join(", "))
}

pub(super) fn path(path: &Path) -> String {
    string(&path.to_string_lossy())
}

/// With at most two decimals, as in the layout JSON.
pub(super) fn number(value: f64) -> String {
    std::mem::take(&mut Buffer::default().number(value).text)
}

pub(super) fn diagnostic(diagnostic: &Diagnostic) -> String {
    let place = match &diagnostic.place {
        Some(place) => format!(r#""line": {}, "column": {}"#, place.line, place.column),
        None => r#""line": null, "column": null"#.into(),
    };
    let hint = diagnostic.hint.as_ref().map(|hint| format!(r#", "hint": {}"#, string(hint)));
    format!(r#"{{{place}, "message": {}{}}}"#, string(&diagnostic.message), hint.unwrap_or_default())
}

pub(super) fn string(text: &str) -> String {
    std::mem::take(&mut Buffer::default().json(text).text)
}
