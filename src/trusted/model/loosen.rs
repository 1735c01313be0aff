//! Another model, whose constraints may be missed by a stated amount.

use super::{Model, Range};
use crate::trusted::number::Rational;

impl Model {
    /// The model in which each nonlinear equality may be missed by `tolerance`.
    pub(crate) fn with_loose_equalities(&self, tolerance: &Rational) -> Self {
        let mut loose = self.clone();
        for constraint in loose.constraints.iter_mut().filter(|constraint| !constraint.body.is_linear()) {
            if let Some(side) = constraint.sides.as_point() {
                constraint.sides = Range { lower: Some(side - tolerance), upper: Some(side + tolerance) };
            }
        }
        loose
    }
}
