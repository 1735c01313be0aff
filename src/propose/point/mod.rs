//! Candidates for points.

mod claim;
pub mod integer;
mod local;

pub use claim::prove_point;
pub use local::LocalSolver;
