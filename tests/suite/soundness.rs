//! Reads the layout JSON and finds what makes a drawing unsound. It shares no code with the layout.

use std::fmt;

use gdlkit::{Format, Graph};
use serde_json::Value;

pub type Point = [f64; 2];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    OverlappingNodes,
    ThroughNode,
    Overlaid,
    LooseEnd,
    Outside,
    CoveredLabel,
    Container,
    UnderLabel,
    Slanted,
    LostEdge,
    NotRepeatable,
    NotDrawn,
}

pub struct Fault {
    pub kind: Kind,
    pub what: String,
}

impl fmt::Debug for Fault {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{:?}: {}", self.kind, self.what)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Area {
    pub low: Point,
    pub high: Point,
}

impl Area {
    fn read(value: &Value) -> Option<Self> {
        let [x, y, width, height] = ["x", "y", "width", "height"].map(|key| value[key].as_f64());
        Some(Self { low: [x?, y?], high: [x? + width?, y? + height?] })
    }

    pub fn center(self) -> Point {
        [0, 1].map(|axis| (self.low[axis] + self.high[axis]) / 2.0)
    }

    fn inset(self, by: Point) -> Self {
        Self { low: [0, 1].map(|axis| self.low[axis] + by[axis]), high: [0, 1].map(|axis| self.high[axis] - by[axis]) }
    }

    fn overlaps(self, other: Area) -> bool {
        (0..2).all(|axis| self.high[axis].min(other.high[axis]) - self.low[axis].max(other.low[axis]) > 0.5)
    }

    fn holds(self, other: Area) -> bool {
        (0..2).all(|axis| other.low[axis] >= self.low[axis] - 0.5 && other.high[axis] <= self.high[axis] + 0.5)
    }

    pub fn distance(self, point: Point) -> f64 {
        let [x, y] = [0, 1].map(|axis| (self.low[axis] - point[axis]).max(point[axis] - self.high[axis]).max(0.0));
        x.hypot(y)
    }

    fn is_cut_by(self, [from, to]: [Point; 2]) -> bool {
        let (mut enters, mut leaves) = (0.0f64, 1.0f64);
        for axis in 0..2 {
            let (low, high, step) = (self.low[axis] - from[axis], self.high[axis] - from[axis], to[axis] - from[axis]);
            if low >= high || step == 0.0 && (low > 0.0 || high < 0.0) {
                return false;
            }
            if step != 0.0 {
                enters = enters.max((low / step).min(high / step));
                leaves = leaves.min((low / step).max(high / step));
            }
        }
        enters < leaves
    }
}

/// A node or a frame.
pub struct Item {
    pub title: String,
    pub parent: Option<String>,
    pub area: Area,
    pub level: Option<u64>,
    /// The part that the shape is sure to fill; `None` for a frame.
    core: Option<Area>,
    /// A frame's title.
    pub label: Option<Area>,
    /// The label beside a node.
    pub outer_label: Option<Area>,
}

pub struct Edge {
    pub ends: [String; 2],
    pub visible: bool,
    pub points: Vec<Point>,
    /// Its label, or the number of like edges that its line stands for.
    pub label: Option<Area>,
    pub tally: Option<u64>,
    pub end_labels: [Option<Area>; 2],
}

impl Edge {
    pub fn name(&self) -> String {
        self.ends.join(">")
    }

    pub fn legs(&self) -> impl Iterator<Item = [Point; 2]> {
        self.points.windows(2).map(|leg| [leg[0], leg[1]]).filter(|leg| leg[0] != leg[1])
    }

    pub fn is_orthogonal(&self) -> bool {
        self.legs().all(|[from, to]| (0..2).any(|axis| (from[axis] - to[axis]).abs() <= 0.011))
    }
}

pub struct Picture {
    pub algorithm: String,
    pub canvas: Area,
    pub items: Vec<Item>,
    pub edges: Vec<Edge>,
}

pub fn layout_json(source: &str) -> Result<Vec<u8>, String> {
    let drawing = Graph::parse(source).and_then(Graph::draw).map_err(|error| format!("{error:?}"))?;
    Ok(crate::output::bytes(&drawing, Format::Json))
}

impl Picture {
    pub fn of(source: &str) -> Self {
        Self::read(&layout_json(source).unwrap())
    }

    /// The picture of a source that must be drawn without a fault.
    pub fn sound(source: &str) -> Self {
        let picture = Self::of(source);
        let faults = picture.faults();
        assert!(faults.is_empty(), "{faults:?} in\n{source}");
        picture
    }

    pub fn read(json: &[u8]) -> Self {
        let json: Value = serde_json::from_slice(json).unwrap();
        let list = |key: &str| json[key].as_array().unwrap().iter();
        let text = |value: &Value| value.as_str().map(str::to_owned);
        let item = |value: &Value| {
            let area = Area::read(value).unwrap();
            let inset =
                |shape| [0, 1].map(|axis| if shape == "box" { 1.0 } else { 0.3 * (area.high[axis] - area.low[axis]) });
            let core = value["shape"].as_str().map(|shape| area.inset(inset(shape)));
            let (title, parent) = (text(&value["title"]).unwrap(), text(&value["parent"]));
            Item {
                title,
                parent,
                area,
                core,
                level: value["level"].as_u64(),
                label: Area::read(&value["label"]),
                outer_label: Area::read(&value["xlabel"]),
            }
        };
        let edge = |value: &Value| Edge {
            ends: ["source", "target"].map(|key| text(&value[key]).unwrap()),
            visible: value["visible"].as_bool().unwrap(),
            points: serde_json::from_value(value["points"].clone()).unwrap(),
            label: Area::read(&value["label"]).or(Area::read(&value["tally"])),
            tally: value["tally"]["edges"].as_u64(),
            end_labels: ["source_label", "target_label"].map(|key| Area::read(&value[key])),
        };
        Self {
            algorithm: text(&json["algorithm"]).unwrap(),
            canvas: Area { low: [0.0; 2], high: ["width", "height"].map(|key| json[key].as_f64().unwrap()) },
            items: list("nodes").chain(list("subgraphs")).map(item).collect(),
            edges: list("edges").map(edge).collect(),
        }
    }

    pub fn item(&self, title: &str) -> &Item {
        self.items.iter().find(|item| item.title == title).unwrap_or_else(|| panic!("{title} is not drawn"))
    }

    pub fn center(&self, title: &str) -> Point {
        self.item(title).area.center()
    }

    pub fn level(&self, title: &str) -> u64 {
        self.item(title).level.unwrap()
    }

    /// `name` reads like "a>b".
    pub fn path(&self, name: &str) -> &[Point] {
        &self.edges.iter().find(|edge| edge.name() == name).unwrap().points
    }

    /// The frames round an item, from the inside outwards.
    pub fn frames_round(&self, title: &str) -> impl Iterator<Item = &Item> {
        let parent = |item: &Item| item.parent.as_deref().map(|parent| self.item(parent));
        std::iter::successors(parent(self.item(title)), move |&item| parent(item))
    }

    /// Edges under labels count only where there are levels; the other layouts do not promise to avoid them.
    pub fn faults(&self) -> Vec<Fault> {
        let mut faults = Vec::new();
        let mut report = |kind, what| faults.push(Fault { kind, what });
        self.check_items(&mut report);
        self.check_labels(&mut report);
        self.check_edges(&mut report);
        faults
    }

    fn visible_edges(&self) -> impl Iterator<Item = &Edge> + Clone {
        self.edges.iter().filter(|edge| edge.visible)
    }

    fn check_items(&self, report: &mut impl FnMut(Kind, String)) {
        for (index, item) in self.items.iter().enumerate() {
            if !self.canvas.holds(item.area) {
                report(Kind::Outside, item.title.clone());
            }
            if self.frames_round(&item.title).next().is_some_and(|frame| !frame.area.holds(item.area)) {
                report(Kind::Container, format!("{} sticks out of its frame", item.title));
            }
            if item.label.is_some_and(|label| !item.area.holds(label)) {
                report(Kind::Container, format!("the title of {} sticks out of its frame", item.title));
            }
            let is_in =
                |inner: &Item, outer: &Item| self.frames_round(&inner.title).any(|frame| frame.title == outer.title);
            for other in self.items[..index].iter().filter(|other| other.area.overlaps(item.area)) {
                if !is_in(item, other) && !is_in(other, item) {
                    let kind =
                        if item.core.and(other.core).is_some() { Kind::OverlappingNodes } else { Kind::Container };
                    report(kind, format!("{} overlaps {}", item.title, other.title));
                }
            }
        }
    }

    fn check_labels(&self, report: &mut impl FnMut(Kind, String)) {
        let titles = self.items.iter().filter_map(|frame| Some((frame.label?, frame.title.clone(), None)));
        let labels = self.visible_edges().filter_map(|edge| Some((edge.label?, edge.name(), Some(edge))));
        let labels: Vec<_> = titles.chain(labels).collect();
        let has_levels = ["layered", "tree"].contains(&self.algorithm.as_str());
        for (index, (area, name, owner)) in labels.iter().enumerate() {
            if !self.canvas.holds(*area) {
                report(Kind::Outside, format!("the label of {name}"));
            }
            let nodes = self.items.iter().filter(|item| item.core.is_some()).map(|node| (node.area, &node.title));
            let others = nodes.chain(labels[..index].iter().map(|other| (other.0, &other.1)));
            for (_, other) in others.filter(|other| other.0.overlaps(*area)) {
                report(Kind::CoveredLabel, format!("the label of {name} overlaps {other}"));
            }
            // The edges that a number counts have one path.
            let foreign =
                self.visible_edges().filter(|&edge| has_levels && !owner.is_some_and(|own| own.points == edge.points));
            for edge in foreign.filter(|edge| edge.legs().any(|leg| area.inset([1.0; 2]).is_cut_by(leg))) {
                report(Kind::UnderLabel, format!("{} runs under the label of {name}", edge.name()));
            }
        }
    }

    fn check_edges(&self, report: &mut impl FnMut(Kind, String)) {
        for (index, edge) in self.visible_edges().enumerate() {
            let tips = [edge.points.first(), edge.points.last()];
            let misses = |end: usize| {
                let item = self.item(&edge.ends[end]);
                // An edge from a member ends at the inner side of the border, which the samples make up to 6 wide.
                let deep = |tip| item.area.inset([8.0; 2]).distance(tip) == 0.0;
                tips[end].is_none_or(|&tip| item.area.distance(tip) > 2.0 || item.core.is_none() && deep(tip))
            };
            if edge.points.len() < 2 || misses(0) || misses(1) {
                report(Kind::LooseEnd, edge.name());
            }
            if edge.points.iter().any(|&point| !self.canvas.holds(Area { low: point, high: point })) {
                report(Kind::Outside, edge.name());
            }
            for node in self.items.iter().filter(|node| !edge.ends.contains(&node.title)) {
                if node.core.is_some_and(|core| edge.legs().any(|leg| core.is_cut_by(leg))) {
                    report(Kind::ThroughNode, format!("{} runs through {}", edge.name(), node.title));
                }
            }
            for other in
                self.visible_edges().take(index).filter(|other| !other.ends.iter().any(|end| edge.ends.contains(end)))
            {
                if edge.legs().any(|a| other.legs().any(|b| lies_on(a, b) || lies_on(b, a) || is_same(a, b))) {
                    report(Kind::Overlaid, format!("{} shares a line with {}", edge.name(), other.name()));
                }
            }
        }
    }
}

/// Joined edges have the same points where they run as one. Only edges with a common end may be joined.
fn is_same(a: [Point; 2], b: [Point; 2]) -> bool {
    (a == b || a == [b[1], b[0]]) && (a[0][0] - a[1][0]).hypot(a[0][1] - a[1][1]) > 8.0
}

/// Whether `b` follows the upright or level leg `a` for more than 8 pixels.
fn lies_on(a: [Point; 2], b: [Point; 2]) -> bool {
    [(0, 1), (1, 0)].into_iter().any(|(across, along)| {
        let (low, high) =
            (|leg: [Point; 2]| leg[0][along].min(leg[1][along]), |leg: [Point; 2]| leg[0][along].max(leg[1][along]));
        a[0][across] == a[1][across]
            && b.iter().all(|point| (point[across] - a[0][across]).abs() < 0.5)
            && high(a).min(high(b)) - low(a).max(low(b)) > 8.0
    })
}

#[test]
fn the_checker_finds_each_fault() {
    let node = |title, x, y, parent| {
        format!(r#"{{"title":"{title}","shape":"box","parent":{parent},"x":{x},"y":{y},"width":20,"height":20}}"#)
    };
    let nodes =
        [node("a", 0, 0, "null"), node("b", 10, 10, "null"), node("c", 50, 0, "\"s\""), node("d", 190, 0, "null")];
    let json = format!(
        r#"{{"algorithm":"layered","width":200,"height":100,"nodes":[{}],
            "subgraphs":[{{"title":"s","parent":null,"x":60,"y":0,"width":50,"height":50,"label":null}}],
            "edges":[{{"source":"a","target":"d","visible":true,"points":[[20,5],[190,5]],"label":null}},
                     {{"source":"b","target":"c","visible":true,"points":[[120,5],[160,5]],
                       "label":{{"x":180,"y":0,"width":15,"height":15}}}}]}}"#,
        nodes.join(",")
    );
    let mut kinds: Vec<Kind> = Picture::read(json.as_bytes()).faults().iter().map(|fault| fault.kind).collect();
    kinds.sort();
    kinds.dedup();
    use Kind::*;
    assert_eq!(
        kinds,
        [OverlappingNodes, ThroughNode, Overlaid, LooseEnd, Outside, CoveredLabel, Container, UnderLabel]
    );
}
