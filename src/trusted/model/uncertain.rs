//! Linear models whose data are known only to lie in intervals.

use super::{Sense, Variable};
use crate::trusted::number::{Interval, Rational};

/// The reals between two exact, finite ends, with `lower ≤ upper`. The default is the point 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub lower: Rational,
    pub upper: Rational,
}

impl Span {
    pub fn point(value: Rational) -> Self {
        Self { lower: value.clone(), upper: value }
    }

    pub fn is_point(&self) -> bool {
        self.lower == self.upper
    }

    /// An interval of doubles that contains it.
    pub fn enclose(&self) -> Interval {
        Interval::outward(Some(&self.lower), Some(&self.upper))
    }

    /// Exactly `{a + b}`.
    pub fn plus(&self, other: &Self) -> Self {
        Self { lower: &self.lower + &other.lower, upper: &self.upper + &other.upper }
    }

    /// Exactly `{a · b}`.
    pub fn times(&self, other: &Self) -> Self {
        let Self { lower: a, upper: b } = self;
        let mut corners = [a * &other.lower, a * &other.upper, b * &other.lower, b * &other.upper];
        corners.sort();
        let [lower, _, _, upper] = corners;
        Self { lower, upper }
    }
}

/// `lower ≤ Σ coefficient·x[column] ≤ upper`, with the columns in order, each at most once.
#[derive(Clone, Debug, PartialEq)]
pub struct UncertainRow {
    pub name: String,
    pub entries: Vec<(usize, Span)>,
    /// `None` is −∞.
    pub lower: Option<Span>,
    /// `None` is +∞.
    pub upper: Option<Span>,
    /// Whether `lower` and `upper` are one datum, and so equal in every scenario.
    pub equality: bool,
}

/// A family of linear programs. A scenario picks a number from each span, independently of the others.
#[derive(Clone, Debug, PartialEq)]
pub struct UncertainModel {
    pub sense: Sense,
    /// All continuous, with exact bounds.
    pub variables: Vec<Variable>,
    /// One for each variable.
    pub costs: Vec<Span>,
    /// The objective's constant.
    pub offset: Span,
    pub rows: Vec<UncertainRow>,
}
