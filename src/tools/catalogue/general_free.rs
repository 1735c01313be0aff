//! §3.9 of Guilbeau et al.

use super::bound::bound_of_arrays;
use super::{Bound, Form, Matrix};
use crate::tools::linear::{Limits, LinearError};
use crate::trusted::model::Sense;
use crate::trusted::rules::linear::Statement;

/// Minimize `cᵀx` subject to `Ax ≤ b` and `Aₑx = bₑ`.
#[derive(Clone, Copy, Debug)]
pub struct GeneralFree<'a> {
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
}

impl GeneralFree<'_> {
    /// Formula (28), corrected to keep the rows: `cᵀx ≥ λᵀb + λₑᵀbₑ + inf (c − Aᵀλ − Aₑᵀλₑ)ᵀX`, for `λ ≤ 0`
    /// and `λₑ` of any sign.
    ///
    /// The box `X` is proved from the constraints; where that fails there is no finite bound.
    ///
    /// # Errors
    /// If the sizes do not agree, or the data hold a NaN, a misplaced infinity or a reversed interval.
    pub fn bound(&self, lambda: &[f64], lambda_e: &[f64], limits: &Limits) -> Result<Bound, LinearError> {
        let statement = Statement::new(Sense::Minimize, self.c)?
            .at_most(self.a, self.b, lambda)?
            .equal(self.a_e, self.b_e, lambda_e)?;
        bound_of_arrays(&statement, Form::GeneralFree, limits)
    }
}
