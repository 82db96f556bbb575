//! Divides the leaves of a fan into columns, and gives each leaf its row.

use super::find::{LEAST_LEAVES, Leaf};
use crate::support::geometry::{Point, Rect, Size};

/// Round the leaves of a block, for a line that has to follow its outline.
pub(super) const MARGIN: f64 = 5.0;
/// A twig parts from its trunk this long before it turns, which shows the way that it comes from.
pub(super) const FORK: f64 = 8.0;
/// Between the fork and the arrowhead.
const LEAST_SHAFT: f64 = 4.0;
/// A twig drops this much for each pixel across, and starts at most this share of the node gap before its leaf.
const TWIG_SLOPE: f64 = 1.2;
const RISE_INTO_GAP: f64 = 0.75;
/// Rows up to this many times as high as the median one all get the height of the highest.
const EVEN_ROWS: f64 = 1.3;
/// Between a twig and its label.
const LABEL_GAP: f64 = 2.0;
/// A column takes one more leaf if at least this share of it fits, so the earlier columns are the longer ones.
const FITTING_SHARE: f64 = 0.1;

/// What the edges and the options ask of every column.
#[derive(Clone, Copy)]
pub(super) struct Spacing {
    pub node_gap: f64,
    /// Of the arrowhead at a leaf.
    pub head: f64,
    pub thickness: f64,
    /// Twigs leave their trunk at right angles.
    pub is_square: bool,
    pub has_labels: bool,
    /// No row is lower.
    pub least_row: Row,
}

/// How many columns give the leaves this `shape`.
pub(super) fn column_count(leaves: &[Leaf], spacing: Spacing, shape: f64) -> f64 {
    let all = Column::new(leaves, spacing);
    // A column is as wide as its widest leaf, which lies between the mean and the widest of all.
    let mean = leaves.iter().map(|leaf| leaf.size.width).sum::<f64>() / leaves.len() as f64;
    let twigs = all.twig * (leaves[0].twigs.len() as f64 - 0.5);
    let width = twigs + (mean + all.width() + spacing.node_gap) / 2.0;
    (shape * all.height() / width).sqrt()
}

/// At most `count` columns of about equal height, none of them empty.
pub(super) fn columns(leaves: &[Leaf], count: usize, spacing: Spacing) -> Vec<Column<'_>> {
    let pitch = |leaf: &Leaf| spacing.row(leaf).height() + spacing.node_gap;
    let (mut rest, mut height_left) = (leaves, leaves.iter().map(pitch).sum::<f64>());
    let mut columns = Vec::new();
    while !rest.is_empty() {
        let columns_left = count - columns.len();
        let share = if columns_left > 1 { height_left / columns_left as f64 } else { f64::INFINITY };
        let (mut taken, mut height) = (0, 0.0);
        while taken < rest.len() && (taken == 0 || height + FITTING_SHARE * pitch(&rest[taken]) < share) {
            height += pitch(&rest[taken]);
            taken += 1;
        }
        // A few alike leaves stay in one column, where they are seen to be alike.
        let is_alike = |leaf: &&Leaf| leaf.edge_counts() == rest[taken - 1].edge_counts();
        let done = leaves.len() - rest.len() + taken;
        let before = leaves[..done].iter().rev().take_while(is_alike).take(LEAST_LEAVES).count();
        let after = leaves[done..].iter().take_while(is_alike).take(LEAST_LEAVES).count();
        if after > 0 && before + after < LEAST_LEAVES {
            taken = if before < after && before < taken { taken - before } else { taken + after };
            height = rest[..taken].iter().map(pitch).sum();
        }
        columns.push(Column::new(&rest[..taken], spacing));
        (rest, height_left) = (&rest[taken..], height_left - height);
    }
    columns
}

/// How far a leaf and its label reach above and below its twig.
#[derive(Clone, Copy, Default)]
pub(super) struct Row {
    above: f64,
    below: f64,
}

impl Row {
    fn height(&self) -> f64 {
        self.above + self.below
    }
}

impl Spacing {
    fn label_lift(self) -> f64 {
        (self.thickness / 2.0).ceil() + LABEL_GAP
    }

    /// Between a stem and the leaves beside it.
    pub fn aisle(self) -> f64 {
        (self.node_gap / 2.0).max(FORK + self.thickness).ceil()
    }

    /// How much lower every second column starts. Two level twigs at one height would read as a line from leaf to leaf.
    pub fn stagger(self) -> f64 {
        if self.is_square || self.has_labels { ((self.least_row.height() + self.node_gap) / 2.0).round() } else { 0.0 }
    }

    /// The place of a label over the twig that leaves `fork` to the left (`side` -1) or to the right (1).
    pub fn label_at(self, fork: Point, side: f64, size: Size) -> Rect {
        let offset = Point::new(side * (FORK + size.width / 2.0), -self.label_lift() - size.height / 2.0);
        Rect::around(fork.shifted(offset), size)
    }

    fn row(self, leaf: &Leaf) -> Row {
        let half = (leaf.size.height.max(self.head) / 2.0).ceil();
        // A label may reach a little into the gap between two leaves, since it stands beside them.
        let label = leaf.labels().map(|label| (label.height + self.label_lift()).ceil() - MARGIN).fold(0.0, f64::max);
        Row { above: half.max(label).max(self.least_row.above), below: half.max(self.least_row.below) }
    }

    /// Gives leaves of about one height rows of exactly one, so that the columns line up.
    pub fn with_even_rows(self, leaves: &[Leaf]) -> Self {
        let mut rows: Vec<Row> = leaves.iter().map(|leaf| self.row(leaf)).collect();
        let usual = rows.select_nth_unstable_by(leaves.len() / 2, |a, b| a.height().total_cmp(&b.height())).1.height();
        let alike = rows.into_iter().filter(|row| row.height() <= EVEN_ROWS * usual);
        let least_row =
            alike.fold(Row::default(), |a, b| Row { above: a.above.max(b.above), below: a.below.max(b.below) });
        Self { least_row, ..self }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Column<'a> {
    pub leaves: &'a [Leaf],
    pub spacing: Spacing,
    /// From the trunk to the widest leaf.
    pub twig: f64,
}

impl<'a> Column<'a> {
    fn new(leaves: &'a [Leaf], spacing: Spacing) -> Self {
        let labels = leaves.iter().flat_map(Leaf::labels).map(|label| label.width);
        // A label clears an arrowhead of the usual size, and may stand over half of it.
        let shaft = labels.map(|width| width + LABEL_GAP - spacing.head / 2.0).fold(LEAST_SHAFT, f64::max);
        let twig = (FORK + shaft + spacing.head + spacing.thickness / 2.0).max(spacing.node_gap / 2.0).ceil();
        Self { leaves, spacing, twig }
    }

    pub fn width(&self) -> f64 {
        self.twig + self.leaves.iter().map(|leaf| leaf.size.width).fold(0.0, f64::max).ceil()
    }

    pub fn height(&self) -> f64 {
        let Spacing { node_gap, .. } = self.spacing;
        self.leaves.iter().map(|leaf| self.spacing.row(leaf).height() + node_gap).sum::<f64>() - node_gap
    }

    /// How far a twig may slant without coming near the leaf before its own. Labels need level twigs.
    pub fn rise(&self, leaf: &Leaf) -> f64 {
        if self.spacing.is_square || self.spacing.has_labels {
            return 0.0;
        }
        (self.twig * TWIG_SLOPE).min(leaf.size.height / 2.0 + self.spacing.node_gap * RISE_INTO_GAP).floor()
    }

    /// Each leaf with the y of its middle.
    pub fn twig_heights(self, top: f64) -> impl Iterator<Item = (&'a Leaf, f64)> {
        let mut next = top;
        self.leaves.iter().map(move |leaf| {
            let (row, start) = (self.spacing.row(leaf), next);
            next += row.height() + self.spacing.node_gap;
            (leaf, start + row.above)
        })
    }
}
