//! Closed intervals of reals with double ends.

use std::fmt;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub};

/// A closed set of reals `[lo, hi]`, perhaps unbounded or empty.
///
/// Each operation contains its result at every point of its arguments **where it is defined**, and
/// is silent about the other points: ask `model::Op::regularity` when that matters.
#[derive(Clone, Copy, PartialEq)]
pub struct Interval(inari::Interval);

impl Interval {
    /// The empty set. Its `lo` is +∞ and its `hi` is −∞.
    pub const EMPTY: Self = Self(inari::Interval::EMPTY);
    /// All reals.
    pub const ENTIRE: Self = Self(inari::Interval::ENTIRE);
    /// `[0, 0]`.
    pub const ZERO: Self = Self(inari::const_interval!(0.0, 0.0));
    /// `[1, 1]`.
    pub const ONE: Self = Self(inari::const_interval!(1.0, 1.0));
    /// `[−1, 1]`.
    pub const UNIT: Self = Self(inari::const_interval!(-1.0, 1.0));
    /// `[0, ∞)`.
    pub const NONNEGATIVE: Self = Self(inari::const_interval!(0.0, f64::INFINITY));
    /// An enclosure of π.
    pub const PI: Self = Self(inari::Interval::PI);
    /// An enclosure of log 10.
    pub const LN_10: Self = Self(inari::Interval::LN_10);

    /// The reals between `lo` and `hi`. A NaN end counts as no bound, which is the safe reading.
    #[inline]
    pub fn new(lo: f64, hi: f64) -> Self {
        let ends = (lo.max(f64::NEG_INFINITY), hi.min(f64::INFINITY));
        Self(inari::Interval::try_from(ends).unwrap_or(inari::Interval::EMPTY))
    }

    /// `[value, value]`; all reals if `value` is not finite, since it then stands for no known number.
    #[inline]
    pub fn point(value: f64) -> Self {
        if value.is_finite() { Self::new(value, value) } else { Self::ENTIRE }
    }

    /// `[lo, ∞)`.
    #[inline]
    pub fn at_least(lo: f64) -> Self {
        Self::new(lo, f64::INFINITY)
    }

    /// `(−∞, hi]`.
    #[inline]
    pub fn at_most(hi: f64) -> Self {
        Self::new(f64::NEG_INFINITY, hi)
    }

    /// The lower end.
    #[inline]
    pub fn lo(self) -> f64 {
        self.0.inf() + 0.0
    }

    /// The upper end.
    #[inline]
    pub fn hi(self) -> f64 {
        self.0.sup() + 0.0
    }

    /// Both ends.
    #[inline]
    pub fn ends(self) -> (f64, f64) {
        (self.lo(), self.hi())
    }

    /// A finite point near the middle; NaN if empty.
    #[inline]
    pub fn mid(self) -> f64 {
        self.0.mid()
    }

    /// A double ≥ `hi − lo`.
    #[inline]
    pub fn width(self) -> f64 {
        super::round::sub_up(self.hi(), self.lo())
    }

    /// The largest absolute value.
    #[inline]
    pub fn magnitude(self) -> f64 {
        self.lo().abs().max(self.hi().abs())
    }

    /// The point of a nonempty interval nearest to `value`; an end if `value` is NaN.
    #[inline]
    pub fn clamp(self, value: f64) -> f64 {
        value.max(self.lo()).min(self.hi())
    }

    /// Whether it has no point.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.0.is_empty()
    }

    /// Whether it has exactly one point.
    #[inline]
    pub fn is_point(self) -> bool {
        self.0.is_singleton()
    }

    /// Whether it is nonempty with finite ends.
    #[inline]
    pub fn is_bounded(self) -> bool {
        self.0.is_common_interval()
    }

    /// Whether `value` is a real number in it.
    #[inline]
    pub fn contains(self, value: f64) -> bool {
        self.0.contains(value)
    }

    /// Whether it lies within `other`. The empty set lies within everything.
    #[inline]
    pub fn is_subset(self, other: Self) -> bool {
        self.0.subset(other.0)
    }

    /// Whether it lies within the interior of `other`. The empty set does.
    #[inline]
    pub fn is_interior(self, other: Self) -> bool {
        self.0.interior(other.0)
    }

    /// The points in both.
    #[inline]
    pub fn intersect(self, other: Self) -> Self {
        Self(self.0.intersection(other.0))
    }

    /// The smallest interval that contains both.
    #[inline]
    pub fn hull(self, other: Self) -> Self {
        Self(self.0.convex_hull(other.0))
    }

    /// The smallest interval that contains its integers.
    #[inline]
    pub fn integers(self) -> Self {
        Self::new(self.lo().ceil(), self.hi().floor())
    }

    /// Encloses `|x|`.
    #[inline]
    pub fn abs(self) -> Self {
        Self(self.0.abs())
    }

    /// Encloses `min(x, y)`.
    #[inline]
    pub fn min(self, other: Self) -> Self {
        Self(self.0.min(other.0))
    }

    /// Encloses `max(x, y)`.
    #[inline]
    pub fn max(self, other: Self) -> Self {
        Self(self.0.max(other.0))
    }

    /// Encloses `x²`.
    #[inline]
    pub fn sqr(self) -> Self {
        Self(self.0.sqr())
    }

    /// Encloses `√x`.
    #[inline]
    pub fn sqrt(self) -> Self {
        Self(self.0.sqrt())
    }

    /// Encloses `1/x`.
    #[inline]
    pub fn recip(self) -> Self {
        Self(self.0.recip())
    }

    /// Encloses the `x` in `self` for which `x · factor` can lie in `product`.
    #[inline]
    pub fn mul_rev(self, factor: Self, product: Self) -> Self {
        let [left, right] = factor.0.mul_rev_to_pair(product.0);
        self.intersect(Self(left)).hull(self.intersect(Self(right)))
    }
}

macro_rules! arithmetic {
    ($($name:ident $method:ident),*) => {$(
        impl $name for Interval {
            type Output = Self;
            #[inline]
            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0))
            }
        }

        impl $name<f64> for Interval {
            type Output = Self;
            #[inline]
            fn $method(self, other: f64) -> Self {
                self.$method(Self::point(other))
            }
        }
    )*};
}
arithmetic!(Add add, Sub sub, Mul mul, Div div);

impl AddAssign for Interval {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Neg for Interval {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl std::iter::Sum for Interval {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}

impl fmt::Debug for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_empty() { f.write_str("[empty]") } else { write!(f, "[{:?}, {:?}]", self.lo(), self.hi()) }
    }
}
