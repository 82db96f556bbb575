//! `gdlkit stack` on other processors. The right figures come from runs on a painted stack, under qemu-user.

use serde_json::Value;

use super::{Folder, is_installed};

const M0: &str = "arm-none-eabi-gcc -mthumb -mcpu=cortex-m0";
const M4: &str = "arm-none-eabi-gcc -mthumb -mcpu=cortex-m4 -mfloat-abi=hard";
const A32: &str = "arm-none-eabi-gcc -marm";
const RV32: &str = "riscv64-unknown-elf-gcc -march=rv32imac -mabi=ilp32";
const RV64: &str = "riscv64-unknown-elf-gcc";
const A64: &str = "aarch64-linux-gnu-gcc -fno-stack-protector -fno-pie -no-pie";

/// Those of `tests/firmware/tasks.c`.
const TASKS: [&str; 10] = [
    "variadic",
    "by_value",
    "huge",
    "floating",
    "cases",
    "leaf_cases",
    "no_return",
    "naked",
    "assembly",
    "uart_handler",
];

fn has_compiler(compiler: &str) -> bool {
    is_installed(compiler.split(' ').next().unwrap())
}

fn rows(folder: &Folder, flags: &str) -> Vec<Value> {
    folder.run(&format!("stack . --json {flags}"), 0).json()["roots"].as_array().unwrap().clone()
}

/// Every figure is exact, and is the depth that a run reaches.
fn prove(compiler: &str, flags: &str, emulator: &str) {
    if !has_compiler(compiler) || !is_installed(emulator) {
        return;
    }
    let folder = Folder::with(&[
        ("tasks.c", include_str!("../../firmware/tasks.c")),
        ("gauge.c", include_str!("../../firmware/gauge.c")),
        ("start.S", include_str!("../../firmware/start.S")),
        ("stack.toml", "[library]\nprobe = 16\nmemcpy = 0"),
    ]);
    let (tasks, declarations) = (TASKS.join(","), TASKS.join("(void),") + "(void)");
    folder.shell(
        &format!(
            "{compiler} {flags} -ffreestanding -fcallgraph-info=su -c tasks.c &&
             {compiler} {flags} -O1 -fno-lto -ffreestanding -DTASKS={tasks} '-DDECLARATIONS={declarations}' -c gauge.c start.S &&
             {compiler} {flags} -fcallgraph-info=su -nostdlib -static *.o -lgcc -o fw.elf &&
             {emulator} fw.elf >depths"
        ),
        0,
    );
    let (depths, roots) = (folder.bytes("depths"), TASKS.join(" --root "));
    let rows = rows(&folder, &format!("--assume stack.toml --root {roots}"));
    assert_eq!((depths.len(), rows.len()), (4 * TASKS.len(), TASKS.len()));
    for ((task, depth), row) in TASKS.into_iter().zip(depths.as_chunks().0).zip(rows) {
        let (depth, figure) = (u64::from(u32::from_le_bytes(*depth)), row["bytes"].as_u64().unwrap());
        let planned = |step: &Value| step.get("gcc_bytes").unwrap_or(&step["bytes"]).as_u64().unwrap();
        let planned: u64 = row["path"].as_array().unwrap().iter().map(planned).sum();
        println!("{compiler} {flags}: {task}: GCC's frames {planned}, figure {figure}, measured {depth}");
        // Without a probe, the end of a frame may stay unwritten.
        let unwritten = if task == "leaf_cases" && compiler != M0 { 16 } else { 0 };
        assert!(row["exact"] == true && (depth..=depth + unwritten).contains(&figure), "{flags}: {depth} for {row}");
    }
}

#[test]
fn figures_for_cortex_m_are_the_measured_depths() {
    for flags in ["-Os", "-O2 -ffunction-sections", "-Os -flto"] {
        prove(M0, flags, "qemu-arm");
    }
    for flags in ["-O0", "-O2", "-Os -mlong-calls", "-O2 -mpure-code"] {
        prove(M4, flags, "qemu-arm");
    }
    prove(&format!("{M4} -mbig-endian -mbe32"), "-O2", "qemu-armeb");
}

#[test]
fn figures_for_arm_are_the_measured_depths() {
    for flags in ["-O2", "-O1 -mapcs-frame", "-Os -march=armv7-a+fp -mfloat-abi=hard -flto"] {
        prove(A32, flags, "qemu-arm");
    }
}

#[test]
fn figures_for_risc_v_are_the_measured_depths() {
    for flags in ["-O0", "-Os -msave-restore", "-Os -msave-restore -flto"] {
        prove(RV32, flags, "qemu-riscv32");
    }
    for flags in ["-O2", "-Os -msave-restore"] {
        prove(RV64, flags, "qemu-riscv64");
    }
}

#[test]
fn figures_for_aarch64_are_the_measured_depths() {
    for flags in ["-O0", "-O2 -mbranch-protection=standard", "-Os -flto"] {
        prove(A64, flags, "qemu-aarch64");
    }
}

fn compiled(compiler: &str, sources: &[(&str, &str)]) -> Option<Folder> {
    let folder = has_compiler(compiler).then(|| Folder::with(sources))?;
    folder.shell(&format!("{compiler} -O2 -fcallgraph-info=su -c *.c"), 0);
    Some(folder)
}

/// Each row as "bytes kind:function ...".
fn outcomes(folder: &Folder, flags: &str) -> Vec<String> {
    let doubt = |doubt: &Value| format!(" {}:{}", doubt["kind"], doubt["function"]).replace('"', "");
    let doubts = |row: &Value| row["doubts"].as_array().unwrap().iter().map(doubt).collect::<String>();
    rows(folder, flags).iter().map(|row| format!("{}{}", row["bytes"], doubts(row))).collect()
}

/// Compiles a naked function for each piece of assembly.
fn assembly_gives(compiler: &str, cases: &[(&str, &str)]) {
    let function = |(index, (code, _)): (usize, &(&str, &str))| {
        format!("__attribute__((naked)) void f{index}(void) {{ __asm volatile({code:?}); }}\n")
    };
    let source: String = cases.iter().enumerate().map(function).collect();
    let Some(folder) = compiled(compiler, &[("a.c", &source)]) else { return };
    let roots: Vec<_> = (0..cases.len()).map(|index| format!("--root f{index}")).collect();
    for (index, ((code, expected), found)) in cases.iter().zip(outcomes(&folder, &roots.join(" "))).enumerate() {
        assert_eq!(found.replace(&format!(":f{index}"), ""), *expected, "{code}");
    }
}

#[test]
fn assembly_is_followed_or_is_a_doubt() {
    assembly_gives(
        M4,
        &[
            ("vpush {d8-d15}; strd r0, r1, [sp, #-8]!; add sp, #72; bx lr", "72"),
            ("str r0, [sp, #-20]; bx lr", "20"),
            ("push {r4, lr}; cmp r0, #0; itt eq; addeq sp, #8; bxeq lr; push {r5}; pop {r5}; pop {r4, pc}", "12"),
            ("mov r0, sp; bic r1, r0, #7; mov sp, r1; push {r0, lr}; pop {r0, lr}; mov sp, r0; bx lr", "12"),
            ("push {r0}; .short 0xBF00; push {r1}; add sp, #8; bx lr", "8"),
            ("push {r0}; sub sp, sp, r1; bx lr", "4 stack_pointer"),
            ("ldr r0, =_estack; mov sp, r0; b .; .ltorg", "0 stack_pointer"),
            ("msr msp, r0; bx lr", "0 stack_pointer"),
            ("mrs r0, psp; stmdb r0!, {r4-r11}; msr psp, r0; bx lr", "0"),
            ("mrs r0, msp; ldr r1, =report; bx r1; .ltorg", "0 indirect_call"),
            ("push {r4, lr}; blx r0; pop {r4, pc}", "8 indirect_call"),
            ("ldmia r0!, {r4-r11, lr}; msr psp, r0; bx lr", "0"),
            ("b report", "0 missing_definition:report"),
        ],
    );
    assembly_gives(
        RV32,
        &[
            ("li t0, 5000; sub sp, sp, t0; add sp, sp, t0; mret", "5000"),
            ("lw sp, 0(a0); sw a0, 0(sp); mret", "0 stack_pointer"),
            ("la sp, _estack; tail main", "0 stack_pointer missing_definition:main"),
            ("jr a0", "0 indirect_call"),
        ],
    );
}

#[test]
fn a_loop_that_pushes_is_a_doubt_which_an_assumption_ends() {
    let source = r#"__attribute__((naked)) void fill(void) { __asm("1: push {r1}; subs r0, #1; bne 1b; bx lr"); }"#;
    let Some(folder) = compiled(M4, &[("a.c", source), ("a.toml", "frames.fill = 400")]) else { return };
    assert!(outcomes(&folder, "--root fill")[0].ends_with(" stack_pointer:fill"));
    assert_eq!(outcomes(&folder, "--root fill --assume a.toml"), ["400"]);
}

#[test]
fn a_missing_object_file_is_a_doubt_where_the_processor_is_known_and_else_a_note() {
    let sources = [
        ("a.c", "int leaf(int, ...); int top(void) { return leaf(1) + 1; }"),
        ("b.c", "int leaf(int n, ...) { return n; }"),
    ];
    let Some(folder) = compiled(M0, &sources) else { return };
    let run = folder.run("stack . --root top --strict", 0);
    assert!(run.prints("16        24  leaf (b.c), 0 by GCC\n").err.is_empty());
    folder.shell("rm b.o", 0);
    assert_eq!(outcomes(&folder, "--root top"), ["8 unchecked:leaf"]);
    folder.shell("rm a.o", 0);
    folder.run("stack . --root top --strict", 0).says("note: GCC's figures are not checked");
}

#[test]
fn a_damaged_object_file_never_stops_the_run() {
    let Some(folder) = compiled(M4, &[("a.c", include_str!("../../firmware/tasks.c"))]) else { return };
    let (sound, graph) = (folder.bytes("a.o"), folder.bytes("a.ci"));
    let mut random = 1u64;
    for copy in 0..200 {
        let mut bytes = sound.clone();
        for _ in 0..8 {
            random = random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            bytes[(random >> 33) as usize % sound.len()] = (random >> 25) as u8;
        }
        folder.write(&format!("{copy}.o"), bytes);
        folder.write(&format!("{copy}.ci"), &graph);
    }
    folder.run("stack . --all-roots", 0).prints("Worst stack path");
}

const BIG: &str = "void big(void) { volatile char b[800]; b[0] = 0; }";

#[test]
fn weak_symbols_of_coff_are_definitions() {
    let caller = "__attribute__((weak, noinline)) void hook(void) { volatile char b[8]; b[0] = 0; }
                  int top(void) { hook(); return 1; }";
    let figure = |other: String| {
        let folder = compiled("x86_64-w64-mingw32-gcc", &[("a.c", caller), ("b.c", &other)])?;
        let row = rows(&folder, "--root top").remove(0);
        Some((row["bytes"].as_u64().unwrap() > 800, row["doubts"][0]["kind"].as_str().unwrap_or("").to_owned()))
    };
    let Some(alone) = figure(BIG.into()) else { return };
    assert_eq!(alone, (false, "".into()));
    assert_eq!(figure(BIG.replace("big", "hook")).unwrap(), (true, "".into()));
    let alias = BIG.to_owned() + r#"void hook(void) __attribute__((weak, alias("big")));"#;
    assert_eq!(figure(alias).unwrap(), (true, "several_definitions".into()));
}

#[test]
fn a_weak_alias_is_a_root_after_link_time_optimisation() {
    let source = BIG.to_owned()
        + r#"void uart(void) __attribute__((weak, alias("big"))); void timer(void) __attribute__((weak, alias("big")));
             __attribute__((used)) void (*const vectors[])(void) = { uart, timer };"#;
    let application = "void timer(void) { volatile char b[16]; b[0] = 0; } int main(void) {}";
    for flags in ["", "-save-temps", "-flto-partition=max"] {
        let Some(folder) = compiled(&format!("{M0} -flto"), &[("a.c", &source), ("b.c", application)]) else { return };
        folder.shell(&format!("{M0} -O2 -flto {flags} -fcallgraph-info=su -nostdlib -e main a.o b.o -o fw.elf"), 0);
        let found = outcomes(&folder, "--root uart --root big --root timer");
        assert!(
            found[0] == found[1] && found[0].parse::<u64>().unwrap() >= 800 && found[2] == "16",
            "{flags}: {found:?}"
        );
    }
}

#[cfg(target_arch = "x86_64")]
#[test]
fn relocations_show_the_calls_of_assembly_on_x86() {
    let source = BIG.to_owned() + r#"void top(void) { __asm volatile("call big"); }"#;
    let Some(folder) = compiled("gcc -mno-red-zone", &[("a.c", &source)]) else { return };
    let rows = rows(&folder, "--all-roots");
    assert!(rows.len() == 1 && rows[0]["path"][1]["name"] == "big", "{rows:?}");
}
