//! Linear programs in exact numbers.

use crate::trusted::number::{Interval, Rational, RationalExt};

/// The reals between two exact ends; `None` is an infinite end. It is empty if they cross.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Range {
    pub lower: Option<Rational>,
    pub upper: Option<Rational>,
}

impl Range {
    pub fn point(value: Rational) -> Self {
        Self { lower: Some(value.clone()), upper: Some(value) }
    }

    /// The same set as a nonempty interval.
    pub fn of(interval: Interval) -> Self {
        Self {
            lower: crate::trusted::number::exact(interval.lo()),
            upper: crate::trusted::number::exact(interval.hi()),
        }
    }

    /// Its only point, if it has just one.
    pub fn as_point(&self) -> Option<&Rational> {
        self.lower.as_ref().filter(|_| self.lower == self.upper)
    }

    pub fn is_empty(&self) -> bool {
        matches!((&self.lower, &self.upper), (Some(lower), Some(upper)) if lower > upper)
    }

    pub fn contains(&self, value: &Rational) -> bool {
        self.lower.as_ref().is_none_or(|end| end <= value) && self.upper.as_ref().is_none_or(|end| value <= end)
    }

    /// Its point that is nearest to `value`, unless it is empty.
    pub fn nearest(&self, value: &Rational) -> Rational {
        let raised = self.lower.as_ref().map_or(value, |end| end.max(value));
        self.upper.as_ref().map_or(raised, |end| end.min(raised)).clone()
    }

    /// Whether one of its points is nearer to `value` than 0 is.
    pub fn is_nearer_than_zero(&self, value: &Rational) -> bool {
        !self.is_empty() && (self.nearest(value) - value).magnitude() < value.magnitude()
    }

    /// An interval that contains it.
    pub fn enclose(&self) -> Interval {
        Interval::outward(self.lower.as_ref(), self.upper.as_ref())
    }

    pub fn intersect(&self, other: &Self) -> Self {
        Self {
            lower: self.lower.iter().chain(&other.lower).max().cloned(),
            upper: self.upper.iter().chain(&other.upper).min().cloned(),
        }
    }

    /// The smallest range that contains its integers.
    pub fn integers(&self) -> Self {
        Self {
            lower: self.lower.as_ref().map(|end| end.ceil().into()),
            upper: self.upper.as_ref().map(|end| end.floor().into()),
        }
    }

    /// `{x + offset}`.
    pub fn shifted(&self, offset: &Rational) -> Self {
        Self { lower: self.lower.as_ref().map(|end| end + offset), upper: self.upper.as_ref().map(|end| end + offset) }
    }

    /// `{factor · x}`.
    pub fn scaled(&self, factor: &Rational) -> Self {
        if factor.is_zero() {
            return Self::point(Rational::ZERO);
        }
        let [lower, upper] = [&self.lower, &self.upper].map(|end| end.as_ref().map(|end| end * factor));
        if factor.is_negative() { Self { lower: upper, upper: lower } } else { Self { lower, upper } }
    }
}

/// `Σ coefficient·x[column] ∈ sides`, with each column at most once and no zero coefficient.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct LinearRow {
    pub entries: Vec<(usize, Rational)>,
    pub sides: Range,
}

impl LinearRow {
    pub fn activity(&self, point: &[Rational]) -> Rational {
        let terms = self.entries.iter().filter(|(column, _)| !point[*column].is_zero());
        terms.fold(Rational::ZERO, |sum, (column, coefficient)| sum + coefficient * &point[*column])
    }
}

/// Minimize `costsᵀx + offset` over the `x` within `bounds` that satisfy `rows`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct LinearProgram {
    pub costs: Vec<Rational>,
    pub offset: Rational,
    pub bounds: Vec<Range>,
    pub rows: Vec<LinearRow>,
}
