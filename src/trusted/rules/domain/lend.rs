//! Which branch a domain is in, so that what is proved of one branch is not taken for another.

use super::{BranchId, Contraction, Domain, InfeasibilityProof};
use crate::trusted::model::Origin;

impl Domain {
    /// The innermost branch that has narrowed it.
    pub fn branch(&self) -> BranchId {
        self.branches.last().map_or(BranchId(self.problem.origin()), |&(_, branch)| branch)
    }

    /// Whether `proof` is about the branch that this domain is in.
    pub fn is_refuted_by(&self, proof: InfeasibilityProof) -> bool {
        proof.branch == self.branch()
    }

    /// Call it before `result`, or anything else that code which may be wrong has made of this domain, is taken to
    /// be about `branch`.
    ///
    /// # Panics
    /// If the domain is in another branch, or `result` refutes another. The domain is then of no more use.
    pub fn assert_in<T>(&self, branch: BranchId, result: &Contraction<T>) {
        assert!(self.branch() == branch, "a proposer left the domain in another branch");
        if let Err(proof) = result {
            assert!(self.is_refuted_by(*proof), "a proposer returned the refutation of another branch");
        }
    }

    /// Runs `contract`, which may be wrong, and [asserts](Self::assert_in) that its result is about this branch.
    pub(in crate::trusted::rules) fn lend(&mut self, contract: impl FnOnce(&mut Self) -> Contraction) -> Contraction {
        let branch = self.branch();
        let result = contract(self);
        self.assert_in(branch, &result);
        result
    }

    /// Runs `confine`, whose changes and refutation hold only within a new branch. If it changes nothing, the
    /// domain stays in the branch where it was.
    pub(super) fn open_branch(&mut self, confine: impl FnOnce(&mut Self) -> Contraction) -> Contraction {
        let start = self.mark();
        self.branches.push((start, BranchId(Origin::fresh())));
        let result = confine(self);
        if self.mark() == start {
            self.branches.pop();
        }
        result
    }

    /// The caller has proved that no point is left in the present branch.
    pub(super) fn refutation(&self) -> InfeasibilityProof {
        InfeasibilityProof { cutoff: self.cutoff, branch: self.branch() }
    }
}
