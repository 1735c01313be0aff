//! What the threads of a solve leave besides the books: their profiles and their panics.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::{Outcome, Status};
use crate::trusted::number::DefaultFloatMode;
use crate::trusted::run::profile::{self, StepTime};

/// After this many panics the fault is taken to be in the node, and the search ends.
pub const MOST_PANICS: usize = 8;
pub const PANIC_NOTE: &str = "a worker failed, which is a bug in surebound";

#[derive(Default)]
pub struct Log {
    steps: Mutex<Vec<StepTime>>,
    panics: Mutex<Vec<String>>,
}

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Log {
    /// The result of `work`, unless it panics. The caller must then use nothing that `work` could change,
    /// but for the books and the incumbent, which are true at every moment.
    pub fn survive<T>(&self, work: impl FnOnce() -> T) -> Option<T> {
        let note = |cause: Box<dyn std::any::Any + Send>| {
            let text = cause.downcast_ref::<String>().map(String::as_str).or(cause.downcast_ref::<&str>().copied());
            lock(&self.panics).push(text.unwrap_or("no message").to_owned());
        };
        catch_unwind(AssertUnwindSafe(work)).map_err(note).ok()
    }

    pub fn has_given_up(&self) -> bool {
        lock(&self.panics).len() >= MOST_PANICS
    }

    /// Runs `work` as the body of a new thread.
    pub fn on_new_thread(&self, wants_stats: bool, work: impl FnOnce()) {
        let _mode = DefaultFloatMode::enter();
        let ((), steps) = profile::record(wants_stats, work);
        profile::merge(&mut lock(&self.steps), steps);
    }

    /// Adds the other threads' steps to `outcome`, and a note of any panic.
    pub fn annotate(self, mut outcome: Outcome, has_parked: bool) -> Outcome {
        if let Some(first) = lock(&self.panics).first() {
            if outcome.status == Status::Unresolved && !has_parked {
                outcome.notes.clear();
            }
            outcome.notes.push(format!("{PANIC_NOTE} ({first}); no node was lost, and the bounds are true"));
        }
        Outcome { stats: std::mem::take(&mut lock(&self.steps)), ..outcome }
    }
}
