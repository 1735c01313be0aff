//! Functions of `t ≥ 0` that serve as upper bounds. Each operation returns one that is at least the exact result for
//! every `t ≥ 0`.

use crate::trusted::number::Interval;
use crate::trusted::number::round::{add_down, add_up, div_up, mul_up};

/// The fastest exponential that stands in for a rising line. A power of two keeps sums of rates exact.
const FASTEST_FOR_LINE: f64 = 0.25;

/// `size·exp(rate·t)`. An infinite size stands for no bound.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Exponential {
    pub size: f64,
    pub rate: f64,
}

impl Exponential {
    pub(super) const INFINITE: Self = Self::constant(f64::INFINITY);

    pub(super) const fn constant(size: f64) -> Self {
        Self { size, rate: 0.0 }
    }

    pub fn negated(self) -> Self {
        Self { size: -self.size, ..self }
    }

    /// At least the sum.
    fn plus(self, other: Self) -> Self {
        let (fast, slow) = if self.rate >= other.rate { (self, other) } else { (other, self) };
        if fast.size == 0.0 {
            return slow;
        }
        let both = add_up(fast.size, slow.size);
        // The slow term is at most the same size at the fast rate if it is positive, and else at most zero.
        let at_fast_rate = if slow.size > 0.0 || slow.rate == fast.rate { both } else { fast.size };
        if fast.size > 0.0 || at_fast_rate < 0.0 {
            Self { size: at_fast_rate, rate: fast.rate }
        } else {
            // The fast term is negative, so it is at most the same size at the slow rate.
            Self { size: both, rate: slow.rate }
        }
    }

    /// At least the product, in which zero times infinity is zero. `None` if that is −∞.
    pub(super) fn times(self, other: Self) -> Option<Self> {
        let size = mul_up(self.size, other.size);
        if size < 0.0 && (self.size.is_infinite() || other.size.is_infinite()) {
            return None;
        }
        let rate = if size > 0.0 { add_up(self.rate, other.rate) } else { add_down(self.rate, other.rate) };
        Some(Self { size, rate })
    }

    /// At least each of the two.
    pub(super) fn max(self, other: Self) -> Self {
        let size = self.size.max(other.size);
        if self.size > 0.0 && other.size > 0.0 {
            Self { size, rate: self.rate.max(other.rate) }
        } else if self.size < 0.0 && other.size < 0.0 {
            Self { size, rate: self.rate.min(other.rate) }
        } else if self.size > other.size {
            self
        } else {
            other
        }
    }
}

/// `offset + slope·t + term`. All its numbers are finite, but for [`Self::INFINITE`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Curve {
    offset: f64,
    slope: f64,
    /// Its rate is zero only if its size is, and the other way round.
    term: Exponential,
}

impl Curve {
    pub const INFINITE: Self = Self { offset: f64::INFINITY, slope: 0.0, term: Exponential::constant(0.0) };

    fn new(offset: f64, slope: f64, term: Exponential) -> Self {
        let is_constant = term.rate == 0.0 || term.size == 0.0;
        let (offset, term) =
            if is_constant { (add_up(offset, term.size), Exponential::constant(0.0)) } else { (offset, term) };
        let is_finite = [offset, slope, term.size, term.rate].iter().all(|number| number.is_finite());
        if is_finite { Self { offset, slope, term } } else { Self::INFINITE }
    }

    pub fn line(offset: f64, slope: f64) -> Self {
        Self::new(offset, slope, Exponential::constant(0.0))
    }

    pub fn of(term: Exponential) -> Self {
        Self::new(0.0, 0.0, term)
    }

    /// From an offset, a slope, a size and a rate. If one is not finite, it bounds nothing.
    pub fn of_numbers([offset, slope, size, rate]: [f64; 4]) -> Self {
        Self::new(offset, slope, Exponential { size, rate })
    }

    pub fn numbers(self) -> [f64; 4] {
        [self.offset, self.slope, self.term.size, self.term.rate]
    }

    /// True only if it is at most `other` for every `t`.
    pub fn is_under(self, other: Self) -> bool {
        let (own, theirs) = (self.term, other.term);
        let is_term_under = own.size <= theirs.size
            && (own.rate == theirs.rate
                || (own.size <= 0.0 && theirs.size >= 0.0)
                || (own.rate < theirs.rate) == (own.size > 0.0));
        other == Self::INFINITE || (self.offset <= other.offset && self.slope <= other.slope && is_term_under)
    }

    pub fn is_constant(self) -> bool {
        self.slope == 0.0 && self.term.size == 0.0
    }

    /// The value that it tends to, if that is finite.
    pub fn limit(self) -> Option<f64> {
        (self.slope == 0.0 && self.term.rate <= 0.0 && self.offset.is_finite()).then_some(self.offset)
    }

    /// At least the sum.
    pub fn plus(self, other: Self) -> Self {
        let (offset, slope) = (add_up(self.offset, other.offset), add_up(self.slope, other.slope));
        let (fast, slow) =
            if self.term.rate >= other.term.rate { (self.term, other.term) } else { (other.term, self.term) };
        if slow.rate < 0.0 && fast.rate > 0.0 {
            // A term that dies away is at most its first value, or zero.
            Self::new(add_up(offset, slow.size.max(0.0)), slope, fast)
        } else {
            Self::new(offset, slope, fast.plus(slow))
        }
    }

    /// At least its product with any number in `factor`, which is not empty and has none below zero.
    pub fn scaled(self, factor: Interval) -> Self {
        if self == Self::INFINITE {
            return self;
        }
        let times = |number: f64| mul_up(number, if number > 0.0 { factor.hi() } else { factor.lo() });
        Self::new(times(self.offset), times(self.slope), Exponential { size: times(self.term.size), ..self.term })
    }

    /// The offset and the slope of a line that is at least it; `None` if there is none.
    pub fn to_line(self) -> Option<(f64, f64)> {
        let Exponential { size, rate } = self.term;
        match (size > 0.0, rate > 0.0) {
            _ if self == Self::INFINITE => None,
            (true, true) => None,
            (true, false) => Some((add_up(self.offset, size), self.slope)),
            // A negative exponential lies under its tangent at t = 0.
            (false, true) => Some((add_up(self.offset, size), add_up(self.slope, mul_up(size, rate)))),
            (false, false) => Some((self.offset, self.slope)),
        }
    }

    /// An exponential that is at least it.
    pub fn to_exponential(self) -> Exponential {
        let Self { offset, slope, term } = self;
        if slope <= 0.0 {
            return Exponential::constant(offset).plus(term);
        }
        let rate = div_up(slope, offset);
        let line = if offset > 0.0 && rate <= FASTEST_FOR_LINE {
            // 1 + r·t ≤ exp(r·t)
            Exponential { size: offset, rate }
        } else {
            // (a + b·t)·exp(−r·t) is at most (b/r)·exp(a·r/b − 1).
            let reach = Interval::point(slope) / Interval::point(FASTEST_FOR_LINE);
            let size = reach * (Interval::point(offset) / reach - 1.0).exp();
            Exponential { size: size.hi(), rate: FASTEST_FOR_LINE }
        };
        line.plus(term)
    }

    /// At least each of its values.
    pub fn supremum(self) -> f64 {
        match self.to_line() {
            Some((offset, slope)) if slope <= 0.0 => offset,
            _ => f64::INFINITY,
        }
    }

    /// True only if it is below zero for every `t`.
    pub fn is_negative(self) -> bool {
        self.supremum() < 0.0 || self.to_exponential().size < 0.0
    }

    /// True only if it tends to −∞.
    pub fn falls_without_end(self) -> bool {
        if self.term.rate > 0.0 { self.term.size < 0.0 } else { self.slope < 0.0 }
    }

    /// Whichever of the two is lower for large `t`. Either is as true a bound.
    pub fn lower_in_the_end(self, other: Self) -> Self {
        if other.growth() < self.growth() { other } else { self }
    }

    /// Its numbers in the order in which they decide its value for large `t`.
    fn growth(self) -> [f64; 6] {
        let Self { offset, slope, term: Exponential { size, rate } } = self;
        if self == Self::INFINITE {
            [f64::INFINITY; 6]
        } else if rate > 0.0 {
            [rate.copysign(size), size, slope, offset, 0.0, 0.0]
        } else if rate < 0.0 {
            [0.0, 0.0, slope, offset, rate.recip().copysign(size), size]
        } else {
            [0.0, 0.0, slope, offset, 0.0, 0.0]
        }
    }
}
