//! §3.3 of Guilbeau et al.

use super::bound::bound_of_arrays;
use super::{Bound, Form, Matrix};
use crate::tools::linear::{Limits, LinearError};
use crate::trusted::model::Sense;
use crate::trusted::rules::linear::Statement;

/// Minimize `cᵀx` subject to `Ax ≤ b`, `Aₑx = bₑ` and `lower ≤ x ≤ upper`.
#[derive(Clone, Copy, Debug)]
pub struct General<'a> {
    /// The costs.
    pub c: &'a [f64],
    /// The matrix of the inequalities.
    pub a: &'a Matrix,
    /// Their upper sides.
    pub b: &'a [f64],
    /// The matrix of the equalities.
    pub a_e: &'a Matrix,
    /// Their sides.
    pub b_e: &'a [f64],
    /// The lower bound of each variable, or −∞.
    pub lower: &'a [f64],
    /// The upper bound of each variable, or +∞.
    pub upper: &'a [f64],
}

impl General<'_> {
    /// Formula (9): `cᵀx ≥ λᵀb + λₑᵀbₑ + inf (c − Aᵀλ − Aₑᵀλₑ)ᵀX`, for `λ ≤ 0` and `λₑ` of any sign.
    ///
    /// The multipliers of the bounds cancel from the formula, so they are not asked for.
    ///
    /// # Errors
    /// If the sizes do not agree, or the data hold a NaN, a misplaced infinity or a reversed interval.
    pub fn bound(&self, lambda: &[f64], lambda_e: &[f64], limits: &Limits) -> Result<Bound, LinearError> {
        let statement = Statement::new(Sense::Minimize, self.c)?
            .within(self.lower, self.upper)?
            .at_most(self.a, self.b, lambda)?
            .equal(self.a_e, self.b_e, lambda_e)?;
        bound_of_arrays(&statement, Form::General, limits)
    }
}
