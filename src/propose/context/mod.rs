//! What each proposer is handed: a read-only view of the node, a workspace that it may change, and an allowance.
//!
//! It may use `trusted` and `oracle`.

mod binding;
mod budget;
mod clues;
mod demand;
mod history;
mod propagator;
mod proposer;
mod repair;
pub mod univariate;
mod view;
mod workspace;

pub use budget::{Allowance, Backoff, Budget, Pace, SAVINGS};
pub use clues::Clues;
pub use demand::Demand;
pub use history::{Effect, History};
pub use propagator::{Propagator, share_lost};
pub use proposer::Proposer;
pub use repair::Repair;
pub use view::{NEARLY_INTEGER, NodeView, is_fractional};
pub use workspace::Workspace;
