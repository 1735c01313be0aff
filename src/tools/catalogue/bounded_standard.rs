//! §3.6 of Guilbeau et al.

use super::bound::bound_of_arrays;
use super::{Bound, Form, Matrix};
use crate::tools::linear::{Limits, LinearError};
use crate::trusted::model::Sense;
use crate::trusted::rules::linear::Statement;

/// Maximize `cᵀx` subject to `Aₑx = bₑ` and `lower ≤ x ≤ upper`.
#[derive(Clone, Copy, Debug)]
pub struct BoundedStandard<'a> {
    /// The costs.
    pub c: &'a [f64],
    /// The matrix of the equalities.
    pub a_e: &'a Matrix,
    /// Their sides.
    pub b_e: &'a [f64],
    /// The lower bound of each variable, or −∞.
    pub lower: &'a [f64],
    /// The upper bound of each variable, or +∞.
    pub upper: &'a [f64],
}

impl BoundedStandard<'_> {
    /// Formula (16): `cᵀx ≤ λₑᵀbₑ + sup (c − Aₑᵀλₑ)ᵀX`, for `λₑ` of any sign.
    ///
    /// The multipliers of the bounds cancel from the formula, so they are not asked for.
    ///
    /// # Errors
    /// If the sizes do not agree, or the data hold a NaN, a misplaced infinity or a reversed interval.
    pub fn bound(&self, lambda_e: &[f64], limits: &Limits) -> Result<Bound, LinearError> {
        let statement = Statement::new(Sense::Maximize, self.c)?
            .within(self.lower, self.upper)?
            .equal(self.a_e, self.b_e, lambda_e)?;
        bound_of_arrays(&statement, Form::BoundedStandard, limits)
    }
}
