//! From the oracle's answer to a certified bound, also where columns have infinite bounds.
//!
//! The rungs, cheapest first: the multipliers as they are, helped by bounds that the rows imply; costs
//! nudged to the safe side; the basis's exact multipliers; the exact LP.

mod implied;
mod integers;
pub mod nudge;
mod record;

use self::nudge::Nudges;
use self::record::Record;
use super::tree::Node;
use super::worker::Worker;
use crate::propose::oracle::exact::{self, Advice};
use crate::propose::oracle::{Claim, Effort};
use crate::propose::separate::cuts::is_cut;
use crate::trusted::model::Problem;
use crate::trusted::proof::Fact;
use crate::trusted::rules::{CertifiedBound, Combination, Contraction, ExactRelaxation};
use crate::trusted::run::profile;

/// How often one LP's costs are nudged further before the next rung is tried.
const NUDGES: usize = 3;

/// The costs that the oracle is given, and how each rung has fared on this model.
pub struct Ladder {
    nudges: Nudges,
    nudging: Record,
    repairing: Record,
    dividing: Record,
    branching: Record,
    tying: Record,
}

impl Ladder {
    pub fn new(problem: &Problem) -> Self {
        let [nudging, repairing, dividing, branching, tying] = [Record::default(); 5];
        Self { nudges: Nudges::new(problem), nudging, repairing, dividing, branching, tying }
    }

    pub fn costs(&self) -> &[f64] {
        self.nudges.costs()
    }

    pub fn forget_nudges(&mut self) {
        self.nudges.forget();
    }
}

fn proves(bound: &CertifiedBound) -> bool {
    bound.value() > f64::NEG_INFINITY
}

impl Worker<'_> {
    /// Asks the oracle, and proves what can be proved from its answer.
    pub(super) fn certified_solve(&mut self) -> Contraction<CertifiedBound> {
        self.domain.assume_cutoff(self.shared.incumbent.cutoff());
        self.lp.facts().iter().for_each(|fact| self.domain.check_fact(fact));
        let mut bound = self.bound_in_doubles()?;
        if !proves(&bound) && self.lp.answer().claim == Claim::Optimal && self.ladder.nudging.is_due() {
            bound = self.bound_by_nudging()?;
            self.ladder.nudging.note(proves(&bound));
        }
        let is_open = self.spatial.is_none() || self.domain.bounds().iter().any(|range| !range.is_bounded());
        let has_answer = matches!(self.lp.answer().claim, Claim::Optimal | Claim::Infeasible);
        if proves(&bound) || !is_open || !has_answer {
            return Ok(bound);
        }
        if self.ladder.repairing.is_due() {
            bound = self.bound_by_repair();
            self.ladder.repairing.note(proves(&bound));
        }
        Ok(if proves(&bound) { bound } else { self.exact_bound() })
    }

    /// How to solve the LP of a node: no further than a little past the cutoff.
    pub(super) fn node_effort(&self) -> Effort {
        let cutoff = self.shared.incumbent.cutoff();
        let objective_bound = cutoff - self.domain.problem().offset.lo() + 1e-8 * (1.0 + cutoff.abs());
        let tolerance = if self.spatial.is_some() || self.ladder.nudges.is_active() { nudge::TOLERANCE } else { 1e-7 };
        Effort { objective_bound, tolerance, ..Effort::default() }
    }

    /// Solves the LP, and certifies its multipliers or its ray as they are.
    fn bound_in_doubles(&mut self) -> Contraction<CertifiedBound> {
        let mut effort = self.node_effort();
        loop {
            self.lp.solve(self.domain.bounds(), effort, &self.shared.stop);
            let (facts, answer) = (self.lp.facts(), self.lp.answer());
            if answer.claim == Claim::Infeasible {
                return self.domain.narrow_by_ray(facts, &answer.multipliers).map(|()| CertifiedBound::NONE);
            }
            let bound = self.domain.bound_and_narrow(facts, &answer.multipliers)?;
            let limit = std::mem::replace(&mut effort.objective_bound, f64::INFINITY);
            // It may have stopped early at a bound that is not proved.
            if !(answer.claim == Claim::Unfinished && limit.is_finite() && answer.objective >= limit) {
                return Ok(bound);
            }
        }
    }

    /// Nudges that work are kept, so that later nodes need no second solve.
    fn bound_by_nudging(&mut self) -> Contraction<CertifiedBound> {
        let _step = profile::step("rung: nudged costs");
        for _ in 0..NUDGES {
            let combination = Combination::of_duals(self.lp.facts(), &self.domain, &self.lp.answer().multipliers);
            if !self.ladder.nudges.tilt(&combination, self.domain.bounds()) {
                break;
            }
            self.lp.oracle().set_costs(self.ladder.costs());
            let bound = self.bound_in_doubles()?;
            if proves(&bound) {
                return Ok(bound);
            }
            if self.lp.answer().claim != Claim::Optimal {
                break;
            }
        }
        // They may have opened a ray, and they would mislead the exact rungs.
        if self.ladder.nudges.is_active() {
            self.ladder.forget_nudges();
            self.lp.oracle().set_costs(self.ladder.costs());
            return self.bound_in_doubles();
        }
        Ok(CertifiedBound::NONE)
    }

    fn bound_by_repair(&mut self) -> CertifiedBound {
        let _step = profile::step("rung: exact multipliers");
        let (facts, answer) = (self.lp.facts().to_vec(), self.lp.answer().clone());
        let advice = Advice::of(self.lp.oracle(), facts.iter().map(|fact| &fact.row), &answer);
        let relaxation = ExactRelaxation::new(&facts, &self.domain);
        match exact::repair(relaxation.lp(), &advice, &self.shared.stop) {
            Some(ray) if answer.claim == Claim::Infeasible => relaxation.bound_by_ray(&ray),
            Some(multipliers) => relaxation.bound_by_multipliers(&multipliers),
            None => CertifiedBound::NONE,
        }
    }

    /// The bound of the node's LP, solved in rationals.
    pub(super) fn exact_bound(&mut self) -> CertifiedBound {
        let _step = profile::step("rung: exact LP");
        let (basis, shared) = (self.lp.oracle().basis(), self.shared);
        let (facts, oracle) = (self.lp.facts(), &shared.options.oracle);
        crate::trusted::rules::exact_lower_bound(facts, &self.domain, basis.as_ref(), oracle, &shared.stop)
    }

    /// Raises the bound of a linear problem's node where only exact numbers can.
    pub(super) fn settle_exactly(&mut self, node: &Node, mut bound: CertifiedBound) -> CertifiedBound {
        let is_open = |worker: &Self, bound: &_| worker.spatial.is_none() && !worker.shared.incumbent.closes(bound);
        if is_open(self, &bound) && self.is_tie(&bound) {
            // A cut is rounded outward, so while one is in use even the exact LP falls short of a tie.
            if self.integer.columns.iter().all(|column| self.domain.bounds()[*column].is_point()) {
                bound = bound.strongest(self.bound_of_assignment());
            } else if !self.leans_on_cuts() && self.ladder.tying.is_due() {
                bound = bound.strongest(self.exact_bound());
                self.ladder.tying.note(self.shared.incumbent.closes(&bound));
            }
        }
        if is_open(self, &bound) {
            bound = bound.strongest(self.bound_by_integers(node));
        }
        bound
    }

    /// Whether the oracle's bound needs a cut that rounding has weakened.
    fn leans_on_cuts(&self) -> bool {
        let is_rounded = |fact: &Fact| is_cut(fact) && fact.row.sides.lo().fract() != 0.0;
        let mut weighted = self.lp.facts().iter().zip(&self.lp.answer().multipliers);
        weighted.any(|(fact, multiplier)| *multiplier > 1e-9 && is_rounded(fact))
    }

    /// Rounding errors keep a bound just short of a point that ties with it; rationals do not.
    fn is_tie(&self, bound: &CertifiedBound) -> bool {
        let (answer, problem, target) = (self.lp.answer(), self.domain.problem(), self.shared.incumbent.sufficient());
        let cost =
            if self.ladder.nudges.is_active() { problem.objective.activity(&answer.point) } else { answer.objective };
        answer.claim == Claim::Optimal
            && (cost + problem.offset.lo()).max(bound.value()) >= target - 1e-9 * (1.0 + target.abs())
    }
}
