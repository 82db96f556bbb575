//! The command, run as a user runs it, each test in an empty folder of its own.

mod archive;
mod batches;
#[cfg(target_os = "linux")]
mod compiled;
#[cfg(target_os = "linux")]
mod firmware;
#[cfg(unix)]
mod graphviz;
mod legacy;
mod manual;
#[cfg(target_os = "linux")]
mod memory;
mod messages;
mod options;
#[cfg(unix)]
mod outputs;
mod stack;
mod tune;
#[cfg(feature = "view")]
mod view;

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use serde_json::Value;

use crate::sources::{edges, nodes};

const GDLKIT: &str = env!("CARGO_BIN_EXE_gdlkit");
const PAIR: &str =
    r#"graph: { node: { title: "a" color: red } node: { title: "b" } edge: { source: "a" target: "b" } }"#;
const MISSPELT: &str = "graph: {\n  crosing_weight: median\n  node: { title: \"a\" }\n}\n";

/// A graph with the given attributes, and edges written as in "a>b a>c".
fn graph(attributes: &str, pairs: &str) -> String {
    let mut titles: Vec<_> = pairs.split([' ', '>']).collect();
    titles.sort_unstable();
    titles.dedup();
    format!("graph: {{\n{attributes}\n{}{}}}\n", nodes(&titles.join(" "), ""), edges("edge", pairs, ""))
}

/// A test skips without its program, but never in CI.
#[cfg(target_os = "linux")]
fn is_installed(program: &str) -> bool {
    let is_there = Command::new(program).arg("--version").output().is_ok();
    if !is_there {
        assert!(std::env::var_os("CI").is_none(), "{program} is not installed");
        std::io::stderr().write_all(format!("skipped: {program} is not installed\n").as_bytes()).unwrap();
    }
    is_there
}

struct Folder(tempfile::TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    fn text(&self, name: &str) -> String {
        String::from_utf8_lossy(&self.bytes(name)).into_owned()
    }

    /// All files below `top`, hidden ones too, sorted and joined by blanks.
    fn listing(&self, top: &str) -> String {
        let (mut waiting, mut files) = (vec![self.path(top)], Vec::new());
        while let Some(folder) = waiting.pop() {
            for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
                if entry.file_type().unwrap().is_dir() { &mut waiting } else { &mut files }.push(entry.path());
            }
        }
        let name = |file: &Path| file.strip_prefix(self.path(top)).unwrap().to_string_lossy().replace('\\', "/");
        files.sort();
        files.iter().map(|file| name(file)).collect::<Vec<_>>().join(" ")
    }

    fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).env("GDLKIT", GDLKIT);
        command.env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR").env_remove("AISEEICONS");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    /// `line` is split at blanks.
    fn gdlkit(&self, line: &str) -> Command {
        let mut command = self.command(GDLKIT);
        command.args(line.split(' '));
        command
    }

    fn run(&self, line: &str, status: i32) -> Run {
        Run::of(&mut self.gdlkit(line), "", status)
    }

    fn pipe(&self, input: &str, line: &str, status: i32) -> Run {
        Run::of(&mut self.gdlkit(line), input, status)
    }

    /// The script finds the command in `$GDLKIT`.
    #[cfg(unix)]
    fn shell(&self, script: &str, status: i32) -> Run {
        Run::of(self.command("sh").args(["-c", script]), "", status)
    }
}

struct Run {
    out: String,
    err: String,
}

impl Run {
    #[track_caller]
    fn of(command: &mut Command, input: &str, expected: i32) -> Self {
        let mut child = command.spawn().unwrap();
        // A command that refuses its arguments never reads.
        _ = child.stdin.take().unwrap().write_all(input.as_bytes());
        let Output { status, stdout, stderr } = child.wait_with_output().unwrap();
        let [out, err] = [stdout, stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        assert_eq!(status.code(), Some(expected), "{command:?}\n{err}");
        Self { out, err }
    }

    #[track_caller]
    fn says(&self, words: &str) -> &Self {
        assert!(self.err.contains(words), "`{words}` is not in:\n{}", self.err);
        self
    }

    #[track_caller]
    fn prints(&self, words: &str) -> &Self {
        assert!(self.out.contains(words), "`{words}` is not in:\n{}", self.out);
        self
    }

    fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap()
    }

    /// The sorted titles in a list of the layout JSON, joined by blanks.
    fn titles(&self, list: &str) -> String {
        let layout = self.json();
        let mut titles: Vec<_> =
            layout[list].as_array().unwrap().iter().map(|item| item["title"].as_str().unwrap()).collect();
        titles.sort_unstable();
        titles.join(" ")
    }
}

/// The width and height in a PNG's header.
fn png_size(png: &[u8]) -> [u32; 2] {
    assert!(png.starts_with(b"\x89PNG"));
    [16, 20].map(|at| u32::from_be_bytes(png[at..at + 4].try_into().unwrap()))
}
