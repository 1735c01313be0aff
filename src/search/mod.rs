//! The branch-and-bound search, which linear and nonconvex models share.

mod bounding;
mod certificate;
mod conclusion;
mod either_or;
mod gap;
mod incumbent;
mod instance;
mod integer;
mod ladder;
mod linear;
mod obstacle;
mod options;
mod outcome;
pub(crate) mod policy;
mod primal;
mod report;
mod shared;
mod solve;
mod spatial;
pub mod tree;
mod witness;
mod worker;

pub use options::{Options, Progress, SolveError};
pub use outcome::{Conflicting, Coordinate, Outcome, Status};
