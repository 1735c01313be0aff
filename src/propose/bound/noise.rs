//! Takes multipliers as zero that are only rounding noise, where they spoil a reduced cost that must be exactly zero.

use super::Rung;
use crate::propose::context::{Allowance, Backoff, Budget, NodeView, Pace, Proposer, Workspace};
use crate::propose::oracle::Claim;
use crate::trusted::rules::{CertifiedBound, Combination, Contraction, Domain};

/// A multiplier is noise if it adds less than this to the reduced cost.
const NOISE: f64 = 1e-8;
const PASSES: usize = 3;

/// A column with no cost that can grow without end has no safe side to be nudged to: its rows must get no weight.
pub struct WithoutNoise;

impl Proposer for WithoutNoise {
    fn applies(&self, _: &NodeView, _: &Domain, workspace: &Workspace) -> bool {
        workspace.lp.answer().claim != Claim::Unbounded
    }

    fn budget(&self, _: &NodeView, _: &Workspace) -> Budget {
        Budget { account: "multipliers without noise", pace: Pace::Backoff(Backoff::GENTLE) }
    }
}

impl Rung for WithoutNoise {
    fn bound(
        &mut self,
        _: &NodeView,
        domain: &mut Domain,
        workspace: &mut Workspace,
        _: &mut Allowance,
    ) -> Contraction<CertifiedBound> {
        let (facts, answer) = (workspace.lp.facts(), workspace.lp.answer());
        let (mut multipliers, is_ray) = (answer.multipliers.clone(), answer.claim == Claim::Infeasible);
        for _ in 0..PASSES {
            let combine = if is_ray { Combination::of_ray } else { Combination::of_duals };
            let mut is_culprit = vec![false; domain.bounds().len()];
            combine(facts, domain, &multipliers)
                .unbounded_columns(domain.bounds())
                .for_each(|column| is_culprit[column] = true);
            if !is_culprit.contains(&true) {
                return match is_ray {
                    true => domain.narrow_by_ray(facts, &multipliers).map(|()| CertifiedBound::NONE),
                    false => domain.bound_and_narrow(facts, &multipliers),
                };
            }
            let mut has_changed = false;
            for (fact, multiplier) in facts.iter().zip(&mut multipliers).filter(|(_, multiplier)| **multiplier != 0.0) {
                if fact
                    .row()
                    .entries
                    .iter()
                    .any(|&(column, value)| is_culprit[column] && (value * *multiplier).abs() < NOISE)
                {
                    (*multiplier, has_changed) = (0.0, true);
                }
            }
            if !has_changed {
                break;
            }
        }
        Ok(CertifiedBound::NONE)
    }
}
