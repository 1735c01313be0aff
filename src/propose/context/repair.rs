//! From a point in doubles to a proved one.

use super::NodeView;
use crate::propose::oracle::Relaxation;
use crate::trusted::rules::{CertifiedBound, Domain};

/// Looks for a proved point near a candidate, and offers it to the incumbent. `lp` is the node's.
pub trait Repair {
    /// For a point of the searched problem whose integers are about integral, if it looks good enough.
    fn offer(&mut self, node: &NodeView, domain: &Domain, lp: &Relaxation, candidate: &[f64]);

    /// Like [`Self::offer`], for a heuristic's point whose continuous part may be far off. Returns the ticks that it
    /// took to complete its integers.
    fn complete(&mut self, node: &NodeView, domain: &Domain, lp: &Relaxation, candidate: &[f64]) -> f64 {
        self.offer(node, domain, lp, candidate);
        0.0
    }

    /// For the middle of a box that cannot be split, however it looks.
    fn offer_middle(&mut self, node: &NodeView, domain: &Domain);

    /// For the caller's guess, which has a value for each variable of the model as stated.
    fn offer_start(&mut self, node: &NodeView, domain: &Domain, start: &[f64]);

    /// Completes the integers of a domain that fixes them all, and returns the bound that this proves.
    fn bound_of_assignment(&mut self, _node: &NodeView, _domain: &Domain, _lp: &Relaxation) -> CertifiedBound {
        CertifiedBound::NONE
    }
}
