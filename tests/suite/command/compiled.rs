//! `gdlkit stack` on programs that GCC compiles here. The right figures come from `-fstack-usage`, and from a run.

use serde_json::Value;

use super::Folder;

fn function(head: &str, size: u32, body: &str) -> String {
    format!("__attribute__((noinline)) {head} {{ volatile char t[{size}]; t[0] = 0; {body} t[1] = t[0]; }}\n")
}

struct Program(Folder);

impl Program {
    /// Each source is compiled in its own folder below `p`. `None` if there is no compiler for one.
    fn compile(sources: &[(&str, String)], flags: &str) -> Option<Self> {
        let folder = Folder::with(&[]);
        for (name, text) in sources {
            folder.write(&format!("p/{name}"), text);
            let path = folder.path(&format!("p/{name}"));
            let mut gcc = folder.command("gcc");
            gcc.args(["-c", "-fno-stack-protector", "-fcallgraph-info=su", "-fstack-usage"]).args(flags.split(' '));
            let compiled = gcc.arg(path.file_name().unwrap()).current_dir(path.parent().unwrap()).output();
            let complaint = compiled.as_ref().map(|output| String::from_utf8_lossy(&output.stderr)).unwrap_or_default();
            if compiled.is_err() || complaint.contains("cannot execute") || complaint.contains("unrecognized") {
                assert!(std::env::var_os("CI").is_none(), "{complaint}");
                eprintln!("skipped: needs GCC 10 or later for {name}");
                return None;
            }
            assert!(compiled.as_ref().unwrap().status.success(), "{complaint}");
        }
        Some(Self(folder))
    }

    /// The sum of the frames at places such as "a/util helper".
    fn frames(&self, places: &[&str]) -> u64 {
        let frame = |place: &&str| {
            let (file, name) = place.split_once(' ').unwrap();
            let usage = self.0.text(&format!("p/{file}.su"));
            let is_named =
                |line: &&str| line.split(['(', '\t']).next().unwrap().rsplit([':', ' ']).next() == Some(name);
            usage.lines().find(is_named).unwrap().split('\t').nth(1).unwrap().parse::<u64>().unwrap()
        };
        places.iter().map(frame).sum()
    }

    fn report(&self, flags: &str, status: i32) -> Vec<Value> {
        self.0.run(&format!("stack p --json {flags}"), status).json()["roots"].as_array().unwrap().clone()
    }

    fn roots(&self, flags: &str) -> String {
        let mut roots: Vec<_> =
            self.report(flags, 0).iter().map(|row| row["name"].as_str().unwrap().to_owned()).collect();
        roots.sort();
        roots.join(" ")
    }

    /// Exact with the object files. Without them it is right, or in doubt and no smaller.
    #[track_caller]
    fn holds(&self, root: &str, places: &[&str]) {
        let truth = self.frames(places);
        let with = &self.report(&format!("--root {root} --strict"), 0)[0];
        assert!(with["bytes"] == truth && with["exact"] == true, "{truth} {with}");
        self.0.shell("for o in $(find p -name '*.o'); do mv $o $o.away; done", 0);
        let without = &self.report(&format!("--root {root}"), 0)[0];
        let is_larger = without["exact"] == false && without["bytes"].as_u64().unwrap() > truth;
        assert!(without["bytes"] == truth || is_larger, "{truth} {without}");
        self.0.shell("for o in $(find p -name '*.away'); do mv $o ${o%.away}; done", 0);
    }
}

const WEAK: &str = "__attribute__((weak))";

#[test]
fn a_strong_function_overrides_a_weak_one_whether_larger_or_smaller() {
    for (weak, strong) in [(8, 4000), (4000, 200)] {
        let hal =
            function(&format!("{WEAK} void on_byte(void)"), weak, "") + &function("void irq(void)", 16, "on_byte();");
        let sources = [("hal.c", hal), ("app.c", function("void on_byte(void)", strong, ""))];
        let Some(program) = Program::compile(&sources, "-O1") else { return };
        program.holds("irq", &["hal irq", "app on_byte"]);
        assert_eq!(program.roots("--all-roots"), "irq");
    }
}

#[test]
fn a_weak_default_is_a_definition_and_a_static_overrides_nothing() {
    let sources = [
        ("hal.c", function(&format!("{WEAK} void idle(void)"), 500, "")),
        ("app.c", "void idle(void);".to_owned() + &function("void task(void)", 16, "idle();")),
        ("own.c", function("static void idle(void)", 900, "") + &function("void other(void)", 16, "idle();")),
    ];
    let Some(program) = Program::compile(&sources, "-O1") else { return };
    program.holds("task", &["app task", "hal idle"]);
    program.holds("other", &["own other", "own idle"]);
}

#[test]
fn statics_of_files_with_one_name_stay_apart() {
    let util = |name, size| {
        function("static void helper(void)", size, "") + &function(&format!("void {name}(void)"), 16, "helper();")
    };
    let sources = [("small/util.c", util("small", 200)), ("big/util.c", util("big", 900))];
    let Some(program) = Program::compile(&sources, "-O1") else { return };
    program.holds("small", &["small/util small", "small/util helper"]);
    program.0.run("stack p --root helper", 1).says("`big/util.c:helper` or `small/util.c:helper`");
    let merged = program.0.run("p --merge --frame-files -T json -o -", 0);
    assert_eq!(merged.titles("nodes"), "big big/util.c:helper small small/util.c:helper");
    assert_eq!(merged.titles("subgraphs"), "big/util.c small/util.c");
    let graphs =
        ["big", "small", "big"].map(|name| gdlkit::Graph::parse(&program.0.text(&format!("p/{name}/util.ci"))));
    assert_eq!(gdlkit::Graph::merge(graphs.map(Result::unwrap)).node_titles().len(), 4);
}

#[test]
fn aliases_assembler_names_and_folded_functions_are_followed() {
    let twin = |name| {
        format!(
            "__attribute__((noinline)) static int {name}(int x) {{ int t[99]; for (int i = 0; i < 99; i++) t[i] = x * i; return t[g]; }}"
        )
    };
    let first = "void nick(void) __asm__(\"real\"); int g;".to_owned()
        + &function("void by_asm(void)", 16, "nick();")
        + &twin("one")
        + &twin("two")
        + &function("void by_one(void)", 16, "g = one(g);")
        + &function("void by_two(void)", 32, "g = two(g);");
    let second = function("void real(void)", 700, "")
        + "void other(void) __attribute__((alias(\"real\"))); void handler(void) __attribute__((weak, alias(\"real\")));"
        + &function("void by_alias(void)", 16, "other();")
        + &function("void by_weak(void)", 16, "handler();");
    let sources = [("a.c", first), ("b.c", second), ("c.c", function("void handler(void)", 2000, ""))];
    let Some(program) = Program::compile(&sources, "-O2") else { return };
    program.holds("by_asm", &["a by_asm", "b real"]);
    program.holds("by_alias", &["b by_alias", "b real"]);
    program.holds("other", &["b real"]);
    program.holds("by_weak", &["b by_weak", "c handler"]);
    let kept = if program.0.text("p/a.su").contains(":one\t") { "a one" } else { "a two" };
    program.holds("by_one", &["a by_one", kept]);
    program.holds("by_two", &["a by_two", kept]);
}

#[test]
fn constructors_and_inline_functions_count_and_names_are_readable() {
    let header =
        "namespace net { struct Buffer { Buffer(int); }; }\n".to_owned() + &function("inline void tick()", 400, "");
    let sources = [
        ("a.cpp", header.clone() + &function("void serve(int n)", 16, "net::Buffer b(n); tick();")),
        ("b.cpp", header + &function("net::Buffer::Buffer(int)", 3000, "tick();")),
    ];
    let Some(program) = Program::compile(&sources, "-O1") else { return };
    program.holds("serve", &["a serve", "b Buffer", "b tick"]);
    program.holds("net::Buffer::Buffer", &["b Buffer", "b tick"]);
    assert_eq!(program.roots("--all-roots"), "serve(int)");
    assert!(
        !program.0.run("stack p --root serve(int)", 0).prints("net::Buffer::Buffer(int) (b.cpp)").out.contains("_ZN")
    );
}

#[test]
fn names_are_readable_after_link_time_optimisation() {
    let sources = [
        (
            "a.c",
            "void far(void);".to_owned()
                + &function("static void helper(void)", 200, "")
                + "int main(void) { helper(); far(); }",
        ),
        ("b.c", function("static void helper(void)", 900, "") + &function("void far(void)", 16, "helper();")),
    ];
    let Some(program) = Program::compile(&sources, "-O2 -flto") else { return };
    program.0.shell("gcc -O2 -flto -fno-stack-protector -fcallgraph-info=su p/a.o p/b.o -o p/linked", 0);
    let run = program.0.run("stack p --root far --strict", 0);
    assert!(!run.prints("b.c:helper\n").out.contains("lto") && !run.out.contains("ltrans"), "{}", run.out);
}

#[test]
fn every_root_is_reported_assumptions_close_the_gaps_and_a_limit_fails_the_run() {
    let source = "int puts(const char *); extern void (*handler)(void);".to_owned()
        + &function("void on_command(void)", 2000, "")
        + &function("void timer_irq(void)", 300, "")
        + &function("void loop(void)", 16, "puts(\"x\"); handler();");
    let Some(program) = Program::compile(&[("m.c", source)], "-O1") else { return };
    assert_eq!(program.roots("--root loop --root timer_irq"), "loop timer_irq");
    assert_eq!(program.roots("--all-roots"), "loop on_command timer_irq");

    program.0.write("stack.toml", "[frames]\nputs = 96\n[calls]\nloop = [\"on_command\"]\n");
    let (truth, flags) = (program.frames(&["m loop", "m on_command"]), "--root loop --assume stack.toml");
    let row = &program.report(&format!("{flags} --strict --limit {truth}"), 0)[0];
    assert!(row["bytes"] == truth && row["path"][1]["name"] == "on_command", "{row}");
    program.report(&format!("{flags} --limit {}", truth - 1), 1);
    program.0.write("stack.toml", "[calls]\nloop = [\"on_comand\"]\n");
    program.0.run(&format!("stack p {flags}"), 1).says("stack.toml:2:9").says("did you mean `on_command`");
}

/// Runs `task` on a painted stack, and prints how many bytes more of it are touched than by a task that does nothing.
const GAUGE: &str = r#"
#include <stdio.h>
#include <string.h>
#include <ucontext.h>
void task(void);
static char stack[1 << 16] __attribute__((aligned(64)));
static void nothing(void) {}
static long depth(void (*entry)(void)) {
    static ucontext_t own, other;
    memset(stack, 0xA5, sizeof stack);
    getcontext(&other);
    other.uc_stack.ss_sp = stack, other.uc_stack.ss_size = sizeof stack, other.uc_link = &own;
    makecontext(&other, entry, 0);
    swapcontext(&own, &other);
    long untouched = 0;
    while (stack[untouched] == (char) 0xA5) untouched++;
    return sizeof stack - untouched;
}
int main(void) { printf("%ld", depth(task) - depth(nothing)); }
"#;

#[test]
fn an_exact_figure_is_the_depth_measured_at_run_time_but_for_the_red_zone() {
    /// A leaf function may use this much below the stack pointer on x86-64.
    const RED_ZONE: u64 = 128;
    /// The gauge misses what the empty task and the context's own start-up touch, and padding is never written.
    const GAUGE_ERROR: u64 = 96;
    let hal = function(&format!("{WEAK} void on_byte(int n)"), 8, "")
        + &function("static void shift(void)", 300, "on_byte(4);")
        + &function("void poll(void)", 100, "shift();")
        + "void receive(void) __attribute__((alias(\"poll\"))); void (*volatile handler)(void);";
    let app = "void receive(void); extern void (*volatile handler)(void);".to_owned()
        + &function("static void shift(void)", 1500, "")
        + &function("void reply(void)", 700, "shift();")
        + &function("void on_byte(int n)", 900, "if (n) on_byte(n - 1); else handler();")
        + &function("void task(void)", 50, "handler = reply; receive();");
    for (flags, left_out) in [("-O0", RED_ZONE), ("-O2", RED_ZONE), ("-O2 -mno-red-zone", 0)] {
        let Some(program) = Program::compile(&[("hal.c", hal.clone()), ("app.c", app.clone())], flags) else { return };
        program.0.write("gauge.c", GAUGE);
        program.0.write("stack.toml", "calls.on_byte = ['reply']\nrecursion.on_byte = 5");
        let measured: u64 =
            program.0.shell("gcc -O1 gauge.c p/*.o -Wl,-z,now -o gauge && ./gauge", 0).out.parse().unwrap();
        let figure = program.report("--root task --assume stack.toml --strict", 0)[0]["bytes"].as_u64().unwrap();
        println!("{flags}: figure {figure}, measured {measured}");
        assert!(figure + left_out >= measured && figure <= measured + GAUGE_ERROR, "{flags}: {figure}, {measured}");
    }
}
