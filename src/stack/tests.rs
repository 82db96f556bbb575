use std::process::Command;

use super::*;

/// Functions as `name bytes kind`, or a name alone for a declaration; calls as `a>b`.
fn call_graph(functions: &[&str], calls: &str) -> Graph {
    let mut text = String::from("graph: {");
    for function in functions {
        text += &match function.split(' ').collect::<Vec<_>>()[..] {
            [name, bytes, kind] => {
                format!(r#"node: {{ title: "{name}" label: "{name}\na.c:1:1\n{bytes} bytes ({kind})" }}"#)
            }
            _ => format!(r#"node: {{ title: "{function}" label: "{function}\na.h:1:1" shape : ellipse }}"#),
        };
    }
    for (caller, callee) in calls.split_whitespace().filter_map(|call| call.split_once('>')) {
        text += &format!(r#"edge: {{ sourcename: "{caller}" targetname: "{callee}" }}"#);
    }
    Graph::parse(&(text + "}")).unwrap()
}

fn titles(path: &WorstPath) -> Vec<&str> {
    path.frames.iter().map(|frame| frame.title.as_str()).collect()
}

fn doubts_of(path: &WorstPath) -> Vec<(Doubt, String)> {
    path.doubts.iter().map(|(doubt, titles)| (*doubt, titles.join(" "))).collect()
}

#[test]
fn the_heaviest_path_beats_the_longest_and_the_greedy_one() {
    let functions =
        ["main 16 static", "fat 100 static", "thin 8 static", "deep 200 dynamic,bounded", "a 1 static", "b 1 static"];
    let path = worst_path(&call_graph(&functions, "main>fat fat>a a>b main>thin thin>deep"), Some("main")).unwrap();
    assert_eq!(titles(&path), ["main", "thin", "deep"]);
    assert_eq!(path.frames.iter().map(|frame| frame.total).collect::<Vec<_>>(), [16, 24, 224]);
    assert_eq!((path.bytes, path.doubts.len()), (224, 0));
}

#[test]
fn doubts_cover_all_that_the_root_reaches_and_no_more() {
    let functions =
        ["main 8 static", "big 900 static", "r 8 static", "v 8 dynamic", "puts", "other 8 dynamic", INDIRECT_CALL];
    let graph = call_graph(&functions, "main>big main>r r>r main>v v>puts v>__indirect_call other>other");
    let path = worst_path(&graph, Some("main")).unwrap();
    assert_eq!(path.bytes, 908);
    let wanted = [
        (Doubt::Recursion, "r"),
        (Doubt::DynamicFrame, "v"),
        (Doubt::IndirectCall, "v"),
        (Doubt::MissingDefinition, "puts"),
    ];
    assert_eq!(doubts_of(&path), wanted.map(|(doubt, titles)| (doubt, titles.to_owned())));
}

#[test]
fn a_cycle_counts_once() {
    let graph = call_graph(&["a 10 static", "b 20 static", "c 40 static"], "a>b b>a b>c");
    assert_eq!(titles(&worst_path(&graph, Some("a")).unwrap()), ["a", "b", "c"]);
}

#[test]
fn without_a_root_the_worst_entry_point_is_taken() {
    let graph = call_graph(&["leaf 8 static", "main 16 static", "interrupt 64 static"], "main>leaf interrupt>leaf");
    assert_eq!(titles(&worst_path(&graph, None).unwrap()), ["interrupt", "leaf"]);
}

#[test]
fn a_graph_without_sizes_is_refused() {
    assert!(worst_path(&call_graph(&["a", "b"], "a>b"), None).unwrap_err().hint.unwrap().contains("=su"));
}

#[test]
fn only_the_path_is_highlighted() {
    let mut graph = call_graph(&["a 8 static", "b 8 static", "c 32 static"], "a>b a>c a>c");
    worst_path(&graph, None).unwrap().highlight(&mut graph);
    assert!(graph.nodes.iter().map(|node| node.look.border_color == PATH_LINE).eq([true, false, true]));
    assert!(graph.edges.iter().map(|edge| edge.look.color == PATH_LINE).eq([false, true, true]));
}

const MAIN: &str = "
void log_line(void); void small(void);
static void handle(void) { volatile char packet[1000]; packet[0] = 0; log_line(); }
static void wide(void) { volatile char table[3000]; table[0] = 0; small(); }
int main(void) { wide(); handle(); return 0; }
";
const LOG: &str = "
void small(void) {}
static void format(void) { volatile char digits[500]; digits[0] = 0; small(); }
void log_line(void) { volatile char line[2000]; line[0] = 0; format(); }
int walk(int (*next)(int), int n) { volatile char copy[n]; copy[0] = 0; return n ? walk(next, next(n)) : 0; }
";

#[test]
fn agrees_with_the_frame_sizes_that_gcc_reports() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("main.c"), MAIN).unwrap();
    std::fs::write(folder.path().join("log.c"), LOG).unwrap();
    let flags = ["-O0", "-fno-stack-protector", "-fstack-usage", "-fcallgraph-info=su", "-c", "main.c", "log.c"];
    if !Command::new("gcc").args(flags).current_dir(&folder).output().is_ok_and(|output| output.status.success()) {
        return eprintln!("skipped: there is no gcc with -fcallgraph-info");
    }
    let read = |name: &str| std::fs::read_to_string(folder.path().join(name)).unwrap();
    let graph = Graph::merge(["main.ci", "log.ci"].map(|name| Graph::parse(&read(name)).unwrap()));
    let usage = read("main.su") + &read("log.su");
    let size = |name: &str| {
        let line = usage.lines().find(|line| line.contains(&format!(":{name}\t"))).unwrap();
        line.split('\t').nth(1).unwrap().parse::<u64>().unwrap()
    };

    let path = worst_path(&graph, Some("main")).unwrap();
    assert_eq!(titles(&path), ["main", "main.c:handle", "log_line", "log.c:format", "small"]);
    assert_eq!(path.bytes, ["main", "handle", "log_line", "format", "small"].map(size).iter().sum::<u64>());
    assert!(path.bytes > 3500 && path.doubts.is_empty());
    assert_eq!(path.frames[2].file.as_deref(), Some("log.c"));

    let doubts: Vec<_> = worst_path(&graph, Some("walk")).unwrap().doubts.iter().map(|(doubt, _)| *doubt).collect();
    assert_eq!(doubts, [Doubt::Recursion, Doubt::DynamicFrame, Doubt::IndirectCall]);
}

#[test]
fn the_worst_way_through_a_cycle_is_found() {
    let graph = call_graph(&["a 10 static", "b 20 static", "c 4000 static", "d 5000 static"], "a>b a>c c>b b>c b>d");
    let path = worst_path(&graph, Some("a")).unwrap();
    assert_eq!((titles(&path), path.bytes), (vec!["a", "c", "b", "d"], 9030));
}

#[test]
fn a_tangle_too_large_to_search_gives_a_path_without_repeats() {
    let functions: Vec<_> = (0..40).map(|index| format!("f{index} 8 static")).collect();
    let calls: String = (0..1600).map(|pair| format!("f{}>f{} ", pair / 40, pair % 40)).collect();
    let graph = call_graph(&functions.iter().map(String::as_str).collect::<Vec<_>>(), &calls);
    let path = worst_path(&graph, None).unwrap();
    assert_eq!((titles(&path).into_iter().collect::<HashSet<_>>().len(), path.bytes), (40, 320));
}

#[test]
fn a_cut_off_file_gives_a_lower_bound() {
    for end in ["", "edge: { sourcename: \"a"] {
        let cut = Graph::parse(&format!("graph: {{ title: \"m.c\" node: {{ title: b }} {end}")).unwrap();
        let graph = Graph::merge([call_graph(&["main 8 static"], ""), cut]);
        assert_eq!(doubts_of(&worst_path(&graph, Some("main")).unwrap()), [(Doubt::CutOff, "m.c".to_owned())]);
    }
}
