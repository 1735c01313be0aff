//! The memory limit: depth first as it nears, and then a stop.

use std::time::Duration;

use super::timer::every;
use super::{Options, Outcome, SolveError, Status};
use crate::trusted::ledger::Limit;
use crate::trusted::run::Stop;

const LOOK_EVERY: Duration = Duration::from_millis(10);
/// The shares of the limit at which the search goes depth first, and at which it stops.
const SHORT: f64 = 0.6;
const FULL: f64 = 0.9;
/// A checkpoint lists every open node once more.
const FULL_WITH_CHECKPOINT: f64 = 0.75;

/// The bytes of this process that are in memory.
fn resident() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kilobytes = status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?.split_whitespace().next()?;
    Some(1024.0 * kilobytes.parse::<f64>().ok()?)
}

/// Runs `solve` with a stop that also heeds the memory limit of `options`.
pub fn within_limit(
    options: &Options,
    stop: Stop,
    solve: impl FnOnce(Stop) -> Result<Outcome, SolveError>,
) -> Result<Outcome, SolveError> {
    let Some(limit) = options.memory_limit else { return solve(stop) };
    resident().ok_or_else(|| SolveError::InvalidOption("a memory limit needs Linux, with /proc mounted".to_owned()))?;
    let (stop, gauge) = stop.with_memory_gauge();
    let full = if options.checkpoint.is_some() { FULL_WITH_CHECKPOINT } else { FULL };
    let look = || {
        let share = resident().unwrap_or(0.0) / limit as f64;
        // The use of memory differs from run to run, so it may not steer a deterministic search.
        gauge.report(share >= SHORT && !options.deterministic, share >= full);
    };
    look();
    let mut outcome = every(LOOK_EVERY, look, || solve(stop))??;
    if outcome.status == Status::Limit && gauge.is_full() {
        outcome.limit = Some(Limit::Memory);
        outcome.notes.push(format!("stopped near the memory limit of {} MiB", limit >> 20));
    }
    Ok(outcome)
}
