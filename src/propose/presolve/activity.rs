//! The least and greatest value of a row over the bounds, and what they imply.

use super::work::Work;
use crate::trusted::model::Range;
use crate::trusted::number::{Integer, Rational, RationalExt};

/// One end of a sum: the total of its finite terms, and how many are infinite.
#[derive(Default)]
pub struct End {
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

    pub fn total(&self) -> Option<&Rational> {
        (self.infinite == 0).then_some(&self.finite)
    }

    /// The total less one of its terms.
    fn without(&self, coefficient: &Rational, bound: &Option<Rational>) -> Option<Rational> {
        match bound {
            None => (self.infinite == 1).then(|| self.finite.clone()),
            Some(bound) => self.total().map(|total| total - coefficient * bound),
        }
    }
}

#[derive(Default)]
pub struct Activity {
    pub least: End,
    pub most: End,
}

/// The bounds at which a term with this coefficient is least and greatest.
pub fn extremes<'a>(coefficient: &Rational, bounds: &'a Range) -> [&'a Option<Rational>; 2] {
    if coefficient.is_negative() { [&bounds.upper, &bounds.lower] } else { [&bounds.lower, &bounds.upper] }
}

fn difference(side: &Option<Rational>, rest: impl FnOnce() -> Option<Rational>) -> Option<Rational> {
    Some(side.as_ref()? - rest()?)
}

impl Work<'_> {
    pub fn activity(&self, row: usize) -> &Activity {
        self.rows[row].activity.get_or_init(|| {
            let mut activity = Activity::default();
            for (column, coefficient) in &self.rows[row].entries {
                let [low, high] = extremes(coefficient, &self.columns[*column].bounds);
                activity.least.add(coefficient, low);
                activity.most.add(coefficient, high);
            }
            [&mut activity.least, &mut activity.most]
                .into_iter()
                .for_each(|end| end.finite += Rational::from(std::mem::take(&mut end.whole)));
            activity
        })
    }

    /// Contains `column` wherever the row holds and its other columns are within their bounds.
    pub fn implied(&self, row: usize, column: usize, coefficient: &Rational) -> Range {
        if self.rows[row].opaque {
            return Range::default();
        }
        let (activity, sides) = (self.activity(row), &self.rows[row].sides);
        let [low, high] = extremes(coefficient, &self.columns[column].bounds);
        let lower = difference(&sides.lower, || activity.most.without(coefficient, high));
        let upper = difference(&sides.upper, || activity.least.without(coefficient, low));
        Range { lower, upper }.scaled(&(Rational::ONE / coefficient))
    }

    /// A value of `column` from which on it meets the row's lower or `upper` side, whatever the other
    /// columns are within their bounds.
    pub fn safe_value(&self, row: usize, column: usize, coefficient: &Rational, upper: bool) -> Option<Rational> {
        if self.rows[row].opaque {
            return None;
        }
        let (activity, sides) = (self.activity(row), &self.rows[row].sides);
        let [low, high] = extremes(coefficient, &self.columns[column].bounds);
        let room = match upper {
            true => difference(&sides.upper, || activity.most.without(coefficient, high)),
            false => difference(&sides.lower, || activity.least.without(coefficient, low)),
        };
        Some(room? / coefficient)
    }

    /// Whether some row implies the column's lower bound, and whether some row implies its upper bound.
    pub fn implied_ends(&self, column: usize) -> [bool; 2] {
        let bounds = &self.columns[column].bounds;
        let mut known = [bounds.lower.is_none(), bounds.upper.is_none()];
        for (row, coefficient) in self.entries_of(column) {
            if known == [true; 2] {
                break;
            }
            let implied = self.implied(row, column, coefficient);
            known[0] |= implied.lower >= bounds.lower;
            known[1] |= implied.upper.is_some() && implied.upper <= bounds.upper;
        }
        known
    }
}
