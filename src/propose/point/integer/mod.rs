//! Heuristics for linear problems. All but `walk` start from the oracle's point.

mod dive;
mod locks;
mod lp_point;
mod neighbourhood;
mod rounding;
mod share;
mod walk;

pub use dive::{Dive, Steering};
pub use locks::Locks;
pub use lp_point::LpPoint;
pub use neighbourhood::{Rens, Rins};
pub use rounding::Rounding;
pub use walk::Walk;
