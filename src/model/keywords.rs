//! The names of the model's values, for readers and writers alike. Spellings of one value are separated by `|`.

use std::fmt::Debug;

use crate::model::settings::{
    Algorithm, Alignment, Compass, CrossingWeight, Effort, Extreme, MagneticField, Orientation,
};
use crate::model::{Corners, Family, Head, HeadForm, IconFit, LineStyle, Ornament, Sizing, Status, TextMode};
use crate::support::shape::Shape;

/// Letter case and underscores never count.
pub(crate) fn same_keyword(a: &str, b: &str) -> bool {
    fn letters(word: &str) -> impl Iterator<Item = u8> {
        word.bytes().filter(|&byte| byte != b'_').map(|byte| byte.to_ascii_lowercase())
    }
    letters(a).eq(letters(b))
}

#[derive(Debug)]
pub(crate) struct Keywords<T: 'static>(pub &'static [(&'static str, T)]);

impl<T: PartialEq> Keywords<T> {
    /// The main spelling of a value.
    pub fn name(&self, value: T) -> &'static str {
        let spellings = self.0.iter().find(|(_, known)| *known == value).map_or("", |(spellings, _)| spellings);
        spellings.split('|').next().unwrap_or(spellings)
    }
}

/// A list of keywords, whatever they stand for.
pub(crate) trait Choice: Debug + Sync {
    fn entry(&self, index: usize) -> Option<&'static str>;
}

impl<T: Debug + Sync> Choice for Keywords<T> {
    fn entry(&self, index: usize) -> Option<&'static str> {
        self.0.get(index).map(|&(spellings, _)| spellings)
    }
}

impl dyn Choice {
    pub fn entries(&self) -> impl Iterator<Item = &'static str> {
        (0..).map_while(|index| self.entry(index))
    }

    pub fn position(&self, word: &str) -> Option<usize> {
        self.entries().position(|spellings| spellings.split('|').any(|known| same_keyword(known, word)))
    }
}

pub(crate) const YES_OR_NO: Keywords<bool> = Keywords(&[("yes|true|on|1", true), ("no|false|off|0", false)]);

pub(crate) const ALGORITHMS: Keywords<Algorithm> = Keywords(&[
    ("normal", Algorithm::Normal),
    ("minbackward", Algorithm::MinBackward),
    ("dfs|depth_first_search", Algorithm::Dfs),
    ("maxdepth", Algorithm::MaxDepth),
    ("mindepth", Algorithm::MinDepth),
    ("maxdepthslow", Algorithm::MaxDepthSlow),
    ("mindepthslow", Algorithm::MinDepthSlow),
    ("maxindegree", Algorithm::MaxInDegree),
    ("minindegree", Algorithm::MinInDegree),
    ("maxoutdegree", Algorithm::MaxOutDegree),
    ("minoutdegree", Algorithm::MinOutDegree),
    ("maxdegree", Algorithm::MaxDegree),
    ("mindegree", Algorithm::MinDegree),
    ("controlflow", Algorithm::ControlFlow),
    ("tree", Algorithm::Tree),
    ("forcedir", Algorithm::ForceDir),
    ("auto", Algorithm::Auto),
]);

pub(crate) const EFFORTS: Keywords<Effort> =
    Keywords(&[("fast", Effort::Fast), ("normal", Effort::Normal), ("best", Effort::Best)]);

pub(crate) const ORIENTATIONS: Keywords<Orientation> = Keywords(&[
    ("top_to_bottom", Orientation::TopToBottom),
    ("bottom_to_top", Orientation::BottomToTop),
    ("left_to_right", Orientation::LeftToRight),
    ("right_to_left", Orientation::RightToLeft),
]);

pub(crate) const ALIGNMENTS: Keywords<Alignment> =
    Keywords(&[("top", Alignment::Top), ("center", Alignment::Center), ("bottom", Alignment::Bottom)]);

pub(crate) const WEIGHTS: Keywords<CrossingWeight> = Keywords(&[
    ("bary", CrossingWeight::Bary),
    ("median", CrossingWeight::Median),
    ("barymedian", CrossingWeight::BaryMedian),
    ("medianbary", CrossingWeight::MedianBary),
]);

pub(crate) const ARROW_MODES: Keywords<bool> = Keywords(&[("fixed", true), ("free", false)]);

pub(crate) const FIELDS: Keywords<MagneticField> = Keywords(&[
    ("no", MagneticField::Off),
    ("top_to_bottom", MagneticField::Along(Orientation::TopToBottom)),
    ("bottom_to_top", MagneticField::Along(Orientation::BottomToTop)),
    ("left_to_right", MagneticField::Along(Orientation::LeftToRight)),
    ("right_to_left", MagneticField::Along(Orientation::RightToLeft)),
    ("polar", MagneticField::Polar),
    ("circular", MagneticField::Circular),
    ("polcircular", MagneticField::PolarCircular),
    ("orthogonal", MagneticField::Orthogonal),
]);

pub(crate) const SHAPES: Keywords<Shape> = Keywords(&[
    ("box", Shape::Box),
    ("rhomb|rhomboid", Shape::Rhomb),
    ("ellipse", Shape::Ellipse),
    ("triangle", Shape::Triangle),
    ("circle", Shape::Circle),
    ("hexagon", Shape::Hexagon),
    ("trapeze|trapezoid", Shape::Trapeze),
    ("uptrapeze|uptrapezoid", Shape::UpTrapeze),
    ("lparallelogram", Shape::LeftParallelogram),
    ("rparallelogram", Shape::RightParallelogram),
]);

impl Shape {
    /// Its keyword; the shapes that GDL lacks have a name too.
    pub fn name(self) -> &'static str {
        match self {
            Self::Polygon(_) => "polygon",
            Self::Cylinder => "cylinder",
            _ => SHAPES.name(self),
        }
    }
}

pub(crate) const ORNAMENTS: Keywords<Ornament> = Keywords(&[
    ("star", Ornament::Star),
    ("underline", Ornament::Underline),
    ("note", Ornament::Note),
    ("tab", Ornament::Tab),
    ("folder", Ornament::Folder),
    ("box3d", Ornament::Box3d),
    ("component", Ornament::Component),
    ("rarrow", Ornament::RightArrow),
    ("larrow", Ornament::LeftArrow),
    ("rpromoter", Ornament::RightPromoter),
    ("lpromoter", Ornament::LeftPromoter),
    ("promoter", Ornament::Promoter),
    ("cds", Ornament::CodingSequence),
    ("terminator", Ornament::Terminator),
    ("utr", Ornament::UntranslatedRegion),
    ("primersite", Ornament::PrimerSite),
    ("restrictionsite", Ornament::RestrictionSite),
    ("fivepoverhang", Ornament::FivePrimeOverhang),
    ("threepoverhang", Ornament::ThreePrimeOverhang),
    ("noverhang", Ornament::NoOverhang),
    ("assembly", Ornament::Assembly),
    ("signature", Ornament::Signature),
    ("insulator", Ornament::Insulator),
    ("ribosite", Ornament::RibosomeSite),
    ("rnastab", Ornament::RnaStability),
    ("proteasesite", Ornament::ProteaseSite),
    ("proteinstab", Ornament::ProteinStability),
]);

pub(crate) const SIZINGS: Keywords<Sizing> = Keywords(&[("formula", Sizing::Formula), ("fitted", Sizing::Fitted)]);

pub(crate) const CORNERS: Keywords<Corners> =
    Keywords(&[("sharp", Corners::Sharp), ("rounded", Corners::Rounded), ("diagonals", Corners::Crossed)]);

pub(crate) const ICON_FITS: Keywords<IconFit> = Keywords(&[
    ("false", IconFit::Natural),
    ("true", IconFit::Proportional),
    ("width", IconFit::Width),
    ("height", IconFit::Height),
    ("both", IconFit::Both),
]);

pub(crate) const ICON_PLACES: Keywords<(TextMode, Alignment)> = Keywords(&[
    ("tl", (TextMode::Left, Alignment::Top)),
    ("tc", (TextMode::Center, Alignment::Top)),
    ("tr", (TextMode::Right, Alignment::Top)),
    ("ml", (TextMode::Left, Alignment::Center)),
    ("mc", (TextMode::Center, Alignment::Center)),
    ("mr", (TextMode::Right, Alignment::Center)),
    ("bl", (TextMode::Left, Alignment::Bottom)),
    ("bc", (TextMode::Center, Alignment::Bottom)),
    ("br", (TextMode::Right, Alignment::Bottom)),
]);

pub(crate) const EXTREMES: Keywords<Extreme> =
    Keywords(&[("min", Extreme::Min), ("source", Extreme::Source), ("max", Extreme::Max), ("sink", Extreme::Sink)]);

pub(crate) const COMPASS_POINTS: Keywords<Compass> = Keywords(&[
    ("n", Compass::North),
    ("ne", Compass::NorthEast),
    ("e", Compass::East),
    ("se", Compass::SouthEast),
    ("s", Compass::South),
    ("sw", Compass::SouthWest),
    ("w", Compass::West),
    ("nw", Compass::NorthWest),
]);

pub(crate) const LINE_STYLES: Keywords<LineStyle> = Keywords(&[
    ("continuous|solid", LineStyle::Solid),
    ("dashed", LineStyle::Dashed),
    ("dotted", LineStyle::Dotted),
    ("double", LineStyle::Double),
    ("triple", LineStyle::Triple),
    ("invisible", LineStyle::Invisible),
]);

pub(crate) const TEXT_MODES: Keywords<TextMode> =
    Keywords(&[("center", TextMode::Center), ("left_justify", TextMode::Left), ("right_justify", TextMode::Right)]);

pub(crate) const STATES: Keywords<Status> = Keywords(&[
    ("unfolded|white", Status::Unfolded),
    ("folded|grey|gray|black", Status::Folded),
    ("boxed", Status::Boxed),
    ("clustered", Status::Clustered),
    ("wrapped", Status::Wrapped),
    ("exclusive", Status::Exclusive),
]);

const fn head(form: HeadForm, filled: bool) -> Head {
    Head::new(form, filled)
}

pub(crate) const HEADS: Keywords<Head> = Keywords(&[
    ("solid", head(HeadForm::Solid, true)),
    ("line", head(HeadForm::Line, false)),
    ("circle", head(HeadForm::Circle, false)),
    ("box", head(HeadForm::Box, false)),
    ("rhomb", head(HeadForm::Rhomb, false)),
    ("diamond", head(HeadForm::Diamond, false)),
    ("slash", head(HeadForm::Slash, false)),
    ("dslash", head(HeadForm::DoubleSlash, false)),
]);

pub(crate) const FAMILIES: &[(&str, Family)] = &[
    ("tim", Family::Times),
    ("helv", Family::Helvetica),
    ("cour", Family::Courier),
    ("ncen", Family::Century),
    ("symb", Family::Symbol),
];
