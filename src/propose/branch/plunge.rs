//! Whether to go straight on to a child, or back to the best node in the queue.

use crate::propose::context::NodeView;
use crate::trusted::ledger::Incumbent;
use crate::trusted::ledger::tree::Node;
use crate::trusted::model::Problem;

/// A dive goes on while its bound is within this share of the gap.
const PLUNGE: f64 = 0.25;
/// With no point a dive breaks off at each multiple of this depth: down an integer with no bounds it might never end.
const BLIND_DEPTH: u32 = 512;
/// The most steps back in one dive, with a point and at first with none.
const BACKTRACKS: u64 = 3;
const BLIND_BACKTRACKS: u64 = 10;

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

/// How often a dive may step back to a sibling, whose LP is near, before it goes to the best node.
pub fn most_backtracks(node: &NodeView) -> u64 {
    if node.incumbent.upper().is_finite() { BACKTRACKS } else { BLIND_BACKTRACKS + node.number / 20 }
}
