//! Another model, whose constraints may be missed by a stated amount.

use std::borrow::Cow;

use dashu_base::Gcd;

use super::{Affine, Condition, Constraint, Model, Operand, Range};
use crate::trusted::number::{Natural, Rational};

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
                constraint.sides = self.widened_sides(constraint, margin);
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

    /// Sides that the body meets at just those points where it lies in `[lower − margin, upper + margin]`. A side
    /// stays if the body can take no value that it would pass, so an equality of integers is still one.
    fn widened_sides(&self, Constraint { body, sides, .. }: &Constraint, margin: &Rational) -> Range {
        let spacing = self.spacing_above(body, margin);
        let moved = |side: &Rational, by: Rational| {
            let to = side + &by;
            let Some(spacing) = &spacing else { return to };
            // Counted in the direction of the move.
            let steps = |end: &Rational| ((end - body.constant()) * by.signum() / spacing).floor();
            if steps(side) == steps(&to) { side.clone() } else { to }
        };
        Range {
            lower: sides.lower.as_ref().map(|side| moved(side, -margin)),
            upper: sides.upper.as_ref().map(|side| moved(side, margin.clone())),
        }
    }

    /// For a sum of integer variables: the greatest common divisor of its weights, if that exceeds `least`.
    fn spacing_above(&self, body: &Affine, least: &Rational) -> Option<Rational> {
        let mut spacing = Rational::ZERO;
        for (operand, weight) in body.terms() {
            if !matches!(*operand, Operand::Variable(index) if self.variables[index as usize].integer) {
                return None;
            }
            let (own, other) = (spacing.denominator(), weight.denominator());
            let top: Natural = spacing.numerator().gcd(weight.numerator());
            spacing = Rational::from_parts(top.into(), own / own.gcd(other) * other);
            if spacing <= *least {
                return None;
            }
        }
        (!spacing.is_zero()).then_some(spacing)
    }
}
