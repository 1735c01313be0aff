//! When a node's integers are beyond what branching in doubles can settle.

use crate::propose::oracle::Claim;
use crate::search::certificate::wants_vipr;
use crate::search::tree::Node;
use crate::search::worker::Worker;
use crate::trusted::number::{Rational, RationalExt};
use crate::trusted::rules::{CertifiedBound, ExactRelaxation, ExactTree, divisibility_bound};

/// From here on, doubles show too little of a value's fraction to branch on.
const FAR: f64 = (1u64 << 40) as f64;
/// An integer with a wider range than this cannot be enumerated.
const WIDE: f64 = 1e4;
/// A dive that is this much deeper than its count of integers explains may have no end.
const DEEP: usize = 50;
/// The most LPs of one exact tree.
const NODES: usize = 1000;

impl Worker<'_> {
    pub(super) fn bound_by_integers(&mut self, node: &Node) -> CertifiedBound {
        let (answer, bounds, integers) = (self.lp.answer(), self.domain.bounds(), &self.integer.columns);
        let is_far = |&column: &usize| answer.point[column].abs() >= FAR || bounds[column].clamp(0.0).abs() >= FAR;
        // The oracle's claim was not proved, so its point is no guide.
        let is_blind = matches!(answer.claim, Claim::Infeasible | Claim::Unbounded);
        let is_adrift = (node.depth as usize > 2 * integers.len() + DEEP || self.ladder.branching.last_worked())
            && integers.iter().any(|&column| !bounds[column].is_bounded());
        if (is_blind || is_adrift || integers.iter().any(is_far)) && self.ladder.branching.is_due() {
            let bound = self.bound_by_exact_tree();
            self.ladder.branching.note(self.shared.incumbent.closes(&bound));
            return bound;
        }
        let is_wide = |&column: &usize| bounds[column].hi() - bounds[column].lo() > WIDE;
        let may_be_endless = node.depth == 0 || node.depth as usize > integers.len();
        let may_divide = self.spatial.is_none() && !wants_vipr(self.shared.options);
        if !(may_be_endless && integers.iter().any(is_wide) && may_divide && self.ladder.dividing.is_due()) {
            return CertifiedBound::NONE;
        }
        let relaxation = ExactRelaxation::new(self.lp.facts(), &self.domain);
        let bound = divisibility_bound(&self.domain, &relaxation, &self.shared.stop);
        self.ladder.dividing.note(super::proves(&bound));
        bound
    }

    /// Searches the node's branch in rationals, and offers the points that turn up.
    pub(in crate::search) fn bound_by_exact_tree(&mut self) -> CertifiedBound {
        // A certificate cannot split at a value that is no double.
        if self.spatial.is_some() || self.domain.is_certifying() {
            return CertifiedBound::NONE;
        }
        let (shared, basis) = (self.shared, self.lp.oracle().basis());
        let (incumbent, cutoff) = (&shared.incumbent, self.domain.cutoff());
        let tree = ExactTree {
            oracle: &shared.options.oracle,
            stop: &shared.stop,
            nodes: NODES,
            on_point: &|point| _ = shared.instance.prove_exact(point).map(|point| incumbent.offer(point)),
            is_enough: &|bound: &Rational| {
                let best = incumbent.best();
                bound.enclose().lo() >= incumbent.sufficient().min(cutoff)
                    || best.is_some_and(|best| {
                        best.exact_objective().is_some_and(|value| incumbent.round_up(bound) >= *value)
                    })
            },
        };
        tree.bound(&self.domain, &ExactRelaxation::new(self.lp.facts(), &self.domain), basis)
    }
}
