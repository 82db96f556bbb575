//! What the info fields of a node become in an output: notes and a link.

use std::sync::Arc;

use crate::input::gdl::attributes::link_in;
use crate::model::{Graph, Node, Tags, Text};
use crate::support::diagnostic::{Diagnostic, quoted};

const SAFE_SCHEMES: [&str; 4] = ["http", "https", "ftp", "mailto"];

impl Node {
    /// The address that it links to, safe or not.
    pub fn href(&self) -> Option<&str> {
        self.tags.as_ref()?.link.as_deref()
    }

    pub fn link(&self) -> Option<&str> {
        self.href().filter(|address| is_safe(address))
    }

    /// The info fields that hold text, each with its `infoname`.
    pub fn notes<'a>(&'a self, graph: &'a Graph) -> impl Iterator<Item = (Option<&'a str>, &'a str)> {
        let fields = self.info.iter().flat_map(|info| {
            let [first, second, third] = info.each_ref().map(|text| text.plain.as_str());
            let is_note = link_in(third).is_none() && !is_handler(third);
            [first, second, if is_note { third } else { "" }]
        });
        graph.look.info_names.iter().map(Option::as_deref).zip(fields).filter(|(_, text)| !text.is_empty())
    }

    /// The notes as one text.
    pub fn tooltip(&self, graph: &Graph) -> String {
        let line = |(name, text): (Option<&str>, &str)| name.map_or(text.to_owned(), |name| format!("{name}: {text}"));
        self.notes(graph).map(line).collect::<Vec<_>>().join("\n")
    }
}

impl Graph {
    /// One warning for all links that are not written.
    pub(crate) fn link_warnings(&self) -> Vec<Diagnostic> {
        let is_unsafe = |tags: &Option<Arc<Tags>>| {
            tags.as_ref().is_some_and(|tags| tags.link.is_some() && tags.safe_link().is_none())
        };
        let in_cells =
            |text: &Text| text.table().is_some_and(|table| table.cells.iter().any(|cell| is_unsafe(&cell.tags)));
        let mut nodes = self.items().map(|(_, node)| node);
        let node = nodes.find(|node| is_unsafe(&node.tags) || in_cells(&node.label));
        let edge =
            || self.edges.iter().find(|edge| is_unsafe(&edge.tags) || edge.label.as_deref().is_some_and(in_cells));
        let title = node.or_else(|| edge().map(|edge| self.item(edge.source))).map(|node| &node.title);
        Vec::from_iter(title.or_else(|| is_unsafe(&self.look.tags).then_some(&self.title)).map(|title| {
            Diagnostic::warning(format!("unsafe links are left out, the first at {}", quoted(title)))
                .with_hint("a link is relative or starts with http:, https:, ftp: or mailto:")
        }))
    }
}

impl Tags {
    pub fn safe_link(&self) -> Option<&str> {
        self.link.as_deref().filter(|address| is_safe(address))
    }
}

/// The events of HTML 4 and SVG 1.1, by their beginnings. A note such as `once: a day` names none.
const EVENTS: [&str; 20] = [
    "abort",
    "activate",
    "blur",
    "change",
    "click",
    "contextmenu",
    "dblclick",
    "drag",
    "error",
    "focus",
    "key",
    "load",
    "mouse",
    "resize",
    "scroll",
    "select",
    "submit",
    "unload",
    "wheel",
    "zoom",
];

/// Whether the text starts with one of aiSee's `target:NAME` and `onEVENT:CODE` parts, which no output gets.
fn is_handler(text: &str) -> bool {
    let Some((name, _)) = text.trim_start_matches([';', ' ']).split_once(':') else { return false };
    let name = name.trim_end().to_ascii_lowercase();
    let is_event = |event: &str| EVENTS.iter().any(|known| event.starts_with(known));
    name.bytes().all(|byte| byte.is_ascii_alphabetic())
        && (name == "target" || name.strip_prefix("on").is_some_and(is_event))
}

/// The address in the characters that RFC 3986 allows. What is encoded already stays.
pub(super) fn percent_encoded(address: &str) -> String {
    let (bytes, mut encoded) = (address.as_bytes(), String::new());
    for (at, &byte) in bytes.iter().enumerate() {
        let starts_code = || bytes.get(at + 1..at + 3).is_some_and(|digits| digits.iter().all(u8::is_ascii_hexdigit));
        if byte.is_ascii_alphanumeric() || b"-._~:/?#[]@!$&'()*+,;=".contains(&byte) || (byte == b'%' && starts_code())
        {
            encoded.push(byte.into());
        } else {
            encoded += &format!("%{byte:02X}");
        }
    }
    encoded
}

fn is_safe(address: &str) -> bool {
    // Opened from a disk, two leading slashes would name a network share.
    let share = address.bytes().take(2).filter(|byte| matches!(byte, b'/' | b'\\')).count() == 2;
    let scheme = address.split(['/', '?', '#']).next().and_then(|start| start.split_once(':'));
    let known = scheme.is_none_or(|(scheme, _)| SAFE_SCHEMES.iter().any(|safe| safe.eq_ignore_ascii_case(scheme)));
    known && !share && !address.is_empty() && !address.contains(char::is_control)
}

#[cfg(test)]
mod tests {
    use super::is_safe;

    #[test]
    fn only_plain_addresses_are_links() {
        for address in ["https://example.org/a:b", "MAILTO:a@example.org", "other.svg#a:b", "../a", "/a"] {
            assert!(is_safe(address), "{address}");
        }
        for address in ["JavaScript:x", "java\nscript:x", "data:text/html,x", "file:///a", "//host/a", r"\\host", ""] {
            assert!(!is_safe(address), "{address}");
        }
    }
}
