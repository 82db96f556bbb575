//! Crossings, area and edge length, taken in the same way from the geometry of either program.

use serde_json::Value;

use crate::Outcome;

type Point = [f64; 2];

/// Straight pieces for each Bézier curve of dot.
const CURVE_STEPS: u32 = 8;
/// Edges of one node that cross this near their tips only meet there.
const MEETING_REACH: f64 = 3.0;

#[derive(Clone, Copy, Default)]
pub struct Figures {
    pub crossings: f64,
    pub area: f64,
    pub length: f64,
}

struct Path {
    ends: [String; 2],
    points: Vec<Point>,
}

impl Figures {
    /// Adds a drawing in gdlkit's layout JSON.
    pub fn add_json(&mut self, text: &str) -> Outcome {
        let json: Value = serde_json::from_str(text)?;
        let list = |key: &str| json[key].as_array().into_iter().flatten();
        let mut corners = Vec::new();
        for node in list("nodes") {
            let [x, y, width, height] = ["x", "y", "width", "height"].map(|key| node[key].as_f64().unwrap_or(0.0));
            corners.extend([[x, y], [x + width, y + height]]);
        }
        let mut paths = Vec::new();
        for edge in list("edges") {
            let ends = ["source", "target"].map(|key| edge[key].to_string());
            paths.push(Path { ends, points: serde_json::from_value(edge["points"].clone())? });
        }
        self.add(&corners, &paths);
        Ok(())
    }

    /// Adds a drawing in dot's `plain` format, which counts in inches.
    pub fn add_plain(&mut self, text: &str) {
        let (mut corners, mut paths) = (Vec::new(), Vec::new());
        let pixels = |words: &[&str]| {
            words.iter().map_while(|word| word.parse().ok()).map(|inches: f64| inches * 72.0).collect::<Vec<_>>()
        };
        for line in text.lines() {
            match &line.split(' ').collect::<Vec<_>>()[..] {
                ["node", _, rest @ ..] => {
                    if let [x, y, width, height, ..] = pixels(rest)[..] {
                        corners.extend([[x - width / 2.0, y - height / 2.0], [x + width / 2.0, y + height / 2.0]]);
                    }
                }
                ["edge", source, target, _, rest @ ..] => {
                    let points = flattened(pixels(rest).as_chunks().0);
                    paths.push(Path { ends: [source, target].map(|end| end.to_string()), points });
                }
                _ => {}
            }
        }
        self.add(&corners, &paths);
    }

    fn add(&mut self, corners: &[Point], paths: &[Path]) {
        let all = || corners.iter().chain(paths.iter().flat_map(|path| &path.points));
        let extent = |axis: usize| {
            all().map(|point| point[axis]).fold(f64::MIN, f64::max)
                - all().map(|point| point[axis]).fold(f64::MAX, f64::min)
        };
        self.area += extent(0) * extent(1);
        for (index, path) in paths.iter().enumerate() {
            self.length += path.points.windows(2).map(|leg| distance(leg[0], leg[1])).sum::<f64>();
            self.crossings += paths[..index].iter().map(|other| crossings(path, other)).sum::<usize>() as f64;
        }
    }
}

fn flattened(controls: &[Point]) -> Vec<Point> {
    let mut points: Vec<Point> = controls.first().into_iter().copied().collect();
    for curve in controls.windows(4).step_by(3) {
        for step in 1..=CURVE_STEPS {
            let (t, u) = (f64::from(step) / f64::from(CURVE_STEPS), 1.0 - f64::from(step) / f64::from(CURVE_STEPS));
            let weights = [u * u * u, 3.0 * u * u * t, 3.0 * u * t * t, t * t * t];
            points.push([0, 1].map(|axis| curve.iter().zip(weights).map(|(point, weight)| point[axis] * weight).sum()));
        }
    }
    points
}

fn distance(a: Point, b: Point) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

fn crossings(a: &Path, b: &Path) -> usize {
    // The shift makes a crossing at a bend count once.
    let shifted: Vec<Point> = b.points.iter().map(|[x, y]| [x + 1e-5, y + 1.7e-5]).collect();
    let tips = [a.points.first(), a.points.last()];
    let meets = |point| {
        (0..2).any(|end| {
            b.ends.contains(&a.ends[end]) && tips[end].is_some_and(|&tip| distance(tip, point) < MEETING_REACH)
        })
    };
    let pairs = a.points.windows(2).flat_map(|first| shifted.windows(2).map(move |second| (first, second)));
    pairs.filter_map(|(first, second)| intersection(first, second)).filter(|&point| !meets(point)).count()
}

fn intersection(first: &[Point], second: &[Point]) -> Option<Point> {
    let side = |line: &[Point], p: Point| {
        (line[1][0] - line[0][0]) * (p[1] - line[0][1]) - (line[1][1] - line[0][1]) * (p[0] - line[0][0])
    };
    let (start, end) = (side(second, first[0]), side(second, first[1]));
    let crosses = start * end < 0.0 && side(first, second[0]) * side(first, second[1]) < 0.0;
    crosses.then(|| [0, 1].map(|axis| first[0][axis] + (first[1][axis] - first[0][axis]) * start / (start - end)))
}
