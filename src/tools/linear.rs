//! What the tools for linear programs share: their limits and their errors.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use crate::propose::oracle::OracleFactory;
pub use crate::trusted::rules::linear::LinearError;
use crate::trusted::run::Stop;

/// When a tool for linear programs gives up. Start from `Limits::default()`, which sets none.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Limits {
    /// Stop after this much time. What is reported is still true.
    pub time_limit: Option<Duration>,
    /// Set it from any thread to stop.
    pub interrupt: Arc<AtomicBool>,
    #[doc(hidden)]
    pub oracle: OracleFactory,
}

impl Limits {
    pub(crate) fn stop(&self) -> Stop {
        Stop::new(self.time_limit, self.interrupt.clone())
    }
}
