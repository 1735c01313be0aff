//! What a rung is.

use crate::propose::context::{Allowance, NodeView, Proposer, Workspace};
use crate::propose::oracle::Claim;
use crate::trusted::rules::{CertifiedBound, Contraction, Domain};

pub trait Rung: Proposer {
    /// A bound for `domain`, whose LP has just been solved; −∞ if it finds none.
    fn bound(
        &mut self,
        node: &NodeView,
        domain: &mut Domain,
        workspace: &mut Workspace,
        allowance: &mut Allowance,
    ) -> Contraction<CertifiedBound>;
}

/// Whether rationals are worth their price for an LP whose multipliers in doubles prove nothing. A nonlinear
/// problem on a finite box is better off with a split.
pub fn deserves_rationals(node: &NodeView, domain: &Domain, workspace: &Workspace) -> bool {
    let has_answer = matches!(workspace.lp.answer().claim, Claim::Optimal | Claim::Infeasible);
    has_answer && (node.is_linear() || domain.bounds().iter().any(|range| !range.is_bounded()))
}
