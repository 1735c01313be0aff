//! What the search for every minimizer needs of a worker, besides the fate of a node.

use super::Worker;
use crate::propose::contract::tighten_under_cutoff;
use crate::trusted::rules::{Contraction, Domain};

/// A pass moves only the bounds that can move far, so it is repeated.
const PASSES: usize = 4;

impl Worker<'_> {
    /// The box of the last node, as its visit has left it.
    pub fn domain(&mut self) -> &mut Domain {
        &mut self.domain
    }

    /// The oracle's last point.
    pub fn relaxed_point(&self) -> &[f64] {
        &self.workspace.lp.answer().point
    }

    /// Narrows `columns` to about the least and the most that they are in the last node's LP, under the cutoff.
    pub fn tighten_by_lp(&mut self, columns: &[usize]) -> Contraction {
        let Self { domain, workspace, shared, .. } = self;
        let mut result = Ok(());
        for _ in 0..PASSES {
            let before = domain.mark();
            result = tighten_under_cutoff(domain, &mut workspace.lp, columns, shared.setting.stop);
            if result.is_err() || domain.mark() == before {
                break;
            }
        }
        workspace.lp.oracle().set_costs(workspace.nudges.costs());
        self.held_basis = None;
        self.domain.assert_in(self.node_branch, &result);
        result
    }
}
