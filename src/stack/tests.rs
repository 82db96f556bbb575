use std::collections::HashSet;

use super::*;
use crate::model::Graph;

/// Functions as `title bytes kind`, or a title alone for a declaration; calls as `a>b`.
fn entries(file: &str, functions: &[&str], calls: &str) -> String {
    let mut text = format!("title: \"{file}\"");
    for function in functions {
        text += &match function.split(' ').collect::<Vec<_>>()[..] {
            [title, bytes, kind] => {
                format!(r#"node: {{ title: "{title}" label: "f\n{file}:1:1\n{bytes} bytes ({kind})" }}"#)
            }
            _ => format!(r#"node: {{ title: "{function}" label: "f\na.h:1:1" shape : ellipse }}"#),
        };
    }
    for (caller, callee) in calls.split_whitespace().filter_map(|call| call.split_once('>')) {
        text += &format!(r#"edge: {{ sourcename: "{caller}" targetname: "{callee}" }}"#);
    }
    text
}

fn unit_of(text: &str) -> Unit {
    Unit { graph: Graph::parse(text).unwrap(), object: ObjectFile::default() }
}

fn unit(file: &str, functions: &[&str], calls: &str) -> Unit {
    unit_of(&format!("graph: {{ {} }}", entries(file, functions, calls)))
}

fn program(units: &[Unit], assumptions: &str) -> Program {
    let mut program = link(units).unwrap();
    assert_eq!(program.assume(&[assumptions]), [[]]);
    program.finish()
}

/// The bytes, the names on the path, and the doubts as `kind:name`. An empty root is any.
fn worst(program: &Program, root: &str) -> (u64, String, String) {
    let root = if root.is_empty() { program.any_root() } else { program.root(root).unwrap() };
    let path = program.worst_paths(&[root]).unwrap().remove(0);
    let doubt = |(doubt, subject): &(Doubt, Subject)| match subject {
        Subject::Function(routine) => format!("{}:{}", doubt.kind(), routine.name),
        Subject::Graph(title) => format!("{}:{title}", doubt.kind()),
    };
    let names: Vec<_> = path.steps.iter().map(|step| step.routine.name.as_str()).collect();
    (path.bytes, names.join(" "), path.doubts.iter().map(doubt).collect::<Vec<_>>().join(" "))
}

#[track_caller]
fn holds(program: &Program, root: &str, bytes: u64, path: &str, doubts: &str) {
    assert_eq!(worst(program, root), (bytes, path.into(), doubts.into()));
}

fn single(functions: &[&str], calls: &str, assumptions: &str) -> Program {
    program(&[unit("a.c", functions, calls)], assumptions)
}

#[test]
fn the_heaviest_path_beats_the_longest_and_the_greedy_one() {
    let functions =
        ["main 16 static", "fat 100 static", "thin 8 static", "deep 200 dynamic,bounded", "a 1 static", "b 1 static"];
    holds(&single(&functions, "main>fat fat>a a>b main>thin thin>deep", ""), "main", 224, "main thin deep", "");
}

#[test]
fn doubts_cover_all_that_the_root_reaches_and_no_more() {
    let functions =
        ["main 8 static", "big 900 static", "r 8 static", "v 8 dynamic", "puts", "other 8 dynamic", INDIRECT_CALL];
    let program = single(&functions, "main>big main>r r>r main>v v>puts v>__indirect_call other>other", "");
    holds(&program, "main", 908, "main big", "recursion:r dynamic_frame:v indirect_call:v missing_definition:puts");
}

#[test]
fn the_worst_way_through_a_cycle_is_found() {
    let program = single(&["a 10 static", "b 20 static", "c 4000 static", "d 5000 static"], "a>b a>c c>b b>c b>d", "");
    holds(&program, "a", 9030, "a c b d", "recursion:b");
}

#[test]
fn a_rival_goes_through_a_cycle_as_the_worst_path_does() {
    let functions = ["a 10 static", "b 20 static", "c 4000 static", "d 5000 static", "e 4999 static"];
    let program = single(&functions, "a>b a>c c>b b>c b>d b>e", "");
    let rivals = program.rivals(&program.worst_paths(&[program.root("a").unwrap()]).unwrap(), 9).unwrap();
    assert!(rivals.iter().map(|rival| rival.bytes).eq([9029, 5030]));
}

#[test]
fn a_tangle_too_large_to_search_gives_a_path_without_repeats() {
    let functions: Vec<_> = (0..40).map(|index| format!("f{index} 8 static")).collect();
    let calls: String = (0..1600).map(|pair| format!("f{}>f{} ", pair / 40, pair % 40)).collect();
    let (bytes, path, _) = worst(&single(&functions.iter().map(String::as_str).collect::<Vec<_>>(), &calls, ""), "");
    assert_eq!((path.split(' ').collect::<HashSet<_>>().len(), bytes), (40, 320));
}

#[test]
fn roots_are_what_nothing_calls_and_cycles_that_nothing_enters() {
    let functions = ["leaf 8 static", "main 16 static", "irq 64 static", "ping 1 static", "pong 1 static"];
    let program = single(&functions, "main>leaf irq>leaf ping>pong pong>ping", "");
    let paths = program.worst_paths(&program.all_roots()).unwrap();
    assert!(paths.iter().map(|path| path.title.as_str()).eq(["main", "irq", "ping"]));
    assert_eq!(worst(&program, "").1, "irq leaf");
}

#[test]
fn a_cut_off_file_gives_a_lower_bound() {
    for end in ["", "edge: { sourcename: \"a"] {
        let cut = unit_of(&format!("graph: {{ title: \"m.c\" node: {{ title: b }} {end}"));
        holds(&program(&[unit("a.c", &["main 8 static"], ""), cut], ""), "main", 8, "main", "cut_off:m.c");
    }
}

#[test]
fn without_an_object_file_the_larger_reading_is_taken_and_named() {
    let hal = || unit("hal.c", &["hal.c:on_byte 8 static", "irq 32 static"], "irq>hal.c:on_byte");
    holds(&program(&[hal()], ""), "irq", 40, "irq on_byte", "");
    let overridden = program(&[hal(), unit("app.c", &["on_byte 4000 static"], "")], "");
    holds(&overridden, "irq", 4032, "irq on_byte", "weak_or_static:on_byte");
    holds(&overridden, "on_byte", 4000, "on_byte", "");

    let functions = ["main 8 static", "small 10 static", "real 500 static"];
    holds(&single(&functions, "main>nick", ""), "main", 508, "main nick real", "alias:nick");
    holds(&single(&functions, "main>nick", "calls.nick = ['small']"), "main", 18, "main nick small", "");
    assert_eq!(single(&functions, "main>nick", "").all_roots().len(), 3);
}

#[test]
fn two_programs_in_one_folder_are_a_doubt_and_a_file_given_twice_is_none() {
    let main = |bytes| unit("a.c", &[&format!("main {bytes} static")], "");
    holds(&program(&[main(8), main(80)], ""), "main", 80, "main", "several_definitions:main several_definitions:main");
    holds(&program(&[main(8), main(8)], ""), "main", 8, "main", "");
}

#[test]
fn a_bounded_recursion_is_exact() {
    let functions = ["main 1 static", "sum 10 static", "term 100 static", "leaf 1000 static"];
    let bounded = |calls, bounds: &str| single(&functions, calls, &format!("[recursion]\n{bounds}"));
    holds(&bounded("main>sum sum>sum sum>leaf", "sum = 3"), "main", 1031, "main sum sum sum leaf", "");
    let mutual = "main>sum sum>term term>sum term>leaf";
    holds(&bounded(mutual, "sum = 2"), "main", 1221, "main sum term sum term leaf", "");
    holds(&bounded(mutual, "sum = 5\nterm = 1"), "main", 1111, "main sum term leaf", "");
    // The bound does not cover the second cycle.
    assert_eq!(worst(&bounded("main>sum sum>term term>sum term>term", "sum = 2"), "main").2, "recursion:term");
    let (bytes, _, doubts) = worst(&bounded(mutual, "sum = 900\nterm = 900"), "main");
    assert_eq!((bytes, doubts.as_str()), (1001 + 900 * 110, "pooled_recursion:sum pooled_recursion:term"));
}

#[test]
fn assumed_frames_cover_libraries_dynamic_frames_and_clones() {
    let functions = ["main 8 static", "a.c:grow.constprop.0 16 dynamic", "puts", INDIRECT_CALL];
    let calls = "main>a.c:grow.constprop.0 a.c:grow.constprop.0>puts main>__indirect_call";
    let assumptions = "[frames]\nputs = 0x60\ngrow = 200\nexit = 1_000\n[calls]\nmain = []\nputs = ['exit']";
    holds(&single(&functions, calls, assumptions), "main", 1304, "main grow puts exit", "");
}

#[test]
fn a_library_serves_what_the_program_does_not_define() {
    let functions = ["main 8 static", "strlen 16 static", "puts", "other", "__gnu_thumb1_case_uqi", INDIRECT_CALL];
    let library = "[library]\nputs = 96\nstrlen = 900\nqsort = 100\nexit = 700\n'*' = 50";
    holds(&single(&functions, "main>strlen main>puts", library), "main", 104, "main puts", "");
    holds(&single(&functions, "main>strlen main>other", library), "main", 58, "main other", "");
    holds(&single(&functions, "main>__gnu_thumb1_case_uqi", library), "main", 12, "main __gnu_thumb1_case_uqi", "");
    holds(&single(&functions, "main>other", "library.puts = 1"), "main", 8, "main", "missing_definition:other");

    let with_own = |calls, own| {
        let mut program = link(&[unit("a.c", &functions, calls)]).unwrap();
        assert_eq!(program.assume(&[own, library]), [[], []]);
        program.finish()
    };
    holds(&with_own("main>puts", "frames.puts = 20"), "main", 28, "main puts", "");
    holds(&with_own("main>__indirect_call", "calls.main = ['exit']"), "main", 708, "main exit", "");
}

#[test]
fn a_frame_of_gccs_may_be_raised() {
    holds(
        &single(&["main 8 static", "leaf 16 static"], "main>leaf", "frames.leaf = 144"),
        "main",
        152,
        "main leaf",
        "",
    );
}

#[test]
fn each_bad_assumption_is_an_error_at_its_place() {
    let mut program = link(&[unit("a.c", &["main 8 static", "grow 16 dynamic", "puts"], "main>puts")]).unwrap();
    let text =
        "[frames]\nputz = 1\nmain = 1\ngrow = 2\nputs = -1\n[calls]\nmain = 'x'\n[recursion]\nmain = 0\n[frame]\n";
    let lines = program.assume(&[text]).remove(0).into_iter().map(|error| error.place.unwrap().line);
    assert_eq!(lines.collect::<Vec<_>>(), [2, 3, 4, 5, 7, 9, 10]);
    assert_eq!(program.assume(&["\n[frames"])[0][0].place.as_ref().unwrap().line, 2);
}

#[test]
fn gnatstacks_labels_are_read() {
    let text = r#"graph: {
        node: { title: "main" label: "Main\nmain.adb:3:1,Main\nmain.ads:1:1\nLocal: 48 bytes\nAccumulated: 176 bytes" }
        node: { title: "step" label: "Step\nmain.adb:9:4\nLocal: \nAccumulated: " }
        node: { title: "memcpy" label: "Local: 128 bytes (with -u 128)\nAccumulated: 128 bytes" shape : ellipse }
        edge: { sourcename: "main" targetname: "step" } edge: { sourcename: "step" targetname: "memcpy" } }"#;
    let program = program(&[unit_of(text)], "");
    holds(&program, "Main", 176, "main step memcpy", "estimate:memcpy");
    assert_eq!(program.routines.as_slice()[0].file.as_deref(), Some("main.adb"));
}

#[test]
fn a_dispatching_call_reaches_the_operation_and_all_that_override_it() {
    let classes = r#"
        class { classname: "shape" virtuals: "1:abstract_area\n 2:name" }
        class { classname: "disc" parent: "shape" virtuals: "1:disc_area,1:shape" }
        class { classname: "ring" parent: "disc" virtuals: "1:ring_area,1:disc" }
        class { classname: "box" parent: "shape" virtuals: "1:box_area,1:shape" }"#;
    let functions =
        ["go 1 static", "name 5 static", "disc_area 10 static", "ring_area 20 static", "box_area 40 static"];
    let calling = |method: &str, pointer_line: u32| {
        let calls = format!(
            r#"edge: {{ sourcename: "go" targetname: "{method}" label: "s.adb:8:4" }}
               edge: {{ sourcename: "go" targetname: "__indirect_call" label: "src/s.adb:{pointer_line}:4" }}"#
        );
        program(&[unit_of(&format!("graph: {{ {} {classes} {calls} }}", entries("s.adb", &functions, "")))], "")
    };
    holds(&calling("1:shape,shape", 8), "go", 41, "go box_area", "");
    holds(&calling("1:disc,disc", 8), "go", 21, "go ring_area", "");
    holds(&calling("2:ring,ring", 8), "go", 6, "go name", "");
    holds(&calling("2:ring,ring", 9), "go", 6, "go name", "indirect_call:go");
    holds(&calling("1:unknown,unknown", 8), "go", 1, "go", "indirect_call:go");
}
