//! The command's last resort against a step that outlasts a limit, such as one sum of numbers of a million digits.
//!
//! The engine stops by itself wherever it can look at the clock. A library can only wait for that, but the command
//! can report the bound that is proved so far and end the process.

use std::ops::ControlFlow;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::{Failure, console};
use crate::search::{Options, Outcome, Progress};
use crate::trusted::ledger::Limit;
use crate::trusted::model::Sense;
use crate::trusted::number::DefaultFloatMode;
use crate::trusted::run::Stop;

const POLL: Duration = Duration::from_millis(20);
/// How long the engine gets to stop by itself, besides [`SHARE_OF_LIMIT`] of a time limit.
const GRACE: Duration = Duration::from_millis(380);
const SHARE_OF_LIMIT: f64 = 0.04;

/// Runs `solve`. If that is late in stopping and has no point to lose, gives `report` the last bound and exits.
pub fn guard<T>(
    mut options: Options,
    sense: Sense,
    report: impl Fn(&Outcome) -> Result<(), Failure> + Send,
    solve: impl FnOnce(&Options) -> T,
) -> T {
    // A file that is being written must be finished, and one that is resumed may hold a point.
    if options.certificate.is_some() || options.checkpoint.is_some() || options.resume.is_some() {
        return solve(&options);
    }
    let (started, stop) = (Instant::now(), Stop::new(options.time_limit, options.interrupt.clone()));
    let share = options.time_limit.unwrap_or_default().mul_f64(SHARE_OF_LIMIT);
    let latest = keep_latest_progress(&mut options);
    let first = options.first_outcome.insert(Arc::default()).clone();
    std::thread::scope(|scope| {
        // Dropped when the solve ends, or panics. The scope then waits for the watch, so only one of them reports.
        let (_solving, ended) = channel::<()>();
        let watch = move || {
            let _mode = DefaultFloatMode::enter();
            let mut due_since = None;
            while ended.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout) {
                let grace = if stop.is_interrupted() { GRACE } else { GRACE + share };
                if stop.is_due() && due_since.get_or_insert_with(Instant::now).elapsed() >= grace {
                    let progress = *latest.lock().unwrap_or_else(PoisonError::into_inner);
                    let undiagnosed = first.get().map(|outcome| without_diagnosis(outcome, started));
                    let Some(outcome) = undiagnosed.or_else(|| outcome_so_far(progress, sense, started, &stop)) else {
                        return;
                    };
                    std::process::exit(report(&outcome).map_or_else(console::report, |()| 0).into());
                }
            }
        };
        // If the system refuses a thread, the solve goes unguarded.
        drop(std::thread::Builder::new().spawn_scoped(scope, watch));
        solve(&options)
    })
}

fn keep_latest_progress(options: &mut Options) -> Arc<Mutex<Option<Progress>>> {
    let latest = Arc::new(Mutex::new(None));
    let (kept, listener) = (latest.clone(), options.on_progress.take());
    options.on_progress(move |progress| {
        *kept.lock().unwrap_or_else(PoisonError::into_inner) = Some(*progress);
        listener.as_ref().map_or(ControlFlow::Continue(()), |listener| listener.0(progress))
    });
    latest
}

fn without_diagnosis(first: &Outcome, started: Instant) -> Outcome {
    let mut outcome = Outcome { seconds: started.elapsed().as_secs_f64(), ..first.clone() };
    outcome.notes.push("the time did not suffice to tell why there is no point".into());
    outcome
}

/// `None` if the search has a point, which is worth the wait.
fn outcome_so_far(progress: Option<Progress>, sense: Sense, started: Instant, stop: &Stop) -> Option<Outcome> {
    let mut outcome = Outcome::at_limit();
    outcome.limit = Some(if stop.is_interrupted() { Limit::Interrupt } else { Limit::Time });
    if let Some(Progress { lower, upper, nodes, .. }) = progress {
        let has_point = if sense == Sense::Minimize { upper < f64::INFINITY } else { lower > f64::NEG_INFINITY };
        if has_point {
            return None;
        }
        (outcome.lower, outcome.upper, outcome.nodes) = (lower, upper, nodes);
    }
    outcome.seconds = started.elapsed().as_secs_f64();
    outcome.notes.push(
        "the limit came during a step that cannot be interrupted; allow more time, or shorten any very long numbers"
            .into(),
    );
    Some(outcome)
}
