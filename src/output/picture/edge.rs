//! Paints the lines and heads of edges.

use super::arrow::Tip;
use super::canvas::{Canvas, Figure, Stroke};
use super::{Scene, path};
use crate::model::{LineStyle, Rgb};
use crate::support::geometry::{Point, Rect, passage, path_length};

/// Paths whose lengths differ by less than this count as equally long.
const SAME_LENGTH: f64 = 0.05;
/// Making a line crisp moves its bends by up to this much.
const FORK_OVERLAP: f64 = 0.5;

/// The part of an edge between its arrowheads.
#[derive(Clone)]
struct Line<'a> {
    points: Vec<Point>,
    /// The whole route, if it is curved.
    curve: &'a [Point],
    /// What the arrowheads take from the route, at its source and at its target.
    reaches: [f64; 2],
}

impl Line<'_> {
    /// Leaves out the `skipped` lengths at its start and its end.
    fn paint(mut self, skipped: [f64; 2], strands: u8, stroke: Option<Stroke>, canvas: &mut impl Canvas) {
        if !self.curve.is_empty() && strands == 1 {
            return canvas.figure(Figure::Curve(&self.cut_curve(skipped)), None, stroke);
        }
        for length in skipped {
            self.points.reverse();
            if length > 0.0 {
                path::shorten(&mut self.points, length);
            }
        }
        match stroke.filter(|_| strands > 1) {
            None => canvas.figure(Figure::Line(&self.points), None, stroke),
            Some(Stroke { width, .. }) => (0..strands).for_each(|strand| {
                let distance = width * (2.0 * f64::from(strand) + 1.0 - f64::from(strands));
                canvas.figure(Figure::Line(&path::parallel(&self.points, distance, false)), None, stroke);
            }),
        }
    }

    /// How much of it lies before it enters a rectangle, and after it has left; `None` if it passes by.
    fn outside(&self, rect: Rect) -> Option<[f64; 2]> {
        let (mut walked, mut inside) = (0.0, None::<[f64; 2]>);
        for leg in self.points.windows(2) {
            let length = leg[0].distance(leg[1]);
            match passage(leg[0], leg[1], rect) {
                Some((enters, leaves)) => {
                    inside.get_or_insert([walked + enters * length; 2])[1] = walked + leaves * length
                }
                None if inside.is_some() => break,
                None => {}
            }
            walked += length;
        }
        inside.map(|[enters, leaves]| [enters, path_length(&self.points) - leaves])
    }

    fn cut_curve(&self, skipped: [f64; 2]) -> Vec<Point> {
        let mut chain = self.curve.to_vec();
        let bases = [self.points[0], self.points[self.points.len() - 1]];
        for ((skipped, reach), base) in skipped.into_iter().zip(self.reaches).zip(bases) {
            chain.reverse();
            path::shorten_curve(&mut chain, reach + skipped);
            if let [.., control, end] = &mut chain[..]
                && skipped == 0.0
            {
                // A head is straight, so the curve moves over to meet its base in the middle.
                *control = control.shifted(Point::new(base.x - end.x, base.y - end.y));
                *end = base;
            }
        }
        chain
    }
}

impl Scene<'_> {
    pub(super) fn paint_edge(&self, index: usize, canvas: &mut impl Canvas) {
        let edge = &self.drawing.graph.edges[index];
        let (look, style) = (&edge.look, edge.look.line_style);
        if style == LineStyle::Invisible {
            return;
        }
        let route = &self.drawing.layout.edges[index];
        let is_curved = !route.curve.is_empty() && route.points.len() > 2;
        let mut points = if is_curved { route.points.clone() } else { self.crisp(&route.points, look.span()) };
        let [inner_start, inner_end] = route.inner_ends;
        if route.inner_ends != [None; 2] {
            points = inner_start.into_iter().chain(points).chain(inner_end).collect();
        }
        let ground = self.drawing.ground(self.drawing.graph.item(edge.source).parent);
        let ink = |color: Rgb, opacity| self.ink(color.with_alpha(opacity), ground);
        let length = path_length(&points);
        if length <= 0.0 {
            return;
        }

        // Heads shrink where the edge is too short for them.
        let share = (length / (look.reach(&look.arrow) + look.reach(&look.back_arrow))).min(1.0);
        let mut left = length;
        let mut cut = |arrow| {
            points.reverse();
            let size = look.head_size(arrow) * share;
            let stroke = Stroke::new(ink(arrow.color, look.opacity.fill), look.thickness.max(1.0), LineStyle::Solid);
            let fixed = self.drawing.graph.look.fixed_arrows;
            let tip = (size > 0.0).then(|| Tip::cut(&mut points, &arrow.heads, size, stroke, fixed));
            let before = std::mem::replace(&mut left, path_length(&points));
            (tip, (before - left).max(0.0))
        };
        let [(back_tip, back_reach), (tip, reach)] = [cut(&look.back_arrow), cut(&look.arrow)];
        let (reaches, shared) =
            ([back_reach, reach], route.trunks.map(|trunk| if self.is_joined { trunk.borrowed } else { 0.0 }));

        let stroke =
            Stroke::new(ink(look.color, look.opacity.line), style.strand_width(look.thickness.max(1.0)), style);
        let line = Line {
            points,
            curve: if is_curved && route.inner_ends == [None; 2] { &route.curve } else { &[] },
            reaches,
        };
        if let Some(ribbon) = &look.ribbon {
            self.paint_ribbon(ribbon, &line.points, stroke, ground, canvas);
        } else if shared != [0.0; 2] && shared[0] + shared[1] >= path_length(&route.points) - SAME_LENGTH {
            // Other edges show all of it, and a format with elements still gets one for it.
            line.paint([0.0; 2], 1, None, canvas);
        } else {
            // It starts a little inside the trunk, so that no notch shows at the fork.
            let skipped = [0, 1].map(|end| (shared[end] - look.span() / 2.0 - FORK_OVERLAP - reaches[end]).max(0.0));
            // A line breaks for a label that sits in it.
            let text = route.label.or(route.tally.map(|tally| tally.bounds)).filter(|_| self.drawing.graph.look.nodes);
            match text.and_then(|text| line.outside(text)) {
                None => line.paint(skipped, style.strands(), Some(stroke), canvas),
                Some(shown) => {
                    let length = path_length(&line.points);
                    for part in [[skipped[0], length - shown[0]], [length - shown[1], skipped[1]]] {
                        if part[0] + part[1] < length {
                            line.clone().paint(part, style.strands(), Some(stroke), canvas);
                        }
                    }
                }
            }
        }
        for (end, tip) in [back_tip, tip].iter().enumerate() {
            if let Some(tip) = tip
                && shared[end] <= reaches[end] / 2.0
            {
                tip.paint(canvas);
            }
        }
    }

    /// Moves upright and level pieces, by half a pixel at most, so that they cover whole pixels.
    fn crisp(&self, route: &[Point], width: f64) -> Vec<Point> {
        let mut points = route.to_vec();
        let centered = |coordinate: f64| self.snap(coordinate - width / 2.0) + width / 2.0;
        let last = route.len().saturating_sub(1);
        for (index, ends) in route.windows(2).enumerate() {
            let (across, down) = ((ends[0].x - ends[1].x).abs(), (ends[0].y - ends[1].y).abs());
            // The short pieces of a curve stay, or it would get a kink.
            if across.min(down) > 0.01 || across.max(down) < 4.0 {
                continue;
            }
            for at in [index, index + 1] {
                let (Point { x, y }, is_end) = (route[at], at == 0 || at == last);
                if across < down {
                    points[at] = Point::new(centered(ends[0].x), if is_end { self.snap(y) } else { points[at].y });
                } else {
                    points[at] = Point::new(if is_end { self.snap(x) } else { points[at].x }, centered(ends[0].y));
                }
            }
        }
        points.dedup();
        points
    }
}
