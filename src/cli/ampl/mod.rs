//! The AMPL solver protocol, by which AMPL, Pyomo and JuMP call a solver: `surebound STUB -AMPL [key=value ...]`.

mod keywords;
mod sol;

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use self::sol::BANNER;
use super::{Failure, console, solve, summary};

/// Runs the command if `words`, which leave out the program's name, speak this protocol.
pub fn run(words: &[OsString]) -> Option<Result<(), Failure>> {
    match words {
        [only] if only == "-v" => Some(console::print(format!("{BANNER}\n"))),
        [only] if only == "-=" => Some(console::print(keywords::list())),
        _ if words.iter().any(|word| word == "-AMPL") => Some(answer(words)),
        _ => None,
    }
}

fn answer(words: &[OsString]) -> Result<(), Failure> {
    // `-s` asks for the `.sol` file, which `-AMPL` implies.
    let mut words = words.iter().filter(|word| *word != "-AMPL" && *word != "-s");
    let stub = Path::new(words.next().ok_or_else(|| Failure::input("usage: surebound STUB -AMPL [key=value ...]"))?);
    let stub = if stub.extension().is_some_and(|end| end == "nl") { stub.with_extension("") } else { stub.into() };
    let (model, answer) = (with_suffix(&stub, ".nl"), with_suffix(&stub, ".sol"));

    let mut phrases = keywords::split(&std::env::var("surebound_options").unwrap_or_default());
    phrases.extend(words.map(|word| word.to_string_lossy().into_owned()));
    let arguments = keywords::to_arguments(&model, &phrases)?;
    super::input::check_output(&answer, &model)?;
    solve::run_and_report(&arguments, |parsed, outcome| {
        let header = parsed.ampl.as_ref().ok_or_else(|| Failure::file(&model, "it is not an .nl file"))?;
        std::fs::write(&answer, sol::text(header, &parsed.model, outcome))
            .map_err(|cause| Failure::file(&answer, cause))?;
        if arguments.quiet { Ok(()) } else { console::print(summary::describe(&parsed.model, outcome)) }
    })
}

/// A stub may itself hold dots, so the suffix is appended.
fn with_suffix(stub: &Path, suffix: &str) -> PathBuf {
    let mut name = stub.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}
