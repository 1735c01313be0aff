//! Sums that rounding has left a little past zero, where a function of them may have a pole or no value.

use super::Contractor;
use crate::propose::context::{Allowance, Budget, NodeView, Proposer, Workspace};
use crate::trusted::rules::{Contraction, Domain};

/// An end this near to zero, for the width of its range, may be a rounding error.
const NEARLY_ZERO: f64 = 1e-9;
/// A longer sum could be slow in rationals.
const LONGEST_SUM: usize = 20;

pub struct ExactEdges;

impl Proposer for ExactEdges {
    fn applies(&self, node: &NodeView, _: &Domain, _: &Workspace) -> bool {
        node.depth == 0 && !node.is_linear()
    }

    fn budget(&self, _: &NodeView, _: &Workspace) -> Budget {
        Budget::unlimited("exact edges")
    }
}

impl Contractor for ExactEdges {
    fn contract(
        &mut self,
        node: &NodeView,
        domain: &mut Domain,
        workspace: &mut Workspace,
        _: &mut Allowance,
    ) -> Contraction {
        let (problem, before) = (node.problem(), domain.mark());
        for (row, definition) in problem.exact.rows.iter().enumerate().skip(problem.constraints) {
            let Some(range) = definition.entries.last().map(|(column, _)| domain.bounds()[*column]) else { continue };
            let overhang = (-range.lo()).min(range.hi());
            if overhang > 0.0
                && overhang < NEARLY_ZERO * range.width().min(1e6)
                && definition.entries.len() <= LONGEST_SUM
            {
                domain.narrow_sum_exactly(row)?;
            }
        }
        workspace.propagator.contract(domain, before)
    }
}
