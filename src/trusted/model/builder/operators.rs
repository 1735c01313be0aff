//! Arithmetic, functions and comparisons, on variables and expressions alike.

use std::iter::{Product, Sum};
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use super::expr::Operation;
use super::{Bounds, Expr, Relation, Var, ratio};
use crate::trusted::model::Elementary;
use crate::trusted::number::Rational;

// Only one integer type and one float type may stand on the left: with more, Rust could not tell
// the type of `(2 * x).exp()`. Any number may stand on the right.
macro_rules! arithmetic {
    ($operator:ident $method:ident, $assign:ident $assign_method:ident, $combine:ident) => {
        arithmetic!(@left $operator $method $combine: Var, &Var, Expr, &Expr);
        arithmetic!(@number $operator $method $combine: i32, &i32, f64, &f64, Rational, &Rational);

        impl<T: Into<Expr>> $assign<T> for Expr {
            fn $assign_method(&mut self, other: T) {
                *self = std::mem::take(self).$combine(other.into());
            }
        }
    };
    (@left $operator:ident $method:ident $combine:ident: $($left:ty),*) => {$(
        impl<T: Into<Expr>> $operator<T> for $left {
            type Output = Expr;
            fn $method(self, other: T) -> Expr {
                Expr::from(self).$combine(other.into())
            }
        }
    )*};
    (@number $operator:ident $method:ident $combine:ident: $($number:ty),*) => {$(
        arithmetic!(@right $operator $method $combine $number: Var, &Var, Expr, &Expr);
    )*};
    (@right $operator:ident $method:ident $combine:ident $number:ty: $($right:ty),*) => {$(
        impl $operator<$right> for $number {
            type Output = Expr;
            fn $method(self, other: $right) -> Expr {
                Expr::from(self).$combine(other.into())
            }
        }
    )*};
}

arithmetic!(Add add, AddAssign add_assign, plus);
arithmetic!(Sub sub, SubAssign sub_assign, minus);
arithmetic!(Mul mul, MulAssign mul_assign, times);
arithmetic!(Div div, DivAssign div_assign, over);

macro_rules! negation {
    ($($operand:ty),*) => {$(
        impl Neg for $operand {
            type Output = Expr;
            fn neg(self) -> Expr {
                Expr::from(self).negated()
            }
        }
    )*};
}

negation!(Var, &Var, Expr, &Expr);

impl<T: Into<Expr>> Sum<T> for Expr {
    fn sum<I: Iterator<Item = T>>(terms: I) -> Self {
        Self::tree(Operation::Sum, terms.map(Into::into).collect())
    }
}

impl<T: Into<Expr>> Product<T> for Expr {
    fn product<I: Iterator<Item = T>>(factors: I) -> Self {
        factors.map(Into::into).reduce(Self::times).unwrap_or_else(|| 1.into())
    }
}

/// The sum of `terms`, which may be variables, expressions or numbers.
pub fn sum(terms: impl IntoIterator<Item = impl Into<Expr>>) -> Expr {
    terms.into_iter().sum()
}

macro_rules! methods {
    ($operand:ty) => {
        methods!($operand:
            /// `e` to this power.
            exp Exp,
            /// The natural logarithm, defined above zero.
            ln Log,
            /// The logarithm to base 10, defined above zero.
            log10 Log10,
            /// The absolute value.
            abs Abs,
            /// The sine, in radians.
            sin Sin,
            /// The cosine, in radians.
            cos Cos,
            /// The tangent, in radians.
            tan Tan,
            /// The arctangent, in radians.
            atan Atan,
            /// The arcsine, in radians, defined from −1 to 1.
            asin Asin,
            /// The arccosine, in radians, defined from −1 to 1.
            acos Acos,
            /// The hyperbolic sine.
            sinh Sinh,
            /// The inverse hyperbolic sine.
            asinh Asinh,
            /// The inverse hyperbolic cosine, defined from 1 up.
            acosh Acosh,
            /// The inverse hyperbolic tangent, defined between −1 and 1.
            atanh Atanh,
            /// The hyperbolic tangent.
            tanh Tanh,
            /// The greatest integer that is at most this.
            floor Floor
        );
    };
    ($operand:ty: $($(#[$doc:meta])* $name:ident $function:ident),*) => {
        impl $operand {
            $(
                $(#[$doc])*
                pub fn $name(&self) -> Expr {
                    Expr::tree(Operation::Apply(Elementary::$function), vec![self.into()])
                }
            )*

            /// The square root, defined from zero up.
            pub fn sqrt(&self) -> Expr {
                self.pow(ratio(1, 2))
            }

            /// The hyperbolic cosine.
            pub fn cosh(&self) -> Expr {
                (self.exp() + (-self).exp()) / 2
            }

            /// `ln(1 + self)`, defined above −1.
            pub fn ln_1p(&self) -> Expr {
                (self + 1).ln()
            }

            /// `√(self² + other²)`.
            pub fn hypot(&self, other: impl Into<Expr>) -> Expr {
                (self.pow(2) + other.into().pow(2)).sqrt()
            }

            /// This to the power `exponent`. A negative base needs an integer exponent, and `0⁰` is 1.
            pub fn pow(&self, exponent: impl Into<Expr>) -> Expr {
                Expr::tree(Operation::Power, vec![self.into(), exponent.into()])
            }

            /// The least integer that is at least this.
            pub fn ceil(&self) -> Expr {
                -(-self).floor()
            }

            /// The nearest integer, with halves away from zero.
            pub fn round(&self) -> Expr {
                Expr::tree(Operation::Round, vec![self.into()])
            }

            /// The nearest integer toward zero.
            pub fn trunc(&self) -> Expr {
                Expr::tree(Operation::Trunc, vec![self.into()])
            }

            /// What is left after a division that rounds toward zero, as with `%` on numbers.
            pub fn remainder(&self, divisor: impl Into<Expr>) -> Expr {
                Expr::tree(Operation::Remainder, vec![self.into(), divisor.into()])
            }

            /// The angle of the point `(x, self)`, in `(−π, π]`. That of the origin is 0.
            pub fn atan2(&self, x: impl Into<Expr>) -> Expr {
                Expr::tree(Operation::Atan2, vec![self.into(), x.into()])
            }

            /// The smaller of the two.
            pub fn min(&self, other: impl Into<Expr>) -> Expr {
                Expr::tree(Operation::Min, vec![self.into(), other.into()])
            }

            /// The larger of the two.
            pub fn max(&self, other: impl Into<Expr>) -> Expr {
                Expr::tree(Operation::Max, vec![self.into(), other.into()])
            }

            /// The constraint `self ≤ other`.
            pub fn leq(&self, other: impl Into<Expr>) -> Relation {
                Relation::at_most(self.into(), other.into())
            }

            /// The constraint `self ≥ other`.
            pub fn geq(&self, other: impl Into<Expr>) -> Relation {
                Relation::at_least(self.into(), other.into())
            }

            /// The constraint `self = other`.
            pub fn equals(&self, other: impl Into<Expr>) -> Relation {
                Relation::equal(self.into(), other.into())
            }

            /// The constraint that this lies in a range such as `1..=5`.
            pub fn within(&self, sides: impl Into<Bounds>) -> Relation {
                Relation::new(self.into(), sides.into())
            }
        }
    };
}

methods!(Var);
methods!(Expr);
