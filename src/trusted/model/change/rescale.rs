//! Brings constraints whose coefficients are all tiny, or all huge, to the size that doubles and local solvers suit.

use std::borrow::Cow;

use dashu_base::BitTest;

use crate::trusted::model::{Constraint, Model};
use crate::trusted::number::Rational;

/// A constraint stays as it is unless all its weights are this many powers of two away from 1, on one side.
const FAR_FROM_ONE: isize = 40;

#[doc(hidden)]
impl Model {
    /// The constraints that are worth multiplying, each with a power of two.
    pub fn row_factors(&self) -> Vec<(usize, Rational)> {
        let factor = |(row, Constraint { body, .. }): (usize, &Constraint)| {
            let weights = body.terms().iter().map(|term| &term.1).filter(|weight| !weight.is_zero());
            let exponents =
                weights.map(|weight| weight.numerator().bit_len() as isize - weight.denominator().bit_len() as isize);
            let (least, most) = (exponents.clone().min().unwrap_or(0), exponents.max().unwrap_or(0));
            let nearest_to_one = 0.clamp(least, most);
            (nearest_to_one.abs() > FAR_FROM_ONE).then(|| (row, Rational::from(2).pow(-nearest_to_one)))
        };
        self.constraints.iter().enumerate().filter_map(factor).collect()
    }

    /// The model with some constraints multiplied. It has the same feasible points and objective. `None` unless the
    /// constraints exist and are in rising order, and no factor is zero.
    pub fn with_rows_multiplied(&self, factors: &[(usize, Rational)]) -> Option<Cow<'_, Self>> {
        let mut model = Cow::Borrowed(self);
        factors.is_sorted_by(|a, b| a.0 < b.0).then_some(())?;
        for (row, factor) in factors {
            let Constraint { body, sides, .. } = self.constraints.get(*row).filter(|_| !factor.is_zero())?;
            let scaled = &mut model.to_mut().constraints[*row];
            (scaled.body, scaled.sides) = (body.clone().scaled(factor), sides.scaled(factor));
        }
        Some(model)
    }
}
