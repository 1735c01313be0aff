//! Work that is repeated on the side while a search runs.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use super::SolveError;
use crate::trusted::number::DefaultFloatMode;

/// Runs `work` on this thread, and meanwhile `tick` on another, with a pause of `period` before each.
pub fn every<T>(period: Duration, mut tick: impl FnMut() + Send, work: impl FnOnce() -> T) -> Result<T, SolveError> {
    std::thread::scope(|scope| {
        // Dropped when the work ends, or panics.
        let (_working, ended) = channel::<()>();
        let ticking = move || {
            let _mode = DefaultFloatMode::enter();
            while ended.recv_timeout(period) == Err(RecvTimeoutError::Timeout) {
                tick();
            }
        };
        std::thread::Builder::new().spawn_scoped(scope, ticking).map_err(no_thread)?;
        Ok(work())
    })
}

pub fn no_thread(cause: impl std::fmt::Display) -> SolveError {
    SolveError::System(format!("cannot start a thread: {cause}"))
}
