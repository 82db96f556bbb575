//! The one record for errors and warnings.

use std::fmt;
use std::ops::Range;

/// How bad a [`Diagnostic`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// The work went on.
    Warning,
    /// The work stopped.
    Error,
}

/// A place in GDL text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// Byte offsets into the decoded text.
    pub span: Range<usize>,
    /// Counted from 1.
    pub line: usize,
    /// In characters, counted from 1.
    pub column: usize,
}

/// A problem, with its place and a hint where they are known.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Error or warning.
    pub severity: Severity,
    /// The cause.
    pub message: String,
    /// Where in the text.
    pub place: Option<Place>,
    /// What to do about it.
    pub hint: Option<String>,
}

impl Diagnostic {
    pub(crate) fn error(message: impl Into<String>) -> Self {
        Self { severity: Severity::Error, message: message.into(), place: None, hint: None }
    }

    pub(crate) fn warning(message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(message) }
    }

    pub(crate) fn with_hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(place) = &self.place {
            write!(out, "{}:{}: ", place.line, place.column)?;
        }
        out.write_str(&self.message)?;
        self.hint.iter().try_for_each(|hint| write!(out, " ({hint})"))
    }
}

impl std::error::Error for Diagnostic {}

/// Text from the input as a message may show it: in backticks, short, and without control characters.
pub(crate) fn quoted(text: &str) -> String {
    const LONGEST: usize = 80;
    let mut shown = String::from('`');
    for (count, character) in text.chars().enumerate() {
        let turns_text = matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if count == LONGEST {
            shown.push_str("...");
            break;
        } else if character.is_control() || turns_text {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown + "`"
}

/// The candidates that `word` may be a misspelling of, the closest first.
pub(crate) fn close_spellings<'a>(word: &str, candidates: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let plain = |text: &str| text.to_lowercase().replace('_', "");
    if word.len() > 256 {
        return Vec::new();
    }
    let wanted = plain(word);
    let allowed = wanted.len().div_ceil(4).clamp(1, 4);
    let distance = |candidate: &str| {
        let candidate = plain(candidate);
        let comparable = candidate.len().abs_diff(wanted.len()) <= allowed;
        let edits = comparable.then(|| strsim::osa_distance(&wanted, &candidate)).filter(|&edits| edits <= allowed);
        edits.or_else(|| (wanted.len() >= 4 && candidate.contains(&wanted)).then_some(allowed + candidate.len()))
    };
    let mut close: Vec<_> = candidates.filter_map(|candidate| Some((distance(candidate)?, candidate))).collect();
    close.sort_by_key(|&(distance, _)| distance);
    close.into_iter().map(|(_, candidate)| candidate).collect()
}
