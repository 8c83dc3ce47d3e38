//! The `calint` command.

fn main() -> std::process::ExitCode {
    calint::run_command_line()
}
