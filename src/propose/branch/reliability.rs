//! Reliability branching (Achterberg, Koch and Martin 2005). A side that strong branching closes is
//! certified like any node.

use super::{BranchingRule, Split};
use crate::propose::context::{Allowance, Budget, Effect, NodeView, Pace, Workspace, is_fractional};
use crate::propose::oracle::{Answer, Claim, Effort};
use crate::trusted::rules::{Contraction, Domain};
use crate::trusted::run::{Stop, profile};

/// A column with this many gains on record in each direction is not tried any more.
const RELIABLE: u64 = 4;
/// Trials end after this many in a row bring no better split.
const LOOKAHEAD: u32 = 8;
const TRIAL_PIVOTS: u32 = 50;
/// Trials may take this many ticks, and half of what the rest of the search takes.
const TRIAL_TICKS: usize = 50_000;
/// A larger LP than this gets fewer, since its pivots cost more.
const USUAL_SIZE: usize = 700;
const ERRAND_PACE: Pace = Pace::Share { start: 100.0, base: 0.1, earned: 0.0 };
/// Above this fraction the dive goes up.
const UP_FIRST: f64 = 0.3;

#[derive(Default)]
pub struct Reliability {
    /// The split that the last trials liked best, with their node and its round.
    choice: Option<((u64, u32), Split)>,
}

impl BranchingRule for Reliability {
    /// A split that cuts off the oracle's point, if that is fractional.
    fn choose(&mut self, node: &NodeView, domain: &Domain, workspace: &mut Workspace) -> Option<Split> {
        let answer = workspace.lp.answer();
        if answer.claim != Claim::Optimal {
            return None;
        }
        match self.choice.take() {
            Some((when, split))
                if when == (node.number, node.round) && domain.split(split.column, split.at).is_some() =>
            {
                Some(split)
            }
            _ => ranked_splits(node, domain, &answer.point).first().map(|(_, split)| *split),
        }
    }

    fn trial_budget(&self, node: &NodeView, workspace: &Workspace) -> Option<Budget> {
        let size = workspace.lp.facts().len() + node.problem().columns.len() / 8;
        let start = (TRIAL_TICKS * USUAL_SIZE / size.max(USUAL_SIZE)) as f64;
        let pace = if node.is_errand() { ERRAND_PACE } else { Pace::Share { start, base: 0.5, earned: 0.0 } };
        Some(Budget { account: "strong branching", pace })
    }

    /// Tries the splits whose history is too short, until one of them loses the oracle's point.
    fn try_splits(
        &mut self,
        node: &NodeView,
        domain: &mut Domain,
        workspace: &mut Workspace,
        allowance: &mut Allowance,
    ) -> Contraction {
        let (mut best, mut misses, mut parent) = (None::<(f64, Split)>, 0, None);
        for (mut score, split) in ranked_splits(node, domain, &workspace.lp.answer().point) {
            let deserves_trial = node.history.reliability(split.column) < RELIABLE && misses < LOOKAHEAD;
            if deserves_trial && allowance.left_after(&workspace.lp) >= 1.0 && !allowance.stop.is_due() {
                let start = domain.mark();
                let parent = parent.get_or_insert_with(|| workspace.lp.checkpoint());
                let gains = try_split(node, domain, workspace, split, parent, allowance.stop)?;
                allowance.note(domain.mark() != start);
                score = node.history.score(split.column, gains);
                workspace.propagator.contract(domain, start)?;
                if workspace.has_lost_point(domain, start) {
                    return Ok(());
                }
                misses += 1;
            }
            if best.is_none_or(|(best_score, _)| score > best_score) {
                (best, misses) = (Some((score, split)), 0);
            }
        }
        self.choice = best.map(|(_, split)| ((node.number, node.round), split));
        Ok(())
    }
}

/// Each split that cuts off `point`, with its score by the history, the best first.
fn ranked_splits(node: &NodeView, domain: &Domain, point: &[f64]) -> Vec<(f64, Split)> {
    let mut splits = Vec::new();
    for &column in node.integers.iter().filter(|column| is_fractional(point[**column])) {
        let at = domain.bounds()[column].clamp(point[column]);
        if is_fractional(at) {
            let score = node.history.score(column, node.history.gains(column, at));
            splits.push((score, Split { column, at, up_first: at - at.floor() > UP_FIRST }));
        }
    }
    splits.sort_by(|a, b| b.0.total_cmp(&a.0));
    splits
}

/// Takes a few pivots on each side of `split`, narrows to what is left of the two, and returns their gains.
fn try_split(
    node: &NodeView,
    domain: &mut Domain,
    workspace: &mut Workspace,
    Split { column, at, .. }: Split,
    parent: &Answer,
    stop: &Stop,
) -> Contraction<[f64; 2]> {
    let _step = profile::step("strong branching");
    let iterations = if node.depth == 0 { 2 * TRIAL_PIVOTS } else { TRIAL_PIVOTS };
    let effort = Effort { iterations, ..workspace.effort(node) };
    let Workspace { lp, propagator, .. } = workspace;
    let (start, history) = (domain.mark(), node.history);
    let (mut gains, mut candidate) = ([0.0; 2], None);
    domain.narrow_by_cases(column, at, |domain, branch| {
        let up = branch.is_up();
        let mut verdict = propagator.contract(domain, start);
        history.record(column, up, Effect::Inferences, domain.changes_since(start).len() as f64);
        if verdict.is_ok() {
            lp.solve(domain.bounds(), effort, stop);
            let answer = lp.answer();
            if answer.claim == Claim::Infeasible {
                verdict = domain.narrow_by_ray(lp.facts(), &answer.multipliers);
            } else {
                let gain = (answer.objective - parent.objective).max(0.0);
                history.record(column, up, Effect::Gain, gain / (branch.range().clamp(at) - at).abs());
                gains[usize::from(up)] = gain;
                if answer.objective >= effort.objective_bound {
                    verdict = domain.bound_and_narrow(lp.facts(), &answer.multipliers).map(drop);
                } else if answer.claim == Claim::Optimal && node.is_integral(&answer.point) {
                    candidate = Some(answer.point.clone());
                }
            }
            lp.rollback(parent);
        }
        history.record(column, up, Effect::Closed, f64::from(verdict.is_err()));
        verdict
    })?;
    if let Some(candidate) = candidate {
        workspace.offer(node, domain, &candidate);
    }
    Ok(gains)
}
