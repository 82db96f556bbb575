//! `--open`, `--fold` and `--like`, and the server of `gdlkit view`, asked as its page asks it. `tests/viewer` has the page itself.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::Child;

use serde_json::{Value, json};

use super::{Folder, PAIR, graph};

struct Viewer {
    process: Child,
    host: String,
    /// The token between slashes.
    prefix: String,
}

impl Viewer {
    fn start(folder: &Folder, arguments: &str, input: &str) -> Self {
        let mut process = folder.gdlkit(&format!("view --no-open {arguments}")).spawn().unwrap();
        process.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        let mut address = String::new();
        BufReader::new(process.stdout.as_mut().unwrap()).read_line(&mut address).unwrap();
        let (host, token) = address.trim().strip_prefix("http://").unwrap().split_once('/').unwrap();
        Self { process, host: host.into(), prefix: format!("/{token}") }
    }

    /// The status and the body. `head` has the request's first lines.
    fn send(&self, head: &str, body: &str) -> (u16, String) {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        write!(stream, "{head}\r\nConnection: close\r\nContent-Length: {}\r\n\r\n{body}", body.len()).unwrap();
        let mut reply = String::new();
        stream.read_to_string(&mut reply).unwrap();
        (reply[9..12].parse().unwrap(), reply.split_once("\r\n\r\n").unwrap().1.into())
    }

    fn post(&self, route: &str, body: &str) -> (u16, String) {
        self.send(&format!("POST {}{route} HTTP/1.1\r\nHost: {}", self.prefix, self.host), body)
    }

    fn ask(&self, route: &str, request: Value) -> Value {
        let (status, body) = self.post(route, &request.to_string());
        assert_eq!(status, 200, "{body}");
        serde_json::from_str(&body).unwrap()
    }

    /// The titles that are shown after a step, sorted.
    fn shown(&self, view: Value, step: Value) -> String {
        let picture = self.ask("layout", json!({ "view": view, "step": step }));
        let items = picture["scene"]["items"].as_array().unwrap();
        let mut titles: Vec<_> = items.iter().filter_map(|item| item["title"].as_str()).collect();
        titles.sort_unstable();
        titles.join(" ")
    }
}

impl Drop for Viewer {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

#[test]
fn only_its_own_address_is_answered() {
    let folder = Folder::with(&[("a.gdl", PAIR), ("secret.gdl", PAIR)]);
    let (viewer, other) = (Viewer::start(&folder, "a.gdl", ""), Viewer::start(&folder, "a.gdl", ""));
    let Viewer { host, prefix, .. } = &viewer;
    assert!(host.starts_with("127.0.0.1:") && prefix.len() == 34 && *prefix != other.prefix);
    let get = |path: &str, headers: &str| viewer.send(&format!("GET {path} HTTP/1.1\r\nHost: {headers}"), "").0;
    assert_eq!(get(prefix, host), 200);
    assert_eq!([get("/", host), get(&other.prefix, host), get(prefix, "example.org")], [403; 3]);
    assert_eq!(get(prefix, &format!("{host}\r\nOrigin: http://example.org")), 403);
    assert_eq!(["secret.gdl", "../secret.gdl"].map(|file| get(&format!("{prefix}{file}"), host)), [404; 2]);
    assert_eq!(viewer.post("source", r#"{"view": {"file": 1}}"#).0, 422);
    assert_eq!(viewer.post("source", "{}"), (200, PAIR.into()));
    assert_eq!(folder.listing(""), "a.gdl secret.gdl");
}

#[test]
fn bad_requests_are_refused_and_the_server_goes_on() {
    let viewer = Viewer::start(&Folder::with(&[]), "-", PAIR);
    assert_eq!(viewer.post("layout", &" ".repeat(5 << 20)).0, 413);
    assert_eq!(viewer.post("layout", "{").0, 400);
    for (request, cause) in [
        (json!({ "view": { "folds": [["s", "ajar"]] } }), "malformed"),
        (json!({ "view": { "set": [["node.iconfile", "x"]] } }), "not a layout attribute"),
        (json!({ "view": { "set": [["crossing_weight", "medain"]] } }), "median"),
        (json!({ "step": { "do": "grow", "title": "nobody" } }), "no node has the title"),
    ] {
        let (status, body) = viewer.post("layout", &request.to_string());
        assert!(status == 422 && body.contains(cause), "{body}");
    }
    assert_eq!(viewer.shown(Value::Null, Value::Null), "a b");
}

#[test]
fn one_connection_serves_several_requests_however_they_are_sent() {
    let viewer = Viewer::start(&Folder::with(&[]), "-", PAIR);
    let head = format!("POST {}source HTTP/1.1\r\nHost: {}\r\n", viewer.prefix, viewer.host);
    let chunked = format!("{head}Transfer-Encoding: chunked\r\n\r\n1\r\n{{\r\n1\r\n}}\r\n0\r\n\r\n");
    let (status, rest) = viewer.send(&format!("{chunked}{head}Expect: 100-continue"), "{}");
    assert_eq!((status, rest.matches(PAIR).count(), rest.contains("100 Continue")), (200, 2, true));
    assert_eq!(viewer.send("no request", "").0, 400);
    assert_eq!(viewer.send(&format!("{head}Cookie: {}", "x".repeat(1 << 20)), "").0, 400);
}

#[cfg(unix)]
#[test]
fn ctrl_c_ends_it() {
    use std::os::unix::process::ExitStatusExt;

    let mut viewer = Viewer::start(&Folder::with(&[]), "-", PAIR);
    // A shell that runs the tests in the background has them, and so the server, ignore that signal.
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let ignored = status.lines().find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    let signal = if ignored.is_some_and(|mask| mask & 2 != 0) { 15 } else { 2 };
    let command = format!("kill -{signal} {}", viewer.process.id());
    assert!(std::process::Command::new("sh").args(["-c", &command]).status().unwrap().success());
    assert_eq!(viewer.process.wait().unwrap().signal(), Some(signal));
}

#[test]
fn wrong_names_are_told_on_the_terminal() {
    let folder = Folder::with(&[("a.gdl", PAIR)]);
    folder.run("view --no-open b.gdl", 1).says("b.gdl");
    folder.run("view --no-open a.gdl --open nowhere", 1).says("nowhere");
}

#[test]
fn a_node_is_found_behind_whatever_hides_it() {
    let entries = r#"hidden: 2 graph: { title: "s" status: folded node: { title: "inner" } }
        node: { title: "start" folding: 1 } node: { title: "member" } edge: { source: "start" target: "member" }
        node: { title: "aside" } edge: { source: "a" target: "aside" class: 2 }"#;
    let viewer = Viewer::start(&Folder::with(&[]), "-", &graph(entries, "a>b"));
    let reveal = |view, title| viewer.shown(view, json!({ "do": "reveal", "title": title }));
    assert_eq!(reveal(Value::Null, "inner"), "a b inner s start");
    assert_eq!(reveal(Value::Null, "member"), "a b member region of start s start");
    assert_eq!(reveal(Value::Null, "aside"), "aside");
    assert_eq!(reveal(json!({ "without": ["a", "s"] }), "a"), "a b start");
    assert_eq!(reveal(json!({ "folds": [["s", "exclusive"]] }), "a"), "a b inner s start");
}

#[test]
fn too_many_paths_are_cut_to_the_shortest() {
    let detours: String = (0..60).map(|index| format!(" a>x{index} x{index}>y y>z")).collect();
    let viewer = Viewer::start(&Folder::with(&[]), "-", &graph("", &format!("a>m m>z{detours}")));
    let paths = |from, to| viewer.shown(json!({ "only": [from] }), json!({ "do": "paths", "title": from, "to": to }));
    assert_eq!(paths("a", "z"), "a m z");
    assert_eq!(paths("z", "a"), "a m z");
    assert_eq!(paths("a", "y").split(' ').count(), 62, "sixty paths are equally short");
}

#[test]
fn merged_inputs_are_one_graph_whose_files_fold() {
    let function = |name: &str| format!(r#"graph: {{ node: {{ title: "{name}" label: "{name}\n{name}.c:1:1" }} }}"#);
    let folder = Folder::with(&[("f.ci", &function("f")), ("g.ci", &function("g"))]);
    let viewer = Viewer::start(&folder, ". --merge --frame-files", "");
    assert_eq!(viewer.shown(json!({ "folds": [["g.c", "folded"]] }), Value::Null), "f f.c g.c");
}

#[test]
fn the_text_that_is_handed_back_has_the_attributes_of_the_command_line_too() {
    let viewer = Viewer::start(&Folder::with(&[]), "- --set xspace=33", PAIR);
    let request = json!({ "view": { "set": [["crossing_weight", "median"], ["finetuning", "yes"]] } });
    let tuned = PAIR.replacen('{', "{ crossing_weight: median xspace: 33", 1);
    assert_eq!(viewer.post("source", &request.to_string()), (200, tuned));
}

#[test]
fn single_subgraphs_open_and_fold_from_the_command_line() {
    let entries = r#"graph: { title: "s" status: folded node: { title: "b" } }
        graph: { title: "t" label: "Tail" status: clustered node: { title: "c" } }"#;
    let folder = Folder::with(&[("a.gdl", &graph(entries, "a>z"))]);
    assert_eq!(folder.run("a.gdl -T json -o - --open s --fold t", 0).titles("nodes"), "a b t z");
    folder.run("a.gdl --fold Tail", 1).says("that is the label of `t`");
}

#[test]
fn a_picture_is_drawn_like_an_earlier_one() {
    let place = |title: &str, x: u32, y: u32| json!({ "title": title, "x": x, "y": y, "width": 20, "height": 20, "level": y / 100 });
    let folder = Folder::with(&[("a.gdl", &graph("", "a>b a>c a>d"))]);
    for order in [["b", "c", "d"], ["d", "b", "c"]] {
        let children = order.iter().zip([0, 100, 200]).map(|(title, x)| place(title, x, 100));
        folder.write("old.json", json!({ "nodes": Vec::from_iter(children.chain([place("a", 100, 0)])) }).to_string());
        let layout = folder.run("a.gdl -T json -o - --like old.json", 0).json();
        let x = |title| layout["nodes"].as_array().unwrap().iter().find(|node| node["title"] == title)?["x"].as_f64();
        assert!(order.map(x).is_sorted(), "{order:?}");
    }
    folder.run("a.gdl --like a.gdl", 1).says("not a layout");
}
