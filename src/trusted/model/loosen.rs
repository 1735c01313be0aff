//! Another model, whose constraints may be missed by a stated amount.

use std::borrow::Cow;

use super::{Condition, Constraint, Model, Range};
use crate::trusted::number::Rational;

/// By how much constraints may be missed. Each amount is positive.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tolerances {
    /// For every constraint, that of an indicator too.
    pub constraints: Option<Rational>,
    /// For the nonlinear equalities, where it is the larger of the two.
    pub nonlinear_equalities: Option<Rational>,
}

impl Tolerances {
    /// The same amount for every constraint, if there is one.
    pub fn uniform(tolerance: Option<Rational>) -> Self {
        Self { constraints: tolerance, nonlinear_equalities: None }
    }

    /// The most by which any constraint may be missed.
    pub fn largest(&self) -> Option<&Rational> {
        self.constraints.as_ref().max(self.nonlinear_equalities.as_ref())
    }

    fn of(&self, constraint: &Constraint) -> Option<&Rational> {
        let is_nonlinear_equality = !constraint.body.is_linear() && constraint.sides.as_point().is_some();
        if is_nonlinear_equality { self.largest() } else { self.constraints.as_ref() }
    }
}

impl Range {
    /// `[lower − margin, upper + margin]`. Ends that cross by no more than twice the margin no longer do.
    pub fn widened(&self, margin: &Rational) -> Self {
        Self { lower: self.lower.as_ref().map(|end| end - margin), upper: self.upper.as_ref().map(|end| end + margin) }
    }
}

impl Model {
    /// The model with each side of each constraint moved outward by its tolerance. It has every feasible point of
    /// this one. Bounds, integrality, the domains of functions, SOS and semi-continuity stay exact.
    ///
    /// Loosen first and [lower](Self::lowered) afterwards: the rows that lowering adds must hold exactly.
    pub fn loosened(&self, tolerances: &Tolerances) -> Cow<'_, Self> {
        if tolerances.largest().is_none() {
            return Cow::Borrowed(self);
        }
        let widen = |constraint: &mut Constraint, margin: Option<&Rational>| {
            if let Some(margin) = margin {
                constraint.sides = constraint.sides.widened(margin);
            }
        };
        let mut loose = self.clone();
        for constraint in &mut loose.constraints {
            widen(constraint, tolerances.of(constraint));
        }
        for condition in &mut loose.conditions {
            if let Condition::Indicator { constraint, .. } = condition {
                widen(constraint, tolerances.constraints.as_ref());
            }
        }
        Cow::Owned(loose)
    }
}
