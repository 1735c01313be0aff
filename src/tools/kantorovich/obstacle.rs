//! Why the theorem was not applied.

use crate::trusted::rules::linear::kantorovich::Refusal;

/// The proof holds five dense matrices of this order, which is the count of variables and inequalities.
pub const LARGEST_ORDER: usize = 3000;

#[derive(Debug, thiserror::Error)]
pub enum Obstacle {
    #[error("a number is past the range of doubles")]
    OutOfRange,
    #[error("the Jacobian has order {0}, and dense algebra is used only up to {LARGEST_ORDER}")]
    TooLarge(usize),
    #[error("HiGHS found no optimal vertex to start from")]
    NoVertex,
    #[error(transparent)]
    Refused(#[from] Refusal),
}
