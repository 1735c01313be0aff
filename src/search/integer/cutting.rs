//! Rounds of cuts at the root.

use crate::certify::{Contraction, Mark};
use crate::contract::Contractor;
use crate::lp::Claim;
use crate::proof::{Fact, Reason};
use crate::relax::cuts::{self, Families};
use crate::search::certificate::wants_vipr;
use crate::search::worker::Worker;

const CUT_ROUNDS: u32 = 60;
const ERRAND_ROUNDS: u32 = 5;
const TABLEAU_ROWS: usize = 100;
const CUTS_PER_ROUND: usize = 200;
/// A round stalls unless it adds this share to what the rounds before it gained.
const LEAST_GAIN: f64 = 0.01;
const MOST_STALLS: u32 = 3;

fn is_cut(fact: &Fact) -> bool {
    matches!(fact.reason, Reason::Sum(_) | Reason::Split(_) | Reason::Knapsack(_) | Reason::Probing)
}

impl Worker<'_> {
    /// Adds cuts until they stop raising the oracle's objective. The LP must be solved again afterwards.
    pub(super) fn cut_root(&mut self) -> Contraction {
        let first = self.lp.answer().objective;
        let (mut reached, mut stalls) = (first, 0);
        let rounds = if self.shared.errand.is_some() { ERRAND_ROUNDS } else { CUT_ROUNDS };
        for _ in 0..rounds {
            self.domain.make_root();
            let tableau_rows = TABLEAU_ROWS;
            let implications = self.integer.implications.as_ref().filter(|_| !self.domain.is_certifying());
            let covers = !(self.domain.is_certifying() && wants_vipr(self.shared.options));
            let families = Families { tableau_rows, covers, implications };
            let found = cuts::separate(&self.domain, &mut self.lp, families, &self.shared.stop);
            found.iter().for_each(|cut| self.domain.check_fact(cut));
            self.integer.pool.add(found);
            let chosen = self.integer.pool.select(&self.domain, &self.lp.answer().point, CUTS_PER_ROUND);
            if chosen.is_empty() {
                break;
            }
            self.shelve_slack_cuts();
            self.lp.add(chosen);
            let bound = self.certified_solve()?;
            self.propagator.contract(&mut self.domain, Mark::ROOT)?;
            let answer = self.lp.answer();
            let has_gained = answer.objective - reached > LEAST_GAIN * (reached - first) + 1e-7 * (1.0 + first.abs());
            (reached, stalls) = if has_gained { (answer.objective, 0) } else { (reached, stalls + 1) };
            let is_over =
                answer.claim != Claim::Optimal || self.integer.is_integral(&answer.point) || self.shared.stop.is_due();
            if is_over || stalls == MOST_STALLS || self.shared.incumbent.closes(&bound) {
                break;
            }
            self.shared.tree.raise(self.index, &bound.strongest(self.shared.tree.summary().bound));
        }
        self.shelve_slack_cuts();
        Ok(())
    }

    /// Moves each cut that the oracle's basis does not need back to the pool.
    fn shelve_slack_cuts(&mut self) {
        let Some(basis) = self.lp.oracle().basis() else { return };
        let is_slack =
            |index: usize, fact: &Fact| is_cut(fact) && basis.rows.get(index) == Some(&crate::lp::Position::Basic);
        let slack = self.lp.facts().iter().enumerate().filter(|(index, fact)| is_slack(*index, fact));
        self.integer.pool.add(slack.map(|(_, fact)| fact.clone()));
        self.lp.retain(|index, fact| !is_slack(index, fact));
    }
}
