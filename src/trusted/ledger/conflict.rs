//! The rows and bounds that a Farkas proof uses.

use std::borrow::Cow;

use super::Conflicting;
use crate::trusted::model::{LinearProgram, Model, Range};
use crate::trusted::number::Rational;
use crate::trusted::rules::exact::{ranges, rank_at_least, reduced_costs};
use crate::trusted::run::Stop;

/// Each bound and row with its weight in the proof, numbered as in [`ranges`].
pub fn members(lp: &LinearProgram, ray: &[Rational]) -> Vec<(usize, Rational)> {
    if let Some(crossed) = ranges(lp).position(Range::is_empty) {
        return vec![(crossed, Rational::ONE), (crossed, Rational::NEG_ONE)];
    }
    let weights = reduced_costs(lp, &[], ray).to_rationals();
    weights.into_iter().enumerate().filter(|(_, weight)| !weight.is_zero()).collect()
}

/// Whether it is proved that the conflict of `ray`, which refutes `lp`, can be met without any one of its members.
///
/// The weights make the `k` members' vectors cancel, and none is zero. If their rank is `k − 1`, no other weights do
/// that but multiples. So any `k − 1` of them are independent, and take whatever values their sides ask for.
pub(super) fn is_irreducible(lp: &LinearProgram, ray: &[Rational], stop: &Stop) -> bool {
    let vector = |(index, _): (usize, Rational)| match index.checked_sub(lp.bounds.len()) {
        Some(row) => Cow::Borrowed(&lp.rows[row].entries[..]),
        None => Cow::Owned(vec![(index, Rational::ONE)]),
    };
    let vectors: Vec<_> = members(lp, ray).into_iter().map(vector).collect();
    let vectors: Vec<_> = vectors.iter().map(AsRef::as_ref).collect();
    rank_at_least(&vectors, lp.bounds.len(), stop).is_some_and(|rank| rank + 1 == vectors.len())
}

/// The rows, and then the bounds, that `ray` shows to be in conflict.
pub(super) fn named(model: &Model, lp: &LinearProgram, ray: &[Rational]) -> Vec<Conflicting> {
    let name = |(index, multiplier): (usize, Rational)| match index.checked_sub(lp.bounds.len()) {
        Some(row) => Conflicting::weighted(model.constraints[row].name.clone(), false, multiplier),
        None => Conflicting::weighted(model.variables[index].name.clone(), true, multiplier),
    };
    let mut conflict: Vec<_> = members(lp, ray).into_iter().map(name).collect();
    conflict.sort_by_key(|member| member.is_bound);
    conflict
}
