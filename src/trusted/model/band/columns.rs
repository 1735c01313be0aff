//! A band for each column, and the bands that rows and operations derive from them.

use std::collections::BTreeMap;

use super::arithmetic::Band;
use crate::trusted::model::{LinearRow, Op, Range, Row};
use crate::trusted::number::{Interval, Rational};

/// Each derived band holds its column at every `t` at which all columns lie in these, and the row or operation holds.
#[derive(Clone, Debug)]
pub struct Bands {
    bands: Vec<Band>,
    /// For each column, the hull of its band.
    hulls: Vec<Interval>,
    is_empty: bool,
}

impl Bands {
    pub fn of_box(bounds: &[Interval]) -> Self {
        Self { bands: bounds.iter().copied().map(Band::of).collect(), hulls: bounds.to_vec(), is_empty: false }
    }

    /// Whether they are proved to hold no point.
    pub fn is_empty(&self) -> bool {
        self.is_empty
    }

    /// The caller has proved that they hold no point.
    pub fn clear(&mut self) {
        self.is_empty = true;
    }

    pub fn hulls(&self) -> &[Interval] {
        &self.hulls
    }

    /// Keeps what lies in `band` too, and returns whether that changed anything.
    pub fn confine(&mut self, column: usize, band: Band) -> bool {
        match self.bands[column].intersect(band) {
            Some(both) if both == self.bands[column] => return false,
            Some(both) => (self.bands[column], self.hulls[column]) = (both, both.hull()),
            None => self.is_empty = true,
        }
        true
    }

    /// Each term of `row` is the side less the other terms.
    pub fn by_row(&self, row: &Row) -> Vec<(usize, Band)> {
        let less_term = |&(column, value): &(usize, f64)| self.bands[column].scaled(-row.coefficient(value));
        let terms: Vec<Band> = row.entries.iter().map(less_term).collect();
        let mut later = vec![Band::of(row.sides); terms.len()];
        for index in (1..terms.len()).rev() {
            later[index - 1] = later[index].plus(terms[index]);
        }
        let mut earlier = Band::of(Interval::ZERO);
        let solve = |(index, &(column, value)): (usize, &(usize, f64))| {
            let band = earlier.plus(later[index]).scaled(row.coefficient(value).recip());
            earlier = earlier.plus(terms[index]);
            (column, band)
        };
        row.entries.iter().enumerate().map(solve).collect()
    }

    /// The same for the combination of two equalities in which the first column of `row` cancels. It ties `1 − x` to
    /// `x − 1`, which no bound on `x` does as they tend to zero.
    pub fn by_difference(&self, row: &LinearRow, other: &LinearRow) -> Vec<(usize, Band)> {
        difference(row, other).as_ref().and_then(Row::rounding).map_or_else(Vec::new, |row| self.by_row(&row))
    }

    /// Bands for the value of `op`.
    pub fn images(&self, op: &Op) -> impl Iterator<Item = Band> + use<> {
        let by_mean_value =
            if let Op::Apply(function, a) = *op { Some(self.bands[a].image_by_mean_value(function)) } else { None };
        [Some(Band::of(op.enclose(&self.hulls))), by_mean_value, Some(Band::of_operation(op, &self.bands))]
            .into_iter()
            .flatten()
    }

    /// Constant bands for the arguments of `op`, which defines `column`.
    pub fn reverses(&self, op: &Op, column: usize) -> impl Iterator<Item = (usize, Band)> + use<> {
        let ranges = op.reverse(&self.hulls, self.hulls[column]).into_iter().flatten();
        ranges.map(|(argument, range)| (argument, Band::of(range)))
    }

    /// A band for the first or the `second` argument of `op`. The way back through a sum is its defining row.
    pub fn preimage(&self, op: &Op, column: usize, second: bool) -> Option<(usize, Band)> {
        let (value, pick) = (self.bands[column], |a: usize, b: usize| if second { b } else { a });
        match *op {
            Op::Product(a, b) => self.factor(pick(a, b), pick(b, a), value),
            Op::Quotient(a, b) if second => self.factor(b, column, self.bands[a]),
            Op::Quotient(a, b) => Some((a, value.times(self.bands[b]))),
            Op::Apply(function, a) if !second => Some((a, self.bands[a].preimage(function, value))),
            Op::Max(a, b) => Some((pick(a, b), value.and_below())),
            Op::Min(a, b) => Some((pick(a, b), value.negated().and_below().negated())),
            Op::Sum(..) | Op::Power(..) | Op::Apply(..) => None,
        }
    }

    /// `factor = product / other`, unless both of those can be zero.
    fn factor(&self, factor: usize, other: usize, product: Band) -> Option<(usize, Band)> {
        (product.is_nonzero() || self.bands[other].is_nonzero()).then(|| (factor, product.over(self.bands[other])))
    }
}

/// `row − k·other` for the `k` that cancels the first entry of `row`, if both are equalities.
fn difference(row: &LinearRow, other: &LinearRow) -> Option<LinearRow> {
    let (first, weight) = row.entries.first()?;
    let factor = weight / &other.entries.iter().find(|entry| entry.0 == *first && !entry.1.is_zero())?.1;
    let mut weights = BTreeMap::<usize, Rational>::new();
    row.entries.iter().for_each(|(column, value)| *weights.entry(*column).or_default() += value);
    other.entries.iter().for_each(|(column, value)| *weights.entry(*column).or_default() -= value * &factor);
    let side = row.sides.as_point()? - other.sides.as_point()? * &factor;
    Some(LinearRow {
        entries: weights.into_iter().filter(|entry| !entry.1.is_zero()).collect(),
        sides: Range::point(side),
    })
}
