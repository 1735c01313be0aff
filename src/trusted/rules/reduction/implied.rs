//! What a row says of one of its columns. Nothing here changes the model.

use super::activity::{bound_at_least, bound_at_most};
use super::working::WorkingModel;
use crate::trusted::model::Range;
use crate::trusted::number::Rational;

/// Which bounds of a column follow from its rows and the bounds of the other columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ImpliedBounds {
    pub lower: bool,
    pub upper: bool,
}

impl ImpliedBounds {
    pub const NEITHER: Self = Self { lower: false, upper: false };
    pub const BOTH: Self = Self { lower: true, upper: true };
}

/// Whether `inner` has no number below `outer`.
pub(super) fn keeps_lower_end(inner: &Range, outer: &Range) -> bool {
    outer.lower.as_ref().is_none_or(|end| inner.lower.as_ref().is_some_and(|own| own >= end))
}

/// Whether `inner` has no number above `outer`.
pub(super) fn keeps_upper_end(inner: &Range, outer: &Range) -> bool {
    outer.upper.as_ref().is_none_or(|end| inner.upper.as_ref().is_some_and(|own| own <= end))
}

impl WorkingModel<'_> {
    /// The coefficient of `column` in `row`, if that is a linear row and holds it.
    fn linear_coefficient(&self, row: usize, column: usize) -> Option<&Rational> {
        self.linear_row(row)?.coefficient(column)
    }

    /// The least of the row's other terms over their bounds; `None` is −∞.
    fn least_of_others(&self, row: usize, column: usize, coefficient: &Rational) -> Option<Rational> {
        self.activity(row).least.without(coefficient, bound_at_least(coefficient, &self.columns[column].bounds))
    }

    /// The greatest of the row's other terms over their bounds; `None` is +∞.
    fn most_of_others(&self, row: usize, column: usize, coefficient: &Rational) -> Option<Rational> {
        self.activity(row).most.without(coefficient, bound_at_most(coefficient, &self.columns[column].bounds))
    }

    /// Contains `column` wherever the row holds and its other columns are within their bounds:
    /// `lower − most of the others ≤ a·x ≤ upper − least of the others`.
    pub fn implied_range(&self, row: usize, column: usize) -> Range {
        let Some(coefficient) = self.linear_coefficient(row, column) else { return Range::default() };
        let sides = &self.rows[row].sides;
        let lower = sides.lower.as_ref().and_then(|side| Some(side - self.most_of_others(row, column, coefficient)?));
        let upper = sides.upper.as_ref().and_then(|side| Some(side - self.least_of_others(row, column, coefficient)?));
        Range { lower, upper }.scaled(&(Rational::ONE / coefficient))
    }

    /// The value of `column` from which on the row meets its `upper` or else its lower side, wherever the other
    /// columns are within their bounds: `a·x = upper − most of the others`, or `lower − least of the others`.
    pub(super) fn safe_value(&self, row: usize, column: usize, upper: bool) -> Option<Rational> {
        let coefficient = self.linear_coefficient(row, column)?;
        let sides = &self.rows[row].sides;
        let room = if upper {
            sides.upper.as_ref()? - self.most_of_others(row, column, coefficient)?
        } else {
            sides.lower.as_ref()? - self.least_of_others(row, column, coefficient)?
        };
        Some(room / coefficient)
    }

    /// Which of the column's bounds some row implies. An infinite bound counts as implied.
    pub fn implied_bounds(&self, column: usize) -> ImpliedBounds {
        let bounds = &self.columns[column].bounds;
        let mut implied = ImpliedBounds { lower: bounds.lower.is_none(), upper: bounds.upper.is_none() };
        for &row in &self.columns[column].rows {
            if implied == ImpliedBounds::BOTH {
                break;
            }
            let range = self.implied_range(row, column);
            implied.lower |= keeps_lower_end(&range, bounds);
            implied.upper |= keeps_upper_end(&range, bounds);
        }
        implied
    }

    /// Whether the value of `column` that makes a side of the row tight is an integer at each feasible point:
    /// the other columns are integers, and their coefficients and the sides are whole multiples of its own.
    pub fn is_whole_when_tight(&self, row: usize, column: usize) -> bool {
        let Some(coefficient) = self.linear_coefficient(row, column) else { return false };
        let is_multiple = |number: &Rational| (number / coefficient).is_int();
        let row = &self.rows[row];
        let others = || row.entries.iter().filter(|(other, _)| *other != column);
        others().all(|(other, _)| self.columns[*other].integer)
            && row.sides.lower.iter().chain(&row.sides.upper).all(is_multiple)
            && others().all(|(_, weight)| is_multiple(weight))
    }
}
