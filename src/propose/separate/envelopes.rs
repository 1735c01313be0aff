//! The relaxation of a nonlinear problem from node to node: where it starts, and how long tangents refine it.

use std::sync::Arc;

use super::errors::term_errors;
use super::linearizer::{Linearizer, WarmStart};
use super::univariate::Functions;
use crate::propose::context::{Demand, NodeView, Workspace};
use crate::propose::oracle::{Claim, Relaxation};
use crate::trusted::rules::{Domain, ProvedPoint};

/// The most solves of one relaxation while tangents alone can close it, and while they raise its objective.
const SOLVES_IF_CURABLE: usize = 40;
const SOLVES_IF_RISING: usize = 10;

#[derive(Default)]
pub struct Envelopes {
    linearizer: Linearizer,
    functions: Functions,
    /// The basis of the last bounding LP.
    warm: Arc<WarmStart>,
    /// The incumbent, and about its value in each column.
    best: Option<(Arc<ProvedPoint>, Vec<f64>)>,
}

impl Envelopes {
    /// Brings the LP's rows up to date with `domain`. A node's first round starts from the basis of its `parent`.
    pub fn relax(
        &mut self,
        node: &NodeView,
        domain: &Domain,
        workspace: &mut Workspace,
        parent: Option<&Arc<WarmStart>>,
    ) {
        workspace.nudges.forget();
        if node.depth == 0 {
            workspace.demand = Demand::new(domain);
        }
        if node.round == 0 {
            self.warm = parent.cloned().unwrap_or_default();
        }
        self.linearizer.relax(workspace, domain, &self.warm, self.best.as_ref().map(|(_, point)| &point[..]));
    }

    /// Notes the basis of `lp`, for the next round and for the node's children.
    pub fn note_basis(&mut self, lp: &Relaxation) {
        self.warm = Arc::new(self.linearizer.warm_start(lp));
    }

    pub fn warm_start(&self) -> Arc<WarmStart> {
        self.warm.clone()
    }

    /// Notes the incumbent, so that tangents touch there: for a convex model they close the gap at once.
    /// Returns whether it is new.
    pub fn follow_incumbent(&mut self, node: &NodeView) -> bool {
        let Some(best) = node.incumbent.best() else { return false };
        if self.best.as_ref().is_some_and(|(known, _)| Arc::ptr_eq(known, &best)) {
            return false;
        }
        let mut point: Vec<f64> = node.instance.project(best.enclosure()).iter().map(|range| range.mid()).collect();
        point.resize(node.problem().columns.len(), 0.0);
        node.problem().complete(&mut point);
        self.best = Some((best, point));
        true
    }

    /// Adds tangents at the oracle's point while the `objectives` of the solves so far show that they
    /// pay. Returns whether any was added.
    pub fn add_tangents(
        &mut self,
        node: &NodeView,
        domain: &Domain,
        workspace: &mut Workspace,
        objectives: &[f64],
    ) -> bool {
        if workspace.lp.answer().claim != Claim::Optimal {
            return false;
        }
        let has_tangents = do_tangents_pay(node, domain, workspace, objectives)
            && self.linearizer.separate(&mut workspace.lp, domain, &workspace.demand) > 0;
        has_tangents
            || (objectives.len() < SOLVES_IF_CURABLE && {
                let rows = self.functions.separate(node, domain, &workspace.lp);
                self.linearizer.add_planes(&mut workspace.lp, rows)
            })
    }
}

fn do_tangents_pay(node: &NodeView, domain: &Domain, workspace: &Workspace, objectives: &[f64]) -> bool {
    let answer = workspace.lp.answer();
    let target = node.incumbent.sufficient() - node.problem().offset.lo();
    let gap = (target - answer.objective).min(1e-2 * (1.0 + answer.objective.abs()));
    let (mut curable, mut lasting) = (0.0, 0.0);
    for error in term_errors(node, domain, workspace) {
        if error.is_curable { curable += error.cost } else { lasting += error.cost }
    }
    // Tangents cure only some errors. While those dominate, no split does better than another round.
    if node.is_integral(&answer.point) && curable > 3.0 * lasting && target.is_finite() {
        return objectives.len() < SOLVES_IF_CURABLE;
    }
    match *objectives {
        [.., before, last] => last - before > 0.2 * gap && objectives.len() < SOLVES_IF_RISING,
        _ => curable > 0.05 * gap || node.depth == 0,
    }
}
