//! Values as text, in a form that reading takes again.

use super::{Kind, Value};
use crate::model::keywords::{FAMILIES, HEADS};
use crate::model::{Family, Font, Head, Rgb};

impl Kind {
    /// Without quotes, escapes or markup.
    pub fn spell(self, value: Value) -> String {
        match (value, self) {
            (Value::Number(number), _) => number.to_string(),
            (Value::Keyword(index), Self::Keyword(keywords)) => {
                keywords.entry(index).and_then(|spellings| spellings.split('|').next()).unwrap_or_default().to_owned()
            }
            (Value::Nothing, Self::Number(range)) => range.or.unwrap_or_default().to_owned(),
            (Value::Text(text), _) => text.plain,
            (Value::Color(Rgb(red, green, blue)), _) => format!("#{red:02x}{green:02x}{blue:02x}"),
            (Value::Heads(heads), _) => heads_name(&heads),
            (Value::Font(font), _) => font_name(font),
            (Value::Point(at), _) => format!("{{ x: {} y: {} }}", at.x, at.y),
            (Value::Points(points), _) => {
                Vec::from_iter(points.iter().map(|at| format!("{},{}", at.x, at.y))).join(" ")
            }
            (Value::Keyword(_) | Value::Nothing, _) => String::new(),
        }
    }
}

/// Such as `helvBO12`.
pub(crate) fn font_name(font: Font) -> String {
    let family = FAMILIES.iter().find(|(_, family)| *family == font.family).map_or("", |(name, _)| name);
    let is_regular = !font.bold && !font.italic && font.family != Family::Symbol;
    let weight = if font.bold {
        "B"
    } else if is_regular {
        "R"
    } else {
        ""
    };
    let slanted = if matches!(font.family, Family::Helvetica | Family::Courier) { "O" } else { "I" };
    format!("{family}{weight}{}{:02}", if font.italic { slanted } else { "" }, font.classic_points())
}

/// Such as `none`, or `filled circle + line`.
pub(crate) fn heads_name(heads: &[Head]) -> String {
    let name = |head: &Head| {
        let (form, plain) = HEADS.0.iter().find(|(_, plain)| plain.form == head.form).unwrap_or(&HEADS.0[0]);
        [if head.filled && !plain.filled { "filled " } else { "" }, if head.half { "half " } else { "" }, form].concat()
    };
    if heads.is_empty() { "none".to_owned() } else { heads.iter().map(name).collect::<Vec<_>>().join(" + ") }
}
