//! What a reduction proves.

/// It is proved that the model has no feasible point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Infeasible(pub(super) ());

/// Which feasible points survive a reduction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Keeps {
    EveryPoint,
    /// For each feasible point, one that is no worse.
    SomeOptimum,
}

/// The result of a rule, whether or not it applied.
pub type Step<T = ()> = Result<T, Infeasible>;
