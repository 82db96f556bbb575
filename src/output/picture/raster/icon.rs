//! Icons in a bitmap. tiny-skia looks at only 4 x 4 pixels of a picture, so one that shrinks much is averaged first.

use tiny_skia::{ColorU8, FilterQuality, IntSize, Pixmap, PixmapPaint, Transform};

use crate::input::icons::Icon;
use crate::support::geometry::Rect;

/// How many of the icon's pixels, across and down, become one for this place.
pub(super) fn step(icon: &Icon, place: Rect) -> u32 {
    let shrinkage = (f64::from(icon.width) / place.width).min(f64::from(icon.height) / place.height);
    (shrinkage as u32).clamp(1, icon.width.min(icon.height))
}

/// Premultiplied.
pub(super) fn reduced(icon: &Icon, step: u32) -> Option<Pixmap> {
    let (width, height) = (icon.width / step, icon.height / step);
    let (pixels, mut bytes) = (icon.rgba.as_chunks::<4>().0, Vec::with_capacity(4 * (width * height) as usize));
    let covered = |at: u32, parts: u32, whole: u32| at * whole / parts..(at + 1) * whole / parts;
    for (y, x) in (0..height).flat_map(|y| (0..width).map(move |x| (y, x))) {
        let (rows, columns) = (covered(y, height, icon.height), covered(x, width, icon.width));
        let (count, mut sums) = ((rows.len() * columns.len()) as u64, [0; 4]);
        for at in rows.flat_map(|row| columns.clone().map(move |column| row * icon.width + column)) {
            let [red, green, blue, alpha] = pixels[at as usize];
            let color = ColorU8::from_rgba(red, green, blue, alpha).premultiply();
            let channels = [color.red(), color.green(), color.blue(), color.alpha()];
            sums.iter_mut().zip(channels).for_each(|(sum, channel)| *sum += u64::from(channel));
        }
        bytes.extend(sums.map(|sum| ((sum + count / 2) / count) as u8));
    }
    Pixmap::from_vec(bytes, IntSize::from_wh(width, height)?)
}

pub(super) fn draw(picture: &Pixmap, Rect { x, y, width, height }: Rect, pixmap: &mut Pixmap) {
    let (across, down) = (width / f64::from(picture.width()), height / f64::from(picture.height()));
    let transform = Transform::from_row(across as f32, 0.0, 0.0, down as f32, x as f32, y as f32);
    let paint = PixmapPaint { quality: FilterQuality::Bicubic, ..PixmapPaint::default() };
    pixmap.draw_pixmap(0, 0, picture.as_ref(), &paint, transform, None);
}
