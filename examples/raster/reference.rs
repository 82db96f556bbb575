//! Our SVG as resvg draws it: what our bitmaps are held to, and measured against.

pub fn render(svg: &str) -> tiny_skia::Pixmap {
    let resolvers = usvg::Resolvers { font: &DejaVu, ..Default::default() };
    let tree = usvg::Tree::from_str(svg, &usvg::Options::default(), &resolvers).expect("our SVG is valid");
    let [width, height] = [tree.size().width(), tree.size().height()].map(|side| side.ceil() as u32);
    let mut pixmap = tiny_skia::Pixmap::new(width, height).expect("a picture is never empty");
    resvg::render(&tree, tiny_skia::Transform::identity(), &mut pixmap.as_mut());
    pixmap
}

/// The faces that our SVG names.
struct DejaVu;

type Face = fn() -> &'static [u8];

const FACES: [[Face; 4]; 3] = {
    use dejavu::{sans, sans_mono as mono, serif};
    [
        [mono::regular, mono::bold, mono::oblique, mono::bold_oblique],
        [sans::regular, sans::bold, sans::oblique, sans::bold_oblique],
        [serif::regular, serif::bold, serif::italic, serif::bold_italic],
    ]
};

impl usvg::FontResolver for DejaVu {
    fn select_font(&self, font: &usvg::Font) -> Option<usvg::FontKey> {
        let name = font.families().first()?.to_string();
        let family = ["Mono", "Sans", "Serif"].iter().position(|word| name.contains(word))?;
        let variant = u64::from(font.weight() > 400) + 2 * u64::from(font.style() != usvg::FontStyle::Normal);
        Some(usvg::FontKey(4 * family as u64 + variant))
    }

    fn select_fallback(&self, _: char, _: &usvg::Font, _: &[usvg::FontKey]) -> Option<usvg::FontKey> {
        None
    }

    fn load(&self, usvg::FontKey(key): usvg::FontKey) -> Option<usvg::FontData> {
        Some(usvg::FontData { data: std::sync::Arc::new(FACES[key as usize / 4][key as usize % 4]()), index: 0 })
    }
}
