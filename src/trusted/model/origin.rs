//! A tag that tells one problem, or one root domain, from every other in the process.

use std::sync::atomic::{AtomicU64, Ordering};

/// What a derived row is about. A row proved for one problem says nothing of another with as many columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Origin(u64);

impl Origin {
    /// One that differs from all before it.
    pub fn fresh() -> Self {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        Self(COUNT.fetch_add(1, Ordering::Relaxed))
    }
}
