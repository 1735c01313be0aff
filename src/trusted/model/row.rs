//! Linear rows in doubles, for the work done at each node.

use super::{LinearRow, Range};
use crate::trusted::number::{Interval, RationalExt, exact};

/// `Σ coefficient·x[column] ∈ sides`, with each column at most once and no zero coefficient.
#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    pub entries: Vec<(usize, f64)>,
    /// Contains the exact sides.
    pub sides: Interval,
    /// If set, each coefficient is only the normal double nearest to the true one.
    pub rounded: bool,
}

impl Row {
    /// The row with exactly these coefficients; an empty and free row if one is not finite.
    pub fn new(mut entries: Vec<(usize, f64)>, sides: Interval) -> Self {
        if entries.iter().any(|(_, value)| !value.is_finite()) {
            return Self::new(Vec::new(), Interval::ENTIRE);
        }
        entries.retain(|(_, value)| *value != 0.0);
        Self { entries, sides, rounded: false }
    }

    /// `row` in doubles, unless a coefficient is past the range of normal doubles.
    pub fn rounding(row: &LinearRow) -> Option<Self> {
        let mut rounded = false;
        let mut entries = Vec::with_capacity(row.entries.len());
        for (column, coefficient) in &row.entries {
            entries
                .push((*column, Some(coefficient.to_double()).filter(|value| (1e-280..1e300).contains(&value.abs()))?));
            rounded = rounded || !coefficient.enclose().is_point();
        }
        Some(Self { entries, sides: row.sides.enclose(), rounded })
    }

    /// The same row in exact numbers, if its coefficients are the true ones.
    pub fn to_exact(&self) -> Option<LinearRow> {
        if self.rounded || self.sides.is_empty() {
            return None;
        }
        let entries = self.entries.iter().map(|&(column, value)| Some((column, exact(value)?)));
        Some(LinearRow { entries: entries.collect::<Option<_>>()?, sides: Range::of(self.sides) })
    }

    /// Contains the true coefficient for which this row holds `value`.
    #[inline]
    pub fn coefficient(&self, value: f64) -> Interval {
        let (lo, hi) = self.coefficient_ends(value);
        Interval::new(lo, hi)
    }

    /// The ends of [`Self::coefficient`].
    #[inline]
    pub fn coefficient_ends(&self, value: f64) -> (f64, f64) {
        // A normal double times ε is at least its unit in the last place.
        let error = if self.rounded { value.abs() * f64::EPSILON } else { 0.0 };
        (value - error, value + error)
    }

    /// Contains the row's value at every point of the box.
    pub fn enclose(&self, bounds: &[Interval]) -> Interval {
        self.entries.iter().map(|&(column, value)| self.coefficient(value) * bounds[column]).sum()
    }

    /// About the row's value at `point`.
    pub fn activity(&self, point: &[f64]) -> f64 {
        self.entries.iter().fold(0.0, |sum, &(column, value)| value.mul_add(point[column], sum))
    }

    /// About how far `point` lies outside the sides; ≤ 0 inside.
    pub fn violation(&self, point: &[f64]) -> f64 {
        let activity = self.activity(point);
        (self.sides.lo() - activity).max(activity - self.sides.hi())
    }
}
