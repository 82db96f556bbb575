//! Any graph gives well-formed SVG or an error.

#![no_main]

use gdlkit::{DrawOptions, ReadOptions, Source};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(source) = Source::decode(bytes) else { return };
    let Some(graph) = gdlkit::read(&source, &ReadOptions::default()).graph else { return };
    // The length picks the options, so that every seed is a plain GDL file.
    let mut options = DrawOptions::default();
    options.selection.unfold = bytes.len() % 5 == 0;
    options.selection.merge_edges = bytes.len() % 7 == 0;
    options.selection.frame_files = bytes.len() % 11 == 0;
    options.selection.depth = (bytes.len() % 13 == 0).then_some(2);
    let Ok(drawing) = graph.draw_with(&options) else { return };
    assert!(drawing.width().is_finite() && drawing.height().is_finite());
    roxmltree::Document::parse(&drawing.to_svg()).expect("the SVG is well-formed");
});
