//! `surebound completions` and `surebound man`, both generated from the argument definitions.

use clap::{Args, Command};
use clap_complete::Shell;
use clap_mangen::Man;

use super::{Failure, console};

#[derive(Args)]
pub struct Completions {
    /// The shell to complete for
    shell: Shell,
}

#[derive(Args)]
pub struct Page {
    /// The subcommand to describe; with none, the page is an overview
    subcommand: Option<String>,
    /// Write every page into this folder
    #[arg(long, value_name = "DIR", conflicts_with = "subcommand")]
    output: Option<std::path::PathBuf>,
}

pub fn completions(arguments: Completions, mut command: Command) -> Result<(), Failure> {
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut command, "surebound", &mut script);
    console::print(script)
}

pub fn page(arguments: Page, command: Command) -> Result<(), Failure> {
    let mut command = command.disable_help_subcommand(true);
    if let Some(folder) = arguments.output {
        let written = std::fs::create_dir_all(&folder).and_then(|()| clap_mangen::generate_to(command, &folder));
        return written.map_err(|cause| Failure::file(&folder, cause));
    }
    command.build();
    if let Some(name) = arguments.subcommand {
        let found = command.find_subcommand(&name).cloned();
        command = found.ok_or_else(|| Failure::input(format_args!("there is no subcommand `{name}`")))?;
    }
    let mut text = Vec::new();
    Man::new(command).render(&mut text)?;
    console::print(text)
}
