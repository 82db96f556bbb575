//! Makes up titles that no node or subgraph has.

use std::collections::{HashMap, HashSet};

use super::{Graph, Origin};

#[derive(Debug)]
pub(crate) struct UniqueTitles {
    taken: HashSet<String>,
    /// The last number given to each stem.
    numbers: HashMap<String, usize>,
}

impl UniqueTitles {
    /// Reserves the titles that the graph's author chose.
    fn beside_chosen(graph: &Graph) -> Self {
        let chosen = graph.items().filter(|(_, item)| item.origin != Origin::Untitled);
        Self { taken: chosen.map(|(_, item)| item.title.clone()).collect(), numbers: HashMap::new() }
    }

    /// Gives every untitled item a title of its own, starting from the one it has.
    pub fn assign(graph: &mut Graph) {
        if graph.items().all(|(_, item)| item.origin != Origin::Untitled) {
            return;
        }
        let mut titles = Self::beside_chosen(graph);
        let items = graph.nodes.iter_mut().chain(graph.subgraphs.iter_mut().map(|subgraph| &mut subgraph.node));
        for item in items.filter(|item| item.origin == Origin::Untitled) {
            item.title = titles.make(&item.title);
        }
    }

    fn make(&mut self, stem: &str) -> String {
        let number = self.numbers.entry(stem.to_owned()).or_insert(0);
        loop {
            *number += 1;
            let title = if *number == 1 { stem.to_owned() } else { format!("{stem} ({number})") };
            if self.taken.insert(title.clone()) {
                return title;
            }
        }
    }
}
