//! The types of attribute values, and how their text is read.

use std::borrow::Cow;
use std::sync::Arc;

use crate::input::gdl::words;
use crate::model::NAMED_COLORS;
use crate::model::keywords::{Choice, FAMILIES, HEADS, Keywords, YES_OR_NO, same_keyword};
use crate::model::{Family, Font, Head, Palette, Rgb, Text};
use crate::support::diagnostic::{Diagnostic, did_you_mean, quoted};
use crate::support::geometry::Point;

/// How far from the origin a `loc` may be.
pub(super) const FARTHEST: f64 = 1e9;
const LONGEST_CHAIN: usize = 8;
/// The size of a font whose name gives none: the nearest of aiSee's sizes to the default font.
const USUAL_POINTS: u8 = 12;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Kind {
    Number(Range),
    Keyword(&'static dyn Choice),
    String,
    Markup,
    Color,
    /// Red, green and blue.
    Mixture,
    Arrow,
    Font,
    Point,
    /// The points of a path, or with `true` those of a chain of curves.
    Path(bool),
    /// This many points.
    Points(usize),
    /// The name alone says it all.
    Nothing,
    Anything,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Range {
    pub least: f64,
    pub most: f64,
    /// A smaller number means `least`, as in VCG, and gives no warning.
    pub raised: bool,
    /// A keyword that may stand in place of the number.
    pub or: Option<&'static str>,
}

pub(super) const FLAG: Kind = Kind::Keyword(&YES_OR_NO);

pub(super) const fn number(least: f64, most: f64) -> Kind {
    Kind::Number(Range { least, most, raised: false, or: None })
}

pub(super) const fn raised(least: f64, most: f64) -> Kind {
    Kind::Number(Range { least, most, raised: true, or: None })
}

/// A value that has passed its [`Kind`]. The table's rows take it out by the matching method.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Value {
    Number(f64),
    Keyword(usize),
    Text(Text),
    Color(Rgb),
    Heads(Arc<[Head]>),
    Font(Font),
    Point(Point),
    Points(Arc<[Point]>),
    Nothing,
}

impl Value {
    /// `None` for the keyword that stands in place of a number.
    pub fn as_number(&self) -> Option<f64> {
        if let Self::Number(number) = self { Some(*number) } else { None }
    }

    pub fn number(&self) -> f64 {
        self.as_number().unwrap_or_default()
    }

    pub fn count(&self) -> u32 {
        self.number().round() as u32
    }

    /// `None` for -1, which leaves the choice to the layout.
    pub fn unless_free(&self) -> Option<&Self> {
        (self.number() >= 0.0).then_some(self)
    }

    pub fn pick<T: Copy>(&self, keywords: &Keywords<T>) -> T {
        keywords.0[if let Self::Keyword(index) = self { *index } else { 0 }].1
    }

    pub fn flag(&self) -> bool {
        self.pick(&YES_OR_NO)
    }

    pub fn text(self) -> Text {
        if let Self::Text(text) = self { text } else { Text::default() }
    }

    pub fn string(self) -> String {
        self.text().plain
    }

    pub fn color(&self) -> Rgb {
        if let Self::Color(color) = self { *color } else { Rgb::BLACK }
    }

    pub fn heads(self) -> Arc<[Head]> {
        if let Self::Heads(heads) = self { heads } else { Arc::new([]) }
    }

    pub fn font(&self) -> Option<Font> {
        if let Self::Font(font) = self { Some(*font) } else { None }
    }

    pub fn points(self) -> Arc<[Point]> {
        if let Self::Points(points) = self { points } else { Arc::new([]) }
    }

    pub fn point(&self) -> Option<Point> {
        if let Self::Point(point) = self { Some(*point) } else { None }
    }
}

impl Kind {
    /// Gives the text back if it is no value of this kind.
    pub(super) fn read<'a>(self, text: Cow<'a, str>, palette: &Palette) -> Result<Value, Cow<'a, str>> {
        let word = text.trim_ascii();
        let value = match self {
            Self::String => return Ok(Value::Text(Text::new(text.into_owned()))),
            Self::Markup => return Ok(Value::Text(Text::from_markup(text, palette))),
            Self::Nothing | Self::Anything => Some(Value::Nothing),
            Self::Number(range) => range.read(word),
            Self::Keyword(keywords) => keywords.position(word).map(Value::Keyword),
            Self::Color => color(word, palette).map(Value::Color),
            Self::Mixture => mixture(word).map(Value::Color),
            Self::Arrow => heads(word).map(Value::Heads),
            Self::Font if word.is_empty() => Some(Value::Nothing),
            Self::Font => font_file(word).or_else(|| usual_font(word)).map(Value::Font),
            Self::Point => point(word).map(Value::Point),
            Self::Path(is_curve) => {
                path(word).filter(|all| all.len() > 1 && (!is_curve || all.len() % 3 == 1)).map(Value::Points)
            }
            Self::Points(count) => path(word).filter(|all| all.len() == count).map(Value::Points),
        };
        value.ok_or(text)
    }

    /// The keywords that this kind takes, in all their spellings.
    pub fn keywords(self) -> Vec<&'static str> {
        let entries: Vec<_> = match self {
            Self::Keyword(keywords) => keywords.entries().collect(),
            Self::Number(range) => range.or.into_iter().collect(),
            Self::Color => NAMED_COLORS.iter().map(|&(names, _)| names).collect(),
            Self::Arrow => HEADS.0.iter().map(|&(name, _)| name).chain(["none"]).collect(),
            _ => Vec::new(),
        };
        entries.into_iter().flat_map(|spellings| spellings.split('|')).collect()
    }

    pub(super) fn refusal(self, name: &str, word: &str) -> Diagnostic {
        if let (Self::Color, Ok(index)) = (self, word.parse::<u8>()) {
            return Diagnostic::error(format!("colour {index} is not in the palette"))
                .with_hint(format!("define it with `colorentry {index}: RED GREEN BLUE`"));
        }
        let close = did_you_mean(word, self.keywords().into_iter().filter(|known| known.len() > 1));
        let hint = close.unwrap_or_else(|| format!("it takes {}", self.description()));
        let beyond = matches!(self, Self::Number(_)) && decimal(word).is_some();
        let fault = if beyond { "is beyond the limits of" } else { "is not a value of" };
        Diagnostic::error(format!("{} {fault} `{name}`", quoted(word))).with_hint(hint)
    }
}

impl Range {
    fn read(self, word: &str) -> Option<Value> {
        let Some(number) = decimal(word) else {
            return self.or.filter(|keyword| same_keyword(keyword, word)).map(|_| Value::Nothing);
        };
        let number = if self.raised { number.max(self.least) } else { number };
        (self.least..=self.most).contains(&number).then_some(Value::Number(number))
    }
}

/// Never NaN; a number too large for a float is infinite, and so out of every range.
fn decimal(word: &str) -> Option<f64> {
    if let Ok(whole) = word.parse::<i32>() {
        return Some(whole.into());
    }
    if let Some(digits) = word.strip_prefix("0x") {
        return u32::from_str_radix(digits, 16).ok().map(f64::from);
    }
    word.parse().ok().filter(|_| word.bytes().any(|byte| byte.is_ascii_digit()))
}

fn color(word: &str, palette: &Palette) -> Option<Rgb> {
    if let Some(digits) = word.strip_prefix('#').filter(|digits| digits.len() == 6) {
        let [_, red, green, blue] = u32::from_str_radix(digits, 16).ok()?.to_be_bytes();
        return Some(Rgb(red, green, blue));
    }
    palette.get(word.parse().ok().or_else(|| Palette::index_of(word))?)
}

fn mixture(text: &str) -> Option<Rgb> {
    let mut parts = words(text).map(|word| word.parse().ok());
    let color = Rgb(parts.next()??, parts.next()??, parts.next()??);
    parts.next().is_none().then_some(color)
}

fn point(text: &str) -> Option<Point> {
    let (mut x, mut y, mut parts) = (None, None, words(text));
    while let Some(axis) = parts.next() {
        let number = parts.next()?;
        // VCG needs no blank in `x:1y:2`.
        let (number, rest) = number.split_at(number.find(['x', 'y', 'X', 'Y']).unwrap_or(number.len()));
        let second = if rest.is_empty() { None } else { Some((rest, parts.next()?)) };
        for (axis, number) in [(axis, number)].into_iter().chain(second) {
            let number = Some(decimal(number).filter(|number| number.abs() <= FARTHEST)?);
            match axis {
                "x" | "X" => x = number,
                "y" | "Y" => y = number,
                _ => return None,
            }
        }
    }
    Some(Point::new(x?, y?))
}

/// `10,20 30.5,40`.
fn path(text: &str) -> Option<Arc<[Point]>> {
    let coordinate = |word| decimal(word).filter(|number| number.abs() <= FARTHEST);
    let point = |pair| str::split_once(pair, ',').and_then(|(x, y)| Some(Point::new(coordinate(x)?, coordinate(y)?)));
    text.split_ascii_whitespace().map(point).collect()
}

/// `none`, `solid`, or a chain such as `filled half rhomb + circle`.
fn heads(text: &str) -> Option<Arc<[Head]>> {
    let head = |part: &str| {
        let mut words = part.split_ascii_whitespace();
        let mut head = HEADS.0[(&HEADS as &dyn Choice).position(words.next_back()?)?].1;
        for word in words {
            match word.to_ascii_lowercase().as_str() {
                "filled" => head.filled = true,
                "half" => head.half = true,
                _ => return None,
            }
        }
        Some(head)
    };
    let parts = text.split('+').filter(|part| !same_keyword(part.trim_ascii(), "none"));
    parts.map(head).collect::<Option<Arc<[_]>>>().filter(|heads| heads.len() <= LONGEST_CHAIN)
}

/// A family, a style and a size, such as `helvBO12`; the size may be left out, and a folder and `.vcf` added.
fn font_file(path: &str) -> Option<Font> {
    let file = path.rsplit(['/', '\\']).next()?.to_ascii_lowercase();
    let name = file.strip_suffix(".vcf").unwrap_or(&file);
    let (rest, family) = FAMILIES.iter().find_map(|&(start, family)| Some((name.strip_prefix(start)?, family)))?;
    let (style, size) = rest.split_at(rest.find(|digit: char| digit.is_ascii_digit()).unwrap_or(rest.len()));
    let (bold, italic) = match style {
        "" | "r" => (false, false),
        "b" => (true, false),
        "i" | "o" => (false, true),
        "bi" | "bo" => (true, true),
        _ => return None,
    };
    let mut font = Font::new(family, points(size)?);
    (font.bold, font.italic) = (bold, italic);
    Some(font)
}

/// A name such as `Times New Roman` or `Helvetica-Bold 14`.
fn usual_font(name: &str) -> Option<Font> {
    let whole = name.to_ascii_lowercase();
    let name = whole.trim_end_matches(|digit: char| digit.is_ascii_digit());
    Some(Font::new(Family::named(name)?, points(&whole[name.len()..])?).styled_as(name))
}

fn points(digits: &str) -> Option<f64> {
    let points = if digits.is_empty() { USUAL_POINTS } else { digits.parse().ok()? };
    (4..100).contains(&points).then_some(points.into())
}
