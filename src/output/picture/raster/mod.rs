//! Bitmaps: PNG, BMP, PPM and PBM. The scene is drawn strip by strip, so memory does not follow the picture's height.

mod clip;
mod glyphs;
mod icon;
mod pixels;
mod png;
mod shaped;
mod strips;
mod stroke;
mod survey;
mod tile;
mod vector;

use std::io::{self, Write};

use super::Scene;
use crate::model::{Rgb, Rgba};
use crate::output::format::ColorMode;
use crate::support::diagnostic::Diagnostic;
pub(crate) use png::write as write_png;
use strips::{Pack, RowOrder, Strips};
pub(crate) use vector::read_svg;

pub(crate) fn write_ppm(scene: Scene, sink: &mut dyn Write) -> io::Result<Vec<Diagnostic>> {
    let strips = Strips::new(scene, on_white(&scene));
    sink.write_all(format!("P6\n{} {}\n255\n", strips.width, strips.height).as_bytes())?;
    write_rows(strips, RowOrder::TopDown, color_row, sink)
}

pub(crate) fn write_pbm(scene: Scene, sink: &mut dyn Write) -> io::Result<Vec<Diagnostic>> {
    let strips = Strips::new(Scene { colors: ColorMode::BlackWhite, ..scene }, Rgb::WHITE.into());
    sink.write_all(format!("P4\n{} {}\n", strips.width, strips.height).as_bytes())?;
    write_rows(strips, RowOrder::TopDown, bit_row, sink)
}

/// The plainest kind, which every program reads: 24 bits a pixel, from the bottom row up.
pub(crate) fn write_bmp(scene: Scene, sink: &mut dyn Write) -> io::Result<Vec<Diagnostic>> {
    const FILE_HEADER: u32 = 14;
    const INFO_HEADER: u32 = 40;
    const ONE_PLANE_OF_24_BITS: u32 = 1 | 24 << 16;
    const PIXELS_PER_METRE: u32 = 2835;
    let strips = Strips::new(scene, on_white(&scene));
    let (start, bytes) = (FILE_HEADER + INFO_HEADER, (3 * strips.width).next_multiple_of(4) * strips.height);
    let file = [start + bytes, 0, start];
    let info = [
        INFO_HEADER,
        strips.width,
        strips.height,
        ONE_PLANE_OF_24_BITS,
        0,
        bytes,
        PIXELS_PER_METRE,
        PIXELS_PER_METRE,
        0,
        0,
    ];
    let header = b"BM".iter().copied().chain(file.into_iter().chain(info).flat_map(u32::to_le_bytes));
    sink.write_all(&header.collect::<Vec<_>>())?;
    write_rows(strips, RowOrder::BottomUp, bmp_row, sink)
}

fn write_rows(strips: Strips, order: RowOrder, pack: Pack, sink: &mut dyn Write) -> io::Result<Vec<Diagnostic>> {
    strips.stream(order, pack, |rows| rows, |rows| sink.write_all(&rows))?;
    Ok(strips.warnings)
}

/// The background in a format without transparency.
fn on_white(scene: &Scene) -> Rgba {
    scene.backdrop().rgb.over(Rgb::WHITE, scene.backdrop().alpha).into()
}

fn bmp_row(pixels: &[[u8; 4]], out: &mut Vec<u8>) {
    out.extend(pixels.iter().flat_map(|&[red, green, blue, _]| [blue, green, red]));
    out.resize(out.len().next_multiple_of(4), 0);
}

fn color_row(pixels: &[[u8; 4]], out: &mut Vec<u8>) {
    let start = out.len();
    out.resize(start + 3 * pixels.len(), 0);
    for (rgb, pixel) in out[start..].as_chunks_mut().0.iter_mut().zip(pixels) {
        *rgb = [pixel[0], pixel[1], pixel[2]];
    }
}

fn grey_row(pixels: &[[u8; 4]], out: &mut Vec<u8>) {
    out.extend(pixels.iter().map(|&pixel| u32::from_le_bytes(pixel) as u8));
}

fn bit_row(pixels: &[[u8; 4]], out: &mut Vec<u8>) {
    // Above the middle, so that thin strokes of letters survive.
    let black = |pixel: &[u8; 4]| u8::from(Rgb(pixel[0], pixel[1], pixel[2]).brightness() < 160);
    out.extend(
        pixels.chunks(8).map(|eight| eight.iter().fold(0, |bits, pixel| bits << 1 | black(pixel)) << (8 - eight.len())),
    );
}
