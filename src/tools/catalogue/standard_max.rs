//! §3.4 of Guilbeau et al.

use super::bound::bound_of_arrays;
use super::{Bound, Form, Matrix};
use crate::tools::linear::{Limits, LinearError};
use crate::trusted::model::Sense;
use crate::trusted::rules::linear::Statement;

/// Maximize `cᵀx` subject to `Aₑx = bₑ` and `x ≥ 0`.
#[derive(Clone, Copy, Debug)]
pub struct StandardMax<'a> {
    /// The costs.
    pub c: &'a [f64],
    /// The matrix of the equalities.
    pub a_e: &'a Matrix,
    /// Their sides.
    pub b_e: &'a [f64],
}

impl StandardMax<'_> {
    /// Formula (13): `cᵀx ≤ λₑᵀbₑ + max(−r, 0)ᵀx̄` with `r = Aₑᵀλₑ − c`, for `λₑ` of any sign.
    ///
    /// The bound `x̄` is proved from the constraints, and is needed only where `r` may be negative.
    ///
    /// # Errors
    /// If the sizes do not agree, or the data hold a NaN, a misplaced infinity or a reversed interval.
    pub fn bound(&self, lambda_e: &[f64], limits: &Limits) -> Result<Bound, LinearError> {
        let statement = Statement::new(Sense::Maximize, self.c)?.nonnegative().equal(self.a_e, self.b_e, lambda_e)?;
        bound_of_arrays(&statement, Form::StandardMax, limits)
    }
}
