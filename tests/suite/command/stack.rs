use super::Folder;

/// A file as GCC writes it. A function is written "name bytes kind", or just "name" where it is only declared.
fn call_graph(file: &str, functions: &[&str], calls: &[(&str, &str)]) -> String {
    let node = |function: &&str| match function.split(' ').collect::<Vec<_>>()[..] {
        [name, bytes, kind] => {
            format!("node: {{ title: \"{name}\" label: \"{name}\\n{file}:1:5\\n{bytes} bytes ({kind})\" }}\n")
        }
        _ => format!("node: {{ title: \"{function}\" label: \"{function}\\nall.h:1:5\" shape : ellipse }}\n"),
    };
    let edge =
        |(caller, callee): &(&str, &str)| format!("edge: {{ sourcename: \"{caller}\" targetname: \"{callee}\" }}\n");
    format!(
        "graph: {{ title: \"{file}\"\n{}}}\n",
        functions.iter().map(node).chain(calls.iter().map(edge)).collect::<String>()
    )
}

fn program() -> Folder {
    let main =
        call_graph("main.c", &["main 16 static", "wide 100 static", "deep"], &[("main", "wide"), ("main", "deep")]);
    let deep = call_graph("deep.c", &["deep 48 static", "leaf 64 static", "unused 8 static"], &[("deep", "leaf")]);
    Folder::with(&[("build/main.ci", &main), ("build/deep.ci", &deep)])
}

#[test]
fn the_worst_path_crosses_files() {
    let expected = "\
Worst stack path from main: 128 bytes

     frame     total  function
        16        16  main (main.c)
        48        64  deep (deep.c)
        64       128  leaf (deep.c)
";
    let folder = program();
    assert_eq!(folder.run("stack build --root main --strict", 0).out, expected);
    assert_eq!(folder.run("stack build", 0).out, expected);
    folder.run("stack build --root deep", 0).prints("from deep: 112 bytes");
    folder.run("stack build --root mian", 1).says("main");
}

#[test]
fn the_picture_shows_what_the_root_reaches_with_the_path_marked() {
    let folder = program();
    let drawn = folder.run("stack build --root main --frame-files -T json -o -", 0);
    assert_eq!(drawn.says("128 bytes").titles("nodes"), "deep leaf main wide");
    assert_eq!(drawn.json()["subgraphs"].as_array().unwrap().len(), 2);
    let marked = folder.run("stack build --root main -T gdl -o -", 0).out;
    let is_marked = |callee| {
        let call = marked.lines().find(|line| line.contains(&format!("\"main\" targetname: \"{callee}\"")));
        call.unwrap().contains("thickness: 4")
    };
    assert_eq!(["deep", "wide"].map(is_marked), [true, false]);
}

#[test]
fn rivals_are_the_next_deepest_chains_and_nothing_else_is_drawn() {
    let mut functions = ["main 8", "a 500", "b 300", "c 100", "shared 150", "far 290"].map(String::from).to_vec();
    functions.extend((0..70).map(|index| format!("small{index} 4")));
    let functions: Vec<_> = functions.iter().map(|function| format!("{function} static")).collect();
    let functions: Vec<_> = functions.iter().map(String::as_str).collect();
    let mut calls = vec![("main", "a"), ("main", "b"), ("main", "c"), ("a", "shared"), ("b", "shared"), ("c", "far")];
    calls.extend(functions[6..].iter().map(|small| ("main", small.split(' ').next().unwrap())));
    calls.push(("far", "c"));
    let folder = Folder::with(&[("a.ci", &call_graph("a.c", &functions, &calls))]);
    let drawn = |count: u32| folder.run(&format!("stack a.ci --root main --rivals {count} -T json -o -"), 0);
    assert_eq!(drawn(0).titles("nodes"), "a main shared");
    assert_eq!(drawn(1).titles("nodes"), "a b main shared");
    let (layout, label) =
        (drawn(2).json(), |edge: &serde_json::Value| edge["label"]["text"].as_str().map(String::from));
    let edges = layout["edges"].as_array().unwrap();
    assert_eq!(
        (edges.len(), edges.iter().filter_map(label).collect::<Vec<_>>().join(", ")),
        (6, "458 bytes, 398 bytes".into())
    );
    folder.run("stack a.ci -o all.svg", 0).says("--rivals");
}

#[test]
fn long_names_keep_the_columns_of_the_table() {
    let (folders, long) = ("vendor/sdk/components/drivers/peripherals/serial", "h".repeat(60));
    let file = |name: &str, bytes: u32| {
        let path = format!("{folders}/{name}");
        call_graph(&path, &[&format!("{path}:irq {bytes} static")], &[])
    };
    let folder = Folder::with(&[
        ("a.ci", &file("one/port.c", 40)),
        ("b.ci", &file("two/port.c", 30)),
        ("c.ci", &file("two/dma.c", 20)),
        ("d.ci", &call_graph("d.c", &[&format!("{long} 10 static")], &[])),
    ]);
    let table = format!(
        "     bytes  root            doubts
        40  one/port.c:irq  weak or static
        30  two/port.c:irq  weak or static
        20  dma.c:irq       weak or static
        10  {long}
                            none
"
    );
    folder.run("stack . --all-roots", 0).prints(&table);
    folder.run("stack . --root two/port.c:irq", 0).prints("30 bytes");
    folder.run("stack . --root port.c:irq", 1).says("several functions");
}

#[test]
fn each_reason_for_a_lower_bound_is_named() {
    let functions = ["main 16 static", "walk 32 static", "grow 48 dynamic", "puts", "__indirect_call"];
    let calls = [("main", "walk"), ("walk", "walk"), ("main", "grow"), ("main", "puts"), ("grow", "__indirect_call")];
    let folder = Folder::with(&[("a.ci", &call_graph("a.c", &functions, &calls))]);
    let run = folder.run("stack a.ci", 0);
    run.prints("at least 64 bytes").prints("only a lower bound");
    for (reason, function) in
        [("recursion", "walk"), ("dynamic", "grow"), ("indirect", "grow"), ("no definition", "puts")]
    {
        assert!(run.out.lines().any(|line| line.contains(reason) && line.ends_with(function)), "{}", run.out);
    }
    folder.run("stack a.ci --strict", 1).says("lower bound");
}

#[test]
fn a_graph_without_frame_sizes_is_refused() {
    Folder::with(&[]).pipe(super::PAIR, "stack -", 1).says("-fcallgraph-info=su");
}

#[test]
fn several_roots_give_a_table_and_a_limit_names_those_above_it() {
    let folder = program();
    let table = "     bytes  root    doubts\n       128  main    none\n         8  unused  none\n";
    folder.run("stack build --all-roots --limit 0x80", 0).prints(table).prints("from main: 128 bytes");
    let run = folder.run("stack build --root deep --root main --root unused --limit 100", 1);
    run.says("`deep` needs 112 bytes, and the limit is 100").says("`main` needs 128 bytes");
    assert!(!run.err.contains("unused"));
}

#[test]
fn a_deep_recursion_is_shown_once_with_its_number() {
    let graph = call_graph("a.c", &["main 16 static", "walk 32 static"], &[("main", "walk"), ("walk", "walk")]);
    let folder = Folder::with(&[("a.ci", &graph), ("a.toml", "[recursion]\nwalk = 100")]);
    folder.run("stack a.ci --limit 4000", 0).says("may still pass the limit");
    folder.run("stack a.ci --assume a.toml --strict", 0).prints("3168      3216  ... the same, 99 more times\n");
}

#[test]
fn a_file_that_is_no_object_is_passed_over_with_a_warning() {
    let folder = program();
    folder.write("build/main.o", "text");
    folder.run("stack build", 0).says("main.o: the object file is not used").prints("128 bytes");
}
