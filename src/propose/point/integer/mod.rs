//! Heuristics for linear problems, which start from the oracle's point.

mod dive;
mod locks;
mod lp_point;
mod neighbourhood;
mod rounding;
mod share;

pub use dive::{Dive, Steering};
pub use locks::Locks;
pub use lp_point::LpPoint;
pub use neighbourhood::{Rens, Rins};
pub use rounding::Rounding;
