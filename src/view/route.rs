//! The paths between two items of a view, and the words for them.

use std::collections::BTreeSet;

use super::coverage::{Coverage, Presence};
use super::paths::{self, Extent, MOST_ON_PATHS};
use super::whole::{Side, name};
use crate::Diagnostic;
use crate::support::diagnostic::quoted;

/// What a search for paths may use of that which the user does not see.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Allowed {
    Nothing,
    HiddenNodes,
    HiddenNodesAndEdges,
}

pub(super) struct Route {
    pub nodes: BTreeSet<u32>,
    pub edges: Vec<u32>,
    extent: Extent,
}

impl Route {
    pub fn find(coverage: &Coverage, [from, to]: [&str; 2], allowed: Allowed) -> Result<Option<Self>, Diagnostic> {
        let Coverage { whole, view, .. } = coverage;
        let (mut sources, mut targets) = (coverage.nodes_of(from)?, coverage.nodes_of(to)?);
        // Between a frame and something in it, the frame stands for its other members.
        if sources.len() != targets.len() {
            let (more, fewer) =
                if sources.len() > targets.len() { (&mut sources, &targets) } else { (&mut targets, &sources) };
            let fewer = BTreeSet::from_iter(fewer);
            more.retain(|node| !fewer.contains(node));
        }
        let is_open = |node| allowed != Allowed::Nothing || !coverage.is(node, Presence::Hidden);
        let is_followed = |edge| allowed == Allowed::HiddenNodesAndEdges || view.shows(whole, edge);
        let out_of = |tail| whole.links(tail, Side::Targets).iter().map(move |&(head, edge)| ((tail, head), edge));
        let links = coverage.nodes().flat_map(out_of);
        let (arcs, edges): (Vec<_>, Vec<_>) =
            links.filter(|&((tail, head), edge)| is_open(tail) && is_open(head) && is_followed(edge)).unzip();
        Ok(paths::between(coverage.units.len(), &arcs, &sources, &targets).map(|found| Self {
            nodes: found.arcs.iter().flat_map(|&arc| <[u32; 2]>::from(arcs[arc])).collect(),
            edges: found.arcs.iter().map(|&arc| edges[arc]).collect(),
            extent: found.extent,
        }))
    }

    /// The paths that the view marks, with a sentence on them. `None` if it marks none, or the graph lacks an end.
    pub fn marked(coverage: &Coverage) -> Option<(Option<Self>, String)> {
        let ends = coverage.view.paths.as_ref()?.each_ref().map(String::as_str);
        let [from, to] = names(coverage, ends).ok()?;
        let route = Self::find(coverage, ends, Allowed::Nothing).ok()?;
        let way = format!("from {from} to {to}");
        let avoiding = if coverage.presence.contains(&Presence::Hidden) { " that avoid hidden nodes" } else { "" };
        let Some(Self { nodes, extent, .. }) = &route else {
            return Some((None, format!("No path {way} is left without what is hidden")));
        };
        let count = format!("{} node{}", nodes.len(), if nodes.len() == 1 { "" } else { "s" });
        let words = match extent {
            Extent::All => format!("All paths {way}{avoiding}: {count}"),
            Extent::TooMany => {
                format!("The shortest paths {way}{avoiding}: {count}. All paths have more than {MOST_ON_PATHS}")
            }
            Extent::TooTangled => format!("The shortest paths {way}{avoiding}: {count}. There may be longer ones"),
        };
        Some((route, words))
    }
}

/// As a message shows them.
pub(super) fn names(coverage: &Coverage, [from, to]: [&str; 2]) -> Result<[String; 2], Diagnostic> {
    let in_quotes = |end| format!("\u{201c}{}\u{201d}", quoted(name(coverage.whole.graph.item(end))).trim_matches('`'));
    let named = |title| coverage.whole.named(title).map(in_quotes);
    Ok([named(from)?, named(to)?])
}
