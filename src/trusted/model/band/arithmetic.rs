//! The band of one column, and its image under each operation.
//!
//! Each operation returns a band that holds its result for every `t ≥ 0`, given arguments within their bands at that
//! `t` for which it is defined.

use super::curve::{Curve, Exponential};
use crate::trusted::model::{Elementary, Function, Op, Regularity};
use crate::trusted::number::Interval;

/// `x ≤ above(t)`, `−x ≤ below(t)`, and `x` lies in `hull`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Band {
    above: Curve,
    below: Curve,
    hull: Interval,
}

impl Band {
    const ENTIRE: Self = Self { above: Curve::INFINITE, below: Curve::INFINITE, hull: Interval::ENTIRE };

    fn new(above: Curve, below: Curve) -> Self {
        Self { above, below, hull: Interval::new(-below.supremum(), above.supremum()) }
    }

    pub fn of(range: Interval) -> Self {
        Self { above: Curve::line(range.hi(), 0.0), below: Curve::line(-range.lo(), 0.0), hull: range }
    }

    pub fn between(lower: Exponential, upper: Exponential) -> Self {
        Self::new(Curve::of(upper), Curve::of(lower.negated()))
    }

    /// `x = start + slope·t`.
    pub fn line(start: f64, slope: f64) -> Self {
        Self::new(Curve::line(start, slope), Curve::line(-start, -slope))
    }

    pub fn at_most(upper: Exponential) -> Self {
        Self::new(Curve::of(upper), Curve::INFINITE)
    }

    /// From the offset, slope, size and rate of a bound on `x`, and of one on `−x`.
    pub fn of_numbers([above, below]: [[f64; 4]; 2], hull: Interval) -> Self {
        Self { above: Curve::of_numbers(above), below: Curve::of_numbers(below), hull }
    }

    pub fn numbers(self) -> [[f64; 4]; 2] {
        [self.above.numbers(), self.below.numbers()]
    }

    /// True only if `other` holds all that it holds, for every `t`.
    pub fn is_subset(self, other: Self) -> bool {
        self.hull.is_subset(other.hull) && self.above.is_under(other.above) && self.below.is_under(other.below)
    }

    /// `x ≥ at` if `up`, and else `x ≤ at`.
    pub fn side(at: Exponential, up: bool) -> Self {
        if up { Self::at_most(at.negated()).negated() } else { Self::at_most(at) }
    }

    pub fn hull(self) -> Interval {
        self.hull
    }

    pub fn negated(self) -> Self {
        Self { above: self.below, below: self.above, hull: -self.hull }
    }

    /// Holds what lies in both. `None` only if, for every `t`, nothing does.
    pub fn intersect(self, other: Self) -> Option<Self> {
        let hull = self.hull.intersect(other.hull);
        let is_crossed = |a: Self, b: Self| a.above.plus(b.below).is_negative();
        if hull.is_empty() || is_crossed(self, other) || is_crossed(other, self) || is_crossed(other, other) {
            return None;
        }
        let (above, below) = (self.above.lower_in_the_end(other.above), self.below.lower_in_the_end(other.below));
        Some(Self { above, below, hull })
    }

    /// An exponential that is at least `x`, and not positive if the hull is not.
    fn upper(self) -> Exponential {
        let upper = self.above.to_exponential();
        if upper.size > 0.0 && self.hull.hi() <= 0.0 { Exponential::constant(self.hull.hi()) } else { upper }
    }

    /// An exponential that is at most `x`, and not negative if the hull is not.
    fn lower(self) -> Exponential {
        self.negated().upper().negated()
    }

    /// True only if `x` is never zero.
    pub fn is_nonzero(self) -> bool {
        !self.hull.contains(0.0) || self.lower().size > 0.0 || self.upper().size < 0.0
    }

    /// True only if `x` tends to −∞.
    pub fn falls_without_end(self) -> bool {
        self.above.falls_without_end()
    }

    /// Holds the value of `op` on the columns `x`.
    pub fn of_operation(op: &Op, x: &[Self]) -> Self {
        match *op {
            Op::Sum(ref terms, constant) => {
                terms.iter().fold(Self::of(constant), |sum, &(a, weight)| sum.plus(x[a].scaled(weight)))
            }
            Op::Product(a, b) => x[a].times(x[b]),
            Op::Quotient(a, b) => x[a].over(x[b]),
            Op::Power(a, b) if x[a].hull.lo() >= 0.0 && x[a].is_nonzero() => x[b].times(x[a].ln()).exp(),
            Op::Power(..) => Self::ENTIRE,
            Op::Max(a, b) => x[a].max(x[b]),
            Op::Min(a, b) => x[a].negated().max(x[b].negated()).negated(),
            Op::Apply(function, a) => x[a].image(function),
        }
    }

    pub fn plus(self, other: Self) -> Self {
        let sum = Self::new(self.above.plus(other.above), self.below.plus(other.below));
        Self { hull: sum.hull.intersect(self.hull + other.hull), ..sum }
    }

    /// Its product with any number in `factor`.
    pub fn scaled(self, factor: Interval) -> Self {
        if factor.is_empty() {
            Self::ENTIRE
        } else if factor.lo() >= 0.0 {
            Self { above: self.above.scaled(factor), below: self.below.scaled(factor), hull: self.hull * factor }
        } else if factor.hi() <= 0.0 {
            self.negated().scaled(-factor)
        } else {
            self.by_corners(Self::of(factor))
        }
    }

    pub fn times(self, other: Self) -> Self {
        // A bounded factor keeps a line a line.
        let is_steady = |band: Self| band.above.is_constant() && band.below.is_constant() && band.hull.is_bounded();
        if is_steady(other) {
            self.scaled(other.hull)
        } else if is_steady(self) {
            other.scaled(self.hull)
        } else {
            self.by_corners(other)
        }
    }

    /// A product is greatest and least at corners of the box of its factors.
    fn by_corners(self, other: Self) -> Self {
        let greatest = |band: Self| {
            let corners = [band.lower(), band.upper()].map(|a| [other.lower(), other.upper()].map(|b| a.times(b)));
            let finite = corners.into_iter().flatten().flatten();
            Curve::of(finite.reduce(Exponential::max).unwrap_or(Exponential::INFINITE))
        };
        Self::new(greatest(self), greatest(self.negated()))
    }

    /// The quotient, where `divisor` is not zero.
    pub fn over(self, divisor: Self) -> Self {
        self.times(divisor.odd_power(-Interval::ONE))
    }

    pub fn max(self, other: Self) -> Self {
        Self::new(Curve::of(self.upper().max(other.upper())), self.below.lower_in_the_end(other.below))
    }

    /// What is at most some value of it.
    pub fn and_below(self) -> Self {
        Self::new(self.above, Curve::INFINITE)
    }

    fn abs(self) -> Self {
        if self.hull.lo() >= 0.0 {
            self
        } else if self.hull.hi() <= 0.0 {
            self.negated()
        } else {
            Self::between(Exponential::constant(0.0), self.upper().max(self.negated().upper()))
        }
    }

    /// The values of this band whose absolute value can lie in `size`.
    fn with_abs(self, size: Self) -> Self {
        if self.hull.lo() >= 0.0 {
            size
        } else if self.hull.hi() <= 0.0 {
            size.negated()
        } else {
            Self::new(size.above, size.above)
        }
    }

    /// `xᵖ` for `x ≥ 0` and a `p` in `exponent`: `(c·exp(r·t))ᵖ` is `cᵖ·exp(p·r·t)`, and the power is monotone.
    fn power(self, exponent: Interval) -> Self {
        if exponent.is_empty() || exponent.contains(0.0) {
            return Self::ENTIRE;
        }
        let (least, most) = (self.lower(), self.upper());
        let (from, to) = if exponent.lo() > 0.0 { (least, most) } else { (most, least) };
        let raised = |end: Exponential| {
            let size = if end.size > 0.0 { Interval::point(end.size).pow(exponent) } else { Interval::NONNEGATIVE };
            (size, exponent * end.rate)
        };
        let ((small, slow), (large, fast)) = (raised(from), raised(to));
        Self::between(
            Exponential { size: small.lo(), rate: slow.lo() },
            Exponential { size: large.hi(), rate: fast.hi() },
        )
    }

    /// `|x|ᵖ` with the sign of `x`.
    fn odd_power(self, exponent: Interval) -> Self {
        if self.hull.lo() >= 0.0 {
            self.power(exponent)
        } else if self.hull.hi() <= 0.0 {
            self.negated().power(exponent).negated()
        } else if exponent.lo() > 0.0 {
            Self::new(self.power(exponent).above, self.negated().power(exponent).above)
        } else {
            Self::ENTIRE
        }
    }

    pub fn exp(self) -> Self {
        let upper = self.above.to_line().map_or(Exponential::INFINITE, |(offset, slope)| Exponential {
            size: Interval::point(offset).exp().hi(),
            rate: slope,
        });
        let lower = self.below.to_line().map_or(Exponential::constant(0.0), |(offset, slope)| Exponential {
            size: Interval::point(-offset).exp().lo(),
            rate: -slope,
        });
        Self::between(lower, upper)
    }

    pub fn ln(self) -> Self {
        let log = |end: Exponential| if end.size > 0.0 { Interval::point(end.size).ln() } else { Interval::ENTIRE };
        let (lower, upper) = (self.lower(), self.upper());
        Self::new(Curve::line(log(upper).hi(), upper.rate), Curve::line(-log(lower).lo(), -lower.rate))
    }

    pub fn image(self, function: Function) -> Self {
        match function {
            Function::Named(Elementary::Exp) => self.exp(),
            Function::Named(Elementary::Log) => self.ln(),
            Function::Named(Elementary::Log10) => self.ln().scaled(Interval::LN_10.recip()),
            Function::Named(Elementary::XLogX) => self.times(self.ln()),
            Function::Named(Elementary::Abs) => self.abs(),
            Function::Named(_) => Self::ENTIRE,
            Function::Sqrt => self.power(Interval::point(0.5)),
            Function::RealPower(exponent) => self.power(exponent),
            Function::WholePower(n) if n % 2 == 0 => self.abs().power(Interval::point(n as f64)),
            Function::WholePower(n) => self.odd_power(Interval::point(n as f64)),
        }
    }

    /// Where `x` tends to a number `c`: `f(x) = f(c) + f′(ξ)·(x − c)` for some `ξ` between the two.
    pub fn image_by_mean_value(self, function: Function) -> Self {
        let Some(centre) = self.above.limit().filter(|limit| self.below.limit() == Some(-limit)) else {
            return Self::ENTIRE;
        };
        let centre = Interval::point(centre);
        let reach = self.hull.hull(centre);
        if function.regularity(reach) != Regularity::Smooth {
            return Self::ENTIRE;
        }
        self.plus(Self::of(-centre)).scaled(function.derivative(reach)).plus(Self::of(function.enclose(centre)))
    }

    /// Holds each value of this band at which `function` lies in `image`.
    pub fn preimage(self, function: Function, image: Self) -> Self {
        let inverse = |n: i64| Interval::point(n as f64).recip();
        match function {
            Function::Named(Elementary::Exp) => image.ln(),
            Function::Named(Elementary::Log) => image.exp(),
            Function::Named(Elementary::Log10) => image.scaled(Interval::LN_10).exp(),
            Function::Named(Elementary::Abs) => self.with_abs(image),
            Function::Named(_) => Self::ENTIRE,
            Function::Sqrt => image.power(Interval::point(2.0)),
            Function::RealPower(exponent) => image.power(exponent.recip()),
            Function::WholePower(n) if n % 2 == 0 => self.with_abs(image.power(inverse(n))),
            Function::WholePower(n) => image.odd_power(inverse(n)),
        }
    }
}
