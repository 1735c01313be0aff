//! Brings constraints whose coefficients are all tiny, or all huge, to the size that doubles and local solvers suit.

use std::borrow::Cow;

use dashu_base::BitTest;

use super::{Constraint, Model};
use crate::trusted::number::Rational;

/// A constraint stays as it is unless all its weights are this many powers of two away from 1, on one side.
const FAR_FROM_ONE: isize = 40;

impl Model {
    /// The model with some constraints multiplied by a power of two. It has the same feasible points and objective.
    pub fn with_rows_rescaled(&self) -> Cow<'_, Self> {
        let mut model = Cow::Borrowed(self);
        for (row, Constraint { body, sides, .. }) in self.constraints.iter().enumerate() {
            let weights = body.terms().iter().map(|term| &term.1).filter(|weight| !weight.is_zero());
            let exponents =
                weights.map(|weight| weight.numerator().bit_len() as isize - weight.denominator().bit_len() as isize);
            let (least, most) = (exponents.clone().min().unwrap_or(0), exponents.max().unwrap_or(0));
            let nearest_to_one = 0.clamp(least, most);
            if nearest_to_one.abs() > FAR_FROM_ONE {
                let (factor, scaled) = (Rational::from(2).pow(-nearest_to_one), &mut model.to_mut().constraints[row]);
                (scaled.body, scaled.sides) = (body.clone().scaled(&factor), sides.scaled(&factor));
            }
        }
        model
    }
}
