//! Fixed levels, groups of one level and near edges, as DOT's ranks.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::Dot;
use crate::layout::Method;
use crate::model::settings::{EdgeKind, End, Extreme, Level};
use crate::output::LaidOut;

impl Dot<'_> {
    pub(super) fn ranks(&mut self) {
        let LaidOut { graph, layout, .. } = self.drawing;
        if matches!(layout.method, Method::Fixed | Method::ForceDir) {
            return;
        }
        let level = |end| match self.drawing.graph.item(end).placement.level {
            Level::Free => None,
            Level::Fixed(level) => Some(level),
            Level::Last => Some(u32::MAX),
        };
        let mut levels: BTreeMap<u32, Vec<End>> = BTreeMap::new();
        for node in (0..graph.nodes.len() as u32).map(End::Node) {
            level(node).into_iter().for_each(|level| levels.entry(level).or_default().push(node));
        }
        let ranking = graph.edges.iter().filter(|edge| edge.kind != EdgeKind::Back);
        let joined: FxHashSet<_> = ranking.filter_map(|edge| level(edge.source).zip(level(edge.target))).collect();

        for (&level, nodes) in &levels {
            self.rank(
                if level == 0 {
                    "min"
                } else if level == u32::MAX {
                    "max"
                } else {
                    "same"
                },
                nodes,
            );
        }
        // DOT does not number ranks, so an unseen edge orders two that no real edge does.
        for ((&above, upper), (&below, lower)) in levels.iter().zip(levels.iter().skip(1)) {
            if !joined.contains(&(above, below)) {
                self.join(upper[0], lower[0]).raw(" [style=invis weight=0]\n");
            }
        }
        let mut groups: BTreeMap<_, Vec<End>> = BTreeMap::new();
        for (node, placement) in (0..).map(End::Node).zip(graph.nodes.iter().map(|node| &node.placement)) {
            let kind = match placement.extreme {
                None if placement.layer_group.is_none() => continue,
                None => "same",
                Some(Extreme::Min) => "min",
                Some(Extreme::Source) => "source",
                Some(Extreme::Max) => "max",
                Some(Extreme::Sink) => "sink",
            };
            groups.entry((placement.layer_group, kind)).or_default().push(node);
        }
        groups.into_iter().for_each(|((_, kind), nodes)| self.rank(kind, &nodes));
        for edge in graph.edges.iter().filter(|edge| matches!(edge.kind, EdgeKind::Near(_))) {
            if let (End::Node(source), End::Node(target)) = (edge.source, edge.target)
                && layout.nodes[source as usize].level == layout.nodes[target as usize].level
            {
                self.rank("same", &[edge.source, edge.target]);
            }
        }
    }

    fn rank(&mut self, kind: &str, nodes: &[End]) {
        self.out.raw("  { rank=").raw(kind).char(';');
        for &node in nodes {
            self.out.char(' ');
            self.name(node);
        }
        self.out.raw(" }\n");
    }
}
