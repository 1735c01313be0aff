//! What a heuristic is.

use crate::propose::context::{Allowance, NodeView, Proposer, Workspace};
use crate::trusted::number::Interval;
use crate::trusted::rules::Domain;

/// What a heuristic leaves for the search to follow up.
pub enum Suggestion {
    /// A point whose integers are about integral, to be repaired and proved.
    Point(Vec<f64>),
    /// A guessed box, to be presolved and searched for a few nodes.
    Box(Vec<Interval>),
    /// Nothing, since it has proved and offered its candidates, and booked its tries, itself.
    Offered,
}

pub trait Heuristic: Proposer {
    /// Looks for a point, and leaves the oracle's answer as it found it.
    fn search(
        &mut self,
        node: &NodeView,
        domain: &Domain,
        workspace: &mut Workspace,
        allowance: &mut Allowance,
    ) -> Option<Suggestion>;
}
