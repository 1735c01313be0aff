//! The steps of a node between its contraction and its branching.

use std::sync::Arc;

use super::tree::{Fate, Node};
use super::worker::Worker;
use crate::propose::contract::Contractor;
use crate::propose::separate::WarmStart;
use crate::trusted::rules::{CertifiedBound, Contraction, Mark};

impl Worker<'_> {
    /// Brings the LP's rows up to date with the domain. Those of a linear problem never go stale.
    pub(super) fn relax(&mut self, node: &Node, round: u32) {
        if let Some(spatial) = &mut self.spatial {
            self.ladder.forget_nudges();
            spatial.relax(&mut self.lp, self.ladder.costs(), &self.domain, node, round);
        }
    }

    /// Solves the LP, and again while rows that cut off its point raise the bound.
    pub(super) fn ask_oracle_and_certify(&mut self, node: &Node, round: u32) -> Contraction<CertifiedBound> {
        let first = self.solve_by_policy();
        if round == 0 {
            self.learn(node, first.is_err());
        }
        let mut bound = first?;
        let mut objectives = vec![self.lp.answer().objective];
        while !self.shared.incumbent.closes(&bound) && self.separate_tangents(node, &objectives) {
            bound = bound.strongest(self.solve_by_policy()?);
            objectives.push(self.lp.answer().objective);
        }
        Ok(bound)
    }

    /// Contracts by what was learnt since the LP was `relaxed`. Returns whether to bound the node again.
    pub(super) fn tighten(&mut self, node: &Node, round: u32, relaxed: Mark) -> Contraction<bool> {
        self.domain.assume_cutoff(self.shared.incumbent.cutoff());
        self.propagator.contract(&mut self.domain, relaxed)?;
        Ok((round < 10 && self.has_lost_point(relaxed))
            || self.tighten_integers(node, round)?
            || self.tighten_spatially(node, round, relaxed)?)
    }

    pub(super) fn warm_start(&mut self) -> Option<Arc<WarmStart>> {
        self.spatial.as_ref().map(|spatial| spatial.warm_start())
    }

    /// The fate of a node that no split can shrink.
    pub(super) fn settle_leaf(&mut self, node: &Node, bound: CertifiedBound) -> Fate {
        self.try_leaf_point();
        let instance = &self.shared.instance;
        let single = CertifiedBound::of_single_point(&self.domain, instance.searched(), &instance.plain);
        let bound = bound.strongest(single).strongest(self.exact_bound());
        let bound =
            if self.shared.incumbent.closes(&bound) { bound } else { bound.strongest(self.bound_by_exact_tree()) };
        if self.shared.incumbent.closes(&bound) {
            Fate::Closed(bound)
        } else if self.shared.stop.is_due() {
            Fate::Deferred(Node { bound, ..node.clone() })
        } else {
            Fate::Parked(bound, self.obstacle())
        }
    }
}
