//! Heuristics for problems with integers. All but `walk` start from the oracle's point.

mod anneal;
mod dive;
mod fix;
mod locks;
mod lp_point;
mod neighbourhood;
mod rounding;
mod share;
mod undercover;
mod walk;

pub use anneal::Anneal;
pub use dive::{Dive, Steering};
pub use fix::{FixAndPropagate, fix};
pub use locks::Locks;
pub use lp_point::LpPoint;
pub use neighbourhood::{Rens, Rins};
pub use rounding::Rounding;
pub use undercover::Undercover;
pub use walk::Walk;
