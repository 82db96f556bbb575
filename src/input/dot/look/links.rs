//! Links, tooltips, `id` and `class`.

use std::sync::Arc;

use crate::input::dot::attributes::Attributes;
use crate::input::dot::label::Names;
use crate::model::{Node, Tags, Text};

/// The attributes that give the link, its target and the tooltip. Of each list, the first that is set holds.
pub(super) type Spellings = [&'static [&'static str]; 3];

pub(super) const USUAL: Spellings = [&["href", "URL"], &["target"], &["tooltip"]];
pub(super) const OF_EDGES: Spellings = [
    &["edgehref", "edgeURL", "href", "URL", "labelhref", "labelURL", "headhref", "headURL", "tailhref", "tailURL"],
    &["edgetarget", "target", "labeltarget", "headtarget", "tailtarget"],
    &["edgetooltip", "tooltip", "labeltooltip", "headtooltip", "tailtooltip"],
];

pub(super) fn tags(attributes: Attributes<'_>, [link, target, tooltip]: Spellings, names: Names<'_>) -> Tags {
    let first = |spellings: &[&str]| {
        attributes.accept(spellings);
        // A blank tooltip is how files ask for none.
        spellings.iter().find_map(|name| attributes.text(name)).filter(|text| !text.trim_ascii().is_empty())
    };
    Tags {
        id: first(&["id"]).map(|text| names.word(text)),
        class: first(&["class"]).map(|text| names.word(text)),
        link: first(link).map(|text| names.word(text)),
        target: first(target).map(|text| names.word(text)),
        tooltip: first(tooltip).map(|text| names.tooltip(text)),
    }
}

pub(super) fn shared(tags: Tags) -> Option<Arc<Tags>> {
    (tags != Tags::default()).then(|| Arc::new(tags))
}

/// A node or a frame has its tooltip in its first info field.
pub(super) fn attach(mut tags: Tags, node: &mut Node) {
    if let Some(tooltip) = tags.tooltip.take() {
        node.info.get_or_insert_default()[0] = Text::new(tooltip);
    }
    tags.link = tags.link.map(|link| link.trim().to_owned());
    node.tags = shared(tags);
}
