//! Bytes to a flat syntax tree with spans.

mod decode;
#[cfg(any(test, feature = "cli"))]
mod edit;
mod escape;
mod foreign;
mod keywords;
pub(crate) mod limits;
mod parser;
mod report;
mod token;
mod tree;

pub use decode::Source;
#[cfg(any(test, feature = "cli"))]
pub(crate) use edit::set_top_level;
pub(crate) use escape::unescape;
pub(crate) use keywords::{BLOCKS, Block, Prefix, same_keyword};
pub(crate) use parser::parse;
pub(crate) use report::Report;
pub(crate) use token::words;
pub(crate) use tree::{Entry, Form, Pair, Span, Tree};

#[cfg(test)]
mod tests;
