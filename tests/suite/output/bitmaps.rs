#![cfg(feature = "png")]

use std::io::Cursor;

use gdlkit::{ColorMode, Drawing, Format, WriteOptions};

use super::{Bitmap, bytes, draw, examples, scaled, write_with};

const WHITE: [u8; 3] = [255; 3];
const BLACK: [u8; 3] = [0; 3];
const RED: [u8; 3] = [255, 0, 0];

fn bitmap(drawing: &Drawing) -> Bitmap {
    Bitmap::parse(&bytes(drawing, Format::Ppm))
}

/// How much black there is, counted before scaling.
fn ink(drawing: &Drawing, scale: f64) -> f64 {
    let pixels = Bitmap::parse(&write_with(drawing, Format::Ppm, &scaled(scale)).0).pixels;
    pixels.iter().map(|pixel| f64::from(255 - pixel[0])).sum::<f64>() / scale.powi(2)
}

fn decode(png: &[u8]) -> Vec<[u8; 3]> {
    let mut reader = png::Decoder::new(Cursor::new(png)).read_info().unwrap();
    let mut samples = vec![0; reader.output_buffer_size().unwrap()];
    let channels = reader.next_frame(&mut samples).unwrap().color_type.samples();
    samples.chunks(channels).map(|pixel| [0, 1, 2].map(|channel| pixel[channel % channels])).collect()
}

#[test]
fn png_and_ppm_hold_the_same_pixels() {
    for drawing in examples().into_iter().chain([draw(r#"node: { title: "all grey" }"#)]) {
        assert!(decode(&bytes(&drawing, Format::Png)) == bitmap(&drawing).pixels);
    }
}

#[test]
fn borders_are_crisp_and_lie_inside() {
    let picture =
        bitmap(&draw(r#"node: { title: "a" label: "" color: red width: 20 height: 20 loc: { x: 10 y: 10 } }"#));
    assert_eq!(
        [9, 10, 11, 12, 27, 28, 29, 30].map(|x| picture.at(x, 20)),
        [WHITE, BLACK, BLACK, RED, RED, BLACK, BLACK, WHITE]
    );
}

#[test]
fn text_never_touches_the_border() {
    let shapes = "box rhomb ellipse triangle circle hexagon trapeze uptrapeze lparallelogram rparallelogram";
    for shape in shapes.split(' ') {
        for label in ["M", "MMMMMMMMMMMMMMMM", r"MMM\nMMM\nMMM\nMMM\nMMg"] {
            let picture = |text_color: &str| {
                let look = format!("shape: {shape} color: red bordercolor: blue textcolor: {text_color}");
                bitmap(&draw(&format!(r#"node: {{ title: "{label}" {look} }}"#))).pixels
            };
            // Red text on the red fill is seen only where it leaves the fill.
            let (unseen, seen) = (picture("red"), picture("green"));
            let inked: Vec<_> = unseen.iter().zip(&seen).filter(|(a, b)| a != b).collect();
            assert!(inked.len() > 20 && inked.iter().all(|(under, _)| under[2] < 64), "{shape} {label}");
        }
    }
}

#[test]
fn the_line_ends_inside_its_arrowhead() {
    let picture = bitmap(&draw(
        r#"node.width: 20 node.height: 20 node: { title: "a" loc: { x: 10 y: 10 } } node: { title: "b" loc: { x: 10 y: 100 } }
           edge: { source: "a" target: "b" thickness: 4 color: red arrowcolor: black }"#,
    ));
    assert_eq!([17, 18, 21, 22].map(|x| picture.at(x, 60)), [WHITE, RED, RED, WHITE]);
    assert!((92..100).all(|y| (10..30).all(|x| picture.at(x, y)[0] == picture.at(x, y)[1])));
    assert_eq!(picture.at(20, 93), BLACK);
}

#[test]
fn strips_and_tiles_leave_no_seam() {
    let picture = bitmap(&draw(
        r#"node.width: 20 node.height: 20 edge.linestyle: dashed edge.arrowstyle: none
           node: { title: "a" loc: { x: 10 y: 10 } } node: { title: "b" loc: { x: 65000 y: 10 } } node: { title: "c" loc: { x: 10 y: 300 } }
           edge: { source: "a" target: "b" } edge: { source: "a" target: "c" }"#,
    ));
    assert_eq!((picture.width, picture.height), (65025, 325));
    let dash = |from_start: usize| if from_start % 13 < 8 { BLACK } else { WHITE };
    assert!((30..65000).all(|x| picture.at(x, 20) == dash(x - 30)));
    assert!((30..300).all(|y| picture.at(20, y) == dash(y - 30)));
}

#[test]
fn a_very_long_dotted_border_is_drawn() {
    let picture = bitmap(&draw(r#"node: { title: "a" width: 200000 borderstyle: dotted loc: { x: 5 y: 5 } }"#));
    let dot = |from_start: usize| if from_start % 5 < 2 { BLACK } else { WHITE };
    assert!((10..199_990).all(|x| picture.at(x, 5) == dot(x - 6)));
}

#[test]
fn a_picture_past_the_limit_is_scaled_down() {
    let drawing = draw(r#"node: { title: "a" width: 4000000 }"#);
    let (png, warnings) = write_with(&drawing, Format::Png, &WriteOptions::default());
    assert_eq!(png[16..20], 1_000_000_u32.to_be_bytes());
    assert!(warnings[0].contains("scaled down"));
}

#[test]
fn shaped_and_large_text_is_drawn_too() {
    let ink = |label: &str, scale| ink(&draw(&format!(r#"node: {{ title: "{label}" borderwidth: 0 }}"#)), scale);
    let stamped = ink("café", 1.0);
    for other in [ink("cafe\u{301}", 1.0), ink("café", 10.0)] {
        assert!((other / stamped - 1.0).abs() < 0.1, "{other} and {stamped}");
    }
}

#[test]
fn a_reduced_picture_keeps_the_ink_of_its_lines() {
    for (x, y, style) in [(600, 0, "solid"), (0, 600, "dashed"), (600, 200, "dashed"), (300, 600, "solid")] {
        let drawing = draw(&format!(
            r#"nodes: no node: {{ title: "a" loc: {{ x: 0 y: 0 }} }} node: {{ title: "b" loc: {{ x: {x} y: {y} }} }}
               edge: {{ source: "b" target: "a" linestyle: {style} }}"#
        ));
        assert!((ink(&drawing, 0.3) / ink(&drawing, 2.0) - 1.0).abs() < 0.05, "{x} {y} {style}");
    }
}

#[test]
fn a_long_slanted_dotted_line_keeps_its_ink() {
    let drawing = draw(
        r#"nodes: no node: { title: "a" loc: { x: 0 y: 0 } } node: { title: "b" loc: { x: 1200 y: 300 } }
           edge: { source: "b" target: "a" linestyle: dotted }"#,
    );
    assert!((ink(&drawing, 1.0) / ink(&drawing, 2.0) - 1.0).abs() < 0.05);
}

#[test]
fn grey_and_black_and_white() {
    let drawing =
        draw(r#"node: { title: "a" label: "" color: red bordercolor: yellow width: 8 height: 8 loc: { x: 8 y: 8 } }"#);
    let mut options = WriteOptions::default();
    options.colors = ColorMode::Grey;
    assert_eq!(Bitmap::parse(&write_with(&drawing, Format::Ppm, &options).0).at(12, 12), [77; 3]);
    let pbm = bytes(&drawing, Format::Pbm);
    let rows = pbm.strip_prefix(b"P4\n21 21\n").unwrap().as_chunks::<3>().0;
    assert_eq!([rows[7], rows[8], rows[12]], [[0, 0, 0], [0, 0xff, 0], [0, 0xc3, 0]]);
}

#[test]
fn a_reduced_pbm_keeps_its_lines() {
    let drawing = draw(
        r#"node.width: 200 node.height: 200 node.label: "" node: { title: "a" loc: { x: 10 y: 10 } }
           node: { title: "b" loc: { x: 10 y: 900 } } edge: { source: "a" target: "b" thickness: 1 }"#,
    );
    for scale in [0.05, 0.13, 0.3] {
        let pbm = write_with(&drawing, Format::Pbm, &scaled(scale)).0;
        let bits = pbm.splitn(3, |&byte| byte == b'\n').nth(2).unwrap();
        let rows: Vec<_> = bits.chunks(((drawing.width() * scale).ceil() as usize).div_ceil(8)).collect();
        let inked = |row: &&[u8]| row.iter().any(|&byte| byte != 0);
        assert!(rows[(30.0 * scale) as usize..(1080.0 * scale) as usize].iter().all(inked), "{scale}");
    }
}

#[test]
fn a_ligature_or_accent_does_not_change_the_font_of_its_neighbours() {
    let start = |label: &str| {
        let look = r#"fontname: "timR14" width: 200 textmode: left_justify loc: { x: 0 y: 0 }"#;
        let picture = bitmap(&draw(&format!(r#"node: {{ title: "{label}" {look} }}"#)));
        (0..picture.height)
            .flat_map(|y| (0..30).map(move |x| (x, y)))
            .map(|(x, y)| picture.at(x, y))
            .collect::<Vec<_>>()
    };
    if write_with(&draw(r#"node: { title: "日本" }"#), Format::Ppm, &scaled(1.0)).1.is_empty() {
        assert!(start("日本 office") == start("日本 house"));
        assert!(start("日本 e\u{301}") == start("日本 house"));
    } else {
        super::say_skipped("a Japanese font");
    }
}

#[test]
fn black_and_white_outlines_a_node_that_only_its_fill_sets_off() {
    let pbm =
        |ground: &str| bytes(&draw(&format!(r#"color: {ground} node: {{ title: "a" color: yellow }}"#)), Format::Pbm);
    assert_eq!(pbm("black"), pbm("white"));
}
