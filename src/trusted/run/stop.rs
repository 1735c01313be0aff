//! The signal to stop.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// A deadline and an interrupt flag. Every loop that can run long asks it.
#[derive(Clone, Debug, Default)]
pub struct Stop {
    deadline: Option<Instant>,
    interrupt: Arc<AtomicBool>,
    memory: Option<Arc<MemoryGauge>>,
}

/// How near the process has come to its memory limit.
#[derive(Debug, Default)]
pub struct MemoryGauge {
    is_short: AtomicBool,
    is_full: AtomicBool,
}

impl MemoryGauge {
    /// Neither is ever taken back.
    pub fn report(&self, is_short: bool, is_full: bool) {
        self.is_short.fetch_or(is_short, Ordering::Relaxed);
        self.is_full.fetch_or(is_full, Ordering::Relaxed);
    }

    pub fn is_full(&self) -> bool {
        self.is_full.load(Ordering::Relaxed)
    }
}

impl Stop {
    /// Is due `limit` from now, or once `interrupt` is set.
    pub fn new(limit: Option<Duration>, interrupt: Arc<AtomicBool>) -> Self {
        Self { deadline: limit.and_then(|limit| Instant::now().checked_add(limit)), interrupt, memory: None }
    }

    /// Is due when `self` is, or `limit` from now.
    pub fn within(&self, limit: Duration) -> Self {
        let deadline = self.deadline.into_iter().chain(Instant::now().checked_add(limit)).min();
        Self { deadline, ..self.clone() }
    }

    /// Is due when `self` is, or once the gauge is full.
    pub fn with_memory_gauge(self) -> (Self, Arc<MemoryGauge>) {
        let gauge = Arc::new(MemoryGauge::default());
        (Self { memory: Some(gauge.clone()), ..self }, gauge)
    }

    pub fn is_short_of_memory(&self) -> bool {
        self.memory.as_ref().is_some_and(|gauge| gauge.is_short.load(Ordering::Relaxed))
    }

    pub fn is_due(&self) -> bool {
        self.is_interrupted() || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// Looks only at the last of every `period` steps of a loop, so a short loop always runs to its end.
    pub fn is_due_at(&self, step: usize, period: usize) -> bool {
        step % period == period - 1 && self.is_due()
    }

    pub fn is_interrupted(&self) -> bool {
        self.interrupt.load(Ordering::Relaxed) || self.memory.as_ref().is_some_and(|gauge| gauge.is_full())
    }

    /// The time to the deadline, if there is one.
    pub fn remaining(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }
}
