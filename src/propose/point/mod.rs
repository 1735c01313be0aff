//! Candidates for points.

mod claim;
mod derivative;
pub mod integer;
mod local;

pub use claim::prove_point;
pub use local::LocalSolver;
