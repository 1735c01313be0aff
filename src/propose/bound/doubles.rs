//! The oracle's multipliers, as they are.

use crate::propose::context::{NodeView, Workspace};
use crate::propose::oracle::{Claim, Relaxation};
use crate::trusted::rules::{CertifiedBound, Contraction, Domain};
use crate::trusted::run::Stop;

/// Hands the multipliers or the ray of the last answer of `lp` to the rules.
pub fn certify_answer(domain: &mut Domain, lp: &Relaxation) -> Contraction<CertifiedBound> {
    let (facts, answer) = (lp.facts(), lp.answer());
    if answer.claim == Claim::Infeasible {
        domain.narrow_by_ray(facts, &answer.multipliers)?;
        return Ok(CertifiedBound::NONE);
    }
    domain.bound_and_narrow(facts, &answer.multipliers)
}

/// Solves the LP, and certifies the answer.
pub fn bound_in_doubles(
    node: &NodeView,
    domain: &mut Domain,
    workspace: &mut Workspace,
    stop: &Stop,
) -> Contraction<CertifiedBound> {
    let (mut effort, lp) = (workspace.effort(node), &mut workspace.lp);
    lp.solve(domain.bounds(), effort, stop);
    let bound = certify_answer(domain, lp)?;
    let (answer, limit) = (lp.answer(), effort.objective_bound);
    if !(answer.claim == Claim::Unfinished && limit.is_finite() && answer.objective >= limit) {
        return Ok(bound);
    }
    // The oracle stopped early, at a bound that was not proved.
    effort.objective_bound = f64::INFINITY;
    lp.solve(domain.bounds(), effort, stop);
    certify_answer(domain, lp)
}
