//! Strategies for shrinking a domain. They only choose which rule of `certify` to apply next.

mod hull;
mod probe;
mod propagate;
mod shave;

pub use hull::PolytopeHull;
pub use probe::probe;
pub use propagate::Propagator;
pub use shave::ShaveInfinities;

use crate::trusted::rules::{Contraction, Domain, Mark};

pub trait Contractor {
    /// Shrinks `domain`, which was already contracted as it stood at `since`.
    fn contract(&mut self, domain: &mut Domain, since: Mark) -> Contraction;
}

/// The share of `before` that `after` has lost.
pub fn gain(before: crate::trusted::number::Interval, after: crate::trusted::number::Interval) -> f64 {
    let moved = |from: f64, to: f64| match () {
        () if from == to => 0.0,
        // A move that overflows would give ∞/∞ below.
        () if (to - from).is_infinite() => 1.0,
        () if before.is_bounded() => (to - from).abs() / (before.hi() - before.lo()),
        () => (to - from).abs() / (from.abs() + to.abs()).max(1e-3),
    };
    moved(before.lo(), after.lo()) + moved(before.hi(), after.hi())
}
