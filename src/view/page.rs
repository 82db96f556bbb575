//! The page that the server hands out: that of `-T html`, with the script in `page/` in place of a scene.

use serde_json::json;

use super::session::Session;
use super::{attributes, state};
use crate::Format;
use crate::output::picture::html::Page;

/// Each module comes after those that it imports.
const SCRIPT: &[&str] = &[
    include_str!("page/server.js"),
    include_str!("page/framing.js"),
    include_str!("page/work.js"),
    include_str!("page/explorer.js"),
    include_str!("page/actions.js"),
    include_str!("page/handles.js"),
    include_str!("page/details.js"),
    include_str!("page/notices.js"),
    include_str!("page/tuning.js"),
    include_str!("page/settings.js"),
    include_str!("page/downloads.js"),
    include_str!("page/main.js"),
];

pub(super) fn html(session: &Session) -> Vec<u8> {
    let folds = session.options.selection.folds.iter().map(|(title, fold)| json!([title, state::fold_name(*fold)]));
    let setup = json!({
        "files": Vec::from_iter(session.documents.iter().map(|document| document.input.name.as_str())),
        "folds": Vec::from_iter(folds),
        "formats": Vec::from_iter(Format::ALL.iter().map(|format| format.extension())),
        "attributes": attributes::table(),
    });
    // In JSON `<` occurs only in strings, where it must not end the script element.
    let setup = setup.to_string().replace('<', "\\u003c");
    let page = Page { title: "gdlkit", is_served: true, style: include_str!("page/page.css"), script: SCRIPT };
    let mut bytes = Vec::new();
    page.write(&mut bytes, |sink| sink.write_all(setup.as_bytes())).expect("writing to memory cannot fail");
    bytes
}
