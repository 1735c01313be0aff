//! What follows a solve that found no point: whether rounding is the cause, and which constraints are in conflict.
//!
//! Both questions are put to the engine, as further solves of changed models. Those leave the first result as it is.

mod explain;
mod heartbeat;
mod nearby;
mod trials;
pub(crate) mod words;

use std::time::{Duration, Instant};

use self::heartbeat::Heartbeat;
use self::trials::Trials;
use crate::search::{Options, Outcome, SolveError, Status};
use crate::trusted::model::Model;
use crate::trusted::number::DefaultFloatMode;
use crate::trusted::run::profile;

/// Runs `solve`, and adds to its outcome what `options` ask to know of a model with no point.
pub(crate) fn around(
    model: &Model,
    options: &Options,
    solve: impl FnOnce(&Options) -> Result<Outcome, SolveError>,
) -> Result<Outcome, SolveError> {
    let heartbeat = Heartbeat::new(options, Duration::ZERO);
    let outcome = solve(&heartbeat.recording(options))?;
    Ok(diagnose(model, options, outcome, &heartbeat))
}

/// The same for a solve that has just ended elsewhere, such as on a cluster.
pub fn after(model: &Model, options: &Options, outcome: Outcome) -> Outcome {
    let heartbeat = Heartbeat::new(options, time_of(&outcome));
    diagnose(model, options, outcome, &heartbeat)
}

fn time_of(outcome: &Outcome) -> Duration {
    Duration::try_from_secs_f64(outcome.seconds).unwrap_or_default()
}

fn diagnose(model: &Model, options: &Options, mut outcome: Outcome, heartbeat: &Heartbeat) -> Outcome {
    if options.nearby && nearby::is_suspect_at_limit(model, &outcome) {
        outcome.notes.push(words::of_limit());
    }
    if !matches!(outcome.status, Status::Infeasible | Status::Unresolved) || outcome.solution.is_some() {
        return outcome;
    }
    let (_mode, began, spent) = (DefaultFloatMode::enter(), Instant::now(), time_of(&outcome));
    if let Some(slot) = &options.first_outcome {
        slot.get_or_init(|| outcome.clone());
    }
    let trials = Trials::new(options, spent, heartbeat);
    let ((), steps) = profile::record(options.stats, || {
        let brief = nearby::budget(model, &trials, spent);
        let verdict = options.nearby.then(|| nearby::look(model, &brief, &mut outcome)).flatten();
        // An LP's conflict comes with its proof.
        if options.explain && outcome.conflict.is_none() {
            explain::in_full(model, &trials, &mut outcome);
        }
        if outcome.nearby.is_some() {
            outcome.rows_in_conflict = explain::rows_in_conflict(model, &brief, &outcome);
        }
        outcome.notes.extend(verdict.map(|verdict| words::of_verdict(&verdict, &outcome)));
    });
    profile::merge(&mut outcome.stats, steps);
    outcome.seconds += began.elapsed().as_secs_f64();
    outcome
}
