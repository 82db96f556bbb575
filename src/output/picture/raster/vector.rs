//! An icon in SVG, as pixels. usvg reads it, with our fonts and without any further file.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use tiny_skia::{Pixmap, Transform};

use super::shaped;
use crate::input::icons::{Rendered, check_size, encode_png, read_bitmap};
use crate::measure::{Face, Lettering};
use crate::model::{Family, Font};
use crate::output::picture::fonts::FontId;

/// The pixels for one of the layout, so that the icon stays sharp on paper and when it is enlarged.
const DENSITY: u32 = 4;
/// A large icon gets a lower density, down to 1, to stay within this many pixels on a side.
const LONGEST_DENSE_SIDE: u32 = 1024;
/// usvg recurses as deep as elements nest.
const DEEPEST: u32 = 64;
/// Of all bitmaps within the drawing.
const MOST_INNER_PIXELS: u64 = 1 << 24;

pub(crate) fn read_svg(bytes: &[u8]) -> Result<Rendered, String> {
    let (lacks_image, inner_pixels) = (AtomicBool::new(false), AtomicU64::new(0));
    let refuse = || {
        lacks_image.store(true, Ordering::Relaxed);
        None
    };
    // Our own decoders look at the size of a bitmap before they make room for it.
    let inner_bitmap = |data: &[u8]| {
        let has_room = inner_pixels.load(Ordering::Relaxed) < MOST_INNER_PIXELS;
        let (width, height, rgba) = has_room.then(|| read_bitmap(data))?.ok()?;
        inner_pixels.fetch_add(u64::from(width * height), Ordering::Relaxed);
        Some(usvg::ImageKind::PNG(Arc::new(encode_png(width, height, &rgba).ok()?)))
    };
    let image_href = usvg::ImageHrefResolver {
        resolve_data: Box::new(|_, data, _, _| inner_bitmap(&data).or_else(refuse)),
        resolve_string: Box::new(|_, _, _| refuse()),
    };
    let options = usvg::Options { max_depth: DEEPEST, ..Default::default() };
    let tree = usvg::Tree::from_data(bytes, &options, &usvg::Resolvers { image_href, font: &LikeFonts });
    let tree = tree.map_err(|error| error.to_string())?;

    let [width, height] = [tree.size().width(), tree.size().height()].map(|side| side.ceil() as u32);
    check_size(width, height)?;
    let density = (LONGEST_DENSE_SIDE / width.max(height)).clamp(1, DENSITY);
    let mut pixmap = Pixmap::new(width * density, height * density).ok_or("it has no size")?;
    resvg::render(&tree, Transform::from_scale(density as f32, density as f32), &mut pixmap.as_mut());
    let rgba = pixmap.pixels().iter().map(|pixel| pixel.demultiply());
    let rgba = rgba.flat_map(|color| [color.red(), color.green(), color.blue(), color.alpha()]).collect();
    Ok(Rendered {
        pixels: (pixmap.width(), pixmap.height(), rgba),
        density: density.into(),
        lack: lacks_image
            .into_inner()
            .then_some("an image within it: only bitmaps that the file itself holds are read"),
    })
}

/// The embedded font that is most like the one that is named.
struct LikeFonts;

impl usvg::FontResolver for LikeFonts {
    fn select_font(&self, font: &usvg::Font) -> Option<usvg::FontKey> {
        let family = font.families().iter().find_map(|family| Family::named(&family.to_string().to_lowercase()));
        let face = Lettering::new(Some(Font::new(family.unwrap_or(Family::Helvetica), 1.0)), 1.0).face;
        let (bold, italic) = (font.weight() >= 600, font.style() != usvg::FontStyle::Normal);
        Some(shaped::key(FontId::of(Face { bold, italic, ..face })))
    }

    fn select_fallback(&self, character: char, _: &usvg::Font, used: &[usvg::FontKey]) -> Option<usvg::FontKey> {
        shaped::fallback(character, used)
    }

    fn load(&self, key: usvg::FontKey) -> Option<usvg::FontData> {
        shaped::load(key)
    }
}
