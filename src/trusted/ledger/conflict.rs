//! The rows and bounds that a Farkas proof uses.

use super::Conflicting;
use crate::trusted::model::{LinearProgram, Model, Range};
use crate::trusted::number::Rational;
use crate::trusted::rules::exact::{ranges, reduced_costs};

/// Each bound and row with its weight in the proof, numbered as in [`ranges`].
pub fn members(lp: &LinearProgram, ray: &[Rational]) -> Vec<(usize, Rational)> {
    if let Some(crossed) = ranges(lp).position(Range::is_empty) {
        return vec![(crossed, Rational::ONE), (crossed, Rational::NEG_ONE)];
    }
    let weights = reduced_costs(lp, &[], ray).to_rationals();
    weights.into_iter().enumerate().filter(|(_, weight)| !weight.is_zero()).collect()
}

/// The rows, and then the bounds, that `ray` shows to be in conflict.
pub(super) fn named(model: &Model, lp: &LinearProgram, ray: &[Rational]) -> Vec<Conflicting> {
    let name = |(index, multiplier): (usize, Rational)| match index.checked_sub(lp.bounds.len()) {
        Some(row) => Conflicting { name: model.constraints[row].name.clone(), is_bound: false, multiplier },
        None => Conflicting { name: model.variables[index].name.clone(), is_bound: true, multiplier },
    };
    let mut conflict: Vec<_> = members(lp, ray).into_iter().map(name).collect();
    conflict.sort_by_key(|member| member.is_bound);
    conflict
}
