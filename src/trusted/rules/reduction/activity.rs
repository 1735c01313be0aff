//! The least and the greatest value of a sum over the bounds of its columns.

use crate::trusted::model::Range;
use crate::trusted::number::{Integer, Rational, RationalExt};

/// One end of a sum: the total of its finite terms, and how many are infinite.
#[derive(Default)]
pub(super) struct End {
    finite: Rational,
    /// A part of the total that is kept aside while it is summed.
    whole: Integer,
    infinite: usize,
}

impl End {
    fn add(&mut self, coefficient: &Rational, bound: &Option<Rational>) {
        match bound {
            None => self.infinite += 1,
            Some(bound) if bound.is_zero() => {}
            // Whole numbers need no common denominator, whose search is most of the cost of a sum.
            Some(bound) if bound.is_int() && coefficient.is_int() => {
                self.whole += coefficient.numerator() * bound.numerator()
            }
            Some(bound) if bound.is_one() => self.finite += coefficient,
            Some(bound) => self.finite += coefficient * bound,
        }
    }

    fn total(&self) -> Option<&Rational> {
        (self.infinite == 0).then_some(&self.finite)
    }

    /// The total less one of its terms; `None` if that is infinite.
    pub fn without(&self, coefficient: &Rational, bound: &Option<Rational>) -> Option<Rational> {
        match bound {
            None => (self.infinite == 1).then(|| self.finite.clone()),
            Some(bound) => self.total().map(|total| total - coefficient * bound),
        }
    }
}

/// `least ≤ Σ coefficient·x ≤ most` within the bounds. A finite end is attained.
#[derive(Default)]
pub struct Activity {
    pub(super) least: End,
    pub(super) most: End,
}

impl Activity {
    /// Each term is a coefficient and the bounds of its column.
    pub(super) fn of<'a>(terms: impl Iterator<Item = (&'a Rational, &'a Range)>) -> Self {
        let mut activity = Self::default();
        for (coefficient, bounds) in terms {
            activity.least.add(coefficient, bound_at_least(coefficient, bounds));
            activity.most.add(coefficient, bound_at_most(coefficient, bounds));
        }
        for end in [&mut activity.least, &mut activity.most] {
            end.finite += Rational::from(std::mem::take(&mut end.whole));
        }
        activity
    }

    /// `None` is −∞.
    pub fn least(&self) -> Option<&Rational> {
        self.least.total()
    }

    /// `None` is +∞.
    pub fn most(&self) -> Option<&Rational> {
        self.most.total()
    }
}

/// The bound at which a term with this coefficient is least.
pub(super) fn bound_at_least<'a>(coefficient: &Rational, bounds: &'a Range) -> &'a Option<Rational> {
    if coefficient.is_negative() { &bounds.upper } else { &bounds.lower }
}

/// The bound at which a term with this coefficient is greatest.
pub(super) fn bound_at_most<'a>(coefficient: &Rational, bounds: &'a Range) -> &'a Option<Rational> {
    if coefficient.is_negative() { &bounds.lower } else { &bounds.upper }
}
