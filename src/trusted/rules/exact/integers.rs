//! Sums of rows that no integers can satisfy, such as `2x − 2y = 1`.

use super::{Fractions, least_sum, ranges, reduced_costs};
use crate::trusted::model::{LinearProgram, Range};
use crate::trusted::number::{Integer, Rational};

/// Whether the sum of the rows weighted by `multipliers` shows that no point of `lp` is integer on the
/// `integer` columns. In `Σ (−Aᵀλ)ⱼxⱼ + Σ λᵢ(Ax)ᵢ = 0`, the integer columns with integer weights sum to
/// an integer. So the other terms must too, and they cannot if their range holds none.
pub fn refutes_integers(lp: &LinearProgram, integer: &[bool], multipliers: &[Rational]) -> bool {
    let mut rest = reduced_costs(lp, &[], multipliers);
    let denominator = Integer::from(rest.denominator.clone());
    for (weight, _) in rest.numerators.iter_mut().zip(&integer[..lp.bounds.len()]).filter(|pair| *pair.1) {
        if (&*weight % &denominator).is_zero() {
            *weight = Integer::ZERO;
        }
    }
    let least =
        |weights: &Fractions| least_sum(weights, ranges(lp)).map(|(top, bottom)| Rational::from_parts(top, bottom));
    let opposite = Fractions { numerators: rest.numerators.iter().map(|weight| -weight).collect(), ..rest.clone() };
    Range { lower: least(&rest), upper: least(&opposite).map(|most| -most) }.integers().is_empty()
}
