//! What the scheduler asks of every kind of proposer.

use super::{Budget, NodeView, Workspace};
use crate::trusted::rules::Domain;

pub trait Proposer {
    /// Whether it has anything to try here. If so it has a chance, which its budget may still let pass.
    fn applies(&self, node: &NodeView, domain: &Domain, workspace: &Workspace) -> bool;

    fn budget(&self, node: &NodeView, workspace: &Workspace) -> Budget;
}
