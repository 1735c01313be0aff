//! The node's LP, solved in rationals.

use super::Rung;
use super::rung::deserves_rationals;
use crate::propose::context::{Allowance, Budget, NodeView, Proposer, Workspace};
use crate::propose::oracle::{Relaxation, exact};
use crate::trusted::rules::{CertifiedBound, Contraction, Domain, ExactRelaxation};
use crate::trusted::run::{Stop, profile};

/// The envelopes of a larger relaxation make it too slow in rationals. Its node is split instead.
const LARGEST_NONLINEAR: usize = 2000;

pub struct ExactLp;

impl Proposer for ExactLp {
    fn applies(&self, node: &NodeView, domain: &Domain, workspace: &Workspace) -> bool {
        deserves_rationals(node, domain, workspace) && (node.is_linear() || workspace.size() <= LARGEST_NONLINEAR)
    }

    fn budget(&self, _: &NodeView, _: &Workspace) -> Budget {
        Budget::unlimited("exact LP")
    }
}

impl Rung for ExactLp {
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

/// The optimum of `lp` over `domain`, capped by the cutoff; −∞ if it is unbounded or stopped.
pub fn exact_lp_bound(node: &NodeView, domain: &Domain, lp: &Relaxation, stop: &Stop) -> CertifiedBound {
    let _step = profile::step("rung: exact LP");
    let relaxation = ExactRelaxation::new(lp.facts(), domain);
    exact::solve(relaxation.lp(), lp.basis().as_ref(), node.oracle, stop).bound_on(&relaxation)
}
