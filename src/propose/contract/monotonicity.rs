//! When to run the monotonicity test.

use super::Contractor;
use crate::propose::context::{Allowance, Backoff, Budget, NodeView, Pace, Proposer, Workspace};
use crate::trusted::rules::{Contraction, Domain};
use crate::trusted::run::profile;

pub struct Monotonicity;

impl Proposer for Monotonicity {
    fn applies(&self, node: &NodeView, _: &Domain, _: &Workspace) -> bool {
        !node.is_linear()
    }

    fn budget(&self, _: &NodeView, _: &Workspace) -> Budget {
        Budget { account: "monotonicity", pace: Pace::Backoff(Backoff::GENTLE) }
    }
}

impl Contractor for Monotonicity {
    fn contract(
        &mut self,
        node: &NodeView,
        domain: &mut Domain,
        workspace: &mut Workspace,
        allowance: &mut Allowance,
    ) -> Contraction {
        let _step = profile::step("monotonicity");
        let before = domain.mark();
        node.instance.narrow_by_monotonicity(domain)?;
        allowance.note(domain.mark() != before);
        workspace.propagator.contract(domain, before)
    }
}
