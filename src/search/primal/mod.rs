//! Tries for a proved point at a node.

mod linear;
mod nonlinear;

use std::sync::Arc;

use self::linear::LinearPrimal;
use self::nonlinear::NonlinearPrimal;
use super::tree::Node;
use super::worker::Worker;
use crate::propose::oracle::Claim;
use crate::trusted::model::Problem;

pub struct Primal {
    nonlinear: Option<NonlinearPrimal>,
    linear: LinearPrimal,
}

impl Primal {
    pub fn new(problem: &Arc<Problem>, worker: usize) -> Self {
        Self {
            nonlinear: (!problem.is_linear()).then(|| NonlinearPrimal::new(problem, worker)),
            linear: LinearPrimal::default(),
        }
    }
}

impl Worker<'_> {
    pub(super) fn try_for_point(&mut self, node: &Node, round: u32) {
        let answer = self.lp.answer();
        if self.primal.nonlinear.is_some() {
            self.try_nonlinear_point(node, round);
        } else if answer.claim == Claim::Optimal && self.integer.is_integral(&answer.point) {
            self.try_candidate(&answer.point.clone());
        } else if answer.claim == Claim::Optimal && self.shared.options.heuristics {
            self.run_heuristics(node, round);
        }
    }

    /// Tries a point of the LP whose integers are about integral.
    pub(super) fn try_candidate(&mut self, candidate: &[f64]) {
        let problem = self.domain.problem();
        if self.primal.nonlinear.is_some() {
            self.prove_candidate(&candidate[..problem.variables]);
        } else if problem.objective.activity(candidate) <= self.node_effort().objective_bound {
            self.complete_linear_point(candidate);
        }
    }

    /// Tries the caller's guess, which has a value for each variable of the model.
    pub(super) fn try_start(&mut self, start: &[f64]) {
        if self.primal.nonlinear.is_some() {
            self.try_nonlinear_start(&self.shared.instance.project(start));
        } else {
            self.complete_stated_point(start);
        }
    }

    /// Tries the middle of a box that cannot be split.
    pub(super) fn try_leaf_point(&mut self) {
        let middle: Vec<f64> = self.domain.bounds().iter().map(|range| range.mid()).collect();
        if self.primal.nonlinear.is_some() {
            self.prove_candidate(&middle);
        } else {
            self.settle_assignment(&middle, None);
        }
    }
}
