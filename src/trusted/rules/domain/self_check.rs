//! The witness mode: each rule reports a step that wrongly loses a known feasible point.

use std::sync::Arc;

use super::{Domain, Witness};
use crate::trusted::number::Interval;
use crate::trusted::proof::Fact;

impl Domain {
    /// Has every later rule on this domain and its copies check itself against `witness`.
    pub fn follow(&mut self, witness: Arc<Witness>) {
        self.witness = Some(witness);
    }

    /// Records a fault if `loses` says so of a witness that this domain is bound to keep.
    #[inline]
    fn check(&self, loses: impl FnOnce(&Witness) -> bool, what: impl FnOnce() -> String) {
        let Some(witness) = self.witness.as_deref() else { return };
        let is_inside = || witness.columns.iter().zip(&self.bounds).all(|(x, range)| x.is_subset(*range));
        if loses(witness) && witness.objective().hi() <= self.cutoff && is_inside() {
            witness.fault.get_or_init(what);
        }
    }

    pub(super) fn check_narrowing(&self, column: usize, to: Interval) {
        self.check(
            |witness| witness.columns[column].intersect(to).is_empty(),
            || format!("column {column} was narrowed to {to:?}"),
        );
    }

    pub(super) fn check_refutation(&self) {
        self.check(|_| true, || "its domain was declared empty".to_owned());
    }

    pub(in crate::trusted::rules) fn check_bound(&self, bound: f64) {
        self.check(|witness| bound > witness.objective().hi(), || format!("its domain got the bound {bound}"));
    }

    /// Checks that `fact` keeps the witness, if there is one.
    pub fn check_fact(&self, fact: &Fact) {
        let cuts_off = |witness: &Witness| {
            self.admits(fact) && fact.row().enclose(&witness.columns).intersect(fact.row().sides).is_empty()
        };
        self.check(cuts_off, || format!("it is cut off by {:?}", fact.row()));
    }
}
