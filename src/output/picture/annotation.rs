//! The links, tooltips and names of the scene's items.

use super::Scene;
use super::canvas::{Annotation, Canvas};
use super::scene::Item;
use crate::support::diagnostic::Diagnostic;

impl<'a> Scene<'a> {
    pub(super) fn annotation(&self, item: Item) -> Option<Annotation<'a>> {
        let graph = self.drawing.graph;
        let tags_of = |edge: u32| graph.edges[edge as usize].tags.as_deref().map(Annotation::of);
        match item {
            Item::Edge(edge) => tags_of(edge),
            Item::Caption => None,
            // An id names one element.
            Item::Label(edge) => tags_of(edge).map(|annotation| Annotation { id: None, ..annotation }),
            _ => {
                let (node, _) = self.subject(item)?;
                let is_annotated = node.look.visible && (node.info.is_some() || node.tags.is_some());
                is_annotated.then(|| {
                    let named = node.tags.as_deref().map(Annotation::of).unwrap_or_default();
                    Annotation { link: node.link(), tooltip: node.tooltip(graph).into(), ..named }
                })
            }
        }
    }

    /// That of the whole picture.
    pub(super) fn graph_annotation(&self) -> Option<Annotation<'a>> {
        self.drawing.graph.look.tags.as_deref().map(Annotation::of)
    }

    pub(super) fn paint_annotated(&self, item: Item, canvas: &mut impl Canvas) {
        match self.annotation(item) {
            None => self.paint(item, canvas),
            Some(annotation) => {
                canvas.begin_link(&annotation, self.subject(item).map(|(_, bounds)| bounds));
                self.paint(item, canvas);
                canvas.end_link();
            }
        }
    }

    /// One warning for all links that are not written.
    pub(super) fn link_warnings(&self) -> Vec<Diagnostic> {
        self.drawing.graph.link_warnings()
    }
}
