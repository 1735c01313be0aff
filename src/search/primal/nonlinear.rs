//! When and from where to look for points of a nonlinear problem.

use std::sync::Arc;

use crate::heuristic::LocalSolver;
use crate::model::Problem;
use crate::number::Interval;
use crate::search::tree::Node;
use crate::search::worker::Worker;

pub struct NonlinearPrimal {
    local: LocalSolver,
    rng: fastrand::Rng,
    /// Chances passed since the last local solve, and how many to let pass.
    waited: u32,
    patience: u32,
}

impl NonlinearPrimal {
    pub fn new(problem: &Arc<Problem>, worker: usize) -> Self {
        Self {
            local: LocalSolver::new(problem.clone()),
            rng: fastrand::Rng::with_seed(worker as u64),
            waited: 0,
            patience: 0,
        }
    }
}

impl Worker<'_> {
    pub(super) fn try_nonlinear_point(&mut self, node: &Node, _round: u32) {
        let (shared, problem) = (self.shared, &self.shared.instance.plain);
        let is_integral = self.integer.is_integral(&self.lp.answer().point);
        let Some(primal) = &mut self.primal.nonlinear else { return };
        let mut bounds: Vec<Interval> = self.domain.bounds()[..problem.variables].to_vec();
        let mut start: Vec<f64> = bounds
            .iter()
            .zip(&self.lp.answer().point)
            .map(|(range, x)| range.clamp(if x.is_finite() { *x } else { primal.rng.f64() }))
            .collect();
        for (column, range) in bounds.iter_mut().enumerate() {
            if problem.columns[column].integer {
                start[column] = start[column].round();
                *range = Interval::point(start[column]);
            } else if node.depth == 0 || primal.rng.bool() {
                *range = problem.columns[column].bounds;
            }
        }
        primal.waited += if is_integral { 8 } else { 1 };
        let solved = (shared.options.heuristics && primal.waited > primal.patience).then(|| {
            primal.waited = 0;
            primal.patience = (primal.patience + 4 + primal.patience / 8).min(800);
            primal.local.minimize(&start, &bounds, &shared.stop)
        });
        if let Some(candidate) = solved.flatten() {
            self.prove_candidate(&candidate);
        }
        if is_integral {
            self.prove_candidate(&start);
        }
    }

    /// Offers a point near `candidate`, if that looks feasible and better. Returns whether it became the incumbent.
    pub(in crate::search) fn prove_candidate(&self, candidate: &[f64]) -> bool {
        let (shared, problem) = (self.shared, &self.shared.instance.plain);
        let mut point = candidate.to_vec();
        point.resize(problem.columns.len(), 0.0);
        problem.complete(&mut point);
        let (value, upper) = (problem.objective.activity(&point) + problem.offset.mid(), shared.incumbent.upper());
        let is_better = value + 1e-9 * value.abs().max(1.0) < upper;
        let is_close = problem.rows[..problem.constraints]
            .iter()
            .all(|row| row.violation(&point) <= 1e-6 * (1.0 + row.sides.clamp(0.0).abs()));
        let variables = &point[..problem.variables];
        is_better
            && is_close
            && crate::certify::prove_point(
                shared.instance.model,
                problem,
                variables,
                &shared.options.oracle,
                &shared.stop,
            )
            .is_some_and(|point| shared.incumbent.offer(point))
    }
}
