//! The gate that every rule goes through, so that none can be left out of a certificate.

use std::sync::Arc;

use super::{Contraction, Domain, InfeasibilityProof, Mark};
use crate::trusted::number::{Interval, Rational, exact};
use crate::trusted::proof::{End, Findings, Journal, Rule, Step, Writer};

/// The right to narrow a domain. Only [`Domain::by`] gives it.
#[derive(Debug)]
pub(in crate::trusted::rules) struct Licence {
    /// The range that left a column empty.
    fatal: Option<(usize, Interval)>,
}

/// The right to make a bound: its proof is in the certificate, or none is written.
#[derive(Debug)]
pub(in crate::trusted::rules) struct Receipt(());

impl Domain {
    /// Has every later rule on this new domain, and on its copies, go into a certificate.
    pub fn recorded_to(self, writer: Option<Arc<Writer>>) -> Self {
        Self { journal: writer.map(Journal::new), ..self }
    }

    /// Whether a certificate is written. If so, use no fact and no reduction that it has no rule for.
    pub fn is_certifying(&self) -> bool {
        self.journal.is_some()
    }

    pub(in crate::trusted) fn journal(&self) -> Option<&Journal> {
        self.journal.as_ref()
    }

    /// A copy for guesswork, such as a dive. Nothing proved on it may reach the search's bounds.
    pub fn unrecorded(&self) -> Self {
        Self {
            problem: self.problem.clone(),
            bounds: self.bounds.clone(),
            trail: self.trail.clone(),
            branches: self.branches.clone(),
            saved: self.saved.clone(),
            witness: self.witness.clone(),
            journal: None,
            ..*self
        }
    }

    /// Runs `narrow`, all of whose results `rule` proves from the bounds as they are now.
    #[inline]
    pub(in crate::trusted::rules) fn by(
        &mut self,
        rule: impl FnOnce() -> Rule,
        narrow: impl FnOnce(&mut Self, &mut Licence) -> Contraction,
    ) -> Contraction {
        self.by_with_bound(f64::NEG_INFINITY, rule, narrow).map(drop)
    }

    /// [`Self::by`], for a rule that also proves `bound` on the objective.
    #[inline]
    pub(in crate::trusted::rules) fn by_with_bound(
        &mut self,
        bound: f64,
        rule: impl FnOnce() -> Rule,
        narrow: impl FnOnce(&mut Self, &mut Licence) -> Contraction,
    ) -> Contraction<Receipt> {
        let (start, mut licence) = (self.mark(), Licence { fatal: None });
        let result = narrow(self, &mut licence);
        if let Some(journal) = &self.journal {
            let least = exact(bound).filter(|_| result.is_ok() && journal.case().is_raised_by(bound));
            if result.is_err() || least.is_some() || self.mark() != start {
                let findings = Findings { least, ..self.findings(start, licence, result.is_err()) };
                self.record(start, rule(), findings, result.is_err());
            }
        }
        result.map(|()| Receipt(()))
    }

    /// Intersects the bounds of `column` with `range`, which the caller has proved.
    #[inline]
    pub(super) fn restrict(&mut self, licence: &mut Licence, column: usize, range: Interval) -> Contraction {
        self.check_narrowing(column, range);
        self.confine(column, range).inspect_err(|_| licence.fatal = Some((column, range)))
    }

    /// The caller has proved that no point is left.
    pub(super) fn refuted(&self, _: &mut Licence) -> InfeasibilityProof {
        self.check_refutation();
        self.refutation()
    }

    /// Records that `rule` proves `bound` on the objective.
    pub(in crate::trusted::rules) fn record_bound(&self, bound: f64, rule: impl FnOnce() -> Rule) -> Receipt {
        if self.journal.as_ref().is_some_and(|journal| journal.case().is_raised_by(bound)) {
            self.record_exact_bound(exact(bound).as_ref(), rule);
        }
        Receipt(())
    }

    /// Records that `rule` proves `least` on the objective, or with `None` that no point is left.
    pub(in crate::trusted::rules) fn record_exact_bound(
        &self,
        least: Option<&Rational>,
        rule: impl FnOnce() -> Rule,
    ) -> Receipt {
        if self.is_certifying() {
            let findings = Findings { least: least.cloned(), ends: Vec::new(), empty: least.is_none() };
            self.record(self.mark(), rule(), findings, true);
        }
        Receipt(())
    }

    /// For a bound that no rule of a certificate expresses; `None` if one is written. Each use belongs in
    /// the list in `docs/certificates.md`.
    pub(in crate::trusted::rules) fn without_record(&self) -> Option<Receipt> {
        (!self.is_certifying()).then_some(Receipt(()))
    }

    /// Completes the move into a case that began at `start`, and that gave `result`.
    pub(super) fn record_entry(&mut self, start: Mark, result: Contraction) -> Contraction {
        // The trail must grow, or no mark would tell the case from its parent.
        if self.is_certifying() && self.mark() == start {
            self.trail.push((0, self.bounds[0]));
        }
        result.inspect_err(|_| self.record(self.mark(), Rule::Crossed, Findings::default(), true))
    }

    /// The ends that moved since `start`, and those that a rule which `failed` asked for.
    fn findings(&self, start: Mark, licence: Licence, failed: bool) -> Findings {
        let mut ends = Vec::new();
        let mut note_move = |column: usize, before: Interval, after: Interval| {
            if after.lo() > before.lo() {
                ends.push(End { column, upper: false, value: after.lo() });
            }
            if after.hi() < before.hi() {
                ends.push(End { column, upper: true, value: after.hi() });
            }
        };
        for &(column, before) in self.changes_since(start) {
            note_move(column, before, self.bounds[column]);
        }
        // The checker sees a range cross the bounds by itself. An empty range has no ends to show it.
        let crossing = licence.fatal.filter(|(_, range)| !range.is_empty());
        if let Some((column, range)) = crossing {
            note_move(column, self.bounds[column], range);
        }
        Findings { least: None, ends, empty: failed && crossing.is_none() }
    }

    /// A bound or a refutation outlives the bounds that it came from, so it is written at once.
    fn record(&self, start: Mark, rule: Rule, findings: Findings, is_final: bool) {
        let Some(journal) = &self.journal else { return };
        let is_final = is_final || findings.least.is_some();
        journal.note(start.0, Step { case: journal.case().clone(), rule, cutoff: self.cutoff, findings });
        if is_final {
            journal.commit();
        }
    }
}
