//! Holds our PNG to resvg's rendering of our SVG, pixel for pixel.

#![cfg(feature = "png")]

#[path = "../../../examples/raster/reference.rs"]
mod reference;

use gdlkit::{Drawing, Format};
use tiny_skia::Pixmap;

use super::{draw, draw_dot, scaled, write_with};

/// Of 255, in any channel. resvg takes four samples down a pixel and we work out its coverage, so rims differ a little.
const MOST_DIFFERENCE: u8 = 128;
/// The share of painted pixels that may differ more: those on a sudden change of colour, or where thin lines meet.
const MOST_OUTLIERS: f64 = 0.001;
/// Over the pixels that either picture has painted.
const MOST_MEAN_DIFFERENCE: f64 = 16.0;

#[track_caller]
fn assert_alike(name: &str, drawing: &Drawing) {
    for scale in [1.0, 2.0] {
        let ours = Pixmap::decode_png(&write_with(drawing, Format::Png, &scaled(scale)).0).unwrap();
        let theirs = reference::render(&String::from_utf8(write_with(drawing, Format::Svg, &scaled(scale)).0).unwrap());
        assert_eq!((ours.width(), ours.height()), (theirs.width(), theirs.height()), "{name}");
        let (ground, pixels) = (&ours.data()[..4], ours.data().chunks(4).zip(theirs.data().chunks(4)));
        let painted = pixels.filter(|&(a, b)| a != ground || b != ground);
        let differences: Vec<u8> =
            painted.map(|(a, b)| (0..4).map(|at| a[at].abs_diff(b[at])).max().unwrap()).collect();
        let mean = differences.iter().map(|&each| f64::from(each)).sum::<f64>() / differences.len() as f64;
        let outliers = differences.iter().filter(|&&each| each > MOST_DIFFERENCE).count();
        assert!(mean <= MOST_MEAN_DIFFERENCE, "{name} at {scale}: {mean} on average");
        assert!(outliers as f64 <= MOST_OUTLIERS * differences.len() as f64, "{name} at {scale}: {outliers} outliers");
    }
}

/// A node for each set of attributes, pinned in rows.
fn nodes<'a>(sets: impl IntoIterator<Item = &'a str>, prefix: &str, common: &str) -> Drawing {
    let node = |(at, set): (usize, &str)| format!("n{at} [{prefix}{set} pos=\"{},{}!\"]\n", at % 8 * 90, at / 8 * 70);
    draw_dot(&format!(
        "digraph {{ layout=nop node [{common}] {} }}",
        sets.into_iter().enumerate().map(node).collect::<String>()
    ))
}

/// An edge for each set of attributes, between two pinned points.
fn edges<'a>(sets: impl IntoIterator<Item = &'a str>, prefix: &str, common: &str) -> Drawing {
    let edge = |(at, set): (usize, &str)| {
        format!("a{at} [pos=\"{},0!\"] b{at} [pos=\"{},90!\"] a{at} -> b{at} [{prefix}{set}]\n", at * 36, at * 39)
    };
    let all: String = sets.into_iter().enumerate().map(edge).collect();
    draw_dot(&format!("digraph {{ layout=nop node [shape=point] edge [{common}] {all} }}"))
}

#[test]
fn every_shape_is_drawn_as_resvg_draws_it() {
    let shapes = "box record Mrecord ellipse circle doublecircle point square plaintext polygon diamond triangle \
        invtriangle trapezium invtrapezium parallelogram house invhouse pentagon hexagon septagon octagon doubleoctagon \
        tripleoctagon egg cylinder Mdiamond Msquare Mcircle star underline note tab folder box3d component rarrow larrow \
        rpromoter lpromoter promoter cds terminator utr primersite restrictionsite fivepoverhang threepoverhang \
        noverhang assembly signature insulator ribosite rnastab proteasesite proteinstab";
    assert_alike("shapes of DOT", &nodes(shapes.split(' '), "shape=", r#"label="" style=filled fillcolor=gold"#));
    let example = include_str!("../../../examples/shapes.gdl");
    assert_alike("shapes of GDL", &draw_dot(example));
}

#[test]
fn every_fill_and_outline_is_drawn_as_resvg_draws_it() {
    let styles = [
        "dashed",
        "dotted",
        "bold",
        "rounded",
        "diagonals",
        "solid penwidth=12",
        "dashed penwidth=10",
        "solid penwidth=0.5",
        r##"filled fillcolor="#ff000080" color="#0000ff80" penwidth=4"##,
        r#"filled fillcolor="red:blue" gradientangle=30"#,
        r#"filled fillcolor="red;0.3:blue""#,
        r#"radial fillcolor="white:green""#,
        r#"striped fillcolor="red:green:blue""#,
        r#"wedged fillcolor="red:green:blue""#,
    ];
    for shape in ["box", "ellipse", "diamond"] {
        assert_alike(shape, &nodes(styles, "style=", &format!(r#"label="" shape={shape}"#)));
    }
}

#[test]
fn every_line_and_arrowhead_is_drawn_as_resvg_draws_it() {
    let heads = "normal onormal inv vee crow tee box obox diamond odiamond dot odot curve icurve lnormal rvee nonedot";
    assert_alike("heads", &edges(heads.split(' '), "arrowhead=", ""));
    let lines = [
        "style=dashed",
        "style=dotted",
        "style=bold",
        "style=tapered penwidth=7",
        "penwidth=11",
        r#"color="red:blue""#,
        r#"color="red;0.4:blue""#,
        r##"color="#00000060" penwidth=3"##,
    ];
    assert_alike("lines", &edges(lines, "", ""));
    for (name, splines) in [("curves", "spline"), ("corners", "ortho")] {
        assert_alike(name, &draw_dot(&format!("digraph {{ splines={splines} a -> b -> c -> a; a -> c; b -> b }}")));
    }
}

#[test]
fn every_kind_of_text_is_drawn_as_resvg_draws_it() {
    let fonts = [
        "Courier",
        "Helvetica",
        "Times",
        r#""Times-Bold""#,
        r#""Helvetica-Oblique""#,
        "Times fontsize=8",
        "Times fontsize=30",
    ];
    assert_alike("fonts", &nodes(fonts, "fontname=", r#"shape=plain label="Age 42""#));
    let labels = [
        "<<b>a</b><i>b</i><u>c</u><s>d</s>x<sub>1</sub><sup>2</sup>>",
        r#"<<table bgcolor="gold"><tr><td>a</td><vr/><td border="0"><font color="red">b</font></td></tr></table>>"#,
        "\"cafe\u{301}\"",
        "\"سلام عليكم\"",
    ];
    assert_alike("markup", &nodes(labels, "label=", "shape=plain fontname=Helvetica"));
    assert_alike("large", &draw(r#"node: { title: "Ag" scaling: 9 }"#));
}

/// The columns that hold ink, without the empty ones at the two ends.
fn ink(label: &str) -> Vec<u32> {
    let drawing = draw_dot(&format!(r#"digraph {{ a [shape=plain fontname=Helvetica fontsize=40 label="{label}"] }}"#));
    let picture = Pixmap::decode_png(&write_with(&drawing, Format::Png, &scaled(1.0)).0).unwrap();
    let is_inked = |&x: &u32| (0..picture.height()).any(|y| picture.pixel(x, y).unwrap().red() < 128);
    (0..picture.width()).filter(is_inked).collect()
}

#[test]
fn arabic_is_joined_also_after_hebrew() {
    // The letters of this word all join, and in a line that runs from the right it comes leftmost.
    let first_stroke = |columns: Vec<u32>| columns.chunk_by(|a, b| a + 1 == *b).next().unwrap().len();
    let [alone, after_hebrew] = ["بسمبسم", "שלום بسمبسم"].map(ink).map(first_stroke);
    assert!(alone > 100 && alone.abs_diff(after_hebrew) <= 2, "{alone} and {after_hebrew}");
}
