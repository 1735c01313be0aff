//! The signal to stop.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// A deadline and an interrupt flag. Every loop that can run long asks it.
#[derive(Clone, Debug, Default)]
pub struct Stop {
    deadline: Option<Instant>,
    interrupt: Arc<AtomicBool>,
}

impl Stop {
    /// Is due `limit` from now, or once `interrupt` is set.
    pub fn new(limit: Option<Duration>, interrupt: Arc<AtomicBool>) -> Self {
        Self { deadline: limit.and_then(|limit| Instant::now().checked_add(limit)), interrupt }
    }

    /// Is due when `self` is, or `limit` from now.
    pub fn within(&self, limit: Duration) -> Self {
        let deadline = self.deadline.into_iter().chain(Instant::now().checked_add(limit)).min();
        Self { deadline, interrupt: self.interrupt.clone() }
    }

    pub fn is_due(&self) -> bool {
        self.is_interrupted() || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    pub fn is_interrupted(&self) -> bool {
        self.interrupt.load(Ordering::Relaxed)
    }

    /// The time to the deadline, if there is one.
    pub fn remaining(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }
}
