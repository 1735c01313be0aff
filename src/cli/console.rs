//! Results go to standard output, and all else to standard error. Unlike `println!`, nothing here
//! panics on a closed pipe.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};

use serde::Serialize;

use super::Failure;
use crate::trusted::number::Replacement;
use crate::trusted::number::text::{decimal_above, decimal_below};

/// Significant digits of a printed bound.
pub const DIGITS: usize = 15;

/// Writes `text`, as it is, to standard output.
pub fn print(text: impl AsRef<[u8]>) -> Result<(), Failure> {
    let mut output = io::stdout().lock();
    match output.write_all(text.as_ref()).and_then(|()| output.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::other(format_args!("cannot write the result: {error}")))
        }
        _ => Ok(()),
    }
}

/// Writes `value` to standard output as one line of JSON.
pub fn print_json(value: &impl Serialize) -> Result<(), Failure> {
    print(serde_json::to_string(value)? + "\n")
}

/// [`print_json`] of a result about a model with these `fractions`, which it lists if there are any.
pub fn print_json_with(result: &impl Serialize, fractions: &[Replacement]) -> Result<(), Failure> {
    #[derive(Serialize)]
    struct Listed<'a, T> {
        #[serde(flatten)]
        result: T,
        #[serde(skip_serializing_if = "<[_]>::is_empty")]
        fractions: &'a [Replacement],
    }
    print_json(&Listed { result, fractions })
}

/// Writes a line to standard error.
pub fn log(line: impl Display) {
    // A closed stream leaves nobody to tell.
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}

/// Writes the message of `failure` to standard error, and returns its exit code.
pub fn report(failure: Failure) -> u8 {
    let code = failure.code();
    log(format_args!("error: {}", failure.into_message()));
    code
}

/// Writes each of `warnings` to standard error.
pub fn warn(warnings: &[String]) {
    warnings.iter().for_each(|warning| log(format_args!("warning: {warning}")));
}

/// `[a, b]` with `a ≤ lower` and `upper ≤ b`.
pub fn enclosure(lower: f64, upper: f64) -> String {
    format!("[{}, {}]", decimal_below(lower, DIGITS), decimal_above(upper, DIGITS))
}
