//! The command line: argument parsing and printing only. Each subcommand has a file with its
//! `Arguments` and its `run`. It may use every other folder, and none uses it.

#[cfg(feature = "solver")]
mod ampl;
#[cfg(feature = "solver")]
mod audit;
#[cfg(feature = "solver")]
mod backstop;
#[cfg(feature = "solver")]
mod batch;
mod check;
#[cfg(feature = "solver")]
pub mod cluster;
mod console;
mod convert;
#[cfg(feature = "solver")]
mod enclose;
#[cfg(feature = "solver")]
mod experiment;
mod failure;
mod input;
#[cfg(feature = "solver")]
mod lp;
mod manual;
#[cfg(feature = "solver")]
mod point_file;
#[cfg(feature = "solver")]
mod progress;
#[cfg(feature = "solver")]
mod roots;
#[cfg(feature = "solver")]
mod settings;
#[cfg(feature = "solver")]
mod signals;
#[cfg(feature = "solver")]
mod solve;
#[cfg(feature = "solver")]
mod summary;

use std::ffi::OsString;

use clap::{CommandFactory, Parser, Subcommand};

use crate::trusted::number::DefaultFloatMode;
use failure::Failure;

const AMPL_HELP: &str = "As an AMPL solver: surebound STUB -AMPL [key=value ...]; `surebound -=` lists the keys.";

/// A global optimizer for LP, MILP and nonconvex models whose answers are proved.
#[derive(Parser)]
#[command(name = "surebound", bin_name = "surebound", version, after_help = AMPL_HELP)]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
#[allow(clippy::large_enum_variant, reason = "there is one, for the whole run")]
enum Command {
    /// Enclose the optimum of a model, and find a point that is proved feasible
    #[cfg(feature = "solver")]
    Solve(solve::Arguments),
    /// Enclose every root of a system of equations, each in a box of its own
    #[cfg(feature = "solver")]
    Roots(roots::Arguments),
    /// Check another solver's answer: what it breaks, a feasible point near it, and how far it is from optimal
    #[cfg(feature = "solver")]
    Audit(audit::Arguments),
    /// Solve each model of a folder into a table or CSV
    #[cfg(feature = "solver")]
    Batch(batch::Arguments),
    /// Measure what certified pruning prevents and what it costs, against unsafe policies
    #[cfg(feature = "solver")]
    Experiment(experiment::Arguments),
    /// Verify a certificate against its model, with no solver
    Check(check::Arguments),
    /// Write a model as MPS, LP or .mod, with no digit lost
    Convert(convert::Arguments),
    /// Bound a linear program from multipliers, or verify its optimum
    #[cfg(feature = "solver")]
    Lp(lp::Arguments),
    /// Enclose the optimal solutions of a linear program whose data are intervals
    #[cfg(feature = "solver")]
    Enclose(enclose::Arguments),
    /// Print a completion script for a shell
    Completions(manual::Completions),
    /// Print a manual page
    Man(manual::Page),
}

impl Command {
    fn run(self) -> Result<(), Failure> {
        match self {
            #[cfg(feature = "solver")]
            Self::Solve(arguments) => solve::run(arguments),
            #[cfg(feature = "solver")]
            Self::Roots(arguments) => roots::run(arguments),
            #[cfg(feature = "solver")]
            Self::Audit(arguments) => audit::run(arguments),
            #[cfg(feature = "solver")]
            Self::Batch(arguments) => batch::run(arguments),
            #[cfg(feature = "solver")]
            Self::Experiment(arguments) => experiment::run(arguments),
            Self::Check(arguments) => check::run(arguments),
            Self::Convert(arguments) => convert::run(arguments),
            #[cfg(feature = "solver")]
            Self::Lp(arguments) => lp::run(arguments),
            #[cfg(feature = "solver")]
            Self::Enclose(arguments) => enclose::run(arguments),
            Self::Completions(arguments) => manual::completions(arguments, CommandLine::command()),
            Self::Man(arguments) => manual::page(arguments, CommandLine::command()),
        }
    }
}

/// Runs the command whose words are `arguments`, the program's name first, and returns its exit code.
pub fn run(arguments: impl IntoIterator<Item = impl Into<OsString>>) -> u8 {
    let _mode = DefaultFloatMode::enter();
    let arguments: Vec<OsString> = arguments.into_iter().map(Into::into).collect();
    #[cfg(feature = "solver")]
    if let Some(result) = ampl::run(arguments.get(1..).unwrap_or_default()) {
        return result.map_or_else(console::report, |()| 0);
    }
    let result = match CommandLine::try_parse_from(&arguments) {
        Ok(line) => line.command.run(),
        Err(usage) => {
            // A closed stream leaves nobody to tell.
            let _ = usage.print();
            if let Some(model) = arguments.get(1).filter(|word| crate::Format::of_path(word).is_some()) {
                console::log(format_args!("To solve a model: surebound solve {}", model.display()));
            }
            return usage.exit_code() as u8;
        }
    };
    result.map_or_else(console::report, |()| 0)
}
