//! Label text with its markup resolved.

use super::Rgb;

/// `plain` holds no control character but `\n`: tabs are blanks by now, and `\b` has been applied.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Text {
    pub plain: String,
    /// Where the style changes, by rising byte offset; empty for text without markup.
    pub changes: Vec<(u32, TextStyle)>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct TextStyle {
    /// `None` is the label's own colour.
    pub color: Option<Rgb>,
    pub weight: Weight,
    pub italic: bool,
    pub underline: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Weight {
    #[default]
    Regular,
    Bold,
    VeryBold,
}
