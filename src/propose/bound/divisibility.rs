//! Sums of rows that no integers meet. They close nodes whose integers are too wide to enumerate.

use super::Rung;
use crate::propose::context::{Allowance, Backoff, Budget, NodeView, Pace, Proposer, Workspace};
use crate::propose::oracle::exact::find_indivisible;
use crate::trusted::rules::{CertifiedBound, Contraction, Domain, ExactRelaxation};

/// An integer with a wider range than this cannot be enumerated.
const WIDE: f64 = 1e4;

pub struct Divisibility;

impl Proposer for Divisibility {
    fn applies(&self, node: &NodeView, domain: &Domain, _: &Workspace) -> bool {
        let is_wide = |&column: &usize| domain.bounds()[column].hi() - domain.bounds()[column].lo() > WIDE;
        let may_be_endless = node.depth == 0 || node.depth as usize > node.integers.len();
        may_be_endless && !node.wants_vipr && node.integers.iter().any(is_wide)
    }

    fn budget(&self, _: &NodeView, _: &Workspace) -> Budget {
        Budget { account: "divisibility", pace: Pace::Backoff(Backoff::STEEP) }
    }
}

impl Rung for Divisibility {
    fn bound(
        &mut self,
        _: &NodeView,
        domain: &mut Domain,
        workspace: &mut Workspace,
        allowance: &mut Allowance,
    ) -> Contraction<CertifiedBound> {
        let relaxation = ExactRelaxation::new(workspace.lp.facts(), domain);
        let sum = find_indivisible(relaxation.lp(), &relaxation.integer_columns(), allowance.stop);
        Ok(sum.map_or(CertifiedBound::NONE, |sum| relaxation.bound_by_divisibility(&sum)))
    }
}
