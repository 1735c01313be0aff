//! Form (1) and §3.5 of Guilbeau et al.

use super::bound::bound_of_arrays;
use super::{Bound, Form, Matrix};
use crate::tools::linear::{Limits, LinearError};
use crate::trusted::model::Sense;
use crate::trusted::rules::linear::Statement;

/// Minimize `cᵀx` subject to `Aₑx = bₑ` and `x ≥ 0`.
///
/// ```
/// use surebound::linear::{Limits, Matrix, StandardMin, nalgebra::Matrix1x2};
///
/// let a_e = Matrix::from(&Matrix1x2::new(1e-10, 1.0));
/// let lp = StandardMin { c: &[-1.0, 1e-10], a_e: &a_e, b_e: &[1.0] };
/// // A guessed box [0, 2]² would turn this multiplier into the false bound −2.
/// let bound = lp.bound(&[0.0], &Limits::default())?;
/// assert!((-1.000001e10..=-1e10).contains(&bound.lower));
/// # Ok::<(), surebound::linear::LinearError>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct StandardMin<'a> {
    /// The costs.
    pub c: &'a [f64],
    /// The matrix of the equalities.
    pub a_e: &'a Matrix,
    /// Their sides.
    pub b_e: &'a [f64],
}

impl StandardMin<'_> {
    /// Formula (4): `cᵀx ≥ λₑᵀbₑ − max(r, 0)ᵀx̄` with `r = Aₑᵀλₑ − c`, for `λₑ` of any sign.
    ///
    /// The bound `x̄` is proved from the constraints, and is needed only where `r` may be positive.
    ///
    /// # Errors
    /// If the sizes do not agree, or the data hold a NaN, a misplaced infinity or a reversed interval.
    pub fn bound(&self, lambda_e: &[f64], limits: &Limits) -> Result<Bound, LinearError> {
        let statement = Statement::new(Sense::Minimize, self.c)?.nonnegative().equal(self.a_e, self.b_e, lambda_e)?;
        bound_of_arrays(&statement, Form::StandardMin, limits)
    }
}
