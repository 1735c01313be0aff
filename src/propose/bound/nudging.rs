//! Solves again with costs that are nudged, so that reduced costs come out on their safe side.

use super::Rung;
use super::doubles::bound_in_doubles;
use crate::propose::context::{Allowance, Backoff, Budget, NodeView, Pace, Proposer, Workspace};
use crate::propose::oracle::Claim;
use crate::trusted::rules::{CertifiedBound, Combination, Contraction, Domain};
use crate::trusted::run::profile;

/// How often one LP's costs are nudged further before the next rung is tried.
const NUDGES: usize = 3;

/// Nudges that work are kept, so that later nodes need no second solve.
pub struct NudgedCosts;

impl Proposer for NudgedCosts {
    fn applies(&self, _: &NodeView, _: &Domain, workspace: &Workspace) -> bool {
        workspace.lp.answer().claim == Claim::Optimal
    }

    fn budget(&self, _: &NodeView, _: &Workspace) -> Budget {
        Budget { account: "nudged costs", pace: Pace::Backoff(Backoff::STEEP) }
    }
}

impl Rung for NudgedCosts {
    fn bound(
        &mut self,
        node: &NodeView,
        domain: &mut Domain,
        workspace: &mut Workspace,
        allowance: &mut Allowance,
    ) -> Contraction<CertifiedBound> {
        let _step = profile::step("rung: nudged costs");
        for _ in 0..NUDGES {
            let combination = Combination::of_duals(workspace.lp.facts(), domain, &workspace.lp.answer().multipliers);
            if !workspace.nudges.tilt(&combination, domain.bounds()) {
                break;
            }
            workspace.lp.oracle().set_costs(workspace.nudges.costs());
            let bound = bound_in_doubles(node, domain, workspace, allowance.stop)?;
            if bound.says_anything() && workspace.lp.answer().claim != Claim::Unbounded {
                return Ok(bound);
            }
            if workspace.lp.answer().claim != Claim::Optimal {
                break;
            }
        }
        if !workspace.nudges.is_active() {
            return Ok(CertifiedBound::NONE);
        }
        // They may have opened a ray, and they would mislead the exact rungs.
        workspace.nudges.forget();
        workspace.lp.oracle().set_costs(workspace.nudges.costs());
        bound_in_doubles(node, domain, workspace, allowance.stop)
    }
}
