//! Bounds and constraints, before they enter a model.

use std::ops::{RangeFrom, RangeFull, RangeInclusive, RangeToInclusive};

use super::Expr;
use super::expr::Kind;

/// A closed range of numbers: `0..=1`, `0..`, `..=1`, `..`, or a pair `(lower, upper)` whose ends may
/// differ in type. An infinite `f64` leaves that side open.
#[derive(Clone, Debug)]
pub struct Bounds {
    pub(super) lower: Expr,
    pub(super) upper: Expr,
}

impl<A: Into<Expr>, B: Into<Expr>> From<(A, B)> for Bounds {
    fn from((lower, upper): (A, B)) -> Self {
        Self { lower: lower.into(), upper: upper.into() }
    }
}

impl<T: Into<Expr>> From<RangeInclusive<T>> for Bounds {
    fn from(range: RangeInclusive<T>) -> Self {
        range.into_inner().into()
    }
}

impl<T: Into<Expr>> From<RangeFrom<T>> for Bounds {
    fn from(range: RangeFrom<T>) -> Self {
        (range.start, f64::INFINITY).into()
    }
}

impl<T: Into<Expr>> From<RangeToInclusive<T>> for Bounds {
    fn from(range: RangeToInclusive<T>) -> Self {
        (f64::NEG_INFINITY, range.end).into()
    }
}

impl From<RangeFull> for Bounds {
    fn from(_: RangeFull) -> Self {
        (f64::NEG_INFINITY, f64::INFINITY).into()
    }
}

/// A constraint for [`Model::constrain`](crate::Model::constrain), from [`constraint!`](crate::constraint)
/// or a method such as [`Expr::leq`].
#[derive(Clone, Debug)]
#[must_use = "a constraint does nothing until it is given to a model"]
pub struct Relation {
    pub(super) name: String,
    pub(super) body: Expr,
    pub(super) sides: Bounds,
}

impl Relation {
    pub(super) fn new(body: Expr, sides: Bounds) -> Self {
        Self { name: String::new(), body, sides }
    }

    pub(super) fn at_most(left: Expr, right: Expr) -> Self {
        Self::compare(left, right, |side| (..=side).into(), |side| (side..).into())
    }

    pub(super) fn at_least(left: Expr, right: Expr) -> Self {
        Self::compare(left, right, |side| (side..).into(), |side| (..=side).into())
    }

    pub(super) fn equal(left: Expr, right: Expr) -> Self {
        let point = |side: Expr| (side.clone(), side).into();
        Self::compare(left, right, point, point)
    }

    /// A plain number becomes the side, so that a dual value is the rate for that number.
    fn compare(left: Expr, right: Expr, sides: fn(Expr) -> Bounds, mirrored: fn(Expr) -> Bounds) -> Self {
        match (&left.0, &right.0) {
            (_, Kind::Constant(_)) => Self::new(left, sides(right)),
            (Kind::Constant(_), _) => Self::new(right, mirrored(left)),
            _ => Self::new(left - right, sides(0.into())),
        }
    }

    /// Names the constraint in results and written files. The default is `c0`, `c1` and so on.
    pub fn named(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }
}

/// A [`Relation`] written with `<=`, `>=` or `==`, or as `lower <= expression <= upper`.
///
/// ```
/// use surebound::{Model, constraint};
///
/// let mut model = Model::new();
/// let (x, y) = (model.continuous("x", 0..)?, model.integer("y", ..)?);
/// model.constrain(constraint!(2 * x + y <= 10).named("budget"))?;
/// model.constrain(constraint!(x * y == 3))?;
/// model.constrain(constraint!(-1 <= x - y <= 1))?;
/// # Ok::<(), surebound::BuildError>(())
/// ```
#[macro_export]
macro_rules! constraint {
    (@left [$($left:tt)+] <= $($rest:tt)+) => { $crate::constraint!(@middle [$($left)+] [] $($rest)+) };
    (@left [$($left:tt)+] >= $($right:tt)+) => { $crate::Expr::from($($left)+).geq($($right)+) };
    (@left [$($left:tt)+] == $($right:tt)+) => { $crate::Expr::from($($left)+).equals($($right)+) };
    (@left [$($left:tt)*] $next:tt $($rest:tt)*) => { $crate::constraint!(@left [$($left)* $next] $($rest)*) };
    (@left [$($left:tt)*]) => { compile_error!("a constraint needs `<=`, `>=` or `==`") };
    (@middle [$($lower:tt)+] [$($body:tt)+] <= $($upper:tt)+) => {
        $crate::Expr::from($($body)+).within(($($lower)+, $($upper)+))
    };
    (@middle [$($left:tt)+] [$($right:tt)+]) => { $crate::Expr::from($($left)+).leq($($right)+) };
    (@middle $left:tt [$($body:tt)*] $next:tt $($rest:tt)*) => {
        $crate::constraint!(@middle $left [$($body)* $next] $($rest)*)
    };
    ($($tokens:tt)+) => { $crate::constraint!(@left [] $($tokens)+) };
}
