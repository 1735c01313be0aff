//! Elementary functions on intervals. `core-math` rounds correctly, so one step outward encloses.

use super::Interval;
use super::round::{mul_down, mul_up};

/// Encloses the real number that rounds to `nearest`, which may have overflowed.
fn around(nearest: f64) -> Interval {
    Interval::new(nearest.next_down(), nearest.next_up())
}

impl Interval {
    /// Encloses an increasing, correctly rounded `f` whose value at `exact_at` is a double.
    pub(super) fn increasing(self, f: fn(f64) -> f64, exact_at: f64) -> Self {
        if self.is_empty() {
            return self;
        }
        let at = |x: f64| if x == exact_at { Self::point(f(x)) } else { around(f(x)) };
        if self.is_point() { at(self.lo()) } else { Self::new(at(self.lo()).lo(), at(self.hi()).hi()) }
    }

    /// Its part in `(0, ∞)`, closed again.
    fn positive_part(self) -> Self {
        if self.hi() > 0.0 { self.intersect(Self::NONNEGATIVE) } else { Self::EMPTY }
    }

    /// Encloses `eˣ`.
    pub fn exp(self) -> Self {
        self.increasing(core_math::exp, 0.0).intersect(Self::NONNEGATIVE)
    }

    /// Encloses the natural logarithm.
    pub fn ln(self) -> Self {
        self.positive_part().increasing(core_math::log, 1.0)
    }

    /// Encloses the logarithm to base 10.
    pub fn log10(self) -> Self {
        self.positive_part().increasing(core_math::log10, 1.0)
    }

    /// Encloses `x·log x`, for `x > 0`.
    pub fn x_ln_x(self) -> Self {
        let x = self.positive_part();
        if x.is_empty() {
            return x;
        }
        let at = |end: f64| match end {
            0.0 => Self::ZERO,
            f64::INFINITY => Self::NONNEGATIVE,
            _ => Self::point(end).ln() * end,
        };
        let turn = (-Self::ONE).exp();
        let ends = at(x.lo()).hull(at(x.hi()));
        match (x.intersect(turn).is_empty(), x.hi() == f64::INFINITY) {
            (true, true) => Self::at_least(at(x.lo()).lo()),
            (true, false) => ends,
            (false, _) => ends.hull(-turn),
        }
    }

    /// Encloses `atan x`.
    pub fn atan(self) -> Self {
        self.increasing(core_math::atan, 0.0)
    }

    /// Encloses `tanh x`.
    pub fn tanh(self) -> Self {
        self.increasing(core_math::tanh, 0.0).intersect(Self::UNIT)
    }

    /// Encloses `asin x`, for `|x| ≤ 1`.
    pub fn asin(self) -> Self {
        self.intersect(Self::UNIT).increasing(core_math::asin, 0.0)
    }

    /// Encloses `acos x`, for `|x| ≤ 1`.
    pub fn acos(self) -> Self {
        (-self).intersect(Self::UNIT).increasing(|x| core_math::acos(-x), -1.0)
    }

    /// Encloses `sinh x`.
    pub fn sinh(self) -> Self {
        self.increasing(core_math::sinh, 0.0)
    }

    /// Encloses `cosh x`.
    pub fn cosh(self) -> Self {
        self.abs().increasing(core_math::cosh, 0.0).intersect(Self::at_least(1.0))
    }

    /// Encloses `asinh x`.
    pub fn asinh(self) -> Self {
        self.increasing(core_math::asinh, 0.0)
    }

    /// Encloses `acosh x`, for `x ≥ 1`.
    pub fn acosh(self) -> Self {
        self.intersect(Self::at_least(1.0)).increasing(core_math::acosh, 1.0)
    }

    /// Encloses `atanh x`, for `|x| < 1`.
    pub fn atanh(self) -> Self {
        let is_somewhere_defined = self.lo() < 1.0 && self.hi() > -1.0;
        if is_somewhere_defined { self.intersect(Self::UNIT).increasing(core_math::atanh, 0.0) } else { Self::EMPTY }
    }

    /// Encloses the integers `k` for which `(k + phase)·π` lies in the interval.
    pub fn multiples_of_pi(self, phase: f64) -> Self {
        (self / Self::PI - phase).integers()
    }

    /// Encloses `sin x`.
    pub fn sin(self) -> Self {
        self.wave(core_math::sin, 0.5)
    }

    /// Encloses `cos x`.
    pub fn cos(self) -> Self {
        self.wave(core_math::cos, 0.0)
    }

    /// Encloses an `f` that is `(−1)ᵏ` at `(k + phase)·π` and monotone in between.
    fn wave(self, f: fn(f64) -> f64, phase: f64) -> Self {
        if !self.is_bounded() {
            return if self.is_empty() { self } else { Self::UNIT };
        }
        let at = |x: f64| Self::point(x).increasing(f, 0.0).intersect(Self::UNIT);
        if self.is_point() {
            return at(self.lo());
        }
        let peaks = self.multiples_of_pi(phase);
        if !(peaks.is_empty() || peaks.is_point()) {
            return Self::UNIT;
        }
        let ends = at(self.lo()).hull(at(self.hi()));
        match peaks.lo() % 2.0 {
            _ if peaks.is_empty() => ends,
            0.0 => ends.hull(Self::ONE),
            _ => ends.hull(-Self::ONE),
        }
    }

    /// Whether it is proved to hold no pole of the tangent.
    pub fn avoids_tan_poles(self) -> bool {
        // No double is an odd multiple of π/2.
        self.is_point() || self.multiples_of_pi(0.5).is_empty()
    }

    /// Encloses `tan x`.
    pub fn tan(self) -> Self {
        if self.avoids_tan_poles() { self.increasing(core_math::tan, 0.0) } else { Self::ENTIRE }
    }

    /// Encloses `xⁿ`, with `0⁰ = 1`.
    pub fn powi(self, n: i64) -> Self {
        let size = n.unsigned_abs();
        match n {
            _ if self.is_empty() => self,
            1 => self,
            2 => self.sqr(),
            0.. => self.natural_power(size),
            _ => self.natural_power(size).recip(),
        }
    }

    fn natural_power(self, n: u64) -> Self {
        let down = |x: f64| repeated(x, n, |a, b| mul_down(a, b).max(0.0));
        let up = |x: f64| repeated(x, n, mul_up);
        let x = if n.is_multiple_of(2) { self.abs() } else { self };
        let lo = if x.lo() >= 0.0 { down(x.lo()) } else { -up(-x.lo()) };
        let hi = if x.hi() >= 0.0 { up(x.hi()) } else { -down(-x.hi()) };
        Self::new(lo, hi)
    }

    /// Encloses `xʸ` for `x ≥ 0`, with `0⁰ = 1`; `0ʸ` is undefined for `y < 0`.
    pub fn pow(self, y: Self) -> Self {
        let x = self.intersect(Self::NONNEGATIVE);
        if x.is_empty() || y.is_empty() || (x.hi() == 0.0 && y.hi() < 0.0) {
            return Self::EMPTY;
        }
        let corner = |x: f64, y: f64| match core_math::pow(x, y) {
            value if x == 1.0 || y == 0.0 || y == 1.0 || (x == 0.0 && y > 0.0) => {
                if value.is_finite() {
                    Self::point(value)
                } else {
                    around(value)
                }
            }
            value => around(value),
        };
        // For a fixed y the power is monotone in x, and for a fixed x it is monotone in y.
        let lowest = |x: f64| corner(x, if x >= 1.0 { y.lo() } else { y.hi() }).lo();
        let highest = |x: f64| corner(x, if x >= 1.0 { y.hi() } else { y.lo() }).hi();
        let (lo, hi) = if y.lo() >= 0.0 {
            (lowest(x.lo()), highest(x.hi()))
        } else if y.hi() <= 0.0 {
            (lowest(x.hi()), highest(x.lo()))
        } else {
            (lowest(x.lo()).min(lowest(x.hi())), highest(x.lo()).max(highest(x.hi())))
        };
        Self::new(lo.max(0.0), hi)
    }
}

/// `xⁿ` for `x ≥ 0` by squaring; the error has the direction of `times`.
fn repeated(mut x: f64, mut n: u64, times: impl Fn(f64, f64) -> f64) -> f64 {
    let mut power = 1.0;
    while n > 0 {
        if n % 2 == 1 {
            power = times(power, x);
        }
        x = times(x, x);
        n /= 2;
    }
    power
}
