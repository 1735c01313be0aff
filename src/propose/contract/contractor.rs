//! What a contractor is.

use crate::propose::context::{Allowance, NodeView, Proposer, Workspace};
use crate::trusted::rules::{Contraction, Domain};

pub trait Contractor: Proposer {
    /// Shrinks `domain` by its rules, propagates the changes, and leaves it in the branch where it found it.
    fn contract(
        &mut self,
        node: &NodeView,
        domain: &mut Domain,
        workspace: &mut Workspace,
        allowance: &mut Allowance,
    ) -> Contraction;
}
