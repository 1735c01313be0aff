//! Functions of one argument: values, derivatives, domains and reverses.

use super::graph::{Elementary, small_integer};
use crate::trusted::number::{Interval, Rational, RationalExt};

/// What is proved of an operation over a whole box.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Regularity {
    /// Nothing: it may be undefined somewhere.
    Partial,
    /// It is defined everywhere.
    Defined,
    /// It is twice continuously differentiable on a neighbourhood of the box.
    Smooth,
}

impl Regularity {
    pub(super) fn of(defined: bool, smooth: bool) -> Self {
        match (defined, smooth) {
            (false, _) => Self::Partial,
            (true, false) => Self::Defined,
            (true, true) => Self::Smooth,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Function {
    Named(Elementary),
    Sqrt,
    /// `xⁿ` for an integer other than 0 and 1.
    WholePower(i64),
    /// `xᵖ` for `x ≥ 0` and a `p` in the interval that is no integer.
    RealPower(Interval),
}

use Elementary::*;
use Function::*;

impl Function {
    /// The function of a [`Node::Power`](super::Node::Power).
    pub fn power(exponent: &Rational) -> Self {
        match small_integer(exponent) {
            Some(n) => WholePower(n),
            None if exponent.enclose() == Interval::point(0.5) => Sqrt,
            None => RealPower(exponent.enclose()),
        }
    }

    /// Contains `f(x)` wherever it is defined on `x`.
    pub fn enclose(self, x: Interval) -> Interval {
        match self {
            Named(Exp) => x.exp(),
            Named(Log) => x.ln(),
            Named(Log10) => x.log10(),
            Named(XLogX) => x.x_ln_x(),
            Named(Abs) => x.abs(),
            Named(Sin) => x.sin(),
            Named(Cos) => x.cos(),
            Named(Tan) => x.tan(),
            Named(Atan) => x.atan(),
            Named(Tanh) => x.tanh(),
            Named(Asin) => x.asin(),
            Named(Acos) => x.acos(),
            Named(Sinh) => x.sinh(),
            Named(Asinh) => x.asinh(),
            Named(Acosh) => x.acosh(),
            Named(Atanh) => x.atanh(),
            Named(Floor | Step) if x.is_empty() => x,
            Named(Floor | Step) => Interval::new(self.estimate(x.lo()), self.estimate(x.hi())),
            Sqrt => x.sqrt(),
            WholePower(n) => x.powi(n),
            RealPower(p) => x.pow(p),
        }
    }

    /// Contains `f′(x)` wherever it exists on `x`, and every subgradient of `|x|`.
    pub fn derivative(self, x: Interval) -> Interval {
        match self {
            Named(Exp) => x.exp(),
            Named(Log) => x.intersect(Interval::NONNEGATIVE).recip(),
            Named(Log10) => Named(Log).derivative(x) / Interval::LN_10,
            Named(XLogX) => x.ln() + 1.0,
            Named(Abs) => Interval::new(if x.lo() > 0.0 { 1.0 } else { -1.0 }, if x.hi() < 0.0 { -1.0 } else { 1.0 }),
            Named(Sin) => x.cos(),
            Named(Cos) => -x.sin(),
            Named(Tan) => x.tan().sqr() + 1.0,
            Named(Atan) => (x.sqr() + 1.0).recip(),
            Named(Tanh) => Interval::ONE - x.tanh().sqr(),
            Named(Asin) => one_minus_square(x).sqrt().recip(),
            Named(Acos) => -Named(Asin).derivative(x),
            Named(Sinh) => x.cosh(),
            Named(Asinh) => (x.sqr() + 1.0).sqrt().recip(),
            Named(Acosh) => ((self.defined_part(x) - 1.0).sqrt() * (self.defined_part(x) + 1.0).sqrt()).recip(),
            Named(Atanh) => one_minus_square(x).recip(),
            Named(Floor | Step) if self.regularity(x) == Regularity::Smooth => Interval::ZERO,
            Named(Floor | Step) => Interval::ENTIRE,
            Sqrt => x.sqrt().recip() * 0.5,
            WholePower(n) => x.powi(n - 1) * n as f64,
            RealPower(p) => p * x.pow(p - 1.0),
        }
    }

    /// Contains `f″(x)` wherever it exists on `x`. The kink of `|x|` counts as `[0, ∞)`.
    pub fn second_derivative(self, x: Interval) -> Interval {
        match self {
            Named(Exp) => x.exp(),
            Named(Log) => -Named(Log).derivative(x).sqr(),
            Named(Log10) => Named(Log).second_derivative(x) / Interval::LN_10,
            Named(XLogX) => Named(Log).derivative(x),
            Named(Abs) if x.contains(0.0) => Interval::NONNEGATIVE,
            Named(Abs) => Interval::ZERO,
            Named(Sin | Cos) => -self.enclose(x),
            Named(Tan) => x.tan() * self.derivative(x) * 2.0,
            Named(Atan) => x * self.derivative(x).sqr() * -2.0,
            Named(Tanh) => x.tanh() * self.derivative(x) * -2.0,
            Named(Asin | Acos) => self.defined_part(x) * self.derivative(x).powi(3),
            Named(Sinh) => x.sinh(),
            Named(Asinh | Acosh) => -self.defined_part(x) * self.derivative(x).powi(3),
            Named(Atanh) => self.defined_part(x) * self.derivative(x).sqr() * 2.0,
            Named(Floor | Step) => self.derivative(x),
            Sqrt => x.sqrt().powi(-3) * -0.25,
            WholePower(n) => x.powi(n - 2) * n as f64 * (n - 1) as f64,
            RealPower(p) => p * (p - 1.0) * x.pow(p - 2.0),
        }
    }

    /// Contains every point of `x` at which `f` is defined and lies in `y`.
    pub fn reverse(self, x: Interval, y: Interval) -> Interval {
        match self {
            Named(Exp) => x.intersect(y.ln()),
            Named(Log) => x.intersect(y.exp()),
            Named(Log10) => x.intersect((y * Interval::LN_10).exp()),
            Named(XLogX) => x.x_ln_x_rev(y),
            Named(Abs) => x.abs_rev(y),
            Named(Sin) => x.sin_rev(y),
            Named(Cos) => x.cos_rev(y),
            Named(Tan) => x.tan_rev(y),
            Named(Atan) => x.atan_rev(y),
            Named(Tanh) => x.tanh_rev(y),
            Named(Asin) => x.intersect(y.intersect(Interval::UNIT * Interval::PI * 0.5).sin()),
            Named(Acos) => x.intersect(y.intersect(Interval::ZERO.hull(Interval::PI)).cos()),
            Named(Sinh) => x.intersect(y.asinh()),
            Named(Asinh) => x.intersect(y.sinh()),
            Named(Acosh) => x.intersect(y.intersect(Interval::NONNEGATIVE).cosh()),
            Named(Atanh) => x.intersect(y.tanh()),
            Named(Floor | Step) => x,
            Sqrt => x.intersect(y.intersect(Interval::NONNEGATIVE).sqr()),
            WholePower(n) => x.powi_rev(n, y),
            RealPower(p) => x.pow_rev(p, y),
        }
    }

    /// Contains every point of `x` at which `f` is defined.
    pub fn defined_part(self, x: Interval) -> Interval {
        match self {
            Named(Log | Log10 | XLogX) | Sqrt | RealPower(_) => x.intersect(Interval::NONNEGATIVE),
            Named(Asin | Acos | Atanh) => x.intersect(Interval::UNIT),
            Named(Acosh) => x.intersect(Interval::at_least(1.0)),
            _ => x,
        }
    }

    /// True only if `x` is past an end of its domain.
    pub fn is_undefined_at(self, x: &Rational) -> bool {
        match self {
            Named(Log | Log10 | XLogX) | Sqrt | RealPower(_) => x.is_negative(),
            Named(Asin | Acos) => x.magnitude() > Rational::ONE,
            Named(Atanh) => x.magnitude() >= Rational::ONE,
            Named(Acosh) => *x < Rational::ONE,
            _ => false,
        }
    }

    /// What holds on all of `x`; nothing if `x` is empty.
    pub fn regularity(self, x: Interval) -> Regularity {
        let (positive, size) = (x.lo() > 0.0, x.abs().hi());
        match self {
            _ if x.is_empty() => Regularity::Partial,
            Named(Exp | Sin | Cos | Atan | Tanh | Sinh | Asinh) | WholePower(0..) => Regularity::Smooth,
            Named(Log | Log10 | XLogX) => Regularity::of(positive, true),
            Named(Abs | Step) => Regularity::of(true, !x.contains(0.0)),
            Named(Floor) => Regularity::of(true, x.integers().is_empty()),
            Named(Tan) => Regularity::of(x.avoids_tan_poles(), true),
            Named(Asin | Acos) => Regularity::of(size <= 1.0, size < 1.0),
            Named(Acosh) => Regularity::of(x.lo() >= 1.0, x.lo() > 1.0),
            Named(Atanh) => Regularity::of(size < 1.0, true),
            WholePower(_) => Regularity::of(!x.contains(0.0), true),
            Sqrt => Regularity::of(x.lo() >= 0.0, positive),
            RealPower(p) => Regularity::of(positive || (x.lo() == 0.0 && p.lo() >= 0.0), positive),
        }
    }

    /// About `f(x)`; not finite where it is undefined.
    pub fn estimate(self, x: f64) -> f64 {
        match self {
            Named(Exp) => x.exp(),
            Named(Log) => x.ln(),
            Named(Log10) => x.log10(),
            Named(XLogX) => x * x.ln(),
            Named(Abs) => x.abs(),
            Named(Sin) => x.sin(),
            Named(Cos) => x.cos(),
            Named(Tan) => x.tan(),
            Named(Atan) => x.atan(),
            Named(Tanh) => x.tanh(),
            Named(Asin) => core_math::asin(x),
            Named(Acos) => core_math::acos(x),
            Named(Sinh) => core_math::sinh(x),
            Named(Asinh) => core_math::asinh(x),
            Named(Acosh) => core_math::acosh(x),
            Named(Atanh) => core_math::atanh(x),
            Named(Floor) => x.floor(),
            Named(Step) => f64::from(x >= 0.0),
            Sqrt => x.sqrt(),
            WholePower(n) => x.powi(n as i32),
            RealPower(p) => x.powf(p.lo()),
        }
    }

    /// About `f′(x)` and `f″(x)`.
    pub fn estimate_derivatives(self, x: f64) -> (f64, f64) {
        let power = |p: f64| (p * x.powf(p - 1.0), p * (p - 1.0) * x.powf(p - 2.0));
        // 1/√q and its derivative, given q and −q′/2.
        let inverse_root = |q: f64, half_fall: f64| (1.0 / q.sqrt(), half_fall / (q * q.sqrt()));
        let (y, ln_10) = (|| self.estimate(x), std::f64::consts::LN_10);
        match self {
            Named(Exp) => (y(), y()),
            Named(Log) => (1.0 / x, -1.0 / (x * x)),
            Named(Log10) => (1.0 / (x * ln_10), -1.0 / (x * x * ln_10)),
            Named(XLogX) => (x.ln() + 1.0, 1.0 / x),
            Named(Abs) => (x.signum(), 0.0),
            Named(Sin) => (x.cos(), -y()),
            Named(Cos) => (-x.sin(), -y()),
            Named(Tan) => (1.0 + y().powi(2), 2.0 * y() * (1.0 + y().powi(2))),
            Named(Atan) => (1.0 / (1.0 + x * x), -2.0 * x / (1.0 + x * x).powi(2)),
            Named(Tanh) => (1.0 - y().powi(2), -2.0 * y() * (1.0 - y().powi(2))),
            Named(Asin) => inverse_root((1.0 - x) * (1.0 + x), x),
            Named(Acos) => {
                let (first, second) = Named(Asin).estimate_derivatives(x);
                (-first, -second)
            }
            Named(Sinh) => (x.cosh(), y()),
            Named(Asinh) => inverse_root(1.0 + x * x, -x),
            Named(Acosh) => inverse_root((x - 1.0) * (x + 1.0), -x),
            Named(Atanh) => (1.0 / ((1.0 - x) * (1.0 + x)), 2.0 * x / ((1.0 - x) * (1.0 + x)).powi(2)),
            Named(Floor | Step) => (0.0, 0.0),
            Sqrt => power(0.5),
            WholePower(n) => (n as f64 * x.powi(n as i32 - 1), (n * (n - 1)) as f64 * x.powi(n as i32 - 2)),
            RealPower(p) => power(p.lo()),
        }
    }
}

/// Contains `1 − x²` on the part of `x` in `[−1, 1]`. The product keeps its digits near ±1, where the difference cancels.
fn one_minus_square(x: Interval) -> Interval {
    let size = x.intersect(Interval::UNIT).abs();
    ((Interval::ONE - size) * (size + 1.0)).intersect(Interval::ONE - size.sqr())
}
