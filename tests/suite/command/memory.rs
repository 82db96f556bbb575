//! Whatever the limit on memory admits fits in it, and the rest is refused with a message.

use super::{Folder, GDLKIT, PAIR, Run, is_installed};

const LIMIT_MIB: u64 = 24;

type InputOfSize = fn(usize) -> String;

fn each(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect()
}

fn nodes(count: usize) -> String {
    each(count, |index| format!("n{index} "))
}

fn chain(count: usize) -> String {
    each(count, |index| format!("n{index} -> ")) + &format!("n{count} ")
}

fn dot(body: String) -> String {
    format!("digraph {{ {body} }}")
}

fn gdl(head: String, nodes: usize) -> String {
    format!("graph: {{ {head} {} }}", each(nodes, |index| format!("node: {{ title: \"{index}\" }}")))
}

fn records(fields: usize, count: usize) -> String {
    dot(format!("node [shape=record label=\"{}x\"] {}", "x|".repeat(fields), nodes(count)))
}

fn long_edges(count: usize) -> String {
    dot(chain(count) + &each(count, |index| format!("n{index} -> n{count} [label=x] ")))
}

/// The peak in bytes, or `None` if the input is refused.
fn peak(folder: &Folder, input: &str) -> Option<u64> {
    folder.write("input", input);
    let mut command = folder.command("time");
    command.env("GDLKIT_MEMORY", format!("{LIMIT_MIB}M"));
    command.args([
        "-q",
        "-f",
        "%M",
        "-o",
        "peak",
        GDLKIT,
        "input",
        "-j",
        "1",
        "--effort",
        "fast",
        "-o",
        "/dev/null",
        "-T",
        "svg",
    ]);
    let output = command.output().unwrap();
    let complaint = String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.success() || output.status.code() == Some(1) && complaint.contains("memory limit"),
        "{complaint}"
    );
    output.status.success().then(|| 1024 * folder.text("peak").trim().parse::<u64>().unwrap())
}

/// Shrinks each kind of input from a size that is refused to the first that is drawn.
fn holds(kinds: &[(&str, usize, InputOfSize)]) {
    if !is_installed("time") {
        return;
    }
    let folder = Folder::with(&[]);
    let program = peak(&folder, PAIR).unwrap();
    for &(kind, start, input) in kinds {
        let mut sizes = std::iter::successors(Some(start), |size| Some(size * 4 / 5).filter(|&size| size > 0));
        let (size, peak) = sizes.find_map(|size| Some((size, peak(&folder, &input(size))?))).unwrap();
        let taken = peak.saturating_sub(program) >> 20;
        println!("{kind}: {size} take {taken} of {LIMIT_MIB} MiB");
        assert!(size < start && taken < LIMIT_MIB, "{kind}: {size} take {taken} MiB");
    }
}

#[test]
fn the_largest_structures_that_are_drawn_fit_the_limit() {
    holds(&[
        ("lone nodes", 12_000, |count| dot(nodes(count))),
        ("a chain", 9_000, |count| dot(chain(count))),
        ("pairs", 5_000, |count| dot(each(count, |index| format!("a{index} -> b{index} ")))),
        ("all to all", 130, |count| dot(format!("{{ {} }} -> {{ {} }}", nodes(count), nodes(count).replace('n', "m")))),
        ("long labelled edges", 250, long_edges),
        ("components of long edges", 20, |count| each(count, |_| long_edges(50))),
        ("curves under forces", 2_000, |count| {
            let edge = |index: usize| format!("n{} -> n{} ", index / 3, index * 7919 % (count + 1));
            dot(format!("layout=fdp splines=true {}", each(3 * count, edge)))
        }),
        ("clusters", 5_000, |count| dot(each(count, |index| format!("subgraph cluster{index} {{ n{index} }}")))),
        ("boxes", 5_000, |count| {
            gdl(each(count, |id| format!("graph: {{ status: boxed node: {{ title: b{id} }} }}")), 0)
        }),
    ]);
}

#[test]
fn the_largest_texts_that_are_drawn_fit_the_limit() {
    holds(&[
        ("copied records", 200, |count| records(200, count)),
        ("one record", 100_000, |count| records(count, 1)),
        ("names in fields", 5_000, |count| {
            dot(format!("{} [shape=record label=\"{}\"]", "n".repeat(9000), r"\N|".repeat(count)))
        }),
        ("names in tooltips", 2_000, |count| {
            dot(format!("edge [tooltip=\"\\T\"] {} -> {{ {} }}", "n".repeat(50_000), nodes(count)))
        }),
        ("ports", 2_000, |count| dot(format!("a:{}:n -> {{ {} }}", "p".repeat(50_000), nodes(count)))),
        ("lines", 150_000, |count| gdl(format!("node.label: \"{}\"", r"x\n".repeat(count)), 1)),
        ("copied styles", 200, |count| gdl(format!("node.label: \"{}\"", r"\fbx\fny".repeat(500)), count)),
        ("attributes", 200_000, |count| dot(format!("a [{}]", "width=1 ".repeat(count)))),
        ("one list of nodes", 200_000, |count| dot("a,".repeat(count) + "a")),
    ]);
}

fn within(limit: &str, folder: &Folder, line: &str, status: i32) -> Run {
    Run::of(folder.gdlkit(line).env("GDLKIT_MEMORY", limit), "", status)
}

#[test]
fn a_refusal_names_the_file_and_the_limit_and_the_batch_goes_on() {
    let folder = Folder::with(&[("a.dot", &records(500, 1000)), ("b.dot", &long_edges(600)), ("c.gdl", PAIR)]);
    let run = within("32M", &folder, "a.dot b.dot c.gdl", 1);
    run.says("a.dot: the labels").says("b.dot: edges and frames").says("32 MiB").says("GDLKIT_MEMORY");
    assert_eq!(folder.listing(""), "a.dot b.dot c.gdl c.svg");
    within("lots", &folder, "c.gdl", 2).says("512M");
}

#[test]
fn merged_files_count_together_and_a_part_of_a_large_graph_is_drawn() {
    let folder = Folder::with(&[("large.dot", &dot(chain(4000)))]);
    within("12M", &folder, "large.dot", 1).says("drawing the graph");
    within("12M", &folder, "large.dot --root n0 --depth 3", 0);
    within("12M", &folder, &format!("{}--merge --root n0 --depth 3", "large.dot ".repeat(6)), 1).says("files together");
}

#[test]
fn a_pdf_that_outgrows_its_share_is_refused() {
    let rings = dot(format!("node [shape=polygon sides=100 peripheries=40] {}", nodes(30)));
    let folder = Folder::with(&[("a.dot", &rings)]);
    within("2M", &folder, "a.dot -T pdf", 1).says("the PDF would take");
    assert_eq!(folder.listing(""), "a.dot");
}
