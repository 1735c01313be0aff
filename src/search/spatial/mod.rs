//! The nonconvex side of a node: how long to refine its relaxation and its box before branching.

mod branching;

use std::sync::Arc;

use super::tree::Node;
use super::worker::Worker;
use crate::certify::{CertifiedBound, Contraction, Domain, Mark};
use crate::contract::{Contractor, PolytopeHull, gain};
use crate::lp::{Claim, Relaxation};
use crate::relax::{Linearizer, WarmStart};

pub struct SpatialSearch {
    linearizer: Linearizer,
    /// The arguments of the nonlinear terms: the columns whose bounds shape the relaxation.
    arguments: Vec<usize>,
    /// The basis of the last bounding LP.
    warm: Arc<WarmStart>,
}

impl SpatialSearch {
    pub fn new(domain: &Domain) -> Self {
        let mut arguments: Vec<_> = domain.problem().nonlinear_terms().flat_map(|(_, op)| op.arguments()).collect();
        arguments.sort_unstable();
        arguments.dedup();
        Self { linearizer: Linearizer::new(domain), arguments, warm: Arc::default() }
    }

    pub fn relax(&mut self, lp: &mut Relaxation, costs: &[f64], domain: &Domain, node: &Node, round: u32) {
        if node.depth == 0 {
            self.linearizer = Linearizer::new(domain);
        }
        if round == 0 {
            self.warm = node.hint.warm.clone().unwrap_or_default();
        }
        self.linearizer.relax(lp, costs, domain, &self.warm);
    }

    pub fn warm_start(&self) -> Arc<WarmStart> {
        self.warm.clone()
    }

    /// The largest share of its width that an argument lost since `mark`.
    fn shrinkage(&self, domain: &Domain, mark: Mark) -> f64 {
        let changes =
            domain.changes_since(mark).iter().filter(|change| self.arguments.binary_search(&change.0).is_ok());
        changes.map(|&(column, before)| gain(before, domain.bounds()[column])).fold(0.0, f64::max)
    }
}

impl Worker<'_> {
    /// Adds tangents at the oracle's point while the `objectives` of the solves so far show that they
    /// pay. Returns whether any was added.
    pub(super) fn separate_tangents(&mut self, node: &Node, objectives: &[f64]) -> bool {
        let Some(spatial) = &mut self.spatial else { return false };
        let target = self.shared.incumbent.sufficient() - self.domain.problem().offset.lo();
        let is_paying = match *objectives {
            [.., before, last] => last - before > 0.2 * (target - last).min(1e-2 * (1.0 + last.abs())),
            _ => true,
        };
        let is_early = objectives.len() < if node.depth == 0 { 30 } else { 10 };
        self.lp.answer().claim == Claim::Optimal
            && is_paying
            && is_early
            && spatial.linearizer.separate(&mut self.lp, &self.domain) > 0
    }

    /// Tightens the arguments by LPs where that pays. Returns whether the box has shrunk enough
    /// since it was `relaxed` to be worth a new relaxation.
    pub(super) fn tighten_spatially(
        &mut self,
        node: &Node,
        round: u32,
        relaxed: Mark,
        _bound: &CertifiedBound,
    ) -> Contraction<bool> {
        let Some(spatial) = &mut self.spatial else { return Ok(false) };
        spatial.warm = Arc::new(spatial.linearizer.warm_start(&mut self.lp));
        if node.depth == 0 && round < 10 {
            let before = self.domain.mark();
            PolytopeHull { lp: &mut self.lp, columns: &spatial.arguments, stop: &self.shared.stop }
                .contract(&mut self.domain, before)?;
            self.propagator.contract(&mut self.domain, before)?;
            return Ok(spatial.shrinkage(&self.domain, relaxed) > 0.1);
        }
        Ok(round < 3 && spatial.shrinkage(&self.domain, relaxed) > 0.7)
    }
}
