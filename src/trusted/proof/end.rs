//! One bound of one column.

use crate::trusted::number::Interval;

/// `x[column] ≤ value` if `upper`, and else `x[column] ≥ value`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct End {
    pub column: usize,
    pub upper: bool,
    pub value: f64,
}

impl End {
    /// The finite ends of `range`.
    pub fn of_range(column: usize, range: Interval) -> impl Iterator<Item = Self> {
        let ends = [(false, range.lo()), (true, range.hi())].map(|(upper, value)| Self { column, upper, value });
        ends.into_iter().filter(|end| end.value.is_finite())
    }

    /// The values that it allows.
    pub fn range(self) -> Interval {
        if self.upper { Interval::at_most(self.value) } else { Interval::at_least(self.value) }
    }
}
