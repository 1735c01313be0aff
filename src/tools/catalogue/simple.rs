//! §3.7 of Guilbeau et al.

use super::bound::bound_of_arrays;
use super::{Bound, Form, Matrix};
use crate::tools::linear::{Limits, LinearError};
use crate::trusted::model::Sense;
use crate::trusted::rules::linear::Statement;

/// Minimize `cᵀx` subject to `Ax ≤ b`.
#[derive(Clone, Copy, Debug)]
pub struct Simple<'a> {
    /// The costs.
    pub c: &'a [f64],
    /// The matrix of the inequalities.
    pub a: &'a Matrix,
    /// Their upper sides.
    pub b: &'a [f64],
}

impl Simple<'_> {
    /// Formula (20), corrected to keep the rows: `cᵀx ≥ λᵀb + inf (c − Aᵀλ)ᵀX`, for `λ ≤ 0`.
    ///
    /// The box `X` is proved from the constraints; where that fails there is no finite bound.
    ///
    /// # Errors
    /// If the sizes do not agree, or the data hold a NaN, a misplaced infinity or a reversed interval.
    pub fn bound(&self, lambda: &[f64], limits: &Limits) -> Result<Bound, LinearError> {
        let statement = Statement::new(Sense::Minimize, self.c)?.at_most(self.a, self.b, lambda)?;
        bound_of_arrays(&statement, Form::Simple, limits)
    }
}
