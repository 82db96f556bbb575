//! The `gdlkit` command.

fn main() -> std::process::ExitCode {
    gdlkit::run_command_line()
}
