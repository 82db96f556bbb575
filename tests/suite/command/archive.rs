//! What a whole archive needs: the report, updates, mixed folders and a check that finds what drawing would.

use std::fs;

use serde_json::{Value, json};

use super::{Folder, MISSPELT, PAIR, graph};

const HIDING: &str = r#"graph: { hidden: 2 node: { title: "a" } node: { title: "b" } node: { title: "c" }
    edge: { source: "a" target: "b" } edge: { source: "a" target: "c" class: 2 } }"#;
const WITH_ICON: &str = r#"graph: { node: { title: "a" iconfile: "dot.pbm" } }"#;

/// The rows of the report.
fn rows(folder: &Folder, line: &str, status: i32) -> Vec<Value> {
    folder.run(&format!("{line} --report -"), status).json()["files"].as_array().unwrap().clone()
}

fn states(folder: &Folder, line: &str) -> String {
    Vec::from_iter(rows(folder, line, 0).iter().map(|row| row["status"].as_str().unwrap().to_owned())).join(" ")
}

#[test]
fn one_note_counts_what_all_outputs_lack() {
    let folder = Folder::with(&[("a.gdl", HIDING)]);
    let run = folder.run("a.gdl --strict -T svg,dot,graphml", 0);
    assert_eq!(
        run.says("note: a.gdl: the output lacks 1 of 3 nodes and 1 of 2 edges").err.matches("--show-all").count(),
        1
    );
    let run = folder.run("a.gdl --show-all -T json -o -", 0);
    assert_eq!((run.titles("nodes").as_str(), run.err.as_str()), ("a b c", ""));
    folder.run("a.gdl --show-all --root b", 0).says("lacks 2 of 3 nodes").says("but what --root");
    folder
        .pipe("digraph { a -> b [minlen=2] }", "- -T gdl --strict", 0)
        .says("note: <stdin>: -T gdl leaves out: edge.minlen");
}

#[test]
fn the_report_has_a_row_for_every_input() {
    let files =
        [("in/a.gdl", HIDING), ("in/a.vcg", PAIR), ("in/b.gdl", MISSPELT), ("in/c.gdl", WITH_ICON), ("in/d.gdl", "")];
    let folder = Folder::with(&files);
    fs::create_dir(folder.path("empty")).unwrap();
    let all = rows(&folder, "in empty -q --out-dir out -T svg,mermaid", 1);
    let column = |key: &str| Value::from_iter(all.iter().map(|row| row[key].clone()));
    assert_eq!(column("status"), json!(["done", "failed", "done", "done", "failed", "failed"]));
    assert_eq!(all[0]["outputs"], json!(["out/a.svg", "out/a.mmd"]));
    assert_eq!([&all[0]["left_out"], &all[0]["crossings"]], [&json!({"nodes": 1, "edges": 1}), &json!(0)]);
    assert_eq!(all[0]["width"], folder.run("in/a.gdl -T json -o -", 0).json()["width"]);
    assert!(all[1]["errors"][0]["message"].as_str().unwrap().contains("already the output"));
    assert_eq!([&all[2]["warnings"][0]["line"], &all[4]["outputs"]], [&json!(2), &json!([])]);
    assert!(all[3]["warnings"][0]["message"].as_str().unwrap().contains("dot.pbm"));

    let merged = rows(&folder, "in/a.gdl in/b.gdl --merge -o all.svg", 0);
    assert!(merged.len() == 2 && merged.iter().all(|row| row["outputs"] == json!(["all.svg"])));
    let unmerged = rows(&folder, "in/a.gdl in/d.gdl --merge -o all.svg", 1);
    assert!(unmerged.iter().all(|row| row["status"] == "failed" && row["errors"].as_array().unwrap().len() == 1));
}

#[test]
fn the_report_and_the_index_overwrite_nothing() {
    let folder = Folder::with(&[("in/index.gdl", PAIR), ("in/a.gdl", PAIR)]);
    folder.run("in --report in/a.gdl", 1).says("would overwrite an input");
    folder.run("in --out-dir out -T html --index", 1).says("index.html is already the report or the index");
    assert_eq!(folder.listing("out"), "a.html index-thumbnails/a.png index.html");
    folder.run("in/a.gdl -o - --report -", 2);
    folder.run("in --index", 2).says("--out-dir");
}

#[test]
fn an_update_skips_only_what_a_clean_run_would_write_again() {
    let folder = Folder::with(&[("in/a.gdl", PAIR), ("in/b.gdl", WITH_ICON), ("in/a.svg", "foreign")]);
    assert_eq!([states(&folder, "in -u"), states(&folder, "in -u -j 1 -q")], ["done done", "skipped skipped"]);
    folder.run("in -u", 0).says("2 files: 0 written, 2 skipped (1 with warnings)");
    folder.write("in/dot.pbm", "P1 1 1 1");
    assert_eq!(states(&folder, "in -u"), "skipped done");
    folder.write("in/dot.pbm", "P1 1 1 0");
    folder.write("in/a.svg", "edited");
    assert_eq!(states(&folder, "in -u"), "done done");
    folder.write("in/a.gdl", graph("", "x>y"));
    assert_eq!(states(&folder, "in -u"), "done skipped");
    for option in ["--scale 2", "--set splines=yes", "--effort fast", "--show-all", "-grey"] {
        assert_eq!(states(&folder, &format!("in -u {option}")), "done done", "{option}");
    }
    let written = || fs::metadata(folder.path("in/a.svg")).unwrap().modified().unwrap();
    let before = written();
    assert_eq!(states(&folder, "in -u -grey -T svg,json"), "done done");
    assert_eq!(written(), before);
}

#[test]
fn an_update_says_and_ends_as_a_clean_run_does() {
    let anchored = r#"graph: { node: { title: "a" } edge: { source: "a" target: "a" anchor: 1 } }"#;
    for text in [HIDING, MISSPELT, WITH_ICON, anchored] {
        let folder = Folder::with(&[("a.gdl", text)]);
        folder.run("a.gdl -u -T svg,dot,mermaid", 0);
        for (options, status) in [("-T svg", 0), ("-T dot,mermaid", 0), ("-T dot --strict", i32::from(text != HIDING))]
        {
            let [update, clean] =
                ["-u", "--out-dir clean"].map(|way| folder.run(&format!("a.gdl {way} {options}"), status).err);
            assert_eq!(update, clean, "{text} {options}");
        }
    }
}

#[test]
fn an_update_survives_a_move_and_a_torn_ledger_and_names_lost_inputs() {
    let folder = Folder::with(&[("old/in/a.gdl", PAIR), ("old/in/deep/b c.gdl", PAIR)]);
    folder.run("old/in --out-dir old/out -u --index", 0);
    fs::rename(folder.path("old"), folder.path("new")).unwrap();
    folder.write("new/out/.gdlkit-outputs", folder.text("new/out/.gdlkit-outputs") + "{\"output\": \"a.s");
    let line = "new/in --out-dir new/out -u --index";
    assert_eq!(states(&folder, line), "skipped skipped");
    assert!(folder.text("new/out/index.html").contains("deep/b%20c.svg"));
    fs::remove_file(folder.path("new/in/deep/b c.gdl")).unwrap();
    let run = folder.run(&format!("{line} --strict --report -"), 0);
    assert_eq!(
        run.says("the input is gone for 1 output: new/out/deep/b c.svg").json()["orphans"],
        json!(["new/out/deep/b c.svg"])
    );
    fs::remove_file(folder.path("new/out/deep/b c.svg")).unwrap();
    assert_eq!(folder.run(line, 0).err, "");
}

#[test]
fn an_update_never_skips_a_stream() {
    let folder = Folder::with(&[("a.gdl", PAIR)]);
    for _ in 0..2 {
        folder.run("a.gdl -u -o -", 0).prints("<svg");
        assert_eq!(folder.pipe(PAIR, "- -u -o b.svg --report -", 0).json()["files"][0]["status"], "done");
    }
    assert_eq!(folder.listing(""), "a.gdl b.svg");
}

#[test]
fn an_update_knows_a_merged_graph_by_all_its_inputs() {
    let folder = Folder::with(&[("in/a.ci", &graph("", "a>b")), ("in/b.ci", &graph("", "b>c"))]);
    assert_eq!([states(&folder, "in --merge -u"), states(&folder, "in --merge -u")], ["done done", "skipped skipped"]);
    folder.write("in/b.ci", graph("", "b>d"));
    assert_eq!(states(&folder, "in --merge -u"), "done done");
}

#[test]
fn a_mixed_search_takes_both_languages_but_not_its_own_outputs() {
    let folder = Folder::with(&[("in/a.gdl", PAIR), ("in/deep/b.gv", "digraph { a -> b }")]);
    folder.run("in -T dot --strict", 0).says("passed over 1 DOT file: in/deep/b.gv").says("--from gdl,dot");
    folder.run("in --from gdl,dot -T gdl --out-dir in/converted", 0);
    folder.run("check in", 0).says("passed over 1 DOT file");
    let found = |status| {
        Vec::from_iter(rows(&folder, "in --from gdl,dot --out-dir out", status).iter().map(|row| row["file"].clone()))
    };
    assert_eq!(found(0), ["in/a.gdl", "in/deep/b.gv"]);
    // Once edited, it is somebody's work.
    folder.write("in/a.dot", folder.text("in/a.dot") + "// mine");
    assert_eq!(found(1), ["in/a.dot", "in/a.gdl", "in/deep/b.gv"]);
}

#[test]
fn check_finds_what_drawing_would() {
    let linked = r#"graph: { node: { title: "a" info3: "href:javascript:x" } }"#;
    let folder = Folder::with(&[("in/a.gdl", WITH_ICON), ("in/b.gdl", linked), ("images/dot.pbm", "P1 1 1 1")]);
    for input in ["in/a.gdl", "in/b.gdl"] {
        let checked = folder.run(&format!("check --json {input}"), 0).json()["warnings"].clone();
        assert!(checked.as_array().unwrap().len() == 1 && checked == rows(&folder, input, 0)[0]["warnings"]);
    }
    folder.run("check --strict in/a.gdl --image-dir images", 0);
    folder.run("check in/a.gdl --image-dir nowhere", 2);
}
