//! Sums of rows that no integers can satisfy, such as `2x − 2y = 1`.

use super::{Fractions, least_sum, ranges, reduced_costs};
use crate::trusted::model::{LinearProgram, Range};
use crate::trusted::number::{Integer, Rational};

/// Whether the sum of the rows weighted by `multipliers` shows that no point of `lp` is integer on the
/// `integer` columns. In `Σ (−Aᵀλ)ⱼxⱼ + Σ λᵢ(Ax)ᵢ = 0`, the integer columns with integer weights sum to
/// an integer. So the other terms must too, and they cannot if their range holds none.
pub fn refutes_integers(lp: &LinearProgram, integer: &[bool], multipliers: &[Rational]) -> bool {
    // The weights of the other terms: those of the integer columns that are integers themselves become zero.
    let mut rest = reduced_costs(lp, &[], multipliers);
    let denominator = Integer::from(rest.denominator.clone());
    for (weight, is_integer) in rest.numerators.iter_mut().zip(&integer[..lp.bounds.len()]) {
        if *is_integer && (&*weight % &denominator).is_zero() {
            *weight = Integer::ZERO;
        }
    }
    let least = |weights: &Fractions| {
        least_sum(weights, ranges(lp)).map(|(numerator, denominator)| Rational::from_parts(numerator, denominator))
    };
    let negated = Fractions { numerators: rest.numerators.iter().map(|weight| -weight).collect(), ..rest.clone() };
    let reach = Range { lower: least(&rest), upper: least(&negated).map(|least| -least) };
    reach.integers().is_empty()
}
