//! What a visible graph and its text take of memory while it is drawn, in bytes. The layout has prices of its own.

use crate::model::{Content, Edge, Graph, Ribbon, Text};
use crate::support::diagnostic::Diagnostic;
use crate::support::memory::Budget;

/// To find a place for it.
const EDGE_LABEL: usize = 1500;
/// Items are measured and painted one at a time, so these count for the costliest label alone.
const BYTE: usize = 16;
const LINE: usize = 200;
const CHANGE_OF_STYLE: usize = 250;
const CELL: usize = 750;
const ROW_OR_COLUMN: usize = 16;
/// Each is a copy of its edge's path.
const PARALLEL_COLOR: usize = 16_000;

/// What the graph leaves for its layout.
pub(super) fn budget_for(graph: &Graph) -> Result<Budget, Diagnostic> {
    let edge_labels = || graph.edges.iter().flat_map(Edge::labels);
    let labels = graph.items().flat_map(|(_, item)| item.labels()).chain(edge_labels());
    let labels = labels.chain(graph.look.caption.iter().map(|caption| &caption.text));
    let ribbons = graph.edges.iter().map(|edge| match edge.look.ribbon.as_deref() {
        Some(Ribbon::Parallel(colors)) => colors.len().saturating_mul(PARALLEL_COLOR),
        _ => 0,
    });
    let costliest = labels.map(painting).chain(ribbons).max().unwrap_or(0);

    let budget = Budget::new()?;
    let costs = [(1, graph.weight()), (1, costliest), (edge_labels().count(), EDGE_LABEL)];
    costs.into_iter().try_for_each(|(count, price)| budget.spend(count, price, "drawing the graph"))?;
    Ok(budget)
}

fn painting(text: &Text) -> usize {
    let lines = memchr::memchr_iter(b'\n', text.plain.as_bytes()).count();
    let cells = text.table().into_iter().flat_map(|table| &table.cells).map(|cell| match &cell.content {
        Content::Text(text) => CELL + CHANGE_OF_STYLE * text.changes.len(),
        Content::Image { .. } => CELL,
        Content::Grid { tracks, .. } => CELL + ROW_OR_COLUMN * (tracks[0] + tracks[1]) as usize,
    });
    BYTE * text.plain.len() + LINE * lines + CHANGE_OF_STYLE * text.changes.len() + cells.sum::<usize>()
}
