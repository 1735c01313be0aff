//! Reverse operations: `x.f_rev(y)` encloses every point of `x` at which `f` is defined and lies in `y`.

use super::Interval;

impl Interval {
    /// The reverse of `|x|`.
    pub fn abs_rev(self, y: Self) -> Self {
        let size = y.intersect(Self::NONNEGATIVE);
        self.intersect(size).hull(self.intersect(-size))
    }

    /// The reverse of `xⁿ`.
    pub fn powi_rev(self, n: i64, y: Self) -> Self {
        if n == 0 {
            return if y.contains(1.0) { self } else { Self::EMPTY };
        }
        let root = |y: Self| {
            let y = y.intersect(Self::NONNEGATIVE);
            let power = if n < 0 { y.recip() } else { y };
            match n.unsigned_abs() {
                1 => power,
                2 => power.sqrt(),
                size => power.pow(super::RationalExt::enclose(&super::Rational::from(size)).recip()),
            }
        };
        if n % 2 == 0 { self.abs_rev(root(y)) } else { self.intersect(root(y)).hull(self.intersect(-root(-y))) }
    }

    /// The reverse of `xᵖ` for `x ≥ 0` and some `p` in `exponent`.
    pub fn pow_rev(self, exponent: Self, y: Self) -> Self {
        let x = self.intersect(Self::NONNEGATIVE);
        if exponent.contains(0.0) { x } else { x.intersect(y.pow(exponent.recip())) }
    }

    /// The reverse of `x·log x`.
    pub fn x_ln_x_rev(self, y: Self) -> Self {
        // A slice whose image misses y holds no solution. Halving finds a large one at each end.
        let misses = |lo: f64, hi: f64| Self::new(lo, hi).x_ln_x().intersect(y).is_empty();
        // Past e the logarithm exceeds 1, so x ≤ x·log x there.
        let x = self.intersect(Self::new(0.0, y.hi().max(3.0)));
        if x.is_empty() || misses(x.lo(), x.hi()) {
            return Self::EMPTY;
        }
        let (mut lo, mut hi) = (x.lo(), x.hi());
        if x.is_bounded() {
            let steps = || (1..=5).map(|halvings| (x.hi() - x.lo()) / f64::from(1 << halvings));
            if misses(lo, lo.next_up()) {
                lo = steps().fold(lo, |lo, step| if misses(lo, lo + step) { lo + step } else { lo });
            }
            if misses(hi, hi) {
                hi = steps().fold(hi, |hi, step| if misses(hi - step, hi) { hi - step } else { hi });
            }
        }
        Self::new(lo, hi)
    }

    /// The reverse of `atan x`.
    pub fn atan_rev(self, y: Self) -> Self {
        let quarter = (Self::PI * 0.5).lo();
        if y.lo() > quarter || y.hi() < -quarter {
            return Self::EMPTY;
        }
        let lo = if y.lo() >= -quarter { Self::point(y.lo()).tan().lo() } else { f64::NEG_INFINITY };
        let hi = if y.hi() <= quarter { Self::point(y.hi()).tan().hi() } else { f64::INFINITY };
        self.intersect(Self::new(lo, hi))
    }

    /// The reverse of `tanh x`.
    pub fn tanh_rev(self, y: Self) -> Self {
        self.intersect(y.intersect(Self::UNIT).increasing(core_math::atanh, 0.0))
    }

    /// The reverse of `sin x`.
    pub fn sin_rev(self, y: Self) -> Self {
        let angle = y.intersect(Self::UNIT).increasing(core_math::asin, 0.0);
        self.periodic_rev(0.0, [angle, -angle])
    }

    /// The reverse of `cos x`.
    pub fn cos_rev(self, y: Self) -> Self {
        let angle = y.intersect(Self::UNIT).increasing(core_math::asin, 0.0);
        self.periodic_rev(0.5, [-angle, angle])
    }

    /// The reverse of `tan x`.
    pub fn tan_rev(self, y: Self) -> Self {
        self.periodic_rev(0.0, [y.atan(); 2])
    }

    /// Encloses the points of the form `(k + phase)·π + t`, with `|t| ≤ π/2` in `offsets[k mod 2]`.
    fn periodic_rev(self, phase: f64, offsets: [Self; 2]) -> Self {
        if self.is_empty() || offsets[0].is_empty() {
            return Self::EMPTY;
        }
        let branch = |k: f64| Self::PI * (k + phase) + offsets[usize::from(k % 2.0 != 0.0)];
        // The branches are in order, so the first that reaches past an end holds the nearest solution.
        let (mut lo, mut hi) = (self.lo(), self.hi());
        if lo.abs() < 1e14 {
            let first = (lo / std::f64::consts::PI).floor() - 2.0;
            lo = (0..6).map(|k| branch(first + f64::from(k))).find(|b| b.hi() >= lo).map_or(lo, Self::lo);
        }
        if hi.abs() < 1e14 {
            let last = (hi / std::f64::consts::PI).ceil() + 2.0;
            hi = (0..6).map(|k| branch(last - f64::from(k))).find(|b| b.lo() <= hi).map_or(hi, Self::hi);
        }
        self.intersect(Self::new(lo, hi))
    }
}
