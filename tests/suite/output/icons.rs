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
    assert!(with_icon("secret.pbm", outside.path()).warnings().is_empty());
}
