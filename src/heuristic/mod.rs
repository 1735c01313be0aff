//! Candidates for points. Nothing here is believed: `certify` proves a candidate or drops it.

pub mod integer;
mod local;

pub use local::LocalSolver;
