//! Writes random GDL that mixes the features of the language, in a form that can be shrunk.

/// The graph, a subgraph, a node or an edge. Entry `n` has the title `n` after the keyword's first letter.
#[derive(Clone)]
pub struct Entry {
    pub keyword: &'static str,
    /// The graph that the entry is written in.
    pub parent: usize,
    pub ends: Option<[usize; 2]>,
    pub attributes: Vec<String>,
    pub removed: bool,
}

impl Entry {
    pub fn has(&self, attribute: &str) -> bool {
        self.attributes.iter().any(|own| own.starts_with(attribute))
    }
}

/// Entry 0 is the whole graph.
#[derive(Clone)]
pub struct Sample {
    pub entries: Vec<Entry>,
}

impl Sample {
    pub fn title(&self, entry: usize) -> String {
        format!("{}{entry}", &self.entries[entry].keyword[..1])
    }

    pub fn present(&self) -> impl Iterator<Item = (usize, &Entry)> {
        self.entries.iter().enumerate().filter(|(_, entry)| !entry.removed)
    }

    /// An entry and the subgraphs round it, from the inside outwards.
    pub fn lineage(&self, entry: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(entry), |&entry| Some(self.entries[entry].parent)).take_while(|&entry| entry != 0)
    }

    pub fn source(&self) -> String {
        self.text_of(0, "")
    }

    fn text_of(&self, index: usize, indent: &str) -> String {
        let entry = &self.entries[index];
        let name = match entry.ends {
            Some([source, target]) => {
                format!("sourcename: {:?} targetname: {:?}", self.title(source), self.title(target))
            }
            None => format!("title: {:?}", self.title(index)),
        };
        let members = self.present().filter(|&(member, entry)| member != 0 && entry.parent == index);
        let members: String = members.map(|(member, _)| self.text_of(member, &format!("{indent}  "))).collect();
        let end = if members.is_empty() { " }".to_owned() } else { format!("\n{members}{indent}}}") };
        let attributes: String = entry.attributes.iter().map(|attribute| format!(" {attribute}")).collect();
        format!("{indent}{}: {{ {name}{attributes}{end}\n", entry.keyword)
    }

    /// Takes out entries and attributes for as long as the sample `still_fails`.
    pub fn shrunk(mut self, still_fails: impl Fn(&Sample) -> bool) -> Self {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            let mut attempt = |sample: &mut Sample, change: &dyn Fn(&mut Sample)| {
                let mut smaller = sample.clone();
                change(&mut smaller);
                if still_fails(&smaller) {
                    (*sample, changed) = (smaller, true);
                }
            };
            for index in 1..self.entries.len() {
                if !self.entries[index].removed {
                    attempt(&mut self, &|sample| sample.remove(index));
                }
            }
            for index in self.present().map(|(index, _)| index).collect::<Vec<_>>() {
                for attribute in (0..self.entries[index].attributes.len()).rev() {
                    attempt(&mut self, &|sample| drop(sample.entries[index].attributes.remove(attribute)));
                }
                if self.entries[index].ends.is_some() && self.entries[index].keyword != "edge" {
                    attempt(&mut self, &|sample| sample.entries[index].keyword = "edge");
                }
            }
        }
        self
    }

    /// A subgraph leaves its members to its parent.
    fn remove(&mut self, index: usize) {
        let parent = self.entries[index].parent;
        self.entries[index].removed = true;
        for entry in &mut self.entries {
            entry.removed |= entry.ends.is_some_and(|ends| ends.contains(&index));
            entry.parent = if entry.parent == index { parent } else { entry.parent };
        }
    }
}

struct Dice(u64);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        ((self.0 ^ (self.0 >> 29)).wrapping_mul(0x2545_F491_4F6C_DD1D) >> 33) as usize % bound
    }

    fn percent(&mut self, chance: usize) -> bool {
        self.below(100) < chance
    }

    fn one_of(&mut self, choices: &'static str) -> &'static str {
        choices.split('|').nth(self.below(choices.split('|').count())).unwrap()
    }

    /// The features of a table that this sample uses at all, so that most samples mix only a few.
    fn features(&mut self, table: &[Feature]) -> Vec<Feature> {
        table.iter().filter(|_| self.percent(35)).copied().collect()
    }

    fn attributes(&mut self, features: &[Feature]) -> Vec<String> {
        let attribute = |&(chance, name, values): &Feature| {
            self.percent(chance).then(|| format!("{name}: {}", self.one_of(values)))
        };
        features.iter().filter_map(attribute).collect()
    }
}

/// How often in a hundred an attribute is set, its name, and its values.
type Feature = (usize, &'static str, &'static str);

const TEXTS: &str = r#""x"|"yes"|"a longer text"|"two\nlines"|"1\n2\n3\n4"|"a text that is a good deal longer""#;
const FIELDS: &str = "top_to_bottom|left_to_right|polar|circular|polcircular|orthogonal";
const ALGORITHMS: &str = "minbackward|dfs|maxdepth|mindepth|maxdepthslow|mindepthslow|maxindegree|minindegree|\
                          maxoutdegree|minoutdegree|maxdegree|mindegree|tree|tree|tree|forcedir|forcedir|forcedir|auto|auto";

const SETTINGS: &[Feature] = &[
    (45, "layoutalgorithm", ALGORITHMS),
    (40, "orientation", "bottom_to_top|left_to_right|right_to_left"),
    (35, "manhattan_edges", "yes"),
    (3, "smanhattan_edges", "yes"),
    (25, "splines", "yes"),
    (10, "splinefactor", "1|30|100"),
    (70, "display_edge_labels", "yes"),
    (25, "late_edge_labels", "yes"),
    (4, "dirty_edge_labels", "yes"),
    (20, "port_sharing", "yes|no"),
    (8, "inport_sharing", "yes"),
    (8, "outport_sharing", "yes"),
    (15, "xspace", "0|5|12|60"),
    (15, "yspace", "0|10|30|120"),
    (8, "xlspace", "1|4|30"),
    (5, "xbase", "0|40"),
    (5, "ybase", "0|40"),
    (8, "xraster", "7|20|50"),
    (8, "yraster", "7|20|50"),
    (5, "xlraster", "5|10"),
    (15, "node_alignment", "top|bottom"),
    (5, "equal_y_dist", "yes"),
    (10, "finetuning", "no"),
    (5, "near_edges", "no"),
    (15, "crossing_weight", "median|barymedian|medianbary"),
    (8, "crossing_phase2", "no"),
    (8, "crossing_optimization", "no"),
    (4, "cmax", "0|1"),
    (4, "pmax", "0|1"),
    (4, "rmax", "0|1"),
    (4, "bmax", "0|1"),
    (5, "priority_phase", "yes|no"),
    (5, "straight_phase", "yes|no"),
    (5, "layout_downfactor", "0|10"),
    (5, "layout_upfactor", "0|10"),
    (4, "treefactor", "0.1|0.9"),
    (4, "attraction", "0|10|400"),
    (4, "repulsion", "0|10|400"),
    (4, "gravity", "0.0|5.0"),
    (6, "magnetic_field1", FIELDS),
    (3, "magnetic_field2", FIELDS),
    (3, "magnetic_force1", "0|20"),
    (4, "fdmax", "0|3"),
];

const WHOLE_GRAPH: &[Feature] = &[(30, "effort", "fast|fast|fast|fast|best"), (10, "seed", "1|2|3")];

const NODES: &[Feature] = &[
    (50, "label", TEXTS),
    (50, "shape", "rhomb|ellipse|triangle|circle|hexagon|trapeze|uptrapeze|lparallelogram|rparallelogram"),
    (25, "width", "0|4|15|60|250"),
    (25, "height", "0|4|15|60|200"),
    (15, "borderwidth", "0|1|6"),
    (30, "level", "0|1|1|2|2|3|6|maxlevel"),
    (40, "horizontal_order", "1|2|3|4|5|6"),
];

const EDGES: &[Feature] = &[
    (25, "label", TEXTS),
    (70, "label", r#""a"|"no""#),
    (20, "priority", "2|5|100"),
    (15, "linestyle", "dashed|dotted|invisible"),
    (15, "thickness", "1|6"),
    (15, "class", "2|3"),
    (15, "arrowstyle", "none|line"),
    (15, "arrowsize", "4|20"),
    (15, "backarrowstyle: solid backarrowsize", "10"),
    (15, "anchor", "1|2|3"),
    (15, "horizontal_order", "1|2|3|4|5|6"),
];

const EDGE_KINDS: &str =
    "backedge|backedge|nearedge|nearedge|leftnearedge|rightnearedge|bentnearedge|leftbentnearedge|rightbentnearedge";

impl Sample {
    pub fn random(seed: u64) -> Self {
        let mut dice = Dice(seed);
        let mut sample = Self { entries: Vec::new() };
        let settings = [dice.attributes(SETTINGS), dice.attributes(WHOLE_GRAPH)].concat();
        sample.add("graph", 0, None, settings);
        let graphs = 1 + if dice.percent(50) { 1 + dice.below(5) } else { 0 };
        for index in 1..graphs {
            let status = dice.one_of("clustered|clustered|clustered|clustered|clustered|boxed|boxed|folded|unfolded");
            let mut attributes = vec![format!("status: {status}")];
            attributes.extend(dice.attributes(&[(40, "label", TEXTS), (10, "borderwidth", "0|6")]));
            if status == "boxed" && dice.percent(50) {
                attributes.extend(dice.attributes(&SETTINGS[..8]));
            }
            sample.add("graph", dice.below(index), None, attributes);
        }

        let most = [4, 8, 8, 16, 16, 40][dice.below(6)];
        let (nodes, features, placed) = (1 + dice.below(most), dice.features(NODES), dice.percent(3));
        for _ in 0..nodes {
            let mut attributes = dice.attributes(&features);
            attributes
                .extend(placed.then(|| format!("loc: {{ x: {} y: {} }}", 1 + dice.below(600), 1 + dice.below(600))));
            sample.add("node", if dice.percent(30) { 0 } else { dice.below(graphs) }, None, attributes);
        }
        sample.add_edges(&mut dice, graphs, nodes);
        sample
    }

    fn add_edges(&mut self, dice: &mut Dice, graphs: usize, nodes: usize) {
        let features = dice.features(EDGES);
        let [kinds, loops, parallels, at_frames] =
            [25, 10, 15, 15].map(|chance| if dice.percent(40) { chance } else { 0 });
        let (is_tree, is_acyclic) = (dice.percent(15), dice.percent(50));
        let mut ends = [graphs; 2];
        for index in 1..if is_tree { nodes } else { 1 + dice.below(2 * nodes + 2) } {
            if is_tree {
                ends = [graphs + dice.below(index), graphs + index];
            } else if !dice.percent(parallels) {
                ends = ends.map(|_| match graphs > 1 && dice.percent(at_frames) {
                    true => 1 + dice.below(graphs - 1),
                    false => graphs + dice.below(nodes),
                });
                ends[1] = if dice.percent(loops) { ends[0] } else { ends[1] };
                if is_acyclic {
                    ends.sort_unstable();
                }
            }
            let keyword = if dice.percent(kinds) { dice.one_of(EDGE_KINDS) } else { "edge" };
            let mut attributes = dice.attributes(&features);
            attributes.dedup_by(|a, b| a.starts_with("label") && b.starts_with("label"));
            self.add(keyword, 0, Some(ends), attributes);
        }
    }

    fn add(&mut self, keyword: &'static str, parent: usize, ends: Option<[usize; 2]>, attributes: Vec<String>) {
        self.entries.push(Entry { keyword, parent, ends, attributes, removed: false });
    }
}
