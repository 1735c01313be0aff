//! What a bound rests on.

use serde::Serialize;

/// What makes a [`Bound`](super::Bound) finite, or why it is not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Support {
    /// The model states a finite box.
    StatedBox,
    /// Wherever a variable has no bound, its reduced cost is proved to have the harmless sign.
    FeasibleDual,
    /// The missing bounds were proved from the constraints, for the points that matter.
    ProvedBox,
    /// The multipliers were replaced by an optimal dual in rationals.
    ExactDual,
    /// The model is proved to have no feasible point.
    Infeasible,
    /// No finite bound is proved; [`Bound::columns`](super::Bound::columns) are in the way.
    NoFiniteBound,
}
