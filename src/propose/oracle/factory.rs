//! Which oracle a solve uses.

use std::fmt;
use std::sync::Arc;

use super::{Highs, Oracle, Warm};

/// Makes an oracle for each worker.
#[derive(Clone, Default)]
pub struct OracleFactory(Option<Arc<dyn Fn() -> Box<dyn Oracle> + Send + Sync>>);

impl OracleFactory {
    pub fn new(make: impl Fn() -> Box<dyn Oracle> + Send + Sync + 'static) -> Self {
        Self(Some(Arc::new(make)))
    }

    /// HiGHS, unless another oracle was given.
    pub fn make(&self) -> Box<dyn Oracle> {
        self.0.as_ref().map_or_else(|| Box::new(Highs::new()) as _, |make| make())
    }

    /// An oracle for many small changes to one LP. One that was given gets each of those itself.
    pub fn make_warm(&self) -> Box<dyn Oracle> {
        self.0.as_ref().map_or_else(|| Box::new(Warm::new(|| Box::new(Highs::new()))) as _, |make| make())
    }
}

impl fmt::Debug for OracleFactory {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("OracleFactory")
    }
}
