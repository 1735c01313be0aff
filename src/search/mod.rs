//! Drives the branch and bound that linear and nonconvex models share: the root, the worker, the scheduler,
//! threads and limits. It asks `propose` what to try, and keeps what is proved in `trusted::ledger`.
//!
//! From the outside in: `solve`, `tree`, `crew`, `worker`. A file uses only files further in.

mod advice;
mod certificate;
mod cluster;
mod crew;
mod either_or;
mod error;
mod every;
mod hint;
mod hooks;
mod limit;
mod linear;
mod log;
mod memory;
mod options;
pub(crate) mod policy;
mod ray;
mod root;
mod rounds;
mod scheduler;
mod session;
mod shared;
mod simplifier;
mod solve;
mod timer;
mod tree;
mod witness;
mod worker;

pub use cluster::{Campaign, Piece, search_piece};
pub use error::SolveError;
pub(crate) use every::root_cover;
pub(crate) use hooks::Hooks;
pub(crate) use options::{Listener, PresolveListener};
pub use options::{Options, Progress};
pub(crate) use solve::solve;

pub use crate::trusted::ledger::{ConflictKind, Conflicting, Coordinate, Outcome, Rounding};
pub use crate::trusted::run::Status;
