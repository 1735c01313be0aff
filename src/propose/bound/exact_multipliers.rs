//! The multipliers of the oracle's basis, from one linear solve in rationals.

use super::Rung;
use super::rung::deserves_rationals;
use crate::propose::context::{Allowance, Backoff, Budget, NodeView, Pace, Proposer, Workspace};
use crate::propose::oracle::Claim;
use crate::propose::oracle::exact::{self, Advice};
use crate::trusted::rules::{CertifiedBound, Contraction, Domain, ExactRelaxation};
use crate::trusted::run::profile;

pub struct ExactMultipliers;

impl Proposer for ExactMultipliers {
    fn applies(&self, node: &NodeView, domain: &Domain, workspace: &Workspace) -> bool {
        deserves_rationals(node, domain, workspace)
    }

    fn budget(&self, _: &NodeView, _: &Workspace) -> Budget {
        Budget { account: "exact multipliers", pace: Pace::Backoff(Backoff::STEEP) }
    }
}

impl Rung for ExactMultipliers {
    fn bound(
        &mut self,
        _: &NodeView,
        domain: &mut Domain,
        workspace: &mut Workspace,
        allowance: &mut Allowance,
    ) -> Contraction<CertifiedBound> {
        let _step = profile::step("rung: exact multipliers");
        let lp = &mut workspace.lp;
        let (facts, answer) = (lp.facts().to_vec(), lp.answer().clone());
        let advice = Advice::of(lp.oracle(), facts.iter().map(|fact| fact.row()), &answer);
        let relaxation = ExactRelaxation::new(&facts, domain);
        Ok(match exact::repair(relaxation.lp(), &advice, allowance.stop) {
            Some(ray) if answer.claim == Claim::Infeasible => relaxation.bound_by_ray(&ray),
            Some(multipliers) => relaxation.bound_by_multipliers(&multipliers),
            None => CertifiedBound::NONE,
        })
    }
}
