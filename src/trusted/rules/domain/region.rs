//! A box whose bounds are functions of `t`, and the rules that shrink it.

use std::sync::Arc;

use super::Domain;
use crate::trusted::model::{Band, Bands, Exponential};
use crate::trusted::number::Interval;
use crate::trusted::proof::{Fact, Ground, Trace};

/// A part of a domain. Each of its feasible points under the cutoff has a `t ≥ 0` for which all its columns lie in
/// their bands. Each rule keeps those points.
#[derive(Debug)]
pub struct Region<'a> {
    domain: &'a Domain,
    bands: Bands,
    changes: usize,
    /// How it came to be what it is, if a certificate is written.
    trace: Trace,
}

impl<'a> Region<'a> {
    /// The points of `domain` that have a `t` for which these columns lie in these bands.
    pub(super) fn new(domain: &'a Domain, given: &[(usize, Band)]) -> Self {
        let mut bands = Bands::of_box(domain.bounds());
        given.iter().for_each(|&(column, band)| _ = bands.confine(column, band));
        Self { domain, bands, changes: 0, trace: Trace::default() }
    }

    pub(super) fn into_trace(self) -> Trace {
        self.trace
    }

    /// Whether it is proved to have no point.
    pub fn is_empty(&self) -> bool {
        self.bands.is_empty()
    }

    /// A box that holds its points.
    pub fn hulls(&self) -> &[Interval] {
        self.bands.hulls()
    }

    /// How often a band has changed so far.
    pub fn changes(&self) -> usize {
        self.changes
    }

    /// Takes over the bands that were `derived` on some `ground`.
    fn confine(&mut self, ground: impl FnOnce() -> Ground, derived: impl IntoIterator<Item = (usize, Band)>) {
        let mut taken = Vec::new();
        for (column, band) in derived {
            if !self.is_empty() && self.bands.confine(column, band) {
                self.changes += 1;
                taken.extend(self.domain.is_certifying().then_some((column, band)));
            }
        }
        if !taken.is_empty() {
            self.trace.steps.push((ground(), taken));
            self.trace.is_empty = self.is_empty();
        }
    }

    pub fn narrow_by_fact(&mut self, fact: &Arc<Fact>) {
        if self.domain.admits(fact) {
            self.confine(|| Ground::Row(fact.clone()), self.bands.by_row(fact.row()));
        }
    }

    /// Narrows by [a combination](Bands::by_difference) of two of the problem's equalities.
    pub fn narrow_by_difference(&mut self, row: usize, other: usize) {
        let rows = &self.domain.problem().exact.rows;
        if let Some((first, second)) = rows.get(row).zip(rows.get(other)) {
            self.confine(|| Ground::Difference(row, other), self.bands.by_difference(first, second));
        }
    }

    /// Narrows `column` to the image of its operation, which is defined at a feasible point.
    pub fn narrow_forward(&mut self, column: usize) {
        let Some(op) = self.domain.problem().op(column) else { return };
        self.confine(|| Ground::Forward(column), self.bands.images(op).map(|band| (column, band)));
    }

    /// Narrows the arguments of the operation of `column`.
    pub fn narrow_backward(&mut self, column: usize) {
        let Some(op) = self.domain.problem().op(column) else { return };
        self.confine(|| Ground::Backward(column), self.bands.reverses(op, column));
        for second in [false, true] {
            self.confine(|| Ground::Backward(column), self.bands.preimage(op, column, second));
        }
    }

    /// Runs `contract` on `x ≤ at` and, if that leaves nothing, on `x ≥ at`. The region is empty if both are.
    pub fn refute_by_cases(&mut self, column: usize, at: Exponential, mut contract: impl FnMut(&mut Region, bool)) {
        if self.is_empty() || !(at.size.is_finite() && at.rate.is_finite()) {
            return;
        }
        let mut refute = |is_up: bool| {
            let mut case = Region { bands: self.bands.clone(), trace: Trace::default(), ..*self };
            case.bands.confine(column, Band::side(at, is_up));
            contract(&mut case, is_up);
            case.is_empty().then_some(case.trace)
        };
        if let Some(sides) = refute(false).and_then(|down| Some([down, refute(true)?])) {
            self.bands.clear();
            self.trace.cases = Some(Box::new((column, at, sides)));
        }
    }
}
