//! Heuristics for nonlinear problems, which are built on local solves.

mod assignments;
mod integers;
mod multistart;
mod turn;

pub use multistart::Multistart;
