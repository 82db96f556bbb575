//! The room that lines and arrowheads take.

use crate::model::{Arrow, EdgeLook};

impl EdgeLook {
    /// The width of the whole line; thickness 0 is the thinnest line, not none.
    pub fn span(&self) -> f64 {
        self.line_style.span(self.thickness.max(1.0))
    }

    /// The size that each head of `arrow` is drawn at: as asked, unless the line would swallow it.
    pub fn head_size(&self, arrow: &Arrow) -> f64 {
        if arrow.heads.is_empty() || arrow.size <= 0.0 { 0.0 } else { arrow.size.max(2.5 * self.span()) }
    }

    /// The length of all heads of `arrow` together.
    pub fn reach(&self, arrow: &Arrow) -> f64 {
        self.head_size(arrow) * arrow.heads.len() as f64
    }
}
