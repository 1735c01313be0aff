//! What is proved so far: the tree's cover, the best point, the gap, the conclusion, and checkpoints.
//!
//! It takes only proved types from `rules`, and it may use every other module of `trusted`.

pub mod checkpoint;
mod conclusion;
pub mod conflict;
mod coordinate;
mod cover;
mod evidence;
mod explanation;
mod gap;
mod incumbent;
mod instance;
mod isolation;
mod listing;
mod outcome;
mod report;
mod search;
pub mod tree;
mod violation;

pub use conclusion::coordinates;
pub use coordinate::Coordinate;
pub use cover::{Cover, PieceId};
pub use evidence::Evidence;
pub use explanation::{Explanation, Finding};
pub use gap::Gap;
pub use incumbent::Incumbent;
pub use instance::{Instance, Restart, Simplifier};
pub use isolation::Isolation;
pub use listing::{Minimizer, Root};
pub use outcome::{ConflictKind, Conflicting, Limit, Outcome, Rounding, Unproved};
pub use search::Ledger;
