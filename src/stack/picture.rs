//! The graph of what some roots reach, or of their deepest chains alone, with the worst paths marked.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::program::{Program, Routine, RoutineId};
use super::rivals::Rival;
use super::search::Search;
use super::{Doubt, INDIRECT_CALL, WorstPath};
use crate::model::settings::End;
use crate::model::{Edge, EdgeDraft, Graph, LineStyle, Node, Origin, Rgb, Text, UniqueTitles};
use crate::support::index::Id;
use crate::support::shape::Shape;

const PATH_LINE: Rgb = Rgb(200, 0, 0);
const PATH_FILL: Rgb = Rgb(255, 220, 210);
const PATH_THICKNESS: f64 = 4.0;
const PATH_PRIORITY: u32 = 10;

impl Program {
    /// It has the top-level attributes of `model`. The paths are red, and the layout is asked to keep them straight.
    /// With `rivals` it has only those beside them, each with its depth where it parts from the deeper ones.
    pub fn picture(&self, paths: &[WorstPath], rivals: Option<&[Rival]>, model: &Graph) -> Graph {
        let on_path: HashSet<_> = paths.iter().flat_map(|path| &path.steps).map(|step| step.id).collect();
        let steps: HashSet<_> = paths.iter().flat_map(WorstPath::calls).collect();
        let rival_calls: HashSet<_> = rivals.into_iter().flatten().flat_map(|rival| &rival.calls).collect();
        let forks = rivals.into_iter().flatten().filter_map(|rival| Some((*rival.calls.first()?, rival.bytes)));
        let forks: HashMap<_, _> = forks.collect();
        let reached: BTreeSet<RoutineId> = if rivals.is_some() {
            rival_calls.iter().map(|&&(_, callee)| callee).chain(on_path.iter().copied()).collect()
        } else {
            let roots = paths.iter().map(|path| path.steps[0].id.index() as u32);
            Search::from(roots, &self.calls()).finished.iter().map(|&index| RoutineId::new(index as usize)).collect()
        };
        let ends: HashMap<_, _> = reached.iter().copied().zip((0..).map(End::Node)).collect();

        let mut graph = Graph { look: model.look.clone(), settings: model.settings.clone(), ..Graph::new() };
        graph.settings.display_edge_labels |= rivals.is_some();
        let plain = EdgeDraft::new(&graph.palette).edge;
        let (placeholder, mut titles) = (End::Node(reached.len() as u32), HashSet::new());
        for &id in &reached {
            let routine = &self.routines[id];
            let mut node = Node { parent: None, ..routine.node.clone() };
            if !titles.insert(routine.title()) {
                node.origin = Origin::Untitled;
            }
            if let Some((file, short)) = routine.file.as_ref().zip(routine.short_file())
                && rivals.is_some()
                && node.label.changes.is_empty()
            {
                node.label.plain = node.label.plain.replacen(&format!("\n{file}:"), &format!("\n{short}:"), 1);
            }
            if let Some(bytes) = routine.bytes.filter(|_| routine.bytes != routine.gcc_bytes()) {
                node.label.plain += &format!("\ncounted as {bytes} bytes");
            }
            if let Some(path) = paths.iter().find(|path| rivals.is_some() && path.steps[0].id == id) {
                node.label.plain += &format!("\nworst path: {} bytes", path.bytes);
            }
            if on_path.contains(&id) {
                let look = &mut node.look;
                (look.color, look.border_color, look.border_width) = (PATH_FILL, PATH_LINE, PATH_THICKNESS);
            }
            graph.nodes.push(node);
            let is_shown = |call: &_| rivals.is_none() || steps.contains(call) || rival_calls.contains(call);
            for call in routine.callees.iter().map(|&callee| (id, callee)).filter(is_shown) {
                let label = forks.get(&call).map(|bytes| Box::new(Text::new(format!("{bytes} bytes"))));
                let edge = Edge { source: ends[&id], target: ends[&call.1], label, ..plain.clone() };
                graph.edges.push(if steps.contains(&call) { marked(edge) } else { edge });
            }
            if routine.doubts.contains(&Doubt::IndirectCall) {
                graph.edges.push(Edge { source: ends[&id], target: placeholder, ..plain.clone() });
            }
        }
        if graph.edges.iter().any(|edge| edge.target == placeholder) {
            let mut node = Routine::declared(INDIRECT_CALL).node;
            node.look.shape = Shape::Ellipse;
            graph.nodes.push(node);
        }
        UniqueTitles::assign(&mut graph);
        graph
    }
}

fn marked(mut edge: Edge) -> Edge {
    let look = &mut edge.look;
    (look.color, look.arrow.color, look.text_color) = (PATH_LINE, PATH_LINE, PATH_LINE);
    (look.thickness, look.line_style) = (PATH_THICKNESS, LineStyle::Solid);
    edge.priority = PATH_PRIORITY;
    edge
}
