//! From the oracle's answer to a certified bound, also where columns have infinite bounds.

use super::worker::Worker;
use crate::certify::{CertifiedBound, Combination, Contraction};
use crate::lp::{Claim, Effort};
use crate::model::Problem;

/// How far a cost is nudged, as a share of the size of the terms of its reduced cost.
const NUDGE: f64 = 1e-9;

/// The costs that the oracle is given.
pub struct Ladder {
    stated: Vec<f64>,
    nudged: Vec<f64>,
}

impl Ladder {
    pub fn new(problem: &Problem) -> Self {
        let mut stated = vec![0.0; problem.columns.len()];
        problem.objective.entries.iter().for_each(|&(column, cost)| stated[column] = cost);
        Self { nudged: stated.clone(), stated }
    }

    pub fn costs(&self) -> &[f64] {
        &self.nudged
    }

    pub fn forget_nudges(&mut self) {
        self.nudged.copy_from_slice(&self.stated);
    }
}

impl Worker<'_> {
    /// Asks the oracle, and proves what can be proved from its answer.
    pub(super) fn certified_solve(&mut self) -> Contraction<CertifiedBound> {
        self.domain.assume_cutoff(self.shared.incumbent.cutoff());
        self.lp.facts().iter().for_each(|fact| self.domain.check_fact(fact));
        let mut effort = self.node_effort();
        for _ in 0..4 {
            self.lp.solve(self.domain.bounds(), effort, &self.shared.stop);
            let (facts, answer) = (self.lp.facts(), self.lp.answer());
            if answer.claim == Claim::Infeasible {
                self.domain.narrow_by_ray(facts, &answer.multipliers)?;
                break;
            }
            let bound = self.domain.bound_and_narrow(facts, &answer.multipliers)?;
            if answer.claim == Claim::Unfinished && answer.objective >= effort.objective_bound {
                // It stopped early at a bound that is not proved.
                effort.objective_bound = f64::INFINITY;
                continue;
            }
            if bound.value() > f64::NEG_INFINITY || answer.claim != Claim::Optimal {
                return Ok(bound);
            }
            if !self.nudge() {
                break;
            }
        }
        let is_worth_it = self.spatial.is_none() || self.domain.bounds().iter().any(|range| !range.is_bounded());
        Ok(if is_worth_it { self.exact_bound() } else { CertifiedBound::NONE })
    }

    /// How to solve the LP of a node: no further than a little past the cutoff.
    pub(super) fn node_effort(&self) -> Effort {
        let cutoff = self.shared.incumbent.cutoff();
        let objective_bound = cutoff - self.domain.problem().offset.lo() + 1e-8 * (1.0 + cutoff.abs());
        Effort { objective_bound, tolerance: if self.spatial.is_some() { 1e-9 } else { 1e-7 }, ..Effort::default() }
    }

    /// Tilts the cost of each column with one infinite bound, so that its reduced cost takes the safe
    /// sign. Returns whether that can help.
    fn nudge(&mut self) -> bool {
        let (bounds, multipliers) = (self.domain.bounds(), &self.lp.answer().multipliers);
        let combination = Combination::of_duals(self.lp.facts(), &self.domain, multipliers);
        let is_free = |column: usize| bounds[column].lo().is_infinite() && bounds[column].hi().is_infinite();
        if combination.unbounded_columns(bounds).any(is_free) {
            return false;
        }
        let size = multipliers.iter().fold(1.0f64, |size, multiplier| size.max(multiplier.abs())).min(1e6);
        for column in combination.unbounded_columns(bounds) {
            let (lo, hi) = combination.reduced()[column];
            let step = (NUDGE * size + 2.0 * lo.abs().max(hi.abs())).min(1e-5 * size);
            let toward = if bounds[column].hi().is_infinite() { -1.0 } else { 1.0 };
            self.ladder.nudged[column] = self.ladder.stated[column] + toward * step;
        }
        self.lp.oracle().set_costs(&self.ladder.nudged);
        true
    }

    /// Rounding errors keep a bound just short of a point that ties with it; rationals do not.
    pub(super) fn settle_tie(&mut self, bound: CertifiedBound) -> CertifiedBound {
        let incumbent = &self.shared.incumbent;
        let target = incumbent.sufficient();
        let value = self.lp.answer().objective + self.domain.problem().offset.lo();
        let is_tie = self.lp.answer().claim == Claim::Optimal
            && value.max(bound.value()) >= target - 1e-9 * (1.0 + target.abs());
        if self.spatial.is_none() && is_tie && !incumbent.closes(&bound) {
            bound.strongest(self.exact_bound())
        } else {
            bound
        }
    }

    /// The bound of the node's LP, solved in rationals.
    pub(super) fn exact_bound(&mut self) -> CertifiedBound {
        let (basis, shared) = (self.lp.oracle().basis(), self.shared);
        crate::certify::exact_lower_bound(
            self.lp.facts(),
            &self.domain,
            basis.as_ref(),
            &shared.options.oracle,
            &shared.stop,
        )
    }
}
