//! A box whose bounds are functions of `t`, and the rules that shrink it.

use super::Domain;
use crate::trusted::model::{Band, Exponential, LinearRow, Op, Range, Row};
use crate::trusted::number::{Interval, Rational};
use crate::trusted::proof::Fact;

/// A part of a domain. Each of its feasible points under the cutoff has a `t ≥ 0` for which all its columns lie in
/// their bands. Each rule keeps those points.
#[derive(Debug)]
pub struct Region<'a> {
    domain: &'a Domain,
    bands: Vec<Band>,
    /// For each column, the hull of its band.
    hulls: Vec<Interval>,
    is_empty: bool,
    changes: usize,
}

impl<'a> Region<'a> {
    /// The points of `domain` that have a `t` for which these columns lie in these bands.
    pub(super) fn new(domain: &'a Domain, given: impl IntoIterator<Item = (usize, Band)>) -> Self {
        let hulls = domain.bounds().to_vec();
        let bands = hulls.iter().copied().map(Band::of).collect();
        let mut region = Self { domain, bands, hulls, is_empty: false, changes: 0 };
        given.into_iter().for_each(|(column, band)| region.confine(column, band));
        region
    }

    /// Whether it is proved to have no point.
    pub fn is_empty(&self) -> bool {
        self.is_empty
    }

    /// A box that holds its points.
    pub fn hulls(&self) -> &[Interval] {
        &self.hulls
    }

    /// How often a band has changed so far.
    pub fn changes(&self) -> usize {
        self.changes
    }

    fn confine(&mut self, column: usize, band: Band) {
        match self.bands[column].intersect(band) {
            Some(both) if both == self.bands[column] => {}
            Some(both) => {
                (self.bands[column], self.hulls[column], self.changes) = (both, both.hull(), self.changes + 1)
            }
            None => self.is_empty = true,
        }
    }

    pub fn narrow_by_fact(&mut self, fact: &Fact) {
        if self.domain.admits(fact) {
            self.narrow_by_row(fact.row());
        }
    }

    /// Narrows by the combination of two of the problem's equalities in which the first column of `row` cancels. It
    /// ties `1 − x` to `x − 1`, which no bound on `x` does as they tend to zero.
    pub fn narrow_by_difference(&mut self, row: usize, other: usize) {
        let rows = &self.domain.problem().exact.rows;
        let difference = rows.get(row).zip(rows.get(other)).and_then(|(row, other)| difference(row, other));
        if let Some(row) = difference.as_ref().and_then(Row::rounding) {
            self.narrow_by_row(&row);
        }
    }

    /// Each term is the side less the other terms.
    fn narrow_by_row(&mut self, row: &Row) {
        let less_term = |&(column, value): &(usize, f64)| self.bands[column].scaled(-row.coefficient(value));
        let terms: Vec<Band> = row.entries.iter().map(less_term).collect();
        let mut later = vec![Band::of(row.sides); terms.len()];
        for index in (1..terms.len()).rev() {
            later[index - 1] = later[index].plus(terms[index]);
        }
        let mut earlier = Band::of(Interval::ZERO);
        for (index, &(column, value)) in row.entries.iter().enumerate() {
            self.confine(column, earlier.plus(later[index]).scaled(row.coefficient(value).recip()));
            earlier = earlier.plus(terms[index]);
        }
    }

    /// Narrows `column` to the image of its operation, which is defined at a feasible point.
    pub fn narrow_forward(&mut self, column: usize) {
        let Some(op) = self.domain.problem().op(column) else { return };
        self.confine(column, Band::of(op.enclose(&self.hulls)));
        if let Op::Apply(function, a) = *op {
            self.confine(column, self.bands[a].image_by_mean_value(function));
        }
        self.confine(column, Band::of_operation(op, &self.bands));
    }

    /// Narrows the arguments of the operation of `column`. The way back through a sum is its defining row.
    pub fn narrow_backward(&mut self, column: usize) {
        let Some(op) = self.domain.problem().op(column) else { return };
        for (argument, range) in op.reverse(&self.hulls, self.hulls[column]).into_iter().flatten() {
            self.confine(argument, Band::of(range));
        }
        let value = self.bands[column];
        match *op {
            Op::Product(a, b) => {
                self.narrow_factor(a, b, value);
                self.narrow_factor(b, a, value);
            }
            Op::Quotient(a, b) => {
                self.confine(a, value.times(self.bands[b]));
                self.narrow_factor(b, column, self.bands[a]);
            }
            Op::Apply(function, a) => self.confine(a, self.bands[a].preimage(function, value)),
            Op::Max(a, b) => [a, b].into_iter().for_each(|x| self.confine(x, value.and_below())),
            Op::Min(a, b) => [a, b].into_iter().for_each(|x| self.confine(x, value.negated().and_below().negated())),
            Op::Sum(..) | Op::Power(..) => {}
        }
    }

    /// `factor = product / other`, unless both of those can be zero.
    fn narrow_factor(&mut self, factor: usize, other: usize, product: Band) {
        if product.is_nonzero() || self.bands[other].is_nonzero() {
            self.confine(factor, product.over(self.bands[other]));
        }
    }

    /// Runs `contract` on `x ≤ at` and, if that leaves nothing, on `x ≥ at`. The region is empty if both are.
    pub fn refute_by_cases(&mut self, column: usize, at: Exponential, mut contract: impl FnMut(&mut Region, bool)) {
        let mut is_refuted = |is_up: bool| {
            let mut case = Region { bands: self.bands.clone(), hulls: self.hulls.clone(), ..*self };
            case.confine(column, if is_up { Band::at_most(at.negated()).negated() } else { Band::at_most(at) });
            contract(&mut case, is_up);
            case.is_empty
        };
        if is_refuted(false) && is_refuted(true) {
            self.is_empty = true;
        }
    }
}

/// `row − k·other` for the `k` that cancels the first entry of `row`, if both are equalities.
fn difference(row: &LinearRow, other: &LinearRow) -> Option<LinearRow> {
    let (first, weight) = row.entries.first()?;
    let factor = weight / &other.entries.iter().find(|entry| entry.0 == *first)?.1;
    let mut weights: std::collections::BTreeMap<usize, Rational> = row.entries.iter().cloned().collect();
    other.entries.iter().for_each(|(column, value)| *weights.entry(*column).or_default() -= value * &factor);
    let side = row.sides.as_point()? - other.sides.as_point()? * &factor;
    Some(LinearRow {
        entries: weights.into_iter().filter(|entry| !entry.1.is_zero()).collect(),
        sides: Range::point(side),
    })
}
