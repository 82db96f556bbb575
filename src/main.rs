//! The `gdlkit` command.

/// A batch of small graphs makes millions of short-lived lists, which the system's allocator serves more slowly.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    gdlkit::run_command_line()
}
