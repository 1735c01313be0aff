//! The `surebound` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    surebound::cli::run(std::env::args_os()).into()
}
