//! The nonconvex side of a node: how long to refine its relaxation and its box before branching.

mod branching;
mod tightening;

use std::sync::Arc;

use self::tightening::Tightening;
use super::tree::Node;
use super::worker::Worker;
use crate::propose::oracle::{Claim, Relaxation};
use crate::propose::separate::{Linearizer, WarmStart};
use crate::trusted::rules::{Domain, ProvedPoint};

pub struct SpatialSearch {
    linearizer: Linearizer,
    /// The basis of the last bounding LP.
    warm: Arc<WarmStart>,
    tightening: Tightening,
    /// For each variable, its share in the error of the last node that was split.
    blame: Vec<f64>,
    /// The incumbent, and about its value in each column.
    best: Option<(Arc<ProvedPoint>, Vec<f64>)>,
}

impl SpatialSearch {
    pub fn new(domain: &Domain) -> Self {
        let linearizer = Linearizer::new(domain);
        let tightening = Tightening::new(domain, linearizer.demand());
        Self { linearizer, warm: Arc::default(), tightening, blame: Vec::new(), best: None }
    }

    pub fn relax(&mut self, lp: &mut Relaxation, costs: &[f64], domain: &Domain, node: &Node, round: u32) {
        if node.depth == 0 {
            self.linearizer = Linearizer::new(domain);
            self.tightening.aim(domain, self.linearizer.demand());
        }
        if round == 0 {
            self.warm = node.hint.warm.clone().unwrap_or_default();
            self.tightening.begin_node();
        }
        self.linearizer.relax(lp, costs, domain, &self.warm, self.best.as_ref().map(|best| &best.1[..]));
    }

    pub fn warm_start(&self) -> Arc<WarmStart> {
        self.warm.clone()
    }
}

impl Worker<'_> {
    /// Notes the incumbent, so that tangents touch there: for a convex model they close the gap at once.
    /// Returns whether it is new.
    fn follow_incumbent(&mut self) -> bool {
        let (Some(spatial), Some(best)) = (&mut self.spatial, self.shared.incumbent.best()) else { return false };
        if spatial.best.as_ref().is_some_and(|known| Arc::ptr_eq(&known.0, &best)) {
            return false;
        }
        let mut point: Vec<f64> =
            self.shared.instance.project(best.enclosure()).iter().map(|range| range.mid()).collect();
        point.resize(self.domain.bounds().len(), 0.0);
        self.domain.problem().complete(&mut point);
        spatial.best = Some((best, point));
        true
    }

    /// Adds tangents at the oracle's point while the `objectives` of the solves so far show that they
    /// pay. Returns whether any was added.
    pub(super) fn separate_tangents(&mut self, node: &Node, objectives: &[f64]) -> bool {
        if self.spatial.is_none() || self.lp.answer().claim != Claim::Optimal {
            return false;
        }
        let target = self.shared.incumbent.sufficient() - self.domain.problem().offset.lo();
        let gap = (target - self.lp.answer().objective).min(1e-2 * (1.0 + self.lp.answer().objective.abs()));
        let is_integral = self.integer.is_integral(&self.lp.answer().point);
        let (curable, lasting) = self.errors();
        // Tangents cure only some errors. While those dominate, no split does better than another round.
        let is_paying = match *objectives {
            _ if is_integral && curable > 3.0 * lasting && target.is_finite() => objectives.len() < 40,
            [.., before, last] => last - before > 0.2 * gap && objectives.len() < 10,
            _ => curable > 0.05 * gap || node.depth == 0,
        };
        let Some(spatial) = &mut self.spatial else { return false };
        is_paying && spatial.linearizer.separate(&mut self.lp, &self.domain) > 0
    }
}
