//! The `style` of a cell: `key=value;` after `key=value;`. No text of the graph goes into it.

use crate::model::{LineStyle, Paint, Rgba};
use crate::output::buffer::Buffer;

#[derive(Default)]
pub(super) struct Style(Buffer);

impl Style {
    /// Starts with a named style or with several pairs.
    pub fn of(start: &str) -> Self {
        let mut style = Self::default();
        style.add(start);
        style
    }

    pub fn text(&self) -> &str {
        &self.0.text
    }

    pub fn add(&mut self, pairs: &str) -> &mut Self {
        self.0.raw(pairs).char(';');
        self
    }

    pub fn word(&mut self, key: &str, value: &str) -> &mut Self {
        self.0.raw(key).char('=');
        self.add(value)
    }

    pub fn number(&mut self, key: &str, value: f64) -> &mut Self {
        self.0.raw(key).char('=').number(value).char(';');
        self
    }

    /// A share of a length, for which two decimals are too few.
    pub fn share(&mut self, key: &str, value: f64) -> &mut Self {
        self.0.raw(key).char('=').factor((value * 1e5).round() / 1e5 + 0.0).char(';');
        self
    }

    pub fn color(&mut self, [key, opacity]: [&str; 2], color: Rgba) -> &mut Self {
        if color.alpha == 0 {
            return self.word(key, "none");
        }
        self.0.raw(key).char('=').color(color.rgb).char(';');
        if color.is_opaque() { self } else { self.number(opacity, (100.0 * color.opacity()).round()) }
    }

    pub fn fill(&mut self, paint: &Paint) -> &mut Self {
        let Paint::Gradient { colors: [first, last], angle, is_radial, step: None } = *paint else {
            return self.color(["fillColor", "fillOpacity"], paint.mean());
        };
        let towards = ["east", "north", "west", "south"][(angle.rem_euclid(360.0) / 90.0).round() as usize % 4];
        self.color(["fillColor", "fillOpacity"], first).0.raw("gradientColor=").color(last.rgb).char(';');
        self.word("gradientDirection", if is_radial { "radial" } else { towards })
    }

    pub fn stroke(&mut self, color: Rgba, width: f64, pattern: LineStyle) -> &mut Self {
        if width <= 0.0 || pattern == LineStyle::Invisible {
            return self.add("strokeColor=none");
        }
        self.color(["strokeColor", "strokeOpacity"], color).number("strokeWidth", width);
        match pattern {
            LineStyle::Dashed => self.add("dashed=1;dashPattern=4 3"),
            LineStyle::Dotted => self.add("dashed=1;dashPattern=1 2"),
            _ => self,
        }
    }
}
