//! Whether to go straight on to a child, or back to the best node in the queue.

use crate::trusted::ledger::Incumbent;
use crate::trusted::ledger::tree::Node;
use crate::trusted::model::Problem;

/// A dive goes on while its bound is within this share of the gap.
const PLUNGE: f64 = 0.25;
/// With no point a dive breaks off at each multiple of this depth: down an integer with no bounds it might never end.
const BLIND_DEPTH: u32 = 512;

/// `least` is the least bound in the queue.
pub fn should_dive<H>(problem: &Problem, incumbent: &Incumbent, child: &Node<H>, least: f64) -> bool {
    let (bound, cutoff) = (child.bound().value(), incumbent.sufficient());
    let is_integer = child.branch().is_some_and(|branch| problem.columns[branch.column()].integer);
    let is_promising = match cutoff.is_finite() {
        true => bound <= least + PLUNGE * (cutoff - least),
        false => !child.depth().is_multiple_of(BLIND_DEPTH),
    };
    bound < least || (is_integer && is_promising)
}
