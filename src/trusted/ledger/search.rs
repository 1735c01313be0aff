//! The books of one search: its instance, its tree and its best point.

use std::sync::Arc;

use super::conclusion::{conclude, user_bounds};
use super::tree::{Fate, Summary, Tree};
use super::{Gap, Incumbent, Instance, Outcome, Restart, Simplifier};
use crate::trusted::rules::{CertifiedBound, Domain};

/// The model's optimum lies between the least bound of the tree and the value of the incumbent, at every moment.
///
/// `H` is what a node carries to go faster. The books never look at it.
pub struct Ledger<'a, H: Send + 'static> {
    pub(super) instance: Instance<'a>,
    tree: Tree<H>,
    incumbent: Arc<Incumbent>,
}

impl<'a, H: Clone + Default + Send> Ledger<'a, H> {
    pub fn new(instance: Instance<'a>, gap: Gap, workers: usize) -> Self {
        let mut incumbent = Incumbent::new(instance.stated(), instance.with_true_objective(), gap);
        if instance.keeps_every_optimum() {
            incumbent = incumbent.keeping_ties(instance.cutoff());
        }
        Self::with_incumbent(instance, Arc::new(incumbent), workers)
    }

    fn with_incumbent(instance: Instance<'a>, incumbent: Arc<Incumbent>, workers: usize) -> Self {
        Self { tree: Tree::new(workers, instance.problem().is_linear()), instance, incumbent }
    }

    /// The books of the search that takes over. They keep the point, the bound and the count of nodes.
    pub fn restarted(&self, restart: Restart, workers: usize, simplifier: &dyn Simplifier) -> Self {
        let next = Self::with_incumbent(
            self.instance.restarted(restart).restated(Some(simplifier)),
            self.incumbent.clone(),
            workers,
        );
        next.tree.succeed(&self.tree);
        next
    }

    /// The books of a search of [a guessed box](Instance::within_guess), which offers its points to the same incumbent.
    pub fn for_guess(&self, instance: Instance<'a>) -> Self {
        Self::with_incumbent(instance, self.incumbent.clone(), 1)
    }

    /// Books for the same instance with no point and no work done, for a worker that must not see the others.
    pub fn apart(&self, workers: usize) -> Self {
        Self::with_incumbent(self.instance.clone(), Arc::new(self.incumbent.without_point()), workers)
    }

    pub fn instance(&self) -> &Instance<'a> {
        &self.instance
    }

    pub fn tree(&self) -> &Tree<H> {
        &self.tree
    }

    pub fn incumbent(&self) -> &Incumbent {
        &self.incumbent
    }

    /// The domain of the root node. If it is empty, that closes the root.
    pub fn root_domain(&self) -> Option<Domain> {
        self.instance.domain().map_err(|proof| self.tree.settle(0, Fate::Closed(proof.into()), |_, _| false)).ok()
    }

    /// The state of the tree, with a bound that is about the model.
    fn summary(&self) -> Summary {
        let summary = self.tree.summary();
        if self.instance.is_guess() { Summary { bound: CertifiedBound::NONE, ..summary } } else { summary }
    }

    /// `lower ≤ optimum ≤ upper`, in the model's sense.
    pub fn bounds(&self) -> (f64, f64) {
        let (lower, upper, _) = user_bounds(self.instance.model().sense, &self.incumbent, &self.summary().bound);
        (lower, upper)
    }

    /// What the user is told. `met_limit` only chooses between the words `limit` and `unresolved`.
    pub fn conclude(&self, met_limit: bool) -> Outcome {
        conclude(self.instance.model(), &self.incumbent, self.summary(), met_limit)
    }
}
