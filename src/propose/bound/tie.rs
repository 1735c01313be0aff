//! Rounding errors keep a bound just short of a point that ties with it; rationals do not.

use super::Rung;
use super::exact_lp::exact_lp_bound;
use crate::propose::context::{Allowance, Backoff, Budget, NodeView, Pace, Proposer, Workspace};
use crate::propose::oracle::{Claim, Relaxation};
use crate::trusted::proof::Fact;
use crate::trusted::rules::{CertifiedBound, Contraction, Domain};

fn is_tie(node: &NodeView, workspace: &Workspace) -> bool {
    let (answer, problem, target) = (workspace.lp.answer(), node.problem(), node.incumbent.sufficient());
    let cost = if workspace.nudges.is_active() { problem.objective.activity(&answer.point) } else { answer.objective };
    let reached = (cost + problem.offset.lo()).max(node.bound);
    answer.claim == Claim::Optimal && reached >= target - 1e-9 * (1.0 + target.abs())
}

fn fixes_every_integer(node: &NodeView, domain: &Domain) -> bool {
    node.integers.iter().all(|column| domain.bounds()[*column].is_point())
}

/// Whether the oracle's bound needs a cut that rounding has weakened. Then even the exact LP falls short of a tie.
fn leans_on_cuts(lp: &Relaxation) -> bool {
    let is_rounded = |fact: &Fact| fact.is_cut() && fact.row().sides.lo().fract() != 0.0;
    lp.facts().iter().zip(&lp.answer().multipliers).any(|(fact, multiplier)| *multiplier > 1e-9 && is_rounded(fact))
}

/// With every integer fixed the problem's own rows suffice, and their exact multipliers are short numbers.
pub struct TieAtAssignment;

impl Proposer for TieAtAssignment {
    fn applies(&self, node: &NodeView, domain: &Domain, workspace: &Workspace) -> bool {
        is_tie(node, workspace) && fixes_every_integer(node, domain)
    }

    fn budget(&self, _: &NodeView, _: &Workspace) -> Budget {
        Budget::unlimited("ties at an assignment")
    }
}

impl Rung for TieAtAssignment {
    fn bound(
        &mut self,
        node: &NodeView,
        domain: &mut Domain,
        workspace: &mut Workspace,
        _: &mut Allowance,
    ) -> Contraction<CertifiedBound> {
        Ok(workspace.repair.bound_of_assignment(node, domain, &workspace.lp))
    }
}

/// Otherwise it takes the exact LP.
pub struct TieInLp;

impl Proposer for TieInLp {
    fn applies(&self, node: &NodeView, domain: &Domain, workspace: &Workspace) -> bool {
        is_tie(node, workspace) && !fixes_every_integer(node, domain) && !leans_on_cuts(&workspace.lp)
    }

    fn budget(&self, _: &NodeView, _: &Workspace) -> Budget {
        Budget { account: "ties", pace: Pace::Backoff(Backoff::STEEP) }
    }
}

impl Rung for TieInLp {
    fn bound(
        &mut self,
        node: &NodeView,
        domain: &mut Domain,
        workspace: &mut Workspace,
        allowance: &mut Allowance,
    ) -> Contraction<CertifiedBound> {
        Ok(exact_lp_bound(node, domain, &workspace.lp, allowance.stop))
    }
}
