//! What a node or a frame can have beyond a plain outline and one colour.

use std::ops::{Deref, DerefMut};
use std::sync::Arc;

use super::{IconFit, Paint, Text, TextMode};
use crate::model::settings::Alignment;
use crate::support::geometry::Size;

/// How a node or a frame gets its size, and with that how its outline is built.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sizing {
    /// By VCG's formula for the shape. A frame has the layout's own padding, and its title at the left.
    Formula,
    /// Closely round the content and the margin, with room for the rings and figures of a [`Trim`]. A frame obeys
    /// its margin and text mode too.
    Fitted,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Trim {
    /// The size of the innermost outline, where the content needs no more.
    pub least: Size,
    /// As high as wide.
    pub is_regular: bool,
    /// How many outlines lie round each other; at least 1.
    pub outlines: u8,
    pub corners: Corners,
    pub ornament: Option<Ornament>,
    /// A fill of several colours, in place of the node's own.
    pub paint: Option<Paint>,
    /// Where the label stands in a node that is higher than it needs.
    pub text_level: Alignment,
    pub icon_fit: IconFit,
    pub icon_place: (TextMode, Alignment),
    /// A second label, outside the outline.
    pub outer_label: Option<Text>,
}

impl Trim {
    /// Round the label of a node that names no margin.
    pub const USUAL_MARGIN: Size = Size::new(8.0, 4.0);
}

static PLAIN: Trim = Trim {
    least: Size::new(0.0, 0.0),
    is_regular: false,
    outlines: 1,
    corners: Corners::Sharp,
    ornament: None,
    paint: None,
    text_level: Alignment::Center,
    icon_fit: IconFit::Natural,
    icon_place: (TextMode::Center, Alignment::Center),
    outer_label: None,
};

impl Default for Trim {
    fn default() -> Self {
        PLAIN.clone()
    }
}

/// A [`Trim`] that takes no memory while it is plain, as that of most nodes is.
#[derive(Clone, Debug, Default)]
pub(crate) struct SharedTrim(Option<Arc<Trim>>);

impl From<Trim> for SharedTrim {
    fn from(trim: Trim) -> Self {
        Self(Some(Arc::new(trim)))
    }
}

impl Deref for SharedTrim {
    type Target = Trim;

    fn deref(&self) -> &Trim {
        self.0.as_deref().unwrap_or(&PLAIN)
    }
}

impl DerefMut for SharedTrim {
    fn deref_mut(&mut self) -> &mut Trim {
        Arc::make_mut(self.0.get_or_insert_default())
    }
}

impl PartialEq for SharedTrim {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Corners {
    Sharp,
    Rounded,
    /// A short line cuts across each corner; a round shape has a chord at the top and at the bottom.
    Crossed,
}

/// A figure that is drawn in place of the node's shape, which is its hull.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ornament {
    Star,
    Underline,
    Note,
    Tab,
    Folder,
    Box3d,
    Component,
    RightArrow,
    LeftArrow,
    // The glyphs of synthetic biology.
    RightPromoter,
    LeftPromoter,
    Promoter,
    CodingSequence,
    Terminator,
    UntranslatedRegion,
    PrimerSite,
    RestrictionSite,
    FivePrimeOverhang,
    ThreePrimeOverhang,
    NoOverhang,
    Assembly,
    Signature,
    Insulator,
    RibosomeSite,
    RnaStability,
    ProteaseSite,
    ProteinStability,
}
