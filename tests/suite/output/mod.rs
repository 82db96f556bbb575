//! Sizes of nodes, and every output format, read back by the programs that it is meant for.

mod bitmaps;
mod dot_input;
mod edges;
mod exports;
mod icons;
mod omissions;
mod print;
mod resvg;
mod sizes;
mod svg;
mod viewer;

use std::io::{ErrorKind, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use gdlkit::{Drawing, Format, Graph, WriteOptions};
use serde_json::Value;

/// Text that means something in one format or another, as GDL spells it and as it should come out.
const AWKWARD_GDL: &str = r#"say \"hi\" \\N ) <b>&amp;</script>{x|y}]]> %"#;
const AWKWARD: &str = r#"say "hi" \N ) <b>&amp;</script>{x|y}]]> %"#;

fn draw(entries: &str) -> Drawing {
    Graph::parse(&format!("graph: {{ {entries} }}")).unwrap().draw().unwrap()
}

fn draw_dot(source: &str) -> Drawing {
    Graph::parse(source).unwrap().draw().unwrap()
}

/// The bytes and the warnings.
fn write_with(drawing: &Drawing, format: Format, options: &WriteOptions) -> (Vec<u8>, Vec<String>) {
    let mut bytes = Vec::new();
    let warnings = drawing.write(format, options, &mut bytes).unwrap();
    (bytes, warnings.into_iter().map(|warning| warning.message).collect())
}

pub fn bytes(drawing: &Drawing, format: Format) -> Vec<u8> {
    write_with(drawing, format, &WriteOptions::default()).0
}

fn text(drawing: &Drawing, format: Format) -> String {
    String::from_utf8(bytes(drawing, format)).unwrap()
}

pub fn layout(drawing: &Drawing) -> Value {
    serde_json::from_slice(&bytes(drawing, Format::Json)).unwrap()
}

fn scaled(scale: f64) -> WriteOptions {
    let mut options = WriteOptions::default();
    options.scale = scale;
    options
}

fn examples() -> Vec<Drawing> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples");
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let sources = paths.filter(|path| path.extension().is_some_and(|ending| ending == "gdl"));
    let draw = |path| Graph::parse(&std::fs::read_to_string(path).unwrap()).unwrap().draw().unwrap();
    let drawings: Vec<_> = sources.map(draw).collect();
    assert!(!drawings.is_empty());
    drawings
}

/// Goes past the capture of the test harness, so that it is seen.
fn say_skipped(missing: &str) {
    let test = std::thread::current().name().unwrap_or_default().to_owned();
    std::io::stderr().write_all(format!("skipped {test}: {missing} is not installed\n").as_bytes()).unwrap();
}

/// What a program prints when it reads `input`; `None` if it is not installed.
pub fn run(program: &str, arguments: &[&str], input: &[u8]) -> Option<Vec<u8>> {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(input).unwrap();
    let output = match Command::new(program).args(arguments).stdin(Stdio::from(file.reopen().unwrap())).output() {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            say_skipped(program);
            return None;
        }
        other => other.unwrap(),
    };
    assert!(output.status.success(), "{program}: {}", String::from_utf8_lossy(&output.stderr));
    Some(output.stdout)
}

/// A decoded raw PPM.
pub struct Bitmap {
    pub width: usize,
    pub height: usize,
    pub pixels: Vec<[u8; 3]>,
}

impl Bitmap {
    pub fn parse(ppm: &[u8]) -> Self {
        let line = ppm.split(|&byte| byte == b'\n').skip(1).find(|line| !line.starts_with(b"#")).unwrap();
        let (width, height) = str::from_utf8(line).unwrap().split_once(' ').unwrap();
        let (width, height) = (width.parse().unwrap(), height.parse().unwrap());
        Self { width, height, pixels: ppm[ppm.len() - 3 * width * height..].as_chunks().0.to_vec() }
    }

    pub fn at(&self, x: usize, y: usize) -> [u8; 3] {
        self.pixels[y * self.width + x]
    }
}
