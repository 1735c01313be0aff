//! What the caller asks of a search for roots.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

/// The limits of [`Model::roots`](crate::Model::roots). Start from `RootOptions::default()`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RootOptions {
    /// Stop after this much time.
    pub time_limit: Option<Duration>,
    /// Stop after this many boxes have been searched.
    pub node_limit: Option<u64>,
    /// Stop once more than this many roots are found. Default 10,000.
    pub root_limit: usize,
    /// Set it from any thread to stop the search.
    pub interrupt: Arc<AtomicBool>,
}

impl Default for RootOptions {
    fn default() -> Self {
        Self { time_limit: None, node_limit: None, root_limit: 10_000, interrupt: Arc::default() }
    }
}
