//! Reliability branching (Achterberg, Koch and Martin 2005). A side that strong branching closes is
//! certified like any node.

use super::history::Effect;
use crate::propose::contract::Contractor;
use crate::propose::oracle::{Answer, Claim, Effort};
use crate::propose::point::integer::is_fractional;
use crate::search::tree::Node;
use crate::search::worker::{Split, Worker};
use crate::trusted::rules::Contraction;
use crate::trusted::run::profile;

/// A column with this many gains on record in each direction is not tried any more.
const RELIABLE: u64 = 4;
/// Trials end after this many in a row bring no better split.
const LOOKAHEAD: u32 = 8;
const TRIAL_PIVOTS: u32 = 50;
/// Trials may take this much effort, and half of what the rest of the search takes.
const TRIAL_ALLOWANCE: u64 = 50_000;
/// A larger LP than this gets less, since its pivots cost more.
const USUAL_SIZE: u64 = 700;
const ERRAND_ALLOWANCE: u64 = 100;
/// Above this fraction the dive goes up.
const UP_FIRST: f64 = 0.3;

impl Worker<'_> {
    /// Each split that cuts off the oracle's point, with its score by the history, the best first.
    fn ranked_splits(&self) -> Vec<(f64, Split)> {
        let (point, bounds, history) = (&self.lp.answer().point, self.domain.bounds(), &self.shared.history);
        let fractional = self.integer.columns.iter().filter(|column| is_fractional(point[**column]));
        let values = fractional
            .map(|&column| (column, bounds[column].clamp(point[column])))
            .filter(|(_, at)| is_fractional(*at));
        let mut splits: Vec<_> = values
            .map(|(column, at)| (history.score(column, history.gains(column, at)), self.split_at(column, at)))
            .collect();
        splits.sort_by(|a, b| b.0.total_cmp(&a.0));
        splits
    }

    fn split_at(&self, column: usize, at: f64) -> Split {
        Split { column, at, up_first: at - at.floor() > UP_FIRST }
    }

    /// The effort that trials may have taken by now.
    fn trial_budget(&self) -> u64 {
        let rest = self.lp.effort() - self.integer.trial_effort;
        let size = (self.lp.facts().len() + self.domain.bounds().len() / 8) as u64;
        match self.shared.errand {
            Some(_) => ERRAND_ALLOWANCE + rest / 10,
            None => TRIAL_ALLOWANCE * USUAL_SIZE / size.max(USUAL_SIZE) + rest / 2,
        }
    }

    /// Picks a split, by trying those whose history is too short. Returns whether that lost the oracle's point.
    pub(super) fn examine_splits(&mut self, node: &Node) -> Contraction<bool> {
        let history = &self.shared.history;
        let budget = self.trial_budget();
        let (mut best, mut misses, mut saved) = (None::<(f64, Split)>, 0, None);
        for (mut score, split) in self.ranked_splits() {
            if history.reliability(split.column) < RELIABLE
                && misses < LOOKAHEAD
                && self.integer.trial_effort < budget
                && !self.shared.stop.is_due()
            {
                let (start, before) = (self.domain.mark(), self.lp.effort());
                let checkpoint = saved.get_or_insert_with(|| self.lp.checkpoint());
                let gains = self.try_split(split, checkpoint, node.depth);
                self.integer.trial_effort += self.lp.effort() - before;
                score = history.score(split.column, gains?);
                self.propagator.contract(&mut self.domain, start)?;
                if self.has_lost_point(start) {
                    return Ok(true);
                }
                misses += 1;
            }
            if best.is_none_or(|best| score > best.0) {
                (best, misses) = (Some((score, split)), 0);
            }
        }
        self.integer.choice = best.map(|best| best.1);
        Ok(false)
    }

    /// Takes a few pivots on each side of `split`, narrows to what is left of the two, and returns their gains.
    fn try_split(&mut self, Split { column, at, .. }: Split, parent: &Answer, depth: u32) -> Contraction<[f64; 2]> {
        let _step = profile::step("strong branching");
        let iterations = if depth == 0 { 2 } else { 1 } * TRIAL_PIVOTS;
        let effort = Effort { iterations, ..self.node_effort() };
        let Self { domain, lp, propagator, shared, integer, .. } = self;
        let (start, history) = (domain.mark(), &shared.history);
        let (mut gains, mut candidate) = ([0.0; 2], None);
        domain.narrow_by_cases(column, at, |domain, branch| {
            let up = branch.is_up();
            let mut verdict = propagator.contract(domain, start);
            history.record(column, up, Effect::Inferences, domain.changes_since(start).len() as f64);
            if verdict.is_ok() {
                lp.solve(domain.bounds(), effort, &shared.stop);
                let answer = lp.answer();
                if answer.claim == Claim::Infeasible {
                    verdict = domain.narrow_by_ray(lp.facts(), &answer.multipliers);
                } else {
                    let gain = (answer.objective - parent.objective).max(0.0);
                    history.record(column, up, Effect::Gain, gain / (branch.range().clamp(at) - at).abs());
                    gains[usize::from(up)] = gain;
                    if answer.objective >= effort.objective_bound {
                        verdict = domain.bound_and_narrow(lp.facts(), &answer.multipliers).map(drop);
                    } else if answer.claim == Claim::Optimal && integer.is_integral(&answer.point) {
                        candidate = Some(answer.point.clone());
                    }
                }
                lp.rollback(parent);
            }
            history.record(column, up, Effect::Closed, f64::from(verdict.is_err()));
            verdict
        })?;
        candidate.into_iter().for_each(|candidate| self.try_candidate(&candidate));
        Ok(gains)
    }

    /// A split that cuts off the oracle's point, if that is fractional.
    pub(in crate::search) fn choose_integer_split(&mut self) -> Option<Split> {
        let chosen = self.integer.choice.take().filter(|split| self.domain.split(split.column, split.at).is_some());
        chosen.or_else(|| Some(self.ranked_splits().first()?.1)).filter(|_| self.lp.answer().claim == Claim::Optimal)
    }

    /// A split of any integer variable that is not fixed, the least nearly integral first.
    pub(in crate::search) fn any_integer_split(&self) -> Option<Split> {
        let (point, bounds) = (&self.lp.answer().point, self.domain.bounds());
        let scored = self.integer.columns.iter().filter_map(|&column| {
            let value = bounds[column].clamp(if point[column].is_finite() { point[column] } else { 0.0 });
            let at = value.min(bounds[column].hi() - 1.0);
            let split = Split { column, at, up_first: value.round() > at };
            self.domain.split(column, at).map(|_| ((value - value.round()).abs(), split))
        });
        scored.max_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1)
    }
}
