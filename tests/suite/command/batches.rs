use super::{Folder, MISSPELT, PAIR, graph};

#[test]
fn a_folder_is_searched_and_mirrored_and_a_bad_file_stops_nothing() {
    let folder = Folder::with(&[
        ("in/a.c.vcg", PAIR),
        ("in/bad/b.gdl", "<svg/>"),
        ("in/deep/er/C.GRL", PAIR),
        ("in/d.Ci", MISSPELT),
        ("in/notes.txt", PAIR),
    ]);
    folder
        .run("in --out-dir out -T svg,json", 1)
        .says("b.gdl")
        .says("4 files: 3 written (1 with warnings), 1 failed\n");
    assert_eq!(folder.listing("out"), "a.c.json a.c.svg d.json d.svg deep/er/C.json deep/er/C.svg");
    assert!(!folder.path("out/bad").exists());
}

#[test]
fn outputs_go_beside_their_input_by_default() {
    let folder = Folder::with(&[("x/a.gdl", PAIR), ("plain", PAIR)]);
    folder.run("x plain", 0);
    assert_eq!(folder.listing(""), "plain plain.svg x/a.gdl x/a.svg");
    assert_eq!(folder.run("plain", 0).err, "");
}

#[test]
fn a_missing_file_and_an_empty_folder_fail_alone() {
    let folder = Folder::with(&[("a.gdl", PAIR), ("empty/notes.txt", "")]);
    folder.run("missing.gdl a.gdl", 1).says("missing.gdl: cannot read");
    folder.run("empty a.gdl -T json", 1).says("empty: the folder holds no");
    assert_eq!(folder.listing(""), "a.gdl a.json a.svg empty/notes.txt");
}

#[test]
fn messages_and_outputs_do_not_depend_on_the_threads() {
    let folder = Folder::with(&[]);
    let chain: Vec<_> = (0..3000).map(|node| format!("{node}>{}", node + 1)).collect();
    folder.write("in/00.gdl", graph("nonsense: 1", &chain.join(" ")));
    let text = |file| if file % 3 == 0 { String::new() } else { graph(&format!("nonsense{file}: 1"), "a") };
    (1..40).for_each(|file| folder.write(&format!("in/{file:02}.gdl"), text(file)));
    let [one, many] = [1, 6].map(|threads| folder.run(&format!("in --out-dir {threads} -j {threads}"), 1).err);
    assert_eq!(one, many);
    let places: Vec<_> = (0..40).map(|file| one.find(&format!("{file:02}.gdl")).unwrap()).collect();
    assert!(places.is_sorted());
    assert_eq!(folder.bytes("1/00.svg"), folder.bytes("6/00.svg"));
}

#[test]
fn two_inputs_never_write_one_output() {
    let folder = Folder::with(&[("a.gdl", &graph("", "first")), ("a.vcg", &graph("", "second")), ("x/a.ci", PAIR)]);
    folder.run("a.gdl a.vcg", 1).says("a.vcg: a.svg is already the output of a.gdl");
    assert!(folder.text("a.svg").contains("first"));
    folder.run("a.gdl x --out-dir out", 1).says("already the output of a.gdl");
    folder.run("a.gdl x/../a.vcg", 1).says("already the output of a.gdl");
}

#[test]
fn a_file_named_twice_is_drawn_once() {
    Folder::with(&[("x/a.gdl", PAIR)]).run("x ./x/a.gdl", 0).says("1 written, 1 skipped");
}

#[test]
fn an_input_is_never_overwritten() {
    let folder = Folder::with(&[("a.gdl", PAIR), ("a.vcg", MISSPELT)]);
    for line in ["a.gdl -T gdl", "a.gdl -o ./a.gdl", "a.vcg a.gdl -T gdl", ". --merge -o a.gdl", "tune a.gdl -o a.gdl"]
    {
        folder.run(line, 1).says("would overwrite an input");
        assert_eq!(folder.text("a.gdl"), PAIR);
    }
}

#[test]
fn merge_makes_one_picture_and_needs_every_input() {
    let folder = Folder::with(&[("in/a.ci", &graph("", "a>b")), ("in/b.ci", &graph("", "b>c"))]);
    assert_eq!(folder.run("in --merge -T json -o -", 0).titles("nodes"), "a b c");
    folder.run("in --merge", 0);
    folder.run("in --merge --out-dir out", 0);
    folder.write("in/c.ci", "");
    folder.run("in --merge -o all.svg", 1).says("c.ci");
    assert_eq!(folder.listing(""), "in/a.ci in/b.ci in/c.ci in/merged.svg out/merged.svg");
}

#[test]
fn check_prints_a_line_of_json_for_each_file_and_writes_nothing() {
    let folder = Folder::with(&[("a.gdl", PAIR), ("b.gdl", MISSPELT), ("c.gdl", "")]);
    let run = folder.run("check --json .", 1);
    let lines: Vec<serde_json::Value> = run.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!([&lines[0]["nodes"], &lines[0]["edges"], &lines[0]["subgraphs"]], [2, 1, 0]);
    assert_eq!([&lines[1]["warnings"][0]["line"], &lines[1]["warnings"][0]["column"]], [2, 3]);
    assert!(lines[2]["errors"][0]["message"].as_str().unwrap().contains("empty"));
    folder.run("check b.gdl", 0).says("b.gdl:2:3");
    assert_eq!(folder.run("check --json --strict b.gdl", 1).json()["errors"][0]["line"], 2);
    assert_eq!(folder.listing(""), "a.gdl b.gdl c.gdl");
}

#[test]
fn a_warning_that_files_share_is_shown_once_with_their_number() {
    let folder = Folder::with(&[("in/other.gdl", &graph("nonsense: 1", "a"))]);
    (0..7).for_each(|file| folder.write(&format!("in/{file}.gdl"), MISSPELT));
    for line in ["in", "check in", "in --merge"] {
        let run = folder.run(line, 0);
        run.says("7 files have the warning at in/0.gdl:2:3: also in/1.gdl, in/2.gdl, in/3.gdl and 3 more")
            .says("nonsense");
        assert_eq!(run.err.matches("warning: ").count(), 2, "{}", run.err);
    }
    assert_eq!(folder.run("in --strict", 1).err.matches("error: ").count(), 8);
}

#[test]
fn a_search_passes_over_the_attribute_files_of_macos_and_over_the_other_language() {
    let folder =
        Folder::with(&[("in/a.gdl", PAIR), ("in/._a.gdl", "\0\x05\x16\x07"), ("in/b.gv", "digraph { a -> b }")]);
    folder.run("in --out-dir gdl", 0);
    folder.run("in --from dot --out-dir dot", 0);
    assert_eq!([folder.listing("gdl"), folder.listing("dot")], ["a.svg", "b.svg"]);
}

#[test]
fn folded_subgraphs_get_a_note_that_is_no_warning() {
    let folded = r#"graph: { graph: { title: "s" folding: 1 node: { title: "a" } } graph: { title: "empty" } }"#;
    let folder = Folder::with(&[("a.gdl", folded), ("b.gdl", folded)]);
    folder.run("a.gdl --strict -T svg,json", 0).says("note: a.gdl: the subgraph `s` is folded").says("--unfold");
    assert_eq!(folder.run("a.gdl b.gdl", 0).says("2 files have a note").err.matches("--unfold").count(), 1);
    for line in ["a.gdl --unfold", "a.gdl --show-all", "a.gdl -q"] {
        assert_eq!(folder.run(line, 0).err, "");
    }
}

#[test]
fn a_root_is_found_by_a_label_that_only_one_node_has() {
    let labels = ["main", "f\\nsecond line", "twin", "twin"].iter().enumerate();
    let nodes: String =
        labels.map(|(title, label)| format!(r#"node: {{ title: "{title}" label: "{label}" }}"#)).collect();
    let folder = Folder::with(&[("a.gdl", &crate::sources::source(&nodes, "0>1 2>1"))]);
    assert_eq!(folder.run("a.gdl --root main -T json -o -", 0).titles("nodes"), "0 1");
    assert_eq!(folder.run("a.gdl --leaf f -T json -o -", 0).titles("nodes"), "0 1 2");
    folder.run("a.gdl --root twin", 1).says("several nodes have the label").says("`2` or `3`");
    folder.run("a.gdl --root mian", 1).says("did you mean `main`");
}
