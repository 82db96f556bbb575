//! Tells the language of a text.

use super::binary::SAMPLE;
use super::dot::{self, Opening};
use super::gdl;
use super::prices::{self, Purse};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Language {
    /// Also what is neither, since that reader says what else a file is.
    Gdl,
    Dot,
}

impl Language {
    /// After `graph {` either language may follow. Sound GDL with titles is GDL; otherwise the reader that gets
    /// further has it.
    pub fn of(text: &str) -> Self {
        let is_dot = match dot::opening(text) {
            Opening::Dot => true,
            Opening::Other => false,
            // No parser is tried on a text that its reader will refuse as too large.
            Opening::Shared if Purse::for_text(text, prices::GDL_MARKS).is_err() => false,
            Opening::Shared if Purse::for_text(text, prices::DOT_MARKS).is_err() => true,
            Opening::Shared if text[..text.floor_char_boundary(SAMPLE)].to_ascii_lowercase().contains("title") => {
                gdl::first_error(text).is_some_and(|in_gdl| dot::first_error(text).is_none_or(|in_dot| in_dot > in_gdl))
            }
            Opening::Shared => dot::first_error(text)
                .is_none_or(|in_dot| gdl::first_error(text).is_some_and(|in_gdl| in_dot >= in_gdl)),
        };
        if is_dot { Self::Dot } else { Self::Gdl }
    }
}
