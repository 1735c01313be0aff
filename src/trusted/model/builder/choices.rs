//! Expressions and constraints that make a choice.

use super::expr::{Kind, Operation};
use super::number::Number;
use super::{Expr, Relation};
use crate::trusted::model::Elementary;

impl Relation {
    /// 1 where it holds, and 0 elsewhere.
    fn truth(self) -> Expr {
        let is_open = |side: &Expr, end: f64| matches!(side.0, Kind::Constant(Number::Float(value)) if value == end);
        let (body, lower, upper) = (self.body, self.sides.lower, self.sides.upper);
        let slacks = [
            (!is_open(&lower, f64::NEG_INFINITY)).then(|| &body - lower),
            (!is_open(&upper, f64::INFINITY)).then(|| upper - &body),
        ];
        slacks.into_iter().flatten().map(|slack| Expr::tree(Operation::Apply(Elementary::Step), vec![slack])).product()
    }
}

/// `then` where `condition` holds, and `otherwise` elsewhere. Only the one that is chosen need be defined.
///
/// ```
/// use surebound::{Model, constraint, if_else};
///
/// let mut model = Model::new();
/// let x = model.continuous("x", 0..=10)?;
/// model.minimize(if_else(constraint!(x <= 0), 0, x * x.ln() + 2) - x)?;
/// # Ok::<(), surebound::BuildError>(())
/// ```
pub fn if_else(condition: Relation, then: impl Into<Expr>, otherwise: impl Into<Expr>) -> Expr {
    Expr::tree(Operation::Select, vec![condition.truth(), then.into(), otherwise.into()])
}

/// The constraint that at least one of the two holds. Both must be defined.
///
/// With `a ≥ 0` and `b ≥ 0`, `either(a.leq(0), b.leq(0))` makes `a` and `b` complementary.
pub fn either(first: Relation, second: Relation) -> Relation {
    (first.truth() + second.truth()).geq(1)
}

/// The function of `x` that is straight between the `corners`, each an `(x, y)`, and goes on straight past the first
/// and the last. It needs two or more, whose `x` are numbers in rising order.
pub fn piecewise<X: Into<Expr>, Y: Into<Expr>>(x: impl Into<Expr>, corners: impl IntoIterator<Item = (X, Y)>) -> Expr {
    let x = x.into();
    let corners: Vec<(Expr, Expr)> = corners.into_iter().map(|(x, y)| (x.into(), y.into())).collect();
    let places: Option<Vec<_>> = corners.iter().map(|(at, _)| at.as_number()).collect();
    if !places.is_some_and(|places| places.len() >= 2 && places.is_sorted_by(|a, b| a < b)) {
        return Expr::invalid(super::BuildError::Corners);
    }
    let slopes: Vec<Expr> =
        corners.windows(2).map(|pair| (&pair[1].1 - &pair[0].1) / (&pair[1].0 - &pair[0].0)).collect();
    let bends = slopes.windows(2).zip(&corners[1..]).map(|(pair, (at, _))| (&pair[1] - &pair[0]) * (&x - at).max(0));
    &corners[0].1 + &slopes[0] * (&x - &corners[0].0) + bends.sum::<Expr>()
}

impl Expr {
    /// Its value with each double taken exactly, if it is a plain number.
    fn as_number(&self) -> Option<crate::trusted::number::Rational> {
        let Kind::Constant(number) = &self.0 else { return None };
        number.check().ok().map(|()| number.read(&mut Default::default()))
    }
}
