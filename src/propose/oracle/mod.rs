//! The relaxation's data, the oracle that is asked about it, and HiGHS behind that.

pub mod exact;
mod factory;
mod faulty;
mod highs;
mod interface;
mod nudge;
mod packed;
mod relaxation;
mod warm;

pub use factory::OracleFactory;
pub use faulty::{Fault, Faulty};
pub use highs::Highs;
pub use interface::{Answer, Basis, Claim, Effort, Oracle, Position};
pub use nudge::Nudges;
pub use packed::{PackedBasis, TightCuts};
pub use relaxation::Relaxation;
pub use warm::Warm;
