//! Candidates for points. Nothing here is believed: `certify` proves a candidate or drops it.

mod local;

pub use local::LocalSolver;
