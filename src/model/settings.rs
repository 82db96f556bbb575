//! What a file asks of the layout. The model fills these in and the layout obeys them.

use crate::support::geometry::Point;

/// The layout attributes of the whole graph, or of one boxed subgraph.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Settings {
    pub algorithm: Algorithm,
    pub effort: Effort,
    pub seed: u64,
    pub orientation: Orientation,

    pub xspace: f64,
    /// `None` is the usual gap, and lets it grow so that its edges do not get too flat.
    pub yspace: Option<f64>,
    /// `None` follows `xspace`.
    pub xlspace: Option<f64>,
    pub xbase: f64,
    pub ybase: f64,
    pub xraster: u32,
    pub yraster: u32,
    pub xlraster: u32,
    pub node_alignment: Alignment,
    pub equal_y_dist: bool,
    pub free_heights: bool,
    pub wrap_fans: bool,

    pub finetuning: bool,
    pub near_edges: bool,
    pub crossing_weight: CrossingWeight,
    pub crossing_phase2: bool,
    pub crossing_optimization: bool,
    pub cmin: u32,
    pub cmax: u32,
    pub price_detours: bool,

    pub pmin: u32,
    pub pmax: u32,
    pub rmin: u32,
    pub rmax: u32,
    pub smax: u32,
    pub bmax: u32,
    pub downfactor: u32,
    pub upfactor: u32,
    pub nearfactor: u32,
    pub priority_phase: bool,
    pub straight_phase: bool,
    pub fstraight_phase: bool,
    pub linear_segments: bool,
    pub treefactor: f64,
    pub spreadlevel: u32,

    pub manhattan_edges: bool,
    pub smanhattan_edges: bool,
    pub splines: bool,
    pub splinefactor: u32,
    pub taut_edges: bool,
    /// `None` leaves it to `join_edges`.
    pub port_sharing: Option<bool>,
    pub inport_sharing: Option<bool>,
    pub outport_sharing: Option<bool>,
    pub join_edges: bool,
    pub count_parallel_edges: bool,
    pub display_edge_labels: bool,
    pub late_edge_labels: bool,
    pub dirty_edge_labels: bool,

    pub forces: Forces,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            algorithm: Algorithm::Normal,
            effort: Effort::Normal,
            seed: 0,
            orientation: Orientation::TopToBottom,
            xspace: 20.0,
            yspace: None,
            xlspace: None,
            xbase: 5.0,
            ybase: 5.0,
            xraster: 1,
            yraster: 1,
            xlraster: 1,
            node_alignment: Alignment::Center,
            equal_y_dist: false,
            free_heights: true,
            wrap_fans: true,
            price_detours: true,
            taut_edges: true,
            join_edges: true,
            count_parallel_edges: true,
            finetuning: true,
            near_edges: true,
            crossing_weight: CrossingWeight::Bary,
            crossing_phase2: true,
            crossing_optimization: true,
            cmin: 0,
            cmax: u32::MAX,
            pmin: 0,
            pmax: 100,
            rmin: 0,
            rmax: 100,
            smax: 100,
            bmax: 100,
            downfactor: 1,
            upfactor: 1,
            nearfactor: 1,
            priority_phase: false,
            straight_phase: false,
            fstraight_phase: false,
            linear_segments: false,
            treefactor: 0.5,
            spreadlevel: 1,
            manhattan_edges: false,
            smanhattan_edges: false,
            splines: false,
            splinefactor: 70,
            port_sharing: None,
            inport_sharing: None,
            outport_sharing: None,
            display_edge_labels: false,
            late_edge_labels: false,
            dirty_edge_labels: false,
            forces: Forces::default(),
        }
    }
}

impl Settings {
    /// The least gap between two nodes of a level.
    pub fn node_gap(&self) -> f64 {
        self.xspace.max(5.0)
    }

    /// The least gap between two levels.
    pub fn level_gap(&self) -> f64 {
        // Less than VCG's 70, since the layout widens a gap where its edges need room.
        self.yspace.unwrap_or(56.0).max(5.0)
    }

    /// The least gap between two edges that pass a level.
    pub fn edge_gap(&self) -> f64 {
        let share = if self.splines { 0.8 } else { 0.5 };
        self.xlspace.filter(|&gap| gap > 0.0).unwrap_or(self.node_gap() * share).max(2.0)
    }

    pub fn edge_style(&self) -> EdgeStyle {
        if self.manhattan_edges || self.smanhattan_edges {
            EdgeStyle::Orthogonal
        } else if self.splines {
            EdgeStyle::Spline
        } else {
            EdgeStyle::Polyline
        }
    }
}

/// The attributes of `layoutalgorithm: forcedir`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Forces {
    pub attraction: f64,
    pub repulsion: f64,
    pub gravity: f64,
    pub magnetic_field: [MagneticField; 2],
    pub magnetic_force: [f64; 2],
    pub fdmax: u32,
}

impl Default for Forces {
    fn default() -> Self {
        Self {
            attraction: 60.0,
            repulsion: 60.0,
            gravity: 0.0625,
            magnetic_field: [MagneticField::Off; 2],
            magnetic_force: [1.0; 2],
            fdmax: 300,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MagneticField {
    Off,
    Along(Orientation),
    Polar,
    Circular,
    PolarCircular,
    Orthogonal,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Algorithm {
    Normal,
    MinBackward,
    Dfs,
    MaxDepth,
    MinDepth,
    MaxDepthSlow,
    MinDepthSlow,
    MaxInDegree,
    MinInDegree,
    MaxOutDegree,
    MinOutDegree,
    MaxDegree,
    MinDegree,
    ControlFlow,
    Tree,
    ForceDir,
    Auto,
}

/// How much work the layout may spend. A budget counts steps, never seconds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Effort {
    /// Sweeps and a short local search.
    Fast,
    /// A search that also moves nodes between levels.
    #[default]
    Normal,
    /// A long search that accepts a taller picture for fewer crossings.
    Best,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Orientation {
    TopToBottom,
    BottomToTop,
    LeftToRight,
    RightToLeft,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Alignment {
    Top,
    Center,
    Bottom,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CrossingWeight {
    Bary,
    Median,
    BaryMedian,
    MedianBary,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum EdgeStyle {
    Polyline,
    Orthogonal,
    Spline,
}

/// Where a node, or a boxed subgraph, asks to stand.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Placement {
    /// `loc`: the top-left corner.
    pub position: Option<Point>,
    /// `position` is the centre instead. Measuring turns it into the corner.
    pub is_centered: bool,
    /// `vertical_order`.
    pub level: Level,
    /// `horizontal_order`.
    pub order: Option<u32>,
    /// Nodes with the same number share a level, but need not be neighbours there.
    pub layer_group: Option<u32>,
    pub extreme: Option<Extreme>,
    /// Edges between nodes with the same number are kept straight.
    pub column_group: Option<u32>,
    /// The edges that leave the node, or enter it, stand side by side in the order in which they were declared.
    pub ordered_out: bool,
    pub ordered_in: bool,
}

/// The geometry that a saved layout gives an edge or a frame.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct SavedPath {
    /// The path of an edge, or two opposite corners of a frame.
    pub points: std::sync::Arc<[Point]>,
    /// The points are a chain of cubic curves: its start, then two control points and an end for each.
    pub is_curve: bool,
    /// The top-left corner of the label.
    pub label: Option<Point>,
}

/// A place at one end of the levels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Extreme {
    /// No node stands higher.
    Min,
    /// Every node that is not `Min` or `Source` stands lower.
    Source,
    /// No node stands lower.
    Max,
    /// Every node that is not `Max` or `Sink` stands higher.
    Sink,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Level {
    #[default]
    Free,
    Fixed(u32),
    Last,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum EdgeKind {
    #[default]
    Plain,
    Back,
    /// The side is where the target stands, seen from the source.
    Near(Option<Side>),
    BentNear(Option<Side>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Side {
    Left,
    Right,
}

impl Side {
    pub fn other(self) -> Self {
        if self == Self::Left { Self::Right } else { Self::Left }
    }
}

/// What an edge starts or ends at: an index into the nodes, or into the subgraphs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum End {
    Node(u32),
    Frame(u32),
}

impl End {
    /// Its place in one row of all `nodes` and then all frames.
    pub fn index(self, nodes: usize) -> usize {
        match self {
            Self::Node(node) => node as usize,
            Self::Frame(frame) => nodes + frame as usize,
        }
    }
}

/// North is the top of the picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Compass {
    North,
    NorthEast,
    East,
    SouthEast,
    South,
    SouthWest,
    West,
    NorthWest,
}

impl Compass {
    /// Each part is -1, 0 or 1.
    pub fn direction(self) -> Point {
        let (x, y) = match self {
            Self::North => (0.0, -1.0),
            Self::NorthEast => (1.0, -1.0),
            Self::East => (1.0, 0.0),
            Self::SouthEast => (1.0, 1.0),
            Self::South => (0.0, 1.0),
            Self::SouthWest => (-1.0, 1.0),
            Self::West => (-1.0, 0.0),
            Self::NorthWest => (-1.0, -1.0),
        };
        Point::new(x, y)
    }
}
