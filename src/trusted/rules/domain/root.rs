//! Making a narrowed box the root domain, whose bounds no fact needs to name in its scope.

use super::Domain;
use crate::trusted::model::Origin;
use crate::trusted::proof::Journal;

/// A domain that no branch has narrowed. While this lives, none can.
///
/// It is the only way to a new root:
///
/// ```compile_fail,E0599
/// fn forget_the_branch(domain: &mut surebound::trusted::rules::Domain) {
///     domain.make_root();
/// }
/// ```
#[derive(Debug)]
pub struct OutsideBranches<'a>(&'a mut Domain);

impl Domain {
    /// Whether a split has narrowed it since the root.
    pub fn is_in_branch(&self) -> bool {
        !self.branches.is_empty()
    }

    /// `None` within a branch.
    pub fn outside_branches(&mut self) -> Option<OutsideBranches<'_>> {
        (!self.is_in_branch()).then_some(OutsideBranches(self))
    }
}

impl OutsideBranches<'_> {
    /// Makes the present box the root domain. It holds each feasible point under the cutoff, or one that is no
    /// worse, since only rules have narrowed it.
    pub fn make_root(self) {
        let domain = self.0;
        // Another attempt at the root may keep other points, on which rows proved for this one need not hold.
        if domain.first_move.take().is_some() {
            domain.origin = Origin::fresh();
        }
        domain.trail.clear();
        domain.saved = None;
        domain.journal.iter_mut().for_each(Journal::make_root);
    }
}
