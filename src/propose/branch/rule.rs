//! What a branching rule is.

use crate::propose::context::{Allowance, Budget, NodeView, Workspace};
use crate::trusted::rules::{Contraction, Domain};

/// Where to split a node.
#[derive(Clone, Copy, Debug)]
pub struct Split {
    pub column: usize,
    pub at: f64,
    pub up_first: bool,
}

pub trait BranchingRule {
    /// A split that [`Domain::split`] accepts, if it has one.
    fn choose(&mut self, node: &NodeView, domain: &Domain, workspace: &mut Workspace) -> Option<Split>;

    /// The budget for [`Self::try_splits`], if the rule makes trials.
    fn trial_budget(&self, _node: &NodeView, _workspace: &Workspace) -> Option<Budget> {
        None
    }

    /// Tries splits of a fractional point before the choice, and narrows `domain` by what they prove.
    fn try_splits(
        &mut self,
        _node: &NodeView,
        _domain: &mut Domain,
        _workspace: &mut Workspace,
        _allowance: &mut Allowance,
    ) -> Contraction {
        Ok(())
    }
}
