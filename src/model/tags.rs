//! Links, tooltips, and names for style sheets.

use std::sync::Arc;

/// What an item is called and leads to in formats that have links.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Tags {
    pub id: Option<String>,
    pub class: Option<String>,
    /// As written, safe or not.
    pub link: Option<String>,
    pub target: Option<String>,
    /// A node or a frame has its info fields for that.
    pub tooltip: Option<String>,
}

impl Tags {
    /// Changes the tags of an item, which has none while all are empty.
    pub fn edit(tags: &mut Option<Arc<Self>>, change: impl FnOnce(&mut Self)) {
        let mut edited = tags.as_deref().cloned().unwrap_or_default();
        change(&mut edited);
        *tags = (edited != Self::default()).then(|| Arc::new(edited));
    }
}
