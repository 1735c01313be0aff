//! §3.8 of Guilbeau et al.

use super::bound::bound_of_arrays;
use super::{Bound, Form, Matrix};
use crate::tools::linear::{Limits, LinearError};
use crate::trusted::model::Sense;
use crate::trusted::rules::linear::Statement;

/// Minimize `cᵀx` subject to `Ax ≤ b` and `lower ≤ x ≤ upper`.
#[derive(Clone, Copy, Debug)]
pub struct BoundedSimple<'a> {
    /// The costs.
    pub c: &'a [f64],
    /// The matrix of the inequalities.
    pub a: &'a Matrix,
    /// Their upper sides.
    pub b: &'a [f64],
    /// The lower bound of each variable, or −∞.
    pub lower: &'a [f64],
    /// The upper bound of each variable, or +∞.
    pub upper: &'a [f64],
}

impl BoundedSimple<'_> {
    /// Formula (26), corrected to keep the rows: `cᵀx ≥ λᵀb + inf (c − Aᵀλ)ᵀX`, for `λ ≤ 0`.
    ///
    /// The multipliers of the bounds cancel from the formula, so they are not asked for.
    ///
    /// # Errors
    /// If the sizes do not agree, or the data hold a NaN, a misplaced infinity or a reversed interval.
    pub fn bound(&self, lambda: &[f64], limits: &Limits) -> Result<Bound, LinearError> {
        let statement =
            Statement::new(Sense::Minimize, self.c)?.within(self.lower, self.upper)?.at_most(self.a, self.b, lambda)?;
        bound_of_arrays(&statement, Form::BoundedSimple, limits)
    }
}
