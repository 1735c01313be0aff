//! Reports progress during one long solve, which has no nodes between which to do so.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use crate::search::{Options, Progress, SolveError};
use crate::trusted::run::Stop;

const REPORT_EVERY: Duration = Duration::from_millis(100);

/// Runs `work` with a stop that the listener can also bring about.
pub fn with_progress<T>(
    options: &Options,
    stop: &Stop,
    started: Instant,
    work: impl FnOnce(&Stop) -> T,
) -> Result<T, SolveError> {
    let Some(listener) = &options.on_progress else { return Ok(work(stop)) };
    let halt = Arc::new(AtomicBool::new(false));
    let own = Stop::new(stop.remaining(), halt.clone());
    std::thread::scope(|scope| {
        // Dropped when the work ends, or panics.
        let (_working, ended) = channel::<()>();
        let watch = move || {
            while ended.recv_timeout(REPORT_EVERY) == Err(RecvTimeoutError::Timeout) {
                let seconds = started.elapsed().as_secs_f64();
                let progress = Progress { lower: f64::NEG_INFINITY, upper: f64::INFINITY, nodes: 0, open: 1, seconds };
                if stop.is_due() || listener.0(&progress).is_break() {
                    return halt.store(true, Ordering::Relaxed);
                }
            }
        };
        let spawned = std::thread::Builder::new().spawn_scoped(scope, watch);
        spawned.map_err(|error| SolveError::System(format!("cannot start a thread: {error}")))?;
        Ok(work(&own))
    })
}
