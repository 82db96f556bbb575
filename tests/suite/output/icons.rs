#![cfg(feature = "png")]

use std::fs;
use std::path::Path;

use gdlkit::{DrawOptions, Drawing, Format, Graph};

use super::{Bitmap, bytes, draw};

fn with_icon(name: &str, folder: &Path) -> Drawing {
    let mut options = DrawOptions::default();
    options.icon_folders.push(folder.to_owned());
    let source = format!(
        r#"graph: {{ node: {{ title: "a" label: "" borderwidth: 0 iconfile: {name:?} loc: {{ x: 5 y: 5 }} }} }}"#
    );
    Graph::parse(&source).unwrap().draw_with(&options).unwrap()
}

#[test]
fn an_icon_sizes_its_node_and_is_drawn() {
    let folder = tempfile::tempdir().unwrap();
    let red = draw(r#"color: red nodes: no node: { title: "a" width: 20 height: 30 loc: { x: 5 y: 5 } }"#);
    for format in [Format::Png, Format::Ppm] {
        fs::write(folder.path().join("red"), bytes(&red, format)).unwrap();
        let drawing = with_icon("red", folder.path());
        let bounds = drawing.node_bounds("a").unwrap();
        assert_eq!((bounds.width, bounds.height, drawing.warnings()), (30.0, 40.0, &[][..]));
        assert_eq!(Bitmap::parse(&bytes(&drawing, Format::Ppm)).at(20, 20), [255, 0, 0]);
        assert!(drawing.to_svg().contains("data:image/png;base64,"));
        if let Some(page) = super::print::ghostscript(&drawing) {
            assert_eq!(page.at(20, 20), [255, 0, 0]);
        }
    }
}

#[test]
fn an_icon_that_is_missing_broken_or_outside_is_a_warning() {
    let outside = tempfile::tempdir().unwrap();
    let (inside, secret) = (outside.path().join("inside"), outside.path().join("secret.pbm"));
    fs::create_dir_all(inside.join("folder")).unwrap();
    fs::write(&secret, "P1 1 1 1").unwrap();
    fs::write(inside.join("broken.png"), b"\x89PNG\r\n").unwrap();
    #[cfg(unix)]
    std::os::unix::fs::symlink(&secret, inside.join("link.pbm")).unwrap();
    for name in ["none.png", "broken.png", "folder", "../secret.pbm", secret.to_str().unwrap(), "link.pbm"] {
        let drawing = with_icon(name, &inside);
        assert!(drawing.warnings().len() == 1 && !drawing.to_svg().contains("<image"), "{name}");
    }
    let is_outside = |name: &str| with_icon(name, &inside).warnings()[0].to_string().contains("outside the folders");
    assert_eq!(
        ["none.png", "../secret.pbm", "../none.png", secret.to_str().unwrap()].map(is_outside),
        [false, true, true, true]
    );
    assert!(with_icon("secret.pbm", outside.path()).warnings().is_empty());
}

fn gif() -> Vec<u8> {
    let mut bytes = Vec::new();
    let frame = gif::Frame { left: 2, ..gif::Frame::from_indexed_pixels(14, 8, [0; 14 * 8], None) };
    gif::Encoder::new(&mut bytes, 16, 8, &[255, 0, 0]).unwrap().write_frame(&frame).unwrap();
    bytes
}

#[test]
fn jpeg_gif_and_svg_are_icons_too() {
    let folder = tempfile::tempdir().unwrap();
    let svg =
        br#"<svg xmlns="http://www.w3.org/2000/svg" width="16" height="8"><path d="M0 0H16V8H0" fill="red"/></svg>"#;
    let files: [(&[u8], [u8; 3]); 4] = [
        (include_bytes!("red.jpg"), [255, 0, 0]),
        (include_bytes!("grey.jpg"), [128; 3]),
        (&gif(), [255, 0, 0]),
        (svg, [255, 0, 0]),
    ];
    for (file, color) in files {
        fs::write(folder.path().join("icon"), file).unwrap();
        let drawing = with_icon("icon", folder.path());
        let (bounds, pixel) =
            (drawing.node_bounds("a").unwrap(), Bitmap::parse(&bytes(&drawing, Format::Ppm)).at(13, 9));
        assert_eq!((bounds.width, bounds.height, drawing.warnings()), (16.0, 8.0, &[][..]));
        assert!(pixel.iter().zip(color).all(|(&found, wanted)| found.abs_diff(wanted) < 4), "{pixel:?}");
        fs::write(folder.path().join("icon"), &file[..20]).unwrap();
        assert_eq!(with_icon("icon", folder.path()).warnings().len(), 1);
    }
}

#[test]
fn an_svg_icon_has_text_and_its_own_bitmaps_but_reads_no_further_file() {
    use base64::Engine;
    let folder = tempfile::tempdir().unwrap();
    let other = folder.path().join("other.gif");
    fs::write(&other, gif()).unwrap();
    let drawn = |content: &str| {
        let svg = format!(r#"<svg xmlns="http://www.w3.org/2000/svg" width="16" height="16">{content}</svg>"#);
        fs::write(folder.path().join("icon.svg"), svg).unwrap();
        let drawing = with_icon("icon.svg", folder.path());
        (
            Bitmap::parse(&bytes(&drawing, Format::Ppm)).pixels.iter().any(|pixel| pixel[1] < 128),
            drawing.warnings().len(),
        )
    };
    let data = base64::engine::general_purpose::STANDARD.encode(gif());
    assert_eq!(drawn(r#"<text y="14" font-size="16">M</text>"#), (true, 0));
    assert_eq!(drawn(&format!(r#"<image href="data:image/gif;base64,{data}"/>"#)), (true, 0));
    assert_eq!(drawn(&format!(r#"<image href="{}"/>"#, other.display())), (false, 1));
    assert_eq!(drawn(&format!("{}{}", "<g>".repeat(5000), "</g>".repeat(5000))).1, 1);
}
