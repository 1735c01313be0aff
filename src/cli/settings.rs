//! The flags that set [`Options`], shared by every command that solves.

use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{ArgAction, Args};

use super::input;
use crate::search::Options;
use crate::trusted::number::Rational;

#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "Search")]
pub struct Settings {
    /// Worker threads; 0 takes one for each core
    #[arg(long, value_name = "N", default_value_t = 0)]
    threads: usize,
    /// Stop after this many seconds, with the bounds proved so far
    #[arg(long, value_name = "S", value_parser = nonnegative, allow_negative_numbers = true)]
    time_limit: Option<f64>,
    /// Stop after this many nodes
    #[arg(long, value_name = "N")]
    node_limit: Option<u64>,
    /// Relative gap at which the result is optimal
    #[arg(long, value_name = "G", default_value = "1e-6", value_parser = nonnegative, allow_negative_numbers = true)]
    gap_rel: f64,
    /// Absolute gap at which the result is optimal
    #[arg(long, value_name = "G", default_value = "1e-6", value_parser = nonnegative, allow_negative_numbers = true)]
    gap_abs: f64,
    /// Close the gap to zero and give the optimum as a rational (linear models)
    #[arg(long)]
    exact: bool,
    /// Solve another model, in which each constraint may be missed by this much; bounds and integrality stay exact
    #[arg(long, value_name = "EPS", value_parser = input::tolerance, allow_negative_numbers = true)]
    tolerance: Option<Rational>,
    /// Solve another model, in which each nonlinear equality may be missed by this much
    #[arg(long, value_name = "EPS", value_parser = input::tolerance, allow_negative_numbers = true)]
    equality_tolerance: Option<Rational>,
    /// If there is no point, briefly try the model with a tolerance of 1e-9 or 1e-6
    #[arg(long, value_name = "SWITCH", default_value = "on", value_parser = switch(), action = ArgAction::Set)]
    nearby: bool,
    /// Look for points by more than the search itself
    #[arg(long, value_name = "SWITCH", default_value = "on", value_parser = switch(), action = ArgAction::Set)]
    heuristics: bool,
    /// Simplify the model first
    #[arg(long, value_name = "SWITCH", default_value = "on", value_parser = switch(), action = ArgAction::Set)]
    presolve: bool,
    /// Search depth first as memory nears this size, then stop with true bounds: 500M, 8G, or MiB with no unit
    #[arg(long, value_name = "SIZE", value_parser = size, allow_negative_numbers = true)]
    memory_limit: Option<u64>,
    /// Give the same result and count of nodes on every run with the same --threads
    #[arg(long)]
    deterministic: bool,
}

impl Settings {
    pub fn options(&self) -> Options {
        Options {
            threads: self.threads,
            // A limit too long for a `Duration` is no limit.
            time_limit: self.time_limit.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()),
            node_limit: self.node_limit,
            gap_rel: self.gap_rel,
            gap_abs: self.gap_abs,
            exact: self.exact,
            tolerance: self.tolerance.clone(),
            equality_tolerance: self.equality_tolerance.clone(),
            nearby: self.nearby,
            heuristics: self.heuristics,
            presolve: self.presolve,
            memory_limit: self.memory_limit,
            deterministic: self.deterministic,
            ..Options::default()
        }
    }
}

/// Parses `on` or `off`.
pub fn switch() -> impl TypedValueParser<Value = bool> {
    PossibleValuesParser::new(["on", "off"]).map(|word| word == "on")
}

/// Parses a number that is at least zero.
pub fn nonnegative(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|value| *value >= 0.0).ok_or("it must be a number, at least 0")
}

/// Parses a count of bytes. Each unit is 1024 of the one before.
fn size(text: &str) -> Result<u64, &'static str> {
    let number = text.trim_end_matches(|letter: char| letter.is_ascii_alphabetic());
    let shift = match text[number.len()..].to_ascii_uppercase().as_str() {
        "B" => Some(0),
        "K" | "KB" | "KIB" => Some(10),
        "" | "M" | "MB" | "MIB" => Some(20),
        "G" | "GB" | "GIB" => Some(30),
        "T" | "TB" | "TIB" => Some(40),
        _ => None,
    };
    let bytes = number.trim().parse::<f64>().ok().zip(shift).map(|(count, shift)| count * (1u64 << shift) as f64);
    bytes.filter(|bytes| *bytes >= 1.0).map(|bytes| bytes as u64).ok_or("it must be a size such as 500M or 8G")
}
