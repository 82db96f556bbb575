//! The viewer's page: the scene as JSON, and a script that paints it on a canvas.
//!
//! `-T html` writes the page with one scene in it. `gdlkit view` serves it with more script, which fetches scenes.

mod marks;
mod scene;

use std::io::{self, Write};

use super::Scene;
use crate::output::buffer::Buffer;
use crate::support::diagnostic::Diagnostic;
#[cfg(feature = "view")]
pub(crate) use scene::{edge_classes, write as write_scene};

/// The modules that both pages have, each after those that it imports.
const COMMON_SCRIPT: &[&str] = &[
    include_str!("script/dom.js"),
    include_str!("script/geometry.js"),
    include_str!("script/theme.js"),
    include_str!("script/scene.js"),
    include_str!("script/paint.js"),
    include_str!("script/layer.js"),
    include_str!("script/glide.js"),
    include_str!("script/stage.js"),
    include_str!("script/gestures.js"),
    include_str!("script/minimap.js"),
    include_str!("script/search.js"),
    include_str!("script/sidebar.js"),
    include_str!("script/keys.js"),
    include_str!("script/messages.js"),
    include_str!("script/trail.js"),
    include_str!("script/walk.js"),
    include_str!("script/controls.js"),
    include_str!("script/viewer.js"),
];

const OFFLINE_SCRIPT: &[&str] = &[include_str!("script/contents.js"), include_str!("script/offline.js")];

/// What sets one of the two pages apart.
pub(crate) struct Page<'a> {
    pub title: &'a str,
    /// Whether the script may talk to the server that the page came from. It can reach nothing else.
    pub is_served: bool,
    pub style: &'a str,
    /// JavaScript modules, each after those that it imports.
    pub script: &'a [&'a str],
}

impl Page<'_> {
    /// `data` writes the JSON that the script starts from.
    pub fn write(&self, sink: &mut dyn Write, data: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        let mut out = Buffer::new();
        out.raw("<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n");
        out.raw("<title>").xml(self.title).raw("</title>\n");
        out.raw("<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n");
        out.raw("<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; ");
        out.raw("script-src 'unsafe-inline'; style-src 'unsafe-inline'");
        out.raw(if self.is_served { "; connect-src 'self'" } else { "" }).raw("\">\n");
        // Without an icon of its own, the browser would ask a server for one.
        out.raw("<link rel=\"icon\" href=\"data:,\">\n");
        out.raw("<style>\n").raw(include_str!("page.css")).raw(self.style).raw("</style>\n");
        // The controls come before the data, so that they show while a large scene is read.
        out.raw(include_str!("page.html")).raw("<script id=\"data\" type=\"application/json\">").flush(sink)?;
        data(sink)?;
        out.raw("</script>\n<script type=\"module\">\n");
        for line in COMMON_SCRIPT.iter().chain(self.script).flat_map(|module| without_imports(module)) {
            out.raw(line).char('\n');
        }
        out.raw("</script>\n</html>\n").flush(sink)
    }
}

/// The modules are joined into one, so that no bundler is needed. No two of them may declare the same name.
fn without_imports(module: &str) -> impl Iterator<Item = &str> {
    let mut is_in_import = false;
    module.lines().filter(move |line| {
        let is_import = is_in_import || line.starts_with("import ");
        is_in_import = is_import && !line.ends_with(';');
        !is_import
    })
}

pub(crate) fn write(scene: &Scene, sink: &mut dyn Write) -> io::Result<Vec<Diagnostic>> {
    let title = Some(scene.drawing.graph.title.as_str()).filter(|title| !title.is_empty()).unwrap_or("Graph");
    let page = Page { title, is_served: false, style: "", script: OFFLINE_SCRIPT };
    page.write(sink, |sink| scene::write_with_contents(scene, sink))?;
    Ok(scene.link_warnings())
}
