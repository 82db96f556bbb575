//! The places that answer to the pointer, for formats that list them apart from the picture.

use super::canvas::{Annotation, Canvas, Figure, Fill, Span, Stroke};
use super::extent::figure_extent;
use super::{Scene, path};
use crate::input::icons::Icon;
use crate::support::bezier;
use crate::support::geometry::{Point, Rect};

/// How far beside a line the pointer still hits it.
const REACH: f64 = 3.0;

#[derive(Clone, Debug)]
pub(super) struct Hotspot {
    pub outline: Outline,
    pub id: Option<String>,
    pub link: Option<String>,
    pub target: Option<String>,
    pub tooltip: String,
}

#[derive(Clone, Debug)]
pub(super) enum Outline {
    Rect(Rect),
    Ellipse(Rect),
    Polygon(Vec<Point>),
    /// Along a line, and so far to each side.
    Band(Vec<Point>, f64),
}

impl Scene<'_> {
    /// All that have a link or a tooltip, in painting order, so that a later one covers an earlier one.
    pub(super) fn hotspots(&self) -> Vec<Hotspot> {
        let mut finder = Finder::default();
        if let Some(annotation) = self.graph_annotation() {
            finder.begin_link(&annotation, Some(self.view));
            finder.end_link();
        }
        let scene = Scene { is_joined: false, ..*self };
        scene.items_in(self.view).for_each(|item| scene.paint_annotated(item, &mut finder));
        finder.found
    }
}

#[derive(Default)]
struct Finder {
    found: Vec<Hotspot>,
    /// What is being painted, the innermost last.
    open: Vec<Search>,
}

enum Search {
    Nothing,
    /// The first figure may give the latest hotspot a truer outline than these bounds.
    Outline(Rect),
    /// Each line and each label gets a copy of this.
    Parts(Hotspot),
}

impl Canvas for Finder {
    fn begin_link(&mut self, annotation: &Annotation, bounds: Option<Rect>) {
        if let Some(outer @ Search::Outline(_)) = self.open.last_mut() {
            *outer = Search::Nothing;
        }
        if annotation.link.is_none() && annotation.tooltip.is_empty() {
            return self.open.push(Search::Nothing);
        }
        let [id, link, target] = [annotation.id, annotation.link, annotation.target].map(|text| text.map(String::from));
        let outline = Outline::Rect(bounds.unwrap_or_default());
        let hotspot = Hotspot { outline, id, link, target, tooltip: annotation.tooltip.to_string() };
        match bounds {
            Some(bounds) => {
                self.found.push(hotspot);
                self.open.push(Search::Outline(bounds));
            }
            None => self.open.push(Search::Parts(hotspot)),
        }
    }

    fn end_link(&mut self) {
        self.open.pop();
    }

    fn figure(&mut self, figure: Figure, _: Option<Fill>, stroke: Option<Stroke>) {
        let half = stroke.map_or(0.0, |stroke| stroke.width / 2.0);
        match self.open.last_mut() {
            None | Some(Search::Nothing) => {}
            Some(search @ &mut Search::Outline(bounds)) => {
                *search = Search::Nothing;
                let extent = figure_extent(figure, None).grown(half + REACH);
                let is_whole = extent.width >= bounds.width && extent.height >= bounds.height;
                let outline = match figure {
                    Figure::Ellipse(_) if is_whole => Outline::Ellipse(bounds),
                    Figure::Polygon(corners) if is_whole => Outline::Polygon(path::parallel(corners, -half, true)),
                    _ => return,
                };
                self.found.last_mut().into_iter().for_each(|hotspot| hotspot.outline = outline.clone());
            }
            Some(Search::Parts(hotspot)) => {
                let outline = match figure {
                    Figure::Line(points) => Outline::Band(points.to_vec(), half + REACH),
                    Figure::Curve(chain) => Outline::Band(bezier::flatten_within(chain, 1.0), half + REACH),
                    _ => Outline::Rect(figure_extent(figure, None)),
                };
                self.found.push(Hotspot { outline, ..hotspot.clone() });
                hotspot.id = None;
            }
        }
    }

    fn text(&mut self, span: &Span) {
        if let Some(Search::Parts(_)) = self.open.last() {
            let bounds = Rect::new(span.origin.x, span.origin.y - span.size, span.width, 1.25 * span.size);
            let is_covered =
                |last: &Hotspot| matches!(last.outline, Outline::Rect(label) if label.contains(bounds.center()));
            if !self.found.last().is_some_and(is_covered) {
                self.figure(Figure::Rect(bounds), None, None);
            }
        }
    }

    fn icon(&mut self, _: &Icon, _: Rect) {}
}
