//! What the exact solver says of an LP, with the numbers from which a rule can prove it.

use crate::propose::oracle::Basis;
use crate::trusted::number::Rational;

/// The truth about an LP. Multipliers and rays have an entry for each row: positive for its lower
/// side, negative for its upper side.
#[derive(Clone, Debug, PartialEq)]
pub enum Verdict {
    /// `point` is feasible with objective `value`, offset included, and `multipliers` prove that bound.
    Optimal {
        point: Vec<Rational>,
        multipliers: Vec<Rational>,
        value: Rational,
        basis: Basis,
    },
    /// No point within the bounds satisfies the sum of the rows weighted by `ray`. If the ends of one
    /// bound or of one row cross, that is the proof, and the ray is zero.
    Infeasible {
        ray: Vec<Rational>,
    },
    /// `point + t·direction` is feasible for all `t ≥ 0`, and its objective falls with `t`.
    Unbounded {
        point: Vec<Rational>,
        direction: Vec<Rational>,
    },
    Stopped,
}
