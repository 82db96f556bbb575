//! The latest pictures, which Back returns to, downloads are made of, and the next layout starts from.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};

use serde_json::Value;

use super::lock;
use super::state::View;
use crate::{Drawing, EarlierLayout};

/// This many are kept, while they have no more nodes and edges than this together.
const KEPT_PICTURES: usize = 64;
const KEPT_ITEMS: usize = 200_000;

pub(super) struct Picture {
    pub id: u64,
    pub view: View,
    pub revision: u64,
    /// What it was laid out like. Without that, it is the picture that the command gives for its view.
    pub like: Option<EarlierLayout>,
    pub drawing: Drawing,
}

#[derive(Default)]
pub(super) struct Pictures {
    /// The one that was used last is last.
    kept: Mutex<VecDeque<Arc<Picture>>>,
    made: AtomicU64,
}

impl Pictures {
    pub fn get(&self, id: &Value) -> Option<Arc<Picture>> {
        let mut kept = lock(&self.kept);
        let at = kept.iter().position(|picture| *id == picture.id)?;
        let picture = kept.remove(at)?;
        kept.push_back(Arc::clone(&picture));
        Some(picture)
    }

    pub fn keep(&self, view: View, revision: u64, like: Option<EarlierLayout>, drawing: Drawing) -> Arc<Picture> {
        let mut kept = lock(&self.kept);
        let id = self.made.fetch_add(1, Ordering::Relaxed);
        let picture = Arc::new(Picture { id, view, revision, like, drawing });
        kept.push_back(Arc::clone(&picture));
        let items = |picture: &Arc<Picture>| {
            let graph = &picture.drawing.graph;
            let folded = graph.folding.contents.iter().map(|contents| contents.items.len());
            graph.nodes.len() + graph.edges.len() + folded.sum::<usize>()
        };
        while kept.len() > 2 && (kept.len() > KEPT_PICTURES || KEPT_ITEMS < kept.iter().map(items).sum()) {
            kept.pop_front();
        }
        picture
    }
}
