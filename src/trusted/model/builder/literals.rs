//! The ways from a number, or the text of one, to an expression.

use super::BuildError;
use super::expr::{Expr, Kind};
use super::number::Number;
use crate::trusted::number::Rational;
use crate::trusted::number::text::parse_rational;

/// The exact number that `text` spells, such as `"0.1"`, `"-2.5e-3"` or `"1/3"`.
///
/// ```
/// use surebound::{Model, decimal};
///
/// let mut model = Model::new();
/// let x = model.continuous("x", decimal("0.1")..)?;
/// model.minimize(decimal("2.5") * x)?;
/// assert!(model.minimize(decimal("2,5") * x).is_err());
/// # Ok::<(), surebound::BuildError>(())
/// ```
pub fn decimal(text: &str) -> Expr {
    parse_rational(text)
        .map_or_else(|cause| Expr::invalid(BuildError::Literal { text: text.into(), cause }), Expr::from)
}

/// The exact number `numerator / denominator`.
pub fn ratio(numerator: i64, denominator: i64) -> Expr {
    match denominator {
        0 => Expr::invalid(BuildError::DivisionByZero),
        _ => (Rational::from(numerator) / Rational::from(denominator)).into(),
    }
}

impl From<Rational> for Expr {
    fn from(value: Rational) -> Self {
        Self(Kind::Constant(Number::Exact(Box::new(value))))
    }
}

impl From<f64> for Expr {
    fn from(value: f64) -> Self {
        Self(Kind::Constant(Number::Float(value)))
    }
}

macro_rules! from_integers {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Expr {
            fn from(value: $integer) -> Self {
                match i32::try_from(value as i128) {
                    Ok(small) => Self(Kind::Constant(Number::Small(small))),
                    Err(_) => Rational::from(value).into(),
                }
            }
        }
    )*};
}

from_integers!(i32, i64, u32, u64, usize);
