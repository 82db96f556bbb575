//! The embedded DejaVu faces, and the system's fonts for characters that they lack.

use std::sync::{Arc, LazyLock, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;
use skrifa::charmap::Charmap;
use skrifa::instance::{LocationRef, Size};
use skrifa::metrics::GlyphMetrics;
use skrifa::{FontRef, GlyphId, MetadataProvider};

use crate::measure::{Face, Typeface};
use crate::support::diagnostic::Diagnostic;

type FontBytes = Arc<dyn AsRef<[u8]> + Send + Sync>;
/// A font file, and the index of a face in it.
pub(super) type FontFile = (FontBytes, u32);

/// Regular, bold, italic and bold italic, of each [`Typeface`].
const EMBEDDED: [fn() -> &'static [u8]; 12] = {
    use dejavu::{sans, sans_mono as mono, serif};
    [
        mono::regular,
        mono::bold,
        mono::oblique,
        mono::bold_oblique,
        sans::regular,
        sans::bold,
        sans::oblique,
        sans::bold_oblique,
        serif::regular,
        serif::bold,
        serif::italic,
        serif::bold_italic,
    ]
};

static PARSED: [OnceLock<Parsed<'static>>; EMBEDDED.len()] = [const { OnceLock::new() }; EMBEDDED.len()];
static SYSTEM: LazyLock<SystemFonts> = LazyLock::new(SystemFonts::load);

/// Numbers the embedded faces, then those of the system.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct FontId(pub usize);

impl FontId {
    pub fn of(face: Face) -> Self {
        Self(4 * face.typeface as usize + face.variant())
    }

    /// A face that has the character: the widest-ranging embedded one, or else one of the system.
    pub fn fallback(character: char) -> Option<Self> {
        let sans = Face { typeface: Typeface::Sans, ..Face::default() };
        if embedded(sans).glyph(character).is_some() { Some(Self::of(sans)) } else { SYSTEM.find(character) }
    }

    pub fn load(self) -> Option<FontFile> {
        match EMBEDDED.get(self.0) {
            Some(bytes) => Some((Arc::new(bytes()), 0)),
            None => {
                let (id, loaded) = SYSTEM.faces.get(self.0 - EMBEDDED.len())?;
                let copy = |bytes: &[u8], index| (Arc::new(bytes.to_vec()) as FontBytes, index);
                loaded.get_or_init(|| SYSTEM.database.with_face_data(*id, copy)).clone()
            }
        }
    }
}

/// A face with the tables at hand that each character needs.
pub(super) struct Parsed<'a> {
    pub font: FontRef<'a>,
    pub units_per_em: f64,
    characters: Charmap<'a>,
    metrics: GlyphMetrics<'a>,
}

impl<'a> Parsed<'a> {
    pub fn new(bytes: &'a [u8], index: u32) -> Option<Self> {
        let font = FontRef::from_index(bytes, index).ok()?;
        let units_per_em = font.metrics(Size::unscaled(), LocationRef::default()).units_per_em.max(1).into();
        let (characters, metrics) = (font.charmap(), font.glyph_metrics(Size::unscaled(), LocationRef::default()));
        Some(Self { font, units_per_em, characters, metrics })
    }

    pub fn glyph(&self, character: char) -> Option<GlyphId> {
        self.characters.map(character).filter(|&glyph| glyph != GlyphId::NOTDEF)
    }

    /// In units of the font size.
    pub fn advance(&self, glyph: GlyphId) -> f64 {
        f64::from(self.metrics.advance_width(glyph).unwrap_or_default()) / self.units_per_em
    }
}

pub(super) fn embedded(face: Face) -> &'static Parsed<'static> {
    let FontId(index) = FontId::of(face);
    PARSED[index].get_or_init(|| Parsed::new(EMBEDDED[index](), 0).expect("the embedded fonts are sound"))
}

/// Whether each character of the text is a glyph of its own in the embedded face, in reading order.
pub(super) fn needs_no_shaping(text: &str, face: Face) -> bool {
    let stands_alone = |character| matches!(character, ' '..='\u{ac}' | '\u{ae}'..='\u{2ff}' | '\u{370}'..='\u{482}' | '\u{2010}'..='\u{2027}' | '\u{2190}'..='\u{25fc}');
    text.is_ascii()
        || text.chars().all(|character| stands_alone(character) && embedded(face).glyph(character).is_some())
}

/// The first character that no font can draw.
pub(super) fn first_missing(text: &str, face: Face) -> Option<char> {
    let seen = text.chars().filter(|&character| unicode_width::UnicodeWidthChar::width(character) != Some(0));
    seen.into_iter()
        .find(|&character| embedded(face).glyph(character).is_none() && FontId::fallback(character).is_none())
}

pub(super) fn missing_warning(character: char) -> Diagnostic {
    Diagnostic::warning(format!("some characters are in no installed font, such as U+{:04X}", u32::from(character)))
        .with_hint("install a font that has them, or write SVG")
}

struct SystemFonts {
    database: fontdb::Database,
    /// Plain faces first, then by name, so that the order of the files on disk does not count.
    faces: Vec<(fontdb::ID, OnceLock<Option<FontFile>>)>,
    found: Mutex<FxHashMap<char, Option<FontId>>>,
}

impl SystemFonts {
    fn load() -> Self {
        let mut database = fontdb::Database::new();
        database.load_system_fonts();
        let mut faces: Vec<_> = database.faces().collect();
        faces.sort_by_key(|face| {
            (face.style != fontdb::Style::Normal, face.weight.0.abs_diff(400), &face.post_script_name)
        });
        let faces = faces.iter().map(|face| (face.id, OnceLock::new())).collect();
        Self { database, faces, found: Mutex::default() }
    }

    fn find(&self, character: char) -> Option<FontId> {
        let has_it =
            |bytes: &[u8], index| Parsed::new(bytes, index).is_some_and(|face| face.glyph(character).is_some());
        *self.found.lock().unwrap_or_else(PoisonError::into_inner).entry(character).or_insert_with(|| {
            let position =
                self.faces.iter().position(|(id, _)| self.database.with_face_data(*id, has_it) == Some(true));
            position.map(|position| FontId(EMBEDDED.len() + position))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::measure::Lettering;
    use crate::model::{Family, Font, Text};

    #[test]
    fn the_font_that_measures_is_the_font_that_draws() {
        for (family, bold) in
            [Family::Courier, Family::Helvetica, Family::Times].into_iter().flat_map(|f| [(f, false), (f, true)])
        {
            let lettering =
                Lettering::new(Some(Font::new(family, 100.0).styled_as(if bold { "bold" } else { "" })), 1.0);
            let font = embedded(lettering.face);
            for character in (' '..='~').chain("éßŁλΩЖя–…€→≤∞●".chars()) {
                let drawn = font.advance(font.glyph(character).unwrap());
                let measured = lettering.block(&Text::new(character.into())).width;
                assert!((100.0 * drawn - measured).abs() <= 0.5, "{character} in {family:?}");
            }
        }
    }
}
