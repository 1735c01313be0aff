//! Form (2) of Guilbeau et al.

use super::bound::bound_of_arrays;
use super::{Bound, Form, Matrix};
use crate::tools::linear::{Limits, LinearError};
use crate::trusted::model::Sense;
use crate::trusted::rules::linear::{Statement, multiplier};

/// Minimize `cᵀx` subject to `b_lower ≤ Ax ≤ b_upper`.
#[derive(Clone, Copy, Debug)]
pub struct Ranged<'a> {
    /// The costs.
    pub c: &'a [f64],
    /// The matrix.
    pub a: &'a Matrix,
    /// The lower side of each row, or −∞.
    pub b_lower: &'a [f64],
    /// The upper side of each row, or +∞.
    pub b_upper: &'a [f64],
}

impl Ranged<'_> {
    /// Formula (3): `cᵀx ≥ inf(λᵀB − rᵀX)` with `λ = y − z` and `r = Aᵀλ − c`, for multipliers `y ≥ 0` of the lower
    /// sides and `z ≥ 0` of the upper sides.
    ///
    /// The box `X` is proved from the constraints; where that fails there is no finite bound.
    ///
    /// # Errors
    /// If the sizes do not agree, or the data hold a NaN, a misplaced infinity or a reversed interval.
    pub fn bound(&self, y: &[f64], z: &[f64], limits: &Limits) -> Result<Bound, LinearError> {
        LinearError::check_count("multipliers z (one for each in y)", y.len(), z.len())?;
        let lambda = y.iter().zip(z).map(|(y, z)| multiplier(y.max(0.0)) - multiplier(z.max(0.0)));
        let statement =
            Statement::new(Sense::Minimize, self.c)?.between(self.a, self.b_lower, self.b_upper, lambda.collect())?;
        bound_of_arrays(&statement, Form::Ranged, limits)
    }
}
