//! The batch command lines of xvcg and aisee.

use super::{Folder, PAIR, graph, png_size};

#[test]
fn each_output_switch_writes_its_format() {
    let folder = Folder::with(&[("a.vcg", PAIR)]);
    let line = "-silent -color -psoutput 1 -PPMOUTPUT 2 -pbmoutput 3 -pngoutput 4 -svgoutput 5 -vcgoutput 6 a.vcg";
    assert_eq!(folder.run(line, 0).err, "");
    for (name, start) in [("1", &b"%!PS"[..]), ("2", b"P6"), ("3", b"P4"), ("4", b"\x89PNG")] {
        assert!(folder.bytes(name).starts_with(start), "{name}");
    }
    assert!(folder.text("5").contains("</svg>") && folder.text("6").contains("loc:"));
    assert_eq!(folder.listing(""), "1 2 3 4 5 6 a.vcg");
}

#[test]
fn the_file_beats_a_switch_and_set_beats_both() {
    let folder = Folder::with(&[]);
    let nodes = |attribute, line| folder.pipe(&graph(attribute, "a>b alone"), line, 0).titles("nodes");
    assert_eq!(nodes("", "-hidesingles -T json -"), "a b");
    assert_eq!(nodes("ignore_singles: no", "-hidesingles -T json -"), "a alone b");
    assert_eq!(nodes("ignore_singles: no", "-hidesingles --set ignore_singles=yes -T json -"), "a b");
}

#[test]
fn postscript_is_black_and_white_unless_asked() {
    let folder = Folder::with(&[]);
    let [plain, black, colour] =
        ["", "-blackwhite ", "-color "].map(|switch| folder.pipe(PAIR, &format!("{switch}-psoutput - -"), 0).out);
    assert!(plain == black && plain != colour);
    assert_eq!(folder.pipe(PAIR, "- -T ps", 0).out, colour);
}

#[test]
fn the_page_switches_size_the_picture() {
    let folder =
        Folder::with(&[("a.vcg", r#"graph: { xbase: 0 ybase: 0 node: { title: "a" width: 2000 height: 1000 } }"#)]);
    for (switches, width) in [
        ("-scale 50", 1000),
        ("-scale 10 -xdpi 144 -ydpi 144", 400),
        ("-width 2in", 144),
        ("-width 1 ft -height 1in", 144),
        ("-paper letter -lm 1in -rm 1in", 468),
        ("-paper letter -landscape -lm 0mm -rm 0mm", 792),
    ] {
        folder.run(&format!("{switches} -pngoutput a.png a.vcg"), 0);
        let [drawn, _] = png_size(&folder.bytes("a.png"));
        assert!(drawn.abs_diff(width) <= 4, "{switches}: {drawn}");
    }
    let printed = folder.run("-psoutput - a.vcg", 0).out;
    let bounds = printed.lines().find_map(|line| line.strip_prefix("%%BoundingBox: ")).unwrap();
    assert!(bounds.split(' ').all(|side| side.parse::<u32>().unwrap() <= 595), "{bounds}");
}

#[test]
fn a_viewer_switch_warns_and_a_wrong_value_is_wrong_usage() {
    let folder = Folder::with(&[("a.vcg", PAIR)]);
    folder.run("-view cfish -xpos 3 -svgoutput a.svg a.vcg", 0).says("-view has no effect").says("-xpos has no effect");
    folder.run("-d treee -svgoutput b.svg a.vcg", 2).says("tree");
    folder.run("-paper a0 -svgoutput b.svg a.vcg", 2).says("letter");
    folder.run("-svgoutput b.svg -pngoutput b.svg a.vcg", 1).says("two outputs");
    assert_eq!(folder.listing(""), "a.svg a.vcg");
}
